"""Who is behind a submission, as the instructor has said or an LMS's sheet has shown."""

import json
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from autograder.course import Folder
from autograder.grading.result import Record
from autograder.lms.names import plain
from autograder.lms.sheet import Sheet
from autograder.lms.system import Line, Sender
from hmmcourse.notebook import files

PEOPLE = "people.csv"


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


def everyone(folder: Folder) -> dict[str, list[Sender]]:
    """All who have handed in any lesson."""
    records = map(Record.read, sorted(folder.grades.glob("*/*.json")))
    return {record.student: record.sent_by for record in records}


def roster_file(folder: Folder, lesson: str) -> Path:
    return folder.grades / f"{lesson}-roster.json"


def roster(folder: Folder, lesson: str) -> list[Line]:
    """The rows of the sheets that `export` has filled. A row's one cell is the sheet's own grade,
    unless `export` took its place."""
    path = roster_file(folder, lesson)
    try:
        return [Line(**row) for row in json.loads(path.read_bytes())] if path.exists() else []
    except (ValueError, TypeError) as error:
        raise ValueError(f"{path} cannot be read ({error}); delete it and export again") from None


def with_known_groups(lines: list[Line], known: Sequence[Line]) -> list[Line]:
    """For a sheet that shows no groups, those of the lesson's last export."""
    if any(line.groups for line in lines):
        return lines
    groups = {(line.lms, line.names[0]): line.groups for line in known}
    return [line._replace(groups=groups.get((line.lms, line.names[0]), ())) for line in lines]


def remember(folder: Folder, lesson: str, lines: Sequence[Line]) -> None:
    """Keep a sheet's people for `totals`, with those of other sections' sheets."""
    known, new = roster(folder, lesson), {line.lms: line for line in lines}
    if any(line.lms in new for line in known):  # this class again: an id may have been mended
        names = {line.names[0] for line in lines} - {""}
        known = [line for line in known if line.names[0] not in names]
    rows = ({line.lms: line for line in known} | new).values()
    files.write(roster_file(folder, lesson), json.dumps([row._asdict() for row in rows], indent=1))
