"""Model-written sample answers for 14_neural."""

import binascii
import heapq

import numpy as np
from scipy.special import expit, log_softmax

from tests.answers import Answers

answers = Answers("14_neural")
# Only a check in the same process can name this one.
answers.slip("hashed_ngrams", "", "zlib.crc32(ngram.encode())", "hash(ngram)")


@answers.right("hashed_ngrams")
def ngrams_by_name(word, n_rows):
    w = "<" + word.lower() + ">"
    pieces = w[:2], w[:3], w[:4], w[-2:], w[-3:], w[-4:], w[-5:], w
    return [binascii.crc32(bytes(piece, "utf-8")) % n_rows for piece in pieces]


@answers.right("softmax_loss")
def loss_with_scipy(scores, tags):
    log_p, truth = log_softmax(scores, axis=1), np.eye(scores.shape[1])[tags]
    return -(log_p * truth).sum(), np.exp(log_p) - truth


@answers.right("backpropagate")
def word_by_word(weights, x, hidden, d_scores):
    total, d_x = [np.zeros(table.shape) for table in weights], []
    for inputs, units, d_y in zip(x, hidden, d_scores):
        d_a = np.array([row @ d_y if unit > 0 else 0.0 for row, unit in zip(weights.output, units)])
        for table, part in zip(total, [np.outer(inputs, d_a), d_a, np.outer(units, d_y), d_y]):
            table += part
        d_x.append(weights.hidden @ d_a)
    return Dense(*total), np.array(d_x)


@answers.right("embedding_gradient")
def rows_in_a_dict(rows, d_vectors):
    sums = {}
    for word, d in zip(rows.tolist(), d_vectors):
        for row in word:
            sums[row] = sums.get(row, 0) + d
    return np.array(sorted(sums)), np.array([sums[row] for row in sorted(sums)])


@answers.right("lstm_step")
def step_with_slices(z, c):
    n, gates = c.shape[1], expit(z)
    c = gates[:, n : 2 * n] * c + gates[:, :n] * np.tanh(z[:, 2 * n : 3 * n])
    return gates[:, 3 * n :] * np.tanh(c), c


@answers.right("run_lstm")
def sentence_by_sentence(weights, x, lengths):
    hs, cs = np.zeros((2, *x.shape[:2], len(weights.recurrent)))
    for b, length in enumerate(lengths):
        h = c = np.zeros((1, hs.shape[2]))
        for t in range(len(x)):
            if t < length:
                h, c = lstm_step(x[t, b] @ weights.input + h @ weights.recurrent + weights.bias, c)
            hs[t, b], cs[t, b] = h[0], c[0]
    return hs, cs


@answers.right("reverse")
def reverse_in_a_copy(x, lengths):
    turned = x.copy()
    for b, length in enumerate(lengths):
        turned[:length, b] = x[length - 1 :: -1, b]
    return turned


@answers.right("step_gradient")
def gates_first_and_slopes_after(z, c, d_h, d_c):
    i, f, _, o = np.split(expit(z), 4, axis=1)
    g, new = np.tanh(np.split(z, 4, axis=1)[2]), lstm_step(z, c)[1]
    delta = d_c + d_h * o / np.cosh(new) ** 2
    d_gates = np.hstack([delta * g, delta * c, delta * i, d_h * np.tanh(new)])
    return d_gates * np.hstack([i - i * i, f - f * f, 1 - g * g, o - o * o]), f * delta


@answers.right("byte_spans")
def walk_the_characters(text, words, tags):
    spans, at = [], 0
    for word, tag in zip(words, tags):
        while text[at].isspace():
            at += 1
        spans.append((len(text[:at].encode("utf-8")), len(word.encode("utf-8")), tag))
        at += len(word)
    return spans


@answers.right("beam_search")
def beam_in_a_dict(next_scores, length, width):
    beam = {(): 0}
    for _ in range(length):
        pool = {p + (j,): beam[p] + s for p in beam for j, s in enumerate(next_scores(p))}
        beam = {p: pool[p] for p in heapq.nlargest(width, pool, key=pool.get)}
    best = max(beam, key=beam.get)
    return list(best), beam[best]
