"""Model-written sample answers for 12_alignment."""

import math
from collections import defaultdict

import numpy as np

from tests.answers import Answers

answers = Answers("12_alignment")


@answers.right("alignment_error_rate")
def from_precision_and_recall(predicted, gold):
    a, g = ({(n, *link) for n, s in enumerate(side) for link in s} for side in (predicted, gold))
    if not a & g:
        return int(bool(a or g))
    precision, recall = len(a & g) / len(a), len(a & g) / len(g)
    return 1 - 2 * precision * recall / (precision + recall)


@answers.right("link_posteriors")
def posteriors_as_lists(local):
    gamma = [[p / sum(row) for p in row] for row in local]
    return [gamma, sum(math.log(sum(row)) - math.log(len(row)) for row in local)]


@answers.right("reestimate")
def counts_in_dictionaries(lexicon, grids, gammas):
    counts, totals = defaultdict(float), defaultdict(float)
    for grid, gamma in zip(grids, gammas):
        for entry, share in zip(grid.flat, gamma.flat):
            counts[entry] += share
            totals[lexicon.source[entry]] += share
    return [counts[k] and counts[k] / totals[e] for k, e in enumerate(lexicon.source)]


@answers.right("reestimate")
def normalised_in_place(lexicon, grids, gammas):
    table, totals = np.zeros(len(lexicon.source)), defaultdict(float)
    for grid, gamma in zip(grids, gammas):
        for t, i in np.ndindex(grid.shape):
            table[grid[t, i]] += gamma[t, i]
    for k, e in enumerate(lexicon.source):
        totals[e] += table[k]
    for k, e in enumerate(lexicon.source):
        if table[k] > 0:
            table[k] /= totals[e]
    return table


@answers.right("best_links")
def the_last_tie_wins(local):
    best = [np.flatnonzero(row == row.max())[-1] for row in local]
    return [(i - 1, t) for t, i in enumerate(best) if i > 0]


@answers.right("jump_matrix")
def rows_as_windows(jumps, length):
    line = [jumps[d] for d in range(1 - length, length)]
    rows = [line[length - 1 - i :][:length] for i in range(length)]
    return [[weight / sum(row) for weight in row] for row in rows]


@answers.right("with_empty_word")
def as_kronecker_products(moves, empty):
    jumping, resting = [[1 - empty, 0]] * 2, [[0, empty]] * 2
    return np.kron(jumping, moves) + np.kron(resting, np.eye(len(moves)))


@answers.right("with_empty_word")
def state_by_state(moves, empty):
    length = len(moves)
    transition = np.zeros((2 * length, 2 * length))
    for state in range(2 * length):
        for j in range(length):
            transition[state, j] = (1 - empty) * moves[state % length, j]
        transition[state, length + state % length] = empty
    return transition


@answers.right("viterbi_links")
def links_from_arrays(scores):
    path = np.array(viterbi(scores)[0])
    [linked] = np.nonzero(path < scores.local.shape[1] / 2)
    return set(zip(path[linked], linked))


@answers.right("jump_counts")
def cell_by_cell(steps):
    counts, length = defaultdict(float), len(steps) // 2
    for i, j in np.argwhere(steps[:, :length]):
        counts[j - i % length] += steps[i, j]
    return counts
