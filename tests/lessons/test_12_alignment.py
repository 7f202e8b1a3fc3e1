"""The aligners of 12_alignment: worked values, NLTK, enumeration, and the error rate on XL-WA."""

import itertools
from collections import Counter

import numpy as np
import pytest
from nltk.translate import AlignedSent, IBMModel1
from pytest import approx

from autograder.answers import load
from autograder.hidden.hmms import all_paths
from hmmcourse import data
from hmmcourse.examples.l12_alignment import HOUSES, number_entries
from hmmcourse.plots.l12_alignment import gold_jumps

model = load("12_alignment")


def pair(source, target):
    return data.Pair(list(source), list(target), frozenset())


def random_pairs(seed, count, longest):
    rng = np.random.default_rng(seed)
    return [
        pair(*(rng.choice(list(w), rng.integers(1, longest + 1)) for w in ("abcde", "uvwxyz")))
        for _ in range(count)
    ]


def entries(lexicon):
    names = zip(lexicon.source.tolist(), lexicon.target.tolist())
    return [(lexicon.source_words[e] if e else None, lexicon.target_words[f]) for e, f in names]


def model1(pairs):
    lexicon, grids = number_entries(pairs)
    *_, (table, _) = model.model1(lexicon, grids, 5)
    return lexicon, grids, table


def assert_agrees_with_nltk(pairs):
    """NLTK shares one count among a target word's repeats, so ours is given each word once."""
    lowered = [[[str(word).lower() for word in side] for side in p[:2]] for p in pairs]
    theirs = IBMModel1([AlignedSent(f, e) for e, f in lowered], 5).translation_table
    lexicon, _, table = model1([pair(e, dict.fromkeys(f)) for e, f in lowered])
    np.testing.assert_allclose(table, [theirs[f][e] for e, f in entries(lexicon)], 1e-9, 1e-11)


def test_the_houses():
    lexicon, grids = number_entries(HOUSES)
    tables = [table for table, _ in model.model1(lexicon, grids, 10)]
    first = dict(zip(entries(lexicon), tables[0]))
    assert [first["house", f] for f in ("la", "casa", "blanca")] == approx([0.25, 0.5, 0.25])
    assert [model.best_links(tables[-1][grid]) for grid in grids] == [p.links for p in HOUSES]


def test_grids_name_their_words_and_empty_sentences_are_refused():
    lexicon, [grid] = number_entries([pair(["A", "∅", "a"], ["x", "y"])])
    expected = [[(e, f) for e in (None, "a", "∅", "a")] for f in "xy"]
    assert [[entries(lexicon)[k] for k in row] for row in grid] == expected
    with pytest.raises(ValueError, match="a word on both sides"):
        number_entries([pair("a", "")])


def test_gold_jumps_pass_over_unlinked_words():
    links = frozenset({(0, 0), (2, 2), (3, 2), (1, 3)})
    assert gold_jumps([data.Pair(list("abcd"), list("wxyz"), links)]) == {2: 1, -1: 1}


@pytest.mark.parametrize("seed", range(3))
def test_model1_agrees_with_nltk_and_never_loses_likelihood(seed):
    pairs = random_pairs(seed, 12, 6)
    assert_agrees_with_nltk(pairs)
    likelihoods = [value for _, value in model.model1(*number_entries(pairs), 15)]
    assert likelihoods == sorted(likelihoods)


@pytest.mark.parametrize("seed", range(3))
def test_a_round_of_the_hmm_agrees_with_enumeration(seed):
    lexicon, grids, table = model1(random_pairs(seed, 9, 3))
    (table, jumps, _), (new_table, new_jumps, likelihood) = model.train_hmm(
        lexicon, grids, table, 2
    )
    links, counts, total = np.zeros(len(table)), Counter(), 0
    for grid in grids:
        words = grid.shape[1] - 1
        paths = all_paths(model.pair_hmm(table[grid], jumps).scores(range(len(grid))))
        log_p = np.logaddexp.reduce(list(paths.values()))
        total += log_p
        for path, score in paths.items():
            for t, state in enumerate(path):
                links[grid[t, state + 1 if state < words else 0]] += np.exp(score - log_p)
            for i, j in itertools.pairwise(path):
                counts[j - i % words] += np.exp(score - log_p) * (j < words)
    assert likelihood == approx(total)
    assert new_table == approx(links / np.bincount(lexicon.source, links)[lexicon.source])
    assert new_jumps == approx({d: counts[d] for d in jumps}, abs=1e-5)


@pytest.fixture(scope="module")
def xlwa(mirror):
    train, dev, test = data.parallel("xlwa")
    return dev.pairs, test.pairs, dev.pairs + test.pairs + train.pairs


def test_model1_agrees_with_nltk_on_real_pairs(xlwa):
    assert_agrees_with_nltk(xlwa[0])


def test_the_error_rates_on_test_with_the_round_chosen_on_dev(xlwa):
    dev, test, pairs = xlwa
    lexicon, grids, first = model1(pairs)
    links = [model.best_links(first[grid]) for grid in grids[len(dev) :][: len(test)]]
    first_error = model.alignment_error_rate(links, [p.links for p in test])
    assert first_error == approx(0.520, abs=0.005)  # NLTK's Model 1 on the same pairs

    def error(result, part, grids):
        found = [model.hmm_links(result[0][grid], result[1]) for grid in grids[: len(part)]]
        return model.alignment_error_rate(found, [p.links for p in part])

    best = min(model.train_hmm(lexicon, grids, first, 5), key=lambda r: error(r, dev, grids))
    assert error(best, test, grids[len(dev) :]) <= 0.42
    assert max(best[1], key=best[1].get) == 1
