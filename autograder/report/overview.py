"""What the instructor reads about one lesson: the table of marks and the class report."""

import csv
import io
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable

from autograder.grading.assess import Task
from autograder.grading.basis import FIRST_RELEASE, Basis
from autograder.grading.standing import Standing
from autograder.grading.trial import NOT_ATTEMPTED
from autograder.lms.sheet import as_text, number
from autograder.report.pages import PAGES, points, titles

COLUMNS = "student auto_score auto_max written late_penalty total total_max status notes"
UNPROTECTED = "graded without full isolation: "


def as_csv(rows: Iterable[Iterable[str]]) -> str:
    out = io.StringIO()
    csv.writer(out).writerows(rows)
    return out.getvalue()


def table(task: Task, students: list[Standing]) -> str:
    """After the `COLUMNS` comes the score, manual or not, of each exercise and question."""
    header, names = COLUMNS.split(), list(titles(task))
    short = [name.removeprefix("check-") for name in names]
    rows = [header + [name if title in header else title for name, title in zip(names, short)]]
    for s in students:
        written = "pending" if s.status == "pending" else number(s.written)
        marks = [number(s.auto_score), number(points(task, "check")), written, number(s.penalty)]
        marks += [number(s.total), number(points(task, "check", "written"))]
        notes = s.notes + [UNPROTECTED + s.record.protection] * bool(s.record.protection)
        scores = [number(s.items[name].score) or "pending" if s.items else "" for name in names]
        rows.append(
            [as_text(s.record.student), *marks, s.status, as_text("; ".join(notes)), *scores]
        )
    return as_csv(rows)


def class_report(
    task: Task, students: list[Standing], page: Callable[[str], str] | None = None
) -> str:
    """`page` gives the address of a student's feedback."""
    graded = [s for s in students if s.auto_score is not None]
    most = points(task, "check")
    tenths = Counter(min(int(10 * (s.auto_score or 0) / (most or 1)), 9) for s in graded)
    exercises, mistakes, protection = defaultdict(list), defaultdict(list), defaultdict(list)
    for s in graded:
        protection[s.record.protection].append(s.record.student)
        for mark in s.record.marks:
            exercises[mark.exercise].append(mark)
            if mark.mistake not in ("", NOT_ATTEMPTED):
                mistakes[mark.exercise, mark.mistake].append(s.record.student)
    pending = {
        title: [s.record.student for s in graded if s.items[name].score is None]
        for name, title in titles(task).items()
    }
    return PAGES.get_template("report.html").render(
        lesson=task.lesson,
        page=page or (lambda student: "#students"),
        students=students,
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
        mistakes=sorted(mistakes.items(), key=lambda item: -len(item[1])),
        pending={title: names for title, names in pending.items() if names},
        flagged=sorted((s for s in students if s.notes), key=lambda s: s.auto_score is not None),
        unprotected={lack: names for lack, names in protection.items() if lack},
        inherited=sum(Basis.read(s.record.tests).release == FIRST_RELEASE for s in graded),
    )
