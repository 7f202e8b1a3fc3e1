"""Model-written sample answers for 03_ngrams."""

import itertools
import math
import random
import re
from collections import defaultdict

import numpy as np

from hmmcourse.ngrams import END, START, Counts
from tests.answers import Answers

answers = Answers("03_ngrams")


@answers.right("decode")
def decode_with_the_last_tie(source, channel, observed):
    ranked = sorted((channel[x].get(observed, 0.0) * source[x], x) for x in source)
    return [ranked[-1][1], ranked[-1][0] / math.fsum(p for p, _ in ranked)]


@answers.right("prepare")
def prepare_by_cutting(tokens):
    words = ["<num>" if re.fullmatch(r"\d[\W\d]*", t) else t.lower() for t in tokens]
    cuts = {0, len(words)} | {i + 1 for i, word in enumerate(words) if word in {".", "?", "!"}}
    return [words[a:b] + [END] for a, b in itertools.pairwise(sorted(cuts))]


@answers.right("ngrams")
def ngrams_with_a_moving_window(tokens, n):
    window, found = (START,) * n, []
    for token in tokens:
        window = window[1:] + (token,)
        found.append(window)
    return found


@answers.right("count_ngrams")
def count_into_plain_dictionaries(sentences, n):
    grams, histories = defaultdict(int), defaultdict(int)
    for sentence in sentences:
        for gram in ngrams(sentence, n):
            grams[gram] += 1
            histories[gram[:-1]] += 1
    return Counts(n, dict(grams), dict(histories))


@answers.right("probability")
def probability_by_summing(counts, gram):
    if gram not in counts.ngrams:
        return 0
    return counts.ngrams[gram] / sum(c for g, c in counts.ngrams.items() if g[:-1] == gram[:-1])


@answers.right("log_probability")
def log_probability_in_numpy(counts, tokens, floor=0):
    ps = np.array([probability(counts, gram) for gram in ngrams(tokens, counts.n)])
    return np.log(np.maximum(ps, floor)).sum() / np.log(2)


@answers.right("log_probability")
def log_probability_stopping_at_a_zero(counts, tokens, floor=0):
    total = 0
    for gram in ngrams(tokens, counts.n):
        p = max(probability(counts, gram), floor)
        if p == 0:
            return -math.inf
        total += math.log2(p)
    return total


@answers.right("cross_entropy")
def cross_entropy_token_by_token(counts, sentences, floor=0):
    grams = [gram for sentence in sentences for gram in ngrams(sentence, counts.n)]
    return -np.log2([max(floor, probability(counts, gram)) for gram in grams]).mean()


@answers.right("generate")
def generate_with_choice(counts, how_many, rng):
    sentences = []
    while len(sentences) < how_many:
        words = [START] * counts.n
        while words[-1] != END:
            history = tuple(words[len(words) - counts.n + 1 :])
            row = {g[-1]: c for g, c in counts.ngrams.items() if g[:-1] == history}
            words.append(rng.choice(list(row), p=np.array(list(row.values())) / sum(row.values())))
        sentences.append(words[counts.n :])
    return sentences


@answers.right("generate")
def generate_with_the_standard_library(counts, how_many, rng):
    draw, sentences = random.Random(int(rng.integers(2**32))), []
    for _ in range(how_many):
        gram, words = (START,) * counts.n, ()
        while gram[-1] != END:
            options = [g for g in counts.ngrams if g[:-1] == gram[1:]]
            [gram] = draw.choices(options, [counts.ngrams[g] for g in options])
            words += gram[-1:]
        sentences.append(words)
    return sentences


@answers.right("generate")
def generate_from_rows_of_probabilities(counts, how_many, rng):
    after, sentences = {}, []
    for gram in counts.ngrams:
        words, ps = after.setdefault(gram[:-1], ([], []))
        words.append(gram[-1])
        ps.append(probability(counts, gram))
    for _ in range(how_many):
        history, sentence = (START,) * (counts.n - 1), []
        while not sentence or sentence[-1] != END:
            words, ps = after[history]
            sentence.append(rng.choice(words, p=ps))
            history = (history + (sentence[-1],))[1:]
        sentences.append(sentence)
    return sentences


@answers.right("identify")
def identify_with_dictionaries(models, prior, text, floor):
    logs = {k: math.log2(prior[k]) + log_probability(models[k], text, floor) for k in models}
    weights = {k: 2 ** (value - max(logs.values())) for k, value in logs.items()}
    return {k: weight / sum(weights.values()) for k, weight in weights.items()}


@answers.right("identify")
def identify_with_logaddexp(models, prior, text, floor):
    logs = {k: np.log2(p) + log_probability(models[k], list(text), floor) for k, p in prior.items()}
    total = np.logaddexp2.reduce(list(logs.values()))
    return {k: 2 ** (value - total) for k, value in logs.items()}
