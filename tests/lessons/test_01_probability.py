"""The worked values of 01_probability, and its model answers against SciPy."""

import itertools

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from scipy.stats.contingency import expected_freq

from autograder.answers import load
from hmmcourse.checking import Exercise
from hmmcourse.checks.l01_probability import COUNTS, LIKELIHOOD, PRIOR, seeded
from hmmcourse.examples.l01_probability import block_counts, count_table
from hmmcourse.lesson import FAILED, exercises, verdict
from tests.course import solution

model = load("01_probability")
EIGHT = np.array([386, 373, 399, 382, 355, 372, 406, 359])
each_seed = pytest.mark.parametrize("seed", range(5))


def test_two_tails_in_three_tosses():
    fair = {"".join(faces): 1 / 8 for faces in itertools.product("HT", repeat=3)}
    assert model.probability(fair, {"HTT", "THT", "TTH"}) == 3 / 8 == model.binomial(3, 0.5)[2]
    assert np.mean(model.simulate(0.5, 3, 100_000, 0) == 2) == approx(3 / 8, abs=0.006)
    assert model.mean_and_variance(np.arange(4), model.binomial(3, 0.5)) == (1.5, 0.75)


def test_the_series_of_trials():
    assert model.pooled(EIGHT, np.full(8, 1000)) == 0.379
    hits, trials = np.append(EIGHT, 7), np.array([1000] * 8 + [10])
    assert [model.pooled(hits, trials), np.mean(hits / trials)] == approx([0.379, 0.415], abs=5e-4)
    assert np.count_nonzero(abs(EIGHT - 375) < 2 * stats.binom.std(1000, 3 / 8)) == 7


def test_the_dice():
    die = np.arange(1, 7)
    totals = np.add.outer(die, die).ravel()
    assert model.mean_and_variance(die, np.full(6, 1 / 6)) == approx((3.5, 35 / 12))
    assert model.mean_and_variance(totals, np.full(36, 1 / 36)) == approx((7, 35 / 6))


def test_the_notebook_prints_the_worked_values():
    outputs = [o for cell in solution("01_probability").cells for o in cell.get("outputs", ())]
    printed = "".join(output.get("text", "") for output in outputs)
    for text in ["two tails    0.375", "\n0.379\n", "mean 3.5", "mean 7.0"]:
        assert text in printed


def test_the_toy_world():
    assert model.conditional(COUNTS) == approx(LIKELIHOOD)
    assert model.posterior(PRIOR, LIKELIHOOD, 1) == approx([0.75, 0.25])
    assert model.best_classes(PRIOR, LIKELIHOOD).tolist() == [0, 0, 1]
    world = model.network_joint(PRIOR, np.array([[0.95, 0.05], [0.2, 0.8]]), LIKELIHOOD)
    assert world[1, 1, 1] == approx(0.064) and world.sum(axis=0) == approx(COUNTS / 100)
    after_to = model.posterior(PRIOR[::-1], LIKELIHOOD, 1)
    assert after_to == approx([3 / 19, 16 / 19])
    assert model.conditional(world[1].T)[1] == approx(after_to)


def test_the_mistake_that_exercise_1_invites_is_named():
    exercise = exercises("01_probability")["probability"]
    report = verdict(exercise, lambda p, event: len(event) / len(p))
    assert report.startswith(FAILED) and "equally likely" in report


def test_an_unrepeatable_simulation_is_shown_beside_its_first_result():
    results = itertools.cycle([[1, 2, 2, 2], [2, 1, 1, 1], [1, 2, 1, 2]])
    report = verdict(Exercise("simulate", seeded(4, 0), []), lambda *_: next(results))
    assert "expected: [1, 2, 2, 2]" in report and "yours:    [2, 1, 1, 1]" in report


@pytest.mark.parametrize("n, p", [(0, 0.3), (4, 0.0), (4, 1.0), (17, 0.6), (1000, 0.375)])
def test_the_binomial_against_scipy(n, p):
    k, shares = np.arange(n + 1), model.binomial(n, p)
    assert shares == approx(stats.binom.pmf(k, n, p), rel=1e-9, abs=1e-15)
    assert model.mean_and_variance(k, shares) == approx(stats.binom.stats(n, p))


def test_the_normal_density_against_scipy():
    x = np.linspace(-5, 9, 30)
    assert model.normal_density(x, 2, 3) == approx(stats.norm.pdf(x, 2, np.sqrt(3)))


@each_seed
def test_simulation_and_moments_against_scipy(seed):
    found = np.bincount(model.simulate(0.3, 4, 5000, seed))
    assert stats.chisquare(found, 5000 * stats.binom.pmf(range(5), 4, 0.3)).pvalue > 1e-4
    rng = np.random.default_rng(seed)
    values, p = rng.permutation(20)[:6] - 8, rng.dirichlet(np.ones(6))
    assert model.mean_and_variance(values, p) == approx(
        stats.rv_discrete(values=(values, p)).stats()
    )


@each_seed
def test_independence_against_scipy(seed):
    joint = np.random.default_rng(seed).dirichlet(np.ones(15)).reshape(3, 5)
    gap = np.abs(joint - expected_freq(joint)).max()
    assert model.independent(expected_freq(joint), 1e-12)
    assert model.independent(joint, 1.001 * gap) and not model.independent(joint, 0.999 * gap)


@each_seed
def test_bayes_rule_and_conditional_independence(seed):
    rng = np.random.default_rng(seed)
    prior, step = rng.dirichlet(np.ones(3)), rng.dirichlet(np.ones(4), 3)
    joint = model.network_joint(prior, step, rng.dirichlet(np.ones(5), 4))
    backwards = model.conditional(joint.sum(axis=2).T)
    assert np.array([model.posterior(prior, step, y) for y in range(4)]) == approx(backwards)
    assert model.best_classes(prior, step).tolist() == backwards.argmax(axis=1).tolist()
    assert joint.sum() == approx(1) and not model.independent(joint.sum(axis=1), 1e-9)
    assert all(model.independent(joint[:, y] / joint[:, y].sum(), 1e-12) for y in range(4))


def test_count_table_against_scipy():
    pairs = [("n", "b"), ("v", "a"), ("n", "b"), ("n", "c"), ("x", "a")]
    expected = stats.contingency.crosstab(*zip(*pairs), levels=(["v", "n"], list("abc"))).count
    assert count_table(pairs, ["v", "n"], "abc").tolist() == expected.tolist()


def test_block_counts():
    tokens = list("aab" "cca" "bbb" "a")  # fmt: skip
    assert block_counts(tokens, ["b", "a", "z"], 3).tolist() == [[1, 0, 3], [2, 1, 0], [0, 0, 0]]
    [mixed] = block_counts(["a"] * 500 + ["b"] * 500, ["a"], 100, shuffle=True)
    assert mixed.sum() == 500 and 25 < mixed.min() <= mixed.max() < 75
    for size in (0, 6):
        with pytest.raises(ValueError, match="10 tokens do not make two blocks"):
            block_counts(tokens, ["a"], size)
