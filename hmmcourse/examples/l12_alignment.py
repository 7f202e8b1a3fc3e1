"""The toy corpus of the lesson on word alignment, and the layout of a translation table."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from hmmcourse.arrays import Ints
from hmmcourse.data import Pair

Links: TypeAlias = set[tuple[int, int]]  # (source position, target position), from 0

HOUSES = [
    Pair(["the", "house"], ["la", "casa"], frozenset({(0, 0), (1, 1)})),
    Pair(["the", "flower"], ["la", "flor"], frozenset({(0, 0), (1, 1)})),
    Pair(["white", "house"], ["casa", "blanca"], frozenset({(1, 0), (0, 1)})),
]


class Lexicon(NamedTuple):
    """The K entries of a translation table: the pairs of words that share a sentence pair."""

    source: Ints  # (K,): the number of each entry's source word; 0 is the empty word
    target: Ints  # (K,): the number of its target word
    source_words: tuple[str, ...] = ()  # names, for display only
    target_words: tuple[str, ...] = ()


def number_entries(pairs: Sequence[Pair]) -> tuple[Lexicon, list[Ints]]:
    """The lexicon of the lower-cased pairs, and for each pair a (T, I + 1) grid of entry numbers.

    Column 0 of a grid is for the empty word. The pairs' links are not read.
    """
    if not pairs or not all(pair.source and pair.target for pair in pairs):
        raise ValueError("alignment needs at least one pair, and a word on both sides of each")
    sources: dict[str | None, int] = {None: 0}
    targets: dict[str, int] = {}
    columns = [[0, *(sources.setdefault(w.lower(), len(sources)) for w in p.source)] for p in pairs]
    rows = [[targets.setdefault(w.lower(), len(targets)) for w in p.target] for p in pairs]
    base = np.int64(len(targets))  # two vocabularies can multiply to more than 32 bits hold
    keys = [np.add.outer(row, base * np.array(col, np.int64)) for row, col in zip(rows, columns)]
    entries, numbers = np.unique(np.concatenate(keys, axis=None), return_inverse=True)
    pieces = np.split(numbers, np.cumsum([key.size for key in keys]))
    names = tuple(word or "∅" for word in sources), tuple(targets)
    source, target = np.divmod(entries, base)
    lexicon = Lexicon(source.astype(int), target.astype(int), *names)
    return lexicon, [piece.reshape(key.shape) for piece, key in zip(pieces, keys)]
