import gc
import tracemalloc

import numpy as np
import pytest
from nltk.lm import KneserNeyInterpolated, Lidstone, Vocabulary
from scipy.optimize import minimize
from scipy.special import rel_entr, softmax

from autograder.answers import load
from autograder.hidden.l04_smoothing import new_text, random_lambdas, random_table, training_text
from benchmarks.l04_smoothing import nltk_components
from hmmcourse import data
from hmmcourse.examples.l04_smoothing import BABY, WHAT
from hmmcourse.ngrams import START
from tests.course import solution

model = load("04_smoothing")
HALVES, EVEN = np.full(2, 0.5), np.full(4, 0.25)


def printed(expected):
    return pytest.approx(expected, abs=5e-7)


@pytest.mark.parametrize("text", [WHAT, [START, *WHAT[:-1]]])
def test_the_toy_text_with_either_boundary_as_its_eighth_token(text):
    [counts] = model.count_orders(text, 1)
    for extra, expected in [(1, [0.1, 0.15, 0.05]), (0.1, [0.119565, 0.228261, 0.010870])]:
        got = [model.add_lambda(counts, (word,), 12, extra) for word in ("it", "what", "bird")]
        assert got == printed(expected)
    turing = model.good_turing(list(counts.ngrams.values()), 12)
    assert turing == printed({0: 0.055556, 1: 0.083333, 2: 0.166667})


def test_the_tables_in_the_text():
    toy = model.count_orders(WHAT, 3)
    table = model.components(toy, ["what", "is", "it", "?", "why"])
    in_24ths = [[4, 6, 24, 24], [4, 6, 24, 24], [4, 3, 12, 12], [4, 3, 0, 0], [4, 0, 0, 4]]
    np.testing.assert_allclose(24 * table, in_24ths)
    assert model.make_buckets([9, 4, 3, 3, 2, 1, 1, 1], 10) == {9: 0, 4: 1, 3: 1, 2: 2, 1: 2, 0: 3}
    assert model.push(np.array([0.1, 0.2, 0.5, 0.2]), 3, 0.6) == printed([0.05, 0.1, 0.25, 0.6])
    assert model.kneser_ney(toy[:2], ["what", "is", "what"], 0.5)[1:] == printed([11 / 14, 1 / 7])


def test_baby():
    assert model.expected_counts(BABY, HALVES) == printed([1.276190, 2.723810])
    assert model.fit_lambdas(BABY, HALVES, 1e-9)[[1, -1], 1] == printed([0.680952, 0.721579])


def test_the_published_lambdas_and_cross_entropy(darwin):
    train, heldout, test = darwin[:-60_000], darwin[-60_000:-20_000], darwin[-20_000:]
    lambdas, bits = model.interpolate(train, heldout, test, 3, 1e-7)
    assert len(set(train)) == 8076
    assert [*lambdas, bits] == pytest.approx([0.0701, 0.2540, 0.4923, 0.1837, 7.4685], abs=5e-5)

    tuning, scoring, own = model.fast_components(train, [heldout, test, train], 3)
    assert model.bits(scoring @ lambdas) == pytest.approx(bits)
    assert model.fit_lambdas(own, EVEN, 1e-5)[-1, 3] > 0.9999

    for table in (tuning, scoring):  # the mistake of giving 0 after an unseen history
        table[:, 2:][table[:, 2:] == 1 / 8076] = 0
    leaky = model.fit_lambdas(tuning, EVEN, 1e-7)[-1]
    assert model.bits(scoring @ leaky) == pytest.approx(7.5605, abs=5e-5)


@pytest.mark.parametrize("n", [1, 2, 3, 4])
@pytest.mark.parametrize("seed", range(3))
def test_every_smoother_sums_to_one_after_seen_and_unseen_histories(n, seed):
    rng = np.random.default_rng([n, seed])
    train = training_text(rng, 5)
    heldout = new_text(rng, train, unknown=True)
    counts, words = model.count_orders(train, n), sorted(set(train))
    top, table = counts[-1], model.components(counts, heldout)
    lambdas = model.fit_lambdas(table, random_lambdas(rng, n + 1), 1e-3)[-1]
    bucket_of = model.make_buckets(list(top.histories.values()), 15)
    buckets = np.array([bucket_of[top.histories[g[:-1]]] for g in model.ngrams(heldout, n)])
    by_bucket = model.fit_buckets(table, buckets, bucket_of[0] + 1, 1e-3)
    were_seen = set()
    for i in range(len(heldout)):
        texts = [[*heldout[max(0, i - n) : i], word] for word in words]
        grams = [model.ngrams(text, n)[-1] for text in texts]
        rows = np.array([model.components(counts, text)[-1] for text in texts])
        smoothers = [
            [model.add_lambda(top, gram, len(words), 0.3) for gram in grams],
            rows @ lambdas,
            rows @ model.push(lambdas, n, 0.9),
            rows @ by_bucket[buckets[i]],
            [model.kneser_ney(counts, text, 0.75)[-1] for text in texts],
        ]
        if n > 1:  # Good-Turing needs something to be unseen
            smoothers.append(model.good_turing_model(top, grams, len(words)))
        np.testing.assert_allclose(np.sum(smoothers, axis=1), 1)
        assert np.min(smoothers) > 0
        were_seen.add(grams[0][:-1] in top.histories)
    assert were_seen == {True, n == 1}


@pytest.mark.parametrize("size", [2, 4, 9])
def test_each_step_gains_the_divergence_and_em_ends_at_scipys_optimum(size):
    rng = np.random.default_rng(size)
    table = random_table(rng, 200, size)
    path = model.fit_lambdas(table, random_lambdas(rng, size), 1e-9)
    curve = np.array([model.bits(table @ lambdas) for lambdas in path])
    assert (-np.diff(curve) >= rel_entr(path[1:], path[:-1]).sum(axis=1) / np.log(2) - 1e-12).all()
    best = minimize(lambda x: model.bits(table @ softmax(x)), np.zeros(size))
    assert path[-1] == pytest.approx(softmax(best.x), abs=1e-3)
    assert curve[-1] <= best.fun + 1e-9


@pytest.mark.parametrize("n", [1, 2, 3, 5])
def test_sorting_and_nltk_give_the_same_components(n):
    rng = np.random.default_rng(n)
    train = training_text(rng, 6)
    texts = [new_text(rng, train, unknown=True), train, ["sleet"], []]
    plain = [model.components(model.count_orders(train, n), text) for text in texts]
    for other in (model.fast_components, nltk_components):
        for table, expected in zip(other(train, texts, n), plain, strict=True):
            np.testing.assert_allclose(table, expected)


def test_sorting_refuses_numbers_that_would_overflow():
    with pytest.raises(ValueError, match="64 bits"):
        model.fast_components(list(map(str, range(7000))), [["1"]], 5)


@pytest.mark.parametrize("n", [2, 3, 4])
def test_add_lambda_and_kneser_ney_agree_with_nltk(n):
    rng = np.random.default_rng(n)
    train = training_text(rng, 6)
    tokens, counts = new_text(rng, train, unknown=False), model.count_orders(train, n)
    vocabulary, grams = Vocabulary([START, *train]), model.ngrams(tokens, n)
    added = Lidstone(0.2, n, vocabulary=vocabulary)
    kneser = KneserNeyInterpolated(n, discount=0.6, vocabulary=vocabulary)
    for peer in (added, kneser):
        peer.fit([model.ngrams(train, order) for order in range(1, n + 1)])
    ours = [model.add_lambda(counts[-1], gram, len(vocabulary), 0.2) for gram in grams]
    assert ours == pytest.approx([added.score(gram[-1], gram[:-1]) for gram in grams])
    theirs = [kneser.score(gram[-1], gram[:-1]) for gram in grams]
    assert model.kneser_ney(counts, tokens, 0.6) == pytest.approx(theirs)


def test_the_vocabulary_is_closed_on_the_training_text_alone():
    assert model.close_vocabulary([list("aab"), list("bbca")]) == [
        ["a", "a", "<unk>"],
        ["<unk>", "<unk>", "<unk>", "a"],
    ]


def test_memory_is_linear_in_a_text_whose_vocabulary_grows_with_it():
    def peak(n_tokens):
        words = np.random.default_rng(0).integers(n_tokens // 2, size=n_tokens)
        train, test = (list(map(str, half)) for half in np.split(words, 2))
        gc.collect()  # empties the lists of spare tuples, whose reuse is not traced
        tracemalloc.start()
        counts = model.count_orders(train, 3)
        model.fit_lambdas(model.components(counts, test), EVEN, 0.01)
        model.good_turing_model(counts[2], model.ngrams(test, 3), len(counts[0].ngrams))
        model.kneser_ney(counts, test, 0.75)
        model.fast_components(train, [test], 3)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(20_000) < 12 * peak(2_000)


def test_the_table_on_brown_ranks_the_smoothers_as_the_text_says():
    outputs = [o for cell in solution("04_smoothing").cells for o in cell.get("outputs", [])]
    [table] = [o.text for o in outputs if "perplexity" in o.get("text", "")]
    rows = table.splitlines()[1:]
    names = [
        "no smoothing",
        "add one",
        "add 0",
        "Good",
        "equal lambdas",
        "EM  ",
        "buckets",
        "Kneser",
    ]
    bits = [float(row.split()[-4]) for name in names for row in rows if name in row]
    none, add_one, added, turing, equal, em, bucketed, kneser = bits
    assert none > add_one > turing > added > equal + 2
    assert equal > em > bucketed > kneser


def test_czech_guesses_more_and_looks_easier_with_a_closed_vocabulary(mirror):
    def run(name):
        parts = data.load(name).lower().split(0.7, 0.15, 0.15, seed=0)
        texts = [model.stream(part.sentences) for part in parts]
        lambdas, _ = model.interpolate(*texts, 3, 1e-4)
        return lambdas, model.interpolate(*model.close_vocabulary(texts), 3, 1e-4)[1]

    (english, english_bits), (czech, czech_bits) = run("pud-en"), run("pud-cs")
    assert np.sign(czech - english).tolist() == [1, -1, -1, 1]
    assert czech_bits < english_bits


@pytest.mark.parametrize("text", ["", "a", "ab", "aaaa", "abcabd", "abracadabra"])
def test_the_orders_are_counted_as_lesson_three_would(text):
    for order, counts in enumerate(model.count_orders(list(text), 4), start=1):
        expected = model.count_ngrams([text], order)
        assert (counts.n, *map(dict, counts[1:])) == (order, *map(dict, expected[1:]))


def test_kneser_ney_on_the_padding_as_worked_in_the_prose():
    found = model.kneser_ney(model.count_orders(WHAT, 3), ["what", "is"], 0.5)
    assert found == pytest.approx([0.821429, 0.892857], abs=1e-6)
