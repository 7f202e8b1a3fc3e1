"""The n-gram counts that the language models of lessons 3 and 4 are made from."""

from collections import Counter
from typing import NamedTuple, TypeAlias

START = "<s>"  # pads a history at the beginning of a text; never predicted
END = "</s>"  # closes a sentence; predicted like any word

Gram: TypeAlias = tuple[str, ...]  # the history, oldest token first, then the predicted token


class Counts(NamedTuple):
    """The counts of one order. Only what was seen is stored, so the size is linear in the text."""

    n: int
    ngrams: Counter[Gram]  # c(h, w), under keys of n tokens
    histories: Counter[Gram]  # c(h), the sum of c(h, w) over w, under keys of n - 1 tokens
