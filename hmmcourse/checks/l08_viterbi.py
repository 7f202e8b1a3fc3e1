"""Visible checks and hints for 08_viterbi."""

import numpy as np

from hmmcourse.checking import Example, Exercise, same
from hmmcourse.examples.hmms import JANET, LETTERS, NVD
from hmmcourse.hmm import HMM, Scores, log

A = np.array
STOP = A([0.3, 0.2, 0.001])
STOPPING = NVD._replace(transition=NVD.transition * (1 - STOP)[:, None], stop=STOP)

NO_START = "the start scores are left out"
NO_STOP = "STOP is left out; add it before choosing the last state"
REVERSED = "the path is reversed; backpointers give it last state first"
TRANSPOSED = "the transitions are transposed; they are indexed [previous, next]"
COLUMNS = "this is each column's winner, or the greedy path; follow the backpointers"
LAST = "the last state is not the best one; choose it from the last column plus STOP"


def read(model: HMM, words: str | tuple[str, ...]) -> Scores:
    return model.scores(model.encode(words))


EXERCISES = [
    Exercise(
        "greedy",
        [
            Example(read(NVD, "b"), about="NVD on b", expect=[0], mistakes={NO_START: [1]}),
            Example(
                read(NVD, "dcbd"),
                about="NVD on d c b d",
                expect=[2, 0, 1, 2],
                mistakes={TRANSPOSED: [2, 1, 0, 2]},
            ),
            Example(
                read(JANET, JANET.symbols),
                about="JANET on Janet will back the bill",
                expect=[0, 1, 5, 6, 4],
                mistakes={"this is the best path, which looks ahead": [0, 1, 2, 6, 4]},
            ),
            Example(
                read(NVD, "aa"),
                about="NVD on a a",
                expect=[2, 0],
                mistakes={"the transitions are ignored; add the row of the last state": [2, 2]},
            ),
        ],
        [
            "Treat the first position apart: it has `start` where the others have a transition.",
            "`scores.transition[i]` holds the scores of stepping from i to every state.",
        ],
    ),
    Exercise(
        "viterbi_step",
        [
            Example(
                A([-1.0, -2, -4]),
                A([[-5.0, -6, -1], [-1, -7, -3], [-9, -1, -8]]),
                A([-1.0, -2, -3]),
                expect=([-4.0, -7, -5], [1, 2, 0]),
                mistakes={
                    TRANSPOSED: ([-6.0, -4, -6], [2, 0, 1]),
                    "the local scores are left out": ([-3.0, -5, -2], [1, 2, 0]),
                    "this is a sum over predecessors, as in forward; take the maximum": (
                        lambda got: same(got[0], [-3.95137, -6.85707, -4.95137], 1e-4)
                    ),
                    "the backpointers come from the wrong axis": ([-4.0, -7, -5], [2, 0, 1]),
                    "every pointer goes to the best state of `previous`; count the transition": (
                        lambda got: same(got[1], [0, 0, 0])
                    ),
                    "the pair is in the wrong order": ([1, 2, 0], [-4.0, -7, -5]),
                },
            ),
            Example(
                A([-np.inf, -2]),
                A([[-1.0, -1], [-3, -4]]),
                A([-1.0, -1]),
                expect=([-6.0, -7], [1, 1]),
            ),
        ],
        [
            "These are logarithms: add where the formula multiplies.",
            "Make the (S, S) table whose entry [i, j] is the score of reaching j through i.",
            "`previous[:, None]` has shape (S, 1). Maximise over the axis that stands for i.",
        ],
    ),
    Exercise(
        "backtrace",
        [
            Example(
                A([[0, 0, 0], [1, 2, 0], [2, 0, 1], [1, 2, 1]]),
                0,
                expect=[1, 0, 1, 0],
                mistakes={
                    REVERSED: [0, 1, 0, 1],
                    "the backpointers are off by one; row t leads to position t - 1": [0, 0, 2, 0],
                    "row 0 was followed too; it points nowhere": lambda got: len(got) == 5,
                    "the path lacks one of its ends": lambda got: len(got) == 3,
                    "every pointer is read in the column of `last`; move with the path": [
                        1,
                        2,
                        1,
                        0,
                    ],
                },
            ),
            Example(A([[0, 0, 0]]), 2, expect=[2]),
        ],
        [
            "Start from `last` and walk through the rows T - 1, T - 2, ..., 1.",
            "In each row, look up the state that you found most recently. Reverse at the end.",
        ],
    ),
    Exercise(
        "viterbi",
        [
            Example(
                read(NVD, "abc"),
                about="NVD on a b c",
                expect=([2, 0, 1], -3.90405),
                mistakes={
                    NO_START: ([2, 0, 1], -3.39323),
                    REVERSED: ([1, 0, 2], -3.90405),
                    LAST: lambda got: got[0][-1] != 1 and same(got[1], -3.90405, 1e-4),
                    "this is the probability, not its logarithm": ([2, 0, 1], 0.02016),
                    "this is the score of all paths, not of the best": ([2, 0, 1], -3.257825),
                },
            ),
            Example(
                read(JANET, JANET.symbols),
                about="JANET on Janet will back the bill",
                expect=([0, 1, 2, 6, 4], -33.8389),
                mistakes={COLUMNS: lambda got: same(got[0], [0, 1, 5, 6, 4])},
            ),
            Example(
                read(STOPPING, "abcd"),
                about="NVD with STOP probabilities 0.3, 0.2, 0.001 on a b c d",
                expect=([2, 0, 1, 0], -8.68458),
                mistakes={NO_STOP: ([2, 0, 1, 2], -6.60514), LAST: ([2, 0, 1, 2], -8.68458)},
            ),
            Example(read(NVD, "a"), about="NVD on a", expect=([2], -1.203973)),
        ],
        [
            "The first column needs no step: it is `start` plus the first row of `local`.",
            "Keep only the latest column of scores, but every row of backpointers.",
            "Add `stop` to the last column. Its maximum is the score, its argmax the last state.",
        ],
    ),
    Exercise(
        "trigram_step",
        [
            Example(
                A([[-1.0, -4], [-2, -1]]),
                A([[[-1.0, -5], [-2, -1]], [[-3, -1], [-6, -2]]]),
                A([-10.0, -20]),
                expect=([[-12.0, -23], [-16, -23]], [[0, 1], [0, 1]]),
                mistakes={
                    "the maximum is over the middle tag i; it is the oldest, h, that goes": (
                        lambda got: same(got[0], [[-12, -25], [-15, -23]])
                    ),
                    "the local score belongs to the new tag j, the last axis": (
                        lambda got: same(got[0], [[-12, -13], [-26, -23]])
                    ),
                },
            ),
            Example(
                A([[-1.0, -2]]),
                A([[[-1.0, -2, -3], [-4, -5, -6]]]),
                A([0.0, 0, -1]),
                expect=([[-2.0, -3, -5], [-6, -7, -9]], [[0, 0, 0], [0, 0, 0]]),
            ),
        ],
        [
            "It is exercise 2 with one more axis: build a table indexed [h, i, j].",
            "`previous` needs a new axis at the end to line up with `transition`.",
        ],
    ),
    Exercise(
        "semiring_total",
        [
            Example(
                Scores(A([1.0, 2]), A([[1.0, 2], [3, 4]]), A([[1.0, 1], [5, 1]]), A([1.0, 2])),
                np.add,
                np.multiply,
                expect=55.0,
                mistakes={"STOP is left out": 45.0, TRANSPOSED: 47.0, NO_START: 32.0},
            ),
            Example(
                read(NVD, "abc"),
                np.maximum,
                np.add,
                about="NVD on a b c, with np.maximum and np.add",
                expect=-3.90405,
                mistakes={"+, * or sum is written out where `plus` or `times` belongs": np.isreal},
            ),
        ],
        [
            "Write the forward algorithm with `*` and `.sum(axis=0)` first.",
            "Replace each `x * y` by `times(x, y)` and each sum by `plus.reduce`. `@` cannot stay.",
        ],
    ),
    Exercise(
        "n_best",
        [
            Example(
                read(NVD, "abc"),
                3,
                about="NVD on a b c, n = 3",
                expect=[([2, 0, 1], -3.90405), ([2, 0, 0], -4.86914), ([2, 1, 0], -5.80914)],
                mistakes={
                    "a path is in the list twice": (
                        lambda got: len({tuple(path) for path, _ in got}) < len(got)
                    ),
                    "only one path for each state is kept; keep n": (
                        lambda got: same(got[2], ([2, 0, 2], -6.94858), 1e-4)
                    ),
                    "the list is not in order, best first": lambda got: got[0][1] < got[-1][1],
                },
            ),
            Example(
                read(LETTERS, "rry"),
                5,
                about="LETTERS on r r y, n = 5",
                expect=[([1, 4, 3], -4.02184), ([0, 2, 3], -4.26073), ([0, 3, 5], -6.18032)],
                mistakes={"impossible paths are listed": lambda got: got[-1][1] == -np.inf},
            ),
            Example(
                read(STOPPING, "ad"),
                2,
                about="NVD with STOP probabilities 0.3, 0.2, 0.001 on a d, n = 2",
                expect=[([2, 0], -4.93467), ([2, 1], -7.41958)],
                mistakes={NO_STOP: [([2, 0], -3.7307), ([2, 2], -4.71153)]},
            ),
        ],
        [
            "Let each cell be a list of (path, score) pairs. In the first column each has one.",
            "For a new cell j, extend every kept path by j, sort by score, and keep the first n.",
            "At the end pool all cells, add `stop`, sort again and drop the scores of -inf.",
        ],
    ),
    Exercise(
        "prune",
        [
            Example(
                log([0.01, 0.05, 0.03, 0.01]),
                0.4,
                1,
                None,
                about="column = log([0.01, 0.05, 0.03, 0.01]), threshold = 0.4",
                expect={1, 2},
                mistakes={"the threshold is a share of the best, not a share of the total": {1}},
            ),
            Example(
                log([0.01, 0.05, 0.03, 0.01]),
                0,
                0.7,
                None,
                about="column = log([0.01, 0.05, 0.03, 0.01]), mass = 0.7",
                expect={1, 2},
                mistakes={
                    "the state that crosses the line is dropped; count only those ahead": {1},
                    "the mass is a share of the column's total; normalise": {0, 1, 2, 3},
                },
            ),
            Example(
                A([-5003.0, -5000, -np.inf, -5001]),
                0.1,
                1,
                3,
                about="column = [-5003, -5000, -inf, -5001], threshold = 0.1, count = 3",
                expect={1, 3},
                mistakes={"exp underflows; subtract the best score first": lambda g: len(g) == 0},
            ),
            Example(
                A([-3.0, -np.inf, -1]),
                0,
                1,
                None,
                about="column = [-3, -inf, -1], no limits",
                expect={0, 2},
                mistakes={"an impossible state is kept": {0, 1, 2}},
            ),
            Example(
                A([-60.0, -1]),
                0,
                1,
                None,
                about="column = [-60, -1], no limits",
                expect={0, 1},
                mistakes={"the running total rounds to 1; skip rule 2 when `mass` is 1": {1}},
            ),
            Example(
                A([-3.0, -2, -1]),
                0,
                1,
                2,
                about="column = [-3, -2, -1], count = 2",
                expect={1, 2},
                mistakes={"the worst states are kept; argsort puts the smallest first": {0, 1}},
            ),
        ],
        [
            "Sort the states best first. Each rule then keeps a beginning of that list.",
            "The mass ahead of a state is the running total without the state's own share.",
        ],
    ),
    Exercise(
        "greatest_gain",
        [
            Example(
                A([[-1.0, -5], [-2, -2]]),
                expect=[[0.0, 3], [1, 0]],
                mistakes={"the table is transposed; the leader k is the row": [[0.0, 1], [3, 0]]},
            ),
            Example(
                A([[-1.0, -np.inf], [-2, -3]]),
                expect=[[0.0, np.inf], [1, 0]],
                mistakes={
                    "-inf minus -inf is NaN; skip the steps that i cannot take": (
                        lambda got: np.isnan(got).any()
                    )
                },
            ),
        ],
        [
            "Three loops over k, i and j are fine.",
            "Start each maximum at -inf, and skip j where `transition[i, j]` is -inf.",
        ],
    ),
    Exercise(
        "viterbi_batch",
        [
            Example(
                NVD,
                [NVD.encode(words) for words in ("ab", "abcd", "c")],
                about="NVD on a b, on a b c d and on c",
                expect=[[2, 0], [2, 0, 1, 2], [0]],
                mistakes={
                    "the paths are longest first, not in the order given": [
                        [2, 0, 1, 2],
                        [2, 0],
                        [0],
                    ]
                },
            ),
            Example(
                JANET,
                [JANET.encode(JANET.symbols)],
                about="JANET on Janet will back the bill",
                expect=[[0, 1, 2, 6, 4]],
                mistakes={COLUMNS: [[0, 1, 5, 6, 4]]},
            ),
            Example(
                STOPPING,
                [STOPPING.encode("abcd")],
                about="NVD with STOP probabilities 0.3, 0.2, 0.001 on a b c d",
                expect=[[2, 0, 1, 0]],
                mistakes={NO_STOP: [[2, 0, 1, 2]]},
            ),
        ],
        [
            "`log(model.emission).T[batch.symbols]` is the (N, S) array of local scores.",
            "For a slice `here` of `batch.columns`, n is `here.stop - here.start`.",
            "Going back, `transition.T[states[here]]` gives, for each sentence, the scores of "
            "stepping from every state into the one already chosen.",
        ],
    ),
]
