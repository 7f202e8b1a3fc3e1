# %% [markdown]
# # 2. Entropy and information
#
# *Th_ cat s_t on th_ m_t.* You can fill the gaps, so the missing letters told you almost nothing. Other letters, such as the first one of a stranger's name, tell you a lot. How much information does a piece of language carry, and is one language harder to predict than another?
#
# By the end you will be able to
#
# - measure uncertainty in bits, for one variable and for one given another;
# - build the shortest prefix code for a distribution, and say why no code is shorter;
# - measure how far a model is from the truth, and compare two models on data;
# - run a controlled experiment on English and Czech, and see through a misleading result.
#
# **Time:** about four hours. **Before this:** lesson 1. Cross-entropy is the score of every language model in lessons 3 and 4, and mutual information drives lessons 5 and 6.
#
# Run the cells in order, and the check after each exercise. If you are stuck, open the hints under the check, one at a time. Plain loops earn full marks throughout.

# %% given="setup"
import heapq
import random
import zlib
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from math import inf, log2
from typing import TypeVar

import numpy as np

from hmmcourse import Lesson, data
from hmmcourse.examples.l02_entropy import ALPHABET, LETTERS, NEXT_LETTER
from hmmcourse.own_text import plain_letters, warn_if_few
from hmmcourse.play import l02_entropy as play
from hmmcourse.plots import l02_entropy as plots

lesson = Lesson("02_entropy")

# %% [markdown]
# ## Surprise and entropy
#
# How surprised should you be by an outcome of probability $p$? Not at all if $p = 1$, and more as $p$ shrinks. Two independent outcomes should surprise you by the sum of their separate surprises, although their probabilities multiply. A logarithm does just that:
#
# $$\text{surprise}(x) = \log_2 \frac{1}{p(x)} = -\log_2 p(x).$$
#
# With base 2 the unit is the **bit**: the surprise of one toss of a fair coin. Base $e$ gives **nats**, of 1.4427 bits each. This course measures information in bits, so reach for `log2`, not `log`.
#
# The **entropy** of a random variable $X$ with distribution $p$ is its expected surprise, or how uncertain you are before you look:
#
# $$H(X) = H(p) = -\sum_x p(x) \log_2 p(x).$$
#
# An impossible outcome would be infinitely surprising, but it never happens. Since $p \log_2 p \to 0$ as $p \to 0$, we agree that $0 \log_2 0 = 0$.
#
# A distribution in this lesson is a dictionary from outcomes to probabilities. Our toy language, `LETTERS`, is fond of `b`:
#
# | letters | probability of each | surprise | share of the entropy |
# |---|---|---|---|
# | `a` | 1/4 | 2 bits | $2/4 = 0.5$ |
# | `b` | 1/2 | 1 bit | $1/2 = 0.5$ |
# | the 16 from `c` to `r` | 1/64 | 6 bits | $16 \cdot 6/64 = 1.5$ |
# | the 8 from `s` to `z` | 0 | infinite | 0 |
#
# Its entropy is $0.5 + 0.5 + 1.5 = 2.5$ bits a letter.
#
# ### Exercise 1: entropy (10 points)
#
# Return $H(p)$ in bits. The probabilities sum to 1. Some may be 0, and some may be tiny without being 0.


# %% answer="entropy"
def entropy(p: Mapping[str, float]) -> float:
    """The expected surprise of an outcome drawn from `p`, in bits."""
    ### BEGIN SOLUTION
    return sum(-share * log2(share) for share in p.values() if share > 0)
    ### END SOLUTION


# %% check="entropy" points=10
lesson.check("entropy")

# %% [markdown]
# A fair die with $n$ sides has the entropy $\log_2 n$. Turn that round, and any entropy can be read as the size of a die: the **perplexity** $2^H$ is the number of equally likely choices that would leave you just as uncertain.

# %%
distributions = {
    "fair coin": {"heads": 0.5, "tails": 0.5},
    "coin, p = 0.2": {"heads": 0.2, "tails": 0.8},
    "coin, p = 0.01": {"heads": 0.01, "tails": 0.99},
    "32-sided die": {str(side): 1 / 32 for side in range(32)},
    "LETTERS": LETTERS,
}
if lesson.ready("entropy"):
    for name, p in distributions.items():
        print(f"{name:16}{entropy(p):.6f} bits   perplexity {2 ** entropy(p):5.2f}")

# %% [markdown]
# `LETTERS` has 18 possible letters, but is no harder to guess than a die with five or six sides. Here is the entropy of every coin, drawn by your function.

# %% tags=["experiment"]
if lesson.ready("entropy"):
    plots.coins(entropy)

# %% [markdown]
# Entropy is 0 when the outcome is certain and greatest when the outcomes are equally likely. The curve is **concave**: it lies above each of its chords. Pick one of the two marked coins at random and toss it. If you are told which coin it is, your uncertainty is on average the middle of the chord. If you are not, it is the point on the curve above. We shall prove all this shortly.
#
# ## Entropy is the length of the best code
#
# Bits of surprise are the same bits that files are made of. Latin-1 spends 8 of them on every character. If a text is nearly all `a`, `b` and `c`, we can do better: write those as `00`, `01` and `10`, and anything else as `11` followed by its usual 8 bits.

# %%
short = {"a": "00", "b": "01", "c": "10"}
coded = [short.get(letter, f"11{ord(letter):08b}") for letter in "acbbécbaac"]
print(*coded)
print(len("".join(coded)), "bits in place of", 8 * len(coded))

# %% [markdown]
# The spaces are only for your eyes. No codeword is the beginning of another, so a reader always knows where one ends: this is a **prefix code**.
#
# Short codewords are scarce. One of length $\ell$ rules out all the bit strings that begin with it, which is a share $2^{-\ell}$ of them, and the shares cannot overlap. Hence **Kraft's inequality**, $\sum_x 2^{-\ell(x)} \le 1$.
#
# The **converse** holds too: any whole lengths that obey the inequality belong to some prefix code. Hand out the codewords from the shortest to the longest, each time taking the first string that is not yet ruled out. The shares used so far come to less than 1, so there always is one. The lengths 1, 2, 3, 3 get `0`, `10`, `110` and `111`.
#
# So choosing a code is like choosing a distribution, with $2^{-\ell(x)}$ for the probability of $x$. The best choice is $p$ itself, as we shall prove, so the ideal length for $x$ is its surprise, $-\log_2 p(x)$. Real lengths are whole numbers. Rounding each one up costs less than a bit and only shrinks Kraft's sum, so by the converse such a code exists. The expected length $L = \sum_x p(x) \, \ell(x)$ of the best prefix code therefore satisfies
#
# $$H(p) \le L < H(p) + 1.$$
#
# **Huffman's algorithm** finds that code. The two rarest symbols may as well have the longest codewords and differ only in their last bit, and then they behave as one symbol. So:
#
# 1. Make each symbol a group of its own, with an empty codeword.
# 2. Take the two least probable groups. Put `0` in front of every codeword in one, and `1` in front of every codeword in the other.
# 3. Merge them, adding their probabilities. Go back to step 2 until one group is left.
#
# | groups | merge | codewords so far |
# |---|---|---|
# | e 0.4, t 0.3, a 0.2, q 0.1 | q with a | q `0`, a `1` |
# | e 0.4, t 0.3, qa 0.3 | qa with t | q `00`, a `01`, t `1` |
# | e 0.4, qat 0.6 | e with qat | e `0`, q `100`, a `101`, t `11` |
#
# That makes $L = 0.4 \cdot 1 + 0.3 \cdot 2 + 0.2 \cdot 3 + 0.1 \cdot 3 = 1.9$ bits, against an entropy of 1.85.
#
# The merges form a tree, and a codeword is the way down to its symbol. Drag the probabilities, and watch the tree rebuild itself. Can you find a distribution for which $L = H$? Then give `e` nearly everything: the entropy falls towards 0, but no codeword can be shorter than one bit.

# %% tags=["experiment"]
play.code_tree()

# %% [markdown]
# ### Exercise 2: build a prefix code (14 points)
#
# Return a dictionary from symbols to codewords, which are strings of `0` and `1`. Leave out the symbols of probability 0. Between 2 and 200 symbols will remain. A symbol may be a whole word. Any prefix code with the least expected length is right, so break ties as you like. You can sort the groups at each step or keep them in a `heapq`.


# %% answer="huffman_code"
def huffman_code(p: Mapping[str, float]) -> dict[str, str]:
    """A prefix code of the least expected length for the symbols that `p` makes possible."""
    ### BEGIN SOLUTION
    code = {symbol: "" for symbol in p if p[symbol] > 0}
    groups = [(p[symbol], [symbol]) for symbol in code]
    heapq.heapify(groups)
    while len(groups) > 1:
        (p0, zeros), (p1, ones) = heapq.heappop(groups), heapq.heappop(groups)
        for bit, group in [("0", zeros), ("1", ones)]:
            for symbol in group:
                code[symbol] = bit + code[symbol]
        heapq.heappush(groups, (p0 + p1, zeros + ones))
    return code
    ### END SOLUTION


# %% check="huffman_code" points=14
lesson.check("huffman_code")

# %% [markdown]
# Now for real text. The Parallel Universal Dependencies treebanks hold the same thousand sentences, from news and Wikipedia, in many languages; we take English and Czech. For experiments on letters, `plain_letters` drops accents, case, digits and punctuation, which leaves the 27 characters of `ALPHABET`. (A text of your own in another script keeps its own alphabet.) A distribution is estimated from a text by counting and dividing.

# %% given="normalised"
Outcome = TypeVar("Outcome")


def normalised(counts: Mapping[Outcome, float]) -> dict[Outcome, float]:
    """Counts as relative frequencies."""
    total = sum(counts.values())
    return {outcome: count / total for outcome, count in counts.items()}


# %% tags=["experiment"]
english, czech = data.load("pud-en"), data.load("pud-cs")  # or the paths of your own files
text = plain_letters(english.tokens)
frequencies = normalised(Counter(text))
print(english, czech, f"reduced to {len(frequencies)} characters: {text[:60]}...", sep="\n")
for corpus in (english, czech):
    warn_if_few(len(plain_letters(corpus.tokens)), 20_000, f"letters and spaces in {corpus.name}")

# %% tags=["experiment"]
if lesson.ready("huffman_code"):
    plots.codewords(frequencies, huffman_code(frequencies), english.name)

# %% [markdown]
# Each codeword's length is close to the surprise of its letter. How does your code fare against zlib, the compressor behind zip files and PNG images? We try both on the text, and on the same characters in a random order.

# %% tags=["experiment"]
if lesson.ready("entropy", "huffman_code"):
    code = huffman_code(frequencies)
    jumbled = "".join(random.Random(0).sample(text, len(text)))
    print(f"{'bits a character':18}{'entropy':>9}{'Huffman':>9}{'zlib':>9}")
    for name, sample in [("as written", text), ("shuffled", jumbled)]:
        bound = entropy(normalised(Counter(sample)))
        huffman = sum(len(code[letter]) for letter in sample) / len(sample)
        zipped = 8 * len(zlib.compress(sample.encode(), 9)) / len(sample)
        print(f"{name:18}{bound:9.3f}{huffman:9.3f}{zipped:9.3f}")

# %% [markdown]
# ### Question 1: has zlib broken the limit? (6 points)
#
# On the text as written, zlib needs fewer bits than the entropy. (a) Why does that not contradict $H(p) \le L$? Use the second row as evidence. (b) Huffman's code is a little above the entropy here. For `LETTERS` it would meet the entropy exactly, and for the coin with $p = 0.01$ it would be twelve times too long. Explain both, and suggest how to code many tosses of that coin more cheaply.

# %% [markdown] written="zlib" points=6
# **Model answer.** (a) The bound is for codes that give each character one codeword whatever its context, or for characters drawn independently. In real text the context makes a character more predictable, and zlib uses that by pointing back to strings that it has seen. Shuffling keeps the frequencies and destroys the context: entropy and Huffman are unchanged, and zlib rises above both. (b) Codewords have whole lengths. The probabilities in `LETTERS` are powers of 1/2, so each length can equal the surprise. The coin needs a full bit a toss although its entropy is 0.08. Code blocks of $n$ tosses as single symbols (or code the lengths of runs), so that the loss of under one bit is shared among $n$ tosses.
#
# **Rubric.**
#
# - 2 points: Characters depend on each other, which the bound ignores.
# - 1 point: The shuffled row is read as evidence of that.
# - 2 points: Codewords have whole lengths, applied to both examples.
# - 1 point: Blocks, run lengths or arithmetic coding.

# %% [markdown]
# ## Two variables
#
# Context helps, so let us measure how much. A pair $(X, Y)$ is just one variable with more outcomes, and its entropy is the **joint entropy**
#
# $$H(X, Y) = -\sum_{x, y} p(x, y) \log_2 p(x, y).$$
#
# Once you have seen $X = x$, your uncertainty about $Y$ is the entropy of $p(y \mid x)$. Average that over $x$ and you have the **conditional entropy**:
#
# $$H(Y \mid X) = \sum_x p(x) \Big[ -\sum_y p(y \mid x) \log_2 p(y \mid x) \Big] = -\sum_{x, y} p(x, y) \log_2 p(y \mid x).$$
#
# Notice the two different probabilities on the right. The *conditional* one says how surprising a pair's second half is. The *joint* one says how often that surprise occurs.
#
# Suppose that we have counted eight pairs of neighbouring words:
#
# | | $y$ = cat | $y$ = dog | $y$ = course | $p(x)$ | entropy of the row |
# |---|---|---|---|---|---|
# | $x$ = the | 2 | 2 | 0 | 1/2 | 1 bit |
# | $x$ = a | 1 | 1 | 0 | 1/4 | 1 bit |
# | $x$ = of | 0 | 0 | 2 | 1/4 | 0 bits |
#
# Then $H(Y \mid X) = \frac12 \cdot 1 + \frac14 \cdot 1 + \frac14 \cdot 0 = 0.75$ bits. In code, such a table is a dictionary with pairs for keys, and `marginal` adds up its rows or its columns.


# %% given="marginal"
def marginal(joint: Mapping[tuple[str, str], float], side: int) -> dict[str, float]:
    """The total for each first item (side 0) or each second item (side 1) of the pairs."""
    totals: dict[str, float] = defaultdict(float)
    for pair, count in joint.items():
        totals[pair[side]] += count
    return dict(totals)


# %%
pairs = {
    ("the", "cat"): 2,
    ("the", "dog"): 2,
    ("a", "cat"): 1,
    ("a", "dog"): 1,
    ("of", "course"): 2,
}
print(marginal(pairs, 0), marginal(pairs, 1), sep="\n")

# %% [markdown]
# ### Exercise 3: conditional entropy (14 points)
#
# `joint[x, y]` is the count of the pair $(x, y)$. Return $H(Y \mid X)$ in bits: the entropy of the **second** item given the **first**. Counts need not be whole numbers, so a table of probabilities will do too. A pair that is missing has the count 0. A listed count may be 0 as well, even for a whole row, but the total is positive.
#
# A real text has thousands of different words, and few of their pairs ever occur. Loop over the pairs in `joint`, not over every $x$ with every $y$, and work out the totals once, or the experiments below will crawl.


# %% answer="conditional_entropy"
def conditional_entropy(joint: Mapping[tuple[str, str], float]) -> float:
    """H(second | first) in bits, from the counts of pairs."""
    ### BEGIN SOLUTION
    first = marginal(joint, 0)
    bits = sum(-count * log2(count / first[x]) for (x, _), count in joint.items() if count > 0)
    return bits / sum(first.values())
    ### END SOLUTION


# %% check="conditional_entropy" points=14
lesson.check("conditional_entropy")

# %% [markdown]
# Take logarithms of $p(x, y) = p(x) \, p(y \mid x)$ and average them, and you get the **chain rule** for entropy:
#
# $$H(X, Y) = H(X) + H(Y \mid X).$$
#
# To learn a pair, learn its first half and then whatever is still unknown about the second. For a whole text, $H(X_1, \dots, X_N) = \sum_i H(X_i \mid X_1, \dots, X_{i-1})$. The rule also lets your two functions check each other:

# %%
if lesson.ready("entropy", "conditional_entropy"):
    whole = entropy(normalised({f"{x} {y}": count for (x, y), count in pairs.items()}))
    first = entropy(normalised(marginal(pairs, 0)))
    print(f"H(X, Y) = {whole:.2f}   H(X) = {first:.2f}   H(Y|X) = {conditional_entropy(pairs):.2f}")

# %% [markdown]
# ## The price of a wrong model
#
# We never know the true distribution $p$ of a language. We have a model $q$. If we build our code for $q$, outcome $x$ costs $-\log_2 q(x)$ bits, but it still turns up with probability $p(x)$. The expected cost is the **cross-entropy**
#
# $$H(p, q) = -\sum_x p(x) \log_2 q(x).$$
#
# (The notation is, sadly, that of joint entropy; here the arguments are two distributions over the same outcomes.) What we pay beyond the entropy is the **Kullback–Leibler divergence**, or relative entropy:
#
# $$D(p \,\|\, q) = H(p, q) - H(p) = \sum_x p(x) \log_2 \frac{p(x)}{q(x)}.$$
#
# Let the truth be a fair coin and the model $(\frac14, \frac34)$. Then $D = \frac12 \log_2 2 + \frac12 \log_2 \frac23 = 0.2075$ bits. Exchange truth and model and it is $\frac14 \log_2 \frac12 + \frac34 \log_2 \frac32 = 0.1887$. The divergence is not symmetric, so it is not a distance.
#
# Here are both directions, term by term. Single terms can be negative; try to make a sum negative. Then drag $q(\mathtt e)$ down to 0. One divergence grows without limit and the other does not: which, and why?

# %% tags=["experiment"]
play.divergences()

# %% [markdown]
# ### Exercise 4: KL divergence (10 points)
#
# Return $D(p \,\|\, q)$ in bits. An outcome that is missing from a dictionary has probability 0 there, and the two may list their outcomes in different orders. A term with $p(x) = 0$ is 0, whatever $q(x)$ is. If $p(x) > 0$ and $q(x) = 0$, the model has no codeword for something that happens: return `inf`.


# %% answer="kl_divergence"
def kl_divergence(p: Mapping[str, float], q: Mapping[str, float]) -> float:
    """The extra bits that an outcome costs when it comes from `p` and is coded for `q`."""
    ### BEGIN SOLUTION
    return sum(p[x] * log2(p[x] / q[x]) if q.get(x, 0) > 0 else inf for x in p if p[x] > 0)
    ### END SOLUTION


# %% check="kl_divergence" points=10
lesson.check("kl_divergence")

# %%
uniform = dict.fromkeys(LETTERS, 1 / 26)
if lesson.ready("kl_divergence"):
    print(f"D(LETTERS || uniform) = {kl_divergence(LETTERS, uniform):.4f}")
    print(f"D(uniform || LETTERS) = {kl_divergence(uniform, LETTERS):.4f}")

# %% [markdown]
# A model that is too vague pays a couple of bits. A model that rules out something possible pays without limit.
#
# ## No model beats the truth
#
# Could a wrong model ever be *cheaper* than the truth? Try to find one. The true coin below shows heads one time in five. Change it, and the models, as you like.

# %%
true_coin = {"heads": 0.2, "tails": 0.8}
if lesson.ready("kl_divergence"):
    for heads in (0.01, 0.1, 0.19, 0.2, 0.21, 0.5, 0.9):
        extra = kl_divergence(true_coin, {"heads": heads, "tails": 1 - heads})
        print(f"a model with q(heads) = {heads:<4} costs {extra:z.4f} extra bits")

# %% [markdown]
# You will not succeed, and the proof is short enough to carry with you. It rests on one fact about curves.
#
# ### Jensen's inequality
#
# A function $f$ is **convex** if its chords lie on or above its graph: $f(\lambda u + (1 - \lambda) v) \le \lambda f(u) + (1 - \lambda) f(v)$ for $0 \le \lambda \le 1$. By induction the same holds for an average of any number of points:
#
# $$f(\mathrm E[Z]) \le \mathrm E[f(Z)].$$
#
# Our $f$ is $-\log_2$. Its graph has no straight stretch, so the two sides are equal only if $Z$ is constant. Let $Z$ be 1 or 4 with equal probability, and work out both sides before you go on. You should get $-1.32$ and $-1$.
#
# ### The information inequality
#
# Draw $x$ from $p$, and let $Z$ be the ratio $q(x) / p(x)$. Then $\mathrm E[f(Z)]$ is exactly $D(p \,\|\, q)$. And in $\mathrm E[Z]$ each $p(x)$ cancels, which leaves a sum of $q(x)$, at most 1. So $D(p \,\|\, q) \ge -\log_2 1$:
#
# $$D(p \,\|\, q) \ge 0, \quad \text{with equality only if } q = p.$$
#
# In other words $H(p, q) \ge H(p)$. That settles two things we promised earlier. Find the $q$ that proves each, and only then open the answer.
#
# 1. No prefix code has an expected length $L$ below $H(p)$.
# 2. No distribution over $n$ outcomes has an entropy above $\log_2 n$.
#
# <details><summary>Answer</summary>
#
# 1. Take $q(x) = 2^{-\ell(x)}$, so that $H(p, q) = L$. By Kraft's inequality its sum is at most 1, which is all that the proof asked of $q$.
# 2. Take $q$ uniform, so that $H(p, q) = \log_2 n$.
#
# </details>
#
# ### The log-sum inequality
#
# What happens to a divergence if we stop telling some outcomes apart? Lump the letters into just two groups, and compare `LETTERS` with the uniform model again. Try other groups: can you make the divergence grow? Can you find a split that keeps nearly all of it?

# %%
first_group = set("aeiou")
lumped = [
    {"first": share, "second": 1 - share}
    for share in (sum(d[x] for x in first_group) for d in (LETTERS, uniform))
]
if lesson.ready("kl_divergence"):
    print(f"26 letters: {kl_divergence(LETTERS, uniform):.4f} bits")
    print(f"two groups: {kl_divergence(lumped[0], lumped[1]):.4f} bits")

# %% [markdown]
# Lumping can only hide the differences between two distributions. Let the outcomes of one group have the probabilities $u_i$ in one and $v_i$ in the other, with the sums $U$ and $V$. Use Jensen's inequality as before, with $Z = v_i / u_i$ drawn with probability $u_i / U$, and multiply by $U$:
#
# $$\sum_i u_i \log_2 \frac{u_i}{v_i} \;\ge\; U \log_2 \frac{U}{V}.$$
#
# On the left is what the group adds to the divergence, and on the right what it adds as one outcome. Lesson 6 relies on this when it merges words into classes.
#
# ### Entropy is concave
#
# One promise is left: the chord under the curve of the coins. Pick the coin $p$ with probability $\lambda$ and otherwise the coin $q$, so that a toss has the distribution $m = \lambda p + (1 - \lambda) q$. Show that $H(m) \ge \lambda H(p) + (1 - \lambda) H(q)$. Begin by asking what tosses of each coin cost, if they are coded for $m$.
#
# <details><summary>Answer</summary>
#
# They cost $H(p, m)$ and $H(q, m)$, so all the tosses together cost $H(m) = \lambda H(p, m) + (1 - \lambda) H(q, m)$. But $m$ is the wrong model for both coins, so $H(p, m) \ge H(p)$ and $H(q, m) \ge H(q)$.
#
# </details>

# %% [markdown]
# ## Mutual information
#
# One wrong model deserves a name: the one that treats $X$ and $Y$ as independent. Its price is their **mutual information**,
#
# $$I(X; Y) = D\big(p(x, y) \,\|\, p(x) \, p(y)\big) = \sum_{x, y} p(x, y) \log_2 \frac{p(x, y)}{p(x) \, p(y)}.$$
#
# The fraction equals $p(y \mid x) / p(y)$, and equally $p(x \mid y) / p(x)$. Splitting the logarithm gives
#
# $$I(X; Y) = H(Y) - H(Y \mid X) = H(X) - H(X \mid Y) = H(X) + H(Y) - H(X, Y).$$
#
# It is the number of bits that either variable tells you about the other. Being a divergence, it is never negative, and it is 0 only for independent variables. So $H(Y \mid X) \le H(Y)$: on average, context never hurts.
#
# In the table of eight pairs, the second word has the distribution $(\frac38, \frac38, \frac14)$, with $H(Y) = 1.5613$. The first word therefore tells you $1.5613 - 0.75 = 0.8113$ bits about it.
#
# ### Exercise 5: mutual information (8 points)
#
# Return $I(X; Y)$ in bits. `joint` is as in exercise 3. Use whichever formula you like. You may call your earlier answers, here and throughout: a mistake in one of them costs marks only in its own exercise.


# %% answer="mutual_information"
def mutual_information(joint: Mapping[tuple[str, str], float]) -> float:
    """The bits that one item of a pair gives about the other, from the counts of pairs."""
    ### BEGIN SOLUTION
    return entropy(normalised(marginal(joint, 1))) - conditional_entropy(joint)
    ### END SOLUTION


# %% check="mutual_information" points=8
lesson.check("mutual_information")

# %% [markdown]
# How far does a letter's influence reach? Pair each character with the one 1, 2, 3, … places later.

# %% tags=["experiment"]
if lesson.ready("mutual_information"):
    reach = {}
    for corpus in (english, czech):
        letters = plain_letters(corpus.tokens)
        tables = {gap: Counter(zip(letters, letters[gap:])) for gap in range(1, 11)}
        reach[corpus.name] = {gap: mutual_information(table) for gap, table in tables.items()}
    plots.reach(reach)

# %% [markdown]
# The nearest neighbour tells you most, and a word's length away little is left. That is why models with a short memory, the subject of lesson 3, get as far as they do.
#
# ## Scoring a model on data
#
# The cross-entropy $H(p, q)$ sums over the sample space and needs the true $p$, which we do not have. We do have text $w_1 \dots w_N$ that came from it. Put the relative frequency $c(x)/N$ in place of $p(x)$, and the sum over outcomes becomes an average over the data:
#
# $$-\sum_x \frac{c(x)}{N} \log_2 q(x) \;=\; -\frac1N \sum_{i=1}^{N} \log_2 q(w_i).$$
#
# This is the model's **cross-entropy on the data**, and 2 to that power is its perplexity on the data. Dividing by $N$ makes texts of different lengths comparable. Under `LETTERS`, `barb` costs $(1 + 2 + 6 + 1)/4 = 2.5$ bits a letter, whichever way you add it up.
#
# ### Exercise 6: cross-entropy on data (10 points)
#
# `symbols` is a string of letters or a list of words, never empty. Return the model's cross-entropy on it, in bits a symbol. If any of its symbols has probability 0 or is missing from the model, return `inf`. It must work for thousands of symbols, whose joint probability is too small for a float.


# %% answer="cross_entropy"
def cross_entropy(model: Mapping[str, float], symbols: Sequence[str]) -> float:
    """The model's average surprise at the symbols, in bits."""
    ### BEGIN SOLUTION
    return sum(-log2(model[x]) if model.get(x, 0) > 0 else inf for x in symbols) / len(symbols)
    ### END SOLUTION


# %% check="cross_entropy" points=10
lesson.check("cross_entropy")

# %%
if lesson.ready("cross_entropy"):
    print(f"{'':10}{'LETTERS':>8}{'uniform':>9}")
    for word in ["barb", "probable", "abba", "baby"]:
        print(f"{word:10}{cross_entropy(LETTERS, word):8.2f}{cross_entropy(uniform, word):9.2f}")

# %% [markdown]
# On `abba` the model scores below its own entropy of 2.5. No law is broken: the relative frequencies have taken the place of $p$, so the bound is *their* entropy, here 1 bit. And on `baby`, a single `y` makes `LETTERS` infinitely worse than knowing nothing. Lesson 4 is about repairing that.
#
# A model may use context. If it gives each symbol a probability after the previous one, its **conditional cross-entropy** is $-\sum_{x, y} p(x, y) \log_2 q(y \mid x)$ over the sample space, and on data
#
# $$-\frac1N \sum_{i=1}^{N} \log_2 q(w_i \mid w_{i-1}).$$
#
# The first symbol has nothing before it, so we pad the text with a start marker, $w_0 =$ `<s>`. The marker is a context only. It is never predicted, and does not count towards $N$. A second toy model, `NEXT_LETTER`, reads `probable` like this:
#
# | previous | `<s>` | p | r | o | b | a | b | l |
# |---|---|---|---|---|---|---|---|---|
# | **next** | **p** | **r** | **o** | **b** | **a** | **b** | **l** | **e** |
# | probability | 1 | 1/8 | 1 | 1 | 1/2 | 1 | 1/2 | 1 |
# | bits | 0 | 3 | 0 | 0 | 1 | 0 | 1 | 0 |
#
# Five bits for eight letters is 0.625 bits a letter, where `LETTERS` needed 4.25.
#
# ### Exercise 7: conditional cross-entropy (10 points)
#
# `model[previous, next]` is $q(\text{next} \mid \text{previous})$. Return the conditional cross-entropy on `symbols`, in bits a symbol. `symbols` is as in exercise 6 and comes without padding: use the string `"<s>"` as the context of the first symbol. There is no end marker. If a pair that you need has probability 0 or is missing, return `inf`.


# %% answer="conditional_cross_entropy"
def conditional_cross_entropy(
    model: Mapping[tuple[str, str], float], symbols: Sequence[str]
) -> float:
    """The model's average surprise at each symbol after the one before it, in bits."""
    ### BEGIN SOLUTION
    given = [model.get(pair, 0) for pair in pairwise(["<s>", *symbols])]
    return sum(-log2(q) if q > 0 else inf for q in given) / len(symbols)
    ### END SOLUTION


# %% check="conditional_cross_entropy" points=10
lesson.check("conditional_cross_entropy")

# %%
if lesson.ready("conditional_cross_entropy"):
    print(f"{conditional_cross_entropy(NEXT_LETTER, 'probable'):.3f} bits a letter")

# %% [markdown]
# **Comparing models.** On the same data, the model with the lower cross-entropy is the better one: since $H(p, q) = H(p) + D(p \,\|\, q)$ and $H(p)$ is the same for both, it is the one closer to the truth. The data must be new to the models, or we reward memory in place of prediction. So we count on the first half of each text and score on the second, adding 1 to every count to keep clear of infinity. Each language gets a model of single letters and a model of pairs; the best on each text is drawn in blue.


# %% given="models"
def letter_models(
    text: str, alphabet: str = ALPHABET
) -> tuple[dict[str, float], dict[tuple[str, str], float]]:
    """q(letter) and q(letter | previous), from counts with 1 added."""
    seen = Counter(pairwise(["<s>", *text]))
    joint = {(x, y): seen[x, y] + 1 for x in ["<s>", *alphabet] for y in alphabet}
    first = marginal(joint, 0)
    single = normalised(Counter(text + alphabet))
    return single, {(x, y): count / first[x] for (x, y), count in joint.items()}


# %% tags=["experiment"]
if lesson.ready("cross_entropy", "conditional_cross_entropy"):
    halves = {
        c.name: [plain_letters(h.tokens) for h in c.split(0.5, 0.5)] for c in (english, czech)
    }
    tests = [test for _, test in halves.values()]
    alphabet = "".join(sorted({x for both in halves.values() for x in "".join(both)}))
    flat = dict.fromkeys(alphabet, 1 / len(alphabet))
    scores = {"uniform": [cross_entropy(flat, test) for test in tests]}
    for name, (train, _) in halves.items():
        single, paired = letter_models(train, alphabet)
        scores[f"letters of {name}"] = [cross_entropy(single, test) for test in tests]
        scores[f"pairs of {name}"] = [conditional_cross_entropy(paired, test) for test in tests]
    plots.models(scores, list(halves))

# %% [markdown]
# In each language, one letter of context is worth a good part of a bit. On the other language that gain is gone: the model expects the wrong pairs. Choosing the model with the lowest cross-entropy is already a way to identify a language.
#
# ## Experiment: English, Czech and noise
#
# Now for words. Treat a text as one stream of $N$ tokens, count its $N - 1$ pairs of neighbours, with no padding, and ask how uncertain the next word is given the previous one. On a classic test text, the 221,098 tokens of Darwin's *Origin of Species*, the answer is 5.287446 bits.
#
# (That text is the file `TEXTEN1.txt`, with one token a line, from Jan Hajič's course NPFL067 at Charles University. The course has handed it out at <http://ufal.mff.cuni.cz/~hajic/courses/npfl067/TEXTEN1.txt>. You do not need it: our figures for Darwin, here and in lessons 4 to 6, are what the model answers give on it. If you have it, check yours with `next_word_entropy(data.load("TEXTEN1.txt").tokens)`.)


# %% given="next-word"
def next_word_entropy(tokens: Sequence[str]) -> float:
    """H(next | previous) over the pairs of neighbours in a text."""
    return conditional_entropy(Counter(pairwise(tokens)))


# %% tags=["experiment"]
if lesson.ready("conditional_entropy"):
    for corpus in (english, czech):
        counts, bits = Counter(corpus.tokens), next_word_entropy(corpus.tokens)
        once = sum(count == 1 for count in counts.values()) / len(corpus.tokens)
        print(f"{corpus.name}: {bits:.3f} bits, perplexity {2**bits:.1f}")
        print(f"  {len(counts):,} different words; {once:.0%} of tokens are words that occur once")

# %% [markdown]
# Czech has many forms of each word and a freer word order than English. Yet on the PUD sentences its next word seems the easier to guess. Before trusting a measurement, see how it responds to a change that you understand. We will damage the texts on purpose, replacing either words or characters at random. **Make a prediction now:** will each kind of noise raise the conditional entropy or lower it?
#
# ### Exercise 8: add noise (8 points)
#
# `items` is a non-empty list of words or of characters. Return a **new** list of the same length, and leave `items` as it is. Each position, independently and with probability `rate`, gets a replacement drawn afresh. Replacements are drawn uniformly from the **types** of `items`, its distinct values, so a rare one is as likely as a common one. The draw may happen to give the item that was there.
#
# Make your random choices with one `np.random.default_rng(seed)` or `random.Random(seed)`: the same seed must give the same result, and another seed other draws. Sort the types, since the order of a `set` of strings changes each time Python starts. The tests look at proportions, with wide margins, and not at particular draws.


# %% answer="add_noise"
def add_noise(items: list[str], rate: float, seed: int) -> list[str]:
    """A copy in which each item has, with probability `rate`, been replaced by a random type."""
    ### BEGIN SOLUTION
    rng = np.random.default_rng(seed)
    types, noisy = sorted(set(items)), list(items)
    hits = np.flatnonzero(rng.random(len(items)) < rate)
    for position, choice in zip(hits, rng.integers(len(types), size=len(hits))):
        noisy[position] = types[choice]
    return noisy
    ### END SOLUTION


# %% check="add_noise" points=8
lesson.check("add_noise")

# %% [markdown]
# The same function serves for characters: join the words, damage the string, and cut it again at the old places.


# %% given="noisy-copy"
def noisy_copy(tokens: list[str], unit: str, rate: float, seed: int) -> list[str]:
    """The tokens with noise in each `unit`, which is "word" or "character"."""
    if unit == "word":
        return list(add_noise(tokens, rate, seed))
    if unit != "character":
        raise ValueError(f'unit must be "word" or "character", not {unit!r}')
    damaged = "".join(add_noise(list("".join(tokens)), rate, seed))
    return [damaged[a:b] for a, b in pairwise(accumulate(map(len, tokens), initial=0))]


# %% tags=["experiment"]
if lesson.ready("add_noise"):
    print(f"{'clean':11}", *english.tokens[:14])
    for unit in ("word", "character"):
        print(f"{unit:11}", *noisy_copy(english.tokens, unit, 0.1, seed=1)[:14])

# %% [markdown]
# One random run could be a fluke, so we repeat it and look at the spread.
#
# ### Exercise 9: repeat the experiment (4 points)
#
# Return a list of `runs` numbers, each the `next_word_entropy` of a `noisy_copy` of `tokens` with the given `unit` and `rate`. The runs must be independent: each starts from the clean text, and each has a seed of its own. Any different seeds will do.


# %% answer="noisy_entropies"
def noisy_entropies(tokens: list[str], unit: str, rate: float, runs: int) -> list[float]:
    """H(next | previous) in each of several independently damaged copies of a text."""
    ### BEGIN SOLUTION
    return [next_word_entropy(noisy_copy(tokens, unit, rate, seed)) for seed in range(runs)]
    ### END SOLUTION


# %% check="noisy_entropies" points=4
lesson.check("noisy_entropies")

# %% [markdown]
# Two languages, two kinds of noise, six rates from 0.001 % to 10 %, and ten runs of each make 240 damaged texts. Allow a few seconds, or up to a minute if your `add_noise` draws its numbers one at a time.

# %% tags=["experiment"]
if lesson.ready("conditional_entropy", "add_noise", "noisy_entropies"):
    rates = [0.00001, 0.0001, 0.001, 0.01, 0.05, 0.1]
    results = {
        corpus.name: {
            unit: [noisy_entropies(corpus.tokens, unit, rate, runs=10) for rate in rates]
            for unit in ("word", "character")
        }
        for corpus in (english, czech)
    }
    plots.noise(rates, results, {c.name: next_word_entropy(c.tokens) for c in (english, czech)})

# %% [markdown]
# Was your prediction right? On the PUD sentences, random damage makes the text look *more* predictable. In Darwin's book, 10 % character noise also lowers the figure, to about 4.73 bits, but 10 % word noise raises it, to about 5.46.
#
# Here are two clues. Darwin uses each of his words far more often than our short texts do. We can imitate that by keeping only the commonest words and writing `<other>` for all the rest.

# %% tags=["experiment"]
if lesson.ready("conditional_entropy", "add_noise"):
    ranked = [word for word, _ in Counter(english.tokens).most_common()]
    print(f"{'words kept':>10}{'tokens a type':>15}{'clean':>8}{'change from 10 % word noise':>30}")
    for size in (len(ranked), len(ranked) // 4, len(ranked) // 16):
        kept = set(ranked[:size])
        clean = [word if word in kept else "<other>" for word in english.tokens]
        before = next_word_entropy(clean)
        change = next_word_entropy(noisy_copy(clean, "word", 0.1, seed=0)) - before
        print(f"{size:10,}{len(clean) / len(set(clean)):15.1f}{before:8.3f}{change:+30.3f}")

# %% [markdown]
# The second clue is the same measurement, with no noise, on longer and longer pieces of one corpus. We also shuffle the words, after which the previous word tells you nothing, and $H(Y \mid X)$ ought to equal the entropy $H(Y)$ of single words.

# %% tags=["experiment"]
if lesson.ready("entropy", "conditional_entropy"):
    long = data.load("brown").head(256_000)  # or the path of a long text of your own
    sizes = [max(len(long.tokens) // 4**k, 2) for k in (4, 3, 2, 1, 0)]
    pieces = [long.tokens[:size] for size in sizes]
    shuffled = [random.Random(0).sample(piece, len(piece)) for piece in pieces]
    curves = {
        "H(word)": [entropy(normalised(Counter(piece))) for piece in pieces],
        "H(next | previous), shuffled": [next_word_entropy(piece) for piece in shuffled],
        "H(next | previous), as written": [next_word_entropy(piece) for piece in pieces],
    }
    plots.growth(sizes, curves, long.name)

# %% [markdown]
# It falls short by several bits. The counts find patterns even where we know that there are none.
#
# ### Question 2: what did we measure? (6 points)
#
# (a) Why does character noise lower the measured conditional entropy? Think of what follows a word that occurs only once. (b) Word noise lowers it when a text has few tokens of each type, and raises it when it has many. Name the two effects that compete. A replaced word belongs to two pairs: think of it as the next word, and then as the previous one. (c) On the PUD sentences, Czech has the lower conditional entropy. Does that show that Czech is easier to predict? Describe a fairer measurement.

# %% [markdown] written="noise" points=6
# **Model answer.** (a) Character noise makes new words, nearly all of which occur once. Such a word has one observed successor, so the estimate of $p(y \mid x)$ is 1 and the pair costs 0 bits. Tokens move from frequent, uncertain contexts to these seemingly certain ones. (b) Word noise makes no new words. It puts random successors after each word, which raises the entropy. But replacements are drawn from types, so it also swaps frequent contexts for rare ones, whose few successors give a low estimate. When most types are seen only once or twice the second effect wins; when even the rare ones have many successors the first does. (c) No. Czech spreads the same content over more word forms, so more of its contexts are seen once. The estimate is far too low in both languages, as the shuffled curve shows, and more so in Czech. Score a smoothed model on text that it has not seen. Since the languages use different numbers of words, compare the total bits for the same sentences.
#
# **Rubric.**
#
# - 2 points: Character noise makes new words, seen once, whose successors cost 0 bits.
# - 1 point: Word noise adds random successors, which raises the entropy.
# - 1 point: It also swaps frequent contexts for rare ones, which lowers the estimate.
# - 1 point: Sparse counts are to blame, not the language.
# - 1 point: Cross-entropy on held-out text is the fairer measure.

# %% [markdown]
# ## What you found
#
# - Entropy is expected surprise, and no code for independent symbols spends fewer bits on average. Huffman's code comes within a bit of it.
# - Context lowers entropy, by exactly the mutual information.
# - A wrong model costs $D(p \,\|\, q)$ extra bits and never saves any, so cross-entropy ranks models.
# - An entropy computed from the very counts that it describes tends to be too low, and is far too low when most counts are 1. Judge a model on text that it has not seen.
#
# Lesson 3 builds models with longer contexts, and meets the infinite cost of `baby` on nearly every new sentence.
#
# **Read on.** Shannon (1948), *A mathematical theory of communication*, and (1951), *Prediction and entropy of printed English*. Huffman (1952), *A method for the construction of minimum-redundancy codes*. Cover and Thomas, *Elements of Information Theory*, chapters 2 and 5. The noise experiment follows a homework of Charles University's course NPFL067.

# %% tags=["experiment"]
lesson.progress()
