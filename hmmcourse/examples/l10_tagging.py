"""A treebank small enough to count by hand, and two tables that read like nested lists."""

from collections.abc import Sequence
from typing import Any

# D is a determiner, N a noun and V a verb.
FISH = [
    [("the", "D"), ("fish", "N"), ("swim", "V")],
    [("people", "N"), ("fish", "V")],
    [("the", "D"), ("people", "N"), ("like", "V"), ("the", "D"), ("fish", "N")],
    [("fish", "N"), ("swim", "V")],
]
FISH_PATHS = [[0, 1, 2], [1, 2], [0, 1, 2, 0, 1], [1, 2]]  # its tags, with D, N, V as 0, 1, 2


class Overlay(dict[int, Any]):
    """A row that holds a few entries of its own, and reads all the others from a shared row."""

    __slots__ = ("shared",)

    def __init__(self, shared: Sequence[Any]) -> None:
        self.shared = shared

    def __missing__(self, place: int) -> Any:
        return self.shared[place]


class Metered:
    """A table of nested rows that counts how many numbers are read from it."""

    def __init__(self, rows: Any, whole: "Metered | None" = None) -> None:
        self.rows, self.reads = rows, 0
        self.whole = self if whole is None else whole

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, place: int) -> Any:
        found = self.rows[place]
        if not isinstance(found, float):
            return Metered(found, self.whole)
        self.whole.reads += 1
        return found
