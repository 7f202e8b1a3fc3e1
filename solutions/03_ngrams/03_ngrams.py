# %% [markdown]
# # 3. N-gram language models
#
# *I got a letter form my aunt.* Every word of that is in the dictionary, and yet you saw the slip at once, because you know which strings of words are likely. Can a machine get that knowledge just by counting?
#
# By the end you will be able to
#
# - treat spelling correction and language identification as decoding a noisy channel;
# - estimate an n-gram model of any order, and score text with it in bits;
# - draw new sentences from a model, and judge from them what it has learnt;
# - measure how much of a new text a million words of training still leave unseen.
#
# **Time:** about three and a half hours. **Before this:** Bayes' rule from lesson 1 and cross-entropy from lesson 2. Lesson 4 builds on the counts that you make here.
#
# Run the cells in order, and the check after each exercise. If you are stuck, open the hints under the check, one at a time. Plain loops earn full marks.

# %% given="setup"
import itertools
import math
import re
import textwrap
from collections import Counter
from collections.abc import Sequence
from string import ascii_lowercase

import numpy as np

from hmmcourse import Lesson, data
from hmmcourse.examples.l03_ngrams import BARGAIN, BIT_CHANNEL, SODA
from hmmcourse.ngrams import END, START, Counts, Gram
from hmmcourse.own_text import is_english, is_word, warn_if_few
from hmmcourse.play import l03_ngrams as play
from hmmcourse.plots import l03_ngrams as plots

lesson = Lesson("03_ngrams")

# %% [markdown]
# ## The noisy channel
#
# A **source** produces a message $x$ with probability $p(x)$. A **channel** garbles it into $y$ with probability $p(y \mid x)$. You see $y$ and want $x$ back. By Bayes' rule the best guess is
#
# $$\hat x = \arg\max_x p(x \mid y) = \arg\max_x \frac{p(y \mid x)\,p(x)}{p(y)} = \arg\max_x p(y \mid x)\,p(x),$$
#
# since $p(y)$ is the same for every candidate. Finding $\hat x$ is called **decoding**. Much of language processing has this shape:
#
# | task | the message $x$ | the channel | what you see, $y$ |
# |---|---|---|---|
# | spelling correction | the intended words | a typist | the typed words |
# | speech recognition | a sentence | a voice and a microphone | sound |
# | translation into English | an English sentence | a translator, working backwards | a foreign sentence |
# | tagging | parts of speech | the choice of words | a sentence |
#
# The channels differ, but the first three share their source: a distribution over English sentences, called a **language model**. It can be learnt from plain text, which is plentiful.
#
# The smallest channel carries one bit. Ours turns a 1 into a 0 with $p(0 \mid 1) = 0.3$ and a 0 into a 1 with $p(1 \mid 0) = 0.4$, so $p(1 \mid 1) = 0.7$ and $p(0 \mid 0) = 0.6$. Suppose that the source sends 0 four times out of five, and you receive a 1.
#
# | sent, $x$ | $p(x)$ | $p(1 \mid x)$ | product | $p(x \mid 1)$ |
# |---|---|---|---|---|
# | **0** | 0.8 | 0.4 | **0.32** | 0.32 / 0.46 = 0.696 |
# | 1 | 0.2 | 0.7 | 0.14 | 0.14 / 0.46 = 0.304 |
#
# You should disbelieve your eyes: a garbled 0 is likelier than a faithful 1.
#
# Below, each band is as thick as its product, and decoding picks the thicker of the two that arrive. Our source is so lopsided that the decoder answers 0 whatever it receives, and is still wrong less often than the channel. Lower $p(0)$ until a received 1 is believed. Then put it back, and get the same effect by making the channel cleaner.

# %% tags=["experiment"]
play.noisy_channel()

# %% [markdown]
# ### Exercise 1: decode (9 points)
#
# `source[x]` is $p(x)$ for each candidate message, and `channel[x][y]` is $p(y \mid x)$. Every candidate has a row in `channel`; an output that is missing from the row has probability 0. Return the best candidate and its posterior probability: its product divided by the sum of all candidates' products. At least one product is positive, and any of several tied candidates is right.


# %% answer="decode"
def decode(
    source: dict[str, float], channel: dict[str, dict[str, float]], observed: str
) -> tuple[str, float]:
    """The likeliest message given what was observed, and its posterior probability."""
    ### BEGIN SOLUTION
    joint = {x: p * channel[x].get(observed, 0) for x, p in source.items()}
    best = max(joint, key=lambda x: joint[x])
    return best, joint[best] / sum(joint.values())
    ### END SOLUTION


# %% check="decode" points=9
lesson.check("decode")

# %%
if lesson.ready("decode"):
    for zeros in (0.8, 0.5):
        best, p = decode({"0": zeros, "1": 1 - zeros}, BIT_CHANNEL, "1")
        print(f"with p(0) = {zeros}, a received 1 is decoded as {best}, with probability {p:.3f}")

# %% [markdown]
# The same function corrects spelling, given a channel for words. Our typist gets 95 words in 100 right, and otherwise makes one slip, any one as readily as another: a letter dropped, added or changed, or two neighbours swapped.


# %% given="typist"
def slips(word: str, letters: str = ascii_lowercase) -> set[str]:
    """All the strings that are one slip away from a word."""
    cuts = [(word[:i], word[i:]) for i in range(len(word) + 1)]
    swapped = {left + right[1::-1] + right[2:] for left, right in cuts}
    added = {left + new + right for left, right in cuts for new in letters}
    changed = {left + new + right[1:] for left, right in cuts for new in ["", *letters]}
    return (swapped | added | changed) - {word}


def typist(word: str, letters: str = ascii_lowercase) -> dict[str, float]:
    """p(typed | word): one row of the channel."""
    wrong = slips(word, letters)
    return {word: 0.95} | dict.fromkeys(wrong, 0.05 / len(wrong))


# %% [markdown]
# For the source, take each word's relative frequency in the Brown corpus, a million words of American English from 1961. We put a tenth of its sentences aside, to test models on later.

# %% tags=["experiment"]
corpus = data.load("brown")  # or the path of your own text
warn_if_few(len(corpus.tokens), 20_000, f"tokens in {corpus.name}")
training, testing = corpus.lower().split(0.9, 0.1, seed=0)
frequency = Counter(training.tokens)
print(f"{corpus.name}: {frequency.total():,} training tokens of {len(frequency):,} types")

# %% tags=["experiment"]
keyboard = "".join(set("".join(filter(is_word, frequency))))  # the text's own letters
typos = ["teh", "wich", "thier", "adress", "form"]  # try your own
if not is_english(training.tokens):  # then swap the first two letters of some common words
    typos = [w[1::-1] + w[2:] for w, _ in frequency.most_common(200) if len(w) > 3][:5]
if lesson.ready("decode"):
    for typed in typos:
        candidates = sorted(({typed} | slips(typed, keyboard)) & frequency.keys())
        source = {word: frequency[word] / frequency.total() for word in candidates}
        if source:
            best, p = decode(source, {word: typist(word, keyboard) for word in source}, typed)
            print(f"{typed:6} → {best:8} p = {p:.2f}   candidates: {len(source)}")

# %% [markdown]
# That repairs strings that are not words, though not always as you would: our typist adds a stray letter as readily as forgetting a double one, and real typists do not.
#
# And *form* gets the same verdict in every sentence, since this source knows nothing about the neighbours of a word. We need a probability for a whole sentence.
#
# ## From text to tokens
#
# First, what is a word? Each occurrence in a text is a **token**, each distinct word is a **type**, and the set of types is the **vocabulary** $V$. A text does not come divided into tokens, and every way of dividing it is a decision about what the model can learn.
#
# - **Punctuation** predicts its neighbours well, so it becomes tokens of its own. But the stop in *3.50* is not punctuation, and *don't* could be one token or two.
# - **Case.** Folding *The* into *the* pools their counts. It also pools *Bill* with *bill*.
# - **Numbers** are endless and mostly behave alike, so one token, `<num>`, can stand for them all.
# - **Boundaries.** The model should know where a sentence ends, so each gets a last token `</s>`, which the code calls `END`.
#
# One regular expression makes the first decision for us.


# %% given="tokenise"
def tokenise(text: str) -> list[str]:
    """Numbers, words and single marks of punctuation."""
    return re.findall(r"\d+(?:[.,]\d+)+|\w+(?:['-]\w+)*|\S", text)


# %%
tokens = tokenise("Dr. Lee paid $3.50 for her 2nd can. Didn't she?")
print(tokens)

# %% [markdown]
# ### Exercise 2: prepare the sentences (9 points)
#
# Turn a list of tokens into a list of sentences, each a list of tokens.
#
# 1. A token that starts with a digit and contains no letter becomes `"<num>"`. Every other token is put in lower case.
# 2. A sentence ends after each token that is exactly `.`, `!` or `?`. Any tokens left over at the end form a last sentence.
# 3. Every sentence keeps its punctuation and gets `END` after it. No sentence consists of `END` alone, so no tokens give no sentences.


# %% answer="prepare"
def prepare(tokens: Sequence[str]) -> list[list[str]]:
    """Sentences in lower case, with numbers replaced, each closed by END."""
    ### BEGIN SOLUTION
    sentences: list[list[str]] = [[]]
    for token in tokens:
        is_number = token[0].isdigit() and not any(map(str.isalpha, token))
        sentences[-1].append("<num>" if is_number else token.lower())
        if token in (".", "!", "?"):
            sentences.append([])
    return [[*sentence, END] for sentence in sentences if sentence]
    ### END SOLUTION


# %% check="prepare" points=9
lesson.check("prepare")

# %%
if lesson.ready("prepare"):
    for sentence in prepare(tokens):
        print(*sentence)

# %% [markdown]
# Our rule takes *Dr.* for a sentence; real tokenisers keep lists of abbreviations, or learn them. What matters most is to treat training and test text alike, and to compare only models that were given the same tokens. The Brown corpus comes with its tokens and sentences marked, so from here on we use those, in lower case and with `END`, and leave its numbers as they are.
#
# ## The chain rule and the Markov approximation
#
# The chain rule breaks the probability of a sentence into one prediction for each token, with no loss at all:
#
# $$p(w_1 \dots w_T) = p(w_1)\,p(w_2 \mid w_1)\,p(w_3 \mid w_1 w_2) \cdots p(w_T \mid w_1 \dots w_{T-1}).$$
#
# It gains nothing yet, since most beginnings of ten words have never been written before. The **Markov approximation** forgets all but the last $n - 1$ tokens, the **history** $h_i$:
#
# $$p(w_1 \dots w_T) \approx \prod_{i=1}^{T} p(w_i \mid h_i), \qquad h_i = w_{i-n+1} \dots w_{i-1}.$$
#
# A history with the token that follows it is an **n-gram**, and $n$ is the **order** of the model. A unigram model ($n = 1$) has an empty history, a bigram model remembers one token, and a trigram model two. Memory is dear: the model has a parameter for each of the $|V|^n$ possible n-grams (one fewer for each history, to be exact, as its probabilities sum to 1).

# %%
for n in (1, 2, 3):
    print(f"order {n}, 60,000 words: {60_000**n:.3g} parameters")

# %% [markdown]
# The first tokens of a sentence have too little before them, so we **pad** their histories with `<s>`, which the code calls `START`. For $n = 3$, *He can buy* gives
#
#     (<s>, <s>, He)   (<s>, He, can)   (He, can, buy)
#
# `<s>` is only ever context. The model never predicts it, so there are exactly as many n-grams as tokens, whatever the order.
#
# ### Exercise 3: list the n-grams (10 points)
#
# Return a list with one `Gram`, a plain tuple of $n$ strings, for each token, in order: the $n - 1$ tokens before it, oldest first and padded with `START`, then the token itself. Do not add `END`; a caller who wants it has put it in `tokens`. Any $n \ge 1$ must work, also on a sequence that is shorter than $n$ or empty. `tokens` may be a list of words or a string, whose tokens are its characters. Leave it unchanged.


# %% answer="ngrams"
def ngrams(tokens: Sequence[str], n: int) -> list[Gram]:
    """One n-gram for each token: its padded history, then the token."""
    ### BEGIN SOLUTION
    padded = [START] * (n - 1) + list(tokens)
    return list(zip(*(padded[i:] for i in range(n))))
    ### END SOLUTION


# %% check="ngrams" points=10
lesson.check("ngrams")

# %% [markdown]
# ## Maximum likelihood
#
# Let $c(h, w)$ be the number of times that $w$ follows $h$ in the training text, and $c(h) = \sum_w c(h, w)$. The natural estimate is the relative frequency
#
# $$\hat p(w \mid h) = \frac{c(h, w)}{c(h)}.$$
#
# It is also the **maximum-likelihood estimate**: no n-gram model of that order gives the training text a higher probability. To see why, take any model $q$, and group the tokens of the text by history:
#
# $$\log_2 q(\text{text}) = \sum_h \sum_w c(h, w) \log_2 q(w \mid h) = -\sum_h c(h) \Big[ -\sum_w \hat p(w \mid h) \log_2 q(w \mid h) \Big].$$
#
# Each bracket is a cross-entropy, and lesson 2 showed that a cross-entropy is least when $q = \hat p$.
#
# Take care with $c(h)$. It counts how often $h$ occurs *as a history*, with a token after it. In `a b a b c a` the token `a` occurs three times, but $c(\mathtt a) = 2$ and $\hat p(\mathtt b \mid \mathtt a) = 2/2$. Divide by 3, and the probabilities after `a` no longer sum to 1.
#
# A table with $|V|^n$ cells would not fit in any memory, but a text of $N$ tokens holds at most $N$ different n-grams. So we store only those, in a named tuple `Counts(n, ngrams, histories)`. For the bigrams of `a b a b c a`:
#
# | field | holds | example |
# |---|---|---|
# | `n` | the order | `counts.n == 2` |
# | `ngrams` | a `Counter` of $c(h, w)$ | `counts.ngrams[("a", "b")] == 2` |
# | `histories` | a `Counter` of $c(h)$ | `counts.histories[("a",)] == 2` |
#
# Keys are always tuples. A `Counter` returns 0 for a key that it has never seen. In a unigram model the only history is the empty tuple `()`, and its count is $N$.
#
# ### Exercise 4: count (12 points)
#
# Return the `Counts` of order $n$ for a list of sentences. Pad each sentence afresh, so that no n-gram crosses from one into the next, and add no `END`. One pass over the text is enough, and the experiments will give you a million tokens.
#
# You may call your earlier answers, here and throughout. A mistake in one of them costs marks only in its own exercise.


# %% answer="count_ngrams"
def count_ngrams(sentences: Sequence[Sequence[str]], n: int) -> Counts:
    """How often each n-gram and each history occurs in the sentences."""
    ### BEGIN SOLUTION
    grams: Counter[Gram] = Counter()
    histories: Counter[Gram] = Counter()
    for sentence in sentences:
        grams.update(ngrams(sentence, n))
    for gram, count in grams.items():
        history = gram[:-1]
        histories[history] = histories.get(history, 0) + count
    return Counts(n, grams, histories)
    ### END SOLUTION


# %% check="count_ngrams" points=12
lesson.check("count_ngrams")

# %% [markdown]
# ### Exercise 5: the probability of the next token (7 points)
#
# `gram` is a tuple of `counts.n` tokens. Return $\hat p(w \mid h)$, where $w$ is its last token and $h$ the rest. If the history was never seen the estimate is 0/0; in this lesson, return 0.


# %% answer="probability"
def probability(counts: Counts, gram: Gram) -> float:
    """The maximum-likelihood estimate of p(last token | the tokens before it)."""
    ### BEGIN SOLUTION
    total = counts.histories.get(gram[:-1], 0)
    return counts.ngrams.get(gram, 0) / total if total else 0.0
    ### END SOLUTION


# %% check="probability" points=7
lesson.check("probability")

# %% [markdown]
# Train on the single sentence `SODA`, *He can buy the can of soda .*, as it stands and without `END`. Two of its eight tokens are *can*, and one of those two is followed by *buy*.

# %%
if lesson.ready("ngrams", "count_ngrams", "probability"):
    soda = {n: count_ngrams([SODA], n) for n in (1, 2, 3)}
    print(f"p(can)          = {probability(soda[1], ('can',)):g}")
    print(f"p(buy | can)    = {probability(soda[2], ('can', 'buy')):g}")
    print(f"p(buy | He can) = {probability(soda[3], ('He', 'can', 'buy')):g}")

# %% [markdown]
# ## Scoring a text
#
# A typical word has a probability of around $10^{-3}$, and the smallest positive float is about $10^{-324}$. Multiply your way through one long paragraph and the product **underflows** to 0. So add logarithms instead:
#
# $$\log_2 p(w_1 \dots w_T) = \sum_{i=1}^{T} \log_2 p(w_i \mid h_i).$$
#
# A single unseen n-gram makes this $-\infty$, however good the rest. As a stopgap we allow a **floor**: any token's probability that is below it is raised to it. That is cheating a little, since the probabilities then sum to more than 1, and lesson 4 does the job honestly.
#
# ### Exercise 6: the log probability of a sentence (10 points)
#
# Return $\sum_i \log_2 \max(\hat p(w_i \mid h_i), \text{floor})$ over the tokens as given, with no `END` added. With a floor of 0, an unseen n-gram gives `-math.inf` and not an error. No tokens give 0. The result must stay right where the probability itself would underflow.


# %% answer="log_probability"
def log_probability(counts: Counts, tokens: Sequence[str], floor: float = 0) -> float:
    """The base-2 logarithm of the probability of a sequence of tokens."""
    ### BEGIN SOLUTION
    ps = [max(probability(counts, gram), floor) for gram in ngrams(tokens, counts.n)]
    return -math.inf if 0 in ps else sum(map(math.log2, ps))
    ### END SOLUTION


# %% check="log_probability" points=10
lesson.check("log_probability")

# %% [markdown]
# ### The length problem
#
# Why insist on `END`? Train a bigram model on the three sentences `ab`, `baa` and `a`, with and without it, and add up the probabilities of *all* the strings of each length.

# %%
if lesson.ready("ngrams", "count_ngrams", "probability", "log_probability"):
    print("length     ", *(f"{length:6}" for length in range(1, 9)), "   sum")
    for name, ending in [("without END", []), ("with END", [END])]:
        tiny = count_ngrams([[*text, *ending] for text in ("ab", "baa", "a")], 2)
        strings = [itertools.product("ab", repeat=length) for length in range(1, 9)]
        mass = [sum(2 ** log_probability(tiny, [*s, *ending]) for s in group) for group in strings]
        print(f"{name:11}", *(f"{round(p, 9):6.3f}" for p in [*mass, sum(mass)]))

# %% [markdown]
# Without `END`, each length gets a total of 1. That is a separate distribution for every length, and no distribution over sentences: *I got a* would always beat *I got a letter*. With `END`, stopping competes with going on, and all lengths together share a total of 1; the little that the table lacks belongs to longer strings.
#
# Longer sentences are still less probable, as they should be, because there are more of them. To compare across texts we therefore divide by the number of tokens $N$. The result is the **cross-entropy** of the model on the text, in bits per token:
#
# $$H = -\frac{1}{N} \sum_{\text{sentences}} \log_2 p(\text{sentence}).$$
#
# Its **perplexity** $2^H$ is the number of equally likely choices that would be as hard to predict. Lower is better for both.
#
# ### Exercise 7: cross-entropy (8 points)
#
# Return $H$, with `floor` as in exercise 6. $N$ counts the tokens that are predicted: all those in `sentences`, with `END` where it is present, and never the padding. There is at least one. An impossible sentence gives `math.inf`.


# %% answer="cross_entropy"
def cross_entropy(counts: Counts, sentences: Sequence[Sequence[str]], floor: float = 0) -> float:
    """The bits per token that the model needs for the sentences."""
    ### BEGIN SOLUTION
    bits = sum(-log_probability(counts, sentence, floor) for sentence in sentences)
    return bits / sum(map(len, sentences))
    ### END SOLUTION


# %% check="cross_entropy" points=8
lesson.check("cross_entropy")

# %% [markdown]
# Score the soda models on their own training sentence, and on `BARGAIN`: *It was the greatest buy of all .* By hand, the unigram model pays 2 bits for each *can* and 3 for each other token, so $H = (2 \cdot 2 + 6 \cdot 3)/8 = 2.75$. The bigram model is in doubt only after *can*, and pays 1 bit twice.

# %%
if lesson.ready("ngrams", "count_ngrams", "probability", "log_probability", "cross_entropy"):
    for n, counts in soda.items():
        seen, new = cross_entropy(counts, [SODA]), cross_entropy(counts, [BARGAIN])
        print(f"order {n}: {seen:z.2f} bits a token on SODA, {new} on BARGAIN")

# %% [markdown]
# The trigram model is perfect on the text it has seen, and all three call a good English sentence impossible. Perhaps eight tokens are just too few. Let us count the corpus.

# %% tags=["experiment"]
train, test = ([[*words, END] for words in part.sentences] for part in (training, testing))
if lesson.ready("ngrams", "count_ngrams"):
    models = {n: count_ngrams(train, n) for n in (1, 2, 3, 4)}
    print("order    possible       seen   of which once")
    for n, counts in models.items():
        once = list(counts.ngrams.values()).count(1) / len(counts.ngrams)
        print(f"{n:5} {len(models[1].ngrams) ** n:11.2g} {len(counts.ngrams):10,} {once:15.0%}")
    plots.ranks(models.values(), corpus.name)

# %% [markdown]
# On these logarithmic axes the words (order 1) lie near a straight line of slope $-1$: the $r$th commonest word is about $r$ times rarer than the commonest. This is **Zipf's law**. A few types are very frequent, and a long tail is seen once or twice. The higher the order, the more of the text is tail.
#
# Now the spelling corrector can look at the neighbours. A candidate's source probability becomes that of the whole sentence with the candidate in place, under the bigram model. Without a floor, one unseen bigram anywhere would rule out every candidate.

# %% tags=["experiment"]
if lesson.ready("decode", "ngrams", "count_ngrams", "probability", "log_probability"):
    if not is_english(training.tokens):
        print("Note: these sentences are English and your text is not. Write some of your own.")
    for frame in ["i got a letter _ my aunt .", "it is a _ of art ."]:
        source = {}
        for word in sorted({"form"} | slips("form") & frequency.keys()):
            sentence = [*frame.replace("_", word).split(), END]
            source[word] = 2 ** log_probability(models[2], sentence, floor=1e-6)
        best, p = decode(source, {word: typist(word) for word in source}, "form")
        print(f"{frame.replace('_', 'form'):31}→ {frame.replace('_', best):31}p = {p:.3f}")

# %% [markdown]
# ## Sampling
#
# To see what a model has learnt, let it write. Start from the history of `START`s, draw a token from $\hat p(\cdot \mid h)$, move the history on by that token, and repeat until you draw `END`. By the chain rule, each sentence then comes out with exactly the probability that the model gives it.
#
# Drawing is not the same as taking the likeliest token. That would give one sentence for ever, and perhaps an endless one: a unigram model would say *the the the*…
#
# ### Exercise 8: generate sentences (12 points)
#
# Return a list of `how_many` sentences, drawn independently. Each is a list of tokens that ends in `END` and holds no `START`. The counts come from sentences that end in `END`, so you will never reach an unseen history. Any $n \ge 1$ must work.
#
# Take your random numbers from `rng`. The tests look at the frequencies in a large sample, so any correct way of drawing from it passes.
#
# Speed earns no marks, but it decides whether the next experiment takes seconds or many minutes. Group the n-grams by history once, and keep each history's probabilities in a NumPy array. Then draw a *position*, with `rng.choice(len(words), p=probabilities)`. Given the list of words itself, `rng.choice` would copy all of it for every token.


# %% answer="generate"
def generate(counts: Counts, how_many: int, rng: np.random.Generator) -> list[list[str]]:
    """Sentences drawn from the model, each ending in END."""
    ### BEGIN SOLUTION
    # An urn for each history holds each word as many times as it was seen there.
    urns: dict[Gram, list[str]] = {}
    for gram, count in counts.ngrams.items():
        urns.setdefault(gram[:-1], []).extend([gram[-1]] * count)
    sentences: list[list[str]] = [[] for _ in range(how_many)]
    for sentence in sentences:
        history: Gram = (START,) * (counts.n - 1)
        while END not in sentence[-1:]:
            urn = urns[history]
            sentence.append(urn[rng.integers(len(urn))])
            history = (*history, sentence[-1])[1:]
    return sentences
    ### END SOLUTION


# %% check="generate" points=12
lesson.check("generate")

# %% tags=["experiment"]
if lesson.ready("ngrams", "count_ngrams", "generate"):
    originals = set(map(tuple, train))
    for n, counts in models.items():
        drawn = [s for s in generate(counts, 200, np.random.default_rng(n)) if 10 <= len(s) <= 20]
        copies = sum(tuple(sentence) in originals for sentence in drawn)
        print(f"order {n}: of {len(drawn)} sentences with 10 to 20 tokens, {copies} are copies")
        for sentence in drawn[:3]:
            print(textwrap.indent(textwrap.fill(" ".join(sentence[:-1]), 90), "    "))

# %% [markdown]
# Unigrams give a bag of words, bigrams sound right two words at a time, and trigrams keep it up for a phrase. Order 4 reads best, but look at how many of its sentences are exact copies of training sentences. Most of its histories were seen just once and so have just one continuation: for long stretches it recites the corpus. (Even the doubled `? ?` and `; ;` that you may see are learnt: this edition of the corpus writes them so.)
#
# ## The zero problem
#
# A model that recites will do well on its training text. The question is how it does on the sentences that we put aside. Since one zero makes the cross-entropy infinite, we count the zeros instead, for training texts of growing size. To save time, each panel scores only the first 1,000 sentences of its text.

# %% tags=["experiment"]
if lesson.ready("ngrams", "count_ngrams", "probability", "log_probability", "cross_entropy"):
    parts = [train[: math.ceil(len(train) / 4**k)] for k in (4, 3, 2, 1)]
    sizes = [sum(map(len, part)) for part in [*parts, train]]
    on_training, unseen = {}, {}
    for n, counts in models.items():
        on_training[n] = cross_entropy(counts, train[:1000])
        grams = [gram for sentence in test[:1000] for gram in ngrams(sentence, n)]
        growing = [*(count_ngrams(part, n) for part in parts), counts]
        unseen[n] = [sum(gram not in c.ngrams for gram in grams) / len(grams) for c in growing]
        lost = np.mean([log_probability(counts, s) == -math.inf for s in test[:1000]])
        print(f"order {n}: {unseen[n][-1]:4.0%} of test n-grams are new, and", end=" ")
        print(f"{lost:.0%} of test sentences get probability 0")
    plots.zeros(on_training, sizes, unseen, corpus.name)

# %% [markdown]
# ### Question 1: the best order (8 points)
#
# (a) A colleague looks at the left panel and chooses order 4. Explain why the cross-entropy on the whole training text can never rise with the order, and why it is no guide to the choice. (b) They reply that ten times as much text would remove the zeros. Use the right panel and Zipf's law to say what to expect. (c) Give two trigrams that are probably both unseen, one bad English and one good. Which other counts from the same text could tell them apart?

# %% [markdown] written="order" points=8
# **Model answer.** (a) A model of order $n + 1$ can imitate any model of order $n$ by ignoring its oldest token, and maximum likelihood picks the one that fits the training text best, so it does at least as well there. That measures memory, not prediction: on new text the higher order meets more zeros. (b) The share of new n-grams falls only slowly, by at most about twenty points for each tenfold growth, and by half that at order 4, so a large part would still be new. By Zipf's law much of the probability lies in a long tail of rare events, and more text keeps meeting new ones. One zero is enough for infinite cross-entropy. (c) For instance, *phoned my the* is bad and *phoned my aunt* is fine. Both may have the count 0, but their shorter n-grams tell them apart: *my aunt* occurs in ordinary text, and *my the* does not.
#
# **Rubric.**
#
# - 2 points: A model of higher order contains the lower one.
# - 1 point: Fit to the training text does not measure prediction.
# - 2 points: The share of new n-grams falls slowly, as read from the figure.
# - 1 point: The long tail of Zipf's law keeps supplying new ones.
# - 2 points: A fitting pair of trigrams, told apart by counts of lower order.

# %% [markdown]
# ## Models of characters
#
# Nothing in your code needs the tokens to be words. With characters the vocabulary has only some dozens of types, so even a little text covers the common n-grams. Such a model knows no grammar, but it knows what a language looks like: *the* and *ing* are English, *ých* and *pře* are Czech.
#
# Identifying a language is one more noisy channel. The source picks a language $\ell$, and that language's model writes the text:
#
# $$p(\ell \mid \text{text}) = \frac{p(\ell)\,p(\text{text} \mid \ell)}{\sum_{\ell'} p(\ell')\,p(\text{text} \mid \ell')}.$$
#
# For a long text every one of these products underflows. But the ratio does not change if you multiply them all by one number, so subtract the greatest logarithm from each before you raise 2 to it. The logarithms $-2000$ and $-2002$ become $0$ and $-2$, the products $1$ and $1/4$, and the posteriors $0.8$ and $0.2$.
#
# ### Exercise 9: identify the language (9 points)
#
# `models` holds the character counts of each language, and `prior` its probability, which is positive. Return a dictionary with the posterior probability of every language. Score the characters of `text` as they stand, with no `END`, using the given positive `floor`. It must work on texts whose probability underflows.


# %% answer="identify"
def identify(
    models: dict[str, Counts], prior: dict[str, float], text: str, floor: float
) -> dict[str, float]:
    """The posterior probability of each language, given the text."""
    ### BEGIN SOLUTION
    logs = np.array([math.log2(prior[k]) + log_probability(models[k], text, floor) for k in models])
    joint = 2 ** (logs - logs.max())
    return dict(zip(models, joint / joint.sum()))
    ### END SOLUTION


# %% check="identify" points=9
lesson.check("identify")

# %% [markdown]
# How much text does it take to tell languages apart? We take English and Czech from the Parallel Universal Dependencies (PUD) corpora, and add Turkish. We train on 800 sentences of each, and show the identifier only the first few characters of 200 others.

# %% tags=["experiment"]
languages = {}
for name in ["pud-en", "pud-cs", "turkish"]:  # add the path of a text in your own language
    text = data.load(name)
    if name != "turkish" or not data.load("pud-cs").stand_in:
        parts_of_text = text.select(range(min(1000, len(text.sentences)))).lower().split(0.8, 0.2)
        languages[text.name] = [[" ".join(s) for s in part.sentences] for part in parts_of_text]
        warn_if_few(len(text.sentences), 200, f"sentences in {text.name}")

# %% tags=["experiment"]
if lesson.ready("ngrams", "count_ngrams", "probability", "log_probability", "identify"):
    prior = dict.fromkeys(languages, 1 / len(languages))
    lengths, accuracy = [1, 2, 4, 8, 16, 32], {}
    trials = [(name, line) for name, (_, lines) in languages.items() for line in lines]
    for n in (1, 2, 3):
        spelling = {name: count_ngrams(lines, n) for name, (lines, _) in languages.items()}
        right = np.zeros(len(lengths))
        for (name, line), k in itertools.product(trials, range(len(lengths))):
            posterior = identify(spelling, prior, line[: lengths[k]], 1e-4)
            right[k] += name == max(posterior, key=lambda other: posterior[other])
        accuracy[n] = right / len(trials)
    plots.identification(lengths, accuracy, list(languages))
    for phrase in ["to", "to be", "to je", "bir şey"]:  # try your own
        posterior = identify(spelling, prior, phrase, 1e-4)
        print(f"{phrase:9}", *(f"{name} {p:.2f}  " for name, p in posterior.items()))

# %% [markdown]
# A few words are enough, and the posterior is honest about a word such as *to*, which more than one language has. Remember the padding: each phrase is judged as the *beginning* of a sentence.
#
# ### Bits per character, bits per word
#
# A character model's cross-entropy is a far smaller number than a word model's, but it is paid far more often. What does not depend on the unit is the total, $-\log_2 p(\text{text})$, so
#
# $$\text{bits per word} = \text{bits per character} \times \text{characters per word},$$
#
# with the spaces counted among the characters. Here is the same total, from character trigrams, in three units. The two PUD corpora are translations of each other, sentence for sentence. (If you are working offline, the texts that replace them are not.)

# %% tags=["experiment"]
if lesson.ready("ngrams", "count_ngrams", "probability", "log_probability"):
    print(f"{'bits per':30} character     word  sentence   characters per word")
    for name, (known, fresh) in list(languages.items())[:2]:
        counts = count_ngrams([[*line, END] for line in known], 3)
        bits = -sum(log_probability(counts, [*line, END], 1e-4) for line in fresh)
        characters, words = sum(len(line) + 1 for line in fresh), len(" ".join(fresh).split())
        print(f"{name:30}{bits / characters:10.2f}{bits / words:9.1f}", end="")
        print(f"{bits / len(fresh):10.0f}{characters / words:22.2f}")

# %% [markdown]
# ### Question 2: a fair comparison (6 points)
#
# (a) On the same English test text, a character model reports a perplexity of 4 and a word model a perplexity of 500. The text has 5.5 characters per word, spaces included. Which model gives the text the higher probability? Show your working. (b) Czech has no articles, and often says with an ending what English says with another word. Which of the table's three units would you use to ask whether Czech is harder for this model than English, and what is wrong with the other two?

# %% [markdown] written="units" points=6
# **Model answer.** (a) The character model needs $\log_2 4 = 2$ bits per character, which is 11 bits per word, or a perplexity of 2,048 per word. The word model needs $\log_2 500 \approx 8.97$ bits per word, so it gives the higher probability. (b) Bits per sentence, because the sentences are translations and so carry the same content. A word or a character holds a different amount of that content in each language. Czech packs it into fewer words, which raises its bits per word even if the total is the same, and spelling conventions change the number of characters in the same way.
#
# **Rubric.**
#
# - 2 points: The two figures are converted to a common unit, through bits.
# - 1 point: The word model gives the higher probability.
# - 1 point: Bits per sentence is the unit to use.
# - 2 points: Words and characters hold different amounts of content in the two languages.

# %% [markdown]
# ## What you found
#
# - A noisy channel splits a task into a model of the noise and a model of the language. The second can be learnt from plain text, and shared between tasks.
# - With the Markov approximation, learning it is counting, in time and memory linear in the text. `END` makes it a distribution over sentences of all lengths.
# - Cross-entropy compares models, on the same new text and in the same unit.
# - Maximum likelihood gives everything to what it has seen. The longer the history, the better it recites and the more ordinary English it calls impossible.
#
# Our floor was a number out of thin air. Lesson 4 lets the data decide how much probability to keep for the unseen.
#
# **Read on.** Shannon (1948), *A mathematical theory of communication*, which samples from n-gram models by hand, and Shannon (1951), *Prediction and entropy of printed English*. Kernighan, Church and Gale (1990), *A spelling correction program based on a noisy channel model*. Manning and Schütze (1999), *Foundations of Statistical Natural Language Processing*, chapters 4 and 6.

# %% tags=["experiment"]
lesson.progress()
