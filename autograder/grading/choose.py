"""Among the files that one student handed in, find the notebook to grade."""

import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from nbformat import NotebookNode

from autograder.lms.download import Entry, is_junk, member_name, open_member
from autograder.lms.layouts import people
from hmmcourse.notebook.files import Unreadable, parse
from hmmcourse.notebook.merge import Merged, is_lesson, lesson_named, merge

MB = 2**20
LARGEST_FILE, LARGEST_TOTAL, DEEPEST, MOST_FILES = 200 * MB, 500 * MB, 3, 5_000
MOST_VERSIONS = 8
CHECKPOINTS = ".ipynb_checkpoints"


class Chosen(NamedTuple):
    name: str
    raw: bytes
    merged: Merged


class Search:
    """Reads everything that may be a notebook, inside zips too, within the limits."""

    def __init__(self) -> None:
        self.problems: list[str] = []  # with files that may have held the student's work
        self.others: list[str] = []  # why other files were passed over
        self.size = self.count = 0

    def visit(
        self, name: str, size: int, opener: Callable[[], IO[bytes]], depth: int = 0
    ) -> Iterator[tuple[str, bytes]]:
        self.count += 1
        if self.count > MOST_FILES:
            raise Unreadable(f"the submission holds more than {MOST_FILES:,} files")
        try:
            with opener() as file:
                head = file.read(16)
                is_zip = head.startswith(b"PK\x03\x04") and not name.endswith((".docx", ".npz"))
                is_json = head.lstrip(b"\xef\xbb\xbf\xfe\xff\0 \t\r\n").startswith(b"{")
                if not (
                    is_zip or is_json or re.search(r"(?i)\.(ipynb|pdf|html?|zip)\b[^/]*$", name)
                ):
                    self.others.append(f"{name}: it is not a notebook or a zip")
                    return
                if size > LARGEST_FILE:
                    raise OSError(f"it is larger than {LARGEST_FILE // MB} MB")
                self.size += size
                if self.size > LARGEST_TOTAL:
                    raise Unreadable(
                        f"the submission unpacks to more than {LARGEST_TOTAL // MB} MB"
                    )
                raw = head + file.read(size)
            if not is_zip:
                yield name, raw
                return
            if depth == DEEPEST:
                raise OSError(f"zips are nested more than {DEEPEST} deep")
            inner = zipfile.ZipFile(io.BytesIO(raw))
            for info in inner.infolist():
                if not info.is_dir() and not is_junk(member := member_name(info)):
                    opener = partial(open_member, inner, info)
                    yield from self.visit(f"{name}/{member}", info.file_size, opener, depth + 1)
        except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeError):
            self.problems.append(f"{name}: the zip is damaged")
        except OSError as error:
            self.problems.append(f"{name}: {error.strerror or error}")


def rank(chosen: Chosen) -> tuple[int, list[str | int]]:
    """Most answers first; among equals the last name, with `x (2)` after `x (1)` after `x`."""
    pieces = re.split(r"(\d{1,9})", chosen.name.lower().replace(".ipynb", ""))
    return chosen.merged.work[0], [int(p) if k % 2 else p for k, p in enumerate(pieces)]


def worked(chosen: Chosen) -> bool:
    return chosen.merged.work != (0, 0)


def is_a_class(copies: dict[str, int]) -> bool:
    """Whether these copies, by name and hash of the work, are not all one student's."""
    zipped = [name.partition(".zip/")[2] for name, work in copies.items() if work]
    senders = people([Entry(name, 0, Path(name)) for name in zipped if name], "\0")
    return len(senders) > 1 or len(set(copies.values())) > MOST_VERSIONS


def choose(entries: Sequence[Entry], template: Sequence[NotebookNode]) -> Chosen:
    """The copy of the lesson that holds the work, with notes on the choice. Raises Unreadable."""
    search, best, autosaved = Search(), None, 0
    copies: dict[str, int] = {}  # name -> a hash of the work in it; 0 if blank
    for name, raw in (found for e in entries for found in search.visit(e.name, e.size, e.open)):
        try:
            cells = parse(raw, name)
        except Unreadable as error:
            mattered = ".ipynb" in name.lower() or name.lower().endswith(".zip")
            (search.problems if mattered else search.others).append(str(error))
            continue
        if not is_lesson(cells, template):
            other = lesson_named(cells)
            search.others.append(
                f"{name}: it is {f'lesson {other}' if other else 'another notebook'}"
            )
            continue
        copy = Chosen(name, raw, merge(cells, template))
        if CHECKPOINTS in name:
            autosaved = max(autosaved, copy.merged.work[0])
            continue
        copies[name] = hash(tuple(cell.source for cell in cells)) if worked(copy) else 0
        best = max(filter(None, [best, copy]), key=lambda c: (worked(c), rank(c)))
    problems = [problem for problem in search.problems if CHECKPOINTS not in problem]
    if autosaved > (best.merged.work[0] if best else 0):
        problems.append(f"an autosaved copy in {CHECKPOINTS} holds more answers")
    if best is None or (problems and not worked(best)):
        raise Unreadable("; ".join((problems or search.others)[:3]) or "no file was handed in")
    if is_a_class(copies):
        raise Unreadable(f"these {len(copies)} notebooks seem to be a class's; grade it by itself")
    if len(set(copies.values()) - {0}) > 1:
        problems.insert(
            0, f"several filled copies; graded {best.name} (most answers, then last name)"
        )
    elif len(copies) > 1:
        problems.insert(0, f"graded {best.name}; the other copies are blank or the same")
    best.merged.notes[:0] = problems[:4]
    return best
