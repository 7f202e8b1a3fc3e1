# %% [markdown]
# # 7. Hidden Markov models: forward and backward
#
# *Time flies like an arrow.* You see five words. You do not see that *flies* is a verb here, or that it would be a noun after *fruit*. If words are the visible trace of a hidden grammar, how probable is a sentence, when countless readings could have produced it? And how sure can we be of what each word is?
#
# By the end you will be able to
#
# - describe a hidden Markov model (HMM), with output from its states or from its arcs;
# - sum over exponentially many paths in linear time, without underflow;
# - find the probability of each hidden state, given all the words before and after it;
# - do so for a whole corpus at once in NumPy.
#
# **Time:** about five hours. **Before this:** lessons 1 and 3. Lessons 9, 11 and 12 learn their models from the posteriors that you compute here.
#
# Run the cells in order, and the check after each exercise. If you are stuck, open the hints under the check, one at a time. Plain loops earn full marks unless an exercise says otherwise.

# %% given="setup"
import itertools
import time
from collections import Counter
from collections.abc import Sequence

import numpy as np

from hmmcourse import Lesson, data
from hmmcourse.arrays import Floats, Ints
from hmmcourse.batch import Batch, pack
from hmmcourse.examples.hmms import DIARY, ICE_CREAM, LETTERS, NVD
from hmmcourse.examples.l07_forward_backward import TINY, TOE, TOE_ARCS, ArcHMM
from hmmcourse.hmm import HMM, Scores, log
from hmmcourse.play import l07_forward_backward as play
from hmmcourse.plots import l07_forward_backward as plots

lesson = Lesson("07_forward_backward")

# %% [markdown]
# ## Markov chains
#
# A **Markov chain** walks through $S$ **states**, one at each position: $s_1, s_2, \dots, s_T$. Two properties define it.
#
# - **Limited horizon.** The next state depends only on the present one: $p(s_t \mid s_1 \dots s_{t-1}) = p(s_t \mid s_{t-1})$.
# - **Time invariance.** That dependence is the same at every position, so one table holds it: $a_{ij} = p(s_t = j \mid s_{t-1} = i)$.
#
# The first state is drawn from the **start** probabilities $\pi_i$. Think of them as the transitions out of an extra state START, which is never predicted and is not part of the path.
#
# You have met such a chain: the bigram model of lesson 3, whose states are words. It is a **visible** Markov model, since reading the text tells you the path.
#
# ## Hiding the states
#
# Now let the states be something that we cannot see, such as parts of speech. At each position the state $j$ **emits** one of $V$ symbols, choosing the symbol $x$ with probability $b_j(x)$. We observe only what was emitted, the sequence $o = o_1 \dots o_T$. That is a **hidden Markov model**.
#
# Our toy model has the states N, V and D (noun, verb, determiner) and the words `a` to `d`. Its **state diagram** has a circle for each state and an arc for each possible transition. The arcs that leave a state sum to 1.

# %% given="diagrams"
from hmmcourse.plots.states import state_diagram

# %% tags=["experiment"]
state_diagram(NVD, "NVD: nouns, verbs and determiners")

# %% [markdown]
# This model never ends: it gives a distribution over the sequences of each length, and we have to say how long. To let a model decide that too, give each state a **STOP** probability $\omega_i$, so that $\omega_i + \sum_j a_{ij} = 1$. If every state can reach STOP, the probabilities of all sequences of all lengths then sum to 1. In a model without STOP, read $\omega_i = 1$ in every formula.
#
# | field of `HMM` | shape | holds |
# |---|---|---|
# | `start` | `(S,)` | $\pi_i$ |
# | `transition` | `(S, S)` | $a_{ij}$, indexed `[previous, next]` |
# | `emission` | `(S, V)` | $b_j(x)$, indexed `[state, symbol]` |
# | `end` | `(S,)` | $\omega_i$: the field `stop`, or all ones if that is `None` |
#
# Formulas count positions from 1; code counts positions, states and symbols from 0. `model.encode` turns symbols into numbers, and `model.names` turns a path into names. Every sequence in this lesson has at least one symbol.
#
# The checks often use `TINY`, a model with STOP that is small enough to work by hand.

# %%
for field, value in TINY._asdict().items():
    print(f"{field:12}{np.asarray(value).tolist()}")

# %% [markdown]
# An HMM is a story of how a text came about, and we can act the story out: choose a state, emit a symbol, stop or move on.


# %% given="sample"
def sample(model: HMM, rng: np.random.Generator, limit: int) -> tuple[list[int], list[int]]:
    """A random path and the symbols that it emits, up to STOP or `limit` positions."""
    path: list[int] = []
    observed, choices = [], model.start
    while len(path) < limit:
        path.append(int(rng.choice(len(choices), p=choices / choices.sum())))
        observed.append(int(rng.choice(model.emission.shape[1], p=model.emission[path[-1]])))
        if model.stop is not None and rng.random() < model.stop[path[-1]]:
            break
        choices = model.transition[path[-1]]
    return path, observed


# %% tags=["experiment"]
rng = np.random.default_rng(7)
for _ in range(3):
    path, emitted = sample(NVD, rng, 8)
    print("hidden:", NVD.names(path), "   seen:", *(NVD.symbols[k] for k in emitted))

# %% [markdown]
# ### The probability of a path
#
# Draw the same story with a node for each *variable*, and you have the HMM as a **graphical model**, a Bayesian network like those of lesson 1. Do not confuse the two pictures: the circles of a state diagram are the values that one of these variables can take.

# %% tags=["experiment"]
plots.graphical_model()

# %% [markdown]
# Each variable contributes one factor, given its parent. So a path $s$ and the observations $o$ have the joint probability
#
# $$p(s, o) = \pi_{s_1} b_{s_1}(o_1) \; \prod_{t=2}^{T} a_{s_{t-1} s_t} b_{s_t}(o_t) \;\; \omega_{s_T}.$$
#
# For `abc` and the path D N V, that is $(0.6 \cdot 0.5)(0.8 \cdot 0.4)(0.7 \cdot 0.3) = 0.02016$.
#
# ### Exercise 1: one path (6 points)
#
# Return $p(s, o)$ as a probability, not a logarithm. `path` and `observed` are arrays of state and symbol numbers, of the same length. Remember the last factor, `model.end`.


# %% answer="joint_probability"
def joint_probability(model: HMM, path: Ints, observed: Ints) -> float:
    """The probability that the model takes this path and emits these symbols."""
    ### BEGIN SOLUTION
    steps = model.transition[path[:-1], path[1:]].prod()
    emissions = model.emission[path, observed].prod()
    return float(model.start[path[0]] * steps * emissions * model.end[path[-1]])
    ### END SOLUTION


# %% check="joint_probability" points=6
lesson.check("joint_probability")

# %% [markdown]
# ### The three problems
#
# In real life nobody hands us the path. That leaves three problems, and a lesson for each.
#
# 1. **Evaluation.** How probable are the observations, $p(o)$? This is the **likelihood** of the model, and today's subject.
# 2. **Decoding.** Which path is the most probable, given the observations? Lesson 8.
# 3. **Learning.** Which probabilities make the observations most likely? Lesson 9.
#
# The first has an easy answer. The observations came from exactly one path, so add up all the paths: $p(o) = \sum_s p(s, o)$.


# %% given="enumeration"
def by_enumeration(model: HMM, observed: Ints) -> float:
    """p(o), as the sum over every path."""
    paths = itertools.product(range(len(model.start)), repeat=len(observed))
    return sum(joint_probability(model, np.array(path), observed) for path in paths)


# %%
if lesson.ready("joint_probability"):
    for model, word in [(NVD, "abc"), (NVD, "abcd"), (TOE, "toe")]:
        print(f"p({word}) = {by_enumeration(model, model.encode(word)):.6g}")

# %% [markdown]
# The last line is from `TOE`, drawn below, a model in which each state always emits the same letter. Its path is hidden all the same, because A and C both emit `t`; D emits `o` and B `e`. The word `toe` comes from A D B or from C D B: $0.6 \cdot 0.88 \cdot 1 + 0.4 \cdot 0.1 \cdot 1 = 0.568$.

# %% tags=["experiment"]
plots.toe_diagram()

# %% [markdown]
# ### A longer memory
#
# A chain with a horizon of one state is called **first-order**, and that is less of a limit than it seems. Suppose that the next hidden class, a part of speech say, depends on the last *two*. Then call each *pair* of classes a state. The trigram probability $p(j \mid h, i)$ becomes the ordinary transition from $(h, i)$ to $(i, j)$, and tuples of any length work the same way. Every algorithm in this course therefore needs only the first-order case.
#
# `LETTERS` spells words from trigrams of consonants (C) and vowels (V). `^` is the start of the word, and the second class of a pair emits the letter. It allows two consonants in a row but never three, which no chain with just the states C and V could do.

# %% tags=["experiment"]
plots.letter_diagram()

# %% [markdown]
# An `r` can be of either class, so `try` has two paths. Follow them in the diagram:
#
# | path | factors | $p(s, o)$ |
# |---|---|---|
# | ^C CC CV | $(0.6 \cdot 0.3)(0.12 \cdot 0.7)(1 \cdot 0.4)$ | 0.006048 |
# | ^C CV VV | $(0.6 \cdot 0.3)(0.88 \cdot 0.2)(0.07 \cdot 0.4)$ | 0.00088704 |
#
# So $p(\texttt{try}) = 0.00693504$.
#
# ## The forward algorithm
#
# Enumeration visits $S^T$ paths. With 17 tags and a sentence of 20 words, that is $4 \cdot 10^{24}$. But most of the work is repeated. All paths that are in state $j$ at position $t$ have the same possible futures, with the same factors. So we can add them up *first*, and multiply once. Their sum is the **forward probability**
#
# $$\alpha_t(j) = p(o_1 \dots o_t,\; s_t = j).$$
#
# To be in $j$ at position $t$, a path was in some state $i$ just before, stepped to $j$, and emitted $o_t$:
#
# $$\alpha_1(j) = \pi_j \, b_j(o_1), \qquad \alpha_t(j) = \Big[ \sum_i \alpha_{t-1}(i) \, a_{ij} \Big] \, b_j(o_t), \qquad p(o) = \sum_j \alpha_T(j) \, \omega_j.$$
#
# By hand, for `abc`: $\alpha_1 = (0.3 \cdot 0.1,\; 0.1 \cdot 0.1,\; 0.6 \cdot 0.5) = (0.03, 0.01, 0.3)$ for N, V, D. Three arcs lead into N at the second position:
#
# | from | $\alpha_1(i)$ | $a_{i\mathrm{N}}$ | product |
# |---|---|---|---|
# | N | 0.03 | 0.2 | 0.006 |
# | V | 0.01 | 0.5 | 0.005 |
# | D | 0.3 | 0.8 | 0.24 |
# | | | sum | **0.251** |
#
# So $\alpha_2(\mathrm N) = 0.251 \cdot 0.4 = 0.1004$. Work out $\alpha_2(\mathrm V)$ before you go on; you should get 0.026.
#
# The table of all the $\alpha$ is called a **trellis**. It has a column for each position and a row for each state, and every path is a line through it from left to right. Press **Next** to fill it, and select any cell to see its sum. The number of paths behind a cell triples with each column, yet its sum always has three terms. Change a probability or the sentence: which cells respond, and which cannot?

# %% tags=["experiment"]
play.trellis()

# %% [markdown]
# ### Exercise 2: forward (10 points)
#
# Return the array of shape `(T, S)` whose row `t` holds the forward probabilities after the symbol `observed[t]`. So a *column* of the trellis is a *row* of your array. Use plain probabilities, with no logarithms and no rescaling. STOP is not part of any $\alpha$.


# %% answer="forward"
def forward(model: HMM, observed: Ints) -> Floats:
    """alpha[t, j]: the probability of emitting observed[: t + 1] and being in state j."""
    ### BEGIN SOLUTION
    alpha = np.empty((len(observed), len(model.start)))
    alpha[0] = model.start * model.emission[:, observed[0]]
    for t in range(1, len(observed)):
        alpha[t] = (alpha[t - 1] @ model.transition) * model.emission[:, observed[t]]
    return alpha
    ### END SOLUTION


# %% check="forward" points=10
lesson.check("forward")

# %%
if lesson.ready("forward"):
    for model, word in [(NVD, "abc"), (NVD, "abcd"), (TOE, "toe"), (LETTERS, "try")]:
        print(f"p({word}) = {forward(model, model.encode(word))[-1] @ model.end:.6g}")

# %% [markdown]
# These are the same totals, for $O(TS^2)$ work: some 5,500 arcs for that sentence of 20 words.
#
# ### Question 1: what does an HMM remember? (4 points)
#
# The states of an HMM form a Markov chain. Do its *symbols*? In `NVD`, compare $p(o_3 = \texttt{a} \mid o_1 o_2 = \texttt{ab})$ with $p(o_3 = \texttt{a} \mid o_1 o_2 = \texttt{cb})$, using your `forward` in a new cell. Give both numbers, and explain the result in terms of the hidden state.

# %% [markdown] written="memory" points=4
# **Model answer.** They do not. $p(\texttt{aba}) / p(\texttt{ab}) = 0.164$, but $p(\texttt{cba}) / p(\texttt{cb}) = 0.206$, although the previous symbol is `b` in both. A `b` does not reveal its state, so the symbol before it is further evidence. After `a`, probably a determiner, `b` is probably a noun; after `c` it is more probably a verb, and verbs lead to the determiners that emit `a`. The past is irrelevant only given the *state*.
#
# **Rubric.**
#
# - 2 points: Both numbers: 0.164 and 0.206.
# - 1 point: The symbols are no first-order chain.
# - 1 point: Earlier symbols are evidence about the hidden state.

# %% [markdown]
# ## The backward algorithm
#
# $\alpha$ sums over the ways of getting *to* a cell. Its mirror image, the **backward probability**, sums over the ways of going *on* from it:
#
# $$\beta_t(i) = p(o_{t+1} \dots o_T,\; \text{STOP} \mid s_t = i).$$
#
# It leaves out $o_t$, which $\alpha_t$ has already paid for. From state $i$ a path steps to some $j$, emits the *next* symbol there, and goes on:
#
# $$\beta_T(i) = \omega_i, \qquad \beta_t(i) = \sum_j a_{ij} \, b_j(o_{t+1}) \, \beta_{t+1}(j).$$
#
# For `abc`, $\beta_3 = (1, 1, 1)$, and $\beta_2(\mathrm N) = 0.2 \cdot 0.4 + 0.7 \cdot 0.3 + 0.1 \cdot 0.1 = 0.3$ is the probability that a noun is followed by `c`.
#
# ### Exercise 3: backward (10 points)
#
# Return the `(T, S)` array of backward probabilities, again as plain probabilities. Its rows are in the order of the text, so the last row is `model.end`.


# %% answer="backward"
def backward(model: HMM, observed: Ints) -> Floats:
    """beta[t, i]: the probability of emitting observed[t + 1 :] and stopping, from state i."""
    ### BEGIN SOLUTION
    beta = np.empty((len(observed), len(model.start)))
    beta[-1] = model.end
    for t in reversed(range(len(observed) - 1)):
        beta[t] = model.transition @ (model.emission[:, observed[t + 1]] * beta[t + 1])
    return beta
    ### END SOLUTION


# %% check="backward" points=10
lesson.check("backward")

# %% [markdown]
# Given the state at position $t$, the future is independent of the past. So $\alpha_t(j) \, \beta_t(j) = p(o, s_t = j)$: the total of all paths through that cell. Every path passes through one cell of each column, and therefore **every column gives the same total**,
#
# $$p(o) = \sum_j \alpha_t(j) \, \beta_t(j) \quad \text{for any } t.$$
#
# This is the best test of a forward–backward program, because it needs no known answer.

# %%
if lesson.ready("forward", "backward"):
    abc = NVD.encode("abc")
    for t, through in enumerate(np.multiply(forward(NVD, abc), backward(NVD, abc)), 1):
        print(f"t = {t}:  {' + '.join(f'{p:.6f}' for p in through)} = {through.sum():.6f}")

# %% [markdown]
# ## Output from arcs
#
# Some HMMs emit on the way from one state to the next, so that a symbol can depend on both. One table then holds everything: $r_{ij}(x)$ is the probability of going from $i$ to $j$ *and* emitting $x$. A path for $T$ symbols now has $T + 1$ states, the first of which is reached without output.

# %% tags=["experiment"]
plots.arc_diagram()

# %% [markdown]
# The forward algorithm gains a column 0, and the emission moves inside the sum:
#
# $$\alpha_0(j) = \pi_j, \qquad \alpha_t(j) = \sum_i \alpha_{t-1}(i) \, r_{ij}(o_t), \qquad p(o) = \sum_j \alpha_T(j) \, \omega_j.$$
#
# | after | the cells that are not 0 |
# |---|---|
# | nothing | X: 1 |
# | `t` | A: 0.48, C: 0.2 |
# | `o` | A: $0.2 \cdot 1$, D: $0.48 \cdot 0.616 = 0.29568$ |
# | `e` | B: $0.2 \cdot 0.12 + 0.29568 \cdot 0.6 = 0.201408$, D: $0.2 \cdot 0.176 = 0.0352$ |
#
# This model has no STOP, so $p(\texttt{toe}) = 0.201408 + 0.0352 = 0.236608$.
#
# ### Exercise 4: forward on arcs (6 points)
#
# An `ArcHMM` has three fields: `start`, `arcs` and `stop`. `arcs[i, j, x]` is $r_{ij}(x)$, with shape `(S, S, V)`, and `stop` is $\omega$, all ones if there is no STOP. (So read `model.stop` here, where an `HMM` has `model.end`.) Return $p(o)$ as a plain probability. The tests go up to 40 symbols, too many to enumerate.


# %% answer="arc_probability"
def arc_probability(model: ArcHMM, observed: Ints) -> float:
    """The probability of the symbols under a model with output from its arcs."""
    ### BEGIN SOLUTION
    alpha = model.start
    for symbol in observed:
        alpha = alpha @ model.arcs[:, :, symbol]
    return float(alpha @ model.stop)
    ### END SOLUTION


# %% check="arc_probability" points=6
lesson.check("arc_probability")

# %% [markdown]
# Neither kind of model can do more than the other. To move the output onto the arcs, let each arc emit for the state that it enters, $r_{ij}(x) = a_{ij} \, b_j(x)$, and make START a real state. To move it back, turn every arc $(i, j)$ into a state, with the same trick of pairs that gave us trigrams.


# %% given="conversions"
def to_arc_output(model: HMM) -> ArcHMM:
    """An equivalent model with one more state, the last, which stands for START."""
    size = len(model.start)
    arcs = np.zeros((size + 1, size + 1, model.emission.shape[1]))
    arcs[:, :size] = np.vstack([model.transition, model.start])[:, :, None] * model.emission
    return ArcHMM(np.eye(size + 1)[size], arcs, np.append(model.end, 0))


def to_state_output(model: ArcHMM) -> HMM:
    """An equivalent model with a state for each possible arc, in the order of np.nonzero."""
    source, target = np.nonzero(model.arcs.sum(axis=2))
    output = model.arcs[source, target]
    taken = output.sum(axis=1)
    transition = (target[:, None] == source) * taken
    stop = None if np.all(model.stop == 1) else model.stop[target]
    return HMM(model.start[source] * taken, transition, output / taken[:, None], stop)


# %%
if lesson.ready("forward", "arc_probability"):
    toe = TOE.encode("toe")
    print(f"toe from arcs:          {arc_probability(TOE_ARCS, toe):.6f}")
    print(f"  moved to the states:  {sum(forward(to_state_output(TOE_ARCS), toe)[-1]):.6f}")
    print(f"abc, moved to the arcs: {arc_probability(to_arc_output(NVD), NVD.encode('abc')):.6f}")

# %% [markdown]
# ### Empty transitions
#
# An arc may also emit nothing, which is a handy way to make a word optional. But such an **empty transition** stays within a column of the trellis, so the cells of a column come to depend on one another. The neatest cure is to remove these arcs beforehand.
#
# Let the matrix $E$ hold their probabilities. Before each symbol, and before STOP, the model takes none of them, or one, or two, and so on. The total weight of getting silently from $i$ to $j$ is a geometric series, $I + E + E^2 + \dots = (I - E)^{-1}$, provided that no silent loop goes on for ever. Fold that into whatever comes next. The example is a model of *the*, any number of *old*, and *dog*, in which an empty transition ends the adjectives.


# %% given="empty"
def without_empty(model: ArcHMM, empty: Floats) -> ArcHMM:
    """An equivalent model in which every arc emits. `empty[i, j]` is a silent step from i to j."""
    silently = np.linalg.inv(np.eye(len(empty)) - empty)
    return ArcHMM(model.start, np.tensordot(silently, model.arcs, 1), silently @ model.stop)


# %%
words, arcs, empty = ["the", "old", "dog"], np.zeros((4, 4, 3)), np.zeros((4, 4))
arcs[0, 1, 0], arcs[1, 1, 1], arcs[2, 3, 2] = 1, 0.3, 1  # the, any number of old, dog
empty[1, 2] = 0.7  # no more adjectives
phrases = without_empty(ArcHMM(np.eye(4)[0], arcs, np.eye(4)[3]), empty)
if lesson.ready("arc_probability"):
    for phrase in ["the dog", "the old dog", "the old old dog", "the old"]:
        observed = np.array([words.index(word) for word in phrase.split()])
        print(f"{phrase:18}{arc_probability(phrases, observed):.3f}")

# %% [markdown]
# From here on, output comes from states again.
#
# ## Underflow
#
# Every symbol makes $\alpha$ smaller. With real words it shrinks hundreds of times at each step, and the smallest positive float is about $10^{-324}$. After a paragraph every cell is exactly 0, with no error and no warning. There are two cures, and you will write both: logarithms now, and scaling at the end.
#
# In **log space** we store $\ln \alpha$. Products become sums, and probability 0 becomes $-\infty$. The trouble is the sum over predecessors: $\ln \sum_i e^{x_i}$ would underflow on the way if we took it literally. So factor out the largest term, $m = \max_i x_i$:
#
# $$\ln \sum_i e^{x_i} = m + \ln \sum_i e^{x_i - m}.$$
#
# Now one term is exactly 1, and any that underflow were too small to matter. For $x = (-1000, -1001)$ this gives $-1000 + \ln(1 + e^{-1}) = -999.687$.
#
# ### Exercise 5: log-sum-exp (6 points)
#
# Return $\ln \sum e^x$ along the given axis of an array with one or two dimensions. That axis disappears, as in `values.sum(axis)`. The values may be very large, very small or $-\infty$, and each sum needs its own $m$. A sum of nothing but $-\infty$ is $-\infty$: beware that `-inf - -inf` is NaN. The course's `log` is `np.log` without the warning about zeros.


# %% answer="log_sum_exp"
def log_sum_exp(values: Floats, axis: int = 0) -> Floats:
    """The logarithm of the sum of the exponentials, without underflow or overflow."""
    ### BEGIN SOLUTION
    top = values.max(axis, keepdims=True)
    top = np.where(top > -np.inf, top, 0)
    return top.squeeze(axis) + log(np.exp(values - top).sum(axis))
    ### END SOLUTION


# %% check="log_sum_exp" points=6
lesson.check("log_sum_exp")

# %% [markdown]
# NumPy has this function too, as `np.logaddexp.reduce(values, axis)`. Now that you know what is inside, prefer NumPy's: on small arrays it is several times faster.
#
# The algorithms never needed the symbols themselves, only how well each state fits at each position. `model.scores(observed)` gathers the natural logarithms that one sequence needs:
#
# | field of `Scores` | shape | holds |
# |---|---|---|
# | `start` | `(S,)` | $\ln \pi_j$ |
# | `transition` | `(S, S)` | $\ln a_{ij}$, indexed `[previous, next]` |
# | `local` | `(T, S)` | $\ln b_j(o_t)$, indexed `[position, state]` |
# | `stop` | `(S,)` | $\ln \omega_j$; all 0 in a model without STOP |
#
# Do not assume that scores are negative or that rows sum to 1. Lesson 11 will run these algorithms on scores that are not probabilities at all, and the recurrences hold just the same.
#
# ### Exercise 6: forward in log space (8 points)
#
# Return $\ln \alpha$, of shape `(T, S)`, with $-\infty$ in the cells that no path reaches. It must work for one position and for 10,000. Any method that gives these numbers is right.
#
# You may call your earlier answers, here and throughout. A mistake in one of them costs marks only in its own exercise.


# %% answer="log_forward"
def log_forward(scores: Scores) -> Floats:
    """The natural logarithms of the forward probabilities."""
    ### BEGIN SOLUTION
    alpha = np.empty(scores.local.shape)
    alpha[0] = scores.start + scores.local[0]
    for t in range(1, len(alpha)):
        arriving = alpha[t - 1, :, None] + scores.transition
        alpha[t] = np.logaddexp.reduce(arriving, axis=0) + scores.local[t]
    return alpha
    ### END SOLUTION


# %% check="log_forward" points=8
lesson.check("log_forward")

# %% tags=["experiment"]
if lesson.ready("forward", "log_forward"):
    long = np.array(sample(NVD, np.random.default_rng(0), 1000)[1])
    plots.underflow(forward(NVD, long), log_forward(NVD.scores(long)))

# %% [markdown]
# ### Exercise 7: backward in log space (6 points)
#
# Return $\ln \beta$ in the same way: shape `(T, S)`, $-\infty$ where no path goes on, and no underflow on long sequences. The last row is `scores.stop`.


# %% answer="log_backward"
def log_backward(scores: Scores) -> Floats:
    """The natural logarithms of the backward probabilities."""
    ### BEGIN SOLUTION
    beta = np.empty(scores.local.shape)
    beta[-1] = scores.stop
    for t in reversed(range(len(beta) - 1)):
        leaving = scores.transition + (scores.local[t + 1] + beta[t + 1])
        beta[t] = np.logaddexp.reduce(leaving, axis=1)
    return beta
    ### END SOLUTION


# %% check="log_backward" points=6
lesson.check("log_backward")

# %% [markdown]
# ## Posteriors
#
# Back to *flies*: how sure can we be of what each word is? Divide the paths through a cell by all paths, and you have the **state posterior**
#
# $$\gamma_t(j) = p(s_t = j \mid o) = \frac{\alpha_t(j) \, \beta_t(j)}{p(o)}.$$
#
# The paths along an *arc* are those that get to its beginning, take it, emit the next symbol and go on from its end. That gives the **pair posterior**
#
# $$\xi_t(i, j) = p(s_t = i,\; s_{t+1} = j \mid o) = \frac{\alpha_t(i) \; a_{ij} \, b_j(o_{t+1}) \; \beta_{t+1}(j)}{p(o)}.$$
#
# For `abc`, $\gamma_2(\mathrm N) = 0.1004 \cdot 0.3 / 0.038472 = 0.783$ and $\xi_1(\mathrm D, \mathrm N) = 0.3 \cdot 0.8 \cdot 0.4 \cdot 0.3 / 0.038472 = 0.749$. Each $\gamma_t$ sums to 1, and summing $\xi_t(i, j)$ over $j$ gives $\gamma_t(i)$. Summed over positions, posteriors are **expected counts**: how often a state or an arc was used, on average. Lesson 9 is built on them.
#
# Here are $\alpha$, $\beta$ and $\gamma$ in one trellis, with each arc as thick as its $\xi$. Every column has the same total. Change the last symbol from `c` to `a`, and watch the *second* column: its $\alpha$ stays, but its $\beta$ moves, and $\gamma_2(\mathrm N)$ falls from 0.783 to 0.659. A later word has changed our mind about an earlier one. Choose **backward β** to see how the news travels.

# %% tags=["experiment"]
play.two_way_trellis()

# %% [markdown]
# ### Exercise 8: forward–backward (12 points)
#
# Return `(state, pair, log_total)`:
#
# - `state[t, j]` is $\gamma$, of shape `(T, S)`;
# - `pair[t, i, j]` is $\xi$ for the step from row `t` to row `t + 1`, of shape `(T - 1, S, S)`;
# - `log_total` is $\ln p(o)$, the log of the total over all paths, `stop` included.
#
# The posteriors are plain probabilities, even where $p(o)$ itself would underflow. Any method that manages this is right; the simplest is to divide in log space, and only then take `np.exp`. If the sequence is impossible, `log_total` is $-\infty$ and both arrays are all zeros.


# %% answer="posteriors"
def posteriors(scores: Scores) -> tuple[Floats, Floats, float]:
    """The posterior of each state (T, S) and each step (T - 1, S, S), and the log total."""
    ### BEGIN SOLUTION
    alpha, beta = log_forward(scores), log_backward(scores)
    log_total = float(np.logaddexp.reduce(alpha[-1] + scores.stop))
    shift = log_total if log_total > -np.inf else 0
    pair = alpha[:-1, :, None] + scores.transition + (scores.local + beta)[1:, None, :]
    return np.exp(alpha + beta - shift), np.exp(pair - shift), log_total
    ### END SOLUTION


# %% check="posteriors" points=12
lesson.check("posteriors")

# %%
if lesson.ready("posteriors"):
    state, pair, log_total = posteriors(NVD.scores(NVD.encode("abc")))
    for word, row in zip("abc", state):
        print(word, *(f"  {name} {p:.3f}" for name, p in zip(NVD.states, row)))
    print(f"D then N on a b: {pair[0][2][0]:.3f}")

# %% [markdown]
# ### Hindsight
#
# Here is an example by Jason Eisner. All that is left of one summer is a diary of how many ice creams its writer ate each day. The weather is the hidden state, and this model has STOP probabilities.

# %% tags=["experiment"]
state_diagram(ICE_CREAM, "ICE_CREAM: the weather, and the ice creams eaten")

# %% [markdown]
# Normalising a column of $\alpha$ gives $p(s_t \mid o_1 \dots o_t)$, what you could have said on the day itself. This is called **filtering**. $\gamma$ also uses the days that follow.

# %% tags=["experiment"]
if lesson.ready("forward", "posteriors"):
    alpha = np.asarray(forward(ICE_CREAM, DIARY))
    state, pair, log_total = posteriors(ICE_CREAM.scores(DIARY))
    print(f"p(diary) = {np.exp(log_total):.6e}")
    plots.weather(DIARY + 1, alpha[:, 1] / alpha.sum(axis=1), np.asarray(state)[:, 1])

# %% [markdown]
# ### Question 2: changing your mind (5 points)
#
# (a) Days 11 and 14 each had one ice cream after days that looked hot. Why does hindsight move them in opposite directions, and which of $\alpha$ and $\beta$ is responsible? (b) Why do the curves meet on the last day? Would they in every HMM?

# %% [markdown] written="hindsight" points=5
# **Model answer.** (a) On both days the evidence so far is alike: a hot spell, then one ice cream, which leaves the weather in doubt. $\beta$ brings in the later days. Day 11 is followed by two days of three ice creams; a single cold day would need two unlikely switches, so hindsight moves it towards hot. Day 14 is followed by more days of one ice cream, so it probably began the cold spell, and hindsight moves it towards cold. (b) On the last day there is no later evidence: $\beta_T = \omega$, which is the same for both states and cancels. If the STOP probabilities differed, the fact that the diary ends would itself be evidence, and the curves would not meet.
#
# **Rubric.**
#
# - 1 point: $\beta$ carries the later days.
# - 2 points: The two continuations, and the cost of switching.
# - 1 point: $\beta_T$ cancels on the last day.
# - 1 point: It would not with unequal STOP probabilities.

# %% [markdown]
# ## Real text
#
# For real sentences we need a real model. In a **treebank**, a corpus annotated by linguists, each word has a **tag** for its part of speech: NOUN, DET (determiner), ADP (preposition), SCONJ (subordinating conjunction) and so on. The path is visible, so we can simply count, adding a small constant to each count so that nothing is impossible. Words seen only once, and all new words, share symbol 0. It is a plain model, which lesson 10 will improve a great deal.


# %% given="tagger"
def count_tagger(corpus: data.Corpus) -> HMM:
    """A bigram HMM from the smoothed relative frequencies of a tagged corpus."""
    words = ("", *(word for word, count in Counter(corpus.tokens).items() if count > 1))
    tags = tuple(sorted({tag for row in corpus.tags for tag in row}))
    edge = len(tags)  # an extra state that stands for both START and STOP
    moves, emits = np.full((edge + 1, edge + 1), 0.1), np.full((edge, len(words)), 0.001)
    for row, observed in zip(corpus.tags, encode_all(corpus, words)):
        path = [tags.index(tag) for tag in row]
        np.add.at(moves, ([edge, *path], [*path, edge]), 1)
        np.add.at(emits, (np.array(path), observed), 1)
    moves[edge, edge] = 0
    moves, emits = (table / table.sum(axis=1, keepdims=True) for table in (moves, emits))
    return HMM(moves[edge, :edge], moves[:edge, :edge], emits, moves[:edge, edge], tags, words)


def encode_all(corpus: data.Corpus, words: Sequence[str]) -> list[Ints]:
    """Each sentence as symbol numbers, with 0 for a word that is not in `words`."""
    number = {word: k for k, word in enumerate(words)}
    return [np.array([number.get(word, 0) for word in row]) for row in corpus.sentences]


# %% tags=["experiment"]
train, dev = data.splits("ewt", tags="upos")[:2]  # or the path of your own tagged file
tagger = count_tagger(train)
sequences = encode_all(dev, tagger.symbols)
gold = np.array([tag for row in dev.tags for tag in row])
print(f"{train.name}: {len(tagger.states)} tags, {len(tagger.symbols):,} symbols")
print(f"held out: {len(sequences):,} sentences, {len(gold):,} words\n\nThe model speaks:")
rng = np.random.default_rng(1)
for _ in range(4):
    print("  ", *(tagger.symbols[k] or "<rare>" for k in sample(tagger, rng, 14)[1]))

# %% [markdown]
# As a writer it is hopeless, since all that it remembers of a word is the tag. As a reader it does much better. **Posterior decoding** tags each word with the state of highest $\gamma$, which gets the most tags right on average, if the model is to be believed. The heat map shows a held-out sentence that leaves the model in some doubt, without the tags that it hardly considers.
#
# This cell runs your `posteriors` on every held-out sentence. With plain loops over the states, allow it a minute.

# %% tags=["experiment"]
if lesson.ready("posteriors"):
    started = time.process_time()
    states = [np.asarray(posteriors(tagger.scores(observed))[0]) for observed in sequences]
    one_at_a_time = time.process_time() - started
    gamma = np.concatenate(states)
    right = np.array(tagger.states)[gamma.argmax(axis=1)] == gold
    print(f"posterior decoding tags {right.mean():.2%} of the words rightly")
    doubt = [(1 - g.max(axis=1))[s > 0].sum() * (len(s) <= 10) for g, s in zip(states, sequences)]
    k = int(np.argmax(doubt))  # or any other sentence
    plots.posterior_map(dev.sentences[k], dev.tags[k], tagger.states, states[k])

# %% [markdown]
# A posterior is more than a choice: it says how sure the model is. Can we believe it? Group the words by the posterior of their chosen tag, and count how often that tag is right.

# %% tags=["experiment"]
if lesson.ready("posteriors"):
    unsure = gamma.max(axis=1) < 0.9
    print(f"posterior below 0.9: {unsure.mean():.0%} of the words,", end=" ")
    print(f"{(unsure & ~right).sum() / (~right).sum():.0%} of the errors")
    plots.calibration(gamma.max(axis=1), right)

# %% [markdown]
# ### Question 3: using doubt (5 points)
#
# (a) You can pay a linguist to check one word in ten of this tagger's output. Which words do you send, and what in the results above supports that? (b) A colleague suggests sending instead the *sentences* with the lowest $p(o)$. What kinds of sentence would that pick, and why is it a poorer plan?

# %% [markdown] written="doubt" points=5
# **Model answer.** (a) The tenth whose highest posterior is lowest. Accuracy rises steadily with the posterior, and the small share of words below 0.9 holds a far larger share of the errors. (b) Mostly long sentences, since each word multiplies $p(o)$ by a small number, and then those with infrequent words. $p(o)$ says how surprising the words are, not how evenly the probability is split between the paths: a very improbable sentence may have just one plausible tagging. And the linguist would spend most of the time on that sentence's easy words.
#
# **Rubric.**
#
# - 1 point: Send the words with the lowest posteriors.
# - 1 point: Evidence from the figure or the printed shares.
# - 1 point: A low $p(o)$ picks long sentences.
# - 2 points: The probability of the words is not the uncertainty about the tags.

# %% [markdown]
# ## Scaling
#
# Logarithms are safe but slow: each of the $S^2$ arcs costs an exponential. The other cure for underflow keeps the fast matrix product. **After each step, divide the column by its sum**, $z_t$, and carry on from the result, $\hat\alpha_t$:
#
# $$u_t(j) = \Big[ \sum_i \hat\alpha_{t-1}(i) \, a_{ij} \Big] b_j(o_t), \qquad z_t = \sum_j u_t(j), \qquad \hat\alpha_t = u_t / z_t,$$
#
# with $u_1 = \alpha_1$. The recurrence is linear, so the divisors simply pile up: $\hat\alpha_t = \alpha_t / (z_1 \cdots z_t)$. Treat STOP as one more step, $z_{T+1} = \sum_j \hat\alpha_T(j) \, \omega_j$, and the total is the product of everything that we divided by:
#
# $$\ln p(o) = \sum_{t=1}^{T+1} \ln z_t.$$
#
# For `abc`: $z_1 = 0.34$, so $\hat\alpha_1 = (0.088, 0.029, 0.882)$. Then $z_2 = 0.3826$, $z_3 = 0.2957$ and $z_4 = 1$, and the product is 0.03847 again. These numbers have a meaning. $\hat\alpha_t$ is the filtering distribution from the ice-cream picture, and $z_t = p(o_t \mid o_1 \dots o_{t-1})$: the HMM as a language model.
#
# If some $z_t$ is 0, the sequence is impossible. Multiply by `reciprocal(z)` in place of dividing, and the column stays 0 without turning into NaN.


# %% given="reciprocal"
def reciprocal(z: Floats) -> Floats:
    """1 / z, but 0 where z is 0."""
    return 1 / np.where(z > 0, z, np.inf)


# %% [markdown]
# ## All sentences at once
#
# On arrays as small as one column, NumPy spends more time being called than computing. The cure is to take the same step in every sentence with one call: stack their columns as the rows of a matrix, and one matrix product advances them all.
#
# Sentences differ in length, so `pack` sorts them, longest first, and stores their $N$ tokens position by position. **The sentences still running at a position are then always the first rows of the position before.**

# %%
batch = pack([NVD.encode("ab"), NVD.encode("cda"), NVD.encode("b")])
print("symbols:", batch.symbols, "  (c a b | d b | a)")
print("columns:", *(f"{column.start}:{column.stop}" for column in batch.columns))
print("last:   ", batch.last)
print("restore:", batch.restore(np.array(["cda", "ab", "b"])))

# %% [markdown]
# | part of a `Batch` of $B$ sequences | is |
# |---|---|
# | `symbols` | the $N$ tokens in stored order |
# | `columns` | a list with a slice of the stored order for each position |
# | `last` | where each sequence's last token is stored, longest sequence first |
# | `restore(values)` | one value a sequence, put from longest first back into the original order |
# | `unpack(values)` | one value or row a token, put from stored order into one array a sequence |
#
# ### Exercise 9: the likelihood of a corpus (10 points)
#
# Given an `HMM` and a list of one or more arrays of symbol numbers, return the array of their $\ln p(o)$, in the order given, with $-\infty$ for an impossible sequence. Sequences may be long enough to underflow. Ask yourself what one row of your array stands for, and what must happen to it when its sequence ends.
#
# **This exercise is about vectorising.** Loop over positions, not over sentences or tokens. 3 of the points are for speed on thousands of sequences. Any method that handles a position in all sequences at once is fast enough, scaled or in log space.


# %% answer="log_likelihood_batch"
def log_likelihood_batch(model: HMM, sequences: Sequence[Ints]) -> Floats:
    """The natural logarithm of each sequence's probability."""
    ### BEGIN SOLUTION
    batch, ones = pack(sequences), np.ones(len(model.start))
    by_symbol = model.emission.T.copy()  # a symbol's S values now lie side by side in memory
    alpha, totals = np.tile(model.start, (len(sequences), 1)), np.zeros(len(sequences))
    running = [column.stop - column.start for column in batch.columns]
    for column, n, going_on in zip(batch.columns, running, [*running[1:], 0]):
        alpha *= by_symbol.take(batch.symbols[column], axis=0)
        z = alpha @ ones  # faster than alpha.sum(axis=1) on short rows
        if z.min() < 1e-50:
            alpha *= reciprocal(z)[:, None]
            totals[:n] += log(z)
        totals[going_on:n] += log(alpha[going_on:] @ model.end)
        alpha = alpha[:going_on] @ model.transition
    return batch.restore(totals)
    ### END SOLUTION


# %% check="log_likelihood_batch" points=10
lesson.check("log_likelihood_batch")

# %% [markdown]
# Does the hidden grammar help to predict text? Score the held-out sentences as they are, and with their words shuffled; a unigram model could not tell the two apart. Dividing by $\ln 2$ turns our natural logarithms into the bits of lesson 2.

# %% tags=["experiment"]
if lesson.ready("log_likelihood_batch"):
    rng = np.random.default_rng(0)
    real = np.asarray(log_likelihood_batch(tagger, sequences))
    shuffled = np.asarray(log_likelihood_batch(tagger, [rng.permutation(s) for s in sequences]))
    for name, totals in [("as written", real), ("shuffled", shuffled)]:
        print(f"{name:12}{-totals.sum() / np.log(2) / len(gold):.2f} bits a word")
    wins = (real > shuffled)[[len(s) >= 5 for s in sequences]]
    print(f"the real order wins in {wins.mean():.1%} of the sentences of five words or more")

# %% [markdown]
# ## Scaled posteriors
#
# The backward pass can reuse the divisors of the forward pass. $\hat\alpha_t$ took those up to $z_t$, so give $\beta_t$ the rest: $\hat\beta_t = \beta_t / (z_{t+1} \cdots z_{T+1})$. Between them, the two have then been divided by exactly $p(o)$, and the posteriors need no normalising:
#
# $$\hat\beta_T(i) = \frac{\omega_i}{z_{T+1}}, \qquad v_t(j) = \frac{b_j(o_t) \, \hat\beta_t(j)}{z_t}, \qquad \hat\beta_{t-1}(i) = \sum_j a_{ij} \, v_t(j),$$
#
# $$\gamma_t(j) = \hat\alpha_t(j) \, \hat\beta_t(j), \qquad \xi_{t-1}(i, j) = \hat\alpha_{t-1}(i) \; a_{ij} \; v_t(j).$$
#
# Learning needs only the *sum* of all the $\xi$, so we need never store an $S \times S$ table for each token. Look at the formula for $\xi$ again: one factor is the same in every sentence, and the other two form a sum over the running sentences that a matrix product can do.
#
# Scaling protects a column as a whole, not each cell. A cell $10^{308}$ times smaller than its neighbours is still lost. And where $\hat\alpha$ is 0, $\hat\beta$ can grow until it overflows, unless you set it to 0 there. Both faults need a long sequence and transitions of (almost) 0, so you may ignore them here.
#
# ### Exercise 10: the posteriors of a corpus (12 points)
#
# The four arrays hold non-negative **weights, not logarithms**, and need not be normalised. The batch has at least one sequence. `local` has shape `(N, S)`, with a row for each token in stored order; for an HMM it is `model.emission.T[batch.symbols]`. Return `(state, pair, log_totals)`:
#
# - `state`, of shape `(N, S)`: $\gamma$ for each token, in stored order;
# - `pair`, of shape `(S, S)`: the sum of $\xi$ over all positions of all sequences;
# - `log_totals`, of shape `(B,)`: as in exercise 9, in the original order.
#
# An impossible sequence has the total $-\infty$ and rows of zeros, and adds nothing to `pair`. Leave the arguments unchanged.
#
# **This exercise is about vectorising** too, and 3 of its points are for speed, on the same terms.


# %% answer="posteriors_batch"
def posteriors_batch(
    start: Floats, transition: Floats, local: Floats, stop: Floats, batch: Batch
) -> tuple[Floats, Floats, Floats]:
    """Each token's state posterior (N, S), the summed pair posteriors (S, S), and log totals."""
    ### BEGIN SOLUTION
    columns, ones = batch.columns, np.ones(len(start))
    state, z, totals = np.empty(local.shape), np.empty(len(local)), np.zeros(len(batch.last))
    for t, here in enumerate(columns):  # `state` holds the scaled alphas for now
        n = here.stop - here.start
        arriving = state[columns[t - 1]][:n] @ transition if t else start
        np.multiply(arriving, local[here], out=state[here])
        z[here] = state[here] @ ones
        state[here] *= reciprocal(z[here])[:, None]
        totals[:n] += log(z[here])
    z_stop = state[batch.last] @ stop
    beta, pair = np.outer(reciprocal(z_stop), stop), np.zeros(transition.shape)
    for before, here in reversed(list(zip(columns, columns[1:]))):
        n = here.stop - here.start
        beta[:n] *= state[here] > 0  # in a cell that no path reaches, beta could overflow
        state[here] *= beta[:n]
        v = local[here] * beta[:n]
        v *= reciprocal(z[here])[:, None]
        pair += state[before][:n].T @ v
        np.matmul(v, transition.T, out=beta[:n])
    state[columns[0]] *= beta
    return state, pair * transition, batch.restore(totals + log(z_stop))
    ### END SOLUTION


# %% check="posteriors_batch" points=12
lesson.check("posteriors_batch")

# %% tags=["experiment"]
if lesson.ready("posteriors", "posteriors_batch"):
    started = time.process_time()
    batch = pack(sequences)
    local = tagger.emission.T[batch.symbols]
    state, pair = posteriors_batch(tagger.start, tagger.transition, local, tagger.end, batch)[:2]
    all_at_once = max(time.process_time() - started, 0.001)
    difference = np.abs(np.concatenate(batch.unpack(np.asarray(state))) - gamma).max()
    print(f"one at a time {one_at_a_time:.3f} s, all at once {all_at_once:.3f} s:", end=" ")
    print(f"{one_at_a_time / all_at_once:.0f} times as fast, and equal to within {difference:.0e}")
    print(f"\n{'tag pair':14}{'expected':>9}{'true':>7}")
    true = Counter(step for row in dev.tags for step in itertools.pairwise(row))
    expected = dict(zip(itertools.product(tagger.states, repeat=2), np.ravel(pair)))
    for step, count in true.most_common(5):
        print(f"{' '.join(step):14}{expected.get(step, 0):9.1f}{count:7}")

# %% [markdown]
# The gain depends on both of your answers. It is far larger if `posteriors` loops over the states. It is smaller if `posteriors_batch` works in log space, where most of the time goes into an exponential for every arc.
#
# The expected counts were computed without the held-out tags, and they come close to the true counts. If we can count without seeing the tags, perhaps we can *train* without them. That is the idea of lesson 9.
#
# ## What you found
#
# - Paths that meet in a state share their future, so one number for each cell of a trellis sums over exponentially many paths.
# - Longer memories, output from arcs and empty transitions all reduce to the same plain model.
# - Forward times backward gives the posterior of every state and every arc. It uses the words on both sides, and it shows where the model is guessing.
# - Logarithms and scaling both prevent underflow. Scaling keeps the matrix product, which can advance a whole corpus at once.
#
# Posterior decoding chooses each tag on its own. Lesson 8 asks for the best *sequence* of tags, which is not the same thing.
#
# **Read on.** Rabiner (1989), *A tutorial on hidden Markov models and selected applications in speech recognition*. Eisner (2002), *An interactive spreadsheet for teaching the forward-backward algorithm*. Manning and Schütze (1999), *Foundations of Statistical Natural Language Processing*, chapter 9. Jelinek (1997), *Statistical Methods for Speech Recognition*, on output from arcs and empty transitions.

# %% tags=["experiment"]
lesson.progress()
