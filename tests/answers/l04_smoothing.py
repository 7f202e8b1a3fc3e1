"""Model-written sample answers for 04_smoothing."""

import math
from collections import Counter, defaultdict

import numpy as np

from hmmcourse.ngrams import START
from tests.answers import Answers

answers = Answers("04_smoothing")
slip = answers.slip


E_STEP = "lambdas * ((1 / mixed) @ table)"
slip("expected_counts", "in place", E_STEP, "(1 / mixed) @ np.multiply(table, lambdas, out=table)")


slip("push", "in place", "return pushed", "lambdas[:] = pushed\n    return lambdas")


@answers.right("add_lambda")
def add_lambda_as_a_mixture(counts, gram, n_types, extra):
    total = counts.histories[gram[:-1]]
    trust = total / (total + extra * n_types)
    return trust * counts.ngrams[gram] / max(total, 1) + (1 - trust) / n_types


@answers.right("good_turing")
def good_turing_with_arrays(seen, n_possible):
    n = np.append(np.bincount(seen), 0).astype(float)
    n[0] = n_possible - len(seen)
    c = np.flatnonzero(n)
    raw = np.where(n[c + 1] > 0, (c + 1) * n[c + 1] / n[c], c) / sum(seen)
    return dict(zip(c[::-1], raw[::-1] / (raw @ n[c])))


@answers.right("components")
def components_row_by_row(model, tokens):
    size, padded, rows = len(model[0].ngrams), [START] * len(model) + list(tokens), []
    for end in range(len(model), len(padded)):
        rows.append([1 / size])
        for k, counts in enumerate(model):
            history = tuple(padded[end - k : end])
            total = counts.histories[history]
            rows[-1].append(counts.ngrams[(*history, padded[end])] / total if total else 1 / size)
    return rows


@answers.right("expected_counts")
def expected_counts_with_loops(table, lambdas):
    counts = [0.0] * len(lambdas)
    for row in table:
        joint = [weight * p for weight, p in zip(lambdas, row)]
        for j, p in enumerate(joint):
            counts[j] += p / math.fsum(joint)
    return counts


@answers.right("expected_counts")
def expected_counts_from_a_table_of_shares(table, lambdas):
    joint = table * lambdas
    return (joint / joint.sum(axis=1, keepdims=True)).sum(axis=0)


@answers.right("fit_lambdas")
def fit_lambdas_with_lists(table, start, tolerance, max_steps=1000):
    path = [list(start)]
    while len(path) < 2 or any(abs(a - b) >= tolerance for a, b in zip(*path[-2:])):
        counts = [0.0] * len(start)
        for row in table.tolist():
            mixed = sum(weight * p for weight, p in zip(path[-1], row))
            counts = [c + weight * p / mixed for c, weight, p in zip(counts, path[-1], row)]
        path.append([count / sum(counts) for count in counts])
    return path[: max_steps + 1]


@answers.right("interpolate")
def interpolate_with_a_loop(train, heldout, test, n, tolerance):
    tuning, scoring = (np.array(components(count_orders(train, n), t)) for t in (heldout, test))
    *_, lambdas = fit_lambdas(tuning, np.ones(n + 1) / (n + 1), tolerance)
    return list(lambdas), -sum(math.log2(row @ lambdas) for row in scoring) / len(test)


@answers.right("push")
def push_with_a_list(lambdas, j, value):
    return [value if k == j else x * (1 - value) / (1 - lambdas[j]) for k, x in enumerate(lambdas)]


@answers.right("make_buckets")
def make_buckets_as_lists(seen, cap):
    buckets = []
    for count in sorted(set(seen))[::-1]:
        group = [c for c in seen if c == count]
        if buckets and sum(buckets[-1] + group) <= cap:
            buckets[-1] += group
        else:
            buckets.append(group)
    return {count: b for b, bucket in enumerate([*buckets, [0]]) for count in bucket}


@answers.right("fit_buckets")
def fit_buckets_by_overwriting(table, buckets, n_buckets, tolerance):
    start = np.ones_like(table[0]) / len(table[0])
    result, rows = [fit_lambdas(table, start, tolerance)[-1]] * n_buckets, defaultdict(list)
    for row, bucket in zip(table, buckets):
        rows[bucket].append(row)
    for bucket in rows:
        result[bucket] = fit_lambdas(np.array(rows[bucket]), start, tolerance)[-1]
    return result


@answers.right("kneser_ney")
def kneser_ney_by_recursion(model, tokens, discount):
    after = defaultdict(Counter)
    for gram, count in model[-1].ngrams.items():
        after[gram[:-1]][gram[-1]] = count
    for counts in model[1:]:
        for gram in counts.ngrams:
            after[gram[1:-1]][gram[-1]] += 1

    def p(history, word):
        lower = p(history[1:], word) if history else 1 / len(model[0].ngrams)
        if not (row := after[history]):
            return lower
        return (
            max(row[word] - discount, 0) / row.total() + discount * len(row) / row.total() * lower
        )

    return [p(gram[:-1], gram[-1]) for gram in ngrams(tokens, len(model))]
