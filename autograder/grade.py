"""Grade a class: collect, then assess what has changed, record it, and report."""

import contextlib
from collections import Counter
from datetime import datetime
from pathlib import Path

from nbgrader.utils import parse_utc
from tqdm import tqdm

from autograder import report
from autograder.collect import Submission, collect
from autograder.course import Folder
from autograder.grading.assess import Record, files_digest
from autograder.grading.deadlines import aliases, due_dates, read_times
from autograder.grading.record import Ledger, register, task_for
from autograder.grading.standing import Standing
from autograder.pool import assess_all
from autograder.sandbox.confine import warning


def keep_known_ids(ledger: Ledger, submissions: list[Submission]) -> None:
    """A student whose name has changed in the LMS is still the same student."""
    known = {r.lms: r.student for r in map(ledger.record, ledger.students()) if r and r.lms}
    for submission in submissions:
        submission.student = known.get(submission.lms, submission.student)


def outdated(ledger: Ledger, submissions: list[Submission], tests: str) -> list[Submission]:
    """Those that need grading. Their old marks count for nothing from here on."""
    todo = []
    for submission in submissions:
        record = ledger.record(submission.student)
        current = (tests, files_digest(submission.entries), submission.marked_late)
        if not (
            record
            and (record.tests, record.files, record.marked_late) == current
            and ledger.is_whole(record)
        ):
            ledger.invalidate(record or Record(submission.student, "", submission.lms))
            todo.append(submission)
    return todo


def known_times(submissions: list[Submission], listed: Path | None) -> dict[str, datetime]:
    given, times = read_times(listed) if listed else {}, {}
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


def grade(
    folder: Folder, lesson: str, path: Path, jobs: int, times: Path | None = None
) -> list[Standing]:
    """Returns the standing of everyone who has handed in this lesson, now or before."""
    submissions, strays = collect(path, lesson, list(folder.lessons))
    for line in filter(None, [warning(), *(f"Not a submission: {name!r}" for name in strays)]):
        print(line)
    task = task_for(folder, lesson, path.resolve())
    tests, submitted = task.digest(), (folder.root / folder.nbgrader.submitted_directory).resolve()
    keep_copy = not path.resolve().is_relative_to(submitted)
    with folder.only_writer(), folder.gradebook() as gradebook:
        register(folder, lesson, gradebook)
        ledger = Ledger(folder, lesson, gradebook)
        due_dates(ledger)  # a mistake in them should stop the run before it starts
        keep_known_ids(ledger, submissions)
        handed_in = known_times(submissions, times)
        for stale in report.paths(ledger):
            stale.unlink(missing_ok=True)
        todo = outdated(ledger, submissions, tests)
        with contextlib.closing(assess_all(task, todo, jobs)) as results:
            for assessed in tqdm(results, lesson, len(todo), unit="student", disable=None):
                assessed.record.tests = tests
                ledger.enter(assessed, keep_copy)
        for student, time in handed_in.items():
            ledger.set_time(student, time, keep_copy)
        students = report.publish(ledger, task)
        marks, overview = report.paths(ledger)
    statuses = Counter(student.status for student in students)
    print(f"{lesson}: {len(todo)} graded now, {len(submissions) - len(todo)} unchanged.")
    print(f"Status: {', '.join(f'{n} {status}' for status, n in statuses.most_common())}.")
    for standing in students:
        if standing.auto_score is None:
            print(f"  No mark for {standing.record.student}: {'; '.join(standing.notes)!r}")
    print(f"Marks:    {marks}\nReport:   {overview}")
    print(f"Feedback: {folder.file('feedback', lesson, '<student>', '.html')}")
    return students
