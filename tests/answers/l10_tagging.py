"""Model-written sample answers for 10_tagging."""

import itertools
import math
from collections import Counter, defaultdict

import numpy as np

from tests.answers import Answers

answers = Answers("10_tagging")
slip = answers.slip


slip(
    "bigram_transitions",
    "changed in place",
    "for path in paths:",
    "for path in paths:\n        path.append(n_tags)",
    "*path, n_tags]",
    "*path]",
)


# Each of these five backtraces still finds the best score, and nearly all the right tags.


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
