"""Grade a class: collect, then assess what has changed, record it, and report."""

import contextlib
import shlex
from collections import Counter
from datetime import datetime
from pathlib import Path

from nbgrader.utils import parse_utc
from tqdm import tqdm

from autograder import report
from autograder.course import Folder
from autograder.grading import exchange
from autograder.grading.assess import Task
from autograder.grading.collect import Submission, collect
from autograder.grading.deadlines import aliases, due_dates, read_times, time_zone
from autograder.grading.history import keep_known_ids, lookalikes, plan
from autograder.grading.pool import assess_all
from autograder.grading.record import Ledger, register, task_for
from autograder.grading.result import Record
from autograder.grading.standing import STANDS, Standing
from autograder.sandbox.confine import warning


def outdated(ledger: Ledger, submissions: list[Submission], tests: str) -> list[Submission]:
    """The first release's name for `plan` and `begin` together."""
    return begin(ledger, plan(ledger, submissions, tests, in_place=False).fresh)


def begin(ledger: Ledger, todo: list[Submission]) -> list[Submission]:
    """From here on, their old marks count for nothing."""
    for submission in todo:
        record = ledger.record(submission.student)
        blank = Record(submission.student, "", submission.lms, senders=submission.senders)
        ledger.invalidate(record or blank)
    return todo


def known_times(submissions: list[Submission], listed: Path | None) -> dict[str, datetime]:
    given, times = read_times(listed) if listed else {}, {}
    claims = Counter(name for s in submissions for name in aliases(s.student, s.lms))
    if shared := [name for name in given if claims[name] > 1]:
        raise ValueError(f"{listed}: {shared[0]} fits several students; name them as in grades/")
    for submission in submissions:
        if names := aliases(submission.student, submission.lms) & given.keys():
            times[submission.student] = given.pop(min(names))
        elif submission.time:
            try:
                times[submission.student] = parse_utc(submission.time)
            except (ValueError, OverflowError):
                print(f"{submission.student}: timestamp.txt holds no time, and is ignored.")
    if given:
        print(f"{listed} names students with no submission here: {', '.join(given)}")
    return times


def run(ledger: Ledger, task: Task, todo: list[Submission], jobs: int, copied: set[str]) -> None:
    """Assess and record. The graded files of the students in `copied` go to `submitted/`."""
    tests = task.digest()
    with contextlib.closing(assess_all(task, begin(ledger, todo), jobs)) as results:
        for assessed in tqdm(results, task.lesson, len(todo), unit="student", disable=None):
            record = assessed.record
            record.tests = tests
            ledger.enter(assessed, record.student in copied)
            for remark in record.remarks:
                if remark != STANDS:
                    tqdm.write(f"{record.student}: {remark}")


def summarise(ledger: Ledger, students: list[Standing]) -> None:
    statuses = Counter(student.status for student in students)
    print(f"Status: {', '.join(f'{n} {status}' for status, n in statuses.most_common())}.")
    for standing in students:
        if standing.auto_score is None:
            print(f"  No mark for {standing.record.student}: {'; '.join(standing.notes)!r}")
        for note in standing.to_check:
            print(f"  {standing.record.student}: {note}")
    marks, overview = report.paths(ledger)
    print(f"Marks:    {marks}\nReport:   {overview}")
    print(f"Feedback: {ledger.folder.file('feedback', ledger.lesson, '<student>', '.html')}")


def grade(
    folder: Folder,
    lesson: str,
    path: Path,
    jobs: int,
    times: Path | None = None,
    layout: str | None = None,
    latest: bool = False,
) -> list[Standing]:
    """Returns the standing of everyone who has handed in this lesson, now or before."""
    submissions, strays = collect(path, lesson, list(folder.lessons), layout)
    for line in filter(None, [warning(), *(f"Not a submission: {name!r}" for name in strays)]):
        print(line)
    if submissions[0].by_itself and (path.is_dir() or path.suffix.lower() == ".zip"):
        print(f"{path} is taken as the work of {submissions[0].student} alone (see --layout).")
    task = task_for(folder, lesson, path.resolve())
    submitted = (folder.root / folder.nbgrader.submitted_directory).resolve()
    in_place = path.resolve().is_relative_to(submitted)
    with folder.only_writer(), folder.gradebook() as gradebook:
        register(folder, lesson, gradebook)
        ledger = Ledger(folder, lesson, gradebook)
        due_dates(ledger)  # a mistake in the settings should stop the run before it starts
        time_zone(folder)
        keep_known_ids(ledger, submissions)
        for new, old in lookalikes(ledger, submissions):
            print(
                f"{new} may be {old}, who is not in this download. If so, run "
                f"`autograder withdraw {lesson} {shlex.quote(old)}`."
            )
        handed_in = known_times(submissions, times)
        for stale in report.paths(ledger):
            stale.unlink(missing_ok=True)
        todo = plan(ledger, submissions, task.digest(), in_place, latest)
        copied = set() if in_place else {submission.student for submission in todo.fresh}
        run(ledger, task, todo.fresh + todo.again, jobs, copied)
        for submission in submissions:
            student = submission.student
            if student in todo.passed_over:
                ledger.remark(student, STANDS)
                print(f"{student}: the later or corrected file stands (see --latest).")
            else:
                exchange.pass_on(ledger, submission)
            if student in handed_in and not (student in todo.passed_over and submission.time):
                ledger.give_time(student, handed_in[student], not in_place, not submission.time)
        students = report.publish(ledger, task)
    unchanged = len(submissions) - len(todo.fresh) - len(todo.passed_over)
    print(f"{lesson}: {len(todo.fresh) + len(todo.again)} graded now, {unchanged} unchanged.")
    summarise(ledger, students)
    return students
