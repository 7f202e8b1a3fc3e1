# %% [markdown]
# # 13. Contrastive estimation
#
# *The ferry left without us.* Why did somebody write that? To explain it you would need to know about boats, and timetables, and how the writer's morning went. But why did they write that, and not *Ferry the left without us*? For this you need only grammar. Can a tagger learn more from the smaller question?
#
# By the end you will be able to
#
# - give an HMM's emissions features, and still train it by EM;
# - train a log-linear model on untagged text, by setting each sentence against damaged copies of itself;
# - pack many sentences into a lattice, and run forward-backward over them all at once;
# - choose a setting without labels, and say what each kind of damage can and cannot teach.
#
# **Time:** about five hours. **Before this:** lessons 7, 9 and 11. The code that you need from them is given here.
#
# Run the cells in order, and the check after each exercise. If you are stuck, open the hints under the check, one at a time. Plain loops earn full marks. You may call your earlier answers: a mistake in one of them costs marks only in its own exercise. No answer should change its arguments.

# %% given="setup"
import itertools
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import scipy
from scipy.sparse import csc_array, csr_array

from hmmcourse import Lesson, data
from hmmcourse.arrays import Floats, Ints
from hmmcourse.batch import pack
from hmmcourse.examples.l09_baum_welch import Counts
from hmmcourse.examples.l11_crf import Weights, feature_matrix, flatten, unflatten
from hmmcourse.examples.l13_contrastive import (
    TOY,
    TOY_LATTICE,
    TOY_WORDS,
    Arc,
    Bools,
    Lattices,
    Lexicon,
    Tables,
    pack_lattices,
    spelled,
)
from hmmcourse.hmm import HMM, Scores
from hmmcourse.page.bar import progress
from hmmcourse.play import l13_contrastive as play
from hmmcourse.plots import l13_contrastive as plots

lesson = Lesson("13_contrastive")

# %% [markdown]
# The next cell holds lesson 9's EM and Bayesian HMM, with the forward-backward code that they use, and lesson 11's `word_shape`. Run it and read on.

# %% given="earlier"
from autograder.answers import borrow

posteriors = borrow("09_baum_welch", "posteriors")
train = borrow("09_baum_welch", "train")
maximise = borrow("09_baum_welch", "maximise")
bayesian_step = borrow("09_baum_welch", "bayesian_step")
flat_model = borrow("09_baum_welch", "flat_model")
encode_all = borrow("09_baum_welch", "encode_all")
best_states = borrow("09_baum_welch", "best_states")
word_shape = borrow("11_crf", "word_shape")

# %% [markdown]
# ## Where lesson 9 left us
#
# We have a text with no tags, and a **tag dictionary** that lists the tags that each word may have. There are $S$ tags and $V$ word types, both numbered from 0. A sentence is $o = o_1 \dots o_T$, with at least one word, and $s$ is a path of tags. Logarithms are natural; formulas count positions from 1, and code from 0.
#
# As in lesson 9, we read the dictionary off the true tags. The **full** dictionary lists every word of the text, which no real dictionary does. The **partial** one is thinned to the words seen at least ten times, and lets the others take any tag.
#
# ### Exercise 1: a thinned dictionary (6 points)
#
# `observed` holds the word number of every token in a text, and `gold` its tag number. Return an array of booleans with shape `(n_words, n_tags)`, indexed `[word, tag]`. A word with at least `least` tokens is allowed just the tags that it has in the text. Any other word, even one that never occurs, is allowed every tag. `least` is 1 or more.
#
# If word 0 occurs twice, both times with tag 1, and word 1 occurs once, then with two tags and `least=2` the rows are `[False, True]` and `[True, True]`.


# %% answer="tag_dictionary"
def tag_dictionary(observed: Ints, gold: Ints, n_words: int, n_tags: int, least: int) -> Bools:
    """Which tags each word may have, if only the frequent words are listed."""
    ### BEGIN SOLUTION
    counts = np.zeros((n_words, n_tags))
    np.add.at(counts, (observed, gold), 1)
    return (counts > 0) | (counts.sum(axis=1, keepdims=True) < least)
    ### END SOLUTION


# %% check="tag_dictionary" points=6
lesson.check("tag_dictionary")

# %% [markdown]
# Here is lesson 9's text again. Beyond making the dictionaries, its true tags serve only for scoring. With no network you get a notice and a little Turkish instead; everything runs, but our remarks on the results may not hold.

# %% tags=["experiment"]
corpus = data.load("ewt-train", tags="upos")  # or your own tagged file
corpus = corpus.head(2_000 if corpus.stand_in else 30_000).lower()
(sequences, types), (paths, tags) = encode_all(corpus.sentences), encode_all(corpus.tags)
observed, gold, text = np.concatenate(sequences), np.concatenate(paths), pack(sequences)
frequent = np.bincount(observed) >= 10
rare = ~frequent[observed]
print(f"{corpus.name}: {len(gold):,} words, {len(types):,} types, {len(tags)} tags")
print(f"the partial dictionary lists {frequent.sum()} types, and misses {rare.mean():.0%} of words")

# %% tags=["experiment"]
found: dict[str, dict[str, Ints]] = {"partial": {}, "full": {}}  # each method's tags
ITERATIONS = {"partial": 25, "full": 15}  # of EM, as in lesson 9

if lesson.ready("tag_dictionary"):
    dictionaries = {
        kind: np.array(tag_dictionary(observed, gold, len(types), len(tags), least), dtype=bool)
        for kind, least in [("partial", 10), ("full", 1)]
    }
    for kind, allowed in dictionaries.items():
        for name, step in [("EM", maximise), ("Bayesian HMM", bayesian_step)]:
            model, _ = train(flat_model(allowed.T), text, ITERATIONS[kind], step)
            found[kind][name] = best_states(model, text)
    plots.print_accuracies(found, gold, rare)
    plots.rare_tags({"true": gold, "EM": found["partial"]["EM"]}, rare, tags)

# %% [markdown]
# Thinning the dictionary is a disaster for EM, and the picture shows how. Rare words are mostly nouns, verbs, proper nouns (PROPN) and adjectives: the **open classes**, which take in new words all the time. EM scatters them over all the tags, even those that stand for a handful of words, such as the conjunctions (CCONJ), the symbols (SYM) and the interjections (INTJ).
#
# That is no failure of the search. Likelihood asks the model to predict *which word* comes next, and a tag that is nearly idle is a free resource for doing so: fill it with words that keep the same company, whatever their part of speech. **Likelihood is the wrong teacher**, since most of what it rewards is not grammar. And the pupil is half blind. To an HMM, *walked* and *talked* are two unrelated numbers.
#
# We shall mend the pupil first, and then change the teacher, so that we can tell what each is worth.
#
# ## Spelling features
#
# Lesson 11 described a word by features. Today's describe a word *type*, and never look at its neighbours. Our text is in lower case, so capitals cannot help.
#
# | feature | holds for | *walked*, if rare | *to*, if frequent |
# |---|---|---|---|
# | the word itself | a frequent word | | `word=to` |
# | `rare` | every other word | `rare` | |
# | its `word_shape` | every word | `shape=x` | `shape=x` |
# | its last $k$ characters, for $k = 1, 2, 3$ | a word of more than $k$ characters | `suffix1=d`, `suffix2=ed`, `suffix3=ked` | `suffix1=o` |
#
# A rare word has no feature of its own. Whatever the model believes about it, it must believe about all rare words that are spelt alike.
#
# ### Exercise 2: describe a word type (6 points)
#
# Return a list of the features in the table that hold for `word`, in any order. Take the word as it is written, capitals and all. Unlike in lesson 11, a suffix is never the whole word: *to* has no `suffix2`.


# %% answer="spelling_features"
def spelling_features(word: str, is_frequent: bool) -> list[str]:
    """The names of the features that hold for a word type."""
    ### BEGIN SOLUTION
    suffixes = [f"suffix{n}={word[-n:]}" for n in (1, 2, 3) if len(word) > n]
    return [f"word={word}" if is_frequent else "rare", f"shape={word_shape(word)}", *suffixes]
    ### END SOLUTION


# %% check="spelling_features" points=6
lesson.check("spelling_features")

# %% [markdown]
# A spelling feature is of use only if words share it, so we keep those that hold for five types or more. A `Lexicon` holds all that a tagger is told about the words: `features`, a sparse `(V, F)` matrix with $x_{wf} = 1$ if word $w$ has feature $f$, and `allowed`, the `(V, S)` dictionary.
#
# As in lesson 11, there is a weight $W_{fj}$ for each feature with each tag. The score of word $w$ with tag $j$ is
#
# $$\text{word}_{wj} = \sum_f x_{wf} \, W_{fj}, \quad \text{or } -\infty \text{ if the dictionary forbids the pair.}$$


# %% given="word_scores"
def word_scores(weights: Floats, lexicon: Lexicon) -> Floats:
    """The (V, S) scores that the (F, S) weights give to each word with each tag."""
    return np.where(lexicon.allowed, lexicon.features @ weights, -np.inf)


# %% tags=["experiment"]
if lesson.ready("tag_dictionary", "spelling_features"):
    described = [spelling_features(word, often) for word, often in zip(types, frequent.tolist())]
    shared = Counter(itertools.chain(*described))
    names = sorted(name for name in shared if shared[name] >= 5 or name.startswith("word="))
    spelling = feature_matrix(described, {name: k for k, name in enumerate(names)})
    lexicons = {kind: Lexicon(spelling, allowed) for kind, allowed in dictionaries.items()}
    print(f"{len(names):,} features describe {len(types):,} word types")

# %% [markdown]
# ## EM with features
#
# Berg-Kirkpatrick and his colleagues (2010) showed that an HMM can have features and remain an HMM. Make each tag's emissions a softmax of the scores, **over the words**:
#
# $$b_j(w) = \frac{\exp \text{word}_{wj}}{\sum_{w'} \exp \text{word}_{w'j}}.$$
#
# These are ordinary probabilities, so the E step does not change. It gives us $c_{wj}$, the expected number of times that tag $j$ emits word $w$. The M step still seeks the parameters that make those counts most likely, but it can no longer just divide. It has to minimise a loss, to which we add lesson 11's regulariser:
#
# $$L(W) = -\sum_{w, j} c_{wj} \ln b_j(w) + \lambda \sum_{f, j} W_{fj}^2.$$
#
# Write $C_j = \sum_w c_{wj}$ for the tag's total. Its part of the first term is $C_j \ln \sum_w \exp \text{word}_{wj} - \sum_w c_{wj} \, \text{word}_{wj}$, whose derivative with respect to the score $\text{word}_{wj}$ is $C_j b_j(w) - c_{wj}$. A weight is part of the score of every word that has its feature, so
#
# $$\frac{\partial L}{\partial W_{fj}} = \sum_w x_{wf} \big(C_j \, b_j(w) - c_{wj}\big) + 2 \lambda W_{fj}.$$
#
# Take one tag, the words *walked*, *talked* and *ran* with the counts 3, 0 and 1, and the one feature `suffix2=ed`, with the weight $\ln 2$. Then $b = (0.4, 0.4, 0.2)$. With $\lambda = 0$, the loss is $-3 \ln 0.4 - \ln 0.2 = 4.358$. The model would use the feature $4 \times 0.8 = 3.2$ times and the counts use it 3 times, so the derivative is 0.2. It is 0 when $b = (3/8, 3/8, 1/4)$: *talked* gets its share without ever being counted.
#
# ### Exercise 3: the loss of the M step (12 points)
#
# `weights` has shape `(F, S)` and `counts` has shape `(V, S)`. Return `(loss, gradient)`: $L$ as a number and its gradient with shape `(F, S)`, with `l2` for $\lambda$. A pair that the dictionary forbids has probability 0 and count 0, and adds nothing to the loss; beware that `0 * -np.inf` is NaN. Every tag is allowed some word. Scores may be near $\pm 1000$, and `scipy.special.log_softmax(x, axis=...)` copes with that. Loops earn full marks, but the experiment will keep you waiting unless you use arrays.


# %% answer="emission_loss"
def emission_loss(
    weights: Floats, lexicon: Lexicon, counts: Floats, l2: float
) -> tuple[float, Floats]:
    """The regularised loss of log-linear emissions on expected counts, and its gradient."""
    ### BEGIN SOLUTION
    log_b = scipy.special.log_softmax(word_scores(weights, lexicon), axis=0)
    loss = l2 * np.sum(weights**2) - np.sum(counts * np.where(lexicon.allowed, log_b, 0))
    surplus = counts.sum(axis=0) * np.exp(log_b) - counts
    return float(loss), lexicon.features.T @ surplus + 2 * l2 * weights
    ### END SOLUTION


# %% check="emission_loss" points=12
lesson.check("emission_loss")

# %% [markdown]
# The M step need not reach the minimum, since any improvement keeps EM climbing; what climbs is now the log-likelihood minus the regulariser. Ours takes five steps of L-BFGS from wherever the last one stopped, with $\lambda = 1$. Starts and transitions are counted as before.


# %% given="feature_em"
def descend(objective: Callable, theta: Floats, steps: int) -> Floats:
    """Where L-BFGS gets in so many steps. `objective` gives a vector's loss and gradient."""
    options = {"maxiter": steps, "maxcor": 6}
    return scipy.optimize.minimize(objective, theta, jac=True, method="L-BFGS-B", options=options).x


def feature_em(lexicon: Lexicon, sequences: Sequence[Ints], iterations: int) -> HMM:
    """An HMM with log-linear emissions, trained by EM from the dictionary alone."""
    weights = np.zeros((lexicon.features.shape[1], lexicon.allowed.shape[1]))

    def m_step(counts: Counts, old: HMM) -> HMM:
        def objective(theta: Floats) -> tuple[float, Floats]:
            table = theta.reshape(weights.shape)
            loss, gradient = emission_loss(table, lexicon, counts.emission.T, 1.0)
            return loss, np.ravel(gradient)

        weights.flat[:] = descend(objective, weights.flatten(), 5)
        emission = scipy.special.softmax(word_scores(weights, lexicon), axis=0).T
        return maximise(counts, old)._replace(emission=emission)

    return train(flat_model(lexicon.allowed.T), pack(sequences), iterations, m_step)[0]


# %% tags=["experiment"]
if lesson.ready("tag_dictionary", "spelling_features", "emission_loss"):
    for kind, lexicon in lexicons.items():
        model = feature_em(lexicon, sequences, ITERATIONS[kind])
        found[kind]["feature EM"] = best_states(model, text)
    plots.print_accuracies(found, gold, rare)

# %% [markdown]
# With the partial dictionary that is a large gain, from the same teacher. A rare word can no longer go wherever it suits the likelihood, because it has to take its look-alikes along.
#
# ## A model with no probabilities in it
#
# Now for the teacher. Drop the softmax, and let starts, steps and stops have free weights too, as in the CRF. A sentence with its tags has the score
#
# $$\text{score}(o, s) = \text{start}_{s_1} + \sum_{t=1}^{T} \text{word}_{o_t s_t} + \sum_{t=1}^{T-1} \text{transition}_{s_t s_{t+1}} + \text{stop}_{s_T}.$$
#
# We do not know the tags, so we sum them out. Call the result the sentence's **mass**:
#
# $$u(o) = \sum_s \exp \text{score}(o, s).$$
#
# This is the number that lesson 11 called $Z(o)$, and the forward algorithm finds it. A `Tables` record holds the scores: `start` `(S,)`, `transition` `(S, S)`, `word` `(V, S)` and `stop` `(S,)`. Our toy has the words *dogs*, *chase* and *cats* (0, 1, 2) and the tags noun and verb (0, 1). Its scores are logarithms of whole numbers, which the cell prints. The dictionary says that *cats* is never a verb.


# %% given="mass"
def log_mass(tables: Tables, words: Sequence[int]) -> float:
    """ln u: the logarithm of the total of exp(score) over all the tag paths of a sentence."""
    local = tables.word[list(words)]
    return posteriors(Scores(tables.start, tables.transition, local, tables.stop))[2]


# %%
for field, table in TOY._asdict().items():
    print(f"{field:10}", np.exp(table).round(6).tolist())
print(f"u(dogs chase) = {np.exp(log_mass(TOY, [0, 1])):.6g}")

# %% [markdown]
# By hand, *dogs chase* as noun and verb has $2 \cdot 2 \cdot 3 \cdot 2 \cdot 1 = 24$ (start, word, transition, word, stop).
#
# | | noun noun | noun verb | verb noun | verb verb | $u$ |
# |---|---|---|---|---|---|
# | dogs chase | 4 | 24 | 2 | 2 | 32 |
# | chase dogs | 4 | 6 | 8 | 2 | 20 |
#
# A mass is not a probability. To make this a **log-linear model of words and tags**, we would divide by the mass of everything that might have been said:
#
# $$p(o) = \frac{u(o)}{Z}, \qquad Z = \sum_{\text{all sentences } o'} u(o').$$
#
# That is a sum over all sequences of words, of every length. Here is how it begins for the toy.

# %%
for length in range(1, 6):
    masses = [log_mass(TOY, words) for words in itertools.product(range(3), repeat=length)]
    print(f"length {length}: {len(masses):3} sentences, total mass {np.exp(masses).sum():,.0f}")

# %% [markdown]
# The sum is infinite, and nothing stops a step of training from making it so. Even where it is finite, maximising $p(o)$ is likelihood again, the teacher that we meant to dismiss.
#
# ## Neighbourhoods
#
# Every way of training moves probability *to* what was observed. The denominator says where it is taken *from*:
#
# | method | gives to | takes from |
# |---|---|---|
# | a CRF | this sentence with its true tags | this sentence with any tags |
# | EM | this sentence with any tags | all sentences with any tags |
# | contrastive estimation | this sentence with any tags | a few sentences like it, with any tags |
#
# Smith and Eisner (2005) saw that a sentence is evidence against the things that its writer could as easily have written, and did not. Damage a sentence slightly, and the result is usually worse grammar about the same subject. Call the sentence together with its damaged copies its **neighbourhood** $N(o)$. **Contrastive estimation** maximises
#
# $$p\big(o \mid N(o)\big) = \frac{u(o)}{\sum_{o' \in N(o)} u(o')}.$$
#
# $Z$ would divide both the top and the bottom, so it is gone. We try two kinds of damage, apart and together. A neighbour has suffered just **one** edit.
#
# | neighbourhood | of *dogs chase cats* |
# |---|---|
# | **swap** two adjacent words | dogs chase cats; chase dogs cats; dogs cats chase |
# | **delete** a word | dogs chase cats; chase cats; dogs cats; dogs chase |
# | **either** | all six of those sentences |
#
# ### Exercise 4: list the neighbours (8 points)
#
# Return the neighbourhood of `words` as a list of tuples, in any order. `swap` and `delete` say which edits are allowed; both may be true, or neither.
#
# - The sentence itself is always a member.
# - A neighbourhood is a set: each sentence is listed **once**, however many edits lead to it. So *very very good* has two members under swaps, and three under deletions.
# - The empty sentence is never a member. The last word and the first are not adjacent.


# %% answer="neighbours"
def neighbours(words: Sequence[int], swap: bool, delete: bool) -> list[tuple[int, ...]]:
    """The sentence, and the different sentences that one edit makes of it."""
    ### BEGIN SOLUTION
    o = tuple(words)
    near = [o]
    if swap:
        near += [(*o[:t], o[t + 1], o[t], *o[t + 2 :]) for t in range(len(o) - 1)]
    if delete and len(o) > 1:
        near += [o[:t] + o[t + 1 :] for t in range(len(o))]
    return list(dict.fromkeys(near))
    ### END SOLUTION


# %% check="neighbours" points=8
lesson.check("neighbours")

# %% [markdown]
# Under swaps, *dogs chase* has the probability $32 / (32 + 20) = 0.615$. Alone, *dogs* has the mass 5 and *chase* has 4, so under deletions it is $32/41$. Work it out for both edits together; you should get $32/61$.
#
# ### Exercise 5: the contrastive probability (8 points)
#
# Return $\ln p(o \mid N(o))$ for the neighbourhood of exercise 4, by calling `log_mass` on each member. The sentence itself has a mass above 0. Masses may be far too large or small for `np.exp`: `np.logaddexp.reduce(x)` computes $\ln \sum e^x$ safely.


# %% answer="log_contrast"
def log_contrast(tables: Tables, words: Sequence[int], swap: bool, delete: bool) -> float:
    """ln p(sentence | its neighbourhood), one neighbour at a time."""
    ### BEGIN SOLUTION
    masses = [log_mass(tables, other) for other in neighbours(words, swap, delete)]
    return float(log_mass(tables, words) - np.logaddexp.reduce(masses))
    ### END SOLUTION


# %% check="log_contrast" points=8
lesson.check("log_contrast")

# %% [markdown]
# Be the learner yourself. With swaps, make *dogs chase cats* as probable as you can: which steps between tags do you have to reward? Then reset, and move only the last slider, which multiplies the factor of every word with every tag. Try it under each neighbourhood.

# %% tags=["experiment"]
play.neighbourhood()

# %% [markdown]
# ### Question 1: what a neighbourhood can teach (6 points)
#
# (a) Add a constant $c$ to the scores of one word, under all its tags. What happens to $p(o \mid N(o))$ under swaps, and why? What does the model therefore not have to learn, that an HMM trained by EM does? (b) Now add $c$ to the scores of every word. What happens under deletions as $c$ grows? Predict how good a tagger that neighbourhood will train. (c) Why is the neighbourhood called *either* not ruined in the same way?

# %% [markdown] written="teaching" points=6
# **Model answer.** (a) Nothing. Every member has the same words, so every mass is multiplied by the same power of $e^c$, which cancels. The model need not learn how common each word is, or which words occur in a sentence together; only their order counts. (b) The sentence's mass is multiplied by $e^{Tc}$ and each damaged copy's by $e^{(T-1)c}$, so the probability goes to 1. The objective can be met by preferring long sentences, with no grammar at all, and the tagger should be poor. (c) The same trick disposes of the deletions, but the swapped copies are as long as the sentence, and only word order can beat them.
#
# **Rubric.**
#
# - 1 point: Under swaps the constant cancels, since all members have the same words.
# - 1 point: So the frequencies of words, or their choice, need not be modelled.
# - 2 points: Under deletions the sentence has one more factor than its rivals, and its probability goes to 1.
# - 1 point: So the tags are not needed, and the tagger will be poor.
# - 1 point: Under *either*, the swaps remain to be beaten.

# %% [markdown]
# ## The neighbourhood as a lattice
#
# A sentence of $T$ words has about $T$ neighbours, so a forward pass for each takes time in proportion to $T^2$. That is wasteful, because they are nearly the same. A **lattice** stores the common parts once. It is a graph with a word on each arc, and each route from its first node to its last spells a sentence. Here is *dogs chase cats* with its two swaps.

# %% tags=["experiment"]
plots.lattice(TOY_LATTICE, TOY_WORDS)

# %% [markdown]
# In code a lattice is a list of arcs `(source, target, word)`, with these conventions:
#
# - Nodes are integers. A route starts at node 0 and ends at the highest node, and there is at least one.
# - Every arc reads one word, and leads to a **higher** node. Two arcs may join the same nodes.
# - The arcs may come in any order. Some numbers may be unused, and some nodes may lie on no route.
#
# `spelled(arcs)` lists the sentence of every route.

# %%
print(TOY_LATTICE)
for route in spelled(TOY_LATTICE):
    print(*(TOY_WORDS[word] for word in route))

# %% [markdown]
# Longer sentences need more care. If every detour came back to the line that it left, a route could take two of them, and spell a sentence with two edits. So a node must remember whether the edit has been made. Use two lines: on the upper one the sentence is still intact, and on the lower one it has been damaged. They meet only at the end. Here are the swaps of five words.

# %% tags=["experiment"]
plots.two_lines(["the", "ferry", "left", "without", "us"])

# %% [markdown]
# A swap leaves the upper line, reads two words in the wrong order, and joins the lower line two words further on. Deletions are for you to design. No arc may be empty, so the arc that skips a word has to read some other word.
#
# Arcs must lead to higher numbers, so number the picture column by column. A column has at most three nodes, and the one that comes after $t$ words can have the numbers $3t$, $3t + 1$ and $3t + 2$, whether or not it needs them all.
#
# ### Exercise 6: build the lattice (12 points)
#
# Return a lattice whose routes spell the members of `neighbours(words, swap, delete)`, each by **exactly one** route, and nothing else. Any lattice that obeys the conventions is right. Think about equal adjacent words, about deleting the last word, and about a sentence of one word.
#
# 3 of the points are for size: at most $6T$ arcs, with no node above $6T$. A separate line for each neighbour earns the rest.


# %% answer="lattice"
def lattice(words: Sequence[int], swap: bool, delete: bool) -> list[Arc]:
    """Arcs (source, target, word) whose routes spell each member of the neighbourhood once."""
    ### BEGIN SOLUTION
    n = len(words)
    upper = [3 * t for t in range(n + 1)]  # the node after t words; 3t + 2 is inside a swap
    lower = [3 * t + 1 for t in range(n)] + [upper[n]]
    arcs = [(upper[t], upper[t + 1], words[t]) for t in range(n)]
    arcs += [(lower[t], lower[t + 1], words[t]) for t in range(2, n)]
    for t, (this, following) in enumerate(itertools.pairwise(words)):
        if swap and this != following:
            arcs += [(upper[t], 3 * t + 2, following), (3 * t + 2, lower[t + 2], this)]
        if delete and this != following:  # of a run of equal words, delete only the last
            arcs.append((upper[t], lower[t + 2], following))
    if delete and n > 1:
        arcs.append((upper[n - 2], upper[n], words[n - 2]))
    return arcs
    ### END SOLUTION


# %% check="lattice" points=12
lesson.check("lattice")

# %% [markdown]
# ## One forward pass
#
# The forward algorithm never needed positions, only an order in which to work. Let $\alpha_n(j)$ be the total of $\exp \text{score}$ over all the ways to get from node 0 to node $n$, by any route and with any tags, such that the last word read has tag $j$. An arc $(m, n, w)$ takes a step from the tag before, and then reads its word:
#
# $$\text{in}_m(j) = \begin{cases} e^{\text{start}_j} & \text{if } m = 0, \\ \sum_i \alpha_m(i) \, e^{\text{transition}_{ij}} & \text{otherwise,} \end{cases} \qquad \alpha_n(j) = \sum_{\text{arcs } (m, n, w)} \text{in}_m(j) \, e^{\text{word}_{wj}}.$$
#
# The only new thing is the sum over the arcs that meet at a node. The mass of the whole lattice is $U = \sum_j \alpha_{\text{last}}(j) \, e^{\text{stop}_j}$. In the toy lattice, with each pair for noun and verb:
#
# | node | reached by | $\alpha$ | in |
# |---|---|---|---|
# | 0 | | (0, 0) | (2, 1) |
# | 1 | dogs | (4, 1) | (6, 13) |
# | 2 | chase | (2, 2) | (6, 8) |
# | 3 | chase from 1, dogs from 2 | (6, 26) + (12, 8) = (18, 34) | (86, 88) |
# | 4 | cats from 1 | (6, 0) | (6, 18) |
# | 5 | cats from 3, chase from 4 | (86, 0) + (6, 36) = (92, 36) | |
#
# So $U = 128$, which is the masses of the three sentences together: $58 + 28 + 42$.
#
# ### Exercise 7: forward over a lattice (12 points)
#
# Return $\ln \alpha$, with a row for each number from 0 to the highest node and a column for each tag. `stop` plays no part. Row 0 is all $-\infty$, since no word has been read there, and so is the row of any number that cannot be reached from node 0. The lattice is any that obeys the conventions, so its arcs may be out of order. Work with logarithms, because routes may be hundreds of words long. Some scores may be $-\infty$.


# %% answer="lattice_forward"
def lattice_forward(tables: Tables, arcs: Sequence[Arc]) -> Floats:
    """ln alpha[node, tag]: the mass of the ways to a node whose last word has that tag."""
    ### BEGIN SOLUTION
    alpha = np.full((max(target for _, target, _ in arcs) + 1, len(tables.start)), -np.inf)
    for source, target, word in sorted(arcs):
        steps = alpha[source][:, None] + tables.transition
        arriving = np.logaddexp.reduce(steps, axis=0) if source else tables.start
        alpha[target] = np.logaddexp(alpha[target], arriving + tables.word[word])
    return alpha
    ### END SOLUTION


# %% check="lattice_forward" points=12
lesson.check("lattice_forward")

# %% [markdown]
# Check the fast way against the slow one, on a sentence with a repeated word.

# %%
if lesson.ready("log_contrast", "lattice", "lattice_forward"):
    sample = [0, 1, 1, 2, 0]
    for swap, delete in [(True, False), (False, True), (True, True)]:
        final = lattice_forward(TOY, lattice(sample, swap, delete))[-1]
        fast = log_mass(TOY, sample) - np.logaddexp.reduce(final + TOY.stop)
        print(f"lattice {fast:.6f}, enumeration {log_contrast(TOY, sample, swap, delete):.6f}")

# %% [markdown]
# ## The gradient: two expected counts
#
# In lesson 11 we found that the derivative of the logarithm of a total, with respect to a score, is the expected number of times that the score is used. Our objective is $\ln u(o) - \ln U$, the difference of two such logarithms. So for each score
#
# $$\frac{\partial \ln p(o \mid N(o))}{\partial \, \text{score}} = \text{expected count in the sentence} - \text{expected count in its neighbourhood}.$$
#
# The CRF had an *observed* count on the left. We have no tags to observe, so we take the count that EM's E step would. The count on the right is an average over neighbours as well as tags, each with its share of $U$.
#
# Take the step from noun to verb in *dogs chase*, under swaps. From the table of paths, the sentence expects it $24/32 = 0.75$ times and the neighbourhood $(24 + 6)/52 = 0.577$ times. The derivative is 0.173, and that score should rise. What about the step from verb to noun? You should get $2/32 - 10/52 = -0.130$.
#
# Expected counts need a backward pass, and we can have one for nothing: turn the arcs round, and run forward. That gives $\rho_n(j)$, the total over the ways from node $n$ to the end in which the **next** word has tag $j$. Unlike lesson 7's $\beta$, it includes that word's score, though not the step into it. It includes `stop`. No word follows the last node, so $\rho$ is 0 there, and `lattice_backward`, which returns $\ln \rho$, has $-\infty$.


# %% given="backward"
def lattice_backward(tables: Tables, arcs: Sequence[Arc]) -> Floats:
    """ln rho[node, tag]: the mass of the ways on from a node whose first word has that tag."""
    last = max(target for _, target, _ in arcs)
    mirrored = Tables(tables.stop, tables.transition.T, tables.word, tables.start)
    turned = [(last - target, last - source, word) for source, target, word in arcs]
    return np.array(lattice_forward(mirrored, turned))[::-1]


# %% [markdown]
# Each count is the mass of all that passes through an event, divided by $U$. A step between tags happens at a node, and a word is read on an arc. For what follows an arc we need the mirror image of $\text{in}$: let $\text{out}_n(j) = \sum_k e^{\text{transition}_{jk}} \rho_n(k)$, or $e^{\text{stop}_j}$ at the last node.
#
# | event | expected count, times $U$ |
# |---|---|
# | `start[j]` | $e^{\text{start}_j} \, \rho_0(j)$ |
# | `transition[i, j]` | $\sum_n \alpha_n(i) \, e^{\text{transition}_{ij}} \, \rho_n(j)$ |
# | `word[w, j]` | $\sum_{\text{arcs } (m, n, w)} \text{in}_m(j) \, e^{\text{word}_{wj}} \, \text{out}_n(j)$ |
# | `stop[j]` | $\alpha_{\text{last}}(j) \, e^{\text{stop}_j}$ |
#
# In the toy lattice, *chase* is a verb on three arcs. The one from node 4 to the end has $18 \cdot 2 \cdot 1 = 36$, the one from 1 to 3 has $13 \cdot 2 \cdot 2 = 52$, and the one from 0 to 2 has $1 \cdot 2 \cdot 6 = 12$. Its expected count is $100/128$. In this lattice every route reads each of the three words once, so each row of the word counts sums to 1. In general a row sums to the word's expected number of tokens.
#
# ### Exercise 8: expected counts in a lattice (12 points)
#
# Return `(counts, log_total)`: the expected counts as a `Tables` with the shapes of `tables`, and $\ln U$. The counts are plain numbers, not logarithms, and are 0 for a word that is on no arc. The lattices and scores are as in exercise 7, and $U$ is above 0. Both `lattice_forward` and `lattice_backward` return logarithms: add them, subtract $\ln U$, and only then exponentiate.


# %% answer="lattice_counts"
def lattice_counts(tables: Tables, arcs: Sequence[Arc]) -> tuple[Tables, float]:
    """The expected count of every event over a lattice's routes and tags, and ln U."""
    ### BEGIN SOLUTION
    alpha, rho = np.array(lattice_forward(tables, arcs)), lattice_backward(tables, arcs)
    total = np.logaddexp.reduce(alpha[-1] + tables.stop)
    arriving = np.logaddexp.reduce(alpha[:, :, None] + tables.transition, axis=1)
    leaving = np.logaddexp.reduce(tables.transition + rho[:, None, :], axis=2)
    arriving[0], leaving[-1] = tables.start, tables.stop
    read = np.zeros(tables.word.shape)
    for source, target, word in arcs:
        read[word] += np.exp(arriving[source] + tables.word[word] + leaving[target] - total)
    steps = np.exp(alpha[:, :, None] + tables.transition + rho[:, None, :] - total).sum(axis=0)
    first, last = np.exp(tables.start + rho[0] - total), np.exp(alpha[-1] + tables.stop - total)
    return Tables(first, steps, read, last), float(total)
    ### END SOLUTION


# %% check="lattice_counts" points=12
lesson.check("lattice_counts")

# %% [markdown]
# ## Training on all sentences at once
#
# A loop over a hundred thousand arcs, at every step of training, would take many minutes. So we do what lesson 7 did for sentences. `pack_lattices` sorts the nodes of many lattices into levels, and `batch_counts` handles a whole level at a time. It multiplies factors where you added logarithms, and keeps each node's scale apart so that nothing underflows.
#
# You need not follow it line by line. It returns what `lattice_counts` does, **summed over the lattices**, and the cell after it checks that: two copies of the toy lattice should give twice your figures.


# %% given="batch"
def batch_counts(tables: Tables, lattices: Lattices) -> tuple[Tables, float]:
    """The expected counts of packed lattices, and the sum of their ln U."""
    source, target, word, last, levels = lattices
    peak = tables.word.max(axis=1)
    lowered = tables._replace(word=tables.word - peak[:, None])
    start, transition, factors, stop = map(np.exp, lowered)
    alpha, arriving, beta = np.zeros((3, target[-1] + 1, len(start)))
    scale, ones = np.zeros(len(alpha)), np.ones(len(start))  # true alpha = alpha * exp(scale)
    arriving[: len(last)] = start
    for level in levels[1:]:
        nodes, arcs = level.slices
        size = scale[source[arcs]] + peak[word[arcs]]
        scale[nodes] = np.maximum.reduceat(size, level.into.indptr[:-1])
        flow = arriving.take(source[arcs], axis=0) * factors.take(word[arcs], axis=0)
        flow *= np.exp(size - scale[target[arcs]])[:, None]
        merged = level.into @ flow
        z = merged @ ones
        alpha[nodes], scale[nodes] = merged / z[:, None], scale[nodes] + np.log(z)
        arriving[nodes] = alpha[nodes] @ transition
    z, share = alpha[last] @ stop, np.exp(scale[source] + peak[word] - scale[target])
    beta[last], pair = np.outer(1 / z, stop), np.zeros(transition.shape)
    flow = np.empty((len(word), len(start)))
    for level in reversed(levels):
        nodes, arcs = level.slices
        rho = level.out_of @ flow
        pair += alpha[nodes].T @ rho
        beta[nodes] += rho @ transition.T
        flow[arcs] = beta.take(target[arcs], axis=0) * factors.take(word[arcs], axis=0)
        flow[arcs] *= share[arcs, None]
    flow *= arriving.take(source, axis=0)
    reads = csc_array((np.ones(len(word)), word, np.arange(len(word) + 1)), (len(peak), len(word)))
    counts = start * rho.sum(axis=0), pair * transition, reads @ flow, stop * (1 / z @ alpha[last])
    return Tables(*counts), float(np.sum(scale[last] + np.log(z)))


# %%
if lesson.ready("lattice_counts"):
    counts, total = lattice_counts(TOY, TOY_LATTICE)
    print("yours    ", np.round(counts[2], 5).tolist(), f"ln U = {total:.5f}")
    counts, total = batch_counts(TOY, pack_lattices([TOY_LATTICE, TOY_LATTICE]))
    print("two of it", counts.word.round(5).tolist(), f"ln U = {total:.5f}")

# %% [markdown]
# What we train is lesson 11's `Weights`, whose `feature` table has shape `(F, S)`. `tables_of` turns them into scores. With $\theta$ for all the weights in one vector, the loss is minus the objective, plus the regulariser:
#
# $$L(\theta) = \sum_{\text{sentences}} \big(\ln U - \ln u(o)\big) + \lambda \sum_k \theta_k^2.$$
#
# A sentence alone is a lattice too, with one route, so `batch_counts` gives both totals and both sets of counts. The start, transition and stop weights are scores themselves. A feature's weight collects the derivatives of the words that have the feature, as in exercise 3.


# %% given="tables"
def tables_of(weights: Weights, lexicon: Lexicon) -> Tables:
    """The scores that the weights give."""
    word = word_scores(weights.feature, lexicon)
    return Tables(weights.start, weights.transition, word, weights.stop)


# %% [markdown]
# ### Exercise 9: the contrastive loss (10 points)
#
# `own` holds the packed lattices of the sentences alone, and `near` those of their neighbourhoods. Return `(loss, gradient)`: $L$ as a number and **its** gradient as a `Weights`, with `l2` for $\lambda$. Sum over the sentences, do not average, and regularise all four tables. `flatten(weights)` and `unflatten(vector, weights)` work as in lesson 11.


# %% answer="contrastive_loss"
def contrastive_loss(
    weights: Weights, lexicon: Lexicon, own: Lattices, near: Lattices, l2: float
) -> tuple[float, Weights]:
    """The regularised contrastive loss of a corpus, and its gradient."""
    ### BEGIN SOLUTION
    tables, theta = tables_of(weights, lexicon), flatten(weights)
    (wanted, log_own), (rivals, log_near) = batch_counts(tables, own), batch_counts(tables, near)
    start, transition, word, stop = map(np.subtract, rivals, wanted)
    slope = flatten(Weights(start, transition, lexicon.features.T @ word, stop))
    loss = log_near - log_own + l2 * (theta @ theta)
    return float(loss), unflatten(slope + 2 * l2 * theta, weights)
    ### END SOLUTION


# %% check="contrastive_loss" points=10
lesson.check("contrastive_loss")

# %% [markdown]
# As always, check the gradient against finite differences. Here each toy word is its own feature, and the corpus is *dogs chase*. The numerical side uses your enumeration, so the two lines share no lattice. These are derivatives of the loss: find the 0.173 and the $-0.130$ from above, with their signs turned round.


# %% given="contrast"
def packed(sequences: Sequence[Any], swap: bool, delete: bool) -> Lattices:
    """The neighbourhoods of some sentences; with neither edit, the sentences alone."""
    return pack_lattices([lattice(list(map(int, words)), swap, delete) for words in sequences])


def fit(lexicon: Lexicon, own: Lattices, near: Lattices, l2: float, steps: int = 30) -> Weights:
    """The weights that L-BFGS reaches down the contrastive loss, starting from zeros."""
    n_features, n = lexicon.features.shape[1], lexicon.allowed.shape[1]
    zeros = Weights(np.zeros(n), np.zeros((n, n)), np.zeros((n_features, n)), np.zeros(n))

    def objective(theta: Floats) -> tuple[float, Floats]:
        loss, gradient = contrastive_loss(unflatten(theta, zeros), lexicon, own, near, l2)
        return loss, flatten(gradient)

    return unflatten(descend(objective, flatten(zeros), steps), zeros)


def best_tags(tables: Tables, sequences: Sequence[Ints]) -> Ints:
    """The most probable tag of each token. Given the sentence, the model is simply a CRF."""
    start, transition, word, stop = map(np.exp, tables)
    return best_states(HMM(start, transition, word.T, stop), pack(sequences))


# %%
if lesson.ready("log_contrast", "lattice", "contrastive_loss"):
    toy_lexicon = Lexicon(csr_array(np.eye(3)), np.isfinite(TOY.word))
    toy = Weights(TOY.start, TOY.transition, np.where(toy_lexicon.allowed, TOY.word, 0), TOY.stop)
    theta, h = flatten(toy), 1e-5

    def toy_loss(theta: Floats) -> float:
        return -log_contrast(tables_of(unflatten(theta, toy), toy_lexicon), [0, 1], True, False)

    both = packed([[0, 1]], False, False), packed([[0, 1]], True, False)
    slopes = [(toy_loss(theta + d) - toy_loss(theta - d)) / (2 * h) for d in h * np.eye(len(theta))]
    _, gradient = contrastive_loss(toy, toy_lexicon, *both, 0)
    print("yours    ", *(f"{x:z.3f}" for x in flatten(gradient)))
    print("numerical", *(f"{x:z.3f}" for x in slopes))

# %% [markdown]
# Unlike the CRF's, this loss is not convex: as with EM, where we start matters. We start from zeros, so that only the dictionary tells the tags apart.
#
# ## Choosing settings without labels
#
# What should $\lambda$ be? It is tempting to try several and report the most accurate. But then the true tags have helped to train the tagger, and someone who really has none could not do as well.
#
# We can ask instead which model is best at its own task, on sentences that it was not trained on. Hold out every fifth sentence, train on the others with swaps and the partial dictionary, and measure the loss of the held-out ones, without the regulariser. The choice is made before any accuracy is computed; we look at those afterwards only to see how good it was. Each of the three runs takes a few seconds.
#
# Our other settings (the features, the thirty steps, feature EM's $\lambda$, and swaps as the neighbourhood to bet on) were fixed beforehand on a different text, the treebank's development part, with the help of its tags. That is a small debt to labelled data, and it is only fair to declare it.

# %% tags=["experiment"]
if lesson.ready("tag_dictionary", "spelling_features", "lattice", "contrastive_loss"):
    kept, held = [words for k, words in enumerate(sequences) if k % 5], sequences[::5]
    training = packed(kept, False, False), packed(kept, True, False)
    held_out = packed(held, False, False), packed(held, True, False)
    lexicon = lexicons["partial"]
    trials = {l2: fit(lexicon, *training, l2) for l2 in progress([0.1, 1.0, 10.0], "three trials")}
    losses = {
        l2: [
            contrastive_loss(weights, lexicon, *lattices, 0)[0] / len(part)
            for lattices, part in [(training, kept), (held_out, held)]
        ]
        for l2, weights in trials.items()
    }
    chosen = min(losses, key=lambda l2: losses[l2][1])
    print(f"the held-out loss chooses λ = {chosen:g}")
    right = [np.mean(best_tags(tables_of(w, lexicon), sequences) == gold) for w in trials.values()]
    plots.choice(losses, right, chosen)

# %% [markdown]
# On the English treebank the held-out loss rejects the strongest regulariser, and rightly. But it does not find the most accurate tagger: the middle value would have been better by a couple of points. To be good at spotting swaps is not quite to agree with the linguists. We keep the choice that we made, since that loss is the true price of having no labels.
#
# ### Question 2: a fair choice (4 points)
#
# (a) Here the loss on the training sentences happens to agree with the held-out one. Why is it still no way to choose $\lambda$? (b) Could we choose the *neighbourhood* in the same way, by taking the one with the lowest held-out loss? Say which would win, and why.

# %% [markdown] written="choosing" points=4
# **Model answer.** (a) A weaker regulariser lets the model fit the training sentences better, by learning their accidents, so that loss would always choose the smallest $\lambda$. (b) No. Each neighbourhood sets a different task, so their losses are not comparable, and the lowest belongs to the easiest task. Deletion would win, since a preference for long sentences takes its loss nearly to 0 on any text, and it teaches the least.
#
# **Rubric.**
#
# - 1 point: The training loss always favours the least regularisation.
# - 2 points: Different neighbourhoods are different tasks, so a low loss shows only an easy one.
# - 1 point: Deletion would win, by its preference for length.

# %% [markdown]
# ## All the methods side by side
#
# Now we train on the whole text with that $\lambda$, for each neighbourhood and each dictionary. One more run takes the spelling away, and gives every word type a feature of its own, which is just what the plain HMM knows. The eight runs take about half a minute.

# %% tags=["experiment"]
needed = "tag_dictionary", "spelling_features", "emission_loss", "lattice", "contrastive_loss"
if lesson.ready(*needed):
    alone, swaps = packed(sequences, False, False), packed(sequences, True, False)
    identity = feature_matrix([[word] for word in types], {w: k for k, w in enumerate(types)})
    methods = {
        "contrast: swap, no spelling": (identity, swaps),
        "contrast: swap": (spelling, swaps),
        "contrast: delete": (spelling, packed(sequences, False, True)),
        "contrast: either": (spelling, packed(sequences, True, True)),
    }
    learnt = {}
    for kind, name in progress(list(itertools.product(dictionaries, methods)), "eight taggers"):
        features, near = methods[name]
        lexicon = Lexicon(features, dictionaries[kind])
        learnt[kind, name] = fit(lexicon, alone, near, chosen)
        found[kind][name] = best_tags(tables_of(learnt[kind, name], lexicon), sequences)
    plots.print_accuracies(found, gold, rare)
    plots.accuracies(found, gold)

# %% [markdown]
# With the **partial** dictionary, swaps with spelling beat EM by about eight points, and beat the Bayesian HMM and feature EM too. The whole gain is on the rare words. *Either* does about as well; these are single runs of a search that stops early, so do not make much of a point between them. But the new teacher is no cure by itself. Without spelling it does worse than EM, and so does deletion.
#
# To see why, look again at where the rare words went, and at what the swaps taught about spelling. Each ending is listed with the tag to which it gives most weight.

# %% tags=["experiment"]
if lesson.ready(*needed):
    plots.rare_tags({"true": gold} | found["partial"], rare, tags)
    plots.print_endings(learnt["partial", "contrast: swap"].feature, names, tags)
    print("\nthe commonest errors of swaps, as shares of all words")
    plots.print_confusions(found["partial"]["contrast: swap"], gold, tags, corpus.tokens)
    print("\nhow well each task was learnt: the geometric mean of p(sentence | neighbourhood)")
    for name, (features, near) in methods.items():
        lexicon = Lexicon(features, dictionaries["partial"])
        loss, _ = contrastive_loss(learnt["partial", name], lexicon, alone, near, 0)
        print(f"{np.exp(-loss / len(sequences)):6.2f}  {name}")

# %% [markdown]
# - **Swaps with spelling** put most rare words into the four big open classes. Nothing is gained by predicting which word comes, so there is less reason to spread them over idle tags. Some reason remains: the model takes X, the tag for leftovers, and makes it a class for words in *-ed*. That is a sound discovery about word order, and it is scored as an error.
# - **Without spelling**, every rare word has weights of its own and nothing ties it to other words. Most end up under tags such as X and INTJ, which the listed words hardly use and the model can therefore shape as it likes. It does a little better at its task that way, and far worse as a tagger.
# - **Deletion** masters its task far better than the others do, and learns the least. It only has to make each extra word multiply the mass by a lot, as in question 1. The regulariser charges for every large weight, and a cheap way is to reward a few steps, such as noun to noun, and to give that tag to every word that may have it.
#
# With the **full** dictionary, contrastive estimation **does not win**: every neighbourhood is behind EM. The rare words are now listed, mostly with a single tag, so its strength has nothing to work on. What is left to decide is the ambiguous words. Here is where each teacher goes wrong.

# %% tags=["experiment"]
if lesson.ready(*needed):
    for name in ("EM", "contrast: swap"):
        print(name)
        plots.print_confusions(found["full"][name], gold, tags, corpus.tokens)

# %% [markdown]
# One error dwarfs the rest, and both teachers make it. The dictionary lets *of*, *in* and *for* be prepositions (ADP) or subordinating conjunctions (SCONJ, as in *for asking*), but does not say which is usual. A model that calls them conjunctions throughout can still predict the words, and still spot the swaps. It has found the class and given it the wrong name, and neither objective cares about names. The gap between the two teachers is small beside that, and is spread over several errors. Our settings, too, were chosen for the other dictionary.
#
# ### Question 3: the pupil or the teacher? (4 points)
#
# (a) With the partial dictionary, contrastive estimation with swaps differs from plain EM in two ways: its features and its objective. Use four rows of the table to say what each is worth, alone and with the other. (The comparison is rough: our spelling features also take away the rare words' own weights, and the two objectives are regularised differently.) (b) Name two tags that swaps can hardly tell apart among the rare words, say why, and suggest something that would.

# %% [markdown] written="credit" points=4
# **Model answer.** (a) The four rows are EM, feature EM, and swaps without and with spelling. Spelling helps under both objectives: by about six points under likelihood, and by about eleven under swaps. The objective alone loses about three points, and with spelling it gains about two. So the features deserve most of the credit, and the new objective pays only together with them. (b) Nouns and proper nouns. They stand in nearly the same places, so calling both by one tag loses little in judging word order, and the partial dictionary lists few names to hold the two apart. Capital letters as a feature would help, or more names in the dictionary.
#
# **Rubric.**
#
# - 1 point: The effect of the features, from rows that share an objective.
# - 1 point: The effect of the objective, from rows that share their features.
# - 1 point: A pair of tags with like positions in a sentence, and that reason.
# - 1 point: A remedy that brings in other evidence than word order.
#
# Figures differ on other data: mark the reasoning.

# %% [markdown]
# ## What you found
#
# - Features can go into an HMM's emissions. The E step stays as it is, and the M step becomes a few steps down a gradient.
# - A log-linear model of sentences has a normaliser that may not even be finite. Contrastive estimation replaces it by a sum over a few damaged copies.
# - A lattice holds those copies in little space, and forward-backward works on it as on a sentence. The gradient is the difference of two expected counts.
# - The neighbourhood decides what is learnt. If there is a cheap way to tell the sentence from its copies, the model will find it.
# - Choose settings without the tags that you score on, and change one thing at a time before you give a method the credit.
#
# Smith and Eisner worked on Wall Street Journal text. They report that contrastive estimation beats EM with the same features, suffers less from a poor dictionary, and can largely make up for one with more features. We found less: here it needs the features in order to win at all. Their text, tags, dictionaries and model differ from ours, and we have not tested which difference matters.
#
# The idea of learning by telling real text from damaged text has lasted. Word vectors are trained to tell a word's true neighbours from random ones, and some transformers to spot which words of a sentence have been replaced. Lesson 14 turns to such networks.
#
# **Read on.** Smith and Eisner (2005), *Contrastive estimation: training log-linear models on unlabeled data*. Berg-Kirkpatrick, Bouchard-Côté, DeNero and Klein (2010), *Painless unsupervised learning with features*. Gutmann and Hyvärinen (2010), *Noise-contrastive estimation*. Mikolov et al. (2013), *Distributed representations of words and phrases and their compositionality*. Clark et al. (2020), *ELECTRA*.

# %% tags=["experiment"]
lesson.progress()
