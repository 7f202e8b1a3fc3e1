"""Random models, and enumeration as the oracle for everything that a trellis computes."""

import itertools
import math
from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from hmmcourse.arrays import Floats
from hmmcourse.hmm import HMM, Scores


def random_rows(rng: Generator, rows: int, columns: int, zeros: float = 0.0) -> Floats:
    """Rows that sum to 1, with about the share `zeros` of their entries 0."""
    weights = rng.uniform(0.05, 1, (rows, columns)) ** 2
    weights[(rng.random(weights.shape) < zeros) & (weights < weights.max(1, keepdims=True))] = 0
    return weights / weights.sum(1, keepdims=True)


def random_hmm(
    rng: Generator, states: int, symbols: int, *, stop: bool = False, zeros: float = 0.0
) -> HMM:
    """With `zeros`, some sequences may be impossible. STOP probabilities are never 0."""
    start = random_rows(rng, 1, states, zeros)[0]
    transition = random_rows(rng, states, states, zeros)
    emission = random_rows(rng, states, symbols, zeros)
    if not stop:
        return HMM(start, transition, emission)
    end = rng.uniform(0.1, 0.75, states) ** 2
    return HMM(start, transition * (1 - end)[:, None], emission, end)


def random_scores(rng: Generator, length: int, states: int, zeros: float = 0.0) -> Scores:
    """Unnormalised log scores. About the share `zeros` are -inf, but some path is possible."""
    shapes = [(states,), (states, states), (length, states), (states,)]
    finite = Scores(*(rng.normal(-2, 1.5, shape) for shape in shapes))
    scores = Scores(*(np.where(rng.random(a.shape) < zeros, -np.inf, a) for a in finite))
    path = rng.integers(states, size=length)
    places = [path[0], (path[:-1], path[1:]), (np.arange(length), path), path[-1]]
    for table, original, place in zip(scores, finite, places):
        table[place] = original[place]
    return scores


def path_score(scores: Scores, path: Sequence[int]) -> float:
    """The log score of one path, from the definition. ValueError if it is not a path."""
    length, states = scores.local.shape
    if len(path) != length or any(state not in range(states) for state in path):
        raise ValueError("not a path through this trellis")
    path = [int(state) for state in path]
    terms = [scores.start[path[0]], scores.stop[path[-1]]]
    terms += [scores.local[t, state] for t, state in enumerate(path)]
    terms += [scores.transition[i, j] for i, j in itertools.pairwise(path)]
    return math.fsum(terms)


def all_paths(scores: Scores) -> dict[tuple[int, ...], float]:
    """Every one of the S ** T paths with its log score, best first."""
    length, states = scores.local.shape
    paths = np.array(list(itertools.product(range(states), repeat=length)))
    totals = scores.start[paths[:, 0]] + scores.stop[paths[:, -1]]
    totals += scores.local[np.arange(length), paths].sum(1)
    totals += scores.transition[paths[:, :-1], paths[:, 1:]].sum(1)
    order = np.argsort(-totals, kind="stable")
    return dict(zip(map(tuple, paths[order].tolist()), totals[order].tolist()))
