"""Weigh what two answers share by how rare it is in the class, and add it up over the lesson."""

import math
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy import sparse

from autograder.similarity.features import Features, Print

MODEL = ""  # the author of the model answers; no student's id is empty
# Evidence is counted in features that only the two have. A line of code has about 12.
ALIKE = 0.6  # the share of the shorter answer that the longer must contain
CHANCE = 10  # what any two answers to one exercise may share for nothing
SAME_FAILURE = 20  # for failing the tests as nobody else does
NATURAL = 0.3  # the most that a feature of the model answer weighs: the lesson leads to it
BAR, BAR_PER_BIT = 40, 4  # the evidence to be listed, and more each time the pairs double
MODEL_BAR = 100  # the evidence to be listed as a copy of the model answers
CROWD, TYPICAL = 20, 3  # in a class this large, also this many times a typical best match


class Piece(NamedTuple):
    """One author's answer to one exercise or question."""

    text: str
    features: Print
    failure: str = ""  # what the tests said, if it is wrong


class Match(NamedTuple):
    part: str
    evidence: float
    likeness: float
    others: int  # how many more students have an answer as close
    same_failure: bool
    lines: tuple[set[int], ...]  # of each answer, those that hold the rare features


class Pair(NamedTuple):
    authors: tuple[str, str]  # the second may be MODEL
    evidence: float
    matches: list[Match]


Class = Mapping[str, Mapping[str, Piece]]  # by author, then by part


def rarity(others: int, size: int) -> float:
    """1 if no other student has it, and near 0 if all do."""
    return (1 - math.log(max(others, 0) + 1) / math.log(size + 2)) ** 2


def overlaps(sets: list[Features], weight: Mapping[str, float]) -> np.ndarray:
    """For every two sets, the weight of what is in both."""
    column = {feature: k for k, feature in enumerate(weight)}
    cells = [(row, column[f]) for row, found in enumerate(sets) for f in found if f in column]
    places = np.array(cells, dtype=int).reshape(-1, 2).T
    has = sparse.csr_array((np.ones(len(cells)), places), shape=(len(sets), len(column)))
    return (has.multiply(np.array([list(weight.values())])) @ has.T).toarray()


class Part:
    """The class's answers to one exercise, compared with each other. The model's is the last."""

    def __init__(self, name: str, pieces: list[Piece], given: set[str]) -> None:
        self.name, self.pieces = name, pieces
        *students, model = pieces
        shapes = [piece.features.shape for piece in pieces]
        everything = [piece.features.shape | piece.features.wording for piece in pieces]
        counts = Counter(f for found in everything[:-1] for f in found if f not in given)
        natural = everything[-1].keys() & counts.keys()
        self.weight = {f: rarity(count - 2, len(students)) for f, count in counts.items()}
        self.weight |= {f: NATURAL * self.weight[f] for f in natural}

        shared = overlaps(
            shapes, dict.fromkeys(counts.keys() | model.features.shape.keys() - given, 1)
        )
        sizes = shared.diagonal()
        self.likeness = shared / np.maximum(np.minimum.outer(sizes, sizes), 1)
        rare = overlaps(everything, self.weight)
        # A leak can reach a whole class, so being common does not excuse a copy of the model.
        leaked = overlaps(everything, dict.fromkeys(natural, 1))[-1]
        rare[-1] = rare[:, -1] = leaked
        self.likeness[-1] = self.likeness[:, -1] = shared[-1] / np.maximum(sizes, max(sizes[-1], 1))

        failures = Counter(piece.failure for piece in students)
        kinds = np.array([list(failures).index(p.failure) if p.failure else -1 for p in pieces])
        self.same_failure = (kinds[:, None] == kinds) & (kinds >= 0)
        oddness = np.array([rarity(failures[p.failure] - 2, len(students)) for p in pieces])
        rare += SAME_FAILURE * oddness * self.same_failure

        closeness = np.clip((self.likeness - ALIKE) / (1 - ALIKE), 0, 1)
        closeness[-1] = closeness[:, -1] = closeness[-1] ** 2
        self.evidence = np.maximum(rare * closeness - CHANCE, 0)
        # Two copies of the model answer are each listed with it, and not with each other.
        both = np.append(self.likeness[-1, :-1] == 1, False)
        self.evidence[np.outer(both, both)] = 0
        np.fill_diagonal(self.evidence, 0)

    def match(self, a: int, b: int) -> Match:
        found = [self.pieces[k].features.shape | self.pieces[k].features.wording for k in (a, b)]
        shared = found[0].keys() & found[1].keys() & self.weight.keys()
        heaviest = max(map(self.weight.__getitem__, shared), default=0)
        model = b == len(self.pieces) - 1
        rare = [f for f in shared if model or self.weight[f] >= heaviest / 4]
        as_close = np.flatnonzero(self.likeness[b, :-1] >= self.likeness[a, b])
        return Match(
            self.name,
            float(self.evidence[a, b]),
            float(self.likeness[a, b]),
            len(set(as_close) - {a, b}),
            bool(self.same_failure[a, b]),
            tuple({line for f in rare for line in features[f]} for features in found),
        )


def bar(evidence: np.ndarray) -> float:
    """What two students must share to be listed. Many pairs give chance many tries."""
    size = len(evidence)
    fixed = BAR + BAR_PER_BIT * math.log2(max(size * (size - 1) / 2, 1))
    typical = np.median(evidence.max(axis=1)) if size >= CROWD else 0
    return float(np.clip(TYPICAL * typical, fixed, 2 * fixed))  # capped, as most may have copied


def compare(class_: Class, given: Mapping[str, set[str]]) -> list[Pair]:
    """The pairs that pass the bar, strongest first. `given` has each part's free features."""
    authors, nothing = [*sorted(class_.keys() - {MODEL}), MODEL], Piece("", Print({}, {}))
    parts = [
        Part(name, [class_[author].get(name, nothing) for author in authors], free)
        for name, free in given.items()
    ]
    evidence = np.sum([part.evidence for part in parts], axis=0)
    listed = evidence >= bar(evidence[:-1, :-1])
    listed[:, -1] = evidence[:, -1] >= MODEL_BAR
    pairs = [
        Pair(
            (authors[a], authors[b]),
            float(evidence[a, b]),
            [part.match(a, b) for part in parts if part.evidence[a, b]],
        )
        for a, b in np.argwhere(np.triu(listed))
    ]
    return sorted(pairs, key=lambda pair: -pair.evidence)
