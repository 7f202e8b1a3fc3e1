"""Model-written sample answers for 10_tagging."""

import itertools
import math
from collections import Counter, defaultdict

import numpy as np

from tests.answers import Answers

answers = Answers("10_tagging")
slip = answers.slip

slip("most_frequent_tags", "first tag", "[tag] += 1", "[tag] = 1")
slip("most_frequent_tags", "alphabet", "seen.most_common(1)[0][0]", "max(seen)")
slip("most_frequent_tags", "lower case", "counts[word]", "counts[word.lower()]")

EMITTED = "np.bincount(np.concatenate(paths), minlength=n_tags + 1)[:, None]"
slip("bigram_transitions", "emission totals", "counts.sum(axis=1, keepdims=True)", EMITTED)
slip("bigram_transitions", "emission totals", "/ counts.sum()", "/ sum(map(len, paths))")
slip("bigram_transitions", "column totals", "axis=1, keepdims", "axis=0, keepdims")
slip("bigram_transitions", "end of the sentence", "*path, n_tags]", "*path]")
slip("bigram_transitions", "uniform", "(1 - weight) * unigram", "(1 - weight) / len(counts)")
slip("bigram_transitions", "never occurs", "1), unigram)", "1), 0)")
slip(
    "bigram_transitions",
    "weight",
    "weight * bigram + (1 - weight)",
    "(1 - weight) * bigram + weight",
)
slip(
    "bigram_transitions",
    "changed in place",
    "for path in paths:",
    "for path in paths:\n        path.append(n_tags)",
    "*path, n_tags]",
    "*path]",
)

slip(
    "word_shape",
    "wrong order",
    "if word.isdigit()",
    'if first: return "<first word>"\n    if word.isdigit()',
)
slip("word_shape", "wrong order", '",": "comma", ".": "period"', '".": "period", ",": "comma"')
slip(
    "word_shape",
    "wrong order",
    "if any(map(str.isalpha, word))",
    "if word.isalnum() and not word.isdigit()",
)
slip("word_shape", "no letter", "word.isalpha() and ", "")
slip("word_shape", "A to Z", "word[0].isupper()", '"A" <= word[0] <= "Z"')

slip("local_scores", "zeroes the trellis", "get(key, totals)", "get(key, 0 * totals)")
slip(
    "local_scores",
    "zeroes the trellis",
    "word_shape(word, t == 0)",
    "word",
    "key, totals",
    "key, 0 * totals",
)
slip(
    "local_scores",
    "p(tag | word)",
    "totals) for key in keys]) / totals",
    "totals) / counts.get(key, totals).sum() for key in keys])",
)
slip("local_scores", "only position 0", "t == 0", "True")
slip("local_scores", "first word", "t == 0", "False")
slip("local_scores", "missing from", "counts.get(key, totals)", "counts[key]")

slip(
    "suffix_model",
    "whole word",
    "len(word) - length :",
    "-length:",
    "model[suffix[1:]]",
    "model.get(suffix[1:], prior)",
)
slip("suffix_model", "whole word", "len(word) - length :", "-length:")
slip("suffix_model", "with the prior", "model[suffix[1:]] if suffix else prior", "prior")
slip("suffix_model", "exactly `longest`", "len(word)) + 1", "len(word))")
slip(
    "suffix_model",
    "short word",
    "min(longest, len(word))",
    "longest",
    "len(word) - length",
    "max(0, len(word) - length)",
)
slip("suffix_model", "first letter", "suffix[1:]", "suffix[:-1]")
slip("suffix_model", "denominator", ".sum() + strength", ".sum() + 1")

slip("bayes_scores", "used as the emission", "guesses / prior", "guesses")
slip("bayes_scores", "multiplied", "guesses / prior", "guesses * prior")
slip("bayes_scores", "own row", "max(axis=1, keepdims=True)", "max()")
slip("bayes_scores", "exactly at", ">=", ">")

slip("count_trigrams", "mismatched start", "[n_tags, n_tags, *path", "[n_tags, *path")
slip("count_trigrams", "no end score", "*path, n_tags]", "*path]")
slip("count_trigrams", "one boundary behind", "*path, n_tags]", "*path, n_tags, n_tags]")

slip("deleted_interpolation", "not deleted", " - 1", "")
slip("deleted_interpolation", "one vote", "weights=counts[h, i, j], ", "")
slip(
    "deleted_interpolation",
    "tie",
    "np.argmax(fractions, axis=0)",
    "2 - np.argmax(fractions[::-1], axis=0)",
)
slip("deleted_interpolation", "reverse order", "votes / votes", "votes[::-1] / votes")
slip("deleted_interpolation", "sum to 1", " / votes.sum()", "")
slip("deleted_interpolation", "denominators", "] - 1, 1)", "], 1)", "sum() - 1", "sum()")

slip("trigram_transitions", "unseen history", "1), estimate)", "1), 0)")
slip(
    "trigram_transitions",
    "reverse order",
    "lambdas[0]",
    "lambdas[2]",
    "lambdas[1:]",
    "lambdas[1::-1]",
)
slip("trigram_transitions", "wrong axis", "[counts.sum(axis=0), ", "[counts.sum(axis=1), ")

# Each of these five backtraces still finds the best score, and nearly all the right tags.
LEADERS = "psi.append(max(delta, key=delta.get)[1])"
COLUMN_WINNERS = ("psi.append(back)", LEADERS, "reversed(psi)", "[]", "path[::-1]", "psi")
slip("beam_viterbi", "backtrace is broken", *COLUMN_WINNERS)
slip("beam_viterbi", "backtrace is broken", *COLUMN_WINNERS[:-1], "psi[:-1] + [j]")
slip(
    "beam_viterbi",
    "backtrace is broken",
    "if pair not in column",
    "back[pair] = h\n                    if pair not in column",
)
slip("beam_viterbi", "backtrace is broken", "= score, h", "= score, back.get(pair, h)")
slip("beam_viterbi", "backtrace", "path = []", "path, (i, j) = [], max(delta, key=delta.get)")
slip("beam_viterbi", "reversed", "path[::-1]", "path")
slip("beam_viterbi", "no end score", " + transition[i][j][boundary]", "")
slip("beam_viterbi", "mismatched start", "(boundary, boundary)", "(0, boundary)")
slip("beam_viterbi", "overwrites", "pair not in column or score > column[pair]", "True")
slip("beam_viterbi", "prunes nothing", "so_far >= floor", "True")
slip(
    "beam_viterbi",
    "exactly `beam`",
    "so_far >= floor",
    "so_far > floor or so_far == max(delta.values())",
)


@answers.right("most_frequent_tags")
def last_of_the_tied_tags(tagged):
    counts = Counter(pair for sentence in tagged for pair in sentence)
    return dict(sorted(counts, key=counts.get))


@answers.right("bigram_transitions")
def bigrams_in_lists(paths, n_tags, weight):
    stream = [n_tags] + [tag for path in paths for tag in [*path, n_tags]]
    pairs, single = Counter(zip(stream, stream[1:])), Counter(stream[1:])
    unigram = [single[j] / single.total() for j in range(n_tags + 1)]
    return [
        [weight * pairs[i, j] / single[i] + (1 - weight) * p for j, p in enumerate(unigram)]
        if single[i]
        else unigram
        for i in range(n_tags + 1)
    ]


@answers.right("word_shape")
def table_of_rules(word, first):
    digits = sum(c.isdigit() for c in word)
    rules = {
        "two digits": digits == len(word) == 2,
        "four digits": digits == len(word) == 4,
        "digit and letter": digits and any(c.isalpha() for c in word),
        "digit and dash": digits and "-" in word,
        "digit and slash": digits and "/" in word,
        "digit and comma": digits and "," in word,
        "digit and period": digits and "." in word,
        "other number": digits,
        "all capitals": all(c.isupper() for c in word),
        "initial": len(word) == 2 and word.isupper() and word.endswith("."),
        "first word": first,
        "capitalised": word[0].isupper(),
        "lower case": word.islower(),
        "other": True,
    }
    return "<" + next(name for name, fits in rules.items() if fits) + ">"


@answers.right("local_scores")
def row_by_row(words, counts, totals):
    rows = np.zeros((len(words), len(totals)))
    for t, word in enumerate(words):
        if word not in counts:
            word = word_shape(word, first=t == 0)
        if word in counts:
            rows[t] = np.log(counts[word]) - np.log(totals)
    return rows


@answers.right("suffix_model")
def length_by_length(pairs, prior, longest, strength):
    model = {}
    for n in range(longest + 1):
        ends = [(word[-n:] if n else "", tag) for word, tag in pairs if len(word) >= n]
        counts, totals = Counter(ends), Counter(end for end, _ in ends)
        for end, total in totals.items():
            share = total / (total + strength)
            model[end] = [
                share * counts[end, j] / total + (1 - share) * p
                for j, p in enumerate(model[end[1:]] if n else prior)
            ]
    return model


@answers.right("bayes_scores")
def entry_by_entry(guesses, prior, cutoff):
    return [
        [math.log(p / q) if p and p / max(row) >= cutoff else -math.inf for p, q in zip(row, prior)]
        for row in guesses
    ]


@answers.right("count_trigrams")
def floats_by_add_at(paths, n_tags):
    counts = np.zeros((n_tags + 1,) * 3)
    for path in paths:
        padded = np.array([-1, -1, *path, -1])
        np.add.at(counts, (padded[:-2], padded[1:-1], padded[2:]), 1)
    return counts


@answers.right("deleted_interpolation")
def vote_in_a_loop(counts):
    votes = [0, 0, 0]
    for h, i, j in np.argwhere(counts):
        rows = [counts.sum(axis=(0, 1)), counts[:, i].sum(axis=0), counts[h, i]]
        fractions = [(row[j] - 1) / (row.sum() - 1) if row.sum() > 1 else 0 for row in rows]
        votes[fractions.index(max(fractions))] += counts[h, i, j]
    return tuple(vote / sum(votes) for vote in votes)


@answers.right("trigram_transitions")
def history_by_history(counts, lambdas):
    table = np.zeros(counts.shape)
    for h, i in itertools.product(range(len(counts)), repeat=2):
        rows = [counts.sum(axis=(0, 1)), counts[:, i].sum(axis=0), counts[h, i]]
        for k in (1, 2):
            rows[k] = rows[k] if rows[k].any() else rows[k - 1]
        table[h, i] = sum(weight * row / row.sum() for weight, row in zip(lambdas, rows))
    return table


@answers.right("beam_viterbi")
def whole_paths_and_last_of_ties(transition, lattice, beam):
    alive = [(0.0, [-1, -1])]
    for candidates in lattice:
        top = max(score for score, _ in alive)
        grown = [
            (score + emission + transition[path[-2]][path[-1]][tag], path + [tag])
            for score, path in alive
            if top - score <= beam
            for tag, emission in candidates.items()
        ]
        alive = list({tuple(path[-2:]): (score, path) for score, path in sorted(grown)}.values())
    score, path = max((s + transition[path[-2]][path[-1]][-1], path) for s, path in alive)
    return np.array(path[2:]), score


@answers.right("suffix_model")
def counts_in_lists(pairs, prior, longest, strength):
    counts = defaultdict(lambda: [0] * len(prior))
    for word, tag in pairs:
        for start in range(max(0, len(word) - longest), len(word) + 1):
            counts[word[start:]][tag] += 1

    def estimate(suffix):
        shorter = estimate(suffix[1:]) if suffix else prior
        return (counts[suffix] + strength * shorter) / (sum(counts[suffix]) + strength)

    return {suffix: estimate(suffix) for suffix in counts}


@answers.right("local_scores")
def cell_by_cell(words, counts, totals):
    scores = np.zeros((len(words), len(totals)))
    for t, word in enumerate(words):
        key = word if word in counts else word_shape(word, t == 0)
        for j, count in enumerate(counts.get(key, [])):
            scores[t, j] = log(count / totals[j])
    return scores


@answers.right("bayes_scores")
def zeroes_in_place(guesses, prior, cutoff):
    for row in guesses:
        row[row < cutoff * max(row)] = 0
    return np.log(guesses) - np.log(prior)


@answers.right("beam_viterbi")
def pairs_as_backpointers(transition, lattice, beam):
    boundary = len(transition) - 1
    column, links = {(boundary, boundary): 0.0}, []
    for candidates in lattice:
        top, following, back = max(column.values()), {}, {}
        for (h, i), so_far in column.items():
            if top - so_far > beam:
                continue
            for j, emission in candidates.items():
                score = so_far + transition[h][i][j] + emission
                if (i, j) not in following or score > following[i, j]:
                    following[i, j], back[i, j] = score, (h, i)
        column = following
        links.append(back)
    final = {(i, j): score + transition[i][j][boundary] for (i, j), score in column.items()}
    pair, path = max(final, key=final.get), []
    for back in reversed(links):
        path.append(pair[1])
        pair = back[pair]
    return path[::-1], max(final.values())
