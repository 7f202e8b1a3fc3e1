"""The words in a code cell: comments, and strings that are there to be read."""

import ast
import re
from collections.abc import Container, Iterator

from hmmcourse.notebook.code import DEFINITIONS, statements

STRING = r"""(?s:'''.*?'''|\"\"\".*?\"\"\")|'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*\""""
COMMENT = re.compile(rf"{STRING}|#+(.*)")
SENTENCE = re.compile(
    r"\S\s+\S+\s+\S+\s+\S|[^\x00-\u2e7f]{6}"
)  # four words, or a script with no spaces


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
        inside = list(ast.walk(statement))
        bare = {node.value for node in inside if isinstance(node, ast.Expr)}
        for node in inside:
            if isinstance(node, ast.Constant) and isinstance(text := node.value, str):
                is_shown = not isinstance(statement, DEFINITIONS) and SENTENCE.search(text)
                found += [(node.lineno, text)] * bool(node in bare or is_shown)
    yield from (line for _, text in sorted(found) for line in text.splitlines())


def remarks(source: str, original: str = "", known: Container[str] = ()) -> list[str]:
    """The lines of text in a cell that are not in the instructor's `original`, nor `known`."""
    theirs = {line.strip().lstrip("#").strip() for line in original.splitlines()}
    theirs |= {line.strip() for line in writing(original)}
    lines = (line.strip() for line in writing(source))
    return [x for x in lines if re.search(r"\w", x) and x not in theirs and x not in known]


def closing_comments(source: str) -> str:
    """The comments after a cell's last line of code."""
    lines = source.splitlines()
    code = [k for k, line in enumerate(lines) if line.strip() and not line.startswith("#")]
    return "\n".join(lines[code[-1] + 1 :]).strip() if code else ""
