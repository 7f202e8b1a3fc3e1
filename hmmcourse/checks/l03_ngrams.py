"""Visible checks and hints for 03_ngrams."""

from collections import Counter
from typing import Any

import numpy as np

from hmmcourse.checking import Case, Example, Exercise, same
from hmmcourse.checks.seeds import seed_trials
from hmmcourse.examples.l03_ngrams import BIT_CHANNEL, TOY, TOY_MODEL, spelled
from hmmcourse.ngrams import END, START, Counts

UNIGRAMS, BIGRAMS, TRIGRAMS = TOY_MODEL
IN_TOY = "the bigram counts of a b a b c a; "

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


def sampled(sentences: Any, *args: Any) -> tuple[str, float]:
    """What right samples have in common, roughly: their tokens and the commonest one's share."""
    tally = Counter(map(tuple, sentences))
    tokens = sorted({str(token) for sentence in tally for token in sentence})
    return f"{len(sentences)} of {tokens}", max(tally.values()) / len(sentences)


def chain(listed: str, how_many: int) -> Example:
    """The n-grams of one sentence, in order, in which no history occurs twice."""
    grams = spelled(dict.fromkeys(listed.split(" | "), 1))
    histories = spelled({text.rpartition(" ")[0]: 1 for text in listed.split(" | ")})
    counts, sentence = Counts(len(min(grams)), grams, histories), [gram[-1] for gram in grams]
    about = f"a count of 1 for each of {listed}; how_many = {how_many}"
    rng = np.random.default_rng(0)
    return Example(counts, how_many, rng, about=about, expect=[sentence] * how_many)


def seeded(seed: int) -> list[Case]:
    def call(number: int) -> tuple[Any, ...]:
        return YES_NO, 80, np.random.default_rng(number)

    def valid(got: Any) -> bool:
        return len(got) == 80 and {tuple(drawn) for drawn in got} <= {("yes", END), ("no", END)}

    sample = ([["yes", END]] * 4 + [["no", END]]) * 16
    return seed_trials(call, seed, "80 sentences, each yes or no, from a new `rng`", sample, valid)


EXERCISES = [
    Exercise(
        "decode",
        [Example({"0": 0.8, "1": 0.2}, BIT_CHANNEL, "1", expect=("0", 0.695652))],
        [
            "Work out the product p(x) p(observed | x) for every candidate x first.",
            "`row.get(key, 0)` gives 0 for a missing key; `max(d, key=d.get)` finds the best key.",
        ],
    ),
    Exercise(
        "prepare",
        [Example(["Go", "!", "Why", "?"], expect=[["go", "!", END], ["why", "?", END]])],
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
            )
        ],
        [
            "Make a new list of n - 1 `START`s followed by the tokens.",
            "The n-gram of token i is the slice of n items that begins at i in the padded list.",
        ],
    ),
    Exercise(
        "count_ngrams",
        [Example([TOY], 2, expect=BIGRAMS)],
        [
            "Loop over the sentences, and over `ngrams(sentence, n)` for each.",
            "Each n-gram adds 1 to its own count, and 1 to the count of `gram[:-1]`.",
        ],
    ),
    Exercise(
        "probability",
        [Example(BIGRAMS, ("b", "c"), about=IN_TOY + "gram = ('b', 'c')", expect=0.5)],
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
            )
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
            )
        ],
        [
            "Keep two totals over all sentences: the log probability and the number of tokens.",
            "Divide once, at the end, and change the sign.",
        ],
    ),
    Exercise(
        "generate",
        [
            chain("<s> <s> x | <s> x y | x y z | y z </s>", 2),
            chain("<s> 1 | 1 , | , s | s </s>", 3),
            chain("<s> <s> <s> a | <s> <s> a a | <s> a a a | a a a b | a a b </s>", 1),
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
                atol=0.1,
            ),
            Example(
                Counts(1, spelled({"la": 2, END: 3}), spelled({"": 5})),
                500,
                np.random.default_rng(0),
                about="unigram counts, la 2 and </s> 3; how_many = 500, of which 24% are la </s>",
                expect=[[END], ["la", END], [END], ["la", "la", END], [END]] * 100,
                accept=lambda got: len(got) == 500 and 0.12 < share(got, ["la", END]) < 0.36,
                atol=0.1,
            ),
            *seeded(2),
        ],
        [
            "First make a dictionary from each history to its next words and their counts.",
            "Divide each history's counts by their sum once, and let `rng.choice` draw a position.",
            "`(history + (word,))[1:]` moves the history on, for every order.",
        ],
        view=sampled,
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
            )
        ],
        [
            "For each language, add log2 of its prior to `log_probability` of the text.",
            "Subtract the greatest of these, raise 2 to each, and divide by the sum.",
        ],
    ),
]
