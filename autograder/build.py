"""From `solutions/` to `notebooks/`, through nbgrader."""

import copy
import functools
import hashlib
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from autograder.answers import SOLUTIONS, lend
from autograder.mistakes.record import record
from autograder.reference import reference
from hmmcourse.notebook import files
from hmmcourse.notebook.cells import fingerprint, grade_id, stamp
from hmmcourse.page.released import REFERENCE

WIDGET = "application/vnd.jupyter.widget-view+json"


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def release(source: NotebookNode, resources: dict[str, Any] | None = None) -> NotebookNode:
    """The student's version of a solution. With nbgrader's `resources`, it enters the gradebook."""
    from nbgrader import preprocessors as step

    from autograder.attachments import ClearAttachments

    notebook = copy.deepcopy(source)
    scheme = functools.partial(step.ClearMarkScheme, check_attachment_leakage=False)
    steps = [step.LockCells, step.ClearSolutions, step.ClearOutput, step.CheckCellMetadata]
    steps += [step.ComputeChecksums, *([step.SaveCells] if resources else [])]
    steps += [step.ClearHiddenTests, scheme, ClearAttachments, step.ComputeChecksums]
    for preprocessor in steps:
        notebook, _ = preprocessor().preprocess(notebook, resources or {})
    notebook.metadata.pop("hmmcourse", None)
    stamp(notebook.cells)
    return notebook


def synced(solutions: Path, lesson: str) -> tuple[NotebookNode, str | None]:
    """A solution and its script (None if it has none) after the changes made to either."""
    from autograder.script import to_notebook, to_script

    path = solutions / lesson / f"{lesson}.ipynb"
    old = files.read(path) if path.exists() else nbformat.v4.new_notebook()
    if not path.with_suffix(".py").exists():
        for cell in old.cells:
            if calls := cell.metadata.get("hmmcourse", {}).get("borrow"):
                cell.source = lend(calls, solutions)
        return old, None
    script = path.with_suffix(".py").read_text(encoding="utf-8")
    last = old.metadata.get("hmmcourse", {})
    if last and digest(to_script(old, lesson)) != last["notebook"]:
        if digest(script) != last["script"]:
            raise ValueError(
                f"{path} and its script have both been edited; "
                "move the changes into one of them and delete the other"
            )
        script = to_script(old, lesson)
    new = to_notebook(script, lesson, lambda cell: lend(cell, solutions))
    before = {cell.id: cell for cell in old.cells}
    for cell in new.cells:
        if cell.cell_type == "code" and cell.id in before and before[cell.id].source == cell.source:
            cell.outputs = before[cell.id].outputs
            cell.execution_count = before[cell.id].execution_count
    new.metadata.hmmcourse = {"script": digest(script), "notebook": digest(to_script(new, lesson))}
    return new, script


def execute(notebook: NotebookNode, folder: Path) -> None:
    """Fill in the outputs. A widget is saved as its static picture."""
    from nbclient import NotebookClient

    resources = {"metadata": {"path": str(folder)}}
    NotebookClient(
        notebook,
        resources=resources,
        extra_arguments=["--IPKernelApp.log_level=ERROR"],
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
    ).execute()
    notebook.metadata.pop("language_info", None)
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            output.get("data", {}).pop(WIDGET, None)


def holds_work(path: Path) -> bool:
    """Whether someone has worked in a released notebook."""
    from nbgrader.utils import compute_checksum

    def untouched(cell: NotebookNode) -> bool:
        if grade_id(cell):
            return compute_checksum(cell) == cell.metadata.nbgrader.get("checksum")
        return cell.id.startswith(fingerprint(cell.source))

    return not all(map(untouched, files.read(path).cells))


def build(root: Path, lesson: str, run: bool = False) -> Path:
    """Bring a lesson's solution, script and released notebook up to date."""
    solution = root / "solutions" / lesson / f"{lesson}.ipynb"
    target = root / "notebooks" / lesson / solution.name
    notebook, script = synced(root / "solutions", lesson)
    if script is not None and script != solution.with_suffix(".py").read_text(encoding="utf-8"):
        files.write(solution.with_suffix(".py"), script)
    files.write(solution, notebook)
    if script is not None and (root / "solutions").resolve() == SOLUTIONS.resolve():  # a checkout
        record(lesson)
    if run:
        execute(notebook, solution.parent)
        files.write(solution, notebook)
    if target.exists() and holds_work(target):
        print(f"{target} holds answers; they are kept in {files.back_up(target).name}")
    files.write(target, release(notebook))
    files.write(target.with_name(REFERENCE), reference(notebook))
    return target


def sources(root: Path, names: list[str]) -> list[str]:
    """The lessons named, or all: those with a notebook, and new ones with only a script so far."""
    found = (root / "solutions").glob("*/*.*")
    lessons = sorted({path.stem for path in found if path.stem == path.parent.name})
    return sorted({files.choose(name, lessons) for name in names}) or lessons


def build_start_page(root: Path) -> None:
    if (page := root / "solutions" / files.START).exists():
        files.write(root / "notebooks" / files.START, page.read_bytes())
