# %% [markdown]
# # 6. Word classes and Brown clustering
#
# You have probably never read *the parcel arrived on Thursday evening*, yet you know that it is fine, because you have met sentences like it with *Monday*, and you know that *Thursday* is the same kind of word. An n-gram model knows nothing of the sort. To it, *Monday* and *Thursday* are no more alike than *Monday* and *of*.
#
# **Can a program discover kinds of words from raw text, with no dictionary and no grammar?** It can, and all it needs is a table of which word follows which.
#
# By the end you will be able to
#
# - write down a class language model, and show that the best classes are those with the most mutual information;
# - find such classes by greedy merging, and bring its cost down from $|V|^5$ to $|V|^3$, one checked step at a time;
# - turn the merges into a tree, and the tree into bit strings;
# - cluster the whole vocabulary of a million words of English in seconds, and use the classes to improve a language model.
#
# **Time:** about five hours. **Before this:** lessons 2 to 4, for mutual information, bigram models and interpolation. Lesson 11 uses the clusters that you find here.
#
# Run the cells in order, and the check after each exercise. If you are stuck, open the hints under the check, one at a time. Plain loops earn full marks. You may call your earlier answers: a mistake in one of them costs marks only in its own exercise.

# %% given="setup"
import timeit
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import combinations, islice, pairwise
from time import process_time

import numpy as np

from hmmcourse import Lesson, data
from hmmcourse.arrays import Floats, Ints
from hmmcourse.examples.l06_brown_clustering import COUNTS, PET_CLASSES, PETS, PROBES, SAMPLE
from hmmcourse.own_text import is_english, warn_if_few
from hmmcourse.play import l06_brown_clustering as play
from hmmcourse.plots import l06_brown_clustering as plots

lesson = Lesson("06_brown_clustering")

# %% [markdown]
# ## A language model over classes
#
# Here is a very small text, and a class for each of its words: determiner (0), noun (1), verb (2) or full stop (3). The first full stop serves as the start symbol.

# %%
print(*PETS)
print(PET_CLASSES)

# %% [markdown]
# The text never says *a bird*, so a word bigram model gives that pair probability 0. A **class bigram model** predicts in two steps: first the next class from the previous class, then a word from that class. Write $d$ for the class of the previous word $v$, and $e$ for the class of the next word $w$. Then
#
# $$p(w \mid v) = p(e \mid d)\; p(w \mid e).$$
#
# Each word belongs to exactly one class, so there is no sum over classes. (Lift that restriction and you have the hidden Markov model of the next lesson.) Longer histories work in the same way: a class trigram model has $p(e \mid d_1, d_2)$ for its first factor.
#
# Both factors are relative frequencies among the $N$ bigrams of the training text. Let $c(d, e)$ count the bigrams whose words are in classes $d$ and $e$. Let $c_\text{left}(x)$ count those that have the word or class $x$ on the left, and $c_\text{right}(x)$ those that have it on the right. Then
#
# $$p(e \mid d) = \frac{c(d, e)}{c_\text{left}(d)}, \qquad p(w \mid e) = \frac{c_\text{right}(w)}{c_\text{right}(e)}.$$
#
# In our text a determiner is followed by a noun 6 times out of 6, and one of the 6 nouns is *bird*. So $p(\textit{bird} \mid \textit{a}) = 1 \cdot \frac16$: the model has generalised. It is also far smaller. With 50,000 words a bigram model has 2.5 billion parameters; with 100 classes it has $100^2 + 50{,}000$.
#
# ### Exercise 1: the class bigram model (10 points)
#
# Write `class_model(bigrams, word_class, pairs)`, which returns $p(w \mid v)$ for each `(v, w)` in `pairs`, in order.
#
# - `bigrams` counts the word pairs of the training text. Take every count from it.
# - `word_class` gives a class number to every word of the vocabulary, so $|V|$ is its length. All words in `bigrams` and `pairs` are in it.
# - If $c_\text{left}(d) = 0$ the history is unseen, and the probability is $1/|V|$, as in lesson 4. Otherwise, if $c(d, e) = 0$, it is 0.
#
# Count once, before you go through `pairs`: later you will pass in a few hundred thousand of each.


# %% answer="class_model"
def class_model(
    bigrams: Counter[tuple[str, str]], word_class: dict[str, int], pairs: Sequence[tuple[str, str]]
) -> list[float]:
    """p(w | v) under the class bigram model, for each pair (v, w)."""
    ### BEGIN SOLUTION
    together: Counter[tuple[int, int]] = Counter()
    word_right: Counter[str] = Counter()
    for (v, w), count in bigrams.items():
        together[word_class[v], word_class[w]] += count
        word_right[w] += count
    left: Counter[int] = Counter()
    right: Counter[int] = Counter()
    for (d, e), count in together.items():
        left[d] += count
        right[e] += count

    def p(v: str, w: str) -> float:
        d, e = word_class[v], word_class[w]
        if left[d] == 0:
            return 1 / len(word_class)
        if together[d, e] == 0:
            return 0.0
        return together[d, e] / left[d] * word_right[w] / right[e]

    return [p(v, w) for v, w in pairs]
    ### END SOLUTION


# %% check="class_model" points=10
lesson.check("class_model")

# %% [markdown]
# Two extreme choices of classes give two models that you already know. With every word in a class of its own, $p(w \mid e) = 1$ and we have the word bigram model. With all words in one class, $p(e \mid d) = 1$ and we have the unigram model.

# %%
pet_bigrams = Counter(pairwise(PETS))
choices = {
    "a class each": {word: number for number, word in enumerate(PET_CLASSES)},
    "four classes": PET_CLASSES,
    "one class": dict.fromkeys(PET_CLASSES, 0),
}
if lesson.ready("class_model"):
    for name, choice in choices.items():
        good, bad = class_model(pet_bigrams, choice, [("a", "bird"), ("a", "sleeps")])
        print(f"{name:13} p(bird | a) = {good:.3f}   p(sleeps | a) = {bad:.3f}")

# %% [markdown]
# Only the middle model both allows *a bird* and forbids *a sleeps*. We gave it its classes, though. The rest of the lesson is about finding them.
#
# ## Which classes are best?
#
# Those that make the training text most probable. Its log probability per bigram is
#
# $$\frac1N \sum_{v,w} c(v,w) \log_2 \big[\, p(e \mid d)\, p(w \mid e) \,\big].$$
#
# Since $w$ determines its class, $p(w \mid e) = p(w)/p(e)$, where $p(x) = c_\text{right}(x)/N$. Put that in, and the logarithm splits into a part about words alone and a part about classes alone:
#
# $$\underbrace{\sum_w p(w) \log_2 p(w)}_{-H(W)} \;+\; \underbrace{\sum_{d,e} p(d,e) \log_2 \frac{p(e \mid d)}{p(e)}}_{I(D;E)}.$$
#
# $H(W)$ is the entropy of single words, and no choice of classes can change it. $I(D;E)$ is the **mutual information of adjacent classes**: the number of bits that the class $D$ of one word tells you about the class $E$ of the next. So the task is to **choose the classes with the largest $I(D;E)$**, and for that we need only the table of class bigram counts.
#
# Here is a table to work on by hand. It comes from another text, not the pets, and has four classes and $N = 30$ bigrams. Row $d$, column $e$ holds $c(d, e)$, the number of times that class $e$ follows class $d$. Its **margins** are the row sums $c_\text{left}$ and the column sums $c_\text{right}$.

# %%
print(COUNTS)
print("left: ", COUNTS.sum(axis=1))
print("right:", COUNTS.sum(axis=0))

# %% [markdown]
# The two margins differ: that text began with the first class and ended with the last, and the first token of a text is never on the right, nor the last on the left. In a long text the difference is small, but use the true margins all the same, or you will not match anyone else's figures.
#
# Each cell adds one term to the mutual information:
#
# $$I = \sum_{d,e} q(d,e), \qquad q(d,e) = \frac{c(d,e)}{N} \log_2 \frac{N\, c(d,e)}{c_\text{left}(d)\; c_\text{right}(e)},$$
#
# with $q = 0$ where the count is 0. The function `term` computes this, for numbers or for arrays that broadcast. The top left cell gives $\frac{10}{30} \log_2 \frac{30 \cdot 10}{13 \cdot 12}$.


# %% given="term"
def term(count: Ints | int, left: Ints | int, right: Ints | int, total: int | np.integer) -> Floats:
    """q for cells with these counts and margins, in bits. A count of 0 gives 0."""
    # Counts are whole numbers, so the floors of 1 matter only where the count is 0.
    # The products are floats, since products of large counts can overflow NumPy's integers.
    seen, by_chance = np.multiply(total, count, dtype=float), np.multiply(left, right, dtype=float)
    return count / total * np.log2(np.maximum(seen, 1) / np.maximum(by_chance, 1))


# %%
print(f"{term(10, 13, 12, 30):.6f}")

# %% [markdown]
# ### Exercise 2: the terms of the mutual information (6 points)
#
# Write `information_terms(counts)`, which returns the table of all $q(d, e)$, with the shape of `counts`. Here and from now on, `counts` is a square array of whole numbers, not all zero. Whole rows and columns may be zero.


# %% answer="information_terms"
def information_terms(counts: Ints) -> Floats:
    """q[d, e] for every cell of a table of bigram counts, in bits."""
    ### BEGIN SOLUTION
    left, right = counts.sum(axis=1), counts.sum(axis=0)
    return term(counts, left[:, None], right, counts.sum())
    ### END SOLUTION


# %% check="information_terms" points=6
lesson.check("information_terms")


# %% given="information"
def information(counts: Ints) -> float:
    """The mutual information of adjacent classes, in bits."""
    return float(np.sum(information_terms(counts)))


def number_words(tokens: Sequence[str]) -> tuple[list[str], Ints]:
    """The vocabulary, most frequent word first, and the text as indices into it."""
    words = [word for word, _ in Counter(tokens).most_common()]
    number = {word: i for i, word in enumerate(words)}
    return words, np.fromiter(map(number.get, tokens), int, len(tokens))


def count_pairs(stream: Ints, size: int) -> Ints:
    """The (size, size) table of how often each number follows each other in a stream."""
    cells = stream[:-1] * size + stream[1:]
    counts = np.bincount(cells, minlength=size * size).reshape(size, size)
    return counts.astype(np.int64, copy=False)  # in a browser, NumPy's own choice is 32 bits


# %% [markdown]
# The hand-sized table should have $I = 0.959283$ bits. We can also test the derivation on the pets, by working out the log probability of the text in both ways.

# %%
if lesson.ready("class_model", "information_terms"):
    print(f"I of the hand-sized table: {information(COUNTS):.6f}")

    pet_pairs = list(pairwise(PETS))
    direct = np.mean(np.log2(class_model(pet_bigrams, PET_CLASSES, pet_pairs)))
    p_word = np.array(list(Counter(PETS[1:]).values())) / len(pet_pairs)
    h = -p_word @ np.log2(p_word)
    i = information(count_pairs(np.array([PET_CLASSES[word] for word in PETS]), 4))
    print(f"pets, from the model:      {direct:.6f}")
    print(f"pets, as -H(W) + I(D;E):   {-h:.6f} + {i:.6f} = {i - h:.6f}")

# %% [markdown]
# Two bits is all that four classes can carry, and these four carry it: each class tells you the next for certain.
#
# ## Greedy merging
#
# We cannot try every way to divide a vocabulary into classes; a mere 25 words can be put into 4 classes in more than $10^{13}$ ways. Brown and his colleagues (1992) proposed a greedy search:
#
# 1. Start with each word in a class of its own.
# 2. Merge the two classes whose merging loses the least mutual information.
# 3. Repeat until as few classes are left as you want.
#
# Two pairs of letters will do for the whole lesson: $a$ and $b$ are always the two classes that merge, and $d$ and $e$ are any row and column of a table.
#
# To merge class $b$ into class $a$, add row $b$ to row $a$ **and** column $b$ to column $a$. The four cells where those rows and columns cross all end up in $c(a, a)$. Merging the second and fourth classes of our table gives
#
# $$\begin{pmatrix} 10 & 2 & 0 & 1 \\ 0 & 0 & 5 & 2 \\ 0 & 2 & 0 & 3 \\ 2 & 3 & 0 & 0 \end{pmatrix} \xrightarrow{\text{rows}} \begin{pmatrix} 10 & 2 & 0 & 1 \\ 2 & 3 & 5 & 2 \\ 0 & 2 & 0 & 3 \end{pmatrix} \xrightarrow{\text{columns}} \begin{pmatrix} 10 & 3 & 0 \\ 2 & 5 & 5 \\ 0 & 5 & 0 \end{pmatrix}.$$
#
# In code we count from 0, so this is `merge(COUNTS, 1, 3)`. We shall also leave row and column $b$ in place, filled with zeros, so that the other classes keep their numbers. Such a class is **dead**.
#
# Try the search on the pets. On the left are the counts, with the rows and columns that are about to be added; on the right is what each merge would lose. Press **Merge** until four classes are left, and notice what happens to the price of the next one. Then undo, and force a bad merge, such as *the* with *cat*. Cheap pairs have similar rows and similar columns; no later merge can take a bad one apart.

# %% tags=["experiment"]
play.merging()

# %% [markdown]
# ### Exercise 3: merge two classes (5 points)
#
# Write `merge(counts, a, b)`, which returns a new array of the same shape, with class `b` merged into class `a`, and zeros in row and column `b`. The two classes differ, and either may have the larger number. Leave `counts` as it is.


# %% answer="merge"
def merge(counts: Ints, a: int, b: int) -> Ints:
    """A copy of the table with class b merged into class a. Row and column b become 0."""
    ### BEGIN SOLUTION
    merged = counts.copy()
    merged[a] += merged[b]
    merged[:, a] += merged[:, b]
    merged[b] = 0
    merged[:, b] = 0
    return merged
    ### END SOLUTION


# %% check="merge" points=5
lesson.check("merge")

# %% [markdown]
# The **loss** $L(a, b)$ of a merge is the mutual information before it minus the mutual information after it.

# %%
if lesson.ready("information_terms", "merge"):
    print(np.array(merge(COUNTS, 1, 3)))
    print(f"loss: {information(COUNTS) - information(merge(COUNTS, 1, 3)):.6f} bits")

# %% [markdown]
# Is there a cheaper merge? The plain way to find out is to try them all. Write that first: it is slow, but it is so simple that you can trust it, and every faster version will be held against it.
#
# ### Exercise 4: the best merge, naively (7 points)
#
# Write `best_merge(counts, candidates)`, which tries every pair of classes in `candidates` and returns `(a, b, loss)` for the pair with the smallest loss, with `a < b`. `candidates` lists two or more class numbers in increasing order. The other classes may not merge, but they stay in the table and count towards $I$. If pairs tie, return any of them.


# %% answer="best_merge"
def best_merge(counts: Ints, candidates: Sequence[int]) -> tuple[int, int, float]:
    """The two candidates a < b whose merging loses the least information, and that loss."""
    ### BEGIN SOLUTION
    before = information(counts)
    pairs = combinations(candidates, 2)
    loss, a, b = min((before - information(merge(counts, a, b)), a, b) for a, b in pairs)
    return a, b, loss
    ### END SOLUTION


# %% check="best_merge" points=7
lesson.check("best_merge")

# %% [markdown]
# That is already a whole clustering algorithm. In the hand-sized table it should pick the third and fourth classes, for a loss of 0.334591 bits. Then we let it loose on the pets, this time without telling it what a noun is.

# %%
pet_words, pet_stream = number_words(PETS)
pet_counts = count_pairs(pet_stream, len(pet_words))

if lesson.ready("information_terms", "merge", "best_merge"):
    print(
        "hand-sized table: merge {} and {}, losing {:.6f}\n".format(*best_merge(COUNTS, range(4)))
    )
    table, members = pet_counts, {i: [word] for i, word in enumerate(pet_words)}
    while len(members) > 4:
        a, b, loss = best_merge(table, list(members))
        table = merge(table, a, b)
        members[a] += members.pop(b)
    print(f"pets: {information(pet_counts):.3f} bits in 9 classes, {information(table):.3f} in 4")
    print(" | ".join(" ".join(sorted(together)) for together in members.values()))

# %% [markdown]
# Determiners, nouns and verbs, from nothing but counts. The little that was lost is the accidents of this text, such as that only the cat eats.
#
# ### Question 1: what a merge can lose (5 points)
#
# (a) Explain why no merge can *raise* the mutual information. (b) What must be true of two words for their merging to lose nothing at all? (c) A friend proposes to choose the number of classes that makes the training text most probable. What will they get, and what should they do instead?

# %% [markdown] written="loss" points=5
# **Model answer.** (a) Any model over the merged classes is also a model over the unmerged ones: let both classes predict the same distribution, and share out the probability of entering the merged class in proportion to their counts. Relative frequencies are the most likely parameters of the unmerged model, so its likelihood $-H(W) + I$ is at least as high, and $H(W)$ is the same for both. (The log-sum inequality, applied to each pair of cells that are added, shows the same.) (b) Their rows must be proportional, and so must their columns: they have the same distribution of next classes and the same distribution of previous classes. Their frequencies need not be equal. (c) By (a) the likelihood is highest before any merge, so they get one class for each word, which is the word bigram model. They should compare the choices by cross-entropy on held-out text.
#
# **Rubric.**
#
# - 2 points: No merge raises $I$: by nested models, by the log-sum inequality, or because a function of a variable carries no more information than the variable.
# - 1 point: Rows and columns must both be proportional.
# - 1 point: The friend gets one class for each word.
# - 1 point: They should choose on held-out text.

# %% [markdown]
# ## From |V|⁵ to |V|³
#
# Count the work. There are about $|V|$ merges. For each we try about $|V|^2/2$ pairs, and for each pair we add up $|V|^2$ terms. That is of the order of $|V|^5$: for a thousand words, at a hundred million terms a second, it is weeks. Nearly all of this work is repeated or is spent on zeros, and four savings remove it.
#
# ### Savings 1 and 2: touch only what changes
#
# Merging $a$ and $b$ changes two rows and two columns. Every other cell keeps its count and both of its margins, and so its $q$.

# %% tags=["experiment"]
plots.touched_cells(size=8, a=2, b=5)

# %% [markdown]
# **Saving 1** is to subtract the terms that vanish and add the terms that appear, and to leave the rest alone. That takes about $6|V|$ terms for a pair instead of $|V|^2$.
#
# **Saving 2** is to notice that the terms that vanish are the same in pair after pair. Add up, once for each class, the cross made by its row and its column:
#
# $$s(a) = \sum_d q(d, a) + \sum_e q(a, e) - q(a, a).$$
#
# The cell $q(a,a)$ lies in both sums, which is why we take it off once. In the same way the crosses of $a$ and $b$ share two cells, $(a,b)$ and $(b,a)$. So
#
# $$L(a,b) = \underbrace{s(a) + s(b) - q(a,b) - q(b,a)}_{\text{vanish}} - \underbrace{\Big[\sum_{e \ne a,b} q(a{+}b, e) + \sum_{d \ne a,b} q(d, a{+}b) + q(a{+}b, a{+}b)\Big]}_{\text{appear}}.$$
#
# Here $a{+}b$ is the merged class. Its counts and margins are sums: $q(a{+}b, e)$ has the count $c(a,e) + c(b,e)$, the left margin $c_\text{left}(a) + c_\text{left}(b)$ and the right margin $c_\text{right}(e)$. The count in $q(a{+}b, a{+}b)$ is the sum of all four crossing cells.
#
# For the second and fourth classes of our table, the terms that vanish come to $0.53226 + 0.28311 - 0.03430 - 0.13626 = 0.64481$ and those that appear to $0.23686$, which leaves the loss of $0.40795$ that you found above.
#
# ### Exercise 5: the table of losses (11 points)
#
# Write `loss_table(counts, n_free)`. Only the first `n_free` classes are free to merge; since we number words by frequency, these will be the frequent ones. Return an array of shape `(n_free, n_free)` that holds $L(a, b)$ at both `[a, b]` and `[b, a]`, and `np.inf` on the diagonal: from now on, **infinity marks a merge that is not allowed**. The sums over $d$ and $e$ run over all the classes, free or not. A class with no counts needs no special care: merging with it loses 0.
#
# Compute $q$, $s$ and the margins once. A Python loop over the pairs is fine.


# %% answer="loss_table"
def loss_table(counts: Ints, n_free: int) -> Floats:
    """L[a, b] in bits for every two of the first n_free classes, and inf on the diagonal."""
    ### BEGIN SOLUTION
    left, right, total = counts.sum(axis=1), counts.sum(axis=0), counts.sum()
    q = information_terms(counts)
    s = q.sum(axis=0) + q.sum(axis=1) - q.diagonal()
    losses = np.full((n_free, n_free), np.inf)
    for a, b in combinations(range(n_free), 2):
        row, column = counts[a] + counts[b], counts[:, a] + counts[:, b]
        corner = row[a] + row[b]
        row[[a, b]] = column[[a, b]] = 0
        new_left, new_right = left[a] + left[b], right[a] + right[b]
        appear: float | np.floating | Floats = (
            term(row, new_left, right, total).sum() + term(column, left, new_right, total).sum()
        )
        appear += term(corner, new_left, new_right, total)
        vanish = s[a] + s[b] - q[a, b] - q[b, a]
        losses[a, b] = losses[b, a] = vanish - appear
    return losses
    ### END SOLUTION


# %% check="loss_table" points=11
lesson.check("loss_table")

# %% [markdown]
# Each rung of the ladder must agree with the one below it. The smallest entry of the table should be the merge that the naive search chose.

# %%
if lesson.ready("information_terms", "merge", "best_merge", "loss_table"):
    print(np.round(loss_table(COUNTS, 4), 6))
    agree = np.isclose(np.min(loss_table(pet_counts, 9)), best_merge(pet_counts, range(9))[2])
    print("agrees with the naive search on the pets:", agree)

# %% [markdown]
# ### Saving 3: skip the zeros
#
# Most pairs of words never occur, so we would like to spend no time on them. As the formula stands we must: a cell with a count in row $a$ and a zero in row $b$ still changes its $q$, because its margin changes. We need to look at a merge in another way.
#
# All that a merge ever does is to **pool** two counts into one, and what it forgets is which of the two each token came from. Pool 4 tokens with 4 others, and it would take one bit a token to tell them apart again: 8 bits. Pool 1 with 7, and the entropy of the choice is only 0.544 bits, which makes 4.349 in all. Pool 7 with 0, and nothing is forgotten.
#
# Call that number of bits $g(x, y)$. With $f(n) = n \log_2 n$ and $f(0) = 0$, it works out as
#
# $$g(x, y) = f(x + y) - f(x) - f(y).$$
#
# What matters most is that **if either count is zero, $g$ is zero**.


# %% given="pooling"
NLOGN = np.log2(np.arange(2.0**18).clip(1)) * np.arange(2.0**18)


def nlogn(n: Ints) -> Floats:
    """f(n) = n log2 n for whole numbers, with f(0) = 0."""
    n = np.asarray(n)
    if n.dtype.kind == "i" and n.max(initial=0) < len(NLOGN):
        return NLOGN[n]  # looking up is quicker than a logarithm
    return np.log2(np.maximum(n, 1.0)) * n.astype(float)


def pooling(x: Ints, y: Ints) -> Floats:
    """g(x, y): how much the sum of f grows when two counts become one. Arrays broadcast."""
    return nlogn(x + y) - nlogn(x) - nlogn(y)


# %%
print(pooling(np.array([4, 1, 7, 0]), np.array([4, 7, 0, 0])).round(3))

# %% [markdown]
# What has this to do with $I$? The logarithm in $q$ has four factors: the count, its two margins and $N$. Split it, and add up each part over the table:
#
# $$N \cdot I = \underbrace{\sum_{d,e} f\big(c(d,e)\big)}_{\text{cells}} - \underbrace{\Big[ \sum_d f\big(c_\text{left}(d)\big) + \sum_e f\big(c_\text{right}(e)\big) \Big]}_{\text{margins}} + f(N).$$
#
# Here it is on our table, where $I$ was 0.959283.

# %%
of_cells = nlogn(COUNTS).sum()
of_margins = nlogn(COUNTS.sum(axis=1)).sum() + nlogn(COUNTS.sum(axis=0)).sum()
print(f"{(of_cells - of_margins + nlogn(COUNTS.sum())) / COUNTS.sum():.6f}")

# %% [markdown]
# Pooling two counts raises the sum that holds them by $g$. So **pooling two margins loses $g$, and pooling two cells wins $g$ back.** Follow our merge of the second and fourth classes through its two moves.
#
# **First the rows**, $(0, 0, 5, 2)$ and $(2, 3, 0, 0)$. Their margins are 7 and 5, and pooling those loses $g(7, 5) = 11.758$ bits. No column has a count in both rows, so the cells win nothing back. That makes sense: the next class always showed which of the two had come before it, and now all of that is lost. Had the rows been alike, the cells would have won it all back.
#
# **Then the columns**, which in the table of three rows are $(2, 3, 2)$ and $(1, 2, 3)$. Their margins lose $g(7, 6) = 12.944$. These columns are much alike, and the cells win back $g(2, 1) + g(3, 2) + g(2, 3) = 12.464$.
#
# In all, $30 \cdot L = 11.758 + 12.944 - 12.464 = 12.238$, and $L = 0.40795$ once more. We touched only the places where both classes had a count.
#
# One nuisance is left. The second move reads a table whose rows have been merged, and we do not want to build that for every pair. So we read the columns from the *original* table, and correct for the **corner**, where two rows should have been one:
#
# $$\begin{aligned} N \cdot L(a,b) ={}& g\big(c_\text{left}(a), c_\text{left}(b)\big) - \sum_e g\big(c(a,e), c(b,e)\big) && \text{rows} \\ {}+{}& g\big(c_\text{right}(a), c_\text{right}(b)\big) - \sum_d g\big(c(d,a), c(d,b)\big) && \text{columns} \\ {}+{}& g\big(c(a,a), c(a,b)\big) + g\big(c(b,a), c(b,b)\big) - g\big(c(a,a) + c(b,a),\; c(a,b) + c(b,b)\big) && \text{corner} \end{aligned}$$
#
# Both sums run over **all** the classes, $a$ and $b$ included. The third line cancels the terms $d = a$ and $d = b$ of the second, and puts the one true term in their place. Work the three lines for our merge before you go on; you should get 11.758, 5.335 and $-4.855$.
#
# ### Exercise 6: one row of losses, skipping zeros (10 points)
#
# Write `loss_row(counts, a, n_free)`, which returns row `a` of the loss table: an array of length `n_free` with $L(a, b)$ in bits for each $b$, and `np.inf` at `a` itself. You may assume `a < n_free`. Dead classes need no special care here: the formula gives them a loss of 0.
#
# In each sum, only the places where class $a$ has a count matter. Pick those out with `np.flatnonzero`, and treat all $b$ at once. Any right result earns the marks, but the experiments call this function a few thousand times, so loops will keep you waiting.


# %% answer="loss_row"
def loss_row(counts: Ints, a: int, n_free: int) -> Floats:
    """L[a, b] in bits for each of the first n_free classes b, and inf for b = a."""
    ### BEGIN SOLUTION
    bits = np.zeros(n_free)
    for table in (counts, counts.T):
        mine, others = table[a], table[:n_free]
        seen = np.flatnonzero(mine)
        bits += pooling(mine.sum(), others.sum(axis=1))
        bits -= pooling(mine[seen], others[:, seen]).sum(axis=1)
    aa, ab, ba, bb = (
        counts[a, a],
        counts[a, :n_free],
        counts[:n_free, a],
        counts.diagonal()[:n_free],
    )
    bits += pooling(aa, ab) + pooling(ba, bb) - pooling(aa + ba, ab + bb)
    bits[a] = np.inf
    return bits / counts.sum()
    ### END SOLUTION


# %% check="loss_row" points=10
lesson.check("loss_row")


# %% given="all_losses"
def all_losses(counts: Ints, n_free: int) -> Floats:
    """The loss table, a row at a time."""
    return np.array([loss_row(counts, a, n_free) for a in range(n_free)])


# %%
if lesson.ready("information_terms", "loss_table", "loss_row"):
    print(
        "agrees with loss_table:", np.allclose(all_losses(pet_counts, 9), loss_table(pet_counts, 9))
    )

# %% [markdown]
# ### Saving 4: keep the table, and update it
#
# We still fill a new table after every merge, at a cost of $|V|^3$ each time. Yet most of it hardly changes. Merge $b$ into $a$, and look at an entry $L(d, e)$ for two classes that took no part. Their margins are as they were, and so is their corner. Only the two sums can change, and each of them in just two terms.
#
# Take the sum that runs down the columns $d$ and $e$. Let $x$ and $y$ be rows $a$ and $b$ **before** the merge. Row $a$ used to win back $g(x_d, x_e)$, and row $b$ used to win back $g(y_d, y_e)$. Now they are one row, with one term. So $N \cdot L(d, e)$ changes by
#
# $$\Delta_{de}(x, y) = \underbrace{g(x_d, x_e) + g(y_d, y_e)}_{\text{two old terms}} - \underbrace{g(x_d + y_d,\; x_e + y_e)}_{\text{one new term}}.$$
#
# The other sum changes in the same way, with the columns $a$ and $b$ for $x$ and $y$. The new loss is therefore
#
# $$L'(d,e) = L(d,e) + \frac{\Delta_{de}(\text{row } a, \text{row } b) + \Delta_{de}(\text{column } a, \text{column } b)}{N}.$$
#
# That mends each entry in constant time, and the whole table in $|V|^2$. Try it on the best merge in our table, of the last two classes, with the first two as $d$ and $e$:
#
# | | $x_d, x_e$ | $y_d, y_e$ | old terms | new term | $\Delta_{de}$ |
# |---|---|---|---|---|---|
# | rows | 0, 2 | 2, 3 | $0 + g(2, 3)$ | $g(2, 5)$ | $-1.187$ |
# | columns | 0, 5 | 1, 2 | $0 + g(1, 2)$ | $g(1, 7)$ | $-1.594$ |
#
# So $L(d, e)$ falls by $2.781/30 = 0.0927$ bits, from 0.7104 to 0.6177. Some of what told $d$ from $e$ has just been merged away.
#
# <details><summary>The same update as you will meet it elsewhere</summary>
#
# In terms of $q$ and $s$, with primes for values after the merge,
#
# $$\begin{aligned} L'(d,e) = L(d,e) &- s(d) + s'(d) - s(e) + s'(e) \\ &+ q(d{+}e, a) + q(a, d{+}e) + q(d{+}e, b) + q(b, d{+}e) - q'(d{+}e, a) - q'(a, d{+}e). \end{aligned}$$
#
# The first line renews the terms that vanish, and the second the terms that appear. Signs are easy to get wrong here: the notes of Charles University's course NPFL067 warn that the version printed in the original paper is faulty. Never trust an update formula until you have held it against recomputation.
#
# </details>
#
# The update does not cover class $a$, which is a new class: its row and column of the table are computed afresh. Class $b$ is dead, and must never be chosen again. Beware: merging with a dead class loses nothing, so it looks like the best merge of all.
#
# ### Exercise 7: update the loss table (14 points)
#
# Write `update_losses(losses, counts, a, b)`. Both tables are from **before** `b` is merged into `a`. `losses` is symmetric, with shape `(n_free, n_free)`, and `counts` may be larger. Return the loss table after the merge, and change neither argument.
#
# - An entry outside the rows and columns of `a` and `b` is its old value plus the change.
# - Row and column `a` hold the losses of the merged class.
# - Row and column `b` are `np.inf`.
# - An entry that was `np.inf` stays so, in row and column `a` too. That covers the diagonal, and the classes that died earlier.
#
# Five of the points are for really updating. They are not judged by a clock: the test adds a small number, a *surcharge*, to each entry of `losses`, and expects to find it still there outside the rows and columns of `a` and `b`. An answer that recomputes the table wipes it out. Loops earn full marks, but to run the experiments in seconds you want broadcasting.


# %% answer="update_losses"
def update_losses(losses: Floats, counts: Ints, a: int, b: int) -> Floats:
    """The loss table after merging b into a, from the losses and counts before the merge."""
    ### BEGIN SOLUTION
    n_free = len(losses)
    change = np.zeros((n_free, n_free))
    for table in (counts, counts.T):
        x, y = table[a, :n_free], table[b, :n_free]
        change += pooling(x[:, None], x) + pooling(y[:, None], y) - pooling((x + y)[:, None], x + y)
    updated = losses + change / counts.sum()
    updated[a] = updated[:, a] = loss_row(merge(counts, a, b), a, n_free)
    updated[b] = updated[:, b] = np.inf
    updated[np.isinf(losses)] = np.inf
    return updated
    ### END SOLUTION


# %% check="update_losses" points=14
lesson.check("update_losses")

# %% [markdown]
# Here is the update on the hand-sized table, beside a table computed from scratch. (Class 3 was the last, so we can leave it out of the second by freeing only three classes.)

# %%
if lesson.ready("information_terms", "merge", "loss_table", "loss_row", "update_losses"):
    print(np.round(update_losses(loss_table(COUNTS, 4), COUNTS, 2, 3), 6))
    print(np.round(loss_table(merge(COUNTS, 2, 3), 3), 6))

# %% [markdown]
# Now put the pieces together. With $|V|^2$ work for each of $|V|$ merges, the whole clustering costs $|V|^3$.
#
# ### Exercise 8: the greedy algorithm (9 points)
#
# Write `greedy_merges(counts, losses, n_merges)`. `losses` is the loss table of `counts`, ready made. Do `n_merges` times: find the smallest entry, and merge its two classes, **the larger number into the smaller**. Return the **history** of merges, a list with one `(a, b, loss)` for each merge, where `a < b`.
#
# If entries tie, take any of them. `n_merges` may be 0, and is never more than is possible. Change neither array. Three of the points are for working from `losses` with `update_losses`, and never rebuilding the table; a surcharge shows this, as before.


# %% answer="greedy_merges"
def greedy_merges(counts: Ints, losses: Floats, n_merges: int) -> list[tuple[int, int, float]]:
    """The first n_merges greedy merges, each as (a, b, loss), where b goes into a < b."""
    ### BEGIN SOLUTION
    history = []
    for _ in range(n_merges):
        a, b = sorted(divmod(int(losses.argmin()), len(losses)))
        history.append((a, b, float(losses[a, b])))
        losses = update_losses(losses, counts, a, b)
        counts = merge(counts, a, b)
    return history
    ### END SOLUTION


# %% check="greedy_merges" points=9
lesson.check("greedy_merges")

# %% [markdown]
# ### The ladder on real text
#
# It is time for real words: the Brown corpus, a million words of American English printed in 1961. (It is named after the university, and the algorithm after Peter Brown; there is no connection.) To use a text of your own, put the path of your file in place of `"brown"`.

# %% tags=["experiment"]
corpus = data.load("brown").lower()
words, stream = number_words(corpus.tokens)
print(f"{corpus.name}: {len(stream):,} tokens, {len(words):,} types")
warn_if_few(len(stream), 20_000, f"tokens in {corpus.name}")

FAST = ("information_terms", "merge", "loss_row", "update_losses", "greedy_merges")

# %% [markdown]
# First, a test that leaves no room for luck. We take a classic set-up: the first 8,000 tokens after one start symbol, where the words seen ten times or more may merge and the others only serve as context. After each merge we recompute the mutual information from nothing, and compare its fall with the loss that came out of your updated table.

# %% tags=["experiment"]
if lesson.ready(*FAST):
    few_words, few = number_words(["<s>", *corpus.tokens[:8000]])
    table, n_free = count_pairs(few, len(few_words)), int(np.sum(np.bincount(few) >= 10))
    before = information(table)
    print(f"{n_free} of {len(few_words):,} words may merge; I = {before:.8f} bits")
    print(f"{'':26}{'from the table':>16}{'recomputed':>14}")
    for a, b, loss in greedy_merges(table, all_losses(table, n_free), min(5, n_free - 1)):
        table = merge(table, a, b)
        after = information(table)
        print(f"{few_words[a] + ' + ' + few_words[b]:26}{loss:16.10f}{before - after:14.10f}")
        before = after

    bare, plain = count_pairs(few[1:], len(few_words)), np.bincount(few[1:])
    sloppy = term(bare, plain[:, None], plain, plain.sum()).sum()
    print(f"\nI without the start symbol: {information(bare):.5f}")
    print(f"and with plain word counts for the margins and for N: {sloppy:.5f}")

# %% [markdown]
# The last two lines show how much small conventions matter, when you compare your figures with someone else's.
#
# Students of NPFL067 do this with Darwin's *Origin of Species*, in the file `TEXTEN1.txt`; lesson 2 says where to find it. If you have that file, load it without `.lower()`. With the model answers, the cell then prints 112 free words, $I = 4.99726326$, the two variants 4.99634 and 4.99561, and these merges:
#
# | merge | loss in bits |
# |---|---|
# | case + subject | 0.00219656653 |
# | cannot + may | 0.00266913951 |
# | individuals + structure | 0.00267480915 |
# | It + there | 0.00347940037 |
# | even + less | 0.00365563906 |
#
# What have the savings bought? We time one step of each method on tables of growing size, and drop a method once it gets slow. To make a small table we keep the most frequent words and put all the others into one last class.

# %% tags=["experiment"]
if lesson.ready("best_merge", "loss_table", *FAST):
    methods = {
        "naive: best_merge": lambda counts, n: best_merge(counts, range(n)),
        "savings 1 and 2: loss_table": loss_table,
        "saving 3: loss_row for every row": all_losses,
        "saving 4: update_losses": lambda counts, n: update_losses(np.zeros((n, n)), counts, 0, 1),
    }
    seconds: dict[str, dict[int, float]] = {name: {} for name in methods}
    for n in (25, 50, 100, 200, 400):
        table = count_pairs(np.minimum(stream, n - 1), n)
        for name, method in methods.items():
            if max(seconds[name].values(), default=0) < 0.15:
                clock = timeit.Timer(partial(method, table, n), timer=process_time)
                runs = [clock.timeit(1)]
                while sum(runs) < 0.05:  # a quick step is timed many times
                    runs.append(clock.timeit(1))
                seconds[name][n] = sum(runs) / len(runs)
    print(f"Cells that are zero in the largest table: {np.mean(table == 0):.0%}")
    plots.timings(seconds)

# %% [markdown]
# Both axes are logarithmic, so a higher power of $|V|$ is a steeper line. On small tables the time goes on calling NumPy and not on arithmetic, which flattens the lines. Remember too that this is one step, and a clustering takes $|V|$ of them.
#
# `loss_row` gains in two ways: it skips the zeros, and it treats all $b$ in one call to NumPy. If yours has a Python loop, it may do no better than `loss_table` at these sizes.
#
# ## From merges to a tree
#
# If we go on merging until one class is left, the history describes a binary tree with the words at its leaves, a **dendrogram**. Here it is for the 50 most frequent words of the corpus, with the 500 most frequent as their contexts. Read it from left to right: the further left two branches join, the earlier they were merged.

# %% tags=["experiment"]
if lesson.ready(*FAST):
    frequent = count_pairs(np.minimum(stream, 500), 501)
    top = words[:50]
    history = greedy_merges(frequent, all_losses(frequent, len(top)), len(top) - 1)
    plots.dendrogram(top, history, corpus.name)

# %% [markdown]
# A vertical cut anywhere gives a set of classes, so one run gives every number of classes at once. Look for the prepositions, the pronouns, the determiners and the forms of *be*. Nobody told the program that such things exist.
#
# The picture below shows what it saw. Each cell is one bigram, blue if it is more frequent than chance would make it and orange if it is less so. In the small picture the words are in order of frequency. In the large one the same rows and columns are in the order of the tree, with lines between twelve classes.

# %% tags=["experiment"]
if lesson.ready(*FAST):
    plots.before_and_after(frequent, top, history, n_classes=12)

# %% [markdown]
# The noise has become blocks. A class model keeps one number for each block, and the clustering looks for the blocks that lose least by it.
#
# A handy way to store the tree is to give each word its path from the root as a **bit string**: at each merge `(a, b)`, the branch of `a` is 0 and the branch of `b` is 1. The *last* merge is the root, so it supplies the *first* bit. Suppose that four classes are merged in the order (2, 3), (1, 2), (0, 1):
#
# | undo the merge | class 0 | class 1 | class 2 | class 3 |
# |---|---|---|---|---|
# | (0, 1) | `0` | `1` | `1` | `1` |
# | (1, 2) | `0` | `10` | `11` | `11` |
# | (2, 3) | `0` | `10` | `110` | `111` |
#
# ### Exercise 9: bit strings (6 points)
#
# Write `bit_strings(history)`. The history holds the $n - 1$ merges `(a, b, loss)` that join classes $0, \dots, n-1$ into one, each with `a < b`. Return the list of the $n$ bit strings, in the order of the class numbers. An empty history gives `[""]`.


# %% answer="bit_strings"
def bit_strings(history: Sequence[tuple[int, int, float]]) -> list[str]:
    """Each class's path from the root of the tree: 0 for the side of a, 1 for the side of b."""
    ### BEGIN SOLUTION
    bits = [""] * (len(history) + 1)
    for a, b, _ in reversed(history):
        bits[a], bits[b] = bits[a] + "0", bits[a] + "1"
    return bits
    ### END SOLUTION


# %% check="bit_strings" points=6
lesson.check("bit_strings")

# %% [markdown]
# Words with the same **prefix** are in the same subtree. A short prefix names a broad class and a long prefix a narrow one, which makes prefixes convenient features for other models; the entity tagger of lesson 11 uses them.

# %% tags=["experiment"]
if lesson.ready(*FAST, "bit_strings"):
    codes = bit_strings(history)
    for length in (2, 4):
        print(f"\nPrefixes of length {length}")
        for prefix in sorted({code[:length] for code in codes}):
            print(
                f"{prefix:6}",
                *(word for word, code in zip(words, codes) if code[:length] == prefix),
            )

# %% [markdown]
# ## Moving words
#
# Greedy merging never changes its mind. A word that joined a class early stays there, even when the class has since grown into something that suits it badly. The cure is to visit each word in turn, **take it out** of its class, and put it into whichever class gives the most mutual information. Its old class is one of the choices, so $I$ can never fall. This is known as the **exchange algorithm**.
#
# You have the tools already. A word that has been taken out is a class of its own, and putting it back is a merge. The function `group` makes the table of class counts from the table of word counts.


# %% given="group"
def group(word_counts: Ints, classes: Ints, size: int) -> Ints:
    """The (size, size) table of class bigram counts, where word w is in class classes[w]."""
    member = np.eye(size, dtype=int)[classes]
    return member.T @ word_counts @ member


# %% [markdown]
# ### Exercise 10: the best class for a word (8 points)
#
# Write `best_class(word_counts, classes, word)`. `word_counts` is the table of word bigrams, and `classes[w]` is the class of word number `w`. The classes are numbered from 0 to `classes.max()` and each has at least one word. Return the number of the class where `word` should go for the highest mutual information, while all other words stay where they are.
#
# The answer may be the class that the word is in now. A word that is alone there is free to leave, but can gain nothing by it. If classes tie, return any of them. Change neither array.


# %% answer="best_class"
def best_class(word_counts: Ints, classes: Ints, word: int) -> int:
    """The class to put this word in, for the most mutual information between classes."""
    ### BEGIN SOLUTION
    spare = int(classes.max()) + 1
    apart = classes.copy()
    apart[word] = spare
    losses = loss_row(group(word_counts, apart, spare + 1), spare, spare + 1)
    return int(np.argmin(losses))
    ### END SOLUTION


# %% check="best_class" points=8
lesson.check("best_class")

# %% [markdown]
# Let us put *dog* among the verbs and *a* among the nouns, and see whether one pass repairs the damage.

# %%
muddled = np.array([(PET_CLASSES | {"dog": 2, "a": 1})[word] for word in pet_words])

if lesson.ready("information_terms", "loss_row", "best_class"):
    mended = muddled.copy()
    print(f"{'at the start':27} I = {information(group(pet_counts, mended, 4)):.3f}")
    for number, word in enumerate(pet_words):
        old, mended[number] = mended[number], best_class(pet_counts, mended, number)
        if mended[number] != old:
            move = f"{word} moves from {old} to {mended[number]}"
            print(f"{move:27} I = {information(group(pet_counts, mended, 4)):.3f}")

# %% [markdown]
# ## A whole vocabulary
#
# For 50,000 words even $|V|^3$ is out of reach, and the table of word bigrams alone would fill 20 GB. From here on we never build that table. We keep the text as a stream of word numbers and count only *class* bigrams.
#
# This section has no exercise. It has three ideas, one for each kind of word, and the code for each is given. Read the prose and the small examples; the code you may skim.
#
# | for the words that are | we use | at a cost of |
# |---|---|---|
# | commonest | merging, in a window of $C$ classes | $C^2$ a word |
# | middling | moving, one word at a time | $C$ for each class that the word stands next to |
# | rare | moving, thousands of words at once | two matrix products |
#
# One convenience first. We join the end of the text to its beginning, to make a **ring**. Every token then has a word on each side, and both margins of a class are simply its size. The pets begin and end with a full stop, so they are a ring already.
#
# ### Moving a word quickly
#
# `best_class` rebuilds the class table for every word. But a word touches the table only through its neighbours. In the pets, *dog* has a determiner `before` it twice, and a verb `after` it twice. To take it out of the nouns, subtract 2 from the cells (determiner, noun) and (noun, verb), and from the size of the nouns. To put it into a class, add the same.
#
# Which class? By saving 3, $N \cdot I$ is the sum of $f$ over the cells, less that over the margins. So the word should go where the cells grow most against the margins. Only two cells and the class's two margins change:
#
# | *dog* joins | the two cells | the two margins | gain |
# |---|---|---|---|
# | the other nouns | $2 \, [f(6) - f(4)] = 15.02$ | $2 \, [f(6) - f(4)] = 15.02$ | **0** |
# | the verbs | $2 \, [f(2) - f(0)] = 4$ | $2 \, [f(8) - f(6)] = 16.98$ | $-12.98$ |
#
# In the code, `cell_gains` is the second column, for all classes at once, and $f$ is looked up in an array. A word that follows itself needs a little extra care: those are its `repeats`.


# %% given="move_words"
def neighbours(ring: Ints) -> Iterable[tuple[Ints, Ints]]:
    """For each word number in turn, the tokens that follow it and those that precede it."""
    tokens = ring[:-1]
    places = np.argsort(tokens)
    following, preceding = ring[1:][places], np.roll(tokens, 1)[places]
    for start, end in pairwise([0, *np.bincount(tokens).cumsum().tolist()]):
        yield following[start:end], preceding[start:end]


def cell_gains(f: Floats, counts: Ints, after: Ints, before: Ints, repeats: int) -> Floats:
    """For each class, how much the sum of f over the cells grows if a word joins it."""
    inside = counts.diagonal()
    gains = (
        f[inside + after + before + repeats] - f[inside + after] - f[inside + before] + f[inside]
    )
    for table, added in ((counts.T, after), (counts, before)):
        [seen] = added.nonzero()
        cells = table[seen]
        gains += (f[cells + added[seen, None]] - f[cells]).sum(axis=0)
    return gains


def move_words(
    ring: Ints, classes: Ints, n_classes: int, first: int = 0, end: int | None = None
) -> Ints:
    """The classes after each word from number `first` up to `end` has moved to its best class.

    Words may start in an extra class, number n_classes, which none can move into.
    """
    classes, out = classes.copy(), n_classes + 1
    counts = count_pairs(classes[ring], n_classes + 1)
    sizes, f = counts.sum(axis=1), nlogn(np.arange(len(ring)))
    for word, (following, preceding) in enumerate(islice(neighbours(ring), end)):
        old, size = classes[word], len(following)
        if word < first or (old < n_classes and sizes[old] == size):  # leave no class empty
            continue
        classes[word] = out  # no other word has this number, so it picks out the repeats
        after = np.bincount(classes[following], minlength=out + 1)
        before = np.bincount(classes[preceding], minlength=out + 1)
        after, before, repeats = after[:out], before[:out], after[out]
        counts[old] -= after
        counts[:, old] -= before
        counts[old, old] -= repeats
        sizes[old] -= size
        gains = cell_gains(f, counts, after, before, repeats) - 2 * (f[sizes + size] - f[sizes])
        new = classes[word] = gains[:n_classes].argmax()
        counts[new] += after
        counts[:, new] += before
        counts[new, new] += repeats
        sizes[new] += size
    return classes


# %% [markdown]
# Once more, the fast version must agree with the slow one.

# %%
if lesson.ready("information_terms", "loss_row", "best_class"):
    print("agrees with best_class:", np.array_equal(move_words(pet_stream, muddled, 4), mended))

# %% [markdown]
# ### A window of classes
#
# Brown and his colleagues reached large vocabularies with a **window**. To get $C$ classes, start with the $C$ most frequent words, each in its own class. Then let in the next most frequent word, as class $C + 1$, make the best merge, and repeat. The table never grows, so each word costs $C^2$. Frequent words go first because their counts are the most reliable.
#
# In our version the words that have not yet come in wait together in one last class, which is not free to merge. And to save time we can let in several words at a `step`. Your `greedy_merges` does the rest.


# %% given="window"
def merge_down(ring: Ints, classes: Ints, n_from: int, n_to: int) -> Ints:
    """The classes, renumbered, after merging n_from of them into n_to. An extra one stays last."""
    counts = count_pairs(classes[ring], n_from + 1)
    owner = np.arange(n_from + 1)
    for a, b, _ in greedy_merges(counts, all_losses(counts, n_from), n_from - n_to):
        owner[owner == b] = a
    return np.unique(owner, return_inverse=True)[1][classes]


def window(ring: Ints, width: int, step: int, n_words: int) -> Ints:
    """Put the first n_words words into `width` classes, letting in `step` of them at a time."""
    classes = np.minimum(np.arange(ring.max() + 1), width)
    for first in range(width, n_words, step):
        newcomers = min(step, n_words - first)
        classes[first:] = width + np.minimum(np.arange(len(classes) - first), newcomers)
        classes = merge_down(ring, classes, width + newcomers, width)
    return classes


# %% [markdown]
# Here is a window of four classes passing over the pets, one word at a time.

# %% tags=["experiment"]
if lesson.ready(*FAST):
    for n_in in range(4, len(pet_words) + 1):
        so_far = window(pet_stream, width=4, step=1, n_words=n_in)
        *kinds, waiting = (" ".join(np.array(pet_words)[so_far == d]) for d in range(5))
        print(f"{' | '.join(kinds):48}waiting: {waiting or 'none'}")

# %% [markdown]
# A narrow window decides early: it has to merge frequent words before it has seen the rare ones that would tell them apart. So on real text we keep twice as many classes as we want, and merge down only when every word is in.
#
# And the window need not pass over all the words. A merge loses in proportion to the counts involved. After a few hundred words, each newcomer is so small beside the classes that the cheapest merge is nearly always the newcomer with one of them. Choosing that one is just what `move_words` does.
#
# ### Rare words, all at once
#
# More than four fifths of the types in the corpus occur fewer than ten times. Such a word hardly changes the table, so it matters little in which order these words move, and they may as well move together.
#
# One more token in a cell of count $n$ raises $f$ by $f(n + 1) - f(n)$. Call that the cell's **worth**. A rare word's gain in a class is then very nearly the worth of the cells that its neighbours would fall into, less that of the margins. Give each word a row that counts its neighbours by class, and a matrix product scores every word in every class.


# %% given="rare_words"
def move_rare_words(ring: Ints, classes: Ints, n_classes: int, first: int) -> Ints:
    """Like `move_words`, but an eighth of the words from number `first` on move at once."""
    classes, tokens = classes.copy(), ring[:-1]
    for start, end in pairwise(np.linspace(first, len(classes), 9).astype(int)):
        classes[start:end] = n_classes  # take them out
        counts = count_pairs(classes[ring], n_classes + 1)
        cell, margin = (nlogn(n + 1) - nlogn(n) for n in (counts, counts.sum(axis=1)))
        places = np.flatnonzero((start <= tokens) & (tokens < end))
        gains = np.zeros((end - start, n_classes + 1))
        for beside, worth in ((ring[places + 1], cell.T), (tokens[places - 1], cell)):
            seen = np.zeros(gains.shape)
            np.add.at(seen, (tokens[places] - start, classes[beside]), 1)
            gains += seen @ (worth - margin)
        classes[start:end] = gains[:, :n_classes].argmax(axis=1)
    return classes


# %% [markdown]
# ### The whole recipe
#
# To get $C$ classes and their tree:
#
# 1. Merge the $4C$ commonest words into $2C$ classes, in a window.
# 2. Move each of the other words into one of those classes.
# 3. Merge the $2C$ classes down to $C$.
# 4. Go over all the words twice more, moving them to mend the greedy choices.
# 5. Merge the $C$ classes down to one, and read off the bit strings.


# %% given="brown_clusters"
def move_all_words(ring: Ints, classes: Ints, n_classes: int, first: int = 0) -> Ints:
    """Move the words from number `first` on: one by one at first, and the rare ones together."""
    rare = max(int(np.sum(np.bincount(ring) >= 10)), first, min(4 * n_classes, len(classes)))
    return move_rare_words(ring, move_words(ring, classes, n_classes, first, rare), n_classes, rare)


def merged_classes(ring: Ints, n_classes: int) -> Ints:
    """A class for every word of a ring: steps 1 to 3."""
    width, n_frequent = (min(k * n_classes, int(ring.max()) + 1) for k in (2, 4))
    classes = window(ring, width, n_classes, n_frequent)
    classes = move_all_words(ring, classes, width, first=n_frequent)
    return merge_down(ring, classes, width, n_classes)


def brown_clusters(tokens: Sequence[str], n_classes: int) -> dict[str, str]:
    """The bit string of each word's class, most frequent word first."""
    if n_classes < 1 or len(tokens) == 0:
        raise ValueError(f"cannot make {n_classes} classes from {len(tokens)} tokens")
    words, stream = number_words(tokens)
    ring, n_classes = np.append(stream, stream[0]), min(n_classes, len(words))
    classes = merged_classes(ring, n_classes)
    for _ in range(2):
        classes = move_all_words(ring, classes, n_classes)
    counts = count_pairs(classes[ring], n_classes)
    bits = bit_strings(greedy_merges(counts, all_losses(counts, n_classes), n_classes - 1))
    return {word: bits[number] for word, number in zip(words, classes)}


# %% [markdown]
# Do we need the merging at all, if moving can mend so much? On the first 40,000 tokens, we move words one by one for a few passes, starting once from the merged classes and once from classes dealt out like cards.

# %% tags=["experiment"]
if lesson.ready(*FAST):
    part = number_words(corpus.tokens[:40_000])[1]
    ring = np.append(part, part[0])
    starts = {"merged": merged_classes(ring, 30), "dealt out": np.arange(ring.max() + 1) % 30}
    curves = {}
    for name, classes in starts.items():
        passes = [classes]
        for _ in range(3):
            passes.append(move_words(ring, passes[-1], 30))
        curves[name] = [information(count_pairs(found[ring], 30)) for found in passes]
        print(f"{name:10}", *(f"{value:.4f}" for value in curves[name]))
    plots.passes(curves, n_classes=30)

# %% [markdown]
# Neither curve ever falls, and they level off at different heights: moving one word at a time finds a local optimum, not the best classes there are. Merging gives a start that is good at once, and it gives the tree.
#
# ### The classes of the corpus
#
# Now for the whole vocabulary. With vectorised answers to exercises 6 and 7, this takes some seconds. If it takes minutes, interrupt it and look for Python loops in those two. The listing shows the classes of twenty words.

# %% tags=["experiment"]
n_classes = 100 if len(stream) > 500_000 else 30  # a small text cannot support many classes

if lesson.ready(*FAST, "bit_strings"):
    clusters = brown_clusters(corpus.tokens, n_classes)
    class_stream = number_words([clusters[token] for token in corpus.tokens])[1]
    kept = information(count_pairs(class_stream, n_classes))
    print(f"{len(clusters):,} words in {n_classes} classes, I = {kept:.4f} bits\n")
    plots.print_classes(clusters, PROBES if is_english(corpus.tokens) else words[:200:10])

# %% [markdown]
# Each line is a class with its most frequent words, and the longer the prefix that two lines share, the closer they are in the tree. You should find prepositions, modal verbs, titles and first names, surnames, numbers, units of measurement and parts of the body. Look up words of your own with `plots.print_classes(clusters, ["green", "because"])`, or see all the classes with `plots.print_classes(clusters, words)`.
#
# A hundred classes are too few to give the days of the week one of their own, but the evidence is there. Here are some words of several kinds, handed over in alphabetical order. Each gets a class to itself, the classes above serve as their contexts, and your `greedy_merges` sorts them out. Try a list of your own.

# %% tags=["experiment"]
if lesson.ready(*FAST, "bit_strings"):
    chosen = [words.index(word) for word in SAMPLE if word in clusters]
    if len(chosen) < len(SAMPLE) / 2:  # a text on other subjects, or in another language
        chosen = list(range(len(words))[:90][-40:])
    refined = len(chosen) + number_words([clusters[word] for word in words])[1]
    refined[chosen] = range(len(chosen))
    table = count_pairs(refined[stream], len(chosen) + n_classes)
    tree = greedy_merges(table, all_losses(table, len(chosen)), len(chosen) - 1)
    plots.dendrogram([words[i] for i in chosen], tree, corpus.name)

# %% [markdown]
# On the Brown corpus, look for a branch of days beside a branch of months, and for the numbers, colours, names, relatives and prepositions.
#
# Clusters are usually passed around as a `paths` file, with one word to a line: bit string, word and count, separated by tabs. To keep yours, run `open("paths", "w", encoding="utf-8").writelines(paths_lines(clusters, corpus.tokens))`.


# %% given="paths_lines"
def paths_lines(clusters: dict[str, str], tokens: Sequence[str]) -> list[str]:
    """The lines of a `paths` file: by bit string, and within a class by falling count."""
    frequency = Counter(tokens)
    ordered = sorted(clusters, key=lambda word: (clusters[word], -frequency[word]))
    return [f"{clusters[word]}\t{word}\t{frequency[word]}\n" for word in ordered]


# %% tags=["experiment"]
if lesson.ready(*FAST, "bit_strings"):
    print(*paths_lines(clusters, corpus.tokens)[:4], sep="", end="")

# %% [markdown]
# ### Question 2: reading the classes (5 points)
#
# (a) Name one class above that is held together by grammar, and one whose words also share a meaning. (b) Opposites such as *more* and *less* often share a class. Why? (c) What can the method do with a word such as *may* or *work*, which belongs to two kinds? (d) Some classes consist of one very frequent word followed by rare ones that have nothing to do with it. Why does that happen?

# %% [markdown] written="classes" points=5
# **Model answer.** (a) On the Brown corpus, for instance, the modal verbs or the possessives, and the units of measurement or the parts of the body. (b) The method sees only the neighbouring words. Opposites fit into the same places, so their rows and columns are nearly proportional and merging them loses little. It measures whether words can replace each other, not whether they mean the same. (c) Every word has exactly one class. So the word follows its commoner use, as *may* goes with the modal verbs and not the months, or it joins other words with the same double life, as *work* does with *use* and *place*. (d) The loss of a merge grows with the counts, so a word like *the* is too costly to merge with any other frequent word and gets a class nearly to itself. A word seen once or twice is placed on the evidence of two or four neighbours, and goes wherever those happen to fit.
#
# **Rubric.**
#
# - 1 point: Two fitting classes from the student's own output.
# - 1 point: Opposites share their contexts.
# - 1 point: A word has just one class, with a consequence of that.
# - 1 point: Why the frequent word is nearly alone.
# - 1 point: The evidence about rare words is thin.

# %% [markdown]
# ## Do classes make a better language model?
#
# We began with the hope that classes would generalise to bigrams never seen. To find out, we split the sentences into training, held-out and test parts, and cluster **the training part only**. Words seen there fewer than twice become `<unk>` in all three parts, so that every model predicts the same vocabulary. The sentences of a part are simply joined end to end, with no padding.

# %% tags=["experiment"]
texts = [part.tokens for part in corpus.split(0.8, 0.1, 0.1, seed=0)]
known = {word for word, count in Counter(texts[0]).items() if count >= 2}
train, heldout, test = ([word if word in known else "<unk>" for word in text] for text in texts)

# %% [markdown]
# A class model has zeros too, so it needs smoothing. We smooth it as a distribution over *words*: $p(e \mid d)\,p(w \mid e)$ sums to 1 over the vocabulary, so it can be one more component of an interpolated model.
#
# $$p(w \mid v) = \lambda_0 \frac{1}{|V|} + \lambda_1\, p_\text{unigram}(w) + \lambda_2\, p_\text{class}(w \mid v) + \lambda_3\, p_\text{bigram}(w \mid v)$$
#
# Leave out the class term and you have the word model; leave out the bigram term and you have the class model. Your `class_model` computes all three estimates: the unigram with one class, and the bigram with a class for each word. The weights are fitted on the held-out part by the EM algorithm of lesson 4, whose code comes first.

# %% given="em"
from autograder.answers import borrow

fit_lambdas = borrow("04_smoothing", "fit_lambdas")


# %% given="mixture"
def mixture(components: Sequence[Floats], n_heldout: int) -> tuple[Floats, float]:
    """Weights fitted on the first n_heldout tokens, and the perplexity on the rest.

    Each component holds one model's probability of every token.
    """
    heldout, test = np.split(np.column_stack(components), [n_heldout])
    weights = fit_lambdas(heldout, np.full(len(components), 1 / len(components)), 1e-5)[-1]
    return weights, float(2 ** -np.log2(test @ weights).mean())


# %% tags=["experiment"]
if lesson.ready("class_model", *FAST, "bit_strings"):
    paths = brown_clusters(train, n_classes)
    bigrams, pairs = Counter(pairwise(train)), [*pairwise(heldout), *pairwise(test)]

    def predictions(labels: Sequence[str]) -> Floats:
        """The probabilities of `pairs`, if the words with the same label form a class."""
        word_class = dict(zip(paths, number_words(labels)[1].tolist()))
        return np.array(class_model(bigrams, word_class, pairs))

    base = [np.full(len(pairs), 1 / len(paths)), predictions([""] * len(paths))]
    by_word, by_class = predictions(list(paths)), predictions(list(paths.values()))
    models = {
        "unigram": {},
        "class": {"class": by_class},
        "word": {"bigram": by_word},
        "word and class": {"class": by_class, "bigram": by_word},
    }
    for kind, p in (("words", by_word), ("classes", by_class)):
        unseen = np.mean(p[len(heldout) - 1 :] == 0)
        print(f"Test bigrams whose pair of {kind} is not in the training part: {unseen:.1%}")
    print(f"\n{'model':16}{'perplexity':>10}   weights")
    for name, extra in models.items():
        weights, perplexity = mixture([*base, *extra.values()], len(heldout) - 1)
        shares = (f"{part} {w:.2f}" for part, w in zip(["uniform", "unigram", *extra], weights))
        print(f"{name:16}{perplexity:10.1f}  ", ", ".join(shares))

# %% [markdown]
# Compare the weights in the last two lines: the class model takes over nearly all the work of the unigram, since it is a better thing to fall back on. (A word model with Kneser–Ney smoothing would be harder to beat, and would gain less.)
#
# The bit strings let us try coarser classes without clustering again: cut every string down to a prefix.

# %% tags=["experiment"]
if lesson.ready("class_model", *FAST, "bit_strings"):
    alone, mixed = {}, {}
    for cut in (1, 3, 5, 7, None):
        prefixes = [path[:cut] for path in paths.values()]
        coarse, size = predictions(prefixes) if cut else by_class, len(set(prefixes))
        alone[size] = mixture([*base, coarse], len(heldout) - 1)[1]
        mixed[size] = mixture([*base, coarse, by_word], len(heldout) - 1)[1]
    plots.perplexities(alone, mixed, mixture([*base, by_word], len(heldout) - 1)[1], corpus.name)

# %% [markdown]
# ### Question 3: why the mixture wins (4 points)
#
# (a) Compare the test perplexities of the word model, the class model and their mixture. Explain how a model that is worse than the word model on its own can still improve it: say on which bigrams each of the two is at its best. (b) Why would it have been a mistake to use `clusters`, from the whole corpus, in this experiment?

# %% [markdown] written="mixture" points=4
# **Model answer.** (a) On the Brown corpus the class model is worse than the word model, and the mixture is clearly better than both. They fail in different places. The word model knows particular pairs, such as *united states*, which the class model blurs by treating all members of a class alike. But a large share of the test bigrams never occurred in training, and there the word model falls back on the unigram, which ignores the context. Nearly every pair of classes has been seen, so the class model still knows what kind of word to expect. An unlikely token costs many bits, so rescuing those tokens is worth more than the weight that it takes from the others. (b) Those classes were chosen to fit a text that includes the test sentences. A rare word would be placed by the very bigrams that we then ask the model to predict, and the perplexity would be too low.
#
# **Rubric.**
#
# - 1 point: A comparison that matches the student's output.
# - 1 point: The word model is at its best on frequent or fixed pairs.
# - 1 point: The class model is at its best on unseen or rare pairs.
# - 1 point: The test text would have leaked into the classes.

# %% [markdown]
# ## What you found
#
# - The log likelihood of a class bigram model is $-H(W) + I(D;E)$, so the best classes are those that tell you most about their neighbours.
# - Greedy merging finds good ones. Touching only what changes, summing once, skipping zeros and updating the loss table take it from $|V|^5$ to $|V|^3$, and a window to $|V|\,C^2$ or less. You checked each fast version against a slow one that you could trust, which is a habit worth more than the algorithm.
# - The merges form a tree whose prefixes are classes of every size, and moving words mends some of the greedy choices.
# - The classes look like parts of speech and, further down, like meanings. Mixed with a word model, they lower its perplexity.
#
# Their weakness is that a word has one class wherever it stands. In the next lesson the class becomes a hidden state, chosen anew at every position.
#
# **Read on.** Brown, Della Pietra, deSouza, Lai and Mercer (1992), *Class-based n-gram models of natural language*. Kneser and Ney (1993), *Improved clustering techniques for class-based statistical language modelling*, for the exchange algorithm. Liang (2005), *Semi-supervised learning for natural language*, the thesis behind the widely used program `wcluster`. Turian, Ratinov and Bengio (2010), *Word representations: a simple and general method for semi-supervised learning*, which sets Brown clusters against word embeddings.

# %% tags=["experiment"]
lesson.progress()
