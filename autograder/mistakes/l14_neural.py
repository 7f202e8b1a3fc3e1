"""Further examples and known mistakes for 14_neural."""

import numpy as np
from numpy.random import Generator

from autograder.mistakes import Calls, Known, draw
from hmmcourse.arrays import Floats
from hmmcourse.examples.l14_neural import LSTM, Choices, Dense
from hmmcourse.hmm import log

known = Known("14_neural")
example, mistake = known.example, known.mistake

A = np.array
ORDER = "the blocks are taken in another order; it is i, f, g, o"
INTERLEAVED = "the blocks are interleaved; each is H columns side by side"
BLOCKS = "i, f, g, o = z.reshape(len(z), 4, c.shape[1]).swapaxes(0, 1)"
ORDERS = [
    ("i, f, g, o = z", f"{order} = z") for order in ("i, f, o, g", "f, i, g, o", "i, g, f, o")
]
EVERY_FOURTH = (BLOCKS, "i, f, g, o = (z[:, k::4] for k in range(4))")


def small(rng: Generator, *shape: int) -> Floats:
    return draw.tenths(rng, *shape, low=-2, high=2)


@known.examples("hashed_ngrams")
def hashed_ngrams_examples(rng: Generator) -> Calls:
    words = ["walking", "a", "to", "the", "NATO", "Žluťoučký", "naïve", "3.14", "Straße"]
    return zip(words, [1000, 1000, 97, 4096, 50, 1000, 512, 100, 1000])


mistake("hashed_ngrams", "the word is not put in lower case", ("word.lower()", "word"))
mistake("hashed_ngrams", "use `lower`, not `casefold`", ("lower()", "casefold()"))
mistake("hashed_ngrams", "the marks < and > are missing", ("<{word.lower()}>", "{word.lower()}"))
mistake("hashed_ngrams", "take the remainder on division by `n_rows`", (" % n_rows", ""))
mistake("hashed_ngrams", "the whole word is missing", (" + [marked]", ""))
mistake("hashed_ngrams", "the whole word keeps its marks too", ("[marked]", "[word.lower()]"))
mistake("hashed_ngrams", "repeated n-grams must stay", ("in ngrams", "in dict.fromkeys(ngrams)"))
mistake(
    "hashed_ngrams",
    "the n-grams are cut from the bytes; cut characters, and then encode",
    ('>"', '>".encode()', "ngram.encode()", "ngram"),
)
mistake(
    "hashed_ngrams",
    "the marks count among the n characters",
    ("[:n]", "[: n + 1]", "[-n:]", "[-n - 1 :]"),
)


@known.examples("softmax_loss", keeps_input=True)
def softmax_loss_examples(rng: Generator) -> Calls:
    for words, tags in [(2, 3), (3, 2), (3, 3), (1, 4), (4, 3), (2, 4)]:
        yield small(rng, words, tags), rng.integers(tags, size=words)
    yield A([[1000.0, 999, 998], [1001, 1000, 1002]]), A([1, 0])
    yield A([[1000.0, 999], [-1000, -998]]), A([1, 0])
    yield A([[500.0, -500], [0.5, 1]]), A([1, 1])


mistake(
    "softmax_loss",
    "the gradient has the wrong sign; it is expected minus observed",
    ("), d_scores", "), -d_scores"),
)
mistake("softmax_loss", "the loss is minus the log probability", ("return float", "return -float"))
mistake("softmax_loss", "1 is not subtracted at the true tag", ("-= 1", "-= 0"))
mistake(
    "softmax_loss",
    "this is the mean over the words; sum them",
    ("), d_scores", ") / len(tags), d_scores"),
    ("), d_scores", ") / len(tags), d_scores / len(tags)"),
)
mistake(
    "softmax_loss",
    "the loss is in bits; use natural logarithms",
    ("), d_scores", ") / np.log(2), d_scores"),
)
mistake(
    "softmax_loss",
    "`np.exp` overflows or gives 0; subtract each row's own maximum first",
    (" - scores.max(axis=1, keepdims=True)", ""),
    ("scores.max(axis=1, keepdims=True)", "scores.max()"),
)
mistake(
    "softmax_loss",
    "a tiny probability becomes 0 before its logarithm is taken; work from the scores",
    ("np.log(totals).sum() - shifted[truth].sum()", "-np.log((factors / totals)[truth]).sum()"),
)
mistake(
    "softmax_loss",
    "the softmax is over the words; normalise each row",
    ("axis=1", "axis=0"),
)
mistake(
    "softmax_loss",
    "`[:, tags]` takes whole columns; pair each row with its own tag",
    ("np.arange(len(tags)), tags", "slice(None), tags"),
)


@known.examples("backpropagate", keeps_input=True)
def backpropagate_examples(rng: Generator) -> Calls:
    sizes = [(2, 3, 4, 2), (3, 2, 4, 1), (2, 2, 2, 2), (3, 3, 3, 3), (1, 3, 4, 2), (4, 1, 3, 2)]
    for n, d, h, s in sizes:
        weights = Dense(small(rng, d, h), small(rng, h), small(rng, h, s), small(rng, s))
        x = small(rng, n, d)
        hidden = np.maximum(x @ weights.hidden + weights.hidden_bias, 0).round(2)
        yield weights, x, hidden, small(rng, n, s)


mistake(
    "backpropagate",
    "silent units pass their gradient back; let through only where `hidden > 0`",
    (" * (hidden > 0)", ""),
)
mistake(
    "backpropagate",
    "the gradient is multiplied by the unit's value; the ReLU's slope is 1 or 0",
    ("(hidden > 0)", "hidden"),
)
mistake(
    "backpropagate",
    "the ReLU is applied to the gradient; what counts is whether the unit was active",
    ("(hidden > 0)", "(d_scores @ weights.output.T > 0)"),
)
mistake(
    "backpropagate",
    "this is the mean over the words; sum them",
    (".sum(axis=0)", ".mean(axis=0)"),
    ("return gradient", "return Dense(*(table / len(x) for table in gradient))"),
)
mistake("backpropagate", "a bias's gradient is summed over the words", (".sum(axis=0)", ""))
mistake(
    "backpropagate",
    "`d_x` skips the ReLU; it comes from the gradient of a, not of h",
    ("d_a @ weights.hidden.T", "d_scores @ weights.output.T @ weights.hidden.T"),
)
mistake(
    "backpropagate",
    "the matrices' gradients are transposed; each has the shape of its table",
    ("x.T @ d_a", "d_a.T @ x", "hidden.T @ d_scores", "d_scores.T @ hidden"),
)


@known.examples("embedding_gradient", keeps_input=True)
def embedding_gradient_examples(rng: Generator) -> Calls:
    yield A([[7, 2, 5]]), A([[1.0, -2]])
    yield A([[3], [0], [3]]), A([[1.0, 2], [3, 4], [5, 7]])
    yield A([[6, 2], [6, 9]]), A([[1.5], [-1.5]])
    yield A([[900_000_000, 5], [5, 8]]), A([[1.0, 2, 3], [4, 5, 7]])
    for n, k, d in [(3, 2, 4), (2, 3, 1), (3, 3, 3), (4, 2, 3)]:
        yield rng.integers(5, size=(n, k)), small(rng, n, d)


known.base(
    "embedding_gradient",
    """
    used, places = np.unique(rows.ravel(), return_inverse=True)
    each = np.repeat(d_vectors, rows.shape[1], axis=0)
    sums = np.zeros((len(used), d_vectors.shape[1]))
    np.add.at(sums, places, each)
    return used, sums
    """,
)
ADD = "np.add.at(sums, places, each)"
mistake(
    "embedding_gradient",
    "repeated rows are lost: `sums[places] += d` adds only once to each; use `np.add.at`",
    (ADD, "sums[places] += each"),
    (ADD, "for p, d in zip(places.reshape(rows.shape), d_vectors): sums[p] += d"),
    (ADD, "for p in places.reshape(rows.shape).T: sums[p] += d_vectors"),
)
mistake(
    "embedding_gradient",
    "the gradient is averaged; a vector is the sum of its rows, and every use adds",
    ("used, sums", "used, sums / rows.shape[1]"),
    ("used, sums", "used, sums / np.bincount(places)[:, None]"),
)
mistake(
    "embedding_gradient",
    "the gradients are paired with the wrong words; `np.repeat` matches `ravel`, not `np.tile`",
    ("np.repeat(d_vectors, rows.shape[1], axis=0)", "np.tile(d_vectors, (rows.shape[1], 1))"),
)
mistake(
    "embedding_gradient",
    "a row whose gradient comes to 0 must still be listed",
    ("used, sums", "used[sums.any(axis=1)], sums[sums.any(axis=1)]"),
)

STEPS = [(1, 2), (2, 1), (3, 2), (2, 3), (2, 2), (1, 1)]  # (B, H)
EXTREME = A([[-1000.0, 1000, 0.5, 1000], [1000, -1000, -1000, 0.5]]), A([[0.7], [0.3]])


@known.examples("lstm_step", keeps_input=True)
def lstm_step_examples(rng: Generator) -> Calls:
    return [*((small(rng, b, 4 * h), small(rng, b, h)) for b, h in STEPS), EXTREME]


mistake("lstm_step", ORDER, *ORDERS)
mistake("lstm_step", INTERLEAVED, EVERY_FOURTH)
mistake(
    "lstm_step",
    "the candidate g is made by tanh",
    ("np.tanh(g)", "sigmoid(g)"),
    ("np.tanh(g)", "g"),
)
mistake("lstm_step", "h is made from the old cell; use the new", ("np.tanh(new_c)", "np.tanh(c)"))
mistake("lstm_step", "the cell goes through tanh on its way to h", ("np.tanh(new_c)", "new_c"))
mistake("lstm_step", "f is the share to keep, not to lose", ("sigmoid(f)", "sigmoid(-f)"))
mistake("lstm_step", "the cell itself is returned without tanh", (", new_c", ", np.tanh(new_c)"))
mistake(
    "lstm_step",
    "the pair is in the wrong order; h comes first",
    ("sigmoid(o) * np.tanh(new_c), new_c", "new_c, sigmoid(o) * np.tanh(new_c)"),
)

LENGTHS = [[3], [2, 2], [3, 1], [1, 3, 2], [2, 4], [1, 1], [2, 1], [2, 3, 3]]


@known.examples("run_lstm", keeps_input=True)
def run_lstm_examples(rng: Generator) -> Calls:
    for lengths, (d, h) in zip(LENGTHS, 2 * [(2, 1), (1, 2), (3, 1), (2, 2)]):
        weights = LSTM(small(rng, d, 4 * h), small(rng, h, 4 * h), small(rng, 4 * h))
        yield weights, small(rng, max(lengths), len(lengths), d), A(lengths)


known.base(
    "run_lstm",
    """
    h = c = np.zeros((len(lengths), len(weights.recurrent)))
    hs, cs = [], []
    for t in range(len(x)):
        new_h, new_c = lstm_step(x[t] @ weights.input + h @ weights.recurrent + weights.bias, c)
        real = (t < lengths)[:, None]
        h, c = np.where(real, new_h, h), np.where(real, new_c, c)
        hs, cs = hs + [h], cs + [c]
    return np.array(hs), np.array(cs)
    """,
)
mistake(
    "run_lstm",
    "padding changes the state; a sentence that has ended must stand still",
    ("t < lengths", "0 < lengths"),
    ("t < lengths", "0 < lengths", "x[t] @", "x[t] * (t < lengths)[:, None] @"),
)
mistake("run_lstm", "padding changes the cell; hold c as well as h", ("new_c, c)", "new_c, new_c)"))
mistake("run_lstm", "padding changes h; hold h as well as c", ("new_h, h)", "new_h, new_h)"))
mistake(
    "run_lstm",
    "the state is 0 at the padding; it should stay as it was after the last word",
    ("new_h, h)", "new_h, 0)", "new_c, c)", "new_c, 0)"),
)
mistake(
    "run_lstm",
    "one position of padding is read; position t is real only if t < length",
    ("t < lengths", "t <= lengths"),
)
mistake("run_lstm", "the bias is left out", (" + weights.bias", ""))
mistake("run_lstm", "the last h is not fed back through R", (" + h @ weights.recurrent", ""))
mistake("run_lstm", "R multiplies h, not the cell", ("h @ weights.rec", "c @ weights.rec"))
mistake(
    "run_lstm",
    "the zeros before the first word are no part of the result",
    ("hs, cs = [], []", "hs, cs = [h], [c]"),
    ("hs, cs = [], []", "hs, cs = [h], [c]", "(hs)", "(hs[:-1])", "(cs)", "(cs[:-1])"),
)


@known.examples("reverse", keeps_input=True)
def reverse_examples(rng: Generator) -> Calls:
    for k, lengths in enumerate(LENGTHS):
        shape = max(lengths) + (k == 6), len(lengths), 1 + k % 2
        yield np.arange(1.0, 1 + np.prod(shape)).reshape(shape), A(lengths)


mistake(
    "reverse",
    "the whole batch is reversed, padding and all; turn each sentence within its own length",
    "return x[::-1].copy()",
)
mistake(
    "reverse",
    "the padding is set to 0; it keeps its values",
    ("len(lengths))]", "len(lengths))] * (t < lengths)[:, :, None]"),
)
mistake(
    "reverse",
    "the padding is reversed or mixed up; it stays where it is",
    ("np.where(t < lengths, lengths - 1 - t, t)", "lengths - 1 - t"),
)
mistake(
    "reverse",
    "the numbers within each vector are reversed too; give `np.flip` an axis",
    """
    out = x.copy()
    for b, n in enumerate(lengths):
        out[:n, b] = np.flip(x[:n, b])
    return out
    """,
)


@known.examples("step_gradient", keeps_input=True)
def step_gradient_examples(rng: Generator) -> Calls:
    for b, h in STEPS:
        yield small(rng, b, 4 * h), small(rng, b, h), small(rng, b, h), small(rng, b, h)
    yield small(rng, 1, 4), A([[0.5]]), A([[1.0]]), A([[0.0]])
    yield *EXTREME, A([[1.0], [2.0]]), A([[0.5], [-1.0]])


mistake("step_gradient", ORDER, ("d_g, d_o]", "d_o, d_g]"), ("[d_i, d_f", "[d_f, d_i"))
mistake(
    "step_gradient",
    "the cell is also used in h; add that gradient to `d_c`",
    (" + d_h * o * (1 - shown**2)", ""),
)
mistake("step_gradient", "`d_c`, from the next step, is left out", ("d_c + d_h", "d_h"))
mistake("step_gradient", "delta lacks the slope of tanh", (" * (1 - shown**2)", ""))
mistake("step_gradient", "delta lacks the output gate", ("d_h * o * (", "d_h * ("))
mistake("step_gradient", "tanh is of the new cell, and `c` is the old", ("f * c + i * g", "c"))
mistake("step_gradient", "f's partner is the old cell", ("delta * c", "delta * (f * c + i * g)"))
mistake("step_gradient", "g is made by tanh, whose slope is 1 - g²", ("(1 - g**2)", "g * (1 - g)"))
mistake("step_gradient", "o is used only in h, so it gets `d_h`", ("d_h * shown", "delta * shown"))
mistake(
    "step_gradient",
    "the old cell gets delta times f",
    (", delta * f", ", delta"),
    (", delta * f", ", d_c * f"),
)
mistake(
    "step_gradient",
    "these are the gradients of the gates; go on through their slopes to z",
    (" * i * (1 - i)", "", " * f * (1 - f)", "", " * (1 - g**2)", "", " * o * (1 - o)", ""),
)


@known.examples("byte_spans")
def byte_spans_examples(rng: Generator) -> Calls:
    for text, words, tags in [
        ("We swim", "We swim", "PRON VERB"),
        ("I don't.", "I do n't .", "PRON AUX PART PUNCT"),
        ("This is it", "This is it", "PRON AUX PRON"),
        ("ha ha ha", "ha ha ha", "INTJ INTJ INTJ"),
        ("  Go   on ", "Go on", "VERB ADP"),
        ("Çok güzel", "Çok güzel", "ADV ADJ"),
        ("5\xa0€ 🙂!", "5 € 🙂 !", "NUM SYM SYM PUNCT"),
        ("Váš š", "Váš š", "DET NOUN"),
        ("čeština a", "čeština a", "NOUN CCONJ"),
        ("", "", ""),
    ]:
        yield text, words.split(), tags.split()


mistake(
    "byte_spans",
    "these count characters; count the bytes of UTF-8",
    ("text.encode()", "text", "word.encode()", "word"),
)
mistake(
    "byte_spans", "the lengths count characters, not bytes", ("len(piece), tag", "len(word), tag")
)
mistake(
    "byte_spans",
    "the starts count characters, not bytes",
    ("((start,", "((len(raw[:start].decode()),"),
)
mistake("byte_spans", "the second number is a length, not an end", ("len(piece), tag", "end, tag"))
mistake(
    "byte_spans",
    "a word is found too early; search from the end of the word before",
    ("piece, end)", "piece)"),
    ("start + len(piece)", "start"),
)
mistake(
    "byte_spans",
    "a word is found inside the one before; that one ends after its bytes, not its characters",
    ("start + len(piece)", "start + len(word)"),
)
mistake(
    "byte_spans",
    "words are not always one space apart; look for each in the text",
    ("raw.index(piece, end)", "end + bool(spans)"),
)
mistake(
    "byte_spans",
    "white space is not always a plain space",
    ("raw.index(piece, end)", "len(raw) - len(raw[end:].lstrip())"),
)


@known.examples("beam_search")
def beam_search_examples(rng: Generator) -> Calls:
    sizes = [(1, 3, 2), (2, 3, 1), (3, 2, 20), *3 * [(3, 2, 1), (3, 3, 2), (4, 2, 2)]]
    for length, outputs, width in sizes:
        steps = [log(draw.shares(rng, *(outputs,) * (t + 1))).round(3) for t in range(length)]
        yield Choices(steps), length, width
    # The best sequence begins with the worst output: a beam of 2 loses it, and one of 3 finds it.
    third = Choices(
        [log([0.4, 0.35, 0.25]), log([[0.4, 0.3, 0.3], [0.2, 0.5, 0.3], [0.1, 0.1, 0.8]])]
    )
    yield from [(third, 2, width) for width in (1, 2, 3)]


known.base(
    "beam_search",
    """
    beam = [((), 0.0)]
    for _ in range(length):
        longer = []
        for prefix, total in beam:
            longer += [((*prefix, j), total + s) for j, s in enumerate(next_scores(prefix))]
        beam = sorted(longer, key=lambda pair: -pair[1])[:width]
    return list(beam[0][0]), beam[0][1]
    """,
)
mistake("beam_search", "this is greedy; keep `width` beginnings", ("[:width]", "[:1]"))
mistake("beam_search", "nothing is pruned; keep only `width` after each step", ("[:width]", ""))
mistake("beam_search", "the worst are kept; sort the highest first", ("-pair[1]", "pair[1]"))
mistake("beam_search", "only the last step is scored; add it to the total", ("total + s", "s"))
mistake("beam_search", "return the log probability", (", beam[0][1]", ", np.exp(beam[0][1])"))
mistake("beam_search", "this is the last of the beam, not the best", ("beam[0]", "beam[-1]"))
mistake(
    "beam_search",
    "the beam starts with copies of the empty sequence, which crowd out the rest; start with one",
    ("[((), 0.0)]", "[((), 0.0)] * width"),
)
