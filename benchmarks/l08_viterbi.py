"""Exact Viterbi against hmmlearn: on a tagger, and on a flat model where no state is skipped."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from autograder.answers import load
from autograder.hidden.hmms import path_score, random_hmm
from benchmarks.harness import Options, Row
from benchmarks.tagger import ewt, peer, stacked
from hmmcourse.arrays import Ints
from hmmcourse.hmm import HMM


def row(work: str, target: float, model: HMM, sequences: list[Ints]) -> Row:
    decode = partial(load("08_viterbi").viterbi_batch, model)
    scores = model.scores(np.arange(model.emission.shape[1]))

    def agree(paths: list[Ints], theirs: tuple[float, Ints]) -> str:
        trellises = (scores._replace(local=scores.local[observed]) for observed in sequences)
        total = sum(path_score(trellis, path.tolist()) for trellis, path in zip(trellises, paths))
        assert math.isclose(total, theirs[0], rel_tol=1e-9)
        return "path scores to 1e-9"

    ours, theirs = partial(decode, sequences), partial(peer(model).decode, *stacked(sequences))
    return Row(work, "hmmlearn", target, ours, theirs, agree, partial(decode, sequences[::10]))


def rows(options: Options) -> Iterator[Row]:
    model, sequences, name = ewt(options.share)
    yield row(f"Exact Viterbi, {name}, {len(model.start)} states", 4, model, sequences)
    flat = random_hmm(np.random.default_rng(0), *model.emission.shape)
    yield row("The same with a random model", 1, flat, sequences)
