"""Visible checks and hints for 04_smoothing."""

import numpy as np

from hmmcourse.checking import Example, Exercise, Raises, same
from hmmcourse.examples.l03_ngrams import TOY, TOY_MODEL
from hmmcourse.examples.l04_smoothing import BABY

BIGRAMS = TOY_MODEL[1]
IN_TOY = "the bigram counts of a b a b c a; "
JOINT = "this is a joint probability; divide by c(h), not by N"
ONE_LAMBDA = "convergence is tested on one lambda; all of them must have settled"
EMPTY = "EM on an empty bucket divides 0 by 0; fit it on the whole table"

# In the first step on this table, the first and last lambdas stand still and the others trade.
TRADE = np.array([[0.2, 0.4, 0.0, 0.2], [0.2, 0.3, 0.1, 0.2]])
# On this one, each lambda that rises moves half as far as the one that falls.
FALL = np.array([[0.5, 0.5, 0.25]])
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
                mistakes={
                    "the denominator grows by |V|; it should grow by λ |V|": 0.208333,
                    "the denominator does not grow, so the sum is more than 1": 1.25,
                    "λ is added to the denominator only once; add it for every word": 1.0,
                    "only the seen n-grams are counted as the vocabulary; use n_types": 0.555556,
                    JOINT: 0.227273,
                },
            ),
            Example(
                BIGRAMS,
                ("z", "a"),
                8,
                2,
                about=IN_TOY + "gram = ('z', 'a'), n_types = 8, extra = 2",
                expect=0.125,
                mistakes={"an unseen history gives 0; the formula holds for it too": 0.0},
            ),
        ],
        [
            "c(h, w) is `counts.ngrams[gram]`, and c(h) is `counts.histories[gram[:-1]]`.",
            "Each of the `n_types` words gets `extra`, so the total grows by their product.",
        ],
    ),
    Exercise(
        "good_turing",
        [
            Example(
                [2, 2, 1, 1, 1, 1],
                12,
                expect={0: 0.055556, 1: 0.083333, 2: 0.166667},
                mistakes={
                    "the estimates are not renormalised": {0: 0.083333, 1: 0.125, 2: 0.25},
                    "these are the adjusted counts; turn them into probabilities": {
                        0: 0.666667,
                        1: 1.0,
                        2: 2,
                    },
                    "the normaliser must count each c* N_c times": {
                        0: 0.181818,
                        1: 0.272727,
                        2: 0.545455,
                    },
                    "this is for all the n-grams of a count together; give it for one": {
                        0: 0.333333,
                        1: 0.333333,
                        2: 0.333333,
                    },
                    "where N_(c+1) is 0 an n-gram must keep its count": {
                        0: 0.083333,
                        1: 0.125,
                        2: 0.0,
                    },
                    "N_0 is n_possible less the number of different n-grams seen": {
                        0: 0.027778,
                        1: 0.083333,
                        2: 0.166667,
                    },
                    "the factor is c + 1, not c": {0: 0.0, 1: 0.083333, 2: 0.333333},
                    "the count 0 is missing": lambda got: isinstance(got, dict) and 0 not in got,
                },
            ),
            Example(
                [1, 5, 1, 2, 1, 4],
                10,
                expect={0: 0.044118, 1: 0.039216, 2: 0.117647, 4: 0.294118, 5: 0.294118},
            ),
        ],
        [
            "`Counter(seen)` holds every N_c except N_0.",
            "Work out c* for each count. All the n-grams together have the sum of N_c times c*.",
            "Divide each c* by that sum. N cancels, so you never need it.",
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
                mistakes={
                    "the first tokens are left out; pad the text": lambda got: len(got) < 3,
                    "the table is transposed; a token has a row": lambda got: len(got) == 4,
                    "the uniform column is missing": lambda got: np.shape(got) == (3, 3),
                    "the uniform term is 1/tokens; it should be 1/types": lambda got: same(
                        got[0][0], 1 / 6
                    ),
                    "|V| is one too many; do not count <s> or an unknown word": lambda got: same(
                        got[0][0], 1 / 4
                    ),
                    "the columns are reversed; uniform comes first": lambda got: same(
                        got[0], [1, 1, 1 / 2, 1 / 3]
                    ),
                    JOINT: lambda got: same(got[0][2], 1 / 6),
                    "an unseen word after a seen history should get 0": lambda got: same(
                        got[1][2], 1 / 3
                    ),
                    "an unseen history gets 0; it should get 1/|V|": lambda got: got[2][3] == 0,
                    "an unseen history falls back an order; give it 1/|V|": lambda got: (
                        got[2][3] == 1
                    ),
                    "the lower orders are made uniform too": lambda got: same(got[2][2], 1 / 3),
                    "an unseen history divides by 0; it should get 1/|V|": Raises(
                        ZeroDivisionError
                    ),
                },
            ),
            Example(
                TOY_MODEL[:2],
                ["z", "b"],
                about="the counts of orders 1 and 2 in a b a b c a; tokens z b",
                expect=[[1 / 3, 0, 0], [1 / 3, 1 / 3, 1 / 3]],
                mistakes={
                    "the text's new words are put in the vocabulary": lambda got: same(
                        got[0][0], 1 / 4
                    ),
                    "the model may have any order, not only 3": Raises(IndexError),
                },
            ),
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
                mistakes={
                    "these are the next lambdas; return the counts, which sum to T": [
                        0.287267,
                        0.451863,
                        0.26087,
                    ],
                    "λ_j is missing from the numerator": [1.149068, 3.012422, 2.608696],
                    "the products are not divided by the token's probability": [0.1, 0.15, 0.12],
                    "the lambdas are ignored; they are the prior in Bayes' rule": [
                        0.361111,
                        0.972222,
                        0.666667,
                    ],
                    "the denominator must be weighted by the lambdas too": [
                        0.180556,
                        0.291667,
                        0.133333,
                    ],
                    "the sum is taken before dividing; share out each token separately": [
                        0.540541,
                        0.810811,
                        0.648649,
                    ],
                    "each token goes to its likeliest component; share it out": [0, 1, 1],
                    "the sum is over the components; add over the tokens": [1.0, 1.0],
                },
            ),
            Example(BABY, np.array([0.5, 0.5]), expect=[1.27619, 2.72381]),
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
                mistakes={
                    "this is only the result; return the whole path": lambda got: np.ndim(got) == 1,
                    "the counts are not divided by the number of tokens": lambda got: same(
                        sum(got[-1]), 4.0
                    ),
                    "every row is the same array; make a new one in each step": lambda got: (
                        len(got) > 1 and same(got[0], got[-1])
                    ),
                    "the start is missing from the path": [
                        [0.462885, 0.537115],
                        [0.310351, 0.689649],
                        [0.282917, 0.717083],
                    ],
                    "the final step is missing from the path": [
                        [0.8, 0.2],
                        [0.462885, 0.537115],
                        [0.310351, 0.689649],
                    ],
                    "`start` is ignored": lambda got: same(got[0], [0.5, 0.5]),
                },
            ),
            Example(
                TRADE,
                np.full(4, 0.25),
                0.15,
                expect=[
                    [0.25, 0.25, 0.25, 0.25],
                    [0.25, 0.4375, 0.0625, 0.25],
                    [0.196172, 0.594498, 0.013158, 0.196172],
                    [0.138024, 0.721404, 0.002549, 0.138024],
                ],
                mistakes={ONE_LAMBDA: lambda got: len(got) == 2},
            ),
            Example(
                FALL,
                np.full(3, 1 / 3),
                0.1,
                expect=[
                    [0.333333, 0.333333, 0.333333],
                    [0.4, 0.4, 0.2],
                    [0.444444, 0.444444, 0.111111],
                ],
                mistakes={
                    "a fall is a change too; take absolute values": lambda got: len(got) == 2,
                    "it stops too late; test the largest change": lambda got: len(got) > 3,
                },
            ),
            Example(
                BABY,
                np.array([0.5, 0.5]),
                1e-6,
                1,
                expect=[[0.5, 0.5], [0.319048, 0.680952]],
                mistakes={"it takes more steps than `max_steps`": lambda got: len(got) > 2},
            ),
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
                mistakes={
                    "the components are estimated on the held-out text; count `train`": (
                        [0.002213, 0.019144, 0.978643],
                        4.451725,
                    ),
                    "the held-out text is counted with the training text; keep them apart": (
                        [0.005773, 0.018491, 0.975736],
                        2.857845,
                    ),
                    "the lambdas are fitted on the training text, and collapse": (
                        [0.001368, 0.003329, 0.995303],
                        2.739103,
                    ),
                    "the lambdas are fitted on the test text; use the held-out text": (
                        [0.449583, 0.004567, 0.54585],
                        1.320334,
                    ),
                    "this is the cross-entropy of the held-out text, not of the test text": (
                        [0.555271, 0.073967, 0.370762],
                        1.414795,
                    ),
                    "test words are put in the vocabulary; it is the training types": (
                        [0.373055, 0.232746, 0.394199],
                        1.693848,
                    ),
                    "this is in nats; use base-2 logarithms": (
                        [0.555271, 0.073967, 0.370762],
                        0.962492,
                    ),
                    "this is the perplexity": ([0.555271, 0.073967, 0.370762], 2.618212),
                    "this is the whole path; the lambdas are its last row": lambda got: (
                        np.ndim(got[0]) == 2
                    ),
                    "the shapes do not fit; for any order n there are n + 1 lambdas": Raises(
                        ValueError
                    ),
                },
            ),
            Example(
                TOY,
                list("abcbba"),
                list("abab"),
                3,
                0.01,
                expect=([0.185789, 0.294733, 0.071701, 0.447777], 0.665738),
            ),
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
                mistakes={
                    "the lambdas do not sum to 1; rescale the others": [0.1, 0.2, 0.5, 0.6],
                    "the lambdas do not sum to 1; divide the others by their old total": [
                        0.04,
                        0.08,
                        0.2,
                        0.6,
                    ],
                    "the pushed lambda is rescaled too; it must equal `value`": [
                        0.071429,
                        0.142857,
                        0.357143,
                        0.428571,
                    ],
                    "the others all change by the same amount; keep their proportions": [
                        -0.033333,
                        0.066667,
                        0.366667,
                        0.6,
                    ],
                },
            ),
            Example(
                np.array([0.5, 0.1, 0.4]),
                0,
                0.0,
                expect=[0.0, 0.2, 0.8],
                mistakes={
                    "it is always the last lambda that is set; use `j`": [0.833333, 0.166667, 0.0]
                },
            ),
        ],
        [
            "The others had `1 - lambdas[j]` between them, and are to have `1 - value`.",
            "Multiplying the whole array makes a new one. Then set entry `j` in that.",
        ],
    ),
    Exercise(
        "make_buckets",
        [
            Example(
                [3, 1, 9, 1, 4, 2, 3, 1],
                10,
                expect={9: 0, 4: 1, 3: 1, 2: 2, 1: 2, 0: 3},
                mistakes={
                    "the count 0 is missing": lambda got: isinstance(got, dict) and 0 not in got,
                    "the buckets are filled from the rarest histories; begin with the commonest": {
                        1: 0,
                        2: 0,
                        3: 1,
                        4: 1,
                        9: 2,
                        0: 3,
                    },
                    "a bucket may hold exactly the cap": {9: 0, 4: 1, 3: 2, 2: 2, 1: 3, 0: 4},
                    "a bucket is closed after it has gone over the cap; look before adding": {
                        9: 0,
                        4: 0,
                        3: 1,
                        2: 1,
                        1: 1,
                        0: 2,
                    },
                    "a group's frequency is its count times the number of its histories": {
                        9: 0,
                        4: 1,
                        3: 1,
                        2: 1,
                        1: 1,
                        0: 2,
                    },
                    "the cap limits the total frequency of the histories, not their number": {
                        9: 0,
                        4: 0,
                        3: 0,
                        2: 0,
                        1: 0,
                        0: 1,
                    },
                    "the unseen histories share a bucket; give them their own": {
                        9: 0,
                        4: 1,
                        3: 1,
                        2: 2,
                        1: 2,
                        0: 2,
                    },
                },
            ),
            Example(
                [7, 2, 2, 2, 1],
                5,
                expect={7: 0, 2: 1, 1: 2, 0: 3},
                mistakes={
                    "bucket 0 is left empty; the first group always goes into it": {
                        7: 1,
                        2: 2,
                        1: 3,
                        0: 4,
                    }
                },
            ),
        ],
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
                mistakes={
                    "EM runs on the whole table for every bucket; select the bucket's rows": [
                        [0.69121, 0.30879],
                        [0.69121, 0.30879],
                    ],
                    "this is after one step; take the last row of the path": [
                        [0.791667, 0.208333],
                        [0.4, 0.6],
                    ],
                },
            ),
            Example(
                SPLIT,
                np.array([1, 1, 1, 1, 0]),
                3,
                0.01,
                expect=[[0.992248, 0.007752], [0.582398, 0.417602], [0.69121, 0.30879]],
                mistakes={
                    "an empty bucket needs a row too": lambda got: len(got) == 2,
                    EMPTY: lambda got: np.isnan(got[2]).all(),
                    "an empty bucket keeps equal weights; fit it on the whole table": lambda got: (
                        same(got[2], [0.5, 0.5])
                    ),
                },
            ),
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
                mistakes={
                    "this uses real counts in the lower order; use continuation counts": [
                        0.75,
                        0.833333,
                        0.166667,
                    ],
                    "this counts the different tokens after a word; count those before it": [
                        0.616667,
                        0.858333,
                        0.216667,
                    ],
                    "an unseen n-gram's count goes negative; stop at 0": [0.8, 0.8, -0.15],
                    "the lower order's weight lacks t(h), the number of different words": [
                        0.766667,
                        0.783333,
                        0.033333,
                    ],
                    "nothing is subtracted from the seen counts": [1.35, 1.075, 0.15],
                    "the lower order goes only to unseen n-grams; add it for all": [
                        0.5,
                        0.75,
                        0.05,
                    ],
                    "a lower order's c(h) must be the sum of that order's continuation counts": [
                        0.75,
                        0.791667,
                        0.083333,
                    ],
                },
            ),
            Example(
                TOY_MODEL,
                ["b", "a", "z", "a"],
                0.75,
                about="the counts of orders 1 to 3 in a b a b c a; tokens b a z a, discount 0.75",
                expect=[0.1125, 0.575, 0.042187, 0.6],
                mistakes={
                    "an unseen history gets 1/|V|; here it passes to the lower order": [
                        0.1125,
                        0.333333,
                        0.042187,
                        0.333333,
                    ],
                    "an unseen history divides by 0; use the lower order": Raises(
                        ZeroDivisionError
                    ),
                },
            ),
        ],
        [
            "`Counter(gram[1:] for gram in higher.ngrams)` holds the continuation counts of the "
            "order below `higher`.",
            "For each order, go through its counts once to collect every c(h) and t(h).",
            "Start every token at 1/|V| and work upwards: each order updates the tokens whose "
            "history it has seen, and leaves the others as they are.",
        ],
    ),
]
