"""Further examples and known mistakes for 11_crf."""

import numpy as np
from numpy.random import Generator
from scipy.sparse import csr_array

from autograder.mistakes import Calls, Known, draw
from hmmcourse.checks.l11_crf import CLUSTERS, CORPUS, ON_CORPUS, STOP, TOY_SCORES
from hmmcourse.examples.l11_crf import TOY, TOY_FEATURES, Weights, training_set
from hmmcourse.hmm import Scores, log

known = Known("11_crf")
example, mistake = known.example, known.mistake

THREE_WORDS = csr_array([[1.0, 0, 1], [0, 1, 1], [0, 1, 1]])
LOCAL = "this normalises at every word, as the MEMM does; the CRF divides once, by Z"
WRAPS = "position -1 wraps round to the last word; nothing comes before the first"
PAST_THE_END = "the last word has no next word; test the position before you look"

SIZES = [(3, 2), (2, 3), (4, 3), (1, 3), (3, 3), (5, 2)]  # (T, S)


def tags(text: str) -> list[str]:
    """In short: P begins a person, p is inside one, and likewise L and l for a place."""
    names = {"P": "B-PER", "p": "I-PER", "L": "B-LOC", "l": "I-LOC", "O": "O"}
    return [names[letter] for letter in text]


def linear(rng: Generator, words: int, states: int) -> tuple[Weights, csr_array]:
    """Weights for four features, and the features of some words."""
    shapes = [(states,), (states, states), (4, states), (states,)]
    weights = Weights(*(draw.tenths(rng, *shape, low=-1.5, high=1.5) for shape in shapes))
    return weights, csr_array(1.0 * (rng.random((words, 4)) < 0.6))


example("spans_to_bio", [(1, 2, "PER"), (0, 1, "PER")], 2)
example("spans_to_bio", [], 2)


@known.examples("spans_to_bio")
def spans_to_bio_examples(rng: Generator) -> Calls:
    yield [(0, 3, "ORG"), (4, 5, "LOC")], 5
    yield [(3, 6, "PER"), (0, 1, "X-Y"), (1, 3, "PER")], 7
    yield [(0, 2, "LOC"), (2, 4, "LOC")], 4
    yield [(2, 3, "O")], 4
    yield [(0, 4, "WORK")], 4
    yield [], 0


mistake(
    "spans_to_bio",
    "the word at `end` is not included in the span",
    ("start:end]", "start:end + 1]", "start - 1)", "start)"),
)
mistake("spans_to_bio", "an entity's first word gets B-, not I-", ('f"B-', 'f"I-'))
mistake("spans_to_bio", "only the first word gets B-; the others get I-", ('f"I-', 'f"B-'))
mistake(
    "spans_to_bio",
    "the span stops a word early; its last word is at end - 1",
    ("(end - start - 1)", '(end - start - 2) + ["O"] * (end - start > 1)'),
)
mistake("spans_to_bio", "the tag for outside is the letter O, not a zero", ('"O"', '"0"'))
mistake(
    "spans_to_bio",
    "two entities that touch are fused; each starts with B-",
    ('[f"B-{kind}"]', "[f\"{'I' if start and tags[start - 1][2:] == kind else 'B'}-{kind}\"]"),
)


example("bio_to_spans", ["B-PER", "B-PER", "I-PER", "O"])
example("bio_to_spans", ["O", "I-PER", "O"])
example("bio_to_spans", ["B-LOC", "I-ORG", "O"])
example("bio_to_spans", ["B-FILM-TITLE", "O"])
example("bio_to_spans", [])


@known.examples("bio_to_spans")
def bio_to_spans_examples(rng: Generator) -> Calls:
    yield from (
        (tags(text),) for text in ["OPppOLl", "PLlP", "pOl", "PpOpp", "OO", "LlpLL", "lPplp", "pOP"]
    )
    yield (["B-A-B", "I-A-B", "I-A-C", "O", "B-O", "I-O"],)


mistake(
    "bio_to_spans",
    "the last entity is dropped; close it after the loop",
    """
    spans, start = [], None
    for t, tag in enumerate(tags):
        if start is not None and tag != f"I-{tags[start][2:]}":
            spans.append((start, t, tags[start][2:]))
            start = None
        if start is None and tag != "O":
            start = t
    return spans
    """,
)
mistake("bio_to_spans", "`end` is one past the entity's last word", ("t + 1, kind", "t, kind"))
mistake(
    "bio_to_spans",
    "the kind leaves out the B- or I-",
    (
        "spans.append((t, t + 1, kind))",
        "spans.append((t, t + 1, tag))",
        "[0], t + 1, kind)",
        "[0], t + 1, spans[-1][2])",
    ),
)
mistake(
    "bio_to_spans",
    "adjacent entities are fused; every B- starts a new one",
    ('tag.startswith("I-")', 'tag != "O"'),
)
mistake(
    "bio_to_spans",
    "an entity is lost when a B- follows it; close it first",
    (
        "            spans.append(",
        "            spans = [span for span in spans if span[1] < t]\n            spans.append(",
    ),
)
mistake(
    "bio_to_spans",
    "a stray I- is dropped; it starts an entity, as a B- would",
    ('tag != "O"', 'tag.startswith("B-")'),
)
mistake(
    "bio_to_spans",
    "an I- of another kind does not continue the entity; it starts a new one",
    ("tags[t - 1][2:] == kind", 'tags[t - 1] != "O"'),
)
mistake(
    "bio_to_spans",
    "a kind may hold a hyphen; take everything after the first two characters",
    ("t + 1, kind)", 't + 1, kind.split("-")[0])'),
)


example("span_f1", [["B-PER", "B-LOC"]], [["B-PER", "B-ORG"]])
example("span_f1", [["B-PER", "B-LOC", "B-ORG"], ["B-PER"]], [["O", "B-LOC", "O"], ["B-PER"]])
example("span_f1", [["B-PER"], ["I-PER"]], [["B-PER"], ["O"]])
example("span_f1", [["B-PER"]], [["O"]])


@known.examples("span_f1")
def span_f1_examples(rng: Generator) -> Calls:
    for gold, predicted in [
        ("PpOL OLl", "PpOP OLl"),
        ("Pp pO L", "Pp pL O"),
        ("OO PL", "PO PL"),
        ("PpO OLO PP", "POO OLO PO"),
        ("PO OP", "OP PO"),
        ("O", "L"),
        ("OO", "OO"),
        ("LlL O P", "LlL P P"),
    ]:
        yield [tags(row) for row in gold.split()], [tags(row) for row in predicted.split()]


mistake(
    "span_f1",
    "precision and recall are swapped",
    ("return precision, recall,", "return recall, precision,"),
)
mistake(
    "span_f1",
    "this is token accuracy; count whole entities",
    """
    return (np.mean(np.concatenate(gold) == np.concatenate(predicted)),) * 3
    """,
)
mistake(
    "span_f1",
    "this counts words, not entities",
    """
    gold, predicted = np.concatenate(gold), np.concatenate(predicted)
    correct, true, found = (
        x.sum() for x in ((gold == predicted) & (gold != "O"), gold != "O", predicted != "O")
    )
    return correct / max(found, 1), correct / max(true, 1), 2 * correct / max(true + found, 1)
    """,
)
mistake(
    "span_f1",
    "F1 is the harmonic mean, not the ordinary one",
    ("2 * precision * recall / (precision + recall)", "(precision + recall) / 2"),
)
mistake("span_f1", "the factor 2 of F1 is missing", ("2 * precision", "precision"))
mistake(
    "span_f1",
    "these are percentages; return numbers between 0 and 1",
    ("correct / len", "100 * correct / len"),
)
mistake(
    "span_f1",
    "an entity is correct only if its kind is right too",
    ("(k, *span)", "(k, *span[:2])"),
)
mistake(
    "span_f1",
    "this is an average over sentences; add up the counts first",
    """
    rows = []
    for true, found in zip(map(bio_to_spans, gold), map(bio_to_spans, predicted)):
        correct = sum(span in true for span in found)
        totals = len(found), len(true), (len(found) + len(true)) / 2
        rows.append([correct / total if total else 0 for total in totals])
    return tuple(np.mean(rows, axis=0))
    """,
)
mistake(
    "span_f1", "equal spans of different sentences are taken for one", ("(k, *span)", "tuple(span)")
)
mistake(
    "span_f1",
    "the sentences are joined; no entity runs on into the next",
    ("in enumerate(sentences)", "in [(0, sum(sentences, []))]"),
)
mistake("span_f1", "a denominator is 0; such a ratio counts as 0", ("correct == 0", "False"))
mistake(
    "span_f1",
    "a sentence without entities is skipped; its false alarms count",
    ("bio_to_spans(tags)}", "bio_to_spans(tags) if bio_to_spans(gold[k])}"),
)


example("word_features", ["To"], 0)


@known.examples("word_features")
def word_features_examples(rng: Generator) -> Calls:
    words = ["The", "U.S.", "of", "McCoy", "A", "1,200", "The"]
    return [(words, t) for t in range(len(words))]


mistake("word_features", "the feature `bias` is missing", ('"bias", ', ""))
mistake(
    "word_features",
    "the neighbours and affixes are in lower case",
    ("words[t - 1].lower()", "words[t - 1]"),
)
mistake(
    "word_features",
    "`word` and `shape` use the word as written",
    ("word_shape(word)", "word_shape(lower)"),
)
mistake(
    "word_features", "a suffix is the last n characters: `[-n:]`", ("lower[-n:]", "lower[-n:][0]")
)
mistake(
    "word_features",
    "the previous and next words are swapped",
    ("{before}", "{after }", "{after}", "{before}"),
)
mistake("word_features", WRAPS, ("if t > 0", "if True"))
mistake("word_features", PAST_THE_END, ("t + 1 < len", "t < len"))
mistake(
    "word_features",
    "len(word) - n is negative for a short word; use `[-n:]`",
    ("lower[-n:]", "lower[len(lower) - n :]"),
)


@known.examples("memm_scores", keeps_input=True)
def memm_scores_examples(rng: Generator) -> Calls:
    return [(draw.scores(rng, *size, zeros=0.3 * (size == (3, 3))),) for size in SIZES[:5]]


mistake(
    "memm_scores",
    "ln Z_t(i) belongs to the previous tag: charge it to the position before",
    ("local[:-1] -=", "local[1:] -="),
)
mistake(
    "memm_scores",
    "Z_t(i) is a sum over the next tag, not over the previous one",
    ("axis=2", "axis=1"),
)
mistake(
    "memm_scores",
    "the first word is not normalised; subtract ln Z_1",
    ("scores.start - first", "scores.start"),
)
mistake(
    "memm_scores",
    "this normalises whole paths, as the CRF does; normalise every step",
    """
    from scipy.special import logsumexp
    alpha = scores.start + scores.local[0]
    for local in scores.local[1:]:
        alpha = logsumexp(alpha[:, None] + scores.transition, axis=0) + local
    return scores._replace(start=scores.start - logsumexp(alpha), stop=0 * scores.stop)
    """,
)
mistake(
    "memm_scores",
    "the stop scores are kept; a MEMM has none",
    ("np.zeros(len(scores.stop))", "scores.stop"),
)
mistake(
    "memm_scores",
    "the exponentials overflow; use np.logaddexp.reduce",
    (
        "np.logaddexp.reduce(scores.start + scores.local[0])",
        "np.log(np.exp(scores.start + scores.local[0]).sum())",
    ),
)


example(
    "log_probability",
    TOY_SCORES._replace(stop=STOP),
    [1, 0],
    about="the toy with the stop scores ln 3 and 0, with the path 1 0",
)
example(
    "log_probability",
    Scores(np.zeros(2), np.zeros((2, 2)), np.zeros((1100, 2)), np.zeros(2)),
    [0] * 1100,
    about="1,100 words and two tags, with every score 0",
)


@known.examples("log_probability")
def log_probability_examples(rng: Generator) -> Calls:
    for length, states in SIZES:
        yield draw.scores(rng, length, states), rng.integers(states, size=length).tolist()
    yield TOY_SCORES._replace(transition=log([[1, 0], [2, 1]])), [0, 1]


mistake(
    "log_probability", "this is the path's score; subtract ln Z", (" - posteriors(scores)[2]", "")
)
mistake(
    "log_probability",
    "this divides by the best path alone; Z is the sum over all paths",
    ("posteriors(scores)[2]", "viterbi(scores)[1]"),
)
mistake(
    "log_probability",
    "the transitions are transposed; they are indexed [previous, next]",
    ("transition[i, j]", "transition[j, i]"),
)
mistake(
    "log_probability",
    "this is the probability, not its logarithm",
    ("return float(", "return np.exp("),
)
mistake(
    "log_probability", LOCAL, ("    score = ", "    scores = memm_scores(scores)\n    score = ")
)
mistake(
    "log_probability",
    "the stop score is left out of the path's score",
    (" + scores.stop[path[-1]]", ""),
)
mistake(
    "log_probability",
    "the stop score is left out altogether, or the start score is left out",
    ("scores.start[path[0]] + ", ""),
)


example(
    "crf_gradient",
    TOY._replace(stop=STOP),
    TOY_FEATURES,
    [0, 1],
    about="TOY with the stop weights ln 3 and 0, and TOY_FEATURES, with the path 0 1",
)
example(
    "crf_gradient",
    TOY,
    THREE_WORDS,
    [1, 1, 1],
    about="TOY on the toy sentence with its second word repeated, with the path 1 1 1",
)


@known.examples("crf_gradient")
def crf_gradient_examples(rng: Generator) -> Calls:
    return [(*linear(rng, t, s), rng.integers(s, size=t).tolist()) for t, s in SIZES]


mistake(
    "crf_gradient",
    "the sign is wrong; this gradient is observed minus expected",
    ("truth - state", "state - truth", ", steps,", ", -steps,"),
)
mistake(
    "crf_gradient",
    "these are the observed counts; subtract the expected counts",
    ("truth - state", "truth", " - pair.sum(axis=0)", ""),
)
mistake(
    "crf_gradient",
    LOCAL,
    ("linear_scores(weights, features)", "memm_scores(linear_scores(weights, features))"),
)
mistake(
    "crf_gradient",
    "neighbouring tags are not independent; use xi, not a product of gammas",
    ("pair.sum(axis=0)", "state[:-1].T @ state[1:]"),
)
mistake(
    "crf_gradient",
    "the expected steps are transposed; xi is indexed [t, previous, next]",
    ("truth[:-1].T @ truth[1:]", "truth[1:].T @ truth[:-1]"),
)
mistake(
    "crf_gradient",
    "the stop weights have a gradient too, from the last word",
    ("surplus[-1]", "0 * surplus[-1]"),
)
mistake(
    "crf_gradient",
    "a repeated step is counted once; `counts[rows, columns] += 1` does that",
    ("truth[:-1].T @ truth[1:]", "np.sign(truth[:-1].T @ truth[1:])"),
)


example("crf_loss", TOY, CORPUS, 0.5, about=f"TOY with l2 = 0.5 on {ON_CORPUS}")
example(
    "crf_loss",
    TOY._replace(feature=TOY.feature + [[0], [0], [1000]]),
    CORPUS,
    0.0,
    about=f"TOY with 1,000 added to the third feature's weights, on {ON_CORPUS}",
)


example(
    "crf_loss",
    TOY._replace(feature=TOY.feature + [[1000], [-1000], [0]]),
    CORPUS,
    0.0,
    about=f"{ON_CORPUS}; one word's scores near 1000, the other's near -1000",
)
example(
    "crf_loss",
    TOY._replace(feature=TOY.feature + [[0, 0], [-1000, 1000], [0, 0]]),
    CORPUS,
    0.0,
    about=f"{ON_CORPUS}; the second word's scores are near -1000 and 1000",
)


@known.examples("crf_loss", keeps_input=True)
def crf_loss_examples(rng: Generator) -> Calls:
    for states, lengths, l2 in [
        (2, [1, 3, 2], 0.3),
        (3, [2, 2], 0.1),
        (3, [4], 0.0),
        (2, [1, 1], 2.0),
        (3, [2, 3, 1], 0.7),
    ]:
        weights, features = linear(rng, sum(lengths), states)
        paths = [rng.integers(states, size=n).tolist() for n in lengths]
        yield weights, training_set(features, paths, states), l2


mistake(
    "crf_loss",
    "the gradient's sign is wrong; for the loss it is expected minus observed",
    ("expected - observed", "observed - expected"),
)
mistake(
    "crf_loss",
    "this is the log probability; the loss is minus that",
    ("float(loss)", "-float(loss)"),
)
mistake("crf_loss", "the maxima that you subtracted are not added back", (" + peak.sum()", ""))
mistake(
    "crf_loss",
    "this is the mean over the sentences; return the sum",
    (
        "float(loss), unflatten(expected - observed + 2 * l2 * theta,",
        "loss / n, unflatten((expected - observed + 2 * l2 * theta) / n,",
        "    loss =",
        "    n = len(log_totals)\n    loss =",
    ),
)
mistake(
    "crf_loss",
    "the sentences end at different positions; use `batch.last`",
    ("state[batch.last]", "state[batch.columns[-1]]"),
)
mistake("crf_loss", "the regulariser is missing from the gradient", (" + 2 * l2 * theta", ""))
mistake("crf_loss", "the regulariser is missing from the loss", (" + l2 * (theta @ theta)", ""))
mistake(
    "crf_loss",
    "the regulariser is halved; it is l2 times the sum of squares",
    ("+ l2 * (", "+ l2 / 2 * (", "2 * l2 * theta", "l2 * theta"),
)
mistake(
    "crf_loss", "the regulariser's derivative lacks its factor 2", ("2 * l2 * theta", "l2 * theta")
)
mistake(
    "crf_loss",
    "the start weights are not regularised; all four tables are",
    (
        "    loss =",
        "    free = theta * (np.arange(len(theta)) >= len(start))\n    loss =",
        "(theta @ theta)",
        "(free @ free)",
        "l2 * theta",
        "l2 * free",
    ),
)
mistake(
    "crf_loss",
    "the exponentials overflow; subtract each row's maximum first",
    ("peak = ", "peak = 0 * "),
)


example("cluster_features", ["to", "Oz"], 0, CLUSTERS, [1, 2])
example("cluster_features", ["Rome"], 0, CLUSTERS, [2])


@known.examples("cluster_features")
def cluster_features_examples(rng: Generator) -> Calls:
    words = ["Today", "to", "old", "ROME", "today"]
    yield from ((words, t, CLUSTERS, n) for t, n in enumerate([[2], [1, 4], [3], [2, 6], [1]]))
    yield ["to", "rome", "to", "today"], 2, CLUSTERS, [2, 3]


mistake("cluster_features", "look the word up in lower case", (".lower()", ""))
mistake("cluster_features", "a prefix is the first n characters", ("bits[:n]", "bits[-n:]"))
mistake(
    "cluster_features",
    "a string that is too short is used whole, not left out",
    ("in lengths]", 'in lengths if n <= len(bits) or bits == "?"]'),
)
mistake(
    "cluster_features",
    "the name holds the offset d, not the position t + d",
    ("[{d}]", "[{t + d}]"),
)
mistake("cluster_features", WRAPS, ("0 <= t + d", "t + d"))
mistake(
    "cluster_features",
    'a word that is missing from `clusters` has the string "?"',
    ('get(words[t + d].lower(), "?")', "__getitem__(words[t + d].lower())"),
)
mistake("cluster_features", PAST_THE_END, ("0 <= t + d < len(words)", "0 <= t + d"))
mistake(
    "cluster_features",
    'a position outside the sentence gets no features, not "?"',
    (
        "if 0 <= t + d < len(words):",
        "if True:",
        '"?")\n',
        '"?") if 0 <= t + d < len(words) else "?"\n',
    ),
)
