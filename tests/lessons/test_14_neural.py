"""Worked values, gradients, and agreement with PyTorch.

The large models take minutes to train, so their scores are read from the committed notebook.
Slow tests train them again, and compute the stored result for BERT.
"""

import itertools
import re
import sys

import numpy as np
import pytest
from scipy.special import logsumexp

from autograder.answers import load
from autograder.hidden.hmms import all_paths, path_score
from autograder.mistakes import defined, model_sources, rewritten
from hmmcourse import data
from hmmcourse.checking.verdict import examine
from hmmcourse.checks import exercises
from hmmcourse.data.written import Written, written
from hmmcourse.examples.l14_neural import FORK, LSTM, TINY_BATCH, TOY, batches
from hmmcourse.hmm import Scores, log
from hmmcourse.notebook.cells import role
from hmmcourse.pretrained import BERT_REFERENCE, bert_vectors
from tests.course import solution

model = load("14_neural")
A = np.array


def close(got, expected, tolerance=1e-9):
    np.testing.assert_allclose(got, expected, rtol=0, atol=tolerance)


def test_worked_ngrams():
    table = {
        "Glorped": "<g <gl <glo d> ed> ped> rped> <glorped>",
        "a": "<a <a> <a> a> <a> <a> <a> <a>",
    }
    for word, ngrams in table.items():
        rows = [model.zlib.crc32(ngram.encode()) % 1000 for ngram in ngrams.split()]
        assert model.hashed_ngrams(word, 1000) == rows


def test_the_check_names_the_salted_hash():
    edit = ("zlib.crc32(ngram.encode())", "hash(ngram)")
    source = rewritten(model_sources("14_neural")["hashed_ngrams"], edit)
    answer = defined("14_neural", "hashed_ngrams", source)
    assert "`hash` changes" in examine(exercises("14_neural")["hashed_ngrams"], answer).text()


def test_worked_network():
    x = A([[1.0, 2]])
    hidden, scores = model.feed_forward(TOY, x)
    loss, d_scores = model.softmax_loss(scores, A([0]))
    gradient, d_x = model.backpropagate(TOY, x, hidden, d_scores)
    close([*hidden[0], *scores[0], loss], [1, 0, 2, 0, np.log(3), np.log(4)])
    close([*d_scores[0], *gradient.hidden_bias], [-0.75, 0.75, -1.5, 0, 0.75])
    close([*gradient.hidden[1], *d_x[0]], [-3, 0, 1.5, -2.25, 1.5])
    used, sums = model.embedding_gradient(A([[4, 1], [4, 4]]), A([[1.0, 2], [10, 20]]))
    assert used.tolist() == [1, 4] and sums.tolist() == [[1, 2], [21, 42]]


def test_worked_lstm():
    z, c = log([[1, 3, 2, 4]]), A([[2.0]])
    close(np.ravel(model.lstm_step(z, c)), [0.757, 1.8], 5e-4)
    d_z, d_c = model.step_gradient(z, c, A([[0.0]]), A([[1.0]]))
    close([*d_z[0], *d_c[0]], [0.15, 0.375, 0.32, 0, 0.75])


def test_worked_bytes():
    sentence = Written("Už jde.", ["Už", "jde", "."], ["ADV", "VERB", "PUNCT"])
    spans = [(0, 3, "ADV"), (4, 3, "VERB"), (7, 1, "PUNCT")]
    actions = model.to_actions(sentence, sentence.tags)
    assert actions.tolist() == [1, 1, 2, 0, 1, 1, 3, 4]
    assert model.byte_spans(*sentence) == model.to_spans(actions, sentence.tags) == spans
    assert model.to_spans([1, 1, 0, 2, 1], ["X"]) == [(3, 1, "X")]
    assert model.look_up([sentence], ["už spí."]) == [[spans[0], (4, 4, "NOUN"), (8, 1, "PUNCT")]]
    assert model.span_score([spans], [[spans[0], (4, 4, "VERB")]]) == pytest.approx(40)


def test_worked_beam():
    for width, outputs, p in [(1, [0, 0], 0.33), (2, [1, 0], 0.36)]:
        assert model.beam_search(FORK, 2, width) == (outputs, pytest.approx(np.log(p)))


def tiny(reader, last):
    """A network for TINY_BATCH, with weights far from 0 and in 64 bits."""
    rng = np.random.default_rng(0)
    middle, width = (model.Window(), 10) if reader == "window" else (model.BiLSTM(rng, 2, 2), 4)
    ends = {"softmax": model.Softmax(), "crf": model.CRF(3), "own": model.Autoregressive(3, 2)}
    network = [model.Embedding(rng, 7, 2), middle, model.FeedForward(rng, width, 4, 3), ends[last]]
    for layer in network:
        layer.weights = [rng.normal(size=table.shape) for table in layer.weights]
    return network


NETWORKS = [("window", "softmax"), ("lstm", "crf"), ("lstm", "own")]


@pytest.mark.parametrize(("reader", "last"), NETWORKS)
def test_every_gradient_agrees_with_finite_differences(reader, last, capsys):
    network = tiny(reader, last)
    model.check_gradients(network, TINY_BATCH)
    verdicts = capsys.readouterr().out.split()[1::2]
    assert verdicts == ["agrees"] * sum(bool(layer.weights) for layer in network)


def test_a_wrong_gradient_is_reported(monkeypatch, capsys):
    right = model.step_gradient
    monkeypatch.setattr(model, "step_gradient", lambda z, c, d_h, d_c: right(z, c, d_h, 0 * d_c))
    model.check_gradients(tiny("lstm", "softmax"), TINY_BATCH)
    assert capsys.readouterr().out.split()[1::2] == ["DISAGREES", "DISAGREES", "agrees"]


def sentences_of(batch):
    rows = [batch.inputs[:n, b] for b, n in enumerate(batch.lengths)]
    return rows, [batch.tags[:n, b].tolist() for b, n in enumerate(batch.lengths)]


@pytest.mark.parametrize(("reader", "last"), NETWORKS)
def test_a_sentence_does_not_depend_on_its_batch(reader, last):
    network, (inputs, paths) = tiny(reader, last), sentences_of(TINY_BATCH)
    alone = [model.forward(network, batch) for batch in batches(inputs, paths, size=1)]
    assert len(alone) == 3 and model.forward(network, TINY_BATCH) == pytest.approx(sum(alone))
    assert model.predict(network, inputs[::-1]) == [
        model.predict(network, [rows])[0] for rows in inputs[::-1]
    ]


def test_the_last_layers_agree_with_enumeration():
    local, path = np.random.default_rng(1).normal(size=(4, 3)), [0, 2, 1, 1]

    def loss(layer, tags):
        return model.forward([layer], batches([local], [tags])[0])

    crf, own = tiny("lstm", "crf")[-1], tiny("lstm", "own")[-1]
    scores = Scores(*crf.weights[:2], local, crf.weights[2])
    log_z = logsumexp(list(all_paths(scores).values()))
    assert loss(crf, path) == pytest.approx(log_z - path_score(scores, path))
    log_p = {tags: -loss(own, tags) for tags in itertools.product(range(3), repeat=4)}
    assert logsumexp(list(log_p.values())) == pytest.approx(0, abs=1e-9)
    assert tuple(own.decode(local, width=81)) == max(log_p, key=log_p.get)


def test_only_the_lstm_learns_what_lies_beyond_the_window():
    """The last tag repeats the first word, five places back."""
    inputs = [A([[first], [2], [2], [2], [2], [3]]) for first in (0, 1)]
    paths = [[2] * 5 + [first] for first in (0, 1)]
    for name in ("window", "lstm"):
        rng = np.random.default_rng(0)
        reader = model.Window() if name == "window" else model.BiLSTM(rng, 4, 10)
        network = [model.Embedding(rng, 4, 4), reader, model.FeedForward(rng, 20, 8, 3)]
        network.append(model.Softmax())
        model.fit(network, inputs, paths, passes=150, size=12, rate=0.03)
        assert (model.predict(network, inputs) == paths) == (name == "lstm")


def test_raw_sentences_keep_their_spacing_and_give_back_their_words():
    sentences = written("turkish")[1]
    assert len(sentences) > 400 and any(s.text.split() != s.words for s in sentences)
    for sentence in sentences:
        raw = sentence.text.encode()
        assert [
            raw[a : a + n].decode() for a, n, _ in model.byte_spans(*sentence)
        ] == sentence.words
    with pytest.raises(ValueError, match="not 'brown'"):
        written("brown")


def test_bert_without_its_packages_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "torch", None)
    with pytest.raises(ImportError, match="pip install torch transformers"):
        bert_vectors([["Hello"]])


def printed(marker):
    """The table in the committed output of the cell with this text: each row's figures."""
    [cell] = [cell for cell in solution("14_neural").cells if marker in cell.source]
    text = "".join(output.get("text", "") for output in cell.outputs)
    rows = re.findall(r"(?m)^(\S.*?)((?: {2,}[\d.,]+)+) *$", text)
    return {name: [float(x) for x in row.replace(",", "").split()] for name, row in rows}


def test_the_committed_results_bear_out_the_prose():
    test, dev = printed("print(test.name)"), printed("plots.accuracy_and_size")
    assert test["trigram HMM"][0] < 94.2 <= test["window"][0] and test["BiLSTM-CRF"][0] >= 94.5
    assert dev["window"][0] < dev["+ clusters"][0] == pytest.approx(dev["BiLSTM-CRF"][0], abs=0.4)
    assert dev["BiLSTM-CRF"][-1] > 3 * dev["+ clusters"][-1]
    spans = printed("span_results = {}")
    assert list(spans) == ["English", "Czech", "Turkish"]
    assert all(
        look_up < greedy and abs(beam - greedy) < 1 for look_up, greedy, beam in spans.values()
    )
    curves = printed("if RUN_BERT")
    hmm, bert = curves["trigram HMM"], curves["BERT (reference, English)"]
    assert bert == list(BERT_REFERENCE.values()) and all(np.less(hmm, bert))


@pytest.mark.slow
def test_training_again_gives_the_tables(mirror):
    notebook = {}
    for cell in solution("14_neural").cells:
        if role(cell) in ("given", "answer", "experiment") and "progress()" not in cell.source:
            exec(cell.source, notebook)
    for name, row in printed("plots.accuracy_and_size").items():
        assert notebook["results"][name]["all"] == pytest.approx(row[0], abs=0.3)
    for name, row in printed("span_results = {}").items():
        assert list(notebook["span_results"][name].values()) == pytest.approx(row, abs=1.5)


@pytest.mark.slow
def test_the_bilstm_agrees_with_pytorch():
    torch = pytest.importorskip("torch")
    rnn, rng, lengths = torch.nn.utils.rnn, np.random.default_rng(0), [4, 9, 1, 6, 9]
    [batch] = batches([rng.normal(size=(n, 3)) for n in lengths])
    ours, theirs = model.BiLSTM(rng, 3, 7), torch.nn.LSTM(3, 7, bidirectional=True).double()
    tables = []
    for w, r, b, second_bias in theirs.all_weights:
        second_bias.data.zero_()
        tables += [w, r, b]
    ours.weights = [table.detach().numpy().T for table in tables]
    x, d = torch.tensor(batch.inputs, requires_grad=True), rng.normal(size=(9, 5, 14))
    packed, (h, c) = theirs(rnn.pack_padded_sequence(x, batch.lengths, enforce_sorted=False))
    outputs, real = rnn.pad_packed_sequence(packed)[0], batch.real[:, :, None]
    outputs.backward(torch.tensor(d))
    close(ours.forward(batch.inputs, batch) * real, outputs.detach())
    close(ours.backward(d * real), x.grad)
    for slope, table in zip(ours.gradient, tables, strict=True):
        close(slope, table.grad.numpy().T)
    hs, cs = model.run_lstm(LSTM(*ours.weights[:3]), batch.inputs, batch.lengths)
    close([hs[-1], cs[-1]], [h[0].detach().numpy(), c[0].detach().numpy()])


@pytest.mark.slow
def test_the_stored_result_for_bert(mirror):
    """With the extra `pretrained`, this loads the model from Hugging Face."""
    pytest.importorskip("torch")
    pytest.importorskip("transformers")
    parts, held = model.samples(*data.splits("ewt", tags="xpos")[:2])
    curve = model.learning_curve(lambda n: model.frozen_network(768, n), bert_vectors, parts, held)
    assert curve == pytest.approx(BERT_REFERENCE, abs=0.5)
