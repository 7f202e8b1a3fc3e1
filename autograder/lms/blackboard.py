"""Blackboard: `<title>_<username>_attempt_<time>_<file>`, and the Grade Center's download."""

import os
import re
from collections.abc import Sequence

from autograder.lms.download import Entry
from autograder.lms.names import agrees, plain, safe_id
from autograder.lms.system import (
    Line,
    Rows,
    Sender,
    Upload,
    cells,
    columns,
    find_column,
    named_after,
    value,
)

# The word "attempt" is in the instructor's language. Each attempt has a receipt, `….txt`.
BLACKBOARD = re.compile(
    r"(?P<stem>[^/]*?_[^/]+?)_[^\W\d_]+_(?P<day>\d{4}-\d\d-\d\d)-(?P<time>\d\d-\d\d-\d\d)"
    r"(?:\.txt|_(?P<file>.+))"
)
RECEIPT = re.compile(r"[^:：\n]*[:：]\s*(?P<name>.*?)\s*\((?P<username>[^()\n]+)\)\s*(\n|$)")
GRADE = re.compile(r"\[[^\[]*: *(?P<most>\d+(?:[.,]\d+)?) *(?P<shown>[^\[]*)\] *(\|\d+)? *$")
NOT_POINTS = ("percentage", "letter", "text", "complete/incomplete")


def made(name: str) -> bool:
    return bool(BLACKBOARD.fullmatch(name))


def from_receipt(entry: Entry, stem: str) -> Sender | None:
    try:
        with entry.open() as file:
            said = RECEIPT.match(file.read(1000).decode(errors="surrogateescape"))
    except Exception:  # a damaged receipt takes nothing from the files' own names
        return None
    if not said or not plain(stem).endswith("_" + plain(said["username"])):
        return None
    name = said["name"] if said["name"].isprintable() else ""
    return Sender(f"blackboard:{stem[-len(said['username']) :]}", name)


def uploads(entries: Sequence[Entry], lesson: str) -> list[Upload]:
    """Title and username may both hold `_`. A receipt says which is which; with none, the
    title is what all the names begin with, or less."""
    matches = [match for entry in entries if (match := BLACKBOARD.fullmatch(entry.name))]
    known = {}
    for entry, match in zip(entries, matches):
        if not match["file"] and (sender := from_receipt(entry, match["stem"])):
            known[match["stem"]] = sender
    titles = {stem.removesuffix(sender.id) for stem, sender in known.items()}
    shared = os.path.commonprefix([*titles, *(match["stem"] for match in matches)])
    cuts = [k + 1 for k, letter in enumerate(shared) if letter == "_"][::-1] or [0]
    found = []
    for match in matches:
        stem, when = match["stem"], f"{match['day']} {match['time'].replace('-', ':')}"
        guesses = [Sender(f"blackboard:{stem[k:]}", "") for k in cuts[: 1 if titles else None]]
        senders = [known[stem]] if stem in known else guesses
        found.append(Upload(safe_id(senders[0].id), senders, match["file"] or "", attempt=when))
    return found


def is_sheet(rows: Rows) -> bool:
    return any(GRADE.search(title) and ("|" in title or "Total Pts" in title) for title in rows[0])


def lines(rows: Rows, lesson: str, wanted: str | None) -> tuple[int, list[Line]]:
    """In another language, the first columns are the last name, first name and username."""
    header, *body = rows
    graded = [k for k, title in enumerate(header) if GRADE.search(title)]
    column = find_column(header, wanted, named_after(lesson, header, graded) or graded)
    grade = GRADE.search(header[column])
    if grade and plain(grade["shown"]) in NOT_POINTS:
        raise ValueError(f"{header[column]!r} is not in points; set its display to Score")
    names, keys = columns(header, "last name", "first name"), columns(header, "username")
    if not keys and (names or graded[0] < 3):
        raise ValueError("it has no column Username")
    names, [key] = (names, keys) if keys else ([0, 1], [2])
    most, found = value(grade["most"]) if grade else None, []
    for row in body:
        if user := row[key].strip():
            known = [", ".join(cells(row, names)), user, *cells(row, columns(header, "student id"))]
            groups = cells(row, columns(header, "group"))
            found.append(Line(row, f"blackboard:{user}", known, most, [user], groups))
    return column, found


def fits(sender: Sender, line: Line) -> bool:
    return sender.lms.casefold() == line.lms.casefold() and agrees(sender.name, line.names[0])
