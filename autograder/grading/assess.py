"""One submission from files to marks. It writes nothing, so that many can run side by side."""

import dataclasses
import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from nbformat import NotebookNode, v4

import hmmcourse
from autograder.collect import Entry, Submission
from autograder.grading.choose import LARGEST_FILE, choose
from autograder.judge import Judge, Mark
from autograder.rebuild import rebuild, written_answers
from hmmcourse.notebook.cells import exercise_of, role
from hmmcourse.notebook.files import Unreadable

FORMAT = 1


@dataclass
class Record:
    """What is kept about one student's lesson, beside the gradebook."""

    student: str
    status: str  # "graded", or why there is no mark: "unreadable", "error", "interrupted"
    lms: str = ""
    marked_late: bool = False
    notes: list[str] = field(default_factory=list)
    files: str = ""  # a digest of what was handed in
    tests: str = ""  # a digest of the lesson, its tests and the seed
    marks: list[Mark] = field(default_factory=list)
    code: dict[str, str] = field(default_factory=dict)
    written: dict[str, str | None] = field(default_factory=dict)

    def to_json(self) -> str:
        marks = [mark._asdict() for mark in self.marks]
        return json.dumps({"format": FORMAT, **dataclasses.asdict(self), "marks": marks}, indent=1)

    @classmethod
    def read(cls, path: Path) -> "Record":
        try:
            fields = json.loads(path.read_bytes())
            if fields.pop("format") > FORMAT:
                raise ValueError("a later release wrote it")
            return cls(**fields | {"marks": [Mark(**mark) for mark in fields["marks"]]})
        except (ValueError, KeyError, TypeError) as error:
            raise ValueError(
                f"{path} cannot be read ({error}); delete it and grade again"
            ) from None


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
        """Changes with the seed, the lesson, and any code that is not another lesson's alone."""
        cells = [(c.source, c.metadata.get("nbgrader"), role(c)) for c in self.source.cells]
        settings = [self.seed, self.time_factor, self.slip_share]
        total = hashlib.sha256(json.dumps([*settings, cells]).encode())
        for package in (Path(hmmcourse.__file__).parent, Path(__file__).parents[1]):
            for path in sorted(package.rglob("*.py")):
                owners = [p[1:] for p in path.relative_to(package).parts if p[1:3].isdigit()]
                if (
                    not owners
                    or owners[0].startswith(self.lesson)
                    or path.parent.name == "examples"
                ):
                    total.update(path.read_bytes())
        return total.hexdigest()[:24]


def files_digest(entries: Sequence[Entry]) -> str:
    total = hashlib.sha256()
    for entry in entries:
        total.update(f"{entry.name}\0{entry.size}\0".encode())
        try:
            with entry.open() as file:
                if entry.size <= LARGEST_FILE:
                    total.update(hashlib.file_digest(file, "sha256").digest())  # type: ignore[call-overload]
        except Exception:  # `choose` names the cause
            total.update(b"unreadable")
    return total.hexdigest()[:24]


def assess(task: Task, judge: Judge, submission: Submission) -> Assessed:
    """Never raises: what cannot be graded comes back with a status and a cause."""
    record = Record(submission.student, "graded", submission.lms, submission.marked_late)
    record.files = files_digest(submission.entries)
    try:
        chosen = choose(submission.entries, task.blank.cells)
        slots = chosen.merged.slots
        marks = judge.marks(slots)
        notebook = v4.writes(rebuild(slots, marks, task.source))
    except Unreadable as error:
        record.status, record.notes = "unreadable", [str(error)]
        return Assessed(record)
    except Exception as error:
        record.status, record.notes = "error", [f"the grader failed: {error!r}"[:300]]
        return Assessed(record)
    record.marks, record.written, record.notes = marks, written_answers(slots), chosen.merged.notes
    record.code = {exercise_of(s.cell): s.answer or "" for s in slots if role(s.cell) == "answer"}
    if chosen.merged.work == (0, 0):
        record.notes.append("the notebook is blank")
    return Assessed(record, chosen.raw, notebook)
