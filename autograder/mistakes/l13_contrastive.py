"""Further examples and known mistakes for 13_contrastive."""

import numpy as np
from numpy.random import Generator
from scipy.sparse import csr_array

from autograder.hidden.l13_contrastive import DELETE, EITHER, NEITHER, SWAP, members, side_by_side
from autograder.mistakes import Calls, Known, draw
from hmmcourse.checks.l13_contrastive import ENDING
from hmmcourse.examples.l11_crf import Weights
from hmmcourse.examples.l13_contrastive import TOY, TOY_LATTICE, Lexicon, Tables, pack_lattices

known = Known("13_contrastive")
example, mistake = known.example, known.mistake

ITSELF = "the sentence is left out of its own neighbourhood"
TWICE = "a sentence that two edits lead to is counted twice; a neighbourhood is a set"
TRANSPOSED = "the transitions are transposed; they are indexed [previous, next]"
NO_SLOPE = "the regulariser is missing from the gradient"
NO_PENALTY = "the regulariser is missing from the loss"
NO_TWO = "the regulariser's derivative lacks its factor 2"

SENTENCES = [
    ([0, 1], *SWAP),
    ([0, 1, 2], *DELETE),
    ([2, 0, 1], *EITHER),
    ([0, 1, 2, 0], *SWAP),
    ([1, 0, 2, 1], *DELETE),
    ([0, 0, 1], *SWAP),
    ([0, 0, 1], *DELETE),
    ([1, 0, 2, 2], *EITHER),
    ([0, 1, 1, 2, 0], *EITHER),
    ([2], *EITHER),
    ([1], *DELETE),
    ([1, 2, 0], *NEITHER),
]
LATTICES = [
    [(0, 1, 1)],
    [(0, 1, 2), (1, 2, 0), (2, 3, 2)],
    [(0, 1, 0), (0, 1, 1), (1, 2, 2)],
    [(0, 1, 0), (0, 2, 1), (1, 2, 1), (2, 3, 0)],
    [(0, 1, 1), (1, 2, 0), (1, 3, 0), (2, 3, 2)],
    [(2, 3, 1), (0, 1, 0), (1, 2, 2)],
    [(3, 5, 0), (0, 3, 1), (1, 3, 2), (0, 4, 0)],
]
TINY = TOY._replace(word=TOY.word - 500)
ON_TINY = "TOY with 500 taken from every word's scores"


def tables(rng: Generator, tags: int, rows: int = 3) -> Tables:
    shapes = [(tags,), (tags, tags), (rows, tags), (tags,)]
    return Tables(*(draw.tenths(rng, *shape, low=-1.5, high=1.5) for shape in shapes))


def lexicon(tags: int, gap: bool) -> Lexicon:
    """Three words and two features. With a gap, the last word cannot have the last tag."""
    allowed = np.ones((3, tags), dtype=bool)
    allowed[-1, -1] = not gap
    return Lexicon(csr_array([[1.0, 0], [1, 1], [0, 1]]), allowed)


@known.examples("tag_dictionary")
def tag_dictionary_examples(rng: Generator) -> Calls:
    for observed, gold, *sizes in [
        ([0, 1, 0, 0], [2, 0, 2, 1], 2, 3, 2),
        ([1, 1, 1, 0], [0, 0, 0, 1], 2, 2, 2),
        ([0, 2, 2], [1, 0, 0], 4, 2, 1),
        ([0, 1, 2, 1, 0, 1], [0, 1, 2, 2, 0, 1], 3, 3, 3),
        ([0, 0, 0, 0, 1], [1, 1, 0, 1, 1], 3, 4, 3),
        ([1, 0], [0, 1], 2, 3, 5),
        ([0, 1, 1, 0], [0, 2, 2, 0], 2, 3, 1),
    ]:
        yield np.array(observed), np.array(gold), *sizes


mistake("tag_dictionary", "a word with exactly `least` tokens is listed", ("< least", "<= least"))
mistake(
    "tag_dictionary",
    "a rare word is allowed every tag, not just those that it was seen with",
    (" | (counts.sum(axis=1, keepdims=True) < least)", ""),
)
mistake(
    "tag_dictionary",
    "a rare word is allowed every tag, not none",
    ("| (counts", "& (counts", "< least", ">= least"),
)
mistake(
    "tag_dictionary",
    "this counts a word's different tags, not its tokens; `counts[rows, columns] += 1` does that",
    ("np.add.at(counts, (observed, gold), 1)", "counts[observed, gold] += 1"),
)
mistake(
    "tag_dictionary",
    "a word that never occurs is rare too, and is allowed every tag",
    ("< least)", "< least) & counts.any(axis=1, keepdims=True)"),
)
mistake(
    "tag_dictionary",
    "the table is transposed; it is indexed [word, tag]",
    ("return (", "return ((", "least)", "least)).T"),
)


@known.examples("spelling_features")
def spelling_features_examples(rng: Generator) -> Calls:
    yield from ((word, True) for word in ["to", "the", "a", "Said", "would"])
    yield from ((word, False) for word in ["1,200", "e-mail", "ox", "NATO"])


mistake("spelling_features", "a suffix is never the whole word", ("> n", ">= n"), ("> n", "> 0"))
mistake("spelling_features", "a suffix is the last k characters", ("[-n:]", "[:n]"), ("-n:", "-n"))
mistake(
    "spelling_features",
    "a rare word has the feature `rare` in place of its own",
    ("if is_frequent", "if True"),
    ('else "rare",', 'else "rare", *[f"word={word}"] * (not is_frequent),'),
)
mistake(
    "spelling_features",
    "a frequent word has its suffixes too",
    ("> n]", "> n and not is_frequent]"),
)
mistake(
    "spelling_features",
    "take the word as it is written, not in lower case",
    ("    suffixes = ", "    word = word.lower()\n    suffixes = "),
)


example(
    "emission_loss",
    np.array([[1000.0]]),
    ENDING,
    np.array([[3.0], [0.0], [1.0]]),
    0.0,
    about="walked, talked and ran, as in the text, but with the weight 1,000",
)


@known.examples("emission_loss", keeps_input=True)
def emission_loss_examples(rng: Generator) -> Calls:
    for tags, gap, l2 in [(2, 0, 0), (3, 0, 0), (4, 0, 0.5), (2, 0, 2), (2, 1, 0), (3, 1, 0.1)]:
        words = lexicon(tags, bool(gap))
        counts = draw.tenths(rng, 3, tags, low=0.1, high=4) * words.allowed
        yield draw.tenths(rng, 2, tags, low=-1.5, high=1.5), words, counts, float(l2)


mistake(
    "emission_loss",
    "the softmax runs over the tags; each tag has a distribution over the words",
    ("lexicon), axis=0", "lexicon), axis=1"),
)
mistake(
    "emission_loss",
    "the gradient's sign is wrong; it is the model's counts minus the given ones",
    ("T @ surplus", "T @ -surplus"),
)
mistake(
    "emission_loss",
    "b is a probability; multiply it by the tag's total count",
    ("counts.sum(axis=0) * ", ""),
)
mistake(
    "emission_loss",
    "0 times -inf is NaN; leave the forbidden pairs out of the loss",
    ("np.where(lexicon.allowed, log_b, 0)", "log_b"),
)
mistake(
    "emission_loss",
    "the dictionary is ignored; a forbidden word takes no part in a tag's softmax",
    ("word_scores(weights, lexicon)", "lexicon.features @ weights"),
)
mistake(
    "emission_loss",
    "the exponentials overflow or underflow; use log_softmax",
    ("scipy.special.log_softmax(", "np.log(scipy.special.softmax(", "axis=0)\n", "axis=0))\n"),
)
mistake("emission_loss", NO_SLOPE, (" + 2 * l2 * weights", ""))
mistake("emission_loss", NO_PENALTY, ("l2 * np.sum(weights**2) ", ""))
mistake("emission_loss", NO_TWO, ("2 * l2", "l2"))


@known.examples("neighbours", keeps_input=True)
def neighbours_examples(rng: Generator) -> Calls:
    return SENTENCES


mistake("neighbours", ITSELF, ("near = [o]", "near = []"), ("keys(near))", "keys(near))[1:]"))
mistake("neighbours", TWICE, ("list(dict.fromkeys(near))", "near"))
mistake("neighbours", "the empty sentence is not a member", (" and len(o) > 1", ""))
mistake("neighbours", "the last pair of words is never swapped", ("len(o) - 1", "len(o) - 2"))
mistake("neighbours", "the last word is never deleted", ("range(len(o))", "range(len(o) - 1)"))
mistake(
    "neighbours",
    "there is no swap at the last position, and the last word is not adjacent to the first",
    ("    if delete", "        near += [(o[-1], *o[1:-1], o[0])] * (len(o) > 1)\n    if delete"),
)
mistake(
    "neighbours",
    "with both edits allowed, the deletions are missing",
    ("if delete", "elif delete"),
)
mistake(
    "neighbours",
    "the swaps pile up; make each on a fresh copy of the sentence",
    ("(*o[:t], o[t + 1], o[t], *o", "(*o[1 : t + 2], o[0], *o"),
)


example("log_contrast", TINY, [0, 1], *SWAP, about=f"{ON_TINY}, on dogs chase, with swaps")


@known.examples("log_contrast")
def log_contrast_examples(rng: Generator) -> Calls:
    return [(tables(rng, 2 + k % 2), *call) for k, call in enumerate(SENTENCES[1:10])]


mistake("log_contrast", ITSELF, ("reduce(masses)", "reduce(masses[1:])"))
mistake(
    "log_contrast",
    "the sentence is counted twice; `neighbours` already includes it",
    ("reduce(masses)", "reduce([*masses, masses[0]])"),
)
mistake(
    "log_contrast",
    "this adds the logarithms, which multiplies the masses; add the masses",
    ("np.logaddexp.reduce", "sum"),
)
mistake("log_contrast", "this is the probability, not its logarithm", ("float(", "np.exp("))
mistake("log_contrast", "the sign is wrong; ln p is at most 0", ("float(", "-float("))
mistake(
    "log_contrast",
    "the masses underflow; use np.logaddexp.reduce",
    ("np.logaddexp.reduce(masses)", "np.log(np.exp(masses).sum())"),
)


@known.examples("lattice", keeps_input=True)
def lattice_examples(rng: Generator) -> Calls:
    return SENTENCES


example("lattice", list(range(9)), *SWAP, about="the words 0 to 8, with swaps: at most 54 arcs")
example("lattice", list(range(8)), *EITHER, about="the words 0 to 7, both edits: at most 48 arcs")

mistake(
    "lattice",
    "a route can make several edits; after one, it must stay on a line of its own",
    ("[3 * t + 1 for t in range(n)] + [upper[n]]", "upper", "range(2, n)", "()"),
)
mistake("lattice", ITSELF, ("for t in range(n)]\n", "for t in range(n - 1)]\n"))
mistake(
    "lattice",
    "swapping two equal words spells the sentence a second time",
    ("swap and this != following", "swap"),
    (" and this != following", ""),
)
mistake(
    "lattice",
    "deleting either of two equal words spells the same sentence; keep one route",
    ("delete and this != following", "delete"),
)
mistake("lattice", "the last word is never deleted", ("delete and n > 1", "False"))
mistake(
    "lattice",
    "the arcs of a swap read the unswapped words; the second word comes first",
    ("2, following), (", "2, this), (", "2], this)", "2], following)"),
)
mistake(
    "lattice",
    "the routes are right, but the lattice is too large; let the neighbours share arcs",
    """
    near, arcs = neighbours(words, swap, delete), []
    for other in near:
        nodes = [0, *range(len(arcs) + 1, len(arcs) + len(other)), sum(map(len, near))]
        arcs += zip(nodes, nodes[1:], other)
    return arcs
    """,
)


def lattice_calls(rng: Generator) -> Calls:
    return [(tables(rng, 2 + k % 2), arcs) for k, arcs in enumerate(LATTICES)]


for name in ("lattice_forward", "lattice_counts"):
    known.examples(name, keeps_input=True)(lattice_calls)
    example(name, TINY, TOY_LATTICE, about=f"{ON_TINY}, and TOY_LATTICE")

MERGE = "np.logaddexp(alpha[target], arriving + tables.word[word])"
mistake(
    "lattice_forward",
    "each arc overwrites the node's row; add up all the arcs that reach it",
    (MERGE, "arriving + tables.word[word]"),
)
mistake(
    "lattice_forward",
    "this keeps the best arc into a node; add them all up",
    ("np.logaddexp(", "np.maximum("),
)
mistake("lattice_forward", TRANSPOSED, ("tables.transition", "tables.transition.T"))
mistake(
    "lattice_forward",
    "an arc is followed before its source is complete; sort the arcs first",
    ("sorted(arcs)", "arcs"),
)
mistake("lattice_forward", "the start scores are left out", ("else tables.start", "else 0"))
mistake(
    "lattice_forward",
    "`stop` plays no part in alpha",
    ("    return alpha", "    alpha[-1] += tables.stop\n    return alpha"),
)
mistake(
    "lattice_forward",
    "row 0 is all -inf; the start scores come in on the arcs that leave it",
    ("    return alpha", "    alpha[0] = tables.start\n    return alpha"),
    ("    return alpha", "    alpha[0] = 0\n    return alpha"),
)
mistake(
    "lattice_forward",
    "the masses underflow; stay with logarithms throughout",
    ("return alpha", "return np.log(np.exp(alpha))"),
)

mistake(
    "lattice_counts",
    "a word may be on several arcs; add to its row each time",
    ("read[word] +=", "read[word] ="),
)
mistake("lattice_counts", "the counts are not divided by U", (" - total", ""))
mistake(
    "lattice_counts",
    "rho leaves out the step into the next word; an arc is followed by `out`, not by rho",
    ("    arriving[0], ", "    leaving = rho.copy()\n    arriving[0], "),
)
mistake(
    "lattice_counts",
    "alpha at an arc's target holds the other arcs into it too; use `in` at its source",
    ("arriving[source] + tables.word[word]", "alpha[target]"),
)
mistake(
    "lattice_counts",
    "`out` sums over the next tag, which is the second index of the transitions",
    ("reduce(tables.transition +", "reduce(tables.transition.T +"),
)
mistake("lattice_counts", TRANSPOSED, ("first, steps,", "first, steps.T,"))
mistake(
    "lattice_counts", "U includes the stop scores", ("(alpha[-1] + tables.stop)", "(alpha[-1])")
)
mistake("lattice_counts", "the second result is ln U, not U", ("float(total)", "np.exp(total)"))


@known.examples("contrastive_loss", keeps_input=True)
def contrastive_loss_examples(rng: Generator) -> Calls:
    for tags, corpus, edits, l2 in [
        (2, [[2, 0]], DELETE, 0.0),
        (3, [[0, 1], [2, 1]], SWAP, 0.0),
        (2, [[1, 2], [0]], EITHER, 0.5),
        (3, [[0, 2]], SWAP, 2.0),
    ]:
        own = pack_lattices([side_by_side([words]) for words in corpus])
        near = pack_lattices([side_by_side(members(words, *edits)) for words in corpus])
        yield Weights(*tables(rng, tags, 2)), lexicon(tags, tags == 3), own, near, l2


mistake(
    "contrastive_loss",
    "the gradient's sign is wrong; for the loss it is the neighbourhood minus the sentence",
    ("rivals, wanted)", "wanted, rivals)"),
)
mistake(
    "contrastive_loss",
    "this is the objective; the loss is minus that",
    ("log_near - log_own", "log_own - log_near"),
    ("log_near - log_own", "log_own - log_near", "rivals, wanted)", "wanted, rivals)"),
)
mistake(
    "contrastive_loss",
    "this is the mean over the sentences; return the sum",
    (
        "log_near - log_own",
        "(log_near - log_own) / len(own.last)",
        "(slope",
        "(slope / len(own.last)",
    ),
)
mistake("contrastive_loss", NO_SLOPE, (" + 2 * l2 * theta", ""))
mistake("contrastive_loss", NO_PENALTY, (" + l2 * (theta @ theta)", ""))
mistake("contrastive_loss", NO_TWO, ("2 * l2", "l2"))
