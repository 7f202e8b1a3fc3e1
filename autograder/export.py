"""Fill the instructor's own Canvas gradebook or Moodle worksheet with the totals."""

import itertools
import re
import unicodedata
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

from autograder import report
from autograder.course import Folder
from autograder.grading.standing import Standing
from autograder.lms.sheet import Sheet, number
from hmmcourse.notebook import files

CANVAS_NAMES = ("student", "id", "sis user id", "sis login id", "integration id")
PARTICIPANT = re.compile(r"\D+\d+")  # "Participant 12", in any language


class Line(NamedTuple):
    """A student's row in the sheet."""

    cells: list[str]
    lms: str
    names: list[str]  # the first is for display
    most: float | None  # the points that the LMS gives for full marks


def plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


def value(cell: str) -> float | None:
    cell = cell.strip().replace(",", ".")
    return float(cell) if re.fullmatch(r"-?\d+(\.\d+)?", cell) else None


def letters(text: str) -> str:
    return re.sub(r"[\W_]", "", plain(text))


def find_column(header: list[str], wanted: str | None, guesses: list[int]) -> int:
    if wanted:
        bare = [re.sub(r" \(\d+\)$", "", plain(title)) for title in header]
        guesses = [k for k, title in enumerate(header) if plain(wanted) in (plain(title), bare[k])]
        guesses = guesses or [k for k in range(len(header)) if str(k + 1) == wanted]
    if len(guesses) != 1:
        known = ", ".join(f"{k} {title!r}" for k, title in enumerate(header, 1))
        raise ValueError(
            f"cannot tell which column is the grade; pass --column with one of: {known}"
        )
    return guesses[0]


def canvas(rows: list[list[str]], lesson: str, wanted: str | None) -> tuple[int, list[Line]]:
    header, *body = rows
    assignments = [k for k, title in enumerate(header) if re.search(r"\(\d+\)\s*$", title)]
    exact, loose = (
        [k for k in assignments if letters(name) in letters(header[k])]
        for name in (lesson, lesson.partition("_")[2])
    )
    column = find_column(header, wanted, exact or loose)
    names = [k for k, title in enumerate(header) if plain(title) in CANVAS_NAMES]
    # "Points Possible", in any language, is the row above the students that holds a number.
    above = itertools.takewhile(lambda row: not row[1].strip(), body)
    most = next(filter(None, (value(row[column]) for row in above)), None)
    return column, [
        Line(row, f"canvas:{row[1].strip()}", [row[k] for k in sorted({0, *names})], most)
        for row in body
        if row[1].strip()
    ]


def moodle(rows: list[list[str]], wanted: str | None) -> tuple[int, list[Line]]:
    """In another language, the grade is the column before the one that holds the maximum."""
    header, *body = rows
    columns = [{row[k].strip() for row in body} for k in range(len(header))]
    maxima = [k for k, cells in enumerate(columns) if len(cells) == 1 and value(min(cells))]
    named = [k for k, title in enumerate(header) if plain(title) == "grade"]
    placed = [k - 1 for k in maxima if all(not c or value(c) is not None for c in columns[k - 1])]
    column = find_column(header, wanted, named or placed)
    if "scale" in map(plain, header):
        raise ValueError("the assignment is graded on a scale; set it to points in Moodle")
    lines = []
    for row in body:
        emails = [cell for cell in row[1:column] if "@" in cell]
        names = [row[1], *emails, *(email.partition("@")[0] for email in emails)]
        most = value(row[column + 1]) if column + 1 in maxima else None
        lines.append(Line(row, "moodle:" + re.sub(r"\D", "", row[0]), names, most))
    return column, lines


def layout(sheet: Sheet, lesson: str, wanted: str | None) -> tuple[int, list[Line]]:
    """The grade's column and the students' rows."""
    rows = [row for row in sheet.rows if any(cell.strip() for cell in row)]
    for row in rows:
        row += [""] * (max(len(rows[0]), 3) - len(row))
    if len(rows) > 1 and plain(rows[0][1]) == "id":
        return canvas(rows, lesson, wanted)
    if len(rows) > 1 and all(PARTICIPANT.fullmatch(row[0].strip()) for row in rows[1:]):
        return moodle(rows, wanted)
    raise ValueError(
        "it is neither a Canvas gradebook (first row Student, ID, ...) "
        "nor a Moodle grading worksheet (first column Participant N)"
    )


def pair(students: list[Standing], lines: list[Line]) -> dict[str, Line]:
    """Match by the LMS's id; a student who has none, by a name or login that fits one row only."""
    index: dict[str, list[Line]] = defaultdict(list)
    for line in lines:
        for key in {line.lms, *map(plain, line.names)}:
            index[key].append(line)
    found = {s.record.student: index[s.record.lms or plain(s.record.student)] for s in students}
    claims = Counter(fits[0].lms for fits in found.values() if len(fits) == 1)
    return {s: fits[0] for s, fits in found.items() if len(fits) == 1 and claims[fits[0].lms] == 1}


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
) -> None:
    sheet = Sheet.read(path, encoding)
    output = output or folder.grades / f"{lesson}-upload.csv"
    if output.resolve() == path.resolve():
        raise ValueError(f"{path} would be overwritten; pass another --output")
    try:
        place, lines = layout(sheet, lesson, column)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    task, students = report.refresh(folder, lesson)
    rows, mark, out_of = (
        pair(students, lines),
        decimal_mark(sheet),
        report.points(task, "check", "written"),
    )
    left: dict[str, list[str]] = defaultdict(list)
    for student in students:
        name = student.record.student
        if name not in rows:
            left["Graded, but not matched with one row of the sheet"].append(name)
        elif student.total is None:
            pending = student.status == "pending"
            left["Written answers pending" if pending else "No mark"].append(name)
        else:
            line = rows[name]
            total, old = number(student.total * (line.most or out_of) / out_of), line.cells[place]
            if old.strip() not in ("", "-") and value(old) != float(total) and not overwrite:
                left["Kept the sheet's own grade (see --overwrite)"].append(
                    f"{name}: {old}, not {total}"
                )
            else:
                line.cells[place] = total.replace(".", mark)
    filled = len(students) - sum(map(len, left.values()))
    taken = {line.lms for line in rows.values()}
    left["In the sheet, with no submission"] = [x.names[0] for x in lines if x.lms not in taken]
    files.write(output, sheet.to_bytes())
    title = next(row for row in sheet.rows if any(row))[place]
    print(f"Filled {filled} of {len(lines)} rows of the column {title!r} in {output}")
    for most in {line.most for line in lines} - {out_of}:
        if most:
            print(f"Totals are scaled from {out_of:g} points to the sheet's {most:g}.")
        else:
            print(f"The sheet gives no maximum, so totals are out of {out_of:g}.")
    for heading, names in left.items():
        if names:
            print(f"{heading}:", *names, sep="\n  ")
