"""Model-written sample answers for 12_alignment."""

import math
from collections import Counter, defaultdict

import numpy as np

from tests.answers import Answers

answers = Answers("12_alignment")
slip = answers.slip

slip("alignment_error_rate", "F1", "1 - 2 *", "2 *")
slip("alignment_error_rate", "precision", "map(len, gold)", "map(len, predicted)")
slip("alignment_error_rate", "no links at all", " if total else 0.0", "")
slip("link_posteriors", "wrong direction", "local / totals", "local / local.sum(axis=0)")
slip("link_posteriors", "is missing", " / local.shape[1]", "")
slip("link_posteriors", "a position too", "local.shape[1]", "(local.shape[1] - 1)")
slip("link_posteriors", "bits", "np.log(", "np.log2(")
slip("link_posteriors", "underflows", "[1]).sum()", "[1]).prod())", "np.log(", "np.log((")
slip(
    "link_posteriors",
    "every target word",
    " / local.shape[1]).sum()",
    ").sum() - np.log(len(local.T))",
)
slip("reestimate", "these are the counts", " / np.where(totals > 0, totals, 1)", "")
slip("reestimate", "flat arrays", "grids, axis=None", "grids")
slip("reestimate", "wrong direction", "lexicon.source", "lexicon.target")
slip("reestimate", "NaN", "np.where(totals > 0, totals, 1)", "totals")
slip("reestimate", "whole table", "np.where(totals > 0, totals, 1)", "counts.sum()")
slip("reestimate", "minlength", ", minlength=len(lexicon.source)", "")
slip("best_links", "off by one", "column - 1", "column")
slip("best_links", "wrong way round", "(column - 1, t)", "(t, column - 1)")
slip("best_links", "empty word has a link", " if column}", "}")
slip("jump_matrix", "not renormalised", "weights.sum(axis=1, keepdims=True)", "sum(jumps.values())")
slip("jump_matrix", "not renormalised", ", keepdims=True", "")
slip("jump_matrix", "backwards", "j - i", "i - j")
slip("jump_matrix", "columns sum to 1", "axis=1", "axis=0")
slip("jump_matrix", "direction of a jump", "j - i", "abs(j - i)")
slip("with_empty_word", "not scaled", "(1 - empty) * ", "")
slip("with_empty_word", "forgets", "np.eye(len(moves))", "np.ones(moves.shape) / len(moves)")
slip("with_empty_word", "same row", "[rows, rows]", "[rows, rows[::-1]]")
slip("with_empty_word", "transposed", "* moves", "* moves.T")
slip("viterbi_links", "off by one", "{(state, t)", "{(state - 1, t)")
slip("viterbi_links", "empty word has a link", "state <", "state <=")
slip("viterbi_links", "transitions are ignored", "viterbi(scores)", "scores.local.argmax(1), 0")
slip("jump_counts", "normalised", "(moves, d)", "(moves, d) / moves.sum()")
slip("jump_counts", "backwards", "(moves, d)", "(moves, -d)")
slip("jump_counts", "out of the twins", " + steps[length:, :length]", "")
slip(
    "jump_counts",
    "position of its own",
    "len(steps) // 2",
    "len(steps)",
    " + steps[length:, :length]",
    "",
)


@answers.wrong("alignment_error_rate", "averaged")
def mean_over_sentences(predicted, gold):
    return np.mean([len(a ^ g) / (len(a) + len(g) or 1) for a, g in zip(predicted, gold)])


@answers.wrong("alignment_error_rate", "pooled")
def one_big_set(predicted, gold):
    a, g = set().union(*predicted), set().union(*gold)
    return len(a ^ g) / (len(a) + len(g) or 1)


@answers.wrong("reestimate", "repeated entry")
def fancy_increment(lexicon, grids, gammas):
    counts = np.zeros(len(lexicon.source))
    for grid, gamma in zip(grids, gammas):
        counts[grid] += gamma
    return np.nan_to_num(counts / np.bincount(lexicon.source, counts)[lexicon.source])


@answers.wrong("reestimate", "total of 0")
def divides_by_an_empty_total(lexicon, grids, gammas):
    counts, totals = Counter(), Counter()
    for grid, gamma in zip(grids, gammas):
        for entry, share in zip(grid.flat, gamma.ravel().tolist()):
            counts[entry] += share
            totals[lexicon.source[entry]] += share
    return [counts[k] / totals[e] for k, e in enumerate(lexicon.source)]


@answers.wrong("viterbi_links", "off by one after the empty word")
def numbered_after_dropping(scores):
    real = [state for state in viterbi(scores)[0] if 2 * state < len(scores.start)]
    return {(state, t) for t, state in enumerate(real)}


@answers.wrong("jump_counts", "into a twin")
def every_step_is_a_jump(steps):
    counts, length = Counter(), len(steps) // 2
    for (i, j), count in np.ndenumerate(steps):
        counts[j % length - i % length] += count
    return counts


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
