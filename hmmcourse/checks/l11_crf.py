"""Visible checks and hints for 11_crf."""

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from hmmcourse.checking import Example, Exercise, same
from hmmcourse.examples.l11_crf import TOY, TOY_FEATURES, WORDS, training_set
from hmmcourse.hmm import Scores, log

Test = Callable[[Any], bool]

TOY_SCORES = Scores(TOY.start, TOY.transition, log([[1, 2], [1, 3]]), TOY.stop)
TOY_MEMM = Scores(log([0.2, 0.4]), TOY.transition, log([[0.05, 0.4], [1.0, 3.0]]), np.zeros(2))
STOP = log([3, 1])
CORPUS = training_set(csr_array([[1.0, 0, 1], [0, 1, 1], [1, 0, 1]]), [[1, 1], [0]], 2)
ON_CORPUS = "the toy sentence tagged 1 1, and its first word alone tagged 0"
CLUSTERS = {"to": "10", "rome": "0111", "today": "110"}

GRADIENT = (
    [-0.5, 0.5],
    [[-0.05, -0.45], [-0.2, 0.7]],
    [[-0.5, 0.5], [-0.25, 0.25], [-0.75, 0.75]],
    [-0.25, 0.25],
)
LOSS_GRADIENT = (
    [-0.3, 0.3],
    [[0.05, 0.45], [0.2, -0.7]],
    [[-0.3, 0.3], [0.25, -0.25], [-0.05, 0.05]],
    [-0.55, 0.55],
)


def close(got: Any, expected: Any) -> bool:
    return same(got, expected, Example.RTOL, Example.ATOL)


def chances(result: Any, *args: Any) -> list[float]:
    """exp(score) of each path through a student's scores: 0 0, then 0 1, and so on."""
    start, transition, local, stop = (np.asarray(table, dtype=float) for table in result)
    paths = np.array(list(itertools.product(range(len(start)), repeat=len(local))))
    steps = transition[paths[:, :-1], paths[:, 1:]].sum(axis=1)
    words = local[np.arange(len(local)), paths].sum(axis=1)
    return np.exp(start[paths[:, 0]] + steps + words + stop[paths[:, -1]]).tolist()


def gives(*expected: float) -> Test:
    return lambda got: close(chances(got), expected)


EXERCISES = [
    Exercise(
        "spans_to_bio",
        [Example([(1, 3, "PER")], 5, expect=["O", "B-PER", "I-PER", "O", "O"])],
        [
            "Start with an O for every word, and overwrite the words of each span.",
            "Position `start` gets B-; the positions in `range(start + 1, end)` get I-.",
        ],
    ),
    Exercise(
        "bio_to_spans",
        [Example(["B-PER", "I-PER", "O", "B-LOC"], expect=[(0, 2, "PER"), (3, 4, "LOC")])],
        [
            "Ask of each tag: does it continue the entity of the word before, or start a new one?",
            "It continues only if it is an I-, there is a word before, and that has the same kind.",
            "Append a span of one word as soon as an entity starts, and lengthen it as you go. "
            "Then nothing is left to close at the end.",
        ],
    ),
    Exercise(
        "span_f1",
        [
            Example(
                [["B-PER", "I-PER", "O", "B-PER", "I-PER", "O", "B-LOC"]],
                [["B-PER", "I-PER", "O", "O", "B-PER", "O", "O"]],
                expect=(0.5, 0.333333, 0.4),
            )
        ],
        [
            "Use `bio_to_spans` on each sentence, for the true tags and for the predicted ones.",
            "Keep three counts: correct, predicted and true. Divide only after the last sentence.",
            "If nothing is correct, all three results are 0. Otherwise no denominator can be 0.",
        ],
    ),
    Exercise(
        "word_features",
        [
            Example(
                WORDS[:3],
                1,
                expect={
                    *("bias", "word=Lovelace", "shape=Xx", "lower=lovelace", "prefix2=lo"),
                    *("suffix1=e", "suffix2=ce", "suffix3=ace", "previous=ada", "next=showed"),
                },
            )
        ],
        [
            "Find the lower-case word and its two neighbours first; the rest is f-strings.",
            "`words[t - 1]` raises no error at t = 0, so test for the first word yourself.",
            "A slice such as `lower[-3:]` gives the whole of a word that is too short.",
        ],
        view=lambda features, *args: sorted(features),
    ),
    Exercise(
        "memm_scores",
        [
            Example(
                TOY_SCORES,
                about="the toy, whose paths should get 0.02, 0.18, 0.32 and 0.48",
                expect=TOY_MEMM,
                accept=gives(0.02, 0.18, 0.32, 0.48),
                keeps_input=True,
            ),
            Example(
                TOY_SCORES._replace(stop=STOP),
                about="the toy with the stop scores ln 3 and 0, which should change nothing",
                expect=TOY_MEMM,
                accept=gives(0.02, 0.18, 0.32, 0.48),
            ),
            Example(
                TOY_SCORES._replace(local=TOY_SCORES.local + 2000),
                about="the toy with 2,000 added to every local score, which should change nothing",
                expect=TOY_MEMM,
                accept=gives(0.02, 0.18, 0.32, 0.48),
            ),
            Example(
                TOY_SCORES._replace(local=TOY_SCORES.local[:1]),
                about="the toy's first word alone, whose tags should get 0.2 and 0.8",
                expect=TOY_MEMM._replace(local=TOY_SCORES.local[:1]),
                accept=gives(0.2, 0.8),
            ),
        ],
        [
            "The transitions can stay as they are. Change a copy of `local`, and `start`.",
            "For each t after the first, `transition + local[t]` is the table of offers [i, j]. "
            "The log-sum-exp of its row i is ln Z_t(i).",
            "Subtract those S numbers from row t - 1 of the copy, and ln Z_1 from `start`. "
            "Compute them all from the original scores, and return zeros for `stop`.",
        ],
        view=chances,
    ),
    Exercise(
        "log_probability",
        [Example(TOY_SCORES, [0, 1], about="the toy, with the path 0 1", expect=-0.798508)],
        [
            "ln p is the path's score minus ln Z, and `posteriors(scores)[2]` is ln Z.",
            "The score has one start, T local scores, T - 1 transitions and one stop.",
        ],
    ),
    Exercise(
        "crf_gradient",
        [
            Example(
                TOY,
                TOY_FEATURES,
                [1, 1],
                about="TOY and TOY_FEATURES, with the path 1 1",
                expect=GRADIENT,
            )
        ],
        [
            "`posteriors(linear_scores(weights, features))` gives gamma and xi.",
            "Write the true path as a (T, S) table of 0s and 1s. That table minus gamma is "
            "observed minus expected at each position: its first row is the gradient of `start`.",
            "`features.T @ table` adds up the rows of a (T, S) table for each feature.",
        ],
    ),
    Exercise(
        "crf_loss",
        [
            Example(
                TOY,
                CORPUS,
                0.0,
                about=f"TOY with l2 = 0 on {ON_CORPUS}",
                expect=(2.813411, LOSS_GRADIENT),
                keeps_input=True,
            )
        ],
        [
            "`training.features @ weights.feature` is the (N, S) table of local scores. Subtract "
            "each row's maximum, exponentiate all four tables, and call `posteriors_batch` once.",
            "The expected counts are: gamma summed over the first words, the summed xi, "
            "`training.features.T @ gamma`, and gamma summed over the last words.",
            "With `flatten`, the score of all the true paths is one dot product, and the "
            "gradient one line. Remember to add the sum of the maxima to the log totals.",
        ],
    ),
    Exercise(
        "cluster_features",
        [
            Example(
                ["to", "Rome", "today"],
                1,
                CLUSTERS,
                [3],
                expect={"cluster[-1][:3]=10", "cluster[0][:3]=011", "cluster[1][:3]=110"},
            )
        ],
        [
            "Loop over the offsets, and skip one unless `0 <= t + d < len(words)`.",
            '`clusters.get(word, "?")` copes with a missing word, `bits[:n]` with a short string.',
        ],
        view=lambda features, *args: sorted(features),
    ),
]
