"""The counts that the lesson on the Baum–Welch algorithm turns into probabilities."""

from typing import NamedTuple

from hmmcourse.arrays import Floats


class Counts(NamedTuple):
    """How often each event of an HMM happened, or is expected to have happened."""

    start: Floats  # (S,): sequences that begin in each state
    transition: Floats  # (S, S): [previous, next]
    emission: Floats  # (S, V): [state, symbol]
    stop: Floats  # (S,): sequences that end in each state, with or without STOP in the model
