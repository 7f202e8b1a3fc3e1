"""Visible checks for 01_probability."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hmmcourse.checking import Case, Example, Exercise, same
from hmmcourse.checks.seeds import seed_trials

WORDS = {"book": 0.5, "fish": 0.32, "run": 0.18}
COUNTS = np.array([[48, 24, 8], [2, 8, 10]])
PRIOR = np.array([0.8, 0.2])
LIKELIHOOD = np.array([[0.6, 0.3, 0.1], [0.1, 0.4, 0.5]])


def shares(got: Any, expected: Sequence[float]) -> bool:
    """Whether a result is 4,000 counts, with about these shares of 0, 1, 2 and so on."""
    found = [np.mean(np.equal(got, k)) for k in range(len(expected))]
    return np.shape(got) == (4000,) and same(found, expected, rtol=0, atol=0.055)


def spread(got: Any, *args: Any) -> tuple[str, float, float]:
    """What right simulations have in common, roughly."""
    return str(np.shape(got)), np.mean(got), np.std(got)


def seeded(trials: int, seed: int) -> list[Case]:
    def varied(got: Any) -> bool:
        return np.shape(got) == (trials,) and {1, 2} <= set(got) <= {0, 1, 2, 3}

    about, sample = f"p_tails=0.5, tosses=3, trials={trials}", [k % 3 for k in range(trials)]
    return seed_trials(lambda number: (0.5, 3, trials, number), seed, about, sample, varied)


EXERCISES = [
    Exercise(
        "probability",
        [Example(WORDS, {"book", "run"}, expect=0.68)],
        [
            "Start a total at 0, and go through the outcomes of the event.",
            "`p.get(outcome, 0)` is the outcome's probability, or 0 if `p` does not list it.",
        ],
    ),
    Exercise(
        "simulate",
        [
            Example(
                *(0.2, 3, 4000, 1),
                about="p_tails=0.2, tosses=3, trials=4000, seed=1\n"
                "about 51 % of the trials should have no tail, and 38 % one",
                expect=[0, 1, 0, 0, 1, 2, 0, 1, 0, 1] * 400,
                accept=lambda got: shares(got, [0.512, 0.384, 0.096, 0.008]),
                rtol=0.1,
                atol=0.05,
            ),
            *seeded(80, 7),
        ],
        [
            "Think of a table with one row for each trial and one column for each toss.",
            "Comparing a table of random numbers with `p_tails` makes a table of True and False.",
            "You want one total for each row, so the axis of the tosses has to disappear.",
        ],
        view=spread,
    ),
    Exercise(
        "pooled",
        [Example(np.array([30, 7]), np.array([90, 10]), expect=0.37)],
        [
            "Imagine all the trials written down in one list. How long is it?",
            "Divide once, at the end: all the hits by all the trials.",
        ],
    ),
    Exercise(
        "conditional",
        [Example(COUNTS.astype(float), expect=LIKELIHOOD, keeps_input=True)],
        [
            "Each cell is divided by the total of its row. Which axis disappears in those totals?",
            "For a table of shape (2, 3) the totals have shape (2,), and you need (2, 1).",
            "Before dividing, replace each total of 0 by 1: that row is all zeros anyway. Divide "
            "with `/`, since `/=` cannot put fractions into an array of integers.",
        ],
    ),
    Exercise(
        "independent",
        [Example(np.array([[0.1875, 0.0625], [0.5625, 0.1875]]), 1e-9, expect=True)],
        [
            "The two marginals are the sums over the two axes.",
            "A column times a row broadcasts to the table of all products, shaped like `joint`.",
            "`np.abs` removes the signs of the differences. Only the largest one matters.",
        ],
    ),
    Exercise(
        "posterior",
        [Example(PRIOR, LIKELIHOOD, 1, expect=[0.75, 0.25], keeps_input=True)],
        [
            "Follow the table above the exercise from left to right, one line of code a column.",
            "The observation's likelihoods are one column of `likelihood`, as long as `prior`.",
            "The denominator is whatever makes the products sum to 1.",
        ],
    ),
    Exercise(
        "best_classes",
        [
            Example(PRIOR, LIKELIHOOD, expect=[0, 0, 1], keeps_input=True),
            Example(
                PRIOR,
                np.array([[0.1, 0.0, 0.9], [0.9, 0.0, 0.1]]),
                expect=[1, 0, 0],
                accept=lambda got: same(got, [1, 0, 0]) or same(got, [1, 1, 0]),
            ),
        ],
        [
            "Make the whole table of products p(x) p(y | x), shaped like `likelihood`.",
            "You want one winner for each column, so the axis of the classes has to disappear.",
        ],
    ),
    Exercise(
        "network_joint",
        [
            Example(
                PRIOR,
                np.array([[0.95, 0.05], [0.2, 0.8]]),
                LIKELIHOOD,
                expect=[
                    [[0.456, 0.228, 0.076], [0.004, 0.016, 0.02]],
                    [[0.024, 0.012, 0.004], [0.016, 0.064, 0.08]],
                ],
                keeps_input=True,
            )
        ],
        [
            "Each cell [x, y, z] is a product of three numbers, one from each argument.",
            "With loops, fill `np.zeros((len(p_x), *z_given_y.shape))`. With broadcasting, give "
            "each factor three axes, with None in the place of each variable that it lacks.",
        ],
    ),
    Exercise(
        "mean_and_variance",
        [
            Example(
                np.array([1.0, 2.0, 4.0]),
                np.array([0.5, 0.25, 0.25]),
                expect=(2.0, 1.5),
                keeps_input=True,
            )
        ],
        [
            "Multiplying two arrays of one shape multiplies them place by place.",
            "The variance is an expectation too: that of the squared distance from the mean.",
        ],
    ),
    Exercise(
        "binomial",
        [Example(3, 0.2, expect=[0.512, 0.384, 0.096, 0.008])],
        [
            "There are n + 1 results. Work out each from the formula, and collect them in a list.",
            "Python writes a power as `**`. `np.array` turns the list into an array.",
        ],
    ),
]
