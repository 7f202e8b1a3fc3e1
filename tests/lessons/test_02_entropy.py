"""The worked values of 02_entropy, and its model answers against SciPy and published figures."""

from collections import Counter
from math import inf

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from autograder.answers import load
from hmmcourse import data
from hmmcourse.checks.l02_entropy import BENT, FAIR, PAIRS
from hmmcourse.examples.l02_entropy import ALPHABET, LETTERS, NEXT_LETTER, plain_letters
from tests.course import solution

model = load("02_entropy")


@pytest.mark.parametrize(
    "p, bits",
    [([0.5] * 2, 1), ([1 / 32] * 32, 5), ([0.2, 0.8], 0.721928), ([0.01, 0.99], 0.080793)],
)
def test_coins_and_dice(p, bits):
    assert model.entropy(dict(enumerate(p))) == approx(bits, abs=1e-6)


def test_the_letter_models():
    assert len(LETTERS) == 26 and model.entropy(LETTERS) == 2.5
    words = ["barb", "probable", "abba", "baby"]
    assert [model.cross_entropy(LETTERS, word) for word in words] == [2.5, 4.25, 1.5, inf]
    assert set(model.marginal(NEXT_LETTER, 0).values()) == {1}
    assert model.conditional_cross_entropy(NEXT_LETTER, "probable") == 0.625


def test_the_codes():
    printed = [
        o.get("text", "") for c in solution("02_entropy").cells for o in c.get("outputs", ())
    ]
    assert "28 bits in place of 80" in "".join(printed)
    for p, length in [(LETTERS, 2.5), ({"e": 0.4, "t": 0.3, "a": 0.2, "q": 0.1}, 1.9)]:
        assert sum(p[x] * len(word) for x, word in model.huffman_code(p).items()) == approx(length)


def test_the_divergence_of_two_coins_is_not_symmetric():
    assert model.kl_divergence(FAIR, BENT) == approx(0.2075, abs=5e-5)
    assert model.kl_divergence(BENT, FAIR) == approx(0.1887, abs=5e-5)


def test_the_table_of_eight_pairs():
    assert model.conditional_entropy(PAIRS) == 0.75
    assert model.mutual_information(PAIRS) == approx(0.8113, abs=5e-5)


@pytest.mark.parametrize("seed", range(10))
def test_agreement_with_scipy_and_the_inequalities(seed):
    rng = np.random.default_rng(seed)
    p, q = (dict(enumerate(row)) for row in rng.dirichlet(np.ones(9), 2))
    entropy, divergence = model.entropy(p), model.kl_divergence(p, q)
    assert entropy == approx(stats.entropy(list(p.values()), base=2))
    assert 0 < divergence == approx(stats.entropy(list(p.values()), list(q.values()), base=2))
    assert entropy <= sum(p[x] * len(w) for x, w in model.huffman_code(p).items()) < entropy + 1
    assert model.entropy({x: (p[x] + q[x]) / 2 for x in p}) > (entropy + model.entropy(q)) / 2
    table = rng.integers(1, 20, (3, 5))
    g = stats.chi2_contingency(table, lambda_="log-likelihood").statistic
    information = model.mutual_information(dict(np.ndenumerate(table)))
    assert information == approx(g / (2 * table.sum() * np.log(2)))


def test_letter_models_are_distributions():
    text = plain_letters(["Příliš", "žluťoučký", "kůň", ",", "1984", "Işık"])
    assert text == "prilis zlutoucky kun isik"
    single, paired = model.letter_models(text)
    assert set(single) == set(ALPHABET) and sum(single.values()) == approx(1)
    assert list(model.marginal(paired, 0).values()) == approx([1] * 28)


def test_character_noise_keeps_the_words_apart_and_repeats_with_its_seed():
    tokens = ["a", "rose", "is", "a", "rose"] * 20
    noisy = model.noisy_copy(tokens, "character", 0.5, 1)
    assert list(map(len, noisy)) == list(map(len, tokens)) and Counter(noisy) != Counter(tokens)
    assert noisy == model.noisy_copy(tokens, "character", 0.5, 1)
    with pytest.raises(ValueError, match="not 'letter'"):
        model.noisy_copy(tokens, "letter", 0.5, 1)


def test_word_noise_lowers_the_estimate_only_while_the_counts_are_sparse(mirror):
    tokens = data.load("pud-en").tokens
    common = dict(Counter(tokens).most_common(350))
    dense = [word if word in common else "<other>" for word in tokens]
    assert max(model.noisy_entropies(tokens, "word", 0.1, 3)) < model.next_word_entropy(tokens)
    assert min(model.noisy_entropies(dense, "word", 0.1, 3)) > model.next_word_entropy(dense)


def test_darwin(darwin):
    assert model.next_word_entropy(darwin) == approx(5.287446, abs=1e-6)
    assert model.noisy_entropies(darwin, "character", 0.1, 1) == approx([4.73], abs=0.015)
    assert model.noisy_entropies(darwin, "word", 0.1, 1) == approx([5.46], abs=0.015)
