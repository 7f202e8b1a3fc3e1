"""Where each student stands now: the judge's record, joined with the gradebook's manual marks."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from nbgrader.api import SubmittedAssignment

from autograder.grading.deadlines import DAY
from autograder.grading.record import Ledger
from autograder.grading.result import Record

STALE = "graded with other points, tests or seed than the lesson has now"
CHANGED = "changed after it was marked by hand; the manual mark stands"
STANDS = (
    "a file that is older, or was replaced before, was passed over; "
    "to go back to it, grade it by itself or pass --latest"
)
UNFINISHED = "grading did not finish; run the same command again"


class Item(NamedTuple):
    """An exercise or a written question."""

    score: float | None  # None while it waits for a marker
    points: float
    by_hand: bool
    comment: str


class Standing(NamedTuple):
    record: Record
    status: str  # the record's, "stale", or "pending" while a written answer waits
    notes: list[str]
    items: dict[str, Item]  # by nbgrader's id, in the lesson's order
    auto_score: float | None = None
    penalty: float | None = None
    total: float | None = None
    told: Sequence[str] = ()  # those of the notes that are for the student too

    @property
    def too_high(self) -> list[str]:
        return too_high(self.items)

    @property
    def to_check(self) -> list[str]:
        """The notes on manual marks that may be wrong."""
        return [note for note in self.notes if note.endswith(CHANGED)] + self.too_high

    @property
    def written(self) -> float | None:
        scores = [self.items[name].score for name in self.record.written if name in self.items]
        return None if self.total is None else sum(score or 0 for score in scores)


def too_high(items: dict[str, Item]) -> list[str]:
    return [
        f"{name} has the mark {item.score:g}, above its maximum of {item.points:g}"
        for name, item in items.items()
        if item.score and item.score > item.points
    ]


def lateness(record: Record, submission: SubmittedAssignment) -> list[str]:
    if late := submission.total_seconds_late:
        brief = late < DAY / 100
        return [f"{math.ceil(late / 60)} min late" if brief else f"{late / DAY:.2f} days late"]
    if record.marked_late and submission.timestamp and not submission.extension:
        return ["Canvas marks it late, but by the time given it is not; no late penalty applied"]
    if submission.timestamp or not (record.marked_late or submission.duedate):
        return []
    if record.attempt:
        return [f"handed in at {record.attempt}, but no time zone is set; no late penalty applied"]
    flag = "Canvas marks it late, but " if record.marked_late else ""
    return [f"{flag}the time of submission is unknown; no late penalty applied"]


def standing(ledger: Ledger, student: str, tests: str) -> Standing:
    """`tests` is the digest of the lesson's current tests."""
    record, submission = ledger.record(student), ledger.submission(student)
    assert record is not None
    if record.status != "graded":
        told = [UNFINISHED] if record.status == "interrupted" else record.notes
        return Standing(record, record.status, told + record.remarks, {}, told=told)
    if ledger.is_stale(record, tests):
        return Standing(record, "stale", [f"{STALE}; grade their file again"], {})
    if submission is None:
        return Standing(record, "error", ["missing from the gradebook; grade again"], {})
    told = record.notes + lateness(record, submission)
    notes = told + record.remarks
    notebook = submission.notebooks[0]
    grades = {ledger.names[grade.cell_id]: grade for grade in notebook.grades}
    comments = {ledger.names[c.cell_id]: c.manual_comment or "" for c in notebook.comments}
    items = {}
    for name in [*(f"check-{mark.exercise}" for mark in record.marks), *record.written]:
        grade = grades[name]
        by_hand = grade.manual_score is not None
        score = grade.score if by_hand or grade.auto_score is not None else None
        comment = comments.get(name.removeprefix("check-"), "")
        items[name] = Item(score, grade.max_score, by_hand, comment)
        if by_hand and grade.needs_manual_grade:
            notes.append(f"{name} {CHANGED}")
    notes += too_high(items)
    notes += [
        f"the loss in {mark.exercise} may be the environment's: {mark.environment}"
        for mark in record.marks
        if mark.environment
    ]
    pending = any(item.score is None for item in items.values())
    penalty = notebook.late_submission_penalty or 0
    total = None if pending else round(notebook.score - penalty, 2)
    status = "pending" if pending else "graded"
    return Standing(record, status, notes, items, record.score, penalty, total, told)
