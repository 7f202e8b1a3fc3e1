"""The named corpora, their stand-ins, and what a Corpus can do."""

import subprocess
import sys
from collections import Counter
from itertools import combinations, pairwise

import pytest

from hmmcourse import data
from hmmcourse.data.catalogue import CORPORA

TOY = data.Corpus(
    "toy", [[f"W{i}", "İ", "."] for i in range(10)], [[f"T{i}", "N", "P"] for i in range(10)]
)


@pytest.fixture
def no_corpora(monkeypatch, tmp_path):
    monkeypatch.setenv("HMMCOURSE_OFFLINE", "1")
    monkeypatch.setenv("HMMCOURSE_DATA", "")
    monkeypatch.setenv("HMMCOURSE_CACHE", str(tmp_path))


@pytest.mark.parametrize(
    "name, tags, n_sentences, n_tokens, n_tags",
    [
        ("brown", "xpos", 57_340, 1_161_192, 472),
        ("ewt-train", "xpos", 12_544, 204_577, 49),
        ("ewt-test", "upos", 2_077, 25_094, 17),
        ("pud-en", None, 1_000, 21_180, 0),
        ("pud-cs", None, 1_000, 18_609, 0),
        ("ner-train", "ner", 3_001, 46_325, 7),
        ("ner-test", "ner", 2_077, 25_097, 7),
    ],
)
def test_real_corpora(name, tags, n_sentences, n_tokens, n_tags, mirror):
    corpus = data.load(name, tags=tags)
    assert not corpus.stand_in
    assert (len(corpus.sentences), len(corpus.tokens)) == (n_sentences, n_tokens)
    assert len({tag for labels in corpus.tags for tag in labels}) == n_tags


def test_real_splits(mirror):
    train, dev, test = data.splits("ner", tags="ner")
    assert sorted(train.tagged + dev.tagged) == sorted(data.load("ner-train", tags="ner").tagged)
    assert test == data.load("ner-test", tags="ner")
    parts = data.parallel("xlwa")
    assert [len(part.pairs) for part in parts] == [1002, 105, 245]
    source, target, links = parts[1].pairs[1]
    assert (source[3], target[1]) == ("father", "padre") and (3, 1) in links


@pytest.mark.parametrize("name", [name for name in CORPORA if name not in ("turkish", "pydoc")])
def test_every_name_has_a_stand_in(name, no_corpora, capsys):
    for tags in (None, *CORPORA[name].tags):
        corpus = data.load(name, tags=tags)
        assert corpus.stand_in and "stand-in" in corpus.name and len(corpus.tokens) > 3000
        assert list(map(len, corpus.tags)) == (list(map(len, corpus.sentences)) if tags else [])
    assert "stand-in" in capsys.readouterr().out


@pytest.mark.parametrize("source, tags", [("ewt", None), ("ewt", "xpos"), ("ner", "ner")])
def test_stand_in_parts_are_disjoint(source, tags, no_corpora, capsys):
    parts = [set(map(tuple, part.sentences)) for part in data.splits(source, tags=tags)]
    assert all(parts) and not any(a & b for a, b in combinations(parts, 2))
    assert capsys.readouterr().out.count("Note:") == 1


def test_entity_stand_in_is_iob2_and_can_be_learnt(no_corpora):
    train, _, test = data.splits("ner", tags="ner")
    steps = {step for labels in train.tags for step in pairwise(["O", *labels])}
    assert {tag for _, tag in steps} == {"O", "B-NAME", "I-NAME"} and ("O", "I-NAME") not in steps

    def cases(corpus):
        return [((w[0].isupper(), i == 0), t) for s in corpus.tagged for i, (w, t) in enumerate(s)]

    counts = Counter((shape, tag != "O") for shape, tag in cases(train))
    verdicts = Counter((counts[s, True] > counts[s, False], tag != "O") for s, tag in cases(test))
    hits = 2 * verdicts[True, True]
    assert hits / (hits + verdicts[True, False] + verdicts[False, True]) > 0.7


def test_cipher(no_corpora):
    parts = data.parallel("xlwa")
    pairs = [pair for part in parts for pair in part.pairs]
    assert all(part.stand_in for part in parts) and parts == data.parallel("xlwa")
    assert len({tuple(pair.source) for pair in pairs}) == len(pairs) > 1000
    jumps, loose = Counter(), Counter()
    for source, target, links in pairs:
        assert all(i < len(source) and j < len(target) for i, j in links)
        jumps.update(b - a for a, b in pairwise(i for _, i in sorted((j, i) for i, j in links)))
        loose["source"] += len(source) - len({i for i, _ in links})
        loose["target"] += len(target) - len(links)
    assert jumps[1] > 0.6 * jumps.total() and jumps[-1] > 0.03 * jumps.total()
    assert all(0.02 < n / jumps.total() < 0.15 for n in loose.values())


def test_turkish_words_are_whole_unless_tagged():
    words, pieces = data.load("turkish"), data.load("turkish", tags="upos")
    assert len(words.sentences) == 4851 and not words.stand_in
    assert words.sentences[1][:2] + words.sentences[1][-2:] == [
        "Açıklanmayan",
        "soruların",
        "imkansız",
        ".",
    ]
    assert pieces.sentences[1][:4] == ["Açık", "la", "nma", "yan"]
    assert "".join(words.tokens) == "".join(pieces.tokens)


def test_changing_a_loaded_corpus_does_not_change_the_next():
    data.load("pydoc").sentences[0].append("<mine>")
    assert "<mine>" not in data.load("pydoc").tokens


def test_split_head_and_lower():
    parts = TOY.split(0.8, 0.1, 0.1)
    assert [part.tagged for part in parts] == [TOY.tagged[:8], TOY.tagged[8:9], TOY.tagged[9:]]
    first, second = TOY.split(0.5, 0.5, seed=1)
    assert sorted(first.tagged + second.tagged) == TOY.tagged != first.tagged + second.tagged
    assert (first, second) == TOY.split(0.5, 0.5, seed=1)
    assert TOY.head(4).tagged == [TOY.tagged[0], [("W1", "T1")]] and TOY.head(99) == TOY
    assert TOY.lower().tagged[0] == [("w0", "T0"), ("i", "N"), (".", "P")]


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: TOY.split(80, 10, 10), "add up to 1"),
        (lambda: TOY.head(6).split(0.8, 0.1, 0.1), "too few sentences"),
        (lambda: data.load("pydoc").tagged, "without tags"),
        (lambda: data.load("brown", tags="upos"), "xpos"),
        (lambda: data.load("braun"), "The names are brown"),
        (lambda: data.parallel("brown"), "xlwa"),
    ],
)
def test_misuse_is_explained(call, message):
    with pytest.raises((ValueError, FileNotFoundError), match=message):
        call()


def test_pooch_is_imported_only_when_needed():
    code = "import sys, hmmcourse.data; print('pooch' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
