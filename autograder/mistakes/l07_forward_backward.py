"""Further examples and known mistakes for 07_forward_backward."""

import numpy as np
from numpy.random import Generator

from autograder.mistakes import Calls, Known, draw
from hmmcourse.arrays import Ints
from hmmcourse.checks.l07_forward_backward import packed, read
from hmmcourse.examples.hmms import NVD
from hmmcourse.examples.l07_forward_backward import TINY, TOE, TOE_ARCS, ArcHMM
from hmmcourse.hmm import HMM

known = Known("07_forward_backward")
example, mistake = known.example, known.mistake

A = np.array
NEVER = -np.inf
NO_START = "the start probability is left out"
NO_STOP = "STOP is left out"
TRANSPOSED = "the transitions are transposed; they are indexed [previous, next]"
MAXIMUM = "this takes the maximum over the arcs; add them all"
NO_FIRST = "the first emission is left out"
LOGARITHM = "this is the logarithm; return the probability itself"
STOP_IN_ALPHA = "STOP is not part of any alpha"
REVERSED = "the rows are in reverse order; row 0 is the first position"
OWN_EMISSION = "each row includes its own emission, which belongs to alpha"
UNDERFLOW = "the probabilities underflow; stay in log space, or rescale at every position"
FLOOR = "an impossible cell must be exactly -inf; add no small constant"
IMPOSSIBLE = "an impossible sequence gives NaN, from 0 / 0 or -inf - -inf"
LONGEST_FIRST = "the totals are longest first; use batch.restore"
UNNORMALISED = "the posteriors are not normalised by p(o), STOP included"
WITH_IMPOSSIBLE = [TOE.encode("tee"), TOE.encode("to")]
COIN = HMM(A([1.0]), A([[1.0]]), A([[0.001, 0.999]]))
RARE = [np.zeros(120, dtype=int)]
SIZES = [(2, 3, 4), (3, 2, 5), (3, 4, 2), (2, 2, 3), (4, 3, 3), (3, 3, 1)]  # (S, V, T)


def texts(rng: Generator) -> list[tuple[HMM, Ints]]:
    """Models with and without STOP, each with a sequence."""
    return [
        (draw.hmm(rng, s, v, stop=t != 2), rng.permutation(np.arange(t) % v)) for s, v, t in SIZES
    ]


def trellises(rng: Generator) -> Calls:
    yield from ((draw.scores(rng, t, s, zeros=0.4 * (s == 4)),) for s, _, t in SIZES)
    blocked = draw.scores(rng, 3, 2)
    blocked.local[1] = NEVER
    yield from [(blocked,), (draw.scores(rng, 2, 2)._replace(stop=np.full(2, NEVER)),)]


def corpora(rng: Generator) -> list[tuple[HMM, list[Ints]]]:
    lengths = [[2, 4, 1], [3, 3], [1, 2, 5, 2], [4], [1, 1], [2, 3, 1]]
    return [
        (draw.hmm(rng, s, v, stop=t != 2), [rng.integers(v, size=n) for n in sizes])
        for (s, v, t), sizes in zip(SIZES, lengths)
    ]


example(
    "joint_probability",
    NVD,
    A([2, 0, 1]),
    NVD.encode("abc"),
    about="NVD, the path D N V and the symbols a b c",
)
example("joint_probability", TINY, A([1]), A([1]), about="TINY, the path Q and the symbol y")


@known.examples("joint_probability", atol=0)
def joint_probability_examples(rng: Generator) -> Calls:
    for model, observed in texts(rng):
        yield model, rng.permutation(np.arange(len(observed)) % len(model.start)), observed


mistake("joint_probability", NO_STOP, (" * model.end[path[-1]]", ""))
mistake("joint_probability", NO_START, ("model.start[path[0]] * ", ""))
mistake("joint_probability", TRANSPOSED, ("[path[:-1], path[1:]]", "[path[1:], path[:-1]]"))
mistake("joint_probability", NO_FIRST, ("[path, observed]", "[path[1:], observed[1:]]"))
mistake(
    "joint_probability",
    "the last emission is left out",
    ("[path, observed]", "[path[:-1], observed[:-1]]"),
)
mistake("joint_probability", LOGARITHM, ("return float(", "return np.log("))
mistake(
    "joint_probability",
    "there is a step into the first state, from path[-1]; T states have T - 1 steps",
    ("path[:-1], path[1:]", "np.roll(path, 1), path"),
)


example("forward", NVD, NVD.encode("ab"), about="NVD on a b")
example("forward", TINY, TINY.encode("y"), about="TINY on y")


@known.examples("forward", atol=0)
def forward_examples(rng: Generator) -> Calls:
    return texts(rng)


mistake(
    "forward", TRANSPOSED, ("alpha[t - 1] @ model.transition", "model.transition @ alpha[t - 1]")
)
mistake("forward", MAXIMUM, ("@ model.transition)", "* model.transition.T).max(1)"))
mistake("forward", NO_START, ("model.start * ", ""))
mistake("forward", NO_FIRST, (" * model.emission[:, observed[0]]", ""))
mistake(
    "forward",
    "a step emits the previous symbol, not the one that it arrives at",
    ("observed[t]", "observed[t - 1]"),
)
mistake("forward", STOP_IN_ALPHA, ("return alpha", "alpha[-1] *= model.end; return alpha"))
mistake(
    "forward",
    "each row is normalised; alpha is a joint probability",
    ("return alpha", "return alpha / alpha.sum(1, keepdims=True)"),
)
mistake(
    "forward",
    "there is a row for each state; it should be a row for each position",
    ("return alpha", "return alpha.T"),
)
mistake("forward", LOGARITHM, ("return alpha", "return log(alpha)"))


example("backward", NVD, NVD.encode("bc"), about="NVD on b c")
example("backward", TINY, TINY.encode("y"), about="TINY on y")


@known.examples("backward", atol=0)
def backward_examples(rng: Generator) -> Calls:
    return texts(rng)


mistake(
    "backward",
    "a step emits the current symbol; it should emit that of the next position",
    ("observed[t + 1]", "observed[t]"),
)
mistake(
    "backward",
    "the next state emits, so the emission belongs inside the sum over j",
    ("(model.e", "beta[t + 1] * (model.e", "] * beta[t + 1]", "]"),
)
mistake("backward", TRANSPOSED, ("model.transition @", "model.transition.T @"))
mistake(
    "backward",
    MAXIMUM,
    (
        "model.transition @ (model.emission[:, observed[t + 1]] * beta[t + 1])",
        "(model.transition * model.emission[:, observed[t + 1]] * beta[t + 1]).max(1)",
    ),
)
mistake("backward", NO_STOP, ("model.end", "1"))
mistake("backward", OWN_EMISSION, ("return beta", "return beta * model.emission.T[observed]"))
mistake("backward", REVERSED, ("return beta", "return beta[::-1]"))
mistake("backward", LOGARITHM, ("return beta", "return log(beta)"))


example("arc_probability", TOE_ARCS, TOE.encode("toe"), about="TOE_ARCS on t o e")


@known.examples("arc_probability", atol=0)
def arc_probability_examples(rng: Generator) -> Calls:
    for s, v, t in SIZES:
        rows = draw.shares(rng, s, s * v + 1)
        model = ArcHMM(draw.shares(rng, s), rows[:, 1:].reshape(s, s, v), rows[:, 0] + 0.1)
        yield model, rng.permutation(np.arange(t) % v)


mistake(
    "arc_probability",
    "the arcs are transposed; they are indexed [previous, next, symbol]",
    ("symbol]", "symbol].T"),
)
mistake("arc_probability", NO_STOP, ("alpha @ model.stop", "alpha.sum()"))
mistake(
    "arc_probability",
    "the first symbol is skipped; column 0 comes before any output",
    ("in observed", "in observed[1:]"),
)
mistake(
    "arc_probability",
    "every path begins in state 0; use `model.start`",
    ("model.start", "np.eye(len(model.start))[0]"),
)
mistake("arc_probability", LOGARITHM, ("float(", "log("))


example("log_sum_exp", A([[0.0, 0, 0], [1, 2, 3]]), 1)
example("log_sum_exp", A([-1000.0, -1001]), 0)
example("log_sum_exp", A([[0.0, -1000], [0, -1001]]), 0)
example("log_sum_exp", A([[NEVER, NEVER], [NEVER, -2]]), 0)


example("log_sum_exp", A([[-1.0, -3, 2], [0, -2, 1]]))


@known.examples("log_sum_exp")
def log_sum_exp_examples(rng: Generator) -> Calls:
    for shape, axis in [
        ((3, 2), 0),
        ((2, 3), 1),
        ((3, 3), 1),
        ((2, 2), 0),
        ((1, 3), 1),
        ((3, 1), 0),
        ((4,), 0),
        ((1, 2), 0),
    ]:
        yield draw.tenths(rng, *shape, high=3), axis
    yield from [
        (A([[900.0, 901], [-2, NEVER]]), 1),
        (A([NEVER, NEVER]), 0),
        (A([-3000.0, 0, 1]), 0),
    ]


mistake(
    "log_sum_exp", "the maximum is subtracted but never added back", ("top.squeeze(axis) + ", "")
)
mistake(
    "log_sum_exp",
    "this is only the maximum",
    ("top.squeeze(axis) + log(np.exp(values - top).sum(axis))", "values.max(axis)"),
)
mistake(
    "log_sum_exp",
    "the logarithms are summed, which multiplies the probabilities",
    ("top.squeeze(axis) + log(np.exp(values - top).sum(axis))", "values.sum(axis)"),
)
mistake(
    "log_sum_exp",
    "the sum is along the wrong axis",
    ("    top = values", "    values = values.T\n    top = values"),
)
mistake(
    "log_sum_exp",
    "`axis` is ignored, and everything is summed",
    ("    top = values", "    values, axis = values.ravel(), 0\n    top = values"),
)
mistake(
    "log_sum_exp",
    "the axis should disappear from the result",
    ("top.squeeze(axis)", "top", ".sum(axis)", ".sum(axis, keepdims=True)"),
)
mistake(
    "log_sum_exp",
    "exp underflows; subtract the maximum first",
    ("np.where(top > -np.inf, top, 0)", "np.zeros(top.shape)"),
)
mistake("log_sum_exp", "each sum needs its own maximum", ("top, 0)", "values.max(), 0)"))
mistake(
    "log_sum_exp",
    "-inf - -inf is NaN; where the maximum is -inf, subtract 0 instead",
    ("np.where(top > -np.inf, top, 0)", "top"),
)
mistake("log_sum_exp", FLOOR, (".sum(axis)", ".sum(axis) + 1e-300"))
mistake(
    "log_sum_exp",
    "squeeze() drops every axis of size 1; drop only `axis`",
    ("return top", "return np.squeeze(top", ".sum(axis))", ".sum(axis)))"),
)


example(
    "log_forward",
    read(TINY, "xyy", lower=400),
    about="TINY on x y y, with 400 taken from every local score",
)
example("log_forward", read(TOE, "to"), about="TOE on t o")
example("log_forward", read(TINY, "y"), about="TINY on y")


@known.examples("log_forward")
def log_forward_examples(rng: Generator) -> Calls:
    return trellises(rng)


mistake("log_forward", TRANSPOSED, ("scores.transition", "scores.transition.T"))
mistake("log_forward", MAXIMUM, ("np.logaddexp.reduce", "np.max"))
mistake("log_forward", NO_START, ("scores.start + ", ""))
mistake("log_forward", NO_FIRST, (" + scores.local[0]", ""))
mistake(
    "log_forward",
    "a step emits the previous symbol, not the one that it arrives at",
    ("local[t]", "local[t - 1]"),
)
mistake(
    "log_forward", STOP_IN_ALPHA, ("return alpha", "alpha[-1] += scores.stop\n    return alpha")
)
mistake(
    "log_forward",
    "each row is normalised; alpha is a joint probability",
    ("return alpha", "return alpha - log_sum_exp(alpha, 1)[:, None]"),
)
mistake(
    "log_forward",
    "there is a row for each state; it should be a row for each position",
    ("return alpha", "return alpha.T"),
)
mistake(
    "log_forward",
    "the logarithms are summed, which multiplies the paths; use log-sum-exp",
    ("np.logaddexp.reduce", "np.sum"),
)
mistake(
    "log_forward",
    "these are probabilities; return their logarithms",
    ("return alpha", "return np.exp(alpha)"),
)
mistake(
    "log_forward",
    UNDERFLOW,
    ("np.logaddexp.reduce(arriving, ", "log(np.exp(arriving).sum(", "=0)", "=0))"),
)
mistake(
    "log_forward",
    "the previous column lies along the wrong axis; make it a column with [:, None]",
    (", :, None]", "]"),
)
mistake(
    "log_forward",
    "the sum is over the next state; it should be over the previous one",
    ("axis=0", "axis=1"),
)
mistake(
    "log_forward",
    "the local score is multiplied in; logarithms add",
    ("+ scores.local[t]", "* scores.local[t]"),
)


example(
    "log_backward",
    read(TINY, "xxy", lower=400),
    about="TINY on x x y, with 400 taken from every local score",
)
example("log_backward", read(TOE, "te"), about="TOE on t e")
example("log_backward", read(TINY, "y"), about="TINY on y")


@known.examples("log_backward")
def log_backward_examples(rng: Generator) -> Calls:
    return trellises(rng)


mistake(
    "log_backward",
    "a step emits the current symbol; it should emit that of the next position",
    ("scores.local[t + 1]", "scores.local[t]"),
)
mistake(
    "log_backward",
    "the next state emits, so the emission belongs inside the sum over j",
    ("(scores.local[t + 1] + beta[t + 1])", "scores.local[t + 1, :, None] + beta[t + 1]"),
)
mistake("log_backward", TRANSPOSED, ("scores.transition", "scores.transition.T"))
mistake("log_backward", MAXIMUM, ("np.logaddexp.reduce", "np.max"))
mistake("log_backward", NO_STOP, ("scores.stop", "0"))
mistake("log_backward", OWN_EMISSION, ("return beta", "return beta + scores.local"))
mistake("log_backward", REVERSED, ("return beta", "return beta[::-1]"))
mistake(
    "log_backward",
    "these are probabilities; return their logarithms",
    ("return beta", "return np.exp(beta)"),
)
mistake(
    "log_backward",
    UNDERFLOW,
    ("np.logaddexp.reduce(leaving, ", "log(np.exp(leaving).sum(", "=1)", "=1))"),
)
mistake(
    "log_backward",
    "the sum is over the present state; it should be over the next one",
    ("axis=1", "axis=0"),
)


example(
    "posteriors",
    read(TINY, "xyy", lower=400),
    about="TINY on x y y, with 400 taken from every local score",
)
example("posteriors", read(TOE, "ee"), about="TOE on e e, which is impossible")
example("posteriors", read(TINY, "y"), about="TINY on y")


@known.examples("posteriors")
def posteriors_examples(rng: Generator) -> Calls:
    return trellises(rng)


mistake("posteriors", "STOP is left out of the total", (" + scores.stop", ""))
mistake(
    "posteriors",
    "the total is a probability; return its logarithm",
    ("shift), log_total", "shift), np.exp(log_total)"),
)
mistake("posteriors", UNNORMALISED, ("shift = log_total", "shift = 0"))
mistake("posteriors", "the posteriors are still logarithms", ("np.exp(", "("))
mistake(
    "posteriors",
    "this is filtering, from alpha alone; multiply by beta",
    ("alpha + beta - shift", "alpha - log_sum_exp(alpha, 1)[:, None]"),
)
mistake(
    "posteriors",
    "the pairs are transposed; they are indexed [t, previous, next]",
    ("np.exp(pair - shift)", "np.exp(pair - shift).swapaxes(1, 2)"),
)
mistake(
    "posteriors",
    "the pairs lack the next local score, which is in neither alpha nor beta",
    ("(scores.local + beta)", "beta"),
)
mistake(
    "posteriors",
    "neighbouring states are not independent; xi is no product of two gammas",
    (
        "np.exp(pair - shift)",
        "np.exp((alpha + beta)[:-1, :, None] + (alpha + beta)[1:, None] - 2 * shift)",
    ),
)
mistake(
    "posteriors",
    "T positions have only T - 1 steps",
    ("np.exp(pair - shift)", "np.pad(np.exp(pair - shift), [(0, 1), (0, 0), (0, 0)])"),
)
mistake(
    "posteriors",
    "p(o) underflows; divide in log space, and only then take exp",
    ("beta - shift)", "beta) / np.exp(shift)"),
)
mistake("posteriors", IMPOSSIBLE, (" if log_total > -np.inf else 0", ""))
mistake(
    "posteriors",
    "the pairs use beta at t; it belongs to the next position",
    ("(scores.local + beta)[1:, None, :]", "(scores.local[1:] + beta[:-1])[:, None]"),
)
mistake(
    "posteriors",
    "with one position `pair` still has three axes, and the shape (0, S, S)",
    ("np.exp(pair - shift)", "np.array(list(np.exp(pair - shift)))"),
)


example(
    "log_likelihood_batch",
    COIN,
    RARE,
    about="one state, and 120 symbols that each have probability 0.001",
)
example(
    "log_likelihood_batch",
    TOE,
    WITH_IMPOSSIBLE,
    about="TOE on t e e, which is impossible, and on t o",
)


@known.examples("log_likelihood_batch")
def log_likelihood_batch_examples(rng: Generator) -> Calls:
    yield from corpora(rng)
    yield COIN, [A([1]), *RARE, 1 - RARE[0]]


mistake("log_likelihood_batch", LONGEST_FIRST, ("batch.restore(", "("))
mistake("log_likelihood_batch", NO_STOP, ("@ model.end", "@ ones"))
mistake("log_likelihood_batch", TRANSPOSED, ("model.transition", "model.transition.T"))
mistake(
    "log_likelihood_batch",
    "these are in bits; use natural logarithms",
    ("restore(totals)", "restore(totals) / np.log(2)"),
)
mistake(
    "log_likelihood_batch",
    "this is the sum; return a total for each sequence",
    ("batch.restore(totals)", "totals.sum()"),
)
mistake(
    "log_likelihood_batch",
    "only the longest sequence is right; each one takes STOP once, where it ends",
    (
        "[going_on:n] += log(alpha[going_on:] @ model.end)",
        "[:n] += 0 if going_on else log(alpha @ model.end)",
    ),
)
mistake("log_likelihood_batch", UNDERFLOW, ("alpha @ ones", "np.ones(n)"))
mistake("log_likelihood_batch", IMPOSSIBLE, ("reciprocal(z)", "(1 / z)"))
mistake(
    "log_likelihood_batch",
    FLOOR,
    ("1e-50", "np.inf", "log(z)", "log(z + 1e-300)", "model.end)", "model.end + 1e-300)"),
)


example(
    "posteriors_batch",
    *packed(COIN, RARE),
    about="one state, and 120 symbols that each have probability 0.001",
)
example(
    "posteriors_batch", *packed(TOE, WITH_IMPOSSIBLE[:1]), about="TOE on t e e, which is impossible"
)


@known.examples("posteriors_batch", keeps_input=True)
def posteriors_batch_examples(rng: Generator) -> Calls:
    yield from (packed(*corpus) for corpus in corpora(rng))
    yield packed(TOE, WITH_IMPOSSIBLE)


mistake("posteriors_batch", LONGEST_FIRST, ("batch.restore(", "("))
mistake(
    "posteriors_batch",
    NO_STOP,
    ("columns, ones =", "stop = np.ones(len(stop))\n    columns, ones ="),
)
mistake(
    "posteriors_batch",
    TRANSPOSED,
    ("state[before][:n].T @ v", "v.T @ state[before][:n]"),
    ("columns, ones =", "transition = transition.T\n    columns, ones ="),
)
mistake(
    "posteriors_batch",
    "the rows of `state` should stay in stored order",
    ("return state,", "return state[batch.place],"),
)
mistake(
    "posteriors_batch",
    "the first position is never multiplied by beta",
    ("state[columns[0]] *= beta", ""),
)
mistake("posteriors_batch", UNNORMALISED, ("reciprocal(z_stop)", "np.ones(len(z_stop))"))
mistake("posteriors_batch", "the pairs lack the transition weights", ("pair * transition", "pair"))
mistake("posteriors_batch", IMPOSSIBLE, ("reciprocal(", "np.reciprocal("))
mistake(
    "posteriors_batch",
    "the pairs lack the factor 1 / z, so they do not sum to the number of steps",
    (".T @ v", ".T @ (local[here] * beta[:n])"),
)
mistake(
    "posteriors_batch",
    "the backward step lacks its transpose; it sums over the next state",
    ("v, transition.T", "v, transition"),
)
