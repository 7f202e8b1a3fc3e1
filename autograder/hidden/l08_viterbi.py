"""Hidden tests for 08_viterbi. The oracles enumerate paths or apply the definitions."""

import itertools
import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.hidden.hmms import all_paths, path_score, random_hmm, random_scores
from autograder.suite import Suite
from hmmcourse.arrays import Floats, Ints
from hmmcourse.checking import Case, same
from hmmcourse.checking.cases import with_integers
from hmmcourse.hmm import HMM, Scores

suite = Suite()
SIZES = [(5, 3), (2, 4), (6, 2), (4, 5), (3, 4), (7, 3)]  # (T, S), never equal


def tied(scores: Scores) -> Scores:
    """Rounded to whole numbers, so that many paths tie."""
    return Scores(*(np.round(table / 2) for table in scores))


def chained(rng: Generator, blocks: int) -> tuple[Scores, dict[tuple[int, ...], float]]:
    """A long trellis that repeats a block of four positions, and that block's paths.

    The block has to end in state 0, so the paths through its copies are independent.
    """
    _, transition, local, _ = random_scores(rng, 4, 3)
    local[-1, 1:] = -np.inf
    block = Scores(transition[0].copy(), transition, local, np.zeros(3))
    return block._replace(local=np.tile(local, (blocks, 1))), all_paths(block)


def greedy_case(scores: Scores) -> Case:
    """The greedy path is the one whose running scores are best in dictionary order."""

    def gains(path: tuple[int, ...]) -> list[float]:
        arcs = [scores.start[path[0]], *(scores.transition[s] for s in itertools.pairwise(path))]
        return [arc + local[state] for arc, local, state in zip(arcs, scores.local, path)]

    return Case(scores, expect=list(max(all_paths(scores), key=gains)))


@suite.part("greedy", 4, "random trellises")
def greedy_random(rng: Generator) -> Iterator[Case]:
    for size in SIZES[:5] * 3:
        yield greedy_case(random_scores(rng, *size))


@suite.part("greedy", 2, "a single position")
def greedy_short(rng: Generator) -> Iterator[Case]:
    for states in [3, 4, 5, 6] * 4:
        yield greedy_case(random_scores(rng, 1, states))


def step_case(previous: Floats, transition: Floats, local: Floats) -> Case:
    """For steps of either order: the first axis is the one that is maximised away."""

    def score(origin: int, cell: tuple[int, ...]) -> float:
        return previous[origin, *cell[:-1]] + transition[origin, *cell] + local[cell[-1]]

    shape, origins = transition.shape[1:], range(len(previous))
    cells = list(np.ndindex(shape))
    back = [max(origins, key=lambda origin: score(origin, cell)) for cell in cells]
    best = np.reshape(list(map(score, back, cells)), shape)

    def accept(got: Any) -> bool:
        values, pointers = got[0], np.asarray(got[1])
        return (
            len(got) == 2
            and same(values, best)
            and pointers.shape == shape
            and all(
                best[cell] == -np.inf
                or (
                    pointers[cell] in origins and same(score(int(pointers[cell]), cell), best[cell])
                )
                for cell in cells
            )
        )

    return Case(previous, transition, local, expect=(best, np.reshape(back, shape)), accept=accept)


def step_cases(rng: Generator, shapes: Sequence[tuple[int, ...]], edgy: bool) -> Iterator[Case]:
    for shape in [*shapes] * 3:
        tables = [rng.normal(-2, 2, size) for size in (shape[:-1], shape, shape[-1:])]
        if edgy:
            tables = [np.where(rng.random(t.shape) < 0.25, -np.inf, t.round()) for t in tables]
        yield step_case(*tables)


@suite.part("viterbi_step", 4, "random columns")
@suite.part("viterbi_step", 3, "the scores of random columns", judged=lambda pair: pair[0])
def step_random(rng: Generator) -> Iterator[Case]:
    return step_cases(rng, [(2, 2), (4, 4), (7, 7)], edgy=False)


@suite.part("viterbi_step", 3, "impossible arcs and ties; integer backpointers")
def step_edges(rng: Generator) -> Iterator[Case]:
    return map(with_integers, step_cases(rng, [(1, 1), (3, 3), (6, 6)], edgy=True))


@suite.part("trigram_step", 4, "random columns")
@suite.part("trigram_step", 2, "the scores of random columns", judged=lambda pair: pair[0])
def trigram_random(rng: Generator) -> Iterator[Case]:
    return step_cases(rng, [(2, 3, 4), (5, 2, 3), (3, 3, 3)], edgy=False)


@suite.part("trigram_step", 2, "impossible arcs, ties and single candidates")
def trigram_edges(rng: Generator) -> Iterator[Case]:
    return step_cases(rng, [(1, 3, 2), (4, 1, 3), (3, 4, 5)], edgy=True)


def planted(rng: Generator, length: int, states: int) -> Case:
    """Random backpointers with a known path written into them."""
    path, back = rng.integers(states, size=length), rng.integers(states, size=(length, states))
    back[np.arange(1, length), path[1:]] = path[:-1]
    return Case(back, int(path[-1]), expect=path)


@suite.part("backtrace", 6, "random backpointers")
def backtrace_random(rng: Generator) -> list[Case]:
    return [planted(rng, *size) for size in SIZES * 2]


@suite.part("backtrace", 2, "one position, and 200")
def backtrace_edges(rng: Generator) -> list[Case]:
    return [planted(rng, 1, 4), planted(rng, 200, 3)]


def best_path_case(scores: Scores, known: tuple[Sequence[int], float] | None = None) -> Case:
    path, score = known or next(iter(all_paths(scores).items()))

    def accept(got: Any) -> bool:
        found, claimed = got
        return same(claimed, score) and (score == -np.inf or same(path_score(scores, found), score))

    return Case(scores, expect=(list(path), score), accept=accept)


@suite.part("viterbi", 5, "models without STOP")
@suite.part("viterbi", 2, "the best score, without STOP", judged=lambda pair: pair[1])
def viterbi_plain(rng: Generator) -> Iterator[Case]:
    for length, states in SIZES * 3:
        yield best_path_case(random_scores(rng, length, states)._replace(stop=np.zeros(states)))


@suite.part("viterbi", 4, "models with STOP")
def viterbi_stop(rng: Generator) -> Iterator[Case]:
    for size in SIZES * 2:
        yield best_path_case(random_scores(rng, *size))


@suite.part("viterbi", 3, "zeros, ties, one position and impossible sequences")
def viterbi_edges(rng: Generator) -> Iterator[Case]:
    for length, states in [*SIZES, (1, 4), (3, 1)]:
        scores = random_scores(rng, length, states, zeros=0.3)._replace(stop=np.zeros(states))
        yield best_path_case(scores)
        yield best_path_case(tied(scores))
    scores = random_scores(rng, 4, 3)
    scores.local[2] = -np.inf
    yield best_path_case(scores)


@suite.part("viterbi", 2, "1,600 positions")
def viterbi_long(rng: Generator) -> Iterator[Case]:
    scores, paths = chained(rng, 400)
    path, score = next(iter(paths.items()))
    yield best_path_case(scores, (path * 400, score * 400))


@suite.part("semiring_total", 3, "sums and maxima of log scores")
def semiring_logs(rng: Generator) -> Iterator[Case]:
    for size in [*SIZES, (1, 3)]:
        scores = random_scores(rng, *size, zeros=0.15)
        totals = list(all_paths(scores).values())
        yield Case(scores, np.maximum, np.add, expect=totals[0])
        yield Case(scores, np.logaddexp, np.add, expect=math.log(math.fsum(np.exp(totals))))
    scores, paths = chained(rng, 15)
    yield Case(scores, np.maximum, np.add, expect=15 * max(paths.values()))


@suite.part("semiring_total", 3, "probabilities and counts")
def semiring_products(rng: Generator) -> Iterator[Case]:
    for size in SIZES:
        scores = random_scores(rng, *size, zeros=0.15)
        totals = np.exp(list(all_paths(scores).values()))
        weights = Scores(*map(np.exp, scores))
        possible = Scores(*(np.sign(table) for table in weights))
        yield Case(weights, np.add, np.multiply, expect=totals.sum(), atol=0)
        yield Case(weights, np.maximum, np.multiply, expect=totals[0], atol=0)
        yield Case(possible, np.add, np.multiply, expect=float(np.count_nonzero(totals)))


def n_best_case(scores: Scores, n: int, totals: Sequence[float] | None = None) -> Case:
    totals = list(all_paths(scores).values()) if totals is None else totals
    best = [total for total in totals[:n] if total > -np.inf]

    def accept(got: Any) -> bool:
        return (
            len({tuple(path) for path, _ in got}) == len(best)
            and same([score for _, score in got], best)
            and same([path_score(scores, path) for path, _ in got], best)
        )

    return Case(scores, n, expect=best, accept=accept)


@suite.part("n_best", 6, "random trellises")
def n_best_random(rng: Generator) -> Iterator[Case]:
    for size, n in zip(SIZES * 2, itertools.cycle([4, 1, 9, 2, 6])):
        yield n_best_case(random_scores(rng, *size), n)


@suite.part("n_best", 4, "ties, and fewer than n possible paths")
def n_best_edges(rng: Generator) -> Iterator[Case]:
    for size in SIZES:
        yield n_best_case(tied(random_scores(rng, *size)), 7)
    for size in [(1, 3), (2, 3), (3, 2), (4, 2), (3, 4)]:
        yield n_best_case(random_scores(rng, *size, zeros=0.4), 40)
    yield n_best_case(random_scores(rng, 3, 2)._replace(stop=np.full(2, -np.inf)), 3)


@suite.part("n_best", 2, "60 positions", seconds=3)
def n_best_long(rng: Generator) -> Iterator[Case]:
    scores, paths = chained(rng, 15)
    first, second = list(paths.values())[:2]  # each runner-up differs from the best in one block
    yield n_best_case(scores, 4, [15 * first] + [14 * first + second] * 3)


def prune_case(column: Floats, threshold: float, mass: float, count: int | None) -> Case:
    """In decimals, where no state that is possible has the probability 0."""
    p = [Decimal(score).exp() for score in column]

    def survives(i: int) -> bool:
        ahead = [other for other in p if other > p[i]]
        within_mass = mass == 1 or sum(ahead) < Decimal(mass) * sum(p)
        strong = p[i] > 0 and p[i] >= Decimal(threshold) * max(p)
        return strong and within_mass and len(ahead) < (count or len(p))

    return Case(column, threshold, mass, count, expect=set(filter(survives, range(len(p)))))


@suite.part("prune", 5, "each rule alone")
def prune_single(rng: Generator) -> Iterator[Case]:
    for size in [5, 8, 11, 14]:
        column = rng.normal(-6, 1.2, size)
        yield prune_case(column, rng.uniform(0.1, 0.6), 1, None)
        yield prune_case(column, 0, rng.uniform(0.5, 0.95), None)
        yield prune_case(column, 0, 1, int(rng.integers(1, size)))


@suite.part("prune", 3, "rules together, very low scores, faint and impossible states")
def prune_together(rng: Generator) -> Iterator[Case]:
    for size in range(4, 30):
        column = rng.normal(-5000, 1.2, size)
        column[rng.choice(size, 2, replace=False)] = -np.inf
        yield prune_case(column, rng.uniform(0, 0.4), rng.uniform(0.5, 0.95), size // 2)
        yield prune_case(column, 0, 1, size + 1)
    for gap in (50.0, 400.0):
        yield prune_case(-gap * rng.permutation(6), 0, 1, None)


def gain_case(table: Floats) -> Case:
    rows = table.tolist()
    expected = [
        [max((a - b for a, b in zip(i, k) if a > -np.inf), default=-np.inf) for i in rows]
        for k in rows
    ]
    return Case(table, expect=expected)


@suite.part("greatest_gain", 3, "random transitions")
def gain_random(rng: Generator) -> list[Case]:
    return [gain_case(rng.normal(-2, 1, (size, size))) for size in (2, 4, 6)]


@suite.part("greatest_gain", 1, "impossible transitions")
def gain_zeros(rng: Generator) -> Iterator[Case]:
    for size in (3, 5, 6):
        table = random_scores(rng, 1, size, zeros=0.3).transition
        table[rng.integers(size)] = -np.inf
        yield gain_case(table)


def batch_case(model: HMM, sequences: list[Ints], best: list[Ints], **options: Any) -> Case:
    """Any paths are right that have the scores of `best`."""
    start, transition, emitted, stop = model.scores(np.arange(model.emission.shape[1]))
    symbols, ends = np.concatenate(sequences), np.cumsum([len(s) for s in sequences])
    firsts = np.append(0, ends[:-1])

    def totals(paths: Sequence[Ints]) -> Floats:
        states = np.concatenate(paths).astype(int)
        arcs = transition[np.roll(states, 1), states]
        arcs[firsts] = start[states[firsts]] + stop[states[ends - 1]]
        return np.add.reduceat(arcs + emitted[symbols, states], firsts)

    wanted = totals(best)

    def accept(got: Any) -> bool:
        fits = list(map(len, got)) == list(map(len, best)) and np.concatenate(got).min() >= 0
        return fits and same(totals(got), wanted, rtol=1e-9)

    return Case(model, sequences, expect=best, accept=accept, **options)


def best_path(model: HMM, observed: Ints) -> Ints:
    return np.array(next(iter(all_paths(model.scores(observed)))))


@suite.part("viterbi_batch", 6, "sequences of mixed lengths, with and without STOP and zeros")
def batch_mixed(rng: Generator) -> Iterator[Case]:
    for stop, zeros, count in [(False, 0, 9), (True, 0, 24), (True, 0.3, 12), (False, 0, 1)]:
        model = random_hmm(rng, 3, 5, stop=stop, zeros=zeros)
        model = model._replace(emission=random_hmm(rng, 3, 5).emission)
        sequences = [rng.integers(5, size=length) for length in rng.integers(1, 7, count)]
        yield batch_case(model, sequences, [best_path(model, s) for s in sequences])
    sequences = [np.zeros(length, dtype=int) for length in (2, 4)]
    yield batch_case(model, sequences, [best_path(model, s) for s in sequences])


@suite.part("viterbi_batch", 4, "speed on 800 long sequences")
def batch_speed(rng: Generator) -> Iterator[Case]:
    """Every word ends in symbol 0, which only state 0 emits, so words decode independently."""
    model = random_hmm(rng, 3, 7)
    model.emission[1:, 0] = 0
    emission = model.emission / model.emission.sum(1, keepdims=True)
    model = HMM(model.transition[0].copy(), model.transition, emission)
    words = np.column_stack([rng.integers(1, 7, (20, 4)), np.zeros(20, dtype=int)])
    paths = np.array([best_path(model, word) for word in words])
    texts = [rng.integers(20, size=size) for size in rng.integers(25, 40, 800)]
    sequences, best = ([table[text].ravel() for text in texts] for table in (words, paths))
    yield batch_case(model, sequences, best, within=8)
