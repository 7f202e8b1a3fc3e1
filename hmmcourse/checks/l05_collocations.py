"""Visible checks and hints for 05_collocations."""

from collections import Counter
from collections.abc import Callable
from math import inf
from typing import Any

from hmmcourse.checking import Example, Exercise, Raises, same
from hmmcourse.examples.l03_ngrams import spelled

STRONG_TEA, AVOIDING = (2, 2, 1, 15), (1, 9, 14, 6)
INSEPARABLE, UNSEEN, NO_LEFT_WORD = (5, 0, 0, 15), (0, 4, 6, 10), (0, 0, 6, 14)
KETTLE = spelled(
    {
        "of the": 9,
        "of tea": 1,
        "strong tea": 4,
        "strong the": 1,
        "earl grey": 1,
        "the tea": 2,
        "the kettle": 2,
    }
)
RANKING = [
    (("earl", "grey"), 4.321928),
    (("the", "kettle"), 2.321928),
    (("strong", "tea"), 1.192645),
    (("of", "the"), 0.847997),
    (("the", "tea"), 0.514573),
    (("strong", "the"), -1.321928),
    (("of", "tea"), -1.807355),
]

NATS = "this is in nats; use log2"
CELLS = "O12 and O21 are taken for the marginals; a marginal is the total of a row or a column"
FILTERED = "N or the marginals are counted after filtering; take them from all the pairs"
EMPTY_CELL = "an empty cell must be skipped: 0 log 0 = 0"
NO_LOG = "log2(0) is an error; return -inf if O11 is 0"
NEVER_SEEN = "a word or a pair that was never seen has the count 0"
NO_DIVISION = "a cell with an expected count of 0 must be skipped"
OVERRUN = "the window runs past the end of the text"


def tagged(*sentences: str) -> list[list[tuple[str, ...]]]:
    return [[tuple(token.split("/")) for token in sentence.split()] for sentence in sentences]


def ranked(*places: int) -> list[tuple[tuple[str, str], float]]:
    return [RANKING[place] for place in places]


def lists(*places: int) -> Callable[[Any], bool]:
    """Whether a ranking holds just these pairs of `RANKING`, whatever their scores and order."""
    return lambda got: same([pair for pair, _ in got], {pair for pair, _ in ranked(*places)})


def strong_tea(*cells: int) -> dict[tuple[str, str], tuple[int, ...]]:
    return {("strong", "tea"): cells}


EXERCISES = [
    Exercise(
        "content_pairs",
        [
            Example(
                spelled({"of the": 5, "the tea": 4, "green tea": 3, "cup of": 2}),
                {"of", "the"},
                expect=spelled({"green tea": 3}),
                keeps_input=True,
                mistakes={
                    "one stop word is enough to rule a pair out": spelled(
                        {"the tea": 4, "green tea": 3, "cup of": 2}
                    ),
                    "only the left word is tested": spelled({"green tea": 3, "cup of": 2}),
                    "only the right word is tested": spelled({"the tea": 4, "green tea": 3}),
                    "the counts are lost; each pair keeps its own": spelled({"green tea": 1}),
                    "pairs are deleted from the input; build a new Counter": Raises(RuntimeError),
                },
            ),
            Example(
                spelled({"The tea": 4, "Earl Grey": 2}),
                {"the"},
                expect=spelled({"Earl Grey": 2}),
                mistakes={
                    "a capital hides a stop word; look up the lower-case form": spelled(
                        {"The tea": 4, "Earl Grey": 2}
                    ),
                    "the words must keep their capitals": spelled({"earl grey": 2}),
                },
            ),
            Example(
                spelled({"tea .": 3, "2 cups": 2, "hot tea": 1}),
                {"the"},
                expect=spelled({"hot tea": 1}),
                mistakes={"a content word has letters only": lambda got: len(got) > 1},
            ),
        ],
        [
            "Write a small function that says whether one word is a content word.",
            "Go through `pairs.items()`, and copy a pair if both its words pass.",
        ],
    ),
    Exercise(
        "matching_phrases",
        [
            Example(
                tagged("strong/A mint/N tea/N helps/V"),
                [("A", "N"), ("N", "N"), ("A", "N", "N")],
                expect=spelled({"strong mint": 1, "mint tea": 1, "strong mint tea": 1}),
                mistakes={
                    "only runs of two words are tried": spelled({"strong mint": 1, "mint tea": 1}),
                    "only one pattern is counted at each position; count them all": (
                        lambda got: len(got) == 2 and ("mint", "tea") in got
                    ),
                    "the tags are counted; the key is the tuple of words": (
                        lambda got: ("A", "N") in got
                    ),
                    "the key is a tuple of words, not one string": lambda got: "mint tea" in got,
                    "nothing matches; a list never equals a tuple": Counter(),
                },
            ),
            Example(
                tagged("mint/N tea/N bag/N", "mint/N tea/N"),
                [("N", "N")],
                expect=spelled({"mint tea": 2, "tea bag": 1}),
                mistakes={
                    "a run crosses from one sentence to the next": (
                        lambda got: ("bag", "mint") in got
                    ),
                    "the run that ends a sentence is missed": spelled({"mint tea": 1}),
                    "overlapping runs are skipped; move on by one word": spelled({"mint tea": 2}),
                    "each phrase is counted only once": spelled({"mint tea": 1, "tea bag": 1}),
                },
            ),
            Example(
                tagged("tea/N"),
                [("N",), ("N", "N")],
                expect=spelled({"tea": 1}),
                mistakes={"a run is cut short by the end of the sentence": spelled({"tea": 2})},
            ),
        ],
        [
            "Split each sentence into a tuple of words and a tuple of tags.",
            "A pattern of n tags can start at the positions 0 to len(sentence) - n, inclusive.",
            "Compare `tags[i : i + n]` with the pattern; the key is the same slice of the words.",
        ],
    ),
    Exercise(
        "contingency",
        [
            Example(
                KETTLE,
                [("strong", "tea")],
                expect=strong_tea(4, 1, 3, 12),
                mistakes={
                    "the marginals are used as the off-diagonal cells; take O11 off each": (
                        lambda got: same(got["strong", "tea"][1:3], (5, 7))
                    ),
                    "O12 and O21 are swapped; O12 has v on the left": strong_tea(4, 3, 1, 12),
                    "O11 is taken off O22 twice; it is in both marginals": strong_tea(4, 1, 3, 8),
                    "O22 is only the pairs with neither word; the cells must add up to N": (
                        lambda got: (
                            same(got["strong", "tea"][:3], (4, 1, 3))
                            and got["strong", "tea"][3] > 12
                        )
                    ),
                    "N is the number of different pairs; add up their counts": strong_tea(
                        4, 1, 3, -1
                    ),
                    FILTERED: lambda got: (
                        same(got["strong", "tea"][1:3], (0, 0))
                        or same(got, strong_tea(4, 1, 3, -4))
                    ),
                    "a marginal counts different pairs; add up their counts": (
                        lambda got: same(got["strong", "tea"][1:3], (-2, -1))
                    ),
                    "a table is a flat tuple of four counts": {
                        ("strong", "tea"): [[4, 1], [3, 12]]
                    },
                    "only the wanted pairs get a table": lambda got: len(got) == len(KETTLE),
                },
            ),
            Example(
                KETTLE,
                [("the", "kettle")],
                expect={("the", "kettle"): (2, 2, 0, 16)},
                mistakes={
                    "a word's counts on the left and on the right are mixed; keep them apart": (
                        lambda got: got["the", "kettle"][1] == 12
                    )
                },
            ),
            Example(
                KETTLE,
                [("strong", "kettle"), ("weak", "tea")],
                expect={("strong", "kettle"): (0, 5, 2, 13), ("weak", "tea"): (0, 0, 7, 13)},
                mistakes={
                    NEVER_SEEN: Raises(KeyError),
                    "a wanted pair that was never seen needs a table too": lambda got: not got,
                },
            ),
        ],
        [
            "One pass through `pairs.items()` fills two Counters, one for each side.",
            "The first row adds up to the left marginal, the first column to the right one.",
            "O22 is whatever the other three cells leave of N.",
        ],
    ),
    Exercise(
        "expected",
        [
            Example(
                STRONG_TEA,
                expect=(0.6, 3.4, 2.4, 13.6),
                mistakes={
                    "E12 and E21 are swapped; go row by row": (0.6, 2.4, 3.4, 13.6),
                    "these are probabilities; multiply by N": (0.03, 0.17, 0.12, 0.68),
                    "the products are not divided by N": (12, 68, 48, 272),
                    "the counts are rounded down; divide with /, not //": (0, 3, 2, 13),
                    CELLS: lambda got: same(got[0], 0.1),
                },
            ),
            Example(NO_LEFT_WORD, expect=(0.0, 0.0, 6.0, 14.0)),
        ],
        [
            "Unpack the table, and work out the two row totals, the two column totals and N.",
            "E12 belongs to the first row and the second column.",
        ],
    ),
    Exercise(
        "t_score",
        [
            Example(
                STRONG_TEA,
                expect=0.989949,
                mistakes={
                    "there is no square root; divide by the deviation, not the variance": (
                        lambda got: same(got, 0.7) or same(got, 14.0)
                    ),
                    "the variance comes from the observed count, not the expected one": 1.80739,
                    "this has the exact variance; the exercise takes it to be the mean": 1.0435,
                    "the variance of a mean is that of one toss divided by N": 0.221359,
                    "the sign is reversed; it is observed minus expected": -0.989949,
                    CELLS: 1.3435,
                },
            ),
            Example(
                AVOIDING,
                expect=-4.0,
                mistakes={"the sign is lost; t is negative if the pair is too rare": 4.0},
            ),
        ],
        [
            "You need only the first observed count and the first expected count.",
            "`expected(table)[0]` is E11. The square root goes round O11 alone.",
        ],
    ),
    Exercise(
        "chi_square",
        [
            Example(
                STRONG_TEA,
                expect=4.80392,
                mistakes={
                    "this is only the first cell's term; add up all four": 3.26667,
                    "the squares are divided by the observed counts, not the expected": 4.05067,
                    "the gaps are not squared": lambda got: any(
                        same(got, value, 1e-4) for value in (3.43137, 1.44118)
                    ),
                    "this has Yates's correction for continuity; leave it out": 1.98529,
                    "a factor of N is missing; use counts, not probabilities": 0.240196,
                },
            ),
            Example(
                UNSEEN,
                expect=2.14286,
                mistakes={"a cell that is empty but was expected still counts": 0.942857},
            ),
            Example(
                NO_LEFT_WORD,
                expect=0.0,
                mistakes={
                    NO_DIVISION: Raises(ZeroDivisionError),
                    f"0/0 is NaN; {NO_DIVISION}": lambda got: got != got,
                },
            ),
            Example(
                (9_000, 27_000, 61_000, 1_064_000),
                expect=23598.9,
                mistakes={"a product of NumPy integers overflows; use floats": 0.954773},
            ),
        ],
        [
            "`zip(table, expected(table))` gives each cell's observed and expected count.",
            "Skip a cell if its expected count is 0, but not if only its observed count is.",
        ],
    ),
    Exercise(
        "pmi",
        [
            Example(
                STRONG_TEA,
                expect=1.73697,
                mistakes={
                    NATS: 1.20397,
                    "this is in base 10; use log2": 0.522879,
                    "this is the ratio; take its logarithm": 3.33333,
                    "a factor of N is missing; counts are not probabilities": -2.58496,
                    "the ratio is upside down; it is observed over expected": -1.73697,
                    "this is weighted by p(v, w), as in the average; PMI is not": 0.173697,
                    CELLS: 4.32193,
                },
            ),
            Example(
                AVOIDING,
                expect=-2.32193,
                mistakes={"PMI can be negative; do not cut it off at 0": 0.0},
            ),
            Example(
                UNSEEN,
                expect=-inf,
                mistakes={NO_LOG: Raises(ValueError), "an unseen pair has -inf, not 0": 0.0},
            ),
            Example(
                NO_LEFT_WORD,
                expect=-inf,
                mistakes={"E11 can be 0 too; test O11 before dividing": Raises(ZeroDivisionError)},
            ),
        ],
        [
            "Deal with O11 = 0 first. `-inf` is available from the set-up cell.",
            "Otherwise it is the logarithm of one ratio, and `expected` gives the denominator.",
        ],
    ),
    Exercise(
        "top_pmi",
        [
            Example(
                KETTLE,
                3,
                1,
                1,
                expect=ranked(0, 1, 2),
                mistakes={
                    "the lowest scores come first; sort in descending order": lists(4, 5, 6),
                    "the list is not cut off after k pairs": lambda got: len(got) > 3,
                    "each entry is ((v, w), pmi)": lambda got: (
                        len(got[0]) != 2 or len(got[0][0]) != 2
                    ),
                    "the list is not in order of score, best first": (
                        lambda got: not got[0][1] >= got[1][1] >= got[2][1]
                    ),
                    "the scores are not the PMI; check `contingency` and `pmi`": lists(0, 1, 2),
                },
            ),
            Example(
                KETTLE,
                9,
                5,
                1,
                expect=ranked(2, 3, 5, 6),
                mistakes={
                    FILTERED: lists(2, 3, 5, 6),
                    "a word seen exactly min_word times is eligible": lists(3, 6),
                    "the left word must reach min_word too": lists(2, 3, 4, 5, 6),
                    "min_word is ignored": lambda got: len(got) == len(KETTLE),
                    "min_word applies to the words, not to the pair": lists(3),
                },
            ),
            Example(
                KETTLE,
                9,
                3,
                1,
                expect=ranked(2, 3, 4, 5, 6),
                mistakes={"the right word must reach min_word too": lists(1, 2, 3, 4, 5, 6)},
            ),
            Example(
                KETTLE,
                9,
                1,
                2,
                expect=ranked(1, 2, 3, 4),
                mistakes={
                    FILTERED: lists(1, 2, 3, 4),
                    "a pair seen exactly min_pair times is eligible": lists(2, 3),
                    "min_pair is ignored": lambda got: len(got) == len(KETTLE),
                },
            ),
            Example(
                KETTLE,
                2,
                5,
                2,
                expect=ranked(2, 3),
                mistakes={
                    "the list is cut to k before the limits are applied": lambda got: not got
                },
            ),
        ],
        [
            "Give `contingency` all of `pairs`, and the pairs that reach `min_pair` as `wanted`.",
            "A table holds its marginals: the left one is O11 + O12, the right one O11 + O21.",
            "Filter, sort by score with `reverse=True`, and only then keep the first k.",
        ],
    ),
    Exercise(
        "average_information",
        [
            Example(
                STRONG_TEA,
                expect=0.140008,
                mistakes={
                    NATS: 0.0970463,
                    "this is only the first cell's term; add up all four": 0.173697,
                    "this is the pointwise information of the first cell": 1.73697,
                    "the weights are counts; divide by N": 2.80017,
                    "the logarithms are not weighted by their cells' shares": (
                        lambda got: same(got, -0.150248, 1e-4) or same(got, -0.037562, 1e-4)
                    ),
                    "the weights are the observed shares, not the expected ones": -0.133474,
                },
            ),
            Example(
                INSEPARABLE,
                expect=0.811278,
                mistakes={
                    EMPTY_CELL: Raises(ValueError),
                    f"0 times -inf is NaN; {EMPTY_CELL}": lambda got: got != got,
                },
            ),
            Example(UNSEEN, expect=0.117744),
            Example(NO_LEFT_WORD, expect=0.0, mistakes={EMPTY_CELL: Raises(ZeroDivisionError)}),
        ],
        [
            "It has the shape of `chi_square`: one term for each observed and expected count.",
            "This time skip the cells whose observed count is 0. Divide by N at the end.",
        ],
    ),
    Exercise(
        "window_pairs",
        [
            Example(
                ["a", "b", "c", "d", "e"],
                2,
                3,
                expect=spelled({"a c": 1, "b d": 1, "c e": 1, "a d": 1, "b e": 1}),
                mistakes={
                    "both orders are counted; the earlier token is on the left": (
                        lambda got: ("a", "c") in got and ("c", "a") in got
                    ),
                    "the pairs are backwards; the earlier token is on the left": (
                        lambda got: ("c", "a") in got
                    ),
                    "pairs closer than `nearest` are counted": lambda got: ("a", "b") in got,
                    "the window is one too wide": lambda got: ("a", "e") in got,
                    "the distance `farthest` is left out; both ends count": spelled(
                        {"a c": 1, "b d": 1, "c e": 1}
                    ),
                    "the distance `nearest` is left out; both ends count": spelled(
                        {"a d": 1, "b e": 1}
                    ),
                    "the last pairs are missed; near the end the window is just shorter": spelled(
                        {"a c": 1, "b d": 1, "a d": 1, "b e": 1}
                    ),
                    OVERRUN: Raises(IndexError),
                },
            ),
            Example(
                ["a", "b", "a", "c"],
                1,
                3,
                expect=spelled({"a b": 1, "b a": 1, "a c": 2, "a a": 1, "b c": 1}),
                mistakes={
                    "the window stops at a repeated word; go by positions": lambda got: (
                        got["a", "c"] == 1 and got["a", "b"] == 1 and len(got) in (4, 5)
                    ),
                    "a word may pair with another copy of itself": spelled(
                        {"a b": 1, "b a": 1, "a c": 2, "b c": 1}
                    ),
                    "`index` finds a word's first copy; go by positions": (
                        lambda got: got["a", "b"] == 2
                    ),
                },
            ),
            Example(
                ["a", "b", "b"],
                1,
                5,
                expect=spelled({"a b": 2, "b b": 1}),
                mistakes={
                    "a word that is twice in a window counts twice": spelled({"a b": 1, "b b": 1}),
                    OVERRUN: Raises(IndexError),
                },
            ),
        ],
        [
            "For each position i, let j run from i + nearest to i + farthest, or to the end.",
            "Or take one distance d at a time: `zip(tokens, tokens[d:])` gives all its pairs.",
        ],
    ),
]
