"""What people read: a feedback page for each student, the table of marks, the class report."""

import csv
import io
from collections import Counter
from pathlib import Path

import jinja2

from autograder.course import TEMPLATES, Folder
from autograder.grading.assess import Task
from autograder.grading.deadlines import settle
from autograder.grading.record import Ledger, register, task_for
from autograder.grading.standing import Standing, standing
from autograder.judge import NOT_ATTEMPTED
from autograder.lms.sheet import as_text, number
from autograder.sandbox.confine import unavailable
from hmmcourse.notebook import files
from hmmcourse.notebook.cells import grade_id, role

COLUMNS = "student auto_score auto_max written late_penalty total total_max status notes"
PAGES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(TEMPLATES), autoescape=True, undefined=jinja2.StrictUndefined
)
PAGES.filters["number"] = number


def points(task: Task, *roles: str) -> float:
    return sum(c.metadata.nbgrader.points for c in task.blank.cells if role(c) in roles)


def titles(task: Task) -> dict[str, str]:
    """For each graded cell, the heading that it stands under."""
    found, heading = {}, ""
    for cell in task.blank.cells:
        if role(cell) == "prose":
            headings = [line for line in cell.source.splitlines() if line.startswith("#")]
            heading = headings[-1].lstrip("# ").rsplit(" (", 1)[0] if headings else heading
        elif role(cell) in ("check", "written"):
            found[grade_id(cell)] = heading.replace("$", "").replace("`", "")
    return found


def feedback(task: Task, student: Standing) -> str:
    return PAGES.get_template("feedback.html").render(
        lesson=task.lesson,
        s=student,
        titles=titles(task),
        marks={f"check-{mark.exercise}": mark for mark in student.record.marks},
        auto_max=points(task, "check"),
        total_max=points(task, "check", "written"),
    )


def table(task: Task, students: list[Standing]) -> str:
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(COLUMNS.split())
    for s in students:
        written = "pending" if s.status == "pending" else number(s.written)
        marks = [number(s.auto_score), number(points(task, "check")), written, number(s.penalty)]
        marks += [number(s.total), number(points(task, "check", "written"))]
        writer.writerow([as_text(s.record.student), *marks, s.status, as_text("; ".join(s.notes))])
    return out.getvalue()


def class_report(task: Task, students: list[Standing]) -> str:
    graded = [s for s in students if s.auto_score is not None]
    marks = [mark for s in graded for mark in s.record.marks]
    most = points(task, "check")
    tenths = Counter(min(int(10 * (s.auto_score or 0) / most), 9) for s in graded)
    exercises = {
        name: [mark for mark in marks if mark.exercise == name]
        for name in dict.fromkeys(mark.exercise for mark in marks)
    }
    named = [(m.exercise, m.mistake) for m in marks if m.mistake not in ("", NOT_ATTEMPTED)]
    return PAGES.get_template("report.html").render(
        lesson=task.lesson,
        statuses=Counter(s.status for s in students),
        graded=len(graded),
        auto_max=most,
        bins=[(f"{10 * k}–{10 * k + 10} %", tenths[k]) for k in range(10)],
        exercises=[
            (
                name,
                sum(mark.score == mark.points for mark in found),
                sum(mark.mistake == NOT_ATTEMPTED for mark in found),
                sum(mark.score for mark in found) / len(found),
                found[0].points,
            )
            for name, found in exercises.items()
        ],
        mistakes=Counter(named).most_common(15),
        flagged=sorted((s for s in students if s.notes), key=lambda s: s.auto_score is not None),
        no_isolation=unavailable(),
    )


def paths(ledger: Ledger) -> tuple[Path, Path]:
    """The table of marks and the class report."""
    marks = ledger.folder.grades / f"{ledger.lesson}.csv"
    return marks, marks.with_suffix(".html")


def publish(ledger: Ledger, task: Task) -> list[Standing]:
    """Write all three from the gradebook as it is now."""
    names, tests = ledger.students(), task.digest()
    for name in sorted(settle(ledger, names)):
        print(f"The extension for {name!r} matches no submission.")
    students = []
    for name in names:
        student = standing(ledger, name, tests)
        files.write(
            ledger.folder.file("feedback", task.lesson, name, ".html"), feedback(task, student)
        )
        student.record.code.clear()  # the rest needs only the numbers
        students.append(student)
    marks, report = paths(ledger)
    files.write(marks, table(task, students))
    files.write(report, class_report(task, students))
    return students


def refresh(folder: Folder, lesson: str) -> tuple[Task, list[Standing]]:
    """Publish again without grading, to bring in manual marks."""
    task = task_for(folder, lesson)
    with folder.only_writer(), folder.gradebook() as gradebook:
        ledger = Ledger(folder, lesson, gradebook)
        if not ledger.students():
            raise ValueError(f"nothing has been graded for {lesson} yet")
        register(folder, lesson, gradebook)
        return task, publish(ledger, task)
