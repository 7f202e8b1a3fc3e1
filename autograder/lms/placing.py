"""Which rows of a sheet each submission belongs to. What is not certain is left out."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from autograder.lms import SYSTEMS, brightspace
from autograder.lms.names import letters, plain, words
from autograder.lms.sheet import Sheet
from autograder.lms.system import Line, Sender

Students = Mapping[str, list[Sender]]
Given = Mapping[str, list[str]]  # for a student, the people meant


def called(name: str, lines: Sequence[Line]) -> list[Line]:
    """The rows with this name, id, login or e-mail address."""
    key = plain(name).removeprefix("#")
    found = [line for line in lines if key in map(plain, line.names)]
    return found or [line for line in lines if words(name) == words(line.names[0])]


def with_groups(lines: list[Line], path: Path, senders: Collection[str] = ()) -> list[Line]:
    """Add the groups in a CSV file, such as Canvas's export of a group set.

    A member who is among the ids of `senders` but not in the sheet gets a row with no cells.
    """
    keys = ("canvas_user_id", "login_id", "username", "email", "name", "person")
    groups = defaultdict(list)
    for number, (group, member) in Sheet.read(path).table(path, ("group_name", "group"), keys):
        by_id = [line for line in lines if line.lms == f"canvas:{member}"]
        found = (by_id or called(member, lines)) if group and member else []
        if len(found) > 1:
            raise ValueError(f"{path}, row {number}: {member} fits several rows of the sheet")
        if found:
            groups[found[0].lms].append(group)
        elif group and (lms := f"canvas:{member}") in senders and lines[0].system == "canvas":
            lines = [*lines, Line([], lms, ["", member], None)]
            groups[lms].append(group)
    return [line._replace(groups=groups.get(line.lms, line.groups)) for line in lines]


def as_person(senders: list[Sender], lines: Sequence[Line], system: str) -> list[Line]:
    if not senders[0].lms:
        name = senders[0].name
        found, label = called(name, lines), re.fullmatch(r"(.+)_(\d+)", name)
        if found or not label:
            return found
        senders = [Sender(f"{system}:{label[2]}", label[1])]  # as the course folder names them
    own = [sender for sender in senders if sender.system == system]
    fits = SYSTEMS[system].fits
    return [line for line in lines if any(fits(s, x) for x in as_named(line) for s in own)]


def as_named(line: Line) -> list[Line]:
    return [line, *(line._replace(names=[name, *line.names[1:]]) for name in line.former)]


def as_group(senders: list[Sender], groups: Mapping[str, Mapping[str, list[Line]]]) -> list[Line]:
    """Canvas files a group's work under one member's id, who must be in the group."""
    for sender in senders:
        name = sender.name or sender.id
        alike = list(groups.get(letters(name) or name, {}).values())
        if sender.system == "canvas":
            alike = [group for group in alike if any(line.lms == sender.lms for line in group)]
        if len(alike) == 1:
            return alike[0]
    return []


def is_garbled(line: Line) -> bool:
    return bool({"?", "\ufffd"} & set(line.names[0]))


def why_not(senders: list[Sender], lines: Sequence[Line], system: str) -> str:
    for sender in senders:
        for line in lines:
            if line.lms == sender.lms and is_garbled(line):
                return f"the sheet has lost letters of {line.names[0]}; download it again"
            if line.lms == sender.lms:
                return f"the id {sender.id} is that of {line.names[0]}; is {sender.name} a group?"
    if senders[0].lms and senders[0].system != system:
        return f"it came from {senders[0].system.title()}, and the sheet from {system.title()}"
    if not any(line.names[0] for line in lines):
        return "the sheet has no names; download it with first and last names"
    return "no row fits"


class Placing(NamedTuple):
    rows: dict[str, list[Line]]  # by student
    why: dict[str, str]  # a student lacks a row
    disputed: dict[str, str]  # by its id, the students between whom a row went to none


def as_people(students: Students, lines: Sequence[Line], system: str) -> dict[str, list[Line]]:
    people = {s: as_person(senders, lines, system) for s, senders in students.items()}
    if system == "brightspace":
        named = {s: own[0] for s, own in students.items() if own[0].system == system}
        people |= brightspace.in_order(named, people)
    return people


def is_foreign(students: Students, people: Mapping[str, list[Line]], lines: Sequence[Line]) -> bool:
    """Whether at least half of the ids belong to other people in this worksheet of Moodle."""
    ids = {line.lms for line in lines if line.system == "moodle" and not is_garbled(line)}
    shared = ids & {senders[0].lms for senders in students.values()}
    agreed = shared & {senders[0].lms for s, senders in students.items() if people[s]}
    return len(shared - agreed) >= max(2, len(agreed))


def namesakes(line: Line, others: Mapping[str, list[Line]], given: Given) -> list[str]:
    """Those of `others` whose row this may be."""
    return [
        other
        for other, fits in others.items()
        if (any(called(name, [line]) for name in given[other]) if other in given else line in fits)
    ]


def place(
    students: Students, lines: Sequence[Line], given: Given, course: Students | None = None
) -> Placing:
    """`given` is the instructor's own word. `course` is everyone who has handed in any lesson:
    where a row is found by its name alone, it may be one of theirs."""
    system = lines[0].system if lines else ""
    groups: dict[str, dict[str, list[Line]]] = defaultdict(lambda: defaultdict(list))
    for line in lines:
        for group in line.groups:
            groups[letters(group) or group][group].append(line)
    ids = {senders[0].lms for senders in students.values()}
    absent = {
        student: senders
        for student, senders in (course or {}).items()
        if senders[0].system == system == "brightspace" and senders[0].lms not in ids
    }
    people = as_people({**absent, **students}, lines, system)
    others = {student: people.pop(student) for student in absent if student not in students}
    teams = {s: as_group(senders, groups) for s, senders in students.items()}
    by_team = sum(map(bool, teams.values())) >= sum(map(bool, people.values()))
    foreign = is_foreign({s: own for s, own in students.items() if not teams[s]}, people, lines)
    found, why = {}, {}
    claims: dict[str, list[str]] = defaultdict(list)
    for student, senders in students.items():
        if student in given:
            fits = {name: called(name, lines) for name in given[student]}
            found[student] = list({f[0].lms: f[0] for f in fits.values() if len(f) == 1}.values())
            if unclear := [name for name in fits if len(fits[name]) != 1]:
                why[student] = f"{', '.join(unclear)} fits no row, or several"
            elif rest := [x.names[0] for x in teams[student] if x not in found[student]]:
                why[student] = f"your list of its people leaves out {'; '.join(rest)}"
        elif teams[student] and (by_team or not people[student]):
            found[student] = teams[student]
        elif foreign and people[student]:
            why[student] = "many ids in the sheet are other people's; is it another assignment's?"
        elif len(people[student]) == 1:
            [line] = found[student] = people[student]
            claims[line.lms] += namesakes(line, others, given)
        else:
            why[student] = (
                "several rows fit" if people[student] else why_not(senders, lines, system)
            )
    for student, own in found.items():
        for line in own:
            claims[line.lms].append(student)
    rows, disputed = defaultdict(list), {}
    for student, own in found.items():
        for line in own:
            rivals = [other for other in dict.fromkeys(claims[line.lms]) if other != student]
            if rivals := [other for other in rivals if other in given or student not in given]:
                why[student] = f"the row of {line.names[0]} also fits {', '.join(rivals)}"
                disputed[line.lms] = " or ".join(sorted([student, *rivals]))
            else:
                rows[student].append(line)
    taken = {line.lms for own in rows.values() for line in own}
    return Placing(dict(rows), why, {k: whose for k, whose in disputed.items() if k not in taken})
