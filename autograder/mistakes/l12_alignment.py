"""Further examples and known mistakes for 12_alignment."""

import numpy as np
from numpy.random import Generator

from autograder.mistakes import Calls, Known, draw
from hmmcourse.arrays import Floats
from hmmcourse.checks.l12_alignment import JUMPS, LEXICON, trellis
from hmmcourse.data import Pair
from hmmcourse.examples.l12_alignment import number_entries

known = Known("12_alignment")
example, mistake = known.example, known.mistake

SWAPPED = "the links are the wrong way round; a link is (source position, target position)"
EMPTY_LINKED = "a word that comes from the empty word has a link; it should have none"
A = np.array

SHAPES = [(3, 4), (4, 3), (3, 3), (1, 4), (5, 2), (4, 5)]  # (T, I + 1)


def table(rng: Generator, shape: tuple[int, int]) -> Floats:
    """Probabilities that are all different."""
    return (1 + rng.choice(60, shape, replace=False)) / 100


example("alignment_error_rate", [{(0, 0)}, {(1, 0)}, set()], [{(1, 0)}, {(0, 0)}, set()])
example("alignment_error_rate", [set()], [set()])


@known.examples("alignment_error_rate")
def alignment_error_rate_examples(rng: Generator) -> Calls:
    def links(size: int) -> set[tuple[int, int]]:
        return {divmod(int(k), 3) for k in rng.choice(6, size, replace=False)}

    for sizes in [[(4, 3)], [(2, 5), (4, 1)], [(3, 3), (0, 2), (5, 4)], [(4, 0), (3, 5)], [(0, 2)]]:
        yield [links(ours) for ours, _ in sizes], [links(theirs) for _, theirs in sizes]


mistake(
    "alignment_error_rate",
    "the sentences' rates are averaged; add up the counts first",
    """
    return np.mean([len(a ^ g) / (len(a) + len(g) or 1) for a, g in zip(predicted, gold)])
    """,
)
mistake(
    "alignment_error_rate",
    "this is 1 - precision; the gold links count too",
    ("map(len, gold)", "map(len, predicted)"),
)
mistake(
    "alignment_error_rate",
    "this is 1 - recall; the predicted links count too",
    ("map(len, predicted)", "map(len, gold)"),
)
mistake(
    "alignment_error_rate",
    "links of different sentences are pooled; compare pair by pair",
    """
    a, g = set().union(*predicted), set().union(*gold)
    return len(a ^ g) / (len(a) + len(g) or 1)
    """,
)
mistake("alignment_error_rate", "with no links at all, return 0", (" if total else 0.0", ""))
mistake(
    "alignment_error_rate",
    "the denominator is the union; add the sizes of both sets",
    ("sum(map(len, gold))", "sum(map(len, gold)) - shared"),
)
mistake(
    "alignment_error_rate",
    "the factor 2 is missing; AER is 1 - 2 shared / total",
    ("2 * shared", "shared"),
)
mistake("alignment_error_rate", "this is F1; AER is 1 - 2 shared / total", ("1 - 2 *", "2 *"))


example("link_posteriors", np.tile([0.0, 0.002], (200, 1)), about="200 rows of [0, 0.002]")


@known.examples("link_posteriors")
def link_posteriors_examples(rng: Generator) -> Calls:
    return [(table(rng, shape),) for shape in SHAPES]


mistake(
    "link_posteriors",
    "normalised in the wrong direction; each target word's row sums to 1",
    ("local / totals", "local / local.sum(axis=0)"),
)
mistake("link_posteriors", "the factor 1 / (I + 1) is missing", (" / local.shape[1]", ""))
mistake(
    "link_posteriors",
    "the factor 1 / (I + 1) is needed for every target word",
    (" / local.shape[1]).sum()", ").sum() - np.log(len(local.T))"),
)
mistake(
    "link_posteriors",
    "the empty word is a position too: there are I + 1",
    ("local.shape[1]", "(local.shape[1] - 1)"),
)
mistake("link_posteriors", "this is in bits; use the natural logarithm", ("np.log(", "np.log2("))
mistake(
    "link_posteriors",
    "this is the likelihood, not its logarithm",
    ("np.log(totals / local.shape[1]).sum()", "(totals / local.shape[1]).prod()"),
)
mistake(
    "link_posteriors",
    "the product underflows; add logarithms",
    ("[1]).sum()", "[1]).prod())", "np.log(", "np.log(("),
)


example(
    "reestimate",
    LEXICON,
    [np.array([[0, 2], [1, 3], [0, 2]])],
    [np.array([[0.2, 0.8], [0.6, 0.4], [0.2, 0.8]])],
)
example("reestimate", LEXICON, [np.array([[0, 2]])], [np.array([[0.0, 1.0]])])


@known.examples("reestimate")
def reestimate_examples(rng: Generator) -> Calls:
    for text in ["a b:x y, a:x", "a a:x y", "a:x x y, b c:y", "a b c:x, b:y z, a:z x", "a b:x y x"]:
        sides = [pair.split(":") for pair in text.split(",")]
        pairs = [Pair(source.split(), target.split(), frozenset()) for source, target in sides]
        lexicon, grids = number_entries(pairs)
        yield lexicon, grids, [draw.shares(rng, *grid.shape) for grid in grids]
    yield LEXICON, [A([[0, 2]])], [A([[0.3, 0.7]])]


mistake(
    "reestimate",
    "normalised in the wrong direction; each source word's entries sum to 1",
    ("lexicon.source", "lexicon.target"),
)
mistake(
    "reestimate",
    "these are the counts; divide by each source word's total",
    (" / np.where(totals > 0, totals, 1)", ""),
)
mistake(
    "reestimate",
    "the whole table sums to 1; each source word's entries should",
    ("np.where(totals > 0, totals, 1)", "counts.sum()"),
)
mistake(
    "reestimate",
    "a later pair overwrites the counts; add to them",
    """
    counts = np.zeros(len(lexicon.source))
    for grid, gamma in zip(grids, gammas):
        counts[grid] = gamma
    return np.nan_to_num(counts / np.bincount(lexicon.source, counts)[lexicon.source])
    """,
)
mistake(
    "reestimate",
    "a repeated entry is counted once, as happens with `=` and with `+=` on an array of indices",
    """
    counts = np.zeros(len(lexicon.source))
    for grid, gamma in zip(grids, gammas):
        counts[grid] += gamma
    return np.nan_to_num(counts / np.bincount(lexicon.source, counts)[lexicon.source])
    """,
)
mistake(
    "reestimate",
    "a source word with no count gives NaN; its entries should be 0",
    ("np.where(totals > 0, totals, 1)", "totals"),
)
mistake(
    "reestimate",
    "a source word with no count has a total of 0; its entries should be 0",
    """
    counts, totals = defaultdict(float), defaultdict(float)
    for grid, gamma in zip(grids, gammas):
        for entry, share in zip(grid.flat, gamma.ravel().tolist()):
            counts[entry] += share
            totals[lexicon.source[entry]] += share
    return [counts[k] / totals[e] for k, e in enumerate(lexicon.source)]
    """,
)


example("best_links", np.array([[0.1, 0.6, 0.1], [0.4, 0.1, 0.3], [0.1, 0.5, 0.2]]))


@known.examples("best_links")
def best_links_examples(rng: Generator) -> Calls:
    return [(table(rng, shape),) for shape in SHAPES] + [(A([[0.5, 0.2]]),)]


mistake(
    "best_links",
    "off by one beside the empty word: column 1 is source word 0",
    ("column - 1", "column"),
)
mistake("best_links", SWAPPED, ("(column - 1, t)", "(t, column - 1)"))
mistake(
    "best_links",
    "each source word picks a target; it should be the other way round",
    """
    return set(enumerate(local[:, 1:].argmax(axis=0).tolist()))
    """,
)
mistake(
    "best_links",
    EMPTY_LINKED,
    (" if column}", "}"),
    ("local.argmax(axis=1)", "(1 + local[:, 1:].argmax(axis=1))"),
)
mistake(
    "best_links",
    "links to source word 0 are dropped; only column 0 is the empty word",
    ("if column}", "if column > 1}"),
)


example("jump_matrix", JUMPS, 2)
example("jump_matrix", JUMPS, 1)


@known.examples("jump_matrix")
def jump_matrix_examples(rng: Generator) -> Calls:
    for length, widest, scale in [
        (3, 3, 0.1),
        (4, 3, 0.5),
        (2, 2, 0.01),
        (3, 2, 1),
        (2, 3, 1),
        (4, 4, 0.1),
    ]:
        jumps = rng.permutation(range(-widest, widest + 1))
        yield dict(zip(jumps, scale * (1 + rng.permutation(len(jumps))))), length


mistake("jump_matrix", "the jumps run backwards; from i to j is j - i", ("j - i", "i - j"))
mistake(
    "jump_matrix",
    "the columns sum to 1; it is indexed [previous, next], so the rows should",
    ("axis=1", "axis=0"),
)
mistake(
    "jump_matrix",
    "the jumps are not renormalised for this length; each row must sum to 1",
    ("weights.sum(axis=1, keepdims=True)", "sum(jumps.values())"),
    (", keepdims=True", ""),
)
mistake(
    "jump_matrix",
    "the direction of a jump is lost; -1 and +1 have different weights",
    ("j - i", "abs(j - i)"),
)
mistake(
    "jump_matrix",
    "whole weights make an array of integers, which cuts the shares down; use floats",
    (
        "return weights / weights.sum(axis=1, keepdims=True)",
        "return (weights / weights.sum(axis=1, keepdims=True)).astype(weights.dtype)",
    ),
)


example("with_empty_word", np.ones((1, 1)), 0.1)


@known.examples("with_empty_word")
def with_empty_word_examples(rng: Generator) -> Calls:
    return [
        (draw.shares(rng, n, n), empty) for n, empty in [(2, 0.3), (3, 0.1), (3, 0.45), (2, 0.0)]
    ]


mistake(
    "with_empty_word",
    "the jumps are not scaled by 1 - empty, so the rows exceed 1",
    ("(1 - empty) * ", ""),
)
mistake(
    "with_empty_word",
    "the chain forgets its place; it may enter only its own twin",
    ("np.eye(len(moves))", "np.ones(moves.shape) / len(moves)"),
)
mistake(
    "with_empty_word",
    "a twin should have the same row as its real state",
    ("[rows, rows]", "[rows, rows[::-1]]"),
)
mistake("with_empty_word", "`moves` is transposed", ("* moves", "* moves.T"))
mistake(
    "with_empty_word",
    "`empty` and 1 - `empty` are swapped",
    ("    rows =", "    empty = 1 - empty\n    rows ="),
)


example(
    "viterbi_links",
    trellis([[0.9, 0.01, 0.01, 0.01], [0.01, 0.01, 0.9, 0.9], [0.01, 0.9, 0.01, 0.01]]),
    about="two source words, and a trellis whose best path is [0, 2, 1]",
)
example(
    "viterbi_links",
    trellis([[0.9, 0.01, 0.01, 0.01], [0.5, 0.4, 0.01, 0.01]]),
    about="two source words, and a trellis whose best path is [0, 1]",
)


@known.examples("viterbi_links")
def viterbi_links_examples(rng: Generator) -> Calls:
    return [
        (draw.scores(rng, t, 2 * i),)
        for t, i in [(3, 2), (5, 2), (4, 1), (2, 3), (1, 2), (6, 2), (4, 3), (5, 1)]
    ]


mistake("viterbi_links", SWAPPED, ("(state, t) for", "(t, state) for"))
mistake(
    "viterbi_links",
    "off by one: here the empty states come last, so state 0 is source word 0",
    ("{(state, t)", "{(state - 1, t)"),
)
mistake(
    "viterbi_links",
    EMPTY_LINKED,
    ("state <", "state <="),
    (" if state < len(scores.start) // 2", ""),
    (
        "(state, t) for",
        "(state % (len(scores.start) // 2), t) for",
        " if state < len(scores.start) // 2",
        "",
    ),
)
mistake(
    "viterbi_links",
    "target positions are off by one after the empty word; number them before you drop any",
    """
    real = [state for state in viterbi(scores)[0] if 2 * state < len(scores.start)]
    return {(state, t) for t, state in enumerate(real)}
    """,
)
mistake(
    "viterbi_links",
    "the transitions are ignored; use `viterbi`",
    ("viterbi(scores)", "scores.local.argmax(1), 0"),
)


example("jump_counts", np.array([[2.0, 0.5], [0.25, 0.25]]))


@known.examples("jump_counts")
def jump_counts_examples(rng: Generator) -> Calls:
    return [(draw.tenths(rng, 2 * i, 2 * i, low=0.1, high=3),) for i in (2, 3, 2, 1, 3)]


mistake(
    "jump_counts", "the jumps run backwards; from i to j is j - i", ("(moves, d)", "(moves, -d)")
)
mistake(
    "jump_counts", "the jumps out of the twins are left out", (" + steps[length:, :length]", "")
)
mistake(
    "jump_counts",
    "steps into a twin are counted; they are not jumps",
    """
    counts, length = defaultdict(float), len(steps) // 2
    for (i, j), count in np.ndenumerate(steps):
        counts[j % length - i % length] += count
    return counts
    """,
)
mistake("jump_counts", "the counts are normalised", ("(moves, d)", "(moves, d) / moves.sum()"))
mistake(
    "jump_counts",
    "a twin is taken for a position of its own; twin I + i stands at i",
    ("len(steps) // 2", "len(steps)", " + steps[length:, :length]", ""),
    """
    counts, length = defaultdict(float), len(steps) // 2
    for (i, j), count in np.ndenumerate(steps[:, :length]):
        counts[j - i] += count
    return counts
    """,
)
