"""What people read: feedback, the table of marks, the class report, and the course's totals.

All of it is made from the gradebook as it is now.
"""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

from autograder.course import Folder
from autograder.grading import exchange
from autograder.grading.assess import Task
from autograder.grading.deadlines import settle
from autograder.grading.history import kept
from autograder.grading.record import Ledger, register, task_for
from autograder.grading.standing import STALE, Standing, standing
from autograder.report.overview import COLUMNS as COLUMNS
from autograder.report.overview import class_report, table
from autograder.report.pages import PAGES as PAGES
from autograder.report.pages import attachments_of, feedback
from autograder.report.pages import points as points
from autograder.report.pages import titles as titles
from hmmcourse.notebook import files


def paths(ledger: Ledger) -> tuple[Path, Path]:
    """The table of marks and the class report."""
    marks = ledger.folder.grades / f"{ledger.lesson}.csv"
    return marks, marks.with_suffix(".html")


def standings(ledger: Ledger, task: Task) -> Iterator[Standing]:
    names, tests = ledger.students(), task.digest()
    for name in sorted(settle(ledger, names)):
        print(f"The extension for {name!r} matches no submission.")
    return (standing(ledger, name, tests) for name in names)


def publish(ledger: Ledger, task: Task) -> list[Standing]:
    """Write the feedback pages, the table and the class report."""

    def page(student: str) -> Path:
        return ledger.folder.file("feedback", task.lesson, student, ".html")

    def link(student: str) -> str:
        return quote(Path(os.path.relpath(page(student), ledger.folder.grades)).as_posix())

    students = []
    for student in standings(ledger, task):
        text = feedback(task, student, attachments_of(ledger, student))
        files.write(page(student.record.student), text)
        student.record.code.clear()  # the rest needs only the numbers
        students.append(student)
    exchange.complete(ledger, ledger.students())
    marks, report = paths(ledger)
    files.write(marks, table(task, students))
    files.write(report, class_report(task, students, link))
    return students


@contextlib.contextmanager
def opened(folder: Folder, lesson: str) -> Iterator[tuple[Ledger, Task]]:
    """A lesson that has been graded. It is refused while stale marks can be made anew."""
    task = task_for(folder, lesson)
    with folder.only_writer(), folder.gradebook() as gradebook:
        ledger = Ledger(folder, lesson, gradebook)
        if not ledger.students():
            raise ValueError(f"nothing has been graded for {lesson} yet")
        register(folder, lesson, gradebook)
        if adopted := ledger.adopt():
            print(
                f"{lesson}: {adopted} marks are from a release that did not store the seed. "
                "If you have changed the seed since, grade again."
            )
        records, tests = filter(None, map(ledger.record, ledger.students())), task.digest()
        stale = [record.student for record in records if ledger.is_stale(record, tests)]
        if any(kept(ledger, student).entries for student in stale):
            raise ValueError(
                f"{len(stale)} of the submissions of {lesson} were {STALE}; in {folder.root}, run "
                f"`autograder grade {lesson} {folder.nbgrader.submitted_directory}`, which keeps "
                "your manual marks"
            )
        yield ledger, task


def refresh(folder: Folder, lesson: str) -> tuple[Task, list[Standing]]:
    """Publish again without grading, to bring in manual marks."""
    with opened(folder, lesson) as (ledger, task):
        return task, publish(ledger, task)
