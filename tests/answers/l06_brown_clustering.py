"""Model-written sample answers for 06_brown_clustering."""

import itertools
import math

import numpy as np

from tests.answers import Answers

answers = Answers("06_brown_clustering")
slip = answers.slip

slip("merge", "in place", "counts.copy()", "counts")
slip("update_losses", "in place", "updated = losses + ", "updated = losses\n    updated += ")
slip("best_class", "in place", "classes.copy()", "classes")


@answers.wrong("information_terms", "NaN")
def zero_times_infinity(counts):
    p = counts / counts.sum()
    return p * np.log2(p / np.outer(p.sum(axis=1), p.sum(axis=0)))


def q_of(count, left, right, total):
    return count / total * math.log2(total * count / (left * right)) if count else 0.0


def by_definition(counts):
    total, left, right = counts.sum(), counts.sum(axis=1), counts.sum(axis=0)
    return sum(q_of(c, left[i], right[j], total) for (i, j), c in np.ndenumerate(counts))


@answers.right("class_model")
def with_arrays(bigrams, word_class, pairs):
    table = np.zeros((max(word_class.values()) + 1,) * 2)
    predicted = dict.fromkeys(word_class, 0)
    for (v, w), count in bigrams.items():
        table[word_class[v], word_class[w]] += count
        predicted[w] += count
    d, e = np.array([[word_class[word] for word in pair] for pair in pairs]).T
    emission = np.array([predicted[w] for _, w in pairs]) / table.sum(axis=0)[e]
    p = np.nan_to_num(table[d, e] / table.sum(axis=1)[d] * emission)
    return np.where(table.sum(axis=1)[d] > 0, p, 1 / len(word_class))


@answers.right("information_terms")
def cell_by_cell(counts):
    total = sum(map(sum, counts))
    return np.array(
        [[q_of(c, sum(row), sum(counts[:, j]), total) for j, c in enumerate(row)] for row in counts]
    )


@answers.right("merge")
def by_matrix_product(counts, a, b):
    target = np.eye(len(counts), dtype=int)
    target[b] = target[a]
    return target.T @ counts @ target


@answers.right("best_merge")
def last_of_the_ties(counts, candidates):
    best = None
    for a, b in itertools.combinations(candidates, 2):
        loss = by_definition(counts) - by_definition(merge(counts, a, b))
        if best is None or loss <= best[2] + 1e-12:
            best = [a, b, loss]
    return best


@answers.right("loss_table")
def table_in_loops(counts, n_free):
    c, n, left, right = counts.tolist(), counts.sum(), counts.sum(axis=1), counts.sum(axis=0)
    q = information_terms(counts)

    def loss(a, b):
        ours, theirs = left[a] + left[b], right[a] + right[b]
        result = q[a, a] + q[a, b] + q[b, a] + q[b, b]
        result -= q_of(c[a][a] + c[a][b] + c[b][a] + c[b][b], ours, theirs, n)
        for k in set(range(len(c))) - {a, b}:
            result += q[a, k] + q[b, k] - q_of(c[a][k] + c[b][k], ours, right[k], n)
            result += q[k, a] + q[k, b] - q_of(c[k][a] + c[k][b], left[k], theirs, n)
        return result

    return [[math.inf if a == b else loss(a, b) for b in range(n_free)] for a in range(n_free)]


@answers.right("loss_table")
def whole_cross_less_the_corner(counts, n_free):
    q, n, left, right = information_terms(counts), counts.sum(), counts.sum(1), counts.sum(0)
    s = q.sum(0) + q.sum(1) - np.diag(q)
    losses = np.full((n_free, n_free), np.inf)
    for a, b in itertools.combinations(range(n_free), 2):
        ours, theirs = left[a] + left[b], right[a] + right[b]
        cross = term(counts[a] + counts[b], ours, right, n)
        cross += term(counts[:, a] + counts[:, b], left, theirs, n)
        corner = term(counts[np.ix_([a, b], [a, b])].sum(), ours, theirs, n)
        appear = cross.sum() - cross[a] - cross[b] + corner
        losses[a, b] = losses[b, a] = s[a] + s[b] - q[a, b] - q[b, a] - appear
    return losses


@answers.right("loss_row")
def one_neighbour_at_a_time(counts, a, n_free):
    left, right = counts.sum(1), counts.sum(0)
    row = pooling(left[a], left[:n_free]) + pooling(right[a], right[:n_free])
    for k in np.flatnonzero(counts[a]):
        row -= pooling(counts[a, k], counts[:n_free, k])
    for k in np.flatnonzero(counts[:, a]):
        row -= pooling(counts[k, a], counts[k, :n_free])
    aa, ab, ba, bb = counts[a, a], counts[a, :n_free], counts[:n_free, a], np.diag(counts)[:n_free]
    row += pooling(aa, ab) + pooling(ba, bb) - pooling(aa + ba, ab + bb)
    row[a] = np.inf
    return row / counts.sum()


@answers.right("loss_row")
def row_by_definition(counts, a, n_free):
    kept = [by_definition(merge(counts, a, b)) if b != a else -math.inf for b in range(n_free)]
    return by_definition(counts) - np.array(kept)


@answers.right("update_losses")
def with_q_and_s(losses, counts, a, b):
    def s(c):
        q = information_terms(c)
        return q.sum(axis=0) + q.sum(axis=1) - np.diag(q)

    def both_ways(c, i, j, k):
        n, left, right = c.sum(), c.sum(axis=1), c.sum(axis=0)
        forwards = q_of(c[i, k] + c[j, k], left[i] + left[j], right[k], n)
        return forwards + q_of(c[k, i] + c[k, j], left[k], right[i] + right[j], n)

    after, updated = merge(counts, a, b), np.full(losses.shape, np.inf)
    renewed, fresh = s(after) - s(counts), loss_row(after, a, len(losses))
    for i, j in np.argwhere(np.isfinite(losses)):
        if b in (i, j):
            continue
        if a in (i, j):
            updated[i, j] = fresh[i + j - a]
            continue
        old = both_ways(counts, i, j, a) + both_ways(counts, i, j, b)
        updated[i, j] = losses[i, j] + renewed[i] + renewed[j] + old - both_ways(after, i, j, a)
    return updated


@answers.right("greedy_merges")
def recursively_with_the_last_tie(counts, losses, n_merges):
    if n_merges == 0:
        return ()
    b, a = np.argwhere(losses <= losses.min() + 1e-12)[-1]
    rest = greedy_merges(merge(counts, a, b), update_losses(losses, counts, a, b), n_merges - 1)
    return ([a, b, losses[a, b]], *rest)


@answers.right("bit_strings")
def from_the_leaves(history):
    members = {leaf: {leaf: ""} for leaf in range(len(history) + 1)}
    for a, b, _ in history:
        zero = {leaf: "0" + path for leaf, path in members[a].items()}
        members[a] = zero | {leaf: "1" + path for leaf, path in members.pop(b).items()}
    return tuple(path for _, path in sorted(members[0].items()))


@answers.right("best_class")
def trying_every_class(word_counts, classes, word):
    def kept(k):
        trial = np.array([k if w == word else c for w, c in enumerate(classes)])
        return by_definition(group(word_counts, trial, max(classes) + 1))

    return max(np.unique(classes)[::-1], key=kept)
