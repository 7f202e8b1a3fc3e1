"""Small random inputs that a student can read."""

import numpy as np
from numpy.random import Generator

from hmmcourse.arrays import Floats
from hmmcourse.hmm import HMM, Scores


def tenths(rng: Generator, *shape: int, low: float = -6, high: float = 0) -> Floats:
    """Numbers with one decimal, from `low` up to but not including `high`."""
    return rng.integers(round(10 * low), round(10 * high), shape) / 10


def shares(rng: Generator, *shape: int, zeros: float = 0) -> Floats:
    """Hundredths that sum to 1 along the last axis. About the share `zeros` of them are 0."""
    weights = rng.uniform(0.2, 1, shape) ** 2
    kept = (rng.random(shape) >= zeros) | (weights == weights.max(axis=-1, keepdims=True))
    running = np.cumsum(weights * kept, axis=-1)
    return np.diff(np.round(100 * running / running[..., -1:]), prepend=0) / 100


def hmm(rng: Generator, states: int, symbols: int, stop: bool = False, zeros: float = 0) -> HMM:
    start, emission = shares(rng, states), shares(rng, states, symbols)
    if not stop:
        return HMM(start, shares(rng, states, states, zeros=zeros), emission)
    rows = shares(rng, states, states + 1, zeros=zeros)
    return HMM(start, rows[:, :-1], emission, rows[:, -1])


def scores(rng: Generator, length: int, states: int, zeros: float = 0) -> Scores:
    """Log scores with two decimals. About the share `zeros` of the transitions are -inf."""
    shapes = [(states,), (states, states), (length, states), (states,)]
    start, transition, local, stop = (rng.integers(-400, 0, shape) / 100 for shape in shapes)
    transition[shares(rng, states, states, zeros=zeros) == 0] = -np.inf
    return Scores(start, transition, local, stop)


def words(rng: Generator, length: int, types: str = "a b c d") -> list[str]:
    """A text in which the earlier of these words are the more common."""
    pool = types.split()
    weights = 1 / np.arange(2, len(pool) + 2)
    return [pool[k] for k in rng.choice(len(pool), length, p=weights / weights.sum())]
