"""Visible checks for 02_entropy."""

from collections.abc import Callable, Mapping
from itertools import permutations
from math import inf, isclose, isnan
from statistics import mean
from typing import Any

from hmmcourse.checking import Case, Example, Exercise, Raises
from hmmcourse.examples.l02_entropy import LETTERS, NEXT_LETTER

NATS = "this is in nats; use log2"
SIGN = "the sign is wrong; a surprise is minus the logarithm"
LOG_ZERO = "the logarithm of 0 was taken; 0 log 0 counts as 0, so skip those terms"
NAN = "a zero gave NaN; 0 log 0 counts as 0, so skip those terms"
DIVIDED = "a probability of 0 was divided by; 0 log 0 counts as 0, so skip those terms"
TINY = "a tiny probability is lost; skip only exact zeros, add nothing to them, and do not round"
EMPTY_ROW = "a zero count was divided by; skip the pairs whose count is 0"
COUNTS = "the counts are not divided by their total"
SKIPPED = "an impossible outcome was skipped or given a small probability; it costs inf"
NO_LOG = "a probability of 0 reached a logarithm or a division; test for it and return inf"
MISSING = "a key is missing from the model; it has probability 0, so use .get(key, 0)"
TOTAL = "this is the total; divide by the length"
UNDERFLOW = "the product of the probabilities underflows; add their logarithms"
LOG_OF_PRODUCT = "the product underflows to 0, which has no logarithm; add the logarithms"
ZEROS = {NAN: isnan, LOG_ZERO: Raises(ValueError)}

PAIRS = {
    ("the", "cat"): 2,
    ("the", "dog"): 2,
    ("a", "cat"): 1,
    ("a", "dog"): 1,
    ("of", "course"): 2,
}
WITH_ZEROS = {("a", "x"): 0.25, ("a", "y"): 0.25, ("b", "x"): 0.5, ("b", "y"): 0, ("c", "x"): 0}
FAIR, BENT = {"heads": 0.5, "tails": 0.5}, {"heads": 0.25, "tails": 0.75}
AB = {("<s>", "a"): 0.25, ("<s>", "b"): 0.75, ("a", "a"): 0.5, ("a", "b"): 0.5, ("b", "b"): 1.0}


def is_prefix_code(code: Mapping[str, str]) -> bool:
    words = list(code.values())
    binary = all(isinstance(word, str) and set(word) <= {"0", "1"} for word in words)
    return binary and not any(a.startswith(b) for a, b in permutations(words, 2))


def coding(p: dict[str, float], best: dict[str, str]) -> Case:
    """Any prefix code is right that is on average as short as `best`."""

    def valid(code: Any) -> bool:
        return code.keys() == best.keys() and is_prefix_code(code)

    def length(code: Any) -> float:
        return sum(p[symbol] * len(word) for symbol, word in code.items())

    mistakes = {
        "a symbol of probability 0 has a codeword": lambda code: any(p[x] == 0 for x in code),
        "a codeword should be a string of 0 and 1": lambda code: any(
            not isinstance(word, str) for word in code.values()
        ),
        "the codewords are reversed; put each new bit in front": lambda code: (
            not valid(code) and valid({x: word[::-1] for x, word in code.items()})
        ),
        "one codeword is the beginning of another": lambda code: not is_prefix_code(code),
        "a prefix code, but not the shortest; always merge the two least probable groups": valid,
    }
    return Example(
        p,
        expect=best,
        accept=lambda code: valid(code) and isclose(length(code), length(best)),
        mistakes=mistakes,
    )


def b_count(low: int, high: int) -> Callable[[Any], bool]:
    """Whether a result is 2,000 letters, with `b` this often and `a` elsewhere."""
    return lambda got: (
        len(got) == 2000 and set(got) <= {"a", "b"} and low <= list(got).count("b") <= high
    )


def seeding(items: list[str], seed: int) -> list[Case]:
    """Three calls of `add_noise`, in order: with a seed, with it again, and with the next one."""
    first: list[str] = []

    def valid(got: Any) -> bool:
        return len(got) == len(items) and set(got) <= set(items)

    def remember(got: Any) -> bool:
        first[:] = got
        return valid(got)

    def repeats(got: Any) -> bool:
        return list(got) == first

    about = f"{len(items)} items, rate 1"
    return [
        Example(items, 1.0, seed, about=about, expect=items, accept=remember),
        Example(
            items,
            1.0,
            seed,
            about=f"{about}, twice with one seed; the results should be equal",
            expect=items,
            accept=repeats,
            mistakes={"the same seed gives another result; pass `seed` to the generator": valid},
        ),
        Example(
            items,
            1.0,
            seed + 1,
            about=f"{about}, with two seeds; the results should differ",
            expect=items[::-1],
            accept=lambda got: valid(got) and not repeats(got),
            mistakes={"every seed gives the same result; pass `seed` to the generator": repeats},
        ),
    ]


def six_runs(got: Any) -> bool:
    return len(got) == 6 and max(got) > min(got)


MOSTLY_A = ["a"] * 1999 + ["b"]

EXERCISES = [
    Exercise(
        "entropy",
        [
            Example(
                {"a": 0.5, "b": 0.25, "c": 0.25},
                expect=1.5,
                mistakes={
                    NATS: 1.039721,
                    SIGN: -1.5,
                    "the surprises are not weighted by their probabilities": lambda got: (
                        isclose(got, 5) or isclose(got, 5 / 3)
                    ),
                    "this is the perplexity, 2 to the power of the entropy": 2.828427,
                },
            ),
            Example({"heads": 0.2, "tails": 0.8}, expect=0.721928),
            Example(
                {"a": 0.5, "b": 0.0, "c": 0.5},
                expect=1.0,
                mistakes=ZEROS | {DIVIDED: Raises(ZeroDivisionError)},
            ),
            Example({"a": 1.0}, expect=0.0),
            Example(
                {"a": 1e-9, "b": 1 - 1e-9},
                expect=3.134005e-8,
                rtol=5e-5,
                atol=0,
                mistakes={TINY: lambda got: abs(got) < 1e-4},
            ),
        ],
        [
            "Only `p.values()` matters: one term for each probability.",
            "Add up minus the probability times its log2, skipping the probabilities that are 0.",
        ],
    ),
    Exercise(
        "huffman_code",
        [
            coding(
                {"e": 0.4, "t": 0.3, "a": 0.2, "q": 0.1},
                {"e": "0", "t": "11", "a": "101", "q": "100"},
            ),
            coding(
                {"the": 0.35, "of": 0.17, "and": 0.17, "to": 0.16, "in": 0.15},
                {"the": "0", "of": "111", "and": "110", "to": "101", "in": "100"},
            ),
            coding(dict.fromkeys("abcd", 0.25), {"a": "00", "b": "01", "c": "10", "d": "11"}),
            coding({"a": 0.9, "b": 0.0, "c": 0.1}, {"a": "1", "c": "0"}),
        ],
        [
            "Keep a dictionary of codewords, empty at first, and a list of groups. A group can be "
            "a tuple: its probability, and the list of its symbols.",
            "While there is more than one group: sort, remove the first two, extend the codewords "
            "of their symbols, and add the merged group.",
            "Tied tuples are compared by their second items. Lists of strings can be compared; "
            "dictionaries cannot.",
        ],
    ),
    Exercise(
        "conditional_entropy",
        [
            Example(
                PAIRS,
                expect=0.75,
                mistakes={
                    NATS: 0.519860,
                    SIGN: -0.75,
                    "the terms are weighted by p(y|x); weight them by the joint p(x, y)": 2.0,
                    "the rows count equally; weight each by p(x)": 0.666667,
                    "this is H(first | second); condition on the first item": 0.688722,
                    "this is the joint entropy; the logarithm should be of p(y|x)": 2.25,
                    COUNTS: 6.0,
                },
            ),
            Example(
                WITH_ZEROS, expect=0.5, mistakes=ZEROS | {EMPTY_ROW: Raises(ZeroDivisionError)}
            ),
        ],
        [
            "`marginal(joint, 0)` gives c(x) for every x. Call it once, before your loop.",
            "For a pair with the count c > 0, p(x, y) is c / total and p(y|x) is c / c(x).",
        ],
    ),
    Exercise(
        "kl_divergence",
        [
            Example(
                FAIR,
                BENT,
                expect=0.207519,
                mistakes={
                    NATS: 0.143841,
                    "the arguments are swapped; this is D(q || p)": 0.188722,
                    "the fraction is upside down; it is p(x) / q(x)": -0.207519,
                    "this is the cross-entropy; the divergence is what exceeds H(p)": 1.207519,
                },
            ),
            Example(
                BENT,
                {"tails": 0.75, "heads": 0.25},
                expect=0.0,
                mistakes={"the probabilities are paired by position, not by outcome": 0.792481},
            ),
            Example(
                {"a": 1.0, "b": 0.0, "c": 0.0},
                {"a": 0.5, "b": 0.5, "c": 0.0},
                expect=1.0,
                mistakes=ZEROS | {"a term with p(x) = 0 is 0, even where q(x) = 0": inf},
            ),
            Example(
                FAIR,
                {"heads": 1.0, "tails": 0.0},
                expect=inf,
                mistakes={SKIPPED: lambda got: got < inf, NO_LOG: Raises(ZeroDivisionError)},
            ),
            Example(FAIR, {"heads": 1.0}, expect=inf, mistakes={MISSING: Raises(KeyError)}),
            Example({"heads": 1.0}, FAIR, expect=1.0),
        ],
        [
            "Loop over the outcomes of `p`, and look each one up with `q.get(x, 0)`.",
            "There are three cases, in this order: p(x) is 0; q(x) is 0; neither is.",
        ],
    ),
    Exercise(
        "mutual_information",
        [
            Example(
                PAIRS,
                expect=0.811278,
                mistakes={
                    NATS: 0.562335,
                    "the sign is wrong; mutual information is never negative": -0.811278,
                    "this is H(X) - H(Y|X); both terms should be about the same variable": 0.75,
                    COUNTS: lambda got: abs(got) > 2,
                },
            ),
            Example({("a", "x"): 1, ("a", "y"): 3, ("b", "x"): 2, ("b", "y"): 6}, expect=0.0),
            Example(WITH_ZEROS, expect=0.311278, mistakes=ZEROS),
        ],
        [
            "You have already written both terms of H(Y) - H(Y|X).",
            "Y is the second item, so its counts are `marginal(joint, 1)`. `entropy` needs "
            "probabilities, which `normalised` makes.",
        ],
    ),
    Exercise(
        "cross_entropy",
        [
            Example(
                LETTERS,
                "barb",
                about='LETTERS, "barb"',
                expect=2.5,
                mistakes={
                    NATS: 1.732868,
                    SIGN: -2.5,
                    TOTAL: 10.0,
                    "each different symbol is counted once; count every occurrence": lambda got: (
                        isclose(got, 3) or isclose(got, 2.25)
                    ),
                    "the terms are weighted by the model; the data supplies the weights": (
                        lambda got: isclose(got, 1.59375) or isclose(got, 1.59375 / 4)
                    ),
                },
            ),
            Example(LETTERS, "probable", about='LETTERS, "probable"', expect=4.25),
            Example(
                LETTERS,
                "baby",
                about='LETTERS, "baby"',
                expect=inf,
                mistakes={SKIPPED: lambda got: got < inf, NO_LOG: Raises(ValueError)},
            ),
            Example(FAIR, ["heads", "edge"], expect=inf, mistakes={MISSING: Raises(KeyError)}),
            Example(
                LETTERS,
                "abba" * 500,
                about='LETTERS, "abba" * 500',
                expect=1.5,
                mistakes={UNDERFLOW: inf, LOG_OF_PRODUCT: Raises(ValueError)},
            ),
        ],
        [
            "Loop over `symbols`, not over the model, and add up the surprises.",
            "Return inf as soon as `model.get(symbol, 0)` is 0. Otherwise divide by the length.",
        ],
    ),
    Exercise(
        "conditional_cross_entropy",
        [
            Example(
                NEXT_LETTER,
                "probable",
                about='NEXT_LETTER, "probable"',
                expect=0.625,
                mistakes={
                    NATS: 0.433217,
                    SIGN: -0.625,
                    TOTAL: 5.0,
                    "the padding is counted in the length; <s> is never predicted": 0.555556,
                    "the length is one short; every symbol is predicted, the first too": 0.714286,
                    "a wrong pair is looked up; keys are (previous, next), from <s> on": inf,
                },
            ),
            Example(
                AB,
                ["a", "a", "b", "b"],
                expect=1.0,
                mistakes={"the first symbol is not scored; predict it from <s>": 0.5},
            ),
            Example(
                AB,
                "ba",
                expect=inf,
                mistakes={SKIPPED: lambda got: got < inf, MISSING: Raises(KeyError)},
            ),
            Example(AB, "a", expect=2.0),
        ],
        [
            '`["<s>", *symbols]` pads a string or a list, and `pairwise` gives its neighbours.',
            "Each pair is a key of the model. There are as many pairs as symbols; from here on it "
            "is exercise 6.",
        ],
    ),
    Exercise(
        "add_noise",
        [
            Example(["to", "be", "or"], 0.0, 0, expect=["to", "be", "or"], keeps_input=True),
            Example(
                MOSTLY_A,
                1.0,
                1,
                about="1,999 of a and one b, rate 1; about half should come out as b",
                expect=["a", "b"] * 1000,
                accept=b_count(850, 1150),
                keeps_input=True,
                mistakes={
                    "the old item is excluded from the draw; every type may be drawn": b_count(
                        1999, 1999
                    ),
                },
            ),
            Example(
                MOSTLY_A,
                0.4,
                2,
                about="1,999 of a and one b, rate 0.4; about a fifth should come out as b",
                expect=["a", "a", "b", "a", "a"] * 400,
                accept=b_count(290, 510),
                keeps_input=True,
                mistakes={
                    "items are kept with probability `rate`, not replaced": b_count(511, 700),
                    "hardly anything changes; draw each replacement afresh from the types, not "
                    "from the tokens, and read `rate` as a probability": b_count(0, 30),
                },
            ),
            *seeding(list("abcdefgh") * 5, 3),
        ],
        [
            "`sorted(set(items))` gives the types, and `list(items)` a copy that you may change.",
            "Make one generator, before any loop. `rng.random() < rate` is true with probability "
            "`rate`, and with NumPy `rng.random(n) < rate` makes n such choices at once.",
        ],
    ),
    Exercise(
        "noisy_entropies",
        [
            Example(["a", "b", "a", "c", "a"], "word", 0.0, 3, expect=[0.5, 0.5, 0.5]),
            Example(
                ["ab", "cd"] * 1000,
                "word",
                0.1,
                6,
                about='["ab", "cd"] * 1000, "word", 0.1, 6',
                expect=[0.45, 0.47, 0.43, 0.44, 0.48, 0.45],
                accept=lambda got: six_runs(got) and 0.28 < min(got) < max(got) < 0.62,
                keeps_input=True,
                mistakes={
                    "all runs are equal; the same seed is used for each": lambda got: (
                        len(got) == 6 and max(got) == min(got) > 0
                    ),
                    "the noise piles up; start each run from the clean text": lambda got: (
                        got[0] < 0.62 < 0.85 < got[-1]
                    ),
                },
            ),
            Example(
                ["ab", "cd"] * 1000,
                "character",
                0.1,
                6,
                about='["ab", "cd"] * 1000, "character", 0.1, 6',
                expect=[1.02, 0.98, 1.05, 1.01, 0.97, 1.03],
                accept=lambda got: six_runs(got) and 0.75 < min(got) < max(got) < 1.3,
                mistakes={
                    "`unit` is ignored; this is word noise": lambda got: 0.3 < mean(got) < 0.6
                },
            ),
        ],
        [
            "One run is `noisy_copy` followed by `next_word_entropy`.",
            "The number of the run makes a good seed. Do not assign to `tokens`.",
        ],
    ),
]
