"""Hidden tests for 06_brown_clustering. The oracles regroup the counts and measure them afresh."""

import itertools
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.special import entr

from autograder.suite import Suite
from hmmcourse.arrays import Floats, Ints
from hmmcourse.checking import Case, same

suite = Suite()
SIZES = [(5, 5), (7, 4), (6, 6), (9, 5), (4, 3)]  # (classes, free classes)
History = list[tuple[int, int, float]]


def random_counts(rng: Generator, size: int, zeros: float = 0, diagonal: bool = True) -> Ints:
    """A table whose margins differ, and in which every class occurs on both sides."""
    counts = rng.integers(1, 40, (size, size)) * (rng.random((size, size)) >= zeros)
    counts[range(size), np.roll(range(size), 1)] += rng.integers(1, 20, size)
    np.fill_diagonal(counts, rng.integers(1, 40, size) * diagonal)
    return counts


def twinned(rng: Generator, size: int) -> Ints:
    """Every class twice over, so that several merges tie at a loss of 0."""
    order = rng.permutation(2 * size) % size
    return random_counts(rng, size, 0.3)[np.ix_(order, order)]


def regrouped(counts: Ints, classes: Sequence[int] | Ints) -> Ints:
    table, index = np.zeros_like(counts), np.asarray(classes)
    np.add.at(table, np.ix_(index, index), counts)
    return table


def merged(counts: Ints, a: int, b: int) -> Ints:
    return regrouped(counts, [a if k == b else k for k in range(len(counts))])


def information(counts: Ints) -> float:
    """H(left) + H(right) - H(left, right)."""
    p = counts / counts.sum()
    return (entr(p.sum(axis=1)).sum() + entr(p.sum(axis=0)).sum() - entr(p).sum()) / np.log(2)


def losses_of(counts: Ints, n_free: int) -> Floats:
    """The loss table by definition, with inf on the diagonal and for dead classes."""
    losses, before = np.full((n_free, n_free), np.inf), information(counts)
    living = [k for k in range(n_free) if counts[k].any() or counts[:, k].any()]
    for a, b in itertools.combinations(living, 2):
        losses[a, b] = losses[b, a] = before - information(merged(counts, a, b))
    return losses


def surcharge(rng: Generator, n_free: int) -> Floats:
    extra = rng.uniform(0.01, 0.02, (n_free, n_free))
    return extra + extra.T


def two_of(rng: Generator, classes: int | Ints) -> list[int]:
    return rng.choice(classes, 2, replace=False).tolist()


def model_case(text: list[str], word_class: dict[str, int]) -> Case:
    """Asks about every pair of words. The oracle looks through the text for each."""
    seen = list(itertools.pairwise(text))

    def p(v: str, w: str) -> float:
        next_classes = [word_class[y] for x, y in seen if word_class[x] == word_class[v]]
        members = [y for _, y in seen if word_class[y] == word_class[w]]
        if not next_classes:
            return 1 / len(word_class)
        share = members.count(w) / len(members) if members else 0
        return next_classes.count(word_class[w]) / len(next_classes) * share

    pairs = [(v, w) for w in word_class for v in word_class]
    return Case(Counter(seen), word_class, pairs, expect=[p(v, w) for v, w in pairs])


def random_text(rng: Generator, n_words: int, length: int) -> list[str]:
    """Every word is on both sides of a bigram, and the text ends as it began."""
    numbers = [*range(n_words), *rng.integers(n_words, size=length), 0]
    return [f"w{number}" for number in numbers]


@suite.part("class_model", 5, "random texts and classes")
def model_random(rng: Generator) -> Iterator[Case]:
    for n_words, n_classes in [(7, 3), (9, 4), (5, 1), (6, 6)]:
        classes = rng.permutation(n_words) % n_classes
        yield model_case(
            random_text(rng, n_words, 30), {f"w{w}": int(c) for w, c in enumerate(classes)}
        )


@suite.part("class_model", 3, "a text whose two margins differ")
def model_margins(rng: Generator) -> Iterator[Case]:
    for n_words in (6, 8):
        text = ["<s>", *random_text(rng, n_words, 25), "w1"]
        yield model_case(text, {"<s>": 0} | {f"w{w}": w % 3 for w in range(n_words)})


@suite.part("class_model", 2, "unseen histories and unseen classes")
def model_unseen(rng: Generator) -> Iterator[Case]:
    for n_words in (4, 7):
        text = ["<s>", *random_text(rng, n_words, 12), "end"]
        rare = {"<s>": 2, "end": 3, "never": 4}
        yield model_case(text, rare | {f"w{w}": w % 2 for w in range(n_words)})


def terms_case(counts: Ints) -> Case:
    p, q = counts / counts.sum(), np.zeros(counts.shape)
    for left, right in zip(*counts.nonzero()):
        surprise = np.log2(p[left, right] / p[left].sum()) - np.log2(p[:, right].sum())
        q[left, right] = p[left, right] * surprise
    return Case(counts, expect=q)


@suite.part("information_terms", 4, "tables without zeros")
def terms_full(rng: Generator) -> Iterator[Case]:
    for size in (2, 3, 5, 8):
        yield terms_case(random_counts(rng, size))


@suite.part("information_terms", 2, "zero counts and dead classes")
def terms_sparse(rng: Generator) -> Iterator[Case]:
    for size in (4, 6, 7):
        yield terms_case(merged(random_counts(rng, size, 0.5), *two_of(rng, size)))


def merge_cases(rng: Generator, keeps_input: bool) -> Iterator[Case]:
    for size in (2, 3, 5, 8):
        counts, pair = random_counts(rng, size, 0.2), two_of(rng, size)
        for a, b in (pair, pair[::-1]):
            yield Case(counts, a, b, expect=merged(counts, a, b), keeps_input=keeps_input)


@suite.part("merge", 4, "random tables, merged in either direction")
def merge_random(rng: Generator) -> Iterator[Case]:
    return merge_cases(rng, keeps_input=False)


@suite.part("merge", 1, "the table passed in is left as it was")
def merge_copies(rng: Generator) -> Iterator[Case]:
    return merge_cases(rng, keeps_input=True)


def best_case(counts: Ints, candidates: list[int]) -> Case:
    losses = losses_of(counts, len(counts))
    options = [(a, b, losses[a, b]) for a, b in itertools.combinations(candidates, 2)]
    best = min(options, key=lambda option: option[2])
    tied = [option for option in options if option[2] <= best[2] + 1e-9]
    return Case(counts, candidates, expect=best, accept=lambda got: any(same(got, t) for t in tied))


@suite.part("best_merge", 4, "every class is a candidate; some merges tie")
def best_of_all(rng: Generator) -> Iterator[Case]:
    for counts in [*(random_counts(rng, size, 0.3) for size in (2, 4, 5, 7)), twinned(rng, 3)]:
        yield best_case(counts, list(range(len(counts))))


@suite.part("best_merge", 3, "only some classes are candidates")
def best_of_some(rng: Generator) -> Iterator[Case]:
    for size, n_candidates in [(6, 2), (7, 4), (8, 3), (6, 4)]:
        counts = merged(random_counts(rng, size, 0.3), 1, 0)
        yield best_case(counts, sorted((1 + rng.permutation(size - 1)[:n_candidates]).tolist()))


def unlinked(rng: Generator, size: int, n_free: int) -> Ints:
    """No free class is next to a free class, so every corner is empty."""
    counts = random_counts(rng, size)
    counts[:n_free, :n_free] = 0
    return counts


def agrees(expected: Floats, where: Any) -> Callable[[Any], bool]:
    """Whether a result has the right shape, and the right entries in these places."""
    return lambda got: (
        np.shape(got) == expected.shape and same(np.array(got)[where], expected[where])
    )


def upper_case(counts: Ints, n_free: int) -> Case:
    """Only the entries above the diagonal are compared, so that layout is charged once."""
    losses = losses_of(counts, n_free)
    return Case(counts, n_free, expect=losses, accept=agrees(losses, np.triu_indices(n_free, 1)))


@suite.part("loss_table", 4, "no class follows itself")
def table_no_diagonal(rng: Generator) -> Iterator[Case]:
    for size in (3, 5, 6):
        yield upper_case(random_counts(rng, size, diagonal=False), size)


@suite.part("loss_table", 3, "only some classes are free, and their corners are empty")
def table_unlinked(rng: Generator) -> Iterator[Case]:
    for size, n_free in [(5, 2), (7, 4), (8, 3)]:
        yield upper_case(unlinked(rng, size, n_free), n_free)


@suite.part("loss_table", 4, "any table, with zeros and a diagonal")
def table_any(rng: Generator) -> Iterator[Case]:
    for size, n_free in [*SIZES, (2, 2)]:
        counts = random_counts(rng, size, 0.4)
        yield Case(counts, n_free, expect=losses_of(counts, n_free))


def row_cases(rng: Generator, counts: Ints, n_free: int, whole: bool = False) -> Iterator[Case]:
    losses = losses_of(counts, n_free)
    for a in two_of(rng, n_free):
        compared = whole | (np.arange(n_free) != a)
        yield Case(counts, a, n_free, expect=losses[a], accept=agrees(losses[a], compared))


@suite.part("loss_row", 4, "classes whose corners are empty")
def row_unlinked(rng: Generator) -> Iterator[Case]:
    for size, n_free in [(5, 2), (7, 4), (8, 3)]:
        yield from row_cases(rng, unlinked(rng, size, n_free), n_free)


@suite.part("loss_row", 3, "tables without zeros")
def row_full(rng: Generator) -> Iterator[Case]:
    for size in (2, 4, 6):
        yield from row_cases(rng, random_counts(rng, size), size)


@suite.part("loss_row", 3, "tables that are mostly zeros; inf for the class itself")
def row_sparse(rng: Generator) -> Iterator[Case]:
    for size, n_free in [*SIZES, (30, 6)]:
        yield from row_cases(rng, random_counts(rng, size, 0.7), n_free, whole=True)


def mended_case(rng: Generator, size: int, extra: Floats) -> Case:
    """Compares the entries outside rows and columns a and b, which bear the surcharge `extra`."""
    n_free = len(extra)
    counts, (a, b) = random_counts(rng, size, 0.3), two_of(rng, n_free)
    others = [k for k in range(n_free) if k not in (a, b)]
    fresh, mended = losses_of(merged(counts, a, b), n_free), np.ix_(others, others)
    expected = fresh.copy()
    expected[mended] += extra[mended]
    return Case(
        *(losses_of(counts, n_free) + extra, counts, a, b),
        expect=expected,
        accept=agrees(expected, mended),
    )


def cross_case(counts: Ints, n_free: int, a: int, b: int, keeps_input: bool = False) -> Case:
    """Compares rows and columns a and b, and every entry that should be inf."""
    expected = losses_of(merged(counts, a, b), n_free)
    compared = np.isinf(expected)
    compared[a] = compared[:, a] = True
    return Case(
        *(losses_of(counts, n_free), counts, a, b),
        expect=expected,
        accept=agrees(expected, compared),
        keeps_input=keeps_input,
    )


@suite.part("update_losses", 4, "the pairs that took no part in the merge")
def update_others(rng: Generator) -> Iterator[Case]:
    for size, n_free in SIZES[:4]:
        yield mended_case(rng, size, np.zeros((n_free, n_free)))


@suite.part("update_losses", 3, "the rows and columns of the merged class and the dead one")
def update_cross(rng: Generator) -> Iterator[Case]:
    for size, n_free in [*SIZES[:3], (3, 2)]:
        counts, pair = random_counts(rng, size, 0.3), two_of(rng, n_free)
        for a, b in (pair, pair[::-1]):
            yield cross_case(counts, n_free, a, b)


@suite.part("update_losses", 2, "classes that died earlier stay dead; the arguments are kept")
def update_dead(rng: Generator) -> Iterator[Case]:
    for size, n_free in [(6, 6), (9, 7), (7, 5)]:
        a, b, heir, dead = rng.permutation(n_free)[:4].tolist()
        counts = merged(random_counts(rng, size, 0.3), heir, dead)
        yield cross_case(counts, n_free, a, b, keeps_input=True)


@suite.part("update_losses", 5, "efficiency: entries are updated, not recomputed")
def update_efficient(rng: Generator) -> Iterator[Case]:
    for size, n_free in SIZES[:4]:
        yield mended_case(rng, size, surcharge(rng, n_free))


def replay(counts: Ints, extra: Floats, n_merges: int, choices: Any = None) -> History:
    """The greedy history, which follows `choices` wherever they tie for the best.

    A pair bears its surcharge, `extra`, until one of its classes is merged.
    """
    history, extra = [], extra.copy()
    for step in range(n_merges):
        losses = losses_of(counts, len(extra)) + extra
        tied = [(a, b) for a, b in np.argwhere(losses <= losses.min() + 1e-9).tolist() if a < b]
        chosen = None if choices is None else tuple(choices[step][:2])
        a, b = next((pair for pair in tied if pair == chosen), tied[0])
        history.append((a, b, float(losses[a, b])))
        counts = merged(counts, a, b)
        extra[a] = extra[:, a] = 0
    return history


def greedy_case(counts: Ints, extra: Floats, n_merges: int, keeps_input: bool = False) -> Case:
    return Case(
        *(counts, losses_of(counts, len(extra)) + extra, n_merges),
        expect=replay(counts, extra, n_merges),
        accept=lambda got: same(got, replay(counts, extra, n_merges, got)),
        keeps_input=keeps_input,
    )


@suite.part("greedy_merges", 4, "random tables, merged part of the way or all of it")
def greedy_random(rng: Generator) -> Iterator[Case]:
    for size, n_free, n_merges in [(5, 5, 4), (9, 6, 3), (8, 7, 6), (6, 4, 2)]:
        yield greedy_case(random_counts(rng, size, 0.3), np.zeros((n_free, n_free)), n_merges)


@suite.part("greedy_merges", 2, "ties, one merge and none; the arguments are kept")
def greedy_edges(rng: Generator) -> Iterator[Case]:
    yield greedy_case(twinned(rng, 3), np.zeros((6, 6)), 4, keeps_input=True)
    for n_merges in (1, 0):
        yield greedy_case(random_counts(rng, 4), np.zeros((4, 4)), n_merges, keeps_input=True)


@suite.part("greedy_merges", 3, "efficiency: the loss table is kept, not rebuilt")
def greedy_efficient(rng: Generator) -> Iterator[Case]:
    """Near twins merge first, so every merge is of a pair that still bears its surcharge."""
    for kinds in (3, 4):
        counts = 20 * twinned(rng, kinds) + random_counts(rng, 2 * kinds)
        yield greedy_case(counts, surcharge(rng, 2 * kinds) / 100, 3)


def tree_case(rng: Generator, pairs: Sequence[Sequence[int]]) -> Case:
    """The oracle follows each leaf up to the root."""

    def path(leaf: int) -> str:
        upwards = ""
        for a, b in pairs:
            if leaf in (a, b):
                upwards, leaf = upwards + str(int(leaf == b)), a
        return upwards[::-1]

    history = [(a, b, rng.random()) for a, b in pairs]
    return Case(history, expect=[path(leaf) for leaf in range(len(pairs) + 1)])


@suite.part("bit_strings", 4, "random trees")
def bits_random(rng: Generator) -> Iterator[Case]:
    for size in (5, 7, 12, 40):
        living, pairs = list(range(size)), []
        while len(living) > 1:
            pairs.append(sorted(two_of(rng, np.array(living))))
            living.remove(pairs[-1][1])
        yield tree_case(rng, pairs)


@suite.part("bit_strings", 2, "trees of one and two leaves, and lopsided ones")
def bits_edges(rng: Generator) -> Iterator[Case]:
    depth = int(rng.integers(60, 90))
    yield tree_case(rng, [(0, b) for b in range(1, depth)])
    yield tree_case(rng, [(b - 1, b) for b in range(depth, 0, -1)])
    yield tree_case(rng, [(0, 1)])
    yield tree_case(rng, [])


def class_case(counts: Ints, classes: Ints, word: int, keeps_input: bool = False) -> Case:
    is_word = np.arange(len(classes)) == word
    options = range(classes.max() + 1)
    kept = [information(regrouped(counts, np.where(is_word, k, classes))) for k in options]
    best = [k for k in options if kept[k] >= max(kept) - 1e-9]
    return Case(
        *(counts, classes, word),
        expect=best[0],
        accept=lambda got: any(same(got, k) for k in best),
        keeps_input=keeps_input,
    )


def class_cases(rng: Generator, stays: bool) -> Iterator[Case]:
    """Sixteen words whose best class is their own, or sixteen whose best class is another."""

    def endless() -> Iterator[Case]:
        for size, n_classes in itertools.cycle([(9, 3), (12, 5), (10, 4)]):
            counts, classes = random_counts(rng, size, 0.5), rng.permutation(size) % n_classes
            for word in two_of(rng, size):
                case = class_case(counts, classes, word)
                if (case.expect == classes[word]) == stays:
                    yield case

    return itertools.islice(endless(), 16)


@suite.part("best_class", 4, "words that should move")
def class_moves(rng: Generator) -> Iterator[Case]:
    return class_cases(rng, stays=False)


@suite.part("best_class", 4, "words that should stay, some alone in their class; arguments kept")
def class_stays(rng: Generator) -> Iterator[Case]:
    yield from class_cases(rng, stays=True)
    for classes in ([0, 1, 1, 2, 2, 2], [2, 0, 0, 1, 1], [1, 0, 2], [0, 0, 0]):
        yield class_case(random_counts(rng, len(classes)), np.array(classes), 0, keeps_input=True)
    yield class_case(twinned(rng, 3), np.arange(6), 2)
