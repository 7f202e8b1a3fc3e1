"""The one writer: results go into the gradebook and the course folder.

A student's record reads "interrupted" until all else is written, so a kill leaves no false mark.
"""

import dataclasses
import functools
import hashlib
from datetime import datetime
from pathlib import Path

from nbformat import NotebookNode
from nbgrader.api import BaseCell, Gradebook, MissingEntry, SubmittedAssignment

from autograder.build import release
from autograder.course import Folder
from autograder.grading.assess import Assessed, Task
from autograder.grading.basis import Basis, terms
from autograder.grading.result import Record
from hmmcourse.notebook import files
from hmmcourse.notebook.cells import grade_id, role


def task_for(folder: Folder, lesson: str, *secrets: Path) -> Task:
    source, settings = files.read(folder.lessons[lesson]), folder.settings
    hidden = (folder.root, *secrets)
    blank, share = release(source), settings.slip_share
    return Task(lesson, source, blank, settings.seed, settings.time_factor, hidden, share)


def register(folder: Folder, lesson: str, gradebook: Gradebook) -> None:
    """Enter a lesson's cells and points in the gradebook, as `generate_assignment` does."""
    source = files.read(folder.lessons[lesson])
    graded = [cell for cell in source.cells if role(cell) in ("check", "written")]
    points = {grade_id(cell): cell.metadata.nbgrader.points for cell in graded}
    assignment = gradebook.update_or_create_assignment(lesson)
    known = {c.name: c.max_score for n in assignment.notebooks for c in n.grade_cells}
    if known.keys() == points.keys():
        for cell in assignment.notebooks[0].grade_cells:
            cell.max_score = points[cell.name]
        gradebook.db.commit()
    elif known and assignment.submissions:
        raise ValueError(
            f"{folder.lessons[lesson]}: exercises or questions were added, removed or renamed "
            f"after grading began ({', '.join(sorted(known.keys() ^ points.keys()))}), which "
            "nbgrader's gradebook cannot follow; undo that, or grade in a new course folder"
        )
    else:
        names = {"notebook": lesson, "assignment": lesson, "db_url": folder.nbgrader.db_url}
        release(source, {"nbgrader": names})
        gradebook.db.expire_all()


class Ledger:
    """One lesson's results."""

    def __init__(self, folder: Folder, lesson: str, gradebook: Gradebook) -> None:
        self.folder, self.lesson, self.gradebook = folder, lesson, gradebook
        self.records = folder.grades / lesson

    def students(self) -> list[str]:
        return sorted(path.stem for path in self.records.glob("*.json"))

    def record(self, student: str) -> Record | None:
        path = self.records / f"{student}.json"
        return Record.read(path) if path.exists() else None

    def save(self, record: Record) -> None:
        files.write(self.records / f"{record.student}.json", record.to_json())

    def submission(self, student: str) -> SubmittedAssignment | None:
        try:
            return self.gradebook.find_submission(self.lesson, student)
        except MissingEntry:
            return None

    @functools.cached_property
    def names(self) -> dict[str, str]:
        """Of the cells, by id. Asking a grade or a comment for its name costs a query each time."""
        cells = self.gradebook.db.query(BaseCell.id, BaseCell.name)
        return {cell.id: cell.name for cell in cells}

    def is_whole(self, record: Record) -> bool:
        """Whether the gradebook and Formgrader still have what the record says."""
        if record.status != "graded":
            return record.status == "unreadable"
        submission = self.submission(record.student)
        grades = [g for n in submission.notebooks for g in n.grades] if submission else []
        scores = {self.names[grade.cell_id]: grade.auto_score for grade in grades}
        return self.folder.file("autograded", self.lesson, record.student).exists() and all(
            scores.get(f"check-{mark.exercise}") == mark.score for mark in record.marks
        )

    @functools.cached_property
    def source(self) -> NotebookNode:
        return files.read(self.folder.lessons[self.lesson])

    def basis(self, record: Record) -> Basis:
        """Format 1 did not store the terms apart. If its points and the code in Formgrader's
        copy are today's, it is taken to have today's seed, and no share for slips."""
        stored = Basis.read(record.tests)
        if stored.terms != "-":
            return stored
        cells = self.source.cells
        points = {grade_id(c): c.metadata.nbgrader.points for c in cells if role(c) == "check"}
        code = {c.source.strip() for c in cells if role(c) in ("given", "example")}
        path = self.folder.file("autograded", self.lesson, record.student)
        shown = files.parse(path.read_bytes(), str(path)) if path.exists() else cells
        if code - {cell.source.strip() for cell in shown}:
            return stored
        if points != {f"check-{mark.exercise}": mark.points for mark in record.marks}:
            return stored
        return stored._replace(terms=terms(self.source, self.folder.settings.seed, 0))

    def adopt(self) -> int:
        """Store the terms of the records of format 1, so that a later change of seed shows."""
        count = 0
        for record in filter(None, map(self.record, self.students())):
            if record.status == "graded" and (now := self.basis(record)) != Basis.read(
                record.tests
            ):
                self.save(dataclasses.replace(record, tests=str(now)))
                count += 1
        return count

    def is_stale(self, record: Record, tests: str) -> bool:
        """Whether its marks were made with other points, tests or seed than `tests` stands for."""
        return record.status == "graded" and not Basis.read(tests).allows(self.basis(record))

    def invalidate(self, record: Record) -> None:
        self.save(dataclasses.replace(record, status="interrupted"))

    def remark(self, student: str, remark: str) -> None:
        if (record := self.record(student)) and remark not in record.remarks:
            self.save(dataclasses.replace(record, remarks=[*record.remarks, remark]))

    def enter(self, assessed: Assessed, keep_copy: bool) -> None:
        """Write a result. With `keep_copy`, the graded file also goes to `submitted/`."""
        record = assessed.record
        before = self.record(record.student)
        if before:
            self.invalidate(before)
        is_new = before and record.follow(before)
        if keep_copy:
            self.keep(record.student, assessed.submitted)
            if is_new:
                self.set_time(record.student, None, keep_copy)
        notebook = self.folder.file("autograded", self.lesson, record.student)
        if assessed.autograded:
            files.write(notebook, assessed.autograded)
        else:
            notebook.unlink(missing_ok=True)
            record.written = before.written if before else {}
        if not (before and before.files):  # a newcomer, or one whose manual marks were set aside
            before = self.withdrawn(record.student) or before
        self.score(record, before)
        self.save(record)

    def withdrawals(self, student: str) -> list[Path]:
        """The folders of a student's withdrawn submissions, and then the next free one."""
        home, found = self.folder.root / "withdrawn" / student, list[Path]()
        while not found or found[-1].exists():
            found.append(home / f"{self.lesson}-{len(found) + 1}")
        return found

    def withdrawn(self, student: str) -> Record | None:
        paths = (place / f"{student}.json" for place in reversed(self.withdrawals(student)))
        return next((Record.read(path) for path in paths if path.exists()), None)

    def superseded(self, student: str, digest: str) -> Path:
        return self.folder.root / "superseded" / student / f"{self.lesson}-{digest[:10]}.ipynb"

    def keep(self, student: str, content: bytes) -> None:
        """A file that is already there moves to `superseded/`."""
        path = self.folder.file("submitted", self.lesson, student)
        if path.exists() and (old := path.read_bytes()) != content:
            files.write(self.superseded(student, hashlib.sha256(old).hexdigest()), old)
            path.unlink()
        if content and not path.exists():
            files.write(path, content)

    def set_time(self, student: str, time: datetime | None, keep_copy: bool) -> None:
        if (submission := self.submission(student)) and submission.timestamp != time:
            submission.timestamp = time
            self.gradebook.db.commit()
        path = self.folder.file("submitted", self.lesson, student).with_name("timestamp.txt")
        if keep_copy and time:
            files.write(path, f"{time} UTC")
        elif keep_copy:
            path.unlink(missing_ok=True)

    def give_time(self, student: str, time: datetime, keep_copy: bool, by_hand: bool) -> None:
        """A time given by hand takes the place of the one in the file's name."""
        self.set_time(student, time, keep_copy)
        if by_hand and (record := self.record(student)):
            self.save(dataclasses.replace(record, time_given=True))

    def score(self, record: Record, before: Record | None) -> None:
        """Set every automatic score. A manual one is kept, and flagged if its answer changed."""
        submission = self.submission(record.student)
        if submission is None:
            if record.status != "graded":
                return
            self.gradebook.update_or_create_student(record.student)
            with self.gradebook.db.no_autoflush:
                submission = self.gradebook.add_submission(self.lesson, record.student)
        scores: dict[str, float] = {f"check-{mark.exercise}": mark.score for mark in record.marks}
        if record.status == "graded":
            scores |= {name: 0 for name, text in record.written.items() if text is None}
        for grade in submission.notebooks[0].grades:
            score = scores.get(name := self.names[grade.cell_id])
            rewritten = before and before.written.get(name) != record.written.get(name)
            if grade.manual_score is None:
                grade.needs_manual_grade = score is None
            elif rewritten or score != grade.auto_score:
                grade.needs_manual_grade = True
            grade.auto_score = score
        self.gradebook.db.commit()
