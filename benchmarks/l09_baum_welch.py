"""One Baum–Welch iteration against hmmlearn, from the list of sentences to the new model."""

import logging
from collections.abc import Iterator
from functools import partial

from numpy.testing import assert_allclose

from autograder.answers import load
from benchmarks.harness import Options, Row
from benchmarks.tagger import ewt, peer, stacked
from hmmcourse.arrays import Ints
from hmmcourse.batch import pack
from hmmcourse.hmm import HMM


def agree(ours: tuple[HMM, float], theirs: tuple[HMM, float]) -> str:
    assert_allclose(ours[1], theirs[1], rtol=1e-9)
    for our_table, their_table in zip(ours[0][:3], theirs[0][:3]):
        assert_allclose(our_table, their_table, rtol=0, atol=1e-9)
    return "all parameters and the log-likelihood to 1e-9"


def rows(options: Options) -> Iterator[Row]:
    logging.getLogger("hmmlearn").setLevel(logging.ERROR)  # it warns of more parameters than data
    model, sequences, name = ewt(options.share)
    lesson, (symbols, lengths) = load("09_baum_welch"), stacked(sequences)

    def iterate(sentences: list[Ints]) -> tuple[HMM, float]:
        counts, total = lesson.e_step(model, lesson.parts_of(pack(sentences), model))
        return lesson.maximise(counts, model), total

    def theirs() -> tuple[HMM, float]:
        fit = peer(model, n_iter=1, init_params="").fit(symbols, lengths)
        return HMM(fit.startprob_, fit.transmat_, fit.emissionprob_), fit.monitor_.history[0]

    work = f"One Baum–Welch iteration, {name}, {len(model.start)} states"
    ours, tenth = partial(iterate, sequences), partial(iterate, sequences[::10])
    yield Row(work, "hmmlearn, `scaling`", 5, ours, theirs, agree, tenth)
