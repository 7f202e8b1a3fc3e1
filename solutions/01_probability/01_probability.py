# %% [markdown]
# # 1. Probability
#
# Is *fish* a noun or a verb? On its own it is probably a noun. After *to* it is probably a verb. No rule of grammar settles the matter, yet you would happily bet on it. Where does "probably" come from, and how should it change when a new clue arrives?
#
# By the end you will be able to
#
# - estimate a probability by counting, and say how far to trust the estimate;
# - move between joint, marginal and conditional probabilities, on paper and in NumPy;
# - guess the class of a word from its ending, with Bayes' rule;
# - build a large distribution from small tables, and test its assumptions on real text.
#
# **Time:** about three and a half hours. **Before this:** Python's functions, loops and dictionaries. You need no NumPy and no probability. Every later lesson builds on this one.
#
# ## How these notebooks work
#
# Read from the top, and run each cell with Shift+Enter. Start with the one below, which loads the tools. Run it again whenever you reopen the notebook or restart its kernel, the Python process behind it.

# %% given="setup"
from collections import Counter
from collections.abc import Mapping, Set
from itertools import pairwise, product
from math import comb, sqrt

import numpy as np

from hmmcourse import Lesson, data
from hmmcourse.arrays import Floats, Ints
from hmmcourse.examples.l01_probability import block_counts, count_table
from hmmcourse.own_text import is_word
from hmmcourse.play import l01_probability as play
from hmmcourse.plots import l01_probability as plots

lesson = Lesson("01_probability")

# %% [markdown]
# An **exercise** is a function with its body missing. Replace the line `raise NotImplementedError()` with your code, and keep the function's name and arguments. Run that cell, then the **check** below it, which tries your function on a few small inputs and answers with a card. There are three outcomes:
#
# | the card says | which means |
# |---|---|
# | ○ not attempted | The function is still empty, or you have not run its cell. |
# | ✗ not right yet | You see an input, the expected result beside yours with the differences underlined, and often the likely mistake. |
# | ✓ passed | It is right on these inputs. |
#
# If you are stuck, click *Hint 1* on the card. Each **hint** opens on to the next, so you can take as little help as you need. Checks and hints cost no marks.
#
# Your marks come from **hidden tests**, which use other inputs and give partial credit. They ask for nothing beyond the exercise's statement, but they do try its awkward cases, so read it once more after you pass. Plain loops earn full marks throughout this lesson.
#
# You may add cells, write helper functions and call your earlier answers: a mistake costs marks only in its own exercise. Leave a function's arguments as you found them, since later cells use them again; marks depend on that only where the lesson says so. Some cells are locked; the grader uses its own copy of them.
#
# A cell with `if lesson.ready(...)` uses your answers. Until those pass, it shows a labelled **reference result**, which is what the model answers give, so one stubborn bug never keeps you from reading on. Run it again when they pass, to see your own. Read the longer cells for their results: you need not follow every line.
#
# A **question** is answered in words and marked by your instructor. Double-click the cell below it and write a few sentences. Exercises and questions come to 100 points in every lesson. Run the notebook's last cell at any time for a tally of what is done and what is left. It also says how to hand in.
#
# ## Outcomes and events
#
# Toss a coin three times. The **sample space** $\Omega$ is the set of everything that can happen, here the eight **outcomes** from `HHH` to `TTT`. For language, the experiment might be to open a book and point at a word, and $\Omega$ is then the vocabulary.
#
# An **event** is a set of outcomes: "exactly two tails" is $\{\mathtt{HTT}, \mathtt{THT}, \mathtt{TTH}\}$. A **probability distribution** $p$ gives each event a number, and obeys three **axioms**:
#
# 1. No probability is negative: $p(A) \ge 0$.
# 2. Something happens: $p(\Omega) = 1$.
# 3. If events share no outcome, their probabilities add: $p(A \cup B) = p(A) + p(B)$, where $A \cup B$ is "$A$ or $B$". The same goes for any sequence of such events.
#
# So it is enough to know the probability of each outcome, and an event's is their sum. A fair coin gives each of the eight $1/8$, which makes "exactly two tails" $3/8$.

# %%
fair = {"".join(faces): 1 / 8 for faces in product("HT", repeat=3)}
two_tails = {outcome for outcome in fair if outcome.count("T") == 2}
print(*fair)
print(sorted(two_tails))

# %% [markdown]
# ### Exercise 1: the probability of an event (6 points)
#
# `p` maps outcomes to their probabilities, which need not be equal. Return the probability of `event`, a set of outcomes. The event may be empty. An outcome that is missing from `p` has probability 0.
#
# Use this first one to meet all three outcomes of a check. Run it as it stands. Then try `return len(event) / len(p)`, which works for a fair coin, and read what the check makes of it. Then put it right.


# %% answer="probability"
def probability(p: Mapping[str, float], event: Set[str]) -> float:
    """The probability that an outcome drawn from `p` is in `event`."""
    ### BEGIN SOLUTION
    return sum(p.get(outcome, 0.0) for outcome in event)
    ### END SOLUTION


# %% check="probability" points=6
lesson.check("probability")

# %% [markdown]
# Other rules follow from the axioms. An event and its opposite share no outcome and fill $\Omega$, so $p(\text{not } A) = 1 - p(A)$. If two events overlap, adding counts their overlap $A \cap B$, "$A$ and $B$", twice. So $p(A \cup B) = p(A) + p(B) - p(A \cap B)$. Python writes $\cup$ as `|` and $\cap$ as `&`.

# %%
tail_first = {outcome for outcome in fair if outcome[0] == "T"}
if lesson.ready("probability"):
    print("two tails   ", probability(fair, two_tails))
    print("tail first  ", probability(fair, tail_first))
    print("both        ", probability(fair, two_tails & tail_first))
    print("one or both ", probability(fair, two_tails | tail_first))

# %% [markdown]
# ## A little NumPy
#
# Nearly every model in this course is a table of numbers, and NumPy's **arrays** do arithmetic on a whole table at once. Here is our toy world: 100 occurrences, or **tokens**, of three words, each marked as a noun or a verb.
#
# | | book | fish | run | total |
# |---|---|---|---|---|
# | **noun** | 48 | 24 | 8 | 80 |
# | **verb** | 2 | 8 | 10 | 20 |
# | total | 50 | 32 | 18 | 100 |
#
# `np.array` makes an array from a list. Its **shape** lists its size along each **axis**: `(2, 3)` for this table, and `(3,)` for a **vector**, a plain run of three numbers. Axis 0 chooses the row and axis 1 the column, both counted from 0, and a colon means "all of them". As with a list of lists, `for row in table` visits the rows.
#
# In the exercises, the types `Floats` and `Ints` stand for arrays of real and of whole numbers.

# %%
toy = np.array([[48, 24, 8], [2, 8, 10]])
print("shape      ", toy.shape)
print("verb, fish ", toy[1, 1])
print("verb row   ", toy[1])
print("fish column", toy[:, 1])
print("toy / 100", toy / 100, "toy > 9", toy > 9, sep="\n")

# %% [markdown]
# **The axis that you name is the one that disappears.** `sum(axis=1)` adds across the columns and leaves one total for each row. `mean`, `max` and `argmax`, which gives the *place* of the largest value, work in the same way. With no axis they use the whole table. In a sum, `True` counts as 1.

# %%
print("sum()         ", toy.sum())
print("sum(axis=0)   ", toy.sum(axis=0))
print("sum(axis=1)   ", toy.sum(axis=1))
print("argmax(axis=1)", toy.argmax(axis=1))
print("cells above 9 ", (toy > 9).sum())

# %% [markdown]
# Arrays of different shapes combine by **broadcasting**. NumPy lines the shapes up *from the right*, and repeats any axis that is missing or has size 1. So a plain vector acts as a row. To make it act as a column, give it a second axis of size 1 by writing `[:, None]`.
#
# | shapes | result | what happens |
# |---|---|---|
# | `(2, 3)` and `(3,)` | `(2, 3)` | one number for each column |
# | `(2, 3)` and `(2, 1)` | `(2, 3)` | one number for each row |
# | `(2, 1)` and `(3,)` | `(2, 3)` | every pair of a number from each |
# | `(2, 3)` and `(2,)` | an error | 3 and 2 do not match |

# %%
by_row, by_column = np.array([1, -1]), np.array([1, 10, 100])
print("toy * by_column", toy * by_column, sep="\n")
print("toy * by_row[:, None]", toy * by_row[:, None], sep="\n")
print("by_row[:, None] * by_column", by_row[:, None] * by_column, sep="\n")

# %% [markdown]
# Three more tools will be needed from lesson 4 on.
#
# - `table @ vector` is the **matrix product**. It multiplies each row by the vector and adds it up, as `(table * vector).sum(axis=1)` does. `vector @ table` does the same to each column.
# - A **mask** is an array of `True` and `False`. Used as an index, it keeps the entries, or the rows, where it is true.
# - `table.copy()` is a second array with the same numbers. Plain `other = table` only gives the same array a second name.

# %%
print("toy @ by_column", toy @ by_column)
print("by_row @ toy   ", by_row @ toy)
print("cells above 9  ", toy[toy > 9])
print("rows above 50  ", toy[toy.sum(axis=1) > 50])
trimmed = toy.copy()
trimmed[trimmed < 9] = 0
print("the copy, changed", trimmed, "the original", toy, sep="\n")

# %% [markdown]
# Three traps are worth knowing now.
#
# - On a *square* table, a forgotten `[:, None]` raises no error and gives wrong numbers. Try your code on a table whose sides differ.
# - An array of whole numbers stays one: store 0.6 in it and you get 0. `np.zeros(shape)` and `table.astype(float)` make arrays that can hold fractions.
# - `table /= 2` changes the array itself, for your caller too, and so does changing a row or column taken from it. `table / 2` makes a new one, and so does `.copy()`. **No answer in this lesson may change the arrays that it is given.**
#
# ## Probability from counting
#
# Nobody hands us the probabilities of words. What we can do is repeat an experiment, such as our three tosses, $N$ times. Each repetition is a **trial**. We count the $c(A)$ trials in which $A$ happens, and take the **relative frequency** $c(A) / N$. Does that work? Try it on coins, where we know the answer.
#
# `rng = np.random.default_rng(seed)` makes a generator of random numbers; the same **seed** gives the same numbers again, so that an experiment can be repeated. `rng.random()` draws one number, spread evenly between 0 and 1, and `rng.random(shape)` a whole array of them. Each is below 0.3, say, with probability 0.3.
#
# ### Exercise 2: simulate (8 points)
#
# One trial is `tosses` tosses of a coin that shows tails with probability `p_tails`. Run `trials` independent trials and return the number of tails in each, as an array of shape `(trials,)`. Both sizes are at least 1.
#
# Make one generator from `seed`, so that the same seed gives the same result and another seed another. The tests look at proportions, with wide margins, and not at particular draws.


# %% answer="simulate"
def simulate(p_tails: float, tosses: int, trials: int, seed: int) -> Ints:
    """The number of tails in each trial."""
    ### BEGIN SOLUTION
    rng = np.random.default_rng(seed)
    return (rng.random((trials, tosses)) < p_tails).sum(axis=1)
    ### END SOLUTION


# %% check="simulate" points=8
lesson.check("simulate")

# %% tags=["experiment"]
if lesson.ready("simulate"):
    runs = [np.array(simulate(0.5, 3, 10_000, seed)) == 2 for seed in range(8)]
    print("two tails in the first 1,000 trials:", *(run[:1000].sum() for run in runs))
    plots.settling(runs, 3 / 8)

# %% [markdown]
# Each line is one series of trials. They swing wildly at first and then close in on $3/8$: this is the **law of large numbers**. It is slower than it looks, since each label along the bottom is ten times the last. A hundred times as many trials make the error only ten times smaller, as you will see later.
#
# Suppose that eight other series of 1,000 trials gave two tails 386, 373, 399, 382, 355, 372, 406 and 359 times. The best estimate **pools** them into one long series: $3032 / 8000 = 0.379$.
#
# Now a friend adds a series of 10 trials, 7 of them with two tails. The average of the nine relative frequencies jumps to 0.415, since those ten trials get as loud a voice as a thousand. Pooling gives every *trial* the same voice: $3039 / 8010$ is still 0.379.
#
# ### Exercise 3: pool the series (6 points)
#
# In series `i`, the event happened `hits[i]` times in `trials[i]` trials. Return its relative frequency over all the trials together. There is at least one series, and each has at least one trial.


# %% answer="pooled"
def pooled(hits: Ints, trials: Ints) -> float:
    """The relative frequency of an event in several series taken as one."""
    ### BEGIN SOLUTION
    return float(hits.sum() / trials.sum())
    ### END SOLUTION


# %% check="pooled" points=6
lesson.check("pooled")

# %%
eight = np.array([386, 373, 399, 382, 355, 372, 406, 359])
if lesson.ready("pooled"):
    print(f"{pooled(eight, np.full(8, 1000)):.3f}")  # np.full: eight copies of 1000

# %% [markdown]
# Sentences are series of unequal length, so this matters for text. A collection of text is a **corpus**. Ours is the English Web Treebank: blogs, emails, reviews and the like, in which every token has a **tag** for its word class. We count in its training part, and keep another part aside for later.
#
# The first load downloads it. With no network you get a notice and a substitute text: everything still runs, though the figures differ. No test depends on a corpus. How often does a token begin with a capital?

# %% tags=["experiment"]
train, dev, _ = data.splits("ewt", tags="upos")  # or the path of your own tagged file
print(train)
print(*(f"{word}/{tag}" for word, tag in dev.tagged[0][:12]))

# %% tags=["experiment"]
if lesson.ready("pooled"):
    capitals = np.array([sum(word[0].isupper() for word in words) for words in train.sentences])
    lengths = np.array([len(words) for words in train.sentences])
    print(f"capitals, pooled:             {pooled(capitals, lengths):.3f}")
    print(f"capitals, mean over sentences: {np.mean(capitals / lengths):.3f}")

# %% [markdown]
# In the treebank, the mean over sentences is far too high. Short sentences are rich in capitals, and it lets a one-word greeting count for as much as forty words of news. Whenever this course reports a figure "per token", it pools.
#
# ## Joint and conditional probability
#
# Pick one of the toy world's 100 tokens. It has a class $x$ and a word $y$. The **joint probability** $p(x, y)$ is that of both together: $p(\text{verb}, \text{fish}) = 8/100$. Add up a row or a column, and you have the **marginal probability** of one alone:
#
# $$p(x) = \sum_y p(x, y), \qquad p(y) = \sum_x p(x, y).$$
#
# Read $\sum_y$ as "add up over every $y$". Here $p(\text{verb}) = (2 + 8 + 10)/100 = 0.2$.
#
# Now you are told that the token is a verb. Only the 20 tokens of that row remain possible, and 8 of them are *fish*. The **conditional probability** of $y$ given $x$ shrinks the sample space to $x$, and scales what is left to sum to 1:
#
# $$p(y \mid x) = \frac{p(x, y)}{p(x)} = \frac{c(x, y)}{c(x)}.$$
#
# Mind the direction. $p(\text{fish} \mid \text{verb}) = 8/20 = 0.4$ is a share of a row, and $p(\text{verb} \mid \text{fish}) = 8/32 = 0.25$ is a share of a column. They answer different questions.
#
# Throughout the course, **what is given comes first, and chooses the row**: `table[x, y]` holds $p(y \mid x)$, and each row sums to 1. That is the reverse of the order in the formula. `table.T` exchanges rows and columns when you need the other direction.
#
# ### Exercise 4: condition on the row (12 points)
#
# `counts[x, y]` is the count of the pair $(x, y)$. Return a new array of the same shape that holds $p(y \mid x)$. The counts may be whole numbers or fractions, so a table of joint probabilities will do too.
#
# If a row's total is 0, its conditional probabilities are undefined. Return zeros for that row, and not the `nan` ("not a number") that NumPy makes of $0/0$. You may find `np.where(test, a, b)` useful: it takes from `a` where `test` is true, and from `b` elsewhere. Both are worked out in full first, so mend the totals *before* you divide, or NumPy will print a warning.


# %% answer="conditional"
def conditional(counts: Floats | Ints) -> Floats:
    """p(column | row), indexed [row, column]. An empty row stays 0."""
    ### BEGIN SOLUTION
    totals = counts.sum(axis=1)[:, None]
    return counts / np.where(totals > 0, totals, 1)
    ### END SOLUTION


# %% check="conditional" points=12
lesson.check("conditional")

# %%
if lesson.ready("conditional"):
    print("p(word | class)", np.round(conditional(toy), 2), sep="\n")
    print("p(class | word)", np.round(conditional(toy.T), 2), sep="\n")

# %% [markdown]
# The same function describes a piece of English grammar. `count_table` counts pairs into an array, here the tags of neighbouring tokens. Besides NOUN, VERB, ADJ (adjective), ADV (adverb) and PUNCT (punctuation), they are:
#
# | tag | class | tag | class |
# |---|---|---|---|
# | DET | determiner: *the* | CCONJ | coordinating conjunction: *and* |
# | ADP | preposition: *of* | SCONJ | subordinating conjunction: *if* |
# | AUX | auxiliary verb: *will* | PART | particle: *to*, *not* |
# | PRON | pronoun: *she* | INTJ | interjection: *yes* |
# | PROPN | name: *Paris* | NUM, SYM, X | number, symbol, anything else |

# %% tags=["experiment"]
tag_counts = Counter(tag for sentence in train.tags for tag in sentence)
tags = [tag for tag, _ in tag_counts.most_common()]
neighbours = count_table((pair for s in train.tags for pair in pairwise(s)), tags, tags)
if lesson.ready("conditional"):
    plots.next_tag(conditional(neighbours), neighbours.sum(axis=0) / neighbours.sum(), tags)

# %% [markdown]
# Read along a row: in English a determiner is mostly followed by a noun or an adjective, and a particle by a verb. Only shares of 0.1 or more are written in. The strip on top is what you would expect if you were told nothing.
#
# ## Independence
#
# If the previous tag told you nothing, every row would be a copy of that strip: $p(y \mid x) = p(y)$. Then the two are called **independent**. Multiply by $p(x)$ for a form that is symmetric and needs no division:
#
# $$p(x, y) = p(x) \, p(y) \quad \text{for every } x \text{ and } y.$$
#
# Two tosses of a coin are independent. Class and word are not: $p(\text{verb}) \, p(\text{fish}) = 0.2 \cdot 0.32 = 0.064$, but $p(\text{verb}, \text{fish}) = 0.08$.
#
# One cell that differs is enough to break independence. But take care when you compare on a computer. Its fractions are rounded, and two that are equal on paper may differ in the last digit:

# %%
print(0.1 * 0.7, 0.1 * 0.7 == 0.07, abs(0.1 * 0.7 - 0.07) <= 1e-9)

# %% [markdown]
# ### Exercise 5: test for independence (8 points)
#
# `joint[x, y]` is $p(x, y)$; the whole table sums to 1, and may have rows or columns of zeros. Return `True` if in every cell $p(x, y)$ and $p(x) \, p(y)$ differ by at most `tolerance`, in either direction, and otherwise `False`. No test has a difference right at the boundary.


# %% answer="independent"
def independent(joint: Floats, tolerance: float) -> bool:
    """Whether every cell is within `tolerance` of the product of its marginals."""
    ### BEGIN SOLUTION
    expected = joint.sum(axis=1)[:, None] * joint.sum(axis=0)
    return bool(np.abs(joint - expected).max() <= tolerance)
    ### END SOLUTION


# %% check="independent" points=8
lesson.check("independent")

# %%
bent_coins = np.array([[0.03, 0.07], [0.27, 0.63]])  # heads with probability 0.1 and 0.3
if lesson.ready("independent"):
    print("two bent coins:", independent(bent_coins, 1e-9))
    print("class and word:", independent(toy / toy.sum(), 1e-9))

# %% [markdown]
# The tolerance here is for rounding. A table of real counts misses the product by chance as well, even when its source is independent. Lesson 5 shows how to tell chance from a real link, and lesson 2 measures how strong a link is.
#
# ## Bayes' rule
#
# Often we know one direction and want the other. We know which words the verbs tend to be, we see a word, and we ask whether it is a verb. The joint probability can be split either way, $p(x) \, p(y \mid x) = p(x, y) = p(y) \, p(x \mid y)$. Divide by $p(y)$, and you have **Bayes' rule**:
#
# $$p(x \mid y) = \frac{p(y \mid x) \, p(x)}{p(y)}, \qquad p(y) = \sum_{x'} p(y \mid x') \, p(x').$$
#
# In the sum, $x'$ runs over all the classes. The **prior** $p(x)$ is your belief before you look. The **likelihood** $p(y \mid x)$ says how well each $x$ explains what you saw. The **posterior** $p(x \mid y)$ is your belief afterwards. On seeing *fish*:
#
# | class | prior | likelihood | product | posterior |
# |---|---|---|---|---|
# | noun | 0.8 | 0.3 | 0.24 | $0.24 / 0.32 = 0.75$ |
# | verb | 0.2 | 0.4 | 0.08 | $0.08 / 0.32 = 0.25$ |
#
# A verb is more likely than a noun to be *fish*, and yet *fish* is probably a noun, because there are four times as many nouns. Notice that the likelihoods need not sum to 1: they come from different rows.
#
# Bayes' rule is a statement about areas. The square below holds all the tokens: a column is as wide as its prior, and filled as high as its likelihood. Seeing *fish* throws away all but the filled part. Drag the prior to the left until *fish* is more probably a verb. Then make the two likelihoods equal: whatever their height, the posterior is the prior, because the word tells you nothing.

# %% tags=["experiment"]
play.bayes_areas()

# %% [markdown]
# ### Exercise 6: the posterior (10 points)
#
# `prior[x]` is $p(x)$, `likelihood[x, y]` is $p(y \mid x)$, and `observed` is the number of the column that you saw. Return $p(x \mid \text{observed})$ for every $x$, in an array shaped like `prior`. Either array may hold zeros. The probability of the observation is above 0, but may be tiny.


# %% answer="posterior"
def posterior(prior: Floats, likelihood: Floats, observed: int) -> Floats:
    """The probability of each class, given the observation."""
    ### BEGIN SOLUTION
    joint = prior * likelihood[:, observed]
    return joint / joint.sum()
    ### END SOLUTION


# %% check="posterior" points=10
lesson.check("posterior")

# %% [markdown]
# We could have read that posterior straight from the counts. The gain is that the two factors can now come from different places. Suppose that after *to*, four tokens in five are verbs. Change the prior, keep the likelihood, and *fish* changes its class:

# %%
class_prior = np.array([0.8, 0.2])
word_given_class = np.array([[0.6, 0.3, 0.1], [0.1, 0.4, 0.5]])
if lesson.ready("posterior"):
    for phrase, belief in [("fish", class_prior), ("to fish", np.array([0.2, 0.8]))]:
        noun, verb = posterior(belief, word_given_class, 1)
        print(f"{phrase:8} noun {noun:.2f}   verb {verb:.2f}")

# %% [markdown]
# If you must give one answer, the most probable class is wrong least often. Write $\arg\max_x$ for "the $x$ that makes this largest". The denominator $p(y)$ is the same for every $x$, so it cannot change the winner:
#
# $$\hat x = \arg\max_x p(x \mid y) = \arg\max_x p(y \mid x) \, p(x).$$
#
# You will meet this line again and again. It corrects spelling in lesson 3, where $x$ is what the writer meant, and tags sentences in lesson 8, where $x$ is a whole sequence of classes.
#
# ### Exercise 7: the best guess (8 points)
#
# `prior` and `likelihood` are as in exercise 6. Return the number of the most probable class for **every** observation: an array with one class number for each column. Where classes tie, any of them is right. If an observation has probability 0, they all tie.


# %% answer="best_classes"
def best_classes(prior: Floats, likelihood: Floats) -> Ints:
    """For each observation, the class with the highest posterior probability."""
    ### BEGIN SOLUTION
    return (prior[:, None] * likelihood).argmax(axis=0)
    ### END SOLUTION


# %% check="best_classes" points=8
lesson.check("best_classes")

# %% [markdown]
# You can tell that *glorped* is a verb without ever having met it. Let us guess the tag of each token from nothing but its last two letters. We count in the training part and score on the part that we kept aside. A **uniform** prior, the same for every tag, leaves the choice to the likelihood alone.

# %% tags=["experiment"]
counted, kept_aside = (
    [(tag, word[-2:].lower()) for sentence in part.tagged for word, tag in sentence]
    for part in (train, dev)
)
endings = sorted({ending for _, ending in counted + kept_aside})
tag_ending = count_table(counted, tags, endings)  # indexed [tag, ending]
truth = count_table(kept_aside, tags, endings)
tag_prior = tag_ending.sum(axis=1) / tag_ending.sum()
if lesson.ready("conditional", "posterior", "best_classes"):
    ending_given_tag = np.array(conditional(tag_ending))
    guesses = {
        "prior alone": np.full(len(endings), tag_prior.argmax()),
        "likelihood alone": best_classes(np.full(len(tags), 1 / len(tags)), ending_given_tag),
        "both": best_classes(tag_prior, ending_given_tag),
    }
    for rule, guess in guesses.items():
        right = sum(truth[int(tag), ending] for ending, tag in enumerate(guess))
        print(f"{rule:17}{right / len(kept_aside):6.1%} of the tokens right")

# %% [markdown]
# Two letters go a long way. Here is the ending at which the prior saves the most mistakes in the training text.

# %% tags=["experiment"]
if lesson.ready("conditional", "posterior", "best_classes"):
    rivals = zip(tag_ending.T, guesses["both"], guesses["likelihood alone"])
    shown = int(np.argmax([column[int(a)] - column[int(b)] for column, a, b in rivals]))
    ended = [(w.lower(), t) for s in train.tagged for w, t in s if w[-2:].lower() == endings[shown]]
    for rule in ("likelihood alone", "both"):
        winner = tags[int(guesses[rule][shown])]
        typical = Counter(word for word, tag in ended if tag == winner).most_common(3)
        print(f"{rule:17}{winner}, as in", ", ".join(word for word, _ in typical))
    after = posterior(tag_prior, ending_given_tag, shown)
    plots.bayes(tag_prior, ending_given_tag[:, shown], after, tags, endings[shown])

# %% [markdown]
# ### Question 1: what is the prior for? (6 points)
#
# (a) In the figure, one tag has the highest likelihood and another the highest posterior. Say in words what each of those two numbers is a share of, and why the winners differ. (b) Does the likelihood alone guess rare tags too often or too seldom? Why? (c) You move to a text with far more names, whose endings are like those of the old names. Of the prior and the likelihood, which must change, and which can stay?

# %% [markdown] written="prior" points=6
# **Model answer.** (a) The likelihood is the share of that tag's tokens that have the ending. The posterior is the share of the ending's tokens that have the tag. A small share of a common tag can be more tokens than a large share of a rare one, and multiplying by the prior accounts for that. (b) Too often. Dropping the prior treats all tags as equally common, which raises the rare ones: such a tag wins any ending that is typical of it, even if most tokens with that ending belong to another. (c) The prior must change, to give names more probability. The likelihood $p(\text{ending} \mid \text{tag})$ can stay, and Bayes' rule gives the new posteriors.
#
# **Rubric.**
#
# - 2 points: The two shares, each in the right direction.
# - 1 point: The winners differ because the tags differ in size.
# - 1 point: Rare tags are guessed too often, with the uniform prior as the reason.
# - 1 point: The prior must change.
# - 1 point: The likelihood can stay.

# %% [markdown]
# ## The chain rule and Bayesian networks
#
# Apply $p(x, y) = p(x) \, p(y \mid x)$ twice and you have $p(x, y, z) = p(x) \, p(y \mid x) \, p(z \mid x, y)$. Go on, and you have the **chain rule**, which spells out the probability of a whole text one word at a time:
#
# $$p(w_1, \dots, w_N) = \prod_{i=1}^{N} p(w_i \mid w_1, \dots, w_{i-1}).$$
#
# The sign $\prod$ multiplies as $\sum$ adds. The rule is exact, and saves nothing: the last factor needs a row for every possible beginning. To get tables that we can fill, we assume that some of the conditions do not matter.
#
# We have made one such assumption already. When we moved from *fish* to *to fish*, we kept the likelihood. That assumed
#
# $$p(\text{word} \mid \text{previous word}, \text{class}) = p(\text{word} \mid \text{class}):$$
#
# once you know the class, the previous word tells you nothing more. Of any three variables, the first and the third are **conditionally independent** given the second if $p(z \mid x, y) = p(z \mid y)$ or, equivalently, $p(x, z \mid y) = p(x \mid y) \, p(z \mid y)$.
#
# A **Bayesian network** is a picture of such assumptions. Each variable is a circle, with arrows from its **parents**, the variables that remain in its condition. The arrows form no cycle. The joint probability has one factor for each variable, given its parents.

# %% tags=["experiment"]
plots.networks()

# %% [markdown]
# The fewer the arrows, the stronger the assumptions. We take the middle network, in the form previous word → class → word. Let the previous word be *the* with probability 0.8, and otherwise *to*. A noun follows *the* with probability 0.95, and *to* with probability 0.2. Then
#
# $$p(\text{to}, \text{verb}, \text{fish}) = p(\text{to}) \, p(\text{verb} \mid \text{to}) \, p(\text{fish} \mid \text{verb}) = 0.2 \cdot 0.8 \cdot 0.4 = 0.064.$$
#
# ### Exercise 8: multiply out a network (10 points)
#
# Return the joint distribution of the network $x \to y \to z$, as an array with three axes, indexed `[x, y, z]`. The arguments are `p_x[x]`, `y_given_x[x, y]` and `z_given_y[y, z]`. The three variables may have different numbers of values, from 1 up, and any probability may be 0.
#
# Three loops will do. So will broadcasting, where each `None` in an index adds an axis of size 1: `v[:, None, None]` lays a vector along the first of three axes.


# %% answer="network_joint"
def network_joint(p_x: Floats, y_given_x: Floats, z_given_y: Floats) -> Floats:
    """p(x, y, z), where z depends on x only through y."""
    ### BEGIN SOLUTION
    return p_x[:, None, None] * y_given_x[:, :, None] * z_given_y[None, :, :]
    ### END SOLUTION


# %% check="network_joint" points=10
lesson.check("network_joint")

# %% [markdown]
# A joint table answers every question. Sum over an axis to ignore a variable; take a slice and scale it to 1 to condition on one. Ignoring the previous word gives back our toy world. And the previous word does tell you about the word, until you are told the class:

# %%
previous_word, class_given_previous = np.array([0.8, 0.2]), np.array([[0.95, 0.05], [0.2, 0.8]])
if lesson.ready("independent", "network_joint"):
    world = np.array(network_joint(previous_word, class_given_previous, word_given_class))
    print("p(class, word)", world.sum(axis=0).round(2), sep="\n")
    print("previous word and word independent?", independent(world.sum(axis=1), 1e-9))
    for number, name in enumerate(["noun", "verb"]):
        part = world[:, number, :]
        print(f"  given the class {name}?", independent(part / part.sum(), 1e-9))

# %% [markdown]
# In the toy world that holds because we built it in. Does it hold in English? Count every three tags in a row, and see how well each of the two simpler networks reproduces the counts. A perfect model would put every dot on the diagonal. The probability "astray" is the share that you would have to move to other triples to make it perfect.

# %% tags=["experiment"]
triples = count_table((t for s in train.tags for t in zip(s, s[1:], s[2:])), tags, tags, tags)
if lesson.ready("conditional", "network_joint"):
    actual = triples / triples.sum()
    first, second, third = (actual.sum(axis=others) for others in [(1, 2), (0, 2), (0, 1)])
    steps = [np.array(conditional(actual.sum(axis=ignored))) for ignored in (2, 0)]
    models = {
        "all independent": first[:, None, None] * second[:, None] * third,
        "x → y → z": np.array(network_joint(first, steps[0], steps[1])),
    }
    for name, model in models.items():
        print(f"{name:16}puts {np.abs(model - actual).sum() / 2:.0%} of the probability astray")
    plots.triples(triples, models)

# %% [markdown]
# One tag of memory brings the dots much closer to the diagonal, though not on to it. The assumption is false, and useful. The language models of lesson 3 and the hidden Markov models of lesson 7 are longer networks of just this kind.
#
# ### Question 2: what does an assumption buy? (4 points)
#
# (a) Each of $x$, $y$ and $z$ has 50 values. How many cells has the full joint table, and how many have the three tables of $x \to y \to z$ together? Why does that matter when the cells are filled by counting? (b) Give three words in a row for which the first still tells you something about the third when you know the second, and say what it tells you.

# %% [markdown] written="assumption" points=4
# **Model answer.** (a) The full table has $50^3 = 125{,}000$ cells, and the network $50 + 2 \cdot 50^2 = 5{,}050$. The same text gives far more observations to each cell of the small tables, so their relative frequencies are more reliable, and fewer are 0 by accident. (b) In *she often runs* and *they often run*, the second word is the same, but the first decides the form of the third. So $p(\text{runs} \mid \text{she}, \text{often})$ is far above $p(\text{runs} \mid \text{they}, \text{often})$, where the network makes them equal.
#
# **Rubric.**
#
# - 1 point: Both sizes: 125,000 and 5,050 cells, or 124,999 and 4,949 free parameters.
# - 1 point: Smaller tables have more data to a cell.
# - 2 points: An example in which the second word is fixed and the first changes the odds of the third.

# %% [markdown]
# ## Random variables and expectation
#
# A **random variable** $X$ gives each outcome a value: the class of a token, the length of a word, the number of tails in three tosses. We have been writing $p(x)$ for the probability that $X = x$. If the values are numbers, their long-run average is the **expectation**, or mean, and their spread about it is the **variance**:
#
# $$\mathrm E[X] = \sum_x p(x) \, x, \qquad \mathrm{Var}[X] = \sum_x p(x) \, \big(x - \mathrm E[X]\big)^2.$$
#
# The square root of the variance is the **standard deviation**, a typical distance from the mean. The number of tails in three tosses is 0, 1, 2 or 3 with the probabilities $\frac18, \frac38, \frac38, \frac18$. Its mean is $(0 + 3 + 6 + 3)/8 = 1.5$, and its variance $(2.25 + 0.75 + 0.75 + 2.25)/8 = 0.75$.
#
# ### Exercise 9: mean and variance (8 points)
#
# Outcome `i` has the probability `p[i]`, and there the variable has the value `values[i]`. Return the pair `(mean, variance)`. The probabilities sum to 1, and some may be 0. Values may be negative, and several outcomes may share one.


# %% answer="mean_and_variance"
def mean_and_variance(values: Floats | Ints, p: Floats) -> tuple[float, float]:
    """The expectation and the variance of a random variable."""
    ### BEGIN SOLUTION
    mean = (p * values).sum()
    return float(mean), float((p * (values - mean) ** 2).sum())
    ### END SOLUTION


# %% check="mean_and_variance" points=8
lesson.check("mean_and_variance")

# %%
die = np.arange(1, 7)  # 1 to 6: the end is left out, as in range
two_dice = (die[:, None] + die).ravel()  # the 36 totals, as one vector
if lesson.ready("mean_and_variance"):
    for name, scores in [("one die", die), ("two dice", two_dice)]:
        mean, variance = mean_and_variance(scores, np.full(len(scores), 1 / len(scores)))
        print(f"{name:9} mean {mean:.1f}   variance {variance:.2f}")

# %% [markdown]
# Both figures double. Expectations always add: $\mathrm E[X + Y] = \mathrm E[X] + \mathrm E[Y]$. Variances add when the variables are independent. Keep that condition in mind.
#
# ## The binomial and normal distributions
#
# Toss a coin $n$ times. Call one of its sides a *success*, and let that side have the probability $p$. Any one sequence with $k$ successes has the probability $p^k (1 - p)^{n - k}$. There are $\binom nk = \frac{n!}{k! \, (n - k)!}$ such sequences, one for each choice of places for the successes; $n!$ is $1 \cdot 2 \cdots n$. So the number of successes, $X$, has the **binomial distribution**
#
# $$p(X = k) = \binom nk \, p^k \, (1 - p)^{n - k}.$$
#
# For two tails in three tosses that is $3 \cdot \frac14 \cdot \frac12 = \frac38$, as before. One toss has the mean $p$ and the variance $p(1 - p)$, so $n$ of them have the mean $np$ and the variance $np(1 - p)$.
#
# Any question with the answer yes or no can play the coin, if it is asked independently each time: is this token *the*? Did this trial give two tails?
#
# ### Exercise 10: the binomial distribution (8 points)
#
# Return an array with the probabilities of $k = 0, 1, \dots, n$ successes. $n$ is between 0 and 1,000, and $p$ may be exactly 0 or 1; as in Python, $0^0 = 1$. `comb(n, k)` gives $\binom nk$, for one $k$ at a time. Write the formula yourself, without `scipy.stats`.


# %% answer="binomial"
def binomial(n: int, p: float) -> Floats:
    """The probability of each number of successes, from 0 to `n`, in `n` independent tosses."""
    ### BEGIN SOLUTION
    return np.array([comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(n + 1)])
    ### END SOLUTION


# %% check="binomial" points=8
lesson.check("binomial")

# %% [markdown]
# As $n$ grows, the binomial takes the shape of a bell. So do sums of many small independent effects in general, which is the **central limit theorem**. The bell is the **normal distribution**, with mean $\mu$ and variance $\sigma^2$:
#
# $$f(x) = \frac{1}{\sqrt{2 \pi \sigma^2}} \, \exp\Big({-\frac{(x - \mu)^2}{2 \sigma^2}}\Big).$$
#
# Here $\exp(t)$ is $e^t$, $x$ is any real number, and $f$ is a **density**: probabilities are areas under it. About 95 % of the area lies within two standard deviations of the mean.


# %% given="normal"
def normal_density(x: Floats, mean: float, variance: float) -> Floats:
    """The height of the normal curve at each `x`."""
    return np.exp(-((x - mean) ** 2) / (2 * variance)) / sqrt(2 * np.pi * variance)


# %% tags=["experiment"]
if lesson.ready("binomial"):
    plots.bells(binomial, normal_density, sizes=[5, 25, 200], p=0.1)

# %% [markdown]
# The fit is poor while few successes are expected, which is the lot of most words in most texts: the bell even spills below 0. With many it is excellent, and tells us how far to trust a count. Go back to the eight series that you pooled in exercise 3. Each asked $n = 1000$ times whether a trial gave two tails, so $p = 3/8$:

# %%
if lesson.ready("mean_and_variance", "binomial"):
    mean, variance = mean_and_variance(np.arange(1001), np.array(binomial(1000, 3 / 8)))
    print(f"expect {mean:.0f}, with a standard deviation of {sqrt(variance):.1f}")
    print("the series, in standard deviations:", ((eight - mean) / sqrt(variance)).round(2))

# %% [markdown]
# Seven lie within two standard deviations, and one just outside. A count in $N$ trials has the standard deviation $\sqrt{N p(1 - p)}$. Divide by $N$, and the relative frequency has $\sqrt{p(1 - p) / N}$. That square root is why the lines of the first figure closed in so slowly.
#
# ## Experiment: are words like coins?
#
# Suppose that a writer drew each word independently. The count of a word in a block of 500 tokens would then be binomial. We test that on the Brown corpus of published American English, put into lower case, with its 50 commonest words. As a control, we also shuffle the whole text.
#
# **Make a guess before you run the cell:** will real counts vary more than the binomial says, or less? For which kinds of word?

# %% tags=["experiment"]
prose = data.load("brown").lower()  # or the path of your own file
common = [word for word, _ in Counter(filter(is_word, prose.tokens)).most_common(50)]
size = 500
written = block_counts(prose.tokens, common, size)  # indexed [word, block]
shuffled = block_counts(prose.tokens, common, size, shuffle=True)
rates = written.mean(axis=1) / size
# Each word's variance over the blocks, divided by the binomial's n p (1 - p).
excess, control = (t.var(axis=1) / (size * rates * (1 - rates)) for t in (written, shuffled))
order = excess.argsort()
print(prose, "variance of the counts, as a multiple of the binomial's:", sep="\n")
print(f"{'':10}{'mean count':>12}{'as written':>12}{'shuffled':>10}")
for w in [*order[:4], *order[-4:]]:
    print(f"{common[w]:10}{size * rates[w]:12.2f}{excess[w]:12.2f}{control[w]:10.2f}")

# %% [markdown]
# Those are the four steadiest words and the four least steady; a word that behaved like a coin would score 1. Here are the steadiest, the commonest and the least steady, against your binomial.

# %% tags=["experiment"]
if lesson.ready("binomial"):
    plots.bursts(
        {
            common[w]: (written[w], shuffled[w], binomial(size, float(rates[w])))
            for w in (order[0], 0, order[-1])
        },
        size,
    )

# %% [markdown]
# ### Question 3: why do words come in bursts? (6 points)
#
# (a) Describe how the counts of the least steady word depart from the binomial, and explain why that word departs so much further than the steadiest. (b) Which assumptions of the binomial fail, and what does the shuffled text add to the evidence? (c) You estimate the least steady word's probability from 10,000 consecutive tokens, and quote $\sqrt{p(1 - p) / N}$ as the likely error. Is the true error larger or smaller? How would you choose the 10,000 tokens instead?

# %% [markdown] written="bursts" points=6
# **Model answer.** (a) Far more blocks than predicted have none of it, and far more have a great many, so the mean is the same and the variance much larger. A personal pronoun depends on who and what the passage is about, and once used it is used again. The steadiest words do grammatical work that every kind of text needs. (b) The binomial needs independent draws with the same $p$ in every block. In real text the rate changes with topic and style, so one occurrence makes another more likely. Shuffling keeps each word's frequency and destroys the order, and the binomial then fits. So the cause is the order of the text, and not the word's frequency or an error in our code. (c) Larger: consecutive tokens come from a few passages and are worth far fewer independent draws. Draw the tokens, or short pieces, at random from many documents.
#
# **Rubric.**
#
# - 1 point: There are too many empty blocks and too many crowded ones.
# - 1 point: Topic or genre drives the least steady word, and grammar the steadiest.
# - 1 point: Independence fails, or a constant $p$ does.
# - 1 point: Shuffling keeps the frequencies and destroys the order.
# - 1 point: The true error is larger, with a reason.
# - 1 point: Sample from many places.

# %% [markdown]
# ## What you found
#
# - A relative frequency estimates a probability, with an error that shrinks like $1/\sqrt N$. Pool the counts; do not average the ratios.
# - Summing over an axis gives a marginal, and scaling each row to 1 gives a conditional. $p(y \mid x)$ is not $p(x \mid y)$: Bayes' rule leads from one to the other, and needs the prior.
# - The chain rule is exact. Assuming conditional independence makes its tables small enough to count.
# - Neighbouring tags are not independent, and nor are words hundreds of tokens apart. A model has to choose what to ignore.
#
# Lesson 2 measures, in bits, how much one variable tells you about another. Its tables are mostly empty, so it keeps them as dictionaries, but `joint[x, y]` means what it means here.
#
# **Read on.** Manning and Schütze, *Foundations of Statistical Natural Language Processing*, chapter 2. Blitzstein and Hwang, *Introduction to Probability*. Pearl (1988), *Probabilistic Reasoning in Intelligent Systems*, for Bayesian networks. Church and Gale (1995), *Poisson mixtures*, for bursts.

# %% tags=["experiment"]
lesson.progress()
