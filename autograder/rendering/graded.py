"""What a student's notebook in `autograded/` has to show that their record does not hold."""

from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from hmmcourse.notebook.cells import grade_id
from hmmcourse.notebook.files import parse


def cells_in(graded: Path) -> list[NotebookNode]:
    return parse(graded.read_bytes(), str(graded)) if graded.exists() else []


def attachments_in(graded: Path) -> dict[str, dict[str, Any]]:
    """The attachments of each answer, by nbgrader's id."""
    return {grade_id(cell): cell.attachments for cell in cells_in(graded) if grade_id(cell)}


def own_cells(graded: Path) -> list[NotebookNode]:
    """The cells that the student added."""
    return [
        cell
        for cell in cells_in(graded)
        if not (grade_id(cell) or cell.id.startswith("hmm-"))
        and not cell.source.startswith("*For the marker only.*")
    ]
