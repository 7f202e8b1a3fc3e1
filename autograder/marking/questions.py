"""A lesson's written questions, each with its model answer and rubric."""

import hashlib
import re
from typing import Any, NamedTuple, TypedDict

from nbformat import NotebookNode

from autograder.answers import unmarked
from hmmcourse.notebook.cells import grade_id, role

MOST_ITEMS = 9  # one for each digit
ITEM = re.compile(r"[-*+] +([-−+]?\d+(?:[.,]\d+)?) +points?:\s*(\S.*)", re.DOTALL | re.IGNORECASE)
PART = re.compile(r"(?<=[.?]) (?=\([a-f]\) )")  # each of (a), (b)… is given a paragraph


class Item(TypedDict):
    id: str
    points: float
    text: str


class Question(NamedTuple):
    name: str  # nbgrader's id
    title: str
    points: float
    prompt: str
    model: str
    attachments: dict[str, Any]
    items: list[Item]  # none if the rubric is prose
    remark: str  # the rest of the rubric


def digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:16]


def read_rubric(text: str) -> tuple[list[Item], str]:
    """Its items and its remark. A rubric that is not wholly a list of items is all remark."""
    text = text.strip()
    listed, *remark = re.split(r"\n\s*\n(?![-*+] )", text, maxsplit=1)
    items: list[Item] = []
    for entry in re.split(r"\n(?=[-*+] )", listed):
        if not (match := ITEM.fullmatch(entry)) or len(items) == MOST_ITEMS:
            return [], text
        words = " ".join(match[2].split())
        points = float(match[1].replace("−", "-").replace(",", "."))
        twins = sum(item["text"] == words for item in items)
        items.append(Item(id=digest(words, twins), points=points, text=words))
    return items, "".join(remark)


def questions(source: NotebookNode) -> dict[str, Question]:
    """`source` is the solution notebook."""
    found: dict[str, Question] = {}
    for before, cell in zip(source.cells, source.cells[1:]):
        if role(cell) != "written":
            continue
        asked = before.source if role(before) == "prose" else ""
        *parts, prompt = re.split(r"(?m)^#+ +(.*)$", asked)
        title = re.sub(r" \([\d.]+ points?\)$|[$`]", "", parts[-1].strip()) if parts else ""
        model, _, rubric = unmarked(cell.source.splitlines()).partition("**Rubric.**")
        found[grade_id(cell)] = Question(
            grade_id(cell),
            title or f"Question {len(found) + 1}",
            float(cell.metadata.nbgrader.points),
            PART.sub("\n\n", prompt),
            PART.sub("\n\n", model.strip().removeprefix("**Model answer.**").strip()),
            before.get("attachments", {}) | cell.get("attachments", {}),
            *read_rubric(rubric),
        )
    return found
