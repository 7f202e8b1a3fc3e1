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

slip("spans_to_bio", "not included", "start:end]", "start:end + 1]", "start - 1)", "start)")
slip("spans_to_bio", "first word", 'f"B-', 'f"I-')
slip("spans_to_bio", "only the first", 'f"I-', 'f"B-')
slip("bio_to_spans", "fused", 'tag.startswith("I-")', 'tag != "O"')
slip("bio_to_spans", "one past", "t + 1, kind", "t, kind")
slip("bio_to_spans", "is dropped; it starts", 'tag != "O"', 'tag.startswith("B-")')
slip("bio_to_spans", "another kind", "tags[t - 1][2:] == kind", 'tags[t - 1] != "O"')
slip("bio_to_spans", "hyphen", "t + 1, kind)", 't + 1, kind.split("-")[0])')
slip("span_f1", "swapped", "return precision, recall,", "return recall, precision,")
slip("span_f1", "different sentences", "(k, *span)", "tuple(span)")
slip("span_f1", "kind", "(k, *span)", "(k, *span[:2])")
slip(
    "span_f1",
    "harmonic",
    "2 * precision * recall / (precision + recall)",
    "(precision + recall) / 2",
)
slip("span_f1", "denominator", "correct == 0", "False")
slip("word_features", "wraps round", "if t > 0", "if True")
slip("word_features", "lower case", "words[t - 1].lower()", "words[t - 1]")
slip("word_features", "as written", "word_shape(word)", "word_shape(lower)")
slip("word_features", "last n", "lower[-n:]", "lower[-n:][0]")
slip("word_features", "bias", '"bias", ', "")
slip("memm_scores", "position before", "local[:-1] -=", "local[1:] -=")
slip("memm_scores", "over the next tag", "axis=2", "axis=1")
slip("memm_scores", "first word", "scores.start - first", "scores.start")
slip("memm_scores", "stop", "np.zeros(len(scores.stop))", "scores.stop")
slip("memm_scores", "in place", "scores.local.copy()", "scores.local")
slip(
    "memm_scores",
    "overflow",
    "np.logaddexp.reduce(scores.start + scores.local[0])",
    "np.log(np.exp(scores.start + scores.local[0]).sum())",
)
slip("log_probability", "subtract ln Z", " - posteriors(scores)[2]", "")
slip("log_probability", "best path", "posteriors(scores)[2]", "viterbi(scores)[1]")
slip("log_probability", "stop", " + scores.stop[path[-1]]", "")
slip("log_probability", "start", "scores.start[path[0]] + ", "")
slip("log_probability", "transposed", "transition[i, j]", "transition[j, i]")
slip("log_probability", "logarithm", "return float(", "return np.exp(")
slip(
    "log_probability",
    "every word",
    "    score = ",
    "    scores = memm_scores(scores)\n    score = ",
)
slip("crf_gradient", "sign", "truth - state", "state - truth", ", steps,", ", -steps,")
slip("crf_gradient", "transposed", "truth[:-1].T @ truth[1:]", "truth[1:].T @ truth[:-1]")
slip("crf_gradient", "independent", "pair.sum(axis=0)", "state[:-1].T @ state[1:]")
slip(
    "crf_gradient", "counted once", "truth[:-1].T @ truth[1:]", "np.sign(truth[:-1].T @ truth[1:])"
)
slip("crf_gradient", "stop", "surplus[-1]", "0 * surplus[-1]")
slip("crf_gradient", "expected counts", "truth - state", "truth", " - pair.sum(axis=0)", "")
slip(
    "crf_gradient",
    "every word",
    "linear_scores(weights, features)",
    "memm_scores(linear_scores(weights, features))",
)
slip("crf_loss", "missing from the gradient", " + 2 * l2 * theta", "")
slip("crf_loss", "factor 2", "2 * l2 * theta", "l2 * theta")
slip("crf_loss", "missing from the loss", " + l2 * (theta @ theta)", "")
slip("crf_loss", "sign", "expected - observed", "observed - expected")
slip("crf_loss", "added back", " + peak.sum()", "")
slip("crf_loss", "overflow", "peak = ", "peak = 0 * ")
slip("crf_loss", "batch.last", "state[batch.last]", "state[batch.columns[-1]]")
slip("cluster_features", "wraps round", "0 <= t + d", "t + d")
slip("cluster_features", "lower case", ".lower()", "")
slip("cluster_features", "first n", "bits[:n]", "bits[-n:]")
slip(
    "cluster_features",
    "missing",
    'get(words[t + d].lower(), "?")',
    "__getitem__(words[t + d].lower())",
)


@answers.wrong("bio_to_spans", "last entity")
def closes_only_at_the_next_tag(tags):
    spans, start = [], None
    for t, tag in enumerate(tags):
        if start is not None and tag != f"I-{tags[start][2:]}":
            spans.append((start, t, tags[start][2:]))
            start = None
        if start is None and tag != "O":
            start = t
    return spans


@answers.wrong("span_f1", "token accuracy")
def accuracy(gold, predicted):
    return (np.mean(np.concatenate(gold) == np.concatenate(predicted)),) * 3


@answers.wrong("span_f1", "words, not entities")
def f1_of_words(gold, predicted):
    gold, predicted = np.concatenate(gold), np.concatenate(predicted)
    correct, true, found = (
        x.sum() for x in ((gold == predicted) & (gold != "O"), gold != "O", predicted != "O")
    )
    return correct / max(found, 1), correct / max(true, 1), 2 * correct / max(true + found, 1)


@answers.wrong("span_f1", "average")
def mean_over_sentences(gold, predicted):
    rows = []
    for true, found in zip(map(bio_to_spans, gold), map(bio_to_spans, predicted)):
        correct = sum(span in true for span in found)
        totals = len(found), len(true), (len(found) + len(true)) / 2
        rows.append([correct / total if total else 0 for total in totals])
    return tuple(np.mean(rows, axis=0))


@answers.wrong("memm_scores", "whole paths")
def normalised_once(scores):
    alpha = scores.start + scores.local[0]
    for local in scores.local[1:]:
        alpha = logsumexp(alpha[:, None] + scores.transition, axis=0) + local
    return scores._replace(start=scores.start - logsumexp(alpha), stop=0 * scores.stop)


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
