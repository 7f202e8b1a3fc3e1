"""Model-written sample answers for 01_probability."""

import math
import random

import numpy as np

from tests.answers import Answers

answers = Answers("01_probability")
slip = answers.slip

slip("posterior", "in place", "joint = prior *", "joint = prior\n    joint *=")


@answers.wrong("conditional", "in place")
def rows_divided_in_place(counts):
    table = np.asarray(counts, dtype=float)
    for row in table:
        row /= row.sum() or 1
    return table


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
