"""Fill the instructor's own sheet from the LMS with the totals."""

import re
from collections import Counter, defaultdict
from itertools import chain
from pathlib import Path

from autograder import report
from autograder.course import Folder
from autograder.grading.standing import STANDS, Standing
from autograder.lms import SYSTEMS
from autograder.lms.canvas import CANVAS_NAMES as CANVAS_NAMES
from autograder.lms.moodle import PARTICIPANT as PARTICIPANT
from autograder.lms.names import letters as letters
from autograder.lms.names import plain
from autograder.lms.placing import place, with_groups
from autograder.lms.sheet import MOST_TITLE_ROWS, UNKNOWN_CODE_PAGE, Sheet, number
from autograder.lms.system import Line, Rows, columns, value
from autograder.lms.system import find_column as find_column
from autograder.report.people import PEOPLE, everyone, merged, remember, roster, stated
from hmmcourse.notebook import files

NO_GRADE = ("", "-", "needs grading", "needs marking", "in progress")
UNMATCHED = f"Graded, but not matched with one row of the sheet (see --groups and {PEOPLE})"


# With `pair` and the names imported as themselves, these two are the first release's interface.
def canvas(rows: Rows, lesson: str, wanted: str | None) -> tuple[int, list[Line]]:
    return SYSTEMS["canvas"].lines(rows, lesson, wanted)


def moodle(rows: Rows, wanted: str | None) -> tuple[int, list[Line]]:
    return SYSTEMS["moodle"].lines(rows, "", wanted)


def table_of(sheet: Sheet) -> tuple[str, Rows]:
    """The system that wrote a sheet, and its rows from the header on."""
    rows = [row for row in sheet.rows if any(cell.strip() for cell in row)]
    if len(rows) < 2:
        raise ValueError("it has no row below the first")
    for start, header in enumerate(rows[:-1][:MOST_TITLE_ROWS]):
        padded = [row + [""] * (len(header) - len(row)) for row in rows[start:]]
        for name in ("blackboard", "brightspace", "canvas", "moodle"):
            if sum(map(bool, header)) > 1 and SYSTEMS[name].is_sheet(padded):
                for row, whole in zip(rows[start:], padded):
                    row[:] = whole
                return name, rows[start:]
    raise ValueError(
        "it is neither a Canvas gradebook (a column ID), a Moodle grading worksheet (Participant "
        "N), nor a list of grades from Blackboard ([Total Pts: N]) or Brightspace (Points Grade)"
    )


def layout(sheet: Sheet, lesson: str, wanted: str | None) -> tuple[int, list[Line]]:
    """The grade's column and the students' rows."""
    system, rows = table_of(sheet)
    column, lines = SYSTEMS[system].lines(rows, lesson, wanted)
    for lms, count in Counter(line.lms for line in lines).items():
        if count > 1:
            raise ValueError(f"{count} rows have the id {lms.partition(':')[2]}")
    return column, lines


def pair(students: list[Standing], lines: list[Line]) -> dict[str, Line]:
    """The row of each student who has exactly one."""
    rows = place({s.record.student: s.record.sent_by for s in students}, lines, {}).rows
    return {student: own[0] for student, own in rows.items() if len(own) == 1}


def decimal_mark(sheet: Sheet) -> str:
    cells = [cell.strip() for row in sheet.rows for cell in row]
    marks = Counter(m[1] for cell in cells if (m := re.fullmatch(r"\d+([.,])\d+", cell)))
    return max(marks, key=marks.__getitem__, default="," if sheet.delimiter == ";" else ".")


def export(
    folder: Folder,
    lesson: str,
    path: Path,
    output: Path | None = None,
    column: str | None = None,
    encoding: str | None = None,
    overwrite: bool = False,
    groups: Path | None = None,
) -> None:
    sheet = Sheet.read(path, encoding)
    output = output or folder.grades / f"{lesson}-upload.csv"
    if output.resolve() == path.resolve():
        raise ValueError(f"{path} would be overwritten; pass another --output")
    try:
        at, lines = layout(sheet, lesson, column)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    system, (header, *_) = table_of(sheet)
    given = stated(folder, lesson)
    task, students = report.refresh(folder, lesson)
    senders = {s.record.student: s.record.sent_by for s in students}
    shows_groups = groups or columns(header, "group") or any(line.groups for line in lines)
    known = merged(lines, roster(folder, lesson), keep_groups=not shows_groups)
    sections = [line for line in known if line.system == system]
    if groups and sections:
        sections = with_groups(sections, groups, {own.lms for own in chain(*senders.values())})
    course = everyone(folder) if system == "brightspace" else None  # only its rows go by name
    placed, why, disputed = place(senders, sections, given, course)
    here = {line.lms for line in lines}
    rows = {s: [line for line in found if line.lms in here] for s, found in placed.items()}
    rows = {student: found for student, found in rows.items() if found}
    own = {line.lms: line.cells[at] for line in lines if plain(line.cells[at]) not in NO_GRADE}
    mark, out_of = decimal_mark(sheet), report.points(task, "check", "written")
    left: dict[str, list[str]] = defaultdict(list)
    left[UNMATCHED] = [f"{student}: {reason}" for student, reason in why.items()]
    filled = 0
    for student in students:
        name = student.record.student
        if name in rows and student.total is None:
            pending = student.status == "pending"
            left["Written answers pending" if pending else "No mark"].append(name)
        elif name in rows and student.total is not None:
            notes = student.to_check + [STANDS] * (STANDS in student.record.remarks)
            left["Check before you upload"] += [f"{name}: {note}" for note in notes]
            for line in rows[name]:
                scale = line.most / out_of if line.most and out_of else 1
                total, old = number(student.total * scale), line.cells[at]
                if plain(old) in NO_GRADE or value(old) == float(total) or overwrite:
                    line.cells[at], filled = total.replace(".", mark), filled + 1
                    own.pop(line.lms, None)
                else:
                    who = name if len(rows[name]) == 1 else f"{line.names[0]} of {name}"
                    left["Kept the sheet's own grade (see --overwrite)"].append(
                        f"{who}: {old}, not {total}"
                    )
    taken = {line.lms for found in rows.values() for line in found}
    left["In the sheet, with no submission" + " that was matched" * bool(why)] = [
        line.names[0] or line.names[1] for line in lines if line.lms not in taken
    ]
    files.write(output, sheet.to_bytes())
    left["In another sheet"] = [student for student in placed if student not in rows]
    if rows or disputed:
        kept = [x._replace(cells=[own.get(x.lms, "")]) if x.lms in here else x for x in sections]
        remember(folder, lesson, kept + [line for line in known if line.system != system])
    print(f"Filled {filled} of {len(lines)} rows of the column {header[at]!r} in {output}")
    for most in {line.most for line in lines} - {out_of}:
        if most:
            print(f"Totals are scaled from {out_of:g} points to the sheet's {most:g}.")
        else:
            print(f"The sheet gives no maximum, so totals are out of {out_of:g}.")
    for heading, names in left.items():
        if names:
            print(f"{heading}:", *names, sep="\n  ")
    if disputed:
        print("If one of those should not count, `autograder withdraw` sets it aside.")
    if why and sheet.encoding == UNKNOWN_CODE_PAGE:
        print("The sheet is in a legacy code page; --encoding may match more names.")
