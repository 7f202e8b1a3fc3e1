"""The kinds of cell in a lesson, read from the instructor's metadata."""

import hashlib
from collections import Counter
from collections.abc import Iterable
from typing import Literal

from hmmcourse.notebook.node import NotebookNode

Role = Literal["answer", "written", "check", "given", "experiment", "example", "prose"]
PLACEHOLDER = "YOUR ANSWER HERE"


def role(cell: NotebookNode) -> Role:
    marks = cell.metadata.get("nbgrader", {})
    if cell.cell_type != "code":
        return "written" if marks.get("solution") else "prose"
    if marks.get("solution"):
        return "answer"
    if marks.get("grade"):
        return "check"
    if "experiment" in cell.metadata.get("tags", ()):
        return "experiment"
    return "given" if marks.get("locked") else "example"


def grade_id(cell: NotebookNode) -> str:
    """The cell's nbgrader id, or nothing. Safe on a student's metadata."""
    marks = cell.metadata.get("nbgrader")
    return str(marks.get("grade_id", "")) if isinstance(marks, dict) else ""


def exercise_of(cell: NotebookNode) -> str:
    """The function that an answer cell `f` or a check cell `check-f` belongs to."""
    return grade_id(cell).removeprefix("check-")


def fingerprint(source: str) -> str:
    """The id of an instructor's cell. A cell that still has it is untouched, in any edition."""
    return "hmm-" + hashlib.sha256(source.strip().encode()).hexdigest()[:10]


def stamp(cells: Iterable[NotebookNode]) -> None:
    """Give each cell its nbgrader id or its fingerprint as its id."""
    seen: Counter[str] = Counter()
    for cell in cells:
        name = grade_id(cell) or fingerprint(cell.source)
        seen[name] += 1
        cell.id = name if seen[name] == 1 else f"{name}-{seen[name]}"
