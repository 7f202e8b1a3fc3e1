"""Further examples and known mistakes for 06_brown_clustering."""

from collections import Counter
from itertools import pairwise

import numpy as np
from numpy.random import Generator

from autograder.hidden.l06_brown_clustering import information, losses_of, merged, regrouped
from autograder.mistakes import Calls, Known, draw
from hmmcourse.arrays import Ints
from hmmcourse.checks.l06_brown_clustering import (
    ABOUT_TEXT,
    BIGRAMS,
    CLASSES,
    LOSSES,
    MERGED_LOSSES,
    THREE,
    TWO_KINDS,
    TWO_KINDS_LOSSES,
)
from hmmcourse.examples.l06_brown_clustering import COUNTS

known = Known("06_brown_clustering")
example, mistake = known.example, known.mistake

A = np.array
MERGED = A([[10, 2, 1, 0], [0, 0, 7, 0], [2, 5, 3, 0], [0, 0, 0, 0]])
LARGEST = "this has the largest loss; the loss is before minus after, and the smallest wins"
NOT_FREE = "the classes that are not free are left out; they still count as contexts"

SIZES = [(3, 3), (4, 3), (5, 4), (4, 4), (4, 2), (5, 5)]  # (classes, free classes)


def table(rng: Generator, size: int) -> Ints:
    """Counts of which about a quarter are 0, but no whole row or column."""
    counts = rng.integers(-3, 13, (size, size)).clip(0)
    counts[range(size), np.roll(range(size), 1)] += 1
    return counts


example(
    "class_model", BIGRAMS, CLASSES, [("sleep", "the")], about=f"{ABOUT_TEXT}\npairs: sleep the"
)


@known.examples("class_model")
def class_model_examples(rng: Generator) -> Calls:
    for classes in ["01102", "00111", "10201", "22100", "01234"]:
        text = ["<s>", *draw.words(rng, 14), "end"]
        word_class = {"<s>": 6 * (classes[0] == "1"), "end": 5} | dict(
            zip("abcde", map(int, classes))
        )
        pairs = [*zip(draw.words(rng, 5), draw.words(rng, 5)), ("<s>", "a"), ("b", "e")]
        yield Counter(pairwise(text)), word_class, pairs + [("end", "a")] * (classes[0] != "0")


mistake("class_model", "p(w | e) is left out", (" * word_right[w] / right[e]", ""))
mistake(
    "class_model",
    "this uses the joint p(d, e); divide by c_left(d)",
    ("/ left[d] *", "/ bigrams.total() *"),
)
mistake(
    "class_model",
    "this uses the unigram probability of w; divide by the count of its class",
    ("/ right[e]", "/ bigrams.total()"),
)
mistake(
    "class_model",
    "p(w | e) has counts from the wrong side; take both from the right",
    ("word_right[w] += count", "word_right[v] += count"),
    ("/ right[e]", "/ left[e]"),
)
mistake(
    "class_model",
    "the bigrams are counted once each; add up their counts",
    ("word_class[w]] += count", "word_class[w]] += 1"),
)
mistake(
    "class_model",
    "an unseen history gives 1/|V|, where V is the words",
    ("1 / len(word_class)", "0.0"),
    ("len(word_class)", "len(set(word_class.values()))"),
)
mistake(
    "class_model",
    "the classes' counts overwrite each other; add them up",
    ("word_class[w]] += count", "word_class[w]] = count"),
)


example("information_terms", A([[2, 0, 1], [0, 0, 0], [3, 0, 0]]))


@known.examples("information_terms")
def information_terms_examples(rng: Generator) -> Calls:
    yield from ((table(rng, size) + 1,) for size in (2, 3, 4, 3))
    yield from ((table(rng, size),) for size in (3, 4))
    yield (40_000 * table(rng, 2),)


mistake(
    "information_terms", "this is in nats; use log2", ("counts.sum())", "counts.sum()) * np.log(2)")
)
mistake(
    "information_terms",
    "one set of counts serves as both margins; the left and the right differ",
    ("axis=0", "axis=1"),
    ("axis=1", "axis=0"),
)
mistake(
    "information_terms",
    "the margins are swapped, or the left one is not broadcast down the rows",
    ("left, right =", "right, left ="),
    ("left[:, None]", "left"),
)
mistake(
    "information_terms",
    "return the table of terms, not their sum",
    ("counts.sum())", "counts.sum()).sum()"),
)


example("merge", THREE, 2, 0, keeps_input=True)


@known.examples("merge", keeps_input=True)
def merge_examples(rng: Generator) -> Calls:
    for size, a, b in [(3, 0, 1), (4, 3, 1), (2, 0, 1), (4, 0, 2), (3, 1, 0)]:
        yield table(rng, size) + 1, a, b


mistake("merge", "the rows are merged, but not the columns", ("merged[:, a] += merged[:, b]", ""))
mistake("merge", "the columns are merged, but not the rows", ("merged[a] += merged[b]", ""))
mistake(
    "merge",
    "row and column b must both be set to 0",
    ("merged[:, b] = 0", ""),
    ("merged[b] = 0", ""),
    ("merged[b] = 0", "", "merged[:, b] = 0", ""),
)
mistake(
    "merge",
    "c(b, b) is lost; add the columns of the table whose rows are added already",
    ("+= merged[:, b]", "+= counts[:, b]"),
)
mistake(
    "merge",
    "the merge goes the wrong way; b goes into a",
    ("merged = ", "a, b = sorted((a, b))\n    merged = "),
    ("merged = ", "a, b = b, a\n    merged = "),
)


example("best_merge", COUNTS, [0, 1, 2])
example("best_merge", MERGED[::-1, ::-1], [1, 2, 3])


@known.examples("best_merge")
def best_merge_examples(rng: Generator) -> Calls:
    for size, candidates in [
        (3, [0, 1, 2]),
        (5, [1, 3, 4]),
        (4, [0, 3]),
        (5, [0, 2, 3, 4]),
        (4, [1, 2, 3]),
        (5, [0, 1, 2]),
    ]:
        yield table(rng, size), candidates


mistake(
    "best_merge",
    LARGEST,
    ("min(", "max("),
    ("before - information(merge(counts, a, b))", "information(merge(counts, a, b)) - before"),
)
mistake(
    "best_merge",
    "the third value is what is left, not what is lost",
    ("return a, b, loss", "return a, b, before - loss"),
)
mistake(
    "best_merge",
    "a class is merged with itself",
    ("combinations(candidates, 2)", "[(a, b) for a in candidates for b in candidates if a <= b]"),
)
mistake("best_merge", "the smaller class number comes first", ("return a, b", "return b, a"))
mistake(
    "best_merge",
    "classes that are not candidates are tried",
    ("(candidates, 2)", "(range(len(counts)), 2)"),
)
mistake(
    "best_merge",
    "these are places in `candidates`; return the class numbers",
    ("return a, b,", "return candidates.index(a), candidates.index(b),"),
)


example("loss_table", COUNTS, 2)


@known.examples("loss_table")
def loss_table_examples(rng: Generator) -> Calls:
    return [(table(rng, size), n_free) for size, n_free in [*SIZES[:5], (2, 1)]]


mistake("loss_table", "q(a, a) is counted twice in s(a)", (" - q.diagonal()", ""))
mistake(
    "loss_table",
    "the two cells that the crosses share are counted twice",
    (" - q[a, b] - q[b, a]", ""),
)
mistake(
    "loss_table",
    "the corner is left out: q(a+b, a+b) appears too",
    ("appear += term(corner, new_left, new_right, total)", ""),
)
mistake(
    "loss_table",
    "the sums over the other classes must leave out a and b",
    ("row[[a, b]] = column[[a, b]] = 0", ""),
)
mistake(
    "loss_table",
    "the sign is wrong; a loss is what vanishes minus what appears",
    ("vanish - appear", "appear - vanish"),
)
mistake("loss_table", "only half of the table is filled; set [b, a] too", ("= losses[b, a] ", ""))
mistake("loss_table", "the diagonal must be np.inf", ("np.inf", "0.0"))
mistake(
    "loss_table",
    NOT_FREE,
    ("left, right, total =", "counts = counts[:n_free, :n_free]\n    left, right, total ="),
)


example("loss_row", COUNTS, 1, 4)
example("loss_row", COUNTS, 0, 2)


@known.examples("loss_row")
def loss_row_examples(rng: Generator) -> Calls:
    return [(table(rng, size), k % free, free) for k, (size, free) in enumerate(SIZES, start=2)]


known.base(
    "loss_row",
    """
    bits = np.zeros(n_free)
    for table in (counts, counts.T):
        mine, others = table[a], table[:n_free]
        seen = np.flatnonzero(mine)
        bits += pooling(mine.sum(), others.sum(axis=1))
        bits -= pooling(mine[seen], others[:, seen]).sum(axis=1)
    aa, ab, ba, bb = (
        counts[a, a],
        counts[a, :n_free],
        counts[:n_free, a],
        counts.diagonal()[:n_free],
    )
    bits += pooling(aa, ab) + pooling(ba, bb) - pooling(aa + ba, ab + bb)
    bits[a] = np.inf
    return bits / counts.sum()
    """,
)
mistake(
    "loss_row",
    "the corner line of the formula is left out",
    ("bits += pooling(aa, ab)", "pooling(aa, ab)"),
)
mistake("loss_row", "this is N times the loss; divide by N", (" / counts.sum()", ""))
mistake(
    "loss_row",
    "only the rows are pooled; do the same for the columns",
    ("(counts, counts.T)", "(counts,)"),
)
mistake(
    "loss_row",
    "the pooling of the margins is left out",
    ("bits += pooling(mine.sum(), others.sum(axis=1))", ""),
)
mistake("loss_row", "a class cannot merge with itself; entry a is np.inf", ("np.inf", "0"))
mistake("loss_row", NOT_FREE, ("np.flatnonzero(mine)", "np.flatnonzero(mine[:n_free])"))


example(
    "update_losses",
    MERGED_LOSSES,
    MERGED,
    0,
    1,
    about="the losses and counts after merge(COUNTS, 2, 3), a = 0, b = 1",
    keeps_input=True,
)
example(
    "update_losses",
    LOSSES + 1,
    COUNTS,
    2,
    3,
    about="loss_table(COUNTS, 4) + 1, COUNTS, a = 2, b = 3",
)


@known.examples("update_losses", keeps_input=True)
def update_losses_examples(rng: Generator) -> Calls:
    for (size, n_free), a, b in [((5, 4), 0, 2), ((4, 4), 3, 1), ((5, 5), 1, 4), ((3, 2), 0, 1)]:
        counts = table(rng, size)
        yield losses_of(counts, n_free), counts, a, b
    counts = table(rng, 6) // 8 + np.eye(6, k=1, dtype=int)
    yield losses_of(counts, 4), counts, 0, 3
    counts = merged(table(rng, 6), 0, 3)
    yield losses_of(counts, 5), counts, 4, 1


known.base(
    "update_losses",
    """
    n_free = len(losses)
    change = np.zeros((n_free, n_free))
    for table in (counts, counts.T):
        x, y = table[a, :n_free], table[b, :n_free]
        change += pooling(x[:, None], x) + pooling(y[:, None], y) - pooling((x + y)[:, None], x + y)
    updated = losses + change / counts.sum()
    updated[a] = updated[:, a] = loss_row(merge(counts, a, b), a, n_free)
    updated[b] = updated[:, b] = np.inf
    updated[np.isinf(losses)] = np.inf
    return updated
    """,
)
mistake(
    "update_losses",
    "stale entries: pairs that took no part change too",
    (" + change / counts.sum()", ".copy()"),
)
mistake("update_losses", "the change has the wrong sign", ("losses + change", "losses - change"))
mistake("update_losses", "the change is N times too large; divide it by N", (" / counts.sum()", ""))
mistake(
    "update_losses",
    "the change needs both the rows and the columns",
    ("(counts, counts.T)", "(counts,)"),
)
mistake(
    "update_losses",
    "the table is no longer symmetric; set the column as well as the row",
    ("updated[a] = updated[:, a] = ", "updated[a] = "),
)
mistake(
    "update_losses",
    "row a must be computed afresh, from the merged counts",
    ("updated[a] = updated[:, a] = ", ""),
    ("merge(counts, a, b)", "counts"),
)
mistake(
    "update_losses",
    "the dead class is still eligible; row and column b are np.inf",
    ("updated[b] = updated[:, b] = np.inf", ""),
)
mistake(
    "update_losses",
    "a class that died earlier is eligible again in row a",
    ("updated[np.isinf(losses)] = np.inf", ""),
)
mistake(
    "update_losses",
    "the table is recomputed, which wipes out the surcharge; add the change to `losses`",
    """
    fresh = loss_table(merge(counts, a, b), len(losses))
    fresh[b] = fresh[:, b] = np.inf
    return np.where(np.isinf(losses), np.inf, fresh)
    """,
)


example(
    "greedy_merges",
    TWO_KINDS,
    TWO_KINDS_LOSSES + 0.01,
    2,
    about=f"{TWO_KINDS.tolist()}\nits loss table + 0.01\n2",
)


@known.examples("greedy_merges", keeps_input=True)
def greedy_merges_examples(rng: Generator) -> Calls:
    for (size, n_free), n_merges in zip(SIZES, [1, 2, 3, 2, 0, 3]):
        counts = table(rng, size)
        yield counts, losses_of(counts, n_free), n_merges


mistake(
    "greedy_merges",
    "the counts are never merged; each step needs the last step's counts",
    ("counts = merge(counts, a, b)", ""),
)
mistake(
    "greedy_merges",
    "the losses are stale; update the table after each merge",
    (
        "losses = update_losses(losses, counts, a, b)",
        "losses = losses.copy(); losses[b] = losses[:, b] = np.inf",
    ),
)
mistake(
    "greedy_merges",
    "update_losses needs the counts from before the merge",
    ("(losses, counts, a, b)", "(losses, merge(counts, a, b), a, b)"),
)
mistake(
    "greedy_merges",
    "the smaller number must survive, and come first",
    ("a, b = sorted", "b, a = sorted"),
)
mistake(
    "greedy_merges", LARGEST, ("losses.argmin()", "np.where(losses < np.inf, losses, -1).argmax()")
)
mistake(
    "greedy_merges",
    "a dead class is still eligible, and costs nothing to merge",
    ("update_losses(losses, counts, a, b)", "all_losses(merge(counts, a, b), len(losses))"),
)
mistake(
    "greedy_merges",
    "the loss table is rebuilt or ignored; start from `losses` and keep it with update_losses",
    """
    living, history = list(range(len(losses))), []
    for _ in range(n_merges):
        history.append(best_merge(counts, living))
        counts = merge(counts, *history[-1][:2])
        living.remove(history[-1][1])
    return history
    """,
)
mistake(
    "greedy_merges",
    "the flat index is decoded with the size of `counts`; use that of `losses`",
    ("len(losses)))", "len(counts)))"),
)


example("bit_strings", [(2, 3, 0.1), (1, 2, 0.2), (0, 1, 0.3)])


@known.examples("bit_strings")
def bit_strings_examples(rng: Generator) -> Calls:
    for merges in [
        "",
        "01",
        "01 02",
        "13 02 14 01",
        "24 35 23 01 02",
        "34 13 02 01",
        "12 45 34 13 01",
    ]:
        yield ([(int(pair[0]), int(pair[1]), 0.1) for pair in merges.split()],)


mistake(
    "bit_strings",
    "the strings are backwards; the last merge gives the first bit",
    ("return bits", "return [path[::-1] for path in bits]"),
)
mistake(
    "bit_strings",
    "0 and 1 are swapped; the side of a is 0",
    ("bits[a], bits[b] =", "bits[b], bits[a] ="),
)
mistake(
    "bit_strings",
    "a bit goes to the whole class, not only to the words a and b",
    ('bits[a] + "1"', 'bits[b] + "1"'),
)
mistake(
    "bit_strings",
    "the history is read first to last; the last merge is the root",
    ("reversed(history)", "history"),
)


example("best_class", COUNTS, A([0, 1, 2, 2]), 2, keeps_input=True)
example("best_class", COUNTS, A([0, 0, 1, 1]), 1, keeps_input=True)
example("best_class", COUNTS, A([0, 1, 1, 2]), 0, keeps_input=True)
example(
    "best_class", A([[1, 0, 1, 1], [0, 1, 2, 2], [0, 1, 2, 0], [0, 0, 0, 2]]), A([0, 1, 1, 0]), 0
)
example("best_class", COUNTS, A([0, 1, 2, 2]), 1)


@known.examples("best_class", keeps_input=True)
def best_class_examples(rng: Generator) -> Calls:
    """Small counts and close calls, where any slip in the measure changes the winner."""
    for pattern in ["01012", "20110", "012012", "10010", "021201", "01230", "11020"] * 2:
        classes, gap = A(list(map(int, pattern))), 0.0
        while not 1e-4 < gap < 0.004:
            counts, word = table(rng, len(classes)) // 3, int(rng.integers(5))
            moved = [np.where(np.arange(len(classes)) == word, k, classes) for k in set(classes)]
            *_, second, best = sorted(information(regrouped(counts, trial)) for trial in moved)
            gap = best - second
        yield counts, classes, word


mistake("best_class", LARGEST, ("np.argmin(losses)", "np.argmax(losses[:-1])"))
mistake(
    "best_class",
    "take the word out of its class before you price that class",
    """
    spare = classes.max() + 1
    member = np.eye(spare + 1, dtype=int)[classes]
    member[word, spare] = 1
    return np.argmin(loss_row(member.T @ word_counts @ member, spare, spare + 1))
    """,
)
mistake(
    "best_class",
    "the word's own class is not among the choices; a word may stay",
    ("return int", "losses[classes[word]] = np.inf\n    return int"),
)
mistake(
    "best_class",
    "the last class is never tried",
    ("np.argmin(losses)", "np.argmin(losses[: spare - 1])"),
)
