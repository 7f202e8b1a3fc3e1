"""Worked values, oracles, and agreement with CRFsuite.

nbval already trains the large models, so their scores are read from the committed notebook.
A slow test trains them again and compares.
"""

import itertools
import re

import numpy as np
import pycrfsuite
import pytest
from scipy.sparse import csr_array
from scipy.special import logsumexp

from autograder.answers import load
from autograder.hidden.hmms import all_paths, path_score, random_hmm, random_scores
from autograder.hidden.l11_crf import random_sentence, random_weights
from hmmcourse import data
from hmmcourse.examples.l11_crf import (
    SPANS,
    TOY,
    TOY_FEATURES,
    WORDS,
    feature_matrix,
    flatten,
    lincoln,
    training_set,
    unflatten,
)
from hmmcourse.notebook.cells import role
from hmmcourse.plots.l11_crf import marked
from tests.course import solution

model = load("11_crf")


def chances(scores, *paths):
    return [np.exp(model.log_probability(scores, path)) for path in paths]


def test_worked_spans():
    tags = ["B-PER", "I-PER", "O", "B-PER", "I-PER", "O", "B-LOC"]
    assert model.spans_to_bio(SPANS, len(WORDS)) == tags and model.bio_to_spans(tags) == SPANS
    guess = model.spans_to_bio([(0, 2, "PER"), (4, 5, "PER")], len(WORDS))
    assert model.span_f1([tags], [guess]) == pytest.approx((1 / 2, 1 / 3, 0.4))


def test_worked_toy():
    toy, paths = model.linear_scores(TOY, TOY_FEATURES), [[0, 0], [0, 1], [1, 0], [1, 1]]
    assert np.exp(model.posteriors(toy)[2]) == pytest.approx(40)
    assert chances(toy, *paths) == pytest.approx([0.05, 0.45, 0.2, 0.3])
    assert chances(model.memm_scores(toy), *paths) == pytest.approx([0.02, 0.18, 0.32, 0.48])
    gradient = model.crf_gradient(TOY, TOY_FEATURES, [1, 1])
    assert [*gradient.transition[:, 1], gradient.feature[2, 1]] == pytest.approx([-0.45, 0.7, 0.75])


@pytest.mark.parametrize("evidence", [-4, 0, np.log(3), 8])
def test_only_the_crf_listens_to_the_second_word(evidence):
    scores = lincoln(evidence)
    assert chances(model.memm_scores(scores), [2, 3]) == pytest.approx([0.25])
    assert chances(scores, [2, 3]) == pytest.approx([1 / (1 + 3 * np.exp(-evidence))])


def test_training_does_not_cure_label_bias():
    words = csr_array(np.eye(3)[15 * [0, 1] + 5 * [0, 2]])
    training = training_set(words, 15 * [[0, 1]] + 5 * [[2, 3]], 4)
    memm, crf = (
        model.linear_scores(model.fit(loss, training), words[-2:])
        for loss in (model.memm_loss, model.crf_loss)
    )
    assert model.viterbi(model.memm_scores(memm))[0] == [0, 1]
    assert model.viterbi(crf)[0] == [2, 3]


@pytest.mark.parametrize("seed", range(6))
def test_partition_function_agrees_with_enumeration(seed):
    scores = random_scores(np.random.default_rng(seed), 1 + seed, 3, zeros=0.2)
    paths = all_paths(scores)
    log_z = logsumexp(list(paths.values()))
    assert model.posteriors(scores)[2] == pytest.approx(log_z, abs=1e-10)
    for path in list(paths)[::11]:
        assert model.log_probability(scores, list(path)) == pytest.approx(paths[path] - log_z)


def test_an_hmm_is_a_crf_whose_partition_function_is_the_likelihood():
    hmm = random_hmm(np.random.default_rng(0), 3, 2)
    texts = itertools.product(range(2), repeat=4)
    assert sum(np.exp(model.posteriors(hmm.scores(text))[2]) for text in texts) == pytest.approx(1)


@pytest.mark.parametrize("name", ["memm_loss", "crf_loss"])
def test_losses_agree_with_single_sentences_and_gradients_with_finite_differences(name):
    rng, loss = np.random.default_rng(1), getattr(model, name)
    weights = random_weights(rng, 3, 5)
    features, paths = zip(*(random_sentence(rng, weights, length) for length in (2, 7, 1, 4, 7)))
    training, theta = training_set(csr_array(np.vstack(features)), paths, 3), flatten(weights)
    value, gradient = loss(weights, training, 0.3)

    trellises = [model.linear_scores(weights, csr_array(x)) for x in features]
    if name == "memm_loss":
        log_p = sum(map(path_score, map(model.memm_scores, trellises), paths))
    else:
        log_p = sum(map(model.log_probability, trellises, paths))
        each = [model.crf_gradient(weights, csr_array(x), y) for x, y in zip(features, paths)]
        assert flatten(gradient) == pytest.approx(0.6 * theta - sum(map(flatten, each)))
    assert value == pytest.approx(0.3 * theta @ theta - log_p)

    def nudged(step):
        return loss(unflatten(theta + step, weights), training, 0.3)[0]

    slopes = [(nudged(step) - nudged(-step)) / 2e-5 for step in 1e-5 * np.eye(len(theta))]
    assert flatten(gradient) == pytest.approx(slopes, abs=1e-7)


def test_the_network_learns_what_no_linear_model_can_and_obeys_bio():
    tags = ["O", "B-PER", "I-PER"]
    words = csr_array([[1.0, 0, 1, 0], [1, 0, 0, 1], [0, 1, 1, 0], [0, 1, 0, 1]])
    exclusive_or = [[0], [1], [1], [0]]
    training = training_set(words[[0, 1, 2, 3] * 1000], exclusive_or * 1000, 3)
    [scores] = model.network_trellises(training, [words], tags)
    assert model.viterbi(scores)[0] == [0, 1, 1, 0]
    assert scores.start[2] == scores.transition[0, 2] == -np.inf
    assert not scores.transition[1:].any()


def test_entities_are_highlighted_and_their_words_escaped():
    plain, rich = marked(["<b>", "Ada", "Lovelace", "&"], [(1, 3, "PER")])
    assert plain == "<b> [Ada Lovelace PER] &"
    assert re.sub(r"<(?!/?mark).*?>| style=\".*?\"", "", rich) == (
        "&lt;b&gt; <mark>Ada Lovelace PER</mark> &amp;"
    )


def described(corpus):
    return [[model.word_features(s, t) for t in range(len(s))] for s in corpus.sentences]


def crfsuite(train, test, folder, steps):
    """CRFsuite's final loss and its tags, with the weights that the lesson's CRF has.

    By default it has none for pairs that training never shows, nor for starting and stopping.
    """

    def with_ends(corpus):
        for rows in described(corpus):
            rows[0].append("start")
            rows[-1].append("stop")
            yield rows

    every_pair = {"feature.possible_states": True, "feature.possible_transitions": True}
    trainer = pycrfsuite.Trainer("lbfgs", {"c2": 0.1, "max_iterations": steps, **every_pair}, False)
    for rows, tags in zip(with_ends(train), train.tags):
        trainer.append(rows, tags)
    trainer.train(str(folder / "model"))
    tagger = pycrfsuite.Tagger()
    with tagger.open(str(folder / "model")):
        return trainer.logparser.last_iteration["loss"], list(map(tagger.tag, with_ends(test)))


def test_reaches_the_same_optimum_and_tags_as_crfsuite(tmp_path):
    train, test = (data.load(name, tags="ner").head(1000) for name in ("ner-train", "ner-test"))
    tags = sorted(set(itertools.chain(*train.tags)))
    rows = list(itertools.chain(*described(train)))
    number = {name: k for k, name in enumerate(dict.fromkeys(itertools.chain(*rows)))}
    paths = [list(map(tags.index, row)) for row in train.tags]
    training = training_set(feature_matrix(rows, number), paths, len(tags))
    weights = model.fit(model.crf_loss, training, steps=300)
    trellises = [model.linear_scores(weights, feature_matrix(s, number)) for s in described(test)]
    ours = [tags[j] for scores in trellises for j in model.viterbi(scores)[0]]

    loss, theirs = crfsuite(train, test, tmp_path, steps=300)
    assert model.crf_loss(weights, training, 0.1)[0] == pytest.approx(loss, rel=1e-4)
    assert len(set(ours)) > 1 and np.mean(np.concatenate(theirs) == ours) > 0.998


@pytest.fixture(scope="module")
def printed():
    """Each tagger's F1 on the test part, in the notebook's table."""
    outputs = [output for cell in solution("11_crf").cells for output in cell.get("outputs", ())]
    text = "".join(output.get("text", "") for output in outputs)
    rows = re.findall(r"(?m)^(\S.*?)(?: +\d+\.\d){3} +(\d+\.\d)$", text)
    return {name: float(f1) for name, f1 in rows}


def test_the_table_bears_out_the_prose(printed):
    gains = np.diff([printed[name] for name in ("HMM", "MEMM", "CRF", "CRF + clusters")])
    assert gains.min() > 0 and gains.argmax() == 0
    assert printed["network"] < printed["network + clusters"] < printed["CRF + clusters"]
    assert printed["CRF + clusters"] >= 60


def test_within_half_a_point_of_crfsuite(mirror, printed, tmp_path):
    train, _, test = data.splits("ner", tags="ner")
    _, theirs = crfsuite(train, test, tmp_path, steps=100)
    assert printed["CRF"] == pytest.approx(100 * model.span_f1(test.tags, theirs)[2], abs=0.5)


@pytest.mark.slow
def test_training_again_gives_the_table(mirror, printed):
    notebook = {}
    for cell in solution("11_crf").cells:
        if role(cell) in ("given", "answer", "experiment"):
            exec(cell.source, notebook)
    truth, predictions = notebook["test"].tags, notebook["on_test"]
    scores = {name: 100 * model.span_f1(truth, rows)[2] for name, rows in predictions.items()}
    assert scores == pytest.approx(printed, abs=0.5) and scores["CRF + clusters"] >= 60
