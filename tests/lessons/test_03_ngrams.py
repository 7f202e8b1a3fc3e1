import itertools
import math
import re

import numpy as np
import pytest
from nltk.lm import MLE
from nltk.util import ngrams as nltk_ngrams

from autograder.answers import load
from autograder.hidden.l03_ngrams import WORDS, random_sentences, random_text
from hmmcourse.examples.l03_ngrams import BARGAIN, BIT_CHANNEL, SODA, TOY, TOY_MODEL
from hmmcourse.ngrams import END, START
from tests.course import solution

model = load("03_ngrams")


def test_the_source_can_overrule_the_bit_channel():
    assert BIT_CHANNEL == {"1": {"0": 0.3, "1": 0.7}, "0": {"1": 0.4, "0": 0.6}}
    assert model.decode({"0": 0.8, "1": 0.2}, BIT_CHANNEL, "1") == ("0", pytest.approx(32 / 46))
    assert model.decode({"0": 0.5, "1": 0.5}, BIT_CHANNEL, "1") == ("1", pytest.approx(7 / 11))


def test_the_typist_is_a_distribution_over_single_slips():
    row = model.typist("form")
    assert math.fsum(row.values()) == pytest.approx(1)
    assert {"from", "for", "orm", "farm", "forms", "ofrm", "fomr"} < row.keys()
    assert row["form"] == 0.95 and not {"fo", "mrof", "frmo"} & row.keys()


def test_soda():
    counts = [model.count_ngrams([SODA], n) for n in (1, 2, 3)]
    assert model.probability(counts[0], ("can",)) == 0.25
    assert model.probability(counts[1], ("can", "buy")) == 0.5
    assert [model.cross_entropy(c, [SODA]) for c in counts] == [2.75, 0.25, 0]
    assert [model.cross_entropy(c, [BARGAIN]) for c in counts] == [math.inf] * 3


def test_parameter_counts_are_printed():
    outputs = [o for cell in solution("03_ngrams").cells for o in cell.get("outputs", [])]
    text = "".join(output.get("text", "") for output in outputs)
    assert re.findall(r"(\S+) parameters", text) == ["6e+04", "3.6e+09", "2.16e+14"]


def test_posteriors_survive_logarithms_of_minus_2000_and_minus_2002():
    models = {"A": model.count_ngrams(["ab"], 1), "B": model.count_ngrams(["aaaabccc"], 1)}
    text = "a" * 1999 + "b"
    assert [model.log_probability(counts, text) for counts in models.values()] == [-2000, -2002]
    posterior = model.identify(models, {"A": 0.5, "B": 0.5}, text, 1e-4)
    assert posterior == pytest.approx({"A": 0.8, "B": 0.2})


def test_the_toy_tables_are_the_counts_of_the_toy_text():
    assert [model.count_ngrams([TOY], n) for n in (1, 2, 3)] == TOY_MODEL


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_agrees_with_nltk(n):
    sentences = random_sentences(np.random.default_rng(n), 30)
    grams = [list(nltk_ngrams(s, n, pad_left=True, left_pad_symbol=START)) for s in sentences]
    peer, counts = MLE(n), model.count_ngrams(sentences, n)
    peer.fit(grams, [START, *WORDS])
    assert [model.ngrams(sentence, n) for sentence in sentences] == grams
    for gram in itertools.product([START, *WORDS[:5]], repeat=n):
        assert model.probability(counts, gram) == pytest.approx(peer.score(gram[-1], gram[:-1]))
    expected = peer.entropy(itertools.chain(*grams))
    assert model.cross_entropy(counts, sentences) == pytest.approx(expected)


def test_end_makes_one_distribution_over_all_lengths():
    def mass(ending, length):
        counts = model.count_ngrams([[*text, *ending] for text in ("ab", "baa", "a")], 2)
        strings = itertools.product("ab", repeat=length)
        return sum(2 ** model.log_probability(counts, [*s, *ending]) for s in strings)

    assert [mass([], length) for length in range(1, 6)] == pytest.approx([1] * 5)
    assert 0.99 < sum(mass([END], length) for length in range(10)) < 1


@pytest.mark.parametrize("seed", range(5))
def test_training_cross_entropy_never_rises_and_storage_is_linear(seed):
    text = random_text(np.random.default_rng(seed), 500, WORDS)
    counts = [model.count_ngrams([text], n) for n in range(1, 8)]
    assert np.diff([model.cross_entropy(c, [text]) for c in counts]).max() <= 1e-12
    for c in counts:
        assert len(c.histories) <= len(c.ngrams) <= c.ngrams.total() == c.histories.total() == 500


def test_bigram_entropy_of_darwin(darwin):
    # The first token's padded bigram is certain, so only the divisor differs from no padding.
    bits = -model.log_probability(model.count_ngrams([darwin], 2), darwin)
    assert bits / (len(darwin) - 1) == pytest.approx(5.287446, abs=1e-6)
