import numpy as np
import pytest
from hmmlearn.hmm import CategoricalHMM

from autograder.answers import load
from autograder.hidden.hmms import all_paths, path_score, random_hmm
from hmmcourse.examples.hmms import DIARY, ICE_CREAM, JANET, LETTERS, NVD
from hmmcourse.hmm import log

model = load("08_viterbi")


def ranked(hmm, words, n):
    found = model.n_best(hmm.scores(hmm.encode(words)), n)
    return {hmm.names(path): np.exp(score) for path, score in found}


@pytest.mark.parametrize(
    "hmm, words, n, expected",
    [
        (NVD, "abc", 2, {"D N V": 0.02016, "D N N": 0.00768}),
        (NVD, "abcd", 1, {"D N V D": 0.0024192}),
        (LETTERS, "rry", 9, {"^V VC CV": 0.01792, "^C CC CV": 0.014112, "^C CV VV": 0.00206976}),
        (
            JANET,
            JANET.symbols,
            2,
            {"NNP MD VB DT NN": 2.013571e-15, "NNP MD RB DT NN": 1.432095e-15},
        ),
    ],
)
def test_worked_values(hmm, words, n, expected):
    assert ranked(hmm, words, n) == pytest.approx(expected, rel=1e-6, abs=0)
    assert hmm.names(model.viterbi(hmm.scores(hmm.encode(words)))[0]) == next(iter(expected))


def test_janet_in_total_and_greedily():
    scores = JANET.scores(JANET.encode(JANET.symbols))
    total = np.exp(model.semiring_total(scores, np.logaddexp, np.add))
    assert total == pytest.approx(3.446261e-15, rel=1e-6, abs=0)
    assert JANET.names(model.greedy(scores)) == "NNP MD RB DT NN"


def test_the_step_and_the_backtrace_by_hand():
    start, transition, local, _ = NVD.scores(NVD.encode("abc"))
    best, back = model.viterbi_step(start + local[0], transition, local[1])
    assert np.exp(best[:2]) == pytest.approx([0.096, 0.015])
    assert NVD.names(back[:2]) == "D D"
    assert model.backtrace(np.array([[0, 0, 0], [2, 2, 1], [1, 0, 0]]), 1) == [2, 0, 1]


def test_pruning_by_hand():
    column = log([0.01, 0.05, 0.03, 0.01])
    assert set(model.prune(column, threshold=0.4)) == set(model.prune(column, mass=0.7)) == {1, 2}
    assert np.exp(model.greatest_gain(log(NVD.transition))[2, 0]) == pytest.approx(7)


def test_two_paths_tie_on_the_ice_cream_diary():
    first, second, third = (np.exp(s) for _, s in model.n_best(ICE_CREAM.scores(DIARY), 3))
    assert [first, second] == pytest.approx([1.011487e-19] * 2, rel=1e-6, abs=0)
    assert third < 0.99 * first


@pytest.mark.parametrize("seed", range(12))
def test_agrees_with_enumeration_and_hmmlearn(seed):
    rng = np.random.default_rng(seed)
    hmm = random_hmm(rng, 4, 6, stop=seed % 2, zeros=0.25)
    sequences = [rng.integers(6, size=length) for length in (5, 1, 3, 6)]
    peer = CategoricalHMM(4, n_features=6)
    peer.startprob_, peer.transmat_, peer.emissionprob_ = hmm[:3]
    for observed, batched in zip(sequences, model.viterbi_batch(hmm, sequences)):
        scores = hmm.scores(observed)
        path, score = model.viterbi(scores)
        found = [score, path_score(scores, path), path_score(scores, batched)]
        assert found == pytest.approx([max(all_paths(scores).values())] * 3, abs=1e-9)
        if hmm.stop is None:
            assert score == pytest.approx(peer.decode(observed[:, None])[0], abs=1e-9)


def test_stays_finite_at_100_000_steps():
    scores = NVD.scores(np.random.default_rng(0).integers(4, size=100_000))
    path, score = model.viterbi(scores)
    assert np.isfinite(score) and score == pytest.approx(path_score(scores, path), rel=1e-9)


@pytest.mark.parametrize("rows, spread", [(3, 1), (600, 1), (600, 300)])
def test_every_way_of_advancing_is_exact(rows, spread):
    """Few sentences, many in which every state is in the race, and many in which few are."""
    rng = np.random.default_rng(rows + spread)
    transition = log(random_hmm(rng, 20, 2).transition)
    previous = spread * rng.normal(size=(rows, 20))
    previous[rng.random(previous.shape) < 0.2] = -np.inf
    found = model.advance(previous, transition, model.greatest_gain(transition))
    np.testing.assert_allclose(found, (previous[:, :, None] + transition).max(axis=1), rtol=1e-12)
