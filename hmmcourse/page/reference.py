"""What a waiting cell gives with the model answers, as `autograder build` recorded it."""

import re
from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from hmmcourse.checking.verdict import BLANK
from hmmcourse.page import markup, released
from hmmcourse.page.markup import aside, block, card, code, line
from hmmcourse.page.output import show

LABEL = "Reference result, from the model answers"
ALIKE = 0.5  # the least share of words in common with a recorded cell


def likeness(a: str, b: str) -> float:
    words, others = (set(re.findall(r"\w+", text)) for text in (a, b))
    return len(words & others) / max(len(words | others), 1)


def recorded(lesson: str, source: str) -> Mapping[str, Any] | None:
    """The record of the cell with this source, or of the cell that it was before an edit."""
    cells = (released.load(lesson, released.REFERENCE) or {}).get("cells", [])
    best = max(
        cells, key=lambda c: (c["source"] == source, likeness(c["source"], source)), default=None
    )
    return best if best and likeness(best["source"], source) >= ALIKE else None


def as_html(output: Mapping[str, str]) -> str:
    if "png" in output:
        address, alt = escape(f"data:image/png;base64,{output['png']}"), escape(output["alt"])
        return line(f'<img src="{address}" alt="{alt}" style="max-width:100%;margin:0">')
    return line(output.get("html") or block(escape(output["text"], quote=False)))


def as_text(output: Mapping[str, str]) -> str:
    return f"[Figure: {output['alt']}]" if "png" in output else output["text"]


def show_waiting(lesson: str, waiting: Sequence[str], source: str) -> None:
    """Say which answers the cell with this source waits for, and show what it will give."""
    text = f"{BLANK} Run this cell again once these pass their checks: {', '.join(waiting)}."
    names = ", ".join(code(escape(name)) for name in waiting)
    again = f"run this cell again once {names} {'passes' if len(waiting) == 1 else 'pass'}."
    cell = recorded(lesson, source.strip())
    if not cell or not cell["outputs"]:
        show(text, card(markup.GREY, f"{BLANK} Waiting: {again}"))
        return
    label = LABEL + ("" if cell["source"] == source.strip() else " and the cell as it was released")
    title = f"<b>{BLANK} {label}.</b> {aside(f'For your own, {again}')}"
    show(
        "\n".join([text, f"{label}:", *map(as_text, cell["outputs"])]),
        card(markup.BLUE, title, *map(as_html, cell["outputs"])),
    )
