"""Find a student's work in their notebook and place it in the instructor's current one.

A student's ids and metadata only hint at which cell is which. Nothing else is taken from them.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

from hmmcourse.notebook.cells import PLACEHOLDER, exercise_of, role
from hmmcourse.notebook.code import additions, is_stub, parsed
from hmmcourse.notebook.editions import Earlier, is_colab_preface, still_needed
from hmmcourse.notebook.matching import Cells, defines, is_lesson, lesson_named, likeness, match
from hmmcourse.notebook.node import NotebookNode
from hmmcourse.notebook.remarks import closing_comments, remarks
from hmmcourse.notebook.syntax import newer_syntax

__all__ = ["Merged", "Slot", "defines", "is_lesson", "lesson_named", "likeness", "match", "merge"]


@dataclass
class Slot:
    """One of the instructor's cells, and what the student has there."""

    cell: NotebookNode
    theirs: NotebookNode | None = None  # their copy of this cell, for its outputs
    answer: str | None = None  # their code or text, if this cell asks for any
    added: list[NotebookNode] = field(default_factory=list)  # their own cells that follow it
    edited: str = ""  # their version of the instructor's code, if it differs
    remarks: list[str] = field(default_factory=list)  # their comments in an answer's code


@dataclass
class Merged:
    slots: list[Slot]
    notes: list[str]
    preface: list[NotebookNode] = field(default_factory=list)  # what Colab needs before a lesson

    @property
    def work(self) -> tuple[int, int]:
        """How filled the notebook is: answers given, then cells added."""
        return (
            sum(slot.answer is not None for slot in self.slots),
            sum(len(slot.added) for slot in self.slots),
        )


def is_blank(source: str, wanted: NotebookNode) -> bool:
    if role(wanted) == "written":
        return source.strip() in ("", PLACEHOLDER)
    nodes = parsed(source)
    untouched = source.strip() in ("", wanted.source.strip())
    return untouched or (bool(nodes) and all(is_stub(node) for node in nodes))


def is_repeated(cell: NotebookNode, slot: Slot) -> bool:
    """Whether this is code, of which the student's notebook has had a copy already."""
    taken = slot.answer if role(slot.cell) == "answer" else slot.theirs
    return cell.cell_type == slot.cell.cell_type == "code" and taken is not None


def own_part(
    cell: NotebookNode, original: NotebookNode, earlier: Earlier | None = None
) -> NotebookNode:
    """What a student added inside one of the instructor's cells, as a cell of its own."""
    if cell.cell_type == "code" and parsed(cell.source) and not newer_syntax(cell.source):
        code = additions(cell.source, original.source)
        said = remarks(cell.source, original.source, earlier or Earlier(None))
        source = "\n".join([*(f"# {line}" for line in said if line not in code), code]).strip()
    elif original.cell_type == "code" and cell.cell_type != "code":
        source = "" if cell.source.strip() == original.source.strip() else cell.source
    else:
        known = set(original.source.splitlines())
        source = "\n".join(line for line in cell.source.splitlines() if line not in known)
    return NotebookNode({**cell, "source": source, "outputs": []})


def merge(cells: Cells, template: Cells) -> Merged:
    """Place the answers and the added cells, in their order, in the blank lesson `template`."""
    merged, earlier = Merged([Slot(cell) for cell in template], []), Earlier(lesson_named(template))
    slots, at = merged.slots, 0
    leftovers: list[tuple[Slot, NotebookNode]] = []  # code that is not the student's, nor current
    for cell, place in zip(cells, match(cells, template, earlier)):
        # A second copy of a cell, pasted further down, runs where it stands.
        is_copy = place is not None and place < at and is_repeated(cell, slots[place])
        at = at if place is None or is_copy else place
        here, slot = slots[at], slots[at if place is None else place]
        kind = "" if place is None else role(slot.cell)
        if kind and cell.source.strip() == slot.cell.source.strip():
            slot.theirs = slot.theirs or cell
            continue
        is_old, is_code = earlier.has(cell), cell.cell_type == "code"
        if kind in ("answer", "written"):
            if not is_old and not is_blank(cell.source, slot.cell):
                if slot.answer is None:
                    slot.theirs, slot.answer = cell, cell.source
                else:
                    here.added.append(cell)
                continue
        elif kind:
            slot.theirs = slot.theirs or cell
            slot.edited = cell.source if is_code else slot.edited
        if is_old:
            leftovers += [(slot, cell)] * is_code
            continue
        if not kind and slot is slots[0] and is_colab_preface(cell):
            merged.preface.append(cell)
            leftovers += [(slot, cell)] * is_code
            cell = NotebookNode({**cell, "source": closing_comments(cell.source)})
        elif kind and kind != "written":
            cell = own_part(cell, slot.cell, earlier)
        if kind != "written" and cell.source.strip():
            here.added.append(cell)
    keep_needed(slots, leftovers)
    for question, slot in zip(slots, slots[1:]):
        if role(slot.cell) == "written":
            gather_text(question, slot)
    for slot in slots:
        if role(slot.cell) == "answer":
            slot.remarks = remarks(slot.answer or "", slot.cell.source, earlier)
            merged.notes += redefined(exercise_of(slot.cell), cells)
    return merged


def redefined(name: str, cells: Cells) -> list[str]:
    versions = [c for c in cells if defines(c, name) and not all(map(is_stub, parsed(c.source)))]
    note = f"{name} is defined in {len(versions)} cells; graded as Run All would"
    return [note] * (len(versions) > 1)


def keep_needed(slots: Sequence[Slot], leftovers: Sequence[tuple[Slot, NotebookNode]]) -> None:
    """Carry over what a student's code uses from another edition, if this one no longer has it."""
    if not leftovers:
        return
    theirs = [s.answer or "" for s in slots if role(s.cell) == "answer"]
    theirs += [cell.source for s in slots for cell in s.added if cell.cell_type == "code"]
    given = [s.cell for s in slots if s.cell.cell_type == "code"]
    kept = still_needed(
        [cell.source for _, cell in leftovers],
        theirs,
        given=[cell.source for cell in given if role(cell) != "experiment"],
        experiments=[cell.source for cell in given if role(cell) == "experiment"],
    )
    for (slot, cell), source in reversed(list(zip(leftovers, kept))):
        if source:
            slot.added.insert(0, NotebookNode({**cell, "source": source, "outputs": []}))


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
