"""The worked examples of the lesson on entropy."""

from string import ascii_lowercase

LETTERS: dict[str, float] = {
    "a": 1 / 4,
    "b": 1 / 2,
    **dict.fromkeys(ascii_lowercase[2:18], 1 / 64),
    **dict.fromkeys(ascii_lowercase[18:], 0.0),
}
"""A toy model of letters: `a` and `b` are common, `c` to `r` rare, `s` to `z` impossible."""
