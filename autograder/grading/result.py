"""What is stored about one student's lesson, beside the gradebook."""

import dataclasses
import json
from dataclasses import dataclass, field
from pathlib import Path

from autograder.grading.trial import Mark
from autograder.lms.system import Sender

FORMAT = 2  # format 1 ends with `written`


@dataclass
class Record:
    student: str
    status: str  # "graded", or why there is no mark: "unreadable", "error", "interrupted"
    lms: str = ""
    marked_late: bool = False
    notes: list[str] = field(default_factory=list)
    files: str = ""  # a digest of what was handed in
    tests: str = ""  # the `Basis` of the marks
    marks: list[Mark] = field(default_factory=list)
    code: dict[str, str] = field(default_factory=dict)
    written: dict[str, str | None] = field(default_factory=dict)
    notebook: str = ""  # a digest of the file that was graded
    protection: str = ""  # what the isolation lacked
    remarks: list[str] = field(default_factory=list)  # notes for the instructor alone
    replaced: list[str] = field(default_factory=list)  # the `files` of earlier hand-ins
    time_given: bool = False  # by the instructor, in place of the attempt's
    # As in the `Submission`:
    senders: list[Sender] = field(default_factory=list)
    attempt: str = ""
    return_as: str = ""
    by_itself: bool = False

    @property
    def sent_by(self) -> list[Sender]:
        """Who handed it in. Format 1 holds their name only as a part of `student`."""
        name = self.student.rpartition("_")[0] if self.lms else self.student
        return self.senders or [Sender(self.lms, name)]

    @property
    def score(self) -> float:
        return round(sum(mark.score for mark in self.marks), 2)

    def to_json(self) -> str:
        marks = [mark._asdict() for mark in self.marks]
        return json.dumps({"format": FORMAT, **dataclasses.asdict(self), "marks": marks}, indent=1)

    @classmethod
    def read(cls, path: Path) -> "Record":
        try:
            fields = json.loads(path.read_bytes())
            if fields.pop("format") > FORMAT:
                raise ValueError("a later release wrote it")
            fields["marks"] = [Mark(**mark) for mark in fields["marks"]]
            fields["senders"] = [Sender(*sender) for sender in fields.get("senders", ())]
            return cls(**fields)
        except (ValueError, KeyError, TypeError) as error:
            raise ValueError(
                f"{path} cannot be read ({error}); delete it and grade again"
            ) from None

    def follow(self, before: "Record") -> bool:
        """Take over what the student's last record knew. Returns whether the hand-in is new.

        A file that lacks the LMS's name is a correction, or the course folder's own copy.
        """
        same = bool(self.notebook) and (
            self.notebook == before.notebook
            if before.notebook
            else (self.code, self.written) == (before.code, before.written)
        )
        if unnamed := bool(before.lms and not self.lms):
            self.lms, self.senders, self.return_as = before.lms, before.senders, before.return_as
            self.attempt, self.marked_late = before.attempt, before.marked_late
        self.replaced, self.remarks = list(before.replaced), list(before.remarks)
        if same and unnamed:
            self.files, self.notes = before.files, list(dict.fromkeys(before.notes + self.notes))
        changed = before.files not in ("", self.files) and not same
        if changed:
            self.replaced = [f for f in [*self.replaced, before.files] if f != self.files]
            self.by_itself |= unnamed
            self.remarks = []
            if before.by_itself and not self.by_itself:
                self.remarks.append("it replaces the file that you graded; see superseded/")
            elif self.score < before.score:
                self.remarks.append(
                    f"it replaces a file that scored {before.score:g}; see superseded/"
                )
        else:
            self.by_itself = before.by_itself
        new = (changed and not self.by_itself) or before.attempt not in ("", self.attempt)
        self.time_given = before.time_given and not new
        return new
