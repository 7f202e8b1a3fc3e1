"""Hidden tests for 01_probability. The oracles count tickets in an urn, or plant the answer."""

import statistics
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.suite import Suite
from hmmcourse.arrays import Floats, Ints
from hmmcourse.checking import Case
from hmmcourse.checks.l01_probability import seeded

suite = Suite()
SHAPES = [(2, 5), (4, 3), (6, 2), (3, 7), (4, 4)]
THIN = [(1, 4), (3, 1), (1, 1)]
MARGIN = 6.5  # standard deviations: a right answer fails a random test less than once in 10^8


def event_case(rng: Generator, size: int, chosen: int, missing: int = 0) -> Case:
    urn = [f"w{k}" for k in rng.choice(size, 200, p=rng.dirichlet(np.ones(size)))]
    p = {f"w{k}": urn.count(f"w{k}") / len(urn) for k in range(size)}
    event = {f"w{k}" for k in [*rng.permutation(size)[:chosen], *range(size, size + missing)]}
    return Case(p, event, expect=statistics.fmean(ticket in event for ticket in urn))


@suite.part("probability", 4, "random events")
def event_random(rng: Generator) -> list[Case]:
    return [event_case(rng, size, chosen) for size, chosen in [(3, 1), (5, 2), (8, 5), (30, 12)]]


@suite.part("probability", 2, "empty and certain events, and missing outcomes")
def event_edges(rng: Generator) -> Iterator[Case]:
    for size, chosen, missing in [(4, 0, 0), (5, 5, 0), (1, 1, 0), (6, 3, 2), (3, 0, 1)]:
        yield event_case(rng, size, chosen, missing)


def toss_by_toss(n: int, p: float) -> Floats:
    """The distribution of the number of successes, with one trial added at a time."""
    shares = np.ones(1)
    for _ in range(n):
        shares = np.convolve(shares, [1 - p, p])
    return shares


def tosses_case(rng: Generator, p: float, tosses: int, trials: int) -> Case:
    """Each count, and each pair of neighbouring counts, must be about as common as it should."""
    shares = toss_by_toss(tosses, p)

    def plausible(found: Any, n: int, share: Floats) -> bool:
        room = MARGIN * np.sqrt(n * share * (1 - share)) + 8 * (0 < p < 1)
        return bool((np.abs(found - n * share) <= room).all())

    def accept(got: Any) -> bool:
        if np.shape(got) != (trials,) or not set(got) <= set(range(tosses + 1)):
            return False
        marks = np.equal.outer(got, range(tosses + 1)).astype(int)
        pairs = marks[:-1:2].T @ marks[1::2]
        singly = plausible(marks.sum(axis=0), trials, shares)
        return singly and plausible(pairs, trials // 2, np.outer(shares, shares))

    return Case(p, tosses, trials, int(rng.integers(1000)), expect=None, accept=accept)


@suite.part("simulate", 4, "fair and bent coins")
def tosses_random(rng: Generator) -> Iterator[Case]:
    for p, tosses in [(0.5, 3), (rng.uniform(0.1, 0.3), 5), (rng.uniform(0.7, 0.9), 2)]:
        yield tosses_case(rng, p, tosses, 6000)


@suite.part("simulate", 2, "certain coins, one toss and one trial")
def tosses_edges(rng: Generator) -> Iterator[Case]:
    for p, tosses, trials in [(0.0, 4, 9), (1.0, 6, 3), (1.0, 7, 1), (0.5, 1, 3000)]:
        yield tosses_case(rng, p, tosses, trials)


@suite.part("simulate", 2, "the seed decides the result")
def tosses_seeded(rng: Generator) -> list[Case]:
    return seeded(int(rng.integers(100, 200)), int(rng.integers(1000)))


def series_case(rng: Generator, trials: Ints) -> Case:
    series = [rng.random(n) < rng.uniform(0.1, 0.9) for n in trials]
    hits = np.array([np.count_nonzero(run) for run in series])
    return Case(hits, trials, expect=float(np.concatenate(series).mean()))


@suite.part(
    "pooled",
    1,
    "one series, and series of equal length; the input is left as it was",
    keeps_input=True,
)
def series_equal(rng: Generator) -> list[Case]:
    return [series_case(rng, np.full(n, rng.integers(50, 900))) for n in (1, 3, 8)]


@suite.part("pooled", 5, "series of unequal length")
def series_unequal(rng: Generator) -> list[Case]:
    return [series_case(rng, np.append(rng.integers(1, 900, n), 1)) for n in (1, 2, 6, 40)]


def rows(rng: Generator, shape: tuple[int, int], zeros: bool = False) -> Floats:
    """Random distributions, one to a row."""
    table = rng.uniform(0.05, 1, shape)
    if zeros:
        table *= (rng.random(shape) < 0.6) | (table == table.max(axis=1, keepdims=True))
    return table / table.sum(axis=1, keepdims=True)


@suite.part("conditional", 6, "tables of whole counts")
def conditional_counts(rng: Generator) -> Iterator[Case]:
    for height, width in SHAPES + THIN:
        percent = rng.multinomial(100, rows(rng, (height, width)))
        yield Case(np.diag(rng.permutation(height) + 1) @ percent, expect=percent / 100)


@suite.part("conditional", 3, "fractions, which are left as they were")
def conditional_fractions(rng: Generator) -> Iterator[Case]:
    for shape, scale in zip(SHAPES, [1, 0.2, 30, 1e-3, 1e-14]):
        planted = rows(rng, shape)
        table = np.diag(scale * rng.uniform(0.1, 1, shape[0])) @ planted
        yield Case(table, expect=planted, keeps_input=True)


@suite.part("conditional", 3, "zeros and empty rows")
def conditional_zeros(rng: Generator) -> Iterator[Case]:
    for shape in SHAPES:
        planted = rows(rng, shape, zeros=True)
        planted[rng.integers(shape[0])] = 0
        yield Case(np.diag(rng.uniform(2, 9, shape[0])) @ planted, expect=planted)
    yield Case(np.zeros((2, 3), dtype=int), expect=np.zeros((2, 3)))


def table_case(rng: Generator, gap: float, tolerance: float, empty: int = 0) -> Case:
    """An independent table with one cell moved by `gap`, and others by less to keep the totals."""
    margins = [rng.uniform(1, 2, size) for size in rng.integers(3, 7, 2)]
    shifts = [rng.permutation([1, -0.5, -0.5, *np.zeros(len(m) - 3)]) for m in margins]
    table = np.outer(*margins) / np.outer(*margins).sum()
    table += rng.choice([-gap, gap]) * np.outer(*shifts)
    return Case(np.pad(table, (0, empty)), tolerance, expect=bool(gap < tolerance))


@suite.part("independent", 3, "independent up to rounding, or clearly not")
def tables_clear(rng: Generator) -> list[Case]:
    return [table_case(rng, gap, 1e-9) for gap in rng.permutation([0, 0.005] * 15)]


@suite.part("independent", 3, "differences a little above and below the tolerance")
def tables_near(rng: Generator) -> Iterator[Case]:
    for ratio in rng.permutation([0.7, 1.4] * 25):
        tolerance = 10 ** rng.uniform(-4, -2.5)
        yield table_case(rng, ratio * tolerance, tolerance)


@suite.part(
    "independent",
    2,
    "empty rows and columns, and a single row or column; the input is left as it was",
    keeps_input=True,
)
def tables_edges(rng: Generator) -> Iterator[Case]:
    for gap in rng.permutation([0, 0.005] * 12):
        yield table_case(rng, gap, 1e-9, empty=1)
    for shape in THIN:
        yield Case(rows(rng, (1, max(shape))).reshape(shape), 1e-9, expect=True)


def urn_table(rng: Generator, shape: tuple[int, int]) -> Floats:
    """Counts of class and observation, with classes of very different sizes."""
    return rng.integers(1, 50, shape) * rng.permutation(2.0 ** np.arange(shape[0]))[:, None]


def factors(counts: Floats) -> tuple[Floats, Floats]:
    """The prior and the likelihood. A class that never occurs explains everything equally well."""
    likelihood = [row / sum(row) if any(row) else np.full(len(row), 1 / len(row)) for row in counts]
    return counts.sum(axis=1) / counts.sum(), np.array(likelihood)


def posterior_case(counts: Floats, observed: int, keeps_input: bool = False) -> Case:
    tickets = counts[:, observed]
    return Case(*factors(counts), observed, expect=tickets / sum(tickets), keeps_input=keeps_input)


@suite.part("posterior", 7, "random priors and likelihoods")
def posterior_random(rng: Generator) -> Iterator[Case]:
    for shape in SHAPES:
        counts = urn_table(rng, shape)
        yield from (posterior_case(counts, observed) for observed in range(shape[1]))


@suite.part("posterior", 3, "zeros, a rare observation, one class; the input is left as it was")
def posterior_edges(rng: Generator) -> Iterator[Case]:
    counts = urn_table(rng, (5, 3))
    counts[1], counts[3, 0] = 0, 0
    counts[:, 2] *= 1e-30
    yield from (posterior_case(counts, observed, keeps_input=True) for observed in range(3))
    yield from (posterior_case(urn_table(rng, shape), 0) for shape in THIN)


def guess_case(counts: Floats, keeps_input: bool = False) -> Case:
    winners = [[x for x, c in enumerate(column) if c == max(column)] for column in counts.T]

    def accept(got: Any) -> bool:
        return np.shape(got) == (len(winners),) and all(x in w for x, w in zip(got, winners))

    expected = [tied[0] for tied in winners]
    return Case(*factors(counts), expect=expected, accept=accept, keeps_input=keeps_input)


@suite.part("best_classes", 5, "random priors and likelihoods")
def guess_random(rng: Generator) -> list[Case]:
    return [guess_case(urn_table(rng, shape)) for shape in [*SHAPES, (3, 60), (5, 80)]]


@suite.part("best_classes", 3, "ties, zeros, one class; the input is left as it was")
def guess_edges(rng: Generator) -> Iterator[Case]:
    for shape in [(4, 30), (5, 12)]:
        counts = rng.integers(0, 4, shape).astype(float)
        counts[0], counts[:, 1], counts[2, 0] = 0, 0, 40
        yield guess_case(counts, keeps_input=True)
    yield from (guess_case(urn_table(rng, shape)) for shape in THIN)


def network_case(rng: Generator, sizes: tuple[int, int, int], zeros: bool = False) -> Case:
    """The joint is planted from the middle outwards, as p(y) p(x | y) p(z | y)."""
    x, y, z = sizes
    middle, back, on = rows(rng, (1, y))[0], rows(rng, (y, x), zeros), rows(rng, (y, z), zeros)
    joint = np.stack([share * np.outer(a, b) for share, a, b in zip(middle, back, on)], axis=1)
    return Case(*factors(joint.sum(axis=2)), on, expect=joint, keeps_input=zeros)


@suite.part("network_joint", 7, "random networks")
def network_random(rng: Generator) -> list[Case]:
    return [network_case(rng, sizes) for sizes in [(2, 3, 4), (5, 2, 3), (4, 6, 2), (3, 3, 3)]]


@suite.part("network_joint", 3, "zeros, single values; the input is left as it was")
def network_edges(rng: Generator) -> Iterator[Case]:
    for sizes in [(4, 3, 5), (1, 3, 2), (3, 1, 4), (2, 4, 1), (1, 1, 1)]:
        yield network_case(rng, sizes, zeros=True)


def moments_case(values: Floats | Ints, tickets: Ints, keeps_input: bool = False) -> Case:
    urn = np.repeat(values, tickets).tolist()
    expected = statistics.fmean(urn), float(statistics.pvariance(urn))
    return Case(values, tickets / len(urn), expect=expected, keeps_input=keeps_input)


@suite.part("mean_and_variance", 3, "random variables")
@suite.part("mean_and_variance", 2, "the mean", judged=lambda pair: pair[0])
def moments_random(rng: Generator) -> list[Case]:
    return [moments_case(rng.uniform(0, 9, n), rng.permutation(n) + 1) for n in (2, 3, 7, 20)]


@suite.part("mean_and_variance", 3, "negative and repeated values, zeros and certainty")
def moments_edges(rng: Generator) -> Iterator[Case]:
    for size in (9, 14):
        yield moments_case(rng.integers(-4, 3, size), rng.permutation(size))
    yield moments_case(rng.normal(size=4), rng.permutation([0, 0, 0, 1]), keeps_input=True)
    yield moments_case(rng.normal(size=1), np.array([1]))


def binomial_case(n: int, p: float) -> Case:
    return Case(n, p, expect=toss_by_toss(n, p))


@suite.part("binomial", 4, "a few trials")
def binomial_small(rng: Generator) -> list[Case]:
    return [binomial_case(n, rng.uniform(0.05, 0.95)) for n in (1, 2, 5, 12)]


@suite.part("binomial", 2, "no trials, and certain success or failure")
def binomial_edges(rng: Generator) -> Iterator[Case]:
    for n, p in [
        (0, rng.random()),
        (4, 0.0),
        (3, 0),
        (6, 1.0),
        (5, 1),
        (0, 0.0),
        (7, rng.uniform(0.1, 0.4)),
    ]:
        yield binomial_case(n, p)


@suite.part("binomial", 2, "up to 1,000 trials")
def binomial_large(rng: Generator) -> Iterator[Case]:
    for n, p in [(200, rng.uniform(0.6, 0.9)), (1000, rng.uniform(0.3, 0.5)), (1000, 0.002)]:
        yield binomial_case(n, p)
