import numpy as np
import pytest
from hmmlearn.hmm import CategoricalHMM, GaussianHMM
from hmmlearn.vhmm import VariationalCategoricalHMM
from numpy.testing import assert_allclose

from autograder.answers import load
from autograder.hidden.hmms import path_score, random_hmm
from autograder.hidden.l09_baum_welch import (
    awkward,
    enumerated,
    enumerated_arcs,
    estimated,
    left_to_right,
    random_arcs,
    restricted,
)
from hmmcourse import data
from hmmcourse.batch import pack
from hmmcourse.checking import same
from hmmcourse.examples.hmms import DIARY, ICE_CREAM, NVD
from hmmcourse.hmm import HMM

model = load("09_baum_welch")


def sample(hmm, rng, lengths):
    """Sequences that the model can emit."""
    sequences = []
    for length in lengths:
        observed, odds = [], hmm.start
        for _ in range(length):
            state = rng.choice(len(odds), p=odds / odds.sum())
            observed.append(rng.choice(hmm.emission.shape[1], p=hmm.emission[state]))
            odds = hmm.transition[state]
        sequences.append(np.array(observed))
    return sequences


def both_steps(hmm, sequences):
    """One iteration, sequence by sequence and all at once."""
    counts, total = model.corpus_counts(hmm, pack(sequences))
    return model.em_step(hmm, sequences), (model.maximise(counts, hmm), total)


@pytest.mark.parametrize("size", [1, 7, 40, 1000])
def test_the_e_step_in_parts_counts_every_sequence_once(size):
    rng = np.random.default_rng(size)
    hmm = random_hmm(rng, 3, 4)
    batch = pack([rng.integers(4, size=n) for n in rng.integers(1, 12, size=30)])
    parts = batch.split(size)
    assert max(len(part.symbols) for part in parts) < size + 11
    assert (len(parts) == 1) == (size == 1000)
    (counts, total), (whole, expected) = model.e_step(hmm, parts), model.corpus_counts(hmm, batch)
    for ours, theirs in zip((*counts, total), (*whole, expected)):
        assert_allclose(ours, theirs, rtol=1e-9)


def test_eisners_ice_creams():
    hmms, p = [ICE_CREAM], []
    for _ in range(11):
        improved, total = model.em_step(hmms[-1], [DIARY])
        hmms.append(improved)
        p.append(np.exp(total))
    assert_allclose([p[0], p[1], p[10]], [9.127565e-19, 1.104142e-16, 4.513573e-16], rtol=1e-6)
    assert_allclose(hmms[1].emission[0], [0.676502, 0.218819, 0.104678], atol=1e-6)
    exits = [*hmms[1].transition[0], hmms[1].stop[0]]
    assert_allclose(exits, [0.875741, 0.108960, 0.015299], atol=1e-6)


def test_two_best_paths_tie_under_the_guess():
    scores = ICE_CREAM.scores(DIARY)
    path, best = model.viterbi(scores)
    tied = [path_score(scores, [*path[:26], day_27, *path[27:]]) for day_27 in (0, 1)]
    assert_allclose(np.exp([best, *tied]), 1.011487e-19, rtol=1e-6)


def test_the_two_labelled_diaries():
    diaries = [ICE_CREAM.encode("331"), ICE_CREAM.encode("12")]
    counts = model.count_paths(diaries, [np.array([1, 1, 0]), np.array([0, 0])], 2, 3)
    assert model.maximise(counts, ICE_CREAM).transition[0, 0] == pytest.approx(1 / 3)
    assert model.maximise(counts, ICE_CREAM._replace(stop=None)).transition[0, 0] == 1


def test_the_two_day_diary():
    counts, total = model.expected_counts(ICE_CREAM, ICE_CREAM.encode("31"))
    assert np.exp(total) == pytest.approx(0.0081)
    assert_allclose(counts.transition, [[0.346, 0.006], [0.302, 0.346]], atol=5e-4)
    assert_allclose(counts.emission[[0, 1], [0, 2]], 0.648, atol=5e-4)


@pytest.mark.parametrize("seed", range(12))
def test_one_step_agrees_with_enumeration_and_hmmlearn(seed):
    rng = np.random.default_rng(seed)
    hmm = random_hmm(rng, 3, 5, stop=seed % 2, zeros=0.25)
    sequences = sample(hmm, rng, [5, 1, 3, 5])
    counts, total = enumerated(hmm, sequences)
    steps = both_steps(hmm, sequences)
    assert same(steps, [(estimated(counts, hmm), total)] * 2, rtol=0, atol=1e-9)
    if hmm.stop is None:
        peer = CategoricalHMM(3, n_features=5, n_iter=1, init_params="")
        peer.startprob_, peer.transmat_, peer.emissionprob_ = hmm[:3]
        peer.fit(np.concatenate(sequences)[:, None], list(map(len, sequences)))
        for new, _ in steps:
            assert_allclose(new.start, peer.startprob_, rtol=0, atol=1e-9)
            left = counts.transition.any(axis=1)  # hmmlearn zeroes the other rows
            assert_allclose(new.transition[left], peer.transmat_[left], rtol=0, atol=1e-9)
            assert_allclose(new.emission[left], peer.emissionprob_[left], rtol=0, atol=1e-9)
        assert total == pytest.approx(peer.monitor_.history[0], abs=1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_arc_counts_agree_with_enumeration_and_improve_the_likelihood(seed):
    rng = np.random.default_rng(seed)
    start, arcs = random_arcs(rng, 3, 4)
    arcs, observed = restricted(arcs, np.s_[1, 2]), rng.integers(4, size=5)
    expected = enumerated_arcs(start, arcs, observed)
    assert_allclose(model.arc_counts(start, arcs, observed), expected, rtol=0, atol=1e-9)
    p = []
    for _ in range(4):
        p.append(np.linalg.multi_dot([start, *arcs.transpose(2, 0, 1)[observed], np.ones(3)]))
        counts = model.arc_counts(start, arcs, observed)
        arcs = counts / counts.sum(axis=(1, 2), keepdims=True)
    assert np.diff(p).min() > -1e-12


@pytest.mark.parametrize("seed", range(8))
def test_likelihood_never_falls_and_zeros_stay(seed):
    rng = np.random.default_rng(seed)
    hmm = random_hmm(rng, 4, 6, stop=seed % 2, zeros=0.3)
    trained, bits = model.train(hmm, pack(sample(hmm, rng, [9, 1, 14, 6])), 30, model.maximise)
    assert np.diff(bits).max() < 1e-12 and bits[-1] < bits[0]
    assert not any(new[old == 0].any() for new, old in zip(trained[:3], hmm[:3]))


def test_likelihood_never_falls_with_tied_emissions():
    rng, groups = np.random.default_rng(0), np.array([0, 1, 0, 1])
    hmm = random_hmm(rng, 4, 6)
    hmm = hmm._replace(emission=hmm.emission[groups])

    def step(counts, old):
        return model.maximise(counts._replace(emission=model.tie(counts.emission, groups)), old)

    trained, bits = model.train(hmm, pack(sample(hmm, rng, [20] * 4)), 30, step)
    assert np.diff(bits).max() < 1e-12
    assert_allclose(trained.emission[:2], trained.emission[2:])


@pytest.mark.parametrize("stop", [False, True])
def test_an_unvisited_state_and_an_impossible_sequence_leave_valid_rows(stop):
    hmm = awkward(np.random.default_rng(0), stop)
    for new, total in both_steps(hmm, [np.array([1, 2, 0]), np.array([1, 4, 3])]):
        assert total == -np.inf
        assert_allclose(new.transition.sum(axis=1) + (new.stop if stop else 0), 1)
        assert_allclose(new.emission.sum(axis=1), 1)
        assert_allclose(new.emission[2], hmm.emission[2])


def test_a_sequence_too_short_to_stop_adds_no_counts():
    hmm, short, long = left_to_right(np.random.default_rng(0)), np.arange(2), np.arange(4)
    alone, _ = model.em_step(hmm, [long])
    assert same(both_steps(hmm, [short, long]), [(alone, -np.inf)] * 2)


def test_a_uniform_start_gets_stuck_at_the_unigram_model():
    trained, bits = model.train(model.flat_model(np.ones((2, 3))), pack([DIARY]), 5, model.maximise)
    assert_allclose(trained.emission, [np.bincount(DIARY) / len(DIARY)] * 2)
    assert_allclose(bits[1:], bits[1])


def test_stays_finite_at_100_000_steps():
    observed = np.random.default_rng(0).integers(4, size=100_000)
    singly, together = both_steps(NVD, [observed])
    assert np.isfinite(singly[1]) and same(singly, together)
    arcs = NVD.transition[:, :, None] * NVD.emission
    assert_allclose(model.arc_counts(NVD.start, arcs, observed).sum((0, 1)), np.bincount(observed))


def test_an_unreachable_state_that_fits_better_leaves_the_counts_finite():
    arcs = np.eye(2)[:, :, None] * [[0.1, 0.9], [0.9, 0.1]]
    counts = model.arc_counts(np.array([1.0, 0]), arcs, np.zeros(1000, dtype=int))
    assert_allclose(counts.ravel(), [1000, 0, 0, 0, 0, 0, 0, 0])
    hmm = HMM(np.array([1.0, 0]), np.eye(2), arcs.sum(axis=0))
    for new, total in both_steps(hmm, [np.zeros(1000, dtype=int)]):
        assert total == pytest.approx(1000 * np.log(0.1))
        assert_allclose(new.emission, [[1, 0], [0.9, 0.1]])


def test_the_gaussian_step_agrees_with_hmmlearn():
    values = np.random.default_rng(0).normal(1, 2, (50, 1))
    peer = GaussianHMM(3, n_iter=1, init_params="", covars_prior=0)
    peer.startprob_, peer.transmat_ = NVD[:2]
    peer.means_, peer.covars_ = np.array([[-1.0], [1], [2]]), np.array([[1.0], [2], [3]])
    ours = model.fit_gaussians(peer.predict_proba(values), values[:, 0], 0)
    peer.fit(values)
    assert_allclose(ours, [peer.means_.ravel(), peer.covars_.ravel()], rtol=0, atol=1e-9)


def test_the_variational_step_agrees_with_hmmlearn():
    rng = np.random.default_rng(0)
    observed, peer = (
        rng.integers(4, size=40),
        VariationalCategoricalHMM(3, n_iter=1, init_params=""),
    )
    tables = {"startprob": (1, 3), "transmat": (3, 3), "emissionprob": (3, 4)}

    def weights():
        rows = [np.atleast_2d(getattr(peer, f"{name}_posterior_")) for name in tables]
        start, transition, emission = (model.variational_weights(row, 0 * row) for row in rows)
        return HMM(start[0], transition, emission)

    for name, shape in tables.items():
        setattr(peer, f"{name}_prior_", np.full(shape, 0.1).squeeze())
        setattr(peer, f"{name}_posterior_", rng.uniform(1, 5, shape).squeeze())
    ours, _ = model.train(weights(), pack([observed]), 1, model.bayesian_step)
    peer.fit(observed[:, None])
    assert same(ours, weights(), rtol=0, atol=1e-9)


def test_tying_pools_the_smoothed_counts():
    hmm = random_hmm(np.random.default_rng(0), 4, 2)
    counts = model.Counts(hmm.start, hmm.transition, np.array([[9, 1], [1, 1], [0, 2], [0, 0]]), 0)
    assert_allclose(
        model.tied_step(counts, hmm).emission, [[9.2 / 12.4, 3.2 / 12.4], [0.5, 0.5]] * 2
    )


def test_many_to_one_lets_states_share_a_tag():
    assert model.many_to_one(np.array([0, 0, 1, 1, 1, 2]), np.array([1, 1, 1, 1, 0, 0])) == 5 / 6


def test_vowels_emerge_from_the_brown_corpus(mirror):
    stream = "_".join(filter(str.isalpha, data.load("brown").head(4000).lower().tokens))
    lines, alphabet = model.encode_all([stream[k : k + 30] for k in range(0, 12_000, 30)])
    blank, rng = model.flat_model(np.ones((2, len(alphabet)))), np.random.default_rng(0)
    runs = [
        model.train(model.shaken(blank, rng), pack(lines), 60, model.maximise) for _ in range(5)
    ]
    side = min(runs, key=lambda run: run[1][-1])[0].emission.argmax(axis=0)
    assert set(np.array(alphabet)[side == side[alphabet.index("e")]]) == set("aeiou_")
