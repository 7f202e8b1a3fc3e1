import itertools
import tracemalloc

import numpy as np
import pytest

from autograder.answers import load
from autograder.hidden.hmms import path_score, random_scores
from autograder.suite import parts
from hmmcourse import data
from hmmcourse.examples.l10_tagging import FISH, FISH_PATHS, Metered
from hmmcourse.hmm import log
from tests.answers import samples

model = load("10_tagging")
D, N, V, BOUNDARY = range(4)


@pytest.fixture(scope="module")
def ewt(mirror):
    return data.splits("ewt", tags="xpos")


@pytest.fixture(scope="module")
def tagger(ewt):
    return model.TrigramTagger(ewt[0].tagged)


def scored(tagger, train, held_out):
    return model.accuracy(tagger(held_out.sentences), held_out, set(train.tokens))


def test_worked_bigram_model():
    assert model.number_tags(FISH) == (["D", "N", "V"], FISH_PATHS)
    transition = model.bigram_transitions(FISH_PATHS, 3, 0.8)
    assert transition[[N, BOUNDARY], V] == pytest.approx([0.69, 0.05])
    emissions = model.counted_emissions(FISH)
    assert np.exp(emissions(["fish"])[0]) == pytest.approx([0, 3 / 5, 1 / 4])
    sentences = [["people", "fish"], ["the", "wugs", "fish"]]
    assert model.baseline_tagger(FISH)(sentences) == [["N", "N"], ["D", "N", "N"]]
    assert model.bigram_tagger(FISH, emissions)(sentences) == [["N", "V"], ["D", "N", "V"]]


def test_worked_suffixes_and_bayes_scores():
    pairs = [("king", 0), ("sing", 1), ("bring", 1), ("cat", 0)]
    endings = model.suffix_model(pairs, np.array([0.8, 0.2]), 2, 1)
    assert [endings[x][1] for x in ("", "g", "ng", "t")] == pytest.approx(
        [0.44, 0.61, 0.6525, 0.22]
    )
    scores = model.bayes_scores(np.array([[0.6, 0.36, 0.04]]), np.array([0.8, 0.12, 0.08]), 0.1)
    assert np.exp(scores[0]) == pytest.approx([0.75, 3, 0])


def test_worked_trigram_model():
    counts = model.count_trigrams(FISH_PATHS, 3)
    assert (counts.sum(), np.count_nonzero(counts)) == (16, 9)
    assert counts.sum(axis=0).tolist() == [[0, 3, 0, 0], [0, 0, 4, 1], [1, 0, 0, 3], [2, 2, 0, 0]]
    lambdas = model.deleted_interpolation(counts)
    assert 16 * lambdas == pytest.approx([2, 12, 2])
    transition = model.trigram_transitions(counts, lambdas)
    assert transition[D, N, V] == pytest.approx(0.7146, abs=5e-5)
    assert transition.sum(axis=2) == pytest.approx(np.ones((4, 4)))


def test_worked_decoding():
    transition = np.full((4, 4, 4), -2.0)
    transition[BOUNDARY, BOUNDARY, D] = transition[BOUNDARY, D, N] = -1
    transition[D, N, V] = transition[N, V, BOUNDARY] = -1
    transition[BOUNDARY, D, V] = -5
    lattice = [{D: 0}, {N: -1, V: -2}, {N: -3, V: -1}]
    assert model.beam_viterbi(transition.tolist(), lattice, 4) == ([D, N, V], -6)


@pytest.mark.parametrize("length", [1, 2, 7, 2000])
def test_with_no_use_for_the_older_tag_the_decoder_is_lesson_eights(length):
    rng = np.random.default_rng(length)
    transition, local = log(rng.dirichlet(np.ones(5), 5)), rng.normal(size=(length, 4))
    lattice = [dict(enumerate(row)) for row in local.tolist()]
    path, score = model.beam_viterbi([transition.tolist()] * 5, lattice, np.inf)
    best_path, best = load("08_viterbi").viterbi(model.bigram_scores(transition, local))
    assert path == best_path and score == pytest.approx(best, rel=1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_sparse_trigrams_equal_the_cube(seed):
    rng = np.random.default_rng(seed)
    paths = [rng.choice([0, 0, 0, 1, 2, 4], n).tolist() for n in rng.integers(1, 6, 2 + 5 * seed)]
    counts = model.count_trigrams(paths, 5)
    lambdas, sparse = model.sparse_trigrams(paths, 5)
    assert lambdas == pytest.approx(model.deleted_interpolation(counts))
    found = [sparse[h][i][j] for h, i, j in np.ndindex(counts.shape)]
    assert np.exp(found) == pytest.approx(model.trigram_transitions(counts, lambdas).ravel())


@pytest.mark.parametrize("seed", range(6))
def test_skipping_impossible_tags_finds_a_best_path(seed):
    scores = random_scores(np.random.default_rng(seed), 1 + 3 * seed, 5, zeros=0.3)
    best = model.viterbi(scores)[1]
    assert path_score(scores, model.possible_viterbi(scores)) == pytest.approx(best)


def test_a_thousand_tags_need_no_cube():
    tagged = [[(f"word{k}", f"T{k}") for k in range(n, n + 5)] for n in range(0, 1000, 5)]
    tracemalloc.start()
    try:
        found = model.TrigramTagger(tagged)([["word5", "word6", "wug", "word8", "word9"]])
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert found[0][:2] + found[0][3:] == ["T5", "T6", "T8", "T9"] and peak < 200e6


def test_the_meter_counts_the_scores_that_the_decoder_reads():
    table = Metered(np.zeros((3, 3, 3)).tolist())
    model.beam_viterbi(table, [{0: 0.0, 1: 0.0}] * 3, np.inf)
    assert table.reads == 2 + 4 + 8 + 4


def test_accuracy_on_ewt_test(ewt, tagger):
    train, _, test = ewt
    baseline = scored(model.baseline_tagger(train.tagged), train, test)
    assert (round(baseline["all"], 2), round(baseline["unknown"], 1)) == (83.82, 22.1)
    found = scored(tagger, train, test)
    assert found["all"] >= 93.1 and found["unknown"] >= 72


def test_the_default_beam_loses_nothing_on_ewt_dev(ewt, tagger):
    train, dev, _ = ewt
    exact = scored(lambda sentences: tagger(sentences, beam=np.inf), train, dev)["all"]
    greedy = scored(lambda sentences: tagger(sentences, beam=0), train, dev)["all"]
    assert scored(tagger, train, dev)["all"] > exact - 0.05 > greedy + 1


def test_a_broken_backtrace_fails_the_hidden_tests_however_little_accuracy_falls(
    ewt, tagger, monkeypatch
):
    train, dev, _ = ewt
    sound = scored(tagger, train, dev)["all"]
    [path_part] = [p for p in parts("10_tagging", "beam_viterbi", 0) if "best path" in p.label]
    wrong = samples("10_tagging", right=False)
    broken = [sample for sample in wrong if "backtrace" in (sample.mistake or "")]
    drops = []
    for sample in broken:
        namespace = {}
        exec(sample.source, namespace)
        decoder = namespace["beam_viterbi"]
        assert not all(case.accept(decoder(*case.args)) for case in path_part.cases)
        monkeypatch.setattr(model, "beam_viterbi", decoder)
        drops.append(sound - scored(tagger, train, dev)["all"])
    assert len(drops) == 5 and min(drops) < 0.5 and max(drops) < 5


def test_turkish():
    train, dev, _ = data.splits("turkish", tags="upos")
    baseline = scored(model.baseline_tagger(train.tagged), train, dev)
    found = scored(model.TrigramTagger(train.tagged), train, dev)
    assert found["all"] > baseline["all"] + 2 and found["unknown"] > baseline["unknown"] + 8
    known = set(train.tokens)
    unknown = [tag for word, tag in itertools.chain(*dev.tagged) if word not in known]
    assert unknown.count("NOUN") > len(unknown) / 2


@pytest.mark.parametrize("train", [FISH, [[("Fish", "N"), ("swim", "V")]], [[("魚", "N")]]])
def test_any_word_gets_a_tag_from_a_tiny_treebank(train):
    sentences = [["Wugs", "1990", "?!", "魚"], ["fish"]]
    found = model.TrigramTagger(train)(sentences)
    assert list(map(len, found)) == [4, 1]
    assert set(itertools.chain(*found)) <= {tag for _, tag in itertools.chain(*train)}


def test_only_the_hmm_prefers_colorless_green_ideas(ewt, tagger):
    train, words = ewt[0], ["colorless", "green", "ideas", "sleep", "furiously"]
    seen = {pair for sentence in train.sentences for pair in itertools.pairwise(sentence)}
    assert seen.isdisjoint(itertools.permutations(words, 2)) and "furiously" not in train.tokens
    tags, paths = model.number_tags(train.tagged)
    transition = log(model.bigram_transitions(paths, len(tags), 0.95))
    local = model.bayes_scores(tagger.guess(words), model.tag_prior(paths), 0.003)
    viterbi = load("08_viterbi").viterbi
    right, reverse = (viterbi(model.bigram_scores(transition, s))[1] for s in (local, local[::-1]))
    assert right - reverse > np.log(10)
