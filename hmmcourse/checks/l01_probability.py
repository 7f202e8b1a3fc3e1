"""Visible checks for 01_probability."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from hmmcourse.checking import Case, Example, Exercise, Raises, same

NO_PRIOR = "the prior is left out; multiply each class's likelihood by it"
ONE_SIDED = "a cell may be too high or too low; take the absolute difference"
TOLERANCE = "`tolerance` is not applied as it stands to each cell's difference"
EMPTY_ROW = "an empty row was divided by its total of 0; it should stay 0"

WORDS = {"book": 0.5, "fish": 0.32, "run": 0.18}
COUNTS = np.array([[48, 24, 8], [2, 8, 10]])
PRIOR = np.array([0.8, 0.2])
LIKELIHOOD = np.array([[0.6, 0.3, 0.1], [0.1, 0.4, 0.5]])
NEARLY = np.array([[0.26, 0.24], [0.24, 0.26]])


def shares(got: Any, expected: Sequence[float]) -> bool:
    """Whether a result is 4,000 counts, with about these shares of 0, 1, 2 and so on."""
    found = [np.mean(np.equal(got, k)) for k in range(len(expected))]
    return np.shape(got) == (4000,) and same(found, expected, rtol=0, atol=0.055)


def seeded(trials: int, seed: int) -> list[Case]:
    """Three simulations, to be run in order: the second must repeat the first, the third not."""
    sample = [k % 4 for k in range(trials)]
    first: list[Any] = list(sample)  # replaced by the first result, so that it is the one shown

    def varied(got: Any) -> bool:
        return np.shape(got) == (trials,) and {1, 2} <= set(got) <= {0, 1, 2, 3}

    def remember(got: Any) -> bool:
        first[:] = got
        return varied(got)

    return [
        Example(0.5, 3, trials, seed, expect=sample, accept=remember),
        Example(
            *(0.5, 3, trials, seed),
            about="the same arguments twice; the second result should repeat the first",
            expect=first,
            accept=lambda got: varied(got) and list(got) == first,
            mistakes={"the same seed gives another result; make the generator from `seed`": varied},
        ),
        Example(
            *(0.5, 3, trials, seed + 1),
            about="two different seeds; the results should differ",
            expect=sample[::-1],
            accept=lambda got: varied(got) and list(got) != first,
            mistakes={"every seed gives the same result; make the generator from `seed`": varied},
        ),
    ]


def first_two(table: Sequence[Sequence[float]]) -> Callable[[Any], bool]:
    """Whether a result over x, y and z has this table as its total over z."""
    return lambda got: same(np.sum(got, axis=2), table)


EXERCISES = [
    Exercise(
        "probability",
        [
            Example(
                WORDS,
                {"book", "run"},
                expect=0.68,
                mistakes={
                    "the outcomes are counted as if equally likely; add their probabilities": 2 / 3,
                    "the probabilities are multiplied; those of an event's outcomes add": 0.09,
                    "this is the probability of the opposite event": 0.32,
                    "every outcome is added; take only those in the event": 1.0,
                    "only one outcome is used; is `return` inside the loop?": lambda got: (
                        got in (0.5, 0.18)
                    ),
                },
            ),
            Example(WORDS, set(), expect=0.0),
            Example(
                WORDS,
                {"fish", "swim"},
                expect=0.32,
                mistakes={
                    "an outcome that is missing from `p` has probability 0": Raises(KeyError)
                },
            ),
        ],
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
                mistakes={
                    "one number for each toss, not each trial; sum over the other axis": (
                        lambda got: np.shape(got) == (3,)
                    ),
                    "these are the single tosses; add up those of each trial": (
                        lambda got: np.size(got) == 12000
                    ),
                    "heads are counted; a toss is a tail if its number is below `p_tails`": (
                        lambda got: shares(got, [0.008, 0.096, 0.384, 0.512])
                    ),
                    "the coin is fair; `p_tails` is ignored": (
                        lambda got: shares(got, [0.125, 0.375, 0.375, 0.125])
                    ),
                    "all trials are alike; make the generator once, before any loop": (
                        lambda got: len(got) == 4000 and len(set(got)) == 1
                    ),
                    "a trial's tosses all fall alike; each needs a random number of its own": (
                        lambda got: shares(got, [0.8, 0, 0, 0.2])
                    ),
                    "these are shares of tails; return their number": (
                        lambda got: len(got) == 4000 and 0.15 < np.mean(got) < 0.25
                    ),
                },
            ),
            Example(1.0, 2, 5, 1, expect=[2, 2, 2, 2, 2]),
            *seeded(80, 7),
        ],
        [
            "Think of a table with one row for each trial and one column for each toss.",
            "Comparing a table of random numbers with `p_tails` makes a table of True and False.",
            "You want one total for each row, so the axis of the tosses has to disappear.",
        ],
    ),
    Exercise(
        "pooled",
        [
            Example(
                np.array([30, 7]),
                np.array([90, 10]),
                expect=0.37,
                mistakes={
                    "this is the unweighted mean of the series; a longer one counts for more": (
                        0.516667
                    ),
                    "the hits are divided by the number of series, not of trials": 18.5,
                    "the series are taken to be equally long; add up `trials`": lambda got: (
                        same(got, 37 / 180) or same(got, 37 / 20) or same(got, 37 / 2000)
                    ),
                    "this is a percentage; return a share between 0 and 1": 37.0,
                },
            ),
            Example(np.array([386, 373, 399]), np.array([1000, 1000, 1000]), expect=0.386),
        ],
        [
            "Imagine all the trials written down in one list. How long is it?",
            "Divide once, at the end: all the hits by all the trials.",
        ],
    ),
    Exercise(
        "conditional",
        [
            Example(
                COUNTS.astype(float),
                expect=LIKELIHOOD,
                keeps_input=True,
                mistakes={
                    "normalised over the wrong axis: the columns sum to 1, so this is p(x | y)": [
                        [0.96, 0.75, 0.444444],
                        [0.04, 0.25, 0.555556],
                    ],
                    "this is the joint p(x, y); divide each row by its own total": COUNTS / 100,
                    "the result is transposed; what is given chooses the row": LIKELIHOOD.T,
                },
            ),
            Example(
                np.array([[1, 3], [6, 2]]),
                expect=[[0.25, 0.75], [0.75, 0.25]],
                mistakes={
                    "the row totals act as a row; make them a column with [:, None]": [
                        [0.25, 0.375],
                        [1.5, 0.25],
                    ],
                    "the fractions were cut down to whole numbers; use an array of floats": (
                        np.zeros((2, 2))
                    ),
                },
            ),
            Example(
                np.array([[2, 0, 2], [0, 0, 0]]),
                expect=[[0.5, 0.0, 0.5], [0.0, 0.0, 0.0]],
                mistakes={
                    EMPTY_ROW: lambda got: np.isnan(got[1]).all(),
                    "an empty row was made uniform; it should stay 0": [[0.5, 0, 0.5], [1 / 3] * 3],
                },
            ),
            Example(
                COUNTS / 100,
                expect=LIKELIHOOD,
                mistakes={"a total below 1 is not divided by; only 0 is special": COUNTS / 100},
            ),
        ],
        [
            "Each cell is divided by the total of its row. Which axis disappears in those totals?",
            "For a table of shape (2, 3) the totals have shape (2,), and you need (2, 1).",
            "Before dividing, replace each total of 0 by 1: that row is all zeros anyway. Divide "
            "with `/`, since `/=` cannot put fractions into an array of integers.",
        ],
    ),
    Exercise(
        "independent",
        [
            Example(
                np.array([[0.1875, 0.0625], [0.5625, 0.1875]]),
                1e-9,
                expect=True,
                mistakes={
                    "the product is wrong; a cell needs its row's total times its column's": False,
                    "this is a verdict for each cell; return one for the whole table": (
                        lambda got: np.shape(got) == (2, 2)
                    ),
                },
            ),
            Example(
                np.array([[0.03, 0.06, 0.21], [0.07, 0.14, 0.49]]),
                1e-9,
                expect=True,
                mistakes={"exact equality fails on rounding errors; allow `tolerance`": False},
            ),
            Example(
                np.array([[0.1, 0.1], [0.3, 0.1], [0.1, 0.3]]),
                0.01,
                expect=False,
                mistakes={"some cells agree, but every cell must": True},
            ),
            Example(NEARLY, 0.015, expect=True, mistakes={TOLERANCE: False}),
            Example(NEARLY, 0.005, expect=False, mistakes={TOLERANCE: True}),
            Example(
                np.array([[0.21, 0.145, 0.145], [0.145, 0.0525, 0.0525], [0.145, 0.0525, 0.0525]]),
                0.03,
                expect=False,
                mistakes={ONE_SIDED: True},
            ),
            Example(
                np.array([[0.29, 0.105, 0.105], [0.105, 0.0725, 0.0725], [0.105, 0.0725, 0.0725]]),
                0.03,
                expect=False,
                mistakes={ONE_SIDED: True},
            ),
            Example(np.array([[0.4, 0.6], [0.0, 0.0]]), 1e-9, expect=True),
        ],
        [
            "The two marginals are the sums over the two axes.",
            "A column times a row broadcasts to the table of all products, shaped like `joint`.",
            "`np.abs` removes the signs of the differences. Only the largest one matters.",
        ],
    ),
    Exercise(
        "posterior",
        [
            Example(
                PRIOR,
                LIKELIHOOD,
                1,
                expect=[0.75, 0.25],
                keeps_input=True,
                mistakes={
                    NO_PRIOR: [0.428571, 0.571429],
                    "this is the likelihood p(y | x), not the posterior p(x | y)": [0.3, 0.4],
                    "this is the joint p(x, y); divide by its total, p(y)": [0.24, 0.08],
                    "p(y) is the sum of the products, not of the likelihoods": [0.342857, 0.114286],
                },
            ),
            Example(
                np.array([0.6, 0.4]),
                np.array([[0.9, 0.1], [0.3, 0.7]]),
                0,
                expect=[0.818182, 0.181818],
                mistakes={
                    "a row was taken; the observation chooses a column": [0.931034, 0.068966]
                },
            ),
            Example(np.array([0.0, 1.0]), LIKELIHOOD, 2, expect=[0.0, 1.0]),
            Example(
                PRIOR,
                np.array([[1.0, 1e-20], [1.0, 4e-20]]),
                1,
                expect=[0.5, 0.5],
                mistakes={
                    "a tiny p(y) was swamped or taken for 0; divide by it as it is": (
                        lambda got: 0 <= sum(got) < 0.01
                    )
                },
            ),
        ],
        [
            "Follow the table above the exercise from left to right, one line of code a column.",
            "The observation's likelihoods are one column of `likelihood`, as long as `prior`.",
            "The denominator is whatever makes the products sum to 1.",
        ],
    ),
    Exercise(
        "best_classes",
        [
            Example(
                PRIOR,
                LIKELIHOOD,
                expect=[0, 0, 1],
                keeps_input=True,
                mistakes={
                    NO_PRIOR: [0, 1, 1],
                    "the likelihood is left out, or the prior is added to it": [0, 0, 0],
                    "this is the best observation for each class; use the other axis": [0, 2],
                    "these are the highest scores; argmax gives their places": [0.48, 0.24, 0.1],
                    "these are the least probable classes": [1, 1, 0],
                },
            ),
            Example(
                PRIOR,
                np.array([[0.7, 0.3], [0.4, 0.6]]),
                expect=[0, 0],
                mistakes={"the prior acts as a row; make it a column with [:, None]": [0, 1]},
            ),
            Example(
                np.array([0.5, 0.3, 0.2]),
                np.array([[0.8, 0.2], [0.5, 0.5], [0.1, 0.9]]),
                expect=[0, 2],
            ),
            Example(
                PRIOR,
                np.array([[0.1, 0.0, 0.9], [0.9, 0.0, 0.1]]),
                expect=[1, 0, 0],
                accept=lambda got: same(got, [1, 0, 0]) or same(got, [1, 1, 0]),
                mistakes={
                    "an observation of probability 0 gets no class; any class will do": (
                        lambda got: len(got) == 3 and (got[0], got[2]) == (1, 0)
                    ),
                    "p(y) may be 0; compare the products without dividing": Raises(
                        ZeroDivisionError
                    ),
                },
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
                mistakes={
                    "the shapes do not line up; give each factor the three axes [x, y, z]": Raises(
                        ValueError
                    ),
                    "the factor p(x) is missing": first_two([[0.95, 0.05], [0.2, 0.8]]),
                    "p(x) lies along the axis of y; it belongs on the first of three": first_two(
                        [[0.76, 0.01], [0.16, 0.16]]
                    ),
                    "`y_given_x` is read as [y, x]; what is given chooses the row": first_two(
                        [[0.76, 0.16], [0.01, 0.16]]
                    ),
                    "z is conditioned on x; its parent is y": [
                        [[0.456, 0.228, 0.076], [0.024, 0.012, 0.004]],
                        [[0.004, 0.016, 0.02], [0.016, 0.064, 0.08]],
                    ],
                    "y was summed out, as a matrix product does; keep all three axes": [
                        [0.46, 0.244, 0.096],
                        [0.04, 0.076, 0.084],
                    ],
                },
            ),
            Example(
                np.array([1.0]),
                np.array([[0.5, 0.3, 0.2]]),
                np.array([[1.0, 0.0], [0.5, 0.5], [0.1, 0.9]]),
                expect=[[[0.5, 0.0], [0.15, 0.15], [0.02, 0.18]]],
            ),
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
                mistakes={
                    "the mean is not weighted by the probabilities": lambda got: same(
                        got[0], 7 / 3
                    ),
                    "the weighted sum is divided again; the probabilities already sum to 1": (
                        lambda got: same(got[0], 2 / 3) or same(got, (2.0, 0.5))
                    ),
                    "the squared distances are not weighted by the probabilities": lambda got: any(
                        same(got, (2.0, variance)) for variance in (5.0, 5 / 3, 14 / 9)
                    ),
                    "this is the standard deviation; the variance is its square": (2.0, 1.224745),
                    "this is the mean of the squares; measure distances from the mean": (2.0, 5.5),
                    "the distances are not squared": lambda got: (
                        same(got, (2.0, 0.0)) or same(got, (2.0, 1.0))
                    ),
                    "the two are swapped; the mean comes first": (1.5, 2.0),
                },
            ),
            Example(np.arange(1, 7), np.full(6, 1 / 6), expect=(3.5, 2.916667)),
            Example(np.array([-1, 3, -1, 9]), np.array([0.5, 0.25, 0.25, 0.0]), expect=(0.0, 3.0)),
        ],
        [
            "Multiplying two arrays of one shape multiplies them place by place.",
            "The variance is an expectation too: that of the squared distance from the mean.",
        ],
    ),
    Exercise(
        "binomial",
        [
            Example(
                3,
                0.2,
                expect=[0.512, 0.384, 0.096, 0.008],
                mistakes={
                    "each is the probability of one sequence; multiply by comb(n, k)": (
                        [0.512, 0.128, 0.032, 0.008]
                    ),
                    "successes and failures are swapped": [0.008, 0.096, 0.384, 0.512],
                    "k = n is missing; range(n) stops at n - 1": [0.512, 0.384, 0.096],
                    "k = 0 is missing; there may be no success at all": [0.384, 0.096, 0.008],
                    "the failures are left out; each has the probability 1 - p": (
                        [1.0, 0.6, 0.12, 0.008]
                    ),
                },
            ),
            Example(3, 0.5, expect=[0.125, 0.375, 0.375, 0.125]),
            Example(2, 1.0, expect=[0.0, 0.0, 1.0]),
            Example(0, 0.3, expect=[1.0]),
            Example(
                1000,
                0.0,
                expect=[1.0] + [0.0] * 1000,
                mistakes={"a factorial is too large for a float; use comb": Raises(OverflowError)},
            ),
        ],
        [
            "There are n + 1 results. Work out each from the formula, and collect them in a list.",
            "Python writes a power as `**`. `np.array` turns the list into an array.",
        ],
    ),
]
