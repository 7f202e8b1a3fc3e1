# %% [markdown]
# # 5. Collocations
#
# Tea is *strong* and engines are *powerful*. Rain is *heavy*, you *make* a decision and you *pay* attention. *Powerful tea* breaks no rule of grammar, and everyone would understand it, yet nobody says it.
#
# **Can a program find the words that belong together, just by counting?** It can, but the commonest pair of words in English is *of the*. The art lies in comparing a count with what chance would have given.
#
# By the end you will be able to
#
# - pull phrases out of a text with a stop list and with patterns of tags;
# - test whether two words meet more often than chance allows, and say when such a test misleads;
# - rank pairs by pointwise and by average mutual information, and predict how the lists will differ;
# - find words that attract each other from a distance.
#
# **Time:** about three and a half hours. **Before this:** lesson 1 for independence and the binomial distribution, and lesson 2 for mutual information. Lesson 6 builds word classes from the same counts.
#
# Run the cells in order, and the check after each exercise. If you are stuck, open the hints under the check, one at a time. Plain loops earn full marks. You may call your earlier answers: a mistake in one of them costs marks only in its own exercise.

# %% given="setup"
import random
from collections import Counter
from collections.abc import Callable, Mapping, Sequence, Set
from itertools import pairwise
from math import inf, log, log2, sqrt

import numpy as np

from hmmcourse import Lesson, data
from hmmcourse.examples.l05_collocations import (
    CRITICAL_CHI_SQUARE,
    CRITICAL_T,
    DARWIN,
    DARWIN_TOP,
    PATTERNS,
    STOP_WORDS,
    TEA,
    Pair,
    Table,
)
from hmmcourse.own_text import is_english, is_word, warn_if_few
from hmmcourse.play import l05_collocations as play
from hmmcourse.plots import l05_collocations as plots

lesson = Lesson("05_collocations")

# %% [markdown]
# ## What belongs together?
#
# A **collocation** is a combination of words that is the conventional way of saying something. Dictionaries list collocations, learners have to memorise them, and translating them word by word goes wrong. There are three signs of one, and the more of them a phrase shows, the nearer it is to an idiom.
#
# | sign | meaning | example |
# |---|---|---|
# | not compositional | the whole means more than its parts, or something else | *white wine* is yellow; *red tape* is not tape |
# | not substitutable | a word of the same meaning will not do | *strong tea*, not *powerful tea* |
# | not modifiable | it resists extra words and changes of form | *kick the bucket*, not *kick the old buckets* |
#
# Two neighbouring ideas are easily confused with this one. A **term** is the name of a concept in some field, such as *natural selection*; it may be a collocation, or a single word. An **association** is a tendency to appear in the same passages, in any order and at any distance, as *doctor* and *hospital* do.
#
# Associated words often stand in a **lexical relation**, which holds between their meanings:
#
# | relation | the words mean | example |
# |---|---|---|
# | synonymy | nearly the same | *strong*, *powerful* |
# | antonymy | opposites | *strong*, *weak* |
# | hyponymy | a kind, and what it is a kind of (its hypernym) | *tea*, *drink* |
# | meronymy | a part, and its whole (its holonym) | *spout*, *teapot* |
#
# One spelling may also have several meanings, related (**polysemy**: a *strong* man, *strong* tea) or not (**homonymy**: the *bank* of a river, a *bank* that lends). Counts see only spellings. They will give us candidates, and it takes a reader to say which kind each one is.
#
# ## Counting and filtering
#
# Start with the bigrams of a text. In this lesson there is no padding, punctuation marks are tokens, and pairs run on across the ends of sentences. So the 21 tokens of our toy text make 20 pairs.

# %%
tea = Counter(pairwise(TEA))
print(*TEA)
print(tea.total(), "pairs; the commonest:", tea.most_common(3))

# %% [markdown]
# A `Counter` stores only the pairs that occur, so it can never outgrow the text. A table with a row and a column for each of 50,000 words would have 2.5 billion cells, and a million tokens could fill at most one in 2,500.
#
# Even here, *tea .* beats *strong tea*. Pairs of common tokens are common, whether or not they belong together. The bluntest cure is a **stop list**: a set of function words, such as *the*, *of* and *is*, that we refuse to see in a candidate.
#
# ### Exercise 1: apply a stop list (6 points)
#
# Return a new `Counter` of the pairs in which both tokens are content words, with their counts. A content word consists of letters only, and its lower-case form is not in `stop`. Keep the words as they are spelt, and leave `pairs` unchanged.
#
# `is_word(token)` tests for letters. So does `token.isalpha()`, and either earns the marks, but that one rejects the combining marks with which Hindi and many other languages write their vowels.


# %% answer="content_pairs"
def content_pairs(pairs: Counter[Pair], stop: Set[str]) -> Counter[Pair]:
    """The pairs of two content words, with their counts."""

    ### BEGIN SOLUTION
    def content(word: str) -> bool:
        return is_word(word) and word.lower() not in stop

    return Counter({(v, w): n for (v, w), n in pairs.items() if content(v) and content(w)})
    ### END SOLUTION


# %% check="content_pairs" points=6
lesson.check("content_pairs")

# %% tags=["experiment"]
corpus = data.load("brown").lower()  # or the path of your own text
bigrams = Counter(pairwise(corpus.tokens))
print(f"{corpus.name}: {bigrams.total():,} pairs, of which {len(bigrams):,} are different")
warn_if_few(len(corpus.tokens), 20_000, f"tokens in {corpus.name}")
stop_words = STOP_WORDS
if not is_english(corpus.tokens):
    stop_words = frozenset(word for word, _ in Counter(corpus.tokens).most_common(50))
    print("Note: this is not English, so its 50 commonest tokens serve as the stop list.")


# %% tags=["experiment"]
def commonest(counts: Mapping[Pair, int] | Mapping[tuple[str, ...], int]) -> list[tuple[str, ...]]:
    """The twelve commonest phrases, each with its count in brackets."""
    return [(*phrase, f"({n:,})") for phrase, n in Counter(counts).most_common(12)]


if lesson.ready("content_pairs"):
    content = content_pairs(bigrams, stop_words)
    plots.side_by_side({"all pairs": commonest(bigrams), "content pairs": commonest(content)})

# %% [markdown]
# (This edition of the Brown corpus doubles its semicolons and question marks, hence `; ;` and `? ?`.) The list on the right is a great improvement for so little work. But a stop list has to be written for each language, and it throws away every phrase with a small word in it, such as *point of view*.
#
# If the text is tagged with parts of speech, we can ask for the *shape* of a phrase instead. Justeson and Katz observed that most technical terms in English have one of a few shapes, made of adjectives (ADJ), nouns (NOUN) and at most one preposition (ADP):

# %%
print(*map(" ".join, PATTERNS), sep="\n")

# %% [markdown]
# ### Exercise 2: match tag patterns (10 points)
#
# Each sentence is a list of `(word, tag)`. Count every run of consecutive words whose tags are exactly one of the `patterns`, under the tuple of its words. A pattern is a tuple of one or more tags, and no pattern is listed twice. A run stays within one sentence.
#
# Runs may overlap, and all of them count. With `PATTERNS`, *strong*/ADJ *mint*/NOUN *tea*/NOUN gives *strong mint*, *mint tea* and *strong mint tea*.


# %% answer="matching_phrases"
def matching_phrases(
    sentences: Sequence[Sequence[tuple[str, str]]], patterns: Sequence[tuple[str, ...]]
) -> Counter[tuple[str, ...]]:
    """How often each phrase occurs with tags that form one of the patterns."""
    ### BEGIN SOLUTION
    found: Counter[tuple[str, ...]] = Counter()
    for sentence in sentences:
        words = tuple(word for word, _ in sentence)
        tags = tuple(tag for _, tag in sentence)
        for pattern in patterns:
            n = len(pattern)
            for i in range(len(tags) - n + 1):
                if tags[i : i + n] == pattern:
                    found[words[i : i + n]] += 1
    return found
    ### END SOLUTION


# %% check="matching_phrases" points=10
lesson.check("matching_phrases")

# %% [markdown]
# For this we need a tagged corpus: emails, blogs and reviews from the web. Its proper nouns have a tag of their own, PROPN, so the patterns pass over most names. Add `("PROPN", "PROPN")` to them if you want those too.

# %% tags=["experiment"]
treebank = data.load("ewt-train", tags="upos").lower()  # or the path of your own tagged text

# %% tags=["experiment"]
if lesson.ready("matching_phrases"):
    phrases = matching_phrases(treebank.tagged, PATTERNS)
    by_length = {n: {p: count for p, count in phrases.items() if len(p) == n} for n in (2, 3)}
    print(treebank.name, "\n")
    plots.side_by_side({f"{n} words": commonest(found) for n, found in by_length.items()})

# %% [markdown]
# Phrases with a preposition are back. Some entries are terms or fixed expressions, but others are on the list merely because their words are common. To tell the two apart, we need to know how often the words would have met anyway.
#
# ## Observed and expected
#
# Take a pair $(v, w)$, seen $c(v, w)$ times among the $N$ pairs of a text. Let $c_\text{left}(v)$ count the pairs that have $v$ on the left, and $c_\text{right}(w)$ those that have $w$ on the right. These are the **marginals** of lesson 2.
#
# Ask two questions of each of the $N$ pairs: is its left word $v$, and is its right word $w$? The answers sort the pairs into the four cells of a **contingency table** of observed counts $O_{ij}$. For *strong tea* in the toy text:
#
# | | right word is *tea* | right word is not | total |
# |---|---|---|---|
# | **left word is *strong*** | $O_{11} = 2$ | $O_{12} = 2$ | $c_\text{left} = 4$ |
# | **left word is not** | $O_{21} = 1$ | $O_{22} = 15$ | 16 |
# | **total** | $c_\text{right} = 3$ | 17 | $N = 20$ |
#
# $O_{12}$ holds *strong man* and *strong coffee*, and $O_{21}$ holds *the tea*. Each pair is in exactly one cell, so the cells add up to $N$. The marginals are the *totals* of the first row and the first column; they are not cells.
#
# ### Exercise 3: contingency tables (12 points)
#
# Return a dictionary that gives each pair in `wanted` its table, as a tuple of four integers $(O_{11}, O_{12}, O_{21}, O_{22})$. Take the marginals and $N$ from all of `pairs`, however few are wanted. A wanted pair, or either of its words, may never have been seen.
#
# **3 of the points are for speed**: the time must grow with `len(pairs) + len(wanted)`, not with their product. Add up the marginals and $N$ once, before you go through `wanted`, and build no $V \times V$ array.


# %% answer="contingency"
def contingency(pairs: Counter[Pair], wanted: Sequence[Pair]) -> dict[Pair, Table]:
    """The table (O11, O12, O21, O22) of each wanted pair."""
    ### BEGIN SOLUTION
    left: Counter[str] = Counter()
    right: Counter[str] = Counter()
    for (v, w), count in pairs.items():
        left[v] += count
        right[w] += count
    total, tables = pairs.total(), {}
    for v, w in wanted:
        both = pairs[v, w]
        tables[v, w] = (both, left[v] - both, right[w] - both, total - left[v] - right[w] + both)
    return tables
    ### END SOLUTION


# %% check="contingency" points=12
lesson.check("contingency")

# %% [markdown]
# Now suppose that the two words take no notice of each other. This is the **null hypothesis**, that the left and the right word are independent: $p(v, w) = p_\text{left}(v) \, p_\text{right}(w)$.
#
# *Strong* opens 4 pairs in 20 and *tea* closes 3 in 20, so we would expect *strong tea* $20 \cdot \frac{4}{20} \cdot \frac{3}{20} = 0.6$ times. That is the **expected count** $E_{11}$. The same reasoning gives one for every cell. How many pairs would you expect to open with *strong* and close with another word? Work it out before you go on; you should get $E_{12} = 3.4$.
#
# ### Exercise 4: expected counts (6 points)
#
# Return the counts $(E_{11}, E_{12}, E_{21}, E_{22})$ that independent words would give, unrounded, if the totals of the rows and of the columns were those of `table`.
#
# Here and from now on, a table is a tuple of four counts in the order of exercise 3, not all zero. The counts may be in the millions. Python's own integers are safe at any size, but products of NumPy integers overflow, so make any array one of floats: `np.array(table, dtype=float)`.


# %% answer="expected"
def expected(table: Table) -> tuple[float, ...]:
    """The four counts that independent words with these marginals would give on average."""
    ### BEGIN SOLUTION
    o11, o12, o21, o22 = table
    rows, columns = (o11 + o12, o21 + o22), (o11 + o21, o12 + o22)
    return tuple(row * column / sum(table) for row in rows for column in columns)
    ### END SOLUTION


# %% check="expected" points=6
lesson.check("expected")

# %% [markdown]
# We shall follow three pairs through the lesson: *strong tea*, and two from the 221,097 bigrams of Darwin's *On the Origin of Species* (the file `TEXTEN1.txt` of lesson 2). There *general* occurs 108 times, *term* 40 times and *general term* twice; *true* occurs 84 times, *species* 1,779 times and *true species* 9 times.

# %%
three = {"strong tea": (2, 2, 1, 15), **DARWIN}
if lesson.ready("expected"):
    for name, table in three.items():
        print(f"{name:14}observed {table!s:24}expected", *(f"{e:.2f}" for e in expected(table)))

# %% [markdown]
# All three were seen more often than expected. Every measure in the rest of this lesson is a way of saying *how much* more.
#
# There will be four of them, and you can meet them before their formulas: $t$, χ², pointwise mutual information (PMI) and average mutual information ($I$). The first two are tests: above the dashed line, they reject chance as the explanation. Press **Double the text** a few times, which keeps every proportion. Two measures grow, because they weigh the *evidence*, and two stand still, because they measure the *strength* of the attraction. Then choose *general term*, on which the two tests disagree. Come back here as each measure is defined.

# %% tags=["experiment"]
play.four_measures()

# %% [markdown]
# ## Could it be chance?
#
# ### The t test
#
# Think of the text as $N$ tosses of a very bent coin, which gives 1 if the pair is $(v, w)$ and 0 if not. The mean of the tosses is $\bar x = O_{11}/N$, and the null hypothesis says that it should be near $\mu = E_{11}/N$.
#
# How near? One toss has the variance $s^2 = \bar x (1 - \bar x)$, and the mean of $N$ tosses has $s^2/N$. Any one pair is rare, so $1 - \bar x$ is nearly 1 and we take $s^2 = \bar x$. The **$t$ score** measures the gap in standard deviations:
#
# $$t = \frac{\bar x - \mu}{\sqrt{s^2 / N}}.$$
#
# For *strong tea*, $t = (0.1 - 0.03)/\sqrt{0.1 / 20} = 0.99$. With large counts, $t$ is close to normally distributed under the null hypothesis, and exceeds the **critical value** 2.576 with probability 0.005. Above that we reject independence "at the level 0.005". Below it we have not shown independence; we merely lack evidence against it. The test is **one-sided**: only a pair that is commoner than expected can pass.
#
# ### Exercise 5: the t score (7 points)
#
# Return $t$ for the pair that the table describes, taking $s^2 = \bar x$. It is negative for a pair that is rarer than expected. You may assume that $O_{11} \ge 1$. Simplify on paper first: you can write $t$ with just $O_{11}$ and $E_{11}$.


# %% answer="t_score"
def t_score(table: Table) -> float:
    """By how many standard deviations the pair's count exceeds its expected count."""
    ### BEGIN SOLUTION
    return (table[0] - expected(table)[0]) / sqrt(table[0])
    ### END SOLUTION


# %% check="t_score" points=7
lesson.check("t_score")

# %% [markdown]
# Here is every pair of words that occurs at least five times. Chance would put it near the diagonal, and it passes the $t$ test if it lies above the dashed line.

# %% tags=["experiment"]
if lesson.ready("contingency", "expected"):
    candidates = [pair for pair, n in bigrams.items() if n >= 5 and all(map(is_word, pair))]
    warn_if_few(len(candidates), 100, "pairs of words occur five times")
    tables = contingency(bigrams, candidates)
    plots.against_chance({pair: (o[0], expected(o)[0]) for pair, o in tables.items()}, corpus.name)

# %% [markdown]
# On the left the dashed line runs flat. Since $t < \sqrt{O_{11}}$, a pair seen six times or fewer can never reach 2.576, however tightly its words are bound. On the right the line closes in on the diagonal: for a frequent pair, a slight excess is enough.
#
# ### Pearson's χ² test
#
# The $t$ score looks at one cell. The **χ² statistic** (say "kye square") looks at all four. It takes the gap between each cell's observed and expected count, and squares it. A gap of 10 is startling where 1 was expected and nothing where 10,000 were, so it divides each square by its expected count before adding them up.
#
# For *strong tea* every gap is 1.4 in size, and the four cells give $3.27 + 0.58 + 0.82 + 0.14$, which is $\chi^2 = 4.80$ before rounding. That the gaps are equal is no accident: once the totals are fixed, one cell decides the other three. The table has one **degree of freedom**, and for that the critical value at the level 0.005 is 7.88.
#
# Squaring loses the sign, so this test is **two-sided**: χ² is also large for words that *avoid* each other, and they account for half of that 0.005. To ask only about attraction, as $t$ does, require $O_{11} > E_{11}$ and lower the bar to $2.576^2 = 6.64$. Both critical values rest on an approximation, which is trusted only if every expected count is about 5 or more. Keep that in mind.
#
# ### Exercise 6: χ² (8 points)
#
# Return $\chi^2$ as described, with no correction for continuity. A cell with $E_{ij} = 0$ adds nothing.


# %% answer="chi_square"
def chi_square(table: Table) -> float:
    """Pearson's measure of how far the four counts are from independence."""
    ### BEGIN SOLUTION
    return sum((o - e) ** 2 / e for o, e in zip(table, expected(table)) if e > 0)
    ### END SOLUTION


# %% check="chi_square" points=8
lesson.check("chi_square")

# %%
if lesson.ready("expected", "t_score", "chi_square"):
    print(f"{'critical value':16}t = {CRITICAL_T:<9}χ² = {CRITICAL_T**2:.2f}", end=" ")
    print(f"({CRITICAL_CHI_SQUARE} if two-sided)")
    for name, table in three.items():
        print(f"{name:16}t = {t_score(table):<9.4f}χ² = {chi_square(table):.4f}")

# %% [markdown]
# Both tests reject independence for *true species*. On *general term* they disagree completely: $t$ sees too little evidence, and χ² is surer of it than of *true species*. But both pairs have $E_{11}$ far below 5, so should we believe χ² at all?
#
# ### Testing the tests
#
# We can make the null hypothesis true: shuffle the tokens. Each word keeps its frequency, but every pair is now an accident. So let us run both tests on all the pairs in a stretch of text, as written and shuffled. To be fair to both, we run both one-sided at the level 0.005: a pair passes if it is commoner than expected and its $t$ is above 2.576, or its χ² above 6.64.

# %% tags=["experiment"]
if lesson.ready("contingency", "expected", "t_score", "chi_square"):
    stretch = corpus.tokens[:80_000]
    texts = {"as written": stretch, "shuffled": random.Random(0).sample(stretch, len(stretch))}
    size = len(set(stretch))
    print(f"{size:,} different tokens could make {size**2:,} different pairs\n")
    verdicts = {}
    for name, tokens in texts.items():
        counts = Counter(pairwise(tokens))
        rows = []
        for o in contingency(counts, list(counts)).values():
            t = t_score(o)
            rows.append((o[0], t > CRITICAL_T, t > 0 and chi_square(o) > CRITICAL_T**2))
        verdicts[name] = rows
        _, by_t, by_chi = map(sum, zip(*rows))
        print(f"{name:12}{len(counts):,} different pairs; {by_t:,} pass t and {by_chi:,} pass χ²")
    plots.passing(verdicts, corpus.name)

# %% [markdown]
# The $t$ test is cautious: hardly an accident gets through, but nor does any rare pair. χ² lets in accidents by the thousand.
#
# Remember too what the level 0.005 promises: one false alarm in 200 for a pair chosen *before* you look at the text. Search among millions of possible pairs, and even an exact test will raise many. This is the problem of **multiple testing**.
#
# ### Question 1: what does passing prove? (6 points)
#
# (a) In the shuffled text, most pairs that were seen once pass the χ² test. Work out the first term of χ² for two words that occur 10 times each among 80,000 pairs and happen to meet once. Such a meeting really is unlikely, so why do most of the pairs that we tested pass? (b) In the real text, most frequent pairs pass the $t$ test, *of the* among them. Is the test wrong about them? What can the scores still be used for?

# %% [markdown] written="tests" points=6
# **Model answer.** (a) $E_{11} = 10 \cdot 10 / 80{,}000 = 0.00125$, so the first term is $(1 - 0.00125)^2 / 0.00125 \approx 798$, over a hundred times the critical value. With an expected count below about 0.1, any meeting at all passes. Each such meeting is unlikely, but every rare word has to stand next to something: there are millions of possible pairs, and we test just those that happened. The χ² approximation also fails at such expected counts, and hugely overstates the surprise. (b) No. The words really are not independent: grammar makes *the* likely after *of*, and with large counts even a mild dependence is detected. But dependence is not collocation, and in language the null hypothesis is hardly ever true. The scores are useful for ranking candidates, not for a verdict.
#
# **Rubric.**
#
# - 1 point: $E_{11} = 0.00125$, and a term of about 800.
# - 1 point: A sound reason why most pass: the approximation fails, or the pairs were selected.
# - 1 point: The selection is spelt out: of very many possible pairs, only the few that occurred were tested.
# - 2 points: The dependence is real, but due to grammar and not to collocation.
# - 1 point: The scores still serve for ranking.

# %% [markdown]
# ## How strong is the attraction?
#
# ### Pointwise mutual information
#
# A test asks how sure we are that there is an attraction. To ask how *strong* it is, divide the probability of the pair by what independence would give it. In bits, that is the **pointwise mutual information**:
#
# $$\operatorname{PMI}(v, w) = \log_2 \frac{p(v, w)}{p_\text{left}(v) \, p_\text{right}(w)} = \log_2 \frac{p(w \mid v)}{p_\text{right}(w)}.$$
#
# The second form says what it means: by how many bits your surprise at $w$ drops when you have just seen $v$. *Tea* closes 3 pairs in 20, but 2 of the 4 that open with *strong*. That is $3\frac13$ times as likely, or 1.737 bits. PMI is 0 for independent words, and negative for words that avoid each other.
#
# ### Exercise 7: PMI (6 points)
#
# Return the PMI in bits, with every probability a relative frequency among the table's $N$ pairs. If $O_{11} = 0$, return $-\infty$, whatever the other counts are.


# %% answer="pmi"
def pmi(table: Table) -> float:
    """The bits by which seeing the left word makes the right word less surprising."""
    ### BEGIN SOLUTION
    return log2(table[0] / expected(table)[0]) if table[0] else -inf
    ### END SOLUTION


# %% check="pmi" points=6
lesson.check("pmi")

# %%
if lesson.ready("expected", "pmi"):
    for name, table in three.items():
        print(f"{name:14}PMI = {pmi(table):.4f} bits")

# %% [markdown]
# ### The bias towards rare words
#
# PMI prefers *general term*, on the evidence of two occurrences. To see how far this goes, take two words that only ever occur together, $c$ times. No pair could be more tightly bound, and
#
# $$\operatorname{PMI} = \log_2 \frac{c/N}{(c/N) \, (c/N)} = \log_2 \frac{N}{c}.$$
#
# That is a ceiling for any pair seen $c$ times, and it *falls* as the evidence grows. The highest score of all goes to two words that occur once each and happen to be neighbours.

# %% tags=["experiment"]
if lesson.ready("contingency", "expected", "pmi"):
    # There are too many rare pairs to draw, so we keep n * n in 25 of those seen n times.
    drawn = [pair for k, (pair, n) in enumerate(bigrams.items()) if k % 25 < n * n]
    points = [(o[0], pmi(o)) for o in contingency(bigrams, drawn).values()]
    plots.ceiling(points, bigrams.total(), corpus.name)

# %% [markdown]
# The usual remedy is to leave rare words or rare pairs off the list. Take care to drop them from the *list* and not from the *counts*. They are still part of the text, and without them $N$ and the marginals would shrink, and every score would change.
#
# ### Exercise 8: the top of the list (10 points)
#
# Return the `k` eligible pairs with the highest PMI, best first, as a list of `((v, w), pmi)`. If fewer are eligible, return them all. Tied pairs may come in any order, and any of them may take the last places.
#
# A pair is eligible if $c(v, w) \ge$ `min_pair`, and both $c_\text{left}(v)$ and $c_\text{right}(w)$ are $\ge$ `min_word`. The marginals and $N$ come from all of `pairs`. `k` and both limits are at least 1.


# %% answer="top_pmi"
def top_pmi(pairs: Counter[Pair], k: int, min_word: int, min_pair: int) -> list[tuple[Pair, float]]:
    """The k pairs with the highest PMI, among those that are frequent enough."""
    ### BEGIN SOLUTION
    wanted = [pair for pair, count in pairs.items() if count >= min_pair]
    scored = [
        (pair, pmi(o))
        for pair, o in contingency(pairs, wanted).items()
        if o[0] + o[1] >= min_word and o[0] + o[2] >= min_word
    ]
    return sorted(scored, key=lambda entry: -entry[1])[:k]
    ### END SOLUTION


# %% check="top_pmi" points=10
lesson.check("top_pmi")


# %% tags=["experiment"]
def with_bits(ranking: Sequence[tuple[Pair, float]]) -> list[tuple[str, ...]]:
    """Each pair with its score in brackets."""
    return [(*pair, f"({bits:.1f})") for pair, bits in ranking]


if lesson.ready("contingency", "expected", "pmi", "top_pmi"):
    opening = Counter(pairwise(corpus.tokens[:200_000]))
    limits = {"no limits": (1, 1), "words seen 10 times": (10, 1), "pairs seen 20 times": (1, 20)}
    print(f"{corpus.name}, the first {opening.total():,} pairs\n")
    plots.side_by_side(
        {name: with_bits(top_pmi(opening, 10, *limit)) for name, limit in limits.items()}
    )

# %% [markdown]
# Without limits, the top of the list is a tie between pairs that were seen once. With them, names come to the fore, because their parts seldom occur apart. Darwin's book is no different: among its words seen 10 times or more, the best pairs are a place and two naturalists.

# %%
if lesson.ready("expected", "pmi"):
    for name, table in DARWIN_TOP.items():
        print(f"{name:14}observed {table!s:22}PMI = {pmi(table):.4f} bits")

# %% [markdown]
# ### Average mutual information
#
# The mutual information of lesson 2 belongs to two *variables*, and PMI to one pair of their *values*. The first is the average of the second:
#
# $$I = \sum_{v, w} p(v, w) \operatorname{PMI}(v, w).$$
#
# Here is lesson 2's table of eight pairs once more, where we found $I = 0.8113$ bits.

# %%
eight = Counter({("the", "cat"): 2, ("the", "dog"): 2, ("of", "course"): 2})
eight.update([("a", "cat"), ("a", "dog")])
if lesson.ready("contingency", "expected", "pmi"):
    terms = []
    for (v, w), table in contingency(eight, list(eight)).items():
        terms.append(table[0] / 8 * pmi(table))
        print(f"{v + ' ' + w:11}{table[0]}/8 of {pmi(table):.4f} = {terms[-1]:.4f}")
    print(f"I = {sum(terms):.4f} bits")

# %% [markdown]
# That is one number for a whole text; lesson 6 will choose word classes so as to keep it high. To score a single pair by an average, go back to the two questions behind its table: is the left word $v$, and is the right word $w$? Their answers are two variables with two values each, and their **average mutual information** is
#
# $$I_{vw} = \sum_{i,j} \frac{O_{ij}}{N} \log_2 \frac{O_{ij}}{E_{ij}}.$$
#
# The first term is the PMI, weighted by the probability of the pair. For *strong tea* the four terms are $0.1737 - 0.0766 - 0.0632 + 0.1060 = 0.1400$ bits. Like χ², the sum is never negative, and does not tell attraction from avoidance.
#
# ### Exercise 9: average mutual information (7 points)
#
# Return $I_{vw}$ in bits. As always, $0 \log_2 0 = 0$: an empty cell adds nothing.


# %% answer="average_information"
def average_information(table: Table) -> float:
    """The mutual information between "the left word is v" and "the right word is w"."""
    ### BEGIN SOLUTION
    return sum(o * log2(o / e) for o, e in zip(table, expected(table)) if o > 0) / sum(table)
    ### END SOLUTION


# %% check="average_information" points=7
lesson.check("average_information")

# %% [markdown]
# This measure is a test as well. Multiplied by $2N \ln 2$ it becomes Dunning's **log-likelihood ratio** $G^2$, which has the same critical value as χ² and is much less inflated by small expected counts. Unlike χ² and PMI, it ranks *true species* above *general term*:

# %%
if lesson.ready("expected", "chi_square", "average_information"):
    for name, table in three.items():
        bits = average_information(table)
        ratio = 2 * sum(table) * log(2) * bits
        print(f"{name:14}I = {bits:.6f} bits   G² = {ratio:5.2f}   χ² = {chi_square(table):6.2f}")

# %% [markdown]
# ### Four measures, one text
#
# Here are the four measures side by side, written in observed and expected counts.
#
# | measure | formula | asks |
# |---|---|---|
# | $t$ | $(O_{11} - E_{11}) / \sqrt{O_{11}}$ | how sure is the attraction? |
# | χ² | $\sum_{i,j} (O_{ij} - E_{ij})^2 / E_{ij}$ | how sure is a dependence of either kind? |
# | PMI | $\log_2 (O_{11} / E_{11})$ | how strong is the attraction, when the pair occurs? |
# | $I_{vw}$ | $\sum_{i,j} (O_{ij} / N) \log_2 (O_{ij} / E_{ij})$ | how much does it matter, over the whole text? |
#
# Now rank the same candidates, the pairs of words seen at least five times, by each measure in turn. The number in brackets is the pair's count.

# %% tags=["experiment"]
if lesson.ready("contingency", "expected", "t_score", "chi_square", "pmi", "average_information"):
    measures: dict[str, Callable[[Table], float]] = {
        "t": t_score,
        "average information": average_information,
        "χ²": chi_square,
        "PMI": pmi,
    }
    leaders = {}
    for name, measure in measures.items():
        best = sorted(tables, key=lambda pair: -measure(tables[pair]))[:12]
        leaders[name] = [(*pair, f"({bigrams[pair]:,})") for pair in best]
    plots.side_by_side(leaders)

# %% [markdown]
# The lists fall into two families, and χ² sides with PMI. When $E_{11}$ is tiny, χ² is about $O_{11}^2 / E_{11}$, so it too rewards words that seldom occur apart.
#
# ### Question 2: evidence and strength (6 points)
#
# (a) Suppose that you paste ten copies of a text together, so that every cell of every table is multiplied by 10. What happens to $t$, χ², PMI and $I_{vw}$? (b) PMI and average information are both called mutual information, yet their lists above have nothing in common. Why? (c) Which of the two would you use to find names and foreign phrases, and with what precaution?

# %% [markdown] written="measures" points=6
# **Model answer.** (a) Every $O$ and $E$ grows tenfold, so $t$ grows by $\sqrt{10}$ and χ² by 10. PMI and $I_{vw}$ depend only on relative frequencies, and stay the same. (b) PMI is the gain on the occasions when the pair occurs, however few, and its ceiling $\log_2 (N/c)$ is highest for rare pairs. Average information weights each cell's gain by its probability, so a frequent pair with a mild attraction outscores a rare pair with a perfect one. (c) PMI, since the parts of such phrases seldom occur apart; with a minimum count, so that single accidents do not fill the list.
#
# **Rubric.**
#
# - 1 point: $t$ grows by $\sqrt{10}$ and χ² by 10.
# - 1 point: Both informations are unchanged.
# - 1 point: PMI favours rare pairs.
# - 2 points: The average weights each gain by its probability.
# - 1 point: PMI, with a minimum count.

# %% [markdown]
# ## Words at a distance
#
# You can *open the door*, *open the front door* or leave *the door wide open*. Bigrams miss all three. To see how two words are placed, collect the **offsets** of one from the other: $+1$ if it comes straight after, $-2$ if it comes two tokens before.


# %% given="offsets"
def offsets(tokens: Sequence[str], v: str, w: str, reach: int) -> list[int]:
    """The offset from each v of each w that is at most `reach` tokens away."""
    return [
        j - i
        for i, token in enumerate(tokens)
        if token == v
        for j in range(max(i - reach, 0), min(i + reach + 1, len(tokens)))
        if j != i and tokens[j] == w
    ]


# %%
gaps = offsets(TEA, "strong", "tea", 3)
print(f"offsets {gaps}: mean {np.mean(gaps):.2f}, standard deviation {np.std(gaps):.2f}")

# %% tags=["experiment"]
watched = [("united", "states"), ("neither", "nor"), ("open", "door"), ("eyes", "face")]
if not is_english(corpus.tokens):  # or name four pairs of your own
    watched = [pair for pair, _ in bigrams.most_common() if all(map(is_word, pair))][:4]
plots.offsets({(v, w): offsets(corpus.tokens, v, w, 8) for v, w in watched}, 8)

# %% [markdown]
# The mean of the offsets says where to look, and their standard deviation how rigid the phrase is. One spike is a fixed phrase. A hump on one side is a construction with room inside it. Offsets on both sides point to a flexible collocation or, if they are scattered widely, to a mere association. Look at the shape as well as the numbers: a few distant strays give even *united states* a sizeable deviation.
#
# To search for such pairs, count every two tokens that lie within a **window** of each other. $N$ is the number of pairs counted, now several for each token, and the marginals grow in step with it, so all our formulas work as they stand. But overlapping windows are not independent tosses: use the scores only to rank.
#
# ### Exercise 10: pairs in a window (10 points)
#
# Count the pair `(tokens[i], tokens[j])` for all positions with `nearest <= j - i <= farthest`, where `1 <= nearest <= farthest`. The earlier token is on the left. With both set to 1 you get the bigrams. The text may be shorter than the window, or empty.
#
# Go by positions, not by words: a word may pair with another copy of itself, and the window carries on past it. So `a b a c` with distances 1 to 3 has six pairs, `a c` twice among them. **2 of the points are for speed**: for a given window, the time must be linear in the length of the text.


# %% answer="window_pairs"
def window_pairs(tokens: Sequence[str], nearest: int, farthest: int) -> Counter[Pair]:
    """How often each word is followed by each word at a distance from nearest to farthest."""
    ### BEGIN SOLUTION
    pairs: Counter[Pair] = Counter()
    for distance in range(nearest, farthest + 1):
        pairs.update(zip(tokens, tokens[distance:]))
    return pairs
    ### END SOLUTION


# %% check="window_pairs" points=10
lesson.check("window_pairs")

# %% [markdown]
# Compare three windows on the same stretch of text. To keep accidents out, a pair has to be seen eight times, and we list only words made of letters. For the widest window we first reduce the text to its content words, and measure the distance in those.

# %% tags=["experiment"]
if lesson.ready("contingency", "expected", "pmi", "top_pmi", "window_pairs"):
    passage = corpus.tokens[:200_000]
    reduced = [word for word in passage if is_word(word) and word not in stop_words]
    windows = {
        "adjacent": (passage, 1, 1),
        "2 to 3 tokens apart": (passage, 2, 3),
        "5 to 12 content words apart": (reduced, 5, 12),
    }
    lists = {}
    for name, window in windows.items():
        ranking = top_pmi(window_pairs(*window), 100, 1, 8)
        lists[name] = with_bits([entry for entry in ranking if all(map(is_word, entry[0]))][:16])
    plots.side_by_side(lists)

# %% [markdown]
# Some of these need a reader of American newspapers from 1961: Mantle and Maris played baseball, Palmer and Player golf, Liston boxed, and a *gin* is a machine that cleans cotton.
#
# ### Question 3: what does each window find? (6 points)
#
# (a) What kind of pair is typical of each list: names and terms, associations, or phrases with room inside them? Give an example from each, and say why that window finds it. (b) Why do words pair with *themselves* in the distant list, and what does that say about the n-gram models of lessons 3 and 4? (c) *Strong* and *powerful* are near synonyms, but are seldom neighbours. How could counts of pairs still show that they are alike?

# %% [markdown] written="windows" points=6
# **Model answer.** (a) Adjacent pairs are names and terms, which let nothing in between (*los angeles*, *collective bargaining*). At 2 to 3 tokens we get the outer words of longer collocations and of constructions with a slot (*secretary* of *state*, *neither … nor*). In the wide window little grammar is left, and the pairs are associations: words from the same topic (*forgive* and *forgiveness*, *gin* and *equipment*). (b) A text stays on its topic, so a rare word that has just occurred is far likelier than usual to occur again. An n-gram model has forgotten the word after $n - 1$ tokens, and underestimates the repetition. (c) Compare the company that they keep. Similar words have similar distributions of left and right neighbours, even if they never meet.
#
# **Rubric.**
#
# - 1 point: The adjacent list: its kind, a reason, and an example from the output.
# - 1 point: The same for the list at 2 to 3 tokens.
# - 1 point: The same for the distant list.
# - 1 point: Topics make words recur.
# - 1 point: N-gram models cannot use that.
# - 1 point: Compare the two words' neighbours.

# %% [markdown]
# ## What you found
#
# - Raw frequency finds pairs of frequent words. A stop list or a few tag patterns go a long way.
# - Every measure here compares observed with expected counts in a table of four cells, and needs only the pairs that occurred.
# - Words are hardly ever independent, and most pairs are too rare for the tests' approximations. Use the scores to rank, and shuffle the text to see what chance alone would give.
# - PMI measures strength and favours rare pairs, as χ² tends to. The $t$ score and average information give weight to how often a pair occurs, and favour frequent ones.
# - Narrow windows find phrases, and wide ones find topics.
#
# This lesson looked for words that stand *next to* each other. Lesson 6 uses the same bigram counts to find words that can stand *in place of* each other.
#
# **Read on.** Manning and Schütze (1999), *Foundations of Statistical Natural Language Processing*, chapter 5. Church and Hanks (1990), *Word association norms, mutual information, and lexicography*. Dunning (1993), *Accurate methods for the statistics of surprise and coincidence*. Smadja (1993), *Retrieving collocations from text: Xtract*. Justeson and Katz (1995), *Technical terminology: some linguistic properties and an algorithm for identification in text*.

# %% tags=["experiment"]
lesson.progress()
