# %% [markdown]
# # 9. The Baum–Welch algorithm
#
# Give a machine a few pages of English, and tell it only that there are two kinds of letter. It has never heard a sound. Can it find the vowels? And if it can, will the same trick find the nouns and the verbs?
#
# By the end you will be able to
#
# - train a hidden Markov model on text that nobody has labelled, a whole corpus at a time;
# - explain why the likelihood never falls, and why that promises less than it seems to;
# - steer what the states come to mean, with starting points, zeros, ties and priors;
# - adapt the algorithm to output from arcs and to real-valued observations.
#
# **Time:** about three hours for part 1, the algorithm, and two for part 2, its variants. Both parts are graded. **Before this:** lessons 7 and 8. You met EM in lesson 4; it is explained afresh here.
#
# Run the cells in order, and the check after each exercise. If you are stuck, open the hints under the check, one at a time. Plain loops earn full marks unless an exercise says otherwise.

# %% given="setup"
import time
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from hmmcourse import Lesson, data
from hmmcourse.arrays import Floats, Ints
from hmmcourse.batch import Batch, pack
from hmmcourse.examples.hmms import DIARY, ICE_CREAM
from hmmcourse.examples.l09_baum_welch import Counts
from hmmcourse.hmm import HMM
from hmmcourse.own_text import is_english, is_word, warn_if_few
from hmmcourse.play import l09_baum_welch as play
from hmmcourse.plots import l09_baum_welch as plots

lesson = Lesson("09_baum_welch")

# %% [markdown]
# The next cell holds working copies of `posteriors` and `posteriors_batch` from lesson 7 and of `viterbi` from lesson 8. Run it and read on.

# %% given="earlier"
from autograder.answers import borrow

posteriors = borrow("07_forward_backward", "posteriors")
posteriors_batch = borrow("07_forward_backward", "posteriors_batch")
viterbi = borrow("08_viterbi", "viterbi")

# %% [markdown]
# ## Part 1: learning without labels
#
# As before, an HMM has $S$ states and $V$ symbols, start probabilities $\pi_i$, transitions $a_{ij}$, emissions $b_j(x)$ for each symbol $x$, and perhaps STOP probabilities $\omega_i$. An observed sequence $o = o_1 \dots o_T$ has at least one symbol, and $s = s_1 \dots s_T$ is a path of states. Formulas count from 1 and code from 0.
#
# Our toy world is Jason Eisner's. You want to know the weather of a summer long ago, and all you have is a diary of how many ice creams its author ate each day: 1, 2 or 3. The hidden states are *cold* (state 0) and *hot* (state 1), and one ice cream is symbol 0. Here is the diary, with a first guess at a model.

# %%
print("diary:", *(ICE_CREAM.symbols[symbol] for symbol in DIARY))
plots.print_model(ICE_CREAM)

# %% [markdown]
# The guess says that weather tends to stay as it is, and that heat calls for ice cream. The numbers are made up. We would like the diary to correct them.
#
# ## If we knew the states, we would count
#
# Suppose that two short diaries recorded the weather too:
#
# | ice creams | weather |
# |---|---|
# | 3 3 1 | hot hot cold |
# | 1 2 | cold cold |
#
# The probability of these data is a product with one factor for each start, step, emission and ending. So all that matters is how often each of those events happened. One diary starts cold and one hot; the steps cold → cold, hot → hot and hot → cold happen once each; cold emits 1 twice and 2 once, and hot emits 3 twice; both diaries end cold. Today's `Counts`, which shares only its name with that of lesson 3, holds the four tables:
#
# | field | shape | holds |
# |---|---|---|
# | `start` | `(S,)` | $c(\text{START}, i)$, the sequences that begin in $i$ |
# | `transition` | `(S, S)` | $c(i, j)$, indexed `[previous, next]` |
# | `emission` | `(S, V)` | $c(j \text{ emits } x)$, indexed `[state, symbol]` |
# | `stop` | `(S,)` | $c(i, \text{STOP})$, the sequences that end in $i$ |
#
# ### Exercise 1: count labelled sequences (8 points)
#
# `sequences[k]` is an array of symbol numbers and `paths[k]` the array of its states. Return `Counts(start, transition, emission, stop)`, four arrays summed over all the sequences. No transition leads from one sequence into the next. Some of the `n_states` states and `n_symbols` symbols may never occur.


# %% answer="count_paths"
def count_paths(
    sequences: Sequence[Ints], paths: Sequence[Ints], n_states: int, n_symbols: int
) -> Counts:
    """How often each start, step, emission and ending happens in labelled sequences."""
    ### BEGIN SOLUTION
    start, stop = np.zeros(n_states), np.zeros(n_states)
    transition, emission = np.zeros((n_states, n_states)), np.zeros((n_states, n_symbols))
    for observed, path in zip(sequences, paths):
        start[path[0]] += 1
        np.add.at(transition, (path[:-1], path[1:]), 1)
        np.add.at(emission, (path, observed), 1)
        stop[path[-1]] += 1
    return Counts(start, transition, emission, stop)
    ### END SOLUTION


# %% check="count_paths" points=8
lesson.check("count_paths")

# %% [markdown]
# As with the n-grams of lesson 3, the most likely parameters are relative frequencies. Each count is divided by the total of the events that it competes with:
#
# $$\pi_i = \frac{c(\text{START}, i)}{\sum_k c(\text{START}, k)}, \qquad b_j(x) = \frac{c(j \text{ emits } x)}{\sum_{x'} c(j \text{ emits } x')}.$$
#
# Transitions need a moment's care. In a model **with STOP**, stopping is one of the ways to leave a state, and competes with the steps:
#
# $$a_{ij} = \frac{c(i, j)}{\sum_k c(i, k) + c(i, \text{STOP})}, \qquad \omega_i = \frac{c(i, \text{STOP})}{\sum_k c(i, k) + c(i, \text{STOP})}.$$
#
# In a model **without STOP**, the last position makes no choice at all, and $a_{ij} = c(i, j) / \sum_k c(i, k)$. In our two diaries, cold → cold gets $1/3$ with STOP and $1$ without.
#
# ### Exercise 2: from counts to probabilities (12 points)
#
# Return the `HMM` that makes `counts` most likely. Counts may be fractions, however small. The previous model, `old`, settles two things:
#
# - If `old.stop` is `None`, the new model has no STOP either: its `stop` is `None`, and `counts.stop` is ignored.
# - Where a denominator is 0, the counts say nothing, so that distribution keeps its values from `old`. Decide this for each distribution separately: without STOP, a state seen only at the ends of sequences gets new emissions but keeps its old transitions.
#
# Do not smooth, and do not change the arguments. Build the result with `HMM(start, transition, emission, stop)` or with `old._replace(...)`; the names of states and symbols do not matter.


# %% answer="maximise"
def maximise(counts: Counts, old: HMM) -> HMM:
    """The M step: relative frequencies, or the old probabilities where nothing was counted."""
    ### BEGIN SOLUTION

    def shares(table: Floats, fallback: Floats) -> Floats:
        totals = table.sum(axis=-1, keepdims=True)
        return np.divide(table, totals, out=fallback.astype(float), where=totals > 0)

    start, emission = shares(counts.start, old.start), shares(counts.emission, old.emission)
    if old.stop is None:
        return HMM(start, shares(counts.transition, old.transition), emission)
    exits = shares(np.c_[counts.transition, counts.stop], np.c_[old.transition, old.stop])
    return HMM(start, exits[:, :-1], emission, exits[:, -1])
    ### END SOLUTION


# %% check="maximise" points=12
lesson.check("maximise")

# %%
diaries = [ICE_CREAM.encode("331"), ICE_CREAM.encode("12")]
weather = [np.array([1, 1, 0]), np.array([0, 0])]
if lesson.ready("count_paths", "maximise"):
    plots.print_model(maximise(count_paths(diaries, weather, 2, 3), ICE_CREAM), names=ICE_CREAM)

# %% [markdown]
# ## We do not know them, so we count what we expect
#
# With the states we could estimate the model. With the model we could infer the states. We have neither, but we do have a guess, and that is enough to get the circle turning.
#
# We could label the diary with its best path, and count that. But the best path can be an arbitrary choice. Under the guess, two paths tie for first place, and they disagree about day 27 (`c` is cold and `H` hot):

# %%
path = np.array(viterbi(ICE_CREAM.scores(DIARY))[0])
for day_27 in (0, 1):
    path[26] = day_27
    p = ICE_CREAM.start[path[0]] * ICE_CREAM.transition[path[:-1], path[1:]].prod()
    p *= ICE_CREAM.emission[path, DIARY].prod() * ICE_CREAM.end[path[-1]]  # ω
    print("".join("cH"[state] for state in path), f"{p:.6e}")

# %% [markdown]
# It is better to keep the doubt. Take the two-day diary `3 1`. Under the guess, the path *cold cold* starts, emits 3, stays, emits 1 and stops with probability $0.5 \times 0.1 \times 0.8 \times 0.7 \times 0.1 = 0.0028$. Each of the four paths has its share of the total:
#
# | path | $p(s, o)$ | $p(s \mid o)$ |
# |---|---|---|
# | cold cold | 0.00280 | 0.346 |
# | cold hot | 0.00005 | 0.006 |
# | hot cold | 0.00245 | 0.302 |
# | hot hot | 0.00280 | 0.346 |
# | all | 0.00810 | 1 |
#
# Rather than bet on one path, count all four as labelled data, each weighted by $p(s \mid o)$. The step hot → cold then happened 0.302 times, and hot emitted a 3 $0.302 + 0.346 = 0.648$ times. These are **expected counts**. How often did cold emit a 1? Work it out before you go on; you should get 0.648 again.
#
# The real diary has $2^{33}$ paths, but we never need them one by one. An event at position $t$ involves one state or two, and lesson 7 gave us their posteriors:
#
# $$\gamma_t(i) = p(s_t = i \mid o) = \frac{\alpha_t(i)\,\beta_t(i)}{p(o)}, \qquad \xi_t(i, j) = p(s_t = i, s_{t+1} = j \mid o) = \frac{\alpha_t(i)\,a_{ij}\,b_j(o_{t+1})\,\beta_{t+1}(j)}{p(o)}.$$
#
# Where exercise 1 added a 1, we add a posterior:
#
# $$c(\text{START}, i) = \gamma_1(i), \quad c(i, j) = \sum_{t=1}^{T-1} \xi_t(i, j), \quad c(j \text{ emits } x) = \sum_{t \,:\, o_t = x} \gamma_t(j), \quad c(i, \text{STOP}) = \gamma_T(i).$$
#
# Each position still contributes a total of 1. So the emission counts sum to $T$ and the transition counts to $T - 1$, which is the quickest way to catch a bug.
#
# ### Exercise 3: expected counts of one sequence (10 points)
#
# Return `(counts, log_likelihood)`: the expected `Counts` of `observed`, and the natural logarithm of $p(o)$. Fill in `counts.stop` whether or not the model has STOP.
#
# `posteriors(model.scores(observed))` returns $\gamma$ with shape `(T, S)`, $\xi$ with shape `(T - 1, S, S)`, and $\ln p(o)$. It is safe from underflow, and your answer must be too: it has to work for one position and for thousands. For an impossible sequence, which no path can both emit and end, `posteriors` gives zeros and $-\infty$, and so should you.


# %% answer="expected_counts"
def expected_counts(model: HMM, observed: Ints) -> tuple[Counts, float]:
    """The E step for one sequence: its expected counts and its log-likelihood."""
    ### BEGIN SOLUTION
    state, pair, total = posteriors(model.scores(observed))
    emission = np.zeros(model.emission.shape)
    np.add.at(emission.T, observed, state)
    return Counts(state[0], pair.sum(axis=0), emission, state[-1]), total
    ### END SOLUTION


# %% check="expected_counts" points=10
lesson.check("expected_counts")

# %%
if lesson.ready("expected_counts"):
    counts, total = expected_counts(ICE_CREAM, DIARY)
    print("days with 1, 2 and 3 ice creams, cold and hot", np.round(counts[2], 2), sep="\n")
    print(f"{np.sum(counts[2]):.0f} days, {np.sum(counts[1]):.0f} steps, p = {np.exp(total):.6e}")

# %% [markdown]
# ## Round and round
#
# The **Baum–Welch algorithm** is expectation-maximisation (EM) for HMMs. It repeats two steps:
#
# - **E step:** compute the expected counts under the current model.
# - **M step:** treat them as real counts, and replace the model by their relative frequencies.
#
# A corpus is many independent sequences. Their log-likelihoods add, and so do their expected counts. Each sequence has its own start and its own end, and its posteriors are divided by its own $p(o)$: an improbable sentence happened once, just as a probable one did. Add the counts first and normalise once, so that a long sentence has more say than a short one.
#
# Watch it work on the diary. Press **Next**, and follow day 11, a single ice cream in a hot spell, as the model changes its mind; the likelihood rises at every step. Then go to the last iteration and slide the first guess. Even 0.45 finds the same two kinds of weather. Below 0.4 it finds them with their names exchanged, and at exactly 0.4, where the two states are alike, it never tells them apart. You can rewrite the diary too.

# %% tags=["experiment"]
play.ice_creams()

# %% [markdown]
# ### Exercise 4: one iteration (12 points)
#
# Run one E step over all the `sequences` and one M step. Return `(new_model, log_likelihood)`, where the log-likelihood is that of all the sequences under the model **that you were given**; the E step finds it anyway. The conventions of exercise 2 hold. An impossible sequence adds no counts, and makes the log-likelihood $-\infty$. Do not change the arguments.
#
# You may call your earlier answers, here and throughout. A mistake in one of them costs marks only in its own exercise.


# %% answer="em_step"
def em_step(model: HMM, sequences: Sequence[Ints]) -> tuple[HMM, float]:
    """The model after one iteration of Baum–Welch, and the log-likelihood before it."""
    ### BEGIN SOLUTION
    each, totals = zip(*(expected_counts(model, observed) for observed in sequences))
    counts = Counts(*(np.sum(tables, axis=0) for tables in zip(*each)))
    return maximise(counts, model), sum(totals)
    ### END SOLUTION


# %% check="em_step" points=12
lesson.check("em_step")

# %%
if lesson.ready("em_step"):
    models = [ICE_CREAM]
    for done in range(11):
        improved, total = em_step(models[-1], [DIARY])
        models.append(improved)
        if done in (0, 1, 2, 3, 10):
            print(f"iterations: {done:2}   p(diary) = {np.exp(total):.6e}")
    for done in (1, 10):
        print(f"\niterations: {done}")
        plots.print_model(models[done], names=ICE_CREAM)

# %% tags=["experiment"]
if lesson.ready("em_step"):
    hot = {done: posteriors(models[done].scores(DIARY))[0][:, 1] for done in (0, 1, 10)}
    plots.diary(DIARY + 1, hot)
    best, _ = viterbi(models[10].scores(DIARY))
    print("best path after ten iterations:", "".join("cH"[state] for state in best))

# %% [markdown]
# Ten iterations make the diary about 500 times more probable. Under the guess, a day with two ice creams said nothing about the weather. The trained model takes it as a sign of heat. It has also decided that nobody eats just one on a hot day, so the cold spell now begins on day 11.
#
# The model has become certain, too, that summers start hot and end hot, on the evidence of one summer: maximum likelihood overfits here as it did for n-grams.
#
# ## Why the likelihood never falls
#
# Let $\theta$ stand for all the parameters, and let $q$ be any distribution over paths. Since $p_\theta(s, o) = p_\theta(s \mid o)\,p_\theta(o)$,
#
# $$\ln p_\theta(o) = \underbrace{\sum_s q(s) \ln \frac{p_\theta(s, o)}{q(s)}}_{F(q,\,\theta)} \;+\; \underbrace{\sum_s q(s) \ln \frac{q(s)}{p_\theta(s \mid o)}}_{\text{a KL divergence}}.$$
#
# A KL divergence is never negative (lesson 2), so $F$ is a floor under the log-likelihood: lesson 4's ceiling over the cross-entropy, with the sign turned round. The E step sets $q$ to the posterior. That makes the divergence 0, and the floor touches. The M step keeps $q$ and changes $\theta$. The part of $F$ that depends on $\theta$ is a sum of expected counts times log probabilities, and relative frequencies maximise such a sum. So
#
# $$\ln p_{\text{new}}(o) \;\ge\; F(q, \text{new}) \;\ge\; F(q, \text{old}) \;=\; \ln p_{\text{old}}(o).$$
#
# If your likelihood ever falls by more than rounding, you have a bug. It is usual to stop when the gain becomes tiny, or when the likelihood of held-out data turns down; we will simply fix the number of iterations. Notice what the proof leaves out. It does not say that we reach the highest peak, or that the states mean anything there.
#
# ## All sentences at once
#
# Real experiments take hundreds of E steps, so the E step had better be quick. As in lessons 7 and 8, `pack` stores the $N$ tokens of a corpus position by position, and `posteriors_batch` handles a position in all sentences with one matrix product. It avoids underflow by **scaling**: it divides each column of $\alpha$ by its sum, and $\beta$ by the same factors, which then cancel in the posteriors. (You will write such a pass yourself in exercise 6.)

# %%
batch = pack([ICE_CREAM.encode(days) for days in ("12", "331", "2")])
local = ICE_CREAM.emission.T[batch.symbols]
state, pair, totals = posteriors_batch(
    ICE_CREAM.start, ICE_CREAM.transition, local, ICE_CREAM.end, batch
)
print("symbols as stored:", batch.symbols)
print("p(hot) for each:  ", state[:, 1].round(3))
print("first tokens:", batch.columns[0], "  last tokens:", batch.last)
print("ξ summed over the corpus", pair.round(2), "ln p of each diary", totals.round(2), sep="\n")

# %% [markdown]
# `state` has a row of $\gamma$ for each token, in the order of `batch.symbols`, and `pair` is the transition counts, ready-made. The start counts are the sum of the rows `batch.columns[0]`, and the STOP counts that of the rows `batch.last`.
#
# What remains is to add up, for each symbol, the rows of all its tokens. Think of a $V \times N$ table with a 1 wherever token $n$ is symbol $x$: that table times `state` is the sum we want. It is nearly all zeros, so make it sparse. `csc_array((values, (rows, columns)), shape=...)` builds such a table; `np.bincount` with `weights`, once for each state, is another good way.

# %% given="sparse"
from scipy.sparse import csc_array

# %% [markdown]
# ### Exercise 5: expected counts of a corpus (12 points)
#
# Return `(counts, log_likelihood)` as in exercise 3, but summed over all the sequences of `batch`. Call `posteriors_batch` as the cell above does: it takes probabilities, not logarithms, and `model.end` holds $\omega$, or ones if the model has no STOP. An impossible sequence again gives zeros and $-\infty$.
#
# **This exercise is about vectorising.** 4 of the points are for speed on a thousand long sequences. One call of `posteriors_batch` is fast enough, even with a plain loop over the tokens after it; calling `expected_counts` on each sequence is not.


# %% answer="corpus_counts"
def corpus_counts(model: HMM, batch: Batch) -> tuple[Counts, float]:
    """The E step for a whole corpus: its expected counts and its log-likelihood."""
    ### BEGIN SOLUTION
    local = model.emission.T.copy().take(batch.symbols, axis=0)
    state, pair, totals = posteriors_batch(model.start, model.transition, local, model.end, batch)
    n_tokens, n_symbols = len(state), model.emission.shape[1]
    ones = np.ones(n_tokens), (batch.symbols, np.arange(n_tokens))
    emission = (csc_array(ones, shape=(n_symbols, n_tokens)) @ state).T
    first, last = state[batch.columns[0]], state[batch.last]
    return Counts(first.sum(axis=0), pair, emission, last.sum(axis=0)), float(totals.sum())
    ### END SOLUTION


# %% check="corpus_counts" points=12
lesson.check("corpus_counts")

# %% [markdown]
# A batch can also be too large. `local` and `state` have a cell for each token and state: with 200,000 tokens and 49 tags, that is 80 MB each, and getting hold of so much memory can take as long as the arithmetic. But counts add up. So `parts_of` below cuts the corpus into parts of about two million cells, and `e_step` gives them to your function one by one and keeps a running sum. The result is the same, and the parts could as well go to different machines.
#
# Then comes the training loop that all our experiments use. It takes the M step as an argument, because part 2 will swap in others. It reports the likelihood as a cross-entropy, in bits per token, so **lower is better**. The helpers below it make starting points, number the symbols and decode.


# %% given="train"
def parts_of(batch: Batch, model: HMM) -> list[Batch]:
    """The batch in parts for which a table of tokens and states has about two million cells."""
    return batch.split(2_000_000 // len(model.start))


def e_step(model: HMM, parts: Sequence[Batch]) -> tuple[Counts, float]:
    """The sum of what `corpus_counts` gives for each part."""
    counts, total = Counts(*map(np.zeros_like, (*model[:3], model.end))), 0.0
    for part in parts:
        more, log_likelihood = corpus_counts(model, part)
        counts, total = Counts(*map(np.add, counts, more)), total + log_likelihood
    return counts, total


def train(
    model: HMM, batch: Batch, iterations: int, m_step: Callable[[Counts, HMM], HMM]
) -> tuple[HMM, list[float]]:
    """The model after some iterations, and the bits per token before each of them."""
    parts, bits = parts_of(batch, model), []
    for _ in range(iterations):
        counts, total = e_step(model, parts)
        model = m_step(counts, model)
        bits.append(-total / np.log(2) / len(batch.symbols))
    return model, bits


def flat_model(weights: Floats) -> HMM:
    """Uniform starts and transitions, no STOP, and emissions in proportion to `weights` (S, V)."""
    uniform = np.full((len(weights), len(weights)), 1 / len(weights))
    return HMM(uniform[0].copy(), uniform, weights / weights.sum(axis=1, keepdims=True))


def shaken(model: HMM, rng: np.random.Generator) -> HMM:
    """A model without STOP, with each probability multiplied by a random factor and rescaled."""
    tables = [table * rng.uniform(0.01, 1, table.shape) for table in model[:3]]
    start, transition, emission = (table / table.sum(axis=-1, keepdims=True) for table in tables)
    return HMM(start, transition, emission)


def encode_all(rows: Sequence[Sequence[str]]) -> tuple[list[Ints], list[str]]:
    """Each row as an array of numbers, and the names that the numbers stand for."""
    names = sorted({name for row in rows for name in row})
    number = {name: k for k, name in enumerate(names)}
    return [np.array([number[name] for name in row]) for row in rows], names


def best_states(model: HMM, batch: Batch) -> Ints:
    """Posterior decoding: the most probable state of each token, in the order of the text."""
    local = model.emission.T[batch.symbols]
    state, _, _ = posteriors_batch(model.start, model.transition, local, model.end, batch)
    return state.argmax(axis=1)[batch.place]


# %% [markdown]
# ## Two kinds of letter
#
# Now for the opening question. We write `_` for the space and cut 24,000 characters into lines of 30. Half of the lines are for training, and the rest are held out for part 2. First, what did exercise 5 buy?

# %% tags=["experiment"]
text = data.load("brown").head(50_000).lower()  # or the path of your own text
sentences = [words for row in text.sentences if (words := [w for w in row if is_word(w)])]
stream = "_".join(word for words in sentences for word in words)[:24_000]
lines, alphabet = encode_all([stream[k : k + 30] for k in range(0, len(stream), 30)])
seen, held_out = lines[: len(lines) // 2], lines[len(lines) // 2 :]
letters, blank = pack(seen), flat_model(np.ones((2, len(alphabet))))
print(f"{text.name}: {stream[:60]}...")
warn_if_few(len(stream), 24_000, f"letters and spaces in {text.name}")

# %% tags=["experiment"]
if lesson.ready("maximise", "em_step", "corpus_counts"):
    started = time.perf_counter()
    em_step(blank, seen)
    halfway = time.perf_counter()
    train(blank, letters, 1, maximise)
    slow, quick = halfway - started, time.perf_counter() - halfway
    print(f"one iteration: {slow * 1000:.0f} ms line by line, {quick * 1000:.1f} ms all at once")

# %% [markdown]
# Where should training start? The uniform model `blank` looks like the fair choice, since we know nothing. We try it, along with ten **random restarts**. Before you run the cell, guess which will do best. Under the figure is a line for each restart, best first, with the letters that one of its two states has taken.

# %% tags=["experiment"]
if lesson.ready("maximise", "corpus_counts"):
    rng = np.random.default_rng(0)
    starts = [shaken(blank, rng) for _ in range(10)]
    runs = [train(start, letters, 80, maximise) for start in starts]
    ranking = np.argsort([bits[-1] for _, bits in runs])
    plots.restarts([bits for _, bits in runs], train(blank, letters, 80, maximise)[1])
    print("bits   the letters that are more probable in the rarer state")
    for model, bits in (runs[k] for k in ranking):
        rarer = np.bincount(best_states(model, letters), minlength=2).argmin()
        print(f"{bits[-1]:.3f} ", *np.array(alphabet)[model.emission.argmax(axis=0) == rarer])

# %% [markdown]
# No curve ever rises, as the proof promised. (They all start far above the top of the picture.) But the runs end in different places. EM runs down into whichever valley it starts above, and the bottom of that valley may be only a **local optimum**. It can also creep across a plateau for so long that you cannot tell the difference.
#
# The usual remedy is the one we used: restart several times, and keep the run with the best likelihood. Watch that run take shape.

# %% tags=["experiment"]
if lesson.ready("maximise", "corpus_counts"):
    stages = {n: train(starts[ranking[0]], letters, n, maximise)[0] for n in (0, 10, 80)}
    plots.letter_emissions(stages, alphabet)
    print("transitions", stages[80].transition.round(2), sep="\n")

# %% [markdown]
# One state has taken the vowels, and the space with them. Nothing told the model about sounds; but vowels and consonants tend to alternate, as the transitions show, and of the splits that our runs found this one predicts the next letter best. Which state gets the vowels is chance: renumbering the states changes no probability.
#
# ### Question 1: where to start (5 points)
#
# (a) The uniform start improves for one iteration and then never again. Say what its emissions are after that iteration, and use the E step to explain why the two states can never come to differ. (b) A colleague stops each run as soon as an iteration gains less than 0.001 bits. Looking at the curves, what could go wrong?

# %% [markdown] written="starts" points=5
# **Model answer.** (a) Swapping the two states leaves the model unchanged, so every posterior $\gamma_t(i)$ is 1/2 and every $\xi_t(i, j)$ is 1/4. Each state gets half of every letter's count, so both emit the letters' relative frequencies, and the transitions stay uniform. The new model is as symmetric as the old, and the next E step gives the same counts: it is a fixed point, the unigram model. (b) While the states are still nearly alike, a run can creep along a plateau near the unigram level before it drops. A small gain does not mean that an optimum is near, so the rule may stop a run that would have been the best.
#
# **Rubric.**
#
# - 1 point: Both states emit the unigram frequencies.
# - 2 points: Equal posteriors give equal counts, and so the same symmetric model.
# - 2 points: The rule may stop a run on a plateau, before its drop.

# %% [markdown]
# ## Zeros stay zero: the two pronunciations of *the*
#
# Every expected count has its own probability as a factor: look at $a_{ij}$ in the formula for $\xi$. So a parameter that starts at 0 gets no counts, and is 0 for ever. That is a trap if you did not mean it, and a tool if you did. **Hard zeros** tell EM what the states are for.
#
# English has a short *the* ("thuh book") and a long one ("thee apple"). They are spelt alike. Can a model tell them apart without hearing either? Give it four states, and allow each only certain words:
#
# | state | may emit |
# |---|---|
# | short article | *a*, *the* |
# | long article | *an*, *the* |
# | consonant | any other word that starts with a consonant letter |
# | vowel | any other word that starts with a vowel letter |
#
# Only *the* is ambiguous, and we share its count equally between the two articles. The transitions start uniform, so the model has no idea what follows what. But *a* and *an* **anchor** the two states, and break the symmetry. (This experiment needs its text to be English.)

# %% tags=["experiment"]
encoded, vocabulary = encode_all(sentences)
articles = {"a": [0], "an": [1], "the": [0, 1]}
may_emit = np.zeros((4, len(vocabulary)))
for k, word in enumerate(vocabulary):
    may_emit[articles.get(word, [3] if word[0] in "aeiou" else [2]), k] = 1
frequency = np.bincount(np.concatenate(encoded))
prose = pack(encoded)
if not is_english(text.tokens):
    print("Note: the text is not English, so the next cell's result will mean nothing.")

# %% tags=["experiment"]
if lesson.ready("maximise", "corpus_counts"):
    anchored = flat_model(may_emit / may_emit.sum(axis=0) * frequency)
    speaker, _ = train(anchored, prose, 80, maximise)
    plots.transitions(anchored, speaker, ["short", "long", "consonant", "vowel"])
    tokens = [word for words in sentences for word in words]
    said = zip(tokens, best_states(speaker, prose), tokens[1:])
    following = [(state, after) for word, state, after in said if word == "the"]
    for article, sound in enumerate(["thuh", "thee"]):
        nexts = Counter(after for state, after in following if state == article)
        print(f"{sound} ({nexts.total():,} times):", *(word for word, _ in nexts.most_common(8)))

# %% [markdown]
# From *a* and *an* the model learnt what follows each kind of article, and it carried that over to *the*, for which it never saw a label. But our classes go by spelling, not sound. Look for mistakes in the second list: *united* and *university* begin with a vowel letter, and yet we say "thuh".
#
# ## Tagging without a tagged corpus
#
# The same idea scales up to parts of speech. A **tag dictionary** lists the tags that each word may have, and every other emission is a hard zero. Ours is read off the true tags of the text itself, which makes it kinder than any real dictionary; beyond that, the true tags serve only for scoring.
#
# We train from two starting points. One knows the dictionary and nothing else. The other is the supervised model, counted from the right answers. What do you expect EM to do to that one?

# %% tags=["experiment"]
corpus = data.load("ewt-train", tags="upos").head(30_000).lower()  # or your own tagged file
(sequences, words), (paths, tags) = encode_all(corpus.sentences), encode_all(corpus.tags)
observed, gold, tagged = np.concatenate(sequences), np.concatenate(paths), pack(sequences)
dictionary = np.zeros((len(tags), len(words)))
dictionary[gold, observed] = 1
chance = np.mean(1 / dictionary.sum(axis=0)[observed])
print(f"{corpus.name}: {len(gold):,} words, {len(words):,} types, {len(tags)} tags")
print(f"a random tag from the dictionary is right for {chance:.1%} of words")

# %% tags=["experiment"]
if lesson.ready("count_paths", "maximise", "corpus_counts"):
    lexical = flat_model(dictionary)
    supervised = maximise(count_paths(sequences, paths, len(tags), len(words)), lexical)
    curves: dict[str, list[tuple[float, float]]] = {}
    for name, model in [("dictionary only", lexical), ("supervised", supervised)]:
        for _ in range(16):
            accuracy = float(np.mean(best_states(model, tagged) == gold))
            model, bits = train(model, tagged, 1, maximise)
            curves.setdefault(name, []).append((bits[0], accuracy))
        print(f"{name:16} accuracy {curves[name][0][1]:.1%} at first, {accuracy:.1%} at the end")
    plots.fit_and_accuracy(curves)

# %% [markdown]
# From the dictionary alone, EM climbs well above a random choice of tag. From the supervised model, it improves the likelihood and **damages** the tagger, as Merialdo found in 1994. Compare the ends of the curves, too: on the English treebank, the run with the better likelihood is the worse tagger.
#
# Now take the dictionary away. The states have no names any more, so to score them we call each one by the true tag that it most often coincides with. Several states may take the same tag, which is why this is called **many-to-one accuracy**. It is generous, and more so the more states there are: with a state for every token it would be 100%.


# %% given="scoring"
def many_to_one(states: Ints, gold: Ints) -> float:
    """The accuracy when each state stands for the true tag that it coincides with most often."""
    together = np.zeros((states.max() + 1, gold.max() + 1))
    np.add.at(together, (states, gold), 1)
    return float(together.max(axis=1).sum() / len(gold))


# %% tags=["experiment"]
unigram = np.tile(np.bincount(observed) / len(observed), (len(tags), 1))
ignorant = shaken(flat_model(unigram), np.random.default_rng(0))
if lesson.ready("maximise", "corpus_counts"):
    induced, _ = train(ignorant, tagged, 50, maximise)
    found = best_states(induced, tagged)
    print(f"many-to-one accuracy {many_to_one(found, gold):.1%}", end="; ")
    print(f"one state for all words gets {many_to_one(0 * gold, gold):.1%}\n")
    plots.print_states(found, corpus.tokens, [tags[tag] for tag in gold])
    plots.state_sizes(gold, {"EM": found})

# %% [markdown]
# Some states are recognisable, but this is no tagger. The figure shows one reason, which Johnson (2007) pointed out. Real tags are very unequal: a few are huge and several are tiny. EM's states are more alike in size, and none is tiny; the higher entropy in the legend says the same. It splits big classes such as the nouns, and has nothing left for the small ones.
#
# ### Question 2: likelihood and accuracy (6 points)
#
# (a) Started from the supervised model, EM improved the likelihood and lowered the accuracy. Is that a sign of a bug? Say which probability the supervised counts maximise and which one EM does. (b) Why might EM rather spend a state on half of the nouns than on the interjections? (c) Would more restarts, keeping the best likelihood, be sure to cure either problem?

# %% [markdown] written="accuracy" points=6
# **Model answer.** (a) No. The supervised counts maximise $p(s, o)$ for the true tags. EM maximises $p(o)$, summed over all paths, and never sees the tags. A bigram HMM is a poor model of language, so it can predict words better by using its states for distinctions other than the linguists'. (b) The log-likelihood is a sum over tokens. Splitting a frequent class improves the prediction of thousands of tokens, while a state for a rare class helps a handful. (c) No. Restarts cure search errors, and these are faults of the model and its objective. In (a) the search began at the supervised solution and left it because the likelihood was higher elsewhere.
#
# **Rubric.**
#
# - 2 points: No bug: counting maximises the joint likelihood, and EM the marginal one.
# - 2 points: A state's gain is in proportion to its number of tokens.
# - 2 points: Restarts mend the search, and these are faults of the objective.

# %% [markdown]
# ## Part 2: five variations
#
# This is a good place for a break. The exercises that follow are graded like the others, and do not depend on each other. Each changes one thing about the model and keeps the recipe: find the posteriors, count, and re-estimate.
#
# ## Output from arcs
#
# Lesson 7 also had models that emit on the way from one state to the next. One table then holds the whole model after the start: $r_{ij}(x)$, the probability that state $i$ steps to $j$ *and* emits the symbol $x$. A sequence of $T$ symbols has a path of $T + 1$ states $s_0 \dots s_T$, and
#
# $$\alpha_0(i) = \pi_i, \quad \alpha_t(j) = \sum_i \alpha_{t-1}(i)\,r_{ij}(o_t), \qquad \beta_T(j) = 1, \quad \beta_{t-1}(i) = \sum_j r_{ij}(o_t)\,\beta_t(j).$$
#
# There is just one kind of event to count: arc $i \to j$ is taken while emitting $x$. Its posterior at position $t$ is $\alpha_{t-1}(i)\,r_{ij}(o_t)\,\beta_t(j) / p(o)$.
#
# These products underflow, so scale them. After each forward step, divide the column by its sum $z_t$. Divide the backward step over $o_t$ by the same $z_t$. The scaled $\hat\alpha_{t-1}$ has then been divided by $z_1 \cdots z_{t-1}$ and the scaled $\hat\beta_t$ by $z_{t+1} \cdots z_T$. We need to divide by $p(o) = z_1 \cdots z_T$, and **one factor is still missing**:
#
# $$c(i, j, x) = \sum_{t \,:\, o_t = x} \frac{\hat\alpha_{t-1}(i)\;r_{ij}(o_t)\;\hat\beta_t(j)}{z_t}.$$
#
# By hand: start in state 0, which emits a certain symbol with probability 0.1 on its loop and 0.3 on its way to state 1. If that symbol is the whole sequence, $z_1 = 0.4$ and the two arcs get the counts 0.25 and 0.75.
#
# ### Exercise 6: expected counts of arcs (10 points)
#
# `start` has shape `(S,)`, and `arcs[i, j, x]` is $r_{ij}(x)$, with shape `(S, S, V)`. There is no STOP. Return the expected counts $c(i, j, x)$, shaped like `arcs`. They sum to $T$, which may be in the thousands; scaling and logarithms are equally welcome. Raise `ValueError` if the sequence is impossible.


# %% answer="arc_counts"
def arc_counts(start: Floats, arcs: Floats, observed: Ints) -> Floats:
    """The E step for a model with output from its arcs."""
    ### BEGIN SOLUTION
    alphas, scales = [start], []
    for symbol in observed:
        column = alphas[-1] @ arcs[:, :, symbol]
        scales.append(column.sum())
        if scales[-1] == 0:
            raise ValueError("the model cannot emit this sequence")
        alphas.append(column / scales[-1])
    counts, beta = np.zeros(arcs.shape), np.ones(len(start))
    for t in reversed(range(len(observed))):
        step = arcs[:, :, observed[t]] / scales[t]
        counts[:, :, observed[t]] += alphas[t][:, None] * step * beta
        beta = (step @ beta) * (alphas[t] > 0)  # β of an unreachable state could overflow
    return counts
    ### END SOLUTION


# %% check="arc_counts" points=10
lesson.check("arc_counts")

# %% [markdown]
# The M step divides each count by the total of all that leave the same state. Below, the ice creams depend on yesterday's weather as well as today's. The two arcs into a state start with the same emissions, and training pulls them apart.

# %%
if lesson.ready("arc_counts"):
    arcs = np.array([[0.9, 0.1], [0.1, 0.9]])[:, :, None] * ICE_CREAM.emission
    for _ in range(10):
        taken = np.asarray(arc_counts(ICE_CREAM.start, arcs, DIARY))
        arcs = taken / taken.sum(axis=(1, 2), keepdims=True)
    for i, j in np.ndindex(2, 2):
        print(f"{ICE_CREAM.states[i]:4} → {ICE_CREAM.states[j]:4}", end="  ")
        print(
            f"taken {taken[i, j].sum():4.1f} times, emits",
            *(f"{p:.2f}" for p in arcs[i, j] / arcs[i, j].sum()),
        )

# %% [markdown]
# The weather changes about once in each direction, and each of those arcs gets a distribution of its own, fitted to little more than one day. More parameters need more data. The next two variations go the other way.
#
# ## Left-to-right models
#
# A spoken word has a beginning, a middle and an end. You may linger on a part or skip it, but you never go back. A **left-to-right** or **Bakis** model builds that in. It starts in its first state, and each state may stay or move a little way to the right. Since zeros stay zero, this needs no new algorithm, only a starting point.
#
# Picture STOP as one more state, to the right of the last. With three states and jumps of at most two:
#
# | from | to 0 | to 1 | to 2 | to STOP |
# |---|---|---|---|---|
# | 0 | 1/3 | 1/3 | 1/3 | 0 |
# | 1 | 0 | 1/3 | 1/3 | 1/3 |
# | 2 | 0 | 0 | 1/2 | 1/2 |
#
# ### Exercise 7: a Bakis model (5 points)
#
# Return `(transition, stop)`, of shapes `(S, S)` and `(S,)`, for `S = n_states`. State `i` goes with equal probability to each of `i`, `i + 1`, ..., `i + jump` that exists, where STOP counts as state number `S` and nothing lies beyond it. Both arguments are at least 1, and `jump` may be greater than `S`.


# %% answer="bakis"
def bakis(n_states: int, jump: int) -> tuple[Floats, Floats]:
    """The transitions and STOP probabilities of an untrained left-to-right model."""
    ### BEGIN SOLUTION
    distance = np.arange(n_states + 1) - np.arange(n_states)[:, None]
    allowed = (distance >= 0) & (distance <= jump)
    exits = allowed / allowed.sum(axis=1, keepdims=True)
    return exits[:, :-1], exits[:, -1]
    ### END SOLUTION


# %% check="bakis" points=5
lesson.check("bakis")

# %% [markdown]
# Written words have beginnings and ends too. We train five states on the spellings of longer words. Uniform emissions are safe this time, because each state's place in the row already sets it apart. Below the figure are some words, with a dot wherever the best path moves on to the next state.

# %% tags=["experiment"]
long_words = [word for word in vocabulary if 6 <= len(word) <= 9]
spellings, characters = encode_all(long_words)
if lesson.ready("maximise", "corpus_counts", "bakis"):
    steps, stops = map(np.asarray, bakis(5, 1))
    speller = HMM(np.eye(5)[0], steps, np.full((5, len(characters)), 1 / len(characters)), stops)
    speller, _ = train(speller, pack(spellings), 30, maximise)
    plots.left_to_right(speller, characters)
    for k in range(0, len(long_words), len(long_words) // 7 + 1):
        cuts = np.diff(viterbi(speller.scores(spellings[k]))[0], prepend=0)
        print("".join("·" * cut + letter for cut, letter in zip(cuts, long_words[k])), end="  ")

# %% [markdown]
# The last state has learnt how English words end: look for the final letters of *-s*, *-ed*, *-ing* and *-ly*. The state before it holds the letters that lead into them, such as the *e* of *-ed* and the *i* and *n* of *-ing*. Classic speech recognisers string together a small model like this for every sound.
#
# ## Tied parameters
#
# In lesson 7's letter model a state was a pair of classes, such as CV, but only the second class decided what it emitted. CV and VV shared one distribution over letters. Such parameters are **tied**.
#
# Tying leaves the E step alone. In the M step, a shared parameter is responsible for the events of all the states that use it, so we **pool their counts** before normalising. Say two tied states have the counts (9, 1) and (0, 2). Both get the pooled (9, 3), and so the probabilities (0.75, 0.25). Averaging their separate estimates would give (0.45, 0.55), and let two observations outvote ten.
#
# ### Exercise 8: pool the counts (5 points)
#
# `counts` has a row for each state, and `groups[i]` is the number of state `i`'s group. Return a new array of the same shape, in which each row is the sum of all the rows of its group. Do not normalise, and do not change the arguments. Group numbers are non-negative integers, in any order and perhaps with gaps.


# %% answer="tie"
def tie(counts: Floats, groups: Ints) -> Floats:
    """Each state's counts replaced by the total for its group."""
    ### BEGIN SOLUTION
    return (groups[:, None] == groups) @ counts
    ### END SOLUTION


# %% check="tie" points=5
lesson.check("tie")

# %% [markdown]
# Is it worth it? We give the states a longer memory still: eight triples of classes, CCC, CCV, ..., VVV, numbered in binary. Hard zeros let a triple be followed only by the two that continue it: CCV by CVC or CVV. The **free** model learns eight distributions over letters. The **tied** one learns two, chosen by the last class of the triple.
#
# Both start with a nudge towards vowels and consonants, and both add 0.1 to each emission count so that no unseen letter is impossible. We train on more and more text, and score the held-out lines. Small samples vary a lot, so each figure is the mean over four samples.


# %% given="tying"
def free_step(counts: Counts, old: HMM) -> HMM:
    """The M step with smoothed emissions."""
    return maximise(counts._replace(emission=counts.emission + 0.1), old)


def tied_step(counts: Counts, old: HMM) -> HMM:
    """The same, with the emissions of the even states tied, and those of the odd states."""
    pooled = np.asarray(tie(counts.emission + 0.1, np.arange(len(old.start)) % 2))
    return maximise(counts._replace(emission=pooled), old)


# %% tags=["experiment"]
is_vowel = np.isin(alphabet, list("aeiou_"))
triples = flat_model(1.0 + 3 * np.array([~is_vowel, is_vowel] * 4))
triples = triples._replace(transition=np.tile(np.repeat(np.eye(4), 2, axis=1), (2, 1)) / 2)
if lesson.ready("maximise", "corpus_counts", "tie"):
    print("held-out bits per letter\n letters    free    tied")
    unseen = pack(held_out)
    for n_lines in (2, 4, 10, 30, 100):
        samples = [pack(seen[k::4][:n_lines]) for k in range(4)]
        line = f"{len(samples[0].symbols):8,}"
        for step in (free_step, tied_step):
            trained = [train(triples, sample, 20, step)[0] for sample in samples]
            nats = -np.mean([corpus_counts(model, unseen)[1] for model in trained])
            line += f"{nats / np.log(2) / len(unseen.symbols):8.3f}"
        print(line)

# %% [markdown]
# Tying leaves a quarter of the emission parameters. That pays while data are scarce. With more text, the free model can afford to learn that the letters after a vowel differ from those after a consonant, and it pulls ahead. Lesson 12 ties transitions in the same way, across all the sentences of a corpus.
#
# ## Gaussian emissions
#
# Sounds, pen strokes and reading times are real numbers, not symbols. Let state $j$ emit a number $x$ from a normal distribution with mean $\mu_j$ and variance $\sigma_j^2$:
#
# $$b_j(x) = \frac{1}{\sqrt{2\pi\sigma_j^2}} \exp\Big({-\frac{(x - \mu_j)^2}{2\sigma_j^2}}\Big).$$
#
# (Here $\pi$ is 3.14.) This is a density and may exceed 1, but forward and backward do not mind. With known states, we would take the mean and variance of each state's values. With posteriors, every value belongs a little to every state:
#
# $$\mu_j = \frac{\sum_t \gamma_t(j)\,x_t}{\sum_t \gamma_t(j)}, \qquad \sigma_j^2 = \frac{\sum_t \gamma_t(j)\,(x_t - \mu_j)^2}{\sum_t \gamma_t(j)}.$$
#
# For the values 0, 2, 6 with the weights 1, 0.5, 0.5, the mean is $4/2 = 2$ and the variance $(4 + 0 + 8)/2 = 6$. In practice the variance is never allowed below some **floor**; question 3 asks why.
#
# ### Exercise 9: the Gaussian M step (6 points)
#
# `state` holds $\gamma$ with shape `(N, S)`, and `values` the observations with shape `(N,)`. Return `(means, variances)`, both of shape `(S,)`, by the formulas above, with the new means inside the variances. Replace any variance below `floor` by `floor`. Every state has some weight.


# %% answer="fit_gaussians"
def fit_gaussians(state: Floats, values: Floats, floor: float) -> tuple[Floats, Floats]:
    """Each state's mean and variance, with the values weighted by its posteriors."""
    ### BEGIN SOLUTION
    weights = state / state.sum(axis=0)
    means = values @ weights
    variances = (weights * (values[:, None] - means) ** 2).sum(axis=0)
    return means, np.maximum(variances, floor)
    ### END SOLUTION


# %% check="fit_gaussians" points=6
lesson.check("fit_gaussians")

# %% [markdown]
# Text has real numbers in it too. Replace every word by its surprisal, $-\log_2 p(w)$ under the unigram model, and hide the words themselves. What can two states make of that?

# %% tags=["experiment"]
surprisal = -np.log2(frequency / frequency.sum())[prose.symbols]
if lesson.ready("fit_gaussians"):
    means, variances = np.percentile(surprisal, [25, 75]), np.full(2, surprisal.var())
    first, moves = np.full(2, 0.5), np.full((2, 2), 0.5)
    for _ in range(30):
        density = np.exp(-((surprisal[:, None] - means) ** 2) / (2 * variances))
        density /= np.sqrt(2 * np.pi * variances)
        state, pair, _ = posteriors_batch(first, moves, density, np.ones(2), prose)
        first, moves = state[prose.columns[0]].mean(axis=0), pair / pair.sum(axis=1, keepdims=True)
        means[:], variances[:] = fit_gaussians(state, surprisal, 0.25)
    plots.gaussians(surprisal, state.mean(axis=0), means, variances)
    print("transitions", moves.round(2), "state 1 in capitals:", sep="\n")
    for row, posterior in zip(sentences[:3], prose.unpack(state[:, 1])):
        print(*(word.upper() if p > 0.5 else word for word, p in zip(row[:14], posterior)))

# %% [markdown]
# The states are common words and rare words, which is roughly function words and content words. The first row of the transitions says that a common word is usually followed by a rare one. Two bell curves fit the histogram only loosely: EM can only choose among the models that you offer it.
#
# ### Question 3: the floor (4 points)
#
# Every token of the commonest word has exactly the same surprisal. Suppose that we use more states and no floor, and that one state comes to hold just those tokens. What happens to its variance and to the likelihood? Why can that not happen with discrete emissions?

# %% [markdown] written="floor" points=4
# **Model answer.** The state's mean moves to that value and its variance shrinks to 0. Its density there, $1/\sqrt{2\pi\sigma^2}$, grows without bound, and so does the likelihood, until the program divides by zero. EM is doing its job, but the maximum is useless. A discrete emission is a probability, at most 1, so the likelihood is bounded.
#
# **Rubric.**
#
# - 1 point: The variance goes to 0.
# - 2 points: The density and the likelihood grow without bound.
# - 1 point: A probability is at most 1.

# %% [markdown]
# ## A Bayesian HMM
#
# We know something about tags that maximum likelihood does not: their distributions are **sparse**. A tag emits a small part of the vocabulary and is followed by few other tags. EM knows no such thing, and happily gives every state a sliver of every word. We shall put that knowledge into the model in three steps.
#
# ### A prior over probabilities
#
# Take one distribution of the model, such as one state's emissions, and call its probabilities $\theta_1, \theta_2, \dots$ So far we have looked for their best values. A Bayesian treats them as uncertain, and gives them a prior like any other unknown. The usual one is the **Dirichlet** prior,
#
# $$p(\theta) \propto \prod_k \theta_k^{\,\eta_k - 1},$$
#
# where $\propto$ means "in proportion to". Here it is for a state with just two symbols, and the same $\eta$ for both.

# %% tags=["experiment"]
plots.priors([0.1, 1, 5])

# %% [markdown]
# With $\eta = 1$, all distributions are equally likely. A larger $\eta$ expects the two symbols to be about equally common. A smaller one expects one of them to take nearly everything, without saying which. That is sparsity.
#
# ### Learning from counts
#
# Now the state emits symbol $k$ some $c_k$ times, which has the likelihood $\prod_k \theta_k^{\,c_k}$. Bayes' rule multiplies that by the prior, and the exponents simply add. So **the posterior is a Dirichlet again, with $c_k + \eta_k$ in place of $\eta_k$**.
#
# Let the counts of three symbols be (3, 1, 0), and $\eta = 0.1$. The cell draws many $\theta$ from that posterior, and averages them in two ways.

# %% tags=["experiment"]
thetas = np.random.default_rng(0).dirichlet([3.1, 1.1, 0.1], size=200_000)
print("three of the draws", *(" ".join(f"{p:.6f}" for p in row) for row in thetas[:3]), sep="\n  ")
print("mean of θ              ", *(f"{p:.6f}" for p in thetas.mean(axis=0)))
print("exp of the mean of ln θ", *(f"{p:.6f}" for p in np.exp(np.log(thetas).mean(axis=0))))

# %% [markdown]
# The plain mean is close to $(3.1, 1.1, 0.1) / 4.3$: lesson 4's smoothing, which adds $\eta$ to every count. The second average is far harder on the unseen symbol. In many draws its probability is minute, and those draws drag the logarithm down.
#
# ### Hidden states
#
# With hidden states we have no counts. We ought to average over all paths and all $\theta$ together, and nobody can. **Variational Bayes** breaks that circle as EM did, by taking turns:
#
# | | EM | variational Bayes |
# |---|---|---|
# | from the expected counts, find | the best $\theta$ | the Dirichlet posterior over $\theta$ |
# | in the next E step, score a path by the sum of | its $\ln \theta_k$ | the *means* of its $\ln \theta_k$ |
#
# So we can keep all of Baum–Welch, if the M step hands on the second kind of average in place of the relative frequencies. There is no need to draw samples for it, since it has a formula:
#
# $$w_k = \exp\big(\text{mean of } \ln \theta_k\big) = \frac{\exp \Psi(c_k + \eta_k)}{\exp \Psi\big(\sum_l (c_l + \eta_l)\big)}.$$
#
# $\Psi$ is the **digamma** function, a relative of the logarithm. All you need to know about it is in this table:

# %% given="digamma"
from scipy.special import digamma

# %%
for x in (0, 0.1, 0.5, 1, 2, 10, 100):
    print(f"exp Ψ({x:3}) = {np.exp(digamma(x)):8.5f}")

# %% [markdown]
# Above 1, $\exp \Psi(x)$ is close to $x - \tfrac12$; below, it dives to 0. So every count pays a tax of about a half. Large counts hardly notice, and the small fractions that EM spreads everywhere are wiped out. For our counts the weights are (0.686, 0.172, 0.000008), as the draws suggested. They sum to less than 1, and are meant to: a state with few counts loses the most, so the rich states get richer.
#
# ### Exercise 10: the variational M step (5 points)
#
# `counts` and `prior` have the same shape `(S, K)`, and each row is one distribution. Return the weights $w$ in that shape, **without** normalising them. Where both count and prior are 0 the weight is 0, which keeps a hard zero. Every row has some positive prior. `digamma` is imported and works on arrays. Loops earn full marks, but the experiment below has rows of thousands of words, and will keep you waiting unless you use arrays.


# %% answer="variational_weights"
def variational_weights(counts: Floats, prior: Floats) -> Floats:
    """What variational Bayes uses in place of each row's relative frequencies."""
    ### BEGIN SOLUTION
    posterior = counts + prior
    return np.exp(digamma(posterior) - digamma(posterior.sum(axis=1, keepdims=True)))
    ### END SOLUTION


# %% check="variational_weights" points=5
lesson.check("variational_weights")

# %% [markdown]
# We run both methods from the same starting points, with $\eta = 0.1$ throughout. One trial has no dictionary. The other has a more realistic one than before, which lists only the words seen ten times or more and lets the rest take any tag.


# %% given="bayes"
def bayesian_step(counts: Counts, old: HMM) -> HMM:
    """The variational M step for a model without STOP, with a prior of 0.1 on all that is allowed."""
    start = variational_weights(counts.start[None], 0.1 * (old.start[None] > 0))[0]
    transition = variational_weights(counts.transition, 0.1 * (old.transition > 0))
    emission = variational_weights(counts.emission, 0.1 * (old.emission > 0))
    return HMM(np.asarray(start), np.asarray(transition), np.asarray(emission))


# %% tags=["experiment"]
if lesson.ready("maximise", "corpus_counts", "variational_weights"):
    partial = flat_model(np.where(np.bincount(observed) >= 10, dictionary, 1))
    guided = [train(partial, tagged, 25, step)[0] for step in (maximise, bayesian_step)]
    sparse = best_states(train(ignorant, tagged, 50, bayesian_step)[0], tagged)
    print(f"{'':38}{'EM':>6}{'Bayes':>8}")
    right = [np.mean(best_states(model, tagged) == gold) for model in guided]
    print(f"{'partial dictionary, accuracy':38}{right[0]:6.1%}{right[1]:8.1%}")
    right = [many_to_one(states, gold) for states in (found, sparse)]
    print(f"{'no dictionary, many-to-one accuracy':38}{right[0]:6.1%}{right[1]:8.1%}")
    plots.state_sizes(gold, {"EM": found, "variational Bayes": sparse})

# %% [markdown]
# On the English treebank the prior helps with the partial dictionary, which leaves rare words free to spread over many tags.
#
# With no dictionary, it does make the states unequal, and leaves some nearly empty, like the rare tags. But it overshoots: one state swallows far more tokens than any real tag, and many-to-one accuracy **falls**. A prior about the sizes of states says nothing about which words belong in them. These are single runs, so try another seed and another prior before you believe a small difference.
#
# For context, Goldwater and Griffiths (2007) trained a Bayesian trigram HMM by sampling, and their abstract reports accuracies up to 14 points above maximum likelihood's. That brings it closer to Smith and Eisner's (2005) **contrastive estimation**, which learns to prefer each sentence to slightly scrambled copies of itself. The figures usually quoted for Wall Street Journal text with a full dictionary are 74.7% for EM, 86.8% for the Bayesian HMM and 90.1% for contrastive estimation. We have those at second hand, and have not checked them against the papers' tables. Their data and dictionary differ from ours, so compare them only with each other.
#
# ## What you found
#
# - Learning without labels is counting, with posteriors in place of the labels. Every iteration improves the likelihood or leaves it alone.
# - That is enough to find vowels, though not from every start. Symmetric starts stay symmetric, and zeros stay zero.
# - A better likelihood is not a better tagger. What you know about the states has to go into the model, as anchors, a dictionary, a topology, ties or a prior.
#
# When tagged text exists, use it. Lesson 10 shows how good a supervised HMM tagger can be. When it does not, lesson 13 takes up the story: it builds contrastive estimation, and sets it against both of today's methods.
#
# **Read on.** Eisner (2002), *An interactive spreadsheet for teaching the forward-backward algorithm*. Rabiner (1989), *A tutorial on hidden Markov models and selected applications in speech recognition*. Merialdo (1994), *Tagging English text with a probabilistic model*. Johnson (2007), *Why doesn't EM find good HMM POS-taggers?* Goldwater and Griffiths (2007), *A fully Bayesian approach to unsupervised part-of-speech tagging*. Smith and Eisner (2005), *Contrastive estimation: training log-linear models on unlabeled data*.

# %% tags=["experiment"]
lesson.progress()
