"""A solution notebook as a jupytext script, which is easier to edit, lint and type-check.

In the script, a cell's header names its role in short; in the notebook that is nbgrader metadata.
"""

import copy
from collections.abc import Callable
from typing import Any

import jupytext
import nbformat
from nbformat import NotebookNode

from hmmcourse.notebook.cells import exercise_of, grade_id, role, stamp

KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}
HIDDEN = """
### BEGIN HIDDEN TESTS
from autograder.direct import hidden_tests
hidden_tests("{lesson}", {exercise})
### END HIDDEN TESTS"""
LONGEST_UNFOLDED = 50  # lines of borrowed code
EXPERIMENT = ["experiment", "nbval-ignore-output"]


def marks(name: str, *flags: str, points: float | None = None) -> dict[str, Any]:
    switches = {flag: flag in flags for flag in ("grade", "locked", "solution", "task")}
    entry = {**switches, "grade_id": name, "schema_version": 3}
    return {"nbgrader": entry if points is None else entry | {"points": points}}


def expand(cell: NotebookNode, lesson: str, lend: Callable[[str], str]) -> NotebookNode:
    head, source = cell.metadata, cell.source.strip("\n")
    metadata: dict[str, Any] = {}
    if "answer" in head:
        metadata = marks(head["answer"], "solution")
    elif "written" in head:
        metadata = marks(f"written-{head['written']}", "solution", "grade", points=head["points"])
    elif "check" in head:
        metadata = marks(f"check-{head['check']}", "grade", "locked", points=head["points"])
        if "HIDDEN TESTS" not in source:
            source += HIDDEN.format(lesson=lesson, exercise=head["check"])
    elif "given" in head:
        metadata = marks(f"given-{head['given']}", "locked")
        if "= borrow(" in source:
            metadata["hmmcourse"], source = {"borrow": source}, lend(source)
            if source.count("\n") > LONGEST_UNFOLDED:
                metadata["jupyter"] = {"source_hidden": True}
    elif "experiment" in head.get("tags", ()):
        metadata = {"tags": EXPERIMENT}
    new = nbformat.v4.new_code_cell if cell.cell_type == "code" else nbformat.v4.new_markdown_cell
    return new(source, metadata=nbformat.from_dict(metadata))


def to_notebook(script: str, lesson: str, lend: Callable[[str], str]) -> NotebookNode:
    """`lend` turns a cell of `borrow` calls into the code that they stand for."""
    cells = [expand(cell, lesson, lend) for cell in jupytext.reads(script, "py:percent").cells]
    stamp(cells)
    return nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": KERNEL})


def shorten(cell: NotebookNode, lesson: str) -> NotebookNode:
    cell, kind = copy.deepcopy(cell), role(cell)
    head: dict[str, Any] = {}
    if kind == "experiment":
        head["tags"] = ["experiment"]
    elif grade_id(cell):
        head[kind] = grade_id(cell).removeprefix(f"{kind}-")
        if kind in ("check", "written"):
            head["points"] = cell.metadata.nbgrader.points
    source = cell.source.removesuffix(HIDDEN.format(lesson=lesson, exercise=exercise_of(cell)))
    cell.source = cell.metadata.get("hmmcourse", {}).get("borrow", source)
    cell.metadata = nbformat.from_dict(head)
    return cell


def to_script(notebook: NotebookNode, lesson: str) -> str:
    cells = [shorten(cell, lesson) for cell in notebook.cells]
    bare = {"jupytext": {"notebook_metadata_filter": "-all"}}
    return jupytext.writes(nbformat.v4.new_notebook(cells=cells, metadata=bare), "py:percent")
