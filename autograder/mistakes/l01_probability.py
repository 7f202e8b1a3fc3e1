"""Further examples and known mistakes for 01_probability."""

import numpy as np
from numpy.random import Generator

from autograder.mistakes import Calls, Known, draw
from hmmcourse.checks.l01_probability import COUNTS, LIKELIHOOD, PRIOR, WORDS

known = Known("01_probability")
example, mistake = known.example, known.mistake

NO_PRIOR = "the prior is left out; multiply each class's likelihood by it"
NEARLY = np.array([[0.26, 0.24], [0.24, 0.26]])
A = np.array
SHAPES = [(2, 3), (3, 2), (3, 3), (4, 3), (2, 2), (1, 3), (3, 1)]


example("probability", WORDS, set())
example("probability", WORDS, {"fish", "swim"})


@known.examples("probability")
def probability_examples(rng: Generator) -> Calls:
    for size, chosen in [(4, 2), (5, 3), (3, 1), (4, 4), (5, 2), (1, 1)]:
        p = dict(zip("abcde", draw.shares(rng, size).tolist()))
        yield p, set(rng.permutation(list(p))[:chosen].tolist())
    yield {"a": 0.3, "b": 0.7}, {"z"}


mistake(
    "probability",
    "the outcomes are counted as if equally likely; add their probabilities",
    ("p.get(outcome, 0.0)", "1 / len(p)"),
)
mistake(
    "probability",
    "the probabilities are multiplied; those of an event's outcomes add",
    ("sum(", "np.prod([", "in event)", "in event])"),
)
mistake(
    "probability", "this is the probability of the opposite event", ("return sum", "return 1 - sum")
)
mistake(
    "probability",
    "only one outcome is used; is `return` inside the loop?",
    """
    for outcome in sorted(event):
        return p.get(outcome, 0)
    """,
)
mistake(
    "probability",
    "an outcome that is missing from `p` has probability 0",
    ("p.get(outcome, 0.0)", "p[outcome]"),
)


example("simulate", 1.0, 2, 5, 1)


@known.examples("simulate")
def simulate_examples(rng: Generator) -> Calls:
    return [(0.0, 3, 4, 2), (1.0, 1, 1, 0), (1.0, 4, 3, 5), (1.0, 3, 3, 8)]


mistake(
    "simulate",
    "one number for each toss, not each trial; sum over the other axis",
    ("axis=1", "axis=0"),
)
mistake(
    "simulate",
    "these are the single tosses; add up those of each trial",
    (".sum(axis=1)", ""),
    (".sum(axis=1)", ".ravel()"),
)
mistake(
    "simulate",
    "heads are counted; a toss is a tail if its number is below `p_tails`",
    ("< p_tails", "> p_tails"),
)
mistake("simulate", "the coin is fair; `p_tails` is ignored", ("< p_tails", "< 0.5"))
mistake(
    "simulate",
    "all trials are alike; make the generator once, before any loop",
    """
    return [sum(np.random.default_rng(seed).random(tosses) < p_tails) for _ in range(trials)]
    """,
)
mistake(
    "simulate",
    "a trial's tosses all fall alike; each needs a random number of its own",
    ("(trials, tosses)", "(trials, 1)", "axis=1)", "axis=1) * tosses"),
)
mistake("simulate", "these are shares of tails; return their number", (".sum(", ".mean("))
mistake(
    "simulate",
    "the same seed gives another result; make the generator from `seed`",
    ("default_rng(seed)", "default_rng()"),
)
mistake(
    "simulate",
    "every seed gives the same result; make the generator from `seed`",
    ("default_rng(seed)", "default_rng(0)"),
)


example("pooled", np.array([386, 373, 399]), np.array([1000, 1000, 1000]))


@known.examples("pooled", keeps_input=True)
def pooled_examples(rng: Generator) -> Calls:
    for size in (1, 2, 3, 4, 5):
        trials = rng.integers(20, 90, size)
        yield rng.integers(trials), trials
    yield A([0, 1, 3]), A([6, 1, 4])


mistake(
    "pooled",
    "this is the unweighted mean of the series; a longer one counts for more",
    ("hits.sum() / trials.sum()", "np.mean(hits / trials)"),
)
mistake(
    "pooled",
    "the hits are divided by the number of series, not of trials",
    ("trials.sum()", "len(trials)"),
)
mistake(
    "pooled",
    "the series are taken to be equally long; add up `trials`",
    ("trials.sum()", "(len(trials) * trials[0])"),
    ("trials.sum()", "(len(trials) * 1000)"),
)
mistake("pooled", "this is a percentage; return a share between 0 and 1", ("float(", "float(100 *"))
mistake(
    "pooled",
    "the result is rounded; return all its digits",
    ("float(", "round(", "trials.sum())", "trials.sum(), 3)"),
    ("float(", "round(", "trials.sum())", "trials.sum(), 2)"),
)


example("conditional", np.array([[1, 3], [6, 2]]))
example("conditional", np.array([[2, 0, 2], [0, 0, 0]]))
example("conditional", COUNTS / 100)
example("conditional", A([[1e-15, 3e-15], [0.4, 0.1]]))


@known.examples("conditional", keeps_input=True)
def conditional_examples(rng: Generator) -> Calls:
    for shape in SHAPES:
        yield (rng.integers(1, 10, shape) * (1 if shape[1] == 3 else 0.25),)
    yield (A([[0.0, 0], [0.5, 1.5], [0, 3]]),)
    yield (A([[0.02, 0.01, 0.03], [0.3, 0.6, 0.04]]),)


mistake(
    "conditional",
    "normalised over the wrong axis: the columns sum to 1, so this is p(x | y)",
    ("axis=1)[:, None]", "axis=0)"),
)
mistake(
    "conditional",
    "this is the joint p(x, y); divide each row by its own total",
    ("axis=1)[:, None]", ")"),
)
mistake(
    "conditional",
    "the result is transposed; what is given chooses the row",
    ("totals, 1)", "totals, 1)\n    return table.T", "return counts", "table = counts"),
)
mistake(
    "conditional",
    "the row totals act as a row; make them a column with [:, None]",
    ("[:, None]", ""),
)
mistake(
    "conditional",
    "the fractions were cut down to whole numbers; use an array of floats",
    """
    table = np.zeros_like(counts)
    for x, row in enumerate(counts):
        if row.sum():
            table[x] = row / row.sum()
    return table
    """,
)
mistake(
    "conditional",
    "an empty row was divided by its total of 0; it should stay 0",
    ("np.where(totals > 0, totals, 1)", "totals"),
)
mistake(
    "conditional",
    "an empty row was made uniform; it should stay 0",
    (
        "return counts / np.where(totals > 0, totals, 1)",
        "return np.where(totals > 0, counts / totals, 1 / counts.shape[1])",
    ),
)
mistake(
    "conditional",
    "a total below 1 is not divided by; only 0 is special",
    ("np.where(totals > 0, totals, 1)", "np.maximum(totals, 1)"),
)


example("independent", np.array([[0.03, 0.06, 0.21], [0.07, 0.14, 0.49]]), 1e-9)
example("independent", np.array([[0.1, 0.1], [0.3, 0.1], [0.1, 0.3]]), 0.01)
example("independent", NEARLY, 0.015)
example("independent", NEARLY, 0.005)
example(
    "independent",
    np.array([[0.21, 0.145, 0.145], [0.145, 0.0525, 0.0525], [0.145, 0.0525, 0.0525]]),
    0.03,
)
example(
    "independent",
    np.array([[0.29, 0.105, 0.105], [0.105, 0.0725, 0.0725], [0.105, 0.0725, 0.0725]]),
    0.03,
)
example("independent", np.array([[0.4, 0.6], [0.0, 0.0]]), 1e-9)


@known.examples("independent", keeps_input=True)
def independent_examples(rng: Generator) -> Calls:
    """Some have four cells moved from independence, by a little less or more than is allowed."""
    for shape, gap in zip(
        SHAPES[:5] * 2, [0, 0.008, 0.012, 0.007, 0.013, 0.014, 0, 0.009, 0.02, 0]
    ):
        joint = np.outer(draw.shares(rng, shape[0]), draw.shares(rng, shape[1]))
        joint[-2:, -2:] += gap * A([[1, -1], [-1, 1]]) * np.sign(joint[-1, -2] - joint[-1, -1])
        yield joint, 0.01
    yield A([[0.2, 0.5, 0.3]]), 1e-9
    yield A([[0.5, 0, 0], [0, 0, 0.5]]), 0.1


mistake(
    "independent",
    "this is a verdict for each cell; return one for the whole table",
    ("bool(", "(", ".max()", ""),
)
mistake(
    "independent",
    "exact equality fails on rounding errors; allow `tolerance`",
    ("<= tolerance", "== 0"),
)
mistake("independent", "some cells agree, but every cell must", (".max()", ".min()"))
mistake(
    "independent",
    "`tolerance` is not applied as it stands to each cell's difference",
    ("<= tolerance", "<= 1e-9"),
    (".max()", ".sum()"),
    ("np.abs(joint - expected).max() <= tolerance", "np.allclose(joint, expected, tolerance)"),
)
mistake(
    "independent",
    "a cell may be too high or too low; take the absolute difference",
    ("np.abs(", "("),
    ("np.abs(joint - expected)", "(expected - joint)"),
)


example("posterior", np.array([0.6, 0.4]), np.array([[0.9, 0.1], [0.3, 0.7]]), 0)
example("posterior", np.array([0.0, 1.0]), LIKELIHOOD, 2)
example("posterior", PRIOR, np.array([[1.0, 1e-20], [1.0, 4e-20]]), 1)


@known.examples("posterior", keeps_input=True)
def posterior_examples(rng: Generator) -> Calls:
    for k, shape in enumerate(SHAPES):
        yield draw.shares(rng, shape[0]), draw.shares(rng, *shape), k % shape[1]


mistake("posterior", NO_PRIOR, ("prior * ", ""))
mistake(
    "posterior",
    "this is the likelihood p(y | x), not the posterior p(x | y)",
    ("joint / joint.sum()", "likelihood[:, observed]"),
)
mistake("posterior", "this is the joint p(x, y); divide by its total, p(y)", (" / joint.sum()", ""))
mistake(
    "posterior",
    "p(y) is the sum of the products, not of the likelihoods",
    ("joint.sum()", "likelihood[:, observed].sum()"),
)
mistake(
    "posterior",
    "a row was taken; the observation chooses a column",
    ("[:, observed]", "[observed]"),
)
mistake(
    "posterior",
    "a tiny p(y) was swamped or taken for 0; divide by it as it is",
    ("joint.sum()", "(joint.sum() + 1e-12)"),
)
mistake("posterior", "the prior is added; multiply by it", ("prior *", "prior +"))


example("best_classes", PRIOR, np.array([[0.7, 0.3], [0.4, 0.6]]))
example("best_classes", np.array([0.5, 0.3, 0.2]), np.array([[0.8, 0.2], [0.5, 0.5], [0.1, 0.9]]))


@known.examples("best_classes", keeps_input=True)
def best_classes_examples(rng: Generator) -> Calls:
    for shape in [*SHAPES, (3, 5), (4, 4), (4, 6), (3, 3), (4, 4)]:
        yield draw.shares(rng, shape[0]), draw.shares(rng, *shape)


mistake("best_classes", NO_PRIOR, ("prior[:, None] * ", ""))
mistake(
    "best_classes",
    "this is the best observation for each class; use the other axis",
    ("axis=0", "axis=1"),
)
mistake(
    "best_classes", "these are the highest scores; argmax gives their places", (".argmax", ".max")
)
mistake("best_classes", "these are the least probable classes", ("argmax", "argmin"))
mistake(
    "best_classes", "the prior acts as a row; make it a column with [:, None]", ("[:, None]", "")
)
mistake(
    "best_classes",
    "an observation of probability 0 gets no class; any class will do",
    """
    winners = []
    for column in likelihood.T:
        best, top = None, 0
        for x, score in enumerate(prior * column):
            if score > top:
                best, top = x, score
        winners.append(best)
    return winners
    """,
)
mistake(
    "best_classes",
    "p(y) may be 0; compare the products without dividing",
    """
    products = (likelihood.T * prior).tolist()
    return [np.argmax([p / sum(column) for p in column]) for column in products]
    """,
)
mistake(
    "best_classes",
    "the prior is added to the likelihood; multiply them",
    ("] * likelihood", "] + likelihood"),
)
mistake(
    "best_classes", "the likelihood is left out", ("* likelihood", "* np.ones(likelihood.shape)")
)


example(
    "network_joint",
    np.array([1.0]),
    np.array([[0.5, 0.3, 0.2]]),
    np.array([[1.0, 0.0], [0.5, 0.5], [0.1, 0.9]]),
)


@known.examples("network_joint", keeps_input=True)
def network_joint_examples(rng: Generator) -> Calls:
    for x, y, z in [(2, 3, 4), (3, 2, 2), (2, 2, 2), (3, 3, 2), (2, 1, 3), (3, 2, 1)]:
        yield draw.shares(rng, x), draw.shares(rng, x, y), draw.shares(rng, y, z, zeros=0.2)


mistake("network_joint", "the factor p(x) is missing", ("p_x[:, None, None] * ", ""))
mistake(
    "network_joint",
    "p(x) lies along the axis of y; it belongs on the first of three",
    ("p_x[:, None, None]", "p_x[:, None]"),
)
mistake(
    "network_joint",
    "`y_given_x` is read as [y, x]; what is given chooses the row",
    ("y_given_x[:, :", "y_given_x.T[:, :"),
)
mistake("network_joint", "z is conditioned on x; its parent is y", ("[None, :, :]", "[:, None, :]"))
mistake(
    "network_joint",
    "y was summed out, as a matrix product does; keep all three axes",
    ("[None, :, :]", "[None, :, :]\n    return joint.sum(axis=1)", "return p_x", "joint = p_x"),
)


example("mean_and_variance", np.arange(1, 7), np.full(6, 1 / 6))
example("mean_and_variance", np.array([-1, 3, -1, 9]), np.array([0.5, 0.25, 0.25, 0.0]))


@known.examples("mean_and_variance", keeps_input=True)
def mean_and_variance_examples(rng: Generator) -> Calls:
    for size in (2, 3, 5, 1):
        yield draw.tenths(rng, size, low=-3, high=6), draw.shares(rng, size)
    yield A([2, -5, 7]), draw.shares(rng, 3)


mistake(
    "mean_and_variance",
    "the mean is not weighted by the probabilities",
    ("(p * values).sum()", "values.mean()"),
)
mistake(
    "mean_and_variance",
    "the weighted sum is divided again; the probabilities already sum to 1",
    (".sum()", ".mean()"),
    ("2).sum()", "2).mean()"),
)
mistake(
    "mean_and_variance",
    "the squared distances are not weighted by the probabilities",
    ("p * (values - mean) ** 2", "(values - mean) ** 2"),
    ("p * (values - mean) ** 2", "(values - mean) ** 2 / len(p)"),
    ("p * (values - mean) ** 2", "values.var()"),
)
mistake(
    "mean_and_variance",
    "this is the standard deviation; the variance is its square",
    ("** 2).sum()", "** 2).sum() ** 0.5"),
)
mistake(
    "mean_and_variance",
    "this is the mean of the squares; measure distances from the mean",
    ("(values - mean)", "values"),
)
mistake(
    "mean_and_variance",
    "the distances are not squared",
    ("(values - mean) ** 2", "abs(values - mean)"),
)
mistake(
    "mean_and_variance",
    "the two are swapped; the mean comes first",
    ("return float(mean),", "return", "2).sum())", "2).sum()), mean"),
)
mistake(
    "mean_and_variance",
    "the probabilities are squared too; square only the distances",
    ("p * (values - mean) **", "(p * (values - mean)) **"),
)


example("binomial", 3, 0.5)
example("binomial", 2, 1.0)
example("binomial", 0, 0.3)
example("binomial", 1000, 0.0)


@known.examples("binomial")
def binomial_examples(rng: Generator) -> Calls:
    return [(1, 0.35), (4, 0.7), (5, 0.15), (3, 0.0), (8, 0.45), (25, 0.6), (70, 0.9)]


mistake(
    "binomial",
    "each is the probability of one sequence; multiply by comb(n, k)",
    ("comb(n, k) * ", ""),
)
mistake(
    "binomial",
    "successes and failures are swapped",
    ("p**k * (1 - p) ** (n - k)", "p ** (n - k) * (1 - p) ** k"),
)
mistake("binomial", "k = n is missing; range(n) stops at n - 1", ("n + 1", "n"))
mistake(
    "binomial",
    "k = 0 is missing; there may be no success at all",
    ("range(n + 1)", "range(1, n + 1)"),
)
mistake(
    "binomial",
    "the failures are left out; each has the probability 1 - p",
    (" * (1 - p) ** (n - k)", ""),
)
mistake(
    "binomial",
    "a factorial is too large for a float; use comb",
    """
    import math
    f = math.factorial
    return [p**k * (1 - p) ** (n - k) * f(n) / f(k) / f(n - k) for k in range(n + 1)]
    """,
)
