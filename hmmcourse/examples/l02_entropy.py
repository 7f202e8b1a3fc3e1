"""The worked examples of the lesson on entropy."""

from string import ascii_lowercase

from hmmcourse.own_text import plain_letters

__all__ = ["ALPHABET", "LETTERS", "NEXT_LETTER", "plain_letters"]

LETTERS: dict[str, float] = {
    "a": 1 / 4,
    "b": 1 / 2,
    **dict.fromkeys(ascii_lowercase[2:18], 1 / 64),
    **dict.fromkeys(ascii_lowercase[18:], 0.0),
}
"""A toy model of letters: `a` and `b` are common, `c` to `r` rare, `s` to `z` impossible."""

NEXT_LETTER: dict[tuple[str, str], float] = {
    ("<s>", "p"): 1.0,
    ("p", "r"): 1 / 8,
    ("p", "a"): 7 / 8,
    ("r", "o"): 1.0,
    ("o", "b"): 1.0,
    ("b", "a"): 1 / 2,
    ("b", "l"): 1 / 2,
    ("a", "b"): 1.0,
    ("l", "e"): 1.0,
}
"""A toy model of p(next | previous), indexed [previous, next], that is fond of `probable`."""

ALPHABET = ascii_lowercase + " "
