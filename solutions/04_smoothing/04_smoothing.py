# %% [markdown]
# # 4. Smoothing
#
# You have probably never read the words *tired of soup*, and you would not blink at them. A trigram model that has never read them calls them impossible. How much probability should a model keep for what it has not seen, and can the data itself tell us?
#
# By the end you will be able to
#
# - remove the zeros from an n-gram model in four ways, and measure what each is worth;
# - mix any number of models, and find the best weights with the EM algorithm;
# - explain why EM never gets worse, and why it must run on held-out text;
# - read from the weights how much a model trusts its counts, in English and in Czech.
#
# **Time:** about five hours; the end of question 1 is a good place for a break. **Before this:** Bayes' rule from lesson 1, cross-entropy and Jensen's inequality from lesson 2, and the counts of lesson 3.
#
# Run the cells in order, and the check after each exercise. If you are stuck, open the hints under the check, one at a time. Plain loops earn full marks, though the experiments on EM are much quicker with arrays. You may call your earlier answers: a mistake costs marks only in its own exercise.

# %% given="setup"
import time
from collections import Counter
from collections.abc import Sequence
from itertools import islice, repeat

import numpy as np

from hmmcourse import Lesson, data
from hmmcourse.arrays import Floats, Ints
from hmmcourse.examples.l04_smoothing import BABY, WHAT
from hmmcourse.ngrams import END, START, Counts, Gram
from hmmcourse.own_text import warn_if_few
from hmmcourse.play import l04_smoothing as play
from hmmcourse.plots import l04_smoothing as plots

lesson = Lesson("04_smoothing")

# %% [markdown]
# Here is the counting from lesson 3, so that nothing depends on your earlier homework. Recall that `counts.ngrams[gram]` is $c(h, w)$, that `counts.histories[gram[:-1]]` is $c(h)$, and that both are 0 for anything unseen.

# %% given="counting"
from autograder.answers import borrow

ngrams = borrow("03_ngrams", "ngrams")
count_ngrams = borrow("03_ngrams", "count_ngrams")

# %% [markdown]
# ## Three texts and one vocabulary
#
# To **smooth** a model is to take some probability from the n-grams that were seen and share it among those that were not, so that every history's probabilities still sum to 1. How much to take is a setting, and settings need data too. So we cut the corpus in three.
#
# | part | is used to | and never to |
# |---|---|---|
# | **training** | count n-grams and fix the vocabulary | choose a setting |
# | **held-out** (also called development) | choose the settings | add to the counts |
# | **test** | report the result | choose anything |
#
# In this lesson a **text** is one long list of tokens: the sentences end to end, each closed by `END`. It is padded once, at its beginning, so two `<s>` precede each part for a trigram model. A **model** is a list of the `Counts` of orders 1 to $n$.
#
# The **vocabulary** $V$ is the set of training types. `<s>` is not in it, being padding. New text will hold new words, so we **close** the vocabulary: in all three parts, a word that occurs less than twice in training becomes `<unk>`. The model then learns how often to expect a strange word.


# %% given="texts"
def stream(sentences: Sequence[Sequence[str]]) -> list[str]:
    """The sentences end to end, each closed by END."""
    return [token for sentence in sentences for token in (*sentence, END)]


def close_vocabulary(texts: Sequence[Sequence[str]]) -> list[list[str]]:
    """The texts with <unk> for each word that occurs less than twice in the first of them."""
    known = {word for word, count in Counter(texts[0]).items() if count >= 2}
    return [[word if word in known else "<unk>" for word in text] for text in texts]


def count_orders(train: Sequence[str], n: int) -> list[Counts]:
    """The counts of orders 1 to n in a text, the unigrams first."""
    # This equals count_ngrams([train], order) for each order, but makes no list of n-grams.
    model: list[Counts] = []
    for order in range(1, n + 1):
        padded = [START] * (order - 1) + list(train)
        grams = Counter(zip(*(islice(padded, i, None) for i in range(order))))
        # The histories are the n-grams of the order below: the padding, and all but the last.
        histories = model[-1].ngrams.copy() if model else Counter[Gram]({(): len(train)})
        first, last = tuple(padded[: order - 1]), tuple(padded[len(train) :])
        histories[first] += 1
        histories[last] -= 1
        if histories[last] == 0:
            del histories[last]
        model.append(Counts(order, grams, histories))
    return model


def bits(probabilities: Floats | Sequence[float]) -> float:
    """The cross-entropy, from the probability that a model gave to each token of a text."""
    with np.errstate(divide="ignore"):
        return float(-np.log2(probabilities).mean())


# %% tags=["experiment"]
corpus = data.load("brown")  # or the path of your own text
warn_if_few(len(corpus.tokens), 20_000, f"tokens in {corpus.name}")
texts = [stream(part.sentences) for part in corpus.lower().split(0.8, 0.1, 0.1, seed=0)]
train, heldout, test = close_vocabulary(texts)
model = count_orders(train, 3)
trigrams, n_types = model[2], len(model[0].ngrams)
heldout_grams, test_grams = ngrams(heldout, 3), ngrams(test, 3)
scores: dict[str, Floats] = {}  # each method's probabilities for the test tokens

print(f"{corpus.name}: {len(train):,} training tokens of {n_types:,} types")
print(f"{len(heldout):,} held-out tokens and {len(test):,} test tokens")
new = np.array([gram not in trigrams.ngrams for gram in test_grams])
print(f"{new.mean():.0%} of the test tokens end a trigram that was never seen")

# %% [markdown]
# ## Adding to every count
#
# The oldest remedy is to pretend that every word has followed every history once more than it has. That is **add-one** smoothing. If a whole extra occurrence seems generous, add a fraction $\varepsilon$:
#
# $$p(w \mid h) = \frac{c(h, w) + \varepsilon}{c(h) + \varepsilon\,|V|}.$$
#
# The denominator grows by $\varepsilon$ for each word of the vocabulary, which keeps the sum at 1. (Most books call this method *add-lambda*, and so does the function below. We save that letter for the weights of a mixture.)
#
# Our toy text `WHAT` is *what is it what is small ?* and `END`: eight tokens of six types. Suppose for now that we know of six more words, so that $|V| = 12$. The add-one unigram model gives *it* $(1 + 1)/(8 + 12) = 0.1$, *what* $3/20 = 0.15$, and each unseen word $1/20 = 0.05$.
#
# Smoothing makes no new probability; it only moves some. Slide $\varepsilon$ from 0 upwards, and watch the seen words pay for the unseen. Then choose the history *what*, which was followed by *is* both times, and a vocabulary of 10,000. How small must $\varepsilon$ be for *is* to keep even half?

# %% tags=["experiment"]
play.moving_mass()

# %% [markdown]
# ### Exercise 1: add to every count (6 points)
#
# Return $p(w \mid h)$, where $w$ is the last token of `gram` and $h$ the rest. `n_types` is $|V|$, and `extra` is $\varepsilon$, which is positive. The formula holds for any order, and for unseen histories too.


# %% answer="add_lambda"
def add_lambda(counts: Counts, gram: Gram, n_types: int, extra: float) -> float:
    """p(last token | the tokens before it), with `extra` added to every count."""
    ### BEGIN SOLUTION
    total = counts.histories.get(gram[:-1], 0)
    return (counts.ngrams.get(gram, 0) + extra) / (total + extra * n_types)
    ### END SOLUTION


# %% check="add_lambda" points=6
lesson.check("add_lambda")

# %%
toy = count_orders(WHAT, 3)
if lesson.ready("add_lambda"):
    for extra in (1, 0.1):
        row = [f"{w} {add_lambda(toy[0], (w,), 12, extra):.6f}" for w in ("it", "what", "bird")]
        print(f"add {extra:<3}", *row, sep="   ")

# %% [markdown]
# On real text, $\varepsilon$ is our first setting. We try several values on a piece of the held-out text, and keep the best. The last column is the probability that is left to the one word that really followed a history seen once.

# %% tags=["experiment"]
if lesson.ready("add_lambda"):
    tried = {}
    print("     ε   held-out bits   left to the seen word")
    for extra in (1, 0.1, 0.01, 0.001, 0.0001, 0.00001):
        tried[extra] = bits(
            [add_lambda(trigrams, g, n_types, extra) for g in heldout_grams[:20000]]
        )
        print(f"{extra:6g}{tried[extra]:16.2f}{(1 + extra) / (1 + extra * n_types):24.2%}")
    best = min(tried, key=lambda extra: tried[extra])
    for name, extra in [("add one", 1), (f"add {best:g}", best)]:
        scores[name] = np.array([add_lambda(trigrams, g, n_types, extra) for g in test_grams])
    print(f"\nGuessing uniformly costs {np.log2(n_types):.2f} bits.")

# %% [markdown]
# The zeros are gone, but add-one is little better than guessing. After a typical history, a handful of real counts drown among thousands of imaginary ones.
#
# ## Good–Turing: asking the rare about the unseen
#
# How likely is it that the next n-gram is new? Take out one of the $N$ training tokens, and treat it as the next. It is new to the rest exactly if its n-gram occurred once. With $N_r$ for the number of different n-grams that occur exactly $r$ times, the unseen therefore deserve $N_1 / N$ between them.
#
# The same argument works one step up. The token that you took out occurs $r$ times in the rest if it occurred $r + 1$ times before, and there are $(r + 1) N_{r+1}$ such tokens. Shared among the $N_r$ n-grams of count $r$, they give each the **adjusted count**
#
# $$r^* = (r + 1)\,\frac{N_{r+1}}{N_r}.$$
#
# Large counts have gaps between them, and where $N_{r+1} = 0$ this would give a frequent n-gram nothing. There we keep $r^* = r$. The estimates $r^*/N$ then no longer sum to 1, so we **renormalise** them. For the unigrams of `WHAT`, with 12 possible words:
#
# | $r$ | words | $N_r$ | $r^*$ | $r^*/N$ | all $N_r$ together | one word, renormalised |
# |---|---|---|---|---|---|---|
# | 0 | the six unseen | 6 | 1 · 4/6 | 0.083333 | 0.5 | 0.055556 |
# | 1 | *it, small, ?*, `END` | 4 | 2 · 2/4 | 0.125 | 0.5 | 0.083333 |
# | 2 | *what, is* | 2 | 2, kept | 0.25 | 0.5 | 0.166667 |
# | | | | | | **1.5** | |
#
# ### Exercise 2: Good–Turing (9 points)
#
# `seen` lists the count of each different n-gram that was seen, and `n_possible` is the number of n-grams that there could be, which is more than `len(seen)`. The others make up $N_0$. Return a dictionary that maps 0, and each count in `seen`, to the renormalised probability of *one* n-gram with that count.
#
# Keep $r^* = r$ wherever $N_{r+1} = 0$, even for $r = 0$: if nothing was seen just once, the unseen get probability 0. `n_possible` can be many billions, so do not list the unseen, and make any array that holds $N_0$ one of floats.


# %% answer="good_turing"
def good_turing(seen: Sequence[int], n_possible: int) -> dict[int, float]:
    """For each count, 0 included, the probability of one n-gram that has that count."""
    ### BEGIN SOLUTION
    n = Counter(seen)
    n[0] = n_possible - len(seen)
    adjusted = {c: (c + 1) * n[c + 1] / n[c] if n[c + 1] else c for c in sorted(n)}
    total = sum(n[c] * adjusted[c] for c in n)
    return {c: adjusted[c] / total for c in adjusted}
    ### END SOLUTION


# %% check="good_turing" points=9
lesson.check("good_turing")

# %%
if lesson.ready("good_turing"):
    for count, p in sorted(good_turing(list(toy[0].ngrams.values()), 12).items()):
        print(f"a word of count {count}: {p:.6f}")

# %% [markdown]
# That is a distribution over whole n-grams. To predict a word, we divide by the total of all the n-grams with the same history. We count as possible every word after every seen history; an unseen history comes out uniform.


# %% given="conditional"
def good_turing_model(counts: Counts, grams: Sequence[Gram], n_types: int) -> Floats:
    """p(w | h) for each of the n-grams, from Good-Turing estimates pooled over all histories."""
    p = good_turing(list(counts.ngrams.values()), len(counts.histories) * n_types)
    totals = {gram[:-1]: n_types * p[0] for gram in grams}  # as if all the words were unseen
    for gram, count in counts.ngrams.items():
        if (history := gram[:-1]) in totals:
            totals[history] += p[count] - p[0]
    return np.array([p[counts.ngrams.get(gram, 0)] / totals[gram[:-1]] for gram in grams])


# %% [markdown]
# The adjusted count is a prediction that we can check. Take all the trigrams of training count $r$, and see how often they occur on average in the held-out text, scaled up to the size of the training text.

# %% tags=["experiment"]
n_with = Counter(trigrams.ngrams.values())
met = Counter(trigrams.ngrams.get(gram, 0) for gram in heldout_grams)
small = [r for r in range(1, 9) if n_with[r]]
predicted = [(r + 1) * n_with[r + 1] / n_with[r] for r in small]
observed = [met[r] / n_with[r] * len(train) / len(heldout) for r in small]
plots.adjusted_counts(small, predicted, observed, corpus.name)

# %% [markdown]
# Good–Turing follows the held-out text closely without having seen it. Notice too that both run nearly parallel to the diagonal: each count is too high by about the same amount. Kneser–Ney smoothing, later in this lesson, builds on that.
#
# Yet both methods so far share two faults. They set aside the same imaginary count for each unseen word after every history, however many different words that history attracts. Worse, they give all the unseen words after a history the same probability, so *tired of soup* does no better than *tired of of*. The shorter n-grams know the difference.
#
# ## Linear interpolation
#
# Trigram estimates are sharp but full of holes, and unigram estimates are blunt but reliable. **Linear interpolation** takes a weighted average of all the orders:
#
# $$p_\lambda(w \mid u, v) = \lambda_0 \frac{1}{|V|} + \lambda_1\, p_1(w) + \lambda_2\, p_2(w \mid v) + \lambda_3\, p_3(w \mid u, v), \qquad \lambda_j \ge 0, \quad \sum_j \lambda_j = 1.$$
#
# The **components** $p_1, p_2, p_3$ are the relative frequencies of lesson 3, and $p_0 = 1/|V|$ is uniform. The weights are called the **lambdas**. If every component sums to 1 over the vocabulary, so does the mixture.
#
# That *if* needs care. After an unseen history the relative frequency is 0/0. Calling it 0, as lesson 3 did, would throw that component's whole weight away. So there are two kinds of unseen:
#
# $$p_j(w \mid h) = \begin{cases} c(h, w) / c(h) & \text{if } c(h) > 0, \text{ even when that is } 0; \\ 1/|V| & \text{if } c(h) = 0. \end{cases}$$
#
# Each order looks at its own history: when $(u, v)$ is unseen, $v$ alone may be well known. Train on `WHAT`, whose vocabulary is from now on its six types, and score *what is it ? why*:
#
# | token | $p_0$ | $p_1$ | $p_2$ | $p_3$ | |
# |---|---|---|---|---|---|
# | *what* | 1/6 | 2/8 | 1 | 1 | the histories are padding |
# | *is* | 1/6 | 2/8 | 1 | 1 | |
# | *it* | 1/6 | 1/8 | 1/2 | 1/2 | |
# | *?* | 1/6 | 1/8 | 0 | 0 | *it* and *is it* were seen, but never before *?* |
# | *why* | 1/6 | 0 | 0 | **1/6** | *?* was seen as a history, but *it ?* was not |
#
# *Why* is outside the vocabulary, as can happen if that was not closed. It is scored by the same rules, with counts of 0, and $|V|$ stays as it is. The uniform term is then all that is sure to keep it from a zero.
#
# This **table of components** is all that we need to know about a text. Whatever the lambdas, `table @ lambdas` gives the mixture's probability of every token, with no more counting.
#
# ### Exercise 3: the table of components (11 points)
#
# `model` holds the counts of orders 1 to $n$, for any $n \ge 1$, and `tokens` is a text of $T \ge 1$ tokens. Return a NumPy array of shape $(T, n + 1)$ whose entry $[i, j]$ is $p_j$ of token $i$ after its history. Pad the text as `ngrams` does. $|V|$ is the number of different unigrams in the model.


# %% answer="components"
def components(model: Sequence[Counts], tokens: Sequence[str]) -> Floats:
    """A row for each token: its uniform, unigram, bigram, ... probabilities."""
    ### BEGIN SOLUTION
    uniform = 1 / len(model[0].ngrams)
    table = np.full((len(tokens), len(model) + 1), uniform)
    for counts in model:
        for i, gram in enumerate(ngrams(tokens, counts.n)):
            if total := counts.histories.get(gram[:-1], 0):
                table[i, counts.n] = counts.ngrams.get(gram, 0) / total
    return table
    ### END SOLUTION


# %% check="components" points=11
lesson.check("components")

# %% [markdown]
# Test any smoother by adding up its probabilities over the whole vocabulary. Every column should come to 1, whether or not the history was seen.

# %%
if lesson.ready("components"):
    for history in (["what", "is"], ["it", "is"], ["is", "why"]):
        rows = [components(toy, [*history, word])[-1] for word in sorted(set(WHAT))]
        print(f"after {' '.join(history):8}", np.sum(rows, axis=0).round(6))

# %% [markdown]
# ## EM: letting held-out text choose the lambdas
#
# We want the lambdas that give the $T$ held-out tokens the lowest cross-entropy. With $p_{ij}$ for entry $[i, j]$ of their table,
#
# $$H(\lambda) = -\frac{1}{T} \sum_{i=1}^{T} \log_2 \sum_j \lambda_j\, p_{ij}.$$
#
# The sum inside the logarithm ties the lambdas together, and there is no formula for the minimum. Trying values, as we did for $\varepsilon$, gets hopeless as components are added. The way forward is to read the mixture as a story.
#
# ### Who wrote this token?
#
# Think of the components as authors who take turns. For each token a die is thrown, which picks author $j$ with probability $\lambda_j$, and that author writes the token. If we could see the throws, the lambdas would be easy: count each author's tokens and divide by $T$.
#
# The throws are **hidden**, but the tokens are evidence about them. If we knew the lambdas, Bayes' rule would give the probability that author $j$ wrote token $i$:
#
# $$\gamma_{ij} = \frac{\lambda_j\, p_{ij}}{\sum_k \lambda_k\, p_{ik}}.$$
#
# So counts would give us lambdas, and lambdas give us counts, if we accept fractions of a token. **Expectation–maximisation** (EM) starts with a guess and goes round that circle.
#
# - **E step.** Share each token among the authors, and add up each one's **expected count**, $e_j = \sum_i \gamma_{ij}$.
# - **M step.** Treat these as real counts, and take relative frequencies: $\lambda_j' = e_j / T$.
#
# Try it with two authors of letters. Author 0 is uniform over 26 letters. Author 1 is the letter model of lesson 2, with $p(\mathtt a) = 1/4$, $p(\mathtt b) = 1/2$ and $p(\mathtt y) = 0$. The held-out text is `baby`, whose table is `BABY`, and we start from $\lambda = (0.5, 0.5)$.
#
# | letter | $p_{i0}$ | $p_{i1}$ | mixture | $\gamma_{i0}$ | $\gamma_{i1}$ |
# |---|---|---|---|---|---|
# | `b` | 1/26 | 1/2 | 0.269231 | 0.071429 | 0.928571 |
# | `a` | 1/26 | 1/4 | 0.144231 | 0.133333 | 0.866667 |
# | `b` | 1/26 | 1/2 | 0.269231 | 0.071429 | 0.928571 |
# | `y` | 1/26 | 0 | 0.019231 | 1 | 0 |
# | expected count | | | | **1.276190** | **2.723810** |
#
# Only author 0 can have written the `y`, and it gets a little credit for the others too. The counts add up to the 4 tokens, and the next $\lambda_1$ is $2.723810 / 4 = 0.680952$.
#
# Go round the circle yourself. Each **EM step** shares out the letters and moves $\lambda_1$ to author 1's share, and the cross-entropy never rises. Start from somewhere else: do you end in the same place? What if you start at exactly 0? Then change the text to `abba`, where nothing needs the uniform author.

# %% tags=["experiment"]
play.two_authors()

# %% [markdown]
# ### Exercise 4: the E step (10 points)
#
# `table` has a row for each of $T$ tokens and a column for each of $K$ components, for any $K \ge 1$. `lambdas` is an array of $K$ weights, under which every token has a positive probability. Return the $K$ expected counts, as an array that sums to $T$. Leave both arguments unchanged.


# %% answer="expected_counts"
def expected_counts(table: Floats, lambdas: Floats) -> Floats:
    """How many of the tokens each component is expected to have written."""
    ### BEGIN SOLUTION
    mixed = table @ lambdas
    # A component's weight is the same for every token, so it comes out of the sum.
    return lambdas * ((1 / mixed) @ table)
    ### END SOLUTION


# %% check="expected_counts" points=10
lesson.check("expected_counts")

# %%
if lesson.ready("expected_counts"):
    expected = expected_counts(BABY, np.array([0.5, 0.5]))
    print(f"expected counts {expected[0]:.6f} and {expected[1]:.6f}; next λ1 {expected[1] / 4:.6f}")

# %% [markdown]
# New lambdas share out the tokens differently, so we go round again, until they settle. Watch all of them: one lambda can stand still while two others are trading weight.
#
# ### Exercise 5: the EM loop (11 points)
#
# Begin at `start`, and repeat the E and M steps. Stop after the first step in which *every* lambda changes by less than `tolerance`, up or down, or after `max_steps` steps if that comes first. Return the whole path, as an array of shape (steps + 1, $K$): its first row is `start`, and its last is the result of that final step. `max_steps` is at least 1. Leave the arguments unchanged.


# %% answer="fit_lambdas"
def fit_lambdas(table: Floats, start: Floats, tolerance: float, max_steps: int = 1000) -> Floats:
    """The lambdas at the start and after each step of EM. The last row is the result."""
    ### BEGIN SOLUTION
    path = [start]
    for _ in range(max_steps):
        old = path[-1]
        new = expected_counts(table, old) / len(table)
        path.append(new)
        if np.abs(new - old).max() < tolerance:
            break
    return np.array(path)
    ### END SOLUTION


# %% check="fit_lambdas" points=11
lesson.check("fit_lambdas")

# %%
if lesson.ready("expected_counts", "fit_lambdas"):
    for step, lambdas in enumerate(fit_lambdas(BABY, np.array([0.5, 0.5]), 1e-6)):
        print(f"step {step}: λ1 = {lambdas[1]:.6f}, {bits(BABY @ lambdas):.6f} bits")

# %% [markdown]
# ### Why it works
#
# The cross-entropy never rose, and that is no accident. Fix the shares $\gamma_{ij}$ from the present lambdas $\lambda$, all positive, and let $\mu$ be any other lambdas. For one token, the ratio of the new probability to the old is an average under those shares:
#
# $$\frac{\sum_j \mu_j\, p_{ij}}{\sum_k \lambda_k\, p_{ik}} = \sum_j \gamma_{ij}\, \frac{\mu_j}{\lambda_j}.$$
#
# By Jensen's inequality, the logarithm of an average is at least the average of the logarithms. Apply that to each token, add up, and divide by $-T$:
#
# $$H(\mu) \;\le\; H(\lambda) - \sum_j \frac{e_j}{T} \log_2 \frac{\mu_j}{\lambda_j}.$$
#
# The right-hand side is a **ceiling** over $H$ that touches it at $\mu = \lambda$. The part of it that depends on $\mu$ is a cross-entropy between the shares $e_j/T$ and $\mu$, so it is lowest at $\mu_j = e_j/T$. That is the M step. Putting it in,
#
# $$H(\lambda') \;\le\; H(\lambda) - D(\lambda' \,\|\, \lambda).$$
#
# A KL divergence is never negative, so every step that moves the lambdas lowers the cross-entropy. The E step builds a ceiling, and the M step slides to its lowest point. Here are the first two steps on `baby`, from a poor start.

# %% tags=["experiment"]
if lesson.ready("expected_counts", "fit_lambdas"):
    plots.ceilings(BABY, np.array(fit_lambdas(BABY, np.array([0.95, 0.05]), 1e-6, 2)))

# %% [markdown]
# Could EM come to rest in the wrong place? Write the two steps as one:
#
# $$\lambda_j' = \lambda_j \cdot \frac{1}{T} \sum_i \frac{p_{ij}}{\sum_k \lambda_k\, p_{ik}}.$$
#
# The factor after $\lambda_j$ is the rate at which $H$, measured in nats, falls as $\lambda_j$ grows. EM feeds the components whose factor is above 1 and starves those below. It rests when all that still have weight have a factor of 1, so that no trade between them helps.
#
# $H$ is convex in the lambdas, because $-\log$ is convex and the mixture is linear. It is a single bowl, and every positive start leads to the bottom. But **a lambda that starts at 0 stays at 0**, since each step only multiplies it. In lesson 9 EM learns the components as well, and there the bowl becomes a landscape with many dips.
#
# ### On real text
#
# The components come from the training text, and the table from the held-out text. We start once with equal weights, and once trusting the trigram almost entirely.

# %% tags=["experiment"]
even = np.full(4, 0.25)
if lesson.ready("components", "expected_counts", "fit_lambdas"):
    on_heldout, on_test = (np.array(components(model, text)) for text in (heldout, test))
    starts = [even, np.array([0.01, 0.01, 0.01, 0.97])]
    paths = [np.array(fit_lambdas(on_heldout, start, 1e-4)) for start in starts]
    curves = [[bits(on_heldout @ lambdas) for lambdas in path] for path in paths]
    for path, curve in zip(paths, curves):
        print(f"from {path[0]}, {len(path) - 1} steps to {path[-1].round(3)}: {curve[-1]:.4f} bits")
    plots.descent(paths, curves, corpus.name)
    fitted = paths[0][-1]
    scores["interpolated, equal lambdas"] = on_test @ even
    scores["interpolated, EM"] = on_test @ fitted

# %% [markdown]
# Both starts reach the same place, and nearly all the gain comes in the first few steps. The uniform term keeps little, since with a closed vocabulary the unigram has no zeros. And the bigram gets far more than the trigram, which so often has nothing to say.
#
# ### The collapse on training text
#
# Setting text aside seems wasteful. Why not fit the lambdas on the training text? Here is the same function, on the table of the very text that the model has counted. It is the longest table of the lesson, so allow a few seconds.

# %% tags=["experiment"]
if lesson.ready("components", "expected_counts", "fit_lambdas"):
    on_train = np.array(components(model, train))
    path = np.array(fit_lambdas(on_train, even, 1e-4))
    fit, truth = ([bits(table @ lambdas) for lambdas in path] for table in (on_train, on_heldout))
    print(f"{len(path) - 1} steps to {path[-1].round(3)}")
    print(f"{fit[-1]:.2f} bits on the training text, {truth[-1]:.2f} on the held-out text")
    plots.collapse(path, fit, truth, corpus.name)

# %% [markdown]
# EM did what it was asked, and undid the smoothing. The held-out cost is finite only because we stopped it with the other lambdas just short of 0.
#
# The three texts each have their job, and the next exercise is to keep them apart.
#
# ### Exercise 6: the whole recipe (7 points)
#
# Build an interpolated model of order $n$ from three texts, used as they stand, with no `<unk>` or `END` put in. The counts and the vocabulary come from `train` alone. Fit the $n + 1$ lambdas on `heldout`, starting from equal weights, with the given `tolerance`. Return them, and the cross-entropy on `test` in bits per token. `count_orders` and `bits` are there to be used.


# %% answer="interpolate"
def interpolate(
    train: Sequence[str], heldout: Sequence[str], test: Sequence[str], n: int, tolerance: float
) -> tuple[Floats, float]:
    """The lambdas of an interpolated model of order n, and its cross-entropy on the test text."""
    ### BEGIN SOLUTION
    model = count_orders(train, n)
    start = np.full(n + 1, 1 / (n + 1))
    lambdas = fit_lambdas(components(model, heldout), start, tolerance)[-1]
    return lambdas, bits(components(model, test) @ lambdas)
    ### END SOLUTION


# %% check="interpolate" points=7
lesson.check("interpolate")

# %% [markdown]
# Here is a classic result to compare with. Charles University's course NPFL067 sets this task on Darwin's *Origin of Species*, the file `TEXTEN1.txt`; lesson 2 says where to find it. The last 20,000 tokens are the test text, and the 40,000 before them are held out. Then $|V| = 8{,}076$, the model answers find the lambdas 0.0701, 0.2540, 0.4923 and 0.1837, and the test text costs 7.4685 bits. Giving 0 after an unseen history makes that 7.5605: conventions matter.
#
# ### Pushing a lambda off its optimum
#
# The lambdas are the best for the held-out text. Are they good for the test text, and how much does it matter? To find out, set $\lambda_3$ by hand, and let the others share what is left in their old proportions. Setting the last of $(0.1, 0.2, 0.5, 0.2)$ to 0.6 leaves 0.4 where there was 0.8, so the others are halved.
#
# ### Exercise 7: push one lambda (5 points)
#
# Return a new array in which lambda number `j` is `value`, which lies between 0 and 1 inclusive. Multiply all the others by one factor, so that the sum is 1. At least one of those others is positive. Leave `lambdas` unchanged.


# %% answer="push"
def push(lambdas: Floats, j: int, value: float) -> Floats:
    """The lambdas with number j set to a value, and the others rescaled to fit."""
    ### BEGIN SOLUTION
    pushed = lambdas * (1 - value) / np.delete(lambdas, j).sum()
    pushed[j] = value
    return pushed
    ### END SOLUTION


# %% check="push" points=5
lesson.check("push")

# %% tags=["experiment"]
if lesson.ready("components", "expected_counts", "fit_lambdas", "push"):
    values = np.linspace(0, 0.99, 100)
    pushed = {
        name: [bits(table @ push(fitted, 3, value)) for value in values]
        for name, table in [("held-out text", on_heldout), ("test text", on_test)]
    }
    for value in (0, fitted[3] / 2, fitted[3], (1 + fitted[3]) / 2, 0.99, 1):
        print(
            f"λ3 = {value:.3f}: {bits(on_test @ push(fitted, 3, value)):.3f} bits on the test text"
        )
    plots.pushed(values, pushed, fitted[3], corpus.name)

# %% [markdown]
# ### Question 1: too much trust (6 points)
#
# (a) Why does EM on the training text drive $\lambda_3$ to 1? Say what is true of every row of that table, and not of the held-out table, and why no mixture can beat $p_3$ on the training text. (b) On the test text, why is $\lambda_3 = 0$ a small loss and $\lambda_3 = 1$ an infinite one? (c) A colleague saves time by starting EM on the held-out text from $(0, 0, 0.5, 0.5)$. What goes wrong, and would $(0, 0.5, 0, 0.5)$ reach the optimum?

# %% [markdown] written="trust" points=6
# **Model answer.** (a) Every trigram of the training text has been counted, so $p_3$ is never 0 there, and after a history seen once it is 1. A mixture is itself a trigram model, and the relative frequency is the trigram model that fits the training text best, so any weight elsewhere can only lose. The held-out table has many zeros in that column, and those rows are what earn the other components their weight. (b) Without the trigram the other components still give every token a fair probability, and only some sharpness is lost. With the trigram alone, an unseen word after a seen history has probability 0, and one such token makes the mean infinite. (c) A token whose bigram and trigram are both unseen after seen histories has a mixture of 0, so the E step divides 0 by 0. The second start avoids that, since the vocabulary is closed, but EM only multiplies, so $\lambda_2$ stays 0 and it finds just the best mixture without the bigram.
#
# **Rubric.**
#
# - 1 point: The trigram has no zeros on the training text.
# - 1 point: The relative frequency is the best fit there.
# - 1 point: At $\lambda_3 = 0$ the lower orders cover for the trigram.
# - 1 point: At $\lambda_3 = 1$ a single zero makes the cost infinite.
# - 1 point: The first start gives some tokens probability 0.
# - 1 point: A lambda of 0 stays 0.

# %% [markdown]
# ## Lambdas that depend on the history
#
# One $\lambda_3$ has to serve for *of the*, seen again and again, for a history seen once, and even for an unseen one, where $p_3$ knows nothing. Surely the trust should follow the evidence. But lambdas for each history would be far more than the held-out text can fit.
#
# The compromise is to put histories of similar count $c(h)$ into a **bucket**, and to give each bucket its own lambdas. The bucket depends on the history alone, never on the word to be predicted, so the probabilities after each history still sum to 1.
#
# Each bucket needs enough tokens for its EM, so we fill them by total frequency, from the commonest histories down, up to a **cap**. Histories of equal count always go in together. With the counts 9, 4, 3, 3, 2, 1, 1, 1 and a cap of 10:
#
# | $c(h)$ | histories | total frequency | goes into bucket | which then holds |
# |---|---|---|---|---|
# | 9 | 1 | 9 | 0 | 9 |
# | 4 | 1 | 4 | 1, as 9 + 4 is over the cap | 4 |
# | 3 | 2 | 6 | 1 | 10 |
# | 2 | 1 | 2 | 2 | 2 |
# | 1 | 3 | 3 | 2 | 5 |
# | 0 | the unseen | | 3, of their own | |
#
# ### Exercise 8: fill the buckets (7 points)
#
# `seen` lists the count of each seen history, in any order; there is at least one. Return a dictionary from each different count to its bucket. Go from the largest count down, starting in bucket 0. A count's histories open the next bucket if they would take the present one *over* `cap`, unless that is still empty. So a group that is too big has a bucket to itself. Finally, the count 0 gets a last bucket of its own.


# %% answer="make_buckets"
def make_buckets(seen: Sequence[int], cap: float) -> dict[int, int]:
    """The bucket for each count of a history, 0 included. The commonest are in bucket 0."""
    ### BEGIN SOLUTION
    bucket_of, bucket, held = {}, 0, 0
    for count, histories in sorted(Counter(seen).items(), reverse=True):
        frequency = count * histories
        if held > 0 and held + frequency > cap:
            bucket, held = bucket + 1, 0
        bucket_of[count] = bucket
        held += frequency
    return bucket_of | {0: bucket + 1}
    ### END SOLUTION


# %% check="make_buckets" points=7
lesson.check("make_buckets")

# %% [markdown]
# Each held-out token belongs to the bucket of its history. The cross-entropy is a sum over tokens, so the buckets do not affect each other, and each gets an EM of its own.
#
# ### Exercise 9: one EM for each bucket (7 points)
#
# `buckets` is an array with the bucket of each row of `table`, from 0 to `n_buckets - 1`. Return an array of shape (`n_buckets`, $K$), whose row $b$ holds the lambdas fitted on the rows in bucket $b$. A bucket with no rows gets the lambdas fitted on the whole table. Start every EM from equal weights, and use the given `tolerance`.


# %% answer="fit_buckets"
def fit_buckets(table: Floats, buckets: Ints, n_buckets: int, tolerance: float) -> Floats:
    """A row of lambdas for each bucket."""
    ### BEGIN SOLUTION
    start = np.full(table.shape[1], 1 / table.shape[1])
    groups = [table[buckets == b] for b in range(n_buckets)]
    return np.array([fit_lambdas(g if len(g) else table, start, tolerance)[-1] for g in groups])
    ### END SOLUTION


# %% check="fit_buckets" points=7
lesson.check("fit_buckets")

# %% [markdown]
# A cap of $N$ gives just two buckets, the seen histories and the unseen. We try that, and then a cap of a tenth of the training tokens.

# %% tags=["experiment"]
if lesson.ready("components", "expected_counts", "fit_lambdas", "make_buckets", "fit_buckets"):
    evidence = [
        [trigrams.histories[g[:-1]] for g in grams] for grams in (heldout_grams, test_grams)
    ]
    print(f"{np.mean(np.array(evidence[1]) == 0):.0%} of the test tokens have an unseen history")
    print(f" 1 bucket:  {bits(on_test @ fitted):.3f} bits on the test text")
    for cap in (len(train), len(train) / 10):
        bucket_of = make_buckets(list(trigrams.histories.values()), cap)
        n_buckets = bucket_of[0] + 1
        of_heldout, of_test = (np.array([bucket_of[c] for c in part]) for part in evidence)
        by_bucket = np.array(fit_buckets(on_heldout, of_heldout, n_buckets, 1e-4))
        bucketed = (on_test * by_bucket[of_test]).sum(axis=1)
        print(f"{n_buckets:2} buckets: {bits(bucketed):.3f}")
    scores[f"interpolated, EM in {n_buckets} buckets"] = bucketed
    plots.buckets(by_bucket, bucket_of, corpus.name)

# %% [markdown]
# Nobody told EM that a frequent history is more reliable; it found that in the held-out text. In the last bucket $p_3$ is a copy of $p_0$, and both get next to nothing.
#
# At the top it is the unigram that goes, while the uniform term stays. The common words have already been seen after so common a history, so a new one is probably rare, and rare words do better under $p_0$.
#
# ## Kneser–Ney: a stronger baseline
#
# Two more ideas give the n-gram model that others are usually measured against. The first comes from the Good–Turing figure: subtract the same **discount** $d$ from every seen count. If $t(h)$ different words have followed $h$, that frees $d\,t(h)$ counts, which we share out by the next lower order.
#
# The second idea concerns what the lower orders count. *Francisco* is a common word, but nearly always after *San*. The unigram matters most when the bigram is unseen, and in a new context *Francisco* is a poor bet. We should ask not how often a word occurs, but **after how many different tokens**.
#
# So each order $k$ works with a **modified count** $m_k(h, w)$. At the highest order that is just the real count $c(h, w)$. Below it, it is the **continuation count**: the number of different $(k + 1)$-grams in the model that end in $h, w$. With $m_k(h)$ for the sum of the $m_k(h, w)$ over all words, and $t_k(h)$ for how many of them are positive,
#
# $$p_k(w \mid h) = \frac{\max(m_k(h, w) - d,\, 0) + d\; t_k(h)\; p_{k-1}(w \mid h')}{m_k(h)}.$$
#
# Here $h'$ is $h$ without its oldest token. An unseen history passes the question down, $p_k = p_{k-1}$, and at the bottom $p_0 = 1/|V|$. This is interpolation again, and the lower order's weight $d\,t_k(h)/m_k(h)$ is now each history's own.
#
# Take the bigram model of `WHAT`, with $d = 0.5$. It has 7 different bigrams. *What* ends two of them, but *is* only one, although it too occurs twice. Every other word ends one.
#
# | | counts | working | result |
# |---|---|---|---|
# | $p_1(\textit{what})$ | $m_1 = 2$ of 7, $t_1 = 6$ | (1.5 + 0.5 · 6 · 1/6) / 7 | 2/7 |
# | $p_1(\textit{is})$ | $m_1 = 1$ of 7, $t_1 = 6$ | (0.5 + 0.5 · 6 · 1/6) / 7 | 1/7 |
# | $p_2(\textit{is} \mid \textit{what})$ | $m_2 = 2$ of 2, $t_2 = 1$ | (1.5 + 0.5 · 1 · 1/7) / 2 | 0.785714 |
# | $p_2(\textit{what} \mid \textit{is})$ | $m_2 = 0$ of 2, $t_2 = 2$ | (0 + 0.5 · 2 · 2/7) / 2 | 0.142857 |
#
# Now the trigram model. Its unigrams are as above, but its bigrams are no longer the highest order, so they get continuation counts too. **The padding counts like any other token.** The one trigram `<s> <s> what` gives the bigram `<s> what` a count of 1. And `<s> what is` and `it what is` give `what is` a count of 2. For the first two tokens of a text that begins *what is*:
#
# | | counts | working | result |
# |---|---|---|---|
# | $p_2$(*what* after `<s>`) | $m_2 = 1$ of 1, $t_2 = 1$ | (0.5 + 0.5 · 1 · 2/7) / 1 | 0.642857 |
# | $p_3$(*what* after `<s> <s>`) | $m_3 = 1$ of 1, $t_3 = 1$ | (0.5 + 0.5 · 1 · 0.642857) / 1 | 0.821429 |
# | $p_2$(*is* after `what`) | $m_2 = 2$ of 2, $t_2 = 1$ | (1.5 + 0.5 · 1 · 1/7) / 2 | 0.785714 |
# | $p_3$(*is* after `<s> what`) | $m_3 = 1$ of 1, $t_3 = 1$ | (0.5 + 0.5 · 1 · 0.785714) / 1 | 0.892857 |
#
# ### Exercise 10: interpolated Kneser–Ney (11 points)
#
# Return an array with $p_n$ of each token after its history. `model`, the padding and $|V|$ are as in exercise 3, and `discount` is $d$, with $0 < d \le 1$, at every order. Give `<s>` no special treatment, as in the example. A word outside the vocabulary just has counts of 0.
#
# For the experiment's sake, work out each order's counts once, and do not search the n-grams for every token.


# %% answer="kneser_ney"
def kneser_ney(model: Sequence[Counts], tokens: Sequence[str], discount: float) -> Floats:
    """The interpolated Kneser-Ney probability of each token."""
    ### BEGIN SOLUTION
    continuations = [Counter(gram[1:] for gram in higher.ngrams) for higher in model[1:]]
    p = np.full(len(tokens), 1 / len(model[0].ngrams))
    for k, counts in enumerate([*continuations, model[-1].ngrams], start=1):
        grams = ngrams(tokens, k)
        totals = {gram[:-1]: 0 for gram in grams}  # only the histories that the text needs
        types = totals.copy()
        for gram, count in counts.items():
            if (history := gram[:-1]) in totals:
                totals[history] += count
                types[history] += 1
        for i, gram in enumerate(grams):
            if total := totals[gram[:-1]]:
                freed = discount * types[gram[:-1]]
                p[i] = (max(counts.get(gram, 0) - discount, 0) + freed * p[i]) / total
    return p
    ### END SOLUTION


# %% check="kneser_ney" points=11
lesson.check("kneser_ney")

# %%
if lesson.ready("kneser_ney"):
    _, is_after_what, what_after_is = kneser_ney(toy[:2], ["what", "is", "what"], 0.5)
    print(f"bigrams:  p(is | what) = {is_after_what:.6f}, p(what | is) = {what_after_is:.6f}")
    opening, following = kneser_ney(toy, ["what", "is"], 0.5)
    print(f"trigrams: p(what | <s> <s>) = {opening:.6f}, p(is | <s> what) = {following:.6f}")

# %% [markdown]
# ## All the smoothers compared
#
# The experiments so far left their test probabilities in `scores`, and we add the two that are missing. Every row below is a trigram model with the same counts and vocabulary, on the same test tokens, and the best comes last. Kneser–Ney has the customary discount of 0.75, not tuned. The last two columns split the test tokens by whether their trigram occurs in the training text.

# %% tags=["experiment"]
EM = ("components", "expected_counts", "fit_lambdas")
if lesson.ready("add_lambda", "good_turing", *EM, "make_buckets", "fit_buckets", "kneser_ney"):
    unsmoothed = [trigrams.ngrams[g] / trigrams.histories.get(g[:-1], 1) for g in test_grams]
    smoothers = {
        "no smoothing": np.array(unsmoothed),
        "Good–Turing": good_turing_model(trigrams, test_grams, n_types),
        **scores,
        "Kneser–Ney": np.array(kneser_ney(model, test, 0.75)),
    }
    print(f"{corpus.name:32}   bits  perplexity   bits if seen   if unseen")
    for name, given in sorted(smoothers.items(), key=lambda row: -bits(row[1])):
        print(f"{name:32}{bits(given):7.2f}{2 ** bits(given):12,.0f}", end="")
        print(f"{bits(given[~new]):15.2f}{bits(given[new]):12.2f}")

# %% [markdown]
# Look at the last two columns: Kneser–Ney is no better than interpolation on the unseen trigrams. It wins by taking less from the seen ones.
#
# Good–Turing even loses to adding a tuned $\varepsilon$. It keeps the right total for the unseen, but spreads it evenly over the histories, which leaves far too little after a frequent one.
#
# ### Question 2: where the bits go (5 points)
#
# (a) Good–Turing predicted the held-out counts well, yet it loses by a wide margin to interpolation, even with equal lambdas. Use the last two columns to say where, and explain why. (b) Just two buckets, for seen and unseen histories, already brought a good part of what bucketing gains. What was the single set of lambdas wasting? (c) Two histories were each seen 20 times: one always before the same word, the other before 20 different words. How do the buckets treat them, and how does Kneser–Ney?

# %% [markdown] written="comparison" points=5
# **Model answer.** (a) It loses on the tokens with an unseen trigram, which are the majority. Good–Turing estimates how much the unseen deserve together, but spreads it evenly, so that *the* gets no more than the rarest word. Interpolation shares it out by the bigram and unigram. (b) After an unseen history $p_3$ is uniform, so the weight $\lambda_3$ was spent on guessing; and to limit that waste, $\lambda_3$ had to be too low for the seen histories. (c) They fall into the same bucket and get the same lambdas. Kneser–Ney gives the lower order $0.75 \cdot 1/20$ after the first and $0.75 \cdot 20/20$ after the second, which is sensible, as the second is far likelier to be followed by something new.
#
# **Rubric.**
#
# - 1 point: Good–Turing loses on the unseen trigrams.
# - 1 point: It spreads their share evenly, where interpolation is guided by the lower orders.
# - 1 point: One set of lambdas wastes weight on a trigram term that is uniform.
# - 1 point: The two histories share a bucket.
# - 1 point: Kneser–Ney's weight on the lower order grows with the number of different words.

# %% [markdown]
# ## Counting by sorting
#
# This section has no exercise: it shows how to make the same model fast.
#
# We store only what was seen, never a table of $|V| \times |V|$ cells. Counting and scoring visit each token once for each order, and so does a step of EM, so time and memory are linear in the text. But every visit makes a Python tuple and looks it up. NumPy can do the same work many times faster.
#
# Number the words, and read an n-gram as the digits of one number. If there were only ten words, the trigram of words 4, 1 and 7 would be 417; a larger vocabulary just needs a larger base. Now sort the training text's numbers:
#
#     … 389  412  417  417  419  420 …
#
# Equal n-grams stand together, and so do those with the same history. $c(h, w)$ is how many numbers lie from 417 up to, but not including, 418: two. $c(h)$ is how many lie from 410 up to 420: four. The sorted array *is* the model, and `np.searchsorted` finds such places by bisection.
#
# We ask about each different n-gram only once, and in sorted order, so that one search reads the same stretch of memory as the last. Sorting costs $N \log N$, but the logarithm is a small price for leaving Python's loops.


# %% given="fast"
def gram_numbers(digits: Ints, base: int, n: int) -> list[Ints]:
    """For each order from 1 to n, every token's n-gram as one number. The padding is digit 0."""
    if base**n >= 2**63:
        raise ValueError(f"{n} digits in base {base} do not fit in 64 bits; use a lower order.")
    numbers = [digits]
    for _ in range(n - 1):
        histories = np.append(0, numbers[-1])[:-1]  # the shorter n-gram that ends one token earlier
        numbers.append(histories * base + digits)
    return numbers


def relative_frequencies(seen: Ints, asked: Ints, base: int, uniform: float) -> Floats:
    """c(h, w) / c(h) for the n-grams asked about, from the sorted n-grams of the training text."""
    grams, places = np.unique(asked, return_inverse=True)
    first = grams - grams % base  # the lowest number with the same history
    count = seen.searchsorted(grams + 1) - seen.searchsorted(grams)
    total = seen.searchsorted(first + base) - seen.searchsorted(first)
    return np.where(total > 0, count / np.maximum(total, 1), uniform)[places]


def fast_components(train: Sequence[str], texts: Sequence[Sequence[str]], n: int) -> list[Floats]:
    """Each text's table of components, under the counts of orders 1 to n in `train`."""
    digit = {word: k for k, word in enumerate(dict.fromkeys(train), start=1)}
    unknown, base, uniform = len(digit) + 1, len(digit) + 2, 1 / len(digit)

    def numbers(text: Sequence[str]) -> list[Ints]:
        digits = np.fromiter(map(digit.get, text, repeat(unknown)), np.int64, len(text))
        return gram_numbers(digits, base, n)

    model = [np.sort(grams) for grams in numbers(train)]
    tables = []
    for text in texts:
        columns = [relative_frequencies(*pair, base, uniform) for pair in zip(model, numbers(text))]
        tables.append(np.column_stack([np.full(len(text), uniform), *columns]))
    return tables


# %% [markdown]
# A fast version earns trust by agreeing with a plain one. Then we can afford one more order. Your EM takes any number of components, and a lower order's table is just the first columns of a higher one's.

# %% tags=["experiment"]
started = time.process_time()
wide_heldout, wide_test = fast_components(train, [heldout, test], 4)
print(f"Four orders counted and two texts scored in {time.process_time() - started:.2f} s.")

# %% tags=["experiment"]
if lesson.ready("components", "expected_counts", "fit_lambdas"):
    print(f"The same as your table: {np.allclose(wide_test[:, :4], on_test)}\n")
    for n in (1, 2, 3, 4):
        lambdas = fit_lambdas(wide_heldout[:, : n + 1], np.full(n + 1, 1 / (n + 1)), 1e-4)[-1]
        print(
            f"order {n}: {bits(wide_test[:, : n + 1] @ lambdas):.3f} bits with",
            np.round(lambdas, 3),
        )

# %% [markdown]
# In lesson 3 a higher order meant more zeros. Now it can hardly do harm, since EM is free to give it no weight. It brings little, too, at this size of corpus.
#
# ## English and Czech
#
# An English noun has two or three forms. A Czech noun takes endings for seven cases in the singular and the plural, its adjectives agree with it, and the order of words is freer. The same content is spread over many more types, each with smaller counts.
#
# The two PUD corpora hold the same 1,000 sentences, so we can compare like with like. (The texts that replace them offline are not translations.) We run your whole recipe twice: with the words as they stand, and with the vocabulary closed.

# %% tags=["experiment"]
languages = {}
for source in ["pud-en", "pud-cs"]:  # add the path of a text in your own language
    text = data.load(source)
    pieces = text.lower().split(0.7, 0.15, 0.15, seed=0)
    languages[text.name] = [stream(piece.sentences) for piece in pieces]
    warn_if_few(len(text.tokens), 5000, f"tokens in {text.name}")

# %% tags=["experiment"]
if lesson.ready("components", "expected_counts", "fit_lambdas", "interpolate"):
    weights = {}
    for name, texts in languages.items():
        known, closed = set(texts[0]), close_vocabulary(texts)
        strange = np.mean([word not in known for word in texts[2]])
        hidden = closed[2].count("<unk>") / len(closed[2])
        histories = count_ngrams([texts[0]], 3).histories
        unseen = np.mean([gram[:-1] not in histories for gram in ngrams(texts[2], 3)])
        weights[name], as_they_stand = interpolate(texts[0], texts[1], texts[2], 3, 1e-4)
        _, with_unk = interpolate(closed[0], closed[1], closed[2], 3, 1e-4)
        print(f"{name}: {len(texts[0]):,} training tokens of {len(known):,} types")
        print(
            f"  as they stand: {as_they_stand:5.2f} bits; {strange:.0%} of test tokens are new words"
        )
        print(f"{'':17}{unseen:.0%} have an unseen history; lambdas {np.round(weights[name], 2)}")
        print(f"  closed:        {with_unk:5.2f} bits; {hidden:.0%} of test tokens are <unk>")
    plots.languages({name: texts[0] for name, texts in languages.items()}, weights)

# %% [markdown]
# ### Question 3: is Czech easier? (5 points)
#
# (a) How do the Czech lambdas differ from the English ones, and what in the language explains it? Before you read anything into $\lambda_3$, recall what $p_3$ is after an unseen history. (b) With the vocabulary closed, Czech needs fewer bits per token than English. A colleague concludes that it is easier to predict. What is wrong with that? (c) With the words as they stand, a new word is charged as if it were one of $|V|$. Why is that too kind as well, and what would make the comparison fair?

# %% [markdown] written="languages" points=5
# **Model answer.** (a) Czech puts more weight on the uniform term and less on the unigram and bigram. Its endings split each word into many types, so more test tokens are new words, which only a uniform term can explain, and fewer pairs of words recur. Its larger $\lambda_3$ is no sign of better trigrams: most histories are unseen, in Czech even more than in English, so that component is mostly uniform too. (b) The two models are given different tasks. Many more Czech tokens have become `<unk>`, a frequent token that is cheap to predict, and nobody pays for saying which word it stood for. A vocabulary of `<unk>` alone would score 0 bits. (c) There are far more than $|V|$ possible new words, and each gets that share on top of a vocabulary that already sums to 1, so this is not a distribution. A fair model would pay to spell each new word, say with a character model, and we would compare bits per sentence, since only the sentences hold the same content.
#
# **Rubric.**
#
# - 1 point: Czech shifts towards uniform guessing, in $\lambda_0$ and inside $\lambda_3$.
# - 1 point: That is linked to its endings and sparse counts.
# - 1 point: `<unk>` hides more of the Czech text.
# - 1 point: The probabilities of the new words sum to more than 1.
# - 1 point: Charge for the spelling, or compare per sentence.

# %% [markdown]
# ## What you found
#
# - Smoothing has to settle how much the unseen deserve, and how to share it out. Good–Turing answers the first well on average, but most of the bits are in the second, and the lower orders answer that.
# - EM fits the weights of any mixture: share out each token by Bayes' rule, count the shares, and normalise. It never gets worse, and for lambdas it finds the best there are.
# - It must run on held-out text. On the training text it undoes the smoothing.
# - Trust should follow the evidence, by buckets or, in Kneser–Ney, for each history.
# - Cross-entropies can be compared only over the same tokens and the same vocabulary.
#
# You will meet these lambdas again. Lesson 6 adds a model of word classes as one more component, and lesson 9 runs EM where what is hidden is a whole sequence of states.
#
# **Read on.** Good (1953), *The population frequencies of species and the estimation of population parameters*. Jelinek and Mercer (1980), *Interpolated estimation of Markov source parameters from sparse data*. Dempster, Laird and Rubin (1977), *Maximum likelihood from incomplete data via the EM algorithm*. Kneser and Ney (1995), *Improved backing-off for m-gram language modeling*. Chen and Goodman (1999), *An empirical study of smoothing techniques for language modeling*, which compares them at length.

# %% tags=["experiment"]
lesson.progress()
