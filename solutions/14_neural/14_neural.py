# %% [markdown]
# # 14. Neural taggers
#
# *She glorped the wugs rather blickishly.* You have never met three of these words, and you can tag them all. Lessons 10 and 11 taught a machine to do the same, but we chose the clues and said how to combine them. Can a tagger work that out for itself? Can it do without a dictionary, or even without being told where the words are?
#
# By the end you will be able to
#
# - turn any word into a vector, with no vocabulary;
# - derive and write backpropagation, and check it by finite differences;
# - run an LSTM both ways over sentences of unequal lengths, and put a CRF on top;
# - tag raw bytes in three languages with one model, and decode with a beam;
# - say what pretraining adds, and read the same models in PyTorch.
#
# **Time:** about five hours. **Before this:** lessons 10 and 11, the chain rule, and matrix products. The code that you need from earlier lessons is given here.
#
# Run the cells in order, and the check after each exercise. You may call your earlier answers: a mistake in one of them costs marks only in its own exercise. **No answer may change its arguments**, and where a statement gives a shape, return a NumPy array. Plain loops earn full marks. But your answers will train real networks, which takes about three minutes in all with whole-array operations and hours with a loop over every number.

# %% given="setup"
import re
import zlib
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import groupby
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.sparse import csr_array, eye_array

from hmmcourse import Lesson, data
from hmmcourse.arrays import Floats, Ints
from hmmcourse.cluster_cache import cached_clusters
from hmmcourse.data.written import Written, written
from hmmcourse.examples.l11_crf import Weights, training_set
from hmmcourse.examples.l14_neural import (
    FORK,
    LSTM,
    TINY_BATCH,
    TOY,
    ByteSpan,
    Dense,
    Padded,
    batches,
)
from hmmcourse.hmm import Scores
from hmmcourse.page.bar import progress
from hmmcourse.play import l14_neural as play
from hmmcourse.plots import l14_neural as plots
from hmmcourse.pretrained import BERT_REFERENCE, bert_vectors

lesson = Lesson("14_neural")

# %% [markdown]
# ## The tagger to beat
#
# The task is lesson 10's: Penn tags on the English Web Treebank. We compare models on the development text, and open the test text once, at the end. With no network you get a notice and a little Turkish instead; everything runs, but on so little text our remarks on the results will not hold.
#
# The next cell holds lesson 10's trigram HMM tagger, with its measure of accuracy.

# %% given="hmm"
from autograder.answers import borrow

TrigramTagger = borrow("10_tagging", "TrigramTagger")
accuracy = borrow("10_tagging", "accuracy")

# %% tags=["experiment"]
train, dev, test = data.splits("ewt", tags="xpos")
if train.stand_in:
    train, dev, test = train.head(3000), dev.head(1000), test.head(1000)
vocabulary = set(train.tokens)
tag_names = sorted({tag for row in train.tags for tag in row})
true_paths = [[tag_names.index(tag) for tag in row] for row in train.tags]
hmm = TrigramTagger(train.tagged)
print(train, dev, f"{len(tag_names)} tags", sep="\n")
plots.print_table({"trigram HMM": accuracy(hmm(dev.sentences), dev, vocabulary)})

# %% [markdown]
# ## Words as vectors
#
# In lesson 11's CRF a feature had one weight for each tag, and voted alone. Now we give each feature a vector of $D$ numbers, its **embedding**, which is a row of a table $E$. A word's vector is the sum of its features' rows. Nobody says what the $D$ numbers mean. They start at random, and training moves them wherever they help.
#
# Our features are **character n-grams** from the two ends of the word, where English keeps most of its grammar. Write the word in lower case, between `<` and `>`. Take the first 2, 3 and 4 characters of that string, then its last 2, 3, 4 and 5, and then all of it. A string that is too short stands for itself whole.
#
# | word | first 2, 3, 4 | last 2, 3, 4, 5 | all |
# |---|---|---|---|
# | Glorped | `<g` `<gl` `<glo` | `d>` `ed>` `ped>` `rped>` | `<glorped>` |
# | a | `<a` `<a>` `<a>` | `a>` `<a>` `<a>` `<a>` | `<a>` |
#
# Which row belongs to `ed>`? We could keep a dictionary, but it would grow with the corpus. The **hashing trick** needs none: scramble the string into a large number, and take its remainder on division by the number of rows. Every string now has a row, and the table is as small as we like. The price is **collisions**, where two features share a row. A word has several features, so one collision seldom misleads.
#
# Python's own `hash` will not do. It is *salted*: a random number, new in every process, is mixed in. So a model saved today would look up the wrong rows tomorrow. We use CRC-32, a *checksum* that boils any data down to a number below $2^{32}$, the same on every machine. It takes bytes, and UTF-8 turns a string into bytes:

# %%
ngram = "ed>"
checksum = zlib.crc32(ngram.encode())
print(checksum, checksum % 1000)

# %% [markdown]
# ### Exercise 1: hashed n-grams (6 points)
#
# Return a list of eight integers: the rows of the word's eight n-grams in a table of `n_rows` rows, in the order above, repeats included. An n-gram's row is the CRC-32 of its UTF-8 bytes, modulo `n_rows`. Use `str.lower`. The word has at least one character and may be in any script; the n-grams count characters, not bytes.


# %% answer="hashed_ngrams"
def hashed_ngrams(word: str, n_rows: int) -> list[int]:
    """The rows of three beginnings, four endings and the whole word."""
    ### BEGIN SOLUTION
    marked = f"<{word.lower()}>"
    ngrams = [marked[:n] for n in (2, 3, 4)] + [marked[-n:] for n in (2, 3, 4, 5)] + [marked]
    return [zlib.crc32(ngram.encode()) % n_rows for ngram in ngrams]
    ### END SOLUTION


# %% check="hashed_ngrams" points=6
lesson.check("hashed_ngrams")

# %% [markdown]
# A new word shares rows with the words that it resembles, and so starts out with much of their vector.

# %%
if lesson.ready("hashed_ngrams"):
    for word in ["glorped", "stopped", "a"]:
        print(f"{word:8}", hashed_ngrams(word, 1000))

# %% [markdown]
# Lower case hides the capitals, so we add two more features: the word as written, and its pattern of capitals, small letters and digits, which is lesson 11's shape. If we have Brown clusters, two prefixes of the word's bit string join them, as in lesson 11. A sentence becomes a `(T, K)` array of row numbers, for $K$ features a word.


# %% given="features"
def word_rows(
    sentences: Sequence[Sequence[str]], n_rows: int, clusters: Mapping[str, str]
) -> list[Ints]:
    """For each sentence, the (T, K) rows of its words' features. `clusters` may be empty."""
    rows = {}
    for word in {word for words in sentences for word in words}:
        marks = (
            "X" if c.isupper() else "x" if c.islower() else c for c in re.sub(r"\d", "0", word)
        )
        more = [f"word={word}", "shape=" + "".join(mark for mark, _ in groupby(marks))]
        if clusters:
            more += [f"cluster{n}={clusters.get(word.lower(), '?')[:n]}" for n in (6, 20)]
        rows[word] = hashed_ngrams(word, n_rows) + [zlib.crc32(f.encode()) % n_rows for f in more]
    return [np.array([rows[word] for word in words], np.int32) for words in sentences]


# %% [markdown]
# ## A feed-forward tagger
#
# To tag a word, lay the vectors of a **window** of five words end to end: the word, and two on each side. Call this row of numbers $x$. (We write $D$ for the size of any layer's input, so here it is five times the width of a word's vector.) A **feed-forward network** turns it into a score $y_j$ for each of the $S$ tags:
#
# $$a = xW + b, \qquad h = \max(0, a), \qquad y = hU + b'.$$
#
# Each of the $H$ **hidden units** in $h$ weighs the whole window, and stays silent unless its sum is positive. Without that $\max$, called a ReLU, the two matrices would multiply out to one and the model would be linear again. With it, a unit can stand for a combination, such as "ends in *-ed*, and follows a form of *have*".
#
# A `Dense` record holds the four tables: `hidden` is $W$, `hidden_bias` is $b$, `output` is $U$ and `output_bias` is $b'$. Stack the inputs of $N$ words as the rows of a matrix, and the same formulas do them all at once.


# %% given="feed-forward"
def feed_forward(weights: Dense, x: Floats) -> tuple[Floats, Floats]:
    """The hidden units (N, H) and the scores (N, S) for the inputs (N, D)."""
    hidden = np.maximum(x @ weights.hidden + weights.hidden_bias, 0)
    return hidden, hidden @ weights.output + weights.output_bias


# %% [markdown]
# Our toy network has two inputs, three hidden units and two tags:
#
# $$W = \begin{pmatrix} 1 & 1 & -1 \\ 0 & -1 & 2 \end{pmatrix}, \quad b = (0, 0, -1), \quad U = \begin{pmatrix} 2 & 0 \\ 1 & 3 \\ -1 & 0 \end{pmatrix}, \quad b' = (0, \ln 3).$$
#
# For $x = (1, 2)$ we get $a = (1, -1, 2)$. The second unit is silenced, so $h = (1, 0, 2)$ and $y = (0, \ln 3)$.

# %%
toy_x = np.array([[1.0, 2.0]])
toy_hidden, toy_scores = feed_forward(TOY, toy_x)
print("h", toy_hidden.tolist(), " y", toy_scores.round(4).tolist())

# %% [markdown]
# ### The loss
#
# The softmax turns scores into probabilities, and the **loss** $L$ is minus the natural logarithm of the probability of the true tag $s$. It is lesson 2's cross-entropy, in nats.
#
# $$p_j = \frac{e^{y_j}}{\sum_k e^{y_k}}, \qquad L = -\ln p_s = \ln \sum_k e^{y_k} - y_s.$$
#
# We shall need the derivative of $L$ with respect to many things, so here is a short name for it: $\bar y$ means $\partial L / \partial y$, and has the shape of $y$. In code it is `d_y`. Differentiate the two terms, with $[\,\cdot\,]$ for 1 if true and 0 if not:
#
# $$\bar y_j = p_j - [j = s].$$
#
# That is *expected minus observed* once more. The toy has $p = (\frac14, \frac34)$. If the true tag is 0, then $L = \ln 4 \approx 1.386$ and $\bar y = (-0.75, 0.75)$: raising the first score would lower the loss.
#
# ### Exercise 2: the softmax loss (8 points)
#
# `scores` is an `(N, S)` array of floats, and `tags` an `(N,)` array of the true tags' numbers. Return `(loss, d_scores)`: the loss **summed** over the $N$ words, and its `(N, S)` gradient. Scores may be near $\pm 1000$, where `np.exp` overflows or gives 0, and the loss must be right even when the true tag's probability is too small for a float.


# %% answer="softmax_loss"
def softmax_loss(scores: Floats, tags: Ints) -> tuple[float, Floats]:
    """Minus the log probability of the true tags, and its gradient with respect to the scores."""
    ### BEGIN SOLUTION
    shifted = scores - scores.max(axis=1, keepdims=True)
    factors = np.exp(shifted)
    totals = factors.sum(axis=1, keepdims=True)
    truth = np.arange(len(tags)), tags
    d_scores = factors / totals
    d_scores[truth] -= 1
    return float(np.log(totals).sum() - shifted[truth].sum()), d_scores
    ### END SOLUTION


# %% check="softmax_loss" points=8
lesson.check("softmax_loss")

# %% [markdown]
# ### Backpropagation
#
# **Backpropagation** is the chain rule, applied from the loss backwards so that nothing is worked out twice. One principle does it all: *a number's gradient is the sum, over every place where it was used, of the gradient there times its effect there.*
#
# Take $y_j = \sum_k h_k U_{kj} + b'_j$. The weight $U_{kj}$ is used once, in $y_j$, where it is multiplied by $h_k$. The unit $h_k$ is used in every score. So
#
# $$\bar U_{kj} = h_k \, \bar y_j, \qquad \bar b'_j = \bar y_j, \qquad \bar h_k = \sum_j U_{kj} \, \bar y_j.$$
#
# A silent unit stays silent if $a_k$ moves a little, and an active one passes the change straight on: $\bar a_k = [h_k > 0] \, \bar h_k$. The first layer, $a = xW + b$, has the same form as the second, and we leave it to you. With $N$ words, each weight is used $N$ times, so its gradient is a sum over the words.
#
# In the toy, $\bar h = (-1.5, 1.5, 0.75)$ and $\bar a = (-1.5, 0, 0.75)$. Work out $\bar W$ and $\bar x$ by hand. You should find that the second row of $\bar W$ is $(-3, 0, 1.5)$, and that $\bar x = (-2.25, 1.5)$.
#
# ### Exercise 3: backpropagation (11 points)
#
# `x` is `(N, D)`, `hidden` is the `(N, H)` array that `feed_forward` gave for it, and `d_scores` is `(N, S)`. Return `(gradient, d_x)`: a `Dense` whose tables have the shapes of those in `weights`, summed over the words, and the `(N, D)` gradient of the inputs. A unit whose value is exactly 0 passes nothing back.


# %% answer="backpropagate"
def backpropagate(
    weights: Dense, x: Floats, hidden: Floats, d_scores: Floats
) -> tuple[Dense, Floats]:
    """The gradients of the weights and of the inputs, from the gradient of the scores."""
    ### BEGIN SOLUTION
    d_a = (d_scores @ weights.output.T) * (hidden > 0)
    gradient = Dense(x.T @ d_a, d_a.sum(axis=0), hidden.T @ d_scores, d_scores.sum(axis=0))
    return gradient, d_a @ weights.hidden.T
    ### END SOLUTION


# %% check="backpropagate" points=11
lesson.check("backpropagate")

# %% [markdown]
# As in lesson 11, we trust no gradient until **finite differences** agree with it: nudge one number each way, and see how the loss moves.


# %% given="finite-differences"
def numerical_gradient(loss: Callable[[], float], table: Floats, nudge: float = 1e-6) -> Floats:
    """The slope of `loss()` in each entry of `table`, which is nudged and then put back."""
    slopes = np.zeros(table.shape)
    for index, value in np.ndenumerate(table.copy()):
        table[index] = value + nudge
        above = loss()
        table[index] = value - nudge
        slopes[index] = (above - loss()) / (2 * nudge)
        table[index] = value
    return slopes


# %%
if lesson.ready("softmax_loss", "backpropagate"):

    def toy_loss() -> float:
        return softmax_loss(feed_forward(TOY, toy_x)[1], np.array([0]))[0]

    toy_d_scores = softmax_loss(toy_scores, np.array([0]))[1]
    toy_gradient, toy_d_x = backpropagate(TOY, toy_x, toy_hidden, toy_d_scores)
    for name, yours, table in [("W", toy_gradient[0], TOY.hidden), ("x", toy_d_x, toy_x)]:
        print(name, "yours    ", (np.round(yours, 4) + 0).tolist())
        print(name, "numerical", (numerical_gradient(toy_loss, table).round(4) + 0).tolist())

# %% [markdown]
# ### Back to the embeddings
#
# One step remains. A word's vector is a sum of rows of $E$, so each of those rows receives the vector's gradient. The same principle applies: a row that was used several times, by several words or twice by one, receives it every time.
#
# Let the first word use rows 4 and 1, and have the gradient $(1, 2)$. Let the second use row 4 twice, and have $(10, 20)$. Then row 1 gets $(1, 2)$, and row 4 gets $(21, 42)$. All other rows get 0. They are nearly the whole table, so we save a great deal of time by never writing them down.
#
# ### Exercise 4: the gradient of an embedding (9 points)
#
# `rows` is an `(N, K)` array of row numbers, and `d_vectors` the `(N, D)` gradient of the $N$ words' vectors. Return `(used, sums)`: an integer array of the $M$ different numbers in `rows`, in increasing order, and the `(M, D)` gradients of those rows. A row is listed even if its gradient comes to 0. Row numbers may be as high as a billion, so do not build the whole table.


# %% answer="embedding_gradient"
def embedding_gradient(rows: Ints, d_vectors: Floats) -> tuple[Ints, Floats]:
    """The rows of the table that were used, and the gradient of each."""
    ### BEGIN SOLUTION
    used, places = np.unique(rows.ravel(), return_inverse=True)
    words = np.arange(0, rows.size + 1, rows.shape[1])  # where each word's features begin
    uses = csr_array((np.ones(rows.size, d_vectors.dtype), places, words))
    return used, uses.T @ d_vectors
    ### END SOLUTION


# %% check="embedding_gradient" points=9
lesson.check("embedding_gradient")

# %% [markdown]
# ## Layers, and how to train them
#
# Each piece so far has a way forward, from input to output, and a way back, from the output's gradient to the input's. Such a piece is a **layer**, and a network is a list of layers that ends in a loss. No layer needs to know about any other. This is the whole design of libraries such as PyTorch.
#
# Layers work on a batch of $B$ sentences at once, as an array of shape `(T, B, ...)`: position first, then sentence. Shorter sentences are filled up to length $T$ with **padding**. `batch.lengths` holds the true lengths, and the **mask** `batch.real` is `False` at the padding. `batches` puts sentences of like lengths together, so little work is wasted.
#
# Read the `forward` methods, and see that each `backward` either calls your answer or sends every gradient back where its number came from.


# %% given="layers"
def random_table(rng: Generator, n_in: int, n_out: int) -> Floats:
    """Starting weights, of a size that makes the outputs about as large as the inputs."""
    return rng.standard_normal((n_in, n_out), np.float32) * n_in**-0.5


def flat(x: np.ndarray) -> np.ndarray:
    """From (T, B, D) to (N, D)."""
    return x.reshape(-1, x.shape[-1])


class Layer:
    """`forward` remembers what `backward` needs. `backward` sets `gradient` and returns d_x."""

    weights: Sequence[Floats] = ()
    gradient: Sequence[Floats] = ()  # for each table of weights, the gradient of table[used]
    used: Any = slice(None)  # all its rows
    forward: Callable[..., Any]
    backward: Callable[..., Any]


class Embedding(Layer):
    def __init__(self, rng: Generator, n_rows: int, width: int) -> None:
        self.weights = [0.02 * rng.standard_normal((n_rows, width), np.float32)]

    def forward(self, rows: Ints, batch: Padded) -> Floats:
        self.rows = rows
        return self.weights[0].take(rows.transpose(2, 0, 1), axis=0).sum(axis=0)

    def backward(self, d: Floats) -> None:
        self.used, sums = embedding_gradient(flat(self.rows), flat(d))
        self.gradient = [sums]


class Window(Layer):
    """Five vectors end to end. Beyond the ends of the sentence they are zeros."""

    def forward(self, x: Floats, batch: Padded) -> Floats:
        self.real = batch.real[:, :, None]
        wide = np.pad(x * self.real, [(2, 2), (0, 0), (0, 0)])
        return np.concatenate([wide[k : k + len(x)] for k in range(5)], axis=2)

    def backward(self, d: Floats) -> Floats:
        d_wide = np.zeros((len(d) + 4, d.shape[1], d.shape[2] // 5), d.dtype)
        for k, part in enumerate(np.split(d, 5, axis=2)):
            d_wide[k : k + len(d)] += part
        return d_wide[2:-2] * self.real


class FeedForward(Layer):
    def __init__(self, rng: Generator, n_in: int, n_hidden: int, n_out: int) -> None:
        first, second = random_table(rng, n_in, n_hidden), random_table(rng, n_hidden, n_out)
        self.weights = Dense(first, np.zeros_like(first[0]), second, np.zeros_like(second[0]))

    def forward(self, x: Floats, batch: Padded) -> Floats:
        self.x = x
        self.hidden, scores = feed_forward(Dense(*self.weights), flat(x))
        return scores.reshape(*x.shape[:2], -1)

    def backward(self, d: Floats) -> Floats:
        self.gradient, d_x = backpropagate(Dense(*self.weights), flat(self.x), self.hidden, flat(d))
        return d_x.reshape(self.x.shape)


class Softmax(Layer):
    """A last layer: `forward` gives the loss of the real words, and `decode` a sentence's tags."""

    def forward(self, scores: Floats, batch: Padded) -> float:
        self.d = np.zeros_like(scores)
        loss, self.d[batch.real] = softmax_loss(scores[batch.real], batch.tags[batch.real])
        return loss

    def backward(self, d: float) -> Floats:
        return d * self.d

    def decode(self, scores: Floats) -> list[int]:
        return scores.argmax(axis=1).tolist()


# %% [markdown]
# A network with more weights than training words can simply memorise them. So in training, and only then, we add noise. **Dropout** sets a random share of a vector's numbers to 0, and scales up the rest so that the average stays the same. Our second kind of noise swaps some features for random rows. That is just what an unseen n-gram looks like, so the network learns not to lean on any single one.


# %% given="noise"
class Noise(Layer):
    """A layer that is left out when the network is put to use."""


class Dropout(Noise):
    def __init__(self, rng: Generator, share: float) -> None:
        self.rng, self.share = rng, share

    def forward(self, x: Floats, batch: Padded) -> Floats:
        self.kept = (self.rng.random(x.shape, np.float32) >= self.share) / np.float32(
            1 - self.share
        )
        return x * self.kept

    def backward(self, d: Floats) -> Floats:
        return d * self.kept


class Scramble(Noise):
    def __init__(self, rng: Generator, share: float, n_rows: int) -> None:
        self.rng, self.share, self.n_rows = rng, share, n_rows

    def forward(self, rows: Ints, batch: Padded) -> Ints:
        others = self.rng.integers(self.n_rows, size=rows.shape)
        return np.where(self.rng.random(rows.shape) < self.share, others, rows)

    def backward(self, d: None) -> None:
        """Row numbers have no gradient."""


# %% [markdown]
# Lesson 11 read the whole corpus before each step. **Stochastic gradient descent** takes a small step after every batch, and so takes hundreds in each pass over the text. We use the variant called **RMSProp**. For every weight $w$ it keeps a running average $v$ of the squared gradient, and steps by $-\text{rate} \cdot \bar w / \sqrt{v}$. The division lets a weight with small gradients learn as fast as any other. (The popular **Adam** averages the gradient too.) The rate rises briefly while the averages settle, and then falls to 0.
#
# The loss is no longer convex, so the result depends on the random start, and even on rounding. Two right answers may differ by a tenth or two of a point.


# %% given="training"
def forward(layers: Sequence[Layer], batch: Padded) -> Any:
    """The batch's inputs, passed through each layer in turn."""
    x = batch.inputs
    for layer in layers:
        x = layer.forward(x, batch)
    return x


def backward(layers: Sequence[Layer], d: Any = 1) -> Any:
    """The gradient of the last output, passed back. That of the loss by itself is 1."""
    for layer in reversed(layers):
        d = layer.backward(d)
    return d


def fit(
    network: Sequence[Layer],
    inputs: Sequence[np.ndarray],
    paths: Sequence[Any],
    passes: int,
    size: int,
    rate: float = 0.008,
    name: str = "",
) -> None:
    """Train by RMSProp, on batches of about `size` words. A name gets a progress bar."""
    rng = np.random.default_rng(0)
    schedule = [batch for _ in range(passes) for batch in batches(inputs, paths, size, rng)]
    averages = [[np.zeros_like(table) for table in layer.weights] for layer in network]
    for n, batch in enumerate(progress(schedule, name)):
        forward(network, batch)
        backward(network)
        step = rate * min((n + 1) / 30, 1 - n / len(schedule))
        for layer, squares in zip(network, averages):
            for table, d, square in zip(layer.weights, layer.gradient, squares):
                square[layer.used] = v = 0.95 * square[layer.used] + 0.05 * d * d
                table[layer.used] -= step * d / (np.sqrt(v) + 1e-6)


def quiet(network: Sequence[Layer]) -> list[Layer]:
    """The layers without the noise."""
    return [layer for layer in network if not isinstance(layer, Noise)]


def predict(network: Sequence[Any], inputs: Sequence[np.ndarray], **options: int) -> list[Any]:
    """What the last layer decodes from each sentence's scores."""
    found = {}
    for batch in batches(inputs):
        scores = forward(quiet(network)[:-1], batch)
        for b, (number, length) in enumerate(zip(batch.numbers, batch.lengths)):
            found[number] = network[-1].decode(scores[:length, b], **options)
    return [found[number] for number in range(len(inputs))]


def check_gradients(network: Sequence[Layer], batch: Padded) -> None:
    """Compare every weight's gradient with finite differences, which need 64-bit floats."""
    rng = np.random.default_rng(0)
    for layer in network:
        layer.weights = [rng.normal(0, 0.7, table.shape) for table in layer.weights]
    forward(network, batch)
    backward(network)
    for layer, used, gradient in [(x, x.used, x.gradient) for x in network if x.weights]:
        slopes = [numerical_gradient(lambda: forward(network, batch), w) for w in layer.weights]
        agree = all(np.allclose(a[used], b, atol=1e-6) for a, b in zip(slopes, gradient))
        print(f"{type(layer).__name__:15}", "agrees" if agree else "DISAGREES")


FEED_FORWARD = ["hashed_ngrams", "softmax_loss", "backpropagate", "embedding_gradient"]

# %% [markdown]
# Before any real training, check the whole chain on a tiny network. `TINY_BATCH` has sentences of four, two and three words, with a table of seven rows and three tags.

# %%
if lesson.ready("softmax_loss", "backpropagate", "embedding_gradient"):
    rng = np.random.default_rng(0)
    tiny = [Embedding(rng, 7, 2), Window(), FeedForward(rng, 10, 4, 3), Softmax()]
    check_gradients(tiny, TINY_BATCH)

# %% [markdown]
# ## How small can it be?
#
# Here is the real tagger. Beside its accuracy we count its **weights**, which decide how much memory it needs, and its **operations a word**, which decide how fast it can be: one addition for each number that is looked up, and a multiplication and an addition for each weight outside the table.


# %% given="window-tagger"
def window_network(n_rows: int, width: int, n_tags: int) -> list[Layer]:
    """A feed-forward tagger whose table has `n_rows` vectors of `width` numbers."""
    rng = np.random.default_rng(0)
    vectors = [Scramble(rng, 0.15, n_rows), Embedding(rng, n_rows, width), Dropout(rng, 0.2)]
    return [*vectors, Window(), FeedForward(rng, 5 * width, 128, n_tags), Softmax()]


def cost(network: Sequence[Layer], n_features: int) -> dict[str, float]:
    """The number of weights, and of operations for each word."""
    table, *others = [table for layer in network for table in layer.weights]
    rest = sum(other.size for other in others)
    return {"weights": table.size + rest, "operations": n_features * table.shape[1] + 2 * rest}


# %% tags=["experiment"]
ROWS, SIZE = (2**14, 200) if train.stand_in else (2**17, 1024)  # of the table, and of a batch
networks: dict[str, tuple[list[Layer], int, Mapping[str, str]]] = {}
results: dict[str, dict[str, float]] = {}


def tagged_by(name: str, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
    """The tags that one of the trained networks gives to these sentences."""
    network, n_rows, clusters = networks[name]
    paths = predict(network, word_rows(sentences, n_rows, clusters))
    return [[tag_names[j] for j in path] for path in paths]


def learn(name: str, network: list[Layer], clusters: Mapping[str, str]) -> None:
    """Train a network, keep it, and note its cost and its accuracy on the development text."""
    n_rows = len(network[1].weights[0])
    inputs = word_rows(train.sentences, n_rows, clusters)
    fit(network, inputs, true_paths, passes=6, size=SIZE, name=name)
    networks[name] = network, n_rows, clusters
    scored = accuracy(tagged_by(name, dev.sentences), dev, vocabulary)
    results[name] = scored | cost(network, inputs[0].shape[1])


if lesson.ready(*FEED_FORWARD):
    learn("window", window_network(ROWS, 32, len(tag_names)), {})
    plots.print_table(results)
    nonsense = ["She", "glorped", "the", "wugs", "rather", "blickishly", "."]
    print(*map("{}/{}".format, nonsense, tagged_by("window", [nonsense])[0]))

# %% [markdown]
# It beats the trigram tagger, though it has no transitions and judges each word alone. What has it put in its table? The picture shows the vectors of common words, flattened onto the two directions in which they differ most. Training never said that two words were alike. Words that take the same tags were pushed the same way. Nouns and verbs overlap, as they should: *work* and *use* are both.

# %% tags=["experiment"]
if lesson.ready(*FEED_FORWARD):
    common = [word for word, _ in Counter(train.tokens).most_common(1500)]
    embeddings = networks["window"][0][1].weights[0]
    plots.word_map(common, embeddings[word_rows([common], ROWS, {})[0]].sum(axis=1), train.tagged)

# %% [markdown]
# Botha et al. (2017) wanted taggers of this kind small enough for a telephone. They found that word clusters, learnt from plain text, let them halve the width of the vectors and lose very little. We try the same, and then shrink the table as well. The clusters are lesson 11's, learnt without tags from the Brown corpus and our training text; if they are not on your disk yet, they take ten or twenty seconds.

# %% given="clustering"
from autograder.answers import borrow

brown_clusters = borrow("06_brown_clustering", "brown_clusters")

# %% tags=["experiment"]
if lesson.ready(*FEED_FORWARD):
    sources = [train] if train.stand_in else [data.load("brown"), train]
    plain = [word.lower() for corpus in sources for word in corpus.tokens]
    clusters = cached_clusters(brown_clusters, plain, 20 if train.stand_in else 100)
    learn("+ clusters", window_network(ROWS, 32, len(tag_names)), clusters)
    learn("+ half the width", window_network(ROWS, 16, len(tag_names)), clusters)
    learn("+ only 8,192 rows", window_network(2**13, 16, len(tag_names)), clusters)
    plots.print_table(results)

# %% [markdown]
# Each row keeps the changes of the rows above it. The clusters' own dictionary is not counted among the weights.
#
# ### Question 1: what is a weight worth? (5 points)
#
# (a) Halving the width cuts both the weights and the operations. Shrinking the table cuts only the weights. Explain both facts. (b) The last tagger has fewer rows than the training text has different words, let alone features. Why does it still work? (c) Why can clusters help with a word that the training text never showed, when the row of its whole-word n-gram cannot?

# %% [markdown] written="size" points=5
# **Model answer.** (a) Nearly all the weights are in the table, which has rows times width of them. Nearly all the operations are in the two matrix products, and the first of these has five times the width as its number of inputs, so it halves with the width. A word reads the same dozen rows however many the table has, so their number costs memory and no arithmetic. (b) A word is the sum of a dozen rows, and two words that collide in one feature are very unlikely to collide in the rest. Most features are also rare, so a shared row mostly serves its commonest owner, and the hidden layer learns to ignore the noise. (c) The row of an unseen word was never trained for it: it is still random, or belongs to another feature. Its cluster comes from a much larger plain text, and the cluster's rows have been trained by the other words in it, which tend to take the same tags.
#
# **Rubric.**
#
# - 1 point: the width sets the size of both the table and the first matrix product
# - 1 point: a look-up costs the same whatever the number of rows
# - 1 point: a word has many features, so one collision does not decide (or: most colliding features are rare)
# - 1 point: an unseen word's own row is untrained, or trained for something else
# - 1 point: its cluster comes from plain text and shares trained rows with similar words

# %% [markdown]
# ## A memory: the LSTM
#
# *The dogs that the boy from next door feeds **bark**.* To see that *bark* is a verb you need *dogs*, eight words back. A wider window costs more weights, and some sentence will always be too long for it. A **recurrent network** reads one word at a time instead, and carries along a vector $h_t$ that sums up what it has read.
#
# The simplest one is $h_t = \tanh(x_t W + h_{t-1} R + b)$, with new tables $W$, $R$ and $b$. The function $\tanh$ is an S-shaped curve that squashes any number to between $-1$ and $1$. This network forgets quickly. On the way back the gradient is multiplied by $R$, and by a slope of at most 1, at every word; after a few words it has usually all but **vanished**, and so the network never learns that the early word mattered.
#
# The **long short-term memory**, or LSTM, adds a second vector, the **cell** $c_t$, which is changed only with permission. The same kind of sum now gives four times as many numbers, cut into four blocks of $H$:
#
# $$z_t = x_t W + h_{t-1} R + b = (z^i, z^f, z^g, z^o).$$
#
# | block | made by | its job |
# |---|---|---|
# | input gate | $i = \sigma(z^i)$ | how much to write |
# | forget gate | $f = \sigma(z^f)$ | how much of the old cell to *keep* |
# | candidate | $g = \tanh(z^g)$ | what to write |
# | output gate | $o = \sigma(z^o)$ | how much of the cell to show |
#
# The **sigmoid** $\sigma(z) = 1 / (1 + e^{-z})$ lies between 0 and 1, so a **gate** can be shut, open or anywhere between. With products taken entry by entry,
#
# $$c_t = f \, c_{t-1} + i \, g, \qquad h_t = o \, \tanh(c_t).$$
#
# While $f$ is near 1 and $i$ near 0, the cell keeps its value for as long as need be. Below is a single cell whose gates we have set by hand. It writes $+1$ at a plural noun and $-1$ at a singular one. Can you make it remember *dogs* until it reaches *bark*?

# %% tags=["experiment"]
play.memory()

# %% [markdown]
# In a real LSTM nobody sets the gates: they are computed from the word and from $h_{t-1}$, by weights that are learnt.
#
# By hand, with $H = 1$: let $z = (0, \ln 3, \ln 2, \ln 4)$ and $c_{t-1} = 2$. Then $i = 0.5$, $f = 0.75$, $g = 0.6$ and $o = 0.8$. So $c_t = 0.75 \cdot 2 + 0.5 \cdot 0.6 = 1.8$, and $h_t = 0.8 \tanh 1.8 \approx 0.757$.


# %% given="sigmoid"
def sigmoid(z: Floats) -> Floats:
    """1 / (1 + exp(-z)), entry by entry and without overflow."""
    return 1 / (1 + np.exp(np.minimum(-z, 60)))


# %% [markdown]
# ### Exercise 5: one step of an LSTM (7 points)
#
# Take one step in each of $B$ sentences. `z` is `(B, 4H)`, already summed: its first $H$ columns are $z^i$, the next $H$ are $z^f$, then $z^g$, then $z^o$. This is PyTorch's order; other libraries have others. `c` is the `(B, H)` cell before the step. Return the new `(h, c)`, each `(B, H)`. Entries of `z` may be near $\pm 1000$.


# %% answer="lstm_step"
def lstm_step(z: Floats, c: Floats) -> tuple[Floats, Floats]:
    """The output and the cell after one step."""
    ### BEGIN SOLUTION
    i, f, g, o = z.reshape(len(z), 4, c.shape[1]).swapaxes(0, 1)
    new_c = sigmoid(f) * c + sigmoid(i) * np.tanh(g)
    return sigmoid(o) * np.tanh(new_c), new_c
    ### END SOLUTION


# %% check="lstm_step" points=7
lesson.check("lstm_step")

# %% [markdown]
# ### Sentences of unequal lengths
#
# The steps of one sentence must be taken in order, but all the sentences of a batch can take step $t$ together. The padding then needs care. Even a vector of zeros would move the state, through $R$ and $b$, and a sentence's result would depend on which others shared its batch. So a sentence that has ended **stands still**: at every position of its padding, $h$ and $c$ are what they were after its last word. The last position of the batch then holds the final state of every sentence.
#
# ### Exercise 6: an LSTM over a batch (10 points)
#
# `weights` is an `LSTM` record: `input` is $W$ with shape `(D, 4H)`, `recurrent` is $R$ with shape `(H, 4H)`, and `bias` is $b$. `x` is `(T, B, D)`. `lengths` is an array of $B$ integers from 1 to $T$, in no particular order; sentence `k` is `x[:lengths[k], k]`, and its padding may hold any finite numbers. Both $h$ and $c$ are zeros before the first word. Return `(hs, cs)`, each `(T, B, H)`, where `hs[t]` and `cs[t]` are the state *after* position `t`.


# %% answer="run_lstm"
def run_lstm(weights: LSTM, x: Floats, lengths: Ints) -> tuple[Floats, Floats]:
    """The outputs and the cells at every position. Padding leaves both as they were."""
    ### BEGIN SOLUTION
    from_words = (flat(x) @ weights.input + weights.bias).reshape(*x.shape[:2], -1)
    hs, cs = np.zeros((2, len(x) + 1, len(lengths), len(weights.recurrent)), from_words.dtype)
    for t in range(len(x)):
        hs[t + 1], cs[t + 1] = lstm_step(from_words[t] + hs[t] @ weights.recurrent, cs[t])
        if (ended := lengths <= t).any():
            hs[t + 1, ended], cs[t + 1, ended] = hs[t, ended], cs[t, ended]
    return hs[1:], cs[1:]
    ### END SOLUTION


# %% check="run_lstm" points=10
lesson.check("run_lstm")

# %% [markdown]
# ### Both directions
#
# $h_t$ knows nothing of the words to come, and a tag often depends on them. So a **bidirectional** LSTM, or BiLSTM, runs a second LSTM with weights of its own from right to left, and lays the two outputs for each word end to end. They play the parts of $\alpha$ and $\beta$ in lesson 7: one sums up the past, and the other the future.
#
# The second LSTM needs no new code. Reverse the sentences, run it, and reverse its outputs. But `x[::-1]` is the wrong reversal, because it moves the padding to the front, where `run_lstm` would read it as words. Each sentence must turn round *within its own length*. With a dot for padding:
#
# | sentence | `x[::-1]` | what we want |
# |---|---|---|
# | `a b c d` | `d c b a` | `d c b a` |
# | `e f . .` | `. . f e` | `f e . .` |
#
# ### Exercise 7: reverse each sentence (6 points)
#
# `x` is `(T, B, D)` and `lengths` is as in exercise 6. Return a new array of the same shape, in which the words of each sentence come in the opposite order. Every vector of padding stays where it is, with the values that it has.


# %% answer="reverse"
def reverse(x: Floats, lengths: Ints) -> Floats:
    """Each sentence from its last word to its first, and then its padding."""
    ### BEGIN SOLUTION
    t = np.arange(len(x))[:, None]
    source = np.where(t < lengths, lengths - 1 - t, t)
    return x[source, np.arange(len(lengths))]
    ### END SOLUTION


# %% check="reverse" points=6
lesson.check("reverse")

# %% [markdown]
# ### Back through time
#
# Written out over a sentence, an LSTM is just a deep network that uses the same weights at every step, and backpropagation goes through it from the last word to the first. At each step two gradients arrive: $\bar h_t$, and the gradient $\bar c_t$ that the *next step* sends to the cell.
#
# The cell $c_t$ was used in two places: in the next step, and in $h_t = o \tanh(c_t)$. The slope of $\tanh$ is $1 - \tanh^2$, so the cell's whole gradient, which we call $\delta$ (no relation of Viterbi's), is
#
# $$\delta = \bar c_t + \bar h_t \, o \, \big(1 - \tanh^2 c_t\big).$$
#
# In $c_t = f \, c_{t-1} + i \, g$, each of the four factors gets $\delta$ times its partner. For the forget gate that is $\bar f = \delta \, c_{t-1}$. The slope of the sigmoid is $\sigma (1 - \sigma)$, so one more step back gives
#
# $$\bar z^f = \delta \, c_{t-1} \, f \, (1 - f).$$
#
# Derive the other three blocks in the same way. Mind that $g$ is made by $\tanh$, and that $o$ is used only in $h_t$. And notice what reaches the old cell: $\bar c_{t-1} = \delta f$, with no matrix and no slope of a sigmoid or a $\tanh$. That is why the gradient need not vanish.
#
# In the example above, let $\bar h_t = 0$ and $\bar c_t = 1$. Then $\delta = 1$, and $\bar z^f = 2 \cdot 0.75 \cdot 0.25 = 0.375$. You should get $\bar z = (0.15, 0.375, 0.32, 0)$ and $\bar c_{t-1} = 0.75$.
#
# ### Exercise 8: one step back (11 points)
#
# `z` and `c` are the arguments of exercise 5, so `c` is the *old* cell, $c_{t-1}$. `d_h` is $\bar h_t$. `d_c` is $\bar c_t$: it belongs to the *new* cell, and is only the share that the next step sends, not yet $\delta$. Both are `(B, H)`. Work out the gates and the new cell again. Return the gradients of `z` and of the old cell, as a pair of arrays with shapes `(B, 4H)` and `(B, H)`.


# %% answer="step_gradient"
def step_gradient(z: Floats, c: Floats, d_h: Floats, d_c: Floats) -> tuple[Floats, Floats]:
    """The gradients of the arguments of `lstm_step`, from the gradients of its results."""
    ### BEGIN SOLUTION
    i, f, g, o = z.reshape(len(z), 4, c.shape[1]).swapaxes(0, 1)
    i, f, g, o = sigmoid(i), sigmoid(f), np.tanh(g), sigmoid(o)
    shown = np.tanh(f * c + i * g)
    delta = d_c + d_h * o * (1 - shown**2)
    d_i, d_f = delta * g * i * (1 - i), delta * c * f * (1 - f)
    d_g, d_o = delta * i * (1 - g**2), d_h * shown * o * (1 - o)
    return np.concatenate([d_i, d_f, d_g, d_o], axis=1), delta * f
    ### END SOLUTION


# %% check="step_gradient" points=11
lesson.check("step_gradient")

# %% [markdown]
# The rest is exercise 3 again, since $z_t = x_t W + h_{t-1} R + b$ is a sum of matrix products. Each $h_t$ was used twice, by the layer above and by the next step, so its two gradients are added. Padding has no loss and comes after the words, so its gradients are all 0 and the way back needs no mask.


# %% given="bilstm"
def lstm_gradient(
    weights: LSTM, x: Floats, hs: Floats, cs: Floats, d_hs: Floats
) -> tuple[LSTM, Floats]:
    """The gradients of the weights and inputs of `run_lstm`. `d_hs` must be 0 at the padding."""
    old_hs, old_cs = (np.concatenate([0 * states[:1], states[:-1]]) for states in (hs, cs))
    z = flat(x) @ weights.input + flat(old_hs) @ weights.recurrent + weights.bias
    z = z.reshape(*x.shape[:2], -1)
    d_z, d_h, d_c = np.empty_like(z), 0 * hs[0], 0 * cs[0]
    for t in reversed(range(len(x))):
        d_z[t], d_c = step_gradient(z[t], old_cs[t], d_hs[t] + d_h, d_c)
        d_h = d_z[t] @ weights.recurrent.T
    d_z = flat(d_z)
    gradient = LSTM(flat(x).T @ d_z, flat(old_hs).T @ d_z, d_z.sum(axis=0))
    return gradient, (d_z @ weights.input.T).reshape(x.shape)


class BiLSTM(Layer):
    def __init__(self, rng: Generator, n_in: int, n_hidden: int) -> None:
        def start() -> LSTM:
            w, r = (random_table(rng, n, 4 * n_hidden) for n in (n_in, n_hidden))
            return LSTM(w, r / 2, np.zeros_like(r[0]))

        self.weights = [*start(), *start()]

    def forward(self, x: Floats, batch: Padded) -> Floats:
        self.lengths = batch.lengths
        ways = [(LSTM(*self.weights[:3]), x), (LSTM(*self.weights[3:]), reverse(x, self.lengths))]
        self.runs = [(w, words, *run_lstm(w, words, self.lengths)) for w, words in ways]
        past, future = (hs for _, _, hs, _ in self.runs)
        return np.concatenate([past, reverse(future, self.lengths)], axis=2)

    def backward(self, d: Floats) -> Floats:
        d_past, d_future = np.split(d, 2, axis=2)
        first, d_x = lstm_gradient(*self.runs[0], d_past)
        second, d_reversed = lstm_gradient(*self.runs[1], reverse(d_future, self.lengths))
        self.gradient = [*first, *second]
        return d_x + reverse(d_reversed, self.lengths)


RECURRENT = [*FEED_FORWARD, "lstm_step", "run_lstm", "reverse", "step_gradient"]

# %% [markdown]
# ## The BiLSTM-CRF
#
# A softmax still chooses each tag without regard to the tags beside it. We know the cure. Use the network's scores as the `local` scores of a CRF, with `start`, `transition` and `stop` weights of its own, and decode by Viterbi.
#
# Nothing new has to be derived. In lesson 11 the local scores were `features @ weights.feature`. Let `features` be the identity matrix, `eye_array`, as if every word had one feature all its own. The product is then just `weights.feature`, so we can put the network's scores in that place, and `crf_loss` returns their gradient, expected minus observed:
#
# $$\bar y_{tj} = \gamma_t(j) - [s_t = j].$$
#
# It is exercise 2 with the posterior $\gamma$ in the place of $p$. We could also have treated the forward algorithm as a network whose output is $\ln Z$, and gone back through it step by step. That must give the same gradient, $\gamma$, and the numbers passed back on the way are lesson 7's $\beta$ divided by $Z$. The backward algorithm was backpropagation all along.

# %% given="crf-loss"
from autograder.answers import borrow

crf_loss = borrow("11_crf", "crf_loss")
viterbi = borrow("08_viterbi", "viterbi")


# %% given="crf"
class CRF(Softmax):
    def __init__(self, n_tags: int) -> None:
        self.weights = [np.zeros(n_tags), np.zeros((n_tags, n_tags)), np.zeros(n_tags)]

    def forward(self, scores: Floats, batch: Padded) -> float:
        start, transition, stop = self.weights
        local = scores.swapaxes(0, 1)[batch.real.T]  # the real words, in reading order
        paths = [tags[:length] for tags, length in zip(batch.tags.T.tolist(), batch.lengths)]
        training = training_set(eye_array(len(local), format="csr"), paths, len(start))
        loss, gradient = crf_loss(Weights(start, transition, local, stop), training, 0)
        self.gradient = [gradient.start, gradient.transition, gradient.stop]
        self.d = np.zeros_like(scores)
        self.d.swapaxes(0, 1)[batch.real.T] = gradient.feature
        return loss

    def decode(self, scores: Floats) -> list[int]:
        start, transition, stop = self.weights
        return viterbi(Scores(start, transition, scores, stop))[0]


def lstm_network(n_rows: int, n_tags: int) -> list[Layer]:
    """The window tagger, with a BiLSTM for its window and a CRF for its softmax."""
    rng = np.random.default_rng(0)
    vectors = [Scramble(rng, 0.15, n_rows), Embedding(rng, n_rows, 64), Dropout(rng, 0.35)]
    context = [BiLSTM(rng, 64, 64), Dropout(rng, 0.2)]
    return [*vectors, *context, FeedForward(rng, 2 * 64, 128, n_tags), CRF(n_tags)]


# %%
if lesson.ready(*RECURRENT):
    rng = np.random.default_rng(0)
    tiny = [Embedding(rng, 7, 2), BiLSTM(rng, 2, 3), FeedForward(rng, 6, 4, 3), CRF(3)]
    check_gradients(tiny, TINY_BATCH)

# %% [markdown]
# Now train it, with the clusters and with wider vectors. This is the longest run of the lesson, at about a minute. The cell after it opens the test text, now that all our choices are made.

# %% tags=["experiment"]
if lesson.ready(*RECURRENT):
    learn("BiLSTM-CRF", lstm_network(ROWS, len(tag_names)), clusters)
    plots.print_table(results)
    plots.accuracy_and_size(results, accuracy(hmm(dev.sentences), dev, vocabulary)["all"], dev.name)

# %% tags=["experiment"]
if lesson.ready(*RECURRENT):
    final = {"trigram HMM": hmm(test.sentences)}
    final |= {name: tagged_by(name, test.sentences) for name in networks}
    print(test.name)
    plots.print_table({name: accuracy(tags, test, vocabulary) for name, tags in final.items()})

# %% [markdown]
# The LSTM *can* look at the whole sentence. Does it? Backpropagation will tell us. Take the best score at the eleventh word of each long sentence, and send its gradient back as far as the words' vectors. The larger the gradient at a word, the more a change in that word would move the score.

# %% tags=["experiment"]
if lesson.ready(*RECURRENT):
    long = [words[:21] for words in dev.sentences if len(words) >= 21]
    batch = batches(word_rows(long, ROWS, clusters))[0]
    influence = {}
    for name in ("+ clusters", "BiLSTM-CRF"):
        layers = quiet(networks[name][0])[:-1]
        scores = forward(layers, batch)
        d_scores = np.zeros_like(scores)
        d_scores[10] = scores[10] == scores[10].max(axis=1, keepdims=True)
        influence[name] = np.linalg.norm(backward(layers[1:], d_scores), axis=2).mean(axis=1)
    plots.reach({"window": influence["+ clusters"], "BiLSTM": influence["BiLSTM-CRF"]})

# %% [markdown]
# ### Question 2: what did the memory buy? (5 points)
#
# (a) Compare the BiLSTM-CRF with the window tagger that has the same features, `+ clusters`, in accuracy and in operations. (It also has wider vectors, more dropout and the CRF, so the LSTM can claim at most this gain.) Use the last picture to explain its size. (b) The trigram HMM also passes information along the whole sentence. What can cross from one word to the next in the HMM, and what in the LSTM? (c) Would you expect the CRF layer to matter more for parts of speech or for lesson 11's BIO tags? Why?

# %% [markdown] written="memory" points=5
# **Model answer.** (a) The BiLSTM-CRF gains only a few tenths of a point, for more than three times the operations. The picture shows why: even when it may look anywhere, the influence of a word falls steeply with its distance, and most of it lies inside the window of five. A part of speech is nearly always settled by the word and its neighbours. (b) In the HMM only the last two tags can cross: given those, the past tells nothing about the future. In the LSTM two vectors of real numbers cross, and training chooses what they hold, so they can keep facts that no tag records, such as the number of the subject or an open quotation. (c) For BIO tags. They have hard rules between neighbours, such as no `I-PER` after `O`, and one tag that does not fit spoils a whole entity. Independent softmaxes can break those rules. Parts of speech constrain each other only softly, and the BiLSTM already sees the words that cause the constraints.
#
# **Rubric.**
#
# - 1 point: the gain and the cost in operations agree with the student's table
# - 1 point: the picture shows that the evidence is mostly within the window already
# - 1 point: the HMM passes on only its last two tags
# - 1 point: the LSTM passes on learnt vectors, which can hold what the tags do not
# - 1 point: BIO tags, because of their hard constraints or because whole spans are scored
#
# Figures differ on other data: mark the reasoning.

# %% [markdown]
# ## From bytes to spans
#
# All our taggers have been handed their words. But real text does not come in words. Somebody's **tokeniser** decided that *don't* is *do* and *n't*, and the Turkish treebank cuts *bulamadım*, "I could not find", into *bul* and *amadım*. Each language needs its own rules, and no tagger can undo their mistakes.
#
# Gillick et al. (2016) did without. Their model reads the **bytes** of the text, of which there are only 256 kinds in all the world's languages, and writes **spans** `(start, length, label)`. Finding the words and tagging them become one task.
#
# In UTF-8 an unaccented Latin letter takes one byte, and other characters take two, three or four. So a position in bytes is not a position in characters:

# %%
for character in "ač€🙂":
    print(character, list(character.encode()))

# %% [markdown]
# The Czech *Už jde.*, "it is coming now", has seven characters and eight bytes. Its spans are `(0, 3, "ADV")`, `(4, 3, "VERB")` and `(7, 1, "PUNCT")`. The second number is a length, not an end as in lesson 11.
#
# ### Exercise 9: spans in bytes (7 points)
#
# Return a list with a tuple `(start, length, tag)` for each word, in order, counting the bytes of `text` in UTF-8 from 0. The text consists of the words, in order and spelt exactly as given, with any amount of white space, or none, before, between and after them. White space is not always a plain space, nor always one byte. Words may repeat, none is empty or holds white space, and there may be no words at all.


# %% answer="byte_spans"
def byte_spans(text: str, words: Sequence[str], tags: Sequence[str]) -> list[ByteSpan]:
    """Where each word lies among the bytes of the text, with its tag."""
    ### BEGIN SOLUTION
    raw, end, spans = text.encode(), 0, []
    for word, tag in zip(words, tags):
        piece = word.encode()
        start = raw.index(piece, end)
        end = start + len(piece)
        spans.append((start, len(piece), tag))
    return spans
    ### END SOLUTION


# %% check="byte_spans" points=7
lesson.check("byte_spans")

# %% [markdown]
# ### A decoder that reads its own outputs
#
# The published model reads a stretch of bytes with one LSTM and then writes the numbers and labels one after another. It needs far more training than we have time for. Ours keeps its place in the text instead, and writes one **action** at each byte: *skip* this byte, *carry on* with a span, or *close* the span with a label. A span starts at the first byte that is not skipped after the last span closed, and the closing byte gives the length and the label.
#
# | byte | U | ž, first | ž, second | space | j | d | e | . |
# |---|---|---|---|---|---|---|---|---|
# | action | carry on | carry on | ADV | skip | carry on | carry on | VERB | PUNCT |
#
# Like the published model, and like every large language model, it is **autoregressive**: each output is chosen in the light of the outputs so far.
#
# $$p(s_1, \dots, s_T \mid \text{text}) = \prod_t p(s_t \mid s_1, \dots, s_{t-1}, \text{text}).$$
#
# Training is easy, because the true earlier outputs are known and each step is exercise 2. Decoding is not. Viterbi could merge all the paths that end in the same state, since they had the same future. Here the state is the whole history, or in our model a long stretch of it, so there are far too many states to keep the best path into each.
#
# We could be greedy, and take the best output at each step. But the model then builds on a choice that it can never take back. Here is a model with two outputs and two steps, `FORK`:
#
# | first output | then 0 | then 1 |
# |---|---|---|
# | 0, with probability 0.6 | $0.6 \cdot 0.55 = 0.33$ | $0.6 \cdot 0.45 = 0.27$ |
# | 1, with probability 0.4 | $0.4 \cdot 0.9 = \mathbf{0.36}$ | $0.4 \cdot 0.1 = 0.04$ |
#
# Greed gives 0 0 and misses 1 0. **Beam search** keeps several beginnings alive, as lesson 8's beam did. At each step it extends every one of them by every output, pools all the extensions, and keeps the `width` with the highest total log probability. A width of 1 is greedy, and here a width of 2 finds the best.
#
# ### Exercise 10: beam search (10 points)
#
# `next_scores(prefix)` takes a tuple of the outputs so far, which is `()` at first, and returns an array with the log probability of each next output 0, 1, 2 and so on. All are finite. Start from the empty sequence and take exactly `length` steps. Return `(outputs, score)`: the best sequence in the last beam, as a list of integers, and its total log probability. `length` and `width` are at least 1; if there are fewer extensions than `width`, keep them all. No test has ties.


# %% answer="beam_search"
def beam_search(
    next_scores: Callable[[tuple[int, ...]], Floats], length: int, width: int
) -> tuple[list[int], float]:
    """The best sequence that a beam of this width finds, and its log probability."""
    ### BEGIN SOLUTION
    beam: list[tuple[tuple[int, ...], float]] = [((), 0.0)]
    for _ in range(length):
        totals = np.array([score + next_scores(prefix) for prefix, score in beam])
        best = np.argsort(-totals, axis=None)[:width].tolist()
        pairs = [divmod(k, totals.shape[1]) for k in best]
        beam = [((*beam[i][0], j), totals[i, j]) for i, j in pairs]
    return list(beam[0][0]), float(beam[0][1])
    ### END SOLUTION


# %% check="beam_search" points=10
lesson.check("beam_search")

# %%
if lesson.ready("beam_search"):
    for width in (1, 2):
        outputs, score = beam_search(FORK, 2, width)
        print(f"width {width}: {list(map(int, outputs))}, p = {np.exp(score):.2f}")

# %% [markdown]
# The byte model is built from the layers that you have. A byte's features are the hashed n-grams of bytes that end at it, and a BiLSTM reads their vectors. Only the last layer is new. It adds to each byte's scores a learnt row for each of the ten actions before, which usually reach back to the last label. With about twenty actions, an exact decoder would need some $20^{10}$ states.


# %% given="bytes"
SKIP, CARRY_ON = 0, 1  # the action 2 + j closes a span with label j


def byte_rows(text: str, n_rows: int) -> Ints:
    """For each byte, the rows of six n-grams that end there. Spaces come before the text."""
    raw = b" " * 6 + text.encode()
    ngrams = (raw[end - n : end] for end in range(7, len(raw) + 1) for n in (1, 2, 3, 4, 5, 7))
    return np.array([zlib.crc32(ngram) % n_rows for ngram in ngrams], np.int32).reshape(-1, 6)


def to_actions(sentence: Written, labels: Sequence[str]) -> Ints:
    """The true action at each byte."""
    actions = np.full(len(sentence.text.encode()), SKIP)
    for start, length, label in byte_spans(*sentence):
        actions[start : start + length] = [CARRY_ON] * (length - 1) + [2 + labels.index(label)]
    return actions


def to_spans(actions: Sequence[int], labels: Sequence[str]) -> list[ByteSpan]:
    """The spans that the actions write. One that is never closed is dropped."""
    spans, start = [], 0
    for t, action in enumerate(actions):
        if action > CARRY_ON:
            spans.append((start, t + 1 - start, labels[action - 2]))
        if action != CARRY_ON:
            start = t + 1
    return spans


class Autoregressive(Softmax):
    """A softmax that also looks at its last `memory` outputs. Before the first they are SKIP."""

    def __init__(self, n_actions: int, memory: int) -> None:
        self.weights = [np.zeros((memory * n_actions, n_actions), np.float32)]
        self.memory, self.first_rows = memory, n_actions * np.arange(memory)

    def forward(self, scores: Floats, batch: Padded) -> float:
        truth = np.pad(batch.tags, [(self.memory, 0), (0, 0)])
        before = np.stack([truth[k : k + len(scores)] for k in range(self.memory)])
        rows = before + self.first_rows[:, None, None]
        loss = super().forward(scores + self.weights[0].take(rows, axis=0).sum(axis=0), batch)
        self.used, sums = embedding_gradient(rows.reshape(self.memory, -1).T, flat(self.d))
        self.gradient = [sums]
        return loss

    def decode(self, scores: Floats, width: int = 1) -> list[int]:
        def next_scores(prefix: tuple[int, ...]) -> Floats:
            before = ((SKIP,) * self.memory + tuple(prefix))[-self.memory :]
            y = scores[len(prefix)] + self.weights[0][self.first_rows + before].sum(axis=0)
            return y - np.logaddexp.reduce(y)

        return beam_search(next_scores, len(scores), width)[0]


def byte_network(n_rows: int, n_actions: int) -> list[Layer]:
    """Bytes in, actions out."""
    rng = np.random.default_rng(0)
    reader = [Scramble(rng, 0.05, n_rows), Embedding(rng, n_rows, 24), BiLSTM(rng, 24, 48)]
    return [*reader, FeedForward(rng, 2 * 48, 64, n_actions), Autoregressive(n_actions, 10)]


BYTES = [*RECURRENT, "byte_spans", "beam_search"]

# %%
if lesson.ready("softmax_loss", "embedding_gradient", "beam_search"):
    check_gradients([Embedding(np.random.default_rng(0), 7, 3), Autoregressive(3, 2)], TINY_BATCH)

# %% [markdown]
# We train **one** model on English, Czech and Turkish together, with universal tags, and never tell it which language it is reading. (The Turkish treebank has an older form of those tags, with a few names of its own.) To save time it gets a third of the English, and long sentences are cut into pieces of at most 64 bytes.

# %% tags=["experiment"]
treebanks = [("English", "ewt", 3), ("Czech", "pud-cs", 1), ("Turkish", "turkish", 1)]
studied, held_out = {}, {}
for language, name, stride in [("Turkish", "turkish", 25)] if train.stand_in else treebanks:
    first, _, last = written(name)
    studied[language] = first[::stride]
    held_out[language] = last[:: 30 if train.stand_in else len(last) // 200 + 1]
    print(f"{language}: {len(studied[language]):,} to train on, {len(held_out[language])} to test")
mixed = [sentence for sentences in studied.values() for sentence in sentences]
labels = sorted({tag for sentence in mixed for tag in sentence.tags})


# %% tags=["experiment"]
def cut(arrays: Sequence[Ints]) -> list[Ints]:
    return [piece for array in arrays for piece in np.array_split(array, len(array) // 64 + 1)]


def spans_in(texts: Sequence[str], width: int) -> list[list[ByteSpan]]:
    """What the byte model finds in raw texts, with a beam of this width."""
    found = predict(byte_model, [byte_rows(text, 2**15) for text in texts], width=width)
    return [to_spans(actions, labels) for actions in found]


if lesson.ready(*BYTES):
    byte_model = byte_network(2**15, 2 + len(labels))
    byte_inputs = cut([byte_rows(sentence.text, 2**15) for sentence in mixed])
    true_actions = cut([to_actions(sentence, labels) for sentence in mixed])
    fit(byte_model, byte_inputs, true_actions, passes=2, size=2 * SIZE, rate=0.01, name="bytes")
    print(f"{cost(byte_model, 6)['weights']:,} weights")
    texts = ["I don't like Tom's e-mails.", "Včera přijela do Prahy.", "Anahtarımı bulamadım."]
    plots.byte_strips(texts, spans_in(texts, width=3))

# %% [markdown]
# It has learnt where words end, with a space or without one, and it still makes mistakes. Try sentences of your own.
#
# For a score we use lesson 11's span $F_1$: a span is correct only if its start, length and label are all right. The rival is the obvious pipeline, trained on the same sentences. It cuts the text into runs of letters and digits and single other marks, and looks up each token's most frequent tag. It *is* told the language.


# %% given="pipeline"
def look_up(sentences: Sequence[Written], texts: Sequence[str]) -> list[list[ByteSpan]]:
    """Tokenise the texts, and tag each token as `sentences` mostly do. A new one is a noun."""
    seen: dict[str, Counter[str]] = defaultdict(Counter)
    for sentence in sentences:
        for word, tag in zip(sentence.words, sentence.tags):
            seen[word.lower()][tag] += 1
    usual = {word: counts.most_common(1)[0][0] for word, counts in seen.items()}
    tokens = [re.findall(r"\w+|\S", text) for text in texts]
    tags = [[usual.get(word.lower(), "NOUN") for word in words] for words in tokens]
    return list(map(byte_spans, texts, tokens, tags))


def span_score(gold: Sequence[Sequence[ByteSpan]], found: Sequence[Sequence[ByteSpan]]) -> float:
    """F1, as a percentage."""
    correct = sum(len({*map(tuple, a)} & {*map(tuple, b)}) for a, b in zip(gold, found))
    return 200 * correct / (sum(map(len, gold)) + sum(map(len, found)))


# %% tags=["experiment"]
if lesson.ready(*BYTES):
    span_results = {}
    for language, sentences in held_out.items():
        texts, gold = [s.text for s in sentences], [byte_spans(*s) for s in sentences]
        rivals = {"look-up": look_up(studied[language], texts)}
        rivals |= {"greedy": spans_in(texts, width=1), "beam of 3": spans_in(texts, width=3)}
        span_results[language] = {name: span_score(gold, found) for name, found in rivals.items()}
    print("Span F1 on test sentences")
    plots.print_table(span_results)

# %% [markdown]
# The bytes win in all three languages. Be fair to the idea of a pipeline, though: this one has a crude tokeniser, which cannot cut a Turkish word at all, and knows nothing of endings or context. And do not set these figures beside the accuracies above, where the words were given and the tags were others.
#
# The beam changes little here, and not always for the better: it looks for a more probable output, which need not be a more correct one. The BiLSTM has read the whole text before the first action is chosen, so the first choice is seldom in doubt. A beam matters more when the input leaves much open, as in translation.
#
# With more data and training, both small models do far better. Botha et al. (2017) give these averages for universal tags over many languages:
#
# | model | accuracy | weights | operations a word |
# |---|---|---|---|
# | bytes to spans | 95.06 | 900,000 | 6,630,000 |
# | small feed-forward | 94.76 | 241,000 | 270,000 |
# | + clusters | 95.56 | 261,000 | 310,000 |
# | + half the width | 95.39 | 143,000 | 180,000 |
#
# ## Pretraining
#
# Our networks learnt nearly all that they know of English from tagged sentences, and tags are expensive. The clusters showed another way: learn about words from plain text first. **Pretraining** takes that idea as far as it will go.
#
# **BERT** (Devlin et al. 2019) is a network of about 110 million weights, trained on some three billion words to fill in words that had been blanked out. That needs no labels, and to do it well the network must learn a good deal of grammar. It reads *word pieces*, a middle way between words and bytes: a common word is one piece, and a rare one is cut into several from a fixed list. In place of an LSTM it is a **transformer**: in each of its twelve layers, every position takes a weighted average of vectors from all positions, with weights from a softmax over how well they match. That is called **attention**. A distant word is then one step away, and all positions can be computed at once.
#
# We keep BERT **frozen**: its weights never change. We use it only to turn each word, in its sentence, into 768 numbers. On top go the same `FeedForward` and `Softmax` as before, and only they are trained. How many tagged sentences does each kind of tagger need?


# %% given="curves"
def frozen_network(width: int, n_tags: int) -> list[Layer]:
    """The last layers alone, for vectors that are made elsewhere."""
    rng = np.random.default_rng(0)
    return [Dropout(rng, 0.15), FeedForward(rng, width, 128, n_tags), Softmax()]


def samples(train: data.Corpus, dev: data.Corpus) -> tuple[list[data.Corpus], data.Corpus]:
    """Ever larger random samples to train on, and a quarter of the development text."""
    order = np.random.default_rng(0).permutation(len(train.sentences)).tolist()
    parts = [train.select(order[:n]) for n in (30, 100, 300, 1000) if n <= len(order)]
    return parts, dev.select(range(0, len(dev.sentences), 4))


def learning_curve(
    make: Callable[[int], list[Layer]],
    describe: Callable[[list[list[str]]], list[Any]],
    parts: Sequence[data.Corpus],
    held: data.Corpus,
) -> dict[int, float]:
    """Accuracy by number of sentences, for networks `make(n_tags)` on `describe(sentences)`."""
    inputs, questions, curve = describe(parts[-1].sentences), describe(held.sentences), {}
    for part in parts:
        names = sorted({tag for row in part.tags for tag in row})
        paths = [[names.index(tag) for tag in row] for row in part.tags]
        network, passes = make(len(names)), max(8, 25_000 // len(part.tokens))
        fit(network, inputs[: len(paths)], paths, passes, size=256, rate=0.003)
        found = [[names[j] for j in path] for path in predict(network, questions)]
        curve[len(paths)] = accuracy(found, held, set())["all"]
    return curve


# %% [markdown]
# Running BERT is optional, and no mark depends on it. As it stands, the next cell trains the other two taggers and shows a stored **reference result** for BERT. To compute that yourself, run `pip install torch transformers` and set `RUN_BERT = True`. It downloads `google-bert/bert-base-cased` from Hugging Face, about 440 MB, and takes a minute or two more.

# %% tags=["experiment"]
RUN_BERT = False

if lesson.ready(*FEED_FORWARD):
    parts, held = samples(train, dev)
    by_hmm = {len(p.sentences): TrigramTagger(p.tagged)(held.sentences) for p in parts}
    curves = {"trigram HMM": {n: accuracy(tags, held, set())["all"] for n, tags in by_hmm.items()}}
    curves["window, from scratch"] = learning_curve(
        lambda n: window_network(2**15, 32, n), lambda s: word_rows(s, 2**15, {}), parts, held
    )
    if RUN_BERT:
        curves["BERT"] = learning_curve(lambda n: frozen_network(768, n), bert_vectors, parts, held)
    else:
        curves["BERT (reference, English)"] = BERT_REFERENCE
    plots.print_table(curves, corner="tagged sentences")
    plots.learning_curves(curves, held.name)

# %% [markdown]
# ### Question 3: where does the knowledge come from? (5 points)
#
# (a) With all the training text the window tagger beat the HMM. How do they compare with few sentences, and why? (b) Read off the picture, roughly, how many tagged sentences the HMM needs to match BERT with 100. BERT never saw a tag in pretraining: why should filling in blanks teach it about parts of speech? (c) Name a situation in which you would still choose the HMM or the small window tagger.

# %% [markdown] written="pretraining" points=5
# **Model answer.** (a) With few sentences the HMM is well ahead, and with a thousand the network has still not quite caught up. Its structure, its smoothing and its treatment of endings are knowledge that we built in, and counting needs little data. The network starts from random vectors and must learn all of that from the examples, which it can more easily memorise. (b) Between 200 and 300. To guess a missing word, a model must know what kind of word fits the context, and which words are of that kind. So its vectors already separate the parts of speech, even for words that are not in the tagged sample, and the tags only have to name the groups. (c) On a small device, or for a very large corpus: BERT needs about two operations for each of its many millions of weights at every word piece, thousands of times as many as the window tagger. Or for a language or a kind of sequence with no pretrained model and little plain text.
#
# **Rubric.**
#
# - 1 point: the comparison at small sizes agrees with the student's table
# - 1 point: the HMM has built-in assumptions, or the network has much more to learn from scratch
# - 1 point: a number of sentences that agrees with the picture
# - 1 point: predicting a word from its context requires its syntactic class
# - 1 point: a sound situation, such as little memory or time, or no pretrained model
#
# Figures differ on other data: mark the reasoning.

# %% [markdown]
# ## What you will use next
#
# You will seldom write a `backward` again. A library such as PyTorch records each operation on the way forward and runs the chain rule for you. Everything else you will recognise:
#
# | here | in PyTorch |
# |---|---|
# | a `Layer`, and a list of them | `nn.Module`, `nn.Sequential` |
# | `Embedding`, with exercise 4 | `nn.EmbeddingBag(n_rows, width, mode="sum", sparse=True)` |
# | `FeedForward` | `nn.Linear`, `nn.ReLU`, `nn.Linear`; each stores its matrix transposed |
# | `softmax_loss` | `F.cross_entropy(scores, tags, reduction="sum")`; the default is the mean |
# | `BiLSTM`, with exercises 5 to 8 | `nn.LSTM(n_in, n_hidden, bidirectional=True)` |
# | `lengths` | `pack_padded_sequence`; in a transformer, the attention mask |
# | `backward(network)` | `loss.backward()` |
# | the step in `fit` | `torch.optim.RMSprop` or `Adam`, and `optimizer.step()` |
# | `quiet(network)` | `model.eval()` |
# | `check_gradients` | `torch.autograd.gradcheck` |
#
# The library will not notice if padding leaks into a state, if an offset counts characters, or if you tune on the test set. Those are still up to you.
#
# ## What you found
#
# - Hashed n-grams give any word a vector, and a small feed-forward network on those vectors beats a carefully built HMM.
# - Backpropagation is one rule: add up the gradients from every use. Finite differences tell you whether you have kept it.
# - An LSTM's gates let information, and gradients, travel far. Parts of speech seldom need them to.
# - The old algorithms did not go away. A CRF is a last layer, with forward-backward for its gradient and Viterbi for its decoder. When outputs depend on their whole history, a beam takes Viterbi's place.
# - A model can learn to find the words as well as tag them, in several languages at once.
# - With few labels, the largest gain comes from plain text. A language model, the subject of lesson 3, has turned out to be the best teacher of the rest.
#
# **Read on.** Hochreiter and Schmidhuber (1997), *Long short-term memory*. Huang, Xu and Yu (2015), *Bidirectional LSTM-CRF models for sequence tagging*. Gillick et al. (2016), *Multilingual language processing from bytes*. Eisner (2016), *Inside-outside and forward-backward algorithms are just backprop*. Botha et al. (2017), *Natural language processing with small feed-forward networks*. Vaswani et al. (2017), *Attention is all you need*. Devlin et al. (2019), *BERT: pre-training of deep bidirectional transformers for language understanding*.

# %% tags=["experiment"]
lesson.progress()
