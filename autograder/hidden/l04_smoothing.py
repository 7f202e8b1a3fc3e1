"""Hidden tests for 04_smoothing.

The oracles scan the text itself, and get expected counts by differentiating the likelihood.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.hidden.l03_ngrams import (
    WORDS,
    all_grams,
    counts_of,
    random_text,
    relative_frequency,
)
from autograder.suite import Suite
from hmmcourse.arrays import Floats
from hmmcourse.checking import Case, same
from hmmcourse.ngrams import Counts, Gram

suite = Suite()
Text = Sequence[str]


def model_of(train: Text, n: int) -> list[Counts]:
    return [counts_of([train], order) for order in range(1, n + 1)]


def training_text(rng: Generator, n_types: int) -> list[str]:
    """A text of exactly so many types, in which a phrase recurs."""
    phrase = random_text(rng, 6, WORDS[:n_types])
    return [*phrase, *WORDS[:n_types], *random_text(rng, 25, WORDS[:n_types]), *phrase * 2]


def new_text(rng: Generator, train: Text, unknown: bool) -> list[str]:
    """Pieces of the training text, with random words between them."""
    strange = ["sleet", train[0], train[1], "mist", "mist"] if unknown else []
    return [*train[:7], *random_text(rng, 12, sorted(set(train))), *strange, *train[9:14]]


def add_cases(rng: Generator, extras: Sequence[float], unseen: bool) -> Iterator[Case]:
    """The oracle deals the imaginary counts into an urn with the real ones."""
    for n, extra in itertools.product((1, 2, 3), extras):
        train, n_types = training_text(rng, 4), int(rng.integers(9, 30))
        seen = all_grams([train], n)
        gram = seen[rng.integers(len(seen))]
        for asked in [gram, (*gram[:-1], "sleet"), ("mist", *gram[1:])] if unseen else [gram]:
            urn = [(other == asked, 1.0) for other in seen if other[:-1] == asked[:-1]]
            urn += [(k == 0, extra) for k in range(n_types)]
            p = sum(weight for hit, weight in urn if hit) / sum(weight for _, weight in urn)
            yield Case(counts_of([train], n), asked, n_types, extra, expect=p)


@suite.part("add_lambda", 2, "adding one")
def add_one(rng: Generator) -> Iterator[Case]:
    return add_cases(rng, [1, 1], unseen=False)


@suite.part("add_lambda", 2, "other amounts")
def add_other(rng: Generator) -> Iterator[Case]:
    return add_cases(rng, [0.003, 0.4, 2.5], unseen=False)


@suite.part("add_lambda", 2, "unseen words and histories")
def add_unseen(rng: Generator) -> Iterator[Case]:
    return add_cases(rng, [1, 0.2], unseen=True)


def turing_case(rng: Generator, counts: Sequence[int], n_unseen: int) -> Case:
    """Each class of n-grams inherits the tokens of the class above, or else keeps its own."""
    seen = rng.permutation(np.repeat(counts, rng.integers(1, 9, len(counts)))).tolist()
    tokens = {c: sum(other for other in seen if other == c) for c in range(max(counts) + 2)}
    mass = {c: tokens[c + 1] or tokens[c] for c in [0, *counts]}
    p = {c: mass[c] / sum(mass.values()) / (seen.count(c) or n_unseen) for c in mass}
    return Case(seen, len(seen) + n_unseen, expect=p, atol=0)


@suite.part("good_turing", 4, "counts without gaps")
def turing_plain(rng: Generator) -> list[Case]:
    return [turing_case(rng, range(1, top), int(rng.integers(3, 40))) for top in (3, 4, 5, 7)]


@suite.part("good_turing", 3, "gaps between the counts")
def turing_gaps(rng: Generator) -> list[Case]:
    return [turing_case(rng, c, 17) for c in ([1, 2, 4], [1, 3, 4, 9], [1, 2, 3, 50, 51, 200])]


@suite.part("good_turing", 2, "no n-gram seen once, all seen once, and billions unseen")
def turing_edges(rng: Generator) -> list[Case]:
    return [turing_case(rng, c, n) for c, n in [([2, 3], 5), ([1], 1), ([1, 2, 6], 10**12)]]


def table_of(train: Text, tokens: Text, n: int) -> Floats:
    uniform = Fraction(1, len(set(train)))
    columns = [[uniform] * len(tokens)]
    for order in range(1, n + 1):
        seen = all_grams([train], order)
        shares = [relative_frequency(seen, gram) for gram in all_grams([tokens], order)]
        columns.append([uniform if share is None else share for share in shares])
    return np.array(columns, float).T


def components_case(train: Text, tokens: Text, n: int) -> Case:
    return Case(model_of(train, n), tokens, expect=table_of(train, tokens, n))


@suite.part("components", 4, "trigram models, on text that they have seen")
def components_seen(rng: Generator) -> Iterator[Case]:
    for n_types in (3, 5, 6):
        train = training_text(rng, n_types)
        yield components_case(train, train[: 8 + n_types], 3)


@suite.part("components", 4, "unseen n-grams, histories and words")
def components_unseen(rng: Generator) -> Iterator[Case]:
    for n_types, unknown in [(5, False), (7, False), (4, True), (6, True)]:
        train = training_text(rng, n_types)
        yield components_case(train, new_text(rng, train, unknown), 3)


@suite.part("components", 3, "other orders, and a single token")
def components_orders(rng: Generator) -> Iterator[Case]:
    for n in (1, 2, 4, 6):
        train = training_text(rng, 2 + n)
        yield components_case(train, train[:11], n)
        yield components_case(train, train[:1], n)


def random_table(rng: Generator, n_tokens: int, size: int, zeros: float = 0.3) -> Floats:
    """Rows that favour different components. The first column has no zeros."""
    table = rng.uniform(0.05, 0.95, (n_tokens, size)) ** 3
    table[:, 1:] *= rng.random((n_tokens, size - 1)) >= zeros
    return table


def random_lambdas(rng: Generator, size: int) -> Floats:
    weights = rng.permutation(size) + rng.uniform(0.5, 1, size)
    return weights / weights.sum()


def slopes(table: Floats, lambdas: Floats) -> Floats:
    """The gradient of the log likelihood, by a finite step along the imaginary axis."""
    nudged = lambdas[:, None] + 1e-30j * np.eye(len(lambdas))
    return np.log(table @ nudged).sum(axis=0).imag * 1e30


def counts_case(table: Floats, lambdas: Floats) -> Case:
    return Case(table, lambdas, expect=lambdas * slopes(table, lambdas))


@suite.part("expected_counts", 4, "four components")
def counts_four(rng: Generator) -> list[Case]:
    return [counts_case(random_table(rng, t, 4, 0), random_lambdas(rng, 4)) for t in (3, 4, 9, 30)]


@suite.part("expected_counts", 4, "any number of components")
def counts_any(rng: Generator) -> list[Case]:
    return [counts_case(random_table(rng, 13, k), random_lambdas(rng, k)) for k in (1, 2, 3, 7, 20)]


@suite.part(
    "expected_counts",
    2,
    "one token, a zero weight, and many tiny probabilities; the input is left as it was",
    keeps_input=True,
)
def counts_edges(rng: Generator) -> Iterator[Case]:
    yield counts_case(random_table(rng, 1, 3, 0), random_lambdas(rng, 3))
    yield counts_case(random_table(rng, 7, 5), np.insert(random_lambdas(rng, 4), 2, 0))
    yield counts_case(random_table(rng, 2000, 3) * 1e-12, random_lambdas(rng, 3))


def path_of(table: Floats, start: Floats, tolerance: float) -> Floats:
    path = [start]
    while len(path) < 2 or not np.allclose(path[-1], path[-2], rtol=0, atol=tolerance):
        grown = path[-1] * slopes(table, path[-1])
        path.append(grown / grown.sum())
    return np.array(path)


def path_case(table: Floats, start: Floats, tolerance: float) -> Case:
    return Case(table, start, tolerance, expect=path_of(table, start, tolerance))


@suite.part(
    "fit_lambdas",
    3,
    "the start and the first step; the input is left as it was",
    seconds=3,
    keeps_input=True,
)
def fit_first(rng: Generator) -> Iterator[Case]:
    for size in (2, 4, 6):
        table = random_table(rng, 11, size)
        table[:, 0] /= 100
        table[:, 1] += 0.5  # far from settled, whatever the stopping rule
        case = path_case(table, np.sort(random_lambdas(rng, size))[::-1].copy(), 0.002)
        case.accept = lambda got, path=case.expect: same(got[:2], path[:2])
        yield case


@suite.part("fit_lambdas", 4, "the optimum, for any number of components", seconds=3)
def fit_optimum(rng: Generator) -> Iterator[Case]:
    """Every component has tokens that it explains far better, so EM settles in a few steps."""
    for size in (2, 3, 4, 9):
        table = np.eye(size).repeat(1 + rng.permutation(size), axis=0)
        table = 0.8 * table + 0.1 * random_table(rng, len(table), size)
        case = path_case(table, random_lambdas(rng, size), 1e-7)
        case.accept = lambda got, table=table: is_optimal(table, got)
        yield case


def is_optimal(table: Floats, path: Any) -> bool:
    """The likelihood is concave, so lambdas are the best if no component's slope is above T."""
    lambdas = np.atleast_2d(path)[-1]
    return same(lambdas.sum(), 1.0) and float(slopes(table, lambdas).max()) < 1.001 * len(table)


@suite.part("fit_lambdas", 4, "the stopping rules, also with a zero weight", seconds=3)
def fit_stops(rng: Generator) -> Iterator[Case]:
    for size, tolerance in [(1, 0.01), (2, 1), (3, 0.003), (4, 0.001), (5, 0.01), (8, 0.002)]:
        yield path_case(random_table(rng, 14, size), random_lambdas(rng, size), tolerance)
    for still in (0, 3):
        start = np.insert(random_lambdas(rng, 3), still, 0)
        yield path_case(random_table(rng, 10, 4, 0), start, 0.002)
    table, start = random_table(rng, 12, 5), random_lambdas(rng, 5)
    yield Case(table, start, 1e-4, 3, expect=path_of(table, start, 1e-4)[:4])


def fitted(table: Floats, tolerance: float) -> Floats:
    return path_of(table, np.ones(table.shape[1]) / table.shape[1], tolerance)[-1]


def recipe_case(rng: Generator, n: int, unknown: bool) -> Case:
    train = training_text(rng, 6)
    heldout, test = new_text(rng, train, unknown), new_text(rng, train, unknown)[2:]
    test += ["frost"] * unknown
    tolerance = rng.uniform(0.001, 0.004)
    lambdas = fitted(table_of(train, heldout, n), tolerance)
    entropy = -math.log2(math.prod(table_of(train, test, n) @ lambdas)) / len(test)
    return Case(train, heldout, test, n, tolerance, expect=(lambdas, entropy))


@suite.part("interpolate", 2, "the lambdas of trigram models", 3, judged=lambda pair: pair[0])
def recipe_lambdas(rng: Generator) -> list[Case]:
    return [recipe_case(rng, 3, unknown=False) for _ in range(3)]


@suite.part("interpolate", 3, "the cross-entropy, with words outside the vocabulary", seconds=3)
def recipe_entropy(rng: Generator) -> list[Case]:
    return [recipe_case(rng, 3, unknown=True) for _ in range(3)]


@suite.part("interpolate", 2, "other orders", seconds=3)
def recipe_orders(rng: Generator) -> list[Case]:
    return [recipe_case(rng, n, unknown=False) for n in (1, 2, 5)]


def push_case(rng: Generator, size: int, j: int, value: float) -> Case:
    """Built backwards, from the proportions that the others keep."""
    others, old = random_lambdas(rng, size - 1), rng.uniform(0.1, 0.9)
    before, after = (np.insert(others * (1 - x), j, x) for x in (old, value))
    return Case(before, j, value, expect=after)


@suite.part("push", 3, "the last of four lambdas")
def push_last(rng: Generator) -> list[Case]:
    return [push_case(rng, 4, 3, value) for value in rng.uniform(0.01, 0.99, 5).tolist()]


@suite.part(
    "push",
    2,
    "any lambda of any number, also to 0 and 1; the input is left as it was",
    keeps_input=True,
)
def push_any(rng: Generator) -> list[Case]:
    return [push_case(rng, *case) for case in [(2, 0, 0.3), (3, 1, 0.0), (5, 2, 1.0), (7, 0, 0.8)]]


def buckets_case(rng: Generator, seen: list[int], cap: float) -> Case:
    """Each bucket is the longest run of the remaining counts that fits, or else one count."""
    left, runs = sorted(set(seen), reverse=True), []
    while left:
        fitting = [low for low in left if sum(c for c in seen if low <= c <= left[0]) <= cap]
        runs.append(fitting or left[:1])
        left = left[len(runs[-1]) :]
    expect = {count: b for b, run in enumerate([*runs, [0]]) for count in run}
    return Case(rng.permutation(seen).tolist(), cap, expect=expect)


@suite.part("make_buckets", 3, "histories with different counts")
def buckets_distinct(rng: Generator) -> Iterator[Case]:
    for cap in (40.5, 55.5, 90.5):
        yield buckets_case(rng, (1 + rng.permutation(30)[:14]).tolist(), cap)


@suite.part("make_buckets", 2, "many histories with the same count")
def buckets_tied(rng: Generator) -> Iterator[Case]:
    for cap in (60.5, 75.5, 120.5):
        yield buckets_case(rng, np.repeat(np.arange(1, 13), rng.integers(2, 6, 12)).tolist(), cap)


@suite.part("make_buckets", 2, "groups over the cap, buckets that are just full, and one history")
def buckets_edges(rng: Generator) -> Iterator[Case]:
    for a in rng.integers(5, 20, 2).tolist():
        yield buckets_case(rng, [9 * a, a + 1, a, 3, *[2] * 3 * a, 1], 2 * a + 1)
        yield buckets_case(rng, [a, a, 2, 1], 2 * a + 3)
        yield buckets_case(rng, [a], 10)


def bucketed_case(rng: Generator, size: int, used: Sequence[int], n_buckets: int) -> Case:
    groups = {b: random_table(rng, 6 + 2 * k, size) for k, b in enumerate(used)}
    table, tolerance = np.vstack(list(groups.values())), rng.uniform(0.002, 0.005)
    buckets = np.array([b for b, rows in groups.items() for _ in rows])
    expect = np.array([fitted(groups.get(b, table), tolerance) for b in range(n_buckets)])
    order = rng.permutation(len(table))
    return Case(table[order], buckets[order], n_buckets, tolerance, expect=expect)


@suite.part("fit_buckets", 3, "four components", seconds=3)
def bucketed_four(rng: Generator) -> list[Case]:
    return [bucketed_case(rng, 4, range(n), n) for n in (2, 3, 5)]


@suite.part("fit_buckets", 2, "any number of components, and a single bucket", seconds=3)
def bucketed_any(rng: Generator) -> list[Case]:
    return [bucketed_case(rng, size, range(n), n) for size, n in [(2, 3), (3, 1), (7, 2)]]


@suite.part("fit_buckets", 2, "empty buckets", seconds=3)
def bucketed_empty(rng: Generator) -> list[Case]:
    return [bucketed_case(rng, 4, used, n) for used, n in [([0, 2], 3), ([1, 3], 5)]]


def discounted(train: Text, n: int, gram: Gram, d: Fraction) -> Fraction:
    """Kneser-Ney from its definition. A lower order sees each different longer n-gram once."""
    if not gram:
        return Fraction(1, len(set(train)))
    lower = discounted(train, n, gram[1:], d)
    if len(gram) == n:
        events = all_grams([train], n)
    else:
        events = [longer[1:] for longer in set(all_grams([train], len(gram) + 1))]
    words = [event[-1] for event in events if event[:-1] == gram[:-1]]
    if not words:
        return lower
    kept = {word: (words.count(word) - d) / len(words) for word in words}
    return kept.get(gram[-1], 0) + (1 - sum(kept.values())) * lower


def kneser_cases(rng: Generator, orders: Sequence[int], new: bool) -> Iterator[Case]:
    for n, d in zip(orders, itertools.cycle([0.75, 0.3, 1.0])):
        train = training_text(rng, 6)
        tokens = new_text(rng, train, unknown=True) if new else train[:14]
        expect = [float(discounted(train, n, g, Fraction(d))) for g in all_grams([tokens], n)]
        yield Case(model_of(train, n), tokens, d, expect=expect)


@suite.part("kneser_ney", 4, "bigram models, on text that they have seen")
def kneser_two(rng: Generator) -> Iterator[Case]:
    return kneser_cases(rng, [2, 2, 2], new=False)


@suite.part("kneser_ney", 4, "other orders, on text that they have seen")
def kneser_any(rng: Generator) -> Iterator[Case]:
    return kneser_cases(rng, [3, 4, 3, 1, 5], new=False)


@suite.part("kneser_ney", 3, "unseen n-grams, histories and words")
def kneser_unseen(rng: Generator) -> Iterator[Case]:
    return kneser_cases(rng, [2, 3, 3, 1], new=True)
