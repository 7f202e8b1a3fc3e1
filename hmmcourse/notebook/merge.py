"""Find a student's work in their notebook and place it in the instructor's current one.

A student's ids and metadata only hint at which cell is which. Nothing else is taken from them.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from nbformat import NotebookNode

from hmmcourse.notebook.cells import PLACEHOLDER, exercise_of, fingerprint, grade_id, role
from hmmcourse.notebook.code import additions, is_stub, parsed

Cells = Sequence[NotebookNode]


@dataclass
class Slot:
    """One of the instructor's cells, and what the student has there."""

    cell: NotebookNode
    theirs: NotebookNode | None = None  # their copy of this cell, for its outputs
    answer: str | None = None  # their code or text, if this cell asks for any
    added: list[NotebookNode] = field(default_factory=list)  # their own cells that follow it


@dataclass
class Merged:
    slots: list[Slot]
    notes: list[str]

    @property
    def work(self) -> tuple[int, int]:
        """How filled the notebook is: answers given, then cells added."""
        return (
            sum(slot.answer is not None for slot in self.slots),
            sum(len(slot.added) for slot in self.slots),
        )


def lesson_named(cells: Cells) -> str | None:
    """The lesson that the notebook's set-up cell names."""
    found = (re.search(r"""\bLesson\(["'](\d\w+)["']\)""", cell.source) for cell in cells)
    return next((match[1] for match in found if match), None)


def defines(cell: NotebookNode, name: str) -> bool:
    return cell.cell_type == "code" and bool(re.search(rf"(?m)^def {name}\s*\(", cell.source))


def is_lesson(cells: Cells, template: Cells) -> bool:
    """Whether this notebook is a copy of the lesson, judging by its content."""
    named = lesson_named(cells)
    if named and named == lesson_named(template):
        return True
    names = [exercise_of(cell) for cell in template if role(cell) == "answer"]
    defined = sum(any(defines(cell, name) for cell in cells) for name in names)
    return 2 * defined > len(names) or (named is None and defined > 0)


def likeness(a: str, b: str) -> float:
    words, others = set(a.split()), set(b.split())
    return len(words & others) / max(len(words | others), 1)


def match(cells: Cells, template: Cells) -> list[int | None]:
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


def is_blank(source: str, wanted: NotebookNode) -> bool:
    if role(wanted) == "written":
        return source.strip() in ("", PLACEHOLDER)
    nodes = parsed(source)
    untouched = source.strip() in ("", wanted.source.strip())
    return untouched or (bool(nodes) and all(is_stub(node) for node in nodes))


def own_part(cell: NotebookNode, original: NotebookNode) -> NotebookNode:
    """What a student added inside one of the instructor's cells, as a cell of its own."""
    if cell.cell_type == "code":
        source = additions(cell.source, original.source)
    elif original.cell_type == "code":
        source = "" if cell.source.strip() == original.source.strip() else cell.source
    else:
        known = set(original.source.splitlines())
        source = "\n".join(line for line in cell.source.splitlines() if line not in known)
    return NotebookNode({**cell, "source": source, "outputs": []})


def merge(cells: Cells, template: Cells) -> Merged:
    """Place the answers and the added cells, in their order, in the blank lesson `template`."""
    slots, notes = [Slot(cell) for cell in template], []
    slot = slots[0]
    for cell, place in zip(cells, match(cells, template)):
        slot = slot if place is None else slots[place]
        if place is not None and role(slot.cell) in ("answer", "written"):
            if is_blank(cell.source, slot.cell):
                continue
            if slot.answer is None:
                slot.theirs, slot.answer = cell, cell.source
                continue
        elif place is not None:
            slot.theirs = slot.theirs or cell
            if cell.source.strip() == slot.cell.source.strip():
                continue
        if cell.id.startswith(fingerprint(cell.source)):  # untouched, from another edition
            continue
        if place is not None and role(slot.cell) not in ("answer", "written"):
            cell = own_part(cell, slot.cell)
        if cell.source.strip():
            slot.added.append(cell)
    for question, slot in zip(slots, slots[1:]):
        if role(slot.cell) == "written":
            gather_text(question, slot)
    for name in (exercise_of(cell) for cell in template if role(cell) == "answer"):
        versions = [
            c for c in cells if defines(c, name) and not all(map(is_stub, parsed(c.source)))
        ]
        if len(versions) > 1:
            notes.append(f"{name} is defined in {len(versions)} cells; graded as Run All would")
    return Merged(slots, notes)


def gather_text(question: Slot, slot: Slot) -> None:
    """Text typed next to an empty place for a written answer is that answer."""
    if slot.answer is None:
        near = [cell for cell in question.added + slot.added if cell.cell_type != "code"]
        slot.answer = "\n\n".join(cell.source for cell in near) or None
        if near:
            attached = {name: data for cell in near for name, data in cell.attachments.items()}
            slot.theirs = NotebookNode({**near[0], "attachments": attached})
        for neighbour in (question, slot):
            neighbour.added = [cell for cell in neighbour.added if cell.cell_type == "code"]
