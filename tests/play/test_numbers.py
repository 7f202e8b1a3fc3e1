"""Each toy, played from the keyboard, shows the numbers of the lesson's model answers."""

import itertools

import numpy as np
import pytest

from autograder.answers import load
from hmmcourse.data import Pair
from hmmcourse.examples.hmms import DIARY, ICE_CREAM, JANET, NVD
from hmmcourse.examples.l02_entropy import LETTERS
from hmmcourse.examples.l04_smoothing import WHAT
from hmmcourse.examples.l05_collocations import DARWIN
from hmmcourse.examples.l06_brown_clustering import PETS
from hmmcourse.examples.l07_forward_backward import TINY
from hmmcourse.examples.l11_crf import lincoln
from hmmcourse.examples.l12_alignment import HOUSES, number_entries
from hmmcourse.play import l10_tagging
from tests.play.driving import TOYS

pytestmark = pytest.mark.xdist_group("play")
LEFT, RIGHT, UP, DOWN = "ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"


def begin(reader, name):
    """Open a toy, and return the answers of its lesson."""
    reader.open(TOYS[name])
    return load(TOYS[name].lesson.removeprefix("l"))


def cells(table):
    return {f"{t},{j}": value for (t, j), value in np.ndenumerate(table)}


def test_bayes_areas(reader):
    answers = begin(reader, "l01_probability.bayes_areas")
    reader.sees({"noun": 0.75, "verb": 0.25})
    reader.press("prior of noun", *[LEFT] * 15)
    reader.press("likelihood of fish for verb", *[UP] * 7)
    noun, verb = answers.posterior(np.array([0.65, 0.35]), np.array([[0.3], [0.47]]), 0)
    reader.sees({"noun": noun, "verb": verb})


def distribution(reader, name):
    texts = reader.texts()
    p = {key[2:]: float(text) for key, text in texts.items() if key.startswith(f"{name} ")}
    assert len(p) == 4 and sum(p.values()) == pytest.approx(1)
    return p


def test_code_tree(reader):
    answers = begin(reader, "l02_entropy.code_tree")
    for symbol, keys in [("e", []), ("q", [UP] * 17), ("e", [DOWN] * 8), ("a", ["Home"])]:
        reader.press(f"p of {symbol}", *keys)
        p = distribution(reader, "p")
        length = sum(p[x] * len(bits) for x, bits in answers.huffman_code(p).items())
        reader.sees({"H": answers.entropy(p), "L": length})
    assert p["a"] == 0


def test_divergences(reader):
    answers = begin(reader, "l02_entropy.divergences")
    for name, keys in [("p of t", [UP] * 9), ("q of e", [DOWN] * 10), ("Make q equal p", [])]:
        reader.press(name, *keys)
        p, q = distribution(reader, "p"), distribution(reader, "q")
        reader.sees({"pq": answers.kl_divergence(p, q), "qp": answers.kl_divergence(q, p)})
        assert ("infinite" in reader.says()) == (name == "q of e")


def test_noisy_channel(reader):
    answers = begin(reader, "l03_ngrams.noisy_channel")
    reader.sees({"best": 0, "posterior 0": 0.696})
    reader.press("Source", *[LEFT] * 10)
    reader.press("Channel", *[LEFT] * 15)
    channel = {"0": {"0": 0.75, "1": 0.25}, "1": {"0": 0.3, "1": 0.7}}
    for seen in "10":
        reader.press(seen)
        best, p = answers.decode({"0": 0.7, "1": 0.3}, channel, seen)
        reader.sees({"best": int(best), f"posterior {best}": p})


def test_moving_mass(reader):
    answers = begin(reader, "l04_smoothing.moving_mass")
    counts, words = answers.count_orders(WHAT, 2), [*WHAT, "bird"]
    reader.sees({w: answers.add_lambda(counts[0], (w,), 12, 1) for w in words} | {"unseen": 30})
    reader.press("Add", LEFT, LEFT, LEFT)
    reader.press("100")
    for history in ("is", "bird"):
        reader.press(history)
        reader.sees({w: answers.add_lambda(counts[1], (history, w), 100, 0.1) for w in words})


def test_two_authors(reader):
    answers = begin(reader, "l04_smoothing.two_authors")
    reader.sees({"count": 2.723810})
    reader.type("Held-out text", "cabby")
    reader.press("weight of author 1", *[LEFT] * 20)
    table = np.array([[1 / 26, LETTERS[letter]] for letter in "cabby"])
    for lambdas in answers.fit_lambdas(table, np.array([0.7, 0.3]), 0, 3):
        count, bits = answers.expected_counts(table, lambdas)[1], -np.log2(table @ lambdas).mean()
        reader.sees({"weight": lambdas[1], "count": count, "H": bits})
        reader.press("EM step")


def test_four_measures(reader):
    answers = begin(reader, "l05_collocations.four_measures")
    measures = {"t": answers.t_score, "chi": answers.chi_square, "pmi": answers.pmi}
    measures["information"] = answers.average_information

    def sees(table):
        reader.sees({name: measure(table) for name, measure in measures.items()})
        reader.sees({f"expected {k}": e for k, e in enumerate(answers.expected(table))})

    sees((2, 2, 1, 15))
    reader.press("O11, same margins", RIGHT)
    reader.press("Double the text")
    sees((6, 2, 0, 32))
    reader.type("O21", "70")
    sees((6, 2, 70, 32))
    for pair, table in DARWIN.items():
        reader.press(pair)
        sees(table)


def test_merging(reader):
    answers = begin(reader, "l06_brown_clustering.merging")
    words = list(dict.fromkeys(PETS))
    counts = answers.count_pairs(np.array([words.index(word) for word in PETS]), len(words))
    before = answers.information(counts)
    reader.sees(
        {
            f"loss {a},{b}": before - answers.information(answers.merge(counts, a, b))
            for a, b in itertools.combinations(range(len(words)), 2)
        }
    )
    reader.press("Loss of each merge", RIGHT, DOWN, RIGHT)
    reader.press("Merge")
    reader.sees({"I": answers.information(answers.merge(counts, 2, 6))})
    reader.press("Undo")
    alive = list(range(len(words)))
    while len(alive) > 4:
        a, b, loss = answers.best_merge(counts, alive)
        reader.sees({"I": answers.information(counts), "loss": loss})
        reader.press("Merge")
        counts = answers.merge(counts, a, b)
        alive.remove(b)
    assert set(reader.texts()["class cat"].split()) == {"cat", "dog", "bird"}


def test_forward_trellis(reader):
    answers = begin(reader, "l07_forward_backward.trellis")
    assert "2,0" not in reader.texts()
    reader.press("Next", "Enter", "Enter")
    reader.sees(cells(answers.forward(NVD, NVD.encode("abcd"))))
    reader.type("Sentence", "cabdba")
    reader.press("The trellis", RIGHT, RIGHT, DOWN)
    reader.type("D to V", "0.55")
    changed = NVD._replace(transition=np.array([*NVD.transition[:2], [0.4, 0.55, 0.05]]))
    alpha = answers.forward(changed, NVD.encode("cabdba"))
    reader.sees(cells(alpha) | {"cell": alpha[2, 1]})
    reader.press("TINY")
    reader.press("Columns", "End")
    reader.sees({"total": answers.forward(TINY, TINY.encode("xyx"))[-1] @ TINY.end})


@pytest.mark.parametrize(
    "name, model, text", [("NVD", NVD, "dbca"), ("ICE_CREAM", ICE_CREAM, "33121")]
)
def test_two_way_trellis(reader, name, model, text):
    answers = begin(reader, "l07_forward_backward.two_way_trellis")
    reader.press(name)
    reader.type("Sentence", text)
    gamma, _, log_total = answers.posteriors(model.scores(model.encode(text)))
    reader.sees(cells(gamma) | {"total": np.exp(log_total)})
    reader.press("backward β")
    reader.sees(cells(answers.backward(model, model.encode(text))))
    reader.press("Back")
    assert "0,0" not in reader.texts() and "1,0" in reader.texts()


def test_viterbi_trellis(reader):
    answers = begin(reader, "l08_viterbi.trellis")
    scores = JANET.scores(JANET.encode(JANET.symbols))
    best = scores.start + scores.local[0]
    for t in range(1, 5):
        reader.press("Next")
        best, back = answers.viterbi_step(best, scores.transition, scores.local[t])
        reader.sees({f"{t},{j}": p for j, p in enumerate(np.exp(best))})
        assert (
            f"({JANET.states[best.argmax()]}) = {JANET.states[back[best.argmax()]]}"
            in reader.says()
        )
    reader.press("NVD")
    reader.type("Sentence", "bcdab")
    path, score = answers.viterbi(NVD.scores(NVD.encode("bcdab")))
    reader.sees({"best": np.exp(score)})
    assert reader.texts()["path"] == NVD.names(path)


@pytest.mark.parametrize("text", ["Janet will back the bill", "will back back bill the bill"])
def test_pruned_trellis(reader, text):
    answers = begin(reader, "l08_viterbi.pruned_trellis")
    reader.type("Sentence", text)
    scores = JANET.scores(JANET.encode(text.split()))
    for beam in (1, 2, 3):
        path, _ = answers.pruned_viterbi(scores, count=beam)
        assert reader.texts()["path"] == JANET.names(path)
        assert ("search error" in reader.says()) == (path != answers.viterbi(scores)[0])
        reader.press("Beam", RIGHT)


@pytest.mark.parametrize("presses", [0, 4, 6, 9])  # six make the two weathers alike
def test_ice_creams(reader, presses):
    answers = begin(reader, "l09_baum_welch.ice_creams")
    reader.press("First guess", *[LEFT] * presses)
    reader.press("The diary", RIGHT, DOWN)
    diary, lean = DIARY.copy(), 0.7 - 0.05 * presses
    diary[11] -= 1
    eats = np.array([lean, 0.2, 0.8 - lean])
    model = ICE_CREAM._replace(emission=np.array([eats, eats[::-1]]))
    for done in range(21):
        if done in (0, 1, 20):
            reader.press("Iteration", {0: "Home", 1: RIGHT, 20: "End"}[done])
            gamma, _, total = answers.posteriors(model.scores(diary))
            reader.sees({"total": total, "hot": gamma[11, 1]})
            for name, row in zip(model.states, np.hstack([model.emission, model.transition])):
                reader.sees({f"{name} {k}": p for k, p in enumerate(row)})
        model, _ = answers.em_step(model, [diary])


def test_suffix_evidence(reader):
    answers = begin(reader, "l10_tagging.suffix_evidence")
    reader.sees({"-": 0.44, "-g": 0.61, "-ng": 0.6525})
    reader.press("More words")
    reader.press("Strength k", RIGHT, RIGHT)
    entries = [entry.split("/") for entry in f"{l10_tagging.FOUR} {l10_tagging.MORE}".split()]
    pairs = [(word, "NV".index(tag)) for word, tag in entries]
    model = answers.suffix_model(pairs, np.array([0.8, 0.2]), 4, 5)
    for word in ("glorping", "glorpness", "at", "xyz"):
        reader.type("New word", word)
        known = sorted(filter(word.endswith, model), key=len)
        reader.sees({f"-{x}": model[x][1] for x in known} | {"verb": model[known[-1]][1]})


@pytest.mark.parametrize("crossing", [0, 0.25])
def test_label_bias(reader, crossing):
    answers = begin(reader, "l11_crf.label_bias")
    reader.press("Evidence", *[RIGHT] * 15)
    reader.press("Crossing", *[RIGHT] * int(20 * crossing))
    scores = lincoln(1.5)
    if crossing:
        scores.transition[0, 3] = scores.transition[2, 1] = np.log(crossing)
    for name, normalised in [("CRF", scores), ("MEMM", answers.memm_scores(scores))]:
        gamma = answers.posteriors(normalised)[0]
        reader.sees({f"{name} first {k}": gamma[0, 2 * k] for k in (0, 1)})
        reader.sees({f"{name} second {k}": gamma[1, 2 * k + 1] for k in (0, 1)})


def test_sharpening(reader):
    answers = begin(reader, "l12_alignment.sharpening")
    reader.type("source 4", "The white the")
    reader.type("target 4", "la la blanca")
    pairs = [*HOUSES, Pair(["the", "white", "the"], ["la", "la", "blanca"], frozenset())]
    lexicon, grids = number_entries(pairs)
    names = [
        f"{lexicon.source_words[e]} {lexicon.target_words[f]}"
        for e, f in zip(lexicon.source, lexicon.target)
    ]
    for table, _ in answers.model1(lexicon, grids, 4):
        reader.press("Next")
        gammas, totals = zip(*(answers.link_posteriors(table[grid]) for grid in grids))
        reader.sees(dict(zip(names, table)) | {"total": sum(totals)})
        reader.sees({f"gamma 3,{t}": row.max() for t, row in enumerate(gammas[3])})
