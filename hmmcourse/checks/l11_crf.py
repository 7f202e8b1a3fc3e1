"""Visible checks and hints for 11_crf."""

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from hmmcourse.checking import Example, Exercise, Raises, same
from hmmcourse.examples.l11_crf import TOY, TOY_FEATURES, WORDS, flatten, training_set
from hmmcourse.hmm import Scores, log

Test = Callable[[Any], bool]

TOY_SCORES = Scores(TOY.start, TOY.transition, log([[1, 2], [1, 3]]), TOY.stop)
TOY_MEMM = Scores(log([0.2, 0.4]), TOY.transition, log([[0.05, 0.4], [1.0, 3.0]]), np.zeros(2))
STOP = log([3, 1])
THREE_WORDS = csr_array([[1.0, 0, 1], [0, 1, 1], [0, 1, 1]])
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
REGULARISED = (
    [-0.3, 0.993147],
    [[0.743147, 2.24176], [0.893147, -0.7]],
    [[-0.3, 0.993147], [0.25, 0.848612], [-0.05, 0.05]],
    [-0.55, 0.55],
)

LOCAL = "this normalises at every word, as the MEMM does; the CRF divides once, by Z"
NO_DENOMINATOR = "a denominator is 0; such a ratio counts as 0"
NO_STOP = "the stop score is left out"
WRAPS = "position -1 wraps round to the last word; nothing comes before the first"
PAST_THE_END = "the last word has no next word; test the position before you look"
UNKNOWN = 'a word that is missing from `clusters` has the string "?"'


def close(got: Any, expected: Any) -> bool:
    return same(got, expected, Example.RTOL, Example.ATOL)


def item(index: int, expected: Any) -> Test:
    return lambda got: close(got[index], expected)


def has(*features: str) -> Test:
    return lambda got: any(feature in list(got) for feature in features)


def chances(result: Any) -> list[float]:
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
        [
            Example(
                [(1, 3, "PER")],
                5,
                expect=["O", "B-PER", "I-PER", "O", "O"],
                mistakes={
                    "the word at `end` is not included in the span": item(3, "I-PER"),
                    "an entity's first word gets B-, not I-": item(1, "I-PER"),
                    "only the first word gets B-; the others get I-": item(2, "B-PER"),
                    "the span stops a word early; its last word is at end - 1": item(2, "O"),
                    "the tag for outside is the letter O, not a zero": has("0"),
                },
            ),
            Example(
                [(1, 2, "PER"), (0, 1, "PER")],
                2,
                expect=["B-PER", "B-PER"],
                mistakes={
                    "two entities that touch are fused; each starts with B-": ["B-PER", "I-PER"],
                    "the spans may come in any order": lambda got: len(got) > 2,
                },
            ),
            Example([], 2, expect=["O", "O"]),
        ],
        [
            "Start with an O for every word, and overwrite the words of each span.",
            "Position `start` gets B-; the positions in `range(start + 1, end)` get I-.",
        ],
    ),
    Exercise(
        "bio_to_spans",
        [
            Example(
                ["B-PER", "I-PER", "O", "B-LOC"],
                expect=[(0, 2, "PER"), (3, 4, "LOC")],
                mistakes={
                    "the last entity is dropped; close it after the loop": [(0, 2, "PER")],
                    "`end` is one past the entity's last word": item(0, (0, 1, "PER")),
                    "the kind leaves out the B- or I-": lambda got: "-" in got[0][2],
                },
            ),
            Example(
                ["B-PER", "B-PER", "I-PER", "O"],
                expect=[(0, 1, "PER"), (1, 3, "PER")],
                mistakes={
                    "adjacent entities are fused; every B- starts a new one": [(0, 3, "PER")],
                    "an entity is lost when a B- follows it; close it first": [(1, 3, "PER")],
                },
            ),
            Example(
                ["O", "I-PER", "O"],
                expect=[(1, 2, "PER")],
                mistakes={"a stray I- is dropped; it starts an entity, as a B- would": []},
            ),
            Example(
                ["B-LOC", "I-ORG", "O"],
                expect=[(0, 1, "LOC"), (1, 2, "ORG")],
                mistakes={
                    "an I- of another kind does not continue the entity; it starts a new one": (
                        lambda got: len(got) == 1
                    )
                },
            ),
            Example(
                ["B-FILM-TITLE", "O"],
                expect=[(0, 1, "FILM-TITLE")],
                mistakes={
                    "a kind may hold a hyphen; take everything after the first two characters": (
                        lambda got: got[0][2] in ("FILM", "TITLE")
                    )
                },
            ),
            Example([], expect=[]),
        ],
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
                mistakes={
                    "precision and recall are swapped": (0.333333, 0.5, 0.4),
                    "this is token accuracy; count whole entities": item(2, 0.571429),
                    "this counts words, not entities": item(2, 0.5),
                    "F1 is the harmonic mean, not the ordinary one": item(2, 0.416667),
                    "the factor 2 of F1 is missing": (0.5, 0.333333, 0.2),
                    "these are percentages; return numbers between 0 and 1": item(2, 40.0),
                },
            ),
            Example(
                [["B-PER", "B-LOC"]],
                [["B-PER", "B-ORG"]],
                expect=(0.5, 0.5, 0.5),
                mistakes={"an entity is correct only if its kind is right too": (1.0, 1.0, 1.0)},
            ),
            Example(
                [["B-PER", "B-LOC", "B-ORG"], ["B-PER"]],
                [["O", "B-LOC", "O"], ["B-PER"]],
                expect=(1.0, 0.5, 0.666667),
                mistakes={
                    "this is an average over sentences; add up the counts first": item(2, 0.75),
                    "equal spans of different sentences are taken for one": item(2, 0.8),
                },
            ),
            Example(
                [["B-PER"], ["I-PER"]],
                [["B-PER"], ["O"]],
                expect=(1.0, 0.5, 0.666667),
                mistakes={"the sentences are joined; no entity runs on into the next": (0, 0, 0)},
            ),
            Example(
                [["B-PER"]],
                [["O"]],
                expect=(0.0, 0.0, 0.0),
                mistakes={NO_DENOMINATOR: Raises(ZeroDivisionError)},
            ),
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
                mistakes={
                    "the feature `bias` is missing": lambda got: (
                        len(got) == 9 and "bias" not in got
                    ),
                    "the neighbours and affixes are in lower case": has(
                        "previous=Ada", "prefix2=Lo"
                    ),
                    "`word` and `shape` use the word as written": has("shape=x", "word=lovelace"),
                    "a suffix is the last n characters: `[-n:]`": has(
                        "suffix2=c", "suffix2=lovela"
                    ),
                    "the previous and next words are swapped": has("previous=showed"),
                },
            ),
            Example(
                ["To"],
                0,
                expect={
                    *("bias", "word=To", "shape=Xx", "lower=to", "prefix2=to"),
                    *("suffix1=o", "suffix2=to", "suffix3=to", "previous=<s>", "next=</s>"),
                },
                mistakes={WRAPS: has("previous=to"), PAST_THE_END: Raises(IndexError)},
            ),
        ],
        [
            "Find the lower-case word and its two neighbours first; the rest is f-strings.",
            "`words[t - 1]` raises no error at t = 0, so test for the first word yourself.",
            "A slice such as `lower[-3:]` gives the whole of a word that is too short.",
        ],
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
                mistakes={
                    "ln Z_t(i) belongs to the previous tag: charge it to the position before": (
                        gives(0.02, 0.72, 0.08, 0.48)
                    ),
                    "Z_t(i) is a sum over the next tag, not over the previous one": (
                        gives(0.1, 0.9, 0.0761905, 0.114286)
                    ),
                    "the first word is not normalised; subtract ln Z_1": gives(0.1, 0.9, 1.6, 2.4),
                    "this normalises whole paths, as the CRF does; normalise every step": (
                        gives(0.05, 0.45, 0.2, 0.3)
                    ),
                    "the transitions and local scores are normalised apart; Z_t(i) has both": (
                        lambda got: close(np.exp(got[2][1]), [0.25, 0.75])
                    ),
                },
            ),
            Example(
                TOY_SCORES._replace(stop=STOP),
                about="the toy with the stop scores ln 3 and 0, which should change nothing",
                expect=TOY_MEMM,
                accept=gives(0.02, 0.18, 0.32, 0.48),
                mistakes={
                    "the stop scores are kept; a MEMM has none": gives(0.06, 0.18, 0.96, 0.48)
                },
            ),
            Example(
                TOY_SCORES._replace(local=TOY_SCORES.local + 2000),
                about="the toy with 2,000 added to every local score, which should change nothing",
                expect=TOY_MEMM,
                accept=gives(0.02, 0.18, 0.32, 0.48),
                mistakes={
                    "the exponentials overflow; use np.logaddexp.reduce": (
                        lambda got: not np.isfinite(flatten(got)).all()
                    )
                },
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
    ),
    Exercise(
        "log_probability",
        [
            Example(
                TOY_SCORES,
                [0, 1],
                about="the toy, with the path 0 1",
                expect=-0.798508,
                mistakes={
                    "this is the path's score; subtract ln Z": 2.89037,
                    "this divides by the best path alone; Z is the sum over all paths": 0.0,
                    "the transitions are transposed; they are indexed [previous, next]": -1.89712,
                    "this is the probability, not its logarithm": 0.45,
                    "this is in bits; scores are natural logarithms": -1.152003,
                    LOCAL: -1.714798,
                },
            ),
            Example(
                TOY_SCORES._replace(stop=STOP),
                [1, 0],
                about="the toy with the stop scores ln 3 and 0, with the path 1 0",
                expect=-0.916291,
                mistakes={
                    f"{NO_STOP} of the path's score": -2.014903,
                    f"{NO_STOP} of Z": -0.510826,
                    f"{NO_STOP} altogether, or the start score is left out": -1.609438,
                },
            ),
            Example(
                Scores(np.zeros(2), np.zeros((2, 2)), np.zeros((1100, 2)), np.zeros(2)),
                [0] * 1100,
                about="1,100 words and two tags, with every score 0",
                expect=-762.462,
                mistakes={"Z overflows; work with its logarithm": lambda got: not np.isfinite(got)},
            ),
        ],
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
                mistakes={
                    "the sign is wrong; this gradient is observed minus expected": (
                        item(0, [0.5, -0.5])
                    ),
                    "these are the observed counts; subtract the expected counts": item(0, [0, 1]),
                    LOCAL: item(0, [-0.2, 0.2]),
                    "neighbouring tags are not independent; use xi, not a product of gammas": (
                        item(1, [[-0.125, -0.375], [-0.125, 0.625]])
                    ),
                    "the expected steps are transposed; xi is indexed [t, previous, next]": (
                        item(1, [[-0.05, -0.2], [-0.45, 0.7]])
                    ),
                    "the stop weights have a gradient too, from the last word": item(3, [0, 0]),
                },
            ),
            Example(
                TOY._replace(stop=STOP),
                TOY_FEATURES,
                [0, 1],
                about="TOY with the stop weights ln 3 and 0, and TOY_FEATURES, with the path 0 1",
                expect=(
                    [0.6, -0.6],
                    [[-0.1, 0.7], [-0.4, -0.2]],
                    [[0.6, -0.6], [-0.5, 0.5], [0.1, -0.1]],
                    [-0.5, 0.5],
                ),
                mistakes={
                    "the observed steps are transposed; they are indexed [previous, next]": (
                        item(1, [[-0.1, -0.3], [0.6, -0.2]])
                    )
                },
            ),
            Example(
                TOY,
                THREE_WORDS,
                [1, 1, 1],
                about="TOY on the toy sentence with its second word repeated, with the path 1 1 1",
                expect=(
                    [-0.371429, 0.371429],
                    [[-0.171429, -0.771429], [-0.628571, 1.571429]],
                    [[-0.371429, 0.371429], [-0.8, 0.8], [-1.171429, 1.171429]],
                    [-0.228571, 0.228571],
                ),
                mistakes={
                    "a repeated step is counted once; `counts[rows, columns] += 1` does that": (
                        item(1, [[-0.171429, -0.771429], [-0.628571, 0.571429]])
                    )
                },
            ),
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
                mistakes={
                    "the gradient's sign is wrong; for the loss it is expected minus observed": (
                        lambda got: close(
                            -flatten(got[1]), np.concatenate(LOSS_GRADIENT, axis=None)
                        )
                    ),
                    "this is the log probability; the loss is minus that": item(0, -2.813411),
                    "the maxima that you subtracted are not added back": item(0, 0.328504),
                    "this is the mean over the sentences; return the sum": item(0, 1.406705),
                    "the sentences end at different positions; use `batch.last`": (
                        lambda got: close(got[1][3], [-0.75, -0.25])
                    ),
                },
            ),
            Example(
                TOY,
                CORPUS,
                0.5,
                about=f"TOY with l2 = 0.5 on {ON_CORPUS}",
                expect=(5.98299, REGULARISED),
                mistakes={
                    "the regulariser is missing from the gradient": item(1, LOSS_GRADIENT),
                    "the regulariser is missing from the loss": item(0, 2.813411),
                    "the regulariser is halved; it is l2 times the sum of squares": item(0, 4.3982),
                    "the regulariser's derivative lacks its factor 2": (
                        lambda got: close(got[1][0], [-0.3, 0.646574])
                    ),
                    "the start weights are not regularised; all four tables are": (
                        lambda got: close(got[1][0], LOSS_GRADIENT[0])
                    ),
                },
            ),
            Example(
                TOY._replace(feature=TOY.feature + [[0], [0], [1000]]),
                CORPUS,
                0.0,
                about=f"TOY with 1,000 added to the third feature's weights, on {ON_CORPUS}",
                expect=(2.813411, LOSS_GRADIENT),
                mistakes={
                    "the exponentials overflow; subtract each row's maximum first": (
                        lambda got: not np.isfinite(got[0])
                    )
                },
            ),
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
                mistakes={
                    "look the word up in lower case": has("cluster[0][:3]=?"),
                    "a prefix is the first n characters": has("cluster[0][:3]=111"),
                    "a string that is too short is used whole, not left out": (
                        {"cluster[0][:3]=011", "cluster[1][:3]=110"}
                    ),
                    "the name holds the offset d, not the position t + d": has(
                        "cluster[2][:3]=110"
                    ),
                },
            ),
            Example(
                ["to", "Oz"],
                0,
                CLUSTERS,
                [1, 2],
                expect={
                    *("cluster[0][:1]=1", "cluster[0][:2]=10"),
                    *("cluster[1][:1]=?", "cluster[1][:2]=?"),
                },
                mistakes={
                    WRAPS: has("cluster[-1][:1]=?"),
                    UNKNOWN: Raises(KeyError),
                    f"{UNKNOWN}, and still gets its features": (
                        {"cluster[0][:1]=1", "cluster[0][:2]=10"}
                    ),
                },
            ),
            Example(
                ["Rome"],
                0,
                CLUSTERS,
                [2],
                expect={"cluster[0][:2]=01"},
                mistakes={PAST_THE_END: Raises(IndexError)},
            ),
        ],
        [
            "Loop over the offsets, and skip one unless `0 <= t + d < len(words)`.",
            '`clusters.get(word, "?")` copes with a missing word, `bits[:n]` with a short string.',
        ],
    ),
]
