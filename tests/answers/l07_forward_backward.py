"""Model-written sample answers for 07_forward_backward."""

import math

import numpy as np

from tests.answers import Answers

answers = Answers("07_forward_backward")
slip = answers.slip

slip("posteriors_batch", "in place", "v = local[here] * beta[:n]", "v = local[here]; v *= beta[:n]")


@answers.wrong("log_likelihood_batch", "too slow")
def one_at_a_time(model, sequences):
    totals = []
    for observed in sequences:
        arriving, sums = model.start, []
        for row in model.emission.T[observed]:
            alpha = arriving * row
            sums.append(alpha.sum())
            alpha /= sums[-1] or 1
            arriving = alpha @ model.transition
        totals.append(np.log([*sums, alpha @ model.end]).sum())
    return totals


@answers.wrong("posteriors_batch", "too slow")
def sentence_by_sentence(start, transition, local, stop, batch):
    found = [
        posteriors(Scores(*map(log, (start, transition, rows, stop))))
        for rows in batch.unpack(local)
    ]
    state = np.empty(local.shape)
    state[batch.place] = np.concatenate([f[0] for f in found])
    return state, sum(f[1].sum(0) for f in found), [f[2] for f in found]


@answers.right("joint_probability")
def factor_by_factor(model, path, observed):
    p, choices = 1, model.start
    for state, symbol in zip(path, observed):
        p *= choices[state] * model.emission[state][symbol]
        choices = model.transition[state]
    return p if model.stop is None else p * model.stop[path[-1]]


@answers.right("forward")
def forward_with_lists(model, observed):
    states, arriving, rows = range(len(model.start)), model.start, []
    for symbol in observed:
        rows.append([arriving[j] * model.emission[j, symbol] for j in states])
        arriving = [sum(rows[-1][i] * model.transition[i, j] for i in states) for j in states]
    return rows


@answers.right("backward")
def backward_by_recursion(model, observed):
    if len(observed) == 1:
        return [model.end]
    later = backward(model, observed[1:])
    return [(model.transition * model.emission[:, observed[1]] * later[0]).sum(1), *later]


@answers.right("arc_probability")
def arcs_from_right_to_left(model, observed):
    beta = model.stop
    for symbol in observed[::-1]:
        beta = [sum(r[symbol] * b for r, b in zip(row, beta)) for row in model.arcs]
    return np.dot(model.start, beta)


def log_total(xs):
    top = max(xs)
    return top if top == -math.inf else top + math.log(sum(math.exp(x - top) for x in xs))


@answers.right("log_sum_exp")
def line_by_line(values, axis=0):
    if values.ndim == 1:
        return log_total(values)
    return [log_total(line) for line in (values.T if axis == 0 else values)]


@answers.right("log_sum_exp")
def applied_along_the_axis(values, axis=0):
    """For one dimension, the result is an array with no axes."""
    return np.apply_along_axis(log_total, axis, values)


@answers.right("log_forward")
def log_forward_cell_by_cell(scores):
    alpha = np.zeros(scores.local.shape)
    alpha[0] = scores.start + scores.local[0]
    for t in range(1, len(alpha)):
        for j, arcs in enumerate(scores.transition.T):
            alpha[t, j] = log_sum_exp(alpha[t - 1] + arcs) + scores.local[t, j]
    return alpha


@answers.right("log_forward")
def scaled_forward(scores):
    arriving, offset, rows = np.exp(scores.start), 0, []
    for local in np.exp(scores.local):
        u = arriving * local
        rows.append(np.log(u) + offset)
        offset += np.log(u.sum() or 1)
        arriving = u / (u.sum() or 1) @ np.exp(scores.transition)
    return rows


@answers.right("log_forward")
def with_own_log_sum_exp(scores):
    rows = [scores.start + scores.local[0]]
    for local in scores.local[1:]:
        rows.append(log_sum_exp(scores.transition.T + rows[-1], axis=1) + local)
    return np.array(rows)


@answers.right("log_backward")
def log_backward_with_loops(scores):
    rows = [scores.stop]
    for local in scores.local[:0:-1]:
        rows.append([log_total(row + local + rows[-1]) for row in scores.transition])
    return rows[::-1]


@answers.right("log_backward")
def scaled_backward(scores):
    beta, offset, rows = np.exp(scores.stop), 0, [scores.stop]
    for local in np.exp(scores.local[:0:-1]):
        beta = np.exp(scores.transition) @ (local * beta)
        rows.append(np.log(beta) + offset)
        offset += np.log(beta.sum() or 1)
        beta /= beta.sum() or 1
    return rows[::-1]


@answers.right("posteriors")
def posteriors_arc_by_arc(scores):
    length, states = scores.local.shape
    alpha, beta = log_forward(scores), log_backward(scores)
    total = log_sum_exp(alpha[-1] + scores.stop)
    pair = np.zeros((length - 1, states, states))
    if total == -np.inf:
        return np.zeros((length, states)), pair, total
    for t, i, j in np.ndindex(pair.shape):
        step = scores.transition[i, j] + scores.local[t + 1, j]
        pair[t, i, j] = np.exp(alpha[t, i] + step + beta[t + 1, j] - total)
    return np.exp(alpha + beta - total), pair, total


@answers.right("posteriors")
def scaled_posteriors(scores):
    arriving, transition, local, stop = map(np.exp, scores)
    alphas, sums = [], []
    for row in local:
        sums.append(arriving @ row)
        alphas.append(arriving * row / sums[-1])
        arriving = alphas[-1] @ transition
    sums.append(alphas[-1] @ stop)
    if not sums[-1] > 0:
        return np.zeros(local.shape), np.zeros((len(local) - 1, *transition.shape)), -math.inf
    beta, pairs = stop / sums[-1], []
    last = alphas[-1] * beta
    for t in range(len(local) - 1, 0, -1):
        step = transition * local[t] * beta / sums[t]
        pairs.append(alphas[t - 1][:, None] * step)
        beta = step.sum(1)
    return [pair.sum(1) for pair in pairs[::-1]] + [last], pairs[::-1], np.log(sums).sum()


@answers.right("log_likelihood_batch")
def padded_in_log_space(model, sequences):
    lengths = np.array([len(s) for s in sequences])
    padded = np.zeros((len(sequences), lengths.max()), int)
    for row, sequence in zip(padded, sequences):
        row[: len(sequence)] = sequence
    emit, move = np.log(model.emission.T), np.log(model.transition)
    alpha = np.log(model.start) + emit[padded[:, 0]]
    for t in range(1, lengths.max()):
        stepped = np.logaddexp.reduce(alpha[:, :, None] + move, axis=1) + emit[padded[:, t]]
        alpha = np.where((t < lengths)[:, None], stepped, alpha)
    return np.logaddexp.reduce(alpha + np.log(model.end), axis=1).tolist()


@answers.right("log_likelihood_batch")
def rescaled_at_every_position(model, sequences):
    batch = pack(sequences)
    alpha, totals = np.empty((len(sequences), len(model.start))), np.zeros(len(sequences))
    for t, column in enumerate(batch.columns):
        n = column.stop - column.start
        arriving = alpha[:n] @ model.transition if t else model.start
        u = arriving * model.emission.T[batch.symbols[column]]
        alpha[:n] = u * reciprocal(u.sum(1))[:, None]
        totals[:n] += log(u.sum(1))
    return batch.restore(totals + log(alpha @ model.end))


@answers.right("posteriors_batch")
def batch_in_log_space(start, transition, local, stop, batch):
    start, move, local, stop = map(np.log, (start, transition, local, stop))
    columns = [np.arange(c.start, c.stop) for c in batch.columns]
    steps = [(a[: len(b)], b) for a, b in zip(columns, columns[1:])]
    alpha, beta, pair = local.copy(), np.tile(stop, (len(local), 1)), np.zeros(move.shape)
    alpha[columns[0]] += start
    for before, here in steps:
        alpha[here] += np.logaddexp.reduce(alpha[before][:, :, None] + move, axis=1)
    totals = np.logaddexp.reduce(alpha[batch.last] + stop, axis=1)
    shift = np.where(np.isfinite(totals), totals, 0)
    for before, here in steps[::-1]:
        onward = move + (local[here] + beta[here])[:, None, :]
        beta[before] = np.logaddexp.reduce(onward, axis=2)
        pair += np.exp((alpha[before] - shift[: len(here), None])[:, :, None] + onward).sum(0)
    shifts = np.concatenate([shift[: len(column)] for column in columns])
    return np.exp(alpha + beta - shifts[:, None]), pair, batch.restore(totals)
