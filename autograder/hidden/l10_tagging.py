"""Hidden tests for 10_tagging. The oracles scan lists of events or enumerate paths."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.suite import Suite
from hmmcourse.arrays import Floats, Ints
from hmmcourse.checking import Case, same

suite = Suite()
Event = tuple[int, ...]
Lattice = list[dict[int, float]]


def spell(rng: Generator, letters: str, shortest: int, longest: int) -> str:
    return "".join(rng.choice(list(letters), rng.integers(shortest, longest + 1)))


def baseline_case(rng: Generator, words: list[str], tags: list[str], sentences: int) -> Case:
    tagged = [
        [(str(rng.choice(words)), str(rng.choice(tags))) for _ in range(rng.integers(1, 9))]
        for _ in range(sentences)
    ]
    tokens = sum(tagged, [])
    expect = {word: max(tags, key=lambda tag: tokens.count((word, tag))) for word, _ in tokens}

    def accept(got: Any) -> bool:
        return got.keys() == expect.keys() and all(
            tokens.count((word, got[word])) == tokens.count((word, tag))
            for word, tag in expect.items()
        )

    return Case(tagged, expect=expect, accept=accept)


@suite.part("most_frequent_tags", 4, "ambiguous words")
def baseline_random(rng: Generator) -> Iterator[Case]:
    for _ in range(5):
        words = [spell(rng, "abcde", 2, 4) for _ in range(6)]
        yield baseline_case(rng, words, ["NN", "VB", "JJ", "RB"], 20)


@suite.part("most_frequent_tags", 2, "ties, capitals and punctuation")
def baseline_edges(rng: Generator) -> Iterator[Case]:
    for sentences in (1, 3, 6, 9):
        yield baseline_case(rng, ["us", "US", "Us", ",", "1/2"], ["PRP", "NNP", ","], sentences)


def random_paths(rng: Generator, tags: Sequence[int], count: int, longest: int) -> list[list[int]]:
    """Sentences whose tags are unequally common."""
    weights = rng.dirichlet(np.full(len(tags), 3.0))
    lengths = rng.integers(1, longest + 1, count)
    return [rng.choice(tags, length, p=weights).tolist() for length in lengths]


def events(paths: list[list[int]], boundary: int) -> list[Event]:
    """Each predicted tag, after the two before it. Outside its sentence lies the boundary."""
    return [
        tuple(path[k] if 0 <= k < len(path) else boundary for k in (t - 2, t - 1, t))
        for path in paths
        for t in range(len(path) + 1)
    ]


def outcomes(seen: list[Event], history: Event) -> list[int]:
    """The tags that came after a history of 0, 1 or 2 tags."""
    return [event[2] for event in seen if event[2 - len(history) : 2] == history]


def mixture(seen: list[Event], size: int, weights: Sequence[float]) -> Floats:
    """Interpolated transitions, with one weight for each order from the unigram up."""
    table = np.zeros((size,) * len(weights))
    for history in np.ndindex(table.shape[:-1]):
        after: list[int] = []
        for length, weight in enumerate(weights):
            after = outcomes(seen, history[len(history) - length :]) or after
            table[history] += [weight * after.count(tag) / len(after) for tag in range(size)]
    return table


def tally(seen: list[Event], size: int) -> Ints:
    return np.reshape([seen.count(cell) for cell in np.ndindex(size, size, size)], (size,) * 3)


def bigram_case(paths: list[list[int]], n_tags: int, weight: float) -> Case:
    expect = mixture(events(paths, n_tags), n_tags + 1, [1 - weight, weight])
    return Case(paths, n_tags, weight, expect=expect)


@suite.part("bigram_transitions", 7, "every tag occurs")
def bigram_random(rng: Generator) -> Iterator[Case]:
    for n_tags in (2, 4, 5, 7):
        paths = [*random_paths(rng, range(n_tags), 9, 8), list(range(n_tags))]
        yield bigram_case(paths, n_tags, rng.uniform(0.6, 0.95))


@suite.part(
    "bigram_transitions",
    3,
    "unseen tags, one-word sentences and extreme weights; the input is left as it was",
    keeps_input=True,
)
def bigram_edges(rng: Generator) -> Iterator[Case]:
    for longest, weight in [(1, 0.7), (5, 0.3), (4, 0.0), (4, 1.0)]:
        yield bigram_case(random_paths(rng, [0, 2, 3], 6, longest), 5, weight)


# Words are built to a template of their class: 9 is any digit, A any capital, a any small letter.
NUMBERS = {
    "<two digits>": ["99"],
    "<four digits>": ["9999"],
    "<digit and letter>": ["A9", "99aa", "a9-9", "9/9A", "9,999a", "A.9"],
    "<digit and dash>": ["99-99", "-9", "9/9-9", "9,999-9.9"],
    "<digit and slash>": ["9/9", "9/99", "9.9/9", "9,9/9"],
    "<digit and comma>": ["9,999", "9,99", "99,999.99"],
    "<digit and period>": ["9.", "9.99", "$9.9"],
    "<other number>": ["9", "999", "999999", "9:99", "9%"],
}
CAPITALS = {"<all capitals>": ["A", "AA", "AAAA"], "<initial>": ["A."]}
WORDS = {
    "<capitalised>": ["Aa", "Žaaaa", "AaAaa", "A.A.", "Aa.", "A&A", "Aa-aa", "A-"],
    "<lower case>": ["a", "aaaa", "a-aaa", "a.", "a/a", "'a"],
    "<other>": ["aAaa", "?!", "--", ".", ",", "'Aa"],
}


def shaped_words(rng: Generator, classes: dict[str, list[str]]) -> list[tuple[str, str, str]]:
    """Words, each with its class inside a sentence and its class at the start of one."""
    fillers = {"9": "0123456789", "A": "BKMRTÇŽÉ", "a": "aekmstğéř"}
    return [
        (
            "".join(spell(rng, fillers.get(mark, mark), 1, 1) for mark in template),
            name,
            "<first word>" if name in WORDS else name,
        )
        for name, templates in classes.items()
        for template in templates
    ]


@suite.part("word_shape", 3, "words with digits")
def shape_numbers(rng: Generator) -> Iterator[Case]:
    return (Case(word, False, expect=name) for word, name, _ in shaped_words(rng, NUMBERS))


@suite.part("word_shape", 3, "words without digits")
def shape_words(rng: Generator) -> Iterator[Case]:
    words = shaped_words(rng, CAPITALS | WORDS)
    return (Case(word, False, expect=name) for word, name, _ in words)


@suite.part("word_shape", 2, "the first word of a sentence")
def shape_first(rng: Generator) -> Iterator[Case]:
    words = shaped_words(rng, {"<two digits>": ["99"]} | CAPITALS | WORDS)
    return (Case(word, True, expect=name) for word, _, name in words)


def local_case(
    rng: Generator, length: int, known: float, shapes: float, again: bool = False
) -> Case:
    """`known` and `shapes` are the shares of words and of shape classes that have counts."""
    pool = shaped_words(rng, {"<four digits>": ["9999"]} | CAPITALS | WORDS)
    sentence = [pool[k] for k in rng.permutation(len(pool))[:length]]
    sentence += sentence[:1] * again  # the first word comes again, no longer first
    keys = [word for word, _, _ in pool if rng.random() < known]
    keys += [
        c for c in ["<four digits>", "<first word>", *CAPITALS, *WORDS] if rng.random() < shapes
    ]
    counts = {key: rng.permutation([0.0, *rng.integers(1, 9, 3)]) for key in keys}
    totals = sum(counts.values(), rng.integers(1, 30, 4).astype(float))
    expect = np.zeros((len(sentence), 4))
    for t, (word, inside, first) in enumerate(sentence):
        for key in [inside if t else first, word]:  # the word's own counts overrule its class's
            for tag, count in enumerate(counts.get(key, [])):
                expect[t, tag] = math.log(count) - math.log(totals[tag]) if count else -math.inf
    return Case([word for word, _, _ in sentence], counts, totals, expect=expect)


@suite.part("local_scores", 4, "known words")
def local_known(rng: Generator) -> Iterator[Case]:
    return (local_case(rng, length, known=1, shapes=1) for length in (1, 2, 6, 9))


@suite.part("local_scores", 4, "unknown words of a known shape")
def local_shapes(rng: Generator) -> Iterator[Case]:
    return (local_case(rng, length, known=0.3, shapes=1) for length in (1, 2, 6, 9) * 3)


@suite.part(
    "local_scores",
    2,
    "unknown shapes, and a first word that comes again; the input is left as it was",
    keeps_input=True,
)
def local_unknown(rng: Generator) -> Iterator[Case]:
    yield from (local_case(rng, 8, known=0.3, shapes=share) for share in (0, 0.3, 0.5, 0.5))
    yield from (local_case(rng, 2, known=0, shapes=1, again=True) for _ in range(8))


def suffix_case(rng: Generator, words: list[str], longest: int) -> Case:
    """The recursion unrolled: each ending hands a share of its weight on to the next shorter."""
    prior, strength = rng.dirichlet(np.ones(5)), rng.uniform(0.3, 6)
    pairs = [(word, int(rng.integers(4))) for word in words]
    pairs += pairs[: len(words) - len(set(words))]

    def estimate(suffix: str) -> Floats:
        p, share = np.zeros(5), 1.0
        for start in range(len(suffix) + 1):
            tags = [tag for word, tag in pairs if word.endswith(suffix[start:])]
            p += share * np.bincount(tags, minlength=5) / (len(tags) + strength)
            share *= strength / (len(tags) + strength)
        return p + share * prior

    endings = sorted({word[start:] for word in words for start in range(len(word) + 1)})
    expect = {suffix: estimate(suffix) for suffix in endings if len(suffix) <= longest}
    return Case(pairs, prior, longest, strength, expect=expect)


@suite.part("suffix_model", 8, "different words, all longer than the longest suffix")
def suffix_random(rng: Generator) -> Iterator[Case]:
    for longest in (1, 2, 3, 4):
        yield suffix_case(rng, sorted({spell(rng, "abc", 5, 7) for _ in range(14)}), longest)


@suite.part(
    "suffix_model",
    4,
    "short words, repeats, capitals, the empty suffix alone; the input is left as it was",
    keeps_input=True,
)
def suffix_edges(rng: Generator) -> Iterator[Case]:
    for longest in (0, 2, 4, 6):
        yield suffix_case(rng, [spell(rng, "abA", 1, 3) for _ in range(12)] + ["b", "b"], longest)


def bayes_case(rng: Generator, guesses: Floats, cutoff: float) -> Case:
    prior = rng.dirichlet(np.ones(guesses.shape[1]))
    expect = np.full(guesses.shape, -math.inf)
    for (word, tag), p in np.ndenumerate(guesses):
        if p > 0 and not any(p < cutoff * rival for rival in guesses[word]):
            expect[word, tag] = math.log(p) - math.log(prior[tag])
    return Case(guesses, prior, cutoff, expect=expect)


@suite.part("bayes_scores", 4, "Bayes' rule, with a cutoff of 0")
def bayes_plain(rng: Generator) -> Iterator[Case]:
    for words, tags in [(1, 3), (5, 2), (3, 7), (4, 4)]:
        yield bayes_case(rng, rng.dirichlet(np.ones(tags), words), 0.0)


@suite.part("bayes_scores", 4, "the cutoff, and zeros")
def bayes_cutoff(rng: Generator) -> Iterator[Case]:
    for cutoff in (0.05, 0.2, 0.6, 1.0):
        yield bayes_case(rng, rng.dirichlet(np.full(6, 0.6), 9), cutoff)
    for cutoff in (0.0, 0.25, 0.5):
        yield bayes_case(rng, rng.permuted([[0.5, 0.25, 0.125, 0.125, 0]] * 3, axis=1), cutoff)


def counting_case(paths: list[list[int]], n_tags: int) -> Case:
    return Case(paths, n_tags, expect=tally(events(paths, n_tags), n_tags + 1))


@suite.part("count_trigrams", 4, "several sentences")
def counting_random(rng: Generator) -> Iterator[Case]:
    for n_tags in (2, 4, 5):
        yield counting_case(random_paths(rng, range(n_tags), 12, 9), n_tags)


@suite.part(
    "count_trigrams",
    2,
    "one-word sentences, unseen tags and repeats; the input is left as it was",
    keeps_input=True,
)
def counting_edges(rng: Generator) -> Iterator[Case]:
    yield counting_case(random_paths(rng, [0, 2], 5, 1), 4)
    yield counting_case([[1] * int(rng.integers(5, 30))], 3)


def voting_case(paths: list[list[int]], any_tie_rule: bool = False) -> Case:
    return votes_of(events(paths, 3), any_tie_rule)


def votes_of(seen: list[Event], any_tie_rule: bool = False) -> Case:
    """Really delete each token in turn, and estimate from the others in exact fractions."""
    lowest, highest = np.zeros(3), np.zeros(3)
    for k, event in enumerate(seen):
        after = [outcomes(seen[:k] + seen[k + 1 :], event[start:2]) for start in (2, 1, 0)]
        fractions = [Fraction(tags.count(event[2]), len(tags) or 1) for tags in after]
        winners = [order for order in range(3) if fractions[order] == max(fractions)]
        lowest[winners[0]] += 1 / len(seen)
        highest[winners[-1]] += 1 / len(seen)

    def accept(got: Any) -> bool:
        return same(got, lowest) or (any_tie_rule and same(got, highest))

    return Case(tally(seen, 4), expect=lowest, accept=accept)


@suite.part("deleted_interpolation", 7, "the votes, whichever way ties go")
def voting_random(rng: Generator) -> Iterator[Case]:
    for sentences in (12, 16, 20) * 2:
        yield voting_case(random_paths(rng, range(3), sentences, 6), any_tie_rule=True)


@suite.part(
    "deleted_interpolation",
    3,
    "ties, and histories seen once; the input is left as it was",
    keeps_input=True,
)
def voting_edges(rng: Generator) -> Iterator[Case]:
    for sentences in (1, 2, 3, 5) * 3:
        yield voting_case(random_paths(rng, range(3), sentences, 5))
    for size in (12, 20, 30, 40):  # no text gives these, so c(h, i, .) is not c(., h, i)
        yield votes_of([tuple(event) for event in rng.integers(3, size=(size, 3)).tolist()])


def trigram_case(rng: Generator, paths: list[list[int]], unseen_too: bool) -> Case:
    seen, lambdas = events(paths, 4), rng.dirichlet(np.full(3, 2.0))
    counts, expect = tally(seen, 5), mixture(seen, 5, lambdas.tolist())
    judged = counts.any(axis=2) | unseen_too

    def accept(got: Any) -> bool:
        return same(np.asarray(got)[judged], expect[judged])

    return Case(counts, lambdas, expect=expect, accept=accept)


@suite.part("trigram_transitions", 5, "histories that occur")
def trigram_random(rng: Generator) -> Iterator[Case]:
    for sentences in (5, 10, 20):
        paths = [*random_paths(rng, range(4), sentences, 8), [0, 1, 2, 3]]
        yield trigram_case(rng, paths, unseen_too=False)


@suite.part("trigram_transitions", 3, "unseen histories and unseen tags")
def trigram_edges(rng: Generator) -> Iterator[Case]:
    for sentences in (1, 4, 9):
        yield trigram_case(rng, random_paths(rng, [0, 1, 3], sentences, 6), unseen_too=True)


def path_score(
    transition: Floats, lattice: Lattice, path: Sequence[int], end: bool = True
) -> float:
    trigrams = events([list(path)], len(transition) - 1)[: len(path) + end]
    emitted = sum(candidates[tag] for candidates, tag in zip(lattice, path))
    return float(sum(transition[trigram] for trigram in trigrams) + emitted)


def search(transition: Floats, lattice: Lattice, beam: float) -> tuple[int, ...]:
    """The best of all the paths that never pass through a pruned pair."""
    paths: list[tuple[int, ...]] = [()]
    for candidates in lattice:
        if beam < math.inf:
            scores = {path: path_score(transition, lattice, path, end=False) for path in paths}
            best = max(scores.values())
            kept = {path[-2:] for path in paths if best - scores[path] <= beam}
            paths = [path for path in paths if path[-2:] in kept]
        paths = [(*path, tag) for path in paths for tag in candidates]
    return max(paths, key=lambda path: path_score(transition, lattice, path))


def random_task(
    rng: Generator, length: int, n_tags: int, digits: int = 9
) -> tuple[Floats, Lattice]:
    """Two or three candidates a word. With `digits` 0 the scores are whole, so paths tie."""
    columns = [rng.permutation(n_tags)[: rng.integers(2, 4)].tolist() for _ in range(length)]
    lattice = [{tag: round(rng.normal(), digits) for tag in tags} for tags in columns]
    return rng.normal(-3, 2, (n_tags + 1,) * 3).round(digits), lattice


def decoding_case(
    transition: Floats, lattice: Lattice, beam: float = math.inf, best: Sequence[int] = ()
) -> Case:
    best = best or search(transition, lattice, beam)
    score = path_score(transition, lattice, best)

    def accept(got: Any) -> bool:
        path, claimed = got
        scores = [claimed, path_score(transition, lattice, path)]
        return len(path) == len(lattice) and same(scores, [score, score], 1e-9)

    return Case(transition.tolist(), lattice, beam, expect=(list(best), score), accept=accept)


@suite.part("beam_viterbi", 3, "the best score, with no pruning")
def decoding_score(rng: Generator) -> Iterator[Case]:
    def score_only(case: Case) -> Case:
        return Case(*case.args, expect=case.expect, accept=lambda got: same(got[1], case.expect[1]))

    return (score_only(decoding_case(*random_task(rng, length, 4))) for length in (2, 3, 5) * 3)


@suite.part("beam_viterbi", 5, "the best path, with no pruning")
def decoding_path(rng: Generator) -> Iterator[Case]:
    return (decoding_case(*random_task(rng, length, 4)) for length in (3, 5, 6) * 6)


@suite.part("beam_viterbi", 4, "narrow beams")
def decoding_beam(rng: Generator) -> Iterator[Case]:
    for beam, digits in [(0.0, 9), (0.7, 9), (1.5, 9), (1.0, 0), (2.0, 0)] * 6:
        yield decoding_case(*random_task(rng, 5, 4, digits), beam)
    # Draw until the best path runs through a pair that is exactly `beam` behind.
    while True:
        task = random_task(rng, 3, 4, digits=0)
        if path_score(*task, search(*task, 1.0)) > path_score(*task, search(*task, 0.5)):
            yield decoding_case(*task, 1.0)
            return


@suite.part("beam_viterbi", 2, "one word, tied paths and 3,000 words")
def decoding_edges(rng: Generator) -> Iterator[Case]:
    for length in (1, 1, 1, 2, 4, 5):
        yield decoding_case(*random_task(rng, length, 3, digits=0))
    # Two words with one candidate each cut the sentence into blocks that are solved separately.
    transition, block = random_task(rng, 4, 12)
    cut: Lattice = [{0: -1.0}, {1: -2.0}]
    best = search(transition, cut + block + cut, math.inf)
    long = cut + (block + cut) * 500
    yield decoding_case(transition, long, best=best[:2] + best[2:] * 500)
