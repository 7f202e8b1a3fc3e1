"""Which rows of a sheet each submission belongs to. What is not certain is left out."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path

from autograder.lms import SYSTEMS
from autograder.lms.names import letters, plain, words
from autograder.lms.sheet import Sheet
from autograder.lms.system import Line, Sender


def called(name: str, lines: Sequence[Line]) -> list[Line]:
    """The rows with this name, id, login or e-mail address."""
    key = plain(name).removeprefix("#")
    found = [line for line in lines if key in map(plain, line.names)]
    return found or [line for line in lines if words(name) == words(line.names[0])]


def with_groups(lines: list[Line], path: Path) -> list[Line]:
    """Add the groups in a CSV file, such as Canvas's export of a group set."""
    keys = ("canvas_user_id", "login_id", "username", "email", "name", "person")
    groups = defaultdict(list)
    for number, (group, member) in Sheet.read(path).table(path, ("group_name", "group"), keys):
        by_id = [line for line in lines if line.lms == f"canvas:{member}"]
        found = (by_id or called(member, lines)) if group and member else []
        if len(found) > 1:
            raise ValueError(f"{path}, row {number}: {member} fits several rows of the sheet")
        if found:
            groups[found[0].lms].append(group)
    return [line._replace(groups=groups.get(line.lms, line.groups)) for line in lines]


def as_person(senders: list[Sender], lines: Sequence[Line], system: str) -> list[Line]:
    if not senders[0].lms:
        name = senders[0].name
        found, label = called(name, lines), re.fullmatch(r"(.+)_(\d+)", name)
        if found or not label:
            return found
        senders = [Sender(f"{system}:{label[2]}", label[1])]  # as the course folder names them
    own = [sender for sender in senders if sender.system == system]
    return [line for line in lines if any(SYSTEMS[system].fits(sender, line) for sender in own)]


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


def why_not(senders: list[Sender], lines: Sequence[Line], system: str) -> str:
    for sender in senders:
        for line in lines:
            if line.lms == sender.lms:
                return f"the id {sender.id} is that of {line.names[0]}; is {sender.name} a group?"
    if senders[0].lms and senders[0].system != system:
        return f"it came from {senders[0].system.title()}, and the sheet from {system.title()}"
    if not any(line.names[0] for line in lines):
        return "the sheet has no names; download it with first and last names"
    return "no row fits"


def place(
    students: Mapping[str, list[Sender]], lines: Sequence[Line], given: Mapping[str, list[str]]
) -> tuple[dict[str, list[Line]], dict[str, str]]:
    """Each student's rows, and why a student has none. `given` is the instructor's own word."""
    system = lines[0].lms.partition(":")[0] if lines else ""
    groups: dict[str, dict[str, list[Line]]] = defaultdict(lambda: defaultdict(list))
    for line in lines:
        for group in line.groups:
            groups[letters(group) or group][group].append(line)
    people = {s: as_person(senders, lines, system) for s, senders in students.items()}
    teams = {s: as_group(senders, groups) for s, senders in students.items()}
    by_team = sum(map(bool, teams.values())) >= sum(map(bool, people.values()))
    found, why = {}, {}
    for student, senders in students.items():
        if student in given:
            fits = {name: called(name, lines) for name in given[student]}
            found[student] = list({f[0].lms: f[0] for f in fits.values() if len(f) == 1}.values())
            if unclear := [name for name in fits if len(fits[name]) != 1]:
                why[student] = f"{', '.join(unclear)} fits no row, or several"
        elif teams[student] and (by_team or not people[student]):
            found[student] = teams[student]
        elif len(people[student]) == 1:
            found[student] = people[student]
        else:
            why[student] = (
                "several rows fit" if people[student] else why_not(senders, lines, system)
            )
    claims = defaultdict(list)
    for student, own in found.items():
        for line in own:
            claims[line.lms].append(student)
    rows = defaultdict(list)
    for student, own in found.items():
        for line in own:
            rivals = [other for other in claims[line.lms] if other != student]
            if rivals := [other for other in rivals if other in given or student not in given]:
                why[student] = f"the row of {line.names[0]} also fits {', '.join(rivals)}"
            else:
                rows[student].append(line)
    return dict(rows), why
