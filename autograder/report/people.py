"""Who is behind a submission, as the instructor has said or an LMS's sheet has shown."""

import json
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from autograder.course import Folder
from autograder.lms.names import plain
from autograder.lms.sheet import Sheet
from autograder.lms.system import Line
from hmmcourse.notebook import files

PEOPLE = "people.csv"


class Listed(NamedTuple):
    """A row of a sheet that `export` has filled."""

    lms: str
    name: str
    logins: list[str]
    student: str  # whose mark it gets, if anyone's


def stated(folder: Folder, lesson: str) -> dict[str, list[str]]:
    """From `people.csv`: for a student as the table of marks names them, the people meant."""
    path = folder.root / PEOPLE
    found: dict[str, list[str]] = defaultdict(list)
    if not path.exists():
        return {}
    exact = {record.stem for record in folder.grades.glob("*/*.json")}
    students = {plain(student): student for student in sorted(exact)}
    rows = Sheet.read(path).table(path, ("student",), ("person",), ("lesson", ""))
    for number, (name, person, only) in rows:
        try:
            if plain(name) not in students:
                raise ValueError(f"no table of marks has a student {name!r}")
            if not person:
                raise ValueError("it names no person")
            student = name if name in exact else students[plain(name)]
            if (not only or folder.lesson(only) == lesson) and person not in found[student]:
                found[student].append(person)
        except ValueError as error:
            raise ValueError(f"{path}, row {number}: {error}") from None
    return dict(found)


def roster_file(folder: Folder, lesson: str) -> Path:
    return folder.grades / f"{lesson}-roster.json"


def roster(folder: Folder, lesson: str) -> list[Listed]:
    path = roster_file(folder, lesson)
    try:
        return [Listed(**row) for row in json.loads(path.read_bytes())] if path.exists() else []
    except (ValueError, TypeError) as error:
        raise ValueError(f"{path} cannot be read ({error}); delete it and export again") from None


def remember(
    folder: Folder, lesson: str, lines: Sequence[Line], rows: Mapping[str, list[Line]]
) -> None:
    """Keep a sheet's people for `totals`, with those of other sections' sheets."""
    whose = {line.lms: student for student, own in rows.items() for line in own}
    counts = Counter(login for line in lines for login in set(map(plain, line.logins)))
    known = {row.lms: row for row in roster(folder, lesson)}
    for line in lines:
        logins = [login for login in line.logins if counts[plain(login)] == 1]
        name = line.names[0].encode(errors="replace").decode()
        known[line.lms] = Listed(line.lms, name, logins, whose.get(line.lms, ""))
    text = json.dumps([row._asdict() for row in known.values()], indent=1)
    files.write(roster_file(folder, lesson), text)
