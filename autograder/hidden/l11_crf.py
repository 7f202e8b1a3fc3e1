"""Hidden tests for 11_crf. The oracles enumerate spans and paths, and take finite differences."""

import itertools
import math
import re
from collections.abc import Iterator, Sequence
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.sparse import csr_array

from autograder.hidden.hmms import all_paths, path_score, random_scores
from autograder.suite import Suite
from hmmcourse.arrays import Floats
from hmmcourse.checking import Case, same
from hmmcourse.examples.l11_crf import Span, Weights, flatten, training_set, unflatten
from hmmcourse.hmm import Scores

suite = Suite()
KINDS = ["PER", "ORG", "LOC", "DATE"]
SIZES = [(4, 3), (2, 4), (5, 2), (3, 5)]  # (T, S), never equal
Sentence = tuple[Floats, list[int]]  # dense (T, F) features and the true path


def pick(rng: Generator, options: Sequence[str], size: int) -> list[str]:
    return [options[k] for k in rng.integers(len(options), size=size)]


def random_spans(rng: Generator, count: int, gap: int, kinds: Sequence[str]) -> list[Span]:
    """Spans from left to right, each after `gap` or `gap + 1` words outside."""
    spans, end = [], 0
    for kind in pick(rng, kinds, count):
        start = end + gap + int(rng.integers(2))
        end = start + int(rng.integers(1, 4))
        spans.append((start, end, kind))
    return spans


def tags_of(spans: Sequence[Span], length: int) -> list[str]:
    return [
        next((f"{'BI'[t > start]}-{kind}" for start, end, kind in spans if start <= t < end), "O")
        for t in range(length)
    ]


def spans_of(tags: Sequence[str]) -> list[Span]:
    """Every stretch that is one entity and cannot be extended either way."""

    def whole(start: int, end: int) -> bool:
        inside = f"I-{tags[start][2:]}"
        fits = 0 <= start < end <= len(tags) and tags[start] != "O"
        return fits and all(tag == inside for tag in tags[start + 1 : end])

    return [
        (start, end, tags[start][2:])
        for start, end in itertools.combinations(range(len(tags) + 1), 2)
        if whole(start, end) and not whole(start - 1, end) and not whole(start, end + 1)
    ]


@suite.part("spans_to_bio", 3, "separate entities")
def bio_separate(rng: Generator) -> Iterator[Case]:
    for count in range(1, 7):
        spans = random_spans(rng, count, 1, KINDS)
        yield Case(spans, spans[-1][1] + 2, expect=tags_of(spans, spans[-1][1] + 2))


@suite.part("spans_to_bio", 2, "entities that touch, come out of order or end the sentence")
def bio_edges(rng: Generator) -> Iterator[Case]:
    for count in range(2, 12):
        spans = random_spans(rng, count, 0, KINDS[:2])
        shuffled = [spans[k] for k in rng.permutation(count)]
        yield Case(shuffled, spans[-1][1], expect=tags_of(spans, spans[-1][1]))
    yield Case([], 3, expect=["O"] * 3)


@suite.part("bio_to_spans", 4, "separate entities")
def spans_separate(rng: Generator) -> Iterator[Case]:
    for count in range(1, 7):
        spans = random_spans(rng, count, 1, KINDS)
        yield Case(tags_of(spans, spans[-1][1] + 1), expect=spans)


@suite.part("bio_to_spans", 3, "entities that touch or end the sentence, and none at all")
def spans_edges(rng: Generator) -> Iterator[Case]:
    for count in range(1, 13):
        spans = random_spans(rng, count, 0, ["PER", "WORK-OF-ART"])
        yield Case(tags_of(spans, spans[-1][1]), expect=spans)
    yield Case(["O", "O"], expect=[])
    yield Case([], expect=[])


def noise(rng: Generator, length: int) -> list[str]:
    return pick(rng, ["O", "O", "B-PER", "I-PER", "B-LOC", "I-LOC"], length)


@suite.part("bio_to_spans", 3, "stray I- tags")
def spans_stray(rng: Generator) -> Iterator[Case]:
    for tags in [*(noise(rng, length) for length in range(4, 18)), ["I-ORG", "O", "I-ORG"]]:
        yield Case([*tags, "O"], expect=spans_of([*tags, "O"]))
    yield Case(["I-LOC", "O", "B-LOC"], expect=[(0, 1, "LOC"), (2, 3, "LOC")])


def f1_case(gold: list[list[str]], predicted: list[list[str]]) -> Case:
    true, found = (spans_of([t for row in rows for t in [*row, "O"]]) for rows in (gold, predicted))
    correct = sum(span in true for span in found)
    totals = [len(found), len(true), (len(found) + len(true)) / 2]
    return Case(gold, predicted, expect=tuple(correct / n if n else 0.0 for n in totals))


def garbled(rng: Generator, lengths: Sequence[int]) -> Case:
    gold = [noise(rng, length) for length in lengths]
    guess = [[t if rng.random() < 0.65 else noise(rng, 1)[0] for t in row] for row in gold]
    return f1_case(gold, guess)


@suite.part("span_f1", 3, "single sentences")
@suite.part(
    "span_f1", 1, "precision and recall in single sentences", judged=lambda scores: scores[:2]
)
def f1_single(rng: Generator) -> list[Case]:
    """One entity is certainly correct, so no denominator is 0."""
    pairs = [garbled(rng, [length]).args for length in range(10, 20)]
    return [f1_case([["B-ORG", *gold]], [["B-ORG", *guess]]) for [gold], [guess] in pairs]


@suite.part("span_f1", 4, "many sentences")
def f1_many(rng: Generator) -> list[Case]:
    return [garbled(rng, rng.integers(1, 6, 16).tolist()) for _ in range(4)]


@suite.part("span_f1", 2, "nothing predicted, nothing to find and nothing right")
def f1_zeros(rng: Generator) -> Iterator[Case]:
    some, other, none = [[f"B-{pick(rng, KINDS, 1)[0]}", "O"]], [["O", "B-PER"]], [["O", "O"]]
    for pair in [(some, none), (none, some), (none, none), (some, other), (some, some)]:
        yield f1_case(*pair)
    yield f1_case(some + none + other, some + other + none)


def random_words(rng: Generator, count: int, shortest: int, longest: int) -> list[str]:
    sizes = rng.integers(shortest, longest + 1, count)
    return ["".join(pick(rng, "abcdeABCDE19-.", size)) for size in sizes]


def features_case(words: list[str], t: int) -> Case:
    before, word, after = ["<s>", *" ".join(words).lower().split(), "</s>"][t : t + 3]
    shape = words[t].translate(str.maketrans("abcdeABCDE19", "xxxxxXXXXXdd"))
    values = {"word": words[t], "lower": word, "previous": before, "next": after}
    values |= {"shape": re.sub(r"(.)\1+", r"\1", shape), "prefix2": word[:2]}
    values |= {f"suffix{n}": word[::-1][:n][::-1] for n in (1, 2, 3)}
    return Case(words, t, expect={"bias", *map("=".join, values.items())})


@suite.part("word_features", 5, "words inside a sentence")
def features_inside(rng: Generator) -> list[Case]:
    return [features_case(random_words(rng, 7, 4, 8), t) for t in [1, 2, 3, 4, 5] * 2]


@suite.part("word_features", 3, "first, last and very short words")
def features_edges(rng: Generator) -> Iterator[Case]:
    for count, size in [(1, 4), (2, 1), (3, 2), (4, 3)]:
        words = random_words(rng, count, size, size)
        yield from (features_case(words, t) for t in range(count))


def memm_case(scores: Scores, **options: Any) -> Case:
    """Each path's log probability as a sum of T separately normalised choices."""
    length, states = scores.local.shape
    rows = [*scores.transition.tolist(), scores.start.tolist()]
    choice = {}
    for (t, local), (i, row) in itertools.product(enumerate(scores.local), enumerate(rows)):
        offers = local + row - max(local + row)
        choice[t, i] = offers - math.log(math.fsum(np.exp(offers)))
    expected = {
        path: sum(choice[t, i][j] for t, (i, j) in enumerate(zip([states, *path], path)))
        for path in itertools.product(range(states), repeat=length)
    }

    def accept(got: Any) -> bool:
        tables = Scores(*(np.asarray(table, dtype=float) for table in got))
        shaped = [table.shape for table in tables] == [table.shape for table in scores]
        return shaped and same(all_paths(tables), expected, atol=1e-7)

    return Case(scores, expect=expected, accept=accept, **options)


def stopless(scores: Scores) -> Scores:
    return scores._replace(stop=np.zeros(len(scores.stop)))


@suite.part("memm_scores", 7, "random scores")
def memm_random(rng: Generator) -> list[Case]:
    return [memm_case(stopless(random_scores(rng, *size))) for size in SIZES * 2]


@suite.part("memm_scores", 3, "one word, stop scores to ignore, and the input left unchanged")
def memm_edges(rng: Generator) -> list[Case]:
    return [memm_case(random_scores(rng, *size), keeps_input=True) for size in [(1, 3), *SIZES]]


@suite.part("memm_scores", 2, "forbidden steps and very large scores")
def memm_extremes(rng: Generator) -> Iterator[Case]:
    for length, states in SIZES:
        scores = stopless(random_scores(rng, length, states))
        scores.transition[np.arange(states), rng.integers(states, size=states)] = -np.inf
        scores.start[rng.integers(states)] = -np.inf
        yield memm_case(scores._replace(local=scores.local + rng.choice([-2e3, 2e3], (length, 1))))


def enumerated(scores: Scores, path: Sequence[int]) -> float:
    totals = np.array(list(all_paths(scores).values()))
    return path_score(scores, path) - totals[0] - math.log(np.exp(totals - totals[0]).sum())


def probability_case(rng: Generator, scores: Scores) -> Case:
    path = rng.integers(len(scores.start), size=len(scores.local)).tolist()
    return Case(scores, path, expect=enumerated(scores, path))


@suite.part("log_probability", 6, "random scores")
def probability_random(rng: Generator) -> list[Case]:
    return [probability_case(rng, random_scores(rng, *size)) for size in SIZES * 3]


@suite.part("log_probability", 2, "one word, and forbidden steps")
def probability_edges(rng: Generator) -> Iterator[Case]:
    for size in [(1, 3), (1, 4)]:
        yield probability_case(rng, random_scores(rng, *size))
    for size in SIZES:
        scores = random_scores(rng, *size, zeros=0.3)
        best, *_, worst = map(list, all_paths(scores))
        yield from (Case(scores, path, expect=enumerated(scores, path)) for path in (best, worst))


@suite.part("log_probability", 2, "2,000 words")
def probability_long(rng: Generator) -> Iterator[Case]:
    """A step's score depends only on where it leads, so the words are independent."""
    start, _, local, _ = random_scores(rng, 2000, 3)
    scores = Scores(start, np.tile(start, (3, 1)), local, np.zeros(3))
    path, offers = rng.integers(3, size=2000), np.exp(start + local)
    chances = offers[np.arange(2000), path] / offers.sum(axis=1)
    yield Case(scores, path.tolist(), expect=np.log(chances).sum())


def random_weights(rng: Generator, tags: int, features: int) -> Weights:
    shapes = [(tags,), (tags, tags), (features, tags), (tags,)]
    return Weights(*(rng.normal(0, 0.8, shape) for shape in shapes))


def random_sentence(rng: Generator, weights: Weights, length: int) -> Sentence:
    """Feature 0 holds at every word."""
    features = (rng.random((length, len(weights.feature))) < 0.4).astype(float)
    features[:, 0] = 1
    return features, rng.integers(len(weights.start), size=length).tolist()


def measured(weights: Weights, sentence: Sentence) -> tuple[float, Floats]:
    """ln p(path) by enumeration, and its flattened gradient by central differences."""
    (features, path), theta, h = sentence, flatten(weights), 1e-5
    paths = np.array([path, *itertools.product(range(len(weights.start)), repeat=len(path))])

    def log_p(vector: Floats) -> float:
        start, transition, feature, stop = unflatten(vector, weights)
        totals = start[paths[:, 0]] + transition[paths[:, :-1], paths[:, 1:]].sum(axis=1)
        totals += (features @ feature)[np.arange(len(path)), paths].sum(axis=1) + stop[paths[:, -1]]
        return -math.log(np.exp(totals[1:] - totals[0]).sum())

    slopes = [log_p(theta + step) - log_p(theta - step) for step in h * np.eye(len(theta))]
    return log_p(theta), np.array(slopes) / (2 * h)


def gradient_case(weights: Weights, features: Floats, path: list[int]) -> Case:
    gradient = unflatten(measured(weights, (features, path))[1], weights)
    return Case(weights, csr_array(features), path, expect=gradient, atol=1e-6)


@suite.part("crf_gradient", 3, "the start and stop weights", judged=itemgetter(0, 3))
@suite.part("crf_gradient", 5, "the transition weights", judged=itemgetter(1))
@suite.part("crf_gradient", 5, "the feature weights", judged=itemgetter(2))
def gradient_random(rng: Generator) -> Iterator[Case]:
    for length, tags in [*SIZES, (7, 2)]:  # six steps between two tags must repeat one
        weights = random_weights(rng, tags, 6)
        yield gradient_case(weights, *random_sentence(rng, weights, length))


@suite.part("crf_gradient", 2, "a single word")
def gradient_single(rng: Generator) -> Iterator[Case]:
    for tags in (2, 3):
        weights = random_weights(rng, tags, 4)
        yield gradient_case(weights, *random_sentence(rng, weights, 1))


def loss_case(
    rng: Generator, tags: int, l2: float, *, copies: int = 1, bias: float = 0, **options: Any
) -> Case:
    """Five sentences, repeated. `bias` moves each word's scores up or down, but no probability."""
    weights = random_weights(rng, tags, 5)
    sentences = [
        random_sentence(rng, weights, length) for length in rng.permutation([1, 2, 3, 4, 4])
    ]
    values, slopes = zip(*(measured(weights, sentence) for sentence in sentences))
    weights.feature[:2] += [[bias], [-2 * bias]]
    theta = flatten(weights)
    loss = l2 * math.fsum(theta**2) - copies * sum(values)
    gradient = unflatten(2 * l2 * theta - copies * np.sum(slopes, axis=0), weights)
    features, paths = zip(*sentences * copies)
    training = training_set(csr_array(np.vstack(features)), paths, tags)
    return Case(weights, training, l2, expect=(loss, gradient), atol=1e-6 * copies, **options)


@suite.part("crf_loss", 3, "no regulariser")
@suite.part("crf_loss", 2, "the loss alone", judged=lambda pair: pair[0])
def loss_plain(rng: Generator) -> list[Case]:
    return [loss_case(rng, tags, 0.0) for tags in (2, 3)]


@suite.part("crf_loss", 3, "with a regulariser, and the input left unchanged")
def loss_regularised(rng: Generator) -> list[Case]:
    return [loss_case(rng, tags, rng.uniform(0.1, 0.9), keeps_input=True) for tags in (2, 3)]


@suite.part("crf_loss", 2, "very large local scores")
def loss_extremes(rng: Generator) -> list[Case]:
    return [loss_case(rng, 3, 0.0, bias=bias) for bias in (1000, -1000)]


@suite.part("crf_loss", 2, "speed on 10,000 sentences")
def loss_speed(rng: Generator) -> list[Case]:
    return [loss_case(rng, 3, 0.0, copies=2000, within=8)]


def cluster_case(rng: Generator, count: int, t: int, missing: Sequence[int] = ()) -> Case:
    words = [f"{word}Q{k}" for k, word in enumerate(random_words(rng, count, 2, 4))]
    bits = ["".join(pick(rng, "01", size)) for size in rng.integers(3, 10, count)]
    bits = ["?" if k in missing else string for k, string in enumerate(bits)]
    clusters = {word.lower(): string for word, string in zip(words, bits) if string != "?"}
    lengths = sorted(rng.choice(np.arange(1, 11), rng.integers(1, 4), replace=False).tolist())
    near = [(k - t, string) for k, string in enumerate(bits) if abs(k - t) <= 1]
    expected = {f"cluster[{d}][:{n}]={string:.{n}}" for d, string in near for n in lengths}
    return Case(words, t, clusters, lengths, expect=expected)


@suite.part("cluster_features", 4, "known words inside a sentence")
def clusters_inside(rng: Generator) -> list[Case]:
    return [cluster_case(rng, 6, t) for t in [1, 2, 3, 4] * 3]


@suite.part("cluster_features", 2, "first, last and unknown words")
def clusters_edges(rng: Generator) -> list[Case]:
    return [cluster_case(rng, count, t, [1]) for count in (1, 2, 4) for t in range(count)]
