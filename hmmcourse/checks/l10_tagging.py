"""Visible checks and hints for 10_tagging."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from hmmcourse.checking import Example, Exercise, Raises, same
from hmmcourse.examples.l10_tagging import FISH_PATHS
from hmmcourse.hmm import log


def at(index: tuple[int, ...], value: Any) -> Callable[[Any], bool]:
    """Recognises a wrong table by one telling entry or row."""
    return lambda got: same(np.asarray(got)[index], value, 1e-4)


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
            mistakes={
                "this is the word's first tag, or tags are being counted only once": {"can": "NN"},
                "this is the word's last tag, not its most frequent": {"can": "JJ"},
                "this is the last tag in the alphabet; compare the counts": {"can": "VB"},
                "return the tag alone, without its count": lambda got: got["can"][1] == 2,
            },
        ),
        Example(
            [[("Will", "NNP"), ("will", "MD")]],
            expect={"Will": "NNP", "will": "MD"},
            mistakes={"the words were put in lower case": lambda got: set(got) == {"will"}},
        ),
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
EMISSION_TOTALS = (
    "the counts are divided by emission totals, the numbers of words; those leave out the "
    "boundary, so take every total from the table of transitions"
)
BIGRAM_TRANSITIONS = Exercise(
    "bigram_transitions",
    [
        Example(
            FISH_PATHS,
            3,
            0.8,
            expect=FISH_BIGRAMS,
            keeps_input=True,
            mistakes={
                "the table is transposed; index it [previous, next]": FISH_BIGRAMS.T,
                "the bigram estimate is not interpolated": at((1, 2), 0.8),
                "the end of the sentence is not counted": lambda got: got[2][3] < 0.06,
                "the weight belongs on the bigram estimate": at((1, 2), 0.36),
                "the counts are divided by column totals, not row totals": at((1, 2), 0.85),
                "the mixture uses a uniform distribution, not the unigram": at(
                    (1,), [0.05, 0.05, 0.69, 0.21]
                ),
                EMISSION_TOTALS: lambda got: (
                    at((1, 2), 0.706667)(got)
                    or (at((1,), FISH_BIGRAMS[1])(got) and not at((3, 0), 0.4375)(got))
                ),
            },
        ),
        Example(
            [[0]],
            2,
            0.5,
            expect=[[0.25, 0, 0.75], [0.5, 0, 0.5], [0.75, 0, 0.25]],
            mistakes={
                "a tag that never occurs should get the unigram distribution as its row": (
                    lambda got: at((0, 2), 0.75)(got) and not at((1,), [0.5, 0, 0.5])(got)
                )
            },
        ),
    ],
    [
        "Fill the table of counts first, from the adjacent pairs of `[n_tags, *path, n_tags]`.",
        "The unigram counts are the table's column sums; the denominators are its row sums.",
        "`counts.sum(axis=1, keepdims=True)` divides row by row. Mend empty rows before mixing.",
    ],
)


def shape_example(word: str, first: bool, right: str, later: str = "", **others: str) -> Example:
    """`later` also fits but is further down the table; `others` are classes that do not fit."""
    mistakes = {why: f"<{name.replace('_', ' ')}>" for name, why in others.items()}
    if later:
        order = f"the classes are tested in the wrong order: <{right}> comes before <{later}>"
        mistakes[order] = f"<{later}>"
    mistakes["the angle brackets are part of the name"] = right
    return Example(word, first, expect=f"<{right}>", mistakes=mistakes)


WORD_SHAPE = Exercise(
    "word_shape",
    [
        shape_example("90", False, "two digits", "other number"),
        shape_example("1990", True, "four digits", "first word"),
        shape_example("A8956-67", False, "digit and letter", "digit and dash"),
        shape_example("1/2-3", False, "digit and dash", "digit and slash"),
        shape_example("11/9/89", False, "digit and slash", "other number"),
        shape_example("23,000.00", False, "digit and comma", "digit and period"),
        shape_example("1.00", False, "digit and period", four_digits="all four must be digits"),
        shape_example("10:30", False, "other number", "other"),
        shape_example("BBN", False, "all capitals", "capitalised"),
        shape_example("BBN", True, "all capitals", "first word"),
        shape_example("M.", True, "initial", "first word", all_capitals="a period is no letter"),
        shape_example("Sally", True, "first word", "capitalised"),
        shape_example("U.S.", False, "capitalised", initial="an initial has just two characters"),
        shape_example("Çanakkale", False, "capitalised", other="capitals are not only A to Z"),
        shape_example("e-mail", False, "lower case", digit_and_dash="that class needs a digit"),
        shape_example("iPod", False, "other", lower_case="the whole word must be lower case"),
    ],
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
ZEROED = "an unknown word zeroes the trellis: every tag has -inf, so no path survives"
LOCAL_SCORES = Exercise(
    "local_scores",
    [
        Example(
            ["fish", "swim", "swim"],
            WORD_COUNTS,
            TOTALS,
            expect=log([[0.5, 0.25], [0, 0.5], [0, 0.5]]),
            keeps_input=True,
            mistakes={
                "this is p(tag | word); the emission is p(word | tag)": at((0,), log([0.75, 0.25])),
                "these are probabilities; return their logarithms": at((0,), [0.5, 0.25]),
                "these are bits; use natural logarithms": at((0,), [-1.0, -2.0]),
            },
        ),
        Example(
            ["Nemo", "Dory"],
            WORD_COUNTS,
            TOTALS,
            expect=log([[1 / 6, 0.25], [1 / 3, 0]]),
            mistakes={
                ZEROED: at((0,), [-np.inf, -np.inf]),
                "an unknown word should borrow the counts of its shape": at((0,), [0.0, 0.0]),
                "position 0 is not treated as the first word": at((0,), log([1 / 3, 0])),
                "only position 0 is the first word": at((1,), log([1 / 6, 0.25])),
            },
        ),
        Example(
            ["fish", "1990"],
            WORD_COUNTS,
            TOTALS,
            expect=log([[0.5, 0.25], [1.0, 1.0]]),
            mistakes={
                ZEROED: at((1,), [-np.inf, -np.inf]),
                "the word's shape class may be missing from `counts` too": Raises(KeyError),
            },
        ),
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
            mistakes={
                "`word[-0:]` is the whole word, not the empty suffix": lambda got: "king" in got,
                "these are prefixes, not suffixes": lambda got: "ki" in got,
                "the empty suffix is missing": lambda got: "g" in got and "" not in got,
                "suffixes of exactly `longest` letters are missing": lambda got: (
                    set(got) == {"", "g", "t"}
                ),
                "the empty suffix has counts too; it is not just the prior": lambda got: same(
                    got[""], PRIOR
                ),
                "each suffix is smoothed with the prior, not the shorter suffix": lambda got: same(
                    got["g"][1], 0.55
                ),
                "a shorter suffix is missing: it drops the first letter, not the last; and "
                "`word[-0:]` is the whole word, not the empty suffix": Raises(KeyError),
            },
        ),
        Example(
            [("a", 1), ("a", 1)],
            PRIOR,
            3,
            2.0,
            expect={"": [0.4, 0.6], "a": [0.2, 0.8]},
            mistakes={
                "a pair that is listed twice counts twice": lambda got: same(got[""][1], 1.4 / 3),
                "`strength` belongs in both numerator and denominator": lambda got: (
                    not same(sum(got[""]), 1.0) or same(got[""][1], 2.2 / 3)
                ),
                "a short word is counted more than once for the same suffix": lambda got: (
                    got["a"][1] > 0.81
                ),
            },
        ),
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
            mistakes={
                "p(tag | word) is used as the emission; divide by the prior": at((0, 0), log(0.6)),
                "the prior is multiplied in; divide by it": at((0, 0), log(0.48)),
                "these are ratios; return their logarithms": at((0, 0), 0.75),
                "what remains was renormalised": at((0, 1), log(3.125)),
                "the cutoff is not applied to p(tag | word)": at((0, 2), log(0.5)),
                "a tag that is ruled out scores -inf, not 0": at((0, 2), 0.0),
            },
        ),
        Example(
            np.array([[0.5, 0.25, 0.25], [0.375, 0.25, 0.375], [0, 1, 0]]),
            np.array([0.25, 0.5, 0.25]),
            0.5,
            expect=log([[2, 0.5, 1], [1.5, 0.5, 1.5], [0, 2.0, 0]]),
            mistakes={
                "the cutoff is a fraction of the largest value in each word's own row": at(
                    (1, 1), -np.inf
                ),
                "a tag exactly at the cutoff stays": at((0, 1), -np.inf),
            },
        ),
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
    [
        Example(
            [[0, 1], [0, 1]],
            2,
            expect=TWO_SENTENCES,
            mistakes={
                "the axes are reversed; index [two back, previous, next]": TWO_SENTENCES.T,
                "a trigram that occurs twice is counted once": TWO_SENTENCES // 2,
                "mismatched start states: a sentence has two boundaries in front": at((2, 2, 0), 0),
                "there is no end score: count the boundary after the last tag": at((0, 1, 2), 0),
                "a sentence has only one boundary behind": lambda got: got[1][2][2] > 0,
            },
        ),
        Example(FISH_PATHS, 3, expect=FISH_TRIGRAMS, keeps_input=True),
    ],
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
            mistakes={
                "the token is not deleted: subtract 1 above and below": [0, 13 / 16, 3 / 16],
                "1 is subtracted from the denominators too": [4 / 16, 12 / 16, 0],
                "each trigram casts one vote; it should cast its count": [2 / 9, 6 / 9, 1 / 9],
                "a tie goes to the lowest order, not the highest": [2 / 16, 3 / 16, 11 / 16],
                "these are the votes; make them sum to 1": [2, 12, 2],
            },
        ),
        Example(
            cube(2, {"##0": 1, "#00": 1, "00#": 1}),
            about="count_trigrams([[0, 0]], 1)",
            expect=[1.0, 0.0, 0.0],
            mistakes={
                "the lambdas are in reverse order; the unigram's is first": [0.0, 0.0, 1.0],
                "a fraction whose denominator is zero counts as 0": lambda got: got[0] < 0.9,
            },
        ),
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
            mistakes={
                "the lambdas are in reverse order; the unigram's is first": at((0, 0, 0), 0.46),
                "these are logarithms; return probabilities": at((0, 0, 0), log(0.16)),
                "the trigram counts are not divided by the count of their history (h, i)": (
                    lambda got: at((0, 0, 0), 0.16)(got) and not at((0, 0, 1), 0.84)(got)
                ),
                "an unseen history (h, i) should fall back on the bigram estimate": lambda got: (
                    at((0, 0, 0), 0.16)(got) and not at((0, 1, 0), 0.96)(got)
                ),
            },
        ),
        Example(
            cube(3, {"##0": 1, "#0#": 1}),
            np.array([0.2, 0.3, 0.5]),
            expect=[
                [[0.1, 0, 0.9], [0.5, 0, 0.5], [0.9, 0, 0.1]],
                [[0.1, 0, 0.9], [0.5, 0, 0.5], [0.9, 0, 0.1]],
                [[0.1, 0, 0.9], [0.5, 0, 0.5], [0.9, 0, 0.1]],
            ],
            mistakes={
                "the bigram counts are summed over the wrong axis; sum over h": lambda got: (
                    not at((2, 0), [0.1, 0, 0.9])(got)
                ),
                "an unseen previous tag should fall back on the unigram estimate": lambda got: (
                    not at((0, 1), [0.5, 0, 0.5])(got)
                ),
            },
        ),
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
        decoding(
            2,
            {"##0": -1, "#0#": -0.25},
            [{0: -0.5}],
            np.inf,
            expect=([0], -1.75),
            mistakes={
                "there is no end score: add the transition to the boundary": ([0], -1.5),
                "the emission scores are left out": ([0], -1.25),
                "the path should hold no boundary": lambda got: 1 in got[0],
                "mismatched start states: begin from the pair (#, #)": lambda got: (
                    got[1] in (-2.75, -4.5)
                ),
            },
        ),
        decoding(
            4,
            {"##0": -1, "#01": -1, "#02": -5, "012": -1, "12#": -1},
            [{0: 0.0}, {1: -1.0, 2: -2.0}, {1: -3.0, 2: -1.0}],
            4.0,
            expect=([0, 1, 2], -6.0),
            mistakes={
                "the path is reversed": ([2, 1, 0], -6.0),
                "the backtrace is off by one": lambda got: got[1] == -6,
            },
        ),
        decoding(
            3,
            {"000": -6},
            GARDEN_PATH,
            np.inf,
            expect=([1, 0, 0], -9.0),
            mistakes={
                "the backtrace is broken: the score is right, but it is not this path's; follow "
                "the backpointers, not each column's best": lambda got: got[1] == -9,
                "too few paths are kept: keep the best for each pair of tags": ([0, 0, 0], -12.0),
            },
        ),
        decoding(
            3,
            {},
            GARDEN_PATH,
            np.inf,
            expect=([0, 0, 0], -8.0),
            mistakes={
                "a worse path into a pair overwrites a better one": ([1, 0, 0], -9.0),
                "the backtrace is broken: a backpointer changes only with its score": (
                    [1, 0, 0],
                    -8.0,
                ),
            },
        ),
        decoding(
            3,
            {"#0#": -6},
            GARDEN_PATH[:1],
            0.5,
            expect=([1], -5.0),
            mistakes={
                "the winner is chosen, or the last column pruned, before the end score is added": (
                    [0],
                    -8.0,
                ),
                "the backtrace must start from the pair that wins with its end score": ([0], -5.0),
            },
        ),
        decoding(
            3,
            {"000": -6},
            GARDEN_PATH,
            0.5,
            expect=([0, 0, 0], -12.0),
            mistakes={"the beam prunes nothing": ([1, 0, 0], -9.0)},
        ),
        decoding(
            3,
            {"000": -6},
            GARDEN_PATH,
            1.0,
            expect=([1, 0, 0], -9.0),
            mistakes={"a pair that is exactly `beam` behind stays": ([0, 0, 0], -12.0)},
        ),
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
