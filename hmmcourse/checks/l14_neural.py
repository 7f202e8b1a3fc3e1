"""Visible checks and hints for 14_neural."""

import numpy as np

from hmmcourse.checking import Example, Exercise
from hmmcourse.examples.l14_neural import FORK, LSTM, TOY
from hmmcourse.hmm import log

A = np.array
GATES = log([[1, 3, 2, 4]])
ON_GATES = "z = [[0, ln 3, ln 2, ln 4]], c = [[2]]"
NGRAMS = ["<g", "<gl", "<glo", "d>", "ed>", "ped>", "rped>", "<glorped>"]
# This mistake has other results in every process, so the build cannot record them.
SALTED = {
    "Python's `hash` changes from one process to the next; use `zlib.crc32`": lambda got: any(
        list(got) == [sign(hash(ngram)) % 1000 for ngram in NGRAMS] for sign in (int, abs)
    )
}

EXERCISES = [
    Exercise(
        "hashed_ngrams",
        [
            Example(
                "Glorped", 1000, expect=[627, 125, 122, 303, 689, 771, 533, 220], mistakes=SALTED
            )
        ],
        [
            "Make the marked string once. Each n-gram is a slice of it, such as `marked[-3:]`.",
            "A slice that asks for more characters than there are gives the whole string.",
            "Slice first and encode afterwards, or an accented letter will count as two.",
        ],
        integers=True,
    ),
    Exercise(
        "softmax_loss",
        [
            Example(
                log([[1, 3]]),
                A([0]),
                about="scores = [[0, ln 3]], tags = [0]",
                expect=(1.386294, [[-0.75, 0.75]]),
            )
        ],
        [
            "Subtract from each row its own maximum, which changes no probability.",
            "Take the loss from the scores, as ln(total) minus the true score, and not as ln(p).",
            "`table[np.arange(len(tags)), tags]` is each row's entry for its true tag.",
        ],
    ),
    Exercise(
        "backpropagate",
        [
            Example(
                TOY,
                A([[1.0, 2]]),
                A([[1.0, 0, 2]]),
                A([[-0.75, 0.75]]),
                about="the toy network on x = [[1, 2]], with d_scores = [[-0.75, 0.75]]",
                expect=(
                    (
                        [[-1.5, 0, 0.75], [-3, 0, 1.5]],
                        [-1.5, 0, 0.75],
                        [[-0.75, 0.75], [0, 0], [-1.5, 1.5]],
                        [-0.75, 0.75],
                    ),
                    [[-2.25, 1.5]],
                ),
            )
        ],
        [
            "Go backwards: the scores, then the hidden units, then their sums a, then x.",
            "Let the shapes guide you. From (N, H) and (N, S), only one product gives (H, S).",
            "For `out = inp @ M + b`, M's gradient is `inp.T @ d_out`, and inp's is `d_out @ M.T`.",
        ],
    ),
    Exercise(
        "embedding_gradient",
        [
            Example(
                A([[4, 1], [4, 4]]),
                A([[1.0, 2], [10, 20]]),
                expect=([1, 4], [[1.0, 2], [21, 42]]),
            )
        ],
        [
            "`np.unique(rows, return_inverse=True)` also gives each entry's place among the used.",
            "`sums[places] += d` adds only once to a place that occurs twice. Try `np.add.at`.",
            "It is faster still as in lesson 11: `X.T @ d_vectors`, for a sparse (N, M) matrix X.",
        ],
        integers=True,
    ),
    Exercise(
        "lstm_step",
        [Example(GATES, A([[2.0]]), about=ON_GATES, expect=([[0.757445]], [[1.8]]))],
        [
            "`np.split(z, 4, axis=1)` gives the four blocks.",
            "Three blocks go through `sigmoid` and one through `np.tanh`. h uses the new cell.",
        ],
    ),
    Exercise(
        "run_lstm",
        [
            Example(
                LSTM(GATES, np.zeros((1, 4)), np.zeros(4)),
                np.ones((2, 2, 1)),
                A([2, 1]),
                about="W = [[0, ln 3, ln 2, ln 4]], R and b zeros, x all ones, lengths = [2, 1]",
                expect=(
                    [[[0.233050], [0.233050]], [[0.385240], [0.233050]]],
                    [[[0.3], [0.3]], [[0.525], [0.3]]],
                ),
            )
        ],
        [
            "Loop over the positions. `x[t]` is (B, D), so `lstm_step` does all sentences at once.",
            "`(t < lengths)[:, None]` is a column that is True for the sentences still running.",
            "`np.where` can choose between the new state and the old. Do so for h and for c.",
        ],
    ),
    Exercise(
        "reverse",
        [
            Example(
                A([[[1.0], [5]], [[2], [6]], [[3], [0]], [[4], [0]]]),
                A([4, 2]),
                about="the sentences 1 2 3 4 and 5 6 0 0, with lengths = [4, 2]",
                expect=[[[4.0], [6]], [[3], [5]], [[2], [0]], [[1], [0]]],
            )
        ],
        [
            "Start from a copy of `x`. A loop over the sentences is fast enough.",
            "Sentence k is `x[:lengths[k], k]`: the position comes first.",
        ],
    ),
    Exercise(
        "step_gradient",
        [
            Example(
                GATES,
                A([[2.0]]),
                A([[0.0]]),
                A([[1.0]]),
                about=f"{ON_GATES}, d_h = [[0]], d_c = [[1]]",
                expect=([[0.15, 0.375, 0.32, 0]], [[0.75]]),
            )
        ],
        [
            "Begin as in exercise 5, and keep the four gates and tanh of the new cell.",
            "Each block is what arrives, times its partner in the product, times its own slope.",
            "What arrives at i, f and g is delta. What arrives at o is `d_h`.",
        ],
    ),
    Exercise(
        "byte_spans",
        [
            Example(
                "Už jde.",
                ["Už", "jde", "."],
                ["ADV", "VERB", "PUNCT"],
                expect=[(0, 3, "ADV"), (4, 3, "VERB"), (7, 1, "PUNCT")],
            )
        ],
        [
            "Encode the text and each word, and then work with bytes alone.",
            "`raw.index(piece, position)` searches from a position: use the last word's end.",
        ],
        integers=True,
    ),
    Exercise(
        "beam_search",
        [
            Example(FORK, 2, 1, about="FORK, length 2, width 1", expect=([0, 0], -1.108663)),
            Example(FORK, 2, 2, about="FORK, length 2, width 2", expect=([1, 0], -1.021651)),
        ],
        [
            "Let the beam be a list of (prefix, total) pairs. At first it is `[((), 0.0)]`.",
            "At each step make one list of all the extensions, sort it, and keep the best.",
            "Call `next_scores` once for each prefix, and add its scores to that prefix's total.",
        ],
        integers=True,
    ),
]
