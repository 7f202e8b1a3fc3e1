"""A lesson's parts, and each author's work on them."""

import ast
from collections.abc import Iterable, Mapping

from nbformat import NotebookNode

from autograder.answers import model_answers
from autograder.marking.questions import questions
from autograder.rebuild import ELSEWHERE
from autograder.rendering.pictures import PASTED
from autograder.similarity.compare import Piece
from autograder.similarity.features import of_code, of_prose
from hmmcourse.notebook.cells import exercise_of, role
from hmmcourse.notebook.code import is_stub, parsed, uses


def with_helpers(name: str, answer: str, added: Iterable[str]) -> str:
    """An answer, after those of the student's own cells that define it or what it calls."""
    needed = {name}.union(*map(uses, parsed(answer)))
    cells = [answer]
    for source in reversed(list(added)):
        nodes = [node for node in parsed(source) if isinstance(node, ast.FunctionDef)]
        if any(node.name in needed and not is_stub(node) for node in nodes):
            cells.insert(0, source)
            needed = needed.union(*map(uses, nodes))
    return "\n\n".join(filter(None, cells))


def work(
    code: Mapping[str, str],
    written: Mapping[str, str | None],
    added: Iterable[NotebookNode] = (),
    failures: Mapping[str, str] | None = None,
) -> dict[str, Piece]:
    own = [cell.source for cell in added if cell.cell_type == "code"]
    pieces = {}
    for name, answer in code.items():
        if text := with_helpers(name, answer, own):
            pieces[name] = Piece(text, of_code(text), (failures or {}).get(name, ""))
    for name, prose in written.items():
        if prose and not prose.startswith(ELSEWHERE):
            text = PASTED.sub("…", prose)
            pieces[name] = Piece(text, of_prose(text))
    return pieces


def model_work(source: NotebookNode) -> dict[str, Piece]:
    return work(model_answers(source), {name: q.model for name, q in questions(source).items()})


def given(blank: NotebookNode) -> dict[str, set[str]]:
    """For each part, what every student was handed: its stub, the given code, and any phrase."""
    everywhere = {run for cell in blank.cells for run in of_prose(cell.source).shape}
    for cell in blank.cells:
        if role(cell) == "given":
            everywhere |= of_code(cell.source).shape.keys()
    found = {}
    for cell in blank.cells:
        if role(cell) in ("answer", "written"):
            shape, wording = of_code(cell.source)
            found[exercise_of(cell)] = everywhere | shape.keys() | wording.keys()
    return found
