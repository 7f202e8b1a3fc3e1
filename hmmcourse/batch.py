"""Many sequences laid out so that one NumPy operation handles a position in all of them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hmmcourse.arrays import Ints


class Batch(NamedTuple):
    """B sequences with N tokens in all, stored position by position, longest sequence first.

    The sequences `ab`, `cde` and `f` are stored as `c a f | d b | e`. The sequences still
    running at a position are therefore always the first ones of the position before.
    """

    symbols: Ints  # (N,): the tokens in stored order
    bounds: Ints  # (longest + 1,): position t is stored at bounds[t]:bounds[t + 1]
    order: Ints  # (B,): order[r] is the original number of the r-th longest sequence
    last: Ints  # (B,): where the r-th longest sequence's last token is stored
    place: Ints  # (N,): where each token of the original sequences, end to end, is stored

    @property
    def columns(self) -> list[slice]:
        """For each position, the slice of the stored order that holds it."""
        bounds = self.bounds.tolist()
        return [slice(a, b) for a, b in zip(bounds, bounds[1:])]

    def restore(self, values: np.ndarray) -> np.ndarray:
        """One value a sequence, from longest first back to the original order."""
        return values[np.argsort(self.order)]

    def unpack(self, values: np.ndarray) -> list[np.ndarray]:
        """One value (or row) a token, from stored order back to one array a sequence."""
        ends = np.cumsum(self.restore(np.searchsorted(self.bounds, self.last, "right"))).tolist()
        flat = values[self.place]
        return [flat[a:b] for a, b in zip([0, *ends], ends)]

    def split(self, size: int) -> list["Batch"]:
        """The same sequences in batches of about `size` tokens, with like lengths together."""
        if size < 1:
            raise ValueError(f"split needs a size of at least 1, not {size}")
        if len(self.symbols) <= size:
            return [self]
        sequences = sorted(self.unpack(self.symbols), key=len)
        part = (np.cumsum([len(sequence) for sequence in sequences]) - 1) // size
        ends = [*np.flatnonzero(np.diff(part)) + 1, len(sequences)]
        return [pack(sequences[a:b]) for a, b in zip([0, *ends], ends)]


def pack(sequences: Sequence[Ints]) -> Batch:
    """Lay out one or more sequences of symbol numbers, none of them empty, as a `Batch`."""
    lengths = np.array([len(sequence) for sequence in sequences], dtype=int)
    if len(lengths) == 0 or lengths.min() == 0:
        raise ValueError("pack needs at least one sequence, and at least one symbol in each")
    order = np.argsort(-lengths, kind="stable")
    running = len(lengths) - np.cumsum(np.bincount(lengths))[:-1]
    bounds = np.concatenate([[0], np.cumsum(running)])
    position = np.arange(lengths.sum()) - np.repeat(np.cumsum(lengths) - lengths, lengths)
    place = bounds[position] + np.repeat(np.argsort(order), lengths)
    symbols = np.empty(len(place), dtype=int)
    symbols[place] = np.concatenate(sequences)
    return Batch(symbols, bounds, order, bounds[lengths[order] - 1] + np.arange(len(order)), place)
