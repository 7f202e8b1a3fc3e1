"""Further examples and known mistakes for 08_viterbi."""

import itertools

import numpy as np
from numpy.random import Generator

from autograder.mistakes import Calls, Known, draw
from hmmcourse.checks.l08_viterbi import read
from hmmcourse.examples.hmms import JANET, LETTERS, NVD
from hmmcourse.hmm import Scores, log

known = Known("08_viterbi")
example, mistake = known.example, known.mistake

A = np.array
STOP = A([0.3, 0.2, 0.001])
STOPPING = NVD._replace(transition=NVD.transition * (1 - STOP)[:, None], stop=STOP)
NO_START = "the start scores are left out"
NO_STOP = "STOP is left out; add it before choosing the last state"
REVERSED = "the path is reversed; backpointers give it last state first"
TRANSPOSED = "the transitions are transposed; they are indexed [previous, next]"
COLUMNS = "the path is the columns' winners, or the greedy one; check the backpointers"

SIZES = [(4, 3), (2, 4), (5, 2), (3, 4), (1, 3), (5, 3), (4, 2)]  # (T, S)


def trellises(rng: Generator) -> list[Scores]:
    """The last two have impossible steps."""
    return [draw.scores(rng, *size, zeros=0.4 * (k > 4)) for k, size in enumerate(SIZES)]


example("greedy", read(NVD, "dcbd"), about="NVD on d c b d")
example("greedy", read(JANET, JANET.symbols), about="JANET on Janet will back the bill")
example("greedy", read(NVD, "aa"), about="NVD on a a")


@known.examples("greedy")
def greedy_examples(rng: Generator) -> Calls:
    return [(scores,) for scores in trellises(rng)]


mistake("greedy", NO_START, ("[], scores.start", "[], 0"))
mistake("greedy", TRANSPOSED, ("transition[path[-1]]", "transition[:, path[-1]]"))
mistake(
    "greedy",
    "this is the best path, which looks ahead",
    ("return path", "return viterbi(scores)[0]"),
    ("return path", "return viterbi(scores._replace(stop=0 * scores.start))[0]"),
)
mistake(
    "greedy",
    "the transitions are ignored; add the row of the last state",
    ("scores.transition[path[-1]]", "0"),
)
mistake(
    "greedy",
    "the previous state is never updated; step from the state chosen last",
    ("path[-1]", "path[0]"),
)


example("viterbi_step", A([-np.inf, -2]), A([[-1.0, -1], [-3, -4]]), A([-1.0, -1]))


@known.examples("viterbi_step")
def viterbi_step_examples(rng: Generator) -> Calls:
    for size in (2, 3, 3, 4, 1, 4):
        yield draw.tenths(rng, size), draw.scores(rng, 1, size).transition, draw.tenths(rng, size)


mistake("viterbi_step", TRANSPOSED, ("+ transition", "+ transition.T"))
mistake("viterbi_step", "the local scores are left out", (" + local,", ","))
mistake(
    "viterbi_step",
    "this is a sum over predecessors, as in forward; take the maximum",
    ("arriving.max(axis=0)", "np.logaddexp.reduce(arriving, axis=0)"),
)
mistake(
    "viterbi_step",
    "the backpointers come from the wrong axis",
    ("argmax(axis=0)", "argmax(axis=1)"),
)
mistake(
    "viterbi_step",
    "every pointer goes to the best state of `previous`; count the transition",
    ("arriving.argmax(axis=0)", "[previous.argmax()] * len(local)"),
)
mistake(
    "viterbi_step",
    "the pair is in the wrong order",
    ("return", "pair =", "argmax(axis=0)", "argmax(axis=0)\n    return pair[::-1]"),
)
mistake(
    "viterbi_step",
    "`previous` lies along the wrong axis; make it a column with [:, None]",
    ("[:, None]", ""),
)
mistake(
    "viterbi_step",
    "the maximum is over the next state; it should be over the previous one",
    ("axis=0", "axis=1"),
)
mistake(
    "viterbi_step",
    "the backpointers are floats; make their array with dtype=int",
    ("argmax(axis=0)", "argmax(axis=0) * 1.0"),
)
mistake(
    "viterbi_step",
    "these are logarithms; add where the formula multiplies",
    ("] + t", "] * t", "+ local", "* local"),
)


example("backtrace", A([[0, 0, 0]]), 2)


@known.examples("backtrace")
def backtrace_examples(rng: Generator) -> Calls:
    for length, states in [(2, 3), (3, 5), (5, 3), (6, 4), (4, 4), (5, 4)]:
        yield rng.integers(states, size=(length, states)), int(rng.integers(1, states))


mistake("backtrace", REVERSED, ("path[::-1]", "path"))
mistake(
    "backtrace",
    "the backpointers are off by one; row t leads to position t - 1",
    ("back[t, ", "back[t - 1, "),
)
mistake("backtrace", "row 0 was followed too; it points nowhere", ("- 1, 0, -1", "- 1, -1, -1"))
mistake(
    "backtrace",
    "the path lacks one of its ends",
    ("path[::-1]", "path[:0:-1]"),
    ("- 1, 0, -1", "- 1, 1, -1"),
)
mistake(
    "backtrace",
    "every pointer is read in the column of `last`; move with the path",
    ("path[-1]]", "last]"),
)
mistake(
    "backtrace",
    "the rows are read first to last; start from the last row",
    ("range(len(back) - 1, 0, -1)", "range(1, len(back))"),
)


example("viterbi", read(JANET, JANET.symbols), about="JANET on Janet will back the bill")
example(
    "viterbi",
    read(STOPPING, "abcd"),
    about="NVD with STOP probabilities 0.3, 0.2, 0.001 on a b c d",
)
example("viterbi", read(NVD, "a"), about="NVD on a")
example("viterbi", read(NVD, "abc")._replace(local=read(NVD, "abc").local - 400))


@known.examples("viterbi")
def viterbi_examples(rng: Generator) -> Calls:
    return [(scores,) for scores in trellises(rng) + trellises(rng)[:3]]


mistake("viterbi", NO_START, ("scores.start + ", ""))
mistake(
    "viterbi",
    REVERSED,
    ("int(final.argmax())", "len(final) - 1"),
    ("final.argmax()", "best.argmax()"),
    ("argmax())),", "argmax()))[::-1],"),
)
mistake(
    "viterbi",
    "the last state is not the best one; choose it from the last column plus STOP",
    ("final.argmax()", "best.argmax()", "final.max()", "final[best.argmax()]"),
)
mistake(
    "viterbi", "this is the probability, not its logarithm", ("final.max()", "np.exp(final.max())")
)
mistake(
    "viterbi",
    "this is the score of all paths, not of the best",
    ("final.max()", "semiring_total(scores, np.logaddexp, np.add)"),
)
mistake(
    "viterbi",
    COLUMNS,
    ("backtrace(back, int(final.argmax()))", "greedy(scores)"),
    """
    columns = [scores.start + scores.local[0]]
    for local in scores.local[1:]:
        columns.append(viterbi_step(columns[-1], scores.transition, local)[0])
    columns[-1] = columns[-1] + scores.stop
    return [column.argmax() for column in columns], columns[-1].max()
    """,
)
mistake("viterbi", NO_STOP, ("best + scores.stop", "best"))


example("trigram_step", A([[-1.0, -2]]), A([[[-1.0, -2, -3], [-4, -5, -6]]]), A([0.0, 0, -1]))


@known.examples("trigram_step")
def trigram_step_examples(rng: Generator) -> Calls:
    for h, i, j in [(3, 2, 2), (2, 3, 4), (2, 2, 2), (3, 3, 3), (4, 1, 2), (3, 2, 1)]:
        yield draw.tenths(rng, h, i), rng.integers(-500, 0, (h, i, j)) / 100, draw.tenths(rng, j)


mistake(
    "trigram_step",
    "the maximum is over the middle tag i; it is the oldest, h, that goes",
    ("axis=0", "axis=1"),
)
mistake(
    "trigram_step",
    "the local score belongs to the new tag j, the last axis",
    ("+ local,", "+ local[:, None],"),
)
mistake("trigram_step", "the local scores are left out", (" + local,", ","))
mistake(
    "trigram_step",
    "`previous` does not line up; it needs a new axis at the end",
    ("[:, :, None]", ""),
)


example(
    "semiring_total",
    read(NVD, "abc"),
    np.maximum,
    np.add,
    about="NVD on a b c, with np.maximum and np.add",
)


@known.examples("semiring_total")
def semiring_total_examples(rng: Generator) -> Calls:
    for scores, plus in zip(trellises(rng), itertools.cycle([np.logaddexp, np.maximum])):
        yield scores, plus, np.add
    for size, plus in zip(SIZES, [np.add, np.maximum, np.add]):
        yield Scores(*(-table.round(1) for table in draw.scores(rng, *size))), plus, np.multiply


mistake("semiring_total", "STOP is left out", ("times(column, weights.stop)", "column"))
mistake("semiring_total", TRANSPOSED, ("weights.transition", "weights.transition.T"))
mistake("semiring_total", NO_START, ("times(weights.start, weights.local[0])", "weights.local[0]"))
mistake(
    "semiring_total",
    "+, * or sum is written out where `plus` or `times` belongs",
    ("plus.reduce", "np.sum"),
    ("times(", "np.multiply("),
    ("times(", "np.add("),
    ("times(weights.start, weights.local[0])", "weights.start + weights.local[0]"),
    ("times(weights.start, weights.local[0])", "weights.start * weights.local[0]"),
    ("float(plus.reduce(", "float(np.sum("),
)


example("n_best", read(LETTERS, "rry"), 5, about="LETTERS on r r y, n = 5")
example(
    "n_best",
    read(STOPPING, "ad"),
    2,
    about="NVD with STOP probabilities 0.3, 0.2, 0.001 on a d, n = 2",
)
example("n_best", read(NVD, "ab")._replace(stop=log([0, 0, 0])), 2)


@known.examples("n_best")
def n_best_examples(rng: Generator) -> Calls:
    yield from zip(trellises(rng), [4, 3, 5, 1, 5, 3, 20])
    yield draw.scores(rng, 3, 2), 6
    yield draw.scores(rng, 2, 3, zeros=0.5), 9


mistake(
    "n_best",
    "a path is in the list twice",
    ("for entry in cell]", "for entry in cell[:1] * len(cell)]"),
)
mistake(
    "n_best",
    "only one path for each state is kept; keep n",
    ("for entry in cell]", "for entry in cell[:1]]"),
)
mistake(
    "n_best", "the list is not in order, best first", ("score in kept])", "score in kept])[::-1]")
)
mistake("n_best", "impossible paths are listed", (" if p[1] > -np.inf", ""))
mistake("n_best", NO_STOP, (" + scores.stop[path[-1]]", ""))
mistake(
    "n_best",
    "STOP is added after the list is cut; add it before the last sort",
    ("return top([", "return ([", "score in kept])", "score in top(kept)])"),
)
mistake(
    "n_best",
    "only n paths are kept in a whole column; keep n for each state",
    ("[entry for cell in cells for entry in cell]", "top(sum(cells, []))"),
)


example(
    "prune",
    log([0.01, 0.05, 0.03, 0.01]),
    0,
    0.7,
    None,
    about="column = log([0.01, 0.05, 0.03, 0.01]), mass = 0.7",
)
example(
    "prune",
    A([-5003.0, -5000, -np.inf, -5001]),
    0.1,
    1,
    3,
    about="column = [-5003, -5000, -inf, -5001], threshold = 0.1, count = 3",
)
example("prune", A([-3.0, -np.inf, -1]), 0, 1, None, about="column = [-3, -inf, -1], no limits")
example("prune", A([-60.0, -1]), 0, 1, None, about="column = [-60, -1], no limits")
example("prune", A([-3.0, -2, -1]), 0, 1, 2, about="column = [-3, -2, -1], count = 2")


example("prune", A([-9.0, -1, -3]))


@known.examples("prune")
def prune_examples(rng: Generator) -> Calls:
    rules = [(0.3, 1, None), (0.1, 1, None), (0, 0.8, None), (0, 0.55, None), (0, 1, 3)]
    for rule in [*rules, (0.05, 0.9, 4), (0.5, 0.95, 3), (0.02, 0.99, 2), (0, 1, 1)]:
        yield rng.permutation(7)[:6] * -0.55 - 3 + draw.tenths(rng, 6, low=-0.3), *rule
    yield A([-4002.0, -4000.5, -4000, -4001]), 0, 0.8, None
    yield A([-900.0, -2, -1800]), 0, 1, None
    yield A([-4.0, -np.inf, -2, -80]), 0, 1, 9


mistake(
    "prune",
    "the threshold is a share of the best, not a share of the total",
    ("p >= threshold", "p / p.sum() >= threshold"),
)
mistake(
    "prune",
    "the state that crosses the line is dropped; count only those ahead",
    ("(np.cumsum(p) - p)", "np.cumsum(p)"),
)
mistake(
    "prune",
    "the mass is a share of the column's total; normalise",
    (" / p.sum()", " * np.exp(column.max())"),
    (" / p.sum()", ""),
)
mistake("prune", "an impossible state is kept", ("(column[order] > -np.inf) & ", ""))
mistake(
    "prune", "the running total rounds to 1; skip rule 2 when `mass` is 1", (" | (mass == 1)", "")
)
mistake(
    "prune",
    "the worst states are kept; argsort puts the smallest first",
    ("[:count]", "[::-1][:count]"),
)
mistake(
    "prune",
    "exp underflows; subtract the best score first",
    (" - column[order[0]]", "", "p >= threshold", "p / p[0] >= threshold"),
)
mistake(
    "prune",
    "these are places in the sorted order; return the states' own numbers",
    ("order[keep]", "np.flatnonzero(keep)"),
)
mistake(
    "prune",
    "a faint state underflows to 0 but is possible; test its score against -inf",
    ("column[order] > -np.inf", "p > 0"),
)


example("greatest_gain", A([[-1.0, -np.inf], [-2, -3]]))


@known.examples("greatest_gain")
def greatest_gain_examples(rng: Generator) -> Calls:
    for size, zeros in [(3, 0), (4, 0), (2, 0), (1, 0), (3, 0.5), (4, 0.4)]:
        yield (draw.scores(rng, 1, size, zeros).transition,)
    yield (A([[-1.0, -2], [-np.inf, -np.inf]]),)


mistake(
    "greatest_gain",
    "the table is transposed; the leader k is the row",
    ("max(axis=2)", "max(axis=2).T"),
)
mistake(
    "greatest_gain",
    "-inf minus -inf is NaN; skip the steps that i cannot take",
    ("np.where(transition > -np.inf, gains, -np.inf)", "gains"),
)
mistake(
    "greatest_gain",
    "steps that k cannot take are skipped too; they make the gain +inf",
    ("transition > -np.inf", "np.isfinite(gains)"),
)


example(
    "viterbi_batch", JANET, [JANET.encode(JANET.symbols)], about="JANET on Janet will back the bill"
)
example(
    "viterbi_batch",
    STOPPING,
    [STOPPING.encode("abcd")],
    about="NVD with STOP probabilities 0.3, 0.2, 0.001 on a b c d",
)


@known.examples("viterbi_batch")
def viterbi_batch_examples(rng: Generator) -> Calls:
    """No sequence repeats a symbol: paths that use the same arcs in another order would tie."""
    for states, lengths in [(3, [2, 5, 1, 4]), (2, [4, 4, 3]), (3, [1, 3, 5, 3, 2]), (4, [5])] * 2:
        model = draw.hmm(rng, states, 5, stop=len(lengths) > 3)
        yield model, [rng.permutation(5)[:length] for length in lengths]
    # One state has an even row and the others uneven ones, so a trailing state can gain much.
    rows = A([[0.3, 0.25, 0.27, 0.18], [0.02, 0.03, 0.9, 0.05], [0.55, 0.02, 0.03, 0.4]])
    for _ in range(2):
        model = draw.hmm(rng, 3, 5)._replace(transition=rows[:, :3], stop=rows[:, 3])
        yield model, [rng.permutation(5)[:length] for length in rng.integers(1, 5, 12)]


known.base(
    "viterbi_batch",
    """
    batch, transition = pack(sequences), log(model.transition)
    gain, columns = greatest_gain(transition), batch.columns
    steps = [(slice(a.start, a.start + b.stop - b.start), b) for a, b in zip(columns, columns[1:])]
    delta = log(model.emission.T.copy())[batch.symbols]
    delta[columns[0]] += log(model.start)
    for before, here in steps:
        delta[here] += advance(delta[before], transition, gain)
    states = np.empty(len(delta), dtype=int)
    states[batch.last] = np.argmax(delta[batch.last] + log(model.end), axis=1)
    for before, here in reversed(steps):
        states[before] = np.argmax(delta[before] + transition.T[states[here]], axis=1)
    return batch.unpack(states)
    """,
)
mistake(
    "viterbi_batch",
    "the paths are longest first, not in the order given",
    ("batch.unpack(states)", "sorted(batch.unpack(states), key=len)[::-1]"),
)
mistake("viterbi_batch", COLUMNS, (" + transition.T[states[here]]", ""))
mistake("viterbi_batch", NO_STOP, (" + log(model.end)", ""))
mistake(
    "viterbi_batch",
    "going back, the transitions are transposed; they are indexed [previous, next]",
    ("transition.T[states", "transition[states"),
)
