"""Visible checks and hints for 06_brown_clustering."""

from collections import Counter
from itertools import pairwise

import numpy as np
from numpy import inf

from hmmcourse.arrays import Floats
from hmmcourse.checking import Example, Exercise
from hmmcourse.examples.l06_brown_clustering import COUNTS

A = np.array


def symmetric(size: int, *upper: float) -> Floats:
    """A loss table from its entries above the diagonal, row by row."""
    table = np.full((size, size), inf)
    table[np.triu_indices(size, 1)] = upper
    return np.minimum(table, table.T)


TEXT = "the cat saw a dog the dog saw the cat sleep"
BIGRAMS = Counter(pairwise(TEXT.split()))
CLASSES = {"the": 0, "a": 0, "cat": 1, "dog": 1, "saw": 2, "sleep": 3}
ABOUT_TEXT = f"the bigrams of: {TEXT}\n{CLASSES}"

THREE = A([[4, 1, 2], [3, 2, 0], [1, 5, 6]])
THREE_LOSSES = symmetric(3, 0.224746, 0.314313, 0.244641)
LOSSES = symmetric(4, 0.710368, 0.765195, 0.471048, 0.420675, 0.407950, 0.334591)
MERGED_LOSSES = symmetric(4, 0.617677, 0.520596, inf, 0.287576, inf, inf)
TWO_KINDS = A([[1, 0, 6, 5], [0, 1, 4, 5], [7, 3, 0, 1], [2, 1, 0, 0]])
TWO_KINDS_LOSSES = symmetric(4, 0.0657167, 0.581300, 0.473769, 0.544301, 0.366145, 0.0411945)


EXERCISES = [
    Exercise(
        "class_model",
        [
            Example(
                BIGRAMS,
                CLASSES,
                [("a", "cat"), ("saw", "the"), ("cat", "saw"), ("the", "saw")],
                about=f"{ABOUT_TEXT}\npairs: a cat, saw the, cat saw, the saw",
                expect=[0.5, 0.666667, 0.5, 0],
            )
        ],
        [
            "One pass over `bigrams.items()` can fill four Counters: c(d, e), c_left(d), "
            "c_right(e) and c_right(w).",
            "Deal with the two special cases first, and then no division can be by zero.",
        ],
    ),
    Exercise(
        "information_terms",
        [Example(A([[3, 1], [2, 4]]), expect=[[0.175489, -0.1], [-0.116993, 0.166015]])],
        [
            "c_left is the sum of each row, and c_right the sum of each column.",
            "One call of `term` does it. `left[:, None]` is a column, so it varies down the rows.",
        ],
    ),
    Exercise(
        "merge",
        [
            Example(
                *(COUNTS, 1, 3),
                expect=[[10, 3, 0, 0], [2, 5, 5, 0], [0, 5, 0, 0], [0, 0, 0, 0]],
                keeps_input=True,
            )
        ],
        [
            "Start from `counts.copy()`. Row b is `[b]`, and column b is `[:, b]`.",
            "Add the rows, then add the columns of that same array, and only then write the zeros.",
        ],
    ),
    Exercise(
        "best_merge",
        [Example(*(COUNTS, [0, 1, 2, 3]), expect=(2, 3, 0.334591))],
        [
            "`combinations(candidates, 2)` gives each pair once, the smaller number first.",
            "Compute `information(counts)` once, and subtract from it that of each merged table.",
        ],
    ),
    Exercise(
        "loss_table",
        [Example(*(THREE, 3), expect=THREE_LOSSES)],
        [
            "s for all classes at once needs two sums of q, one along each axis, and its diagonal.",
            "For a pair, make the merged row and the merged column as new arrays. The corner is "
            "the sum of the row's entries a and b. Then set those to 0 in both: `term` gives 0.",
            "In the merged row the left margin is one number and the right margin is the whole "
            "array; in the merged column it is the other way round.",
        ],
    ),
    Exercise(
        "loss_row",
        [Example(*(THREE, 1, 3), expect=THREE_LOSSES[1])],
        [
            "The second line of the formula is the first line applied to `counts.T`.",
            "With `seen = np.flatnonzero(counts[a])`, `counts[:n_free, seen]` has a row for each "
            "b, and `counts[a, seen]` broadcasts against it.",
            "For all b at once, c(a, b) is part of a row, c(b, a) part of a column, and c(b, b) "
            "part of the diagonal.",
        ],
    ),
    Exercise(
        "update_losses",
        [
            Example(
                *(LOSSES, COUNTS, 2, 3),
                about="loss_table(COUNTS, 4), COUNTS, a = 2, b = 3",
                expect=MERGED_LOSSES,
                keeps_input=True,
            )
        ],
        [
            "Add the change to every entry first, then overwrite the rows and columns of a and b.",
            "Cut x and y to the first `len(losses)` entries. `pooling(x[:, None], x)` is the "
            "table of all g(x_d, x_e).",
            "`loss_row` on the merged counts gives row a. Last of all, put np.inf back wherever "
            "`np.isinf(losses)`.",
        ],
    ),
    Exercise(
        "greedy_merges",
        [
            Example(
                *(TWO_KINDS, TWO_KINDS_LOSSES, 3),
                expect=[(2, 3, 0.0411945), (0, 1, 0.0614228), (0, 2, 0.566919)],
                keeps_input=True,
            )
        ],
        [
            "`np.unravel_index(losses.argmin(), losses.shape)` finds the smallest entry.",
            "In each round: record the merge, update the losses, and only then merge the counts.",
        ],
    ),
    Exercise(
        "bit_strings",
        [Example([(0, 2, 0.1), (1, 3, 0.1), (0, 1, 0.2)], expect=["00", "10", "01", "11"])],
        [
            "Go through the history backwards, from the root. At first there is only class 0, "
            "with the empty string.",
            "Undoing (a, b) splits class a in two. Both halves start with the string that a had.",
        ],
    ),
    Exercise(
        "best_class",
        [Example(*(COUNTS, A([0, 1, 2, 1]), 3), expect=2, keeps_input=True)],
        [
            "In a copy of `classes`, give the word a spare class of its own: `classes.max() + 1`.",
            "`group` gives the table with the spare class in it. Which merge for that class loses "
            "least? A word that was alone finds its old class empty, and goes back at no loss.",
        ],
    ),
]
