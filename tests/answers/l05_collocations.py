"""Model-written sample answers for 05_collocations."""

import heapq
import math
from collections import Counter, defaultdict

import numpy as np

from tests.answers import Answers

answers = Answers("05_collocations")
slip = answers.slip

slip("contingency", "too slow", "total - left", "pairs.total() - left")


@answers.wrong("content_pairs", "changed in place")
def deletes_from_the_input(pairs, stop):
    for pair in list(pairs):
        if not all(word.isalpha() and word.lower() not in stop for word in pair):
            del pairs[pair]
    return pairs


@answers.wrong("window_pairs", "too slow")
def tries_every_two_positions(tokens, nearest, farthest):
    places = ((i, j) for j in range(len(tokens)) for i in range(j))
    return Counter((tokens[i], tokens[j]) for i, j in places if nearest <= j - i <= farthest)


@answers.right("content_pairs")
def content_in_a_plain_dictionary(pairs, stop):
    kept = {}
    for pair in pairs:
        if "".join(pair).isalpha() and not {word.lower() for word in pair} & set(stop):
            kept[pair] = pairs[pair]
    return kept


@answers.right("matching_phrases")
def phrases_from_every_span(sentences, patterns):
    spans = (s[i:j] for s in sentences for j in range(len(s) + 1) for i in range(j))
    return Counter(words for words, tags in (zip(*span) for span in spans) if tags in patterns)


@answers.right("contingency")
def tables_from_nested_dictionaries(pairs, wanted):
    after, before = defaultdict(dict), defaultdict(dict)
    for v, w in pairs:
        after[v][w] = before[w][v] = pairs[v, w]
    rows = {v: sum(row.values()) for v, row in after.items()}
    columns = {w: sum(column.values()) for w, column in before.items()}
    total, tables = sum(rows.values()), {}
    for v, w in wanted:
        both = after[v].get(w, 0)
        cells = [both, rows.get(v, 0) - both, columns.get(w, 0) - both]
        tables[v, w] = [*cells, total - sum(cells)]
    return tables


@answers.right("expected")
def expected_as_an_outer_product(table):
    square = np.reshape(table, (2, 2))
    return (np.outer(square.sum(1), square.sum(0)) / square.sum()).ravel()


@answers.right("t_score")
def t_from_probabilities(table):
    a, b, c, _ = table
    n = sum(table)
    return (a / n - (a + b) / n * (a + c) / n) / math.sqrt(a / n / n)


@answers.right("chi_square")
def shortcut_in_python_integers(table):
    a, b, c, d = table
    margins = (a + b) * (c + d) * (a + c) * (b + d)
    return sum(table) * (a * d - b * c) ** 2 / margins if margins else 0


@answers.right("pmi")
def pmi_as_a_sum_of_logarithms(table):
    a, b, c, _ = table
    if a == 0:
        return -np.inf
    return np.log2(a) + np.log2(sum(table)) - np.log2(a + b) - np.log2(a + c)


@answers.right("top_pmi")
def top_with_other_ties(pairs, k, min_word, min_pair):
    heap = []
    for (v, w), count in pairs.items():
        left = sum(n for pair, n in pairs.items() if pair[0] == v)
        right = sum(n for pair, n in pairs.items() if pair[1] == w)
        if count >= min_pair and min(left, right) >= min_word:
            heap.append((math.log2(count * pairs.total() / left / right), [v, w]))
    return [[pair, score] for score, pair in heapq.nlargest(k, heap)]


@answers.right("average_information")
def information_with_nansum(table):
    p = np.reshape(table, (2, 2)) / sum(table)
    return np.nansum(p * np.log2(p / p.sum(0) / p.sum(1)[:, None]))


@answers.right("window_pairs")
def window_position_by_position(tokens, nearest, farthest):
    pairs = Counter()
    for i in range(len(tokens)):
        for j in range(i + nearest, i + farthest + 1):
            if j < len(tokens):
                pairs.update([(tokens[i], tokens[j])])
    return pairs


@answers.right("top_pmi")
def top_from_the_tables_of_all_pairs(pairs, k, min_word, min_pair):
    scored = []
    for pair, o in contingency(pairs, list(pairs)).items():
        if o[0] >= min_pair and o[0] + o[1] >= min_word and o[0] + o[2] >= min_word:
            scored.append((pair, pmi(o)))
    scored.sort(key=lambda entry: entry[1], reverse=True)
    return scored[:k]


@answers.right("average_information")
def information_cell_by_cell(table):
    total = 0.0
    for o, e in zip(table, expected(table)):
        if o:
            total += o / sum(table) * math.log2(o / e)
    return total


@answers.right("window_pairs")
def window_clipped_at_the_end(tokens, nearest, farthest):
    pairs = Counter()
    for i in range(len(tokens)):
        for j in range(i + nearest, min(i + farthest + 1, len(tokens))):
            pairs[tokens[i], tokens[j]] += 1
    return pairs
