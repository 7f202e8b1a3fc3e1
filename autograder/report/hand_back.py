"""Feedback as a zip that the LMS takes back in bulk, or else as one file a student."""

import io
import zipfile
from collections import Counter, defaultdict
from pathlib import Path

from nbformat import v4

from autograder import report
from autograder.course import Folder
from autograder.grading.assess import Task
from autograder.grading.record import Ledger
from autograder.grading.result import Record
from autograder.grading.standing import Standing, standing
from autograder.report.pages import attachments_of, feedback, feedback_notebook
from hmmcourse.notebook import files

COMMENT = b"autograder feedback"  # only a zip with this comment is ever replaced
WHERE = {
    "canvas": "In Canvas, open the assignment and choose Re-Upload Submissions.",
    "moodle": "In Moodle, choose Upload multiple feedback files in a zip.",
    "brightspace": "In Brightspace, open the submissions and choose Add Feedback Files.",
    "": "It holds one page a student, to send by hand.",
}


def is_feedback(path: Path) -> bool:
    if not zipfile.is_zipfile(path):
        return path.is_file() and not path.stat().st_size
    with zipfile.ZipFile(path) as archive:
        return archive.comment == COMMENT


def taken_by(record: Record) -> str:
    """The system that takes this student's feedback in bulk, if one does."""
    system, name = record.sent_by[0].system, record.return_as.lower()
    if system == "canvas" and not name.endswith((".ipynb", ".ipynb.txt", ".json", ".zip")):
        return ""
    return system if name else ""


def member(ledger: Ledger, task: Task, student: Standing, system: str) -> tuple[str, bytes]:
    """Canvas shows the file under the name that the student gave theirs, so it is of that kind."""
    record, attachments = student.record, attachments_of(ledger, student)
    stem = f"{task.lesson}-feedback"
    if system != "canvas":
        name = f"{record.return_as}{stem}.html" if system else f"{record.student}.html"
        return name, feedback(task, student, attachments).encode()
    content = v4.writes(feedback_notebook(task, student, attachments)).encode()
    if not record.return_as.lower().endswith(".zip"):
        return record.return_as, content
    with zipfile.ZipFile(inner := io.BytesIO(), "w") as archive:
        archive.writestr(f"{stem}.ipynb", content)
    return record.return_as, inner.getvalue()


def hand_back(folder: Folder, lesson: str, output: Path | None = None) -> None:
    """Those whom the commonest system cannot reach get a second zip beside it."""
    output = output or folder.grades / f"{lesson}-feedback.zip"
    rest = output.with_name(f"{output.stem}-by-hand.zip")
    for path in (output, rest):
        if path.exists() and not is_feedback(path):
            raise ValueError(f"{path} would be overwritten; pass another --output")
    left, groups = defaultdict(list), defaultdict(list)
    with report.opened(folder, lesson) as (ledger, task):
        students, tests = report.publish(ledger, task), task.digest()
        systems = Counter(taken_by(s.record) for s in students if taken_by(s.record))
        bulk = max(systems, key=systems.__getitem__, default="")
        for s in students:
            if s.total is None:
                why = "written answers pending" if s.status == "pending" else "no mark"
                left[f"Held back, {why}"].append(s.record.student)
            else:
                groups[bulk if taken_by(s.record) == bulk else ""].append(s.record.student)
        for system, names in groups.items():
            with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
                archive.comment = COMMENT
                for name in names:
                    archive.writestr(*member(ledger, task, standing(ledger, name, tests), system))
            files.write(path := output if system == bulk else rest, out.getvalue())
            print(f"Wrote feedback for {len(names)} of {len(students)} to {path}\n{WHERE[system]}")
    for path, written in [(output, bulk in groups), (rest, bulk and "" in groups)]:
        if not written:
            path.unlink(missing_ok=True)  # of an earlier run
    if bulk:
        left[f"Not in {bulk.title()}'s zip, so to be sent by hand"] = groups[""]
    if any(s.record.lms and not s.record.senders for s in students):
        print("To return feedback in bulk, grade the download again with this release.")
    if not any(groups.values()):
        print("No feedback is ready, so no zip was written.")
    for heading, names in left.items():
        if names:
            print(f"{heading}:", *names, sep="\n  ")
