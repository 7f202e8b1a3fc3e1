"""Visible checks and hints for 13_contrastive."""

from typing import Any

import numpy as np
from scipy.sparse import csr_array

from hmmcourse.checking import Example, Exercise
from hmmcourse.examples.l11_crf import Weights
from hmmcourse.examples.l13_contrastive import TOY, TOY_LATTICE, Lexicon, pack_lattices, spelled
from hmmcourse.hmm import log

ENDING = Lexicon(csr_array([[1.0], [1.0], [0.0]]), np.ones((3, 1), dtype=bool))
TOY_LEXICON = Lexicon(csr_array(np.eye(3)), np.isfinite(TOY.word))
TOY_WEIGHTS = Weights(TOY.start, TOY.transition, log([[2, 1], [1, 2], [1, 1]]), TOY.stop)
TWO_WORDS = [(0, 1, 0), (1, 3, 1)]
SWAPPED = [(0, 2, 1), (2, 3, 0)]
MEMBERS = [(0, 1, 2), (0, 2, 1), (1, 0, 2)]

COUNTS = (
    np.array([96, 32]) / 128,
    np.array([[60, 96], [92, 8]]) / 128,
    np.array([[92, 36], [28, 100], [128, 0]]) / 128,
    np.array([92, 36]) / 128,
)
GRADIENT = (
    [-0.144231, 0.144231],
    [[0.028846, -0.173077], [0.129808, 0.014423]],
    [[-0.105769, 0.105769], [0.120192, -0.120192], [0, 0]],
    [0.158654, -0.158654],
)


def members(sentences: Any, *args: Any) -> list[tuple[int, ...]]:
    return sorted(map(tuple, sentences))


def routes(arcs: Any, words: Any, *args: Any) -> tuple[list[tuple[int, ...]], bool]:
    """What a lattice spells, and whether it is small enough. Only a long sentence is measured."""
    size = max(len(arcs), *(target for _, target, _ in arcs))
    return spelled(arcs), len(words) < 8 or size <= 6 * len(words)


EXERCISES = [
    Exercise(
        "tag_dictionary",
        [
            Example(
                np.array([0, 1, 0]),
                np.array([1, 0, 1]),
                2,
                2,
                2,
                expect=[[False, True], [True, True]],
            )
        ],
        [
            "Count each pair of word and tag in a table of shape (n_words, n_tags).",
            "A row's sum is the word's number of tokens. Where that is below `least`, allow the "
            "whole row; elsewhere, allow the pairs that were counted.",
        ],
    ),
    Exercise(
        "spelling_features",
        [
            Example(
                "walked",
                False,
                expect={"rare", "shape=x", "suffix1=d", "suffix2=ed", "suffix3=ked"},
            )
        ],
        [
            "Every word has its shape, and just one of `word=...` and `rare`.",
            "`word[-k:]` is the suffix. Keep it only if `len(word) > k`.",
        ],
        view=lambda features, *args: sorted(features),
    ),
    Exercise(
        "emission_loss",
        [
            Example(
                log([[2]]),
                ENDING,
                np.array([[3.0], [0.0], [1.0]]),
                0.0,
                about="walked, talked and ran, as in the text, with l2 = 0",
                expect=(4.358310, [[0.2]]),
                keeps_input=True,
            )
        ],
        [
            "`word_scores` gives a (V, S) table. Each tag's column is one distribution, so the "
            "softmax runs over axis 0.",
            "For the loss, use only the pairs where `lexicon.allowed` is true.",
            "Make the (V, S) table of C_j b_j(w) - c_wj. `lexicon.features.T @ table` adds up its "
            "rows for each feature.",
        ],
    ),
    Exercise(
        "neighbours",
        [Example([0, 1, 2], True, False, expect=MEMBERS, accept=lambda x: members(x) == MEMBERS)],
        [
            "Collect tuples in a set that starts with the sentence itself.",
            "T words have T - 1 adjacent pairs, and T deletions unless T is 1. Make each "
            "neighbour from a fresh copy of the sentence.",
        ],
        view=members,
    ),
    Exercise(
        "log_contrast",
        [
            Example(
                TOY, [0, 1], True, False, about="TOY on dogs chase, with swaps", expect=-0.485508
            )
        ],
        [
            "The logarithm of a ratio is a difference: ln u(o) minus the logarithm of the total.",
            "The total is a sum of masses, not of their logarithms. `neighbours` already "
            "includes the sentence itself.",
        ],
    ),
    Exercise(
        "lattice",
        [
            Example(
                [0, 1, 2], True, False, expect=TOY_LATTICE, accept=lambda x: spelled(x) == MEMBERS
            )
        ],
        [
            "Compare `spelled(lattice(...))` with `sorted(neighbours(...))` to see which sentence "
            "is missing, or is there twice.",
            "Number the nodes by the t words that they have dealt with, so that arcs lead upwards: "
            "say 3t on the upper line, 3t + 1 on the lower and 3t + 2 inside a swap. Both lines "
            "end at 3T.",
            "To delete word t, leave the upper line before it, read word t + 1, and join the "
            "lower line after that. To delete the last word, read the one before it straight "
            "into the last node.",
            "Where words t and t + 1 are equal, their swap is the sentence itself, and deleting "
            "one is the same as deleting the other. Make neither edit at t.",
        ],
        view=routes,
    ),
    Exercise(
        "lattice_forward",
        [
            Example(
                TOY,
                TOY_LATTICE,
                about="TOY and TOY_LATTICE",
                expect=log([[0, 0], [4, 1], [2, 2], [18, 34], [6, 0], [92, 36]]),
            )
        ],
        [
            "Start from a table of -inf, and go through `sorted(arcs)`. A node's row is then "
            "complete before any arc leaves it.",
            "ln in_m is `tables.start` at node 0. Elsewhere it is the log-sum-exp, over axis 0, "
            "of `alpha[m][:, None] + tables.transition`.",
            "Several arcs may reach a node: add each to its row with `np.logaddexp`.",
        ],
    ),
    Exercise(
        "lattice_counts",
        [Example(TOY, TOY_LATTICE, about="TOY and TOY_LATTICE", expect=(COUNTS, 4.852030))],
        [
            "Get ln alpha and ln rho first. ln U is the log-sum-exp of `alpha[-1] + tables.stop`.",
            "Loop over the nodes for the transitions: `alpha[n][:, None] + tables.transition + "
            "rho[n]` is indexed [i, j]. The first and last nodes add nothing, by themselves.",
            "Loop over the arcs for the words, and add to the word's row each time. `in` is "
            "`start` at node 0, and `out` is `stop` at the last node.",
        ],
    ),
    Exercise(
        "contrastive_loss",
        [
            Example(
                TOY_WEIGHTS,
                TOY_LEXICON,
                pack_lattices([TWO_WORDS]),
                pack_lattices([TWO_WORDS + SWAPPED]),
                0.0,
                about="the toy on dogs chase, with swaps, a feature for each word and l2 = 0",
                expect=(0.485508, GRADIENT),
                keeps_input=True,
            )
        ],
        [
            "Make the scores with `tables_of`, and call `batch_counts` twice.",
            "The loss is minus the objective, so its gradient is the counts of `near` minus "
            "those of `own`.",
            "That difference has a (V, S) table for the words. `lexicon.features.T @ table` "
            "turns it into the (F, S) table for the features.",
        ],
    ),
]
