"""The words in a code cell: comments, and strings that are there to be read."""

import ast
import functools
import re
from collections.abc import Container, Iterator

from hmmcourse.notebook.code import DEFINITIONS, statements

STRING = r"""(?s:'''.*?'''|\"\"\".*?\"\"\")|'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*\""""
COMMENT = re.compile(rf"{STRING}|#+(.*)")
SENTENCE = re.compile(
    r"\S\s+\S+\s+\S+\s+\S|[^\x00-\u2e7f]{6}"
)  # four words, or a script with no spaces


def blocks(node: ast.AST) -> Iterator[ast.AST]:
    """The statements in a statement, and the values that stand alone. Quicker than a full walk."""
    todo = [node]
    while todo:
        node = todo.pop()
        yield from [node, node.value] if isinstance(node, ast.Expr) else [node]
        for part in ("body", "orelse", "handlers", "finalbody"):
            todo += getattr(node, part, ())


def writing(source: str) -> Iterator[str]:
    """Each piece of text. In a cell that is not code at all, that is every line."""
    try:
        nodes = statements(source)
    except SyntaxError:
        yield from (line.strip().lstrip("#") for line in source.splitlines())
        return
    found, number, at = [], 1, 0
    for comment in COMMENT.finditer(source):
        number, at = number + source.count("\n", at, comment.start()), comment.start()
        found.append((number, comment[1] or ""))
    for statement in nodes:
        is_definition = isinstance(statement, DEFINITIONS)
        inside = list(blocks(statement) if is_definition else ast.walk(statement))
        bare = {node.value for node in inside if isinstance(node, ast.Expr)}
        for node in inside:
            if isinstance(node, ast.Constant) and isinstance(text := node.value, str):
                is_shown = not is_definition and SENTENCE.search(text)
                found += [(node.lineno, text)] * bool(node in bare or is_shown)
    yield from (line for _, text in sorted(found) for line in text.splitlines())


def remarks(source: str, original: str = "", known: Container[str] = ()) -> list[str]:
    """The lines of text in a cell that are not in the instructor's `original`, nor `known`."""
    lines = (line.strip() for line in writing(source))
    theirs = lines_of(original)
    return [x for x in lines if re.search(r"\w", x) and x not in theirs and x not in known]


@functools.lru_cache(maxsize=256)
def lines_of(original: str) -> set[str]:
    return {
        line.strip().lstrip("#").strip() for line in [*original.splitlines(), *writing(original)]
    }


def closing_comments(source: str) -> str:
    """The comments after a cell's last line of code."""
    lines = source.splitlines()
    code = [k for k, line in enumerate(lines) if line.strip() and not line.startswith("#")]
    return "\n".join(lines[code[-1] + 1 :]).strip() if code else ""
