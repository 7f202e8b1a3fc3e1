"""The likelihood of a corpus against hmmlearn's scaled forward algorithm."""

import math
from collections.abc import Iterator
from functools import partial

from autograder.answers import load
from benchmarks.harness import Options, Row
from benchmarks.tagger import ewt, peer, stacked
from hmmcourse.arrays import Floats


def agree(totals: Floats, theirs: float) -> str:
    assert math.isclose(totals.sum(), theirs, rel_tol=1e-9)
    return "log likelihood to 1e-9"


def rows(options: Options) -> Iterator[Row]:
    model, sequences, name = ewt(options.share)
    score = partial(load("07_forward_backward").log_likelihood_batch, model)
    ours, theirs = partial(score, sequences), partial(peer(model).score, *stacked(sequences))
    work, tenth = f"Likelihood, {name}, {len(model.start)} states", partial(score, sequences[::10])
    yield Row(work, "hmmlearn, `scaling`", 8, ours, theirs, agree, tenth)
