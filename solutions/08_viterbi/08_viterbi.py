# %% [markdown]
# # 8. The Viterbi algorithm
#
# *Janet will back the bill.* You read *will* as a modal and *back* as a verb without noticing that either could be a noun. With 49 tags to choose from, a machine faces 282 million readings of those five words. How can it find the best one without trying them all?
#
# By the end you will be able to
#
# - find the most probable path through a hidden Markov model, in time linear in the length of the text;
# - extend the search to trigram states and to the $n$ best paths;
# - prune the search, and measure what pruning costs;
# - tag a whole corpus at once in NumPy.
#
# **Time:** about four hours. **Before this:** lesson 7. Lessons 9 to 12 use the decoder that you write here.
#
# Run the cells in order, and the check after each exercise. If you are stuck, open the hints under the check, one at a time. Plain loops earn full marks unless an exercise says otherwise.

# %% given="setup"
import time
from collections.abc import Sequence
from typing import Any

import numpy as np

from hmmcourse import Lesson, data
from hmmcourse.arrays import Floats, Ints
from hmmcourse.batch import pack
from hmmcourse.examples.hmms import JANET, LETTERS, NVD
from hmmcourse.hmm import HMM, Scores, log
from hmmcourse.play import l08_viterbi as play
from hmmcourse.plots import l08_viterbi as plots

lesson = Lesson("08_viterbi")

# %% [markdown]
# ## The decoding problem
#
# Lesson 7 added up all the paths through an HMM. To **decode** is to pick one of them: the most probable, given the observations. That is a conditional probability, but its denominator is the same for every path, so the joint probability picks the same winner:
#
# $$\hat s = \arg\max_s p(s \mid o) = \arg\max_s \frac{p(s, o)}{p(o)} = \arg\max_s p(s, o).$$
#
# Logarithms keep the same winner too, so the formulas use probabilities and the code works in log space, on lesson 7's `Scores`. A path's **score** is the sum of the entries that it uses in `start[j]`, `transition[i, j]`, `local[t, j]` and `stop[j]`. For an HMM, that is $\ln p(s, o)$.
#
# As before, every sequence has at least one symbol, and you must not assume that scores are negative or that rows sum to 1. Here is the toy model `NVD` again, with its states in the order N, V, D.

# %%
abc = NVD.scores(NVD.encode("abc"))
print("start", NVD.start, "\ntransition", NVD.transition, sep="\n")
print("\nemission of a, b, c (one row a position)", np.exp(abc.local), sep="\n")

# %% [markdown]
# For `abc`, we found that the path D N V has the probability 0.02016. Is any of the other 26 paths better?
#
# ## Why greedy fails
#
# The obvious plan is to read from left to right and commit to the best state at each word, given the state just chosen.
#
# ### Exercise 1: decode greedily (6 points)
#
# Return the greedy path as a list of $T$ state numbers. The first state maximises `start + local[0]`. Each later one maximises the transition from the previously chosen state plus the local score. Ignore `stop`: a greedy reader does not look ahead. The tests hold no ties.


# %% answer="greedy"
def greedy(scores: Scores) -> list[int]:
    """The path that takes the best next state at every position, and never reconsiders."""
    ### BEGIN SOLUTION
    path, arriving = [], scores.start
    for local in scores.local:
        path.append(int(np.argmax(arriving + local)))
        arriving = scores.transition[path[-1]]
    return path
    ### END SOLUTION


# %% check="greedy" points=6
lesson.check("greedy")

# %% [markdown]
# Try it on our sentence. `JANET` is an excerpt of a real tagger, with the figures from Jurafsky and Martin's textbook. It has seven tags: NNP is a proper noun, MD a modal, VB a verb, JJ an adjective, NN a noun, RB an adverb and DT a determiner.

# %%
sentence = JANET.encode(["Janet", "will", "back", "the", "bill"])
janet = JANET.scores(sentence)
if lesson.ready("greedy"):
    print(JANET.names(greedy(janet)))

# %% [markdown]
# Greedy makes *back* an adverb. That is the better choice on the evidence so far: a modal prefers a verb next (0.80 against 0.17), but an adverb is over 15 times as likely as a verb to emit *back*. The evidence against it comes one word later, since a determiner follows a verb much more readily than an adverb (0.22 against 0.05). By then the choice has been made.
#
# ## Keep one path for each state
#
# One path is too few to keep, and all $S^T$ are too many. But as in the forward algorithm, two paths that are in state $j$ at position $t$ share their future: whatever follows multiplies both by the same factors. The one that is behind now will be behind for ever. So it is enough to keep **the best path into each state**.
#
# Call that path's probability $\delta_t(j)$. It must extend the best path into some state $i$ one position earlier:
#
# $$\delta_1(j) = \pi_j \, b_j(o_1), \qquad \delta_t(j) = \max_i \big[ \delta_{t-1}(i) \, a_{ij} \big] \, b_j(o_t).$$
#
# This is the **max-product recurrence**. The winning $i$ is the **backpointer** $\psi_t(j) = \arg\max_i \delta_{t-1}(i) \, a_{ij}$.
#
# By hand, for `abc`: the first column is $\delta_1 = (0.03, 0.01, 0.3)$ for N, V, D. The same three arcs as in lesson 7 lead into N at the second position, but now we take the largest product in place of the sum:
#
# | from | $\delta_1(i)$ | $a_{i\mathrm{N}}$ | product |
# |---|---|---|---|
# | N | 0.03 | 0.2 | 0.006 |
# | V | 0.01 | 0.5 | 0.005 |
# | **D** | 0.3 | 0.8 | **0.24** |
#
# So $\psi_2(\mathrm N) = \mathrm D$ and $\delta_2(\mathrm N) = 0.24 \cdot 0.4 = 0.096$. Work out $\delta_2(\mathrm V)$ and its backpointer before you go on; you should get 0.015, from D.
#
# Repeating the step fills the trellis. Here is our sentence; press **Next** to fill it column by column. Each arrow is a backpointer. Before each press, guess where the new arrows will point, and after the last column, watch the path being read off backwards. Then select DT at *the*, where VB and RB compete. How probable must the step from RB to DT be for *back* to become an adverb?

# %% tags=["experiment"]
play.trellis()

# %% [markdown]
# ### Exercise 2: one step (10 points)
#
# Compute one column from the one before, in logarithms. `previous` holds $\ln \delta_{t-1}$ and `local` holds $\ln b_j(o_t)$, both of shape `(S,)`. Return the pair `(best, back)`, both of shape `(S,)`: $\ln \delta_t$ and the integer backpointers $\psi_t$. Any of several tied predecessors is right, and where `best` is $-\infty$ any state will do.


# %% answer="viterbi_step"
def viterbi_step(previous: Floats, transition: Floats, local: Floats) -> tuple[Floats, Ints]:
    """The score of the best path into each state, and the state that it comes from."""
    ### BEGIN SOLUTION
    arriving = previous[:, None] + transition
    return arriving.max(axis=0) + local, arriving.argmax(axis=0)
    ### END SOLUTION


# %% check="viterbi_step" points=10
lesson.check("viterbi_step")

# %% [markdown]
# Look again at the column for *back* in the trellis above. RB has the highest value in it, and yet the best path runs through VB. The winners of the columns need not form the best path; they need not even form a possible one. Only the last column's winner, with STOP counted in, can be trusted, and from there the backpointers lead home:
#
# $$\hat s_T = \arg\max_j \delta_T(j) \, \omega_j, \qquad \hat s_{t-1} = \psi_t(\hat s_t).$$
#
# ### Exercise 3: follow the backpointers (8 points)
#
# `back` has shape `(T, S)`, and `back[t, j]` is the state at position `t - 1` on the best path into state `j` at position `t`. Row 0 points nowhere and must be ignored. Return the $T$ states, first to last, of the path that ends in state `last`.
#
# With `back = [[0, 0, 0], [2, 2, 1], [1, 0, 0]]` and `last = 1`: row 2 leads from state 1 to state 0, and row 1 from state 0 to state 2. The path is `[2, 0, 1]`.


# %% answer="backtrace"
def backtrace(back: Ints, last: int) -> list[int]:
    """The path that ends in state `last`, from its first state to its last."""
    ### BEGIN SOLUTION
    path = [int(last)]
    for t in range(len(back) - 1, 0, -1):
        path.append(int(back[t, path[-1]]))
    return path[::-1]
    ### END SOLUTION


# %% check="backtrace" points=8
lesson.check("backtrace")

# %% [markdown]
# ### Exercise 4: the Viterbi algorithm (16 points)
#
# Put the pieces together: the first column from `start`, a step for each further position, then `stop`, and the backtrace. Return `(path, score)`: a best path as a list of $T$ states, and its log score, `stop` included. Any of several tied paths is right. If every path is impossible, return the score $-\infty$ with any path. It must work for one position and for thousands.
#
# You may call your earlier answers, here and throughout. A mistake in one of them costs marks only in its own exercise.


# %% answer="viterbi"
def viterbi(scores: Scores) -> tuple[list[int], float]:
    """A best path through the trellis, and its log score."""
    ### BEGIN SOLUTION
    back = np.zeros(scores.local.shape, dtype=int)
    best = scores.start + scores.local[0]
    for t in range(1, len(back)):
        best, back[t] = viterbi_step(best, scores.transition, scores.local[t])
    final = best + scores.stop
    return backtrace(back, int(final.argmax())), float(final.max())
    ### END SOLUTION


# %% check="viterbi" points=16
lesson.check("viterbi")

# %%
if lesson.ready("viterbi"):
    for model, words in [(NVD, "abc"), (NVD, "abcd"), (JANET, JANET.symbols)]:
        path, score = viterbi(model.scores(model.encode(words)))
        print(f"{' '.join(words):26}{model.names(path):18}p = {np.exp(score):.7g}")

# %% [markdown]
# **Cost.** Each of the $T - 1$ steps looks at $S^2$ arcs, so the time is $O(TS^2)$, and the backpointers take $O(TS)$ memory. For five words and 49 tags that is under 10,000 arcs in place of 282 million paths.
#
# **STOP matters.** Sentences rarely end in a determiner. Give the toy model that knowledge, and the end of the best path for `abcd` changes:

# %%
stop = np.array([0.3, 0.2, 0.001])
stopping = NVD._replace(transition=NVD.transition * (1 - stop)[:, None], stop=stop)
if lesson.ready("viterbi"):
    print(stopping.names(viterbi(stopping.scores(stopping.encode("abcd")))[0]))

# %% [markdown]
# ## Trigram states
#
# A tag is better predicted from two previous tags than from one: $p(j \mid h, i)$. Lesson 7 gave a model this longer memory by making each *pair* of tags a state. So we keep the best path into each pair:
#
# $$\delta_t(i, j) = \max_h \big[ \delta_{t-1}(h, i) \; p(j \mid h, i) \big] \, b_j(o_t).$$
#
# `LETTERS`, with its pairs of consonants and vowels, is such a model, and your decoder handles it as it stands.

# %% tags=["experiment"]
if lesson.ready("viterbi_step"):
    plots.viterbi_trellis(LETTERS, LETTERS.encode("rry"), viterbi_step)

# %% [markdown]
# The best path reads `rry` as vowel, consonant, vowel. But treating pairs as ordinary states is wasteful. With $S$ tags there are $S^2$ pairs and $S^4$ arcs, and nearly all of those are impossible, because $(h, i)$ can only lead to a pair that starts with $i$. The recurrence above looks at the $S^3$ that exist.
#
# ### Exercise 5: one trigram step (8 points)
#
# Each position may have its own set of candidate tags, so the sizes may differ: there are `H` candidates at position $t - 2$, `I` at $t - 1$ and `J` at $t$. `previous[h, i]` is $\ln \delta_{t-1}(h, i)$, `transition[h, i, j]` is $\ln p(j \mid h, i)$ and `local[j]` is $\ln b_j(o_t)$. Return `(best, back)`, both of shape `(I, J)`, where `best[i, j]` is $\ln \delta_t(i, j)$ and `back[i, j]` is the winning `h`. Ties and $-\infty$ are as in exercise 2.


# %% answer="trigram_step"
def trigram_step(previous: Floats, transition: Floats, local: Floats) -> tuple[Floats, Ints]:
    """The score of the best path into each pair of tags (i, j), and the tag h before them."""
    ### BEGIN SOLUTION
    extended = previous[:, :, None] + transition
    return extended.max(axis=0) + local, extended.argmax(axis=0)
    ### END SOLUTION


# %% check="trigram_step" points=8
lesson.check("trigram_step")

# %% [markdown]
# ## One algorithm, many semirings
#
# Put the forward recurrence of lesson 7 beside today's:
#
# $$\alpha_t(j) = \sum_i \alpha_{t-1}(i) \, a_{ij} \, b_j(o_t), \qquad \delta_t(j) = \max_i \delta_{t-1}(i) \, a_{ij} \, b_j(o_t).$$
#
# Each has one operation $\otimes$ that extends a path and another, $\oplus$, that combines alternatives. Both are correct for the same reason: $\otimes$ distributes over $\oplus$, so a shared continuation can be factored out. Just as $xz + yz = (x + y)z$, so $\max(xz, yz) = \max(x, y)\,z$ for $z \ge 0$. Each operation also has an **identity**, a value that changes nothing. That of $\oplus$ is called *zero*: it is the total of no paths, and a forbidden step has it as its weight. That of $\otimes$ is called *one*: it is the weight of a path that has not yet taken a step.
#
# A set of values with two such operations and their identities is a **semiring**, and each semiring answers another question.
#
# | values | $\oplus$ | $\otimes$ | zero | one | the total over all paths is |
# |---|---|---|---|---|---|
# | probabilities | `np.add` | `np.multiply` | 0 | 1 | $p(o)$ |
# | log scores | `np.logaddexp` | `np.add` | $-\infty$ | 0 | $\ln p(o)$ |
# | log scores | `np.maximum` | `np.add` | $-\infty$ | 0 | the best path's score |
# | 1 for possible, 0 for not | `np.add` | `np.multiply` | 0 | 1 | the number of possible paths |
#
# ### Exercise 6: the total in any semiring (6 points)
#
# Return the $\oplus$ over all paths of the $\otimes$ of each path's entries in `weights`, `start` and `stop` included. `weights` has the fields of `Scores`, already in the semiring's own values. `plus` and `times` are NumPy functions such as those in the table: `times(x, y)` broadcasts as `x * y` does, and `plus.reduce(x, axis=0)` combines along an axis as `x.sum(axis=0)` does. Enumerating the paths is too slow.
#
# A loop that begins `total = 0` is right only where the semiring's zero is 0, and your function is not told the identities. So begin a running total with its first term, or collect the terms in a list and give that to `plus.reduce`.


# %% answer="semiring_total"
def semiring_total(weights: Scores, plus: np.ufunc, times: np.ufunc) -> float:
    """The forward algorithm, with `plus` for the sum and `times` for the product."""
    ### BEGIN SOLUTION
    column = times(weights.start, weights.local[0])
    for local in weights.local[1:]:
        column = times(plus.reduce(times(column[:, None], weights.transition), axis=0), local)
    return float(plus.reduce(times(column, weights.stop)))
    ### END SOLUTION


# %% check="semiring_total" points=6
lesson.check("semiring_total")

# %%
if lesson.ready("semiring_total"):
    best = np.exp(semiring_total(janet, np.maximum, np.add))
    total = np.exp(semiring_total(janet, np.logaddexp, np.add))
    possible = Scores(*(np.isfinite(table) * 1.0 for table in janet))
    print(f"possible paths        {semiring_total(possible, np.add, np.multiply):.0f}")
    print(f"best path, p(s, o)    {best:.6e}")
    print(f"all paths, p(o)       {total:.6e}")
    print(f"best path, p(s | o)   {best / total:.3f}")

# %% [markdown]
# The joint probability of the best path is tiny, as it is for any sentence. The conditional one tells you how sure the model is, and about Janet it is not very sure.
#
# ## The n best paths
#
# What is the runner-up? Speech recognisers and translators often pass a list of good paths to a slower, wiser model, which then chooses among them.
#
# The argument for Viterbi extends. If $n$ paths into a state are ahead of yours, they stay ahead under any continuation, so yours cannot be among the $n$ best. Keep **the $n$ best paths into each state**. A new cell then has up to $nS$ candidates, from every kept path of every predecessor, and keeps the best $n$ of those. Several may come from the same predecessor.
#
# ### Exercise 7: the n best paths (12 points)
#
# Return a list of `(path, score)` pairs, best first: the `n` best *different* paths with their log scores, `stop` included. Leave out impossible paths, so the list may be shorter than `n`, or empty. Tied paths may come in any order. The tests go up to 60 positions, too many to enumerate; you may store whole paths in the cells in place of backpointers.


# %% answer="n_best"
def n_best(scores: Scores, n: int) -> list[tuple[list[int], float]]:
    """Up to n possible paths with their log scores, best first."""

    ### BEGIN SOLUTION
    def top(paths: list[tuple[list[int], float]]) -> list[tuple[list[int], float]]:
        return sorted((p for p in paths if p[1] > -np.inf), key=lambda p: -p[1])[:n]

    kept = [([j], score) for j, score in enumerate(scores.start + scores.local[0])]
    for local in scores.local[1:]:
        step = scores.transition + local
        cells = [top([(p + [j], s + step[p[-1], j]) for p, s in kept]) for j in range(len(local))]
        kept = [entry for cell in cells for entry in cell]
    return top([(path, float(score + scores.stop[path[-1]])) for path, score in kept])
    ### END SOLUTION


# %% check="n_best" points=12
lesson.check("n_best")

# %%
if lesson.ready("n_best"):
    for model, words, n in [(NVD, "abc", 2), (JANET, JANET.symbols, 2), (LETTERS, "rry", 10)]:
        print(f"{' '.join(words)}, the best {n}:")
        for path, score in n_best(model.scores(model.encode(words)), n):
            print(f"    {model.names(path):18}{np.exp(score):.7g}")

# %% [markdown]
# The runner-up for our sentence is the greedy path. And `rry` has only three readings, however many you ask for: VCV, CCV and CVV.
#
# ## Tagging real text
#
# We count a tagger from the treebank with the code of lesson 7. This time it uses the Penn Treebank tags (`xpos`), as `JANET` does. They are finer than lesson 7's, so there is more to search.

# %% given="tagger"
from autograder.answers import borrow

count_tagger = borrow("07_forward_backward", "count_tagger")
encode_all = borrow("07_forward_backward", "encode_all")

# %% tags=["experiment"]
train, dev = data.splits("ewt", tags="xpos")[:2]  # or the path of your own tagged file
tagger = count_tagger(train)
sequences = encode_all(dev, tagger.symbols)
trellises = [tagger.scores(observed) for observed in sequences]
sample = trellises[:: max(1, len(trellises) // 200)]  # for the slower experiments
gold = np.array([tag for row in dev.tags for tag in row])
print(f"{train.name}: {len(tagger.states)} tags, {len(tagger.symbols):,} symbols")
print(f"to tag: {len(sequences):,} sentences, {len(gold):,} words")

# %% [markdown]
# Now decode every held-out sentence. If your `viterbi_step` uses plain loops, allow half a minute.

# %% tags=["experiment"]
truth = [[tagger.states.index(t) if t in tagger.states else -1 for t in row] for row in dev.tags]
if lesson.ready("viterbi"):
    started = time.process_time()
    exact = [list(viterbi(tagger.scores(observed))[0]) for observed in sequences]
    one_at_a_time = time.process_time() - started
    print(f"Viterbi: {np.mean(np.concatenate(exact) == np.concatenate(truth)):.2%} of words right")

# %% [markdown]
# How much worse is greedy? Here are two short sentences that only Viterbi gets right, and one of the rarer ones that only greedy does. A star marks a wrong tag.

# %% tags=["experiment"]
if lesson.ready("greedy", "viterbi"):
    hasty = [list(greedy(scores)) for scores in trellises]
    print(f"greedy: {np.mean(np.concatenate(hasty) == np.concatenate(truth)):.2%} of words right")
    differ = [k for k in range(len(exact)) if exact[k] != hasty[k]]
    won, lost = ([k for k in differ if paths[k] == truth[k]] for paths in (exact, hasty))
    print(f"it misses the best path in {len(differ) / len(exact):.0%} of sentences")
    print(f"sentences right with Viterbi alone: {len(won)}; with greedy alone: {len(lost)}")
    for numbers, how_many in [(won, 2), (lost, 1)]:
        for k in [k for k in numbers if 4 <= len(exact[k]) <= 7][:how_many]:
            rows = {"greedy": hasty[k], "Viterbi": exact[k]}
            plots.print_tags(dev.sentences[k], dev.tags[k], tagger, rows)

# %% [markdown]
# ## Pruning
#
# With trigram states, or the millions of states of a speech recogniser, even $O(TS^2)$ is too much. Yet most cells of a column are hopeless. **Pruning** drops them before the next step, by one of three rules:
#
# - by **threshold**: drop a state whose probability is less than some share of the column's best;
# - by **mass**: keep the best states until together they hold some share of the column's total;
# - by **count**: keep a fixed number of the best states. This is **beam search**, and a beam of one is greedy, except that it counts STOP at the last word.
#
# Take a column with the probabilities 0.01, 0.05, 0.03, 0.01. A threshold of 0.4 keeps what reaches $0.4 \cdot 0.05$: states 1 and 2, counting from 0. Their shares of the total are 0.5 and 0.3, so a mass of 0.7 keeps the same two: state 1 alone falls short, and state 2 crosses the line.
#
# Here is our sentence under a beam of one. The cells that are struck out were computed and then dropped, so no backpointer may lead to them. VB is only second at *back*, and the best path dies with it. How wide must the beam be to save it? Then try `NVD` with sentences of your own, and look for one on which a beam of one goes wrong.

# %% tags=["experiment"]
play.pruned_trellis()

# %% [markdown]
# ### Exercise 8: prune a column (8 points)
#
# `column` holds log scores, at least one of them finite. Return the numbers of the states that pass **all three** rules, in any order, each rule being applied to the whole column:
#
# 1. the state's probability is at least `threshold` times the best one's;
# 2. the states ahead of it hold less than the share `mass` of the column's total probability;
# 3. it is among the `count` best; `None` means no limit.
#
# Never keep a state whose score is $-\infty$. Any other state is possible, even where `np.exp` of its score underflows to 0. The tests hold no ties and nothing exactly on a boundary.
#
# Floats set two traps. Deep in a long text the scores are around $-5000$, where `np.exp` gives 0, so subtract the best score first. And a running total can round to 1 before the faintest states are counted, so skip rule 2 when `mass` is 1.


# %% answer="prune"
def prune(column: Floats, threshold: float = 0, mass: float = 1, count: int | None = None) -> Ints:
    """The states of a column that are worth extending."""
    ### BEGIN SOLUTION
    order = np.argsort(-column)
    p = np.exp(column[order] - column[order[0]])
    ahead = (np.cumsum(p) - p) / p.sum()
    keep = (column[order] > -np.inf) & (p >= threshold) & ((ahead < mass) | (mass == 1))
    return order[keep][:count]
    ### END SOLUTION


# %% check="prune" points=8
lesson.check("prune")

# %% [markdown]
# The pruned decoder is Viterbi, stepping only from the states that `prune` leaves alive. It also counts the arcs that it looks at, which measures its work on any machine.


# %% given="pruned"
def pruned_viterbi(scores: Scores, **rule: Any) -> tuple[list[int], int]:
    """The best path that survives pruning, and the number of arcs looked at."""
    back, arcs = np.zeros(scores.local.shape, dtype=int), 0
    column = scores.start + scores.local[0]
    for t in range(1, len(back)):
        alive = np.array(list(prune(column, **rule)))
        candidates = column[alive, None] + scores.transition[alive]
        column, back[t] = candidates.max(axis=0) + scores.local[t], alive[candidates.argmax(axis=0)]
        arcs += candidates.size
    return list(backtrace(back, int(np.argmax(column + scores.stop)))), arcs


# %% [markdown]
# Pruning is a gamble. When the best path is dropped on the way, the decoder commits a **search error**: it returns a path that its own model scores lower. That is not the same as a **model error**, where the best-scoring path has wrong tags. Let us see what each rule buys on a sample of the sentences.

# %% tags=["experiment"]
if lesson.ready("backtrace", "viterbi", "prune"):
    best_paths = [list(viterbi(scores)[0]) for scores in sample]
    all_arcs = sum(len(scores.local) - 1 for scores in sample) * len(tagger.states) ** 2
    settings: dict[str, list[float]] = {
        "count": [1, 2, 3, 5],
        "threshold": [0.3, 0.1, 0.01, 0.001],
        "mass": [0.7, 0.9, 0.99, 0.999],
    }
    results = []
    for rule, values in settings.items():
        for value in values:
            found, arcs = zip(*(pruned_viterbi(scores, **{rule: value}) for scores in sample))
            errors = np.mean([a != b for a, b in zip(found, best_paths)])
            results.append((rule, value, sum(arcs) / all_arcs, float(errors)))
    plots.pruning(results)

# %% [markdown]
# ### Question 1: search errors and model errors (6 points)
#
# (a) Using the figure, say which rules give fewer search errors for the same work, and why. (b) A colleague's decoder tags about as accurately as yours, and they conclude that it must be correct. Explain why that does not follow, and propose a test that would settle it.

# %% [markdown] written="errors" points=6
# **Model answer.** (a) Threshold and mass. They adapt to the column: after an unambiguous word they keep one state, and after an unknown word many, while a fixed count wastes work on the first and is too narrow for the second. (b) Accuracy mixes model errors with search errors. Most words are easy, so a wrong path still has mostly right tags, and a search error can even repair a model error; greedy comes within a couple of points of Viterbi while missing the best path in a large share of sentences. Compare the score of the returned path with the best score found by enumeration on small random models.
#
# **Rubric.**
#
# - 1 point: Threshold or mass.
# - 2 points: They adapt to how peaked the column is.
# - 2 points: Why accuracy hides search errors.
# - 1 point: A test on the scores of paths, or against enumeration.

# %% [markdown]
# ## Pruning without errors
#
# Some states can be dropped at no risk at all. Let $k$ be the leader of a column and $i$ a state behind it. On the step to $j$, state $i$ gains $\ln a_{ij} - \ln a_{kj}$ on the leader. The most that it can gain, wherever the paths go next, is
#
# $$g_{ki} = \max_j \big( \ln a_{ij} - \ln a_{kj} \big).$$
#
# If $i$ is further behind than that, the leader is the better predecessor for *every* next state, and no backpointer will ever point to $i$. The table $g$ depends only on the transitions, so it is computed once for the whole corpus.
#
# In the toy model, N gains most on D by stepping to V: $0.7$ against $0.1$, a factor of 7. In the first column of `abc`, N is behind D by a factor of 10, so it is out of the race.
#
# ### Exercise 9: how much can a state gain? (4 points)
#
# From the log transitions, return the `(S, S)` table `gain[k, i]`. Take the maximum only over those `j` that `i` can step to. The gain is then $+\infty$ if `i` can go somewhere that `k` cannot, $-\infty$ if `i` can go nowhere, and never NaN.


# %% answer="greatest_gain"
def greatest_gain(transition: Floats) -> Floats:
    """gain[k, i]: the most that a path in state i can gain in one step on a path in state k."""
    ### BEGIN SOLUTION
    with np.errstate(invalid="ignore"):
        gains = transition[None, :, :] - transition[:, None, :]
    return np.where(transition > -np.inf, gains, -np.inf).max(axis=2)
    ### END SOLUTION


# %% check="greatest_gain" points=4
lesson.check("greatest_gain")

# %% [markdown]
# How many states of the real tagger stay in the race?

# %% tags=["experiment"]
if lesson.ready("viterbi_step", "greatest_gain"):
    gains, survivors = np.asarray(greatest_gain(log(tagger.transition))), []
    for scores in sample:
        column = scores.start + scores.local[0]
        for local in scores.local[1:]:
            survivors.append(np.sum(column + gains[column.argmax()] >= column.max()))
            column = np.asarray(viterbi_step(column, scores.transition, local)[0])
    print(f"on average {np.mean(survivors):.1f} of {len(gains)} states, with no search errors")

# %% [markdown]
# ## All sentences at once
#
# As in lesson 7, we can `pack` the sentences and take the same step in all of them with one call. But no matrix product takes a maximum, so here the gains do the saving.
#
# `advance` is the step for `B` sentences together, without the local scores; `gain` is the table from exercise 9. It starts from each sentence's leader, and then lets only the states that are still in the race improve on that. If most states are still in it, picking them out costs more than it saves, and `advance_all` simply tries every one. Either way the result is exact.


# %% given="advance"
def advance_all(previous: Floats, transition: Floats) -> Floats:
    """For each row of `previous` (B, S), the best score on arrival in each next state (B, S)."""
    if previous.size * len(transition) < 100_000:
        return (previous.T[:, :, None] + transition[:, None, :]).max(axis=0)
    arrival = np.empty(previous.shape)
    for k in range(0, len(previous), 512):  # so few sentences fit in the processor's cache
        scores = previous[k : k + 512].T.copy()  # a row for each state
        best, through_i = np.full(scores.shape, -np.inf), np.empty(scores.shape)
        for i in range(len(transition)):
            np.add(transition[i, :, None], scores[i], out=through_i)
            np.maximum(best, through_i, out=best)
        arrival[k : k + 512] = best.T
    return arrival


def advance(previous: Floats, transition: Floats, gain: Floats) -> Floats:
    """The same, by way of only those states that can still catch up with their leader."""
    leader = previous.argmax(axis=1)
    lead = previous[np.arange(len(previous)), leader, None]
    with np.errstate(invalid="ignore"):
        contender = (np.take(gain, leader, axis=0) + previous > lead).T.copy()  # (S, B)
    if len(previous) < 40 or np.count_nonzero(contender) > contender.size / 4:
        return advance_all(previous, transition)
    arrival = transition.take(leader, axis=0)
    arrival += lead
    for i in np.flatnonzero(contender.any(axis=1)):
        [rows] = contender[i].nonzero()
        through_i = previous[:, i][rows][:, None] + transition[i]
        arrival[rows] = np.maximum(arrival.take(rows, axis=0), through_i, out=through_i)
    return arrival


# %% [markdown]
# It returns no backpointers, and that is a second saving. Of the $S$ backpointers in a column the backtrace reads one. If we keep all the $\delta$ values, we can work out just that one when we need it:
#
# $$\hat s_{t-1} = \arg\max_i \; \delta_{t-1}(i) \, a_{i \hat s_t}.$$
#
# ### Exercise 10: decode a corpus (10 points)
#
# Given an `HMM` (probabilities, not logs) and a list of one or more arrays of symbol numbers, return a best path for each, in the order given. Every sequence is possible; ties are as before. Count in STOP, if the model has it. Lesson 7 describes the `Batch` that `pack(sequences)` returns, and its `columns`, `last` and `unpack`.
#
# **This exercise is about vectorising.** Loop over positions, not over sentences or tokens. 4 of the points are for speed on hundreds of long sequences. Any method that handles a position in all sequences at once is fast enough, with or without `advance`; calling `viterbi` on each sequence is not.


# %% answer="viterbi_batch"
def viterbi_batch(model: HMM, sequences: Sequence[Ints]) -> list[Ints]:
    """A best path for every sequence."""
    ### BEGIN SOLUTION
    batch, transition = pack(sequences), log(model.transition)
    gain, columns = greatest_gain(transition), batch.columns
    steps = [(slice(a.start, a.start + b.stop - b.start), b) for a, b in zip(columns, columns[1:])]
    delta = log(model.emission.T.copy()).take(batch.symbols, axis=0)
    delta[columns[0]] += log(model.start)
    for before, here in steps:
        delta[here] += advance(delta[before], transition, gain)
    states, into = np.empty(len(delta), dtype=int), transition.T.copy()
    states[batch.last] = np.argmax(delta[batch.last] + log(model.end), axis=1)
    for before, here in reversed(steps):
        states[before] = np.argmax(into.take(states[here], axis=0) + delta[before], axis=1)
    return batch.unpack(states)
    ### END SOLUTION


# %% check="viterbi_batch" points=10
lesson.check("viterbi_batch")

# %% tags=["experiment"]
if lesson.ready("viterbi", "viterbi_batch"):
    started = time.process_time()
    together = viterbi_batch(tagger, sequences)
    seconds = {"one at a time": one_at_a_time, "all at once": time.process_time() - started}
    agree = np.concatenate(exact) == np.concatenate(together)
    print(f"the same tag for {agree.mean():.2%} of words")
    plots.timings(seconds, len(gold))

# %% [markdown]
# ### Question 2: the best path and the best states (6 points)
#
# Posterior decoding, from lesson 7, picks at each position the state with the highest $\gamma_t(j) = p(s_t = j \mid o)$. Suppose that a two-word sentence has just three possible paths: N V with the conditional probability 0.4, D N with 0.35 and V N with 0.25. What does each decoder return? What is each one best at, and which would you use if the tags go on to a parser that rejects impossible sequences?

# %% [markdown] written="decoders" points=6
# **Model answer.** Viterbi returns N V. Posterior decoding returns N N: at the first position N has 0.4 against 0.35 and 0.25, and at the second N has 0.6. That path has probability 0. Viterbi maximises the chance that the whole sequence is right; posterior decoding maximises the expected number of right tags (1.0 here, against 0.8). The parser needs Viterbi, whose path is always possible.
#
# **Rubric.**
#
# - 1 point: Viterbi returns N V.
# - 2 points: Posterior decoding returns N N, with its posteriors.
# - 1 point: Viterbi is best at getting the whole sequence right.
# - 1 point: Posterior decoding is best at the expected number of right tags.
# - 1 point: The parser needs Viterbi, since the other path can be impossible.

# %% [markdown]
# ## What you found
#
# - A choice that looks best now can be undone by the next word. One path for each state is enough to be safe, and backpointers recover the winner.
# - Viterbi is the forward algorithm with max in place of the sum. Trigrams need only more states, and $n$-best lists more paths in each cell.
# - Most of a tagger's trellis is hopeless. Pruning trades that work against search errors, and a bound on what a state can gain removes much of it for free.
#
# So far the model has been given, or counted from tagged text. Lesson 9 learns one from text alone.
#
# **Read on.** Viterbi (1967), *Error bounds for convolutional codes and an asymptotically optimum decoding algorithm*. Rabiner (1989), *A tutorial on hidden Markov models and selected applications in speech recognition*. Goodman (1999), *Semiring parsing*. Jurafsky and Martin, *Speech and Language Processing*, on sequence labelling.

# %% tags=["experiment"]
lesson.progress()
