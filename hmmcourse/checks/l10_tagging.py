"""Visible checks and hints for 10_tagging."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hmmcourse.checking import Example, Exercise
from hmmcourse.examples.l10_tagging import FISH_PATHS
from hmmcourse.hmm import log


def cube(size: int, entries: Mapping[str, float], default: float = 0) -> np.ndarray:
    """A table over trigrams. In a key such as "##0", # is the boundary."""
    table = np.full((size,) * 3, default)
    for key, value in entries.items():
        table[tuple(-1 if mark == "#" else int(mark) for mark in key)] = value
    return table


MOST_FREQUENT_TAGS = Exercise(
    "most_frequent_tags",
    [
        Example(
            [[("can", "NN"), ("can", "MD")], [("can", "VB"), ("can", "MD"), ("can", "JJ")]],
            expect={"can": "MD"},
        )
    ],
    [
        "First count, then choose. For each word you need the count of each of its tags.",
        "`defaultdict(Counter)` gives every word a Counter, and `most_common(1)` is a list that "
        "holds one (tag, count) pair.",
    ],
)

FISH_BIGRAMS = np.array(
    [
        [0.0375, 0.8625, 0.05, 0.05],
        [0.0375, 0.0625, 0.69, 0.21],
        [0.2375, 0.0625, 0.05, 0.65],
        [0.4375, 0.4625, 0.05, 0.05],
    ]
)
BIGRAM_TRANSITIONS = Exercise(
    "bigram_transitions",
    [Example(FISH_PATHS, 3, 0.8, expect=FISH_BIGRAMS, keeps_input=True)],
    [
        "Fill the table of counts first, from the adjacent pairs of `[n_tags, *path, n_tags]`.",
        "The unigram counts are the table's column sums; the denominators are its row sums.",
        "`counts.sum(axis=1, keepdims=True)` divides row by row. Mend empty rows before mixing.",
    ],
)


WORD_SHAPE = Exercise(
    "word_shape",
    [Example("90", False, expect="<two digits>")],
    [
        "Write one `if ...: return ...` for each row of the table, from the top down.",
        "`any(c.isdigit() for c in word)` says whether the word has a digit; `word.isdigit()` "
        "says whether it has nothing else.",
    ],
)

WORD_COUNTS = {
    "fish": np.array([3.0, 1.0]),
    "swim": np.array([0.0, 2.0]),
    "<first word>": np.array([1.0, 1.0]),
    "<capitalised>": np.array([2.0, 0.0]),
}
TOTALS = np.array([6.0, 4.0])
LOCAL_SCORES = Exercise(
    "local_scores",
    [
        Example(
            ["fish", "swim", "swim"],
            WORD_COUNTS,
            TOTALS,
            expect=log([[0.5, 0.25], [0, 0.5], [0, 0.5]]),
            keeps_input=True,
        )
    ],
    [
        "Decide for each position which key of `counts` to use, with `word_shape(word, t == 0)`.",
        "A row is `log(vector / totals)`. Dividing by the vector's own sum gives p(tag | word).",
    ],
)

PRIOR = np.array([0.8, 0.2])
SUFFIX_MODEL = Exercise(
    "suffix_model",
    [
        Example(
            [("king", 0), ("sing", 1), ("bring", 1), ("cat", 0)],
            PRIOR,
            2,
            1.0,
            expect={
                "": [0.56, 0.44],
                "g": [0.39, 0.61],
                "ng": [0.3475, 0.6525],
                "t": [0.78, 0.22],
                "at": [0.89, 0.11],
            },
            keeps_input=True,
        )
    ],
    [
        "Make two passes: count every suffix, then turn the counts into probabilities.",
        "The last n letters are `word[len(word) - n:]`, which is right for n = 0 too.",
        "Go through `sorted(counts, key=len)`: then `suffix[1:]` is always finished already.",
    ],
)

BAYES_SCORES = Exercise(
    "bayes_scores",
    [
        Example(
            np.array([[0.6, 0.36, 0.04]]),
            np.array([0.8, 0.12, 0.08]),
            0.1,
            expect=log([[0.75, 3, 0]]),
        )
    ],
    [
        "Decide which entries stay by looking at `guesses`, before you divide by the prior.",
        "`guesses.max(axis=1, keepdims=True)` has each row's maximum; `np.where` does the rest.",
    ],
)

FISH_TRIGRAMS = cube(
    4, {"##0": 2, "##1": 2, "#01": 2, "#12": 2, "012": 2, "12#": 3, "120": 1, "201": 1, "01#": 1}
)
TWO_SENTENCES = cube(3, {"##0": 2, "#01": 2, "01#": 2})
COUNT_TRIGRAMS = Exercise(
    "count_trigrams",
    [Example([[0, 1], [0, 1]], 2, expect=TWO_SENTENCES)],
    [
        "Pad each path on its own: `[n_tags, n_tags, *path, n_tags]`.",
        "`zip(padded, padded[1:], padded[2:])` yields the trigrams; a tuple can index an array.",
    ],
)

DELETED_INTERPOLATION = Exercise(
    "deleted_interpolation",
    [
        Example(
            FISH_TRIGRAMS,
            about="count_trigrams(FISH_PATHS, 3): the four sentences",
            expect=[2 / 16, 12 / 16, 2 / 16],
            keeps_input=True,
        )
    ],
    [
        "Make the smaller tables first: bigrams are `counts.sum(axis=0)`, and summing those over "
        "axis 0 gives the unigrams.",
        "Visit only the trigrams that occur: `for h, i, j in zip(*counts.nonzero())`.",
        "`np.argmax([f1, f2, f3])` picks the first of tied values. Add the trigram's count there.",
    ],
)

TRIGRAM_TRANSITIONS = Exercise(
    "trigram_transitions",
    [
        Example(
            cube(2, {"##0": 2, "#00": 1, "00#": 1, "#0#": 1}),
            np.array([0.1, 0.3, 0.6]),
            expect=[[[0.16, 0.84], [0.96, 0.04]], [[0.46, 0.54], [0.96, 0.04]]],
        )
    ],
    [
        "Make three estimates, of shapes (n,), (n, n) and (n, n, n). NumPy lines up their last "
        "axes when you add them, which is what you want.",
        "With `totals = table.sum(axis=-1, keepdims=True)`, "
        "`np.where(totals > 0, table / np.maximum(totals, 1), lower)` falls back on `lower`.",
    ],
)


def decoding(
    size: int, arcs: dict[str, float], lattice: list[dict[int, float]], beam: float, **results: Any
) -> Example:
    """An example in which every transition that is not in `arcs` scores -2."""
    listed = "".join(f"({', '.join(key)}) {score}; " for key, score in arcs.items())
    about = f"transitions: {listed}any other -2, where # is {size - 1}"
    about += f"\nlattice: {lattice}\nbeam: {beam}"
    return Example(cube(size, arcs, -2.0).tolist(), lattice, beam, about=about, **results)


GARDEN_PATH = [{0: 0.0, 1: -1.0}, {0: 0.0}, {0: 0.0}]
BEAM_VITERBI = Exercise(
    "beam_viterbi",
    [
        decoding(2, {"##0": -1, "#0#": -0.25}, [{0: -0.5}], np.inf, expect=([0], -1.75)),
        decoding(
            4,
            {"##0": -1, "#01": -1, "#02": -5, "012": -1, "12#": -1},
            [{0: 0.0}, {1: -1.0, 2: -2.0}, {1: -3.0, 2: -1.0}],
            4.0,
            expect=([0, 1, 2], -6.0),
        ),
        decoding(3, {"000": -6}, GARDEN_PATH, np.inf, expect=([1, 0, 0], -9.0)),
        decoding(3, {}, GARDEN_PATH, np.inf, expect=([0, 0, 0], -8.0)),
        decoding(3, {"#0#": -6}, GARDEN_PATH[:1], 0.5, expect=([1], -5.0)),
        decoding(3, {"000": -6}, GARDEN_PATH, 0.5, expect=([0, 0, 0], -12.0)),
        decoding(3, {"000": -6}, GARDEN_PATH, 1.0, expect=([1, 0, 0], -9.0)),
    ],
    [
        "Start with `delta = {(boundary, boundary): 0.0}`. For each word, build a new dict from "
        "every surviving pair (h, i) and every candidate j.",
        "Keep a second dict for each word, from (i, j) to the h that gave its best score.",
        "Add the end scores and find the best last pair (i, j). Going back through the words, j "
        "is that word's tag, and the pair before is `(back[i, j], i)`.",
    ],
)

EXERCISES = [
    MOST_FREQUENT_TAGS,
    BIGRAM_TRANSITIONS,
    WORD_SHAPE,
    LOCAL_SCORES,
    SUFFIX_MODEL,
    BAYES_SCORES,
    COUNT_TRIGRAMS,
    DELETED_INTERPOLATION,
    TRIGRAM_TRANSITIONS,
    BEAM_VITERBI,
]
