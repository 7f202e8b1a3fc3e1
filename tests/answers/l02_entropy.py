"""Model-written sample answers for 02_entropy."""

import math
import random
from collections import Counter

import numpy as np

from tests.answers import Answers

answers = Answers("02_entropy")
slip = answers.slip

slip("entropy", "nats", "log2(", "np.log(")
slip("entropy", "NaN", "log2(", "np.log2(", " if share > 0", "")
slip("entropy", "logarithm of 0", " if share > 0", "")
slip(
    "entropy", "divided by", "-share * log2(share)", "share * log2(1 / share)", " if share > 0", ""
)
slip("entropy", "tiny", "share > 0", "share > 1e-8")
slip("entropy", "tiny", "log2(share)", "log2(share + 1e-12)", " if share > 0", "")
slip("entropy", "sign", "-share", "share")
slip("entropy", "not weighted", "-share * ", "-")
slip("huffman_code", "reversed", "bit + code[symbol]", "code[symbol] + bit")
slip("huffman_code", "probability 0", " if p[symbol] > 0", "")
slip("huffman_code", "not the shortest", "p0 + p1", "p1")
slip("huffman_code", "beginning of another", '("1", ones)', '("0", ones)')
slip("conditional_entropy", "nats", "log2(", "np.log(")
slip(
    "conditional_entropy",
    "weight them by the joint",
    *("-count *", "-count / first[x] *", " / sum(first.values())", ""),
)
slip("conditional_entropy", "H(first | second)", "joint, 0", "joint, 1", "(x, _)", "(_, x)")
slip("conditional_entropy", "joint entropy", "first[x]", "sum(first.values())")
slip("conditional_entropy", "their total", " / sum(first.values())", "")
slip("conditional_entropy", "logarithm of 0", " if count > 0", "")
slip("kl_divergence", "swapped", "    return", "    p, q = q, p\n    return")
slip("kl_divergence", "nats", "log2(", "np.log(")
slip("kl_divergence", "skipped", "else inf", "else 0")
slip("kl_divergence", "missing", "q.get(x, 0)", "q[x]")
slip("kl_divergence", "cross-entropy", "p[x] / q[x]", "1 / q[x]")
slip("mutual_information", "same variable", "joint, 1", "joint, 0")
slip("mutual_information", "their total", "normalised(", "dict(")
slip("cross_entropy", "divide by the length", " / len(symbols)", "")
slip("cross_entropy", "skipped", "else inf", "else 0")
slip("cross_entropy", "every occurrence", "in symbols", "in set(symbols)")
slip("cross_entropy", "weighted by the model", "-log2", "-model[x] * log2")
slip("conditional_cross_entropy", "padding", "len(symbols)", "(len(symbols) + 1)")
slip("conditional_cross_entropy", "first symbol", '["<s>", *symbols]', "symbols")
slip("conditional_cross_entropy", "(previous, next)", "get(pair,", "get(pair[::-1],")
slip("conditional_cross_entropy", "divide by the length", " / len(symbols)", "")
slip("add_noise", "in place", "list(items)", "items")
slip("add_noise", "from the types", "sorted(set(items))", "items")
slip("add_noise", "kept with probability", "< rate", "> rate")
slip("add_noise", "as a probability", "< rate", "< rate / 100")
slip("add_noise", "every seed", "default_rng(seed)", "default_rng(0)")
slip("add_noise", "the same seed", "default_rng(seed)", "default_rng()")
slip("noisy_entropies", "same seed", "rate, seed)", "rate, 0)")
slip("noisy_entropies", "`unit` is ignored", "(tokens, unit,", '(tokens, "word",')


@answers.wrong("huffman_code", "not the shortest")
def surprises_rounded_up(p):
    code, used = {}, 0
    for symbol in sorted((x for x in p if p[x]), key=p.get, reverse=True):
        length = math.ceil(-math.log2(p[symbol]))
        code[symbol] = format(int(used * 2**length), f"0{length}b")
        used += 2**-length
    return code


@answers.wrong("kl_divergence", "by position")
def values_side_by_side(p, q):
    return sum(a * np.log2(np.divide(a, b)) for a, b in zip(p.values(), q.values()) if a)


@answers.wrong("cross_entropy", "underflows")
def logarithm_of_the_product(model, symbols):
    return -np.log2(math.prod(model.get(x, 0) for x in symbols)) / len(symbols)


@answers.wrong("add_noise", "excluded")
def always_another_type(items, rate, seed):
    rng, types = random.Random(seed), sorted(set(items))
    return [
        rng.choice([t for t in types if t != x] or types) if rng.random() < rate else x
        for x in items
    ]


@answers.wrong("noisy_entropies", "piles up")
def damage_upon_damage(tokens, unit, rate, runs):
    found = []
    for seed in range(runs):
        tokens = noisy_copy(tokens, unit, rate, seed)
        found.append(next_word_entropy(tokens))
    return found


@answers.right("entropy")
def entropy_with_a_warning(p):
    values = np.array(list(p.values()))
    return -np.nansum(values * np.log(values)) / np.log(2)


@answers.right("entropy")
def surprise_of_the_reciprocal(p):
    bits = 0
    for share in p.values():
        if share > 0:
            bits += share * math.log2(1 / share)
    return bits


@answers.right("huffman_code")
def sorting_at_each_step(p):
    groups = [(share, [symbol]) for symbol, share in p.items() if share > 0]
    code = {group[0]: "" for _, group in groups}
    while len(groups) > 1:
        (p0, zeros), (p1, ones), *rest = sorted(groups)
        for symbol in zeros:
            code[symbol] = "0" + code[symbol]
        for symbol in ones:
            code[symbol] = "1" + code[symbol]
        groups = [*rest, (p0 + p1, zeros + ones)]
    return code


@answers.right("huffman_code")
def code_by_recursion(p):
    *others, second, last = sorted((x for x in p if p[x]), key=p.get, reverse=True)
    if not others:
        return {second: "1", last: "0"}
    code = huffman_code({x: p[x] for x in others} | {second: p[second] + p[last]})
    return code | {second: code[second] + "1", last: code[second] + "0"}


@answers.right("conditional_entropy")
def row_by_row(joint):
    rows, total = {}, sum(joint.values())
    for (x, y), count in joint.items():
        if count:
            rows.setdefault(x, {})[y] = count
    return sum(sum(row.values()) / total * entropy(normalised(row)) for row in rows.values())


@answers.right("kl_divergence")
def cross_entropy_less_entropy(p, q):
    return -sum(p[x] * np.log2(q.get(x, 0)) for x in p if p[x]) - entropy(p)


@answers.right("kl_divergence")
def returning_early(p, q):
    bits = 0.0
    for x in p:
        if p[x] == 0:
            continue
        if q.get(x, 0) == 0:
            return math.inf
        bits += p[x] * math.log2(p[x] / q[x])
    return bits


@answers.right("mutual_information")
def divergence_from_independence(joint):
    p = normalised(joint)
    left, right = marginal(p, 0), marginal(p, 1)
    return kl_divergence(p, {(x, y): left[x] * right[y] for x, y in p})


@answers.right("cross_entropy")
def over_the_sample_space(model, symbols):
    p = normalised(Counter(symbols))
    return entropy(p) + kl_divergence(p, model)


@answers.right("conditional_cross_entropy")
def pairs_as_symbols(model, symbols):
    return cross_entropy(model, list(zip(["<s>"] + list(symbols), symbols)))


@answers.right("add_noise")
def one_draw_at_a_time(items, rate, seed):
    rng, types = random.Random(seed), sorted(set(items))
    return [rng.choice(types) if rng.random() < rate else item for item in items]


@answers.right("add_noise")
def noise_as_an_array(items, rate, seed):
    rng = np.random.default_rng(seed)
    draws = rng.choice(np.unique(items), len(items))
    return np.where(rng.random(len(items)) >= rate, items, draws)


@answers.right("noisy_entropies")
def other_seeds(tokens, unit, rate, runs):
    found = np.zeros(runs)
    for run in range(runs):
        found[run] = next_word_entropy(noisy_copy(tokens, unit, rate, 1000 + 17 * run))
    return found
