"""Sort a download into students. The formats themselves are in `autograder.lms`."""

from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from autograder.lms import layouts
from autograder.lms.canvas import ANONYMOUS as ANONYMOUS
from autograder.lms.canvas import CANVAS as CANVAS
from autograder.lms.download import *  # noqa: F403  (released under this module's name)
from autograder.lms.download import Entry, listing
from autograder.lms.layouts import HANDED_IN, unwrapped
from autograder.lms.moodle import MOODLE as MOODLE
from autograder.lms.names import safe_id
from autograder.lms.system import Sender, Upload, is_time

TIMESTAMP, SECRET = STAMPS = ("timestamp.txt", "submission_secret.txt")  # of nbgrader's exchange


@dataclass
class Submission:
    student: str
    lms: str = ""  # "<system>:<id there>"
    entries: list[Entry] = field(default_factory=list)
    time: str = ""  # from nbgrader's timestamp.txt; file and zip dates say nothing reliable
    marked_late: bool = False
    senders: list[Sender] = field(default_factory=list)
    attempt: str = ""  # the local time in the files' names
    return_as: dict[str, str] = field(default_factory=dict)  # by entry: see `Upload`
    notes: list[str] = field(default_factory=list)
    secret: str = ""  # by which nbgrader's exchange returns feedback
    by_itself: bool = False  # the instructor named this student's file, and no other


def gathered(uploads: dict[Entry, Upload]) -> Submission:
    """One student's files in an LMS's download: those of their latest attempt."""
    attempts, notes = {upload.attempt for upload in uploads.values()}, []
    if len(attempts) > 1 and all(map(is_time, attempts)):
        uploads = {e: upload for e, upload in uploads.items() if upload.attempt == max(attempts)}
        notes.append(f"the latest of {len(attempts)} attempts counts, that of {max(attempts)}")
        attempts = {max(attempts)}
    elif len(attempts) > 1:
        notes.append(f"the times of the {len(attempts)} attempts cannot be read, so none is latest")
    first, own = next(iter(uploads.values())), {e: u for e, u in uploads.items() if u.file}
    return Submission(
        first.student,
        first.senders[0].lms,
        [entry._replace(name=upload.file) for entry, upload in own.items()],
        marked_late=any(upload.late for upload in uploads.values()),
        senders=first.senders,
        attempt=first.attempt if len(attempts) == 1 and is_time(first.attempt) else "",
        return_as={upload.file: upload.return_as for upload in own.values()},
        notes=notes,
    )


def from_lms(name: str, canvas: bool, lesson: str = "\0") -> tuple[Submission, str] | None:
    """The student and their own file's name, from a single name that an LMS made."""
    found = layouts.uploads([Entry(name, 0, Path(name))], lesson)
    for upload in found.values():
        if canvas or upload.senders[0].system != "canvas":
            submission = gathered(found)
            submission.entries = []
            return submission, upload.file
    return None


def single(path: Path, lesson: str) -> Submission:
    """One student's file or folder. It is named after them, or else a folder above it is."""
    own = listing(path) if path.is_dir() else [Entry(path.name, path.stat().st_size, path)]
    found = from_lms(f"{path.name}/x" if path.is_dir() else path.name, True, lesson)
    found = from_lms(f"{path.parent.name}/{path.name}", False) or found
    named = HANDED_IN.fullmatch(path.name)
    names = [named["name"] if named else path.name, *(parent.name for parent in path.parents)]
    student = next(name for name in names if not name.startswith(lesson))
    submission = found[0] if found else Submission(safe_id(student))
    submission.return_as = {"": "".join(submission.return_as.values())}  # for any of the files
    submission.by_itself = True
    for entry in own:
        add(submission, entry, lesson)
    return submission


def add(submission: Submission, entry: Entry, lesson: str) -> None:
    """Give a student one of their files, by its name in their folder."""
    if (stamp := entry.name.removeprefix(f"{lesson}/")) in STAMPS:
        with entry.open() as file:
            text = file.read(200).decode(errors="replace").strip()
        setattr(submission, "time" if stamp == TIMESTAMP else "secret", text)
    elif entry.name and not entry.name.endswith("/"):
        submission.entries.append(entry)


def collect(
    path: Path, lesson: str, lessons: list[str], layout: str | None = None
) -> tuple[list[Submission], list[str]]:
    """The submissions at `path`, and the names of files there that belong to no student."""
    if not path.exists():
        raise ValueError(f"{path}: there is no such file or folder")
    path = path.resolve()
    zipped = path.is_file()
    if layout == "single" or (zipped and path.suffix.lower() != ".zip"):
        return [single(path, lesson)], []
    entries = unwrapped(listing(path), lesson, zipped)
    if not layout and layouts.is_one_student(path, entries, lesson, lessons):
        return [single(path, lesson)], []
    named = layouts.uploads(entries, lesson, layout)
    if not layout and (doubt := layouts.doubt(entries, named, lessons)):
        raise ValueError(
            f"{path}: its layout is unclear: {doubt}. Grade each class's own folder, or pass "
            "--layout folders if each file or folder in it is one student's, or the LMS's name"
        )
    by_student: dict[str, dict[Entry, Upload]] = defaultdict(dict)
    for entry, upload in named.items():
        by_student[upload.student][entry] = upload
    found = {student: gathered(own) for student, own in by_student.items()}
    strays = []
    for entry in entries:
        top, nested, name = entry.name.partition("/")
        if entry in named or top == ".ipynb_checkpoints" or entry.name == "index.html":
            continue
        if nested and is_filed_elsewhere(name, lesson, lessons, path):
            continue
        if nested and top not in ("", ".."):
            student = safe_id(top)
        elif not nested and (file := HANDED_IN.fullmatch(top)):
            student, name = safe_id(file["name"]), top
        else:
            strays.append(entry.name)
            continue
        add(found.setdefault(student, Submission(student)), entry._replace(name=name), lesson)
    if not found or (layout in layouts.SYSTEMS and not named):
        kind = f"{layout} " if layout in layouts.SYSTEMS else ""
        raise ValueError(f"{path}: there are no {kind}submissions of {lesson} in it")
    return list(found.values()), strays


def is_filed_elsewhere(name: str, lesson: str, lessons: list[str], path: Path) -> bool:
    """Whether this is another assignment in nbgrader's `submitted/<student>/<assignment>/`."""
    folder, nested, _ = name.partition("/")
    return bool(nested) and folder != lesson and folder in lessons and path.stem == "submitted"
