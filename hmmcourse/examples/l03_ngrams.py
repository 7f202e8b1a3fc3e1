"""The worked examples of the lesson on n-grams."""

from collections import Counter

from hmmcourse.ngrams import Counts, Gram

BIT_CHANNEL = {"0": {"0": 0.6, "1": 0.4}, "1": {"0": 0.3, "1": 0.7}}
"""`BIT_CHANNEL[sent][received]` is p(received | sent)."""

SODA = ["He", "can", "buy", "the", "can", "of", "soda", "."]
BARGAIN = ["It", "was", "the", "greatest", "buy", "of", "all", "."]


def spelled(counts: dict[str, int]) -> Counter[Gram]:
    """Counts whose keys are written as phrases: "a b" stands for ("a", "b")."""
    return Counter({tuple(phrase.split()): count for phrase, count in counts.items()})


TOY = ["a", "b", "a", "b", "c", "a"]
TOY_MODEL = [
    Counts(1, spelled({"a": 3, "b": 2, "c": 1}), spelled({"": 6})),
    Counts(
        2,
        spelled({"<s> a": 1, "a b": 2, "b a": 1, "b c": 1, "c a": 1}),
        spelled({"<s>": 1, "a": 2, "b": 2, "c": 1}),
    ),
    Counts(
        3,
        spelled({"<s> <s> a": 1, "<s> a b": 1, "a b a": 1, "b a b": 1, "a b c": 1, "b c a": 1}),
        spelled({"<s> <s>": 1, "<s> a": 1, "a b": 2, "b a": 1, "b c": 1}),
    ),
]
"""The counts of orders 1, 2 and 3 in `TOY`."""
