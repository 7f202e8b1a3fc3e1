"""Where a reader stands in a lesson."""

import re
from collections.abc import Mapping
from html import escape
from pathlib import Path
from typing import NamedTuple

from hmmcourse.checking.verdict import BLANK, FAILED, PASSED
from hmmcourse.page import markup
from hmmcourse.page.markup import aside, card, line, meter, table, words
from hmmcourse.page.saved import colab_cells

STATES = {
    "passed": (PASSED, "passed"),
    "failed": (FAILED, "not right yet"),
    "blank": (BLANK, "not attempted"),
    "written": (PASSED, "answered"),
    "empty": (BLANK, "still empty"),
    "unseen": ("?", "not known: the saved notebook was not found"),
}
HAND_IN = (
    "To hand in: save the notebook, run `lesson.hand_in()` in a new cell to check the saved file "
    "by the grader's rules, and upload the .ipynb file. Hidden tests and your instructor decide "
    "the marks."
)


class Item(NamedTuple):
    name: str
    points: float
    state: str  # one of STATES


class Tally(NamedTuple):
    exercises: list[Item]
    questions: list[Item]

    @property
    def passed(self) -> int:
        return sum(item.state == "passed" for item in self.exercises)

    @property
    def empty(self) -> int:
        return sum(item.state == "empty" for item in self.questions)

    @property
    def points(self) -> float:
        return sum(item.points for item in self.exercises + self.questions)

    @property
    def at_stake(self) -> float:
        """The points of all that is still to do."""
        items = self.exercises + self.questions
        return sum(item.points for item in items if item.state in ("failed", "blank", "empty"))

    def summary(self) -> str:
        text = f"{self.passed} of {len(self.exercises)} exercises pass"
        if self.empty:
            text += f", {self.empty} written question{'s are' if self.empty > 1 else ' is'} empty"
        return text + (f", {self.at_stake:g} points are at stake" if self.at_stake else "")


def tally(lesson: str, states: Mapping[str, str], saved: Path | None) -> Tally:
    """From the state of each exercise, and the file that holds the written answers."""
    from hmmcourse.notebook import files
    from hmmcourse.notebook.cells import exercise_of, role
    from hmmcourse.notebook.merge import Slot, is_lesson, merge

    edition = files.released().get(lesson)
    if edition is None:
        return Tally([Item(name, 0, state) for name, state in states.items()], [])
    blank = files.parse(edition.read_bytes(), str(edition))  # a browser has no nbformat
    try:
        cells = files.parse(saved.read_bytes(), str(saved)) if saved else []
        cells = cells or files.cells_of(colab_cells(), lesson)
    except (OSError, ValueError):
        cells = []
    seen = is_lesson(cells, blank)
    found, title = Tally([], []), ""
    for slot in merge(cells, blank).slots if seen else map(Slot, blank):
        points = slot.cell.metadata.get("nbgrader", {}).get("points", 0)
        if role(slot.cell) == "prose":
            title = [title, *re.findall(r"(?m)^### (Question .*) \(", slot.cell.source)][-1]
        elif role(slot.cell) == "check":
            name = exercise_of(slot.cell)
            found.exercises.append(Item(name, points, states[name]))
        elif role(slot.cell) == "written":
            state = "written" if slot.answer else "empty" if seen else "unseen"
            found.questions.append(Item(title, points, state))
    return found


def as_text(found: Tally) -> str:
    rows = [
        f"{STATES[item.state][0]} {item.name} ({item.points:g} points): {STATES[item.state][1]}"
        for item in found.exercises + found.questions
    ]
    return "\n".join([f"{found.summary()}.", *rows, HAND_IN])


def as_card(found: Tally) -> str:
    rows = []
    for item in found.exercises + found.questions:
        sign, state = STATES[item.state]
        name = words(f"`{item.name}`" if item in found.exercises else item.name)
        done = sign == PASSED
        rows.append((sign, name, f"{item.points:g} points", state if done else f"<b>{state}</b>"))
    bar = meter(1 - found.at_stake / max(found.points, 1))
    return card(
        markup.BLUE if found.at_stake else markup.GREEN,
        f"{bar} &nbsp; <b>{escape(found.summary())}.</b>",
        table(rows),
        line(aside("Written answers are read from the notebook as you last saved it.")),
        line(words(HAND_IN)),
    )
