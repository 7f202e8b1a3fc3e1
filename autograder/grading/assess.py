"""One submission from files to marks. It writes nothing, so that many can run side by side."""

import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from nbformat import NotebookNode, v4

from autograder.grading.basis import basis
from autograder.grading.choose import LARGEST_FILE, choose
from autograder.grading.collect import Submission
from autograder.grading.judge import Judge
from autograder.grading.rebuild import rebuild, written_answers
from autograder.grading.result import FORMAT as FORMAT
from autograder.grading.result import Record
from autograder.lms.download import Entry
from hmmcourse.notebook.cells import exercise_of, role
from hmmcourse.notebook.files import Unreadable


class Assessed(NamedTuple):
    record: Record
    submitted: bytes = b""  # the file that was graded
    autograded: str = ""  # the notebook for Formgrader


class Task(NamedTuple):
    """All that it takes to grade a lesson."""

    lesson: str
    source: NotebookNode
    blank: NotebookNode
    seed: int
    time_factor: float = 1
    secrets: tuple[Path, ...] = ()
    slip_share: float = 0

    def judge(self) -> Judge:
        return Judge(
            self.lesson, self.source, self.seed, self.secrets, self.time_factor, self.slip_share
        )

    def digest(self) -> str:
        return str(basis(self.lesson, self.source, self.seed, self.time_factor, self.slip_share))


def entry_digest(entry: Entry) -> str:
    """Nothing for a file that is too large or unreadable; `choose` names the cause."""
    try:
        with entry.open() as file:
            if entry.size <= LARGEST_FILE:
                return hashlib.file_digest(file, "sha256").hexdigest()  # type: ignore[call-overload]
    except Exception:
        pass
    return ""


def files_digest(entries: Sequence[Entry]) -> str:
    total = hashlib.sha256()
    for entry in entries:
        total.update(f"{entry.name}\0{entry.size}\0".encode() + bytes.fromhex(entry_digest(entry)))
    return total.hexdigest()[:24]


def return_as(submission: Submission, chosen: str = "") -> str:
    """Under the name of the file that is, or holds, the chosen one."""
    names = sorted(submission.return_as, key=lambda name: ".ipynb" not in name)
    holding = [name for name in names if f"{chosen}/".startswith(f"{name}/")]
    return next((submission.return_as[name] for name in holding + names), "")


def assess(task: Task, judge: Judge, submission: Submission) -> Assessed:
    """Never raises: what cannot be graded comes back with a status and a cause."""
    record = Record(submission.student, "graded", submission.lms, submission.marked_late)
    record.files, record.notes = files_digest(submission.entries), list(submission.notes)
    record.senders, record.attempt = submission.senders, submission.attempt
    record.return_as, record.by_itself = return_as(submission), submission.by_itself
    try:
        chosen = choose(submission.entries, task.blank.cells)
        slots = chosen.merged.slots
        marks = judge.marks(slots)
        notebook = v4.writes(rebuild(slots, marks, task.source))
    except Unreadable as error:
        record.status, record.notes = "unreadable", [str(error), *record.notes]
        return Assessed(record)
    except Exception as error:
        record.status, record.notes = "error", [f"the grader failed: {error!r}"[:300]]
        return Assessed(record)
    record.marks, record.written = marks, written_answers(slots)
    record.notes += chosen.merged.notes
    record.notebook, record.protection = hashlib.sha256(chosen.raw).hexdigest(), judge.protection
    record.return_as = return_as(submission, chosen.name)
    record.code = {exercise_of(s.cell): s.answer or "" for s in slots if role(s.cell) == "answer"}
    if chosen.merged.work == (0, 0):
        record.notes.append("the notebook is blank")
    return Assessed(record, chosen.raw, notebook)
