import math
import re
import tracemalloc
from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from nltk.collocations import BigramAssocMeasures, BigramCollocationFinder
from scipy import stats

from autograder.answers import load
from autograder.hidden.l03_ngrams import WORDS, random_text
from autograder.hidden.l05_collocations import large_tables, random_pairs, small_tables
from hmmcourse.examples.l05_collocations import (
    CRITICAL_CHI_SQUARE,
    CRITICAL_T,
    DARWIN,
    DARWIN_TOP,
    PATTERNS,
    STOP_WORDS,
    TEA,
)
from hmmcourse.plots import l05_collocations as plots
from hmmcourse.plots.style import png
from tests.course import solution

model = load("05_collocations")
TABLES = [
    *DARWIN.values(),
    *small_tables(np.random.default_rng(0)),
    *large_tables(np.random.default_rng(1)),
]
TOP_PAIRS = {("La", "Plata"): 14.1694, ("Asa", "Gray"): 14.0319, ("Fritz", "Muller"): 13.3620}


def published(value):
    return pytest.approx(value, abs=5e-5)


def likelihood_ratio(table):
    return 2 * sum(table) * math.log(2) * model.average_information(table)


@pytest.fixture(scope="module")
def bigrams(darwin):
    return model.window_pairs(darwin, 1, 1)


def test_published_scores_from_the_text(bigrams):
    general, true = model.contingency(bigrams, [("general", "term"), ("true", "species")]).values()
    assert bigrams.total() == 221_097
    assert {"general term": general, "true species": true} == DARWIN
    assert [(a + b, a + c, a) for a, b, c, _ in (general, true)] == [(108, 40, 2), (84, 1779, 9)]
    assert [model.t_score(general), model.t_score(true)] == published([1.4004, 2.7747])
    assert [model.pmi(general), model.pmi(true)] == published([6.6775, 3.7351])
    assert model.chi_square(true) == published(103.3897)


def test_published_top_pairs(bigrams):
    top = dict(model.top_pmi(bigrams, 3, 10, 1))
    assert list(top) == list(TOP_PAIRS) and top == published(TOP_PAIRS)
    tables = model.contingency(bigrams, list(top))
    assert {" ".join(pair): table for pair, table in tables.items()} == DARWIN_TOP


def test_the_notebook_shows_the_published_values():
    cells = solution("05_collocations").cells
    printed = "".join(out.get("text", "") for cell in cells for out in cell.get("outputs", []))
    for value in ["1.4004", "2.7747", "103.3897", "6.6775", "3.7351", "2.576", "7.88"]:
        assert value in printed
    for (v, w), bits in TOP_PAIRS.items():
        assert re.search(f"{v} {w} .* PMI = {bits:.4f} bits", printed)


def test_strong_tea():
    [table] = model.contingency(Counter(pairwise(TEA)), [("strong", "tea")]).values()
    assert table == (2, 2, 1, 15)
    assert model.expected(table) == pytest.approx((0.6, 3.4, 2.4, 13.6))
    scores = [model.t_score, model.chi_square, model.pmi, model.average_information]
    assert [score(table) for score in scores] == published([0.9899, 4.8039, 1.7370, 0.1400])
    assert model.offsets(TEA, "strong", "tea", 3) == [1, -3, 1, -2]


def test_the_examples_in_the_statements():
    sentence = [("strong", "ADJ"), ("mint", "NOUN"), ("tea", "NOUN")]
    phrases = map(" ".join, model.matching_phrases([sentence], PATTERNS).elements())
    assert sorted(phrases) == ["mint tea", "strong mint", "strong mint tea"]
    pairs = model.window_pairs(list("abac"), 1, 3)
    assert (pairs.total(), pairs["a", "c"]) == (6, 2)


def test_critical_values():
    assert round(stats.norm.isf(0.005), 3) == CRITICAL_T
    assert round(stats.chi2.isf(0.005, df=1), 2) == CRITICAL_CHI_SQUARE
    assert model.t_score((6, 0, 0, 10**9)) < CRITICAL_T < model.t_score((7, 0, 0, 10**9))


@pytest.mark.parametrize("table", TABLES)
def test_agrees_with_scipy(table):
    square = np.reshape(table, (2, 2))
    pearson = stats.chi2_contingency(square, correction=False)
    ratio = stats.chi2_contingency(square, correction=False, lambda_="log-likelihood")
    assert model.expected(table) == pytest.approx(pearson.expected_freq.ravel())
    assert model.chi_square(table) == pytest.approx(pearson.statistic)
    assert likelihood_ratio(table) == pytest.approx(ratio.statistic)


def test_t_is_close_to_scipys_exact_test_for_a_rare_pair():
    table = DARWIN["true species"]
    tosses = np.arange(sum(table)) < table[0]
    exact = stats.ttest_1samp(tosses.astype(float), model.expected(table)[0] / sum(table))
    assert model.t_score(table) == pytest.approx(exact.statistic, rel=1e-4)


@pytest.mark.parametrize("table", TABLES)
def test_agrees_with_nltk(table):
    a, b, c, _ = table
    marginals = (a, (a + b, a + c), sum(table))
    assert model.t_score(table) == pytest.approx(BigramAssocMeasures.student_t(*marginals))
    assert model.chi_square(table) == pytest.approx(BigramAssocMeasures.chi_sq(*marginals))
    assert model.pmi(table) == pytest.approx(BigramAssocMeasures.pmi(*marginals))
    assert likelihood_ratio(table) == pytest.approx(
        BigramAssocMeasures.likelihood_ratio(*marginals)
    )


@pytest.mark.parametrize("farthest", [1, 2, 5])
def test_windows_and_stop_lists_agree_with_nltk(farthest):
    tokens = random_text(np.random.default_rng(farthest), 300, [*WORDS, "of", "The", ","])
    finder = BigramCollocationFinder.from_words(tokens, window_size=farthest + 1)
    pairs = model.window_pairs(tokens, 1, farthest)
    assert dict(pairs) == dict(finder.ngram_fd)
    finder.apply_word_filter(lambda word: word in ("of", "The", ","))
    assert dict(model.content_pairs(pairs, STOP_WORDS)) == dict(finder.ngram_fd)


def test_the_ranking_agrees_with_nltk_on_the_text(darwin, bigrams):
    """NLTK takes N and the marginals from the tokens, of which there is one more."""
    finder = BigramCollocationFinder.from_words(darwin)
    finder.apply_freq_filter(10)
    theirs = dict(finder.score_ngrams(BigramAssocMeasures.pmi)[:50])
    assert dict(model.top_pmi(bigrams, 50, 1, 10)) == pytest.approx(theirs, abs=1e-5)


def test_the_mean_of_pmi_is_the_mutual_information_of_lesson_2():
    information = load("02_entropy").mutual_information
    pairs = Counter(random_pairs(np.random.default_rng(0), 200))
    tables = model.contingency(pairs, list(pairs)).values()
    assert sum(o[0] / 200 * model.pmi(o) for o in tables) == pytest.approx(information(pairs))
    for table in tables:
        cells = dict(zip([("v", "w"), ("v", "-"), ("-", "w"), ("-", "-")], table))
        assert model.average_information(table) == pytest.approx(information(cells))
        assert model.pmi(table) <= math.log2(200 / table[0])


def test_one_meeting_of_rare_words():
    """It would pass an exact test too, so the approximation alone is not to blame."""
    table = (1, 9, 9, 79_981)
    assert model.expected(table)[0] == pytest.approx(0.00125)
    assert model.chi_square(table) == pytest.approx(798, abs=0.5)
    assert model.chi_square(table) == pytest.approx(1 / 0.00125, rel=0.01)
    assert stats.fisher_exact(np.reshape(table, (2, 2)), alternative="greater").pvalue < 0.005


def test_ten_copies_of_a_text():
    table = DARWIN["true species"]
    tenfold = tuple(10 * cell for cell in table)
    scores = [model.t_score, model.chi_square, model.pmi, model.average_information]
    growth = [score(tenfold) / score(table) for score in scores]
    assert growth == pytest.approx([math.sqrt(10), 10, 1, 1])


def test_memory_is_linear_when_every_word_is_new():
    def peak(size):
        tokens = list(map(str, range(size)))
        tracemalloc.start()
        try:
            model.top_pmi(model.window_pairs(tokens, 1, 2), 5, 1, 1)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(8000) < 16 * peak(1000)


def test_figures_survive_a_text_with_no_frequent_pair():
    drawings = [
        lambda: plots.against_chance.__wrapped__({}, "tiny"),
        lambda: plots.passing.__wrapped__({"as written": [(1, False, True)]}, "tiny"),
        lambda: plots.ceiling.__wrapped__([(1, 2.0)], 4, "tiny"),
        lambda: plots.offsets.__wrapped__({("$", "$"): []}, 3),
    ]
    assert all(png(draw).startswith(b"\x89PNG") for draw in drawings)


def test_columns_of_unequal_length(capsys):
    plots.side_by_side({"a": [("strong", "tea")], "long": [("x",), ("y",)]})
    lines = ["a            long", "-            ----", "strong tea   x", "             y"]
    assert capsys.readouterr().out.splitlines() == lines
