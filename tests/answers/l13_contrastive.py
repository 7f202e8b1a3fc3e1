"""Model-written sample answers for 13_contrastive."""

import functools
from collections import defaultdict

import numpy as np
from scipy.special import logsumexp

from tests.answers import Answers

answers = Answers("13_contrastive")


@answers.right("tag_dictionary")
def with_lists(observed, gold, n_words, n_tags, least):
    seen = [[j for w, j in zip(observed, gold) if w == word] for word in range(n_words)]
    return [[j in row or len(row) < least for j in range(n_tags)] for row in seen]


@answers.right("tag_dictionary")
def opening_the_rare_rows(observed, gold, n_words, n_tags, least):
    allowed = np.zeros((n_words, n_tags), dtype=bool)
    allowed[observed, gold] = True
    allowed[np.bincount(observed, minlength=n_words) < least] = True
    return allowed


@answers.right("spelling_features")
def as_a_set(word, is_frequent):
    features = {"shape=" + word_shape(word), "word=" + word if is_frequent else "rare"}
    return features | {f"suffix{n}=" + word[-n:] for n in range(1, min(len(word), 4))}


@answers.right("emission_loss")
def tag_by_tag(weights, lexicon, counts, l2):
    loss, gradient = l2 * (weights * weights).sum(), 2 * l2 * weights
    for j in range(weights.shape[1]):
        rows = np.flatnonzero(lexicon.allowed[:, j])
        x, c = lexicon.features.toarray()[rows], counts[rows, j]
        log_b = x @ weights[:, j] - logsumexp(x @ weights[:, j])
        loss -= c @ log_b
        gradient[:, j] += c.sum() * np.exp(log_b) @ x - c @ x
    return [loss, gradient.tolist()]


@answers.right("neighbours")
def editing_copies(words, swap, delete):
    found = {tuple(words)}
    for t in range(len(words)):
        swapped, shorter = list(words), list(words)
        if swap and t:
            swapped[t - 1], swapped[t] = swapped[t], swapped[t - 1]
        if delete:
            del shorter[t]
        found |= {tuple(swapped), tuple(shorter)}
    return found - {()}


@answers.right("log_contrast")
def relative_to_the_sentence(tables, words, swap, delete):
    own = log_mass(tables, words)
    return -logsumexp([log_mass(tables, o) - own for o in neighbours(words, swap, delete)])


@answers.right("lattice")
def shared_beginnings_and_endings(words, swap, delete):
    """A node is the set of endings that can follow it, which gives the smallest such graph."""
    near = frozenset(neighbours(words, swap, delete))
    waiting, nodes, arcs = [near], {near}, []
    while waiting:
        node = waiting.pop()
        for word in {ending[0] for ending in node}:
            rest = frozenset(ending[1:] for ending in node if ending[0] == word)
            if () in rest:
                arcs.append((node, frozenset(), word))
            if rest := rest - {()}:
                arcs.append((node, rest, word))
                waiting += [rest] * (rest not in nodes)
                nodes.add(rest)
    order = [*sorted(nodes, key=lambda node: -max(map(len, node))), frozenset()]
    return [[order.index(a), order.index(b), word] for a, b, word in arcs]


@answers.right("lattice")
def numbered_another_way(words, swap, delete):
    n = len(words)
    lower = [3 * i + 2 for i in range(n)] + [3 * n]
    arcs = [(3 * i, 3 * i + 3, words[i]) for i in range(n)]
    if swap or delete:
        arcs += [(lower[i], lower[i + 1], words[i]) for i in range(2, n)]
    for i in range(n - 1):
        if words[i] == words[i + 1]:
            continue
        if swap:
            arcs += [(3 * i, 3 * i + 1, words[i + 1]), (3 * i + 1, lower[i + 2], words[i])]
        if delete:
            arcs.append((3 * i, lower[i + 2], words[i + 1]))
    if delete and n > 1:
        arcs.append((3 * (n - 2), 3 * n, words[n - 2]))
    return arcs


@answers.right("lattice_forward")
def pulling_into_each_node(tables, arcs):
    entering, rows = defaultdict(list), [np.full(len(tables.start), -np.inf)]
    for source, target, word in arcs:
        entering[target].append((source, word))
    for node in range(1, max(entering) + 1):
        terms = [rows[0]]
        for source, word in entering[node]:
            before = np.logaddexp.reduce(tables.transition.T + rows[source], axis=1)
            terms.append((before if source else tables.start) + tables.word[word])
        rows.append(functools.reduce(np.logaddexp, terms))
    return [row.tolist() for row in rows]


@answers.right("lattice_counts")
def arc_by_arc(tables, arcs):
    alpha, rho = lattice_forward(tables, arcs), lattice_backward(tables, arcs)
    total = logsumexp(tables.start + rho[0])
    start, transition, read, stop = (np.zeros(table.shape) for table in tables)
    for source, target, word in arcs:
        ends = target == len(rho) - 1
        out = tables.stop if ends else np.logaddexp.reduce(tables.transition + rho[target], axis=1)
        ahead = tables.word[word] + out - total
        if source == 0:
            here = np.exp(tables.start + ahead)
            start += here
        else:
            pairs = np.exp(np.reshape(alpha[source], (-1, 1)) + tables.transition + ahead)
            here = pairs.sum(axis=0)
            transition += pairs
        read[word] += here
        stop += here * ends
    return (start, transition, read, stop), total


@answers.right("contrastive_loss")
def table_by_table(weights, lexicon, own, near, l2):
    loss = l2 * sum((table**2).sum() for table in weights)
    gradient = [2 * l2 * table for table in weights]
    for sign, lattices in [(-1, own), (1, near)]:
        counts, total = batch_counts(tables_of(weights, lexicon), lattices)
        counts = counts._replace(word=lexicon.features.toarray().T @ counts.word)
        loss += sign * total
        gradient = [old + sign * new for old, new in zip(gradient, counts)]
    return loss, gradient
