"""Visible checks and hints for 06_brown_clustering."""

from collections import Counter
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np
from numpy import inf

from hmmcourse.arrays import Floats
from hmmcourse.checking import Example, Exercise, same
from hmmcourse.examples.l06_brown_clustering import COUNTS

A = np.array


def symmetric(size: int, *upper: float) -> Floats:
    """A loss table from its entries above the diagonal, row by row."""
    table = np.full((size, size), inf)
    table[np.triu_indices(size, 1)] = upper
    return np.minimum(table, table.T)


def holds(index: Any, *values: float | list[int]) -> Callable[[Any], bool]:
    """Whether a result has one of these values at this place."""
    return lambda got: any(same(A(got)[index], value, 1e-4, 1e-6) for value in values)


TEXT = "the cat saw a dog the dog saw the cat sleep"
BIGRAMS = Counter(pairwise(TEXT.split()))
CLASSES = {"the": 0, "a": 0, "cat": 1, "dog": 1, "saw": 2, "sleep": 3}
ABOUT_TEXT = f"the bigrams of: {TEXT}\n{CLASSES}"

THREE = A([[4, 1, 2], [3, 2, 0], [1, 5, 6]])
THREE_LOSSES = symmetric(3, 0.224746, 0.314313, 0.244641)
LOSSES = symmetric(4, 0.710368, 0.765195, 0.471048, 0.420675, 0.407950, 0.334591)
MERGED = A([[10, 2, 1, 0], [0, 0, 7, 0], [2, 5, 3, 0], [0, 0, 0, 0]])
MERGED_LOSSES = symmetric(4, 0.617677, 0.520596, inf, 0.287576, inf, inf)
TWO_KINDS = A([[1, 0, 6, 5], [0, 1, 4, 5], [7, 3, 0, 1], [2, 1, 0, 0]])
TWO_KINDS_LOSSES = symmetric(4, 0.0657167, 0.581300, 0.473769, 0.544301, 0.366145, 0.0411945)

LARGEST = "this has the largest loss; the loss is before minus after, and the smallest wins"
NOT_FREE = "the classes that are not free are left out; they still count as contexts"
UNCLEARED = "row and column b must both be set to 0"
RECOMPUTED = "the table is recomputed, which wipes out the surcharge; add the change to `losses`"
REBUILT = "the loss table is rebuilt or ignored; start from `losses` and keep it with update_losses"
STAYS = "the word's own class is not among the choices; a word may stay"
TWICE = "take the word out of its class before you price that class"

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
                mistakes={
                    "p(w | e) is left out": [1, 1, 0.5, 0],
                    "this uses the joint p(d, e); divide by c_left(d)": [0.2, 0.133333, 0.2, 0],
                    "this uses the unigram probability of w; divide by the count of its class": (
                        [0.2, 0.2, 0.1, 0]
                    ),
                    "p(w | e) has counts from the wrong side; take both from the right": (
                        holds(1, 1.0, 0.75, 0.5)
                    ),
                    "the bigrams are counted once each; add up their counts": holds(0, 0.666667),
                },
            ),
            Example(
                BIGRAMS,
                CLASSES,
                [("sleep", "the")],
                about=f"{ABOUT_TEXT}\npairs: sleep the",
                expect=[0.166667],
                mistakes={"an unseen history gives 1/|V|, where V is the words": holds(0, 0, 0.25)},
            ),
        ],
        [
            "One pass over `bigrams.items()` can fill four Counters: c(d, e), c_left(d), "
            "c_right(e) and c_right(w).",
            "Deal with the two special cases first, and then no division can be by zero.",
        ],
    ),
    Exercise(
        "information_terms",
        [
            Example(
                A([[3, 1], [2, 4]]),
                expect=[[0.175489, -0.1], [-0.116993, 0.166015]],
                mistakes={
                    "this is in nats; use log2": holds((0, 0), 0.121640),
                    "one set of counts serves as both margins; the left and the right differ": (
                        holds((0, 0), 0.272067, 0.0789103)
                    ),
                    "the margins are swapped, or the left one is not broadcast down the rows": (
                        holds((0, 1), -0.158496)
                    ),
                    "return the table of terms, not their sum": 0.124511,
                },
            ),
            Example(
                A([[2, 0, 1], [0, 0, 0], [3, 0, 0]]),
                expect=[[-0.107309, 0, 0.166667], [0, 0, 0], [0.131517, 0, 0]],
            ),
        ],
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
                mistakes={
                    "the rows are merged, but not the columns": holds(np.s_[:2, 1], [2, 3]),
                    "the columns are merged, but not the rows": holds(np.s_[1, :2], [0, 2]),
                    "keep the shape: leave row and column b in place, filled with zeros": (
                        [[10, 3, 0], [2, 5, 5], [0, 5, 0]]
                    ),
                    UNCLEARED: lambda got: A(got)[3].any() or A(got)[:, 3].any(),
                },
            ),
            Example(
                *(THREE, 2, 0),
                expect=[[0, 0, 0], [0, 2, 3], [0, 6, 13]],
                keeps_input=True,
                mistakes={
                    "c(b, b) is lost; add the columns of the table whose rows are added already": (
                        [[0, 0, 0], [0, 2, 3], [0, 6, 9]]
                    ),
                    "the merge goes the wrong way; b goes into a": holds((0, 0), 13),
                },
            ),
        ],
        [
            "Start from `counts.copy()`. Row b is `[b]`, and column b is `[:, b]`.",
            "Add the rows, then add the columns of that same array, and only then write the zeros.",
        ],
    ),
    Exercise(
        "best_merge",
        [
            Example(
                *(COUNTS, [0, 1, 2, 3]),
                expect=(2, 3, 0.334591),
                mistakes={
                    LARGEST: holds(2, 0.765195, -0.765195),
                    "the third value is what is left, not what is lost": holds(2, 0.624692),
                    "a class is merged with itself": lambda got: got[0] == got[1],
                    "the smaller class number comes first": (3, 2, 0.334591),
                },
            ),
            Example(
                *(COUNTS, [0, 1, 2]),
                expect=(1, 2, 0.420675),
                mistakes={"classes that are not candidates are tried": (2, 3, 0.334591)},
            ),
            Example(
                *(MERGED[::-1, ::-1], [1, 2, 3]),
                expect=(1, 2, 0.287576),
                mistakes={
                    "a dead class is chosen; take the class numbers from `candidates`": holds(0, 0)
                },
            ),
        ],
        [
            "`combinations(candidates, 2)` gives each pair once, the smaller number first.",
            "Compute `information(counts)` once, and subtract from it that of each merged table.",
        ],
    ),
    Exercise(
        "loss_table",
        [
            Example(
                *(THREE, 3),
                expect=THREE_LOSSES,
                mistakes={
                    "q(a, a) is counted twice in s(a)": holds((0, 1), 0.376267),
                    "the two cells that the crosses share are counted twice": holds(
                        (0, 1), 0.279812
                    ),
                    "the corner is left out: q(a+b, a+b) appears too": holds((0, 1), 0.358882),
                    "the sum over k must leave out k = a and k = b": holds((0, 1), -0.101457),
                    "the sign is wrong; a loss is what vanishes minus what appears": (
                        holds((0, 1), -0.224746)
                    ),
                    "only half of the table is filled; set [b, a] too": (
                        lambda got: holds((0, 1), 0.224746)(got) != holds((1, 0), 0.224746)(got)
                    ),
                    "the diagonal must be np.inf": lambda got: np.isfinite(np.diag(got)).any(),
                },
            ),
            Example(
                *(COUNTS, 2),
                expect=symmetric(2, 0.710368),
                mistakes={NOT_FREE: holds((0, 1), 0)},
            ),
        ],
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
        [
            Example(
                *(THREE, 1, 3),
                expect=THREE_LOSSES[1],
                mistakes={
                    "the corner line of the formula is left out": holds(0, 0.239267),
                    "this is N times the loss; divide by N": holds(0, 5.39390),
                    "only the rows are pooled; do the same for the columns": holds(0, 0.0732677),
                    "the pooling of the margins is left out": holds(0, -0.931855),
                    "a class cannot merge with itself; entry a is np.inf": (
                        lambda got: holds(0, 0.224746)(got) and got[1] != inf
                    ),
                },
            ),
            Example(*(COUNTS, 1, 4), expect=LOSSES[1]),
            Example(
                *(COUNTS, 0, 2),
                expect=[inf, 0.710368],
                mistakes={NOT_FREE: holds(1, 0.964023, 0)},
            ),
        ],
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
                mistakes={
                    "stale entries: pairs that took no part change too": holds((0, 1), 0.710368),
                    "the change has the wrong sign": holds((0, 1), 0.803059),
                    "the change is N times too large; divide it by N": holds((0, 1), -2.07035),
                    "the change needs both the rows and the columns": (
                        holds((0, 1), 0.670798, 0.657247)
                    ),
                    "the table is no longer symmetric; set the column as well as the row": (
                        lambda got: not np.isnan(got).any() and not same(got, A(got).T, 1e-4)
                    ),
                    "row a must be computed afresh, from the merged counts": holds(
                        (2, 0), 0.765195
                    ),
                    "the dead class is still eligible; row and column b are np.inf": (
                        lambda got: np.isfinite(got[3]).any()
                    ),
                },
            ),
            Example(
                *(MERGED_LOSSES, MERGED, 0, 1),
                about="the losses and counts after merge(COUNTS, 2, 3), a = 0, b = 1",
                expect=symmetric(4, inf, 0.00701421, inf, inf, inf, inf),
                keeps_input=True,
                mistakes={"a class that died earlier is eligible again in row a": holds((0, 3), 0)},
            ),
            Example(
                *(LOSSES + 1, COUNTS, 2, 3),
                about="loss_table(COUNTS, 4) + 1, COUNTS, a = 2, b = 3",
                expect=symmetric(4, 1.617677, 0.520596, inf, 0.287576, inf, inf),
                mistakes={RECOMPUTED: MERGED_LOSSES},
            ),
        ],
        [
            "Add the change to every entry first, then overwrite the rows and columns of a and b.",
            "Cut x and y to the first `len(losses)` entries. `pooling(x[:, None], x)` is the "
            "table of all g(x_i, x_j).",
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
                mistakes={
                    "the counts are never merged; each step needs the last step's counts": (
                        holds((2, 2), 0.557615)
                    ),
                    "the losses are stale; update the table after each merge": holds(
                        (2, 2), 0.5813
                    ),
                    "update_losses needs the counts from before the merge": holds(
                        (1, 2), 0.0657167
                    ),
                    "the smaller number must survive, and come first": holds(np.s_[0, :2], [3, 2]),
                    LARGEST: holds((0, 2), 0.5813),
                    "a dead class is still eligible, and costs nothing to merge": holds((1, 2), 0),
                },
            ),
            Example(
                *(TWO_KINDS, TWO_KINDS_LOSSES + 0.01, 2),
                about=f"{TWO_KINDS.tolist()}\nits loss table + 0.01\n2",
                expect=[(2, 3, 0.0511945), (0, 1, 0.0714228)],
                mistakes={REBUILT: holds((1, 2), 0.0614228)},
            ),
        ],
        [
            "`np.unravel_index(losses.argmin(), losses.shape)` finds the smallest entry.",
            "In each round: record the merge, update the losses, and only then merge the counts.",
        ],
    ),
    Exercise(
        "bit_strings",
        [
            Example(
                [(0, 2, 0.1), (1, 3, 0.1), (0, 1, 0.2)],
                expect=["00", "10", "01", "11"],
                mistakes={
                    "the strings are backwards; the last merge gives the first bit": (
                        ["00", "01", "10", "11"]
                    ),
                    "0 and 1 are swapped; the side of a is 0": ["11", "01", "10", "00"],
                    "a bit goes to the whole class, not only to the words a and b": (
                        ["00", "10", "1", "1"]
                    ),
                },
            ),
            Example([(2, 3, 0.1), (1, 2, 0.2), (0, 1, 0.3)], expect=["0", "10", "110", "111"]),
        ],
        [
            "Go through the history backwards, from the root. At first there is only class 0, "
            "with the empty string.",
            "Undoing (a, b) splits class a in two. Both halves start with the string that a had.",
        ],
    ),
    Exercise(
        "best_class",
        [
            Example(
                *(COUNTS, A([0, 1, 2, 1]), 3),
                expect=2,
                keeps_input=True,
                mistakes={LARGEST: 0, TWICE: 1, "the spare class is not one of the choices": 3},
            ),
            Example(*(COUNTS, A([0, 1, 2, 2]), 2), expect=2, keeps_input=True, mistakes={STAYS: 1}),
            Example(*(COUNTS, A([0, 0, 1, 1]), 1), expect=1, keeps_input=True),
            Example(*(COUNTS, A([0, 1, 1, 2]), 0), expect=0, keeps_input=True, mistakes={STAYS: 2}),
        ],
        [
            "In a copy of `classes`, give the word a spare class of its own: `classes.max() + 1`.",
            "`group` gives the table with the spare class in it. Which merge for that class loses "
            "least? A word that was alone finds its old class empty, and goes back at no loss.",
        ],
    ),
]
