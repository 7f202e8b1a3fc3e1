# %% [markdown]
# # 12. Word alignment
#
# *The white house* is *la casa blanca*. Suppose that you have a thousand such translations, and no dictionary and no Spanish. Can you work out which word translates which? You can, and the tools are ones that you already own: this lesson's model is an HMM whose hidden states are the positions of another sentence.
#
# By the end you will be able to
#
# - learn a bilingual dictionary from translated sentences with EM (IBM Model 1);
# - add word order with an HMM whose transitions are tied across all sentences;
# - read off links with Viterbi, and score them against links made by people.
#
# **Time:** about three hours. **Before this:** lessons 7 to 9.
#
# Run the cells in order, and the check after each exercise. If you are stuck, open the hints under the check, one at a time. Plain loops earn full marks throughout, though NumPy makes the experiments much quicker. In every exercise, leave the arguments unchanged: no marks depend on it, but the experiments use them again.

# %% given="setup"
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from hmmcourse import Lesson, data
from hmmcourse.arrays import Floats, Ints
from hmmcourse.batch import pack
from hmmcourse.examples.l12_alignment import HOUSES, Lexicon, Links, number_entries
from hmmcourse.hmm import HMM, Scores
from hmmcourse.play import l12_alignment as play
from hmmcourse.plots import l12_alignment as plots

lesson = Lesson("12_alignment")

# %% [markdown]
# ## Links, and how to score them
#
# Call the English sentence the **source**, $\mathbf{e}$, with $I$ words, and the Spanish one the **target**, $\mathbf{f}$, with $T$. Today positions are the very thing that we compute, so **they count from 0 everywhere**, in formulas as in code: $e_i$ is `source[i]`, and $f_t$ is `target[t]`. An **alignment** is a set of links. The link `(i, t)` joins $e_i$ to $f_t$, so *white house* and *casa blanca* have the links `{(1, 0), (0, 1)}`.
#
# Our data is the English–Spanish part of XL-WA, whose dev and test pairs were aligned by people. We call their links **gold**. A **link matrix** shows an alignment at a glance:

# %% tags=["experiment"]
train, dev, test = data.parallel("xlwa")  # or the path of your own file of pairs and links
print(train, dev, test, sep="\n")
shown = next((k for k, pair in enumerate(dev.pairs) if 12 <= len(pair.source) <= 18), 0)
plots.gold_links(dev.pairs[shown])

# %% [markdown]
# Links mostly run along the diagonal, with small detours. A word may have several links, or none.
#
# Let $A$ be all the links that a system predicts for a corpus, and $G$ all the gold ones. **Precision** is $|A \cap G| / |A|$, **recall** is $|A \cap G| / |G|$, and the **alignment error rate** is
#
# $$\mathrm{AER} = 1 - \frac{2 \, |A \cap G|}{|A| + |G|}.$$
#
# That is 1 minus the F1 of lesson 11, so lower is better. (Some corpora also mark links that are merely *possible*, which AER forgives but does not demand. Ours has only sure ones.)
#
# Suppose that in one sentence we predict 3 links, 2 of them among its 4 gold links, and in another we predict its single gold link and nothing else. Then $\mathrm{AER} = 1 - 2 \cdot 3 / (4 + 5) = 1/3$.
#
# ### Exercise 1: alignment error rate (10 points)
#
# `predicted` and `gold` hold a set of links for each sentence pair, in the same order. Return the AER of the whole corpus: add up the counts over the sentences, and divide once. Any of the sets may be empty. If there are no links at all, return 0.


# %% answer="alignment_error_rate"
def alignment_error_rate(predicted: Sequence[Links], gold: Sequence[Links]) -> float:
    """0 if the predicted links are exactly the gold ones, and 1 if they have none in common."""
    ### BEGIN SOLUTION
    shared = sum(len(ours & theirs) for ours, theirs in zip(predicted, gold))
    total = sum(map(len, predicted)) + sum(map(len, gold))
    return 1 - 2 * shared / total if total else 0.0
    ### END SOLUTION


# %% check="alignment_error_rate" points=10
lesson.check("alignment_error_rate")

# %% [markdown]
# ## IBM Model 1
#
# Here is a story of how the target was written. For each target position $t$, pick a source position $s_t$, and then let the word there emit $f_t$ with the **translation probability** $b_e(f) = p(f \mid e)$. The choices $s_t$ are the hidden states, and they give the links.
#
# Some target words translate nothing, like the *a* of *veo a María*, "I see María". For them we offer one more choice, the **empty word** $\varnothing$, which has no position. A target word that it emits gets no link.
#
# **Model 1** is the simplest such story: all $I + 1$ choices are equally likely, whatever came before. Taking the length $T$ as given, the choices are independent, so the sum over all $(I + 1)^T$ alignments falls apart into one small sum for each word:
#
# $$p(\mathbf{f} \mid \mathbf{e}) = \prod_t \frac{z_t}{I + 1}, \qquad z_t = b_\varnothing(f_t) + \sum_i b_{e_i}(f_t).$$
#
# Each choice's share of that sum is its posterior: $\gamma_t(i) = p(s_t = i \mid \mathbf{e}, \mathbf{f}) = b_{e_i}(f_t) / z_t$, and likewise for $\varnothing$.
#
# All that one sentence pair needs is a `(T, I + 1)` array, `local`, with a row for each target word and a column for each choice. The empty word's column comes first, so **position $i$ is in column $i + 1$**. For example, with the posteriors $\gamma$ on the right:
#
# | `local` | ∅ | the ($i = 0$) | house ($i = 1$) | | $\gamma$ | ∅ | the | house |
# |---|---|---|---|---|---|---|---|---|
# | **la** | 0.1 | 0.6 | 0.1 | | **la** | 0.125 | 0.75 | 0.125 |
# | **casa** | 0.1 | 0.1 | 0.3 | | **casa** | 0.2 | 0.2 | 0.6 |
#
# Here $p(\mathbf{f} \mid \mathbf{e}) = \frac{0.8}{3} \cdot \frac{0.5}{3} = 0.0444$.
#
# Where does the table $b$ come from? From EM, as we shall see: count the links in proportion to $\gamma$, and go round again. Press **Next**, and watch the links sharpen. *Blanca* meets *white* and *house* equally often, so why does *white* win it? Delete *the flower*, and see which words can no longer be told apart. Then add a pair of your own.

# %% tags=["experiment"]
play.sharpening()

# %% [markdown]
# ### Exercise 2: the E step (12 points)
#
# `local` holds probabilities, not logs, and every row has a positive entry. Return the pair `(gamma, log_likelihood)`: the posteriors, in the shape of `local`, and the natural logarithm of $p(\mathbf{f} \mid \mathbf{e})$. It must stay finite for hundreds of target words.


# %% answer="link_posteriors"
def link_posteriors(local: Floats) -> tuple[Floats, float]:
    """For each target word, how likely each source position is to have emitted it; ln p(f|e)."""
    ### BEGIN SOLUTION
    totals = local.sum(axis=1, keepdims=True)
    return local / totals, float(np.log(totals / local.shape[1]).sum())
    ### END SOLUTION


# %% check="link_posteriors" points=12
lesson.check("link_posteriors")

# %% [markdown]
# If we had links, we would count them to get $b$. We have none, so, as in Baum–Welch, we count each possible link in proportion to its posterior:
#
# $$c(e, f) = \sum_{\text{pairs}} \; \sum_{t:\, f_t = f} \; \sum_{i:\, e_i = e} \gamma_t(i), \qquad b_e(f) = \frac{c(e, f)}{\sum_{f'} c(e, f')}.$$
#
# The two steps normalise in opposite directions. In the E step, each *target* token shares out one count. In the M step, each *source* word shares out one unit of probability.
#
# Try it on `HOUSES`: *the house, la casa*; *the flower, la flor*; *white house, casa blanca*. With a uniform table, every $\gamma$ is 1/3. So *house* collects 1/3 for *la*, 1/3 for *blanca* and, meeting it twice, 2/3 for *casa*. That makes $b_\text{house}(\text{casa}) = 1/2$. Next time round, *house* claims more of *casa*, which leaves *blanca* to *white*.
#
# **Storing the table.** Five thousand words on each side would make 25 million cells, but two words that never share a sentence pair never get a count. So we number only the $K$ **entries** $(e, f)$ that do occur, and keep $b$ as a flat array, `table`, of shape `(K,)`. Each sentence pair becomes a **grid** of entry numbers, and `table[grid]` is its `local`. `number_entries` lower-cases the words and does the numbering. It returns the grids and a **lexicon**, whose arrays `source` and `target` give the two words of each entry.

# %%
toy, toy_grids = number_entries(HOUSES)
print("source word of each entry:", toy.source, toy.source_words)
print("target word of each entry:", toy.target, toy.target_words)
print("grid of 'the house', 'la casa':", toy_grids[0], sep="\n")

# %% [markdown]
# ### Exercise 3: the M step (14 points)
#
# `grids` and `gammas` hold an array for each sentence pair: its entry numbers and its posteriors, in the same shape. Entry `k` belongs to the source word numbered `lexicon.source[k]`, so $K$ is `len(lexicon.source)`. Return the new table, of shape `(K,)`.
#
# A word may occur twice in a sentence, so an entry may occur several times in one grid, and every occurrence counts. An entry with no count gets 0, even if its source word has no count at all. If you want speed, `np.bincount(numbers, weights, minlength)` adds up weights by number, given flat arrays.


# %% answer="reestimate"
def reestimate(lexicon: Lexicon, grids: Sequence[Ints], gammas: Sequence[Floats]) -> Floats:
    """p(target word | source word) for every entry, from the expected counts of links."""
    ### BEGIN SOLUTION
    entries, weights = np.concatenate(grids, axis=None), np.concatenate(gammas, axis=None)
    counts = np.bincount(entries, weights, minlength=len(lexicon.source))
    totals = np.bincount(lexicon.source, counts)[lexicon.source]
    return counts / np.where(totals > 0, totals, 1)
    ### END SOLUTION


# %% check="reestimate" points=14
lesson.check("reestimate")

# %% [markdown]
# EM takes the two steps in turn. Model 1's log-likelihood is concave in the table, so unlike Baum–Welch it has no poor local optimum to fall into, and a uniform start will do.


# %% given="model1"
def model1(lexicon: Lexicon, grids: Sequence[Ints], rounds: int) -> Iterator[tuple[Floats, float]]:
    """After each round of EM: the new table, and the log-likelihood of the one before."""
    table: Floats = np.full(len(lexicon.source), 1 / len(lexicon.target_words))
    for _ in range(rounds):
        gammas, likelihoods = zip(*(link_posteriors(table[grid]) for grid in grids))
        table = np.asarray(reestimate(lexicon, grids, [np.asarray(gamma) for gamma in gammas]))
        yield table, sum(likelihoods)


# %%
if lesson.ready("link_posteriors", "reestimate"):
    toy_tables = [table for table, _ in model1(toy, toy_grids, 10)]
    for done in (1, 10):
        print(f"after round {done}")
        plots.print_translations(toy, toy_tables[done - 1], ["the", "house", "flower", "white"])

# %% [markdown]
# Nobody told it that *blanca* means *white*, and it got there without looking at word order. As the choices in Model 1 are independent, the best alignment just takes the best source position for each target word.
#
# ### Exercise 4: Model 1's links (8 points)
#
# Return the set of links `(i, t)` that joins each target word to the source word with the highest value in its row of `local`. If that is the empty word, make no link. A link holds a position, not a column. Where columns tie, choose any one of them. The `local` of exercise 2 gives `{(0, 0), (1, 1)}`.


# %% answer="best_links"
def best_links(local: Floats) -> Links:
    """The links (source position, target position) of Model 1's best alignment."""
    ### BEGIN SOLUTION
    return {(column - 1, t) for t, column in enumerate(local.argmax(axis=1).tolist()) if column}
    ### END SOLUTION


# %% check="best_links" points=8
lesson.check("best_links")

# %% [markdown]
# Now for the real corpus. An aligner learns from the very sentences that it has to align, so EM gets the words of all three parts, but never a link. The dev links guide our choices, and the test links stay unread until the end.

# %% tags=["experiment"]
pairs = dev.pairs + test.pairs + train.pairs
dev_part, test_part = slice(len(dev.pairs)), slice(len(dev.pairs), len(dev.pairs + test.pairs))
gold = [set(pair.links) for pair in pairs]
if lesson.ready("alignment_error_rate", "link_posteriors", "reestimate", "best_links"):
    lexicon, grids = number_entries(pairs)
    cells = len(lexicon.source_words) * len(lexicon.target_words)
    print(f"{len(lexicon.source):,} entries, where a full table would have {cells:,}")
    first_rounds = list(model1(lexicon, grids, 5))
    first_errors = [
        alignment_error_rate([set(best_links(b[grid])) for grid in grids[dev_part]], gold[dev_part])
        for b, _ in first_rounds
    ]
    first_table = first_rounds[-1][0]
    first_links = [set(best_links(first_table[grid])) for grid in grids]
    print("the likeliest translations, from common words to a rare one:")
    plots.print_translations(lexicon, first_table, plots.sample_words(pairs))
    print(f"AER on dev: {first_errors[-1]:.3f}")
    plots.links(dev.pairs[shown], {"Model 1": first_links[shown]})

# %% [markdown]
# ### Question 1: what Model 1 cannot know (6 points)
#
# The dictionary is good for common words and poor for rare ones, and many links stray far from the diagonal. (a) A source sentence holds *the* twice, and its target holds *la* twice. What does Model 1 do with them, and could more data help? (b) A source word that occurs in only one sentence of the corpus tends to collect links from several unrelated target words. Explain why, from the way the table is normalised.

# %% [markdown] written="model1" points=6
# **Model answer.** (a) The two columns for *the* are identical, since the table knows words and not positions. Both *la* have the same tie, so a fixed rule links both to the same *the* and at least one link is wrong. No amount of data helps: shuffling either sentence leaves the model's probability unchanged. (b) Each source word has one unit of probability to share out. A frequent word must spread it over the targets of all its sentences, while this word spends it all on the few words of one sentence. Its $b_e(f)$ is then large for every one of them, and beats the true source of any target word that is itself rare or loosely translated. That raises the likelihood, so EM keeps it.
#
# **Rubric.**
#
# - 2 points: The two columns are identical, so they tie.
# - 1 point: It is the model, not the data, that lacks position.
# - 2 points: The rare word's probability is concentrated on one sentence.
# - 1 point: So it outbids the true source.

# %% [markdown]
# ## Word order as a Markov chain
#
# Look at the gold links again: going down the rows, each is usually close to the one before, and most often one step to its right. So let $s_t$ depend on $s_{t-1}$, and the story becomes an HMM.
#
# | | tagging | alignment |
# |---|---|---|
# | observations | words | target words |
# | states | tags | positions in this pair's source |
# | emissions | $p(\text{word} \mid \text{tag})$ | $b_{e_i}(f_t)$, from the word at position $i$ |
# | transitions | one for each pair of tags | one for each **jump** $d = j - i$, from position $i$ to $j$ |
#
# Every sentence pair has its own HMM, with its own number of states, so its transitions cannot be learnt from that pair alone. We **tie** them, as in lesson 9: going from position 2 to 3 is the same event as going from 17 to 18, in any sentence. One weight $r(d)$ for each jump serves the whole corpus. Not every jump is available everywhere, since none may leave the sentence, so each row is normalised over those that are:
#
# $$m_{ij} = \frac{r(j - i)}{\sum_{k=0}^{I-1} r(k - i)}.$$
#
# Take $r(-2), \dots, r(2) = 1, 1, 2, 6, 2$ and three source words. From position 0, the jumps are 0, 1 and 2, with the weights 2, 6, 2, so its row is $(0.2, 0.6, 0.2)$. From position 2 they are −2, −1 and 0, and the row is $(0.25, 0.25, 0.5)$.
#
# ### Exercise 5: from jumps to transitions (14 points)
#
# `jumps[d]` is the positive weight $r(d)$, which may be a whole number. It has every jump that a sentence of `length` words allows, and perhaps wider ones. Return $m$, of shape `(length, length)` and indexed `[previous, next]`. The empty word plays no part yet, so row `i` is position $i$.


# %% answer="jump_matrix"
def jump_matrix(jumps: Mapping[int, float], length: int) -> Floats:
    """The probability of moving from each source position to each other."""
    ### BEGIN SOLUTION
    weights = np.array([[jumps[j - i] for j in range(length)] for i in range(length)])
    return weights / weights.sum(axis=1, keepdims=True)
    ### END SOLUTION


# %% check="jump_matrix" points=14
lesson.check("jump_matrix")

# %% [markdown]
# **The empty word** needs care, because it has no position to jump from. With a single empty state, the chain would forget its place at every untranslated word. The remedy is the one behind trigram states: put what must be remembered into the state. We give each position an empty **twin**, which emits as $\varnothing$ does and means "the last real position was $i$".
#
# From either $i$ or its twin, the chain goes to $i$'s twin with a fixed probability $p_0$, and otherwise jumps from $i$ as usual. Numbering the $I$ real states first and their twins after them, with $p_0 = 0.2$:
#
# | $m$ | 0 | 1 | | $a$ | 0 | 1 | twin of 0 | twin of 1 |
# |---|---|---|---|---|---|---|---|---|
# | **0** | 0.25 | 0.75 | | **0** | 0.2 | 0.6 | 0.2 | 0 |
# | **1** | 0.5 | 0.5 | | **1** | 0.4 | 0.4 | 0 | 0.2 |
# | | | | | **twin of 0** | 0.2 | 0.6 | 0.2 | 0 |
# | | | | | **twin of 1** | 0.4 | 0.4 | 0 | 0.2 |
#
# ### Exercise 6: add the empty word (10 points)
#
# `moves` is $m$, of shape `(I, I)`, and `empty` is $p_0$. Return the transition matrix $a$, of shape `(2I, 2I)`. State `i` is position $i$, and state `I + i` is its twin.


# %% answer="with_empty_word"
def with_empty_word(moves: Floats, empty: float) -> Floats:
    """The transitions among the source positions and their empty twins."""
    ### BEGIN SOLUTION
    rows = np.hstack([(1 - empty) * moves, empty * np.eye(len(moves))])
    return np.vstack([rows, rows])
    ### END SOLUTION


# %% check="with_empty_word" points=10
lesson.check("with_empty_word")

# %% [markdown]
# That completes the model. It starts at any position with equal probability, and has no STOP, since $T$ is given. We fix $p_0 = 0.2$.


# %% given="hmm"
def pair_hmm(local: Floats, jumps: Mapping[int, float], empty: float = 0.2) -> HMM:
    """The HMM of one sentence pair. Its symbol t stands for the target word in row t of `local`."""
    length = local.shape[1] - 1
    start = np.repeat([1 - empty, empty], length) / length
    transition = with_empty_word(np.asarray(jump_matrix(jumps, length)), empty)
    columns = [*range(1, length + 1)] + [0] * length  # every twin emits as the empty word does
    return HMM(start, np.asarray(transition), local[:, columns].T)


# %% [markdown]
# Nothing about inference is new. Here are the forward–backward algorithm of lesson 7 and the decoder of lesson 8, unchanged.

# %% given="borrowed"
from autograder.answers import borrow

posteriors_batch = borrow("07_forward_backward", "posteriors_batch")
viterbi = borrow("08_viterbi", "viterbi")

# %% [markdown]
# ### Exercise 7: the HMM's links (10 points)
#
# `scores` is the trellis of one sentence pair, with $T$ positions and $2I$ states numbered as in exercise 6, so `scores.local` has shape `(T, 2I)`. `viterbi(scores)` returns `(path, score)`. Return the set of links `(i, t)` of a best path. A target word that is emitted by a twin gets no link. The tests hold no ties.


# %% answer="viterbi_links"
def viterbi_links(scores: Scores) -> Links:
    """The links (source position, target position) of the best path."""
    ### BEGIN SOLUTION
    path, _ = viterbi(scores)
    return {(state, t) for t, state in enumerate(path) if state < len(scores.start) // 2}
    ### END SOLUTION


# %% check="viterbi_links" points=10
lesson.check("viterbi_links")

# %% [markdown]
# Take *the house , the flower* and *la casa , la flor*. The two words *the* have the same translation probabilities, but a chain that favours jumps of +1 can tell them apart:


# %% given="align"
def hmm_links(local: Floats, jumps: Mapping[int, float]) -> Links:
    """The best alignment of one sentence pair."""
    return set(viterbi_links(pair_hmm(local, jumps).scores(np.arange(len(local)))))


# %%
dictionary = {"the": "la", "house": "casa", ",": ",", "flower": "flor"}
english, spanish = ["∅", "the", "house", ",", "the", "flower"], ["la", "casa", ",", "la", "flor"]
twice = np.array([[0.5 if dictionary.get(e) == f else 0.01 for e in english] for f in spanish])
forwards = {d: 6.0 if d == 1 else 1.0 for d in range(-4, 5)}
if lesson.ready("best_links", "jump_matrix", "with_empty_word", "viterbi_links"):
    print("Model 1:", sorted((int(i), int(t)) for i, t in best_links(twice)))
    print("HMM:    ", sorted((int(i), int(t)) for i, t in hmm_links(twice, forwards)))

# %% [markdown]
# ## Learning the jumps
#
# Forward–backward supplies both kinds of expected count. The state posteriors $\gamma$ go to your `reestimate`, with the twins added together into the empty word's column. The pair posteriors, summed over the positions, give the expected number of steps from each state to each other, $\sum_t \xi_t(i, j)$. Tied parameters pool their counts, so all the steps with the same jump go into one total.
#
# A step *into* a real state $j$, from $i$ or from $i$'s twin, is a jump of $j - i$. A step into a twin is no jump at all: $p_0$ pays for it. With two source words:
#
# | steps | 0 | 1 | twin of 0 | twin of 1 |
# |---|---|---|---|---|
# | **0** | 0.1 | 1.2 | 0.4 | 0 |
# | **1** | 0.2 | 0.3 | 0 | 0.2 |
# | **twin of 0** | 0.1 | 0.3 | 0.1 | 0 |
# | **twin of 1** | 0.05 | 0 | 0 | 0.05 |
#
# Jump $+1$ has the count $1.2 + 0.3 = 1.5$, jump $-1$ has $0.2 + 0.05 = 0.25$, and jump 0 has $0.1 + 0.3 + 0.1 + 0 = 0.5$.
#
# ### Exercise 8: count the jumps (10 points)
#
# `steps` has shape `(2I, 2I)` and is indexed `[previous, next]`. Return a dictionary from each jump, $-(I - 1)$ to $I - 1$, to its expected count. Do not normalise. A jump whose count is 0 may be left out.


# %% answer="jump_counts"
def jump_counts(steps: Floats) -> dict[int, float]:
    """The expected number of jumps of each width."""
    ### BEGIN SOLUTION
    length = len(steps) // 2
    moves = steps[:length, :length] + steps[length:, :length]
    return {d: float(np.trace(moves, d)) for d in range(1 - length, length)}
    ### END SOLUTION


# %% check="jump_counts" points=10
lesson.check("jump_counts")

# %% [markdown]
# The new weight $r(d)$ is the pooled count of $d$. This is the usual shortcut and not quite an exact M step, because it ignores which jumps were available in each row; so we shall watch that the likelihood does rise.
#
# Unlike Model 1, the HMM has poor local optima, so it starts from Model 1's table. The jumps start uniform: we do not even tell it that sentences run forwards. Pairs whose sources are equally long share a transition matrix, and go through forward–backward as one batch.


# %% given="training"
def train_hmm(
    lexicon: Lexicon, grids: Sequence[Ints], table: Floats, rounds: int
) -> Iterator[tuple[Floats, dict[int, float], float]]:
    """After each round of EM: the new table and jumps, and the log-likelihood of those before."""
    groups = defaultdict(list)  # the grids, by the length of their source
    for grid in grids:
        groups[grid.shape[1] - 1].append(grid)
    stacks = [np.vstack(group) for group in groups.values()]
    # One HMM serves a whole stack, and each sentence is a run of that stack's row numbers.
    ends = [np.cumsum([len(grid) for grid in group]) for group in groups.values()]
    batches = [pack(np.split(np.arange(end[-1]), end[:-1])) for end in ends]
    jumps = dict.fromkeys(range(1 - max(groups), max(groups)), 1.0)
    for _ in range(rounds):
        gammas, likelihood = [], 0.0
        counts = dict.fromkeys(jumps, 1e-6)  # so that no jump becomes impossible
        for length, stack, batch in zip(groups, stacks, batches):
            hmm = pair_hmm(table[stack], jumps)
            local = hmm.emission.T[batch.symbols]
            state, steps, totals = posteriors_batch(
                hmm.start, hmm.transition, local, hmm.end, batch
            )
            real, twins = np.hsplit(state[batch.place], [length])  # in the stack's order again
            gammas.append(np.column_stack([twins.sum(axis=1), real]))
            likelihood += totals.sum()
            for d, count in jump_counts(steps).items():
                counts[d] += count
        table, jumps = np.asarray(reestimate(lexicon, stacks, gammas)), counts
        yield table, jumps, likelihood


# %% tags=["experiment"]
everything = [
    *("alignment_error_rate", "link_posteriors", "reestimate", "best_links"),
    *("jump_matrix", "with_empty_word", "viterbi_links", "jump_counts"),
]
if lesson.ready(*everything):
    rounds = list(train_hmm(lexicon, grids, first_table, 5))
    errors = [
        alignment_error_rate([hmm_links(b[grid], r) for grid in grids[dev_part]], gold[dev_part])
        for b, r, _ in rounds
    ]
    chosen = int(np.argmin(errors)) + 1
    table, jumps, _ = rounds[chosen - 1]
    print(f"lowest AER on dev: {min(errors):.3f}, after round {chosen} of the HMM")
    n_words = sum(map(len, grids))
    likelihoods = [value for _, value in first_rounds] + [value for _, _, value in rounds]
    bits = [-value / n_words / np.log(2) for value in likelihoods]
    plots.learning(bits, first_errors + errors, len(first_rounds))

# %% [markdown]
# The left panel is the likelihood, turned into the cross-entropy of lesson 2. Within each model it improves in every round. The error rate need not follow it: likelihood is what EM is after, and good links are a by-product. So we keep the round that did best on dev. What has it learnt about word order?

# %% tags=["experiment"]
if lesson.ready(*everything):
    plots.jumps(jumps, dev.pairs)
    found = [hmm_links(table[grid], jumps) for grid in grids[: test_part.stop]]
    plots.links(dev.pairs[shown], {"Model 1": first_links[shown], "HMM": found[shown]})

# %% [markdown]
# A step of one to the right is by far the commonest, as it is in the gold links that EM never saw. That preference pulls the strays towards their neighbours, and often carries the chain across words too rare to have a reliable translation. It has a price where the word order really changes. Here is the short dev pair on which the HMM does worst against Model 1.

# %% tags=["experiment"]
if lesson.ready(*everything):
    short = [k for k, pair in enumerate(dev.pairs) if len(pair.source) <= 18] or [shown]
    worst = max(short, key=lambda k: len(first_links[k] & gold[k]) - len(found[k] & gold[k]))
    plots.links(dev.pairs[worst], {"Model 1": first_links[worst], "HMM": found[worst]})

# %% [markdown]
# ## Both directions, and the test
#
# Our story gives each target word at most one link, so the direction matters. A cheap way to find the reliable links is to train a second aligner with the languages exchanged, and keep only the links on which the two agree. With every choice now made, we can open the test links. For scale we include a guess that reads no words at all, and draws the diagonal.

# %% tags=["experiment"]
if lesson.ready(*everything):
    back_lexicon, back_grids = number_entries([data.Pair(f, e, frozenset()) for e, f, _ in pairs])
    back_start, _ = list(model1(back_lexicon, back_grids, 5))[-1]
    back_table, back_jumps, _ = list(train_hmm(back_lexicon, back_grids, back_start, chosen))[-1]
    back = [
        {(i, t) for t, i in hmm_links(back_table[g], back_jumps)} for g in back_grids[test_part]
    ]
    systems = {
        "diagonal": [
            {(int((t + 0.5) * len(e) / len(f)), t) for t in range(len(f))} for e, f, _ in test.pairs
        ],
        "Model 1": first_links[test_part],
        "HMM": found[test_part],
        "HMM, other direction": back,
        "links in both HMMs": [ours & theirs for ours, theirs in zip(found[test_part], back)],
        "links in either HMM": [ours | theirs for ours, theirs in zip(found[test_part], back)],
    }
    print(f"{test.name}\n{'':22}{'precision':>10}{'recall':>8}{'AER':>8}")
    for name, predicted in systems.items():
        right = sum(len(ours & theirs) for ours, theirs in zip(predicted, gold[test_part]))
        precision, recall = (right / sum(map(len, side)) for side in (predicted, gold[test_part]))
        error = alignment_error_rate(predicted, gold[test_part])
        print(f"{name:22}{precision:10.3f}{recall:8.3f}{error:8.3f}")

# %% [markdown]
# ### Question 2: one direction or two (6 points)
#
# (a) *He will sing* is *cantará*, and *however* is *sin embargo*. With English as the source, which of these can the HMM align completely, and why? (b) Use the table to say what keeping only the shared links does to precision and to recall, and explain both. (c) To build a dictionary, would you take the links in both HMMs or those in either? Why?

# %% [markdown] written="directions" points=6
# **Model answer.** (a) Only *however*: both Spanish words can come from the same state, with a jump of 0. *Cantará* is one observation and so has one state; it can be linked to just one of the three English words. (b) Precision rises, because the two models make different mistakes (their rare words collect different strays), so a link that both choose is seldom wrong. Recall falls, because the shared links are a subset of each model's, and are one-to-one, which loses part of every phrase like those in (a). (c) The shared links: a dictionary needs reliable entries, and a word missed in one sentence can be found in another.
#
# **Rubric.**
#
# - 2 points: Only *however*, since each target word has one state.
# - 1 point: Precision rises, with the cause.
# - 1 point: Recall falls, with the cause.
# - 2 points: A choice argued from precision and recall.
#
# Accept the links in either HMM if the choice is argued from phrases or rare words.

# %% [markdown]
# ## What you found
#
# - Which words occur together is enough for EM to learn a dictionary, with no links to learn from.
# - Alignment is an HMM whose states are positions. Tying the transitions by jump lets sentences of every length share what they know about word order, and that removes many of Model 1's errors.
# - A simple model is a good start for a richer one, and a few gold links, not the likelihood, say when to stop.
#
# You needed no new algorithm. Expected counts, a trellis, and a best path have now tagged words, found names and aligned translations. The attention of a neural translation model is a descendant of $\gamma$: for each target word, a distribution over source positions.
#
# Two lessons remain. Lesson 13 goes back to tagging without labels, with a better teacher than likelihood. Lesson 14 replaces the features of lesson 11 by neural networks.
#
# **Read on.** Brown, Della Pietra, Della Pietra and Mercer (1993), *The mathematics of statistical machine translation: parameter estimation*. Vogel, Ney and Tillmann (1996), *HMM-based word alignment in statistical translation*. Och and Ney (2003), *A systematic comparison of various statistical alignment models*, for the empty twins, AER and combining directions. XL-WA is by Sapienza NLP and Babelscape.

# %% tags=["experiment"]
lesson.progress()
