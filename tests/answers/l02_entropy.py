"""Model-written sample answers for 02_entropy."""

import math
import random
from collections import Counter

import numpy as np

from tests.answers import Answers

answers = Answers("02_entropy")
slip = answers.slip

slip("add_noise", "in place", "list(items)", "items")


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


@answers.wrong("add_noise", "independently")
def an_exact_number_of_positions(items, rate, seed):
    rng, types, noisy = random.Random(seed), sorted(set(items)), list(items)
    for position in rng.sample(range(len(items)), round(rate * len(items))):
        noisy[position] = rng.choice(types)
    return noisy
