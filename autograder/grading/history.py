"""Set a download against what was graded before: who is who, and what has to be graded."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from autograder.grading.assess import entry_digest, files_digest
from autograder.grading.collect import Submission, add
from autograder.grading.record import Ledger
from autograder.grading.result import Record
from autograder.lms.canvas import attachment
from autograder.lms.download import Entry, listing
from autograder.lms.names import agrees, words
from autograder.lms.system import Sender


def is_same_person(submission: Submission, sender: Sender, record: Record, alike: float) -> bool:
    """Under one id, a name may change. But Moodle's may be a group's, or another assignment's.

    `alike` is the share of the download's known ids that have kept their names.
    """
    before = record.sent_by[0].name
    if sender != submission.senders[0]:
        return sender.name in ("", before)
    if sender.system != "moodle" or agrees(sender.name, before) or alike > 0.5:
        return True
    shared = set(words(sender.name)) & set(words(before))
    is_known = files_digest(submission.entries) in (record.files, *record.replaced)
    return is_known or (bool(shared) and alike > 0)


def keep_known_ids(ledger: Ledger, submissions: list[Submission]) -> None:
    """A student whose name has changed in the LMS is still the same student."""
    records = {r.student: r for r in map(ledger.record, ledger.students()) if r}
    known = {record.lms: record for record in records.values() if record.lms}
    taken, ids = {s.student for s in submissions}, Counter(s.lms for s in submissions)
    agreed = [
        agrees(s.senders[0].name, known[s.lms].sent_by[0].name)
        for s in submissions
        if s.lms in known and s.senders
    ]
    for submission in submissions:
        if submission.student in records or ids[submission.lms] > 1:
            continue
        for sender in reversed(submission.senders):
            record = known.get(sender.lms)
            if not record or record.student in taken:
                continue
            if is_same_person(submission, sender, record, sum(agreed) / max(len(agreed), 1)):
                if sender.name not in ("", record.sent_by[0].name):
                    print(f"{submission.student} has the id of {record.student}, and stays that.")
                submission.student, submission.lms = record.student, sender.lms
                submission.senders = [sender]
                taken.add(record.student)
                break


def lookalikes(ledger: Ledger, submissions: list[Submission]) -> Iterator[tuple[str, str]]:
    """Each newcomer with the id, or in Canvas the name, of someone absent from this download."""
    known = set(ledger.students())
    new = [s for s in submissions if s.student not in known and s.senders]
    absent = sorted(known - {s.student for s in submissions}) if new else []
    for record in filter(None, map(ledger.record, absent)):
        for submission in new:
            now, before = submission.senders[0], record.sent_by[0]
            may_be_group = now.system == "canvas" and now.name not in ("", "anon")
            if now.lms == before.lms or (may_be_group and now.name == before.name):
                yield submission.student, record.student


def kept(ledger: Ledger, student: str, folder: Path | None = None) -> Submission:
    """What the course folder's own `submitted/` holds for a student."""
    submission = Submission(student)
    folder = folder or ledger.folder.file("submitted", ledger.lesson, student).parent
    for entry in listing(folder) if folder.is_dir() else ():
        add(submission, entry._replace(name=f"{ledger.lesson}/{entry.name}"), ledger.lesson)
    return submission


def is_older(ledger: Ledger, submission: Submission, record: Record, files: str) -> bool:
    """Whether what is on record has taken the place of this."""
    if submission.by_itself or files == record.files:
        return False
    if submission.attempt and submission.attempt < record.attempt:
        return True
    newest = max(map(attachment, submission.return_as.values()), default=0)
    if 0 < newest < attachment(record.return_as):
        return True
    if not record.by_itself and (
        submission.attempt > record.attempt > "" or newest > attachment(record.return_as) > 0
    ):
        return False  # the student went back to an earlier file
    copies = [ledger.superseded(record.student, entry_digest(e)) for e in submission.entries]
    seen = files in record.replaced or (len(copies) == 1 and copies[0].exists())
    return seen and record.status != "unreadable" and not holds_only(submission.entries, record)


def holds_only(entries: list[Entry], record: Record) -> bool:
    """Whether these files are the notebook that was graded, and nothing else."""
    return [entry_digest(entry) for entry in entries] == [record.notebook]


def was_edited(ledger: Ledger, record: Record) -> bool:
    """Whether the copy in `submitted/` has been changed since it was graded."""
    path = ledger.folder.file("submitted", ledger.lesson, record.student)
    return (
        bool(record.notebook)
        and path.is_file()
        and hashlib.sha256(path.read_bytes()).hexdigest() != record.notebook
    )


def is_unchanged(submission: Submission, record: Record, files: str) -> bool:
    if not submission.lms:
        return files == record.files or holds_only(submission.entries, record)
    handed_in = (files, submission.marked_late, submission.attempt, submission.senders)
    return handed_in == (record.files, record.marked_late, record.attempt, record.senders) and (
        record.return_as in {*submission.return_as.values(), ""}
    )


@dataclass
class Plan:
    fresh: list[Submission] = field(default_factory=list)  # to grade from the download
    again: list[Submission] = field(default_factory=list)  # to grade from `submitted/`
    passed_over: list[str] = field(default_factory=list)  # students whose later file stands


def plan(
    ledger: Ledger, submissions: list[Submission], tests: str, in_place: bool, latest: bool = False
) -> Plan:
    """`in_place` says that the download is the course folder's own `submitted/`, and `latest` that
    its files count whatever was graded before.

    Stale marks are made anew, whether or not their student is in the download.
    """
    todo, left = Plan(), set(ledger.students())
    for submission in submissions:
        record = ledger.record(student := submission.student)
        if record and in_place and not submission.entries:
            continue
        left.discard(student)
        files = files_digest(submission.entries)
        if record is None:
            todo.fresh.append(submission)
            continue
        current = record.tests == tests and ledger.is_whole(record)
        unchanged = is_unchanged(submission, record, files)
        edited = unchanged and not submission.by_itself and was_edited(ledger, record)
        if not (in_place or latest) and (edited or is_older(ledger, submission, record, files)):
            todo.passed_over.append(student)
            if edited or not current:
                todo.again.append(kept(ledger, student))
        elif edited or not (current and unchanged):
            todo.fresh.append(submission)
    for record in filter(None, map(ledger.record, sorted(left))):
        copy = kept(ledger, record.student)
        if copy.entries and (record.status == "interrupted" or ledger.is_stale(record, tests)):
            todo.again.append(copy)
    return todo
