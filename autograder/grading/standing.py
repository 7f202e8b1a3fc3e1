"""Where each student stands now: the judge's record, joined with the gradebook's manual marks."""

from typing import NamedTuple

from autograder.grading.assess import Record
from autograder.grading.deadlines import DAY
from autograder.grading.record import Ledger


class Item(NamedTuple):
    """An exercise or a written question."""

    score: float | None  # None while it waits for a marker
    points: float
    by_hand: bool
    comment: str


class Standing(NamedTuple):
    record: Record
    status: str  # the record's, or "pending" while a written answer waits
    notes: list[str]
    items: dict[str, Item]  # by nbgrader's id, in the lesson's order
    auto_score: float | None = None
    penalty: float | None = None
    total: float | None = None

    @property
    def written(self) -> float | None:
        scores = [self.items[name].score for name in self.record.written if name in self.items]
        return None if self.total is None else sum(score or 0 for score in scores)


def standing(ledger: Ledger, student: str, tests: str) -> Standing:
    """`tests` is the digest of the lesson's current tests."""
    record, submission = ledger.record(student), ledger.submission(student)
    assert record is not None
    notes = list(record.notes)
    if record.status != "graded":
        return Standing(record, record.status, notes, {})
    if submission is None:
        return Standing(record, "error", ["missing from the gradebook; grade again"], {})
    notebook = submission.notebooks[0]
    grades = {grade.name: grade for grade in notebook.grades}
    comments = {comment.name: comment.manual_comment or "" for comment in notebook.comments}
    items = {}
    for name in [*(f"check-{mark.exercise}" for mark in record.marks), *record.written]:
        grade = grades[name]
        by_hand = grade.manual_score is not None
        score = grade.score if by_hand or grade.auto_score is not None else None
        comment = comments.get(name.removeprefix("check-"), "")
        items[name] = Item(score, grade.max_score, by_hand, comment)
        if by_hand and grade.needs_manual_grade:
            notes.append(f"{name} changed after it was marked by hand; the manual mark stands")
    if record.tests != tests:
        notes.append("graded with an earlier seed or version of the tests")
    if late := submission.total_seconds_late:
        notes.append(f"{late / DAY:.2f} days late")
    elif submission.timestamp is None and (record.marked_late or submission.duedate):
        flag = "Canvas marks it late, but " if record.marked_late else ""
        notes.append(f"{flag}the time of submission is unknown; no late penalty applied")
    pending = any(item.score is None for item in items.values())
    penalty = notebook.late_submission_penalty or 0
    total = None if pending else round(notebook.score - penalty, 2)
    automatic = round(sum(mark.score for mark in record.marks), 2)
    status = "pending" if pending else "graded"
    return Standing(record, status, notes, items, automatic, penalty, total)
