"""Moodle: `<name>_<id>_assignsubmission_file/<file>`, and the grading worksheet.

The id holds for one assignment only. In a group assignment, name and id are the group's.
"""

import re
from collections.abc import Sequence

from autograder.lms.download import Entry
from autograder.lms.names import agrees, letters
from autograder.lms.system import Line, Rows, Sender, Upload, cells, columns, find_column, value

# Those in no group hand in as the default group, which has no id.
MOODLE = re.compile(r"(?P<name>[^/]*?)_?(?P<id>\d*)_assignsubmission_[a-z]+(?:_?/|_)(?P<file>.+)")
PARTICIPANT = re.compile(r"\D+\d+")  # "Participant 12", in any language


def made(name: str) -> bool:
    return bool(MOODLE.fullmatch(name))


def uploads(entries: Sequence[Entry], lesson: str) -> list[Upload]:
    found = []
    for match in filter(None, (MOODLE.fullmatch(entry.name) for entry in entries)):
        sender = Sender(f"moodle:{match['id']}", match["name"])
        back = f"{sender.name.replace('_', ' ')}_{sender.id}_assignsubmission_file/"
        found.append(Upload(sender.label, [sender], match["file"], back if sender.id else ""))
    return found


def participants(rows: Rows, key: int) -> Rows:
    return [row for row in rows[1:] if PARTICIPANT.fullmatch(row[key].strip())]


def identifiers(rows: Rows) -> int | None:
    """The column that holds `Participant N`."""
    for k in [*columns(rows[0], "identifier", "id"), 0]:
        if 2 * len(participants(rows, k)) > len(rows) - 1:
            return k
    return None


def is_sheet(rows: Rows) -> bool:
    return identifiers(rows) is not None


def lines(rows: Rows, lesson: str, wanted: str | None) -> tuple[int, list[Line]]:
    """In another language, the order tells: the name follows the id, the maximum the grade."""
    key = identifiers(rows) or 0
    header, body = rows[0], participants(rows, key)
    if columns(header, "scale"):
        raise ValueError("the assignment is graded on a scale; set it to points in Moodle")
    held = [{row[k].strip() for row in body} for k in range(len(header))]
    maxima = [k for k, found in enumerate(held) if len(found) == 1 and value(min(found))]
    placed = [k - 1 for k in maxima if all(not c or value(c) is not None for c in held[k - 1])]
    column = find_column(header, wanted, columns(header, "grade") or placed)
    limit = columns(header, "maximum grade") or [k for k in maxima if k == column + 1]
    names = columns(header, "full name") or columns(header, "first name", "last name")
    names = names or [key if columns(header, "identifier") else (key + 1) % len(header)]
    between = list(range(key + 2, column))
    logins = columns(header, "email address", "username", "id number")
    groups = columns(header, "group") or ([] if columns(header, "identifier") else between)
    found = []
    for row in body:
        own = cells(row, logins) or [cell for cell in cells(row, between) if "@" in cell]
        known = [" ".join(cells(row, names)), *own, *(login.partition("@")[0] for login in own)]
        most = value(row[limit[0]]) if limit else None
        lms = "moodle:" + re.sub(r"\D", "", row[key])
        found.append(Line(row, lms, [*known, row[key]], most, own, cells(row, groups)))
    return column, without_idle_groups(found, columns(header, "status"))


def without_idle_groups(lines: list[Line], status: list[int]) -> list[Line]:
    """A group that has handed nothing in may have the name of another section's that has."""
    sent = [x for x in lines if not "".join(cells(x.cells, status)).startswith("No submission")]
    active = {group for line in sent or lines for group in line.groups}
    return [line._replace(groups=[g for g in line.groups if g in active]) for line in lines]


def fits(sender: Sender, line: Line) -> bool:
    """Under anonymous marking, everyone's name is `Participant`."""
    return sender.lms == line.lms and (
        agrees(sender.name, line.names[0])
        or letters(line.names[-1]) in (letters(sender.name), letters(sender.name + sender.id))
    )
