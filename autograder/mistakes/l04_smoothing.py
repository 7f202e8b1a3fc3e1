"""Further examples and known mistakes for 04_smoothing."""

import numpy as np
from numpy.random import Generator

from autograder.hidden.l04_smoothing import model_of
from autograder.mistakes import Calls, Known, draw
from hmmcourse.arrays import Floats
from hmmcourse.checks.l04_smoothing import BIGRAMS, IN_TOY, SPLIT
from hmmcourse.examples.l03_ngrams import TOY, TOY_MODEL
from hmmcourse.examples.l04_smoothing import BABY

known = Known("04_smoothing")
example, mistake = known.example, known.mistake

JOINT = "this is a joint probability; divide by c(h), not by N"
TRADE = np.array([[0.2, 0.4, 0.0, 0.2], [0.2, 0.3, 0.1, 0.2]])
FALL = np.array([[0.5, 0.5, 0.25]])
A = np.array

TRAIN = list("abacabbcaabdab")


def table(rng: Generator, tokens: int, size: int) -> Floats:
    """Probabilities with two decimals. Only the first column is sure to have no zero."""
    return (
        rng.integers(1, 90, (tokens, size)) * (rng.random((tokens, size)) * range(size) < 1.6) / 100
    )


example(
    "add_lambda",
    BIGRAMS,
    ("z", "a"),
    8,
    2,
    about=IN_TOY + "gram = ('z', 'a'), n_types = 8, extra = 2",
)


@known.examples("add_lambda")
def add_lambda_examples(rng: Generator) -> Calls:
    for gram, n_types, extra in [
        ("ab", 7, 1),
        ("c", 9, 0.1),
        ("abb", 6, 2.5),
        ("cc", 5, 0.3),
        ("ddb", 4, 0.2),
        ("ba", 11, 0.01),
        ("da", 6, 0.5),
    ]:
        yield model_of(TRAIN, len(gram))[-1], tuple(gram), n_types, extra


mistake(
    "add_lambda",
    "the denominator grows by |V|; it should grow by ε |V|",
    ("extra * n_types", "n_types"),
)
mistake(
    "add_lambda",
    "the denominator does not grow, so the sum is more than 1",
    ("total + extra * n_types", "total or 1"),
)
mistake(
    "add_lambda",
    "ε is added to the denominator only once; add it for every word",
    ("extra * n_types", "extra"),
)
mistake(
    "add_lambda",
    "only the seen n-grams are counted as the vocabulary; use n_types",
    ("* n_types", "* len(counts.ngrams)"),
)
mistake("add_lambda", JOINT, ("counts.histories.get(gram[:-1], 0)", "counts.ngrams.total()"))
mistake(
    "add_lambda",
    "an unseen history gives 0; the formula holds for it too",
    ("* n_types)", "* n_types) if total else 0.0"),
)
mistake("add_lambda", "ε is taken to be 1; use `extra`", ("+ extra)", "+ 1)", "extra *", ""))


example("good_turing", [1, 5, 1, 2, 1, 4], 10)


@known.examples("good_turing", atol=0)
def good_turing_examples(rng: Generator) -> Calls:
    yield from [
        ([1, 3, 1, 2, 1, 2, 1], 30),
        ([2, 3, 2, 2], 9),
        ([1, 1, 1], 4),
        ([4, 1, 1, 7, 3], 20),
    ]
    yield [1, 2, 1, 1, 6], 10**12


mistake("good_turing", "the estimates are not renormalised", ("/ total", "/ sum(seen)"))
mistake(
    "good_turing", "these are the adjusted counts; turn them into probabilities", (" / total", "")
)
mistake(
    "good_turing",
    "the normaliser must count each r* N_r times",
    ("n[c] * adjusted[c]", "adjusted[c]"),
)
mistake(
    "good_turing",
    "this is for all the n-grams of a count together; give it for one",
    ("adjusted[c] / total", "n[c] * adjusted[c] / total"),
)
mistake(
    "good_turing", "where N_(r+1) is 0 an n-gram must keep its count", (" if n[c + 1] else c", "")
)
mistake(
    "good_turing",
    "N_0 is n_possible less the number of different n-grams seen",
    (" - len(seen)", ""),
    ("len(seen)", "sum(seen)"),
    ("len(seen)", "len(set(seen))"),
)
mistake("good_turing", "the factor is r + 1, not r", ("(c + 1) *", "c *"))
mistake("good_turing", "the count 0 is missing", ("for c in adjusted}", "for c in adjusted if c}"))
mistake(
    "good_turing",
    "the unseen n-grams are left out of the normaliser",
    ("for c in n)", "for c in n if c)"),
)


example(
    "components",
    TOY_MODEL[:2],
    ["z", "b"],
    about="the counts of orders 1 and 2 in a b a b c a; tokens z b",
)


@known.examples("components")
def components_examples(rng: Generator) -> Calls:
    for n, text in [
        (3, "abca"),
        (2, "bdd"),
        (1, "cz"),
        (3, "dcazb"),
        (4, "aba"),
        (2, "a"),
        (3, "ccab"),
        (2, "bab"),
        (3, "abb"),
    ]:
        yield model_of(TRAIN[: 16 - 2 * n], n), list(text)


mistake(
    "components",
    "the first tokens are left out; pad the text",
    ("return table", "return table[len(model) - 1 :]"),
)
mistake(
    "components", "the table is transposed; a token has a row", ("return table", "return table.T")
)
mistake("components", "the uniform column is missing", ("return table", "return table[:, 1:]"))
mistake(
    "components",
    "the uniform term is 1/tokens; it should be 1/types",
    ("1 / len(model[0].ngrams)", "1 / model[0].ngrams.total()"),
)
mistake(
    "components",
    "|V| is one too many; do not count <s> or an unknown word",
    ("1 / len(model[0].ngrams)", "1 / (len(model[0].ngrams) + 1)"),
)
mistake(
    "components",
    "the columns are reversed; uniform comes first",
    ("return table", "return table[:, ::-1]"),
)
mistake("components", JOINT, ("/ total", "/ counts.ngrams.total()"))
mistake(
    "components",
    "an unseen word after a seen history should get 0",
    ("counts.ngrams.get(gram, 0) / total", "counts.ngrams.get(gram, 0) / total or uniform"),
)
mistake(
    "components",
    "an unseen history gets 0; it should get 1/|V|",
    ("    for counts in", "    table[:, 1:] = 0\n    for counts in"),
)
mistake(
    "components",
    "an unseen history falls back an order; give it 1/|V|",
    (
        "counts.ngrams.get(gram, 0) / total",
        "counts.ngrams.get(gram, 0) / total\n            else:\n                table[i, "
        "counts.n] = table[i, counts.n - 1]",
    ),
)
mistake(
    "components",
    "the lower orders are made uniform too",
    (
        "return table",
        "table[[g[:-1] not in counts.histories for g in ngrams(tokens, counts.n)]] = "
        "uniform\n    return table",
    ),
)
mistake(
    "components",
    "an unseen history divides by 0; it should get 1/|V|",
    (
        "if total := counts.histories.get(gram[:-1], 0):",
        "if (total := counts.histories.get(gram[:-1], 0)) >= 0:",
    ),
)
mistake(
    "components",
    "the text's new words are put in the vocabulary",
    ("1 / len(model[0].ngrams)", "1 / len({*model[0].ngrams, *zip(tokens)})"),
)


example("expected_counts", BABY, np.array([0.5, 0.5]))


@known.examples("expected_counts", keeps_input=True)
def expected_counts_examples(rng: Generator) -> Calls:
    for tokens, size in [(3, 4), (4, 2), (3, 3), (1, 3), (2, 1), (5, 4)]:
        yield table(rng, tokens, size), draw.shares(rng, size)
    yield table(rng, 2, 3), A([0.6, 0, 0.4])


mistake(
    "expected_counts",
    "these are the next lambdas; return the counts, which sum to T",
    ("lambdas * ((1 / mixed) @ table)", "lambdas * ((1 / mixed) @ table) / len(table)"),
)
mistake("expected_counts", "λ_j is missing from the numerator", ("lambdas * (", "("))
mistake(
    "expected_counts",
    "the products are not divided by the token's probability",
    ("lambdas * ((1 / mixed) @ table)", "lambdas * table.sum(axis=0)"),
)
mistake(
    "expected_counts",
    "the lambdas are ignored; they are the prior in Bayes' rule",
    ("lambdas * ((1 / mixed) @ table)", "(1 / table.sum(axis=1)) @ table"),
)
mistake(
    "expected_counts",
    "the denominator must be weighted by the lambdas too",
    ("table @ lambdas", "table.sum(axis=1)"),
)
mistake(
    "expected_counts",
    "the sum is taken before dividing; share out each token separately",
    ("(1 / mixed) @ table", "table.sum(0) / mixed.mean()"),
)
mistake(
    "expected_counts",
    "each token goes to its likeliest component; share it out",
    (
        "lambdas * ((1 / mixed) @ table)",
        "np.bincount((table * lambdas).argmax(axis=1), minlength=len(lambdas))",
    ),
)
mistake(
    "expected_counts",
    "the sum is over the components; add over the tokens",
    ("lambdas * ((1 / mixed) @ table)", "(table * lambdas / mixed[:, None]).sum(axis=1)"),
)


example("fit_lambdas", TRADE, np.full(4, 0.25), 0.15)
example("fit_lambdas", FALL, np.full(3, 1 / 3), 0.1)
example("fit_lambdas", BABY, np.array([0.5, 0.5]), 1e-6, 1)


@known.examples("fit_lambdas", keeps_input=True)
def fit_lambdas_examples(rng: Generator) -> Calls:
    for size, tolerance, steps in [
        (3, 0.05, 50),
        (4, 0.04, 50),
        (2, 0.03, 50),
        (3, 1e-9, 3),
        (3, 1, 50),
        (4, 0.06, 50),
        (5, 0.03, 50),
        (4, 1e-9, 2),
    ]:
        yield table(rng, 5, size), draw.shares(rng, size), tolerance, steps


mistake("fit_lambdas", "this is only the result; return the whole path", ("np.array(path)", "new"))
mistake("fit_lambdas", "the counts are not divided by the number of tokens", (" / len(table)", ""))
mistake(
    "fit_lambdas",
    "every row is the same array; make a new one in each step",
    (
        "[start]",
        "[start.copy()]",
        "path[-1]",
        "path[-1].copy()",
        "path.append(new)",
        "path[-1][:] = new; path.append(path[-1])",
    ),
)
mistake(
    "fit_lambdas", "the start is missing from the path", ("np.array(path)", "np.array(path[1:])")
)
mistake(
    "fit_lambdas",
    "the final step is missing from the path",
    ("np.array(path)", "np.array(path[:-1])"),
)
mistake("fit_lambdas", "`start` is ignored", ("[start]", "[np.ones(len(start)) / len(start)]"))
mistake(
    "fit_lambdas",
    "convergence is tested on one lambda; all of them must have settled",
    ("np.abs(new - old).max()", "abs(new[0] - old[0])"),
    ("np.abs(new - old).max()", "abs(new[-1] - old[-1])"),
    ("np.abs(new - old).max()", "np.abs(new - old).min()"),
)
mistake(
    "fit_lambdas",
    "a fall is a change too; take absolute values",
    ("np.abs(new - old).max()", "(new - old).max()"),
)
mistake(
    "fit_lambdas",
    "it stops too late; test the largest change",
    ("np.abs(new - old).max()", "np.abs(new - old).sum()"),
)
mistake(
    "fit_lambdas",
    "it takes more steps than `max_steps`",
    ("range(max_steps)", "range(1000)"),
    ("range(max_steps)", "range(max_steps + 1)"),
)
mistake(
    "fit_lambdas",
    "the tolerance is taken as relative; in np.allclose it is `atol`",
    ("np.abs(new - old).max() < tolerance", "np.allclose(new, old, tolerance)"),
)
mistake(
    "fit_lambdas",
    "it stops one step short of `max_steps`",
    ("range(max_steps)", "range(max_steps - 1)"),
)


example("interpolate", TOY, list("abcbba"), list("abab"), 3, 0.01)


@known.examples("interpolate")
def interpolate_examples(rng: Generator) -> Calls:
    for n, tolerance in [
        (1, 0.02),
        (2, 0.05),
        (3, 0.03),
        (3, 0.02),
        (4, 0.05),
        (3, 0.1),
        (3, 0.04),
    ]:
        yield TRAIN, draw.words(rng, 7), [*draw.words(rng, 4), "z"], n, tolerance


mistake(
    "interpolate",
    "the components are estimated on the held-out text; count `train`",
    ("(train, n)", "(heldout, n)"),
)
mistake(
    "interpolate",
    "the held-out text is counted with the training text; keep them apart",
    ("(train, n)", "([*train, *heldout], n)"),
)
mistake(
    "interpolate",
    "the lambdas are fitted on the training text, and collapse",
    ("model, heldout", "model, train"),
)
mistake(
    "interpolate",
    "the lambdas are fitted on the test text; use the held-out text",
    ("model, heldout", "model, test"),
)
mistake(
    "interpolate",
    "this is the cross-entropy of the held-out text, not of the test text",
    ("model, test", "model, heldout"),
)
mistake(
    "interpolate",
    "test words are put in the vocabulary; it is the training types",
    ("    start =", "    model[0].ngrams.update(dict.fromkeys(zip(test), 0))\n    start ="),
)
mistake(
    "interpolate",
    "this is in nats; use base-2 logarithms",
    ("@ lambdas)", "@ lambdas) * np.log(2)"),
)
mistake("interpolate", "this is the perplexity", ("bits(comp", "2 ** bits(comp"))
mistake(
    "interpolate",
    "this is the whole path; the lambdas are its last row",
    ("return lambdas,", "return fit_lambdas(components(model, heldout), start, tolerance),"),
)
mistake(
    "interpolate",
    "the shapes do not fit; for any order n there are n + 1 lambdas",
    ("n + 1, 1 / (n + 1)", "4, 0.25"),
)
mistake(
    "interpolate",
    "`tolerance` is not passed on",
    ("start, tolerance)", "start, 1e-4)"),
    ("start, tolerance)", "start, 1e-3)"),
)


example("push", np.array([0.5, 0.1, 0.4]), 0, 0.0)


@known.examples("push", keeps_input=True)
def push_examples(rng: Generator) -> Calls:
    for size, j, value in [
        (4, 3, 0.9),
        (3, 1, 0.25),
        (2, 0, 0.7),
        (5, 2, 1.0),
        (4, 3, 0.05),
        (4, 1, 0.4),
    ]:
        yield draw.shares(rng, size), j, value


mistake(
    "push",
    "the lambdas do not sum to 1; rescale the others",
    (" * (1 - value) / np.delete(lambdas, j).sum()", ".copy()"),
)
mistake(
    "push",
    "the lambdas do not sum to 1; divide the others by their old total",
    (" / np.delete(lambdas, j).sum()", ""),
)
mistake(
    "push",
    "the pushed lambda is rescaled too; it must equal `value`",
    (
        "* (1 - value) / np.delete(lambdas, j).sum()",
        "+ 0",
        "return pushed",
        "return pushed / pushed.sum()",
    ),
)
mistake(
    "push",
    "the others all change by the same amount; keep their proportions",
    ("* (1 - value) / np.delete(lambdas, j).sum()", "+ (lambdas[j] - value) / (len(lambdas) - 1)"),
)
mistake(
    "push",
    "it is always the last lambda that is set; use `j`",
    ("lambdas, j)", "lambdas, -1)", "pushed[j]", "pushed[-1]"),
)


example("make_buckets", [7, 2, 2, 2, 1], 5)


@known.examples("make_buckets")
def make_buckets_examples(rng: Generator) -> Calls:
    for size, cap in [(8, 12.5), (10, 15), (7, 9), (12, 20), (9, 6.5), (1, 3), (6, 100), (12, 14)]:
        yield rng.integers(1, 9, size).tolist(), cap
    yield from [([5, 1, 4, 1], 9), ([20, 2, 3, 2, 1], 7), ([5, 3, 1], 7)]


mistake("make_buckets", "the count 0 is missing", (" | {0: bucket + 1}", ""))
mistake(
    "make_buckets",
    "the buckets are filled from the rarest histories; begin with the commonest",
    (", reverse=True", ""),
)
mistake("make_buckets", "a bucket may hold exactly the cap", ("> cap", ">= cap"))
mistake(
    "make_buckets",
    "a bucket is closed after it has gone over the cap; look before adding",
    ("held + frequency > cap", "held > cap"),
)
mistake(
    "make_buckets",
    "a group's frequency is its count times the number of its histories",
    ("count * histories", "count"),
)
mistake(
    "make_buckets",
    "the cap limits the total frequency of the histories, not their number",
    ("count * histories", "histories"),
)
mistake(
    "make_buckets",
    "the unseen histories share a bucket; give them their own",
    ("{0: bucket + 1}", "{0: bucket}"),
)
mistake(
    "make_buckets",
    "bucket 0 is left empty; the first group always goes into it",
    ("held > 0 and ", ""),
)
mistake(
    "make_buckets",
    "the group that opens a bucket is not added to its total",
    ("bucket + 1, 0", "bucket + 1, -frequency"),
)
mistake(
    "make_buckets",
    "the total is not reset when a bucket is opened",
    ("bucket + 1, 0", "bucket + 1, held"),
)


example("fit_buckets", SPLIT, np.array([1, 1, 1, 1, 0]), 3, 0.01)


@known.examples("fit_buckets")
def fit_buckets_examples(rng: Generator) -> Calls:
    for size, buckets, n_buckets in [
        (3, "01101", 2),
        (2, "21020", 3),
        (4, "0000", 1),
        (3, "20202", 3),
        (2, "1010", 4),
        (3, "1", 2),
        (4, "10011", 2),
    ]:
        yield table(rng, len(buckets), size), A(list(map(int, buckets))), n_buckets, 0.05


mistake(
    "fit_buckets",
    "EM runs on the whole table for every bucket; select the bucket's rows",
    ("g if len(g) else table", "table"),
)
mistake("fit_buckets", "this is after one step; take the last row of the path", ("[-1]", "[1]"))
mistake(
    "fit_buckets",
    "an empty bucket needs a row too",
    ("range(n_buckets)", "np.unique(buckets)"),
    ("range(n_buckets)", "range(buckets.max() + 1)"),
)
mistake(
    "fit_buckets",
    "EM on an empty bucket divides 0 by 0; fit it on the whole table",
    (" if len(g) else table", ""),
)
mistake(
    "fit_buckets",
    "an empty bucket keeps equal weights; fit it on the whole table",
    (
        " if len(g) else table, start, tolerance)[-1]",
        ", start, tolerance)[-1] if len(g) else start",
    ),
)
mistake(
    "fit_buckets",
    "each EM starts from the last bucket's result; start from equal weights",
    ("[fit_lambdas(", "[start := fit_lambdas("),
)


example(
    "kneser_ney",
    TOY_MODEL,
    ["b", "a", "z", "a"],
    0.75,
    about="the counts of orders 1 to 3 in a b a b c a; tokens b a z a, discount 0.75",
)


@known.examples("kneser_ney")
def kneser_ney_examples(rng: Generator) -> Calls:
    for n, text, discount in [
        (2, "abca", 0.75),
        (3, "abac", 0.3),
        (1, "abz", 0.5),
        (3, "ccbza", 1.0),
        (4, "abab", 0.6),
        (2, "zad", 0.4),
    ]:
        yield model_of(TRAIN[: 16 - 2 * n], n), list(text), discount


mistake(
    "kneser_ney",
    "this uses real counts in the lower order; use continuation counts",
    ("[*continuations, model[-1].ngrams]", "[c.ngrams for c in model]"),
)
mistake(
    "kneser_ney",
    "this counts the different tokens after a word; count those before it",
    ("gram[1:]", "gram[:-1]"),
)
mistake(
    "kneser_ney",
    "an unseen n-gram's count goes negative; stop at 0",
    ("max(counts.get(gram, 0) - discount, 0)", "counts.get(gram, 0) - discount"),
)
mistake(
    "kneser_ney",
    "the lower order's weight lacks t(h), the number of different words",
    (" * types[gram[:-1]]", ""),
)
mistake(
    "kneser_ney",
    "nothing is subtracted from the seen counts",
    ("max(counts.get(gram, 0) - discount, 0)", "counts.get(gram, 0)"),
)
mistake(
    "kneser_ney",
    "the lower order goes only to unseen n-grams; add it for all",
    ("freed * p[i]", "freed * p[i] * (gram not in counts)"),
)
mistake(
    "kneser_ney",
    "a lower order's m(h) must be the sum of that order's continuation counts",
    ("totals[gram[:-1]]", "model[k - 1].histories[gram[:-1]]"),
)
mistake(
    "kneser_ney",
    "an unseen history gets 1/|V|; here it passes to the lower order",
    (
        "    return p",
        "            else:\n                p[i] = 1 / len(model[0].ngrams)\n    return p",
    ),
)
mistake(
    "kneser_ney",
    "an unseen history divides by 0; use the lower order",
    ("if total := totals[gram[:-1]]:", "if (total := totals[gram[:-1]]) >= 0:"),
)
