"""Further examples and known mistakes for 05_collocations."""

import itertools
from collections import Counter

from numpy.random import Generator

from autograder.mistakes import Calls, Known, draw
from hmmcourse.checks.l05_collocations import AVOIDING, KETTLE, tagged
from hmmcourse.examples.l03_ngrams import spelled

known = Known("05_collocations")
example, mistake = known.example, known.mistake

INSEPARABLE, UNSEEN, NO_LEFT_WORD = (5, 0, 0, 15), (0, 4, 6, 10), (0, 0, 6, 14)
NATS = "this is in nats; use log2"
CELLS = "O12 and O21 are taken for the marginals; a marginal is the total of a row or a column"
FILTERED = "N or the marginals are counted after filtering; take them from all the pairs"


def tables(rng: Generator, *others: tuple[int, ...]) -> Calls:
    drawn = [tuple((1 + rng.permutation(30)[:4]).tolist()) for _ in range(4)]
    return [(table,) for table in [*drawn, (3, 0, 7, 11), (9, 40, 1800, 219000), *others]]


def pairs(rng: Generator, size: int) -> Counter[tuple[str, str]]:
    return Counter(zip(draw.words(rng, size, "a b c"), draw.words(rng, size, "c d a")))


example("content_pairs", spelled({"The tea": 4, "Earl Grey": 2}), {"the"})
example("content_pairs", spelled({"tea .": 3, "2 cups": 2, "hot tea": 1}), {"the"})


@known.examples("content_pairs", keeps_input=True)
def content_pairs_examples(rng: Generator) -> Calls:
    for stop in [{"in"}, {"tea", "hot"}, set(), {"in", "the"}, {"hot"}]:
        text = draw.words(rng, 14, "tea hot in the Tea In , x2 café")
        yield Counter(itertools.pairwise(text)), stop
    yield Counter(), {"in"}


known.base(
    "content_pairs",
    """
    def content(word: str) -> bool:
        return word.isalpha() and word.lower() not in stop

    return Counter({(v, w): n for (v, w), n in pairs.items() if content(v) and content(w)})
    """,
)
mistake(
    "content_pairs",
    "one stop word is enough to rule a pair out",
    ("content(v) and", "content(v) or"),
)
mistake("content_pairs", "only the left word is tested", (" and content(w)", ""))
mistake("content_pairs", "only the right word is tested", ("content(v) and ", ""))
mistake(
    "content_pairs",
    "the counts are lost; each pair keeps its own",
    ("(v, w): n for", "(v, w): 1 for"),
)
mistake(
    "content_pairs",
    "a capital hides a stop word; look up the lower-case form",
    ("word.lower()", "word"),
)
mistake(
    "content_pairs",
    "the words must keep their capitals",
    ("(v, w): n", "(v.lower(), w.lower()): n"),
)
mistake(
    "content_pairs",
    "a content word has letters only",
    ("isalpha", "isalnum"),
    ("word.isalpha() and ", ""),
)
mistake(
    "content_pairs",
    "this uses STOP_WORDS; use the argument `stop`",
    ("not in stop", "not in STOP_WORDS"),
)


example("matching_phrases", tagged("mint/N tea/N bag/N", "mint/N tea/N"), [("N", "N")])
example("matching_phrases", tagged("tea/N"), [("N",), ("N", "N")])


@known.examples("matching_phrases")
def matching_phrases_examples(rng: Generator) -> Calls:
    for patterns in ["AN", "NN AN", "N ANN AN", "NNN NA", "NN NNA NNN", "A"]:
        sentences = [list(zip(draw.words(rng, n), draw.words(rng, n, "N A"))) for n in (6, 1, 4)]
        yield sentences, [tuple(pattern) for pattern in patterns.split()]
    yield [[], [("a", "N")]], [("N", "N")]


mistake("matching_phrases", "only runs of two words are tried", ("n = len(pattern)", "n = 2"))
mistake(
    "matching_phrases",
    "only one pattern is counted at each position; count them all",
    """
    found = Counter()
    for sentence in sentences:
        for i in range(len(sentence)):
            for pattern in patterns:
                run = sentence[i : i + len(pattern)]
                if tuple(tag for _, tag in run) == pattern:
                    found[tuple(word for word, _ in run)] += 1
                    break
    return found
    """,
)
mistake(
    "matching_phrases",
    "the tags are counted; the key is the tuple of words",
    ("found[words", "found[tags"),
)
mistake(
    "matching_phrases",
    "the key is a tuple of words, not one string",
    ("words[i : i + n]]", '" ".join(words[i : i + n])]'),
)
mistake(
    "matching_phrases",
    "a run crosses from one sentence to the next",
    ("in sentences:", "in [sum(sentences, [])]:"),
)
mistake("matching_phrases", "the run that ends a sentence is missed", (" - n + 1", " - n"))
mistake("matching_phrases", "each phrase is counted only once", ("+= 1", "= 1"))
mistake(
    "matching_phrases",
    "a run is cut short by the end of the sentence",
    (
        "len(tags) - n + 1",
        "len(tags)",
        "== pattern",
        "in patterns",
        "for pattern in patterns:",
        "for n in set(map(len, patterns)):",
        "            n = len(pattern)\n",
        "",
    ),
)


example("contingency", KETTLE, [("the", "kettle")])
example("contingency", KETTLE, [("strong", "kettle"), ("weak", "tea")])


@known.examples("contingency")
def contingency_examples(rng: Generator) -> Calls:
    for wanted in ["ac bd", "aa", "ac ca cc", "bc ad", "", "db az"]:
        yield pairs(rng, 25), [tuple(pair) for pair in wanted.split()]


mistake(
    "contingency",
    "the marginals are used as the off-diagonal cells; take O11 off each",
    ("left[v] - both, right[w] - both", "left[v], right[w]"),
)
mistake(
    "contingency",
    "O12 and O21 are swapped; O12 has v on the left",
    ("left[v] - both, right[w] - both", "right[w] - both, left[v] - both"),
)
mistake("contingency", "O11 is taken off O22 twice; it is in both marginals", (" + both)", ")"))
mistake(
    "contingency",
    "O22 is only the pairs with neither word; the cells must add up to N",
    ("total - left[v] - right[w] + both", "total - both"),
)
mistake(
    "contingency",
    "N is the number of different pairs; add up their counts",
    ("pairs.total()", "len(pairs)"),
)
mistake("contingency", FILTERED, ("pairs.total()", "sum(pairs[pair] for pair in wanted)"))
mistake(
    "contingency", "a marginal counts different pairs; add up their counts", ("+= count", "+= 1")
)
mistake(
    "contingency",
    "a table is a flat tuple of four counts",
    ("(both, left[v] - both, right", "(both, left[v] - both), (right"),
)
mistake("contingency", "only the wanted pairs get a table", ("in wanted:", "in pairs:"))
mistake(
    "contingency",
    "a word's counts on the left and on the right are mixed; keep them apart",
    ("right: Counter[str] = Counter()", "right = left"),
)
mistake(
    "contingency",
    "a word or a pair that was never seen has the count 0",
    ("both = pairs[v, w]", "both = dict(pairs)[v, w]"),
    ("    total, tables", "    left, right = dict(left), dict(right)\n    total, tables"),
)
mistake(
    "contingency",
    "a wanted pair that was never seen needs a table too",
    ("in wanted:", "in filter(pairs.get, wanted):"),
)
mistake(
    "contingency",
    "the counts are floats; a table holds integers",
    ("pairs[v, w]\n", "float(pairs[v, w])\n"),
)


example("expected", NO_LEFT_WORD)


@known.examples("expected")
def expected_examples(rng: Generator) -> Calls:
    return tables(rng, (9, 75, 1770, 219243), (9000, 27000, 61000, 1064000))


mistake(
    "expected",
    "E12 and E21 are swapped; go row by row",
    ("row in rows for column in columns", "column in columns for row in rows"),
)
mistake("expected", "these are probabilities; multiply by N", ("sum(table)", "sum(table) ** 2"))
mistake("expected", "the products are not divided by N", (" / sum(table)", ""))
mistake("expected", CELLS, ("(o11 + o12,", "(o12,", "(o11 + o21,", "(o21,"))
mistake(
    "expected",
    "the counts are cut to whole numbers, by // or by an array of integers",
    (" / ", " // "),
)


example("t_score", AVOIDING)


example("t_score", (9_000, 27_000, 61_000, 1_064_000))


@known.examples("t_score")
def t_score_examples(rng: Generator) -> Calls:
    return tables(rng, (4, 5, 0, 0))


mistake(
    "t_score",
    "there is no square root; divide by the deviation, not the variance",
    ("sqrt(table[0])", "table[0]"),
)
mistake(
    "t_score",
    "the variance comes from the observed count, not the expected one",
    ("sqrt(table[0])", "sqrt(expected(table)[0])"),
)
mistake(
    "t_score",
    "this has the exact variance; the exercise takes it to be the mean",
    ("sqrt(table[0])", "sqrt(table[0] - table[0] ** 2 / sum(table))"),
)
mistake(
    "t_score",
    "the variance of a mean is that of one toss divided by N",
    ("sqrt(table[0])", "sqrt(table[0] * sum(table))"),
)
mistake("t_score", "the sign is reversed; it is observed minus expected", ("return (", "return -("))
mistake("t_score", CELLS, ("expected(table)[0]", "table[1] * table[2] / sum(table)"))
mistake(
    "t_score",
    "the sign is lost; t is negative if the pair is too rare",
    ("return (", "return abs("),
)


example("chi_square", UNSEEN)
example("chi_square", NO_LEFT_WORD)
example("chi_square", (9_000, 27_000, 61_000, 1_064_000))


@known.examples("chi_square")
def chi_square_examples(rng: Generator) -> Calls:
    return tables(rng, (7, 0, 2, 0), (50_000, 300_000, 200_000, 9_000_000))


mistake(
    "chi_square",
    "this is only the first cell's term; add up all four",
    ("zip(table,", "zip(table[:1],"),
)
mistake(
    "chi_square",
    "the squares are divided by the observed counts, not the expected",
    ("/ e for", "/ o for", "e > 0", "o > 0"),
)
mistake("chi_square", "the gaps are not squared", ("(o - e) ** 2", "abs(o - e)"))
mistake(
    "chi_square",
    "this has Yates's correction for continuity; leave it out",
    ("(o - e)", "(abs(o - e) - 0.5)"),
)
mistake(
    "chi_square",
    "a factor of N is missing; use counts, not probabilities",
    ("if e > 0)", "if e > 0) / sum(table)"),
)
mistake(
    "chi_square", "a cell that is empty but was expected still counts", ("if e > 0", "if o > 0")
)
mistake("chi_square", "a cell with an expected count of 0 must be skipped", (" if e > 0", ""))
mistake(
    "chi_square",
    "0/0 is NaN; a cell with an expected count of 0 must be skipped",
    ("zip(table,", "zip(np.array(table),", " if e > 0", ""),
)
mistake(
    "chi_square",
    "a product of NumPy integers overflows; use floats",
    """
    a, b, c, d = np.array(table)
    margins = (a + b) * (c + d) * (a + c) * (b + d)
    return (a + b + c + d) * (a * d - b * c) ** 2 / margins if margins else 0.0
    """,
)


example("pmi", AVOIDING)
example("pmi", (9_000, 27_000, 61_000, 1_064_000))
example("pmi", UNSEEN)
example("pmi", NO_LEFT_WORD)


@known.examples("pmi")
def pmi_examples(rng: Generator) -> Calls:
    return tables(rng, (0, 3, 0, 8))


mistake("pmi", NATS, ("log2(", "log("))
mistake("pmi", "this is in base 10; use log2", ("log2(", "np.log10("))
mistake("pmi", "this is the ratio; take its logarithm", ("log2(", "("))
mistake(
    "pmi", "a factor of N is missing; counts are not probabilities", (")[0])", ")[0] / sum(table))")
)
mistake(
    "pmi", "the ratio is upside down; it is observed over expected", ("return log2", "return -log2")
)
mistake(
    "pmi",
    "this is weighted by p(v, w), as in the average; PMI is not",
    ("return log2", "return table[0] / sum(table) * log2"),
)
mistake("pmi", CELLS, ("/ expected(table)[0]", "* sum(table) / (table[1] * table[2])"))
mistake(
    "pmi",
    "PMI can be negative; do not cut it off at 0",
    ("log2(", "log2(max(1, ", "[0]) if", "[0])) if"),
)
mistake("pmi", "log2(0) is an error; return -inf if O11 is 0", (" if table[0] else -inf", ""))
mistake("pmi", "an unseen pair has -inf, not 0", ("-inf", "0.0"))
mistake(
    "pmi",
    "E11 can be 0 too; test O11 before dividing",
    ("if table[0] else", "if table[0] / expected(table)[0] else"),
)


example("top_pmi", KETTLE, 9, 5, 1)
example("top_pmi", KETTLE, 9, 3, 1)
example("top_pmi", KETTLE, 9, 1, 2)
example("top_pmi", KETTLE, 2, 5, 2)


@known.examples("top_pmi")
def top_pmi_examples(rng: Generator) -> Calls:
    counts = spelled(
        {"a c": 7, "a ac": 2, "b c": 1, "b ac": 5, "b a": 3, "c a": 4, "c c": 1, "ac ac": 1}
    )
    for limits in [(2, 1, 1), (4, 7, 1), (9, 9, 1), (3, 1, 3), (5, 8, 2), (3, 30, 1), (1, 6, 4)]:
        yield counts, *limits


mistake(
    "top_pmi", "the lowest scores come first; sort in descending order", ("-entry[1]", "entry[1]")
)
mistake("top_pmi", "the list is not cut off after k pairs", ("[:k]", ""))
mistake(
    "top_pmi",
    "each entry is ((v, w), pmi)",
    ("[:k]", "[:k]\n    return [pair for pair, _ in best]", "return sorted", "best = sorted"),
    ("(pair, pmi(o))", "(pmi(o), pair)", "entry[1]", "entry[0]"),
)
mistake(
    "top_pmi",
    "the list is not in order of score, best first",
    ("key=lambda entry: -entry[1]", "reverse=True"),
)
mistake(
    "top_pmi",
    FILTERED,
    ("(pairs, wanted)", "(Counter({p: pairs[p] for p in wanted}), wanted)"),
    """
    tables = contingency(pairs, list(pairs))
    kept = Counter({p: o[0] for p, o in tables.items() if o[0] + min(o[1], o[2]) >= min_word})
    tables = contingency(kept, [pair for pair in kept if kept[pair] >= min_pair])
    return Counter({pair: pmi(table) for pair, table in tables.items()}).most_common(k)
    """,
)
mistake("top_pmi", "a word seen exactly min_word times is eligible", (">= min_word", "> min_word"))
mistake("top_pmi", "min_word is ignored", (">= min_word", ">= 0"))
mistake("top_pmi", "min_word applies to the words, not to the pair", ("o[0] + o[1] >=", "o[0] >="))
mistake("top_pmi", "a pair seen exactly min_pair times is eligible", (">= min_pair", "> min_pair"))
mistake("top_pmi", "min_pair is ignored", (" if count >= min_pair", ""))
mistake(
    "top_pmi",
    "both words must reach min_word",
    ("min_word and", "min_word or"),
    ("o[0] + o[1] >= min_word and ", ""),
    (" and o[0] + o[2] >= min_word", ""),
)
mistake("top_pmi", "a marginal includes the pair's own count; add O11", ("o[0] + o[", "o["))


example("average_information", INSEPARABLE)
example("average_information", UNSEEN)
example("average_information", NO_LEFT_WORD)


@known.examples("average_information")
def average_information_examples(rng: Generator) -> Calls:
    return tables(rng)


mistake("average_information", NATS, ("log2(", "log("))
mistake(
    "average_information",
    "this is only the first cell's term; add up all four",
    ("zip(table,", "zip(table[:1],"),
)
mistake(
    "average_information",
    "this is the pointwise information of the first cell",
    """
    return pmi(table)
    """,
)
mistake("average_information", "the weights are counts; divide by N", (" / sum(table)", ""))
mistake(
    "average_information",
    "the logarithms are not weighted by their cells' shares",
    ("o * log2", "sum(table) * log2"),
)
mistake(
    "average_information",
    "the weights are the observed shares, not the expected ones",
    ("o * log2", "e * log2"),
)
mistake(
    "average_information", "an empty cell must be skipped: 0 log 0 = 0", ("if o > 0", "if e > 0")
)
mistake(
    "average_information",
    "0 times -inf is NaN; an empty cell must be skipped: 0 log 0 = 0",
    ("log2(o / e)", "np.log2(np.divide(o, e))", " if o > 0", ""),
)


example("window_pairs", ["a", "b", "a", "c"], 1, 3)
example("window_pairs", ["a", "b", "b"], 1, 5)


@known.examples("window_pairs")
def window_pairs_examples(rng: Generator) -> Calls:
    for length, nearest, farthest in [
        (6, 1, 1),
        (7, 1, 2),
        (8, 2, 4),
        (6, 3, 3),
        (0, 1, 2),
        (2, 3, 5),
    ]:
        yield draw.words(rng, length), nearest, farthest


mistake(
    "window_pairs",
    "both orders are counted; the earlier token is on the left",
    ("    return pairs", "        pairs.update(zip(tokens[distance:], tokens))\n    return pairs"),
)
mistake(
    "window_pairs",
    "the pairs are backwards; the earlier token is on the left",
    ("tokens, tokens[distance:]", "tokens[distance:], tokens"),
)
mistake("window_pairs", "pairs closer than `nearest` are counted", ("range(nearest,", "range(1,"))
mistake("window_pairs", "the window is one too wide", ("farthest + 1", "farthest + 2"))
mistake(
    "window_pairs",
    "the distance `farthest` is left out; both ends count",
    ("farthest + 1", "farthest"),
)
mistake(
    "window_pairs",
    "the distance `nearest` is left out; both ends count",
    ("range(nearest,", "range(nearest + 1,"),
)
mistake(
    "window_pairs",
    "the last pairs are missed; near the end the window is just shorter",
    """
    distances = range(nearest, farthest + 1)
    starts = range(len(tokens) - farthest)
    return Counter((tokens[i], tokens[i + d]) for i in starts for d in distances)
    """,
)
mistake(
    "window_pairs",
    "the window stops at a repeated word; go by positions",
    """
    pairs = Counter()
    for i, v in enumerate(tokens):
        for w in tokens[i + nearest : i + farthest + 1]:
            if w == v:
                break
            pairs[v, w] += 1
    return pairs
    """,
)
mistake(
    "window_pairs",
    "a word may pair with another copy of itself",
    (
        "zip(tokens, tokens[distance:])",
        "(v, w) for v, w in zip(tokens, tokens[distance:]) if v != w",
    ),
)
mistake(
    "window_pairs",
    "`index` finds a word's first copy; go by positions",
    """
    pairs = Counter()
    for v in tokens:
        i = tokens.index(v)
        pairs.update((v, w) for w in tokens[i + nearest : i + farthest + 1])
    return pairs
    """,
)
mistake(
    "window_pairs",
    "a word that is twice in a window counts twice",
    """
    windows = ((v, set(tokens[i + nearest : i + farthest + 1])) for i, v in enumerate(tokens))
    return Counter((v, w) for v, window in windows for w in window)
    """,
)
