"""Further examples and known mistakes for 02_entropy."""

import numpy as np
from numpy.random import Generator

from autograder.mistakes import Calls, Known, draw
from hmmcourse.checks.l02_entropy import BENT, FAIR
from hmmcourse.examples.l02_entropy import LETTERS

known = Known("02_entropy")
example, mistake = known.example, known.mistake

NATS = "this is in nats; use log2"
SIGN = "the sign is wrong; a surprise is minus the logarithm"
LOG_ZERO = "the logarithm of 0 was taken; 0 log 0 counts as 0, so skip those terms"
NAN = "a zero gave NaN; 0 log 0 counts as 0, so skip those terms"
COUNTS = "the counts are not divided by their total"
SKIPPED = "an impossible outcome was skipped or given a small probability; it costs inf"
NO_LOG = "a probability of 0 reached a logarithm or a division; test for it and return inf"
MISSING = "a key is missing from the model; it has probability 0, so use .get(key, 0)"
TOTAL = "this is the total; divide by the length"
WITH_ZEROS = {("a", "x"): 0.25, ("a", "y"): 0.25, ("b", "x"): 0.5, ("b", "y"): 0, ("c", "x"): 0}
AB = {("<s>", "a"): 0.25, ("<s>", "b"): 0.75, ("a", "a"): 0.5, ("a", "b"): 0.5, ("b", "b"): 1.0}


def named(rng: Generator, size: int, zeros: float = 0) -> dict[str, float]:
    """A distribution over the first letters, listed in any order."""
    return dict(
        zip(
            rng.permutation(list("abcdefg"[:size])).tolist(),
            draw.shares(rng, size, zeros=zeros).tolist(),
        )
    )


def joints(rng: Generator) -> Calls:
    for shape, scale in [((2, 3), 1), ((3, 2), 1), ((3, 3), 1), ((2, 2), 0.05), ((1, 3), 1)]:
        table = rng.integers(1, 9, shape) * scale
        yield ({("abc"[x], "abc"[y]): count for (x, y), count in np.ndenumerate(table)},)
    yield ({("a", "x"): 0, ("a", "y"): 3, ("b", "x"): 2, ("b", "y"): 5, ("c", "y"): 1},)


example("entropy", {"heads": 0.2, "tails": 0.8})
example("entropy", {"a": 0.5, "b": 0.0, "c": 0.5})
example("entropy", {"a": 1.0})
example("entropy", {"a": 1e-9, "b": 1 - 1e-9}, rtol=5e-5, atol=0)


@known.examples("entropy")
def entropy_examples(rng: Generator) -> Calls:
    return [(named(rng, size),) for size in (3, 4, 5, 7)] + [({"a": 0.0, "b": 0.3, "c": 0.7},)]


mistake("entropy", NATS, ("log2(", "np.log("))
mistake("entropy", SIGN, ("-share", "share"))
mistake(
    "entropy",
    "the surprises are not weighted by their probabilities",
    ("-share * ", "-"),
    ("-share * log2(share)", "-log2(share) / len(p)"),
)
mistake(
    "entropy",
    "this is the perplexity, 2 to the power of the entropy",
    ("return sum", "return 2 ** sum"),
)
mistake("entropy", NAN, ("log2(", "np.log2(", " if share > 0", ""))
mistake("entropy", LOG_ZERO, (" if share > 0", ""))
mistake(
    "entropy",
    "a probability of 0 was divided by; 0 log 0 counts as 0, so skip those terms",
    ("-share * log2(share)", "share * log2(1 / share)", " if share > 0", ""),
)
mistake(
    "entropy",
    "a tiny probability is lost; skip only exact zeros, add nothing to them, and do not round",
    ("share > 0", "share > 1e-8"),
    ("log2(share)", "log2(share + 1e-12)", " if share > 0", ""),
    ("log2(share)", "log2(share + 1e-10)", " if share > 0", ""),
)
mistake("entropy", "this is in base 10; use log2", ("log2(", "np.log10("))
mistake(
    "entropy",
    "a probability of 0 ends the sum; skip it and go on",
    """
    bits = 0.0
    for share in p.values():
        if share == 0:
            return 0.0
        bits -= share * log2(share)
    return bits
    """,
    """
    bits = 0.0
    for share in p.values():
        if share == 0:
            break
        bits -= share * log2(share)
    return bits
    """,
)


@known.examples("huffman_code")
def huffman_code_examples(rng: Generator) -> Calls:
    yield from ((named(rng, size),) for size in (2, 3, 5, 6, 7, 7))
    yield ({"an": 0.3, "a": 0.05, "n": 0.2, "nil": 0.0, "na": 0.45},)
    for counts in ([1, 1, 2, 3, 5, 8, 13, 21, 46], [3, 1, 14, 2, 9, 27, 1, 5, 20, 4, 8, 6]):
        yield ({"abcdefghijkl"[k]: count / 100 for k, count in enumerate(counts)},)


mistake("huffman_code", "a symbol of probability 0 has a codeword", (" if p[symbol] > 0", ""))
mistake(
    "huffman_code",
    "the codewords are reversed; put each new bit in front",
    ("bit + code[symbol]", "code[symbol] + bit"),
)
mistake("huffman_code", "one codeword is the beginning of another", ('("1", ones)', '("0", ones)'))
mistake(
    "huffman_code",
    "a prefix code, but not the shortest; always merge the two least probable groups",
    ("p0 + p1", "p1"),
    """
    import math
    code, used = {}, 0
    for symbol in sorted((x for x in p if p[x]), key=p.get, reverse=True):
        length = math.ceil(-math.log2(p[symbol]))
        code[symbol] = format(int(used * 2**length), f"0{length}b")
        used += 2**-length
    return code
    """,
    ("(p[symbol],", "(-p[symbol],"),
    (
        "heapq.heappop(groups)",
        "groups.pop(0)",
        "heapq.heapify(groups)",
        "groups.sort()",
        "heapq.heappush(groups,",
        "groups.append(",
    ),
    ("p0 + p1", "p0 * p1"),
)


example("conditional_entropy", WITH_ZEROS)


@known.examples("conditional_entropy")
def conditional_entropy_examples(rng: Generator) -> Calls:
    return joints(rng)


mistake("conditional_entropy", NATS, ("log2(", "np.log("))
mistake("conditional_entropy", SIGN, ("-count", "count"))
mistake(
    "conditional_entropy",
    "the terms are weighted by p(y|x); weight them by the joint p(x, y)",
    ("-count *", "-count / first[x] *", " / sum(first.values())", ""),
)
mistake(
    "conditional_entropy",
    "the rows count equally; weight each by p(x)",
    ("-count *", "-count / first[x] *", "sum(first.values())", "len(first)"),
)
mistake(
    "conditional_entropy",
    "this is H(first | second); condition on the first item",
    ("joint, 0", "joint, 1", "(x, _)", "(_, x)"),
)
mistake(
    "conditional_entropy",
    "this is the joint entropy; the logarithm should be of p(y|x)",
    ("first[x]", "sum(first.values())"),
)
mistake("conditional_entropy", COUNTS, (" / sum(first.values())", ""))
mistake(
    "conditional_entropy",
    NAN,
    ("log2(", "np.log2(", "count / first[x]", "np.divide(count, first[x])", " if count > 0", ""),
)
mistake("conditional_entropy", LOG_ZERO, (" if count > 0", ""))
mistake(
    "conditional_entropy",
    "a whole row can be 0; skip the pairs whose count is 0 before you divide",
    """
    first = marginal(joint, 0)
    shares = {pair: count / first[pair[0]] for pair, count in joint.items()}
    return -sum(joint[pair] * log2(q) for pair, q in shares.items() if q) / sum(joint.values())
    """,
)


example("kl_divergence", BENT, {"tails": 0.75, "heads": 0.25})
example("kl_divergence", {"a": 1.0, "b": 0.0, "c": 0.0}, {"a": 0.5, "b": 0.5, "c": 0.0})
example("kl_divergence", FAIR, {"heads": 1.0, "tails": 0.0})
example("kl_divergence", FAIR, {"heads": 1.0})
example("kl_divergence", {"heads": 1.0}, FAIR)


@known.examples("kl_divergence")
def kl_divergence_examples(rng: Generator) -> Calls:
    yield from ((named(rng, size), named(rng, size)) for size in (2, 3, 4, 5))
    yield named(rng, 2), named(rng, 4)
    yield {"a": 0.0, "b": 0.3, "c": 0.7}, {"b": 0.6, "c": 0.4}
    yield {"a": 0.5, "b": 0.5}, {"a": 1.0, "b": 1e-30}


mistake("kl_divergence", NATS, ("log2(", "np.log("))
mistake(
    "kl_divergence",
    "the arguments are swapped; this is D(q || p)",
    ("    return", "    p, q = q, p\n    return"),
)
mistake(
    "kl_divergence",
    "the fraction is upside down; it is p(x) / q(x)",
    ("p[x] / q[x]", "q[x] / p[x]"),
)
mistake(
    "kl_divergence",
    "this is the cross-entropy; the divergence is what exceeds H(p)",
    ("p[x] / q[x]", "1 / q[x]"),
)
mistake(
    "kl_divergence",
    "the probabilities are paired by position, not by outcome",
    """
    return sum(a * np.log2(np.divide(a, b)) for a, b in zip(p.values(), q.values()) if a)
    """,
)
mistake("kl_divergence", LOG_ZERO, (" if p[x] > 0)", ")"))
mistake(
    "kl_divergence",
    "a term with p(x) = 0 is 0, even where q(x) = 0",
    ("else inf for x in p if p[x] > 0", "else inf for x in p if p[x] > 0 or not q.get(x, 0)"),
)
mistake("kl_divergence", SKIPPED, ("else inf", "else 0"))
mistake(
    "kl_divergence",
    NO_LOG,
    ("q[x]) if q.get(x, 0) > 0", "q[x]) if x in q"),
    ("q[x]) if q.get(x, 0) > 0 else inf", "q.get(x, 0))"),
)
mistake("kl_divergence", MISSING, ("q.get(x, 0)", "q[x]"))
mistake("kl_divergence", "the terms are weighted by q; the weights are p(x)", ("p[x] *", "q[x] *"))


example("mutual_information", {("a", "x"): 1, ("a", "y"): 3, ("b", "x"): 2, ("b", "y"): 6})
example("mutual_information", WITH_ZEROS)


@known.examples("mutual_information")
def mutual_information_examples(rng: Generator) -> Calls:
    return joints(rng)


mistake(
    "mutual_information",
    NATS,
    ("return entropy", "return np.log(2) * (entropy", "entropy(joint)", "entropy(joint))"),
)
mistake(
    "mutual_information",
    "the sign is wrong; mutual information is never negative",
    ("return entropy", "return -entropy", " - cond", " + cond"),
)
mistake(
    "mutual_information",
    "this is H(X) - H(Y|X); both terms should be about the same variable",
    ("joint, 1", "joint, 0"),
)
mistake("mutual_information", COUNTS, ("normalised(", "dict("))


example("cross_entropy", LETTERS, "probable", about='LETTERS, "probable"')
example("cross_entropy", LETTERS, "baby", about='LETTERS, "baby"')
example("cross_entropy", FAIR, ["heads", "edge"])
example("cross_entropy", LETTERS, "abba" * 500, about='LETTERS, "abba" * 500')


@known.examples("cross_entropy")
def cross_entropy_examples(rng: Generator) -> Calls:
    for size, length in [(3, 5), (4, 7), (5, 1), (4, 3)]:
        yield named(rng, size), draw.words(rng, length, "a b c")
    yield {"to": 0.7, "be": 0.3, "or": 0.0}, ["to", "be", "to"]
    yield {"a": 1.0, "b": 1e-30}, "ab"


mistake("cross_entropy", NATS, ("log2(", "np.log("))
mistake("cross_entropy", SIGN, ("-log2", "log2"))
mistake("cross_entropy", TOTAL, (" / len(symbols)", ""))
mistake(
    "cross_entropy",
    "each different symbol is counted once; count every occurrence",
    ("in symbols", "in set(symbols)"),
    ("in symbols", "in set(symbols)", "len(symbols)", "len(set(symbols))"),
)
mistake(
    "cross_entropy",
    "the terms are weighted by the model; the data supplies the weights",
    ("-log2", "-model[x] * log2"),
    ("-log2", "-model[x] * log2", " / len(symbols)", ""),
)
mistake("cross_entropy", SKIPPED, ("else inf", "else 0"))
mistake(
    "cross_entropy",
    NO_LOG,
    ("model.get(x, 0) > 0", "x in model"),
    ("model[x]) if model.get(x, 0) > 0 else inf", "model.get(x, 0))"),
)
mistake("cross_entropy", MISSING, ("model.get(x, 0)", "model[x]"))
mistake(
    "cross_entropy",
    "the product of the probabilities underflows; add their logarithms",
    """
    import math
    return -np.log2(math.prod(model.get(x, 0) for x in symbols)) / len(symbols)
    """,
)
mistake(
    "cross_entropy",
    "this divides by the size of the model; divide by the length of the text",
    ("len(symbols)", "len(model)"),
)


example("conditional_cross_entropy", AB, ["a", "a", "b", "b"])
example("conditional_cross_entropy", AB, "ba")
example("conditional_cross_entropy", AB, "a")
example("conditional_cross_entropy", AB, "a" * 1200, about=f'{AB}, "a" * 1200')


@known.examples("conditional_cross_entropy")
def conditional_cross_entropy_examples(rng: Generator) -> Calls:
    for length, types in [(5, "a b"), (3, "a b c"), (1, "a b"), (6, "to be"), (2, "a b")]:
        words, text = types.split(), draw.words(rng, length, types)
        rows = {x: draw.shares(rng, len(words)) for x in ["<s>", *words]}
        yield {(x, y): q for x in rows for y, q in zip(words, rows[x])}, text
    yield AB | {("b", "a"): 0.0}, "aba"


mistake("conditional_cross_entropy", NATS, ("log2(", "np.log("))
mistake("conditional_cross_entropy", SIGN, ("-log2", "log2"))
mistake("conditional_cross_entropy", TOTAL, (" / len(symbols)", ""))
mistake(
    "conditional_cross_entropy",
    "the padding is counted in the length; <s> is never predicted",
    ("len(symbols)", "(len(symbols) + 1)"),
)
mistake(
    "conditional_cross_entropy",
    "the length is one short; every symbol is predicted, the first too",
    ("len(symbols)", "(len(symbols) - 1)"),
)
mistake(
    "conditional_cross_entropy",
    "the first symbol is not scored; predict it from <s>",
    ('["<s>", *symbols]', "symbols"),
    ('["<s>", *symbols]', "symbols", "len(symbols)", "len(given)"),
)
mistake("conditional_cross_entropy", SKIPPED, ("else inf", "else 0"))
mistake("conditional_cross_entropy", MISSING, ("model.get(pair, 0)", "model[pair]"))
mistake(
    "conditional_cross_entropy",
    NO_LOG,
    ("model.get(pair, 0)", "model.get(pair)", "q > 0", "q is not None"),
)
mistake(
    "conditional_cross_entropy",
    "the context stays <s>; move it on after each symbol",
    ("get(pair,", 'get(("<s>", pair[1]),'),
)


@known.examples("add_noise", keeps_input=True)
def add_noise_examples(rng: Generator) -> Calls:
    return [(["tea"], 1.0, 0), (["b", "a", "b"], 0.0, 4)]


mistake(
    "add_noise",
    "the old item is excluded from the draw; every type may be drawn",
    """
    import random
    rng, types = random.Random(seed), sorted(set(items))
    return [
        rng.choice([t for t in types if t != x] or types) if rng.random() < rate else x
        for x in items
    ]
    """,
)
mistake("add_noise", "items are kept with probability `rate`, not replaced", ("< rate", "> rate"))
mistake(
    "add_noise",
    "the same seed gives another result; pass `seed` to the generator",
    ("default_rng(seed)", "default_rng()"),
)
mistake(
    "add_noise",
    "every seed gives the same result; pass `seed` to the generator",
    ("default_rng(seed)", "default_rng(0)"),
)
mistake(
    "add_noise",
    "replacements are drawn from the tokens; draw them evenly from the types",
    ("sorted(set(items))", "items"),
)
mistake(
    "add_noise",
    "the last type is never drawn; the upper end of `integers` is already left out",
    ("integers(len(types)", "integers(len(types) - 1"),
)
mistake(
    "add_noise",
    "the order of a set changes from run to run; sort the types",
    ("sorted(set(items))", "sorted(set(items), key=lambda item: zlib.crc32(item.encode()))"),
)


@known.examples("noisy_entropies")
def noisy_entropies_examples(rng: Generator) -> Calls:
    yield draw.words(rng, 12, "to be or"), "character", 0.0, 2
    yield draw.words(rng, 9), "word", 0.0, 1


mistake(
    "noisy_entropies",
    "all runs are equal; the same seed is used for each",
    ("rate, seed)", "rate, 0)"),
)
mistake(
    "noisy_entropies",
    "the noise piles up; start each run from the clean text",
    """
    found = []
    for seed in range(runs):
        tokens = noisy_copy(tokens, unit, rate, seed)
        found.append(next_word_entropy(tokens))
    return found
    """,
)
mistake(
    "noisy_entropies",
    "`unit` is ignored; this is word noise",
    ("(tokens, unit,", '(tokens, "word",'),
)
