"""Visible checks for 12_alignment."""

from collections import Counter
from math import inf
from typing import Any

import numpy as np

from hmmcourse.checking import Example, Exercise, Raises, same
from hmmcourse.examples.l12_alignment import Lexicon
from hmmcourse.hmm import Scores, log

SWAPPED = "the links are the wrong way round; a link is (source position, target position)"
EMPTY_LINKED = "a word that comes from the empty word has a link; it should have none"

LOCAL = np.array([[0.1, 0.6, 0.1], [0.1, 0.1, 0.3]])
GAMMA = [[0.125, 0.75, 0.125], [0.2, 0.2, 0.6]]
# Two source words, the empty one and one other, each with the same two target words.
LEXICON = Lexicon(np.array([0, 0, 1, 1]), np.array([0, 1, 0, 1]))
JUMPS = {-2: 1.0, -1: 1.0, 0: 2.0, 1: 6.0, 2: 2.0}
MOVES = np.array([[0.25, 0.75], [0.5, 0.5]])
STEPS = np.array([[0.1, 1.2, 0.4, 0], [0.2, 0.3, 0, 0.2], [0.1, 0.3, 0.1, 0], [0.05, 0, 0, 0.05]])
TRANSITION = [[0.2, 0.6, 0.2, 0], [0.4, 0.4, 0, 0.2], [0.2, 0.6, 0.2, 0], [0.4, 0.4, 0, 0.2]]


def trellis(local: list[list[float]]) -> Scores:
    return Scores(log([0.4, 0.4, 0.1, 0.1]), log(TRANSITION), log(local), np.zeros(4))


def rows_sum_to_one(matrix: Any) -> bool:
    return same(np.sum(matrix, axis=1), np.ones(len(matrix)))


EXERCISES = [
    Exercise(
        "alignment_error_rate",
        [
            Example(
                [{(0, 0), (1, 1), (2, 3)}, {(0, 1)}],
                [{(0, 0), (1, 1), (2, 2), (3, 3)}, {(0, 1)}],
                expect=0.333333,
                mistakes={
                    "this is F1, or the factor 2 is missing; AER is 1 - 2 shared / total": 0.666667,
                    "the sentences' rates are averaged; add up the counts first": 0.214286,
                    "this is 1 - precision; the gold links count too": 0.25,
                    "this is 1 - recall; the predicted links count too": 0.4,
                },
            ),
            Example(
                [{(0, 0)}, {(1, 0)}, set()],
                [{(1, 0)}, {(0, 0)}, set()],
                expect=1.0,
                mistakes={"links of different sentences are pooled; compare pair by pair": 0.0},
            ),
            Example(
                [set()],
                [set()],
                expect=0.0,
                mistakes={"with no links at all, return 0": Raises(ZeroDivisionError)},
            ),
        ],
        [
            "`zip(predicted, gold)` pairs the sentences, and `a & b` is what two sets share.",
            "Keep two running totals: the shared links, and the sizes of both sets.",
        ],
    ),
    Exercise(
        "link_posteriors",
        [
            Example(
                LOCAL,
                expect=(GAMMA, -3.113515),
                mistakes={
                    "normalised in the wrong direction; each target word's row sums to 1": (
                        lambda got: same(np.sum(got[0], axis=0), np.ones(3))
                    ),
                    "the factor 1 / (I + 1) is missing": (GAMMA, -0.916291),
                    "the factor 1 / (I + 1) is needed for every target word": (GAMMA, -2.014903),
                    "the empty word is a position too: there are I + 1": (GAMMA, -2.302585),
                    "this is in bits; use the natural logarithm": (GAMMA, -4.491853),
                    "this is the likelihood, not its logarithm": (GAMMA, 0.044444),
                },
            ),
            Example(
                np.tile([0.0, 0.002], (200, 1)),
                about="200 rows of [0, 0.002]",
                expect=([[0.0, 1.0]] * 200, -1381.551),
                mistakes={"the product underflows; add logarithms": lambda got: got[1] == -inf},
            ),
        ],
        [
            "Both results need the sum of each row: `local.sum(axis=1, keepdims=True)`.",
            "I + 1 is `local.shape[1]`. Divide each row's sum by it, take logarithms, and add.",
        ],
    ),
    Exercise(
        "reestimate",
        [
            Example(
                LEXICON,
                [np.array([[0, 2], [1, 3]]), np.array([[0, 2]])],
                [np.array([[0.2, 0.8], [0.6, 0.4]]), np.array([[0.2, 0.8]])],
                expect=[0.4, 0.6, 0.8, 0.2],
                mistakes={
                    "normalised in the wrong direction; each source word's entries sum to 1": (
                        [0.2, 0.6, 0.8, 0.4]
                    ),
                    "these are the counts; divide by each source word's total": (
                        [0.4, 0.6, 1.6, 0.4]
                    ),
                    "the whole table sums to 1; each source word's entries should": (
                        [0.133333, 0.2, 0.533333, 0.133333]
                    ),
                    "a later pair overwrites the counts; add to them": (
                        [0.25, 0.75, 0.666667, 0.333333]
                    ),
                    "the shapes do not fit; grids differ in size, and np.bincount needs flat "
                    "arrays (`grid.ravel()`) and a minlength": Raises(ValueError),
                },
            ),
            Example(
                LEXICON,
                [np.array([[0, 2], [1, 3], [0, 2]])],
                [np.array([[0.2, 0.8], [0.6, 0.4], [0.2, 0.8]])],
                expect=[0.4, 0.6, 0.8, 0.2],
                mistakes={
                    "a repeated entry is counted once, as by `counts[grid] += gamma`; use "
                    "np.add.at or np.bincount": [0.25, 0.75, 0.666667, 0.333333]
                },
            ),
            Example(
                LEXICON,
                [np.array([[0, 2]])],
                [np.array([[0.0, 1.0]])],
                expect=[0.0, 0.0, 1.0, 0.0],
                mistakes={
                    "a source word with no count gives NaN; its entries should be 0": (
                        lambda got: np.isnan(got).any()
                    ),
                    "a source word with no count has a total of 0; its entries should be 0": (
                        Raises(ZeroDivisionError)
                    ),
                    "the table is too short; give bincount a minlength": Raises(ValueError),
                },
            ),
        ],
        [
            "First the K counts: start from zeros, and `np.add.at(counts, grid, gamma)` for each "
            "pair.",
            "`np.bincount(lexicon.source, counts)` is the total of each source word. Index it "
            "with `lexicon.source` to get the divisor of each entry.",
        ],
    ),
    Exercise(
        "best_links",
        [
            Example(
                np.array([[0.1, 0.2, 0.1, 0.6], [0.1, 0.5, 0.2, 0.1]]),
                expect={(2, 0), (0, 1)},
                mistakes={
                    "off by one beside the empty word: column 1 is source word 0": {(3, 0), (1, 1)},
                    SWAPPED: {(0, 2), (1, 0)},
                    "each source word picks a target; it should be the other way round": (
                        lambda got: len(got) > 2
                    ),
                },
            ),
            Example(
                np.array([[0.1, 0.6, 0.1], [0.4, 0.1, 0.3], [0.1, 0.5, 0.2]]),
                expect={(0, 0), (0, 2)},
                mistakes={EMPTY_LINKED: lambda got: any(t == 1 for _, t in got)},
            ),
        ],
        [
            "`local.argmax(axis=1)` is the best column of each row.",
            "Skip the rows whose best column is 0, and subtract 1 from the others.",
        ],
    ),
    Exercise(
        "jump_matrix",
        [
            Example(
                JUMPS,
                3,
                expect=[[0.2, 0.6, 0.2], [0.111111, 0.222222, 0.666667], [0.25, 0.25, 0.5]],
                mistakes={
                    "the jumps run backwards; from i to j is j - i": (
                        [[0.5, 0.25, 0.25], [0.666667, 0.222222, 0.111111], [0.2, 0.6, 0.2]]
                    ),
                    "the columns sum to 1; it is indexed [previous, next], so the rows should": (
                        lambda got: rows_sum_to_one(np.transpose(got))
                    ),
                    "the jumps are not renormalised for this length; each row must sum to 1": (
                        lambda got: np.shape(got) == (3, 3) and not rows_sum_to_one(got)
                    ),
                    "the direction of a jump is lost; -1 and +1 have different weights": (
                        lambda got: got[1][0] == got[1][2]
                    ),
                },
            ),
            Example(JUMPS, 2, expect=[[0.25, 0.75], [0.333333, 0.666667]]),
            Example(JUMPS, 1, expect=[[1.0]]),
        ],
        [
            "Fill row i, column j with `jumps[j - i]`.",
            "Then divide each row by its own sum. `keepdims=True` keeps the sums in a column.",
        ],
    ),
    Exercise(
        "with_empty_word",
        [
            Example(
                MOVES,
                0.2,
                expect=TRANSITION,
                mistakes={
                    "the jumps are not scaled by 1 - empty, so the rows exceed 1": (
                        lambda got: same(np.array(got)[:2, :2], MOVES)
                    ),
                    "the chain forgets its place; it may enter only its own twin": (
                        lambda got: got[0][3] > 0 and got[0][2] > 0
                    ),
                    "a twin should have the same row as its real state": (
                        lambda got: same(got[:2], TRANSITION[:2])
                    ),
                    "`moves` is transposed": lambda got: same(np.array(got)[:2, :2], 0.8 * MOVES.T),
                },
            ),
            Example(np.ones((1, 1)), 0.1, expect=[[0.9, 0.1], [0.9, 0.1]]),
        ],
        [
            "The matrix is four (I, I) blocks, and its lower half is a copy of its upper half.",
            "The left block is `moves`, scaled. The right one is `np.eye(I)`, scaled.",
        ],
    ),
    Exercise(
        "viterbi_links",
        [
            Example(
                trellis(
                    [[0.01, 0.9, 0.01, 0.01], [0.01, 0.9, 0.01, 0.01], [0.9, 0.01, 0.01, 0.01]]
                ),
                about="two source words, and a trellis whose best path is [1, 1, 0]",
                expect={(1, 0), (1, 1), (0, 2)},
                mistakes={
                    SWAPPED: {(0, 1), (1, 1), (2, 0)},
                    "off by one: here the empty states come last, so state 0 is source word 0": (
                        lambda got: {(0, 0), (0, 1)} <= set(got) or (1, 2) in got
                    ),
                },
            ),
            Example(
                trellis([[0.9, 0.01, 0.01, 0.01], [0.01, 0.01, 0.9, 0.9], [0.01, 0.9, 0.01, 0.01]]),
                about="two source words, and a trellis whose best path is [0, 2, 1]",
                expect={(0, 0), (1, 2)},
                mistakes={
                    EMPTY_LINKED: lambda got: len(got) == 3,
                    "target positions are off by one after the empty word; number them before "
                    "you drop any": {(0, 0), (1, 1)},
                },
            ),
            Example(
                trellis([[0.9, 0.01, 0.01, 0.01], [0.5, 0.4, 0.01, 0.01]]),
                about="two source words, and a trellis whose best path is [0, 1]",
                expect={(0, 0), (1, 1)},
                mistakes={"the transitions are ignored; use `viterbi`": {(0, 0), (0, 1)}},
            ),
        ],
        [
            "I is half the number of states: `len(scores.start) // 2`.",
            "Go through `enumerate(path)`, and keep the states below I.",
        ],
    ),
    Exercise(
        "jump_counts",
        [
            Example(
                STEPS,
                expect=Counter({-1: 0.25, 0: 0.5, 1: 1.5}),
                mistakes={
                    "the jumps run backwards; from i to j is j - i": {-1: 1.5, 0: 0.5, 1: 0.25},
                    "the jumps out of the twins are left out": {-1: 0.2, 0: 0.4, 1: 1.2},
                    "steps into a twin are counted; they are not jumps": {
                        -1: 0.25,
                        0: 1.25,
                        1: 1.5,
                    },
                    "the counts are normalised": {-1: 0.111111, 0: 0.222222, 1: 0.666667},
                    "a twin is taken for a position of its own; twin I + i stands at i": (
                        lambda got: max(map(abs, got)) > 1
                    ),
                },
            ),
            Example(np.array([[2.0, 0.5], [0.25, 0.25]]), expect=Counter({0: 2.25})),
        ],
        [
            "Only the left half of `steps` holds jumps. Add its lower block to its upper block.",
            "In that (I, I) matrix, cell [i, j] belongs to the jump j - i. `np.trace(matrix, d)` "
            "adds up one diagonal.",
        ],
    ),
]
