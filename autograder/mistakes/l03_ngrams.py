"""Further examples and known mistakes for 03_ngrams."""

from numpy.random import Generator

from autograder.hidden.l03_ngrams import counts_of
from autograder.mistakes import Calls, Known, draw
from hmmcourse.checks.l03_ngrams import (
    BIGRAMS,
    IN_TOY,
    LANGUAGES,
    TRIGRAMS,
    TWO_LANGUAGES,
    UNIGRAMS,
)
from hmmcourse.examples.l03_ngrams import TOY
from hmmcourse.ngrams import START

known = Known("03_ngrams")
example, mistake = known.example, known.mistake

NATS = "this is in nats; use base-2 logarithms"
NO_FLOOR = "the floor is not passed on"
REVERSED = "the history is reversed; its oldest token comes first"

TEXT = [list("abacabb"), list("bcaab"), list("aabc"), list("cb")]


example(
    "decode",
    {"cat": 0.7, "cut": 0.1, "cot": 0.2},
    {"cat": {"cat": 1.0}, "cut": {"cut": 0.4, "cyt": 0.6}, "cot": {"cot": 0.9, "cyt": 0.1}},
    "cyt",
)


@known.examples("decode")
def decode_examples(rng: Generator) -> Calls:
    for size, observed in [(2, "a"), (3, "b"), (3, "c"), (3, "a"), (2, "b"), (3, "b"), (1, "a")]:
        channel = {x: dict(zip("abc", draw.shares(rng, 3))) for x in "abc"[:size]}
        yield dict(zip(reversed(channel), draw.shares(rng, size))), channel, observed


mistake("decode", "the source is ignored; multiply by p(x)", ("p * channel", "channel"))
mistake(
    "decode",
    "the channel is read backwards; it is channel[sent][received]",
    ("channel[x].get(observed, 0)", "channel[observed].get(x, 0)"),
)
mistake(
    "decode",
    "this is the joint probability; divide by the sum over candidates",
    (" / sum(joint.values())", ""),
)
mistake(
    "decode", "the channel is ignored; multiply by p(y | x)", (" * channel[x].get(observed, 0)", "")
)
mistake(
    "decode", "an output that a row lacks has probability 0", (".get(observed, 0)", "[observed]")
)
mistake(
    "decode",
    "this is the last candidate in the alphabet; give `max` a key",
    (", key=lambda x: joint[x]", ""),
)


example("prepare", ["yes", ".", "and", "then"])
example("prepare", ["12", "3.50", "2nd", "$", "?!", "."])
example("prepare", [])


@known.examples("prepare")
def prepare_examples(rng: Generator) -> Calls:
    texts = ["It is 5 . So , go", "Yes ! ? No .", "B2 costs $4 , 1,000 or 3rd-rate ? 7 %", "."]
    texts += ["etc. and ... !? then . 1e5 10/12 .5", "Élan", "A . B ! C ? D E"]
    return [(text.split(),) for text in texts]


mistake("prepare", "the case is not folded", ("token.lower()", "token"))
mistake("prepare", "END is missing", ("[*sentence, END]", "sentence"))
mistake(
    "prepare",
    "the punctuation is dropped; END comes after it",
    ("sentences.append([])", "sentences[-1].pop()\n            sentences.append([])"),
)
mistake("prepare", "an empty sentence is added at the end", (" if sentence]", "]"))
mistake("prepare", "! and ? end sentences too", ('in (".", "!", "?")', '== "."'))
mistake(
    "prepare",
    "the tokens after the last stop are lost",
    ("in sentences if sentence", "in sentences[:-1]"),
)
mistake(
    "prepare",
    "the last sentence needs END too",
    ("[*sentence, END]", 'sentence + [END] * (sentence[-1] in (".", "!", "?"))'),
)
mistake("prepare", "a number may hold more than digits", ("token[0].isdigit()", "token.isdigit()"))
mistake(
    "prepare",
    "a token with a letter is not a number",
    (" and not any(map(str.isalpha, token))", ""),
)
mistake(
    "prepare",
    "a number starts with a digit",
    ("token[0].isdigit() and ", ""),
    ("token[0].isdigit()", "any(map(str.isdigit, token))"),
)
mistake(
    "prepare",
    "only a token that is exactly . ! or ? ends a sentence",
    ('token in (".", "!", "?")', 'token[-1] in ".!?"'),
    ('(".", "!", "?")', '".!?"'),
)


example("ngrams", ["x", "y"], 1)
example("ngrams", "hi", 4)


@known.examples("ngrams", keeps_input=True)
def ngrams_examples(rng: Generator) -> Calls:
    for length, n in [(4, 2), (5, 3), (1, 3), (0, 2), (3, 1), (5, 4), (2, 2)]:
        yield list("abcde"[:length]), n


mistake(
    "ngrams",
    "each n-gram must be a tuple, so that it can be a key",
    ("list(zip(", "list(map(list, zip(", "range(n))", "range(n)))"),
)
mistake("ngrams", "<s> is predicted; pad with n - 1 of them", ("(n - 1)", "n"))
mistake(
    "ngrams", "END is added; leave that to the caller", ("list(tokens)", "list(tokens) + [END]")
)
mistake("ngrams", "the last n-gram is missing", ("range(n))))", "range(n))))[:-1]"))
mistake(
    "ngrams",
    "there is too little padding; every token needs an n-gram",
    ("(n - 1)", "min(1, n - 1)"),
    ("[START] * (n - 1) + ", ""),
)
mistake("ngrams", REVERSED, ("in range(n)", "in [*range(n - 1)[::-1], n - 1]"))
mistake("ngrams", "a string is not a list; `list(tokens)` makes one", ("list(tokens)", "tokens"))


example("count_ngrams", [["x", "y"], ["x"]], 2)
example("count_ngrams", [TOY], 1)


@known.examples("count_ngrams")
def count_ngrams_examples(rng: Generator) -> Calls:
    yield from ((TEXT[k:], n) for k, n in [(1, 2), (2, 3), (0, 1), (3, 4), (0, 3)])
    yield ["aba", "", "b"], 2


known.base(
    "count_ngrams",
    """
    grams: Counter[Gram] = Counter()
    histories: Counter[Gram] = Counter()
    for sentence in sentences:
        grams.update(ngrams(sentence, n))
    for gram, count in grams.items():
        history = gram[:-1]
        histories[history] = histories.get(history, 0) + count
    return Counts(n, grams, histories)
    """,
)
mistake(
    "count_ngrams",
    "END is added; leave that to the caller",
    ("ngrams(sentence, n)", "ngrams([*sentence, END], n)"),
)
mistake(
    "count_ngrams",
    "the history is all but the last token, not all but the first",
    ("gram[:-1]", "gram[1:]"),
)
mistake(
    "count_ngrams",
    "the history counts include the final position, which nothing follows",
    """
    grams, histories = Counter(), Counter()
    for sentence in sentences:
        padded = (START,) * (n - 1) + tuple(sentence)
        grams.update(ngrams(sentence, n))
        histories.update(padded[i : i + n - 1] for i in range(len(padded) - n + 2))
    return Counts(n, grams, histories)
    """,
)
mistake(
    "count_ngrams",
    "each distinct n-gram adds 1 to its history; add its count",
    ("0) + count", "0) + 1"),
)
mistake(
    "count_ngrams",
    "an n-gram crosses between sentences",
    ("in sentences:", "in [[w for s in sentences for w in s]]:"),
)
mistake(
    "count_ngrams",
    "the sentences overwrite each other's counts; add them",
    ("grams.update(ngrams(sentence, n))", "dict.update(grams, Counter(ngrams(sentence, n)))"),
)
mistake(
    "count_ngrams",
    "a unigram's history is (), with the count N",
    ("in grams.items():", "in grams.items() if n > 1 else ():"),
)


example(
    "probability",
    TRIGRAMS,
    ("b", "c", "a"),
    about="the trigram counts of a b a b c a; gram = ('b', 'c', 'a')",
)
example("probability", BIGRAMS, ("z", "a"), about=IN_TOY + "gram = ('z', 'a')")
example("probability", UNIGRAMS, ("b",), about="the unigram counts of a b a b c a; gram = ('b',)")


@known.examples("probability")
def probability_examples(rng: Generator) -> Calls:
    for gram in ["ab", "ba", "c", "a", "aab", "abb", "bca", "bbb", "cc", "z"]:
        yield counts_of(TEXT, len(gram)), tuple(gram)
    yield counts_of(TEXT, 2), (START, "b")


mistake(
    "probability",
    "this is the joint probability; divide by c(h), not by N",
    ("/ total", "/ counts.ngrams.total()"),
)
mistake(
    "probability", "the history is the first n - 1 tokens, not the last", ("gram[:-1]", "gram[1:]")
)
mistake("probability", REVERSED, ("gram[:-1]", "gram[:-1][::-1]"))
mistake("probability", "an unseen history divides by 0; return 0", (" if total else 0.0", ""))
mistake(
    "probability",
    "a unigram's history is the empty tuple, which is false but has a count",
    ("if total", "if total and gram[:-1]"),
)


example("log_probability", BIGRAMS, ["a", "b", "b"], 0, about=IN_TOY + "tokens a b b, floor 0")
example(
    "log_probability",
    UNIGRAMS,
    ["a", "c", "z"],
    0.25,
    about="the unigram counts of a b a b c a; tokens a c z, floor 0.25",
)
example(
    "log_probability",
    BIGRAMS,
    ["z"] * 40,
    2**-30,
    about=IN_TOY + "40 unseen tokens, floor 2 ** -30",
)


example("log_probability", counts_of(TEXT, 2), ["a", "c"])


@known.examples("log_probability")
def log_probability_examples(rng: Generator) -> Calls:
    calls = [(2, "abca", 0), (3, "aab", 0), (1, "cab", 0), (2, "acc", 0.01), (2, "bab", 0.3)]
    for n, text, floor in [*calls, (2, "", 0), (2, "cca", 0), (3, "abz", 0.1)]:
        yield counts_of(TEXT, n), list(text), floor


mistake("log_probability", NATS, ("math.log2", "math.log"))
mistake(
    "log_probability",
    "the sign is wrong; a log probability is at most 0",
    ("else sum", "else -sum"),
)
mistake(
    "log_probability",
    "this is the probability, not its logarithm",
    ("-math.inf if 0 in ps else sum(map(math.log2, ps))", "math.prod(ps)"),
)
mistake(
    "log_probability",
    "this is the mean over the tokens; return the sum",
    (", ps))", ", ps)) / max(len(ps), 1)"),
)
mistake(
    "log_probability",
    "END is added; score the tokens as given",
    ("ngrams(tokens,", "ngrams([*tokens, END],"),
)
mistake(
    "log_probability",
    "math.log2(0) is an error; return -math.inf",
    ("-math.inf if 0 in ps else ", ""),
)
mistake(
    "log_probability",
    "an unseen n-gram is skipped; it makes the sentence impossible",
    ("-math.inf if 0 in ps else ", "", ", ps)", ", filter(None, ps))"),
)
mistake(
    "log_probability",
    "only zeros are raised; raise every probability below the floor",
    ("max(probability(counts, gram),", "(probability(counts, gram) or"),
)
mistake(
    "log_probability",
    "the floor is added; take the greater of the two",
    ("max(probability(counts, gram),", "(probability(counts, gram) +"),
)
mistake("log_probability", "the floor is not applied to each token", ("gram), floor)", "gram), 0)"))
mistake(
    "log_probability",
    "the product underflows; add logarithms instead",
    ("sum(map(math.log2, ps))", "np.log2(math.prod(ps))"),
)
mistake(
    "log_probability",
    "the total starts at 1, as a product would; a sum starts at 0",
    ("else sum", "else 1 + sum"),
)


example("cross_entropy", BIGRAMS, [["a", "z"]], 0.125, about=IN_TOY + "sentence a z, floor 0.125")
example("cross_entropy", BIGRAMS, [["a", "z"]], 0, about=IN_TOY + "sentence a z, floor 0")


example("cross_entropy", counts_of(TEXT, 2), [["a", "c"]])
example(
    "cross_entropy",
    BIGRAMS,
    [["z"] * 40],
    2**-30,
    about=IN_TOY + "40 unseen tokens, floor 2 ** -30",
)


@known.examples("cross_entropy")
def cross_entropy_examples(rng: Generator) -> Calls:
    for n, k, floor in [(1, 0, 0), (2, 1, 0), (3, 2, 0), (2, 0, 0.3), (3, 3, 0)]:
        yield counts_of(TEXT, n), TEXT[k:], floor
    yield counts_of(TEXT, 2), [list("acc"), [], list("bz")], 0.02


mistake(
    "cross_entropy",
    "the padding is counted in the length",
    ("map(len, sentences)", "len(s) + counts.n - 1 for s in sentences"),
)
mistake(
    "cross_entropy",
    "this averages the sentences' own cross-entropies; pool the tokens",
    """
    return np.mean([-log_probability(counts, s, floor) / len(s) for s in sentences])
    """,
)
mistake(
    "cross_entropy",
    "this is per sentence; divide by the number of tokens",
    ("sum(map(len, sentences))", "len(sentences)"),
)
mistake(
    "cross_entropy",
    "the total is not divided by the number of tokens",
    (" / sum(map(len, sentences))", ""),
)
mistake(
    "cross_entropy", "the sign is wrong; a cross-entropy is at least 0", ("-log_prob", "log_prob")
)
mistake(
    "cross_entropy",
    "this is the perplexity",
    ("bits / sum(map(len, sentences))", "2 ** (bits / sum(map(len, sentences)))"),
)
mistake("cross_entropy", NATS, ("bits /", "math.log(2) * bits /"))
mistake(
    "cross_entropy",
    "the sentences are joined; score each from its own start",
    ("in sentences)", "in [sum(sentences, [])])"),
)
mistake("cross_entropy", NO_FLOOR, ("sentence, floor)", "sentence)"))
mistake(
    "cross_entropy",
    "one is added to each length; END is counted only where it is present",
    ("map(len, sentences)", "len(s) + 1 for s in sentences"),
)


mistake(
    "generate",
    "`rng` is not used; take every random number from it",
    ("    sentences:", "    rng = np.random.default_rng(0)\n    sentences:"),
    ("rng.integers", "np.random.default_rng().integers"),
)
mistake(
    "generate",
    "the padding is left in the sentence",
    ("return sentences", "return [[START] * (counts.n - 1) + s for s in sentences]"),
)
mistake("generate", "END is left off", ("return sentences", "return [s[:-1] for s in sentences]"))
mistake(
    "generate",
    "every sentence is the same; draw each token at random, from `rng`",
    ("(counts.n - 1)", "(counts.n - 1); rng = np.random.default_rng(0)"),
    """
    sentence = []
    while END not in sentence and len(sentence) < 20:
        history = ngrams([*sentence, END], counts.n)[-1][:-1]
        sentence.append(next(g[-1] for g, _ in counts.ngrams.most_common() if g[:-1] == history))
    return [sentence] * how_many
    """,
)
mistake(
    "generate",
    "all the words seen after a history are equally likely; use their counts",
    (" * count", ""),
)
mistake(
    "generate",
    "a unigram's history must stay empty; one way to miss that is `x[-0:]`, which is all of x",
    ("sentence[-1])[1:]", "sentence[-1])[-(counts.n - 1) :]"),
)


example(
    "identify",
    LANGUAGES,
    {"A": 0.5, "B": 0.5},
    "c",
    0.05,
    about=TWO_LANGUAGES + "equal priors, text c, floor 0.05",
)
example(
    "identify",
    LANGUAGES,
    {"A": 0.5, "B": 0.5},
    "a" + "z" * 40,
    2**-30,
    about=TWO_LANGUAGES + "equal priors, text a and 40 times z, floor 2 ** -30",
)


example(
    "identify",
    LANGUAGES,
    {"A": 0.5, "B": 0.5},
    "c" * 80,
    2**-30,
    about=TWO_LANGUAGES + "equal priors, text 80 times c, floor 2 ** -30",
)


@known.examples("identify")
def identify_examples(rng: Generator) -> Calls:
    for n, text, floor in [(1, "abb", 0.01), (2, "ab", 0.05), (2, "bca", 0.1), (1, "ccz", 0.2)]:
        models = {name: counts_of([sample], n) for name, sample in zip("ABC", TEXT)}
        yield models, dict(zip("CAB", draw.shares(rng, 3))), text, floor


mistake("identify", "the prior is left out", ("math.log2(prior[k]) + ", ""))
mistake(
    "identify",
    "the prior is added as it is; add its logarithm",
    ("math.log2(prior[k])", "prior[k]"),
)
mistake("identify", "the posteriors are not normalised", (" / joint.sum()", ""))
mistake(
    "identify",
    "bases are mixed; these logarithms are undone by 2 ** x, not by exp",
    ("2 ** (", "np.exp("),
    ("math.log2(", "math.log("),
)
mistake(
    "identify",
    "return a dictionary of posteriors, not the best language",
    ("dict(zip(models, joint / joint.sum()))", "list(models)[joint.argmax()]"),
)
mistake("identify", NO_FLOOR, ("text, floor)", "text)"))
mistake(
    "identify",
    "the products underflow to 0/0; subtract the greatest logarithm first",
    ("(logs - logs.max())", "logs"),
)
mistake(
    "identify",
    "the products underflow to 0; subtract the greatest logarithm first",
    """
    joint = {k: prior[k] * 2 ** log_probability(models[k], text, floor) for k in models}
    return {k: p / sum(joint.values()) for k, p in joint.items()}
    """,
)
mistake(
    "identify",
    "the priors are paired with the models by position, not by name",
    ("prior[k])", "p)", "for k in models", "for k, p in zip(models, prior.values())"),
)
