"""Model-written sample answers for 04_smoothing."""

import math
from collections import Counter, defaultdict

import numpy as np

from hmmcourse.ngrams import START
from tests.answers import Answers

answers = Answers("04_smoothing")
slip = answers.slip

slip("add_lambda", "denominator grows by |V|", "extra * n_types", "n_types")
slip("add_lambda", "denominator does not grow", "total + extra * n_types", "total or 1")
slip("add_lambda", "only once", "extra * n_types", "extra")
slip("add_lambda", "only the seen", "* n_types", "* len(counts.ngrams)")
slip("add_lambda", "not by N", "counts.histories.get(gram[:-1], 0)", "counts.ngrams.total()")
slip("add_lambda", "unseen history", "* n_types)", "* n_types) if total else 0.0")

slip("good_turing", "not renormalised", "/ total", "/ sum(seen)")
slip("good_turing", "adjusted counts", " / total", "")
slip("good_turing", "N_c times", "n[c] * adjusted[c]", "adjusted[c]")
slip("good_turing", "together", "adjusted[c] / total", "n[c] * adjusted[c] / total")
slip("good_turing", "keep its count", " if n[c + 1] else c", "")
slip("good_turing", "N_0 is", " - len(seen)", "")
slip("good_turing", "factor is c + 1", "(c + 1) *", "c *")

UNIFORM = "1 / len(model[0].ngrams)"
UNSEEN = "counts.ngrams.get(gram, 0) / total"
slip("components", "1/tokens", UNIFORM, "1 / model[0].ngrams.total()")
slip("components", "<s> or", UNIFORM, "1 / (len(model[0].ngrams) + 1)")
slip("components", "in the vocabulary", UNIFORM, "1 / len({*model[0].ngrams, *zip(tokens)})")
slip("components", "gets 0", "    for counts in", "    table[:, 1:] = 0\n    for counts in")
slip("components", "unseen word after a seen", UNSEEN, f"{UNSEEN} or uniform")
slip("components", "columns are reversed", "return table", "return table[:, ::-1]")
slip("components", "not by N", "/ total", "/ counts.ngrams.total()")
slip("components", "first tokens", "return table", "return table[len(model) - 1 :]")
slip(
    "components",
    "lower orders are made uniform",
    "return table",
    "table[[g[:-1] not in counts.histories for g in ngrams(tokens, counts.n)]] = uniform\n"
    "    return table",
)
slip(
    "components",
    "falls back",
    UNSEEN,
    f"{UNSEEN}\n            else:\n                table[i, counts.n] = table[i, counts.n - 1]",
)

E_STEP = "lambdas * ((1 / mixed) @ table)"
slip("expected_counts", "next lambdas", E_STEP, f"{E_STEP} / len(table)")
slip("expected_counts", "numerator", "lambdas * (", "(")
slip("expected_counts", "not divided", E_STEP, "lambdas * table.sum(axis=0)")
slip("expected_counts", "lambdas are ignored", E_STEP, "(1 / table.sum(axis=1)) @ table")
slip("expected_counts", "denominator", "table @ lambdas", "table.sum(axis=1)")
slip(
    "expected_counts", "each token separately", "(1 / mixed) @ table", "table.sum(0) / mixed.mean()"
)
slip(
    "expected_counts",
    "likeliest component",
    E_STEP,
    "np.bincount((table * lambdas).argmax(axis=1), minlength=len(lambdas))",
)
slip("expected_counts", "in place", E_STEP, "(1 / mixed) @ np.multiply(table, lambdas, out=table)")

CHANGE = "np.abs(new - old).max()"
slip("fit_lambdas", "one lambda", CHANGE, "abs(new[0] - old[0])")
slip("fit_lambdas", "one lambda", CHANGE, "abs(new[-1] - old[-1])")
slip("fit_lambdas", "one lambda", CHANGE, "np.abs(new - old).min()")
slip("fit_lambdas", "absolute", CHANGE, "(new - old).max()")
slip("fit_lambdas", "too late", CHANGE, "np.abs(new - old).sum()")
slip("fit_lambdas", "start is missing", "np.array(path)", "np.array(path[1:])")
slip("fit_lambdas", "final step is missing", "np.array(path)", "np.array(path[:-1])")
slip("fit_lambdas", "whole path", "np.array(path)", "new")
slip("fit_lambdas", "max_steps", "range(max_steps)", "range(1000)")
slip("fit_lambdas", "not divided", " / len(table)", "")
slip("fit_lambdas", "`start` is ignored", "[start]", "[np.ones(len(start)) / len(start)]")
slip(
    "fit_lambdas",
    "same array",
    "[start]",
    "[start.copy()]",
    "path[-1]",
    "path[-1].copy()",
    "path.append(new)",
    "path[-1][:] = new; path.append(path[-1])",
)

slip("interpolate", "estimated on the held-out", "(train, n)", "(heldout, n)")
slip("interpolate", "held-out text is counted", "(train, n)", "([*train, *heldout], n)")
slip("interpolate", "fitted on the training", "model, heldout", "model, train")
slip("interpolate", "fitted on the test", "model, heldout", "model, test")
slip("interpolate", "of the held-out text", "model, test", "model, heldout")
slip("interpolate", "nats", "@ lambdas)", "@ lambdas) * np.log(2)")
slip("interpolate", "perplexity", "bits(comp", "2 ** bits(comp")
slip("interpolate", "any order", "n + 1, 1 / (n + 1)", "4, 0.25")
slip(
    "interpolate",
    "in the vocabulary",
    "    start =",
    "    model[0].ngrams.update(dict.fromkeys(zip(test), 0))\n    start =",
)

slip("push", "do not sum to 1", " * (1 - value) / np.delete(lambdas, j).sum()", ".copy()")
slip("push", "their old total", " / np.delete(lambdas, j).sum()", "")
slip(
    "push",
    "rescaled too",
    "* (1 - value) / np.delete(lambdas, j).sum()",
    "+ 0",
    "return pushed",
    "return pushed / pushed.sum()",
)
slip(
    "push",
    "same amount",
    "* (1 - value) / np.delete(lambdas, j).sum()",
    "+ (lambdas[j] - value) / (len(lambdas) - 1)",
)
slip("push", "always the last", "lambdas, j)", "lambdas, -1)", "pushed[j]", "pushed[-1]")
slip("push", "in place", "return pushed", "lambdas[:] = pushed\n    return lambdas")

slip("make_buckets", "from the rarest", ", reverse=True", "")
slip("make_buckets", "exactly", "> cap", ">= cap")
slip("make_buckets", "after it has gone over", "held + frequency > cap", "held > cap")
slip("make_buckets", "times the number", "count * histories", "count")
slip("make_buckets", "not their number", "count * histories", "histories")
slip("make_buckets", "left empty", "held > 0 and ", "")
slip("make_buckets", "count 0 is missing", " | {0: bucket + 1}", "")
slip("make_buckets", "share a bucket", "{0: bucket + 1}", "{0: bucket}")

slip("fit_buckets", "whole table for every", "g if len(g) else table", "table")
slip(
    "fit_buckets",
    "keeps equal weights",
    " if len(g) else table, start, tolerance)[-1]",
    ", start, tolerance)[-1] if len(g) else start",
)
slip("fit_buckets", "needs a row", "range(n_buckets)", "np.unique(buckets)")
slip("fit_buckets", "needs a row", "range(n_buckets)", "range(buckets.max() + 1)")
slip("fit_buckets", "divides 0 by 0", " if len(g) else table", "")
slip("fit_buckets", "last row of", "[-1]", "[1]")

slip(
    "kneser_ney",
    "real counts in the lower",
    "[*continuations, model[-1].ngrams]",
    "[c.ngrams for c in model]",
)
slip("kneser_ney", "tokens after", "gram[1:]", "gram[:-1]")
slip(
    "kneser_ney",
    "negative",
    "max(counts.get(gram, 0) - discount, 0)",
    "counts.get(gram, 0) - discount",
)
slip("kneser_ney", "t(h)", " * types[gram[:-1]]", "")
slip(
    "kneser_ney",
    "nothing is subtracted",
    "max(counts.get(gram, 0) - discount, 0)",
    "counts.get(gram, 0)",
)
slip("kneser_ney", "only to unseen", "freed * p[i]", "freed * p[i] * (gram not in counts)")
slip("kneser_ney", "sum of that order's", "totals[gram[:-1]]", "model[k - 1].histories[gram[:-1]]")
slip(
    "kneser_ney",
    "unseen history",
    "    return p",
    f"            else:\n                p[i] = {UNIFORM}\n    return p",
)


@answers.right("add_lambda")
def add_lambda_as_a_mixture(counts, gram, n_types, extra):
    total = counts.histories[gram[:-1]]
    trust = total / (total + extra * n_types)
    return trust * counts.ngrams[gram] / max(total, 1) + (1 - trust) / n_types


@answers.right("good_turing")
def good_turing_with_arrays(seen, n_possible):
    n = np.append(np.bincount(seen), 0).astype(float)
    n[0] = n_possible - len(seen)
    c = np.flatnonzero(n)
    raw = np.where(n[c + 1] > 0, (c + 1) * n[c + 1] / n[c], c) / sum(seen)
    return dict(zip(c[::-1], raw[::-1] / (raw @ n[c])))


@answers.right("components")
def components_row_by_row(model, tokens):
    size, padded, rows = len(model[0].ngrams), [START] * len(model) + list(tokens), []
    for end in range(len(model), len(padded)):
        rows.append([1 / size])
        for k, counts in enumerate(model):
            history = tuple(padded[end - k : end])
            total = counts.histories[history]
            rows[-1].append(counts.ngrams[(*history, padded[end])] / total if total else 1 / size)
    return rows


@answers.right("expected_counts")
def expected_counts_with_loops(table, lambdas):
    counts = [0.0] * len(lambdas)
    for row in table:
        joint = [weight * p for weight, p in zip(lambdas, row)]
        for j, p in enumerate(joint):
            counts[j] += p / math.fsum(joint)
    return counts


@answers.right("expected_counts")
def expected_counts_from_a_table_of_shares(table, lambdas):
    joint = table * lambdas
    return (joint / joint.sum(axis=1, keepdims=True)).sum(axis=0)


@answers.right("fit_lambdas")
def fit_lambdas_with_lists(table, start, tolerance, max_steps=1000):
    path = [list(start)]
    while len(path) < 2 or any(abs(a - b) >= tolerance for a, b in zip(*path[-2:])):
        counts = [0.0] * len(start)
        for row in table.tolist():
            mixed = sum(weight * p for weight, p in zip(path[-1], row))
            counts = [c + weight * p / mixed for c, weight, p in zip(counts, path[-1], row)]
        path.append([count / sum(counts) for count in counts])
    return path[: max_steps + 1]


@answers.right("interpolate")
def interpolate_with_a_loop(train, heldout, test, n, tolerance):
    tuning, scoring = (np.array(components(count_orders(train, n), t)) for t in (heldout, test))
    *_, lambdas = fit_lambdas(tuning, np.ones(n + 1) / (n + 1), tolerance)
    return list(lambdas), -sum(math.log2(row @ lambdas) for row in scoring) / len(test)


@answers.right("push")
def push_with_a_list(lambdas, j, value):
    return [value if k == j else x * (1 - value) / (1 - lambdas[j]) for k, x in enumerate(lambdas)]


@answers.right("make_buckets")
def make_buckets_as_lists(seen, cap):
    buckets = []
    for count in sorted(set(seen))[::-1]:
        group = [c for c in seen if c == count]
        if buckets and sum(buckets[-1] + group) <= cap:
            buckets[-1] += group
        else:
            buckets.append(group)
    return {count: b for b, bucket in enumerate([*buckets, [0]]) for count in bucket}


@answers.right("fit_buckets")
def fit_buckets_by_overwriting(table, buckets, n_buckets, tolerance):
    start = np.ones_like(table[0]) / len(table[0])
    result, rows = [fit_lambdas(table, start, tolerance)[-1]] * n_buckets, defaultdict(list)
    for row, bucket in zip(table, buckets):
        rows[bucket].append(row)
    for bucket in rows:
        result[bucket] = fit_lambdas(np.array(rows[bucket]), start, tolerance)[-1]
    return result


@answers.right("kneser_ney")
def kneser_ney_by_recursion(model, tokens, discount):
    after = defaultdict(Counter)
    for gram, count in model[-1].ngrams.items():
        after[gram[:-1]][gram[-1]] = count
    for counts in model[1:]:
        for gram in counts.ngrams:
            after[gram[1:-1]][gram[-1]] += 1

    def p(history, word):
        lower = p(history[1:], word) if history else 1 / len(model[0].ngrams)
        if not (row := after[history]):
            return lower
        return (
            max(row[word] - discount, 0) / row.total() + discount * len(row) / row.total() * lower
        )

    return [p(gram[:-1], gram[-1]) for gram in ngrams(tokens, len(model))]
