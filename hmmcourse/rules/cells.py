"""From a notebook that is merged with its lesson to the programs that it is marked by."""

from collections.abc import Iterator, Sequence

from hmmcourse.notebook.cells import exercise_of, role
from hmmcourse.notebook.merge import Slot
from hmmcourse.rules.program import Cell, Program


def checks(slots: Sequence[Slot]) -> dict[str, int]:
    """The position of each exercise's check, in order."""
    return {exercise_of(s.cell): k for k, s in enumerate(slots) if role(s.cell) == "check"}


def code_cells(slots: Sequence[Slot], edits: bool = False) -> Iterator[Cell]:
    """With `edits`, the student's version of a given cell follows the instructor's."""
    for position, slot in enumerate(slots):
        kind = role(slot.cell)
        if kind == "answer":
            yield Cell(position, "own" if slot.answer else "given", slot.answer or slot.cell.source)
        elif kind in ("given", "example", "experiment"):
            yield Cell(position, kind, slot.cell.source)
            if edits and kind != "experiment" and slot.edited:
                yield Cell(position, "own", slot.edited)
        yield from (Cell(position, "own", c.source) for c in slot.added if c.cell_type == "code")


def program(slots: Sequence[Slot], edits: bool = False) -> Program:
    return Program(list(code_cells(slots, edits)), checks(slots))


def readings(slots: Sequence[Slot]) -> list[Program]:
    """The program with the given cells as they were given; then, if any differs, as edited."""
    edited = any(slot.edited and role(slot.cell) in ("given", "example") for slot in slots)
    return [program(slots), *([program(slots, edits=True)] if edited else [])]
