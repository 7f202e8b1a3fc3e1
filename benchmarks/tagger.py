"""The model and data of the HMM rows, for both sides."""

import numpy as np
from hmmlearn.hmm import CategoricalHMM

from autograder.answers import load
from hmmcourse import data
from hmmcourse.arrays import Ints
from hmmcourse.hmm import HMM


def ewt(share: float) -> tuple[HMM, list[Ints], str]:
    """Lesson 8's tagger without STOP, which hmmlearn lacks; its training sentences; their name."""
    lesson, corpus = load("08_viterbi"), data.load("ewt-train", tags="xpos")
    model = lesson.count_tagger(corpus)
    model = model._replace(transition=model.transition / (1 - model.stop[:, None]), stop=None)
    sequences = lesson.encode_all(corpus, model.symbols)
    return model, sequences[: round(share * len(sequences))], corpus.name


def peer(model: HMM, **options: object) -> CategoricalHMM:
    states, symbols = model.emission.shape
    theirs = CategoricalHMM(states, n_features=symbols, implementation="scaling", **options)
    theirs.startprob_, theirs.transmat_, theirs.emissionprob_ = (t.copy() for t in model[:3])
    return theirs


def stacked(sequences: list[Ints]) -> tuple[Ints, list[int]]:
    """Sequences as hmmlearn takes them."""
    return np.concatenate(sequences)[:, None], [len(sequence) for sequence in sequences]
