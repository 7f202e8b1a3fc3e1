"""What the module of an LMS provides."""

import re
from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple, Protocol

from autograder.lms.download import Entry
from autograder.lms.names import letters, plain, safe_id

Rows = list[list[str]]


class Sender(NamedTuple):
    """Who handed a file in, going by its name: a person or a group."""

    lms: str  # "<system>:<id there>", or nothing
    name: str

    @property
    def system(self) -> str:
        return self.lms.partition(":")[0]

    @property
    def id(self) -> str:
        return self.lms.partition(":")[2]

    @property
    def label(self) -> str:
        """A student's name in the course folder. The id keeps namesakes apart."""
        return safe_id(f"{self.name[:48]}_{self.id}" if self.id else self.name)


class Upload(NamedTuple):
    """What the name of a file in a download says."""

    student: str
    senders: list[Sender]  # each way to read the name, the likeliest first
    file: str  # the student's own name for it
    return_as: str = ""  # the name, or the start of it, under which the LMS takes feedback
    attempt: str = ""  # its local time, in ISO form if it could be read
    late: bool = False


class Line(NamedTuple):
    """A person's row in a sheet."""

    cells: list[str]
    lms: str
    names: list[str]  # their full name, then whatever else they go by
    most: float | None  # the points that the LMS gives for full marks
    logins: Sequence[str] = ()  # those of `names` that are theirs alone, all term
    groups: Sequence[str] = ()
    former: Sequence[str] = ()  # their names in earlier sheets

    @property
    def system(self) -> str:
        return self.lms.partition(":")[0]


class System(Protocol):
    def made(self, name: str) -> bool:
        """Whether the system may have given a file this name."""

    def uploads(self, entries: Sequence[Entry], lesson: str) -> list[Upload]:
        """One for each of the files that it made, read in the light of the others."""

    def is_sheet(self, rows: Rows) -> bool: ...

    def lines(self, rows: Rows, lesson: str, wanted: str | None) -> tuple[int, list[Line]]:
        """The grade's column, which `wanted` may name, and the people's rows."""

    def fits(self, sender: Sender, line: Line) -> bool:
        """Whether the row is this person's."""


def is_time(attempt: str) -> bool:
    try:
        return str(datetime.fromisoformat(attempt)) == attempt
    except ValueError:
        return False


def value(cell: str) -> float | None:
    cell = cell.strip().replace(",", ".")
    return float(cell) if re.fullmatch(r"-?\d+(\.\d+)?", cell) else None


def columns(header: list[str], *titles: str) -> list[int]:
    """The columns that have these titles, in the titles' order."""
    found = list(map(letters, header))
    return [found.index(title) for title in map(letters, titles) if title in found]


def cells(row: list[str], places: list[int]) -> list[str]:
    return [row[k].strip() for k in places if row[k].strip()]


def bare(title: str) -> str:
    """An assignment's title, without what an LMS adds to it in a sheet."""
    return re.sub(r"(?i) ?(\(\d+\)|\[[^\[]*\] ?(\|\d+)?|points grade ?(<.*>)?)$", "", plain(title))


def named_after(lesson: str, header: list[str], among: list[int]) -> list[int]:
    """The columns with the lesson's name in their title, or else with its words."""
    exact, loose = (
        [k for k in among if letters(name) in letters(bare(header[k]))]
        for name in (lesson, lesson.partition("_")[2])
    )
    return exact or loose


def find_column(header: list[str], wanted: str | None, guesses: list[int]) -> int:
    if wanted:
        guesses = [k for k, t in enumerate(header) if plain(wanted) in (plain(t), bare(t))]
        guesses = guesses or [k for k in range(len(header)) if str(k + 1) == wanted]
    if len(guesses) != 1:
        known = ", ".join(f"{k} {title!r}" for k, title in enumerate(header, 1))
        raise ValueError(
            f"cannot tell which column is the grade; pass --column with one of: {known}"
        )
    return guesses[0]
