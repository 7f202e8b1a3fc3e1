import itertools

import numpy as np
import pytest
from hmmlearn.hmm import CategoricalHMM

from autograder.answers import load
from autograder.hidden.hmms import random_hmm, random_rows
from autograder.hidden.l07_forward_backward import (
    Independent,
    alphas,
    arc_paths,
    betas,
    enumerated,
    random_arcs,
)
from hmmcourse import data
from hmmcourse.batch import pack
from hmmcourse.examples.hmms import DIARY, ICE_CREAM, LETTERS, NVD
from hmmcourse.examples.l07_forward_backward import TINY, TOE, TOE_ARCS, ArcHMM
from hmmcourse.hmm import HMM, log

model = load("07_forward_backward")
ABC = NVD.encode("abc")


def assert_close(got, expected, atol=0):
    np.testing.assert_allclose(got, expected, rtol=1e-9, atol=atol, equal_nan=False)


def probability(hmm, observed):
    return model.forward(hmm, observed)[-1] @ hmm.end


def batched(hmm, sequences):
    batch = pack(sequences)
    local = hmm.emission.T[batch.symbols]
    state, pair, totals = model.posteriors_batch(hmm.start, hmm.transition, local, hmm.end, batch)
    return batch.unpack(state), pair, totals


@pytest.mark.parametrize(
    "hmm, words, expected",
    [
        (NVD, "abc", 0.038472),
        (NVD, "abcd", 0.00593514),
        (TOE, "toe", 0.568),
        (LETTERS, "try", 0.00693504),
    ],
)
def test_worked_totals(hmm, words, expected):
    observed = hmm.encode(words)
    assert_close(model.by_enumeration(hmm, observed), expected)
    assert_close((model.forward(hmm, observed) * model.backward(hmm, observed)).sum(1), expected)
    assert_close(np.exp(model.posteriors(hmm.scores(observed))[2]), expected)
    assert_close(np.exp(model.log_likelihood_batch(hmm, [observed])), expected)


@pytest.mark.parametrize(
    "hmm, words, path, expected",
    [
        (NVD, "abc", "D N V", 0.02016),
        (TOE, "toe", "A D B", 0.6 * 0.88),
        (TOE, "toe", "C D B", 0.4 * 0.1),
        (LETTERS, "try", "^C CC CV", 0.006048),
        (LETTERS, "try", "^C CV VV", 0.00088704),
    ],
)
def test_worked_paths(hmm, words, path, expected):
    states = np.array([hmm.states.index(name) for name in path.split()])
    assert_close(model.joint_probability(hmm, states, hmm.encode(words)), expected)


def test_worked_cells():
    alpha, (state, pair, _) = model.forward(NVD, ABC), model.posteriors(NVD.scores(ABC))
    assert_close(alpha[:2], [[0.03, 0.01, 0.3], [0.1004, 0.026, 0.0037]])
    assert_close(model.backward(NVD, ABC)[1, 0], 0.3)
    assert [state[1, 0], pair[0, 2, 0]] == pytest.approx([0.783, 0.749], abs=5e-4)
    z = alpha.sum(1) / [1, *alpha.sum(1)[:-1]]
    assert z == pytest.approx([0.34, 0.3826, 0.2957], abs=5e-5)
    assert model.log_sum_exp(np.array([-1000.0, -1001])) == pytest.approx(-999.687, abs=5e-4)
    assert alpha[0] / z[0] == pytest.approx([0.088, 0.029, 0.882], abs=5e-4)


@pytest.mark.parametrize(
    "words, cells",
    [
        ("t", [0, 0.48, 0, 0.2, 0]),
        ("to", [0, 0.2, 0, 0, 0.29568]),
        ("toe", [0, 0, 0.201408, 0, 0.0352]),
    ],
)
def test_worked_cells_on_arcs(words, cells):
    ending_in = [TOE_ARCS._replace(stop=only) for only in np.eye(5)]
    assert_close([model.arc_probability(arcs, TOE.encode(words)) for arcs in ending_in], cells)


def test_worked_total_on_arcs():
    assert_close(model.arc_probability(TOE_ARCS, TOE.encode("toe")), 0.236608)


def test_the_symbols_are_no_markov_chain():
    p = {words: probability(NVD, NVD.encode(words)) for words in ("aba", "ab", "cba", "cb")}
    assert [p["aba"] / p["ab"], p["cba"] / p["cb"]] == pytest.approx([0.164, 0.206], abs=5e-4)


def test_hindsight_on_the_ice_cream_diary():
    state, _, total = model.posteriors(ICE_CREAM.scores(DIARY))
    assert np.exp(total) == pytest.approx(9.127565e-19, rel=1e-6, abs=0)
    alpha = model.forward(ICE_CREAM, DIARY)
    warmer = state[:, 1] - alpha[:, 1] / alpha.sum(1)
    assert warmer[10] > 0.1 and warmer[13] < -0.1 and abs(warmer[-1]) < 1e-12


@pytest.mark.parametrize("seed", range(12))
def test_agrees_with_enumeration(seed):
    rng = np.random.default_rng(seed)
    hmm = random_hmm(rng, 3, 6, stop=seed % 2, zeros=0.3)
    sequences = [rng.integers(6, size=length) for length in (4, 1, 5, 2, 4)]
    expected = [enumerated(hmm.scores(observed)) for observed in sequences]
    for observed, truth in zip(sequences, expected):
        scores = hmm.scores(observed)
        alpha, beta = alphas(scores), betas(scores)
        assert_close(model.forward(hmm, observed), alpha)
        assert_close(model.backward(hmm, observed), beta)
        assert_close(model.log_forward(scores), log(alpha), atol=1e-12)
        assert_close(model.log_backward(scores), log(beta), atol=1e-12)
        for got, wanted in zip(model.posteriors(scores), truth, strict=True):
            assert_close(got, wanted)
    states, pairs, totals = zip(*expected)
    state, pair, log_totals = batched(hmm, sequences)
    assert_close(np.concatenate(state), np.concatenate(states))
    assert_close(pair, np.concatenate(pairs).sum(0))
    assert_close(log_totals, totals)
    assert_close(model.log_likelihood_batch(hmm, sequences), totals)


@pytest.mark.parametrize("implementation", ["log", "scaling"])
@pytest.mark.parametrize("seed", range(6))
def test_agrees_with_hmmlearn(seed, implementation):
    rng = np.random.default_rng(seed)
    hmm = random_hmm(rng, 4, 6, zeros=0.25)
    sequences = [np.array(model.sample(hmm, rng, length)[1]) for length in (30, 1, 200, 7)]
    peer = CategoricalHMM(4, n_features=6, implementation=implementation)
    peer.startprob_, peer.transmat_, peer.emissionprob_ = hmm[:3]
    states, _, totals = batched(hmm, sequences)
    likelihoods = model.log_likelihood_batch(hmm, sequences)
    for k, observed in enumerate(sequences):
        their_total, their_state = peer.score_samples(observed[:, None])
        state, _, total = model.posteriors(hmm.scores(observed))
        assert_close([total, totals[k], likelihoods[k]], their_total, atol=1e-12)
        assert_close([state, states[k]], [their_state] * 2, atol=1e-12)


@pytest.mark.parametrize("seed", range(8))
def test_arc_output_agrees_with_enumeration_and_converts_both_ways(seed):
    rng = np.random.default_rng(seed)
    arcs, observed = random_arcs(rng, 3, stop=seed % 2, zeros=0.3), rng.integers(6, size=4)
    paths, hmm = arc_paths(arcs, observed), model.to_state_output(arcs)
    total = sum(paths.values())
    assert_close(model.arc_probability(arcs, observed), total)
    assert_close(probability(hmm, observed), total)
    assert_close(model.arc_probability(model.to_arc_output(hmm), observed), total)
    taken = np.zeros((len(observed), 3, 3))
    for path, p in paths.items():
        taken[range(len(observed)), path[:-1], path[1:]] += p / total
    assert_close(model.posteriors(hmm.scores(observed))[0], taken[:, arcs.arcs.sum(2) > 0])


def test_removing_empty_transitions_agrees_with_following_them():
    rows = random_rows(np.random.default_rng(0), 3, 3 * 2 + 3 + 1)
    arcs, empty, stop = rows[:, :6].reshape(3, 3, 2), rows[:, 6:9], rows[:, 9]
    start, observed = np.array([0.2, 0.5, 0.3]), np.array([1, 0, 0])
    mass, total = np.outer([1, 0, 0, 0], start), 0  # [symbols emitted, state], after each step
    for _ in range(200):
        total += mass[-1] @ stop
        emitted = [np.zeros(3), *(row @ arcs[:, :, o] for row, o in zip(mass, observed))]
        mass = mass @ empty + emitted
    removed = model.without_empty(ArcHMM(start, arcs, stop), empty)
    assert_close(model.arc_probability(removed, observed), total)
    assert_close(removed.arcs.sum((1, 2)) + removed.stop, 1)


def test_samples_follow_the_model():
    rng = np.random.default_rng(0)
    drawn = [tuple(model.sample(TINY, rng, 50)[1]) for _ in range(2000)]
    for observed in [(0,), (1,), *itertools.product((0, 1), repeat=2)]:
        share = drawn.count(observed) / len(drawn)
        assert share == pytest.approx(probability(TINY, np.array(observed)), abs=0.025)


def test_log_space_is_right_at_100_000_steps():
    long = Independent(np.random.default_rng(0), 100_000, 2)
    (state, pair, total), expected = model.posteriors(long.scores), long.posteriors
    assert_close(total, expected[2])
    assert_close(state, expected[0], atol=1e-6)
    assert_close(pair, expected[1], atol=1e-6)


def test_scaling_is_right_at_100_000_steps():
    observed = np.random.default_rng(0).integers(4, size=100_000)
    peer = CategoricalHMM(3, n_features=4, implementation="scaling")
    peer.startprob_, peer.transmat_, peer.emissionprob_ = NVD[:3]
    their_total, their_state = peer.score_samples(observed[:, None])
    [state], pair, [total] = batched(NVD, [observed])
    assert_close([total, *model.log_likelihood_batch(NVD, [observed])], their_total)
    assert_close(state, their_state, atol=1e-9)
    assert_close(pair.sum(1), their_state[:-1].sum(0))


@pytest.mark.parametrize(
    "hmm, words",
    [(TOE, "ot"), (TOE, "teet"), (TOE._replace(stop=np.array([0, 1.0, 0, 0])), "to")],
    ids=["at the start", "on the way", "at STOP"],
)
def test_an_impossible_sequence_gives_minus_infinity_and_zeros(hmm, words):
    observed, possible = hmm.encode(words), hmm.encode("toe")
    with np.errstate(all="raise"):
        state, pair, total = model.posteriors(hmm.scores(observed))
        states, pairs, totals = batched(hmm, [observed, possible])
        likelihoods = model.log_likelihood_batch(hmm, [observed, possible])
    assert total == -np.inf and not (state.any() or pair.any() or states[0].any())
    assert_close([totals, likelihoods], [[-np.inf, np.log(0.568)]] * 2)
    assert_close(pairs, batched(hmm, [possible])[1])


def test_an_unreachable_state_that_fits_better_does_not_overflow():
    hmm = HMM(np.array([1.0, 0]), np.eye(2), np.array([[0.1, 0.9], [0.9, 0.1]]))
    [state], pair, [total] = batched(hmm, [np.zeros(1000, dtype=int)])
    assert_close(state, [[1, 0]] * 1000)
    assert_close(pair, [[999, 0], [0, 0]])
    assert_close(total, 1000 * np.log(0.1))


def test_a_symbol_that_the_model_lacks_is_an_error():
    with pytest.raises(IndexError):
        model.log_likelihood_batch(NVD, [np.array([0, 4])])


def test_the_tagger_is_a_model_and_knows_when_it_is_guessing(mirror):
    train, dev, _ = data.splits("ewt", tags="upos")
    tagger = model.count_tagger(train)
    assert_close([tagger.start.sum(), *tagger.emission.sum(1)], 1)
    assert_close(tagger.transition.sum(1) + tagger.stop, 1)
    gamma = np.concatenate(batched(tagger, model.encode_all(dev, tagger.symbols))[0])
    right = np.array(tagger.states)[gamma.argmax(1)] == np.concatenate(dev.tags)
    unsure = gamma.max(1) < 0.9
    assert right.mean() > 0.89 and unsure[~right].mean() > 3 * unsure.mean()
