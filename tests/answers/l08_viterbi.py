"""Model-written sample answers for 08_viterbi."""

import heapq
import math

import numpy as np

from tests.answers import Answers

answers = Answers("08_viterbi")


@answers.wrong("viterbi_batch", "too slow")
def one_at_a_time(model, sequences):
    return [viterbi(model.scores(observed))[0] for observed in sequences]


def last_best(values):
    return max(range(len(values)), key=lambda i: (values[i], i))


@answers.right("greedy")
def greedy_with_lists(scores):
    path = (last_best([a + b for a, b in zip(scores.start, scores.local[0])]),)
    for row in scores.local[1:]:
        path += (last_best([a + b for a, b in zip(scores.transition[path[-1]], row)]),)
    return path


@answers.right("viterbi_step")
def step_with_the_last_tie(previous, transition, local):
    states = range(len(local))
    back = [last_best([previous[i] + transition[i][j] for i in states]) for j in states]
    return [previous[i] + transition[i][j] + local[j] for j, i in enumerate(back)], back


@answers.right("backtrace")
def backtrace_into_an_array(back, last):
    path = np.full(len(back), last)
    for t in reversed(range(len(back) - 1)):
        path[t] = back[t + 1][path[t + 1]]
    return path


@answers.right("viterbi")
def from_right_to_left(scores):
    ahead, choices = scores.stop + scores.local[-1], []
    for local in scores.local[-2::-1]:
        options = scores.transition + ahead
        choices.append(options.argmax(1))
        ahead = options.max(1) + local
    path = [last_best(scores.start + ahead)]
    for choice in reversed(choices):
        path.append(choice[path[-1]])
    return path, max(scores.start + ahead)


@answers.right("viterbi")
def with_growing_lists(scores):
    column = scores.start + scores.local[0]
    back = [np.zeros(len(column), dtype=int)]
    for row in scores.local[1:]:
        column, pointers = viterbi_step(column, scores.transition, row)
        back.append(pointers)
    column = column + scores.stop
    return backtrace(np.array(back), column.argmax()), column.max()


@answers.right("trigram_step")
def trigram_loops(previous, transition, local):
    best, back = np.zeros(transition.shape[1:]), np.zeros(transition.shape[1:])
    for i, j in np.ndindex(best.shape):
        options = previous[:, i] + transition[:, i, j] + local[j]
        best[i, j], back[i, j] = max(options), last_best(options)
    return best, back


@answers.right("semiring_total")
def backward_total(weights, plus, times):
    beta = weights.stop
    for local in weights.local[:0:-1]:
        beta = np.array([plus.reduce(times(times(row, local), beta)) for row in weights.transition])
    return plus.reduce(times(times(weights.start, weights.local[0]), beta))


@answers.right("n_best")
def with_heaps(scores, n):
    states = range(len(scores.start))
    cells = [[(scores.start[j] + scores.local[0, j], (j,))] for j in states]
    for row in scores.local[1:]:
        old = sum(cells, [])
        cells = [
            heapq.nlargest(n, [(s + scores.transition[p[-1], j] + row[j], (*p, j)) for s, p in old])
            for j in states
        ]
    final = heapq.nlargest(n, [(s + scores.stop[p[-1]], p) for s, p in sum(cells, [])])
    return [(path, score) for score, path in final if math.isfinite(score)]


@answers.right("prune")
def prune_with_a_loop(column, threshold=0, mass=1, count=None):
    p = [math.exp(score - max(column)) for score in column]
    kept, held = set(), 0
    for i in sorted(range(len(p)), key=lambda i: -p[i]):
        enough = mass < 1 and held >= mass * sum(p)
        if column[i] == -math.inf or p[i] < threshold or enough or len(kept) == count:
            break
        kept.add(i)
        held += p[i]
    return kept


@answers.right("greatest_gain")
def gain_with_three_loops(transition):
    gain = np.full(transition.shape, -np.inf)
    for k, i, j in np.ndindex((len(transition),) * 3):
        if transition[i, j] > -np.inf:
            gain[k, i] = max(gain[k, i], transition[i, j] - transition[k, j])
    return gain


@answers.right("greatest_gain")
def gain_row_by_row(transition):
    return [[max([-math.inf, *(i - k)[i > -math.inf]]) for i in transition] for k in transition]


@answers.right("viterbi_batch")
def padded_with_backpointers(model, sequences):
    lengths = np.array([len(s) for s in sequences])
    padded = np.zeros((len(sequences), lengths.max()), int)
    for row, sequence in zip(padded, sequences):
        row[: len(sequence)] = sequence
    emit, move = np.log(model.emission.T), np.log(model.transition)
    delta, pointers = np.log(model.start) + emit[padded[:, 0]], []
    for t in range(1, lengths.max()):
        options, running = delta[:, :, None] + move, (t < lengths)[:, None]
        pointers.append(np.where(running, options.argmax(1), np.arange(len(move))))
        delta = np.where(running, options.max(1) + emit[padded[:, t]], delta)
    states = [(delta + np.log(model.end)).argmax(1)]
    for back in reversed(pointers):
        states.append(back[np.arange(len(back)), states[-1]])
    return [path[:length].tolist() for path, length in zip(np.array(states[::-1]).T, lengths)]


@answers.right("backtrace")
def backtrace_by_recursion(back, last):
    return [*backtrace(back[:-1], back[-1][last]), last] if len(back) > 1 else [last]


@answers.right("viterbi_batch")
def gathered_by_position_and_traced_back_one_by_one(model, sequences):
    with np.errstate(divide="ignore"):
        tables = model.start, model.transition, model.emission.T, model.end
        start, transition, emission, end = map(np.log, tables)
    delta = start + emission[[observed[0] for observed in sequences]]
    back = []
    for t in range(1, max(map(len, sequences))):
        alive = [k for k, observed in enumerate(sequences) if len(observed) > t]
        arcs = delta[alive][:, :, None] + transition
        back.append(np.zeros(delta.shape, dtype=int))
        back[-1][alive] = arcs.argmax(axis=1)
        delta[alive] = arcs.max(axis=1) + emission[[sequences[k][t] for k in alive]]
    paths = []
    for k, observed in enumerate(sequences):
        path = [int(np.argmax(delta[k] + end))]
        for t in reversed(range(len(observed) - 1)):
            path.append(int(back[t][k, path[-1]]))
        paths.append(np.array(path[::-1]))
    return paths
