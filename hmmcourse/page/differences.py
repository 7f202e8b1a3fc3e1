"""A result as HTML, with the entries marked in which it differs from another."""

from collections import Counter
from collections.abc import Mapping, Sequence, Set
from html import escape
from typing import Any, NamedTuple

import numpy as np

from hmmcourse.checking import same
from hmmcourse.page.markup import RED

MOST_ITEMS, MOST_SHOWN, WIDTH, DEEPEST = 12, 400, 46, 5
ABSENT = object()
MARK = (
    f"color:inherit;background:rgba({RED},0.28);font-weight:bold;text-decoration:underline;"
    "border-radius:2px"
)


class Piece(NamedTuple):
    html: str
    width: int  # in characters, or more than WIDTH if it takes several lines


def plain(value: Any) -> Any:
    value = value.toarray() if hasattr(value, "toarray") else value
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


def label(value: Any) -> str:
    text = repr(float(f"{value:.6g}") if isinstance(value, float) else value)
    return text if len(text) <= 200 else f"{text[:200]}…"


def leaf(text: str, differs: bool = False) -> Piece:
    html = escape(text, quote=False)
    return Piece(f'<span style="{MARK}">{html}</span>' if differs else html, len(text))


def worth_showing(differs: Sequence[bool]) -> list[int]:
    """The positions to show: the first few, and the first differences if they come later."""
    wrong = [k for k, flag in enumerate(differs) if flag][: MOST_ITEMS // 2]
    return sorted(list(dict.fromkeys([*wrong, *range(min(len(differs), MOST_ITEMS))]))[:MOST_ITEMS])


def enclose(brackets: str, pieces: Sequence[Piece], stacked: bool) -> Piece:
    """On one line if it fits. Else rows go one under another, and simple items fill lines."""
    width = sum(piece.width + 2 for piece in pieces)
    if not stacked and width <= WIDTH:
        return Piece(brackets[0] + ", ".join(p.html for p in pieces) + brackets[1], max(width, 2))
    lines: list[list[str]] = []
    used = WIDTH
    for piece in pieces:
        if stacked or used + piece.width > WIDTH:
            lines.append([])
            used = 0
        lines[-1].append(piece.html)
        used += piece.width + 2
    body = ",\n".join(", ".join(line) for line in lines).replace("\n", "\n ")
    return Piece(brackets[0] + body + brackets[1], WIDTH + 1)


class Marker:
    def __init__(self, rtol: float, atol: float) -> None:
        self.rtol, self.atol, self.shown = rtol, atol, 0

    def differ(self, value: Any, other: Any) -> bool:
        try:
            return other is ABSENT or not same(value, other, self.rtol, self.atol)
        except Exception:  # results of quite different forms
            return True

    def piece(self, value: Any, other: Any, depth: int = 0) -> Piece:
        self.shown += 1
        counts = isinstance(value, Counter) or isinstance(other, Counter)
        value, other = plain(value), plain(other)
        if not isinstance(value, Mapping | Set | list | tuple):
            return leaf(label(value), self.differ(value, other))
        if depth > DEEPEST or self.shown > MOST_SHOWN:
            return leaf("…", self.differ(value, other))
        keys: list[Any] = []
        if isinstance(value, Mapping):
            theirs = other if isinstance(other, Mapping) else {}
            keys = sorted(value, key=str)
            pairs = [(value[key], theirs.get(key, 0 if counts else ABSENT)) for key in keys]
        elif isinstance(value, Set) or isinstance(other, Set):
            members = list(other) if isinstance(other, Set | list | tuple) else []
            members = [tuple(x) if isinstance(x, list) else x for x in members[:1000]]
            items = sorted(value, key=str) if isinstance(value, Set) else value
            items = [tuple(x) if isinstance(x, list) else x for x in items]
            pairs = [(item, item if item in members else ABSENT) for item in items]
        else:
            others = other if isinstance(other, list | tuple) else ()
            pairs = [(x, others[k] if k < len(others) else ABSENT) for k, x in enumerate(value)]
        places = worth_showing([self.differ(*pair) for pair in pairs[:1000]])
        pieces = []
        for before, k in zip([-1, *places], places):
            pieces += [leaf("…")] * (k > before + 1)
            piece = self.piece(*pairs[k], depth + 1)
            if keys:
                key = leaf(f"{label(keys[k])}: ")
                piece = Piece(key.html + piece.html, key.width + piece.width)
            pieces.append(piece)
        pieces += [leaf("…")] * (bool(places) and places[-1] < len(pairs) - 1)
        brackets = {tuple: "()", list: "[]"}.get(tuple if isinstance(value, tuple) else type(value))
        rows = len(pairs) > 1 and all(isinstance(item, list) for item, _ in pairs)
        return enclose(brackets or "{}", pieces, stacked=rows and isinstance(value, list))


def marked(value: Any, other: Any, rtol: float, atol: float) -> str:
    return Marker(rtol, atol).piece(value, other).html


class NoMarker(Marker):
    def differ(self, value: Any, other: Any) -> bool:
        return False


def unmarked(value: Any) -> str:
    return NoMarker(0, 0).piece(value, value).html
