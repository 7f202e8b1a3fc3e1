"""Hidden tests for 05_collocations.

The oracles sort the occurrences one by one, and treat a table as a sample of two 0/1 variables, in
exact fractions. None of the measures is computed from expected counts.
"""

import itertools
import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from numpy.random import Generator

from autograder.hidden.l03_ngrams import WORDS, random_text
from autograder.suite import Suite
from hmmcourse.checking import Case, same
from hmmcourse.checking.cases import with_integers
from hmmcourse.examples.l05_collocations import Pair, Table

suite = Suite()
TAGS = ["ADJ", "NOUN", "ADP"]


def random_pairs(rng: Generator, size: int, types: Sequence[str] = WORDS) -> list[Pair]:
    """Occurrences of pairs. A word's frequency on the left is unrelated to that on the right."""
    return list(zip(random_text(rng, size, types), random_text(rng, size, types)))


def content_case(rng: Generator, stop: list[str], other: list[str], content: list[str]) -> Case:
    seen = random_pairs(rng, 400, [*stop, *other, *content])
    kept = Counter(pair for pair in seen if set(pair) <= set(content))
    return Case(Counter(seen), set(stop), expect=kept)


@suite.part("content_pairs", 4, "words in lower case")
def content_plain(rng: Generator) -> Iterator[Case]:
    for size in (0, 1, 2, 3):
        words = rng.permutation(WORDS).tolist()
        yield content_case(rng, words[:size], [], words[size:])


@suite.part(
    "content_pairs",
    2,
    "capitals, numbers, punctuation and accents; the input is left as it was",
    keeps_input=True,
)
def content_mixed(rng: Generator) -> Iterator[Case]:
    for other in (["In", "AND"], [",", "--", "1859"], ["x2", "don't", "well-fed"]):
        yield content_case(rng, ["in", "and"], other, ["Rain", "rain", "déšť", "inn"])
    yield Case(Counter(), {"in"}, expect=Counter())


def phrases_case(rng: Generator, lengths: Iterable[int], patterns: list[tuple[str, ...]]) -> Case:
    """The matches are found by a regular expression, in a string with one digit for each tag."""
    sentences = [
        list(zip(random_text(rng, n, WORDS[:3]), random_text(rng, n, TAGS))) for n in lengths
    ]

    def digits(tags: Iterable[str]) -> str:
        return "".join(str(TAGS.index(tag)) for tag in tags)

    found = Counter(
        tuple(word for word, _ in sentence[match.start(1) : match.end(1)])
        for sentence, pattern in itertools.product(sentences, patterns)
        for match in re.finditer(f"(?=({digits(pattern)}))", digits(tag for _, tag in sentence))
    )
    return Case(sentences, patterns, expect=found)


def random_patterns(rng: Generator, length: int, how_many: int) -> list[tuple[str, ...]]:
    possible = list(itertools.product(TAGS, repeat=length))
    return [possible[k] for k in rng.choice(len(possible), how_many, replace=False)]


@suite.part("matching_phrases", 4, "patterns of two tags in one sentence")
def phrases_two(rng: Generator) -> list[Case]:
    return [phrases_case(rng, [40], random_patterns(rng, 2, n)) for n in (1, 2, 3, 5)]


@suite.part("matching_phrases", 4, "patterns of two and three tags in many sentences")
def phrases_mixed(rng: Generator) -> Iterator[Case]:
    for _ in range(3):
        patterns = random_patterns(rng, 2, 4) + random_patterns(rng, 3, 9)
        yield phrases_case(rng, rng.integers(3, 12, 20), patterns)


@suite.part("matching_phrases", 2, "short sentences, and patterns of one to five tags")
def phrases_edges(rng: Generator) -> Iterator[Case]:
    patterns = [(tag,) * length for tag in TAGS for length in (5, 1, 4, 2)]
    yield phrases_case(rng, [0, 1, 2, 3, 60, 90, 1], patterns)
    yield phrases_case(rng, [], patterns)
    yield phrases_case(rng, [6], [])


def sorted_out(seen: Sequence[Pair], pair: Pair) -> Table:
    cells = Counter((v == pair[0], w == pair[1]) for v, w in seen)
    return cells[True, True], cells[True, False], cells[False, True], cells[False, False]


def tables_case(seen: Sequence[Pair], wanted: list[Pair]) -> Case:
    return Case(Counter(seen), wanted, expect={pair: sorted_out(seen, pair) for pair in wanted})


@suite.part("contingency", 4, "every pair is wanted")
def tables_all(rng: Generator) -> Iterator[Case]:
    for size in (12, 50, 200):
        seen = random_pairs(rng, size)
        yield tables_case(seen, sorted(set(seen)))


@suite.part("contingency", 3, "a few pairs are wanted")
def tables_few(rng: Generator) -> Iterator[Case]:
    for size in (20, 60, 300):
        seen = random_pairs(rng, size)
        yield tables_case(seen, sorted(set(seen[:4])))


@suite.part("contingency", 2, "unseen pairs and words, a word beside itself; integers")
def tables_edges(rng: Generator) -> Iterator[Case]:
    everything = list(itertools.product(WORDS[:5], WORDS[:5]))
    for size in (1, 9, 40):
        yield with_integers(tables_case(random_pairs(rng, size, WORDS[:4]), everything))
    yield tables_case(random_pairs(rng, 5), [])


@suite.part("contingency", 3, "speed on 30,000 words")
def tables_speed(rng: Generator) -> Iterator[Case]:
    """Words in a ring, each followed by the next two, so that every marginal has two terms."""
    size = 30_000
    words = [f"w{k}" for k in range(size)]
    near, far = rng.integers(1, 9, (2, size)).tolist()
    pairs = Counter({(words[k - 1], words[k]): near[k] for k in range(size)})
    pairs.update({(words[k - 2], words[k]): far[k] for k in range(size)})
    total = sum(near) + sum(far)
    rows = {k: (near[k], far[k + 1], far[k]) for k in range(0, size - 1, 3)}
    tables = {(words[k - 1], words[k]): (*row, total - sum(row)) for k, row in rows.items()}
    yield Case(pairs, list(tables), expect=tables, within=5)


def chances(table: Table) -> tuple[Fraction, Fraction, Fraction]:
    """The probabilities of the pair, of its left word and of its right word."""
    both, left_only, right_only, _ = (Fraction(cell, sum(table)) for cell in table)
    return both, both + left_only, both + right_only


def independent_counts(table: Table) -> tuple[float, ...]:
    """Independence moves the same amount, N times the covariance, into or out of every cell."""
    both, left, right = chances(table)
    excess = sum(table) * (both - left * right)
    return tuple(float(cell - sign * excess) for cell, sign in zip(table, (1, -1, -1, 1)))


def standard_errors(table: Table) -> float:
    both, left, right = chances(table)
    return float(both - left * right) / math.sqrt(both / sum(table))


def scaled_correlation(table: Table) -> float:
    """χ² is N times the squared correlation of the two variables."""
    both, left, right = chances(table)
    variances = left * (1 - left) * right * (1 - right)
    return float(sum(table) * (both - left * right) ** 2 / variances) if variances else 0.0


def surprise_saved(table: Table) -> float:
    both, left, right = chances(table)
    return math.log2(both / left) - math.log2(right) if both else -math.inf


def entropy_saved(table: Table) -> float:
    def entropy(*shares: Fraction) -> float:
        return -math.fsum(share * math.log2(share) for share in shares if share)

    _, left, right = chances(table)
    joint = entropy(*(Fraction(cell, sum(table)) for cell in table))
    return entropy(left, 1 - left) + entropy(right, 1 - right) - joint


def small_tables(rng: Generator) -> list[Table]:
    """Each table comes with its columns swapped too, so half the pairs attract and half avoid."""
    drawn = [(rng.choice(40, 4, replace=False) + 1).tolist() for _ in range(4)]
    return [table for a, b, c, d in drawn for table in [(a, b, c, d), (b, a, d, c)]]


def large_tables(rng: Generator) -> list[Table]:
    scales = [(1, 10, 30, 10**5), (10, 300, 100, 10**6), (10**4, 10**5, 10**5, 10**7)]
    return [tuple(rng.integers(scale, [4 * n for n in scale]).tolist()) for scale in scales * 2]


def tables_with_zeros(rng: Generator) -> list[Table]:
    """One table for each way of leaving cells empty."""
    masks = [mask for mask in itertools.product((0, 1), repeat=4) if any(mask)]
    return [tuple((rng.integers(1, 30, 4) * mask).tolist()) for mask in masks]


def seen_tables_with_zeros(rng: Generator) -> list[Table]:
    return [table for table in tables_with_zeros(rng) if table[0]]


def measure(
    exercise: str,
    oracle: Callable[[Table], Any],
    points: tuple[int, int, int],
    with_zeros: Callable[[Generator], list[Table]] = tables_with_zeros,
) -> None:
    """Declare the three parts of an exercise on one table."""

    def declare(worth: int, label: str, tables: Callable[[Generator], list[Table]]) -> None:
        suite.part(exercise, worth, label)(
            lambda rng: [Case(table, expect=oracle(table), atol=1e-12) for table in tables(rng)]
        )

    declare(points[0], "words that attract and that avoid each other", small_tables)
    declare(points[1], "counts from a large corpus", large_tables)
    declare(points[2], "empty cells", with_zeros)


measure("expected", independent_counts, (3, 2, 1))
measure("t_score", standard_errors, (4, 2, 1), seen_tables_with_zeros)
measure("chi_square", scaled_correlation, (4, 2, 2))
measure("pmi", surprise_saved, (3, 1, 2))
measure("average_information", entropy_saved, (3, 2, 2))


def ranking_case(seen: Sequence[Pair], k: int, min_word: int, min_pair: int) -> Case:
    lefts, rights = [v for v, _ in seen], [w for _, w in seen]
    scores = {
        (v, w): surprise_saved(sorted_out(seen, (v, w)))
        for v, w in sorted(set(seen))
        if seen.count((v, w)) >= min_pair and min(lefts.count(v), rights.count(w)) >= min_word
    }
    best = Counter(scores).most_common(k)

    def accept(got: Any) -> bool:
        values = [score for _, score in best]
        return (
            len({tuple(pair) for pair, _ in got}) == len(best)
            and same([score for _, score in got], values)
            and same([scores[tuple(pair)] for pair, _ in got], values)
        )

    return Case(Counter(seen), k, min_word, min_pair, expect=best, accept=accept)


@suite.part("top_pmi", 3, "no limits")
def ranking_plain(rng: Generator) -> list[Case]:
    return [ranking_case(2 * random_pairs(rng, 70, WORDS[:5]), k, 1, 1) for k in (1, 4, 9)]


@suite.part("top_pmi", 5, "limits on the words and on the pair")
def ranking_limits(rng: Generator) -> Iterator[Case]:
    """Each limit is the count of something in the text, so some pair is exactly on it."""
    for k in (3, 20):
        seen = random_pairs(rng, 90, WORDS[:5])
        left, right = (sorted(Counter(side).values()) for side in zip(*seen))
        middling = sorted(Counter(seen).values())[-8]
        for limits in [(left[2], 1), (right[2], 1), (1, middling), (left[1], 2)]:
            yield ranking_case(seen, k, *limits)


@suite.part("top_pmi", 2, "ties, and fewer than k eligible pairs")
def ranking_edges(rng: Generator) -> Iterator[Case]:
    words = rng.permutation(WORDS).tolist()
    seen = [*itertools.pairwise(words[:5]), *random_pairs(rng, 20, words[5:])]
    for arguments in [(2, 1, 1), (50, 1, 1), (3, 1, 99), (3, 99, 1)]:
        yield ranking_case(seen, *arguments)


def window_case(tokens: list[str], nearest: int, farthest: int) -> Case:
    places = itertools.combinations(enumerate(tokens), 2)
    pairs = Counter((v, w) for (i, v), (j, w) in places if nearest <= j - i <= farthest)
    return Case(tokens, nearest, farthest, expect=pairs)


@suite.part("window_pairs", 3, "texts with no repeated word")
def window_distinct(rng: Generator) -> Iterator[Case]:
    for window in [(1, 1), (1, 3), (2, 5), (4, 4)]:
        yield window_case(rng.permutation(WORDS).tolist(), *window)


@suite.part("window_pairs", 3, "repeated words")
def window_repeats(rng: Generator) -> Iterator[Case]:
    for window in [(1, 1), (1, 4), (3, 7), (2, 50)]:
        yield window_case(random_text(rng, 70), *window)


@suite.part("window_pairs", 2, "texts shorter than the window")
def window_short(rng: Generator) -> Iterator[Case]:
    for length, window in itertools.product((0, 1, 3, 5), [(1, 6), (4, 9)]):
        yield window_case(rng.permutation(WORDS)[:length].tolist(), *window)


@suite.part("window_pairs", 2, "speed on 24,000 tokens")
def window_speed(rng: Generator) -> Iterator[Case]:
    """The text repeats a block, and every further copy adds the same pairs as the second."""
    block, copies = rng.permutation(WORDS).tolist(), 3000
    one, two = (window_case(block * n, 2, 4).expect for n in (1, 2))
    pairs = Counter({pair: one[pair] + (copies - 1) * (two[pair] - one[pair]) for pair in two})
    yield Case(block * copies, 2, 4, expect=pairs, within=40)
