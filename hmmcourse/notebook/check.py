"""The check before handing in: the visible checks, on a notebook run by the grader's rules."""

import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from hmmcourse.checking.verdict import BLANK, FAILED, PASSED
from hmmcourse.notebook import files
from hmmcourse.notebook.cells import exercise_of, grade_id, role
from hmmcourse.notebook.matching import Cells, edition_of
from hmmcourse.notebook.merge import Slot, merge
from hmmcourse.notebook.node import NotebookNode
from hmmcourse.rules.apart import rehearse_apart
from hmmcourse.rules.causes import Objection
from hmmcourse.rules.cells import readings
from hmmcourse.rules.rehearsal import Plan, Tried, blank, rehearse

HAS_PROCESSES = sys.platform not in ("emscripten", "wasi")


class Checked(NamedTuple):
    """An exercise. Its `text` includes its objections, and with any it has failed."""

    name: str
    status: str  # "passed", "blank" or "failed"
    points: float
    text: str
    objections: list[Objection]


class Question(NamedTuple):
    name: str
    points: float


class Result(NamedTuple):
    lesson: str
    exercises: list[Checked]
    unanswered: list[Question]  # the written questions that are empty
    warnings: list[str]  # these cost no marks

    @property
    def objections(self) -> list[Objection]:
        return list(dict.fromkeys(o for found in self.exercises for o in found.objections))

    @property
    def passed(self) -> bool:
        return all(found.status == "passed" for found in self.exercises)

    def text(self) -> str:
        passed = sum(found.status == "passed" for found in self.exercises)
        return "\n".join(
            [
                *(found.text for found in self.exercises),
                *(
                    f"{BLANK} The written question `{q.name}` has no answer yet."
                    for q in self.unanswered
                ),
                *(f"! {warning}" for warning in self.warnings),
                f"{passed} of {len(self.exercises)} checks pass.",
            ]
        )


def points(slot: Slot) -> float:
    return float(slot.cell.metadata["nbgrader"]["points"])


def checked(name: str, worth: float, tried: Tried) -> Checked:
    if not tried.objections:
        return Checked(name, tried.status, worth, tried.text, [])
    lines = [f"  {line}" for found in tried.objections for line in (found.cause, found.remedy)]
    if tried.status == "failed" and not tried.objections[0].ours:
        head = tried.text
    else:
        head = f"{FAILED} {name}: it would lose marks as it stands."
    return Checked(name, "failed", worth, "\n".join([head, *lines]), tried.objections)


def examine_parsed(cells: Cells, name: str, here: bool, explain: bool) -> Result:
    edition, template = edition_of(cells, name)
    lesson, merged = edition.stem, merge(cells, template)
    programs, slots = readings(merged.slots), merged.slots
    places = programs[0].checks
    if not any(s.cell.kind == "own" for s in programs[0].statements):
        tried, complaints = {name: Tried("blank", blank(name), []) for name in places}, list[str]()
    else:
        with tempfile.TemporaryDirectory(prefix="hmmcourse-", ignore_cleanup_errors=True) as folder:
            plan = Plan(lesson, programs, folder, explain, {})
            tried, complaints = (rehearse_apart if HAS_PROCESSES and not here else rehearse)(plan)
    empty = [slot for slot in slots if role(slot.cell) == "written" and slot.answer is None]
    return Result(
        lesson,
        [checked(name, points(slots[k]), tried[name]) for name, k in places.items()],
        [Question(grade_id(slot.cell).removeprefix("written-"), points(slot)) for slot in empty],
        complaints + merged.notes,
    )


def examine(path: Path, *, here: bool = False, explain: bool = True) -> Result:
    """Check a saved notebook, which is not changed. Raises ValueError if it is not a lesson.

    Its code runs in a child process; with `here`, and where there are none, in this one.
    Without `explain`, no time is spent on why an answer is wrong.
    """
    return examine_parsed(files.parse(Path(path).read_bytes(), str(path)), str(path), here, explain)


def examine_cells(
    cells: Sequence[Mapping[str, Any]], *, here: bool = False, explain: bool = True
) -> Result:
    """As `examine`, for a notebook that has no file: what its JSON holds under "cells"."""
    return examine_parsed(
        files.cells_of(list(cells), "the notebook"), "the notebook", here, explain
    )


def verdict(cell: NotebookNode) -> str:
    """What a check said when its cell was last run, less whatever the answer printed."""
    shown = (out.get("text") or out.get("data", {}).get("text/plain", "") for out in cell.outputs)
    text, name = "".join(shown), exercise_of(cell)
    start = max(text.rfind(f"{sign} {name}:") for sign in (PASSED, BLANK, FAILED))
    unfinished = f"{FAILED} {name}: the check did not finish (an endless loop, or a crash)."
    return unfinished if start < 0 else text[start:].rstrip()


def check(path: Path) -> bool:
    """Print each verdict. True if all checks pass. The file is not changed."""
    result = examine(path)
    print(result.text())
    return result.passed
