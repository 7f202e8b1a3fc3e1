"""The record types, worked examples and housekeeping of the lesson on neural taggers.

Sizes: T positions, B sentences in a batch, N words, K features of a word, S tags,
D numbers in a layer's input and H in its hidden state.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from hmmcourse.arrays import Floats, Ints
from hmmcourse.hmm import log

ByteSpan: TypeAlias = tuple[int, int, str]
"""(start, length, label): the bytes `text.encode()[start : start + length]`."""


class Dense(NamedTuple):
    """One number for each weight of a feed-forward network: the weight, or its gradient."""

    hidden: Floats  # (D, H)
    hidden_bias: Floats  # (H,)
    output: Floats  # (H, S)
    output_bias: Floats  # (S,)


class LSTM(NamedTuple):
    """The same for an LSTM. The 4H columns are four blocks, in the order i, f, g, o."""

    input: Floats  # (D, 4H)
    recurrent: Floats  # (H, 4H)
    bias: Floats  # (4H,)


class Padded(NamedTuple):
    """Sentences side by side, filled up with zeros to the length of the longest."""

    inputs: np.ndarray  # (T, B, K)
    tags: Ints  # (T, B)
    lengths: Ints  # (B,)
    real: NDArray[np.bool_]  # (T, B): False at the padding
    numbers: Ints  # (B,): where each sentence stood in the corpus


def batches(
    inputs: Sequence[np.ndarray],
    paths: Sequence[Sequence[int]] | None = None,
    size: int = 4096,
    rng: Generator | None = None,
) -> list[Padded]:
    """Batches of about `size` positions, like lengths together. With `rng` they are shuffled."""
    lengths = np.array([len(rows) for rows in inputs])
    jitter = 1 if rng is None else rng.uniform(0.9, 1.1, len(lengths))
    order = np.argsort(lengths * jitter, kind="stable")
    part = (np.cumsum(lengths[order]) - 1) // size
    made = []
    for numbers in np.split(order, np.flatnonzero(np.diff(part)) + 1):
        real = np.arange(lengths[numbers].max())[:, None] < lengths[numbers]
        rows = np.concatenate([inputs[k] for k in numbers])
        padded, tags = np.zeros(real.shape + rows.shape[1:], rows.dtype), np.zeros(real.shape, int)
        padded.swapaxes(0, 1)[real.T] = rows
        if paths is not None:
            tags.T[real.T] = np.concatenate([paths[k] for k in numbers])
        made.append(Padded(padded, tags, lengths[numbers], real, numbers))
    return made if rng is None else [made[k] for k in rng.permutation(len(made))]


class Choices(NamedTuple):
    """A tiny autoregressive model. Call it with the outputs so far for the next one's scores."""

    steps: list[Floats]  # steps[t] has t + 1 axes: the t outputs so far, and the next

    def __call__(self, prefix: Sequence[int]) -> Floats:
        return self.steps[len(prefix)][tuple(prefix)].copy()


TOY = Dense(
    np.array([[1.0, 1, -1], [0, -1, 2]]),
    np.array([0.0, 0, -1]),
    np.array([[2.0, 0], [1, 3], [-1, 0]]),
    log([1, 3]),
)
"""Two inputs, three hidden units and two tags."""

FORK: Any = Choices([log([0.6, 0.4]), log([[0.55, 0.45], [0.9, 0.1]])])
"""The likelier first output does not begin the likeliest sequence."""

[TINY_BATCH] = batches(
    [
        np.array([[1, 4], [2, 2], [5, 1], [6, 3]]),
        np.array([[4, 4], [0, 5]]),
        np.array([[3, 1], [6, 2], [1, 4]]),
    ],
    [[0, 2, 1, 1], [2, 0], [1, 0, 2]],
)
"""Three sentences, with two features a word from a table of seven rows, and three tags."""
