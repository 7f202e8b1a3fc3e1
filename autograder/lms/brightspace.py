"""Brightspace: `<user id>-<folder id> - <name> - <time>/<file>`, and the export of grades.

The sheet does not hold the user id, so a row is found by the name.
"""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import datetime

from autograder.lms.download import Entry
from autograder.lms.names import letters, words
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

BRIGHTSPACE = re.compile(
    r"(?P<start>(?P<id>\d+)-\d+ - (?P<name>[^/]+?) ?- "
    r"(?P<when>(?:(?!- )[^/]){0,24}?\b20\d\d\b(?:(?!- )[^/]){3,24}?)(?:/| - ))(?P<file>.+)"
)
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
TIME = re.compile(
    r"(?i)(?P<date>.+?),? (?P<year>\d{4}),? (?P<hour>\d\d?)[:_.h]?(?P<minute>\d\d) ?"
    r"(?:(?P<half>[ap])\.?m\.?)?"
)
GRADE = re.compile(r"(?i)points grade *(<.*>)? *$|<\w+ MaxPoints:")


def made(name: str) -> bool:
    return bool(BRIGHTSPACE.fullmatch(name))


def local_time(text: str) -> str:
    """`Sep 24, 2024 926 PM` or `24 September 2024 2126` in ISO form; anything else as it is."""
    found = TIME.fullmatch(" ".join(text.split()))
    if found is None:
        return text
    try:
        day, month = sorted(found["date"].lower().split())
        hour = int(found["hour"])
        if found["half"]:
            hour = hour % 12 + 12 * (found["half"].lower() == "p")
        date = int(found["year"]), MONTHS.index(month[:3]) + 1, int(day.strip(".,"))
        return str(datetime(*date, hour, int(found["minute"])))
    except ValueError:
        return text


def uploads(entries: Sequence[Entry], lesson: str) -> list[Upload]:
    found = []
    for match in filter(None, (BRIGHTSPACE.fullmatch(entry.name) for entry in entries)):
        sender = Sender(f"brightspace:{match['id']}", match["name"])
        when = local_time(match["when"])
        found.append(Upload(sender.label, [sender], match["file"], match["start"], when))
    return found


def is_sheet(rows: Rows) -> bool:
    return bool(columns(rows[0], "end-of-line indicator")) or any(map(GRADE.search, rows[0]))


def lines(rows: Rows, lesson: str, wanted: str | None) -> tuple[int, list[Line]]:
    header, *body = rows
    graded = [k for k, title in enumerate(header) if GRADE.search(title)]
    column = find_column(header, wanted, named_after(lesson, header, graded) or graded)
    limit = re.search(r"(?i)Max.?Points:? ?([\d.,]+)", header[column])
    keys = columns(header, "username", "org defined id", "email")
    if not keys:
        raise ValueError("it has neither the column Username nor OrgDefinedId")
    most, found = value(limit[1]) if limit else None, []
    for row in body:
        if logins := [cell.removeprefix("#") for cell in cells(row, keys) if cell != "#"]:
            known = [", ".join(cells(row, columns(header, "last name", "first name"))), *logins]
            groups = cells(row, columns(header, "group"))
            found.append(Line(row, f"brightspace:#{logins[0]}", known, most, logins, groups))
    return column, found


def fits(sender: Sender, line: Line) -> bool:
    """Some sites put the username or the student's number beside the name."""
    given, name = words(sender.name), line.names[0]
    if given == words(name):
        return True
    for login in map(letters, line.logins):
        if login in given:
            if name and given == tuple(sorted([login, *words(name)])):
                return True
            if not name and not login.isalpha():
                return True
    return False


def order(sender: Sender, line: Line) -> int:
    """1 if the sender's name has the row's first name first, -1 if last, 0 if it is unclear."""
    last, _, first = map(letters, line.names[0].partition(", "))
    name = letters(sender.name)
    return (first + last in name) - (last + first in name)


def in_order(senders: Mapping[str, Sender], fit: Mapping[str, list[Line]]) -> dict[str, list[Line]]:
    """A site writes all names in one order, so Kim Lee is not Lee Kim. Gives the rows that stay."""
    votes = Counter(order(senders[s], fit[s][0]) for s in senders if len(fit[s]) == 1)
    if votes[1] == votes[-1]:
        return {}
    rare = min((1, -1), key=votes.__getitem__)
    return {s: [line for line in fit[s] if order(senders[s], line) != rare] for s in senders}
