"""Hidden tests for 02_entropy. The oracles use dense arrays, search, or a planted answer."""

import functools
import itertools
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.special import entr, rel_entr, xlogy

from autograder.suite import Suite
from hmmcourse.arrays import Floats, Ints
from hmmcourse.checking import Case, same
from hmmcourse.checks.l02_entropy import is_prefix_code, seeding

suite = Suite()
BIT = math.log(2)
SHAPES = [(2, 5), (4, 3), (6, 2), (3, 7)]
MARGIN = 6.5  # standard deviations: a right answer fails a random test less than once in 10^8


def word(number: int) -> str:
    return f"w{number}"


def distribution(rng: Generator, size: int, zeros: int = 0) -> Floats:
    return rng.permutation(np.append(rng.dirichlet(np.ones(size - zeros)), np.zeros(zeros)))


def named(rng: Generator, p: Floats, listed: bool = True) -> dict[str, float]:
    """A distribution as a dictionary in random order, with its zeros listed or left out."""
    return {word(k): float(p[k]) for k in rng.permutation(len(p)) if listed or p[k]}


def paired(rng: Generator, table: Floats, listed: bool = False) -> dict[tuple[str, str], float]:
    cells = rng.permutation(np.argwhere((table > 0) | listed))
    return {(word(x), word(y)): table[x, y].item() for x, y in cells}


def bits(counts: np.ndarray) -> float:
    return float(entr(counts / counts.sum()).sum() / BIT)


@suite.part("entropy", 6, "random distributions")
def entropy_random(rng: Generator) -> Iterator[Case]:
    for size in (2, 3, 7, 40):
        p = distribution(rng, size)
        yield Case(named(rng, p), expect=bits(p))


@suite.part("entropy", 4, "zeros, certainty and tiny probabilities")
def entropy_edges(rng: Generator) -> Iterator[Case]:
    tiny = np.append(np.full(2000, 1e-9), 1 - 2e-6)
    for p in (distribution(rng, 6, 2), distribution(rng, 30, 20), distribution(rng, 4, 3), tiny):
        yield Case(named(rng, p), expect=bits(p))


def least_length(p: Floats) -> float:
    """The best of all the lengths that Kraft's inequality allows."""
    falling = np.sort(p[p > 0])[::-1]
    choices = itertools.combinations_with_replacement(range(1, len(falling)), len(falling))
    lengths = np.array(list(choices))
    return float((lengths[(0.5**lengths).sum(axis=1) <= 1] @ falling).min())


def least_length_by_splits(p: Floats) -> float:
    """Some best code keeps the symbols in order of probability, so try every place to split."""
    ranked = np.sort(p).tolist()

    @functools.cache
    def cost(start: int, stop: int) -> float:
        splits = [cost(start, k) + cost(k, stop) for k in range(start + 1, stop)]
        return sum(ranked[start:stop]) + min(splits) if splits else 0

    return cost(0, len(ranked))


def code_case(rng: Generator, p: Floats, length: float, letters: bool = False) -> Case:
    given = {x[-1] if letters else x: share for x, share in named(rng, p).items()}

    def accept(code: Any) -> bool:
        return (
            set(code) == {x for x in given if given[x]}
            and is_prefix_code(code)
            and same(sum(given[x] * len(code[x]) for x in code), length)
        )

    return Case(given, expect=length, accept=accept)


@suite.part("huffman_code", 8, "random distributions of single characters")
def code_random(rng: Generator) -> Iterator[Case]:
    for size in [3, 4, 5, 6, 7, 8] * 6:
        p = distribution(rng, size)
        yield code_case(rng, p, least_length(p), letters=True)


@suite.part("huffman_code", 3, "ties, zeros and two symbols")
def code_edges(rng: Generator) -> Iterator[Case]:
    counts = [np.ones(2), np.ones(6), np.array([1, 1, 2, 2, 4]), rng.integers(1, 4, 7)]
    for p in [*(c / c.sum() for c in counts), distribution(rng, 8, 3), distribution(rng, 5, 3)]:
        yield code_case(rng, p, least_length(p), letters=True)


@suite.part("huffman_code", 3, "large alphabets of whole words")
def code_large(rng: Generator) -> Iterator[Case]:
    """Random ones, and powers of 1/2, for which the best code meets the entropy."""
    for size in range(11, 31):
        p = distribution(rng, size) if size % 2 else rng.dirichlet(np.full(size, 0.3))
        yield code_case(rng, p, least_length_by_splits(p))
    for size in (40, 150):
        shares = [1.0]
        while len(shares) < size:
            shares += [shares.pop(rng.integers(len(shares))) / 2] * 2
        yield code_case(rng, np.array(shares), bits(np.array(shares)))


def table_case(rng: Generator, table: np.ndarray, mutual: bool, listed: bool = False) -> Case:
    p = table / table.sum()
    if mutual:
        expected = rel_entr(p, np.outer(p.sum(axis=1), p.sum(axis=0))).sum() / BIT
    else:
        expected = bits(p) - bits(p.sum(axis=1))
    return Case(paired(rng, table, listed), expect=float(expected))


def full_tables(rng: Generator, mutual: bool) -> list[Case]:
    return [table_case(rng, rng.integers(1, 30, shape), mutual) for shape in SHAPES]


def odd_tables(rng: Generator, mutual: bool) -> Iterator[Case]:
    for shape in [(4, 6), (7, 3), (5, 4)]:
        table = rng.random(shape) * (rng.random(shape) < 0.7)
        table[0], table[:, 1], table[1, [0, 2]] = 0, 0, rng.uniform(0.2, 1, 2)
        yield table_case(rng, table / table.sum(), mutual, listed=True)
        yield table_case(rng, table, mutual)
    for shape in [(1, 4), (3, 1), (1, 1)]:
        yield table_case(rng, rng.integers(1, 9, shape), mutual)


@suite.part("conditional_entropy", 8, "tables of counts")
def conditional_full(rng: Generator) -> list[Case]:
    return full_tables(rng, mutual=False)


@suite.part("conditional_entropy", 4, "zeros, fractions, and a single row or column")
def conditional_odd(rng: Generator) -> Iterator[Case]:
    return odd_tables(rng, mutual=False)


@suite.part("conditional_entropy", 2, "a large, sparse table")
def conditional_large(rng: Generator) -> Iterator[Case]:
    """Every word has the same two odds for its two successors."""
    odds = rng.integers(1, 9, 2)
    joint = {
        (word(x), word((x + step) % 400)): int(count * scale)
        for x, scale in enumerate(rng.integers(1, 5, 400))
        for step, count in enumerate(odds)
    }
    yield Case(joint, expect=bits(odds))
    yield table_case(rng, rng.integers(1, 30, (3, 4)), mutual=False)


@suite.part("mutual_information", 5, "tables of counts")
def mutual_full(rng: Generator) -> list[Case]:
    return full_tables(rng, mutual=True)


@suite.part("mutual_information", 3, "zeros, fractions and independence")
def mutual_odd(rng: Generator) -> Iterator[Case]:
    yield from odd_tables(rng, mutual=True)
    yield table_case(rng, np.outer(rng.integers(1, 9, 3), rng.integers(1, 9, 5)), mutual=True)


def divergence_case(rng: Generator, p: Floats, q: Floats, listed: bool = True) -> Case:
    expected = float(rel_entr(p, q).sum() / BIT)
    return Case(named(rng, p, listed), named(rng, q, listed), expect=expected)


@suite.part("kl_divergence", 6, "random distributions")
def divergence_random(rng: Generator) -> Iterator[Case]:
    for size in (2, 3, 6, 25):
        yield divergence_case(rng, distribution(rng, size), distribution(rng, size))


@suite.part("kl_divergence", 4, "zeros and missing outcomes")
def divergence_zeros(rng: Generator) -> Iterator[Case]:
    for listed in (True, False):
        narrow, wide = distribution(rng, 7, 3), distribution(rng, 7)
        yield divergence_case(rng, narrow, wide, listed)
        yield divergence_case(rng, wide, narrow, listed)
        yield divergence_case(rng, np.append(narrow, 0), np.append(wide, 0), listed)
        yield divergence_case(rng, narrow, narrow, listed)
    yield divergence_case(rng, distribution(rng, 2), np.array([1e-30, 1]))


def data_case(rng: Generator, q: Floats, text: Ints, listed: bool = True) -> Case:
    """The oracle sums over the sample space, not over the data."""
    p = np.bincount(text, minlength=len(q)) / len(text)
    expected = float(-xlogy(p, q).sum() / BIT)
    return Case(named(rng, q, listed), list(map(word, text)), expect=expected)


@suite.part("cross_entropy", 5, "random models and texts")
def data_random(rng: Generator) -> Iterator[Case]:
    for size, length in [(3, 8), (9, 4), (5, 30), (4, 1)]:
        yield data_case(rng, distribution(rng, size), rng.integers(size, size=length))


@suite.part("cross_entropy", 3, "zeros and missing symbols")
def data_zeros(rng: Generator) -> Iterator[Case]:
    for listed in (True, False):
        q = distribution(rng, 6, 2)
        yield data_case(rng, q, rng.choice(6, 9, p=q), listed)
        yield data_case(rng, q, rng.permutation(6), listed)


@suite.part("cross_entropy", 2, "5,000 symbols")
def data_long(rng: Generator) -> Iterator[Case]:
    yield data_case(rng, distribution(rng, 12), rng.integers(12, size=5000))


def context_case(q: Floats, text: Ints, listed: bool = True, as_string: bool = False) -> Case:
    """The last row of `q` is for the start marker."""
    names = [*("abcdefghij" if as_string else map(word, range(10)))][: q.shape[1]] + ["<s>"]
    model = {(names[x], names[y]): float(v) for (x, y), v in np.ndenumerate(q) if listed or v}
    p = np.zeros(q.shape)
    np.add.at(p, (np.append(-1, text[:-1]), text), 1 / len(text))
    symbols = [names[k] for k in text]
    expected = float(-xlogy(p, q).sum() / BIT)
    return Case(model, "".join(symbols) if as_string else symbols, expect=expected)


def context_model(rng: Generator, size: int) -> Floats:
    return rng.dirichlet(np.ones(size), size + 1)


@suite.part("conditional_cross_entropy", 6, "random models, on lists and on strings")
def context_random(rng: Generator) -> Iterator[Case]:
    for (size, length), as_string in itertools.product([(3, 8), (7, 4), (4, 25)], (False, True)):
        text = rng.integers(size, size=length)
        yield context_case(context_model(rng, size), text, as_string=as_string)


@suite.part("conditional_cross_entropy", 2, "zeros and missing pairs")
def context_zeros(rng: Generator) -> Iterator[Case]:
    q = context_model(rng, 4)
    q[[1, -1], 2] = 0
    q /= q.sum(axis=1, keepdims=True)
    for listed, text in itertools.product((True, False), ([0, 2, 1, 3], [0, 1, 2, 3], [2, 0])):
        yield context_case(q, np.array(text), listed)


@suite.part("conditional_cross_entropy", 2, "one symbol, and 5,000")
def context_lengths(rng: Generator) -> Iterator[Case]:
    for length in (1, 5000):
        yield context_case(context_model(rng, 6), rng.integers(6, size=length))


def noise_case(rng: Generator, shares: Sequence[float], rate: float) -> Case:
    """In each half of the text, each type must turn into each type about as often as it should."""
    size, length = len(shares), 6000
    offset = int(rng.integers(100))
    types = [word(offset + k) for k in range(size)]
    items = [types[k] for k in rng.choice(size, length, p=shares)]
    halves = [2 * position // length for position in range(length)]

    def accept(got: Any) -> bool:
        if len(got) != length or not set(got) <= set(types):
            return False
        seen = Counter(zip(halves, items, got))
        for ((half, old), n), new in itertools.product(Counter(zip(halves, items)).items(), types):
            p = rate / size + (1 - rate) * (new == old)
            if abs(seen[half, old, new] - n * p) > MARGIN * math.sqrt(n * p * (1 - p)) + 5 * rate:
                return False
        return True

    return Case(items, rate, offset, expect=None, accept=accept)


@suite.part("add_noise", 3, "the rate of replacement")
def noise_rate(rng: Generator) -> list[Case]:
    return [noise_case(rng, [0.5, 0.5], rate) for rate in (0.0, rng.uniform(0.1, 0.3), 0.8)]


@suite.part("add_noise", 2, "replacements are drawn evenly from the types")
def noise_types(rng: Generator) -> list[Case]:
    return [noise_case(rng, [0.7, 0.2, 0.05, 0.05], rate) for rate in (0.5, 1.0)]


@suite.part("add_noise", 1, "each position is replaced independently of the others")
def noise_spread(rng: Generator) -> Iterator[Case]:
    """Over 40 seeds every position must change, and their number vary as a binomial's, by 5."""
    items, changes = [word(k) for k in range(100)], dict[int, list[bool]]()
    seeds = rng.choice(1000, 40, replace=False).tolist()

    def accept(seed: int, got: Any) -> Any:
        changes[seed] = [old != new for old, new in zip(items, got, strict=True)]
        table = np.array(list(changes.values()))
        return seed != seeds[-1] or (table.any(axis=0).all() and 1.7 < table.sum(axis=1).std() < 10)

    for seed in seeds:
        yield Case(items, 0.5, seed, expect=None, accept=functools.partial(accept, seed))


@suite.part("add_noise", 1, "the input is left as it was")
def noise_copies(rng: Generator) -> Iterator[Case]:
    items = [word(k) for k in rng.integers(20, size=60)]

    def accept(got: Any) -> bool:
        return len(got) == len(items) and set(got) <= set(items) and list(got) != items

    yield Case(items, 0.9, 3, expect=None, accept=accept, keeps_input=True)
    yield Case(items[:1], 1.0, 4, expect=items[:1], keeps_input=True)


@suite.part("add_noise", 1, "the seed decides the result")
def noise_seeds(rng: Generator) -> list[Case]:
    return seeding([word(k) for k in rng.permutation(40)], int(rng.integers(1000)))


@suite.part("noisy_entropies", 1, "no noise")
def runs_clean(rng: Generator) -> Iterator[Case]:
    for unit, runs in [("word", 1), ("character", 4)]:
        text, table = rng.integers(5, size=40), np.zeros((5, 5))
        np.add.at(table, (text[:-1], text[1:]), 1)
        expected = bits(table) - bits(table.sum(axis=1))
        yield Case(list(map(word, text)), unit, 0.0, runs, expect=[expected] * runs)


def runs_case(unit: str, rate: float, runs: int) -> Case:
    """Two words alternate, so the distribution of damaged pairs is known exactly."""
    if unit == "word":
        even, odd = np.eye(2) * (1 - rate) + rate / 2
    else:
        a, b, c = np.eye(3) * (1 - rate) + rate / 3
        even, odd = np.kron(a, b), np.kron(c, a)
    table = np.outer(even, odd) + np.outer(odd, even)
    limit = bits(table) - bits(table.sum(axis=1))

    def accept(got: Any) -> bool:
        varied = len(set(np.round(got, 12))) >= runs - 2
        return varied and same(got, [limit] * runs, rtol=0, atol=0.24)

    return Case(["ab", "ca"] * 1500, unit, rate, runs, expect=[limit] * runs, accept=accept)


@suite.part("noisy_entropies", 3, "independent runs, with each kind of noise")
def runs_noisy(rng: Generator) -> Iterator[Case]:
    yield runs_case("word", rng.uniform(0.08, 0.12), 7)
    yield runs_case("character", rng.uniform(0.12, 0.16), 5)
