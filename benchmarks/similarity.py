"""How often `autograder similar` finds a planted copy, and how often it lists honest work.

Give it a folder of filled notebooks, of any lessons, that were written independently. Each in
turn is copied in disguise into the work of another.
"""

import argparse
import ast
import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from itertools import combinations
from pathlib import Path

from autograder.answers import SOLUTIONS, model_answers
from autograder.similarity.compare import MODEL, Piece, compare
from autograder.similarity.work import given, model_work, with_helpers, work
from hmmcourse.notebook import files
from hmmcourse.notebook.cells import grade_id, role
from hmmcourse.notebook.code import parsed
from hmmcourse.notebook.merge import lesson_named, merge

Answers = dict[str, str]  # by nbgrader's id
ASKED = ("answer", "written")
MOST_COPIERS = 10  # in a lesson


def renamed(tree: ast.Module, rng: random.Random) -> None:
    nodes = list(ast.walk(tree))
    names = [node for node in nodes if isinstance(node, ast.Name)]
    own = {n.id for n in names if isinstance(n.ctx, ast.Store)}
    own -= {node.arg for node in nodes if isinstance(node, ast.arg)}
    new = {name: f"v{rng.randrange(10**6)}" for name in sorted(own)}
    for node in names:
        node.id = new.get(node.id, node.id)


def reordered(tree: ast.Module, rng: random.Random) -> None:
    """Neighbouring assignments change places, whether or not the code then still works."""
    for node in ast.walk(tree):
        if isinstance(body := getattr(node, "body", None), list):
            for k in range(len(body) - 1):
                if isinstance(body[k], ast.Assign) and isinstance(body[k + 1], ast.Assign):
                    body[k], body[k + 1] = body[k + 1], body[k]


def reworked(tree: ast.Module, rng: random.Random) -> None:
    """Half of the sums and products are turned round, and results go through a variable."""
    for node in list(ast.walk(tree)):
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Mult):
            node.left, node.right = rng.sample([node.left, node.right], 2)
        if isinstance(node, ast.FunctionDef) and isinstance(last := node.body[-1], ast.Return):
            value = ast.unparse(last.value) if last.value else None
            node.body[-1:] = ast.parse(f"result = {value}\nreturn result").body


def disguised(source: str, *steps: Callable[[ast.Module, random.Random], None]) -> str:
    """The comments are always replaced."""
    rng = random.Random(source)
    tree = ast.parse("\n".join(map(ast.unparse, parsed(source))))
    for step in steps:
        step(tree, rng)
    return f"# My own answer, number {rng.randrange(10**6)}\n{ast.unparse(tree)}"


def copies(original: Answers, rng: random.Random) -> Iterator[tuple[str, Answers]]:
    """Only code is copied."""
    code = {name: text for name, text in original.items() if "def " in text and parsed(text)}
    for kind, names, steps in [
        ("recommented", code, []),
        ("and renamed", code, [renamed]),
        ("and reordered", code, [renamed, reordered]),
        ("and reworked", code, [renamed, reordered, reworked]),
        ("three exercises", rng.sample(list(code), min(3, len(code))), [renamed, reordered]),
        ("one exercise", rng.sample(list(code), min(1, len(code))), [renamed, reordered]),
    ]:
        yield kind, {name: disguised(code[name], *steps) for name in names}


def trials(lesson: str, class_: dict[str, Answers]) -> Iterator[tuple[str, bool]]:
    """What was tried, and whether it was listed."""
    source = files.read(files.lessons_in(SOLUTIONS)[lesson])
    free, code = given(files.read(files.released()[lesson])), model_answers(source)

    def pieces(answers: Answers) -> dict[str, Piece]:
        return work(
            {name: text for name, text in answers.items() if name in code},
            {name: text for name, text in answers.items() if name not in code},
        )

    honest = {author: pieces(answers) for author, answers in class_.items()}
    honest[MODEL] = model_work(source)
    listed = {pair.authors for pair in compare(honest, free)}
    for pair in combinations([*sorted(class_), MODEL], 2):
        yield f"False alarms: {'two authors' if pair[1] else 'the model'}", pair in listed
    rng, authors = random.Random(0), sorted(class_)[:MOST_COPIERS]
    for copier, other in zip(authors, authors[1:] + authors[:1]):
        for author, original in ({MODEL: code, other: class_[other]}).items():
            for kind, copied in copies(original, rng) if author != copier else ():
                found = compare(honest | {copier: pieces(class_[copier] | copied)}, free)
                hit = any({*pair.authors} == {copier, author} for pair in found)
                yield f"Copies of {'an author' if author else 'the model'}: {kind}", hit


def read(folder: Path) -> dict[str, dict[str, Answers]]:
    """By lesson, then by file."""
    found: dict[str, dict[str, Answers]] = defaultdict(dict)
    for path in sorted(folder.rglob("*.ipynb")):
        cells = files.parse(path.read_bytes(), str(path))
        lesson = lesson_named(cells)
        if lesson in files.released() and ".ipynb_checkpoints" not in path.parts:
            slots = merge(cells, files.read(files.released()[lesson]).cells).slots
            answers = {grade_id(s.cell): s.answer or "" for s in slots if role(s.cell) in ASKED}
            found[lesson][str(path)] = with_helpers(answers, [c for s in slots for c in s.added])
    return found


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.similarity", description=__doc__)
    parser.add_argument("folder", type=Path)
    results = Counter(
        trial for lesson in read(parser.parse_args().folder).items() for trial in trials(*lesson)
    )
    print("| | listed | of |\n|---|---|---|")
    for kind in sorted(dict.fromkeys(kind for kind, _ in results), key=lambda k: k.split(":")[0]):
        print(f"| {kind} | {results[kind, True]} | {results[kind, True] + results[kind, False]} |")


if __name__ == "__main__":
    main()
