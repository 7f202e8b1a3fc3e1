"""A lesson's parts, and each author's work on them."""

import ast
from collections.abc import Iterable, Mapping

from nbformat import NotebookNode

from autograder.answers import model_answers
from autograder.grading.rebuild import ELSEWHERE
from autograder.marking.questions import questions
from autograder.rendering.pictures import PASTED
from autograder.similarity.compare import Piece
from autograder.similarity.features import of_code, of_prose
from hmmcourse.notebook.cells import exercise_of, role
from hmmcourse.notebook.code import is_stub, parsed, uses


def with_helpers(code: Mapping[str, str], added: Iterable[NotebookNode]) -> dict[str, str]:
    """Each function of the student's own cells joins its exercise, or the first that calls it."""
    loose = {
        node.name: "\n".join(cell.source.split("\n")[node.lineno - 1 : node.end_lineno])
        for cell in added
        for node in (parsed(cell.source) if cell.cell_type == "code" else ())
        if isinstance(node, ast.FunctionDef) and not is_stub(node)
    }
    found = {}
    for name, answer in code.items():
        texts = [answer, loose.pop(name, "")]
        for text in texts:  # which grows, as helpers call helpers
            called = {used for node in parsed(text) for used in uses(node)} - code.keys()
            texts += [loose.pop(helper) for helper in sorted(called & loose.keys())]
        found[name] = "\n\n".join(filter(None, texts))
    return found


def work(
    code: Mapping[str, str],
    written: Mapping[str, str | None],
    added: Iterable[NotebookNode] = (),
    failures: Mapping[str, str] | None = None,
) -> dict[str, Piece]:
    pieces = {}
    for name, text in with_helpers(code, added).items():
        if text:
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
