"""Hidden tests for 13_contrastive. The oracles enumerate routes and paths, and take differences."""

import itertools
import math
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.sparse import csr_array
from scipy.special import logsumexp

from autograder.hidden.hmms import all_paths
from autograder.hidden.l11_crf import random_weights, random_words
from autograder.suite import Suite
from hmmcourse.arrays import Floats
from hmmcourse.checking import Case, same
from hmmcourse.examples.l11_crf import flatten, unflatten
from hmmcourse.examples.l13_contrastive import Arc, Lexicon, Tables, pack_lattices, spelled
from hmmcourse.hmm import Scores

suite = Suite()
SWAP, DELETE, EITHER, NEITHER = (True, False), (False, True), (True, True), (False, False)
EDITS = [SWAP, DELETE, EITHER, NEITHER]
N_WORDS = 5


def dictionary_case(rng: Generator, sizes: Sequence[int], least: int) -> Case:
    """Word w has sizes[w] tokens. Each keeps to two of the tags, and nobody has the last."""
    observed = rng.permutation(np.repeat(np.arange(len(sizes)), sizes))
    gold = (observed + rng.integers(2, size=len(observed))) % 3
    pairs = set(zip(observed.tolist(), gold.tolist()))
    rows = [[size < least or (w, j) in pairs for j in range(4)] for w, size in enumerate(sizes)]
    return Case(observed, gold, len(sizes), 4, least, expect=rows)


@suite.part("tag_dictionary", 4, "frequent words and rare ones")
def dictionary_plain(rng: Generator) -> list[Case]:
    return [dictionary_case(rng, rng.permutation([1, 2, 5, 6, 9]).tolist(), n) for n in (3, 4, 7)]


@suite.part("tag_dictionary", 2, "words at the threshold, and words that never occur")
def dictionary_edges(rng: Generator) -> list[Case]:
    return [dictionary_case(rng, [2, 0, 1, 3, 4, 0], least) for least in (1, 2, 3)]


def spelling_case(word: str, frequent: bool) -> Case:
    shape = re.sub(r"(.)\1+", r"\1", word.translate(str.maketrans("abcdeABCDE19", "xxxxxXXXXXdd")))
    endings = [word[k:] for k in range(1, len(word))][-3:]
    names = {f"suffix{len(ending)}={ending}" for ending in endings}
    return Case(
        word, frequent, expect={["rare", "word=" + word][frequent], "shape=" + shape, *names}
    )


@suite.part("spelling_features", 4, "words of four characters or more")
def spelling_long(rng: Generator) -> list[Case]:
    return [spelling_case(word, k % 2 == 0) for k, word in enumerate(random_words(rng, 10, 4, 8))]


@suite.part("spelling_features", 2, "short words")
def spelling_short(rng: Generator) -> list[Case]:
    words = [word.lower() for n in (1, 2, 3, 4) for word in random_words(rng, 2, n, n)]
    return [spelling_case(word, k % 2 == 0) for k, word in enumerate(words)]


def slopes(f: Callable[[Floats], float], theta: Floats) -> Floats:
    """The gradient by central differences."""
    steps = 1e-5 * np.eye(theta.size).reshape(-1, *theta.shape)
    return np.reshape([(f(theta + d) - f(theta - d)) / 2e-5 for d in steps], theta.shape)


def random_lexicon(rng: Generator, tags: int, gaps: bool) -> Lexicon:
    """Four features, of which the first holds for every word. A gap forbids a word one tag."""
    features = 1.0 * (rng.random((N_WORDS, 4)) < 0.5)
    features[:, 0], features[:2, 1] = 1, [0, 1]
    allowed = np.ones((N_WORDS, tags), dtype=bool)
    allowed[[0, 2, 3], rng.integers(tags, size=3)] = not gaps
    return Lexicon(csr_array(features), allowed)


def emission_case(rng: Generator, tags: int, l2: float, gaps: bool = False, bias: int = 0) -> Case:
    """`bias` raises every score, and changes no probability."""
    lexicon, weights = random_lexicon(rng, tags, gaps), rng.normal(size=(4, tags))
    counts, dense = rng.uniform(0, 3, (N_WORDS, tags)) * lexicon.allowed, lexicon.features.toarray()

    def loss(table: Floats) -> float:
        offers = np.exp(dense @ table) * lexicon.allowed
        pairs = np.argwhere(counts)
        fit = sum(counts[w, j] * math.log(offers[w, j] / sum(offers[:, j])) for w, j in pairs)
        return l2 * math.fsum(table.ravel() ** 2) - fit

    expect = loss(weights), slopes(loss, weights)
    weights[0] += bias
    return Case(weights, lexicon, counts, l2, expect=expect, atol=1e-6, keeps_input=l2 > 0)


@suite.part("emission_loss", 3, "the loss")
def emission_value(rng: Generator) -> list[Case]:
    return [only(emission_case(rng, tags, 0.0), lambda result: result[0]) for tags in (2, 3)]


@suite.part("emission_loss", 4, "the gradient")
def emission_gradient(rng: Generator) -> list[Case]:
    return [only(emission_case(rng, tags, 0.0), lambda result: result[1]) for tags in (2, 3)]


@suite.part("emission_loss", 2, "with a regulariser, and the input left unchanged")
def emission_regularised(rng: Generator) -> list[Case]:
    return [emission_case(rng, tags, rng.uniform(0.1, 0.9)) for tags in (2, 3)]


@suite.part("emission_loss", 2, "pairs that the dictionary forbids")
def emission_forbidden(rng: Generator) -> list[Case]:
    return [emission_case(rng, tags, 0.0, gaps=True) for tags in (2, 3)]


@suite.part("emission_loss", 1, "very large scores")
def emission_extremes(rng: Generator) -> list[Case]:
    return [emission_case(rng, 3, 0.0, bias=bias) for bias in (1000, -1000)]


def only(case: Case, view: Callable[[Any], Any]) -> Case:
    """A case that looks at one part of the result, so that each part earns its own points."""
    case.accept = lambda got: same(view(got), view(case.expect), atol=1e-6)
    return case


def members(words: Sequence[int], swap: bool, delete: bool) -> list[tuple[int, ...]]:
    """The neighbourhood, from the orders and the subsets of the positions."""
    n = len(words)
    orders = [list(range(n))]
    orders += [sorted(range(n), key=lambda k: k + 1.5 * (k == t)) for t in range(n) if swap]
    orders += [list(kept) for kept in itertools.combinations(range(n), n - 1) if delete and kept]
    return sorted({tuple(words[k] for k in order) for order in orders})


def side_by_side(sentences: Sequence[Sequence[int]]) -> list[Arc]:
    """A lattice with a separate line for each sentence."""
    arcs: list[Arc] = []
    last = sum(map(len, sentences))
    for words in sentences:
        nodes = [0, *range(len(arcs) + 1, len(arcs) + len(words)), last]
        arcs += zip(nodes, nodes[1:], words)
    return arcs


def different(rng: Generator, length: int) -> list[int]:
    return rng.permutation(length + 3)[:length].tolist()


def repetitive(rng: Generator) -> list[list[int]]:
    a, b, c = different(rng, 3)
    return [[a, a], [a, a, b], [a, b, b], [a, b, a, b], [c, a, a, a, b, c], [a, b, b, a, c, c]]


def neighbours_case(words: list[int], edits: tuple[bool, bool]) -> Case:
    expect = members(words, *edits)
    return Case(
        words,
        *edits,
        expect=expect,
        accept=lambda got: sorted(map(tuple, got)) == expect,
        keeps_input=True,
    )


@suite.part("neighbours", 3, "swaps")
def neighbours_swaps(rng: Generator) -> list[Case]:
    return [neighbours_case(different(rng, n), SWAP) for n in (2, 4, 5, 7)]


@suite.part("neighbours", 2, "deletions, alone and with swaps")
def neighbours_deletions(rng: Generator) -> list[Case]:
    return [neighbours_case(different(rng, n), e) for n in (2, 4, 6) for e in (DELETE, EITHER)]


@suite.part("neighbours", 2, "repeated words")
def neighbours_repeats(rng: Generator) -> list[Case]:
    return [neighbours_case(words, e) for words in repetitive(rng) for e in EDITS[:3]]


@suite.part("neighbours", 1, "one word, and no edits")
def neighbours_edges(rng: Generator) -> list[Case]:
    cases = [neighbours_case(different(rng, 1), edits) for edits in EDITS]
    return [*cases, neighbours_case(different(rng, 4), NEITHER)]


def random_tables(rng: Generator, tags: int, gaps: bool = False) -> Tables:
    """With `gaps`, some scores are -inf, but tag 0 is possible throughout."""
    tables = Tables(*random_weights(rng, tags, N_WORDS))
    if gaps:
        tables.word[[0, 2, 3], 1] = tables.transition[-1, 0] = tables.start[-1] = -np.inf
    return tables


def paths_of(tables: Tables, words: Sequence[int]) -> dict[tuple[int, ...], float]:
    return all_paths(Scores(tables.start, tables.transition, tables.word[list(words)], tables.stop))


def total(tables: Tables, sentences: Sequence[Sequence[int]]) -> float:
    scores = [score for words in sentences for score in paths_of(tables, words).values()]
    return float(np.logaddexp.reduce(scores))


def contrast_case(tables: Tables, words: list[int], edits: tuple[bool, bool]) -> Case:
    expect = total(tables, [words]) - total(tables, members(words, *edits))
    return Case(tables, words, *edits, expect=expect, atol=1e-8)


@suite.part("log_contrast", 5, "each neighbourhood")
def contrast_plain(rng: Generator) -> Iterator[Case]:
    for edits, (length, tags) in itertools.product(EDITS[:3], [(2, 3), (4, 2)]):
        yield contrast_case(random_tables(rng, tags), rng.permutation(4)[:length].tolist(), edits)


@suite.part("log_contrast", 2, "repeated words, one word, no edits and forbidden tags")
def contrast_edges(rng: Generator) -> Iterator[Case]:
    for edits, words in itertools.product(EDITS, [[3], [2, 2, 0], [0, 4, 1, 1]]):
        yield contrast_case(random_tables(rng, 3, gaps=True), words, edits)


@suite.part("log_contrast", 1, "very large and very small masses")
def contrast_extremes(rng: Generator) -> Iterator[Case]:
    for shift in (-500, 500):
        tables = random_tables(rng, 2)
        yield contrast_case(tables._replace(word=tables.word + shift), [1, 3, 0], SWAP)


def lattice_case(words: list[int], edits: tuple[bool, bool], most: float = math.inf) -> Case:
    expect = members(words, *edits)

    def accept(got: Any) -> bool:
        return spelled(got) == expect and max(len(got), *(arc[1] for arc in got)) <= most

    return Case(words, *edits, expect=side_by_side(expect), accept=accept, keeps_input=True)


@suite.part("lattice", 3, "swaps")
def lattice_swaps(rng: Generator) -> list[Case]:
    return [lattice_case(different(rng, n), SWAP) for n in (2, 3, 4, 7)]


@suite.part("lattice", 3, "deletions, alone and with swaps")
def lattice_deletions(rng: Generator) -> list[Case]:
    return [lattice_case(different(rng, n), e) for n in (2, 3, 6) for e in (DELETE, EITHER)]


@suite.part("lattice", 2, "repeated words")
def lattice_repeats(rng: Generator) -> list[Case]:
    return [lattice_case(words, edits) for words in repetitive(rng) for edits in EDITS[:3]]


@suite.part("lattice", 1, "one word, and no edits")
def lattice_edges(rng: Generator) -> list[Case]:
    cases = [lattice_case(different(rng, 1), edits) for edits in EDITS]
    return [*cases, lattice_case(different(rng, 4), NEITHER)]


@suite.part("lattice", 2, "a small lattice for the swaps of a long sentence")
def lattice_small_swaps(rng: Generator) -> list[Case]:
    return [lattice_case(different(rng, n), SWAP, 6 * n) for n in (12, 30)]


@suite.part("lattice", 1, "a small lattice with deletions too")
def lattice_small_either(rng: Generator) -> list[Case]:
    return [lattice_case(different(rng, 20), edits, 120) for edits in (DELETE, EITHER)]


def random_lattice(rng: Generator, untidy: bool = False) -> list[Arc]:
    """Five nodes in a line, and short cuts; in order of source and of target alike.

    An untidy one is shuffled, and has unused numbers, a dead end and a node that nothing reaches.
    """
    ends = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (2, 3), (2, 4), (3, 4)]
    if untidy:
        ends = [(3 * a, 3 * b) for a, b in ends] + [(0, 12), (3, 5), (4, 9), (7, 8)]
        ends = [ends[k] for k in rng.permutation(len(ends))]
    return [(a, b, int(rng.integers(N_WORDS - 1))) for a, b in ends]


def ways(arcs: Sequence[Arc], node: int) -> list[tuple[int, ...]]:
    """The words of each way from node 0 to this node."""
    before = [(*way, word) for a, b, word in arcs if b == node for way in ways(arcs, a)]
    return before if node else [()]


def forward_case(tables: Tables, arcs: list[Arc]) -> Case:
    alpha = np.full((max(arc[1] for arc in arcs) + 1, len(tables.start)), -np.inf)
    for node, j in itertools.product(range(1, len(alpha)), range(len(tables.start))):
        ending = np.where(np.arange(len(tables.start)) == j, 0, -np.inf)
        alpha[node, j] = total(tables._replace(stop=ending), ways(arcs, node))
    return Case(tables, arcs, expect=alpha, keeps_input=True)


def long_line(rng: Generator) -> tuple[Tables, list[Arc], Floats]:
    """Tables, arcs and each position's offers. A step's score depends only on where it leads."""
    start, _, word, _ = random_tables(rng, 3)
    words = rng.integers(N_WORDS, size=300).tolist()
    tables = Tables(start, np.tile(start, (3, 1)), word - 8, np.zeros(3))
    return tables, side_by_side([words]), start + tables.word[words]


@suite.part("lattice_forward", 3, "a single sentence")
def forward_line(rng: Generator) -> list[Case]:
    lines = [side_by_side([rng.integers(N_WORDS, size=n).tolist()]) for n in (1, 3, 4)]
    return [forward_case(random_tables(rng, tags), arcs) for arcs, tags in zip(lines, (3, 2, 3))]


@suite.part("lattice_forward", 5, "routes that part and meet")
def forward_meeting(rng: Generator) -> list[Case]:
    return [forward_case(random_tables(rng, tags), random_lattice(rng)) for tags in (2, 3)]


@suite.part("lattice_forward", 2, "arcs out of order, and nodes on no route")
def forward_untidy(rng: Generator) -> list[Case]:
    return [forward_case(random_tables(rng, tags), random_lattice(rng, True)) for tags in (2, 3)]


@suite.part("lattice_forward", 2, "forbidden tags, and 300 words")
def forward_extremes(rng: Generator) -> Iterator[Case]:
    yield forward_case(random_tables(rng, 3, gaps=True), random_lattice(rng))
    tables, arcs, offers = long_line(rng)
    each = logsumexp(offers, axis=1, keepdims=True)
    yield Case(tables, arcs, expect=np.r_[[[-np.inf] * 3], offers + each.cumsum(axis=0) - each])


def counts_case(tables: Tables, arcs: list[Arc]) -> Case:
    sentences = ways(arcs, max(arc[1] for arc in arcs))
    counts, log_total = Tables(*map(np.zeros_like, tables)), total(tables, sentences)
    for words in sentences:
        for path, score in paths_of(tables, words).items():
            events: list[Any] = [path[:1], itertools.pairwise(path), zip(words, path), path[-1:]]
            for table, places in zip(counts, events):
                for place in places:
                    table[place] += math.exp(score - log_total)
    return Case(tables, arcs, expect=(counts, log_total), keeps_input=True)


def counts_cases(rng: Generator, view: Callable[[Any], Any]) -> list[Case]:
    return [only(counts_case(random_tables(rng, n), random_lattice(rng)), view) for n in (2, 3)]


@suite.part("lattice_counts", 3, "the starts, the stops and the total")
def counts_ends(rng: Generator) -> list[Case]:
    return counts_cases(rng, lambda result: (result[0][0], result[0][3], result[1]))


@suite.part("lattice_counts", 3, "the transitions")
def counts_transitions(rng: Generator) -> list[Case]:
    return counts_cases(rng, lambda result: result[0][1])


@suite.part("lattice_counts", 4, "the words")
def counts_words(rng: Generator) -> list[Case]:
    return counts_cases(rng, lambda result: result[0][2])


@suite.part("lattice_counts", 1, "one arc, arcs out of order, and nodes on no route")
def counts_untidy(rng: Generator) -> list[Case]:
    lattices = [[(0, 1, 2)], random_lattice(rng, True)]
    return [counts_case(random_tables(rng, 3), arcs) for arcs in lattices]


@suite.part("lattice_counts", 1, "forbidden tags, and very small masses")
def counts_extremes(rng: Generator) -> Iterator[Case]:
    yield counts_case(random_tables(rng, 3, gaps=True), random_lattice(rng))
    tables = random_tables(rng, 2)
    yield counts_case(tables._replace(word=tables.word - 500), side_by_side([[0, 1, 2], [1, 0, 2]]))


def loss_case(rng: Generator, edits: tuple[bool, bool], l2: float, gaps: bool = False) -> Case:
    lexicon, weights = random_lexicon(rng, 2, gaps), random_weights(rng, 2, 4)
    sentences = [[0, 1, 3], rng.permutation(N_WORDS)[:2].tolist()]
    near, dense = [members(words, *edits) for words in sentences], lexicon.features.toarray()

    def loss(theta: Floats) -> float:
        start, transition, feature, stop = unflatten(theta, weights)
        word = np.where(lexicon.allowed, dense @ feature, -np.inf)
        tables = Tables(start, transition, word, stop)
        fit = sum(total(tables, [own]) - total(tables, rest) for own, rest in zip(sentences, near))
        return l2 * math.fsum(theta**2) - fit

    theta = flatten(weights)
    expect = loss(theta), unflatten(slopes(loss, theta), weights)
    own = pack_lattices([side_by_side([words]) for words in sentences])
    rivals = pack_lattices([side_by_side(rest) for rest in near])
    return Case(weights, lexicon, own, rivals, l2, expect=expect, atol=1e-6, keeps_input=l2 > 0)


@suite.part("contrastive_loss", 3, "the loss")
def loss_value(rng: Generator) -> list[Case]:
    return [only(loss_case(rng, edits, 0.0), lambda result: result[0]) for edits in EDITS[:2]]


@suite.part("contrastive_loss", 4, "the gradient")
def loss_gradient(rng: Generator) -> list[Case]:
    cases = [loss_case(rng, SWAP, 0.0), loss_case(rng, EITHER, 0.0, gaps=True)]
    return [only(case, lambda result: result[1]) for case in cases]


@suite.part("contrastive_loss", 3, "with a regulariser, and the input left unchanged")
def loss_regularised(rng: Generator) -> list[Case]:
    return [loss_case(rng, edits, rng.uniform(0.1, 0.9)) for edits in EDITS[:2]]
