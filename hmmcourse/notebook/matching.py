"""Which lesson a notebook is, and which of its cells each of a student's came from."""

import re
from collections.abc import Sequence
from pathlib import Path

from hmmcourse.notebook import files
from hmmcourse.notebook.cells import exercise_of, grade_id, role
from hmmcourse.notebook.editions import Earlier
from hmmcourse.notebook.node import NotebookNode

Cells = Sequence[NotebookNode]


def defines(cell: NotebookNode, name: str) -> bool:
    return cell.cell_type == "code" and bool(re.search(rf"(?m)^def {name}\s*\(", cell.source))


def lesson_named(cells: Cells) -> str | None:
    """The lesson that the notebook's set-up cell names."""
    found = (re.search(r"""\bLesson\(["'](\d\w+)["']\)""", cell.source) for cell in cells)
    return next((match[1] for match in found if match), None)


def defined(cells: Cells, template: Cells) -> float:
    """The share of a lesson's exercises that these cells define."""
    names = [exercise_of(cell) for cell in template if role(cell) == "answer"]
    return sum(any(defines(cell, name) for cell in cells) for name in names) / max(len(names), 1)


def is_lesson(cells: Cells, template: Cells) -> bool:
    """Whether this notebook is a copy of the lesson, judging by its content."""
    named = lesson_named(cells)
    if named and named == lesson_named(template):
        return True
    return defined(cells, template) > (0.5 if named else 0)


def edition_of(cells: Cells, name: str, edition: Path | None = None) -> tuple[Path, Cells]:
    """The blank lesson, by default the installed one, of which the notebook `name` is a copy."""
    named = {lesson_named([cell]) for cell in cells} - {None}
    installed = sorted(files.released().values(), key=lambda path: path.stem not in named)
    if len(named) > 1:  # another lesson's set-up cell has been pasted in
        installed.sort(key=lambda p: -defined(cells, files.parse(p.read_bytes(), str(p))))
    for path in [edition] if edition else installed:
        if is_lesson(cells, template := files.parse(path.read_bytes(), str(path))):
            return path, template
    known = f"the lesson in {edition}" if edition else "a lesson that is installed here"
    raise ValueError(f"{name}: it is not {known}")


def likeness(a: str, b: str) -> float:
    words, others = set(a.split()), set(b.split())
    return len(words & others) / max(len(words | others), 1)


def match(cells: Cells, template: Cells, earlier: Earlier | None = None) -> list[int | None]:
    """For each of the student's cells, the position of the instructor's cell that it came from."""
    by_id = {key: k for k, cell in enumerate(template) for key in (cell.id, grade_id(cell)) if key}
    by_source: dict[str, list[int]] = {}
    for k, cell in enumerate(template):
        by_source.setdefault(cell.source.strip(), []).append(k)
    found: list[int | None] = []
    at = -1
    for cell in cells:
        place = by_id.get(grade_id(cell), by_id.get(cell.id))
        if place is None and (twins := by_source.get(cell.source.strip())):
            place = next((k for k in twins if k > at), twins[-1])
        if place is None and earlier and (written := by_id.get(earlier.asked_by(cell))):
            place = written - 1  # a question that has been reworded since
        found.append(place)
        at = at if place is None else place
    for k in sorted(set(range(len(template))) - set(found)):
        wanted = template[k]
        free = [i for i, place in enumerate(found) if place is None]
        if role(wanted) == "answer":
            fits = [i for i in free if defines(cells[i], exercise_of(wanted))]
        else:
            fits = [
                i
                for i in free
                if role(wanted) != "written"
                and cells[i].cell_type == wanted.cell_type
                and likeness(cells[i].source, wanted.source) > 0.6
            ]
        if fits:
            found[fits[0]] = k
    return found
