"""Visible checks and hints for 03_ngrams."""

import math
from typing import Any

import numpy as np

from hmmcourse.checking import Example, Exercise, Raises, same
from hmmcourse.examples.l03_ngrams import BIT_CHANNEL, TOY, TOY_MODEL, spelled
from hmmcourse.ngrams import END, START, Counts

UNIGRAMS, BIGRAMS, TRIGRAMS = TOY_MODEL
IN_TOY = "the bigram counts of a b a b c a; "
NATS = "this is in nats; use base-2 logarithms"
NO_FLOOR = "the floor is not passed on"
REVERSED = "the history is reversed; its oldest token comes first"

CHAIN = Counts(
    3,
    spelled({"<s> <s> x": 1, "<s> x y": 1, "x y z": 1, "y z </s>": 1}),
    spelled({"<s> <s>": 1, "<s> x": 1, "x y": 1, "y z": 1}),
)
YES_NO = Counts(
    2,
    spelled({"<s> yes": 4, "<s> no": 1, "yes </s>": 4, "no </s>": 1}),
    spelled({"<s>": 5, "yes": 4, "no": 1}),
)
LANGUAGES = {
    "A": Counts(1, spelled({"a": 3, "b": 1}), spelled({"": 4})),
    "B": Counts(1, spelled({"a": 1, "b": 2, "c": 1}), spelled({"": 4})),
}
TWO_LANGUAGES = "unigram models A (a 3/4, b 1/4) and B (a 1/4, b 1/2, c 1/4); "


def share(sentences: Any, sentence: list[str]) -> float:
    return [list(drawn) for drawn in sentences].count(sentence) / len(sentences)


EXERCISES = [
    Exercise(
        "decode",
        [
            Example(
                {"0": 0.8, "1": 0.2},
                BIT_CHANNEL,
                "1",
                expect=("0", 0.695652),
                mistakes={
                    "the source is ignored; multiply by p(x)": ("1", 0.636364),
                    "the channel is read backwards; it is channel[sent][received]": ("0", 0.631579),
                    "this is the joint probability; divide by the sum over candidates": ("0", 0.32),
                    "the channel is ignored; multiply by p(y | x)": ("0", 0.8),
                },
            ),
            Example(
                {"cat": 0.7, "cut": 0.1, "cot": 0.2},
                {
                    "cat": {"cat": 1.0},
                    "cut": {"cut": 0.4, "cyt": 0.6},
                    "cot": {"cot": 0.9, "cyt": 0.1},
                },
                "cyt",
                expect=("cut", 0.75),
                mistakes={"an output that a row lacks has probability 0": Raises(KeyError)},
            ),
        ],
        [
            "Work out the product p(x) p(observed | x) for every candidate x first.",
            "`row.get(key, 0)` gives 0 for a missing key; `max(d, key=d.get)` finds the best key.",
        ],
    ),
    Exercise(
        "prepare",
        [
            Example(
                ["Go", "!", "Why", "?"],
                expect=[["go", "!", END], ["why", "?", END]],
                mistakes={
                    "the case is not folded": [["Go", "!", END], ["Why", "?", END]],
                    "END is missing": [["go", "!"], ["why", "?"]],
                    "the punctuation is dropped; END comes after it": [["go", END], ["why", END]],
                    "an empty sentence is added at the end": lambda got: got[-1] in ([], [END]),
                    "! and ? end sentences too": [["go", "!", "why", "?", END]],
                },
            ),
            Example(
                ["yes", ".", "and", "then"],
                expect=[["yes", ".", END], ["and", "then", END]],
                mistakes={
                    "the tokens after the last stop are lost": [["yes", ".", END]],
                    "the last sentence needs END too": [["yes", ".", END], ["and", "then"]],
                },
            ),
            Example(
                ["12", "3.50", "2nd", "$", "?!", "."],
                expect=[["<num>", "<num>", "2nd", "$", "?!", ".", END]],
                mistakes={
                    "a number may hold more than digits": lambda got: got[0][1] == "3.50",
                    "a token with a letter is not a number": lambda got: got[0][2] == "<num>",
                    "a number starts with a digit": lambda got: got[0][3] == "<num>",
                    "only a token that is exactly . ! or ? ends a sentence": (
                        lambda got: len(got) > 1
                    ),
                },
            ),
            Example([], expect=[]),
        ],
        [
            "Keep the sentence that you are building in a list, and close it when you meet a stop.",
            "`token[0].isdigit()` and `any(c.isalpha() for c in token)` settle what is a number.",
            "After the loop, close the unfinished sentence if it has any tokens.",
        ],
    ),
    Exercise(
        "ngrams",
        [
            Example(
                ["x", "y", "z"],
                3,
                expect=[(START, START, "x"), (START, "x", "y"), ("x", "y", "z")],
                accept=lambda got: (
                    list(got) == [(START, START, "x"), (START, "x", "y"), ("x", "y", "z")]
                ),
                keeps_input=True,
                mistakes={
                    "each n-gram must be a tuple, so that it can be a key": (
                        lambda got: not isinstance(got[0], tuple)
                    ),
                    "<s> is predicted; pad with n - 1 of them": lambda got: got[0][-1] == START,
                    "END is added; leave that to the caller": lambda got: END in got[-1],
                    "the last n-gram is missing": [(START, START, "x"), (START, "x", "y")],
                    "there is too little padding; every token needs an n-gram": (
                        lambda got: len(got) < 3 and got[-1] == ("x", "y", "z")
                    ),
                    REVERSED: lambda got: got[-1] == ("y", "x", "z"),
                },
            ),
            Example(["x", "y"], 1, expect=[("x",), ("y",)]),
            Example(
                "hi",
                4,
                expect=[(START, START, START, "h"), (START, START, "h", "i")],
                mistakes={"a string is not a list; `list(tokens)` makes one": Raises(TypeError)},
            ),
        ],
        [
            "Make a new list of n - 1 `START`s followed by the tokens.",
            "The n-gram of token i is the slice of n items that begins at i in the padded list.",
        ],
    ),
    Exercise(
        "count_ngrams",
        [
            Example(
                [TOY],
                2,
                expect=BIGRAMS,
                mistakes={
                    "the keys must be tuples, even those of one token": (
                        lambda got: any(isinstance(key, str) for key in [*got[1], *got[2]])
                    ),
                    "END is added; leave that to the caller": lambda got: ("a", END) in got[1],
                    "the history is all but the last token, not all but the first": (
                        lambda got: (START,) not in got[2] and (START, "a") in got[1]
                    ),
                    "the history counts include the final position, which nothing follows": (
                        lambda got: got[2][("a",)] == 3
                    ),
                    "each distinct n-gram adds 1 to its history; add its count": (
                        lambda got: got[2][("a",)] == 1
                    ),
                },
            ),
            Example(
                [["x", "y"], ["x"]],
                2,
                expect=Counts(2, spelled({"<s> x": 2, "x y": 1}), spelled({"<s>": 2, "x": 1})),
                mistakes={
                    "an n-gram crosses between sentences": lambda got: ("y", "x") in got[1],
                    "the sentences overwrite each other's counts; add them": (
                        lambda got: got[1][(START, "x")] == 1
                    ),
                },
            ),
            Example(
                [TOY],
                1,
                expect=UNIGRAMS,
                mistakes={
                    "a unigram's history is (), with the count N": lambda got: () not in got[2]
                },
            ),
        ],
        [
            "Loop over the sentences, and over `ngrams(sentence, n)` for each.",
            "Each n-gram adds 1 to its own count, and 1 to the count of `gram[:-1]`.",
        ],
    ),
    Exercise(
        "probability",
        [
            Example(
                BIGRAMS,
                ("b", "c"),
                about=IN_TOY + "gram = ('b', 'c')",
                expect=0.5,
                mistakes={
                    "this is the joint probability; divide by c(h), not by N": 0.166667,
                    "the history is the first n - 1 tokens, not the last": 1.0,
                },
            ),
            Example(
                TRIGRAMS,
                ("b", "c", "a"),
                about="the trigram counts of a b a b c a; gram = ('b', 'c', 'a')",
                expect=1.0,
                mistakes={REVERSED: 0.0},
            ),
            Example(
                BIGRAMS,
                ("z", "a"),
                about=IN_TOY + "gram = ('z', 'a')",
                expect=0.0,
                mistakes={"an unseen history divides by 0; return 0": Raises(ZeroDivisionError)},
            ),
            Example(
                UNIGRAMS,
                ("b",),
                about="the unigram counts of a b a b c a; gram = ('b',)",
                expect=0.333333,
            ),
        ],
        [
            "`gram[:-1]` is the history, and is () for a unigram.",
            "Look up the history's count first, and return early if it is 0.",
        ],
    ),
    Exercise(
        "log_probability",
        [
            Example(
                UNIGRAMS,
                ["a", "a", "a"],
                0,
                about="the unigram counts of a b a b c a; tokens a a a, floor 0",
                expect=-3.0,
                mistakes={
                    NATS: -2.079442,
                    "the sign is wrong; a log probability is at most 0": 3.0,
                    "this is the probability, not its logarithm": 0.125,
                    "this is the mean over the tokens; return the sum": -1.0,
                    "END is added; score the tokens as given": -math.inf,
                },
            ),
            Example(
                BIGRAMS,
                ["a", "b", "b"],
                0,
                about=IN_TOY + "tokens a b b, floor 0",
                expect=-math.inf,
                mistakes={
                    "math.log2(0) is an error; return -math.inf": Raises(ValueError),
                    "an unseen n-gram is skipped; it makes the sentence impossible": 0.0,
                },
            ),
            Example(
                UNIGRAMS,
                ["a", "c", "z"],
                0.25,
                about="the unigram counts of a b a b c a; tokens a c z, floor 0.25",
                expect=-5.0,
                mistakes={
                    "only zeros are raised; raise every probability below the floor": -5.584963,
                    "the floor is added; take the greater of the two": -3.678072,
                    "the floor is not applied to each token": lambda got: got in (-math.inf, -2),
                },
            ),
            Example(
                BIGRAMS,
                ["z"] * 40,
                2**-30,
                about=IN_TOY + "40 unseen tokens, floor 2 ** -30",
                expect=-1200.0,
                mistakes={"the product underflows; add logarithms instead": -math.inf},
            ),
        ],
        [
            "`ngrams(tokens, counts.n)` lists what to score, and `probability` scores each.",
            "Apply the floor first. If the probability is still 0, the answer is `-math.inf`.",
        ],
    ),
    Exercise(
        "cross_entropy",
        [
            Example(
                BIGRAMS,
                [["a", "b", "c", "a"], ["a"]],
                0,
                about=IN_TOY + "sentences a b c a and a, floor 0",
                expect=0.2,
                mistakes={
                    "the padding is counted in the length": 0.142857,
                    "this averages the sentences' own cross-entropies; pool the tokens": 0.125,
                    "this is per sentence; divide by the number of tokens": 0.5,
                    "the total is not divided by the number of tokens": 1.0,
                    "the sign is wrong; a cross-entropy is at least 0": -0.2,
                    "this is the perplexity": 1.148698,
                    NATS: 0.138629,
                    "the sentences are joined; score each from its own start": math.inf,
                },
            ),
            Example(
                BIGRAMS,
                [["a", "z"]],
                0.125,
                about=IN_TOY + "sentence a z, floor 0.125",
                expect=1.5,
                mistakes={NO_FLOOR: math.inf},
            ),
            Example(
                BIGRAMS, [["a", "z"]], 0, about=IN_TOY + "sentence a z, floor 0", expect=math.inf
            ),
        ],
        [
            "Keep two totals over all sentences: the log probability and the number of tokens.",
            "Divide once, at the end, and change the sign.",
        ],
    ),
    Exercise(
        "generate",
        [
            Example(
                CHAIN,
                2,
                np.random.default_rng(0),
                about="the trigram counts of the one sentence x y z </s>; how_many = 2",
                expect=[["x", "y", "z", END]] * 2,
                mistakes={
                    "the padding is left in the sentence": lambda got: START in got[0],
                    "END is left off": [["x", "y", "z"]] * 2,
                    "an unseen history was reached; drop the oldest token and add the new one "
                    "at the end": Raises(KeyError),
                },
            ),
            Example(
                YES_NO,
                500,
                np.random.default_rng(0),
                about="the bigram counts of yes </s> four times and no </s> once; how_many = 500",
                expect=([["yes", END]] * 4 + [["no", END]]) * 100,
                accept=lambda got: (
                    len(got) == 500
                    and 0.68 < share(got, ["yes", END]) < 0.92
                    and same(share(got, ["yes", END]) + share(got, ["no", END]), 1.0)
                ),
                mistakes={
                    "every sentence is the same; draw each token at random, from `rng`": (
                        lambda got: share(got, list(got[0])) == 1
                    ),
                    "all the words seen after a history are equally likely; use their counts": (
                        lambda got: 0.38 < share(got, ["yes", END]) < 0.62
                    ),
                },
            ),
            Example(
                Counts(1, spelled({"la": 2, END: 3}), spelled({"": 5})),
                500,
                np.random.default_rng(0),
                about="unigram counts, la 2 and </s> 3; how_many = 500, of which 24% are la </s>",
                expect=[[END], ["la", END], [END], ["la", "la", END], [END]] * 100,
                accept=lambda got: len(got) == 500 and 0.12 < share(got, ["la", END]) < 0.36,
                mistakes={
                    "a unigram's history stays empty, but `x[-0:]` is all of x": Raises(KeyError)
                },
            ),
        ],
        [
            "First make a dictionary from each history to its next words and their counts.",
            "Divide each history's counts by their sum once, and let `rng.choice` draw a position.",
            "`(history + (word,))[1:]` moves the history on, for every order.",
        ],
    ),
    Exercise(
        "identify",
        [
            Example(
                LANGUAGES,
                {"A": 0.2, "B": 0.8},
                "ab",
                0.01,
                about=TWO_LANGUAGES + "priors 0.2 and 0.8, text ab, floor 0.01",
                expect={"A": 0.272727, "B": 0.727273},
                mistakes={
                    "the prior is left out": {"A": 0.6, "B": 0.4},
                    "the prior is added as it is; add its logarithm": {
                        "A": 0.497393,
                        "B": 0.502607,
                    },
                    "the posteriors are not normalised": (
                        lambda got: not same(sum(got.values()), 1.0)
                    ),
                    "bases are mixed; these logarithms are undone by 2 ** x, not by exp": (
                        lambda got: same(got["A"], 0.195441, 1e-3) or same(got["A"], 0.30974, 1e-3)
                    ),
                    "return a dictionary of posteriors, not the best language": "B",
                },
            ),
            Example(
                LANGUAGES,
                {"A": 0.5, "B": 0.5},
                "c",
                0.05,
                about=TWO_LANGUAGES + "equal priors, text c, floor 0.05",
                expect={"A": 0.166667, "B": 0.833333},
                mistakes={NO_FLOOR: {"A": 0.0, "B": 1.0}},
            ),
            Example(
                LANGUAGES,
                {"A": 0.5, "B": 0.5},
                "a" + "z" * 40,
                2**-30,
                about=TWO_LANGUAGES + "equal priors, text a and 40 times z, floor 2 ** -30",
                expect={"A": 0.75, "B": 0.25},
                mistakes={
                    "the products underflow to 0/0; subtract the greatest logarithm first": (
                        lambda got: math.isnan(got["A"])
                    ),
                    "the products underflow to 0; subtract the greatest logarithm first": (
                        Raises(ZeroDivisionError)
                    ),
                },
            ),
        ],
        [
            "For each language, add log2 of its prior to `log_probability` of the text.",
            "Subtract the greatest of these, raise 2 to each, and divide by the sum.",
        ],
    ),
]
