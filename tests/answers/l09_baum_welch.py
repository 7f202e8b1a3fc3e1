"""Model-written sample answers for 09_baum_welch."""

import math

import numpy as np
from scipy.special import logsumexp, psi

from hmmcourse.examples.l09_baum_welch import Counts
from tests.answers import Answers

answers = Answers("09_baum_welch")
slip = answers.slip


slip("maximise", "in place", "fallback.astype(float)", "fallback")


@answers.wrong("em_step", "in place")
def overwrites_the_model(model, sequences):
    each, totals = zip(*(expected_counts(model, observed) for observed in sequences))
    new = maximise(Counts(*map(sum, zip(*each))), model)
    model.emission[:] = new.emission
    return new, sum(totals)


@answers.wrong("corpus_counts", "too slow")
def one_at_a_time(model, batch):
    each, totals = zip(*(expected_counts(model, row) for row in batch.unpack(batch.symbols)))
    return Counts(*map(sum, zip(*each))), sum(totals)


@answers.right("count_paths")
def count_in_lists(sequences, paths, n_states, n_symbols):
    moves = [[0] * (n_states + 1) for _ in range(n_states + 1)]
    emission = [[0] * n_symbols for _ in range(n_states)]
    for observed, path in zip(sequences, paths):
        for i, j in zip([-1, *path], [*path, -1]):
            moves[i][j] += 1
        for state, symbol in zip(path, observed):
            emission[state][symbol] += 1
    *rows, start = moves
    return start[:-1], [row[:-1] for row in rows], emission, [row[-1] for row in rows]


@answers.right("maximise")
def state_by_state(counts, old):
    transition, emission = old.transition.copy(), old.emission.copy()
    stop = None if old.stop is None else old.stop.copy()
    for i in range(len(transition)):
        if leaving := sum(counts.transition[i]) + (0 if stop is None else counts.stop[i]):
            transition[i] = counts.transition[i] / leaving
            if stop is not None:
                stop[i] = counts.stop[i] / leaving
        if visits := sum(counts.emission[i]):
            emission[i] = counts.emission[i] / visits
    start = counts.start / sum(counts.start) if any(counts.start) else old.start
    return old._replace(start=start, transition=transition, emission=emission, stop=stop)


@answers.right("expected_counts")
def with_its_own_scaled_passes(model, observed):
    emission, transition = np.zeros(model.emission.shape), np.zeros(model.transition.shape)
    alphas, total, arriving = [], 0, model.start
    for symbol in observed:
        alpha = arriving * model.emission[:, symbol]
        if not alpha.any():
            break
        total += math.log(alpha.sum())
        alphas.append(alpha / alpha.sum())
        arriving = alphas[-1] @ model.transition
    if not alpha @ model.end:
        return Counts(0 * alpha, transition, emission, 0 * alpha), -math.inf
    gamma = last = alphas[-1] * model.end / (alphas[-1] @ model.end)
    for t in reversed(range(len(observed))):
        emission[:, observed[t]] += gamma
        if t:
            joint = alphas[t - 1][:, None] * model.transition
            xi = np.nan_to_num(joint / joint.sum(axis=0)) * gamma
            transition, gamma = transition + xi, xi.sum(axis=1)
    return Counts(gamma, transition, emission, last), total + math.log(alphas[-1] @ model.end)


@answers.right("expected_counts")
def position_by_position(model, observed):
    gamma, xi, total = posteriors(model.scores(observed))
    emission = np.zeros(model.emission.shape)
    for t, symbol in enumerate(observed):
        emission[:, symbol] += gamma[t]
    return Counts(gamma[0], xi.sum(axis=0), emission, gamma[-1]), total


@answers.right("em_step")
def with_running_totals(model, sequences):
    tables, log_likelihood = [0, 0, 0, 0], 0
    for observed in sequences:
        counts, total = expected_counts(model, observed)
        tables = [so_far + table for so_far, table in zip(tables, counts)]
        log_likelihood += total
    return [maximise(Counts(*tables), model), log_likelihood]


@answers.right("corpus_counts")
def with_unbuffered_addition(model, batch):
    local = model.emission[:, batch.symbols].T
    state, pair, totals = posteriors_batch(model.start, model.transition, local, model.end, batch)
    emission = np.zeros(model.emission.T.shape)
    np.add.at(emission, batch.symbols, state)
    return (sum(state[: len(totals)]), pair, emission.T, sum(state[batch.last])), sum(totals)


@answers.right("corpus_counts")
def with_bincount(model, batch):
    local = model.emission.T[batch.symbols]
    state, pair, totals = posteriors_batch(model.start, model.transition, local, model.end, batch)
    emission = [np.bincount(batch.symbols, row, model.emission.shape[1]) for row in state.T]
    first, last = state[batch.columns[0]].sum(0), state[batch.last].sum(0)
    return Counts(first, pair, np.array(emission), last), totals.sum()


@answers.right("corpus_counts")
def token_by_token(model, batch):
    local = model.emission.T[batch.symbols]
    state, pair, totals = posteriors_batch(model.start, model.transition, local, model.end, batch)
    emission = np.zeros(model.emission.shape)
    for symbol, row in zip(batch.symbols, state):
        emission[:, symbol] += row
    first, last = state[batch.columns[0]].sum(0), state[batch.last].sum(0)
    return Counts(first, pair, emission, last), totals.sum()


@answers.right("corpus_counts")
def with_its_own_passes_in_log_space(model, batch):
    start, steps, local, stop = model.scores(batch.symbols)
    alpha, beta, pair = local + start, np.tile(stop, (len(local), 1)), np.zeros(steps.shape)
    columns = [np.arange(column.start, column.stop) for column in batch.columns]
    links = [(before[: len(here)], here) for before, here in zip(columns, columns[1:])]
    for before, here in links:
        alpha[here] = np.logaddexp.reduce(alpha[before, :, None] + steps, axis=1) + local[here]
    totals = np.logaddexp.reduce(alpha[batch.last] + stop, axis=1)
    shift = np.where(np.isfinite(totals), totals, 0)
    for before, here in reversed(links):
        onwards = steps + (local[here] + beta[here])[:, None]
        beta[before] = np.logaddexp.reduce(onwards, axis=2)
        pair += np.exp(alpha[before, :, None] + onwards - shift[: len(here), None, None]).sum(0)
    state = np.exp(alpha + beta - np.concatenate([shift[: len(c)] for c in columns])[:, None])
    emission = [np.bincount(batch.symbols, row, model.emission.shape[1]) for row in state.T]
    return (state[columns[0]].sum(0), pair, emission, state[batch.last].sum(0)), totals.sum()


@answers.right("arc_counts")
def in_log_space(start, arcs, observed):
    steps = np.log(arcs).transpose(2, 0, 1)[observed]
    alphas, betas = [np.log(start)], [np.zeros(len(start))]
    for step, mirrored in zip(steps, steps[::-1]):
        alphas.append(np.logaddexp.reduce(alphas[-1][:, None] + step))
        betas.append(np.logaddexp.reduce(mirrored + betas[-1], axis=1))
    if (total := logsumexp(alphas[-1])) == -math.inf:
        raise ValueError("impossible")
    xi = np.exp(np.array(alphas)[:-1, :, None] + steps + np.array(betas)[-2::-1, None] - total)
    return np.stack([xi[observed == symbol].sum(0) for symbol in range(arcs.shape[2])], axis=2)


@answers.right("arc_counts")
def as_the_statement_scales(start, arcs, observed):
    alphas, scales = [start], []
    for symbol in observed:
        column = alphas[-1] @ arcs[:, :, symbol]
        if column.sum() == 0:
            raise ValueError("impossible")
        alphas.append(column / column.sum())
        scales.append(column.sum())
    counts, beta = np.zeros(arcs.shape), np.ones(len(start))
    for t in range(len(observed) - 1, -1, -1):
        step = arcs[:, :, observed[t]]
        counts[:, :, observed[t]] += alphas[t][:, None] * step * beta / scales[t]
        beta = step @ beta / scales[t]
    return counts


@answers.right("bakis")
def from_diagonals(n_states, jump):
    rows = [
        row / row.sum() for row in sum(np.eye(n_states, n_states + 1, k) for k in range(jump + 1))
    ]
    return [row[:-1].tolist() for row in rows], [row[-1] for row in rows]


@answers.right("tie")
def with_masks(counts, groups):
    return [counts[groups == group].sum(axis=0) for group in groups]


@answers.right("fit_gaussians")
def from_moments(state, values, floor):
    means = [np.average(values, weights=column) for column in state.T]
    squares = [np.average(values**2, weights=column) for column in state.T]
    return means, [max(floor, square - mean**2) for mean, square in zip(means, squares)]


@answers.right("variational_weights")
def entry_by_entry(counts, prior):
    return [
        [math.exp(psi(x)) / math.exp(psi(total)) if x > 0 else 0 for x in row]
        for row, total in zip(counts + prior, np.sum(counts + prior, axis=1))
    ]
