"""Sort a download into students. Nothing is unpacked, changed, or followed through a link."""

import functools
import hashlib
import os
import re
import unicodedata
import zipfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, NamedTuple

MOST_FILES = 200_000
MOODLE = re.compile(r"(?P<name>[^/]*?)_?(?P<id>\d+)_assignsubmission_[a-z]+(?:_?/|_)(?P<file>.+)")
CANVAS = re.compile(
    r"(?P<name>[^/]*?)(?:_LATE)?_(?P<id>\d+)_(?:\d+_|(?=(?:text|link)\.html$))(?P<file>.+)"
)
ANONYMOUS = re.compile(r"(?:LATE_)?(?P<name>anon)_(?P<id>[^\W_]+)_\d+_(?P<file>.+)")
HANDED_IN = re.compile(
    r"(?i)(?P<name>.+?)\.(ipynb(\.\w+)?|zip|pdf|html?|py|json|rar|7z|tar|tar\.gz)"
)


class Entry(NamedTuple):
    """A file on disk, or member number `member` of the zip at `path`."""

    name: str
    size: int
    path: Path
    member: int | None = None

    def open(self) -> IO[bytes]:
        if self.member is not None:
            opened = archive(self.path, self.path.stat().st_mtime_ns)
            return open_member(opened, opened.infolist()[self.member])
        if self.path.is_symlink() or not self.path.is_file():
            raise OSError("it is a link or a device, which is never followed")
        return self.path.open("rb")


@dataclass
class Submission:
    student: str
    lms: str = ""  # "canvas:<user id>" or "moodle:<participant id>"
    entries: list[Entry] = field(default_factory=list)
    time: str = ""  # from nbgrader's timestamp.txt; file and zip dates say nothing reliable
    marked_late: bool = False


@functools.lru_cache(maxsize=1)
def archive(path: Path, modified: int) -> zipfile.ZipFile:
    """Opened once for all its students; `modified` keeps a replaced file out of the cache."""
    return zipfile.ZipFile(path)


def open_member(opened: zipfile.ZipFile, info: zipfile.ZipInfo) -> IO[bytes]:
    if info.flag_bits & 1:
        raise OSError("it is protected by a password")
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise OSError("it is compressed by a method other than deflate")
    return opened.open(info)


def member_name(info: zipfile.ZipInfo) -> str:
    """macOS writes UTF-8 names without saying so, and Windows tools may write backslashes."""
    name = info.filename
    if not info.flag_bits & 0x800:
        try:
            name = name.encode("cp437").decode()
        except UnicodeError:
            name = info.filename
    return name.replace("\\", "/")


def is_junk(name: str) -> bool:
    parts = name.split("/")
    junk = ("__MACOSX", "__pycache__", ".git", ".venv", ".DS_Store", "Thumbs.db", "desktop.ini")
    return parts[-1].startswith("._") or any(part in junk for part in parts)


def listing(path: Path) -> list[Entry]:
    entries = []
    if path.is_dir():
        for folder, folders, names in os.walk(path):
            links = [name for name in folders if Path(folder, name).is_symlink()]
            for file in (Path(folder, name) for name in names + links):
                entries.append(Entry(file.relative_to(path).as_posix(), file.lstat().st_size, file))
            if not (folders or names) and Path(folder) != path:  # a student who sent nothing
                entries.append(Entry(f"{Path(folder).relative_to(path).as_posix()}/", 0, path))
            if len(entries) > MOST_FILES:
                break
    else:
        try:
            members = archive(path, path.stat().st_mtime_ns).infolist()
        except zipfile.BadZipFile as error:
            raise ValueError(f"{path}: the zip is damaged or incomplete ({error})") from None
        entries = [
            Entry(member_name(info), info.file_size, path, number)
            for number, info in enumerate(members)
            if not info.is_dir()
        ]
    if len(entries) > MOST_FILES:
        raise ValueError(f"{path}: it holds more than {MOST_FILES:,} files")
    tidy = (e._replace(name=e.name.encode(errors="replace").decode()) for e in entries)
    return sorted(entry for entry in tidy if not is_junk(entry.name))


def safe_id(name: str) -> str:
    """A name that is safe as a folder and as a glob pattern. Different names stay different."""
    name = unicodedata.normalize("NFC", name)
    safe = re.sub(r'[\x00-\x1f\x7f/\\:*?"<>|\[\]]', "_", name).strip(" .")[:60]
    return (
        safe if safe and safe == name else f"{safe}~{hashlib.sha256(name.encode()).hexdigest()[:6]}"
    )


def from_lms(name: str, canvas: bool) -> tuple[Submission, str] | None:
    """The student and their own file's name, from a name that an LMS made."""
    if match := MOODLE.fullmatch(name):
        system = "moodle"
    elif canvas and (match := ANONYMOUS.fullmatch(name) or CANVAS.fullmatch(name)):
        system = "canvas"
    else:
        return None
    student = safe_id(f"{match['name'][:48]}_{match['id']}")
    late = system == "canvas" and "LATE" in name[: match.start("file")].split("_")
    return Submission(student, f"{system}:{match['id']}", marked_late=late), match["file"]


def unwrapped(entries: list[Entry], lesson: str, zipped: bool) -> list[Entry]:
    """Without the one folder that holds the whole class, if there is one."""
    while len({e.name.partition("/")[0] for e in entries}) == 1 and "/" in entries[0].name:
        inner = [entry._replace(name=entry.name.partition("/")[2]) for entry in entries]
        is_class = any(from_lms(entry.name, canvas=True) for entry in inner)
        is_student = any(entry.name.startswith(lesson) for entry in inner)
        if from_lms(entries[0].name, canvas=True) or not (is_class or (zipped and not is_student)):
            break
        entries = inner
    return entries


def single(path: Path, lesson: str) -> Submission:
    """One file. It is named after the student, or else its folder is."""
    found = from_lms(path.name, True) or from_lms(f"{path.parent.name}/{path.name}", False)
    named = HANDED_IN.fullmatch(path.name)
    names = [named["name"] if named else path.name, *(parent.name for parent in path.parents)]
    student = next(name for name in names if not name.startswith(lesson))
    submission = found[0] if found else Submission(safe_id(student))
    submission.entries = [Entry(path.name, path.stat().st_size, path)]
    return submission


def collect(path: Path, lesson: str, lessons: list[str]) -> tuple[list[Submission], list[str]]:
    """The submissions at `path`, and the names of files there that belong to no student."""
    if not path.exists():
        raise ValueError(f"{path}: there is no such file or folder")
    path = path.resolve()
    if path.is_file() and path.suffix.lower() != ".zip":
        return [single(path, lesson)], []
    entries = unwrapped(listing(path), lesson, zipped=path.is_file())
    tops = {entry.name.partition("/")[0] for entry in entries}
    canvas = 2 * sum(bool(from_lms(top, canvas=True)) for top in tops) >= len(tops)
    found: dict[str, Submission] = {}
    strays = []
    for entry in entries:
        top, nested, name = entry.name.partition("/")
        if top == ".ipynb_checkpoints" or (
            nested and is_filed_elsewhere(name, lesson, lessons, path)
        ):
            continue
        if known := from_lms(entry.name, canvas):
            new, name = known
        elif nested and top not in ("", ".."):
            new = Submission(safe_id(top))
        elif not nested and (named := HANDED_IN.fullmatch(top)):
            new, name = Submission(safe_id(named["name"])), top
        else:
            strays.append(entry.name)
            continue
        submission = found.setdefault(new.lms or new.student, new)
        submission.marked_late |= new.marked_late
        if not new.lms and name == f"{lesson}/timestamp.txt":
            with entry.open() as file:
                submission.time = file.read(100).decode(errors="replace").strip()
        elif name and not name.endswith("/"):
            submission.entries.append(entry._replace(name=name))
    if not found:
        raise ValueError(f"{path}: there are no submissions of {lesson} in it")
    return list(found.values()), strays


def is_filed_elsewhere(name: str, lesson: str, lessons: list[str], path: Path) -> bool:
    """Whether this is another assignment in nbgrader's `submitted/<student>/<assignment>/`."""
    folder, nested, _ = name.partition("/")
    return bool(nested) and folder != lesson and folder in lessons and path.stem == "submitted"
