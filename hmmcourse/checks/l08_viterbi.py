"""Visible checks and hints for 08_viterbi."""

import numpy as np

from hmmcourse.checking import Example, Exercise, same
from hmmcourse.examples.hmms import NVD
from hmmcourse.hmm import HMM, Scores, log

A = np.array


def read(model: HMM, words: str | tuple[str, ...]) -> Scores:
    return model.scores(model.encode(words))


BLOCKED = read(NVD, "abc")._replace(stop=log([0, 0, 0]))
TIED = [([i, j], -1.0) for i in range(2) for j in range(2)]

EXERCISES = [
    Exercise(
        "greedy",
        [Example(read(NVD, "b"), about="NVD on b", expect=[0])],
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
                expect=([-4.0, -7.0, -5.0], [1, 2, 0]),
            )
        ],
        [
            "These are logarithms: add where the formula multiplies.",
            "Make the (S, S) table whose entry [i, j] is the score of reaching j through i.",
            "`previous[:, None]` has shape (S, 1). Maximise over the axis that stands for i.",
        ],
        integers=True,
    ),
    Exercise(
        "backtrace",
        [Example(A([[0, 0, 0], [1, 2, 0], [2, 0, 1], [1, 2, 1]]), 0, expect=[1, 0, 1, 0])],
        [
            "Start from `last` and walk through the rows T - 1, T - 2, ..., 1.",
            "In each row, look up the state that you found most recently. Reverse at the end.",
        ],
    ),
    Exercise(
        "viterbi",
        [
            Example(read(NVD, "abc"), about="NVD on a b c", expect=([2, 0, 1], -3.90405)),
            Example(
                BLOCKED,
                about="NVD on a b c, where no state can stop",
                expect=([0, 0, 0], -np.inf),
                accept=lambda got: same(got[1], -np.inf) and len(got) == 2,
            ),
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
            )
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
            )
        ],
        [
            "Write the forward algorithm with `*` and `.sum(axis=0)` first.",
            "Replace each `x * y` by `times(x, y)` and each sum by `plus.reduce`. `@` cannot stay.",
            "In a loop, start a running total from its first term: 0 is not the identity of "
            "`np.maximum` or `np.logaddexp`.",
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
            ),
            Example(
                Scores(A([-1.0, -1]), np.zeros((2, 2)), np.zeros((2, 2)), np.zeros(2)),
                5,
                expect=TIED,
                accept=lambda got: same(sorted((list(path), s) for path, s in got), TIED),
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
            )
        ],
        [
            "Sort the states best first. Each rule then keeps a beginning of that list.",
            "The mass ahead of a state is the running total without the state's own share.",
        ],
        view=lambda states, *args: sorted(states),
    ),
    Exercise(
        "greatest_gain",
        [Example(A([[-1.0, -5], [-2, -2]]), expect=[[0.0, 3], [1, 0]])],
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
            )
        ],
        [
            "With `batch = pack(sequences)`, `log(model.emission).T[batch.symbols]` is an (N, S) "
            "array of local scores. Turn it into ln δ, one slice of `batch.columns` after "
            "another.",
            "Add the start scores to the first slice. To each later one, of n rows, add the "
            "`advance` of the first n rows of the slice before.",
            "Choose each sentence's last state from the rows `batch.last`, counting in "
            "`log(model.end)`.",
            "Going back, `transition.T[states[here]]` gives, for each sentence, the scores of "
            "stepping from every state into the one already chosen. Then `batch.unpack` the "
            "states.",
        ],
    ),
]
