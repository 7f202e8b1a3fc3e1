"""Counting into arrays, for the lesson on probability."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from hmmcourse.arrays import Ints


def count_table(items: Iterable[tuple[str, ...]], *labels: Sequence[str]) -> Ints:
    """How often each tuple occurs, with one axis for each list of labels.

    A tuple that holds a label which is not listed is left out.
    """
    axes = [{label: place for place, label in enumerate(axis)} for axis in labels]
    table = np.zeros([len(axis) for axis in labels], dtype=int)
    for item, count in Counter(items).items():
        if all(label in axis for label, axis in zip(item, axes, strict=True)):
            table[tuple(axis[label] for label, axis in zip(item, axes))] = count
    return table


def block_counts(
    tokens: Sequence[str], words: Sequence[str], size: int, shuffle: bool = False
) -> Ints:
    """The count of each word in each block of `size` tokens, indexed [word, block].

    An incomplete last block is dropped. `shuffle` mixes the other tokens, the same way each time.
    """
    if not 1 <= size <= len(tokens) // 2:
        raise ValueError(f"{len(tokens):,} tokens do not make two blocks of {size:,}.")
    blocks, other = len(tokens) // size, len(words)
    numbers = {word: number for number, word in enumerate(words)}
    text = np.array([numbers.get(token, other) for token in tokens[: blocks * size]])
    if shuffle:
        np.random.default_rng(0).shuffle(text)
    cells = text * blocks + np.arange(len(text)) // size
    return np.bincount(cells, minlength=(other + 1) * blocks).reshape(-1, blocks)[:other]
