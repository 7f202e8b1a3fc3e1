# %% [markdown]
# # 10. Part-of-speech tagging
#
# *Will you book the flight? Will read the book.* Two words changed their part of speech between those sentences, and you followed without effort. Nor would you stumble over *She was glorping happily*, though you have never met *glorping*. **How far can counting take a program that must give every word its part of speech, including words it has never seen?**
#
# You will start from a tagger that ignores context and add one idea at a time, measuring each on real text, until you have a trigram tagger in the style of TnT (Brants 2000). By the end you will be able to
#
# - estimate an HMM from tagged text, and smooth it;
# - guess the tag of a new word from its shape and its ending;
# - decode with two tags of history, at little cost;
# - measure a tagger honestly, and read its errors.
#
# **Time:** about five hours. **Before this:** lessons 4 and 8.
#
# Run the cells in order, and the check after each exercise. If you are stuck, open the hints under the check, one at a time. Plain loops earn full marks throughout.

# %% given="setup"
from collections import Counter, defaultdict
from collections.abc import Callable
from copy import copy
from itertools import chain, pairwise, permutations
from time import process_time  # noqa: F401  (for timings of your own)
from typing import Any

import numpy as np

from hmmcourse import Lesson, data
from hmmcourse.arrays import Floats, Ints
from hmmcourse.examples.l10_tagging import FISH, FISH_PATHS, Metered, Overlay
from hmmcourse.hmm import Scores, log
from hmmcourse.own_text import is_english, warn_if_few
from hmmcourse.play import l10_tagging as play
from hmmcourse.plots import l10_tagging as plots

Tagged = list[list[tuple[str, str]]]  # sentences of (word, tag)
Tagger = Callable[[list[list[str]]], list[list[str]]]  # sentences of words in, their tags out

lesson = Lesson("10_tagging")

# %% [markdown]
# ## Tags and ambiguity
#
# Words that can stand in the same places belong to the same **part of speech**. How finely to divide them is a choice. The **Penn Treebank** set, made for English, has some 45 tags and records number and tense. The 17 **universal** tags of Universal Dependencies are coarser, and the same for every language.
#
# | universal | Penn | examples |
# |---|---|---|
# | NOUN | NN, NNS | *book*, *books* |
# | PROPN | NNP, NNPS | *Janet*, *Alps* |
# | VERB, AUX | VB, VBP, VBZ | to *write*, they *write*, she *writes* |
# | | VBD, VBN, VBG, MD | *wrote*, *written*, *writing*, *will* |
# | ADJ | JJ, JJR, JJS | *green*, *greener*, *greenest* |
# | ADV | RB | *furiously* |
# | ADP, SCONJ | IN, RP | *up* the hill, *because*, give *up* |
# | DET, PRON | DT, PRP, WDT | *the*, *she*, *which* |
# | NUM, CCONJ | CD, CC | *two*, *and* |
#
# Determiners, pronouns and prepositions are **closed** classes: a short list covers them. Nouns, verbs, adjectives and adverbs are **open**, and that is where new words arrive.
#
# Our text is the English Web Treebank: blogs, emails, reviews and forum posts, with Penn tags. We count on its *training* part and compare ideas on its *development* part. The *test* part stays shut until every choice has been made. (To use tagged text of your own, put its path in place of `"ewt"`.)

# %% tags=["experiment"]
train, dev, test = data.splits("ewt", tags="xpos")
vocabulary = set(train.tokens)
print(f"{train.name}: {len(train.tokens):,} tokens, {len(vocabulary):,} types")
warn_if_few(len(train.tokens), 10_000, "training tokens")
plots.ambiguity(train.tagged, train.name)

# %% [markdown]
# Most word *types* have only ever been seen with one tag. But the ambiguous ones are the common ones, so they make up a far larger share of the *tokens*, and tokens are what a tagger is marked on.
#
# For working by hand we shall use a treebank of four sentences and three tags: determiner, noun and verb.

# %%
for sentence in FISH:
    print(*(f"{word}/{tag}" for word, tag in sentence))

# %% [markdown]
# ## The baseline
#
# Before building anything clever, find out what something simple achieves. The simplest tagger gives each word the tag that it had most often in training. In the four sentences *fish* is three times a noun and once a verb, so it will always be called a noun.

# %% [markdown]
# ### Exercise 1: the most frequent tag (6 points)
#
# Return a dict from every word of the tagged sentences to its most frequent tag. Words are compared exactly as written, so *Will* and *will* are two words. Where tags tie, any of the tied ones is right.


# %% answer="most_frequent_tags"
def most_frequent_tags(tagged: Tagged) -> dict[str, str]:
    """For each word, the tag that it has most often."""
    ### BEGIN SOLUTION
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for sentence in tagged:
        for word, tag in sentence:
            counts[word][tag] += 1
    return {word: seen.most_common(1)[0][0] for word, seen in counts.items()}
    ### END SOLUTION


# %% check="most_frequent_tags" points=6
lesson.check("most_frequent_tags")

# %% [markdown]
# An **unknown** word is one that does not occur in training; the baseline gives it the commonest tag of all. **Accuracy** is the share of tokens whose tag matches the treebank's, the *gold* tag. We shall always report it for known and unknown words separately too, because they are different problems with different cures.


# %% given="baseline"
def baseline_tagger(tagged: Tagged) -> Tagger:
    """Tag each word on its own."""
    usual = most_frequent_tags(tagged)
    commonest = Counter(tag for sentence in tagged for _, tag in sentence).most_common(1)[0][0]
    return lambda sentences: [[usual.get(word, commonest) for word in s] for s in sentences]


def accuracy(predicted: list[list[str]], gold: data.Corpus, known: set[str]) -> dict[str, float]:
    """The percentage of right tags among all, known and unknown words."""
    right = np.concatenate(predicted) == np.concatenate(gold.tags)
    seen = np.array([word in known for word in gold.tokens])
    groups = {"all": right, "known": right[seen], "unknown": right[~seen]}
    return {name: 100 * float(group.mean()) for name, group in groups.items() if len(group)}


# %% tags=["experiment"]
ladder: dict[str, dict[str, float]] = {}


def climb(idea: str, tagger: Tagger) -> None:
    """Score a tagger on the development text, and note the result for the final table."""
    ladder[idea] = accuracy(tagger(dev.sentences), dev, vocabulary)
    plots.print_accuracies({idea: ladder[idea]})


if lesson.ready("most_frequent_tags"):
    climb("most frequent tag", baseline_tagger(train.tagged))

# %% [markdown]
# That looks respectable for a program that knows no grammar, and it is why an accuracy means nothing without its baseline. Look at it per sentence, though: even at 90 % a sentence of twenty words has two wrong tags.
#
# ## A bigram HMM
#
# To use context, let the tags be the states $s_1..s_T$ of an HMM and the words its output. The tagger picks the tags that maximise
#
# $$p(w_1..w_T, s_1..s_T) = \pi_{s_1} b_{s_1}(w_1) \; \prod_{t=2}^{T} a_{s_{t-1} s_t} b_{s_t}(w_t) \;\; \omega_{s_T}.$$
#
# In a treebank the states are not hidden, so there is no need for Baum–Welch: we count. This is **supervised** training.
#
# ### Transitions
#
# One trick saves treating $\pi$, $a$ and $\omega$ separately. Add a **boundary** symbol $\#$ and write each sentence's tags as $\#\; s_1 .. s_T\; \#$. Then $\pi_j = p(j \mid \#)$ and $\omega_i = p(\# \mid i)$, and all three are parts of one table. The four sentences give these counts $c(i, j)$:
#
# | previous $i$, next $j$ | D | N | V | # | $c(i, \cdot)$ |
# |---|---|---|---|---|---|
# | **D** | 0 | 3 | 0 | 0 | 3 |
# | **N** | 0 | 0 | 4 | 1 | 5 |
# | **V** | 1 | 0 | 0 | 3 | 4 |
# | **#** | 2 | 2 | 0 | 0 | 4 |
# | $c(\cdot, j)$ | 3 | 5 | 4 | 4 | 16 |
#
# A dot means "summed over". The table holds 16 events, not 12: the end of each sentence is predicted as well as its words' tags.
#
# The zeros would forbid any sentence that starts with a verb. As in lesson 4, we interpolate with the unigram distribution:
#
# $$p(j \mid i) = \lambda \frac{c(i, j)}{c(i, \cdot)} + (1 - \lambda) \frac{c(\cdot, j)}{c(\cdot, \cdot)}.$$
#
# With $\lambda = 0.8$, $p(\text{V} \mid \text{N}) = 0.8 \cdot \frac45 + 0.2 \cdot \frac4{16} = 0.69$, and $p(\text{V} \mid \#) = 0 + 0.2 \cdot \frac4{16} = 0.05$.

# %% [markdown]
# ### Exercise 2: interpolated transitions (10 points)
#
# `paths` holds the tags of each sentence as numbers from 0 to `n_tags - 1`; no sentence is empty. The boundary is number `n_tags`. Return the table of $p(j \mid i)$, indexed `[previous, next]`, with `weight` as $\lambda$.
#
# If a tag never occurs, its row has nothing to divide by: make that row the unigram distribution. The boundary's row follows the formula like any other (so it leaves a little for the empty sentence, $\#\,\#$). Every row then sums to 1. Leave `paths` unchanged.


# %% answer="bigram_transitions"
def bigram_transitions(paths: list[list[int]], n_tags: int, weight: float) -> Floats:
    """p(next | previous), shape (n_tags + 1, n_tags + 1); the last index is the boundary."""
    ### BEGIN SOLUTION
    counts = np.zeros((n_tags + 1, n_tags + 1))
    for path in paths:
        for previous, following in pairwise([n_tags, *path, n_tags]):
            counts[previous, following] += 1
    unigram = counts.sum(axis=0) / counts.sum()
    totals = counts.sum(axis=1, keepdims=True)
    bigram = np.where(totals > 0, counts / np.maximum(totals, 1), unigram)
    return weight * bigram + (1 - weight) * unigram
    ### END SOLUTION


# %% check="bigram_transitions" points=10
lesson.check("bigram_transitions")

# %%
if lesson.ready("bigram_transitions"):
    print(np.round(bigram_transitions(FISH_PATHS, 3, weight=0.8), 4))  # D, N, V, #

# %% [markdown]
# ### Emissions, and the words that are not there
#
# An emission probability is the share of a *tag's* tokens that were this word:
#
# $$b_j(w) = p(w \mid j) = \frac{c(w, j)}{c(j)}.$$
#
# So $b_\text{N}(\textit{fish}) = 3/5$ and $b_\text{V}(\textit{fish}) = 1/4$. Take care over the direction. The baseline used $p(\text{N} \mid \textit{fish}) = 3/4$, which is another quantity; the HMM generates words from tags.
#
# An unknown word has $b_j(w) = 0$ for *every* tag. All paths pass through its column, so all score zero, and one new word leaves the decoder nothing to say about the whole sentence. Is that rare enough to ignore?

# %% tags=["experiment"]
lost = np.mean([not vocabulary.issuperset(sentence) for sentence in dev.sentences])
unknown = [word for word in dev.tokens if word not in vocabulary]
print(
    f"{len(unknown) / len(dev.tokens):.1%} of tokens are unknown; {lost:.0%} of sentences have one"
)
print(*unknown[:: max(1, len(unknown) // 15)])

# %% [markdown]
# It is not. But you could tag many of those words without any context, just from how they look.
#
# ## Word shapes
#
# We have no counts for unknown words, by definition. We do have the next best thing: the **rare** words of the training text, which only just escaped being unknown. Bikel, Schwartz and Weischedel (1999) sorted words into a few **shape classes**. Replace each rare training word by its class, count as usual, and at tagging time let an unknown word borrow the counts of its class.
#
# A word can fit several descriptions (*IBM* is in capitals and is also capitalised), so the order matters: **the first row that fits wins**.
#
# | class | the word... | example |
# |---|---|---|
# | `<two digits>` | is two digits | *90* |
# | `<four digits>` | is four digits | *1990* |
# | `<digit and letter>` | has a digit and a letter | *A8956-67* |
# | `<digit and dash>` | has a digit and `-` | *09-96* |
# | `<digit and slash>` | has a digit and `/` | *11/9/89* |
# | `<digit and comma>` | has a digit and `,` | *23,000.00* |
# | `<digit and period>` | has a digit and `.` | *1.00* |
# | `<other number>` | has a digit | *456789*, *10:30* |
# | `<all capitals>` | is all letters, and `word.isupper()` | *BBN*, *I* |
# | `<initial>` | is one capital letter and then `.` | *M.* |
# | `<first word>` | is the first of its sentence | |
# | `<capitalised>` | begins with a capital letter | *Sally*, *U.S.* |
# | `<lower case>` | satisfies `word.islower()` | *can*, *e-mail* |
# | `<other>` | is anything else | *?!*, *iPod* |
#
# The first word has a class of its own because a capital letter there says little.

# %% [markdown]
# ### Exercise 3: shape classes (8 points)
#
# Return the name of the word's class, angle brackets included. `first` says whether the word begins its sentence, and the word is never empty. Let Python's `isdigit`, `isalpha` and `isupper` decide what is a digit, a letter and a capital, so that *Çanakkale* is capitalised too.


# %% answer="word_shape"
def word_shape(word: str, first: bool) -> str:
    """The first shape class in the table that fits the word."""
    ### BEGIN SOLUTION
    if word.isdigit() and len(word) in (2, 4):
        return "<two digits>" if len(word) == 2 else "<four digits>"
    if any(map(str.isdigit, word)):
        if any(map(str.isalpha, word)):
            return "<digit and letter>"
        for mark, name in {"-": "dash", "/": "slash", ",": "comma", ".": "period"}.items():
            if mark in word:
                return f"<digit and {name}>"
        return "<other number>"
    if word.isalpha() and word.isupper():
        return "<all capitals>"
    if word[0].isupper() and word[1:] == ".":
        return "<initial>"
    if first:
        return "<first word>"
    if word[0].isupper():
        return "<capitalised>"
    return "<lower case>" if word.islower() else "<other>"
    ### END SOLUTION


# %% check="word_shape" points=8
lesson.check("word_shape")

# %% [markdown]
# Here is the counting. `count_tags` keeps one vector for each word, with its count under every tag.


# %% given="counting"
def number_tags(tagged: Tagged) -> tuple[list[str], list[list[int]]]:
    """The tags in alphabetical order, and each sentence's tags as places in that list."""
    tags = sorted({tag for sentence in tagged for _, tag in sentence})
    number = {tag: j for j, tag in enumerate(tags)}
    return tags, [[number[tag] for _, tag in sentence] for sentence in tagged]


def count_tags(tagged: Tagged, tags: list[str]) -> dict[str, Floats]:
    """For each word w, the vector of c(w, j) over the tags j."""
    counts: dict[str, Floats] = defaultdict(lambda: np.zeros(len(tags)))
    for (word, tag), count in Counter(pair for sentence in tagged for pair in sentence).items():
        counts[word][tags.index(tag)] = count
    return dict(counts)


def pool_rare(tagged: Tagged, rare: int = 1) -> Tagged:
    """The same text, with each word seen at most `rare` times replaced by its shape class."""
    frequency = Counter(word for sentence in tagged for word, _ in sentence)
    return [
        [(w if frequency[w] > rare else word_shape(w, t == 0), tag) for t, (w, tag) in enumerate(s)]
        for s in tagged
    ]


# %%
count_tags(FISH, ["D", "N", "V"])

# %% [markdown]
# ### Exercise 4: emission scores for any sentence (10 points)
#
# Build the `local` array that `viterbi` needs: `local[t, j]` is the natural logarithm of $b_j(w_t)$. `counts` maps words and shape classes to their count vectors, and `totals[j]` is $c(j)$, which is positive. For each word:
#
# 1. if the word is in `counts`, use its vector;
# 2. otherwise, if its shape class is in `counts`, use that vector (only position 0 is `first`);
# 3. otherwise we know nothing, and every tag gets the score 0. That is $\ln 1$: it favours no tag and leaves the choice to the transitions.
#
# A count of zero gives `-inf`. The course's `log` does that without a warning. Leave the vectors in `counts` unchanged.


# %% answer="local_scores"
def local_scores(words: list[str], counts: dict[str, Floats], totals: Floats) -> Floats:
    """log p(word | tag) at each position, shape (T, S)."""
    ### BEGIN SOLUTION
    keys = [word if word in counts else word_shape(word, t == 0) for t, word in enumerate(words)]
    return log(np.array([counts.get(key, totals) for key in keys]) / totals)
    ### END SOLUTION


# %% check="local_scores" points=10
lesson.check("local_scores")

# %% [markdown]
# That is a whole model. The decoder is the one from lesson 8, and we only have to cut the table of transitions into its three parts. Most words allow only a few tags, so `possible_viterbi` steps between just those. It finds the same path, and with a large tag set it finds it far sooner.

# %% given="viterbi"
from autograder.answers import borrow

viterbi_step = borrow("08_viterbi", "viterbi_step")
backtrace = borrow("08_viterbi", "backtrace")
viterbi = borrow("08_viterbi", "viterbi")


# %% given="bigram-tagger"
def bigram_scores(transition: Floats, local: Floats) -> Scores:
    """The scores for `viterbi`, from log transitions whose last index is the boundary."""
    return Scores(transition[-1, :-1], transition[:-1, :-1], local, transition[:-1, -1])


def possible_viterbi(scores: Scores) -> list[int]:
    """A best path, found by looking only at the states whose local score is finite."""
    states = [(local > -np.inf).nonzero()[0] for local in scores.local]
    back, best = np.zeros(scores.local.shape, int), (scores.start + scores.local[0])[states[0]]
    for t, (before, here) in enumerate(pairwise(states), start=1):
        steps = scores.transition[before[:, None], here]
        best, winners = viterbi_step(best, steps, scores.local[t][here])
        back[t][here] = before[winners]
    return backtrace(back, states[-1][np.argmax(best + scores.stop[states[-1]])])


def bigram_tagger(tagged: Tagged, local: Callable[[list[str]], Floats]) -> Tagger:
    """A bigram HMM tagger that gets the emission scores of a sentence from `local`."""
    tags, paths = number_tags(tagged)
    transition = log(bigram_transitions(paths, len(tags), weight=0.95))
    return lambda sentences: [
        [tags[j] for j in possible_viterbi(bigram_scores(transition, local(words)))]
        for words in sentences
    ]


def counted_emissions(tagged: Tagged) -> Callable[[list[str]], Floats]:
    """Emission scores straight from the counts of a text."""
    counts = count_tags(tagged, number_tags(tagged)[0])
    totals = sum(counts.values(), np.zeros(1))
    return lambda words: local_scores(words, counts, totals)


# %%
if lesson.ready("most_frequent_tags", "bigram_transitions", "word_shape", "local_scores"):
    examples = [["people", "fish"], ["the", "wugs", "fish"]]
    print("baseline:", baseline_tagger(FISH)(examples))
    print("HMM:     ", bigram_tagger(FISH, counted_emissions(FISH))(examples))

# %% [markdown]
# Context has overruled the favourite tag of *fish*. Now the real text: first with unknown words left to the transitions, then with shape classes.

# %% tags=["experiment"]
if lesson.ready("bigram_transitions", "word_shape", "local_scores"):
    climb("bigram HMM", bigram_tagger(train.tagged, counted_emissions(train.tagged)))
    climb(
        "+ shape classes", bigram_tagger(train.tagged, counted_emissions(pool_rare(train.tagged)))
    )

# %% [markdown]
# ## Word endings
#
# Shapes help unknown words, at a price: a word seen once has been pooled away, so what we knew about it is lost, and accuracy on known words falls. The next model keeps both kinds of evidence.
#
# Shape also cannot tell *glorping* from *glorpiest* or *glorpishly*: all three are `<lower case>`. Their endings can. So let us estimate $p(j \mid x)$, the probability of tag $j$ for a rare word with the **suffix** $x$. Here a suffix is just the last few letters, whether or not a linguist would call them one.
#
# How many letters? A long suffix says more, and has been seen less. Rather than choose, start from the empty suffix and refine the estimate one letter at a time: *(empty)*, *g*, *ng*, *ing*, *ping*. Write $x'$ for $x$ without its first letter. Then
#
# $$p(j \mid x) = \frac{c(x, j) + k \; p(j \mid x')}{c(x, \cdot) + k}.$$
#
# It is as if, before looking at the words that end in $x$, we had seen $k$ imaginary ones that behave as the shorter suffix predicts. A few real words shift that opinion a little, and hundreds replace it. For the empty suffix, the prior $p(j)$ takes the place of $p(j \mid x')$. (TnT mixes with one fixed weight; here the weight follows the amount of evidence, as bucketed lambdas did in lesson 4.)
#
# Take the words *king*/N, *sing*/V, *bring*/V and *cat*/N, a prior of $(0.8, 0.2)$ for (N, V), and $k = 1$:
#
# | suffix | counts of N, V | $p(\text{V} \mid x)$ |
# |---|---|---|
# | *(empty)* | 2, 2 | $(2 + 0.2) / (4 + 1) = 0.44$ |
# | *g* | 1, 2 | $(2 + 0.44) / (3 + 1) = 0.61$ |
# | *ng* | 1, 2 | $(2 + 0.61) / (3 + 1) = 0.6525$ |
# | *t* | 1, 0 | $(0 + 0.44) / (1 + 1) = 0.22$ |
#
# Here is that table for any word that you type. Each letter pulls the estimate towards the words that share the ending. Raise $k$, and the prior holds on for longer; lower it, and a single word can decide. Then press **More words**, and compare *glorping*, *glorped* and *glorpness*. At which letter does each make up its mind?

# %% tags=["experiment"]
play.suffix_evidence()

# %% [markdown]
# ### Exercise 5: the suffix model (12 points)
#
# `pairs` is a non-empty list of (word, tag number). Each pair, as often as it is listed, counts once for each of the word's suffixes of 0 to `longest` letters. A short word has fewer suffixes: those of *at* are `""`, `"t"` and `"at"`. Leave the case of the letters alone.
#
# Return a dict from every suffix that was counted, `""` included, to its vector $p(\cdot \mid x)$. `strength` is $k$, and is positive. Leave `prior` unchanged.


# %% answer="suffix_model"
def suffix_model(
    pairs: list[tuple[str, int]], prior: Floats, longest: int, strength: float
) -> dict[str, Floats]:
    """p(tag | suffix), shape (S,), for each suffix of at most `longest` letters."""
    ### BEGIN SOLUTION
    counts: dict[str, Floats] = defaultdict(lambda: np.zeros(len(prior)))
    for word, tag in pairs:
        for length in range(min(longest, len(word)) + 1):
            counts[word[len(word) - length :]][tag] += 1
    model: dict[str, Floats] = {}
    for suffix in sorted(counts, key=len):  # shortest first, so that x' is ready before x
        shorter = model[suffix[1:]] if suffix else prior
        model[suffix] = (counts[suffix] + strength * shorter) / (counts[suffix].sum() + strength)
    return model
    ### END SOLUTION


# %% check="suffix_model" points=12
lesson.check("suffix_model")

# %%
if lesson.ready("suffix_model"):
    four = [("king", 0), ("sing", 1), ("bring", 1), ("cat", 0)]
    for ending, p in sorted(suffix_model(four, np.array([0.8, 0.2]), 2, 1).items()):
        print(f"p(V | {ending!r}) = {p[1]:.4f}")

# %% [markdown]
# We keep one suffix model for each shape class, since *-ing* means one thing in *reading* and another in *Reading*. (On development text it proved better not to set the first word apart here.) A word gets the estimate of its longest suffix that the model has. The models learn from words seen at most ten times, and count each (word, tag) pair once, so that no single word dominates an ending.
#
# The same formula can go on to take in two sharper kinds of evidence. One is the word's counts **in any case**: *AMAZING* may be new although *amazing* is not. The other is the counts of the word exactly as written. For a frequent word they swamp everything else, while a word seen once, as a noun, keeps a chance of being a verb.
#
# $$\text{prior} \;\to\; \text{shape} \;\to\; \text{longer and longer suffixes} \;\to\; \text{the word in any case} \;\to\; \text{the word}$$
#
# In the code, `refine` is that formula, and `guess` takes the last two steps with it. The constants (four letters, and $k$ = 5, 3 and 0.5) were chosen on the development text.


# %% given="word-model"
def word_model(tagged: Tagged, any_case: bool = True) -> Callable[[list[str]], Floats]:
    """A function from T words, known or not, to p(tag | word), shape (T, S)."""
    tags, paths = number_tags(tagged)
    prior, words = tag_prior(paths), (word for sentence in tagged for word, _ in sentence)
    exact: dict[str, dict[int, int]] = defaultdict(dict)  # only the counts that are not 0
    caseless: dict[str, dict[int, int]] = defaultdict(dict)
    for (word, j), count in Counter(zip(words, chain.from_iterable(paths))).items():
        exact[word][j] = count
        if any_case:
            caseless[word.lower()][j] = caseless[word.lower()].get(j, 0) + count
    rare: dict[str, list[tuple[str, int]]] = defaultdict(list)
    for word, counts in exact.items():
        if sum(counts.values()) <= 10:
            rare[word_shape(word, False)] += [(word.lower(), j) for j in counts]
    longest = 4  # or fewer letters, if a vector for every suffix would fill the memory
    while len({word[-longest:] for word in exact}) * len(tags) > 15_000_000 and longest > 1:
        longest -= 1
    endings = {shape: suffix_model(pairs, prior, longest, 5) for shape, pairs in rare.items()}

    def by_ending(word: str) -> Floats:
        model, suffix = endings.get(word_shape(word, False)) or {"": prior}, word.lower()[-4:]
        while suffix not in model:
            suffix = suffix[1:]
        return model[suffix]

    def table(seen: dict[str, dict[int, int]], words: list[str]) -> Floats:
        counts = np.zeros((len(words), len(tags)))
        for t, word in enumerate(words):
            if word in seen:
                for j, count in seen[word].items():
                    counts[t, j] = count
        return counts

    def guess(words: list[str]) -> Floats:
        p = np.array([by_ending(word) for word in words])
        p = refine(p, table(caseless, [word.lower() for word in words]), 3)
        return refine(p, table(exact, words), 0.5)

    return guess


def refine(p: Floats, counts: Floats, strength: float) -> Floats:
    """Each row of `p`, moved towards the same row of `counts`."""
    return (counts + strength * p) / (counts.sum(axis=1, keepdims=True) + strength)


def tag_prior(paths: list[list[int]]) -> Floats:
    """p(tag): each tag's share of the tokens."""
    counts = np.bincount(list(chain.from_iterable(paths)))
    return counts / counts.sum()


# %% tags=["experiment"]
tags, paths = number_tags(train.tagged)
prior = tag_prior(paths)


if lesson.ready("word_shape", "suffix_model"):
    guess = word_model(train.tagged)
    invented = [
        "glorp",
        "glorps",
        "glorped",
        "glorping",
        "glorpishly",
        "glorpable",
        "Glorpton",
        "4,096",
    ]
    if not is_english(train.tokens):  # then take real words that training never showed
        invented = list(dict.fromkeys(unknown))[:8] or dev.tokens[:8]
    plots.guesses(invented, tags, guess(invented))

# %% [markdown]
# ### Turning the guess round
#
# We now have $p(j \mid w)$, and the HMM wants $p(w \mid j)$. Bayes' rule turns one into the other:
#
# $$p(w \mid j) = \frac{p(j \mid w) \; p(w)}{p(j)}.$$
#
# We do not know $p(w)$ for a new word, and do not need to. It is the same for every tag, so it multiplies all paths alike and cannot change the winner. That leaves the score $\ln p(j \mid w) - \ln p(j)$: how much likelier this word makes the tag than it was anyway. It can be positive.
#
# Do not skip the division. The transitions already favour common tags, and using $p(j \mid w)$ as the emission would count their popularity twice.
#
# This is also the moment to save time. Smoothing has left every tag possible for every word, but *the* is not worth trying as a verb. We rule out each tag whose probability is below some fraction, the **cutoff**, of the word's likeliest tag. With $p(\cdot \mid w) = (0.6, 0.36, 0.04)$, a prior of $(0.8, 0.12, 0.08)$ and a cutoff of 0.1, the third tag goes, as $0.04 < 0.1 \cdot 0.6$. The others score $\ln 0.75$ and $\ln 3$: the word is better evidence for its *second* likeliest tag.

# %% [markdown]
# ### Exercise 6: emissions by Bayes' rule (8 points)
#
# Each row of `guesses` is $p(\cdot \mid w)$ for one word, and `prior` is $p(j)$, which is positive. Return the natural logarithms $\ln \frac{p(j \mid w)}{p(j)}$, with `-inf` wherever $p(j \mid w)$ is zero or is *less than* `cutoff` times the largest value in its row of `guesses`. Do not renormalise what remains.


# %% answer="bayes_scores"
def bayes_scores(guesses: Floats, prior: Floats, cutoff: float) -> Floats:
    """log p(word | tag) up to a constant for each word, shape (T, S)."""
    ### BEGIN SOLUTION
    likely = guesses >= cutoff * guesses.max(axis=1, keepdims=True)
    return np.where(likely, log(guesses / prior), -np.inf)
    ### END SOLUTION


# %% check="bayes_scores" points=8
lesson.check("bayes_scores")

# %% [markdown]
# The word model now supplies the emissions of *every* word, so nothing is pooled and known words are smoothed too. We try it without the step for the word in any case, and then with it.
#
# Some tag sets are far larger than ours. Czech tags record case, gender, number and more, and a treebank can have a thousand of them, hundreds of which may pass the cutoff. For such sets, `shortlist` keeps only each word's twelve likeliest.


# %% given="shortlist"
MANY_STATES = 130


def shortlist(guesses: Floats) -> Floats:
    """The guesses as they are or, in a large tag set, with 0 for all but twelve in each row."""
    if guesses.shape[1] <= MANY_STATES:
        return guesses
    kept, places = np.zeros(guesses.shape), np.argpartition(-guesses, 12)[:, :12]
    np.put_along_axis(kept, places, np.take_along_axis(guesses, places, 1), 1)
    return kept


# %% tags=["experiment"]
def guessed_emissions(guess: Callable[[list[str]], Floats]) -> Callable[[list[str]], Floats]:
    """Emission scores from a word model of the training text."""
    return lambda words: bayes_scores(shortlist(guess(words)), prior, cutoff=0.003)


if lesson.ready("bigram_transitions", "word_shape", "suffix_model", "bayes_scores"):
    case_bound = guessed_emissions(word_model(train.tagged, any_case=False))
    climb("+ suffixes", bigram_tagger(train.tagged, case_bound))
    climb("+ the word in any case", bigram_tagger(train.tagged, guessed_emissions(guess)))

# %% [markdown]
# ## Two tags of history
#
# Is *walked* a past tense (VBD) or a participle (VBN)? In *she often walked* and *she has often walked* the previous tag is the same, and the answer lies one step further back. A **trigram** tagger conditions each tag on the two before it:
#
# $$p(w_1..w_T, s_1..s_T) = \prod_{t=1}^{T} p(s_t \mid s_{t-2}, s_{t-1}) \, b_{s_t}(w_t) \;\cdot\; p(\# \mid s_{T-1}, s_T), \qquad s_{-1} = s_0 = \#.$$
#
# The first tag needs two tags of history, so a sentence now has **two** boundaries in front and still **one** behind. The last factor is the **end score**: it is how the tagger knows that sentences seldom end in a determiner. N V becomes # # N V #, whose three trigrams are (#, #, N), (#, N, V) and (N, V, #).

# %% [markdown]
# ### Exercise 7: counting trigrams (6 points)
#
# With `paths` and the boundary as in `bigram_transitions`, return the array of counts $c(h, i, j)$, indexed `[two back, previous, next]`. A sentence of $T$ words adds $T + 1$ to it in all. Leave `paths` unchanged.


# %% answer="count_trigrams"
def count_trigrams(paths: list[list[int]], n_tags: int) -> Ints:
    """Trigram counts, with three axes of size n_tags + 1; the last index is the boundary."""
    ### BEGIN SOLUTION
    counts = np.zeros((n_tags + 1,) * 3, dtype=int)
    for path in paths:
        padded = [n_tags, n_tags, *path, n_tags]
        for trigram in zip(padded, padded[1:], padded[2:]):
            counts[trigram] += 1
    return counts
    ### END SOLUTION


# %% check="count_trigrams" points=6
lesson.check("count_trigrams")

# %% [markdown]
# ### Deleted interpolation
#
# Fifty tags make 125,000 trigrams, and most never occur. So we mix three estimates, all of which come from that one array by summing:
#
# $$p(j \mid h, i) = \lambda_1 \frac{c(\cdot, \cdot, j)}{c(\cdot, \cdot, \cdot)} + \lambda_2 \frac{c(\cdot, i, j)}{c(\cdot, i, \cdot)} + \lambda_3 \frac{c(h, i, j)}{c(h, i, \cdot)}.$$
#
# In lesson 4 you found the lambdas by EM on held-out text, because on its own training text the trigram always looks best. TnT has a shortcut that needs no held-out text. Take one token, *delete it* from the counts, and ask which estimate would have predicted it best:
#
# $$f_1 = \frac{c(\cdot, \cdot, j) - 1}{c(\cdot, \cdot, \cdot) - 1}, \qquad f_2 = \frac{c(\cdot, i, j) - 1}{c(\cdot, i, \cdot) - 1}, \qquad f_3 = \frac{c(h, i, j) - 1}{c(h, i, \cdot) - 1}.$$
#
# The token votes for the largest, and each $\lambda$ is its order's share of the votes. All tokens of a trigram vote alike, so the trigram casts $c(h, i, j)$ votes at once. Here are three of the nine trigrams in our four sentences:
#
# | trigram | count | $f_1$ | $f_2$ | $f_3$ | result |
# |---|---|---|---|---|---|
# | # N V | 2 | 3/15 | 3/4 | **1/1** | two votes for $\lambda_3$ |
# | D N V | 2 | 3/15 | **3/4** | 1/2 | two votes for $\lambda_2$ |
# | N V D | 1 | **2/15** | 0/3 | 0/3 | one vote for $\lambda_1$ |
#
# A trigram seen once can never vote for itself: with it deleted, it has not been seen. All nine together give $\lambda = (2, 12, 2) / 16$.

# %% [markdown]
# ### Exercise 8: lambdas by deleted interpolation (10 points)
#
# Return $(\lambda_1, \lambda_2, \lambda_3)$, unigram first, for an array of trigram counts that are not all zero. A fraction whose denominator is zero counts as 0. If the largest fractions tie, all the votes go to the **lowest** of the tied orders. Leave `counts` unchanged.


# %% answer="deleted_interpolation"
def deleted_interpolation(counts: Ints) -> Floats:
    """The weights of the unigram, bigram and trigram estimates, shape (3,)."""
    ### BEGIN SOLUTION
    bigrams, unigrams = counts.sum(axis=0), counts.sum(axis=(0, 1))
    h, i, j = counts.nonzero()
    fractions = [  # where a denominator is 0 its numerator is too, so dividing by 1 gives 0
        (unigrams[j] - 1) / np.maximum(unigrams.sum() - 1, 1),
        (bigrams[i, j] - 1) / np.maximum(bigrams.sum(axis=1)[i] - 1, 1),
        (counts[h, i, j] - 1) / np.maximum(counts.sum(axis=2)[h, i] - 1, 1),
    ]
    votes = np.bincount(np.argmax(fractions, axis=0), weights=counts[h, i, j], minlength=3)
    return votes / votes.sum()
    ### END SOLUTION


# %% check="deleted_interpolation" points=10
lesson.check("deleted_interpolation")

# %% [markdown]
# ### Exercise 9: the table of trigram transitions (8 points)
#
# Return $p(j \mid h, i)$ by the interpolation formula above, as probabilities, in an array of the same shape as `counts`. For example, with $\lambda = (2, 12, 2)/16$ our four sentences give $p(\text{V} \mid \text{D}, \text{N}) = \frac{2}{16} \cdot \frac{4}{16} + \frac{12}{16} \cdot \frac{4}{5} + \frac{2}{16} \cdot \frac{2}{3} \approx 0.7146$.
#
# An estimate whose history never occurs is replaced by the next lower one. Where $c(\cdot, i, \cdot) = 0$, the bigram estimate is the unigram estimate; where $c(h, i, \cdot) = 0$, the trigram estimate is the bigram estimate. Then every history's probabilities sum to 1.


# %% answer="trigram_transitions"
def trigram_transitions(counts: Ints, lambdas: Floats) -> Floats:
    """p(next | two back, previous), indexed [two back, previous, next]."""
    ### BEGIN SOLUTION
    estimate = counts.sum(axis=(0, 1)) / counts.sum()
    mixture = lambdas[0] * estimate
    for weight, table in zip(lambdas[1:], [counts.sum(axis=0), counts]):
        totals = table.sum(axis=-1, keepdims=True)
        estimate = np.where(totals > 0, table / np.maximum(totals, 1), estimate)
        mixture = mixture + weight * estimate
    return mixture
    ### END SOLUTION


# %% check="trigram_transitions" points=8
lesson.check("trigram_transitions")

# %%
if lesson.ready("count_trigrams", "deleted_interpolation", "trigram_transitions"):
    fish_counts = count_trigrams(FISH_PATHS, 3)
    fish_lambdas = deleted_interpolation(fish_counts)
    print("lambdas:", np.round(fish_lambdas, 4))
    print(f"p(V | D, N) = {trigram_transitions(fish_counts, fish_lambdas)[0][1][2]:.4f}")

# %% [markdown]
# ## A sparse decoder with a beam
#
# As you saw in lesson 8, Viterbi handles trigrams if its states are *pairs* of tags. Let $\delta_t(i, j)$ be the best log score of any tags for the first $t$ words that end in $i, j$:
#
# $$\delta_0(\#, \#) = 0, \qquad \delta_t(i, j) = \max_h \big[ \delta_{t-1}(h, i) + \ln p(j \mid h, i) \big] + \ln b_j(w_t),$$
#
# and the best whole path scores $\max_{i, j} \big[ \delta_T(i, j) + \ln p(\# \mid i, j) \big]$.
#
# Done densely, that is $S^3$ additions a word, over a hundred thousand, and nearly all of them add `-inf` to something. After the cutoff most words have only a few candidate tags. So keep each column as a **dict** that holds only the pairs that can occur, and describe the sentence as a **lattice**: for each word, a dict from its candidate tags to their emission scores. A **beam** then drops the pairs that have fallen far behind their column's best. (In lesson 8 a beam kept a fixed *number* of states. Here, as in TnT, it is a margin of score: that lesson's pruning by threshold.)
#
# Here is *the fish swim* with invented scores and a beam of 4. The lattice is {D: 0}, {N: −1, V: −2}, {N: −3, V: −1}, and the transition scores are the middle terms of the sums.
#
# | column | pair | from | $\delta$ + transition + emission | |
# |---|---|---|---|---|
# | *the* | (#, D) | (#, #) | 0 − 1 + 0 = −1 | |
# | *fish* | (D, N) | (#, D) | −1 − 1 − 1 = −3 | |
# | | (D, V) | (#, D) | −1 − 5 − 2 = −8 | 5 behind the best, so it is dropped |
# | *swim* | (N, N) | (D, N) | −3 − 2 − 3 = −8 | with the end score, −8 − 2 = −10 |
# | | (N, V) | (D, N) | −3 − 1 − 1 = −5 | with the end score, −5 − 1 = **−6** |
#
# Pairs that differ only in their older tag compete. Without the beam the last column would hold (V, V) as well as (N, V), and a fourth word with the candidate D would lead from both to (V, D). Only the better is kept, together with where it came from.
#
# The answer is read by following those links back from the winner. Do not be tempted to take the best tag of each column instead. That is right so often that the output on real text will look fine, but it is not the best path, and the tests look at the path.

# %% [markdown]
# ### Exercise 10: the trigram decoder (14 points)
#
# `transition[h][i][j]` is $\ln p(j \mid h, i)$, and its last index, `len(transition) - 1`, is the boundary. It comes as nested lists, because Python reads single numbers much faster from a list than from an array. `lattice[t]` maps each candidate tag of word `t` to its emission score. There is at least one word, every word has a candidate, and all scores are finite.
#
# Return the best path that the search finds, as one tag number for each word, and its score, end score included. Where paths tie, any of them is right.
#
# Before extending a column to the next word, drop every pair whose $\delta$ is *more than* `beam` below the best $\delta$ of that column. With `beam = np.inf` the search is exact. The last column is not pruned: all its pairs get their end score. Loop over the candidates only, never over all the tags, and expect sentences of a few thousand words.


# %% answer="beam_viterbi"
def beam_viterbi(
    transition: list[list[list[float]]], lattice: list[dict[int, float]], beam: float
) -> tuple[list[int], float]:
    """The best tags for one sentence under a trigram model, and their log score."""
    ### BEGIN SOLUTION
    boundary = len(transition) - 1
    # A column maps each pair (i, j) to a cell: its delta, i, j, and the cell that it came from.
    column: dict[tuple[int, int], Any] = {(boundary, boundary): (0.0, boundary, boundary, None)}
    top, nothing = 0.0, -np.inf
    for candidates in lattice:
        cells, floor = column.values(), top - beam
        column, top = {}, nothing
        for cell in cells:
            if cell[0] >= floor:
                so_far, h, i, _ = cell
                step = transition[h][i]
                for j, emission in candidates.items():
                    score, pair = so_far + step[j] + emission, (i, j)
                    if pair not in column or score > column[pair][0]:
                        column[pair] = score, i, j, cell
                        if score > top:
                            top = score
    best, pair = max([(c[0] + transition[i][j][boundary], (i, j)) for (i, j), c in column.items()])
    path, cell = [], column[pair]
    while cell[3]:
        path.append(cell[2])
        cell = cell[3]
    return path[::-1], best
    ### END SOLUTION


# %% check="beam_viterbi" points=14
lesson.check("beam_viterbi")

# %% [markdown]
# ### A thousand tags
#
# Your arrays have a cell for every trigram. With a thousand tags that is a billion cells, or 8 GB, of which a treebank fills fewer than one in ten thousand. So for a large tag set we keep only the trigrams that occur, in a `Counter`, as lesson 3 did for words.
#
# After most histories, $p(j \mid h, i)$ does not depend on $h$ at all, so they can all share one row. A history that was seen gets an `Overlay`: a dict of its few trigrams, which passes any other $j$ on to a shared row. Your decoder reads `transition[h][i][j]` and cannot tell the difference.


# %% given="sparse-trigrams"
def sparse_trigrams(paths: list[list[int]], n_tags: int) -> tuple[Floats, list[Overlay]]:
    """The lambdas and the log transitions of exercises 7 to 9, with no cube of all trigrams."""
    padded = ([n_tags, n_tags, *path, n_tags] for path in paths)
    seen = Counter(gram for path in padded for gram in zip(path, path[1:], path[2:]))
    grams, counts = np.array(list(seen)).T, np.array(list(seen.values()), dtype=float)

    def pooled(*axes: int) -> Floats:
        """For each trigram, the total count of those that agree with it on these axes."""
        group = np.unique(grams[list(axes)], axis=1, return_inverse=True)[1].ravel()
        return np.bincount(group, counts).astype(float)[group]

    events = np.array([pooled(2), pooled(1, 2), counts])
    histories = np.array([np.full(len(seen), counts.sum()), pooled(1), pooled(0, 1)])
    favourite = np.argmax((events - 1) / np.maximum(histories - 1, 1), axis=0)
    lambdas = np.bincount(favourite, counts, minlength=3) / counts.sum()

    bigram = bigram_transitions(paths, n_tags, 1.0)
    lower = lambdas[0] * np.asarray(bigram_transitions(paths, n_tags, 0.0)) + lambdas[1] * bigram
    after_seen, after_unseen = (
        [row.data for row in log(table)] for table in (lower, lower + lambdas[2] * bigram)
    )
    transition = [Overlay(after_unseen) for _ in range(n_tags + 1)]
    for (h, i, j), score in zip(seen, log(lambdas @ (events / histories)).tolist()):
        transition[h].setdefault(i, Overlay(after_seen[i]))[j] = score
    return lambdas, transition


# %%
if lesson.ready("bigram_transitions"):
    sparse_lambdas, sparse_table = sparse_trigrams(FISH_PATHS, 3)
    print("lambdas:", np.round(sparse_lambdas, 4))
    print(f"p(V | D, N) = {np.exp(sparse_table[0][1][2]):.4f}")

# %% [markdown]
# Those are the figures that your arrays gave.
#
# ### Capital letters, and the whole tagger
#
# TnT has one more idea. Capitalised words keep different company: after *Bank*/NNP *of*/IN another name is likely. So it splits each tag into two **states**, one for capitalised words and one for the rest, and lets the transitions learn the difference. A word can only be in the states that match its own first letter. So $p(\text{state} \mid w)$ is $p(\text{tag} \mid w)$ for those and 0 for the others, and Bayes' rule divides it by the prior of the *state*.
#
# The cell below joins your functions together. Training ends by making a **lexicon**, which holds the candidates of every word that was seen more than once. Any other word is scored when it turns up, once for each call.


# %% given="trigram-tagger"
CUTOFF = 0.003


class TrigramTagger:
    """A trigram HMM tagger: make it from tagged sentences, then call it on sentences of words."""

    def __init__(self, tagged: Tagged, capitals: bool = True) -> None:
        frequency = Counter(word for sentence in tagged for word, _ in sentence)
        initials = {word[0].isupper() for word in frequency}
        self.capitals = capitals and len(initials) == 2  # some scripts have no capitals
        marks = {word: self.mark(word) for word in frequency}
        states, paths = number_tags([[(w, tag + marks[w]) for w, tag in s] for s in tagged])
        self.tag_of = [state[:-1] for state in states]
        self.mark_of = np.array([state[-1] for state in states])
        self.guess, self.prior = word_model(tagged), tag_prior(paths)
        self.transition: Any
        if len(states) > MANY_STATES:
            self.lambdas, self.transition = sparse_trigrams(paths, len(states))
        else:
            counts = np.asarray(count_trigrams(paths, len(states)), dtype=np.int64)
            self.lambdas = deleted_interpolation(counts)
            self.transition = log(trigram_transitions(counts, self.lambdas)).tolist()
        self.lexicon = self.candidates([w for w, n in frequency.items() if n > 1], CUTOFF)

    def mark(self, word: str) -> str:
        """A state's name is its tag and one more character: ^ if capitalised, _ if not."""
        return "^" if self.capitals and word[0].isupper() else "_"

    def candidates(self, words: list[str], cutoff: float) -> dict[str, dict[int, float]]:
        """For each word, the states worth trying and their emission scores."""
        columns = np.unique(self.tag_of, return_inverse=True)[1]  # each state's tag number
        found: dict[str, dict[int, float]] = {word: {} for word in words}
        alike = defaultdict(list)
        for word in found:
            alike[self.mark(word)].append(word)
        for mark, group in alike.items():
            states = np.flatnonzero(self.mark_of == mark)
            for k in range(0, len(group), 500):  # small tables are quicker, and fit any memory
                some = group[k : k + 500]
                guesses = shortlist(self.guess(some).take(columns[states], axis=1))
                scores = np.asarray(bayes_scores(guesses, self.prior[states], cutoff))
                rows, places = np.isfinite(scores).nonzero()
                kept = zip(rows.tolist(), states[places].tolist(), scores[rows, places].tolist())
                for row, state, score in kept:
                    found[some[row]][state] = score
        return found

    def __call__(
        self, sentences: list[list[str]], beam: float = 3, cutoff: float = CUTOFF
    ) -> list[list[str]]:
        ready = self.lexicon if cutoff == CUTOFF else {}
        options = ready | self.candidates(list(set().union(*sentences).difference(ready)), cutoff)
        lattices = ([options[word] for word in words] for words in sentences)
        paths = (beam_viterbi(self.transition, lattice, beam)[0] for lattice in lattices)
        return [[self.tag_of[state] for state in path] for path in paths]


# %% tags=["experiment"]
PARTS = ["bigram_transitions", "word_shape", "suffix_model", "bayes_scores", "count_trigrams"]
PARTS += ["deleted_interpolation", "trigram_transitions", "beam_viterbi"]


if lesson.ready(*PARTS):
    climb("+ trigrams", TrigramTagger(train.tagged, capitals=False))
    tagger = TrigramTagger(train.tagged)
    climb("+ capitalised states", tagger)
    print("unigram, bigram and trigram weights:", np.round(tagger.lambdas, 3))
    options = tagger.candidates(list(set(dev.tokens)), CUTOFF)
    print(f"{np.mean([len(options[word]) for word in dev.tokens]):.1f} candidates for each token")

# %% [markdown]
# How wide must the beam be? A beam of 0 keeps only the best pair of each column, which is greedy search. Scores are natural logarithms (*nats*), so a beam of 3, the default above, keeps whatever is within a factor of $e^3 \approx 20$ of it. To measure the work without a clock, we hand your decoder a `Metered` table, which counts how many transition scores are read from it.

# %% tags=["experiment"]
if lesson.ready(*PARTS):
    exact = tagger(dev.sentences, beam=np.inf)
    beams, accuracies, changed, reads = [0, 1, 2, 3, 5, 8], [], [], []
    for beam in beams:
        watched = copy(tagger)
        watched.transition = Metered(tagger.transition)
        predicted = watched(dev.sentences, beam=beam)
        reads.append(watched.transition.reads / len(dev.tokens))
        accuracies.append(accuracy(predicted, dev, vocabulary)["all"])
        changed.append(100 * float(np.mean([a != b for a, b in zip(predicted, exact)])))
    plots.beam_work(beams, accuracies, changed, reads)

# %% [markdown]
# Accuracy levels off while some sentences still differ from the exact search. Those **search errors** cost almost nothing, because they happen where the model could barely choose anyway. The work goes on growing after the accuracy has stopped, but even a wide beam reads only a few scores for each word, where a dense decoder would read over a hundred thousand.
#
# ## What each idea added
#
# Here is the whole climb, on the development text.

# %% tags=["experiment"]
if lesson.ready("most_frequent_tags", "local_scores", *PARTS):
    plots.print_accuracies(ladder)
    plots.ladder(ladder, dev.name)

# %% [markdown]
# Every choice is now made, so we may open the test text, once.

# %% tags=["experiment"]
if lesson.ready("most_frequent_tags", *PARTS):
    final: dict[str, Tagger] = {
        "most frequent tag": baseline_tagger(train.tagged),
        "trigram tagger": tagger,
    }
    print(test.name)
    plots.print_accuracies(
        {n: accuracy(t(test.sentences), test, vocabulary) for n, t in final.items()}
    )

# %% [markdown]
# For comparison, here are other taggers that we trained and tested on the same parts of the English Web Treebank.
#
# | tagger | Penn tags (unknown words) | universal tags |
# |---|---|---|
# | most frequent tag | 83.82 (22.1) | 86.20 |
# | NLTK 3.10's bigram HMM | 86.28 (23.8) | 87.62 |
# | NLTK 3.10's TnT | 92.68 (68.6) | 92.59 |
#
# Published figures are mostly for the *Wall Street Journal*. Edited newspaper text, with five times as much training data, is an easier task, so do not compare across the two tables. Even within this one, the papers divide the text in different ways.
#
# | tagger | Penn tags (unknown words) | source |
# |---|---|---|
# | TnT | 96.7 (85.5) | Brants (2000), by tenfold cross-validation; as quoted in the ACL wiki's *POS Tagging (State of the art)* |
# | maximum entropy | 96.86 (86.91) | Toutanova and Manning (2000), abstract |
# | a bidirectional LSTM with a CRF, as in lesson 14 | 97.55 | Ma and Hovy (2016); as listed at nlpprogress.com |
#
# ### Reading the errors
#
# A **confusion matrix** counts, for each gold tag, what the tagger said instead; the right answers, on the diagonal, are left out. Below it the errors are sorted into three kinds. We go back to the development text, since looking at errors is a way of tuning.

# %% tags=["experiment"]
if lesson.ready(*PARTS):
    predicted = tagger(dev.sentences)
    plots.confusion(dev.tags, predicted, dev.name)
    plots.print_errors(train.tagged, dev.tagged, predicted)

# %% [markdown]
# ### Question 1: what the tagger cannot see (4 points)
#
# Choose two different confusions from the lists above, one on unknown words and one on known words. For each, say what evidence would settle the tag, and whether this model could use that evidence if it had more training text.

# %% [markdown] written="errors" points=4
# **Model answer.** (For the English Web Treebank.) On unknown words, NNP is taken for NN. The model leans on the capital letter, and web writers leave names in lower case and capitalise ordinary nouns. More text helps in part, as it turns unknown words into known ones; but the best evidence, such as whether this writer uses capitals at all or how the word is written elsewhere in the message, lies outside the model.
#
# On known words, VB is taken for VBP, because nearly all verbs have one form for both. What settles it is whether *to*, a modal or *do* governs the verb. The model sees two tags back and no earlier *words*: *do* and *think* are both VBP, and in *do the new tenants need* the auxiliary is too far away. More text cannot cure that; it needs a model with other features.
#
# **Rubric.**
#
# - 1 point: For a confusion on unknown words, evidence that would settle it.
# - 1 point: Whether more text would help there, with a reason.
# - 1 point: For a confusion on known words, evidence that would settle it.
# - 1 point: Whether more text would help there, with a reason.
#
# Accept any confusion that the student's output shows. A reason must refer to the model's independence assumptions or to its vocabulary.

# %% [markdown]
# ## A second language
#
# Nothing in the tagger is English except our choice of constants. Turkish builds long words from chains of suffixes, so the same amount of text leaves more words unknown. To compare fairly, we give both languages universal tags and the same number of training tokens.

# %% tags=["experiment"]
if lesson.ready("most_frequent_tags", "local_scores", *PARTS):
    languages = [data.splits(name, tags="upos")[:2] for name in ("turkish", "ewt")]
    size = min(len(part.tokens) for part, _ in languages)
    for whole, held_out in languages[: 1 if train.stand_in else 2]:
        part = whole.head(size)
        known = set(part.tokens)
        share = np.mean([word not in known for word in held_out.tokens])
        print(f"\n{whole.name}: {len(part.tokens):,} tokens; {share:.1%} of dev tokens are unknown")
        rivals: dict[str, Tagger] = {
            "most frequent tag": baseline_tagger(part.tagged),
            "bigram HMM + shapes": bigram_tagger(
                part.tagged, counted_emissions(pool_rare(part.tagged))
            ),
            "trigram tagger": TrigramTagger(part.tagged),
        }
        plots.print_accuracies(
            {n: accuracy(t(held_out.sentences), held_out, known) for n, t in rivals.items()}
        )

# %% [markdown]
# The suffix model was told nothing about Turkish, and finds its endings by counting. Do not conclude that Turkish is the easier language, though. This treebank cuts a word into several tokens where a suffix changes its part of speech, and most of its unknown tokens are nouns, so even the baseline does well on them. Judge each tagger against its own baseline.
#
# ## Colorless green ideas
#
# Chomsky (1957) observed that neither *colorless green ideas sleep furiously* nor *furiously sleep ideas green colorless* had ever been said, yet only the first is grammatical. A statistical model, he argued, must find them equally remote from English. Pereira (2000) replied with a model that has hidden word classes. Let us try both sides of the argument, on all 120 orders of the five words.
#
# The word bigram model is interpolated with add-one unigrams, so that nothing scores zero. The HMM is our bigram tagger, and scores an order by its best path. Its emission scores lack the factors $p(w)$, but every order has the same words, so *ratios* between orders are unaffected.

# %% tags=["experiment"]
words = ["colorless", "green", "ideas", "sleep", "furiously"]
if train.stand_in:
    words = ["renksiz", "yeşil", "fikirler", "öfkeyle", "uyur"]  # the same sentence in Turkish
elif not is_english(train.tokens):  # five words from your own text
    words = list(dict.fromkeys(dev.tokens))[:5]
bigrams = Counter(pair for s in train.sentences for pair in pairwise(["", *s, ""]))  # "" is #
unigrams = Counter(train.tokens) + Counter({"": len(train.sentences)})
smoothed_total = unigrams.total() + len(unigrams) + 1


def word_probability(previous: str, word: str) -> float:
    """p(word | previous) under the word bigram model."""
    unigram = (unigrams[word] + 1) / smoothed_total
    bigram = bigrams[previous, word] / unigrams[previous] if unigrams[previous] else unigram
    return 0.5 * bigram + 0.5 * unigram


if lesson.ready("bigram_transitions", "word_shape", "suffix_model", "bayes_scores"):
    transition = log(bigram_transitions(paths, len(tags), weight=0.95))
    by_words, by_tags = {}, {}
    for order in permutations(words):
        by_words[order] = float(
            log([word_probability(*pair) for pair in pairwise(["", *order, ""])]).sum()
        )
        local = guessed_emissions(guess)(list(order))
        by_tags[order] = viterbi(bigram_scores(transition, local))[1]
    print("unknown words:", *(word for word in words if word not in vocabulary))
    print("the HMM's favourite order:", *max(by_tags, key=by_tags.__getitem__))
    plots.orders({"word bigrams": by_words, "HMM": by_tags}, tuple(words))

# %% [markdown]
# On the English Web Treebank both are right. To the word model all the orders are alike, as Chomsky said. The HMM prefers his sentence to its reverse, as Pereira said, though it likes some other orders better still.
#
# ### Question 2: grammar from counts? (4 points)
#
# Why can the HMM tell the two orders apart when it has seen none of their word pairs? Name the part of the model that deals with *furiously*. Then give one kind of ungrammatical English sentence that this HMM would score about as well as its grammatical twin, and say why.

# %% [markdown] written="ideas" points=4
# **Model answer.** The word model can only ask whether these particular words have been neighbours, and when they have not, it falls back on unigrams, which ignore order. The HMM shares statistics among all words with the same tag: adjective then noun, and plural noun then verb, are common even if *green ideas* never occurred. The suffix model makes the unknown *furiously* an adverb because of *-ly*.
#
# It cannot check a dependency that is longer than its history, or that its tags do not record. *The keys to the cabinet is lost* scores at least as well as *The keys to the cabinet are lost*, because the verb's tag sees only the singular *cabinet*.
#
# **Rubric.**
#
# - 2 points: Tags let unseen pairs of words share the counts of pairs of tags.
# - 1 point: The suffix model, or the word's ending, deals with the unknown word.
# - 1 point: A valid example with its reason: a long dependency, or a distinction that the tags lack, such as *a* against *an*.

# %% [markdown]
# ## What you found
#
# - A tagger that ignores context is already right most of the time, so always measure against it.
# - Context repairs known words. Unknown words need their spelling, and rare words are the ones to learn it from.
# - A second tag of history adds less than either. How you treat the words matters more than the order of the model.
# - With few candidates and a beam, a trigram decoder does only a handful of additions for each word.
# - What remains needs evidence that an HMM cannot easily take in, such as the neighbouring *words*. Lesson 11 builds a model that can.
#
# **Read on.** Brants (2000), *TnT: a statistical part-of-speech tagger*, is short and you have now built most of it. Bikel, Schwartz and Weischedel (1999), *An algorithm that learns what's in a name*, has the shape classes. Toutanova and Manning (2000), *Enriching the knowledge sources used in a maximum entropy part-of-speech tagger*. Ma and Hovy (2016), *End-to-end sequence labeling via bi-directional LSTM-CNNs-CRF*. Manning (2011), *Part-of-speech tagging from 97% to 100%: is it time for some linguistics?*, sorts the errors that are left. Pereira (2000), *Formal grammar and information theory: together again?*, answers Chomsky's *Syntactic Structures* (1957).

# %% tags=["experiment"]
lesson.progress()
