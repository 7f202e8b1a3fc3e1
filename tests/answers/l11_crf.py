"""Model-written sample answers for 11_crf."""

import itertools
import math
import re

import numpy as np
from scipy.special import logsumexp

from hmmcourse.examples.l11_crf import Weights, flatten, unflatten
from hmmcourse.hmm import Scores
from tests.answers import Answers

answers = Answers("11_crf")
slip = answers.slip

slip("memm_scores", "in place", "scores.local.copy()", "scores.local")


@answers.wrong("crf_loss", "too slow")
def sentence_by_sentence(weights, training, l2):
    theta, local = flatten(weights), training.features @ weights.feature
    state, pair = np.zeros(local.shape), np.zeros(weights.transition.shape)
    loss = l2 * theta @ theta - theta @ flatten(training.observed)
    for rows in training.batch.unpack(np.arange(len(local))):
        scores = Scores(weights.start, weights.transition, local[rows], weights.stop)
        state[rows], pairs, total = posteriors(scores)
        pair, loss = pair + pairs.sum(0), loss + total
    first, last = state[training.batch.columns[0]].sum(0), state[training.batch.last].sum(0)
    expected = flatten(Weights(first, pair, training.features.T @ state, last))
    return loss, unflatten(expected - flatten(training.observed) + 2 * l2 * theta, weights)


@answers.right("spans_to_bio")
def from_left_to_right(spans, length):
    tags = []
    for start, end, kind in sorted(spans):
        tags += ["O"] * (start - len(tags))
        for t in range(start, end):
            tags.append(("B-" if t == start else "I-") + kind)
    return tuple(tags + ["O"] * (length - len(tags)))


@answers.right("bio_to_spans")
def with_a_regular_expression(tags):
    text = "".join(tag + " " for tag in tags)
    return [
        [text.count(" ", 0, found.start()), text.count(" ", 0, found.end()), found[1]]
        for found in re.finditer(r"[BI]-(\S+) (?:I-\1 )*", text)
    ]


@answers.right("bio_to_spans")
def lengthens_a_span_that_ends_here(tags):
    spans = []
    for t, tag in enumerate(tags):
        if tag[0] == "I" and spans and spans[-1][1:] == (t, tag[2:]):
            spans[-1] = (spans[-1][0], t + 1, tag[2:])
        elif tag != "O":
            spans.append((t, t + 1, tag[2:]))
    return spans


@answers.right("span_f1")
def with_three_counters(gold, predicted):
    correct = true = found = 0
    for a, b in zip(map(bio_to_spans, gold), map(bio_to_spans, predicted)):
        correct, true, found = correct + sum(s in a for s in b), true + len(a), found + len(b)
    return [correct / (found or 1), correct / (true or 1), 2 * correct / (true + found or 1)]


@answers.right("word_features")
def as_a_set(words, t):
    padded = ["<s>"] + [word.lower() for word in words] + ["</s>"]
    low = padded[t + 1]
    values = {"word": words[t], "lower": low, "shape": word_shape(words[t]), "prefix2": low[:2]}
    values.update(suffix1=low[-1], suffix2=low[-2:], suffix3=low[-3:])
    values.update(previous=padded[t], next=padded[t + 2])
    return {name + "=" + value for name, value in values.items()} | {"bias"}


@answers.right("memm_scores")
def first_normaliser_in_stop(scores):
    local = scores.local.tolist()
    for t in range(1, len(local)):
        for i, row in enumerate(scores.transition):
            local[t - 1][i] -= logsumexp(row + scores.local[t])
    stop = [-logsumexp(scores.start + scores.local[0])] * len(scores.stop)
    return scores.start, scores.transition, local, stop


@answers.right("log_probability")
def scaled_forward(scores, path):
    score, arriving, alpha = 0.0, scores.start, np.exp(scores.start)
    for t, tag in enumerate(path):
        alpha = (alpha @ np.exp(scores.transition) if t else alpha) * np.exp(scores.local[t])
        score += arriving[tag] + scores.local[t][tag] - math.log(alpha.sum())
        arriving, alpha = scores.transition[tag], alpha / alpha.sum()
    return score + scores.stop[path[-1]] - math.log(alpha @ np.exp(scores.stop))


@answers.right("log_probability")
def word_by_word(scores, path):
    total = scores.start[path[0]] + scores.stop[path[-1]]
    for t, j in enumerate(path):
        total += scores.local[t, j]
        if t:
            total += scores.transition[path[t - 1], j]
    return total - posteriors(scores)[2]


@answers.right("crf_gradient")
def count_by_count(weights, features, path):
    state, pair, _ = posteriors(linear_scores(weights, features))
    start, transition, stop = -state[0], -pair.sum(0), -state[-1]
    feature = np.zeros(weights.feature.shape)
    start[path[0]] += 1
    stop[path[-1]] += 1
    for i, j in itertools.pairwise(path):
        transition[i, j] += 1
    for t, f in zip(*features.nonzero()):
        feature[f] -= state[t]
        feature[f, path[t]] += 1
    return [start, transition.tolist(), feature, stop]


@answers.right("crf_loss")
def table_by_table(weights, training, l2):
    local, batch = training.features @ weights.feature, training.batch
    shift = logsumexp(local, axis=1)
    factors = weights.start, weights.transition, local - shift[:, None], weights.stop
    state, pair, totals = posteriors_batch(*(np.exp(table) for table in factors), batch)
    first, last = state[: len(totals)].sum(0), state[batch.last].sum(0)
    loss, gradient = sum(totals) + shift.sum(), []
    expected = first, pair, training.features.T @ state, last
    for table, seen, due in zip(weights, training.observed, expected):
        loss += (table * (l2 * table - seen)).sum()
        gradient.append(due - seen + 2 * l2 * table)
    return loss, gradient


@answers.right("cluster_features")
def lengths_first(words, t, clusters, lengths):
    near = range(max(t - 1, 0), min(t + 2, len(words)))
    strings = {k - t: clusters.get(words[k].lower()) or "?" for k in near}
    return [f"cluster[{d}][:{n}]=" + bits[:n] for n in lengths for d, bits in strings.items()]
