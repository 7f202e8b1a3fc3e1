"""Model-written sample answers for 03_ngrams."""

import itertools
import math
import random
import re
from collections import Counter, defaultdict

import numpy as np

from hmmcourse.ngrams import END, START, Counts
from tests.answers import Answers

answers = Answers("03_ngrams")
slip = answers.slip

slip("decode", "source is ignored", "p * channel", "channel")
slip("decode", "backwards", "channel[x].get(observed, 0)", "channel[observed].get(x, 0)")
slip("decode", "joint probability", " / sum(joint.values())", "")
slip("decode", "a row lacks", ".get(observed, 0)", "[observed]")
slip("prepare", "case is not folded", "token.lower()", "token")
slip("prepare", "after the last stop", "in sentences if sentence", "in sentences[:-1]")
slip("prepare", "empty sentence", " if sentence]", "]")
slip("prepare", "more than digits", "token[0].isdigit()", "token.isdigit()")
slip("prepare", "with a letter", " and not any(map(str.isalpha, token))", "")
slip("prepare", "exactly", 'token in (".", "!", "?")', 'token[-1] in ".!?"')
slip("ngrams", "<s> is predicted", "(n - 1)", "n")
slip("ngrams", "too little padding", "(n - 1)", "min(1, n - 1)")
slip("ngrams", "END is added", "list(tokens)", "list(tokens) + [END]")
slip("ngrams", "history is reversed", "in range(n)", "in [*range(n - 1)[::-1], n - 1]")
slip("ngrams", "must be a tuple", "list(zip(", "list(map(list, zip(", "range(n))", "range(n)))")
slip("ngrams", "a string is not a list", "list(tokens)", "tokens")
slip("count_ngrams", "crosses", "in sentences:", "in [[w for s in sentences for w in s]]:")
slip("count_ngrams", "add its count", "0) + count", "0) + 1")
slip("count_ngrams", "all but the last", "gram[:-1]", "gram[1:]")
slip("probability", "joint probability", "/ total", "/ counts.ngrams.total()")
slip("probability", "history is reversed", "gram[:-1]", "gram[:-1][::-1]")
slip("probability", "divides by 0", " if total else 0.0", "")
slip("log_probability", "nats", "math.log2", "math.log")
slip("log_probability", "underflows", "sum(map(math.log2, ps))", "np.log2(math.prod(ps))")
slip("log_probability", "is an error", "-math.inf if 0 in ps else ", "")
slip("log_probability", "skipped", "-math.inf if 0 in ps else ", "", ", ps)", ", filter(None, ps))")
slip(
    "log_probability",
    "only zeros",
    "max(probability(counts, gram),",
    "(probability(counts, gram) or",
)
slip("cross_entropy", "padding", "map(len, sentences)", "len(s) + counts.n - 1 for s in sentences")
slip("cross_entropy", "per sentence", "sum(map(len, sentences))", "len(sentences)")
slip("cross_entropy", "floor is not passed", "sentence, floor)", "sentence)")
slip("generate", "equally likely", " * count", "")
slip("generate", "END is left off", "return sentences", "return [s[:-1] for s in sentences]")
slip("generate", "unigram", "sentence[-1])[1:]", "sentence[-1])[-(counts.n - 1) :]")
slip("generate", "unseen history", "(*history, sentence[-1])[1:]", "(sentence[-1], *history)[:-1]")
slip("generate", "is the same", "(counts.n - 1)", "(counts.n - 1); rng = np.random.default_rng(0)")
slip("identify", "prior is left out", "math.log2(prior[k]) + ", "")
slip("identify", "add its logarithm", "math.log2(prior[k])", "prior[k]")
slip("identify", "underflow", "(logs - logs.max())", "logs")
slip("identify", "bases are mixed", "2 ** (", "np.exp(")
slip("identify", "not normalised", " / joint.sum()", "")


@answers.wrong("count_ngrams", "final position")
def histories_from_a_window_of_their_own(sentences, n):
    grams, histories = Counter(), Counter()
    for sentence in sentences:
        padded = (START,) * (n - 1) + tuple(sentence)
        grams.update(ngrams(sentence, n))
        histories.update(padded[i : i + n - 1] for i in range(len(padded) - n + 2))
    return Counts(n, grams, histories)


@answers.wrong("cross_entropy", "pool the tokens")
def mean_of_means(counts, sentences, floor=0):
    return np.mean([-log_probability(counts, s, floor) / len(s) for s in sentences])


@answers.wrong("generate", "is the same")
def always_the_likeliest(counts, how_many, rng):
    sentence = []
    while END not in sentence and len(sentence) < 20:
        history = ngrams([*sentence, END], counts.n)[-1][:-1]
        sentence.append(next(g[-1] for g, _ in counts.ngrams.most_common() if g[:-1] == history))
    return [sentence] * how_many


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
