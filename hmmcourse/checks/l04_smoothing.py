"""Visible checks and hints for 04_smoothing."""

import numpy as np

from hmmcourse.checking import Example, Exercise
from hmmcourse.examples.l03_ngrams import TOY, TOY_MODEL
from hmmcourse.examples.l04_smoothing import BABY

BIGRAMS = TOY_MODEL[1]
IN_TOY = "the bigram counts of a b a b c a; "

# In the first step on this table, the first and last lambdas stand still and the others trade.
# On this one, each lambda that rises moves half as far as the one that falls.
SPLIT = np.array([[0.5, 0.1], [0.1, 0.2], [0.1, 0.4], [0.3, 0.1], [0.2, 0.1]])

EXERCISES = [
    Exercise(
        "add_lambda",
        [
            Example(
                BIGRAMS,
                ("a", "b"),
                10,
                0.5,
                about=IN_TOY + "gram = ('a', 'b'), n_types = 10, extra = 0.5",
                expect=0.357143,
            )
        ],
        [
            "c(h, w) is `counts.ngrams[gram]`, and c(h) is `counts.histories[gram[:-1]]`.",
            "Each of the `n_types` words gets `extra`, so the total grows by their product.",
        ],
    ),
    Exercise(
        "good_turing",
        [Example([2, 2, 1, 1, 1, 1], 12, expect={0: 0.055556, 1: 0.083333, 2: 0.166667})],
        [
            "`Counter(seen)` holds every N_r except N_0.",
            "Work out r* for each count. All the n-grams together have the sum of N_r times r*.",
            "Divide each r* by that sum. N cancels, so you never need it.",
        ],
    ),
    Exercise(
        "components",
        [
            Example(
                TOY_MODEL,
                ["a", "c", "a"],
                about="the counts of orders 1 to 3 in a b a b c a; tokens a c a",
                expect=[[1 / 3, 1 / 2, 1, 1], [1 / 3, 1 / 6, 0, 0], [1 / 3, 1 / 2, 1, 1 / 3]],
            )
        ],
        [
            "|V| is `len(model[0].ngrams)`. Begin with a table that is full of 1/|V|.",
            "For each order, `ngrams(tokens, counts.n)` has an n-gram for each row.",
            "Overwrite an entry only if the count of its history is positive.",
        ],
    ),
    Exercise(
        "expected_counts",
        [
            Example(
                np.array([[0.1, 0.2, 0.6], [0.1, 0.3, 0.0]]),
                np.array([0.5, 0.3, 0.2]),
                expect=[0.574534, 0.903727, 0.521739],
                keeps_input=True,
            )
        ],
        [
            "`table * lambdas` holds every numerator, and `table @ lambdas` every denominator.",
            "To divide each row by its own number, make the numbers a column: `mixed[:, None]`.",
            "Every row of shares sums to 1. Add them up along the other axis, `axis=0`.",
        ],
    ),
    Exercise(
        "fit_lambdas",
        [
            Example(
                BABY,
                np.array([0.8, 0.2]),
                0.05,
                expect=[
                    [0.8, 0.2],
                    [0.462885, 0.537115],
                    [0.310351, 0.689649],
                    [0.282917, 0.717083],
                ],
                keeps_input=True,
            )
        ],
        [
            "Keep a list that begins with `start`, and append the new lambdas in each step.",
            "The M step divides the expected counts by the number of tokens, `len(table)`.",
            "Append first, and then test whether `np.abs(new - old).max()` is below the tolerance.",
        ],
    ),
    Exercise(
        "interpolate",
        [
            Example(
                TOY,
                list("abaacabz"),
                list("abcyb"),
                2,
                0.01,
                expect=([0.555271, 0.073967, 0.370762], 1.388582),
            )
        ],
        [
            "Count once, on `train`. Both tables of components come from that one model.",
            "Run `fit_lambdas` on the held-out table, and keep the last row of the path.",
            "`table @ lambdas` gives the probability of each test token, ready for `bits`.",
        ],
    ),
    Exercise(
        "push",
        [
            Example(
                np.array([0.1, 0.2, 0.5, 0.2]),
                3,
                0.6,
                expect=[0.05, 0.1, 0.25, 0.6],
                keeps_input=True,
            )
        ],
        [
            "The others had `1 - lambdas[j]` between them, and are to have `1 - value`.",
            "Multiplying the whole array makes a new one. Then set entry `j` in that.",
        ],
    ),
    Exercise(
        "make_buckets",
        [Example([3, 1, 9, 1, 4, 2, 3, 1], 10, expect={9: 0, 4: 1, 3: 1, 2: 2, 1: 2, 0: 3})],
        [
            "`Counter(seen)` says how many histories have each count. Sort it, the largest first.",
            "Keep two variables: the number of the present bucket, and how much it holds.",
            "After the loop, the count 0 gets the next number.",
        ],
    ),
    Exercise(
        "fit_buckets",
        [
            Example(
                SPLIT,
                np.array([0, 1, 1, 0, 1]),
                2,
                0.01,
                expect=[[0.998679, 0.001321], [0.06532, 0.93468]],
            )
        ],
        [
            "`table[buckets == b]` selects the rows of bucket b.",
            "Look at its length before you call `fit_lambdas`: EM on no rows gives NaN.",
        ],
    ),
    Exercise(
        "kneser_ney",
        [
            Example(
                TOY_MODEL[:2],
                ["a", "b", "b"],
                0.5,
                about="the counts of orders 1 and 2 in a b a b c a; tokens a b b, discount 0.5",
                expect=[0.8, 0.8, 0.1],
            )
        ],
        [
            "`Counter(gram[1:] for gram in higher.ngrams)` holds the continuation counts of the "
            "order below `higher`.",
            "For each order, go through its counts once to collect every m(h) and t(h).",
            "Start every token at 1/|V| and work upwards: each order updates the tokens whose "
            "history it has seen, and leaves the others as they are.",
        ],
    ),
]
