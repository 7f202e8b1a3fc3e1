"""Hidden tests for 14_neural. The oracles work number by number, and differentiate numerically."""

import cmath
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.suite import Suite
from hmmcourse.arrays import Floats, Ints
from hmmcourse.checking import Case
from hmmcourse.examples.l14_neural import LSTM, ByteSpan, Choices, Dense

suite = Suite()
PLAIN, ACCENTED = "abcdefgh", "ačžİßΣя€語🙂"


def slopes(function: Callable[..., Any], *arrays: Floats) -> list[Floats]:
    """The gradient in each array, by a finite difference along the imaginary axis.

    Such a step subtracts nothing, so it can be tiny and the result is exact to rounding.
    """
    points, found = [array.astype(complex) for array in arrays], [0.0 * array for array in arrays]
    for point, slope in zip(points, found):
        for index in np.ndindex(point.shape):
            point[index] += 1e-30j
            slope[index] = function(*points).imag * 1e30
            point[index] = point[index].real
    return found


def word_of(rng: Generator, letters: str, length: int) -> str:
    return "".join(letters[k] for k in rng.integers(len(letters), size=length))


def crc32(text: str) -> int:
    """The checksum by its definition, bit by bit."""
    register = 0xFFFFFFFF
    for byte in text.encode():
        register ^= byte
        for _ in range(8):
            register = register >> 1 ^ 0xEDB88320 * (register & 1)
    return register ^ 0xFFFFFFFF


def ngrams_case(rng: Generator, word: str) -> Case:
    marked, n_rows = ["<", *word.lower(), ">"], int(rng.integers(50, 200_000))
    end = len(marked)
    stretches = [(0, 2), (0, 3), (0, 4), *((end - n, end) for n in range(2, 6)), (0, end)]
    ngrams = ["".join(c for t, c in enumerate(marked) if a <= t < b) for a, b in stretches]
    return Case(word, n_rows, expect=[crc32(ngram) % n_rows for ngram in ngrams])


@suite.part("hashed_ngrams", 3, "long words in lower case")
def ngrams_long(rng: Generator) -> list[Case]:
    return [ngrams_case(rng, word_of(rng, PLAIN, length)) for length in range(4, 12)]


@suite.part("hashed_ngrams", 2, "short words and capitals")
def ngrams_short(rng: Generator) -> list[Case]:
    words = [word_of(rng, PLAIN, length) for length in (1, 2, 3, 6)]
    return [ngrams_case(rng, form) for word in words for form in (word, word.upper())]


@suite.part("hashed_ngrams", 1, "other scripts")
def ngrams_scripts(rng: Generator) -> list[Case]:
    return [ngrams_case(rng, word_of(rng, ACCENTED, n) + last) for n in (3, 6) for last in "ßé"]


def loss_case(scores: Floats, tags: Ints, **options: Any) -> Case:
    def loss(table: Any) -> complex:
        peaks = table.real.max(axis=1)
        totals = [sum(cmath.exp(y - peak) for y in row) for row, peak in zip(table, peaks)]
        return sum(cmath.log(z) + p - row[s] for z, p, row, s in zip(totals, peaks, table, tags))

    return Case(scores, tags, expect=(loss(scores).real, *slopes(loss, scores)), **options)


@suite.part("softmax_loss", 3, "single words")
def loss_single(rng: Generator) -> list[Case]:
    return [loss_case(rng.normal(0, 2, (1, s)), rng.integers(s, size=1)) for s in range(2, 8)]


@suite.part("softmax_loss", 3, "many words, and the scores left unchanged")
def loss_many(rng: Generator) -> Iterator[Case]:
    for n, s in [(5, 3), (2, 6), (4, 4), (7, 2)]:
        yield loss_case(rng.normal(0, 2, (n, s)), rng.integers(s, size=n), keeps_input=True)


@suite.part("softmax_loss", 2, "very large and very small scores")
def loss_extreme(rng: Generator) -> Iterator[Case]:
    for levels in ([[1000], [1000]], [[1000], [-1000]], [[-900, 900, 0], [900, 0, -900]]):
        yield loss_case(rng.normal(size=(2, 3)) + levels, np.array([0, 2]))


def backward_case(rng: Generator, sizes: Sequence[int], lift: float = 0, **options: Any) -> Case:
    """`lift` is added to the hidden biases, to keep the units active."""
    n, d, h, s = sizes
    tables = [rng.normal(size=shape) for shape in [(d, h), (h,), (h, s), (s,)]]
    tables[1] += lift
    x, d_scores = rng.normal(size=(n, d)), rng.normal(size=(n, s))

    def units(first: Any, bias: Any, inputs: Any) -> Any:
        sums = np.einsum("nd,dh->nh", inputs, first) + bias
        return np.where(sums.real > 0, sums, 0)

    def loss(first: Any, bias: Any, second: Any, last: Any, inputs: Any) -> complex:
        return np.sum(
            (np.einsum("nh,hs->ns", units(first, bias, inputs), second) + last) * d_scores
        )

    *gradient, d_x = slopes(loss, *tables, x)
    hidden = units(tables[0], tables[1], x)
    return Case(Dense(*tables), x, hidden, d_scores, expect=(Dense(*gradient), d_x), **options)


@suite.part("backpropagate", 4, "single words, with every unit active")
def backward_active(rng: Generator) -> list[Case]:
    return [backward_case(rng, (1, *sizes), 30) for sizes in itertools.permutations((2, 3, 4))]


@suite.part("backpropagate", 3, "single words, with silent units")
def backward_silent(rng: Generator) -> list[Case]:
    return [backward_case(rng, (1, *sizes)) for sizes in itertools.permutations((3, 4, 5))]


@suite.part("backpropagate", 4, "many words, and the arguments left unchanged")
def backward_many(rng: Generator) -> list[Case]:
    sizes = [(2, 3, 5, 4), (5, 4, 3, 2), (4, 4, 4, 4), (6, 1, 4, 3)]
    return [backward_case(rng, size, keeps_input=True) for size in sizes]


def rows_case(rows: Ints, d_vectors: Floats, **options: Any) -> Case:
    used = sorted(set(rows.flat))
    sums = [sum(list(word).count(row) * d for word, d in zip(rows, d_vectors)) for row in used]
    return Case(rows, d_vectors, expect=(np.array(used), np.array(sums)), **options)


SHAPES = [(4, 3, 2), (2, 5, 3), (3, 3, 3), (6, 1, 4), (1, 4, 2)]  # (N, K, D)


@suite.part("embedding_gradient", 3, "rows that are used once")
def rows_once(rng: Generator) -> Iterator[Case]:
    for n, k, d in SHAPES:
        yield rows_case(rng.permutation(40)[: n * k].reshape(n, k), rng.normal(size=(n, d)))


@suite.part("embedding_gradient", 4, "repeated rows")
def rows_repeated(rng: Generator) -> Iterator[Case]:
    for n, k, d in 2 * SHAPES:
        yield rows_case(3 * rng.integers(3, size=(n, k)), rng.normal(size=(n, d)))


@suite.part("embedding_gradient", 2, "a huge table, zero gradients, and arguments left unchanged")
def rows_huge(rng: Generator) -> Iterator[Case]:
    for n, k, d in SHAPES[:3]:
        d_vectors = rng.normal(size=(n, d))
        d_vectors[0] = 0
        yield rows_case(rng.integers(10**9, size=(n, k)), d_vectors, keeps_input=True)


def one_cell(z: Sequence[Any], c: Any) -> tuple[Any, Any]:
    """A single unit's step, from its four sums."""
    i, f, o = ((1 + cmath.tanh(z[k] / 2)) / 2 for k in (0, 1, 3))
    c = f * c + i * cmath.tanh(z[2])
    return o * cmath.tanh(c), c


def step(z: Any, c: Any) -> Any:
    """h and c, stacked. They are complex, for the sake of `slopes`."""
    both = np.zeros((2, *c.shape), complex)
    for b, k in np.ndindex(c.shape):
        both[:, b, k] = one_cell(z[b, k :: c.shape[1]], c[b, k])
    return both


def step_arguments(rng: Generator, b: int, h: int, extreme: bool = False) -> tuple[Floats, Floats]:
    z = rng.normal(size=(b, 4 * h)) + extreme * rng.choice([-1000, 0, 0, 1000], (b, 4 * h))
    return z, rng.normal(size=(b, h))


def step_case(z: Floats, c: Floats, **options: Any) -> Case:
    return Case(z, c, expect=tuple(step(z, c).real), **options)


CELLS = [(2, 3), (3, 2), (1, 5), (4, 4)]  # (B, H)


@suite.part("lstm_step", 2, "a single unit")
def step_single(rng: Generator) -> list[Case]:
    return [step_case(*step_arguments(rng, 1, 1)) for _ in range(5)]


@suite.part("lstm_step", 4, "many units and sentences")
def step_many(rng: Generator) -> list[Case]:
    return [step_case(*step_arguments(rng, *size)) for size in CELLS]


@suite.part("lstm_step", 1, "gates wide open or shut, and arguments left unchanged")
def step_extreme(rng: Generator) -> list[Case]:
    return [step_case(*step_arguments(rng, *size, True), keeps_input=True) for size in CELLS]


def run_case(rng: Generator, longest: int, lengths: Sequence[int], **options: Any) -> Case:
    """Each sentence is run alone, and its last state is then repeated."""
    d, h = rng.permutation([2, 3, 5])[:2]
    weights = LSTM(*(rng.normal(0, 0.7, shape) for shape in [(d, 4 * h), (h, 4 * h), (4 * h,)]))
    x, matrix = rng.normal(size=(longest, len(lengths), d)), np.vstack(weights)
    states = np.zeros((2, longest, len(lengths), h))
    for b, length in enumerate(lengths):
        state = np.zeros((2, 1, h))
        for t in range(length):
            state = step(np.array([[*x[t, b], *state[0, 0], 1]]) @ matrix, state[1]).real
            states[:, t:, b] = state
    return Case(weights, x, np.array(lengths), expect=tuple(states), **options)


EQUAL = [(4, [4]), (1, [1, 1]), (6, [6] * 4), (3, [3] * 3)]  # T, and the lengths
UNEQUAL = [(4, [4, 1]), (6, [2, 6, 1, 5]), (3, [1, 3, 2]), (7, [3, 7, 7, 4])]
LOOSE = [(5, [2]), (6, [3, 1, 4]), (4, [1, 1])]


@suite.part("run_lstm", 5, "sentences of equal lengths")
def run_equal(rng: Generator) -> list[Case]:
    return [run_case(rng, *size) for size in EQUAL]


@suite.part("run_lstm", 4, "padding")
def run_padded(rng: Generator) -> list[Case]:
    return [run_case(rng, *size) for size in UNEQUAL]


@suite.part("run_lstm", 1, "padding after every sentence, and arguments left unchanged")
def run_loose(rng: Generator) -> list[Case]:
    return [run_case(rng, *size, keeps_input=True) for size in LOOSE]


def reverse_case(
    rng: Generator, longest: int, lengths: Sequence[int], padding: float, **options: Any
) -> Case:
    words = [list(rng.normal(size=(n, 2))) for n in lengths]
    fill = [list(padding * rng.normal(size=(longest - n, 2))) for n in lengths]
    x, turned = (np.stack([w[::way] + f for w, f in zip(words, fill)], axis=1) for way in (1, -1))
    return Case(x, np.array(lengths), expect=turned, **options)


@suite.part("reverse", 4, "sentences of unequal lengths, padded with zeros")
def reverse_zeros(rng: Generator) -> list[Case]:
    return [reverse_case(rng, *size, padding=0) for size in UNEQUAL + EQUAL]


@suite.part("reverse", 2, "other padding, and the argument left unchanged")
def reverse_other(rng: Generator) -> list[Case]:
    return [reverse_case(rng, *size, padding=1, keeps_input=True) for size in UNEQUAL + LOOSE]


def gradient_case(
    rng: Generator, z: Floats, c: Floats, shares: tuple[int, int] = (1, 1), **options: Any
) -> Case:
    """`shares` says whether a gradient arrives at h, and at c."""
    arriving = np.array([share * rng.normal(size=c.shape) for share in shares])
    expect = slopes(lambda *point: np.sum(step(*point) * arriving), z, c)
    return Case(z, c, *arriving, expect=tuple(expect), **options)


@suite.part("step_gradient", 4, "a gradient from the next cell alone")
def gradient_of_cell(rng: Generator) -> list[Case]:
    return [gradient_case(rng, *step_arguments(rng, *size), shares=(0, 1)) for size in CELLS[:3]]


@suite.part("step_gradient", 3, "a gradient from the output alone")
def gradient_of_output(rng: Generator) -> list[Case]:
    return [gradient_case(rng, *step_arguments(rng, *size), shares=(1, 0)) for size in CELLS[:3]]


@suite.part("step_gradient", 3, "both gradients")
def gradient_of_both(rng: Generator) -> list[Case]:
    return [gradient_case(rng, *step_arguments(rng, *size)) for size in [*CELLS, (1, 1)]]


@suite.part("step_gradient", 1, "gates wide open or shut, and arguments left unchanged")
def gradient_extreme(rng: Generator) -> Iterator[Case]:
    for size in CELLS[:3]:
        yield gradient_case(rng, *step_arguments(rng, *size, True), keeps_input=True)


def spans_case(rng: Generator, words: Sequence[str], gaps: Sequence[str]) -> Case:
    """The spans are noted as the text is written, with each character's size from its number."""

    def size(text: str) -> int:
        return sum(1 + sum(ord(c) >= limit for limit in (0x80, 0x800, 0x10000)) for c in text)

    spans: list[ByteSpan] = []
    text, tags = "", [word_of(rng, "NVA", 2) for _ in words]
    for word, tag, gap in zip(words, tags, itertools.cycle(gaps)):
        text += gap if spans else gaps[-1][1:]
        spans.append((size(text), size(word), tag))
        text += word
    return Case(text + gaps[-1][1:], list(words), tags, expect=spans)


@suite.part("byte_spans", 2, "different plain words, one space apart")
def spans_plain(rng: Generator) -> Iterator[Case]:
    for n in range(1, 7):
        yield spans_case(rng, [c + word_of(rng, PLAIN, n % 4) for c in "UVWXYZ"[:n]], " ")


@suite.part("byte_spans", 3, "characters of several bytes")
def spans_accented(rng: Generator) -> Iterator[Case]:
    for n in range(1, 7):
        yield spans_case(rng, [c + word_of(rng, ACCENTED, 3) for c in "UVWXYZ"[:n]], " ")


@suite.part("byte_spans", 2, "repeated words, any white space or none, and no words")
def spans_awkward(rng: Generator) -> Iterator[Case]:
    for gaps in ([" "], ["", " "], ["\t", "", "   "], ["\xa0", "\n\u3000"]):
        yield spans_case(rng, ["aa", "a", "a", *(word_of(rng, "ab", n) for n in (2, 1, 3))], gaps)
    yield spans_case(rng, ["žža", "a", "€€ž", "ž"], " ")
    yield spans_case(rng, [], ["  "])


def beam_case(rng: Generator, length: int, outputs: int, width: int) -> Case:
    """Score every sequence of each length, and strike out those that a beam would not hold."""
    steps = [np.log(rng.dirichlet([3] * outputs, (outputs,) * t)) for t in range(length)]
    totals = np.zeros(())
    for scores in steps:
        totals = totals[..., None] + scores
        totals[totals < np.sort(totals, axis=None)[-min(width, totals.size)]] = -math.inf
    best = [int(j) for j in np.unravel_index(totals.argmax(), totals.shape)]
    return Case(Choices(steps), length, width, expect=(best, float(totals.max())))


@suite.part("beam_search", 3, "a width of 1")
def beam_greedy(rng: Generator) -> list[Case]:
    return [beam_case(rng, length, outputs, 1) for length in range(1, 6) for outputs in (2, 3)]


@suite.part("beam_search", 5, "narrow beams")
def beam_narrow(rng: Generator) -> list[Case]:
    return [beam_case(rng, 5, *size) for size in 10 * [(3, 2), (4, 2), (4, 3)]]


@suite.part("beam_search", 2, "beams wider than the choice")
def beam_wide(rng: Generator) -> list[Case]:
    sizes = [(1, 3, 5), (2, 4, 7), (4, 2, 100), (5, 2, 3), (4, 3, 30)]
    return [beam_case(rng, *size) for size in 2 * sizes]
