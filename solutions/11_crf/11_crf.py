# %% [markdown]
# # 11. Named entities and conditional random fields
#
# *We drove to Ouagadougou on Tuesday.* Even if you have never met the fourth word, you know that it names a place. It has a capital letter, it follows *to*, and it is not the sort of word that *Tuesday* is. None of these clues is enough alone, and they overlap. How can a tagger weigh dozens of clues at once?
#
# By the end you will be able to
#
# - turn the search for names into a tagging problem, and score it properly;
# - describe words by features, and decode a maximum-entropy Markov model (MEMM);
# - explain label bias, and how a conditional random field (CRF) avoids it;
# - derive a CRF's gradient, check it numerically, and train the model on real text;
# - use unlabelled text, through Brown clusters, to find names that training never showed.
#
# **Time:** about five hours. **Before this:** lessons 7 and 8, the idea of lesson 6, and partial derivatives. The code that you need from those lessons is given here.
#
# Run the cells in order, and the check after each exercise. If you are stuck, open the hints under the check, one at a time. Plain loops earn full marks unless an exercise says otherwise. You may call your earlier answers: a mistake in one of them costs marks only in its own exercise.

# %% given="setup"
import itertools
from collections import Counter
from collections.abc import Callable, Mapping, Sequence

import numpy as np
import scipy
from scipy.sparse import csr_array

from hmmcourse import Lesson, data
from hmmcourse.arrays import Floats
from hmmcourse.cluster_cache import cached_clusters
from hmmcourse.examples.l11_crf import (
    LINCOLN_TAGS,
    SPANS,
    TOY,
    TOY_FEATURES,
    WORDS,
    Span,
    TrainingSet,
    Weights,
    feature_matrix,
    flatten,
    lincoln,
    training_set,
    unflatten,
)
from hmmcourse.hmm import HMM, Scores, log
from hmmcourse.play import l11_crf as play
from hmmcourse.plots import l11_crf as plots

lesson = Lesson("11_crf")

# %% [markdown]
# ## Chunks as tags
#
# A **chunk** is a run of words that belong together, such as a noun phrase, and that overlaps no other chunk. A **named entity** is a chunk that names a person (PER), an organisation (ORG) or a location (LOC). We write one as a **span** `(start, end, kind)`, which covers `words[start:end]`: as in a slice, `end` is not included.

# %% tags=["experiment"]
plots.entities(WORDS, {str(SPANS): SPANS})

# %% [markdown]
# Our algorithms give one tag to each word, so we spell the spans out as tags. In the **BIO** encoding an entity's first word gets `B-` (begin) and its kind, its other words get `I-` (inside) and its kind, and every other word gets `O` (outside).
#
# | Ada | Lovelace | showed | Charles | Babbage | around | London |
# |---|---|---|---|---|---|---|
# | B-PER | I-PER | O | B-PER | I-PER | O | B-LOC |
#
# Why not just PER and O? Because in *she showed Babbage Ada's notes* two people stand side by side, and only a new `B-` can say where the second begins.
#
# ### Exercise 1: from spans to tags (5 points)
#
# Return the BIO tags of a sentence of `length` words, as a list. The spans do not overlap, but they may touch, and they come in any order. A kind can be any name, not only our three.


# %% answer="spans_to_bio"
def spans_to_bio(spans: Sequence[Span], length: int) -> list[str]:
    """One tag for each word: B-kind, I-kind or O."""
    ### BEGIN SOLUTION
    tags = ["O"] * length
    for start, end, kind in spans:
        tags[start:end] = [f"B-{kind}"] + [f"I-{kind}"] * (end - start - 1)
    return tags
    ### END SOLUTION


# %% check="spans_to_bio" points=5
lesson.check("spans_to_bio")

# %% [markdown]
# The way back needs one more rule, because a tagger can produce sequences that no spans would give, such as `O I-PER` or `B-LOC I-ORG`. We follow the field's standard scorer, from the CoNLL competitions, which reads such a stray `I-` as if it were a `B-`.
#
# ### Exercise 2: from tags to spans (10 points)
#
# Return the entities from left to right, as a list of `(start, end, kind)` tuples. The kind of a tag is everything after its first two characters. An `I-` tag continues the entity of the word before it if that entity has the same kind. Any other `I-` tag, and every `B-` tag, starts a new entity. The sentence may be empty.


# %% answer="bio_to_spans"
def bio_to_spans(tags: Sequence[str]) -> list[Span]:
    """The entities that a sentence's tags mark, from left to right."""
    ### BEGIN SOLUTION
    spans: list[Span] = []
    for t, tag in enumerate(tags):
        kind = tag[2:]
        if tag.startswith("I-") and t > 0 and tags[t - 1][2:] == kind:
            spans[-1] = (spans[-1][0], t + 1, kind)
        elif tag != "O":
            spans.append((t, t + 1, kind))
    return spans
    ### END SOLUTION


# %% check="bio_to_spans" points=10
lesson.check("bio_to_spans")

# %%
if lesson.ready("spans_to_bio", "bio_to_spans"):
    print(spans_to_bio(SPANS, len(WORDS)))
    print(bio_to_spans(spans_to_bio(SPANS, len(WORDS))))

# %% [markdown]
# ## Scoring entities
#
# Most words are not names. A tagger that always says `O` gets nearly every word right and is of no use at all, so we count entities, not words. A predicted entity is **correct** if the same sentence has a true entity with the same start, the same end and the same kind. Then
#
# $$\text{precision } P = \frac{\text{correct}}{\text{predicted}}, \qquad \text{recall } R = \frac{\text{correct}}{\text{true}}, \qquad F_1 = \frac{2PR}{P + R}.$$
#
# Precision is easily bought by guessing seldom, and recall by guessing often. $F_1$, their harmonic mean, stays near the lower of the two, so neither trick pays.
#
# Suppose that a tagger finds *Ada Lovelace* and *Babbage* in our sentence, and nothing else. One of its two entities is correct, out of three true ones: $P = 1/2$, $R = 1/3$ and $F_1 = 0.4$. Half a name earns nothing. Indeed it costs twice, as a false alarm and as a miss.
#
# ### Exercise 3: span F1 (10 points)
#
# `gold` and `predicted` hold a list of BIO tags for each sentence; read both as in exercise 2. Add up the three counts over all the sentences first, and then return `(precision, recall, f1)` as numbers between 0 and 1. A ratio whose denominator is 0 counts as 0.


# %% answer="span_f1"
def span_f1(
    gold: Sequence[Sequence[str]], predicted: Sequence[Sequence[str]]
) -> tuple[float, float, float]:
    """The precision, recall and F1 of the predicted entities."""
    ### BEGIN SOLUTION
    true, found = (
        {(k, *span) for k, tags in enumerate(sentences) for span in bio_to_spans(tags)}
        for sentences in (gold, predicted)
    )
    correct = len(true & found)
    if correct == 0:
        return 0.0, 0.0, 0.0
    precision, recall = correct / len(found), correct / len(true)
    return precision, recall, 2 * precision * recall / (precision + recall)
    ### END SOLUTION


# %% check="span_f1" points=10
lesson.check("span_f1")

# %%
if lesson.ready("span_f1"):
    truth = ["B-PER", "I-PER", "O", "B-PER", "I-PER", "O", "B-LOC"]
    guess = ["B-PER", "I-PER", "O", "O", "B-PER", "O", "O"]
    print("precision {:.2f}, recall {:.2f}, F1 {:.2f}".format(*span_f1([truth], [guess])))

# %% [markdown]
# ## An HMM finds names
#
# Our data comes from the Universal NER project (Mayhew et al.), whose annotators marked the entities in blogs, reviews, emails, news and more. It is small and untidy: many writers do not trouble with capitals. With no network you get a notice and Turkish names instead; everything runs, but our remarks on the results may not hold.
#
# As in lesson 10, we compare ideas and read errors on a development part, and open the test part once, at the end. The development part is small, so a few points of $F_1$ there may be luck. A path in place of `"ner"` reads your own file.

# %% tags=["experiment"]
train, dev, test = data.splits("ner", tags="ner")
unseen = data.Corpus("dev, then test", dev.sentences + test.sentences)  # the words, with no tags
tag_names = sorted({tag for row in train.tags for tag in row}, key=lambda tag: (tag[2:], tag))
true_paths = [[tag_names.index(tag) for tag in row] for row in train.tags]
outside = np.mean([tag == "O" for row in dev.tags for tag in row])
print(train, dev, test, f"tags: {' '.join(tag_names)}", sep="\n")
print(f"always saying O gets {outside:.1%} of the dev words right, and an F1 of 0")

# %% [markdown]
# Every model today will turn a sentence into `Scores`, so one decoder serves them all. Here it is, from lesson 8. A path's score is `start` for its first tag, `local[t, j]` for tag $j$ at each position $t$, `transition[i, j]` for each step from $i$ to $j$ and `stop` for its last tag, all added up. Logarithms are natural; formulas count positions from 1, and code from 0.

# %% given="decoder"
from autograder.answers import borrow

viterbi = borrow("08_viterbi", "viterbi")

# %% [markdown]
# The first model is an HMM whose states are the BIO tags, estimated by counting. As in lesson 10, a rare word is replaced by its **shape**, so that the model has something to say about words that it has never seen. Today's `word_shape` is another function than that lesson's. In place of a fixed list of classes, it spells out the word's pattern of capitals, small letters and digits.


# %% given="hmm"
def word_shape(word: str) -> str:
    """X for a run of capitals, x for small letters and d for digits; other characters stay."""
    marks = (
        "X" if c.isupper() else "x" if c.islower() else "d" if c.isdigit() else c for c in word
    )
    return "".join(mark for mark, _ in itertools.groupby(marks))


def hmm_trellises(train: data.Corpus, test: data.Corpus, tags: Sequence[str]) -> list[Scores]:
    """Count an HMM on `train`, adding 0.1 to every count, and score the sentences of `test`."""
    seen, edge = Counter(train.tokens), len(tags)

    def symbol(word: str) -> str:
        return word if seen[word] > 1 else f"<rare {word_shape(word)}>"

    number = {name: k for k, name in enumerate(dict.fromkeys(map(symbol, seen)), start=1)}
    moves, emits = np.full((edge + 1, edge + 1), 0.1), np.full((edge, len(number) + 1), 0.1)
    for words, row in zip(train.sentences, train.tags):
        path = [tags.index(tag) for tag in row]
        np.add.at(moves, ([edge, *path], [*path, edge]), 1)
        np.add.at(emits, (path, [number[symbol(word)] for word in words]), 1)
    moves[edge, edge] = 0
    moves, emits = (table / table.sum(axis=1, keepdims=True) for table in (moves, emits))
    hmm = HMM(moves[edge, :edge], moves[:edge, :edge], emits, moves[:edge, edge])
    return [hmm.scores([number.get(symbol(w), 0) for w in words]) for words in test.sentences]


# %%
print([word_shape(word) for word in ["Ouagadougou", "NATO", "McCoy", "U.S.", "1843", "to"]])

# %% tags=["experiment"]
on_dev: dict[str, list[list[str]]] = {}
on_test: dict[str, list[list[str]]] = {}


def evaluate(name: str, trellises: Sequence[Scores]) -> None:
    """Tag the unseen sentences. Score the development part, and put the rest by for the end."""
    rows = [[tag_names[j] for j in viterbi(scores)[0]] for scores in trellises]
    on_dev[name], on_test[name] = rows[: len(dev.tags)], rows[len(dev.tags) :]
    precision, recall, f1 = span_f1(dev.tags, on_dev[name])
    print(f"{name}, on dev: precision {precision:.1%}, recall {recall:.1%}, F1 {100 * f1:.1f}")


if lesson.ready("span_f1"):
    evaluate("HMM", hmm_trellises(train, unseen, tag_names))

# %% [markdown]
# ## Generative and discriminative
#
# The HMM misses more names than it finds, and the reason is plain. It sees each word as a single symbol: *either* its spelling *or* its shape, and nothing of its neighbours. We should like to add the suffix, the word before, the word after.
#
# But an HMM is **generative**: it models $p(s, o)$, and so has to explain how the text was produced. If a state emitted the word, its suffix and its shape independently, it would count the same evidence three times. To model how they depend on each other is hard, and it is also needless, since the text is always given.
#
# A **discriminative** model goes straight for $p(s \mid o)$. It never generates the words, so it may look at any of them, in any way, as often as it likes. The price is that it can no longer say how probable a sentence is, nor learn from untagged text by EM.

# %% tags=["experiment"]
plots.graphical_models()

# %% [markdown]
# Shaded nodes are observed. The arrows into a node stand for its probability given the nodes that they come from. The MEMM turns the HMM's emission arrows round. The CRF has no arrows: each square is a factor, any positive number that says how well its neighbours go together. In the last two models a tag may consult the whole sentence.
#
# ## Features
#
# A **feature** is a fact about a position in a sentence, which either holds or does not. We name each by a string. These ten hold for *Lovelace* in our sentence:
#
# | feature | made from |
# |---|---|
# | `bias` | nothing: it always holds, and lets a model prefer common tags |
# | `word=Lovelace` | the word as written |
# | `shape=Xx` | `word_shape` of the word as written |
# | `lower=lovelace` | the word in lower case, by `str.lower` |
# | `prefix2=lo` | the first two characters of the lower-case word |
# | `suffix1=e`, `suffix2=ce`, `suffix3=ace` | its last one, two and three characters |
# | `previous=ada` | the word before in lower case, or `<s>` if there is none |
# | `next=showed` | the word after in lower case, or `</s>` if there is none |
#
# ### Exercise 4: describe a word (8 points)
#
# Return a list of these ten features for `words[t]`, in any order. A word that is shorter than a prefix or suffix stands for it whole: *to* has `suffix3=to`.


# %% answer="word_features"
def word_features(words: Sequence[str], t: int) -> list[str]:
    """The names of the features that hold at position t."""
    ### BEGIN SOLUTION
    word, lower = words[t], words[t].lower()
    before = words[t - 1].lower() if t > 0 else "<s>"
    after = words[t + 1].lower() if t + 1 < len(words) else "</s>"
    spelling = [f"word={word}", f"shape={word_shape(word)}", f"lower={lower}"]
    affixes = [f"prefix2={lower[:2]}", *(f"suffix{n}={lower[-n:]}" for n in (1, 2, 3))]
    return ["bias", *spelling, *affixes, f"previous={before}", f"next={after}"]
    ### END SOLUTION


# %% check="word_features" points=8
lesson.check("word_features")

# %% [markdown]
# Number the $F$ features that occur in training, and ignore any others. A sentence is then a $T \times F$ matrix $X$, with $x_{tf} = 1$ if feature $f$ holds at position $t$ and 0 otherwise. Nearly all of it is 0, so we keep it as a SciPy sparse array. You need only `X @ A` and `X.T @ A`, which work as usual and give ordinary arrays.
#
# The model has a **weight** $W_{fj}$ for each feature with each tag, and the local score of a tag is the sum of the weights of the features that hold:
#
# $$\text{local}_t(j) = \sum_f x_{tf} \, W_{fj}.$$
#
# It also has weights for starting, stepping and stopping, which are used as scores just as they are. A `Weights` record holds all four tables: `start` `(S,)`, `transition` `(S, S)`, `feature` `(F, S)` and `stop` `(S,)`. Weights can be any real numbers. Nothing has to sum to 1.


# %% given="linear"
def linear_scores(weights: Weights, features: csr_array) -> Scores:
    """The scores that the weights give to a sentence with this (T, F) matrix of features."""
    return Scores(weights.start, weights.transition, features @ weights.feature, weights.stop)


# %% [markdown]
# Our toy sentence has two words, three features and the tags 0 and 1. Its weights are logarithms of whole numbers, so by hand we can work with $e^{\text{score}}$ and multiply. The cell prints $X$ and then those whole numbers. The second word has the last two features, so its local factor for tag 1 is $3 \cdot 1$.

# %%
toy = linear_scores(TOY, TOY_FEATURES)
print("X         ", TOY_FEATURES.toarray().tolist())
print("feature   ", np.exp(TOY.feature).round(6).tolist())
for field, table in toy._asdict().items():
    print(f"{field:10}", np.exp(table).round(6).tolist())

# %% [markdown]
# ## The MEMM: normalise at every word
#
# Scores are not yet probabilities. A **maximum-entropy Markov model** makes them so one word at a time. Given the previous tag $i$, it exponentiates the score of each next tag and divides by their sum:
#
# $$p(s_t = j \mid s_{t-1} = i, o) = \frac{\exp\big(\text{transition}_{ij} + \text{local}_t(j)\big)}{Z_t(i)}, \qquad Z_t(i) = \sum_k \exp\big(\text{transition}_{ik} + \text{local}_t(k)\big).$$
#
# This is a softmax, or logistic regression, or a maximum-entropy classifier: three names for one thing. At the first word `start` takes the place of the row of transitions, and the normaliser is a single number $Z_1$. A path's probability is the product of its $T$ choices. There is no `stop`: the sentence is given, and so is its length.
#
# In the toy, start times local is $1 \cdot 1$ for tag 0 and $2 \cdot 2$ for tag 1, so $Z_1 = 5$. At the second word, transition times local is $2 \cdot 1$ and $6 \cdot 3$ after tag 0, so $Z_2(0) = 20$. After tag 1 it is $2 \cdot 1$ and $1 \cdot 3$, so $Z_2(1) = 5$.
#
# | path | 0 0 | 0 1 | 1 0 | 1 1 |
# |---|---|---|---|---|
# | MEMM | $\frac15 \cdot \frac{2}{20} = 0.02$ | $\frac15 \cdot \frac{18}{20} = 0.18$ | $\frac45 \cdot \frac25 = 0.32$ | $\frac45 \cdot \frac35 = 0.48$ |
#
# The step probabilities now change from word to word, and `Scores` has room for only one table of transitions. Do we need a new decoder? No. The log probability of a step is $\text{transition}_{ij} + \text{local}_t(j) - \ln Z_t(i)$, and the last term does not depend on $j$. Every path that has tag $i$ at position $t - 1$ pays it, so it can be charged to the local score *there*. All paths pay $\ln Z_1$, so it can come off `start`.
#
# ### Exercise 5: a MEMM for the same decoder (12 points)
#
# Return new `Scores` under which each path's score is its log probability in the MEMM. Any scores that do this are right. `scores.stop` must play no part, and `scores` itself must not be changed. There may be a single word. Some start and transition scores may be $-\infty$, but never a whole row. Scores may be in the thousands, where `np.exp` overflows: `np.logaddexp.reduce(x, axis=...)` computes $\ln \sum e^x$ safely.


# %% answer="memm_scores"
def memm_scores(scores: Scores) -> Scores:
    """Scores that add up, along any path, to its log probability under local normalisation."""
    ### BEGIN SOLUTION
    first = np.logaddexp.reduce(scores.start + scores.local[0])
    later = np.logaddexp.reduce(scores.transition + scores.local[1:, None, :], axis=2)
    local = scores.local.copy()
    local[:-1] -= later
    return Scores(scores.start - first, scores.transition, local, np.zeros(len(scores.stop)))
    ### END SOLUTION


# %% check="memm_scores" points=12
lesson.check("memm_scores")

# %%
if lesson.ready("memm_scores"):
    path, score = viterbi(memm_scores(toy))
    print(f"best path {path}, p = {np.exp(score):.2f}")

# %% [markdown]
# ### Learning the weights
#
# With overlapping features, counting and dividing no longer gives the best weights. We search for them instead. Write $\theta$ for all the weights in one vector (`flatten` makes it, and `unflatten` cuts it into tables again), and minimise the **loss**
#
# $$L(\theta) = -\sum_{\text{sentences}} \ln p(s \mid o) \; + \; \lambda \sum_k \theta_k^2.$$
#
# The second term, the **L2 regulariser**, does the job that smoothing did for counts. Without it, the weight of a feature that was seen with only one tag would grow for ever. We use $\lambda = 0.1$. $L$ is convex, shaped like a bowl, so unlike EM the search has no poor local optimum to fall into.
#
# The **gradient** is the vector of all the derivatives $\partial L / \partial \theta_k$, and it points uphill. SciPy's L-BFGS walks the other way, using its last few steps to judge how the slope bends. It needs only a function that returns the loss and its gradient.
#
# Here is that function for the MEMM. In training the previous tag is known, so each word is a classification problem of its own. Skim it for now: you will derive a gradient of the same form, *expected counts minus observed counts*, for the CRF.


# %% given="training"
def memm_loss(weights: Weights, training: TrainingSet, l2: float) -> tuple[float, Weights]:
    """The MEMM's regularised loss on the training set, and its gradient."""
    arriving = np.vstack([weights.transition, weights.start])
    options = arriving[training.previous] + training.features @ weights.feature
    log_p = scipy.special.log_softmax(options, axis=1)
    p, truth = np.exp(log_p), training.batch.symbols
    moves = np.eye(len(arriving))[training.previous].T @ p
    expected = Weights(moves[-1], moves[:-1], training.features.T @ p, training.observed.stop)
    theta = flatten(weights)
    gradient = flatten(expected) - flatten(training.observed) + 2 * l2 * theta
    return l2 * theta @ theta - log_p[np.arange(len(p)), truth].sum(), unflatten(gradient, weights)


def fit(loss: Callable, training: TrainingSet, l2: float = 0.1, steps: int = 100) -> Weights:
    """The weights that L-BFGS reaches in so many steps down the loss, starting from zeros."""

    def objective(theta: Floats) -> tuple[float, Floats]:
        value, gradient = loss(unflatten(theta, training.observed), training, l2)
        return value, flatten(gradient)

    zeros, options = 0 * flatten(training.observed), {"maxiter": steps, "maxcor": 6}
    found = scipy.optimize.minimize(objective, zeros, jac=True, method="L-BFGS-B", options=options)
    return unflatten(found.x, training.observed)


# %% tags=["experiment"]
def prepare(describe: Callable) -> tuple[list[str], TrainingSet, list[csr_array]]:
    """The features seen in training, the training set, and a matrix for each unseen sentence."""

    def rows(words: Sequence[str]) -> list[list[str]]:
        return [describe(words, t) for t in range(len(words))]

    described = [row for words in train.sentences for row in rows(words)]
    number = {name: k for k, name in enumerate(dict.fromkeys(itertools.chain(*described)))}
    training = training_set(feature_matrix(described, number), true_paths, len(tag_names))
    matrices = [feature_matrix(rows(words), number) for words in unseen.sentences]
    return list(number), training, matrices


if lesson.ready("span_f1", "word_features", "memm_scores"):
    feature_names, training, plain_matrices = prepare(word_features)
    print(f"{len(feature_names):,} features, {len(flatten(training.observed)):,} weights")
    memm = fit(memm_loss, training)
    evaluate("MEMM", [memm_scores(linear_scores(memm, x)) for x in plain_matrices])

# %% [markdown]
# ## The CRF: normalise once
#
# Features help. But normalising at every word has a flaw. Let *Lincoln* begin a location three times as often as an organisation, and let the next word be *Motors*, which is strong evidence for I-ORG. Suppose too that every name has at least two words, so that from B-LOC the only way on is I-LOC, and from B-ORG it is I-ORG. A softmax over one option gives it probability 1, however well or badly it fits. So the MEMM gives the location $0.75 \cdot 1$ and the organisation $0.25 \cdot 1$, and *Motors* has had no say.
#
# This is **label bias**. Each state must pass on all the probability that reaches it. A word can steer that probability among the state's successors, but it cannot say "you should not have come here at all". The fewer real choices a state has, the less it listens.
#
# The cure is to let whole paths compete. A linear-chain **conditional random field** uses the same scores and normalises once:
#
# $$p(s \mid o) = \frac{\exp \text{score}(s)}{Z(o)}, \qquad Z(o) = \sum_{s'} \exp \text{score}(s').$$
#
# In the toy, the path 0 1 has $\exp \text{score} = 1 \cdot 1 \cdot 6 \cdot 3 \cdot 1 = 18$ (start, local, transition, local, stop), and the four paths together have $Z = 40$. The same scores now pick another winner:
#
# | path | 0 0 | 0 1 | 1 0 | 1 1 |
# |---|---|---|---|---|
# | $\exp \text{score}$ | 2 | 18 | 8 | 12 |
# | CRF | 0.05 | **0.45** | 0.2 | 0.3 |
# | MEMM | 0.02 | 0.18 | 0.32 | **0.48** |
#
# Here is *Lincoln Motors* under both models. Slide the evidence that *Motors* gives for I-ORG. In the CRF it flows back and changes the tag of *Lincoln*; in the MEMM nothing moves. Is that only because the MEMM has no choice at the second word? Open the crossing arcs, and watch its first column again.

# %% tags=["experiment"]
play.label_bias()

# %% [markdown]
# $Z(o)$ is called the **partition function**. It is the same for all paths, so decoding can ignore it: `viterbi` on the raw scores finds the most probable path. Training needs it, and it is a sum of $S^T$ terms. But you have met this sum. The forward algorithm adds up a product along every path, and never relied on the factors being probabilities. Given an HMM's scores it returns $\ln p(o)$; given a CRF's, $\ln Z(o)$.
#
# Here is lesson 7's code. `posteriors(scores)` returns three things: $\gamma_t(j) = p(s_t = j \mid o)$ with shape `(T, S)`; $\xi_t(i, j) = p(s_t = i, s_{t+1} = j \mid o)$ with shape `(T - 1, S, S)`; and the logarithm of the total over all paths. We shall come to `posteriors_batch` later.

# %% given="forward_backward"
from autograder.answers import borrow

posteriors = borrow("07_forward_backward", "posteriors")
posteriors_batch = borrow("07_forward_backward", "posteriors_batch")

# %%
print(f"Z = {np.exp(posteriors(toy)[2]):.6g}")

# %% [markdown]
# ### Exercise 6: the probability of a path (10 points)
#
# Return $\ln p(s \mid o)$ under the CRF, `start` and `stop` included, for a path given as a list of $T$ tag numbers. Get the log partition function from `posteriors` or from a forward pass of your own. It must work for one word and for thousands. Some path is always possible; for one that is not, return $-\infty$.


# %% answer="log_probability"
def log_probability(scores: Scores, path: Sequence[int]) -> float:
    """ln p(path | sentence) under global normalisation."""
    ### BEGIN SOLUTION
    score = scores.start[path[0]] + scores.stop[path[-1]]
    score += scores.local[np.arange(len(path)), path].sum()
    score += sum(scores.transition[i, j] for i, j in itertools.pairwise(path))
    return float(score - posteriors(scores)[2])
    ### END SOLUTION


# %% check="log_probability" points=10
lesson.check("log_probability")

# %% [markdown]
# The scores from `memm_scores` already have $Z = 1$, so your function serves for both models. Here is the table above.

# %%
if lesson.ready("memm_scores", "log_probability"):
    for name, scores in [("CRF", toy), ("MEMM", memm_scores(toy))]:
        log_p = [log_probability(scores, path) for path in ([0, 0], [0, 1], [1, 0], [1, 1])]
        print(f"{name:4}", np.exp(log_p).round(6).tolist())

# %% [markdown]
# Now we can watch label bias happen. `lincoln(evidence)` holds the scores of *Lincoln Motors* as described above, with `evidence` as the local score of I-ORG at *Motors*. The path `[2, 3]` is B-ORG I-ORG.

# %% tags=["experiment"]
if lesson.ready("memm_scores", "log_probability"):
    evidence = np.linspace(-4, 8, 49)
    curves = {
        "MEMM": [log_probability(memm_scores(lincoln(e)), [2, 3]) for e in evidence],
        "CRF": [log_probability(lincoln(e), [2, 3]) for e in evidence],
    }
    plots.label_bias(evidence, curves)

# %% [markdown]
# With no evidence the two models agree on 0.25. The CRF changes its mind once the evidence outweighs the odds of three to one, at $\ln 3 \approx 1.1$. The MEMM never does.
#
# ## The gradient
#
# A path's score is a sum of weights, so we can write it as $\sum_k \theta_k \, c_k(s)$, where $c_k(s)$ counts how often the path uses weight $k$. Then $\ln p(s \mid o) = \sum_k \theta_k c_k(s) - \ln Z$. The derivative of the first term is just the count. For the second, the chain rule gives
#
# $$\frac{\partial \ln Z}{\partial \theta_k} = \frac{1}{Z} \sum_{s'} \exp\big(\text{score}(s')\big) \, c_k(s') = \sum_{s'} p(s' \mid o) \, c_k(s'),$$
#
# the count that the model *expects*. So
#
# $$\frac{\partial \ln p(s \mid o)}{\partial \theta_k} = \text{observed count} - \text{expected count}.$$
#
# A weight should rise if the truth uses it more than the model would, and its derivative is 0 when the two agree. Each weight touches one tag or two neighbouring tags, so the expected counts come from the posteriors. With $[\,\cdot\,]$ for 1 if true and 0 if not:
#
# | weight | observed | expected |
# |---|---|---|
# | `start[j]` | $[s_1 = j]$ | $\gamma_1(j)$ |
# | `transition[i, j]` | $\sum_t [s_t = i, s_{t+1} = j]$ | $\sum_t \xi_t(i, j)$ |
# | `feature[f, j]` | $\sum_t x_{tf} \, [s_t = j]$ | $\sum_t x_{tf} \, \gamma_t(j)$ |
# | `stop[j]` | $[s_T = j]$ | $\gamma_T(j)$ |
#
# Let the toy's true path be 1 1. The step from 1 to 1 is observed once and expected 0.3 times, so its derivative is 0.7. The step from 0 to 1 gets $0 - 0.45$. The third feature holds at both words, where tag 1 has the posteriors $0.2 + 0.3 = 0.5$ and $0.45 + 0.3 = 0.75$; work out its derivative for tag 1. You should get $2 - 1.25 = 0.75$.
#
# ### Exercise 7: the gradient for one sentence (15 points)
#
# `features` is the sentence's sparse `(T, F)` matrix and `path` the list of its true tags. Return the gradient of $\ln p(\text{path} \mid o)$ as a `Weights` whose tables have the shapes of those in `weights`. There is no regulariser here. The sentence may have a single word.


# %% answer="crf_gradient"
def crf_gradient(weights: Weights, features: csr_array, path: Sequence[int]) -> Weights:
    """The derivative of ln p(path | sentence) with respect to every weight."""
    ### BEGIN SOLUTION
    state, pair, _ = posteriors(linear_scores(weights, features))
    truth = np.eye(len(weights.start))[list(path)]
    surplus = truth - state
    steps = truth[:-1].T @ truth[1:] - pair.sum(axis=0)
    return Weights(surplus[0], steps, features.T @ surplus, surplus[-1])
    ### END SOLUTION


# %% check="crf_gradient" points=15
lesson.check("crf_gradient")

# %% [markdown]
# A wrong gradient rarely crashes. It just trains a worse model, and you may never find out. So check every gradient that you write against **finite differences**: nudge one weight each way and see how the function, here $g$, moves,
#
# $$\frac{\partial g}{\partial \theta_k} \approx \frac{g(\theta_k + h) - g(\theta_k - h)}{2h}.$$
#
# That takes two evaluations for every weight, which is hopeless for training and fine for a toy. The lists run through `start`, `transition`, `feature` and `stop`, row by row: find the $-0.45$, 0.7 and 0.75 from above.

# %%
if lesson.ready("log_probability", "crf_gradient"):
    theta, h = flatten(TOY), 1e-5

    def toy_objective(theta: Floats) -> float:
        return log_probability(linear_scores(unflatten(theta, TOY), TOY_FEATURES), [1, 1])

    nudges = h * np.eye(len(theta))
    numerical = [(toy_objective(theta + d) - toy_objective(theta - d)) / (2 * h) for d in nudges]
    print("yours    ", flatten(crf_gradient(TOY, TOY_FEATURES, [1, 1])).round(6).tolist())
    print("numerical", np.round(numerical, 6).tolist())

# %% [markdown]
# ## Training on all sentences at once
#
# Training evaluates the loss about a hundred times, and a loop over thousands of sentences would make that take minutes. Two things make it take seconds. The observed counts $c_k$ of the whole corpus never change, so we add them up once. And lesson 7's `posteriors_batch` gives the expected counts of all sentences in one sweep. The loss is *minus* the log probability, so the signs turn round:
#
# $$L = \sum_{\text{sentences}} \ln Z(o) - \sum_k \theta_k c_k + \lambda \sum_k \theta_k^2, \qquad \frac{\partial L}{\partial \theta_k} = \text{expected}_k - c_k + 2 \lambda \theta_k.$$
#
# A `TrainingSet` keeps its $N$ words in the *stored order* of lesson 7: all the first words, then all the second words, and so on.
#
# | you need | you have |
# |---|---|
# | the sparse `(N, F)` features, in stored order | `training.features` |
# | the counts $c_k$, as a `Weights` | `training.observed` |
# | the rows of the sentences' first words | `training.batch.columns[0]` |
# | the rows of their last words | `training.batch.last` |
# | a `Weights` as one vector, and back | `flatten(weights)`, `unflatten(vector, weights)` |
#
# `posteriors_batch(start, transition, local, stop, batch)` takes **factors, not logarithms**: the exponentials of the scores, with `local` of shape `(N, S)`. It returns $\gamma$ as `(N, S)`; $\xi$ already summed over all positions and sentences, as `(S, S)`; and an array with each sentence's log total.
#
# A local score is a sum of many weights, and its exponential can overflow. So subtract from each row of local scores its maximum. Every path through that word loses the same amount, which leaves the posteriors as they were and lowers $\ln Z$ by exactly what you subtracted. Add it back.
#
# ### Exercise 8: the loss of a corpus (12 points)
#
# Return `(loss, gradient)`: $L$ as a number and its gradient as a `Weights`, with `l2` for $\lambda$. Sum over the sentences, do not average, and regularise all four tables. Local scores may be near $\pm 1000$; the start, transition and stop weights are small. Leave the arguments unchanged.
#
# **This exercise is about vectorising.** 2 of the points are for speed on thousands of sentences. One call of `posteriors_batch` is fast enough; a loop over the sentences is not.


# %% answer="crf_loss"
def crf_loss(weights: Weights, training: TrainingSet, l2: float) -> tuple[float, Weights]:
    """The CRF's regularised loss on the training set, and its gradient."""
    ### BEGIN SOLUTION
    batch, scores = training.batch, linear_scores(weights, training.features)
    peak = scores.local.max(axis=1, keepdims=True)
    start, transition, local, stop = map(np.exp, scores._replace(local=scores.local - peak))
    state, pair, log_totals = posteriors_batch(start, transition, local, stop, batch)
    first, last = state[batch.columns[0]].sum(axis=0), state[batch.last].sum(axis=0)
    expected = flatten(Weights(first, pair, training.features.T @ state, last))
    theta, observed = flatten(weights), flatten(training.observed)
    loss = log_totals.sum() + peak.sum() - theta @ observed + l2 * (theta @ theta)
    return float(loss), unflatten(expected - observed + 2 * l2 * theta, weights)
    ### END SOLUTION


# %% check="crf_loss" points=12
lesson.check("crf_loss")

# %% [markdown]
# We set the scores for *Lincoln Motors* by hand. Could training have rescued the MEMM? Train both models on fifteen copies of *Lincoln Park* and five of *Lincoln Motors*, with the current word as the only feature, and ask them about a sentence that they have seen five times.

# %%
if lesson.ready("memm_scores", "crf_loss"):
    vocabulary = {"Lincoln": 0, "Park": 1, "Motors": 2}
    park, motors = [["Lincoln"], ["Park"]], [["Lincoln"], ["Motors"]]
    all_rows = feature_matrix(15 * park + 5 * motors, vocabulary)
    tiny = training_set(all_rows, 15 * [[0, 1]] + 5 * [[2, 3]], len(LINCOLN_TAGS))
    question = feature_matrix(motors, vocabulary)
    for name, scores in [
        ("MEMM", memm_scores(linear_scores(fit(memm_loss, tiny), question))),
        ("CRF", linear_scores(fit(crf_loss, tiny), question)),
    ]:
        best = " ".join(LINCOLN_TAGS[j] for j in viterbi(scores)[0])
        print(f"{name:5}{best}   p(B-ORG at Lincoln) = {posteriors(scores)[0][0, 2]:.2f}")

# %% [markdown]
# ### Question 1: label bias (6 points)
#
# (a) The trained MEMM has no forbidden transitions, and it still gets its own training sentence wrong. Why can no choice of weights let *Motors* change its probability for B-ORG at *Lincoln*? (b) The CRF has the very same features. By what route does the evidence reach its first tag? (c) Which feature of exercise 4 would rescue the MEMM here, and when would that not be enough?

# %% [markdown] written="label_bias" points=6
# **Model answer.** (a) The first tag's distribution is a softmax over scores that look only at *Lincoln*. Every later step is normalised, so the continuations of each first tag sum to 1 whatever the second word is; they can divide its probability but not change it. Training can only match the 1 in 4 of the data. (b) The CRF normalises over whole paths. *Motors* raises the score of the paths through I-ORG, the transition weight ties I-ORG to B-ORG, and those paths take probability from the others through the shared $Z$. In forward-backward terms, $\beta_1$ differs between the tags, while under the MEMM's step probabilities it is 1 for all. (c) `next=motors`, which shows the evidence to the first decision. It fails when the telling word lies beyond the window, as in *Lincoln Park Motors*, or when training never showed it as a next word.
#
# **Rubric.**
#
# - 2 points: Local normalisation makes the continuations sum to 1.
# - 2 points: In the CRF whole paths compete, by way of the transition and $Z$ or $\beta$.
# - 1 point: The feature for the next word would rescue the MEMM.
# - 1 point: A case where it is not enough.

# %% [markdown]
# Now the real thing, with the same features and regulariser as the MEMM. It takes a few seconds. A hundred steps stop a little short of the minimum, so two right answers, or two computers, may differ by about a point in $F_1$.
#
# A linear model can be read: the picture shows what it has learnt about the order of tags, and the lists show each tag's strongest features.

# %% tags=["experiment"]
if lesson.ready("span_f1", "word_features", "memm_scores", "crf_loss"):
    crf = fit(crf_loss, training)
    evaluate("CRF", [linear_scores(crf, x) for x in plain_matrices])
    plots.transitions(crf.transition, tag_names)
    for tag, column in zip(tag_names, crf.feature.T):
        print(
            f"{tag:7}", *(feature_names[f] for f in np.argsort(-column, stable=True)[:5]), sep="  "
        )

# %% [markdown]
# On our small development part the CRF need not beat the MEMM: with some two hundred entities, a handful of them decide. The test will be a better judge.
#
# Nobody told the model the rules of BIO. It has found for itself that an `I-` tag follows its own kind, and does not follow `O`.
#
# The lists mix sense with accident. A place comes after *in*, a person after *Lord*, and a word in capitals is often an organisation. Other features are strong only because they settled a few awkward training sentences. That is what too little data looks like.
#
# ## Clusters as features
#
# Most names in new text never occur in training, and for a new word the features `word=` and `lower=` are silent. Labelling more text is expensive. Plain text is nearly free, and lesson 6 showed how to sort its words into classes by the company that they keep. If training teaches that *Chicago*'s class means a location, every other city in that class gains from it.
#
# Each class has a bit string, its path from the root of the tree of merges, so a **prefix** of the string names a broader class. We need not choose how broad: offer prefixes of several lengths, and let training weigh them.
#
# ### Exercise 9: cluster features (6 points)
#
# `clusters` maps lower-case words to bit strings. For each offset `d` of -1, 0 and 1 at which the sentence has a word, look up `words[t + d]` in lower case, and take `"?"` as the string of a word that is missing. For each `n` in `lengths`, make the feature `f"cluster[{d}][:{n}]={prefix}"`, where `prefix` is the first `n` characters of the string, or all of it if it is shorter. Return a list of them, in any order.
#
# With `{"to": "10", "rome": "0111"}` and the one length 3, the word *Rome* in the sentence *to Rome* has `cluster[-1][:3]=10` and `cluster[0][:3]=011`.


# %% answer="cluster_features"
def cluster_features(
    words: Sequence[str], t: int, clusters: Mapping[str, str], lengths: Sequence[int]
) -> list[str]:
    """Prefixes of the bit strings of the word at position t and of its two neighbours."""
    ### BEGIN SOLUTION
    features = []
    for d in (-1, 0, 1):
        if 0 <= t + d < len(words):
            bits = clusters.get(words[t + d].lower(), "?")
            features += [f"cluster[{d}][:{n}]={bits[:n]}" for n in lengths]
    return features
    ### END SOLUTION


# %% check="cluster_features" points=6
lesson.check("cluster_features")

# %% [markdown]
# The next cell is lesson 6's algorithm; you need not read it again. We run it on the Brown corpus together with web text of the same kinds as our entity data, and use no tags from either. The first run takes some ten seconds, and the result is kept on your disk for next time.

# %% given="clustering"
from autograder.answers import borrow

brown_clusters = borrow("06_brown_clustering", "brown_clusters")

# %% tags=["experiment"]
if lesson.ready("bio_to_spans", "cluster_features"):
    # Plain text helps only if it is in the language of the entities.
    sources = [train] if train.stand_in else [data.load("brown"), data.load("ewt-train")]
    plain = [word.lower() for corpus in sources for word in corpus.tokens]
    clusters = cached_clusters(brown_clusters, plain, 30 if train.stand_in else 100)
    print(f"{len(plain):,} words of {' and '.join(corpus.name for corpus in sources)}")
    plots.print_name_classes(train.sentences, map(bio_to_spans, train.tags), clusters, plain)

# %% [markdown]
# Nothing told the algorithm about names, yet many of the people have gathered in one class, and many of the places in another. A hundred classes are coarse: the places share theirs with years and oddities such as *af*, the Brown corpus's mark for a formula. A feature need not be clean to be useful, since training decides how far to trust it.

# %% tags=["experiment"]
if lesson.ready("bio_to_spans", "span_f1", "word_features", "crf_loss", "cluster_features"):

    def all_features(words: Sequence[str], t: int) -> list[str]:
        return [*word_features(words, t), *cluster_features(words, t, clusters, (4, 6, 10, 20))]

    _, rich_training, rich_matrices = prepare(all_features)
    rich_crf = fit(crf_loss, rich_training)
    evaluate("CRF + clusters", [linear_scores(rich_crf, x) for x in rich_matrices])

# %% [markdown]
# ## A small neural tagger
#
# In a linear model each feature votes alone. It cannot learn that a capital matters *unless* the word is the first of its sentence, until somebody writes that combination as a feature. A **feed-forward network** can.
#
# It gives each feature a learnt vector, its *embedding*, which is a row of the matrix $E$. With $x_t$ for row $t$ of $X$, the product $x_t E$ adds up the vectors of the features that hold. They are the same features as before, so it sees a window of three words. Negative entries are set to 0, which lets features interact, and a second matrix $U$ turns the result into scores:
#
# $$h_t = \max(0, \, x_t E), \qquad p(s_t \mid o) = \operatorname{softmax}(h_t U).$$
#
# The gradient at the scores is once more expected minus observed, and the chain rule carries it back to $U$ and $E$. We follow it a few hundred words at a time, with steps that shrink for weights that have already moved a lot (AdaGrad). Hiding some features at random (dropout) keeps the network from simply memorising the words.
#
# This network judges each word alone and learns no transitions. Our decoder can still help: scores of 0 and $-\infty$ make it return the best sequence that obeys the rules of BIO.


# %% given="network"
def train_network(training: TrainingSet, width: int = 32, passes: int = 5) -> tuple[Floats, Floats]:
    """The embeddings E (F, width) and the output weights U (width, S)."""
    rng, (n_features, n_tags) = np.random.default_rng(0), training.observed.feature.shape
    embed, output = rng.normal(0, 0.05, (n_features, width)), rng.normal(0, 0.2, (width, n_tags))
    embed_moved, output_moved = np.full(embed.shape, 1e-8), np.full(output.shape, 1e-8)
    truth = np.eye(n_tags)[training.batch.symbols]
    for _ in range(passes):
        for rows in np.array_split(rng.permutation(len(truth)), len(truth) // 256 + 1):
            x = training.features[rows]
            used, columns = np.unique(x.indices, return_inverse=True)  # only these rows of E move
            x = csr_array(((rng.random(x.nnz) < 0.7) / 0.7, columns, x.indptr))  # dropout
            hidden = np.maximum(x @ embed[used], 0)
            error = scipy.special.softmax(hidden @ output, axis=1) - truth[rows]
            embed_slope, output_slope = x.T @ (error @ output.T * (hidden > 0)), hidden.T @ error
            embed_moved[used] += embed_slope**2
            output_moved += output_slope**2
            embed[used] -= 0.05 * embed_slope / np.sqrt(embed_moved[used])
            output -= 0.05 * output_slope / np.sqrt(output_moved)
    return embed, output


def network_trellises(
    training: TrainingSet, sentences: Sequence[csr_array], tags: Sequence[str]
) -> list[Scores]:
    """Train a network, and score the sentences with it under the rules of BIO."""
    embed, output = train_network(training)
    rules = log([[b[0] != "I" or a[2:] == b[2:] for b in tags] for a in ["O", *tags]])
    outputs = (np.maximum(x @ embed, 0) @ output for x in sentences)
    return [Scores(rules[0], rules[1:], local, np.zeros(len(tags))) for local in outputs]


# %% tags=["experiment"]
everything = [
    "bio_to_spans",
    "span_f1",
    "word_features",
    "memm_scores",
    "crf_loss",
    "cluster_features",
]
if lesson.ready(*everything):
    evaluate("network", network_trellises(training, plain_matrices, tag_names))
    evaluate("network + clusters", network_trellises(rich_training, rich_matrices, tag_names))

# %% [markdown]
# ## Reading the errors
#
# Figures hide what the errors are like, so read some. Here are two short sentences from the development part that the clusters put right, and two that still defeat our best CRF.

# %% tags=["experiment"]
if lesson.ready(*everything):
    found = {name: list(map(bio_to_spans, rows)) for name, rows in on_dev.items()}
    true_spans = list(map(bio_to_spans, dev.tags))
    short = [k for k, words in enumerate(dev.sentences) if 5 <= len(words) <= 16 and true_spans[k]]
    right = [k for k in short if found["CRF + clusters"][k] == true_spans[k]]
    mended = [k for k in right if found["CRF"][k] != true_spans[k]]
    for k in mended[:2] + [k for k in short if k not in right][:2]:
        guesses = {name: found[name][k] for name in ("HMM", "CRF", "CRF + clusters")}
        plots.entities(dev.sentences[k], {"true": true_spans[k], **guesses})

# %% [markdown]
# ## The test
#
# Every choice is now made, so we may open the test tags. That part is five times as large, and the first column shows how far the small one could be trusted: right about the large gaps, and not about the small ones. From here on we only report: if these figures give you an idea, try it on the development part.
#
# One more measurement shows where the differences come from. Call a test entity *seen* if the same words, with the same capitals, are an entity somewhere in the training data, and *new* otherwise.

# %% tags=["experiment"]
if lesson.ready(*everything):
    print(f"{'':20}{'F1 on dev':>10}{'test: precision':>19}{'recall':>8}{'F1':>8}")
    for name, rows in on_test.items():
        precision, recall, f1 = 100 * np.array(span_f1(test.tags, rows))
        before = 100 * span_f1(dev.tags, on_dev[name])[2]
        print(f"{name:20}{before:10.1f}{precision:19.1f}{recall:8.1f}{f1:8.1f}")
    known = {
        tuple(words[start:end])
        for words, row in zip(train.sentences, train.tags)
        for start, end, _ in bio_to_spans(row)
    }
    spans = {name: list(map(bio_to_spans, rows)) for name, rows in on_test.items()}
    plots.recall_by_novelty(test.sentences, list(map(bio_to_spans, test.tags)), spans, known)

# %% [markdown]
# ### Question 2: where do the gains come from? (6 points)
#
# (a) Compare the steps from HMM to MEMM, from MEMM to CRF, and from CRF to CRF with clusters. Say what changes in the model at each step, and how much it gains on the test part. (b) Do the clusters help more with seen names or with new ones, and why? (c) The network can represent things that the CRF cannot. Give two reasons why it need not score higher here.

# %% [markdown] written="gains" points=6
# **Model answer.** (a) HMM to MEMM: a discriminative model with many overlapping features, and the largest gain. MEMM to CRF: the same features with global normalisation, and a smaller gain; the feature for the next word probably hides some of the label bias already. Clusters: the same model with knowledge from unlabelled text, and several more points. (b) With new names. A seen name has weights of its own; a new one has only its shape, affixes and neighbours, until a cluster lets it share the weights learnt for similar words. (c) It learns no transition scores and is trained word by word, not on whole paths. It has several times as many weights to learn from the same few entities, so it memorises: it has the best recall on seen names and falls behind on new ones. Most embeddings start at random and are updated only a few times. Its loss is not convex, and it is trained only briefly.
#
# **Rubric.**
#
# - 1 point: HMM to MEMM: the change, and a gain that agrees with the student's table.
# - 1 point: The same for MEMM to CRF.
# - 1 point: The same for the clusters.
# - 1 point: New names gain more, by sharing weights.
# - 1 point: A sound reason why the network need not score higher.
# - 1 point: A second such reason.
#
# Figures differ on other data: mark the reasoning.

# %% [markdown]
# ## What you found
#
# - BIO tags turn spans into a tagging problem, but it is the spans that must be scored.
# - A discriminative model does not have to explain the words, so it can use any number of overlapping features.
# - Normalising at each word stops later evidence from reaching earlier choices. A CRF normalises once. Its partition function is the forward algorithm, and its gradient is observed minus expected counts.
# - One decoder served an HMM, a MEMM, a CRF and a network. Only the scores changed.
# - When labels are scarce, what a model has learnt about words from plain text is worth a great deal.
#
# That last idea is the one that grew. Recurrent taggers replace the window by a network that reads the whole sentence, often with a CRF on top; byte-level taggers do without words altogether; transformers are first trained on billions of words of plain text, and are far more accurate than anything here. Lesson 14 builds the first two on today's gradient, and tries the third.
#
# Before that come two problems with no labels at all. Lesson 12 returns to the HMM, to align translations, and lesson 13 shows how a model with features can learn from untagged text after all.
#
# **Read on.** McCallum, Freitag and Pereira (2000), *Maximum entropy Markov models for information extraction and segmentation*. Lafferty, McCallum and Pereira (2001), *Conditional random fields*. Sutton and McCallum (2012), *An introduction to conditional random fields*. Miller, Guinness and Zamanian (2004), *Name tagging with word clusters and discriminative training*. Collobert et al. (2011), *Natural language processing (almost) from scratch*. Lample et al. (2016), *Neural architectures for named entity recognition*. Gillick et al. (2016), *Multilingual language processing from bytes*. Devlin et al. (2019), *BERT*. For real work with this lesson's model there is Okazaki's CRFsuite, with the Python package `python-crfsuite`.

# %% tags=["experiment"]
lesson.progress()
