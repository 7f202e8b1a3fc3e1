"""Worked values, oracles, and what the prose says of the committed results."""

import itertools
import re

import numpy as np
import pytest
from scipy.special import softmax

from autograder.answers import load
from autograder.hidden.l13_contrastive import (
    DELETE,
    EDITS,
    EITHER,
    NEITHER,
    SWAP,
    members,
    random_lattice,
    random_tables,
)
from hmmcourse.checks.l13_contrastive import ENDING, TOY_LEXICON, TOY_WEIGHTS
from hmmcourse.examples.l11_crf import flatten
from hmmcourse.examples.l13_contrastive import TOY, TOY_LATTICE, pack_lattices, spelled
from tests.course import solution

model = load("13_contrastive")


def test_worked_emissions():
    counts = np.array([[3.0], [0], [1]])
    loss, gradient = model.emission_loss(np.log([[2]]), ENDING, counts, 0)
    assert (loss, gradient.item()) == pytest.approx((4.358, 0.2), abs=5e-4)
    best = np.log([[1.5]])
    assert model.emission_loss(best, ENDING, counts, 0)[1] == pytest.approx(0)
    assert softmax(model.word_scores(best, ENDING)).ravel() == pytest.approx([3 / 8, 3 / 8, 1 / 4])


def test_worked_masses():
    sentences = [[0, 1], [1, 0], [0], [1], [0, 1, 2], [1, 0, 2], [0, 2, 1]]
    masses = np.exp([model.log_mass(TOY, words) for words in sentences])
    assert masses == pytest.approx([32, 20, 5, 4, 58, 28, 42])
    chances = np.exp([model.log_contrast(TOY, [0, 1], *edits) for edits in EDITS])
    assert chances == pytest.approx([32 / 52, 32 / 41, 32 / 61, 1])
    assert [len(model.neighbours([0, 0, 1], *edits)) for edits in (SWAP, DELETE)] == [2, 3]


def test_worked_lattice():
    alpha = np.exp(model.lattice_forward(TOY, TOY_LATTICE))
    assert alpha == pytest.approx(np.array([[0, 0], [4, 1], [2, 2], [18, 34], [6, 0], [92, 36]]))
    counts, total = model.lattice_counts(TOY, TOY_LATTICE)
    assert (np.exp(total), counts.word[1, 1]) == pytest.approx((128, 100 / 128))
    assert counts.word.sum(axis=1) == pytest.approx(1)


def test_worked_gradient():
    both = model.packed([[0, 1]], *NEITHER), model.packed([[0, 1]], *SWAP)
    steps = model.contrastive_loss(TOY_WEIGHTS, TOY_LEXICON, *both, 0)[1].transition
    assert (-steps[0, 1], -steps[1, 0]) == pytest.approx((0.173, -0.130), abs=5e-4)


def test_every_short_sentence_has_the_right_lattice():
    sentences = [words for n in range(1, 6) for words in itertools.product(range(3), repeat=n)]
    for words, edits in itertools.product(sentences, EDITS):
        assert spelled(model.lattice(words, *edits)) == members(words, *edits)


@pytest.mark.parametrize("shift", [0, -300, 300])
def test_packed_lattices_agree_with_single_ones(shift):
    rng = np.random.default_rng(0)
    tables = random_tables(rng, 3, gaps=True)
    tables = tables._replace(word=tables.word + shift)
    lattices = [model.lattice(rng.integers(5, size=n).tolist(), *EITHER) for n in (1, 2, 7, 200)]
    lattices += [random_lattice(rng, untidy=True), model.lattice([1, 1, 2], *DELETE)]
    each, totals = zip(*(model.lattice_counts(tables, arcs) for arcs in lattices))
    counts, total = model.batch_counts(tables, pack_lattices(lattices))
    assert total == pytest.approx(sum(totals))
    assert flatten(counts) == pytest.approx(sum(map(flatten, each)))


def test_a_bonus_for_every_word_solves_deletions_and_leaves_swaps_alone():
    raised = TOY._replace(word=TOY.word + 30)
    swaps = model.log_contrast(TOY, [0, 1, 2], *SWAP)
    found = [model.log_contrast(raised, [0, 1, 2], *edits) for edits in (SWAP, DELETE, EITHER)]
    assert found == pytest.approx([swaps, 0, swaps], abs=1e-9)


def test_a_graph_that_is_no_lattice_is_refused():
    with pytest.raises(ValueError, match="does not lead to a higher node"):
        spelled([(0, 2, 0), (2, 1, 0)])
    with pytest.raises(ValueError, match="more than 5,000 routes"):
        spelled([(n, n + 1, word) for n in range(40) for word in (0, 1)])


def test_the_committed_table_bears_out_the_prose():
    outputs = [out for cell in solution("13_contrastive").cells for out in cell.get("outputs", [])]
    text = "".join(output.get("text", "") for output in outputs)
    rows = re.findall(r"(?m)^(\w.*?) +(\d+\.\d) +\d+\.\d +\d+\.\d +(\d+\.\d)$", text)
    partial, full = ({row[0]: float(row[k]) for row in rows} for k in (1, 2))
    assert (partial["EM"], partial["Bayesian HMM"], full["EM"]) == (67.4, 71.4, 87.7)  # lesson 9's
    assert partial["contrast: swap"] >= partial["EM"] + 8
    assert partial["contrast: swap"] > partial["feature EM"] > partial["Bayesian HMM"]
    assert max(partial["contrast: swap, no spelling"], partial["contrast: delete"]) < partial["EM"]
    assert max(full[name] for name in full if name.startswith("contrast")) < full["EM"]
