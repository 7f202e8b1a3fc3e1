"""Hidden tests for 03_ngrams. The oracles scan the text itself, in exact fractions."""

import itertools
import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from numpy.random import Generator

from autograder.suite import Suite
from hmmcourse.checking import Case, same
from hmmcourse.checks.l03_ngrams import seeded
from hmmcourse.ngrams import END, START, Counts, Gram

suite = Suite()
Sentences = Sequence[Sequence[str]]
WORDS = ["sun", "rain", "wind", "fog", "snow", "hail", "ice", "dew"]


def random_text(rng: Generator, length: int, types: Sequence[str] = WORDS[:4]) -> list[str]:
    """Tokens with unequal frequencies, so that both repeated and unseen n-grams occur."""
    weights = 1 / (1 + rng.permutation(len(types)))
    return [types[k] for k in rng.choice(len(types), length, p=weights / weights.sum())]


def random_sentences(rng: Generator, how_many: int) -> list[list[str]]:
    return [random_text(rng, 2 + k % 7) for k in range(how_many)]


def gram_at(tokens: Sequence[str], i: int, n: int) -> Gram:
    return tuple(tokens[k] if k >= 0 else START for k in range(i - n + 1, i + 1))


def all_grams(sentences: Sentences, n: int) -> list[Gram]:
    return [gram_at(tokens, i, n) for tokens in sentences for i in range(len(tokens))]


def tally(grams: Sequence[Gram], n: int) -> Counts:
    return Counts(n, Counter(grams), Counter(gram[:-1] for gram in grams))


def counts_of(sentences: Sentences, n: int) -> Counts:
    return tally(all_grams(sentences, n), n)


def relative_frequency(seen: Sequence[Gram], gram: Gram) -> Fraction | None:
    """The share of `gram` among the n-grams with its history; None if there are none."""
    following = [other[-1] for other in seen if other[:-1] == gram[:-1]]
    return Fraction(following.count(gram[-1]), len(following)) if following else None


def exact(train: Sentences, n: int, test: Sentences, floor: float) -> Fraction:
    """The probability of the test sentences, as one product that cannot underflow."""
    seen, product = all_grams(train, n), Fraction(1)
    for gram, times in Counter(all_grams(test, n)).items():
        product *= max(relative_frequency(seen, gram) or 0, Fraction(floor)) ** times
    return product


def log2(p: Fraction) -> float:
    return math.log2(p.numerator) - math.log2(p.denominator) if p else -math.inf


def decode_case(rng: Generator, outputs: Sequence[str], missing: bool) -> Case:
    """Built backwards: a joint table is drawn, and the source and channel are read off it."""
    messages, joint = WORDS[:4], rng.integers(1, 30, (4, len(outputs)))
    column = rng.integers(len(outputs))
    if missing:
        joint[rng.choice(4, 2, replace=False), column] = 0
    source = dict(zip(messages, (joint.sum(axis=1) / joint.sum()).tolist()))
    channel = {
        x: {y: count / sum(row) for y, count in zip(outputs, row) if count}
        for x, row in zip(messages, joint.tolist())
    }
    posterior = dict(zip(messages, joint[:, column] / joint[:, column].sum()))
    best = messages[joint[:, column].argmax()]

    def accept(got: Any) -> bool:
        message, p = got
        return same([posterior[message], p], [posterior[best]] * 2)

    return Case(
        source, channel, outputs[int(column)], expect=(best, posterior[best]), accept=accept
    )


@suite.part("decode", 6, "random sources and channels")
def decode_random(rng: Generator) -> list[Case]:
    return [decode_case(rng, WORDS[:size], missing=False) for size in (4, 6, 7) * 3]


@suite.part("decode", 3, "outputs that some messages cannot give")
def decode_missing(rng: Generator) -> list[Case]:
    return [decode_case(rng, WORDS[3:], missing=True) for _ in range(6)]


def prepare_case(tokens: list[str]) -> Case:
    text = re.sub(r"(?<!\S)\d[^a-z\s]*(?!\S)", "<num>", " ".join(tokens).lower())
    lines = re.sub(r"(?<!\S)([.!?]) ", "\\1\n", text).splitlines()
    return Case(tokens, expect=[[*line.split(), END] for line in lines])


@suite.part("prepare", 4, "case and sentence boundaries")
def prepare_words(rng: Generator) -> Iterator[Case]:
    for length in range(2, 8):
        words = [random_text(rng, length, ["Sun", "rain", "FOG", ","]) for _ in range(3)]
        stops = rng.permutation([".", "!", "?"]).tolist()
        yield prepare_case([token for row, stop in zip(words, stops) for token in [*row, stop]])


@suite.part("prepare", 3, "numbers, and tokens that only look like numbers or stops")
def prepare_numbers(rng: Generator) -> Iterator[Case]:
    for a, b in rng.integers(1, 999, (4, 2)):
        numbers = [f"{a}", f"{a}.{b}", f"{a},{b:03}", f"{a}/{b}", f"{b}%"]
        others = [f"{a}th", f"b{b}", f"{a}e{b}", f"${b}", "etc.", "...", "!?", "-", "nan"]
        yield prepare_case([*rng.permutation(numbers + others).tolist(), "."])


@suite.part("prepare", 2, "unfinished sentences, stops in a row and no tokens")
def prepare_edges(rng: Generator) -> Iterator[Case]:
    for tail in [[], ["."], ["?", "!"], [".", "rain"], ["!", ".", "fog", "sun"]]:
        yield prepare_case(random_text(rng, 3) + tail)
    yield prepare_case([])


def ngrams_case(tokens: Sequence[str], n: int) -> Case:
    grams = all_grams([tokens], n)
    return Case(tokens, n, expect=grams, accept=lambda got: list(got) == grams)


@suite.part("ngrams", 4, "bigrams")
def ngrams_two(rng: Generator) -> list[Case]:
    return [ngrams_case(random_text(rng, length), 2) for length in (4, 7, 12)]


@suite.part("ngrams", 4, "orders 1 and 3 to 6")
def ngrams_any(rng: Generator) -> list[Case]:
    return [ngrams_case(random_text(rng, 9 + n), n) for n in (1, 3, 4, 5, 6)]


@suite.part(
    "ngrams",
    2,
    "strings, and short and empty sequences; the input is left as it was",
    keeps_input=True,
)
def ngrams_edges(rng: Generator) -> Iterator[Case]:
    for length, n in [(0, 1), (0, 3), (1, 1), (1, 4), (2, 5), (8, 3)]:
        yield ngrams_case(random_text(rng, length), n)
        yield ngrams_case("".join(random_text(rng, length, "ab c")), n)


def count_case(sentences: Sentences, n: int) -> Case:
    return Case(sentences, n, expect=counts_of(sentences, n))


@suite.part("count_ngrams", 4, "the counts of the n-grams", judged=lambda counts: counts[1])
def count_grams(rng: Generator) -> list[Case]:
    return [count_case(random_sentences(rng, 6), n) for n in (1, 2, 3, 4)]


@suite.part("count_ngrams", 4, "the counts of the histories, in one sentence")
def count_one(rng: Generator) -> list[Case]:
    return [count_case([random_text(rng, 40)], n) for n in (2, 3, 5)]


@suite.part("count_ngrams", 4, "many sentences, unigrams, strings and empty sentences")
def count_many(rng: Generator) -> Iterator[Case]:
    for n in (1, 2, 4):
        yield count_case([*random_sentences(rng, 9), []], n)
        yield count_case(["".join(random_text(rng, size, "ab c")) for size in (9, 1, 5)], n)


def probability_cases(rng: Generator, orders: Sequence[int], unseen: bool) -> Iterator[Case]:
    for n in orders:
        seen = all_grams(random_sentences(rng, 10), n)
        asked = [seen[k] for k in rng.choice(len(seen), 2 if unseen else 6, replace=False)]
        if unseen:
            asked += [(*asked[0][:-1], "hail"), ("hail", *asked[1][1:]), tuple(random_text(rng, n))]
        for gram in asked:
            yield Case(tally(seen, n), gram, expect=float(relative_frequency(seen, gram) or 0))


@suite.part("probability", 2, "seen bigrams")
def probability_bigrams(rng: Generator) -> Iterator[Case]:
    return probability_cases(rng, [2], unseen=False)


@suite.part("probability", 2, "seen n-grams of orders 3 and 4")
def probability_longer(rng: Generator) -> Iterator[Case]:
    return probability_cases(rng, [3, 3, 4], unseen=False)


@suite.part("probability", 1, "unigrams")
def probability_unigrams(rng: Generator) -> Iterator[Case]:
    return probability_cases(rng, [1, 1], unseen=True)


@suite.part("probability", 2, "unseen words and histories")
def probability_unseen(rng: Generator) -> Iterator[Case]:
    return probability_cases(rng, [2, 2, 3, 4], unseen=True)


def log_case(train: Sentences, n: int, tokens: Sequence[str], floor: float) -> Case:
    return Case(counts_of(train, n), tokens, floor, expect=log2(exact(train, n, [tokens], floor)))


@suite.part("log_probability", 5, "possible sentences")
def log_possible(rng: Generator) -> Iterator[Case]:
    train = random_sentences(rng, 14)
    return (log_case(train, n, tokens, 0) for n in (1, 2, 3) for tokens in train[4:7])


@suite.part("log_probability", 3, "zeros, floors and no tokens")
def log_zeros(rng: Generator) -> Iterator[Case]:
    train = random_sentences(rng, 14)
    for n, floor in itertools.product((1, 2, 3), (0, 0.001, 0.4)):
        yield log_case(train, n, [*train[6], "hail", *random_text(rng, 3)], floor)
    yield log_case(train, 2, [], 0)


@suite.part("log_probability", 2, "a text whose probability underflows")
def log_long(rng: Generator) -> Iterator[Case]:
    rare = [f"word{k}" for k in range(200)]
    yield log_case([rare], 1, random_text(rng, int(rng.integers(150, 190)), rare[:9]), 0)
    yield log_case(random_sentences(rng, 9), 2, random_text(rng, 30, WORDS) + rare[:40], 1e-12)


def entropy_case(train: Sentences, n: int, test: Sentences, floor: float) -> Case:
    bits = -log2(exact(train, n, test, floor)) / len(all_grams(test, n))
    return Case(counts_of(train, n), test, floor, expect=bits)


@suite.part("cross_entropy", 3, "one sentence")
def entropy_one(rng: Generator) -> Iterator[Case]:
    train = random_sentences(rng, 14)
    return (entropy_case(train, n, [train[3 + n]], 0) for n in (1, 2, 3))


@suite.part("cross_entropy", 3, "sentences of different lengths")
def entropy_many(rng: Generator) -> Iterator[Case]:
    train = [[*tokens, END] for tokens in random_sentences(rng, 14)]
    return (entropy_case(train, n, train[: 3 + n], 0) for n in (1, 2, 3))


@suite.part("cross_entropy", 2, "zeros and floors")
def entropy_zeros(rng: Generator) -> Iterator[Case]:
    train = random_sentences(rng, 9)
    for n, floor in itertools.product((1, 3), (0, 0.01)):
        yield entropy_case(train, n, [[*random_text(rng, 5), "hail"]], floor)


def generate_case(rng: Generator, n: int, how_many: int, weigh: bool, rare: int = 0) -> Case:
    """After each history, a word's count in the sample is binomial; allow it a chance of 1e-10.

    So many `rare` words, seen once each, would gain much if the counts were smoothed.
    """
    kinds = [[*random_text(rng, length), END] for length in (1, 2, 3, 4)]
    kinds[1][0] = "snow"  # so that the first word is a real choice, and an uneven one
    counts = counts_of(kinds[:1] * (12 + rare) + kinds + [[f"w{k}", END] for k in range(rare)], n)

    def plausible(count: int, trials: int, p: float) -> bool:
        """Chernoff's bound: a share q turns up with probability at most exp(-trials KL(q, p))."""
        q = count / trials
        return trials * sum(a * math.log(a / b) for a, b in [(q, p), (1 - q, 1 - p)] if a) < 23

    def accept(got: Any) -> bool:
        sample = counts_of(got, n)
        closed = all(list(tokens).index(END) == len(tokens) - 1 for tokens in got)
        if not (len(got) == how_many and closed and sample.ngrams.keys() <= counts.ngrams.keys()):
            return False
        return not weigh or all(
            plausible(sample.ngrams[gram], trials, count / counts.histories[gram[:-1]])
            for gram, count in counts.ngrams.items()
            if (trials := sample.histories[gram[:-1]])
        )

    return Case(counts, how_many, rng.spawn(1)[0], expect="a sample of the model", accept=accept)


@suite.part("generate", 3, "sentences that the model allows", seconds=3)
def generate_possible(rng: Generator) -> list[Case]:
    return [generate_case(rng, n, size, weigh=False) for n, size in [(2, 30), (3, 1), (4, 25)]]


@suite.part("generate", 6, "frequencies in a sample, orders 2 and 3", seconds=3)
def generate_frequencies(rng: Generator) -> list[Case]:
    return [
        generate_case(rng, 2, 1500, weigh=True, rare=20),
        generate_case(rng, 3, 600, weigh=True),
    ]


@suite.part("generate", 2, "frequencies in a sample, order 1", seconds=3)
def generate_unigrams(rng: Generator) -> list[Case]:
    return [generate_case(rng, 1, 600, weigh=True)]


@suite.part("generate", 1, "the random numbers come from `rng`", seconds=3)
def generate_seeded(rng: Generator) -> list[Case]:
    return seeded(int(rng.integers(10, 1000)))


def identify_case(rng: Generator, n: int, size: int, text: str, floor: float, even: bool) -> Case:
    texts = {name: ["".join(random_text(rng, 40, "abc "))] for name in WORDS[:size]}
    weights = [1] * size if even else (1 + rng.permutation(size)).tolist()
    prior = {name: weight / sum(weights) for name, weight in reversed(list(zip(texts, weights)))}
    joint = {name: Fraction(prior[name]) * exact(texts[name], n, [text], floor) for name in texts}
    posterior = {name: float(p / sum(joint.values())) for name, p in joint.items()}
    models = {name: counts_of(train, n) for name, train in texts.items()}
    return Case(models, prior, text, floor, expect=posterior)


@suite.part("identify", 4, "equal priors")
def identify_even(rng: Generator) -> Iterator[Case]:
    for n, size in [(1, 3), (2, 4), (3, 2), (2, 3)]:
        yield identify_case(rng, n, size, "".join(random_text(rng, 5, "abc ")), 0.02, even=True)


@suite.part("identify", 3, "unequal priors")
def identify_uneven(rng: Generator) -> Iterator[Case]:
    for n, size in [(1, 2), (2, 5), (3, 4)]:
        yield identify_case(rng, n, size, "".join(random_text(rng, 4, "abc ")), 0.05, even=False)


@suite.part("identify", 2, "a text whose probability underflows")
def identify_long(rng: Generator) -> Iterator[Case]:
    for size in (2, 3):
        text = "".join(random_text(rng, 4, "abc ") + random_text(rng, 40, "xyz"))
        yield identify_case(rng, 1, size, text, 1e-10, even=True)
