"""The record types and worked examples of the lesson on entities and CRFs.

Sizes: S tags, F features, T words in a sentence, N words in a corpus.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy.sparse import csr_array

from hmmcourse.arrays import Floats, Ints
from hmmcourse.batch import Batch, pack
from hmmcourse.hmm import Scores, log

Span: TypeAlias = tuple[int, int, str]
"""(start, end, kind): the entity `words[start:end]`."""


class Weights(NamedTuple):
    """One number for each parameter of a linear tagger: its weight, its count or its gradient."""

    start: Floats  # (S,)
    transition: Floats  # (S, S): [previous, next]
    feature: Floats  # (F, S): [feature, tag]
    stop: Floats  # (S,)


def flatten(weights: Weights) -> Floats:
    """All the numbers in one new vector."""
    return np.concatenate([np.ravel(table) for table in weights])


def unflatten(vector: Floats, like: Weights) -> Weights:
    """Undo `flatten`: cut the vector into tables with the shapes of `like`."""
    pieces = np.split(vector, np.cumsum([table.size for table in like[:-1]]))
    return Weights(*(piece.reshape(table.shape) for piece, table in zip(pieces, like)))


def feature_matrix(rows: Iterable[Iterable[str]], number: Mapping[str, int]) -> csr_array:
    """A row for each word, with 1 in the columns of its features. Unnumbered ones are dropped."""
    columns: list[int] = []
    ends = [0]
    for row in rows:
        columns += [number[feature] for feature in row if feature in number]
        ends.append(len(columns))
    return csr_array((np.ones(len(columns)), columns, ends), shape=(len(ends) - 1, len(number)))


class TrainingSet(NamedTuple):
    """Tagged sentences, with a row for each word in the stored order of `batch`."""

    features: csr_array  # (N, F)
    batch: Batch  # its symbols are the true tags
    previous: Ints  # (N,): the true tag of the word before, or S for a first word
    observed: Weights  # how often the true paths use each weight


def training_set(features: csr_array, paths: Sequence[Sequence[int]], n_tags: int) -> TrainingSet:
    """Pack the true paths. `features` has the rows of all their words, in reading order."""
    batch = pack([np.array(path) for path in paths])
    stored = np.argsort(batch.place)
    features = features[stored]
    previous = np.concatenate([[n_tags, *path[:-1]] for path in paths])[stored]
    truth = np.eye(n_tags)[batch.symbols]
    moves = np.eye(n_tags + 1)[previous].T @ truth
    observed = Weights(moves[-1], moves[:-1], features.T @ truth, truth[batch.last].sum(axis=0))
    return TrainingSet(features, batch, previous, observed)


WORDS = ["Ada", "Lovelace", "showed", "Charles", "Babbage", "around", "London"]
SPANS = [(0, 2, "PER"), (3, 5, "PER"), (6, 7, "LOC")]

TOY = Weights(log([1, 2]), log([[2, 6], [2, 1]]), log([[1, 2], [1, 3], [1, 1]]), log([1, 1]))
"""Two tags and three features. The weights are logarithms of small whole numbers."""

TOY_FEATURES = csr_array([[1.0, 0, 1], [0, 1, 1]])
"""Two words: each has a feature of its own, and they share the third."""

LINCOLN_TAGS = ["B-LOC", "I-LOC", "B-ORG", "I-ORG"]


def lincoln(evidence: float) -> Scores:
    """Scores for "Lincoln Motors", where the second word adds `evidence` to the tag I-ORG."""
    steps = log([[0, 1, 0, 0], [0, 1, 0, 0], [0, 0, 0, 1], [0, 0, 0, 1]])
    local = np.array([[0.0, 0, 0, 0], [0, 0, 0, evidence]])
    return Scores(log([3, 0, 1, 0]), steps, local, np.zeros(4))
