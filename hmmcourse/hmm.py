"""The course's one model type, and the log scores that its algorithms work on.

Sizes: S states, V symbols, T positions.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hmmcourse.arrays import Floats, Ints


def log(p: ArrayLike) -> Floats:
    """The natural logarithm, with log 0 = -inf and no warning about it."""
    with np.errstate(divide="ignore"):
        return np.log(np.asarray(p, dtype=float))


class Scores(NamedTuple):
    """Everything needed to score the paths through one sequence, as natural logarithms.

    A path scores `start` for its first state, `local` at every position, `transition` for
    every step and `stop` for its last state, all added. -inf forbids a choice.
    """

    start: Floats  # (S,)
    transition: Floats  # (S, S): [previous, next]
    local: Floats  # (T, S): [position, state]
    stop: Floats  # (S,)


class HMM(NamedTuple):
    """A hidden Markov model with output from its states, as probabilities.

    With STOP probabilities, `transition[i].sum() + stop[i]` is 1. Without them (`stop` is None)
    each row of `transition` sums to 1, and the length of a sequence is taken as given.
    """

    start: Floats  # (S,)
    transition: Floats  # (S, S): [previous, next]
    emission: Floats  # (S, V): [state, symbol]
    stop: Floats | None = None  # (S,)
    states: tuple[str, ...] = ()  # names, for display only
    symbols: tuple[str, ...] = ()

    @property
    def end(self) -> Floats:
        """The factor for ending in each state: `stop`, or all ones in a model without it."""
        return np.ones(len(self.start)) if self.stop is None else self.stop

    def encode(self, symbols: Iterable[str]) -> Ints:
        """The numbers of the named symbols."""
        number = {symbol: k for k, symbol in enumerate(self.symbols)}
        try:
            return np.array([number[symbol] for symbol in symbols], dtype=int)
        except KeyError as error:
            raise ValueError(f"{error} is not one of this model's symbols") from None

    def names(self, path: Iterable[int]) -> str:
        """A path as the names of its states."""
        return " ".join(self.states[state] for state in path)

    def scores(self, observed: ArrayLike) -> Scores:
        """The log scores of the paths through a sequence of symbol numbers."""
        local = self.emission[:, np.asarray(observed, dtype=int)].T
        return Scores(log(self.start), log(self.transition), log(local), log(self.end))
