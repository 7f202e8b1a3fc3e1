"""Which of the instructor's cells each of a student's came from, with or without ids."""

import re
from collections.abc import Sequence

from nbformat import NotebookNode

from hmmcourse.notebook.cells import exercise_of, grade_id, role
from hmmcourse.notebook.editions import Earlier

Cells = Sequence[NotebookNode]


def defines(cell: NotebookNode, name: str) -> bool:
    return cell.cell_type == "code" and bool(re.search(rf"(?m)^def {name}\s*\(", cell.source))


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
