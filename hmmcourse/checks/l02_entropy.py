"""Visible checks for 02_entropy."""

from collections.abc import Callable, Mapping, Sequence
from itertools import permutations
from statistics import mean
from typing import Any

from hmmcourse.checking import Case, Example, Exercise, same
from hmmcourse.checks.seeds import seed_trials
from hmmcourse.examples.l02_entropy import LETTERS, NEXT_LETTER

PAIRS = {
    ("the", "cat"): 2,
    ("the", "dog"): 2,
    ("a", "cat"): 1,
    ("a", "dog"): 1,
    ("of", "course"): 2,
}
FAIR, BENT = {"heads": 0.5, "tails": 0.5}, {"heads": 0.25, "tails": 0.75}


def is_prefix_code(code: Mapping[str, str]) -> bool:
    words = list(code.values())
    binary = all(isinstance(word, str) and set(word) <= {"0", "1"} for word in words)
    return binary and not any(a.startswith(b) for a, b in permutations(words, 2))


def quality(code: Mapping[str, str], p: Mapping[str, float]) -> tuple[Any, ...]:
    """What all the best codes have in common: their symbols and their expected length."""
    backwards = {symbol: word[::-1] for symbol, word in code.items()}
    kind = "prefix" if is_prefix_code(code) else "suffix" if is_prefix_code(backwards) else "other"
    return " ".join(sorted(code)), kind, sum(p[symbol] * len(code[symbol]) for symbol in code)


def coding(p: dict[str, float], best: dict[str, str]) -> Case:
    return Example(p, expect=best, accept=lambda code: same(quality(code, p), quality(best, p)))


def damage(got: Sequence[str], items: list[str], *args: Any) -> tuple[str, float, float]:
    """What right results of `add_noise` have in common, roughly: how much stays and what comes."""
    kept = mean(old == new for old, new in zip(items, got))
    return f"{len(got)} items", kept, list(got).count(max(items)) / len(got)


def runs(got: Sequence[float], *args: Any) -> tuple[str, float]:
    """What right results of `noisy_entropies` have in common, roughly."""
    return f"{len(got)} {'varied' if max(got) > min(got) + 1e-9 else 'equal'}", mean(
        map(float, got)
    )


def b_count(low: int, high: int) -> Callable[[Any], bool]:
    """Whether a result is 1,000 letters, with `b` this often and `a` elsewhere."""
    return lambda got: (
        len(got) == 1000 and set(got) <= {"a", "b"} and low <= list(got).count("b") <= high
    )


def seeding(items: list[str], seed: int) -> list[Case]:
    """The trials of a seed, and one with other names in the same order, which a set would lose."""
    about, renamed = f"{len(items)} items, rate 1", [f"_{item}" for item in items]

    def valid(got: Any) -> bool:
        return len(got) == len(items) and set(got) <= set(items)

    trials = seed_trials(lambda number: (items, 1.0, number), seed, about, items, valid)
    about += ", with one seed, and again with _ before each item;\n"
    about += "the same draws should pick the same places among the sorted types"

    def repeats(got: Any) -> bool:
        return [item[1:] for item in got] == trials[1].expect

    return [
        *trials,
        Example(renamed, 1.0, seed, about=about, expect=renamed, accept=repeats, atol=1),
    ]


def six_runs(got: Any) -> bool:
    return len(got) == 6 and max(got) > min(got)


MOSTLY_A = ["a"] * 999 + ["b"]

EXERCISES = [
    Exercise(
        "entropy",
        [Example({"a": 0.5, "b": 0.25, "c": 0.25}, expect=1.5)],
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
        view=quality,
    ),
    Exercise(
        "conditional_entropy",
        [Example(PAIRS, expect=0.75)],
        [
            "`marginal(joint, 0)` gives c(x) for every x. Call it once, before your loop.",
            "For a pair with the count c > 0, p(x, y) is c / total and p(y|x) is c / c(x).",
        ],
    ),
    Exercise(
        "kl_divergence",
        [Example(FAIR, BENT, expect=0.207519)],
        [
            "Loop over the outcomes of `p`, and look each one up with `q.get(x, 0)`.",
            "There are three cases, in this order: p(x) is 0; q(x) is 0; neither is.",
        ],
    ),
    Exercise(
        "mutual_information",
        [Example(PAIRS, expect=0.811278)],
        [
            "You have already written both terms of H(Y) - H(Y|X).",
            "Y is the second item, so its counts are `marginal(joint, 1)`. `entropy` needs "
            "probabilities, which `normalised` makes.",
        ],
    ),
    Exercise(
        "cross_entropy",
        [Example(LETTERS, "barb", about='LETTERS, "barb"', expect=2.5)],
        [
            "Loop over `symbols`, not over the model, and add up the surprises.",
            "Return inf as soon as `model.get(symbol, 0)` is 0. Otherwise divide by the length.",
        ],
    ),
    Exercise(
        "conditional_cross_entropy",
        [Example(NEXT_LETTER, "probable", about='NEXT_LETTER, "probable"', expect=0.625)],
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
                about="999 of a and one b, rate 1; about half should come out as b",
                expect=["a", "b"] * 500,
                accept=b_count(415, 585),
                atol=0.08,
                keeps_input=True,
            ),
            Example(
                MOSTLY_A,
                0.4,
                2,
                about="999 of a and one b, rate 0.4; about a fifth should come out as b",
                expect=["a", "a", "b", "a", "a"] * 200,
                accept=b_count(130, 270),
                atol=0.08,
                keeps_input=True,
            ),
            Example(
                ["a"] + ["b"] * 999,
                0.6,
                3,
                about="one a and 999 of b, rate 0.6; about 30 % should come out as a",
                expect=list("abbabbbabb") * 100,
                accept=b_count(620, 780),
                atol=0.08,
            ),
            *seeding(list("abcdefghijkl") * 3, 3),
        ],
        [
            "`sorted(set(items))` gives the types, and `list(items)` a copy that you may change.",
            "Make one generator, before any loop. `rng.random() < rate` is true with probability "
            "`rate`, and with NumPy `rng.random(n) < rate` makes n such choices at once.",
        ],
        view=damage,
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
                atol=0.12,
                keeps_input=True,
            ),
            Example(
                ["ab", "cd"] * 1000,
                "character",
                0.1,
                6,
                about='["ab", "cd"] * 1000, "character", 0.1, 6',
                expect=[1.02, 0.98, 1.05, 1.01, 0.97, 1.03],
                accept=lambda got: six_runs(got) and 0.75 < min(got) < max(got) < 1.3,
                atol=0.12,
            ),
        ],
        [
            "One run is `noisy_copy` followed by `next_word_entropy`.",
            "The number of the run makes a good seed. Do not assign to `tokens`.",
        ],
        view=runs,
    ),
]
