"""The small models of the lesson on the forward and backward algorithms."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from hmmcourse.arrays import Floats
from hmmcourse.hmm import HMM


class ArcHMM(NamedTuple):
    """An HMM with output from its arcs."""

    start: Floats  # (S,)
    arcs: Floats  # (S, S, V): [previous, next, symbol]
    stop: Floats  # (S,); all ones in a model without STOP


def arc_table(states: str, symbols: str, arcs: Mapping[str, Mapping[str, float]]) -> Floats:
    """The (S, S, V) array for entries such as `"XA": {"t": 0.48}`."""
    table = np.zeros((len(states), len(states), len(symbols)))
    for arc, output in arcs.items():
        i, j = map(states.index, arc)
        table[i, j] = [output.get(symbol, 0) for symbol in symbols]
    return table


# Small enough to do any sum by hand, and with no symmetry for a mistake to hide behind.
TINY = HMM(
    start=np.array([0.6, 0.4]),
    transition=np.array([[0.5, 0.3], [0.1, 0.4]]),
    emission=np.array([[0.9, 0.1], [0.2, 0.8]]),
    stop=np.array([0.2, 0.5]),
    states=("P", "Q"),
    symbols=("x", "y"),
)

# Each state always emits the same letter, and the path is hidden all the same.
TOE = HMM(
    start=np.array([0.6, 0, 0.4, 0]),
    transition=np.array([[0, 0.12, 0, 0.88], [0, 0, 0, 1], [0.9, 0, 0, 0.1], [0, 1, 0, 0]]),
    emission=np.array([[1.0, 0, 0], [0, 0, 1], [1, 0, 0], [0, 1, 0]]),
    states=("A", "B", "C", "D"),
    symbols=("t", "o", "e"),
)

# The same three letters from arcs. The states are X, A, B, C and D, and every path begins in X.
TOE_OUTPUT = {
    "XA": {"t": 0.48, "o": 0.06, "e": 0.06},
    "XC": {"t": 0.2, "o": 0.08, "e": 0.12},
    "AB": {"e": 0.12},
    "AD": {"t": 0.088, "o": 0.616, "e": 0.176},
    "BD": {"t": 1.0},
    "CA": {"o": 1.0},
    "DB": {"o": 0.4, "e": 0.6},
}
TOE_ARCS = ArcHMM(np.eye(5)[0], arc_table("XABCD", "toe", TOE_OUTPUT), np.ones(5))
