"""nbgrader's exchange returns a page only if two files of the submission lie beside it."""

import secrets
from pathlib import Path

from autograder.grading.collect import SECRET, STAMPS, TIMESTAMP, Submission
from autograder.grading.record import Ledger
from hmmcourse.notebook import files


def beside(ledger: Ledger, step: str, student: str, name: str) -> Path:
    return ledger.folder.file(step, ledger.lesson, student).with_name(name)


def pass_on(ledger: Ledger, submission: Submission) -> None:
    """`nbgrader generate_feedback` makes its folder anew, from what is in `autograded/`."""
    if submission.secret:
        for step in ("autograded", "feedback"):
            for name, text in [(TIMESTAMP, submission.time), (SECRET, submission.secret)]:
                files.write(beside(ledger, step, submission.student, name), text)


def complete(ledger: Ledger, students: list[str]) -> None:
    """One page without them stops `release_feedback`, so give such a page a secret of no one's."""
    steps = ("feedback", "autograded", "submitted")
    if not any(beside(ledger, step, s, SECRET).exists() for s in students for step in steps):
        return
    for student in students:
        for name, spare in zip(STAMPS, ("", secrets.token_hex())):
            paths = [beside(ledger, step, student, name) for step in steps]
            if not paths[0].exists():
                files.write(paths[0], next((p.read_text() for p in paths if p.exists()), spare))
