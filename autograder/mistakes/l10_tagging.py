"""Further examples and known mistakes for 10_tagging."""

import numpy as np
from numpy.random import Generator

from autograder.answers import load
from autograder.mistakes import Calls, Known, draw
from hmmcourse.arrays import Ints
from hmmcourse.checks.l10_tagging import PRIOR, TOTALS, WORD_COUNTS, cube
from hmmcourse.examples.l10_tagging import FISH_PATHS

known = Known("10_tagging")
example, mistake = known.example, known.mistake

A = np.array


def corpora(rng: Generator) -> list[tuple[list[list[int]], int]]:
    """Paths and the number of tags. In the last two, the highest tag never occurs."""
    sizes = [
        (2, [3, 1, 4]),
        (3, [5, 2]),
        (2, [6, 6, 2, 3]),
        (3, [4, 1, 3, 5]),
        (2, [3]),
        (1, [2, 1]),
    ]
    return [
        ([rng.integers(tags, size=n).tolist() for n in lengths], tags + (k > 3))
        for k, (tags, lengths) in enumerate(sizes)
    ]


def trigrams(rng: Generator) -> list[Ints]:
    return [load(known.lesson).count_trigrams(*corpus) for corpus in corpora(rng)]


example("most_frequent_tags", [[("Will", "NNP"), ("will", "MD")]])


@known.examples("most_frequent_tags")
def most_frequent_tags_examples(rng: Generator) -> Calls:
    texts = ["a/N b/V a/D, b/N a/D b/N a/V", "a/V a/N a/N, A/D", "b/N, b/A a/X, b/A b/V c/N", "a/N"]
    for text in [
        *texts,
        "x/V x/V, x/A x/A x/A, y/A y/B y/B Y/C",
        "a/D a/N, a/N a/V, , b/V b/V b/N",
    ]:
        yield ([[tuple(token.split("/")) for token in row.split()] for row in text.split(",")],)


mistake(
    "most_frequent_tags",
    "this is the word's first tag, or tags are being counted only once",
    ("[tag] += 1", "[tag] = 1"),
)
mistake(
    "most_frequent_tags",
    "this is the word's last tag, not its most frequent",
    """
    return {word: tag for sentence in tagged for word, tag in sentence}
    """,
)
mistake(
    "most_frequent_tags",
    "this is the last tag in the alphabet; compare the counts",
    ("seen.most_common(1)[0][0]", "max(seen)"),
)
mistake("most_frequent_tags", "return the tag alone, without its count", ("[0][0]", "[0]"))
mistake(
    "most_frequent_tags",
    "the words were put in lower case",
    ("counts[word]", "counts[word.lower()]"),
)


example("bigram_transitions", [[0]], 2, 0.5)


@known.examples("bigram_transitions", keeps_input=True)
def bigram_transitions_examples(rng: Generator) -> Calls:
    return [
        (*corpus, weight) for corpus, weight in zip(corpora(rng), [0.9, 0.7, 1.0, 0.25, 0.6, 0.8])
    ]


mistake(
    "bigram_transitions",
    "the table is transposed; index it [previous, next]",
    (
        "return weight * bigram + (1 - weight) * unigram",
        "return (weight * bigram + (1 - weight) * unigram).T",
    ),
)
mistake(
    "bigram_transitions",
    "the bigram estimate is not interpolated",
    ("weight * bigram + (1 - weight) * unigram", "bigram"),
)
mistake(
    "bigram_transitions", "the end of the sentence is not counted", ("*path, n_tags]", "*path]")
)
mistake(
    "bigram_transitions",
    "the weight belongs on the bigram estimate",
    ("weight * bigram + (1 - weight)", "(1 - weight) * bigram + weight"),
)
mistake(
    "bigram_transitions",
    "the counts are divided by column totals, not row totals",
    ("axis=1, keepdims", "axis=0, keepdims"),
)
mistake(
    "bigram_transitions",
    "the mixture uses a uniform distribution, not the unigram",
    ("(1 - weight) * unigram", "(1 - weight) / len(counts)"),
)
mistake(
    "bigram_transitions",
    "the counts are divided by emission totals, the numbers of words; those leave out the "
    "boundary, so take every total from the table of transitions",
    (
        "counts.sum(axis=1, keepdims=True)",
        "np.bincount(np.concatenate(paths), minlength=n_tags + 1)[:, None]",
    ),
    ("/ counts.sum()", "/ sum(map(len, paths))"),
)
mistake(
    "bigram_transitions",
    "a tag that never occurs should get the unigram distribution as its row",
    ("1), unigram)", "1), 0)"),
    (
        "* unigram",
        "* unigram\n    return np.where(totals > 0, table, 1 / len(table))",
        "return weight",
        "table = weight",
    ),
)
mistake(
    "bigram_transitions", "the start of the sentence is not counted", ("[n_tags, *path", "[*path")
)


@known.examples("word_shape")
def word_shape_examples(rng: Generator) -> Calls:
    words = (
        "A8956-67 1/2-3 11/9/89 1,5/2 23,000.00 1.00 10:30 7 123 12345 1a 3-4 BBN M. m. I U.S. Mr."
    )
    yield from (
        (word, False)
        for word in [*words.split(), "Çanakkale", "e-mail", "iPod", "can", ",", "a/b", "A-"]
    )
    yield from ((word, True) for word in ["1990", "12", "5.5", "BBN", "M.", "Sally", "can", "("])
    yield from ((word, False) for word in ["McCoy", "E-mail", "O'Neil", "won't"])


mistake("word_shape", "the angle brackets are part of the name", ('"<', '"', '>"', '"'))
mistake("word_shape", "all four must be digits", ("word.isdigit() and", "word[0].isdigit() and"))
mistake("word_shape", "a period is no letter", ("word.isalpha() and ", ""))
mistake(
    "word_shape",
    "an initial has just two characters",
    ("word[1:]", "word[1:2]"),
    ("word[1:]", "word[-1]"),
)
mistake(
    "word_shape", "capitals are not only A to Z", ("word[0].isupper()", '"A" <= word[0] <= "Z"')
)
mistake("word_shape", "the whole word must be lower case", ("word.islower()", "word[0].islower()"))
mistake(
    "word_shape",
    "the classes are tested in the wrong order; go down the table from the top",
    ("if word.isdigit()", 'if first: return "<first word>"\n    if word.isdigit()'),
    ('",": "comma", ".": "period"', '".": "period", ",": "comma"'),
    ("if any(map(str.isalpha, word))", "if word.isalnum() and not word.isdigit()"),
)


example("local_scores", ["Nemo", "Dory"], WORD_COUNTS, TOTALS)
example("local_scores", ["fish", "1990"], WORD_COUNTS, TOTALS)


@known.examples("local_scores", keeps_input=True)
def local_scores_examples(rng: Generator) -> Calls:
    for text in [
        "swim",
        "fish Nemo swim",
        "Nemo fish Nemo",
        "tuna tuna 42",
        "swim fish",
        "1990 Fish",
    ]:
        yield text.split(), WORD_COUNTS, TOTALS
    counts = {"a": A([1.0, 0, 4]), "b": A([2.0, 5, 1]), "<lower case>": A([3.0, 1, 0])}
    yield ["b", "c", "a", "C"], counts, A([9.0, 7, 8])


mistake(
    "local_scores",
    "this is p(tag | word); the emission is p(word | tag)",
    (
        "totals) for key in keys]) / totals",
        "totals) / counts.get(key, totals).sum() for key in keys])",
    ),
)
mistake(
    "local_scores", "these are probabilities; return their logarithms", ("return log(", "return (")
)
mistake(
    "local_scores", "these are bits; use natural logarithms", ("return log(", "return np.log2(")
)
mistake(
    "local_scores",
    "an unknown word zeroes the trellis: every tag has -inf, so no path survives",
    ("get(key, totals)", "get(key, 0 * totals)"),
    ("word_shape(word, t == 0)", "word", "key, totals", "key, 0 * totals"),
)
mistake(
    "local_scores",
    "an unknown word should borrow the counts of its shape",
    ("word_shape(word, t == 0)", '""'),
)
mistake("local_scores", "position 0 is not treated as the first word", ("t == 0", "False"))
mistake(
    "local_scores",
    "only position 0 is the first word",
    ("t == 0", "True"),
    ("t == 0", "word == words[0]"),
)
mistake(
    "local_scores",
    "the word's shape class may be missing from `counts` too",
    ("counts.get(key, totals)", "counts[key]"),
)


example("suffix_model", [("a", 1), ("a", 1)], PRIOR, 3, 2.0)


@known.examples("suffix_model", keeps_input=True)
def suffix_model_examples(rng: Generator) -> Calls:
    for text, longest, strength in [
        ("cat hat at", 3, 2.0),
        ("ab b Ab ab", 2, 0.5),
        ("sing ring", 1, 5.0),
        ("on no", 0, 1.5),
        ("a ba ba", 4, 3.0),
    ]:
        pairs = [(word, len(word) % 2 + (k == 0)) for k, word in enumerate(text.split())]
        yield pairs, draw.shares(rng, 3), longest, strength


known.base(
    "suffix_model",
    """
    counts: dict[str, Floats] = defaultdict(lambda: np.zeros(len(prior)))
    for word, tag in pairs:
        for length in range(min(longest, len(word)) + 1):
            counts[word[len(word) - length :]][tag] += 1
    model: dict[str, Floats] = {}
    for suffix in sorted(counts, key=len):  # shortest first, so that x' is ready before x
        shorter = model[suffix[1:]] if suffix else prior
        model[suffix] = (counts[suffix] + strength * shorter) / (counts[suffix].sum() + strength)
    return model
    """,
)
mistake(
    "suffix_model",
    "the empty suffix is mishandled; beware that `word[-0:]` is the whole word",
    (
        "word[len(word) - length :]",
        "word[-length:]",
        "model[suffix[1:]]",
        "model.get(suffix[1:], prior)",
    ),
)
mistake(
    "suffix_model",
    "these are prefixes, not suffixes",
    ("word[len(word) - length :]", "word[:length]", "suffix[1:]", "suffix[:-1]"),
)
mistake(
    "suffix_model",
    "the empty suffix is missing",
    ("return model", 'del model[""]\n    return model'),
)
mistake(
    "suffix_model",
    "suffixes of exactly `longest` letters are missing",
    ("len(word)) + 1", "len(word))"),
)
mistake(
    "suffix_model",
    "the empty suffix has counts too; it is not just the prior",
    ("    return model", '        model[""] = prior\n    return model'),
)
mistake(
    "suffix_model",
    "each suffix is smoothed with the prior, not the shorter suffix",
    ("model[suffix[1:]] if suffix else prior", "prior"),
)
mistake(
    "suffix_model",
    "a pair that is listed twice counts twice",
    ("in pairs:", "in dict.fromkeys(pairs):"),
)
mistake(
    "suffix_model",
    "`strength` belongs in both numerator and denominator",
    (".sum() + strength", ".sum() + 1"),
)
mistake(
    "suffix_model",
    "a short word is counted more than once for the same suffix",
    ("min(longest, len(word))", "longest", "len(word) - length", "max(0, len(word) - length)"),
    ("min(longest, len(word))", "longest"),
)


example(
    "bayes_scores",
    np.array([[0.5, 0.25, 0.25], [0.375, 0.25, 0.375], [0, 1, 0]]),
    np.array([0.25, 0.5, 0.25]),
    0.5,
)


@known.examples("bayes_scores")
def bayes_scores_examples(rng: Generator) -> Calls:
    for words, tags, cutoff in [(2, 3, 0.4), (3, 3, 0.27), (3, 2, 0.0), (2, 4, 0.53), (1, 3, 1.0)]:
        yield draw.shares(rng, words, tags, zeros=0.2), draw.shares(rng, tags), cutoff
    yield A([[0.0, 0.3, 0.7]]), A([0.5, 0.2, 0.3]), 0.0


mistake(
    "bayes_scores",
    "p(tag | word) is used as the emission; divide by the prior",
    ("guesses / prior", "guesses"),
)
mistake(
    "bayes_scores",
    "the prior is multiplied in; divide by it",
    ("guesses / prior", "guesses * prior"),
)
mistake(
    "bayes_scores",
    "these are ratios; return their logarithms",
    ("log(guesses / prior), -np.inf", "guesses / prior, -np.inf"),
)
mistake(
    "bayes_scores",
    "what remains was renormalised",
    ("log(guesses /", "log(guesses / (guesses * likely).sum(axis=1)[:, None] /"),
)
mistake(
    "bayes_scores",
    "the cutoff is not applied to p(tag | word)",
    (
        "likely = guesses >= cutoff * guesses",
        "likely = guesses / prior >= cutoff * (guesses / prior)",
    ),
)
mistake("bayes_scores", "a tag that is ruled out scores -inf, not 0", ("-np.inf", "0"))
mistake(
    "bayes_scores",
    "the cutoff is a fraction of the largest value in each word's own row",
    ("max(axis=1, keepdims=True)", "max()"),
)
mistake("bayes_scores", "a tag exactly at the cutoff stays", (">=", ">"))
mistake("bayes_scores", "the cutoff is ignored", ("cutoff *", "0 *"))


example("count_trigrams", FISH_PATHS, 3, keeps_input=True)


@known.examples("count_trigrams", keeps_input=True)
def count_trigrams_examples(rng: Generator) -> Calls:
    return corpora(rng)


known.base(
    "count_trigrams",
    """
    counts = np.zeros((n_tags + 1,) * 3, dtype=int)
    for path in paths:
        padded = [n_tags, n_tags, *path, n_tags]
        for trigram in zip(padded, padded[1:], padded[2:]):
            counts[trigram] += 1
    return counts
    """,
)
mistake(
    "count_trigrams",
    "the axes are reversed; index [two back, previous, next]",
    ("return counts", "return counts.T"),
)
mistake("count_trigrams", "a trigram that occurs twice is counted once", ("+= 1", "= 1"))
mistake(
    "count_trigrams",
    "mismatched start states: a sentence has two boundaries in front",
    ("[n_tags, n_tags, *path", "[n_tags, *path"),
)
mistake(
    "count_trigrams",
    "there is no end score: count the boundary after the last tag",
    ("*path, n_tags]", "*path]"),
)
mistake(
    "count_trigrams",
    "a sentence has only one boundary behind",
    ("*path, n_tags]", "*path, n_tags, n_tags]"),
)
mistake(
    "count_trigrams",
    "the history runs on from one sentence into the next; start each from (#, #)",
    ("in paths:", "in [[tag for path in paths for tag in [*path, n_tags]][:-1]]:"),
)


example(
    "deleted_interpolation",
    cube(2, {"##0": 1, "#00": 1, "00#": 1}),
    about="count_trigrams([[0, 0]], 1)",
)


@known.examples("deleted_interpolation", keeps_input=True)
def deleted_interpolation_examples(rng: Generator) -> Calls:
    texts = trigrams(rng) + trigrams(rng)[:4]
    return [(counts,) for counts in [*texts, *rng.integers(5, size=(2, 2, 2, 2))]]


known.base(
    "deleted_interpolation",
    """
    bigrams, unigrams = counts.sum(axis=0), counts.sum(axis=(0, 1))
    h, i, j = counts.nonzero()
    fractions = [  # where a denominator is 0 its numerator is too, so dividing by 1 gives 0
        (unigrams[j] - 1) / max(unigrams.sum() - 1, 1),
        (bigrams[i, j] - 1) / np.maximum(bigrams.sum(axis=1)[i] - 1, 1),
        (counts[h, i, j] - 1) / np.maximum(counts.sum(axis=2)[h, i] - 1, 1),
    ]
    votes = np.bincount(np.argmax(fractions, axis=0), weights=counts[h, i, j], minlength=3)
    return votes / votes.sum()
    """,
)
mistake(
    "deleted_interpolation", "the token is not deleted: subtract 1 above and below", (" - 1", "")
)
mistake(
    "deleted_interpolation",
    "1 is subtracted from the denominators too",
    ("] - 1, 1)", "], 1)", "sum() - 1", "sum()"),
)
mistake(
    "deleted_interpolation",
    "each trigram casts one vote; it should cast its count",
    ("weights=counts[h, i, j], ", ""),
)
mistake(
    "deleted_interpolation",
    "a tie goes to the lowest order, not the highest",
    ("np.argmax(fractions, axis=0)", "2 - np.argmax(fractions[::-1], axis=0)"),
)
mistake("deleted_interpolation", "these are the votes; make them sum to 1", (" / votes.sum()", ""))
mistake(
    "deleted_interpolation",
    "the lambdas are in reverse order; the unigram's is first",
    ("votes / votes", "votes[::-1] / votes"),
)
mistake(
    "deleted_interpolation",
    "a fraction whose denominator is zero counts as 0",
    (
        "np.maximum(",
        "np.add(",
        "- 1, 1),\n        (counts",
        "- 1, 0),\n        (counts",
        "[h, i] - 1, 1)",
        "[h, i] - 1, 0)",
    ),
)


example("trigram_transitions", cube(3, {"##0": 1, "#0#": 1}), np.array([0.2, 0.3, 0.5]))


@known.examples("trigram_transitions")
def trigram_transitions_examples(rng: Generator) -> Calls:
    return [(counts, draw.shares(rng, 3)) for counts in trigrams(rng)]


known.base(
    "trigram_transitions",
    """
    estimate = counts.sum(axis=(0, 1)) / counts.sum()
    mixture = lambdas[0] * estimate
    for weight, table in zip(lambdas[1:], [counts.sum(axis=0), counts]):
        totals = table.sum(axis=-1, keepdims=True)
        estimate = np.where(totals > 0, table / np.maximum(totals, 1), estimate)
        mixture = mixture + weight * estimate
    return mixture
    """,
)
mistake(
    "trigram_transitions",
    "the lambdas are in reverse order; the unigram's is first",
    ("lambdas[0]", "lambdas[2]", "lambdas[1:]", "lambdas[1::-1]"),
)
mistake(
    "trigram_transitions",
    "these are logarithms; return probabilities",
    ("return mixture", "return log(mixture)"),
)
mistake(
    "trigram_transitions",
    "an unseen history (h, i) should fall back on the bigram estimate",
    ("1), estimate)", "1), 0)"),
)
mistake(
    "trigram_transitions",
    "the bigram counts are summed over the wrong axis; sum over h",
    ("[counts.sum(axis=0), ", "[counts.sum(axis=1), "),
)
mistake(
    "trigram_transitions",
    "an unseen previous tag should fall back on the unigram estimate",
    (", estimate)", ", estimate * (table.ndim == 3))"),
)


@known.examples("beam_viterbi")
def beam_viterbi_examples(rng: Generator) -> Calls:
    for length, beam in [
        (4, np.inf),
        (3, 1.005),
        (5, np.inf),
        (2, 0.505),
        (1, 0.105),
        (5, 0.805),
        (4, 0.305),
        (6, 1.505),
    ]:
        transition = (rng.integers(-400, 0, (4, 4, 4)) / 100).tolist()
        lattice = [
            dict(zip(rng.permutation(3)[: rng.integers(2, 4)], draw.tenths(rng, 3, low=-2)))
            for _ in range(length)
        ]
        yield transition, lattice, beam
    for beam in (np.inf, 0.1505, 0.2505, 0.1005, np.inf, np.inf):  # close calls
        transition = (rng.integers(-900, 0, (3, 3, 3)) / 1000).tolist()
        yield transition, [dict(enumerate(rng.integers(-400, 0, 2) / 1000)) for _ in range(6)], beam


known.base(
    "beam_viterbi",
    """
    boundary = len(transition) - 1
    delta = {(boundary, boundary): 0.0}
    psi = []  # for each word: (i, j) -> the h of the best path that ends in h, i, j
    for candidates in lattice:
        floor = max(delta.values()) - beam
        column: dict[tuple[int, int], float] = {}
        back = {}
        for (h, i), so_far in delta.items():
            if so_far >= floor:
                step = transition[h][i]
                for j, emission in candidates.items():
                    score, pair = so_far + step[j] + emission, (i, j)
                    if pair not in column or score > column[pair]:
                        column[pair], back[pair] = score, h
        delta = column
        psi.append(back)
    best, i, j = max((score + transition[i][j][boundary], i, j) for (i, j), score in delta.items())
    path = []
    for back in reversed(psi):
        path.append(j)
        i, j = back[i, j], i
    return path[::-1], best
    """,
)
mistake(
    "beam_viterbi",
    "there is no end score: add the transition to the boundary",
    (" + transition[i][j][boundary]", ""),
)
mistake("beam_viterbi", "the emission scores are left out", (" + emission", ""))
mistake(
    "beam_viterbi",
    "the path should hold no boundary",
    ("path[::-1]", "[boundary, *path[::-1]]"),
    ("path[::-1]", "[boundary, boundary, *path[::-1]]"),
)
mistake(
    "beam_viterbi",
    "mismatched start states: begin from the pair (#, #)",
    ("(boundary, boundary)", "(0, boundary)"),
)
mistake("beam_viterbi", "the path is reversed", ("path[::-1]", "path"))
mistake(
    "beam_viterbi",
    "the backtrace is off by one",
    ("path = []", "path, (i, j) = [], max(delta, key=delta.get)"),
)
mistake(
    "beam_viterbi",
    "the backtrace is broken: the score is right, but it is not this path's; check "
    "how the backpointers are stored and followed",
    (
        "psi.append(back)",
        "psi.append(max(delta, key=delta.get)[1])",
        "reversed(psi)",
        "[]",
        "path[::-1]",
        "psi",
    ),
    (
        "psi.append(back)",
        "psi.append(max(delta, key=delta.get)[1])",
        "reversed(psi)",
        "[]",
        "path[::-1]",
        "psi[:-1] + [j]",
    ),
    ("if pair not in column", "back[pair] = h\n                    if pair not in column"),
    ("= score, h", "= score, back.get(pair, h)"),
)
mistake(
    "beam_viterbi",
    "a worse path into a pair overwrites a better one",
    ("pair not in column or score > column[pair]", "True"),
)
mistake(
    "beam_viterbi",
    "the winner is chosen, or the last column pruned, before the end score is added",
    (
        "        delta = column",
        "        delta = {k: s for k, s in column.items() if s >= max(column.values()) - beam}",
    ),
    (
        "    best, i, j = max(",
        "    delta = dict([max(delta.items(), key=lambda item: item[1])])\n    best, i, j = max(",
    ),
)
mistake("beam_viterbi", "the beam prunes nothing", ("so_far >= floor", "True"))
mistake(
    "beam_viterbi",
    "a pair that is exactly `beam` behind stays",
    ("so_far >= floor", "so_far > floor or so_far == max(delta.values())"),
)
