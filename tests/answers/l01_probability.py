"""Model-written sample answers for 01_probability."""

import math
import random

import numpy as np

from tests.answers import Answers

answers = Answers("01_probability")
slip = answers.slip

slip("probability", "equally likely", "p.get(outcome, 0.0)", "1 / len(p)")
slip("probability", "missing from `p`", "p.get(outcome, 0.0)", "p[outcome]")
slip("probability", "multiplied", "sum(", "np.prod([", "in event)", "in event])")
slip("simulate", "other axis", "axis=1", "axis=0")
slip("simulate", "heads are counted", "< p_tails", "> p_tails")
slip("simulate", "`p_tails` is ignored", "< p_tails", "< 0.5")
slip("simulate", "shares of tails", ".sum(", ".mean(")
slip("simulate", "fall alike", "(trials, tosses)", "(trials, 1)", "axis=1)", "axis=1) * tosses")
slip("simulate", "same seed gives another", "default_rng(seed)", "default_rng()")
slip("simulate", "every seed", "default_rng(seed)", "default_rng(0)")
slip("pooled", "unweighted mean", "hits.sum() / trials.sum()", "np.mean(hits / trials)")
slip("pooled", "equally long", "trials.sum()", "(len(trials) * trials[0])")
slip("conditional", "wrong axis", "axis=1)[:, None]", "axis=0)")
slip("conditional", "[:, None]", "[:, None]", "")
slip("conditional", "the joint", "axis=1)[:, None]", ")")
slip("conditional", "empty row", "np.where(totals > 0, totals, 1)", "totals")
slip("conditional", "total below 1", "np.where(totals > 0, totals, 1)", "np.maximum(totals, 1)")
slip("independent", "exact equality", "<= tolerance", "== 0")
slip("independent", "product is wrong", "[:, None]", "")
slip("independent", "every cell must", ".max()", ".min()")
slip("independent", "absolute difference", "np.abs(", "(")
slip("independent", "absolute difference", "np.abs(joint - expected)", "(expected - joint)")
slip("independent", "`tolerance` is not applied", "<= tolerance", "<= 1e-9")
slip("independent", "`tolerance` is not applied", ".max()", ".sum()")
slip("independent", "for each cell", "bool(", "(", ".max()", "")
slip("posterior", "prior is left out", "prior * ", "")
slip("posterior", "not the posterior", "joint / joint.sum()", "likelihood[:, observed]")
slip("posterior", "divide by its total", " / joint.sum()", "")
slip("posterior", "sum of the products", "joint.sum()", "likelihood[:, observed].sum()")
slip("posterior", "a row was taken", "[:, observed]", "[observed]")
slip("posterior", "tiny p(y)", "joint.sum()", "(joint.sum() + 1e-12)")
slip("posterior", "in place", "joint = prior *", "joint = prior\n    joint *=")
slip("best_classes", "prior is left out", "prior[:, None] * ", "")
slip("best_classes", "acts as a row", "[:, None]", "")
slip("best_classes", "other axis", "axis=0", "axis=1")
slip("best_classes", "highest scores", ".argmax", ".max")
slip("best_classes", "added", "] * likelihood", "] + likelihood")
slip("network_joint", "p(x) is missing", "p_x[:, None, None] * ", "")
slip("network_joint", "axis of y", "p_x[:, None, None]", "p_x[:, None]")
slip("network_joint", "[y, x]", "y_given_x[:, :", "y_given_x.T[:, :")
slip("network_joint", "its parent is y", "[None, :, :]", "[:, None, :]")
slip("network_joint", "do not line up", "[:, :, None]", "")
slip("mean_and_variance", "mean is not weighted", "(p * values).sum()", "values.mean()")
slip("mean_and_variance", "standard deviation", "** 2).sum()", "** 2).sum() ** 0.5")
slip("mean_and_variance", "mean of the squares", "(values - mean)", "values")
slip("mean_and_variance", "distances are not weighted", "p * (values - mean) ** 2", "values.var()")
slip("binomial", "one sequence", "comb(n, k) * ", "")
slip("binomial", "k = n is missing", "n + 1", "n")
slip("binomial", "swapped", "p**k * (1 - p) ** (n - k)", "p ** (n - k) * (1 - p) ** k")


@answers.wrong("simulate", "before any loop")
def a_generator_for_each_trial(p_tails, tosses, trials, seed):
    return [sum(np.random.default_rng(seed).random(tosses) < p_tails) for _ in range(trials)]


@answers.wrong("conditional", "whole numbers")
def fractions_stored_as_integers(counts):
    table = np.zeros_like(counts)
    for x, row in enumerate(counts):
        if row.sum():
            table[x] = row / row.sum()
    return table


@answers.wrong("conditional", "in place")
def rows_divided_in_place(counts):
    table = np.asarray(counts, dtype=float)
    for row in table:
        row /= row.sum() or 1
    return table


@answers.wrong("best_classes", "gets no class")
def nothing_beats_a_score_of_zero(prior, likelihood):
    winners = []
    for column in likelihood.T:
        best, top = None, 0
        for x, score in enumerate(prior * column):
            if score > top:
                best, top = x, score
        winners.append(best)
    return winners


@answers.wrong("best_classes", "without dividing")
def divided_by_an_impossible_observation(prior, likelihood):
    products = (likelihood.T * prior).tolist()
    return [np.argmax([p / sum(column) for p in column]) for column in products]


@answers.wrong("binomial", "too large for a float")
def factorials_as_floats(n, p):
    f = math.factorial
    return [p**k * (1 - p) ** (n - k) * f(n) / f(k) / f(n - k) for k in range(n + 1)]


@answers.right("probability")
def one_less_the_opposite(p, event):
    return 1 - sum(share for outcome, share in p.items() if outcome not in event)


@answers.right("simulate")
def one_toss_at_a_time(p_tails, tosses, trials, seed):
    rng, tails = random.Random(seed), np.zeros(trials)
    for trial in range(trials):
        for _ in range(tosses):
            tails[trial] += rng.random() >= 1 - p_tails
    return tails


@answers.right("simulate")
def drawn_by_numpy(p_tails, tosses, trials, seed):
    return list(np.random.default_rng(seed).binomial(tosses, p_tails, trials))


@answers.right("simulate")
def single_draws_from_the_generator(p_tails, tosses, trials, seed):
    rng = np.random.default_rng(seed)
    return np.array([sum(rng.random() < p_tails for _ in range(tosses)) for _ in range(trials)])


@answers.right("pooled")
def weighted_mean(hits, trials):
    return np.average(hits / trials, weights=trials)


@answers.right("conditional")
def rows_as_lists(counts):
    return [[c / sum(row) if c else 0 for c in row] for row in counts.tolist()]


@answers.right("conditional")
def filled_row_by_row(counts):
    table = np.zeros(counts.shape)
    for x, row in enumerate(counts):
        if row.sum() > 0:
            table[x] = row / row.sum()
    return table


@answers.right("conditional")
def divided_with_a_warning(counts):
    return np.nan_to_num(counts / counts.sum(axis=1, keepdims=True))


@answers.right("independent")
def cell_by_cell(joint, tolerance):
    for (x, y), p in np.ndenumerate(joint):
        if abs(p - sum(joint[x]) * sum(joint[:, y])) > tolerance:
            return False
    return True


@answers.right("independent")
def close_to_the_outer_product(joint, tolerance):
    return np.allclose(joint, np.outer(joint.sum(1), joint.sum(0)), atol=tolerance)


@answers.right("posterior")
def the_joint_turned_round(prior, likelihood, observed):
    return conditional(likelihood.T * prior)[observed]


@answers.right("best_classes")
def last_of_the_tied(prior, likelihood):
    best = np.zeros(likelihood.shape[1])
    for y, column in enumerate(likelihood.T):
        best[y] = max((p * q, x) for x, (p, q) in enumerate(zip(prior, column)))[1]
    return best


@answers.right("best_classes")
def one_posterior_at_a_time(prior, likelihood):
    return [np.argmax(posterior(prior, likelihood, y)) for y in range(likelihood.shape[1])]


@answers.right("network_joint")
def three_loops(p_x, y_given_x, z_given_y):
    return [
        [[p * q * r for r in last] for q, last in zip(middle, z_given_y)]
        for p, middle in zip(p_x, y_given_x)
    ]


@answers.right("mean_and_variance")
def mean_square_less_squared_mean(values, p):
    return [p @ values, p @ values**2 - (p @ values) ** 2]


@answers.right("binomial")
def an_array_of_huge_coefficients(n, p):
    k = np.arange(n + 1)
    return np.array([math.comb(n, i) for i in k]) * p**k * (1 - p) ** (n - k)


@answers.right("binomial")
def pascals_triangle(n, p):
    row = [1.0]
    for _ in range(n):
        row = [a * (1 - p) + b * p for a, b in zip([*row, 0], [0, *row])]
    return row
