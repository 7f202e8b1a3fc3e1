"""Visible checks and hints for 05_collocations."""

from hmmcourse.checking import Example, Exercise
from hmmcourse.examples.l03_ngrams import spelled

STRONG_TEA, AVOIDING = (2, 2, 1, 15), (1, 9, 14, 6)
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


def tagged(*sentences: str) -> list[list[tuple[str, ...]]]:
    return [[tuple(token.split("/")) for token in sentence.split()] for sentence in sentences]


def ranked(*places: int) -> list[tuple[tuple[str, str], float]]:
    return [RANKING[place] for place in places]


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
            )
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
            )
        ],
        [
            "Split each sentence into a tuple of words and a tuple of tags.",
            "A pattern of n tags can start at the positions 0 to len(sentence) - n, inclusive.",
            "Compare `tags[i : i + n]` with the pattern; the key is the same slice of the words.",
        ],
    ),
    Exercise(
        "contingency",
        [Example(KETTLE, [("strong", "tea")], expect=strong_tea(4, 1, 3, 12))],
        [
            "One pass through `pairs.items()` fills two Counters, one for each side.",
            "The first row adds up to the left marginal, the first column to the right one.",
            "O22 is whatever the other three cells leave of N.",
        ],
        integers=True,
    ),
    Exercise(
        "expected",
        [Example(STRONG_TEA, expect=(0.6, 3.4, 2.4, 13.6))],
        [
            "Under independence, the share of the pairs in a cell is its row's share of them "
            "times its column's.",
            "So E_ij = (total of row i) × (total of column j) / N.",
            "Unpack the table, and work out the two row totals, the two column totals and N. E12 "
            "belongs to the first row and the second column.",
            "If you use NumPy, make the array one of floats: products of large integers overflow.",
        ],
    ),
    Exercise(
        "t_score",
        [Example(STRONG_TEA, expect=0.989949)],
        [
            "Put x̄ = O11/N, μ = E11/N and s² = O11/N into the definition. Every N cancels.",
            "t = (O11 − E11) / √O11, and `expected(table)[0]` is E11.",
        ],
    ),
    Exercise(
        "chi_square",
        [Example(STRONG_TEA, expect=4.80392)],
        [
            "Each cell adds (O − E)² / E.",
            "`zip(table, expected(table))` gives each cell's observed and expected count.",
            "Skip a cell if its expected count is 0, but not if only its observed count is.",
        ],
    ),
    Exercise(
        "pmi",
        [Example(STRONG_TEA, expect=1.73697)],
        [
            "p(v, w) is O11/N, and the product of the two marginal probabilities is E11/N.",
            "So it is log2(O11 / E11). Deal with O11 = 0 first: `-inf` is available from the "
            "set-up cell.",
        ],
    ),
    Exercise(
        "top_pmi",
        [Example(KETTLE, 3, 1, 1, expect=ranked(0, 1, 2))],
        [
            "Give `contingency` all of `pairs`, and the pairs that reach `min_pair` as `wanted`.",
            "A table holds its marginals: the left one is O11 + O12, the right one O11 + O21.",
            "Filter, sort by score with `reverse=True`, and only then keep the first k.",
        ],
    ),
    Exercise(
        "average_information",
        [Example(STRONG_TEA, expect=0.140008)],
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
            )
        ],
        [
            "For each position i, let j run from i + nearest to i + farthest, or to the end.",
            "Or take one distance d at a time: `zip(tokens, tokens[d:])` gives all its pairs.",
        ],
    ),
]
