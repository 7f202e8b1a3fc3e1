"""Hidden tests for 12_alignment. The oracles enumerate alignments, or plant the answer."""

import itertools
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.linalg import toeplitz

from autograder.hidden.hmms import all_paths, random_rows, random_scores
from autograder.suite import Suite
from hmmcourse.arrays import Floats
from hmmcourse.checking import Case
from hmmcourse.data import Pair
from hmmcourse.examples.l12_alignment import Links, number_entries
from hmmcourse.hmm import Scores

suite = Suite()
SIZES = [(2, 4), (5, 2), (3, 5), (4, 2), (6, 3)]  # (T, I): T is neither I nor I + 1


def cells(matrix: np.ndarray) -> Links:
    return {(i, t) for i, t in np.argwhere(matrix).tolist()}


def error_case(rng: Generator, densities: Sequence[tuple[float, float]]) -> Case:
    """From the cells on which two link matrices differ."""
    shapes = rng.integers(2, 8, (len(densities), 2))
    ours, theirs = ([rng.random(s) < d[k] for s, d in zip(shapes, densities)] for k in (0, 1))
    a, g = np.concatenate(ours, axis=None), np.concatenate(theirs, axis=None)
    expected = (a != g).sum() / max(a.sum() + g.sum(), 1)
    return Case(list(map(cells, ours)), list(map(cells, theirs)), expect=float(expected))


@suite.part("alignment_error_rate", 3, "one sentence pair")
def error_single(rng: Generator) -> list[Case]:
    return [error_case(rng, [(0.4, 0.7)]) for _ in range(6)]


@suite.part("alignment_error_rate", 5, "many pairs")
def error_corpus(rng: Generator) -> list[Case]:
    return [error_case(rng, [(0.3, 0.6), (0.7, 0.5)] * n) for n in (1, 3, 8)]


@suite.part("alignment_error_rate", 2, "sentences without links")
def error_empty(rng: Generator) -> Iterator[Case]:
    for densities in ([(0, 0)] * 2, [(0, 1)], [(1, 0)], [(1, 1), (0, 0), (0.5, 0), (0, 0.5)]):
        yield error_case(rng, densities)


def enumerated(local: Floats) -> tuple[Floats, float]:
    """Model 1's posteriors and log-likelihood, from every alignment in turn."""
    length, columns = local.shape
    paths = np.array(list(itertools.product(range(columns), repeat=length)))
    p = (local[np.arange(length), paths] / columns).prod(axis=1)
    return np.tensordot(p / p.sum(), np.eye(columns)[paths], 1), math.log(p.sum())


def random_local(rng: Generator, length: int, words: int, zeros: float = 0) -> Floats:
    return random_rows(rng, length, words + 1, zeros) * rng.uniform(0.1, 0.9, (length, 1))


@suite.part("link_posteriors", 5, "the log-likelihood", judged=lambda pair: pair[1])
@suite.part("link_posteriors", 5, "the posteriors", judged=lambda pair: pair[0])
def posteriors_random(rng: Generator) -> list[Case]:
    tables = [random_local(rng, *size) for size in SIZES]
    return [Case(local, expect=enumerated(local)) for local in tables]


@suite.part("link_posteriors", 2, "zeros, one word, and 600 words")
def posteriors_edges(rng: Generator) -> Iterator[Case]:
    for size in [(1, 3), (4, 1), (3, 4)]:
        local = random_local(rng, *size, zeros=0.4)
        yield Case(local, expect=enumerated(local))
    local = random_local(rng, 3, 4) / 100
    gamma, likelihood = enumerated(local)
    yield Case(np.tile(local, (200, 1)), expect=(np.tile(gamma, (200, 1)), 200 * likelihood))


def table_case(rng: Generator, n_pairs: int, repeats: bool, unseen: bool = False) -> Case:
    """The oracle counts by words, in a dense table."""

    def sentence(words: str) -> list[str]:
        return rng.choice(list(words), rng.integers(3, 6), replace=repeats).tolist()

    pairs = [Pair(sentence("abcde"), sentence("tuvwxyz"), frozenset()) for _ in range(n_pairs)]
    lexicon, grids = number_entries(pairs + [Pair(["q"], ["r"], frozenset())] * unseen)
    gammas = [random_rows(rng, len(g), g.shape[1], zeros=0.3 * unseen) for g in grids[:n_pairs]]
    counts = np.zeros((len(lexicon.source_words), len(lexicon.target_words)))
    for pair, gamma in zip(pairs, gammas):
        emitters = np.equal.outer(lexicon.source_words, ["∅", *pair.source])
        counts += emitters @ gamma.T @ np.equal.outer(pair.target, lexicon.target_words)
    table = np.array([row / (row.sum() or 1) for row in counts])
    return Case(lexicon, grids[:n_pairs], gammas, expect=table[lexicon.source, lexicon.target])


@suite.part("reestimate", 7, "sentences without repeated words")
def table_plain(rng: Generator) -> list[Case]:
    return [table_case(rng, n, repeats=False) for n in (1, 3, 8)]


@suite.part("reestimate", 5, "repeated words")
def table_repeats(rng: Generator) -> list[Case]:
    return [table_case(rng, n, repeats=True) for n in (1, 4, 12)]


@suite.part("reestimate", 2, "entries and source words with no count")
def table_unseen(rng: Generator) -> list[Case]:
    return [table_case(rng, n, repeats=False, unseen=True) for n in (1, 5)]


def planted_links(rng: Generator, length: int, words: int, empty: float, ties: int = 1) -> Case:
    """Each row gets its greatest value in up to `ties` chosen places; -1 is the empty word."""
    local = rng.uniform(0, 0.3, (length, words + 1))
    winners = np.where(
        rng.random((length, ties)) < empty, -1, rng.integers(0, words, (length, ties))
    )
    local[np.arange(length)[:, None], winners + 1] = rng.uniform(0.4, 0.9, (length, 1))

    def accept(got: Any) -> bool:
        chosen = {t: i for i, t in got if i >= 0 and t in range(length)}
        return len(chosen) == len(got) and all(
            chosen.get(t, -1) in winners[t] for t in range(length)
        )

    expected = {(i, t) for t, i in enumerate(winners[:, 0].tolist()) if i >= 0}
    return Case(local, expect=expected, accept=accept)


@suite.part("best_links", 4, "every target word has a link")
def links_all(rng: Generator) -> list[Case]:
    return [planted_links(rng, *size, empty=0) for size in SIZES * 2]


@suite.part("best_links", 4, "the empty word, and ties")
def links_empty(rng: Generator) -> Iterator[Case]:
    for size, ties in itertools.product([*SIZES, (1, 3), (9, 1)], (1, 2)):
        yield planted_links(rng, *size, empty=0.4, ties=ties)
    yield planted_links(rng, 3, 4, empty=1)


def matrix_case(rng: Generator, length: int, spare: int, whole: bool = False) -> Case:
    reach = length - 1 + spare
    jumps = {d: rng.uniform(0.1, 5) for d in rng.permutation(range(-reach, reach + 1)).tolist()}
    jumps = {d: math.ceil(weight) if whole else weight for d, weight in jumps.items()}
    weights = toeplitz([jumps[-d] for d in range(length)], [jumps[d] for d in range(length)])
    return Case(jumps, length, expect=np.linalg.solve(np.diag(weights.sum(axis=1)), weights))


@suite.part("jump_matrix", 9, "just the jumps that the sentence allows")
def matrix_exact(rng: Generator) -> list[Case]:
    return [matrix_case(rng, length, 0) for length in (2, 4, 7)]


@suite.part("jump_matrix", 3, "wider jumps than fit, one word, and 40 words")
def matrix_spare(rng: Generator) -> list[Case]:
    return [matrix_case(rng, length, 6) for length in (1, 3, 5, 40)]


@suite.part("jump_matrix", 2, "weights that are whole numbers")
def matrix_whole(rng: Generator) -> list[Case]:
    return [matrix_case(rng, length, 0, whole=True) for length in (3, 6)]


def twins_case(moves: Floats, empty: float) -> Case:
    n = len(moves)
    expected = [
        [moves[a % n, b] * (1 - empty) if b < n else empty * (a % n == b - n) for b in range(2 * n)]
        for a in range(2 * n)
    ]
    return Case(moves, empty, expect=expected)


@suite.part("with_empty_word", 7, "random moves")
def twins_random(rng: Generator) -> list[Case]:
    return [twins_case(random_rows(rng, n, n), rng.uniform(0.05, 0.45)) for n in (2, 3, 6)]


@suite.part("with_empty_word", 3, "one word, and an empty word that is never used")
def twins_edges(rng: Generator) -> list[Case]:
    return [twins_case(np.ones((1, 1)), rng.random()), twins_case(random_rows(rng, 4, 4), 0.0)]


def path_case(scores: Scores) -> Case:
    path = list(next(iter(all_paths(scores))))
    visits = np.eye(len(scores.start))[:, path]
    return Case(scores, expect=cells(np.split(visits, 2)[0]))


@suite.part("viterbi_links", 5, "paths through real words")
def path_real(rng: Generator) -> Iterator[Case]:
    for length, words in [(3, 2), (2, 4), (4, 3), (5, 2)] * 3:
        scores = random_scores(rng, length, 2 * words)
        scores.local[:, words:] -= 100
        yield path_case(scores)


@suite.part("viterbi_links", 5, "paths through empty twins")
def path_twins(rng: Generator) -> Iterator[Case]:
    for length, words in [(3, 2), (1, 3), (4, 3), (5, 2), (6, 1)] * 4:
        yield path_case(random_scores(rng, length, 2 * words, zeros=0.1))


def walk_case(rng: Generator, words: int, empty: float) -> Case:
    """Weighted walks through a sentence, whose jumps are noted as they are made."""
    steps = np.zeros((2 * words, 2 * words))
    jumps: Counter[int] = Counter()
    for weight in rng.random(6).tolist():
        state = place = int(rng.integers(words))
        for goal in rng.integers(words, size=12).tolist():
            if rng.random() < empty:
                goal = words + place
            else:
                jumps[goal - place] += weight
                place = goal
            steps[state, goal] += weight
            state = goal
    return Case(steps, expect=jumps)


@suite.part("jump_counts", 5, "steps between real words")
def counts_real(rng: Generator) -> list[Case]:
    return [walk_case(rng, words, 0) for words in (2, 3, 7)]


@suite.part("jump_counts", 5, "steps into and out of twins")
def counts_twins(rng: Generator) -> list[Case]:
    return [walk_case(rng, words, 0.3) for words in (1, 2, 5, 12)]
