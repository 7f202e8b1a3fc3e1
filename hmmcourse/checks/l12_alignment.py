"""Visible checks for 12_alignment."""

from collections import Counter

import numpy as np

from hmmcourse.checking import Example, Exercise
from hmmcourse.examples.l12_alignment import Lexicon
from hmmcourse.hmm import Scores, log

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


EXERCISES = [
    Exercise(
        "alignment_error_rate",
        [
            Example(
                [{(0, 0), (1, 1), (2, 3)}, {(0, 1)}],
                [{(0, 0), (1, 1), (2, 2), (3, 3)}, {(0, 1)}],
                expect=0.333333,
            )
        ],
        [
            "`zip(predicted, gold)` pairs the sentences, and `a & b` is what two sets share.",
            "Keep two running totals: the shared links, and the sizes of both sets.",
        ],
    ),
    Exercise(
        "link_posteriors",
        [Example(LOCAL, expect=(GAMMA, -3.113515))],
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
            )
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
        [Example(np.array([[0.1, 0.2, 0.1, 0.6], [0.1, 0.5, 0.2, 0.1]]), expect={(2, 0), (0, 1)})],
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
            )
        ],
        [
            "Fill row i, column j with `jumps[j - i]`.",
            "Then divide each row by its own sum. `keepdims=True` keeps the sums in a column.",
        ],
    ),
    Exercise(
        "with_empty_word",
        [Example(MOVES, 0.2, expect=TRANSITION)],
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
            )
        ],
        [
            "I is half the number of states: `len(scores.start) // 2`.",
            "Go through `enumerate(path)`, and keep the states below I.",
        ],
    ),
    Exercise(
        "jump_counts",
        [Example(STEPS, expect=Counter({-1: 0.25, 0: 0.5, 1: 1.5}))],
        [
            "Only the left half of `steps` holds jumps. Add its lower block to its upper block.",
            "In that (I, I) matrix, cell [i, j] belongs to the jump j - i. `np.trace(matrix, d)` "
            "adds up one diagonal.",
        ],
        view=lambda counts, steps: Counter(counts),
    ),
]
