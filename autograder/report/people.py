"""Who is behind a submission, as the instructor has said or an LMS's sheet has shown."""

import json
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from autograder.course import Folder
from autograder.grading.result import Record
from autograder.lms.names import plain, words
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


def merged(lines: Sequence[Line], known: Sequence[Line], keep_groups: bool) -> list[Line]:
    """A sheet's rows, with what earlier sheets said of them; then the rows of other sections."""

    def keys(line: Line) -> set[str]:
        return {line.lms, *map(plain, line.logins)}

    def updated(line: Line) -> Line:
        old = by_id.get(line.lms)
        if not old or (line.system == "moodle" and not keys(line) & keys(old) - {line.lms}):
            return line
        names = sorted({*old.former, old.names[0]} - {line.names[0], ""})
        former = [name for name in names if set(words(name)) & set(words(line.names[0]))]
        return line._replace(former=former, groups=old.groups if keep_groups else line.groups)

    by_id, new = {line.lms: line for line in known}, {key for x in lines for key in keys(x)}
    others = [line for line in known if not keys(line) & new]
    if len(others) < len(known):  # this class again: an id may have been mended
        names = {line.names[0] for line in lines} - {""}
        others = [line for line in others if line.names[0] not in names]
    return [*map(updated, lines), *others]


def remember(folder: Folder, lesson: str, lines: Sequence[Line]) -> None:
    files.write(roster_file(folder, lesson), json.dumps([x._asdict() for x in lines], indent=1))
