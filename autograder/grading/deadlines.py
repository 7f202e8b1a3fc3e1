"""Due dates, extensions and the late penalty. The gradebook holds times as UTC without a zone."""

import math
from datetime import UTC, datetime
from pathlib import Path
from zoneinfo import ZoneInfo

from nbgrader.plugins import BasePlugin
from nbgrader.preprocessors import AssignLatePenalties

from autograder.config import Course
from autograder.course import CONFIG, Folder
from autograder.grading.record import Ledger
from autograder.lms.sheet import Sheet

DAY = 24 * 3600


class DailyPenalty(BasePlugin):
    """A percentage of the score for each day begun, up to a most."""

    def late_submission_penalty(self, student_id: str, score: float, seconds_late: float) -> float:
        course = Course(config=self.config)
        percent = math.ceil(seconds_late / DAY) * course.late_percent_per_day
        return round(score * min(percent, course.late_percent_max) / 100, 2)


def parse_time(text: str, where: str) -> datetime:
    """`2027-03-01 23:59 Europe/Prague`, `... UTC`, or ISO 8601 with an offset."""
    text = " ".join(text.split())
    stamp, _, zone = text.rpartition(" ")
    try:
        if zone[:1].isalpha() and len(stamp) > len("2027-03-01"):
            time = datetime.fromisoformat(stamp).replace(tzinfo=ZoneInfo(zone))
        else:
            time = datetime.fromisoformat(text.replace(" +", "+").replace(" -", "-"))
        if time.tzinfo:
            return time.astimezone(UTC).replace(tzinfo=None)
    except (ValueError, KeyError, OSError):
        pass
    raise ValueError(
        f"{where}: {text!r} is not a date and time with a time zone, "
        "such as '2027-03-01 23:59 Europe/Prague' or '2027-03-01T23:59+01:00'"
    )


def read_times(path: Path) -> dict[str, datetime]:
    """Times of submission, from a CSV file with the columns `student` and `time`."""
    times = {}
    for number, (student, time) in Sheet.read(path).table(path, ("student",), ("time",)):
        if student in times:
            raise ValueError(f"{path}, row {number}: {student} is listed twice")
        times[student] = parse_time(time, f"{path}, row {number}")
    return times


def time_zone(folder: Folder) -> ZoneInfo | None:
    """That of the times in a download's file names, once the instructor has given it."""
    zone = folder.settings.time_zone
    try:
        return ZoneInfo(zone) if zone else None
    except (ValueError, KeyError, OSError):
        raise ValueError(f"{CONFIG}: {zone!r} is not a time zone like 'Europe/Prague'") from None


def aliases(student: str, lms: str) -> set[str]:
    """An instructor may name a student by their id here or in the LMS."""
    return {student, lms.partition(":")[2]} - {""}


def due_dates(ledger: Ledger) -> tuple[datetime | None, dict[str, datetime]]:
    """The lesson's due date and its extensions, as configured."""
    settings, lesson = ledger.folder.settings, ledger.lesson
    if unknown := {*settings.due, *settings.extensions} - set(ledger.folder.lessons):
        raise ValueError(f"{CONFIG}: there is no lesson {min(unknown)!r}")
    extensions = settings.extensions.get(lesson, {})
    if lesson not in settings.due:
        if extensions:
            raise ValueError(f"{CONFIG}: {lesson} has extensions but no due date")
        return None, {}
    due = parse_time(settings.due[lesson], CONFIG)
    return due, {str(student): parse_time(time, CONFIG) for student, time in extensions.items()}


def settle(ledger: Ledger, students: list[str]) -> set[str]:
    """Apply the dates, and work out each penalty anew so that it covers manual marks too.

    Returns the names in the extensions that are none of `students`.
    """
    due, extensions = due_dates(ledger)
    unused, zone = set(extensions), time_zone(ledger.folder)
    assignment = ledger.gradebook.find_assignment(ledger.lesson)
    assignment.duedate = due or assignment.duedate
    config = ledger.folder.config
    plugin = AssignLatePenalties(config=config).plugin_class(config=config)
    for student in students:
        record, submission = ledger.record(student), ledger.submission(student)
        names = aliases(student, record.lms if record else "")
        unused -= names
        if submission is None:
            continue
        if zone and record and record.attempt and not record.time_given:
            local = datetime.fromisoformat(record.attempt).replace(tzinfo=zone)
            submission.timestamp = local.astimezone(UTC).replace(tzinfo=None)
        if due:
            own = [extensions[name] - due for name in names & extensions.keys()]
            submission.extension = max(own, default=None)
        notebook, late = submission.notebooks[0], submission.total_seconds_late
        penalty = plugin.late_submission_penalty(student, notebook.score, late) if late else None
        notebook.late_submission_penalty = penalty and min(max(penalty, 0), notebook.score)
    ledger.gradebook.db.commit()
    return unused
