"""Hidden tests for 07_forward_backward.

The oracles enumerate paths. Long sequences come from models whose positions are independent,
which have every quantity in closed form.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.hidden.hmms import all_paths, path_score, random_hmm, random_rows, random_scores
from autograder.suite import Suite
from hmmcourse.arrays import Floats, Ints
from hmmcourse.batch import pack
from hmmcourse.checking import Case
from hmmcourse.checks.l07_forward_backward import pair_shape
from hmmcourse.examples.l07_forward_backward import ArcHMM
from hmmcourse.hmm import HMM, Scores, log

suite = Suite()
SIZES = [(5, 3), (2, 4), (4, 2), (3, 5)]  # (T, S), never equal to each other or to V
SYMBOLS = 6
Posteriors = tuple[Floats, Floats, float]


def total(scores: Scores) -> float:
    """The plain sum over all paths."""
    return math.fsum(map(math.exp, all_paths(scores).values()))


def alphas(scores: Scores) -> Floats:
    """Each cell is the total of a trellis that is cut off there."""
    only = log(np.eye(len(scores.start)))
    ends = range(1, len(scores.local) + 1)
    return np.array(
        [[total(scores._replace(local=scores.local[:t], stop=j)) for j in only] for t in ends]
    )


def betas(scores: Scores) -> Floats:
    """Each cell is the total of a trellis that starts with that state's transitions."""
    rests = [scores.local[t:] for t in range(1, len(scores.local))]
    rows = [[total(scores._replace(start=a, local=r)) for a in scores.transition] for r in rests]
    return np.array([*rows, np.exp(scores.stop)])


def enumerated(scores: Scores) -> Posteriors:
    """Each path adds its share to the cells and arcs that it uses."""
    states, paths, whole = len(scores.start), all_paths(scores), total(scores)
    shares = np.exp(list(paths.values())) / (whole or 1)
    visits = np.eye(states)[np.array(list(paths))]
    pair = np.einsum("p,pti,ptj->tij", shares, visits[:, :-1], visits[:, 1:])
    return np.tensordot(shares, visits, 1), pair, float(log(whole))


class Independent:
    """A trellis whose step from i to j scores leave[i] + enter[j], so its paths factorise."""

    def __init__(self, rng: Generator, length: int, states: int) -> None:
        enter, leave = rng.normal(-1, 1, (2, states))
        self.scores = Scores(
            enter, leave[:, None] + enter, rng.normal(-4, 1, (length, states)), leave
        )
        weights = np.exp(enter + self.scores.local + leave)
        logs = np.log(weights.sum(1, keepdims=True))
        state, log_total = weights / np.exp(logs), float(logs.sum())
        self.log_alpha = logs.cumsum(0) - logs + enter + self.scores.local
        self.log_beta = log_total - logs.cumsum(0) + leave
        self.posteriors = state, state[:-1, :, None] * state[1:, None, :], log_total


def models(rng: Generator, stop: bool = False, edgy: bool = False) -> Iterator[tuple[HMM, Ints]]:
    """Models with a sequence each. `edgy` adds zeros, a single position and a single state."""
    for length, states in SIZES + [(1, 3), (3, 1)] * edgy:
        model = random_hmm(rng, states, SYMBOLS, stop=stop, zeros=0.25 * edgy)
        yield model, rng.permutation(SYMBOLS)[:length]
    yield random_hmm(rng, 3, 2, stop=stop), rng.permutation([0, 0, 1, 1])


def trellises(rng: Generator, edgy: bool = False) -> Iterator[Scores]:
    """`edgy` adds scores of -inf, a single position, and sequences with no path at all."""
    for size in SIZES + [(1, 3), (3, 1), (4, 3)] * edgy:
        yield random_scores(rng, *size, zeros=0.35 * edgy)
    if edgy:
        blocked = random_scores(rng, 4, 3)
        blocked.local[2] = -np.inf
        yield blocked
        yield random_scores(rng, 3, 2)._replace(stop=np.full(2, -np.inf))


def joint_cases(rng: Generator, stop: bool, edgy: bool = False) -> Iterator[Case]:
    for model, observed in [*models(rng, stop, edgy), *models(rng, stop, edgy)]:
        path = rng.integers(len(model.start), size=len(observed))
        expected = math.exp(path_score(model.scores(observed), path.tolist()))
        yield Case(model, path, observed, expect=expected, atol=0)


@suite.part("joint_probability", 3, "models without STOP")
def joint_plain(rng: Generator) -> Iterator[Case]:
    return joint_cases(rng, stop=False)


@suite.part("joint_probability", 2, "models with STOP")
def joint_stop(rng: Generator) -> Iterator[Case]:
    return joint_cases(rng, stop=True)


@suite.part("joint_probability", 1, "zeros, one position and one state")
def joint_edges(rng: Generator) -> Iterator[Case]:
    return joint_cases(rng, stop=False, edgy=True)


@suite.part("forward", 6, "models without STOP")
def forward_plain(rng: Generator) -> list[Case]:
    return [Case(m, o, expect=alphas(m.scores(o)), atol=0) for m, o in models(rng)]


@suite.part("forward", 2, "models with STOP")
def forward_stop(rng: Generator) -> list[Case]:
    return [Case(m, o, expect=alphas(m.scores(o)), atol=0) for m, o in models(rng, stop=True)]


@suite.part("forward", 2, "zeros, one position and one state")
def forward_edges(rng: Generator) -> list[Case]:
    return [Case(m, o, expect=alphas(m.scores(o)), atol=0) for m, o in models(rng, edgy=True)]


@suite.part("backward", 5, "models without STOP")
def backward_plain(rng: Generator) -> list[Case]:
    return [Case(m, o, expect=betas(m.scores(o)), atol=0) for m, o in models(rng)]


@suite.part("backward", 3, "models with STOP")
def backward_stop(rng: Generator) -> list[Case]:
    return [Case(m, o, expect=betas(m.scores(o)), atol=0) for m, o in models(rng, stop=True)]


@suite.part("backward", 2, "zeros, one position and one state")
def backward_edges(rng: Generator) -> list[Case]:
    return [Case(m, o, expect=betas(m.scores(o)), atol=0) for m, o in models(rng, edgy=True)]


def random_arcs(rng: Generator, states: int, stop: bool, zeros: float = 0) -> ArcHMM:
    arcs = random_rows(rng, states, states * SYMBOLS, zeros).reshape(states, states, SYMBOLS)
    start, end = random_rows(rng, 1, states)[0], rng.uniform(0.05, 0.6, states)
    if stop:
        return ArcHMM(start, arcs * (1 - end)[:, None, None], end)
    return ArcHMM(start, arcs, np.ones(states))


def arc_paths(model: ArcHMM, observed: Ints) -> dict[tuple[int, ...], float]:
    """Every path of T + 1 states, with its joint probability."""
    paths = np.array(list(itertools.product(range(len(model.start)), repeat=len(observed) + 1)))
    taken = model.arcs[paths[:, :-1], paths[:, 1:], observed].prod(1)
    return dict(zip(map(tuple, paths), model.start[paths[:, 0]] * taken * model.stop[paths[:, -1]]))


def arc_cases(rng: Generator, stop: bool) -> Iterator[Case]:
    for (length, states), zeros in itertools.product([*SIZES, (1, 3)], (0, 0.4)):
        model, observed = random_arcs(rng, states, stop, zeros), rng.integers(SYMBOLS, size=length)
        yield Case(model, observed, expect=math.fsum(arc_paths(model, observed).values()), atol=0)


@suite.part("arc_probability", 3, "models without STOP")
def arcs_plain(rng: Generator) -> Iterator[Case]:
    return arc_cases(rng, stop=False)


@suite.part("arc_probability", 2, "models with STOP")
def arcs_stop(rng: Generator) -> Iterator[Case]:
    return arc_cases(rng, stop=True)


@suite.part("arc_probability", 1, "40 symbols", seconds=3)
def arcs_long(rng: Generator) -> Iterator[Case]:
    """All states have the same arcs, so the symbols are independent."""
    model, observed = random_arcs(rng, 4, stop=False), rng.integers(SYMBOLS, size=40)
    model.arcs[:] = model.arcs[0]
    yield Case(model, observed, expect=model.arcs[0].sum(0)[observed].prod(), atol=0)


def exact_sums(values: Floats) -> Iterator[Case]:
    """Along each axis, by the definition, in decimals that have room for any exponent."""

    def exact(line: Floats) -> float:
        return float(sum((Decimal(x).exp() for x in line), Decimal(0)).ln())

    for axis in range(values.ndim):
        yield Case(values, axis, expect=np.apply_along_axis(exact, axis, values), rtol=1e-9)


@suite.part("log_sum_exp", 2, "ordinary values, along each axis")
def sums_plain(rng: Generator) -> Iterator[Case]:
    for shape in [(5,), (3, 4), (4, 4)]:
        yield from exact_sums(rng.normal(-2, 2, shape))


@suite.part("log_sum_exp", 2, "very large and very small values")
def sums_extreme(rng: Generator) -> Iterator[Case]:
    levels = rng.permutation([-9000, -3000, 0, 2000])
    for centre in [np.full(5, -5000), np.full(3, 5000), np.tile(levels, (3, 1))]:
        yield from exact_sums(rng.normal(centre, 2))


@suite.part("log_sum_exp", 2, "values of -inf, and axes of size 1")
def sums_of_nothing(rng: Generator) -> Iterator[Case]:
    values = rng.normal(-2, 2, (4, 5))
    values[rng.integers(4)] = values[:, rng.integers(5)] = -np.inf
    for part in [values, *values, *(rng.normal(size=shape) for shape in [(1,), (1, 3), (3, 1)])]:
        yield from exact_sums(part)


@suite.part("log_forward", 4, "random trellises")
def log_forward_plain(rng: Generator) -> list[Case]:
    return [Case(scores, expect=log(alphas(scores))) for scores in trellises(rng)]


@suite.part("log_forward", 2, "zeros, one position and impossible sequences")
def log_forward_edges(rng: Generator) -> list[Case]:
    return [Case(scores, expect=log(alphas(scores))) for scores in trellises(rng, edgy=True)]


@suite.part("log_forward", 2, "10,000 positions", seconds=30)
def log_forward_long(rng: Generator) -> Iterator[Case]:
    long = Independent(rng, 10_000, 2)
    yield Case(long.scores, expect=long.log_alpha)


@suite.part("log_backward", 2, "trellises without STOP")
def log_backward_plain(rng: Generator) -> list[Case]:
    free = [scores._replace(stop=np.zeros(len(scores.stop))) for scores in trellises(rng)]
    return [Case(scores, expect=log(betas(scores))) for scores in free]


@suite.part("log_backward", 2, "STOP, zeros, one position and impossible sequences")
def log_backward_edges(rng: Generator) -> list[Case]:
    return [Case(scores, expect=log(betas(scores))) for scores in trellises(rng, edgy=True)]


@suite.part("log_backward", 2, "1,000 positions")
def log_backward_long(rng: Generator) -> Iterator[Case]:
    long = Independent(rng, 1000, 3)
    yield Case(long.scores, expect=long.log_beta)


@suite.part("posteriors", 2, "the log total", judged=itemgetter(2))
@suite.part("posteriors", 3, "pair posteriors", judged=itemgetter(1))
@suite.part("posteriors", 3, "state posteriors", judged=itemgetter(0))
def posteriors_plain(rng: Generator) -> list[Case]:
    return [Case(scores, expect=enumerated(scores)) for scores in trellises(rng)]


@suite.part(
    "posteriors",
    2,
    "zeros, one position and impossible sequences",
    judged=lambda result: (*result, pair_shape(result)),
)
def posteriors_edges(rng: Generator) -> list[Case]:
    return [Case(scores, expect=enumerated(scores)) for scores in trellises(rng, edgy=True)]


@suite.part("posteriors", 2, "1,000 positions")
def posteriors_long(rng: Generator) -> Iterator[Case]:
    long = Independent(rng, 1000, 3)
    yield Case(long.scores, expect=long.posteriors)


def corpora(rng: Generator, edgy: bool) -> Iterator[tuple[HMM, list[Ints]]]:
    """Short sequences in no order. If `edgy`, no state emits symbol 0, and some cannot stop."""
    for stop, lengths in [(False, [2, 5, 1, 3, 3, 4]), (True, [1, 4, 2, 5, 4, 1, 3]), (True, [4])]:
        model = random_hmm(rng, 3, SYMBOLS, stop=stop, zeros=0.2 * edgy)
        sequences: list[Ints] = [rng.integers(1, SYMBOLS, length) for length in lengths]
        if edgy:
            model.emission[:, 0] = 0
            model.end[0] *= not stop
            sequences.insert(1, np.array([1, 0, 2]))
        yield model, sequences
    yield random_hmm(rng, 4, SYMBOLS), list(rng.integers(SYMBOLS, size=(3, 1)))


def unigram_corpus(rng: Generator, lengths: Sequence[int] | Ints) -> tuple[HMM, list[Ints], Floats]:
    """A model that draws every state afresh, sequences of these lengths, and their log totals."""
    model = random_hmm(rng, 3, 20)
    model.transition[:] = model.start
    sequences: list[Ints] = [rng.integers(20, size=length) for length in lengths]
    logs = np.log(model.start @ model.emission)
    return model, sequences, np.array([logs[observed].sum() for observed in sequences])


def likelihood_case(model: HMM, sequences: list[Ints]) -> Case:
    return Case(model, sequences, expect=log([total(model.scores(s)) for s in sequences]))


@suite.part("log_likelihood_batch", 4, "sequences of mixed lengths, with and without STOP")
def likelihood_mixed(rng: Generator) -> list[Case]:
    return [likelihood_case(*corpus) for corpus in corpora(rng, edgy=False)]


@suite.part("log_likelihood_batch", 1, "zeros and impossible sequences")
def likelihood_edges(rng: Generator) -> list[Case]:
    return [likelihood_case(*corpus) for corpus in corpora(rng, edgy=True)]


@suite.part("log_likelihood_batch", 2, "sequences long enough to underflow")
def likelihood_long(rng: Generator) -> Iterator[Case]:
    model, sequences, totals = unigram_corpus(rng, [400, 2, 600])
    yield Case(model, sequences, expect=totals)
    rare = rng.uniform(0.001, 0.002)  # one sequence underflows while the other is still likely
    coin = HMM(np.ones(1), np.ones((1, 1)), np.array([[rare, 1 - rare]]))
    yield Case(coin, list(np.indices((2, 200))[0]), expect=200 * np.log(coin.emission[0]))


@suite.part("log_likelihood_batch", 3, "speed on 4,000 sequences")
def likelihood_speed(rng: Generator) -> Iterator[Case]:
    model, sequences, totals = unigram_corpus(rng, rng.integers(35, 50, 4000))
    yield Case(model, sequences, expect=totals, within=7)


def batch_case(model: HMM, sequences: list[Ints], expected: Sequence[Any], **options: Any) -> Case:
    """`expected` has its state posteriors in the order of the text."""
    batch = pack(sequences)
    state = expected[0][np.argsort(batch.place)]
    weights = model.start, model.transition, model.emission.T[batch.symbols], model.end
    return Case(*weights, batch, expect=(state, *expected[1:]), **options)


def enumerated_batch(rng: Generator, model: HMM, sequences: list[Ints], **options: Any) -> Case:
    """The model's tables are scaled, so that none of them is normalised."""
    start, moves, emits, stop = (t * rng.uniform(0.5, 3, t.shape) for t in (*model[:3], model.end))
    model = HMM(start, moves, emits, stop)
    states, pairs, totals = zip(*(enumerated(model.scores(observed)) for observed in sequences))
    expected = np.concatenate(states), np.concatenate(pairs).sum(0), np.array(totals)
    return batch_case(model, sequences, expected, **options)


def unigram_batch(rng: Generator, lengths: Sequence[int] | Ints, **options: Any) -> Case:
    model, sequences, totals = unigram_corpus(rng, lengths)
    state = model.start * model.emission.T[np.concatenate(sequences)]
    state /= state.sum(1, keepdims=True)
    later = np.setdiff1d(np.arange(1, len(state)), np.cumsum(lengths))
    return batch_case(
        model, sequences, (state, state[later - 1].T @ state[later], totals), **options
    )


@suite.part("posteriors_batch", 3, "summed pair posteriors", judged=itemgetter(1))
@suite.part("posteriors_batch", 3, "state posteriors and log totals", judged=itemgetter(0, 2))
def batch_plain(rng: Generator) -> list[Case]:
    return [enumerated_batch(rng, *corpus) for corpus in corpora(rng, edgy=False)]


@suite.part("posteriors_batch", 2, "zeros, impossible sequences and unchanged arguments")
def batch_edges(rng: Generator) -> list[Case]:
    return [enumerated_batch(rng, *c, keeps_input=True) for c in corpora(rng, edgy=True)]


@suite.part("posteriors_batch", 1, "sequences long enough to underflow")
def batch_long(rng: Generator) -> Iterator[Case]:
    yield unigram_batch(rng, [400, 2, 500])


@suite.part("posteriors_batch", 3, "speed on 2,500 sequences")
def batch_speed(rng: Generator) -> Iterator[Case]:
    yield unigram_batch(rng, rng.integers(35, 50, 2500), within=7)
