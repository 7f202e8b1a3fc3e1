import tracemalloc
from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from scipy.stats import chi2_contingency

from autograder.answers import load
from autograder.hidden import l06_brown_clustering as oracle
from hmmcourse import data
from hmmcourse.examples.l06_brown_clustering import COUNTS, PET_CLASSES, PETS

model = load("06_brown_clustering")
seeds = pytest.mark.parametrize("seed", range(5))


def ring_of(tokens):
    stream = model.number_words(tokens)[1]
    return np.append(stream, stream[0])


def zipf_text(rng, n_words, length):
    """Skewed, and with words that follow themselves."""
    p = 1 / np.arange(1, n_words + 1)
    return [f"w{word}" for word in rng.choice(n_words, length, p=p / p.sum())]


def bits_kept(clusters, tokens):
    labels, stream = model.number_words([clusters[token] for token in tokens])
    return oracle.information(model.count_pairs(stream, len(labels)))


def partition(word_class):
    return {frozenset(w for w in word_class if word_class[w] == c) for c in word_class.values()}


def test_the_pets():
    pairs = [("a", "bird"), ("a", "sleeps")]
    assert model.class_model(Counter(pairwise(PETS)), PET_CLASSES, pairs) == [1 / 6, 0]
    assert bits_kept(PET_CLASSES, PETS) == pytest.approx(2)


def test_the_bit_strings_worked_in_the_prose():
    assert model.bit_strings([(2, 3, 0), (1, 2, 0), (0, 1, 0)]) == ["0", "10", "110", "111"]


def test_the_hand_sized_table():
    assert model.information(COUNTS) == pytest.approx(0.959283, abs=5e-7)
    assert model.merge(COUNTS, 1, 3)[:3, :3].tolist() == [[10, 3, 0], [2, 5, 5], [0, 5, 0]]
    assert model.loss_table(COUNTS, 4)[1, 3] == pytest.approx(0.407950, abs=5e-7)
    assert model.best_merge(COUNTS, range(4)) == pytest.approx((2, 3, 0.334591), abs=5e-7)


def test_the_sums_worked_in_the_prose():
    q, g = model.information_terms(COUNTS), model.pooling
    s = q.sum(axis=0) + q.sum(axis=1) - q.diagonal()
    terms = [s[1], s[3], q[1, 3], q[3, 1]]
    assert terms == pytest.approx([0.53226, 0.28311, 0.03430, 0.13626], abs=6e-6)
    lines = [g(7, 5), g(7, 6) - g(2, 1) - g(2, 3), g(3, 2), g(2, 3) - g(2, 5), g(1, 2) - g(1, 7)]
    assert lines == pytest.approx([11.758, 5.335, 4.855, -1.187, -1.594], abs=5e-4)
    losses = model.loss_table(COUNTS, 4)
    fall = losses[0, 1] - model.update_losses(losses, COUNTS, 2, 3)[0, 1]
    assert fall == pytest.approx(0.0927, abs=5e-5)


def test_published_merges(darwin):
    words, stream = model.number_words(["<s>", *darwin[:8000]])
    counts, n_free = model.count_pairs(stream, len(words)), np.sum(np.bincount(stream) >= 10)
    assert n_free == 112
    assert model.information(counts) == pytest.approx(4.99726326162518, abs=1e-12)
    losses = model.all_losses(counts, n_free)
    np.testing.assert_allclose(losses, model.loss_table(counts, n_free), rtol=1e-9)
    history = model.greedy_merges(counts, losses, 5)
    published = {
        ("case", "subject"): 0.00219656653,
        ("cannot", "may"): 0.00266913951,
        ("individuals", "structure"): 0.00267480915,
        ("It", "there"): 0.00347940037,
        ("even", "less"): 0.00365563906,
    }
    assert [tuple(sorted([words[a], words[b]])) for a, b, _ in history] == list(published)
    assert [loss for _, _, loss in history] == pytest.approx(list(published.values()), abs=1e-11)


def test_published_effect_of_padding_and_margins(darwin):
    words, stream = model.number_words(darwin[:8000])
    counts, unigrams = model.count_pairs(stream, len(words)), np.bincount(stream)
    assert model.information(counts) == pytest.approx(4.99634, abs=5e-6)
    with_unigrams = model.term(counts, unigrams[:, None], unigrams, unigrams.sum()).sum()
    assert with_unigrams == pytest.approx(4.99561, abs=5e-6)


@seeds
def test_information_is_scipys_g_statistic(seed):
    counts = oracle.random_counts(np.random.default_rng(seed), 7, zeros=0.4)
    g = chi2_contingency(counts, correction=False, lambda_="log-likelihood").statistic
    assert model.information(counts) == pytest.approx(g / (2 * counts.sum() * np.log(2)))


@seeds
def test_class_models_sum_to_one_and_score_minus_h_plus_i(seed):
    rng = np.random.default_rng(seed)
    text = [*zipf_text(rng, 12, 200), "end"]
    word_class = {word: int(rng.integers(4)) for word in dict.fromkeys(text)} | {"end": 4}
    bigrams = Counter(pairwise(text))
    for v in word_class:
        row = model.class_model(bigrams, word_class, [(v, w) for w in word_class])
        assert sum(row) == pytest.approx(1)
    p = np.array(list(Counter(text[1:]).values())) / bigrams.total()
    likelihood = np.log2(model.class_model(bigrams, word_class, list(pairwise(text)))).mean()
    assert likelihood == pytest.approx(p @ np.log2(p) + bits_kept(word_class, text))


@seeds
def test_every_rung_agrees_with_recomputation_to_the_last_merge(seed):
    counts = oracle.random_counts(np.random.default_rng(seed), 14, zeros=0.6)
    living, losses = list(range(11)), model.loss_table(counts, 11)
    np.testing.assert_allclose(model.all_losses(counts, 11), losses, atol=1e-12)
    for a, b, loss in model.greedy_merges(counts, losses, 10):
        assert (a, b, loss) == pytest.approx(model.best_merge(counts, living))
        losses, counts = model.update_losses(losses, counts, a, b), model.merge(counts, a, b)
        np.testing.assert_allclose(losses, oracle.losses_of(counts, 11), atol=1e-12)
        living.remove(b)


@seeds
def test_each_move_is_a_best_one(seed):
    rng = np.random.default_rng(seed)
    ring = ring_of(zipf_text(rng, 25, 600))
    classes = rng.permutation(ring.max() + 1) % 5
    moved, counts = model.move_words(ring, classes, 5), model.count_pairs(ring, len(classes))
    assert (moved != classes).any() and set(moved) == set(range(5))
    for word, new in enumerate(moved):
        assert oracle.class_case(counts, classes, word).accept(new)
        classes[word] = new


def test_rare_words_go_where_one_by_one_moves_would_put_them():
    rng, kinds = np.random.default_rng(0), np.arange(30_000) % 5
    text = [f"{kind}-{rng.integers(3 if rng.random() < 0.95 else 300)}" for kind in kinds]
    words, ring = model.number_words(text)[0], ring_of(text)
    truth = np.array([int(word[0]) for word in words])
    waiting = np.where(np.arange(len(words)) < 15, truth, 5)
    together = model.move_rare_words(ring, waiting, 5, 15)
    assert together.tolist() == model.move_words(ring, waiting, 5, 15).tolist() == truth.tolist()


def test_large_counts_in_32_bits_as_in_a_browser():
    counts = 10_000 * COUNTS.astype(np.int32)
    left, right = (counts.sum(axis, dtype=np.int32) for axis in (1, 0))
    terms = model.term(counts, left[:, None], right, np.int32(counts.sum()))
    assert terms.sum() == pytest.approx(0.959283, abs=1e-6)
    assert model.loss_row(20 * counts, 1, 4)[3] == pytest.approx(0.407950, abs=1e-6)
    assert model.count_pairs(np.array([0, 1], np.int32), 2).dtype == np.int64


@seeds
def test_a_window_that_holds_every_word_is_plain_greedy_merging(seed):
    ring = ring_of(zipf_text(np.random.default_rng(seed), 12, 2000))
    counts, classes = model.count_pairs(ring, 12), np.arange(12)
    for a, b, _ in oracle.replay(counts, np.zeros((12, 12)), 8):
        classes[classes == b] = a
    found = model.window(ring, width=4, step=8, n_words=12)
    assert partition(dict(enumerate(found))) == partition(dict(enumerate(classes)))


def test_planted_classes_are_found():
    assert partition(model.brown_clusters(PETS[:-1], 4)) == partition(PET_CLASSES)
    rng, kind, text = np.random.default_rng(0), 0, []
    for step, member in zip(rng.choice([1, 3], 20_000), rng.integers(30, size=20_000)):
        kind = (kind + step) % 7
        text.append(f"{kind}-{member}")
    assert partition(model.brown_clusters(text, 7)) == partition({w: w[0] for w in text})


@pytest.mark.parametrize("n_words, length", [(1, 1), (1, 9), (2, 30), (7, 9), (30, 90), (90, 900)])
@pytest.mark.parametrize("n_classes", [1, 2, 5, 40])
def test_the_bit_strings_are_the_leaves_of_one_tree(n_words, length, n_classes):
    text = zipf_text(np.random.default_rng(length), n_words, length)
    clusters = model.brown_clusters(text, n_classes)
    leaves = sorted(set(clusters.values()))
    assert set(clusters) == set(text) and len(leaves) == min(n_classes, len(clusters))
    assert not any(second.startswith(first) for first, second in pairwise(leaves))
    assert sum(2.0 ** -len(leaf) for leaf in leaves) == 1


@pytest.mark.parametrize("tokens, n_classes", [([], 3), (PETS, 0)])
def test_nothing_to_cluster(tokens, n_classes):
    with pytest.raises(ValueError, match="cannot make"):
        model.brown_clusters(tokens, n_classes)


def test_no_table_of_all_word_pairs_is_built():
    text = zipf_text(np.random.default_rng(0), 20_000, 6000)
    tracemalloc.start()
    try:
        model.brown_clusters(text, 5)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < len(set(text)) ** 2 / 2  # in bytes


def test_paths_format():
    lines = model.paths_lines({"a": "1", "b": "0", "c": "1"}, list("abccbc"))
    assert lines == ["0\tb\t2\n", "1\tc\t3\n", "1\ta\t1\n"]


def test_the_whole_brown_vocabulary(mirror):
    tokens = data.load("brown").lower().tokens
    clusters = model.brown_clusters(tokens, 100)
    assert len(clusters) == 49_815 and bits_kept(clusters, tokens) >= 1.37
    kinds = ["on at into", "would could might", "john william george", "monday tuesday friday"]
    found = [{clusters[word] for word in kind.split()} for kind in kinds]
    assert [len(paths) for paths in found] == [1] * 4 and len(set.union(*found)) == 4


def test_classes_lower_the_perplexity_of_a_word_model(mirror):
    texts = [part.tokens for part in data.load("brown").head(150_000).split(0.8, 0.1, 0.1, seed=0)]
    known = {word for word, count in Counter(texts[0]).items() if count >= 2}
    train, heldout, test = ([w if w in known else "<unk>" for w in text] for text in texts)
    paths = model.brown_clusters(train, 30)
    bigrams, pairs = Counter(pairwise(train)), [*pairwise(heldout), *pairwise(test)]
    components = [np.full(len(pairs), 1 / len(paths))]
    for labels in ([""] * len(paths), list(paths), list(paths.values())):
        word_class = dict(zip(paths, model.number_words(labels)[1]))
        components.append(np.array(model.class_model(bigrams, word_class, pairs)))
    without, with_classes = (model.mixture(components[:n], len(heldout) - 1)[1] for n in (3, 4))
    assert with_classes < 0.97 * without
