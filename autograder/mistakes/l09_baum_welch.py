"""Further examples and known mistakes for 09_baum_welch."""

import numpy as np
from numpy.random import Generator

from autograder.mistakes import Calls, Known, draw
from hmmcourse.arrays import Ints
from hmmcourse.batch import pack
from hmmcourse.checks.l09_baum_welch import ARCS, COUNTS, PLAIN, STOPPING
from hmmcourse.examples.l09_baum_welch import Counts
from hmmcourse.hmm import HMM

known = Known("09_baum_welch")
example, mistake = known.example, known.mistake

A = np.array
UNVISITED = Counts(A([1.0, 0]), A([[3.0, 0], [0, 0]]), A([[2.0, 1, 1], [0, 0, 0]]), A([1.0, 0]))
REPEATS = (
    "repeats are lost: a symbol that occurs twice counts once, as happens with `=`, "
    "and with `+=` on an array of indices (np.add.at adds every time)"
)
TRANSPOSED = "the transition counts are transposed; they are indexed [previous, next]"
JOINED = "the sequences are joined into one; each has its own start and end"
SIZES = [(2, 3), (3, 2), (3, 4), (2, 2)]  # (S, V)
NO_THIRD = PLAIN._replace(emission=A([[0.7, 0.3, 0], [0.4, 0.6, 0]]))  # it cannot emit symbol 2
ONWARDS = HMM(A([1.0, 0]), A([[0.6, 0.4], [0, 0.7]]), PLAIN.emission, A([0, 0.3]))


def corpora(rng: Generator) -> list[tuple[HMM, list[Ints]]]:
    """Models with and without STOP, and last some with zeros and an impossible sequence."""
    lengths = [[2, 4, 1], [3, 3], [1, 2, 5], [4], [1, 1], [3, 1, 2]]
    found = [
        (draw.hmm(rng, s, v, stop=k % 3 > 0), [rng.integers(v, size=n) for n in sizes])
        for k, ((s, v), sizes) in enumerate(zip(SIZES * 2, lengths))
    ]
    found += [(ONWARDS, [A([2]), A([0, 1, 2])]), (ONWARDS, [A([1, 0]), A([0])])]
    return [*found, (NO_THIRD, [A([0, 1, 1]), A([1, 2])])]


example("count_paths", [A([2, 2, 0]), A([0, 1])], [A([1, 1, 0]), A([0, 0])], 2, 3)


@known.examples("count_paths")
def count_paths_examples(rng: Generator) -> Calls:
    for (s, v), lengths in zip(SIZES * 2, [[4, 2], [1, 5, 3], [3], [6, 1], [1], [2, 2, 4]]):
        sequences, paths = ([rng.integers(size, size=n) for n in lengths] for size in (v, s))
        yield sequences, paths, s + (len(lengths) == 1), v


mistake(
    "count_paths",
    REPEATS,
    ("np.add.at(transition, (path[:-1], path[1:]), 1)", "transition[path[:-1], path[1:]] += 1"),
    ("np.add.at(emission, (path, observed), 1)", "emission[path, observed] += 1"),
)
mistake("count_paths", TRANSPOSED, ("(path[:-1], path[1:])", "(path[1:], path[:-1])"))
mistake(
    "count_paths", "the last position emits too", ("(path, observed)", "(path[:-1], observed[:-1])")
)
mistake(
    "count_paths",
    JOINED,
    ("zip(sequences, paths)", "[(np.concatenate(sequences), np.concatenate(paths))]"),
)
mistake(
    "count_paths",
    "`start` and `stop` are one array; make two",
    ("start, stop = np.zeros(n_states),", "start = stop ="),
)


example("maximise", COUNTS, STOPPING, keeps_input=True)
example("maximise", UNVISITED, PLAIN, keeps_input=True)
example("maximise", Counts(*(1e-15 * table for table in COUNTS)), PLAIN)


@known.examples("maximise", keeps_input=True)
def maximise_examples(rng: Generator) -> Calls:
    for k, (s, v) in enumerate(SIZES + SIZES[:3]):
        shapes = [(s,), (s, s), (s, v), (s,)]
        counts = Counts(*(rng.integers(1, 9, shape) * (0.1 if k % 3 else 1.0) for shape in shapes))
        if k > 3:  # state 0 is seen only at the ends, or not at all
            counts.transition[0], counts.emission[0] = 0, counts.emission[0] * (k < 6)
        yield counts, draw.hmm(rng, s, v, stop=k % 2 > 0)
    yield UNVISITED, STOPPING
    yield Counts(*(0 * table for table in COUNTS)), STOPPING


mistake(
    "maximise",
    "the start probabilities are not re-estimated",
    ("shares(counts.start, old.start)", "old.start"),
)
mistake(
    "maximise",
    "the start is uniform; estimate it from its counts",
    ("shares(counts.start, old.start)", "0 * old.start + 1 / len(old.start)"),
)
mistake(
    "maximise",
    "the last position is in the denominator; without STOP it makes no choice",
    (
        "shares(counts.transition, old.transition)",
        "shares(np.c_[counts.transition, counts.stop], np.c_[old.transition, old.start])[:, :-1]",
    ),
)
mistake("maximise", "the columns sum to 1; each row is a distribution", ("axis=-1", "axis=0"))
mistake(
    "maximise",
    "STOP competes with the steps out of a state; normalise them together, row by row",
    ("exits[:, :-1]", "shares(counts.transition, old.transition)"),
    ("exits[:, -1]", "shares(counts.stop, old.stop)"),
)
mistake(
    "maximise",
    "an unvisited state gives 0/0; keep its old probabilities",
    ("np.divide(table, totals, out=fallback.astype(float), where=totals > 0)", "table / totals"),
)
mistake(
    "maximise",
    "an unvisited state has no counts to go by; keep the old probabilities",
    ("fallback.astype(float)", "np.zeros(table.shape)"),
    ("fallback.astype(float)", "0 * table + 1 / table.shape[-1]"),
)
mistake(
    "maximise",
    "tiny counts are swamped; test for exactly 0, and add nothing to a total",
    ("totals > 0", "totals > 1e-12"),
)


example("expected_counts", PLAIN, A([1]))


@known.examples("expected_counts")
def expected_counts_examples(rng: Generator) -> Calls:
    return [(model, sequences[-1]) for model, sequences in corpora(rng)]


mistake(
    "expected_counts",
    REPEATS,
    ("np.add.at(emission.T, observed, state)", "emission[:, observed] += state.T"),
)
mistake("expected_counts", TRANSPOSED, ("pair.sum(axis=0)", "pair.sum(axis=0).T"))
mistake(
    "expected_counts",
    "neighbouring states are not independent; use ξ, not a product of two γ",
    ("pair.sum(axis=0)", "state[:-1].T @ state[1:]"),
)
mistake("expected_counts", "ξ is not summed over the positions", ("pair.sum(axis=0)", "pair"))
mistake(
    "expected_counts",
    "this is the probability, not its logarithm",
    ("), total", "), np.exp(total)"),
)
mistake(
    "expected_counts",
    "the transition counts do not sum to T - 1; is a scale factor missing?",
    ("pair.sum(axis=0)", "pair.sum(axis=0) * np.exp(total)"),
)
mistake(
    "expected_counts",
    "count the last state in `stop`, even without STOP in the model",
    ("state[-1]", "state[-1] * (model.stop is not None)"),
)
mistake(
    "expected_counts",
    "with one position there are no steps, but the table keeps its shape; use pair.sum(axis=0)",
    ("pair.sum(axis=0)", "sum(pair)"),
)


example("em_step", STOPPING, [A([2, 0, 2])], keeps_input=True)


@known.examples("em_step", keeps_input=True)
def em_step_examples(rng: Generator) -> Calls:
    return corpora(rng)


mistake("em_step", JOINED, ("in sequences", "in [np.concatenate(sequences)]"))
mistake(
    "em_step",
    "probable sequences count for more; divide each by its own p(o)",
    ("np.sum(tables, axis=0)", "np.tensordot(np.exp(totals), tables, 1)"),
)
mistake("em_step", "only the last sequence is counted", ("np.sum(tables, axis=0)", "tables[-1]"))
mistake(
    "em_step",
    "the sequences' models are averaged; add their counts, then normalise once",
    """
    each, totals = zip(*(expected_counts(model, observed) for observed in sequences))
    models = [maximise(counts, model)[: 3 if model.stop is None else 4] for counts in each]
    return HMM(*(np.mean(tables, axis=0) for tables in zip(*models))), sum(totals)
    """,
)
mistake(
    "em_step",
    "the log-likelihood is a mean; add over the sequences",
    ("sum(totals)", "np.mean(totals)"),
)
mistake(
    "em_step",
    "this log-likelihood is the new model's; return the given one's",
    (
        "sum(totals)",
        "sum(expected_counts(maximise(counts, model), observed)[1] for observed in sequences)",
    ),
)
mistake(
    "em_step",
    "an impossible sequence is skipped; it makes the log-likelihood -inf",
    ("sum(totals)", "sum(t for t in totals if t > -np.inf)"),
)


example("corpus_counts", PLAIN, pack([A([0, 1])]))


@known.examples("corpus_counts")
def corpus_counts_examples(rng: Generator) -> Calls:
    return [(model, pack(sequences)) for model, sequences in corpora(rng)]


mistake(
    "corpus_counts",
    "STOP is left out; pass `model.end`",
    ("model.end", "np.ones(len(model.start))"),
)
mistake(
    "corpus_counts",
    "every sequence starts; sum the rows of the whole first position",
    ("state[batch.columns[0]]", "state[:1]"),
)
mistake(
    "corpus_counts",
    "only the longest sequence ends at the last position; use `batch.last`",
    ("state[batch.last]", "state[batch.columns[-1]]"),
)
mistake(
    "corpus_counts",
    REPEATS,
    (
        "emission = (csc_array(ones, shape=(n_symbols, n_tokens)) @ state).T",
        "emission = 0 * model.emission; emission[:, batch.symbols] += state.T",
    ),
)
mistake(
    "corpus_counts", "add the log-likelihoods up into one number", ("float(totals.sum())", "totals")
)
mistake(
    "corpus_counts",
    "the emission counts are transposed; they are indexed [state, symbol]",
    ("@ state).T", "@ state)"),
)
mistake(
    "corpus_counts",
    "an unused symbol still needs its column; take V from the model",
    ("model.emission.shape[1]", "batch.symbols.max() + 1"),
)
mistake(
    "corpus_counts",
    "`model.stop` is None without STOP; pass `model.end`",
    ("model.end", "model.stop"),
)


example("arc_counts", A([0.8, 0.2]), ARCS, A([0, 1, 0]))
example(
    "arc_counts",
    A([1.0]),
    A([[[0.1, 0.9]]]),
    np.zeros(400, dtype=int),
    about="one state whose loop emits symbol 0 with probability 0.1, on 400 zeros",
)


example("arc_counts", A([1.0, 0]), A([[[0, 0], [1.0, 0]], [[0.2, 0.3], [0, 0.5]]]), A([0, 1, 0, 0]))


@known.examples("arc_counts")
def arc_counts_examples(rng: Generator) -> Calls:
    for (s, v), length in zip(SIZES * 2, [4, 3, 2, 5, 1]):
        arcs = draw.shares(rng, s, s * v).reshape(s, s, v)
        yield draw.shares(rng, s), arcs, rng.integers(v, size=length)


mistake(
    "arc_counts",
    "a scale factor is missing; the counts of a position must sum to 1",
    ("* step * beta", "* arcs[:, :, observed[t]] * beta"),
)
mistake("arc_counts", "β is left out; later symbols are evidence too", ("* step * beta", "* step"))
mistake(
    "arc_counts",
    "the backward step is transposed; it sums over the next state j",
    ("step @ beta", "beta @ step"),
)
mistake(
    "arc_counts",
    "the counts of a repeated symbol are overwritten; add to them",
    ("] += alphas", "] = alphas"),
)
mistake(
    "arc_counts",
    "the probabilities underflow on a long sequence; scale each column or use logarithms",
    """
    alphas, betas, counts = [start], [np.ones(len(start))], np.zeros(arcs.shape)
    for symbol, mirrored in zip(observed, observed[::-1]):
        alphas.append(alphas[-1] @ arcs[:, :, symbol])
        betas.insert(0, arcs[:, :, mirrored] @ betas[0])
    if alphas[-1].sum() == 0:
        raise ValueError("impossible")
    for alpha, symbol, beta in zip(alphas, observed, betas[1:]):
        counts[:, :, symbol] += np.outer(alpha, beta) * arcs[:, :, symbol] / alphas[-1].sum()
    return counts
    """,
)
mistake(
    "arc_counts", "the sequence is impossible, so raise ValueError", ("scales[-1] == 0", "False")
)
mistake(
    "arc_counts", "the ValueError is returned; raise it", ("raise ValueError", "return ValueError")
)


example("bakis", 2, 1)


@known.examples("bakis")
def bakis_examples(rng: Generator) -> Calls:
    return [(1, 1), (4, 1), (4, 2), (4, 3), (2, 5), (3, 3)]


mistake("bakis", "a state may also stay where it is", ("distance >= 0", "distance > 0"))
mistake("bakis", "a step of `jump` itself is allowed", ("distance <= jump", "distance < jump"))
mistake(
    "bakis",
    "near the end there are fewer ways to go; each must get a larger share",
    ("allowed.sum(axis=1, keepdims=True)", "(jump + 1)"),
)
mistake(
    "bakis",
    "a state before the last may jump to STOP too",
    ("    exits =", "    allowed[:-1, -1] = False\n    exits ="),
)


example("tie", A([[1.0], [2], [4]]), A([5, 5, 2]))


@known.examples("tie", keeps_input=True)
def tie_examples(rng: Generator) -> Calls:
    for groups, columns in [
        ("1011", 3),
        ("202", 3),
        ("73737", 2),
        ("0", 2),
        ("210", 4),
        ("4004", 2),
    ]:
        counts = rng.integers(1, 20, (len(groups), columns)) * 0.1
        yield counts, A(list(map(int, groups)))


mistake(
    "tie",
    "this is a mean of the counts; add them",
    ("@ counts", "@ counts / np.bincount(groups)[groups, None]"),
)
mistake(
    "tie",
    "the rows are normalised; pool the raw counts",
    ("@ counts", "@ (counts / counts.sum(axis=1, keepdims=True))"),
)
mistake(
    "tie",
    "there is a row for each group; give one to each state",
    ("groups[:, None]", "np.unique(groups)[:, None]"),
)
mistake(
    "tie",
    REPEATS,
    """
    pooled = np.zeros((groups.max() + 1, counts.shape[1]))
    pooled[groups] += counts
    return pooled[groups]
    """,
)


example("fit_gaussians", A([[1.0, 0], [0, 1], [0, 1]]), A([5.0, 1, 3]), 0.25)


@known.examples("fit_gaussians")
def fit_gaussians_examples(rng: Generator) -> Calls:
    for n, s, floor in [(4, 2, 0.01), (3, 3, 0.1), (5, 3, 3.0), (2, 3, 0.001), (4, 1, 0.5)]:
        yield draw.shares(rng, n, s), draw.tenths(rng, n, low=-3, high=5), floor
    yield draw.shares(rng, 3, 2), A([1.0, 4, 9]), 0.5


mistake(
    "fit_gaussians",
    "divide by the state's total weight, not by the number of values",
    ("state.sum(axis=0)", "len(state)"),
)
mistake(
    "fit_gaussians",
    "these are standard deviations, not variances",
    ("(variances, floor)", "(variances**0.5, floor)"),
)
mistake(
    "fit_gaussians",
    "the floor is added; it only replaces what is below it",
    ("np.maximum(variances, floor)", "variances + floor"),
)
mistake(
    "fit_gaussians",
    "measure the spread around each state's own mean",
    ("- means", "- values.mean()"),
)
mistake("fit_gaussians", "the floor is ignored", ("np.maximum(variances, floor)", "variances"))
mistake(
    "fit_gaussians",
    "the variance has the correction for a sample, as np.cov makes; leave it out",
    ("np.maximum(variances,", "np.maximum(variances / (1 - (weights**2).sum(axis=0)),"),
)
mistake(
    "fit_gaussians",
    "the floor limits the variances from above; take the greater of the two",
    ("np.maximum", "np.minimum"),
)


example("variational_weights", A([[2.0, 0], [1, 4], [0, 0]]), A([[0.5, 0], [0.5, 0.5], [1, 1]]))


@known.examples("variational_weights")
def variational_weights_examples(rng: Generator) -> Calls:
    for shape in [(2, 3), (3, 2), (3, 3), (2, 2)]:
        yield draw.tenths(rng, *shape, low=0, high=5), draw.tenths(rng, *shape, low=0.1, high=1)
    yield A([[3.0, 0, 1], [2, 5, 2]]), A([[1.0, 1, 2], [1, 2, 1]])
    yield (A([[900.0, 2000]]), A([[0.1, 0.1]]))


mistake("variational_weights", "these are logarithms; take exp", ("np.exp", ""))
mistake(
    "variational_weights",
    "the prior is missing; add it to every count, and so to the total too",
    ("counts + prior", "counts"),
    ("posterior.sum", "counts.sum"),
)
mistake(
    "variational_weights",
    "the weights are normalised; they are meant to sum to less than 1",
    (
        "digamma(posterior.sum(axis=1, keepdims=True))",
        "np.log(np.exp(digamma(posterior)).sum(1))[:, None]",
    ),
)
mistake(
    "variational_weights",
    "a count of 0 gives a weight of 0 only if its prior is 0 too",
    ("return np.exp", "return (counts > 0) * np.exp"),
)
