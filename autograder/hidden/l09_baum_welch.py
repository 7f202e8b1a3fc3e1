"""Hidden tests for 09_baum_welch. The oracles enumerate paths or apply the definitions."""

import itertools
import math
import statistics
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.hidden.hmms import all_paths, random_hmm, random_rows
from autograder.suite import Suite
from hmmcourse.arrays import Floats, Ints
from hmmcourse.batch import pack
from hmmcourse.checking import Case, Raises
from hmmcourse.examples.l09_baum_welch import Counts
from hmmcourse.hmm import HMM

suite = Suite()
SIZES = [(2, 3), (3, 2), (3, 4), (2, 5)]  # (S, V), never equal
Labelled = tuple[Sequence[int], Sequence[int], float]  # symbols, states and a weight


def shapes(states: int, symbols: int) -> list[tuple[int, ...]]:
    return [(states,), (states, states), (states, symbols), (states,)]


def tally(labelled: Iterable[Labelled], states: int, symbols: int) -> Counts:
    """The events of weighted paths, one by one."""
    events: dict[tuple[Any, ...], float] = defaultdict(float)
    for observed, path, weight in labelled:
        steps = [("transition", *step) for step in itertools.pairwise(path)]
        outputs = [("emission", *output) for output in zip(path, observed)]
        for event in [("start", path[0]), *steps, *outputs, ("stop", path[-1])]:
            events[event] += weight
    counts = Counts(*(np.zeros(shape) for shape in shapes(states, symbols)))
    for (table, *place), weight in events.items():
        getattr(counts, table)[tuple(place)] = weight
    return counts


def enumerated(model: HMM, sequences: Sequence[Ints]) -> tuple[Counts, float]:
    """Expected counts and log-likelihood, from every path of every sequence."""
    labelled: list[Labelled] = []
    log_likelihood = 0.0
    for observed in sequences:
        joint = {path: math.exp(s) for path, s in all_paths(model.scores(observed)).items()}
        total = math.fsum(joint.values())
        labelled += [(observed.tolist(), path, p / total) for path, p in joint.items() if p]
        log_likelihood += math.log(total) if total else -math.inf
    return tally(labelled, *model.emission.shape), log_likelihood


def estimated(counts: Counts, old: HMM) -> HMM:
    """Relative frequencies, one distribution at a time."""

    def row(new: Any, previous: Any) -> list[float]:
        return [c / math.fsum(new) for c in new] if any(new) else list(previous)

    start = np.array(row(counts.start, old.start))
    emission = np.array(list(map(row, counts.emission, old.emission)))
    if old.stop is None:
        return HMM(start, np.array(list(map(row, counts.transition, old.transition))), emission)
    ways = zip(counts.transition, counts.stop, old.transition, old.stop)
    exits = np.array([row([end, *steps], [stop, *moves]) for steps, end, moves, stop in ways])
    return HMM(start, exits[:, 1:], emission, exits[:, 0])


def texts(rng: Generator, symbols: int, lengths: Iterable[int]) -> list[Ints]:
    return [rng.integers(symbols, size=length) for length in lengths]


def awkward(rng: Generator, stop: bool) -> HMM:
    """Three states and five symbols. State 2 is never reached, and symbol 4 never emitted."""
    start, transition, emission = np.zeros(3), random_rows(rng, 3, 3), np.zeros((3, 5))
    start[:2], emission[:, :4] = random_rows(rng, 1, 2)[0], random_rows(rng, 3, 4)
    transition[:2] = np.c_[random_rows(rng, 2, 2), [0, 0]]
    emission[1] = np.r_[0, random_rows(rng, 1, 3)[0], 0]
    end = rng.uniform(0.1, 0.5, 3)
    if stop:
        return HMM(start, transition * (1 - end)[:, None], emission, end)
    return HMM(start, transition, emission)


def left_to_right(rng: Generator) -> HMM:
    """Three states in a row and four symbols. A sequence of under three positions cannot stop."""
    exits = np.zeros((3, 4))
    for state, row in enumerate(random_rows(rng, 3, 2)):
        exits[state, state : state + 2] = row
    return HMM(np.array([1.0, 0, 0]), exits[:, :3], random_rows(rng, 3, 4), exits[:, 3])


def chained(rng: Generator, lengths: Iterable[int]) -> tuple[HMM, list[Ints], Counts, float]:
    """A model, sequences of so many words each, their expected counts and their log-likelihood.

    A word has four symbols and ends in symbol 0, which only state 0 emits. The start probabilities
    are the transitions from state 0, so every word can be enumerated on its own.
    """
    _, transition, emission, *_ = random_hmm(rng, 3, 7)
    emission[1:, 0] = 0
    model = HMM(transition[0].copy(), transition, emission / emission.sum(1, keepdims=True))
    words = np.column_stack([rng.integers(1, 7, (12, 3)), np.zeros(12, dtype=int)])
    each, totals = zip(*(enumerated(model, [word]) for word in words))
    chosen = texts(rng, 12, lengths)
    uses = np.bincount(np.concatenate(chosen), minlength=12).astype(float)
    opens = np.bincount([text[0] for text in chosen], minlength=12)
    starts, steps, outputs, _ = map(np.array, zip(*each))
    inside = np.tensordot(uses, steps, 1)
    inside[0] += (uses - opens) @ starts
    ends = np.array([len(chosen), 0.0, 0.0])
    counts = Counts(opens @ starts, inside, np.tensordot(uses, outputs, 1), ends)
    return model, [words[text].ravel() for text in chosen], counts, float(uses @ np.array(totals))


def paths_case(
    rng: Generator, lengths: Sequence[int], states: int, symbols: int, spare: int
) -> Case:
    sequences, paths = texts(rng, symbols, lengths), texts(rng, states, lengths)
    sizes = states + spare, symbols + spare
    labelled = [(observed.tolist(), path.tolist(), 1) for observed, path in zip(sequences, paths)]
    return Case(sequences, paths, *sizes, expect=tally(labelled, *sizes))


@suite.part("count_paths", 2, "one sequence")
@suite.part("count_paths", 1, "the emissions of one sequence", judged=lambda counts: counts[2])
def paths_single(rng: Generator) -> list[Case]:
    return [paths_case(rng, [20], *size, spare=0) for size in SIZES]


@suite.part("count_paths", 3, "several sequences")
def paths_several(rng: Generator) -> list[Case]:
    return [paths_case(rng, [7, 12, 3, 9], *size, spare=0) for size in SIZES]


@suite.part("count_paths", 2, "single positions, and states and symbols that never occur")
def paths_edges(rng: Generator) -> list[Case]:
    return [paths_case(rng, [1, 3, 1], *size, spare=2) for size in SIZES]


def random_counts(rng: Generator, states: int, symbols: int, scale: float = 1) -> Counts:
    return Counts(*(scale * rng.uniform(0.1, 9, shape) for shape in shapes(states, symbols)))


def maximise_case(counts: Counts, old: HMM) -> Case:
    return Case(counts, old, expect=estimated(counts, old))


@suite.part("maximise", 3, "models without STOP")
@suite.part("maximise", 1, "the emissions", judged=lambda model: model[2])
def maximise_plain(rng: Generator) -> Iterator[Case]:
    for size in SIZES:
        yield maximise_case(random_counts(rng, *size), random_hmm(rng, *size))


@suite.part("maximise", 4, "models with STOP")
def maximise_stop(rng: Generator) -> Iterator[Case]:
    for size in SIZES:
        yield maximise_case(random_counts(rng, *size), random_hmm(rng, *size, stop=True))


@suite.part(
    "maximise",
    4,
    "zero and tiny counts, states never visited or left; the input is left as it was",
    keeps_input=True,
)
def maximise_edges(rng: Generator) -> Iterator[Case]:
    for stop, scale in itertools.product([False, True], [1, 1e-20]):
        counts = random_counts(rng, 4, 6, scale)
        unvisited, final, inner = rng.permutation(4)[:3]
        for table in counts:
            table[unvisited] = 0
        counts.transition[:, unvisited] = counts.transition[final] = counts.stop[inner] = 0
        counts.emission[inner, :2] = 0
        yield maximise_case(counts, random_hmm(rng, 4, 6, stop=stop))
    yield maximise_case(random_counts(rng, 3, 2, scale=0), random_hmm(rng, 3, 2, stop=True))


def expected_case(model: HMM, observed: Ints) -> Case:
    return Case(model, observed, expect=enumerated(model, [observed]))


@suite.part("expected_counts", 3, "random models, with and without STOP")
@suite.part("expected_counts", 2, "the expected steps", judged=lambda pair: pair[0][1])
def expected_random(rng: Generator) -> Iterator[Case]:
    for (states, symbols), stop in itertools.product(SIZES, [False, True]):
        model = random_hmm(rng, states, symbols, stop=stop)
        yield expected_case(model, rng.integers(symbols, size=8 - states))


@suite.part("expected_counts", 3, "zeros, one position and impossible sequences")
def expected_edges(rng: Generator) -> Iterator[Case]:
    for observed in [*texts(rng, 4, [1, 2, 4, 1]), np.array([1, 4, 2])]:
        yield expected_case(awkward(rng, stop=len(observed) > 1), observed)
    for observed in texts(rng, 4, [2, 5]):
        yield expected_case(left_to_right(rng), observed)


@suite.part("expected_counts", 2, "2,000 positions")
def expected_long(rng: Generator) -> Iterator[Case]:
    model, [observed], counts, total = chained(rng, [500])
    yield Case(model, observed, expect=(counts, total))


def step_case(model: HMM, sequences: list[Ints], known: tuple[Counts, float] | None = None) -> Case:
    counts, total = known or enumerated(model, sequences)
    return Case(model, sequences, expect=(estimated(counts, model), total))


@suite.part("em_step", 3, "one sequence")
def step_single(rng: Generator) -> Iterator[Case]:
    for (states, symbols), stop in zip(SIZES, [False, True] * 2):
        yield step_case(random_hmm(rng, states, symbols, stop=stop), texts(rng, symbols, [5]))


@suite.part("em_step", 5, "sequences of mixed lengths")
def step_several(rng: Generator) -> Iterator[Case]:
    for (states, symbols), stop in zip(SIZES, [False, True] * 2):
        sequences = texts(rng, symbols, [2, 4, 1, 3])
        yield step_case(random_hmm(rng, states, symbols, stop=stop), [*sequences, sequences[0]])


@suite.part(
    "em_step",
    2,
    "an unvisited state and an impossible sequence; the input is left as it was",
    keeps_input=True,
)
def step_edges(rng: Generator) -> Iterator[Case]:
    for stop in (False, True):
        yield step_case(awkward(rng, stop), texts(rng, 4, [3, 1, 4]))
        yield step_case(awkward(rng, stop), [np.array([2, 4]), *texts(rng, 4, [4, 2])])


@suite.part("em_step", 2, "long sequences")
def step_long(rng: Generator) -> Iterator[Case]:
    model, sequences, counts, total = chained(rng, [300, 5, 40])
    yield step_case(model, sequences, (counts, total))


def corpus_case(model: HMM, sequences: list[Ints]) -> Case:
    return Case(model, pack(sequences), expect=enumerated(model, sequences))


@suite.part("corpus_counts", 4, "sequences of mixed lengths, with and without STOP")
@suite.part("corpus_counts", 2, "the expected emissions", judged=lambda pair: pair[0][2])
def corpus_mixed(rng: Generator) -> Iterator[Case]:
    for (states, symbols), stop in zip(SIZES, [False, True] * 2):
        model = random_hmm(rng, states, symbols, stop=stop)
        yield corpus_case(model, texts(rng, symbols, rng.permutation([1, 2, 2, 3, 4, 4])))


@suite.part("corpus_counts", 2, "zeros, unused symbols, one token and impossible sequences")
def corpus_edges(rng: Generator) -> Iterator[Case]:
    yield corpus_case(awkward(rng, False), texts(rng, 4, [1]))
    yield corpus_case(awkward(rng, True), texts(rng, 3, [3, 1, 4]))
    yield corpus_case(awkward(rng, True), [np.array([2, 4, 1]), *texts(rng, 4, [4, 2])])
    yield corpus_case(left_to_right(rng), texts(rng, 4, [4, 2, 3]))


@suite.part("corpus_counts", 4, "speed on 1,000 long sequences")
def corpus_speed(rng: Generator) -> Iterator[Case]:
    model, sequences, counts, total = chained(rng, rng.integers(20, 30, 1000))
    yield Case(model, pack(sequences), expect=(counts, total), within=18)


def enumerated_arcs(start: Floats, arcs: Floats, observed: Ints) -> Floats:
    """Expected counts of arcs, from every path of T + 1 states."""
    counts, total = np.zeros(arcs.shape), 0.0
    for path in itertools.product(range(len(start)), repeat=len(observed) + 1):
        taken = list(zip(path, path[1:], observed))
        p = start[path[0]] * math.prod(arcs[arc] for arc in taken)
        total += p
        for arc in taken:
            counts[arc] += p
    return counts / total


def random_arcs(rng: Generator, states: int, symbols: int) -> tuple[Floats, Floats]:
    arcs = random_rows(rng, states, states * symbols).reshape(states, states, symbols)
    return random_rows(rng, 1, states)[0], arcs


def restricted(arcs: Floats, forbidden: Any) -> Floats:
    arcs = arcs.copy()
    arcs[forbidden] = 0
    return arcs / arcs.sum(axis=(1, 2), keepdims=True)


@suite.part("arc_counts", 5, "random models")
def arcs_random(rng: Generator) -> Iterator[Case]:
    for states, symbols in SIZES:
        args = *random_arcs(rng, states, symbols), rng.integers(symbols, size=7 - states)
        yield Case(*args, expect=enumerated_arcs(*args))


@suite.part("arc_counts", 3, "zeros, one position and an impossible sequence")
def arcs_edges(rng: Generator) -> Iterator[Case]:
    start, arcs = np.array([0.0, 1, 0]), random_arcs(rng, 3, 4)[1]
    arcs = restricted(restricted(arcs, np.s_[:, 0, 1:]), np.s_[:, :, 3])
    for observed in texts(rng, 3, [1, 2, 4]):
        yield Case(start, arcs, observed, expect=enumerated_arcs(start, arcs, observed))
    for observed in np.array([[1, 3, 0], [0, 2, 3]]):
        yield Case(start, arcs, observed, expect=Raises(ValueError))


@suite.part("arc_counts", 2, "2,000 positions")
def arcs_long(rng: Generator) -> Iterator[Case]:
    """Symbol 0 always leads to state 0, so the copies of a word that ends in it are independent."""
    start, arcs = np.array([1.0, 0, 0]), restricted(random_arcs(rng, 3, 5)[1], np.s_[:, 1:, 0])
    word = np.r_[rng.integers(1, 5, 3), 0]
    yield Case(start, arcs, np.tile(word, 500), expect=500 * enumerated_arcs(start, arcs, word))


def bakis_case(states: int, jump: int) -> Case:
    rows = []
    for i in range(states):
        reach = range(i, min(i + jump, states) + 1)
        rows.append([1 / len(reach) if j in reach else 0.0 for j in range(states + 1)])
    return Case(states, jump, expect=([row[:-1] for row in rows], [row[-1] for row in rows]))


@suite.part("bakis", 3, "short jumps")
def bakis_short(rng: Generator) -> list[Case]:
    return [bakis_case(int(rng.integers(5, 12)), jump) for jump in (1, 2, 3, 4)]


@suite.part("bakis", 2, "one state, and jumps that reach past the end")
def bakis_edges(rng: Generator) -> list[Case]:
    states = int(rng.integers(3, 8))
    return [bakis_case(*size) for size in [(states, states), (states, states + 3), (1, 1), (1, 3)]]


def tie_case(rng: Generator, groups: Sequence[int], symbols: int) -> Case:
    counts = rng.uniform(0, 9, (len(groups), symbols))
    pooled = [sum(row for row, other in zip(counts, groups) if other == own) for own in groups]
    return Case(counts, np.array(groups), expect=pooled)


@suite.part("tie", 3, "groups of unequal sizes")
def tie_random(rng: Generator) -> list[Case]:
    return [tie_case(rng, rng.permutation([0, 0, 0, 1, 1, 2]).tolist(), v) for v in (2, 4, 7)]


@suite.part(
    "tie",
    2,
    "one group, no ties, and gaps in the numbers; the input is left as it was",
    keeps_input=True,
)
def tie_edges(rng: Generator) -> list[Case]:
    return [tie_case(rng, groups, 5) for groups in ([0, 0, 0], [2, 0, 1], [9, 2, 9, 40], [0])]


def gaussians_case(rng: Generator, length: int, states: int, floored: bool) -> Case:
    """The weights are tenths, so the plain statistics of repeated values are the answer."""
    tenths = rng.multinomial(10 - states, np.full(states, 1 / states), length) + 1
    values = rng.normal(3, 2, length)
    samples = [np.repeat(values, column).tolist() for column in tenths.T]
    variances = [statistics.pvariance(sample) for sample in samples]
    floor = max(statistics.median(variances), 0.01) if floored else 1e-6
    means = [statistics.fmean(sample) for sample in samples]
    return Case(tenths / 10, values, floor, expect=(means, [max(v, floor) for v in variances]))


@suite.part("fit_gaussians", 2, "random posteriors")
@suite.part("fit_gaussians", 2, "the means", judged=lambda pair: pair[0])
def gaussians_random(rng: Generator) -> list[Case]:
    return [gaussians_case(rng, *size, floored=False) for size in [(7, 2), (12, 3), (3, 4), (6, 1)]]


@suite.part("fit_gaussians", 2, "variances below the floor")
def gaussians_floored(rng: Generator) -> list[Case]:
    return [gaussians_case(rng, *size, floored=True) for size in [(7, 2), (5, 4), (1, 3)]]


def log_gamma_slope(x: float) -> float:
    """The digamma function, by finite differences."""
    step = 1e-5 * x
    return (math.lgamma(x + step) - math.lgamma(x - step)) / (2 * step)


def variational_case(counts: Floats, prior: Floats) -> Case:
    weights = [
        [math.exp(log_gamma_slope(x) - log_gamma_slope(sum(row))) if x else 0.0 for x in row]
        for row in (counts + prior).tolist()
    ]
    return Case(counts, prior, expect=weights)


@suite.part("variational_weights", 3, "random counts and priors")
def variational_random(rng: Generator) -> list[Case]:
    return [variational_case(rng.uniform(0, 4, s), rng.uniform(0.05, 1.5, s)) for s in SIZES]


@suite.part("variational_weights", 2, "hard zeros, and a state without counts")
def variational_edges(rng: Generator) -> Iterator[Case]:
    for shape in [(3, 5), (4, 3)]:
        counts, prior = rng.uniform(0, 30, shape), np.full(shape, rng.uniform(0.2, 0.6))
        counts[0] = counts[1, 0] = prior[1, 0] = counts[2, 1:] = prior[2, 2:] = 0
        yield variational_case(counts, prior)
