"""An interpolated trigram model against nltk.lm: count, fit the lambdas and score a test text.

NLTK has no interpolation with held-out lambdas, so it supplies the relative frequencies and both
sides share the lesson's EM. It runs at its fastest: one counter for all the orders, filled and
read directly, with none of the vocabulary look-ups of `fit` and `score`.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np
from nltk.lm import NgramCounter

from autograder.answers import load
from benchmarks.harness import Options, Row
from hmmcourse import data
from hmmcourse.arrays import Floats
from hmmcourse.ngrams import START, Gram

Text = Sequence[str]
Components = Callable[[Text, Sequence[Text], int], list[Floats]]


def grams(text: Text, n: int) -> Iterator[Gram]:
    padded = [*[START] * (n - 1), *text]
    return zip(*(padded[i:] for i in range(n)))


def nltk_components(train: Text, texts: Sequence[Text], n: int) -> list[Floats]:
    counter = NgramCounter(grams(train, order) for order in range(1, n + 1))
    uniform = 1 / counter.unigrams.B()

    def column(text: Text, order: int) -> list[float]:
        after = {(): counter.unigrams} if order == 1 else counter[order]
        return [
            uniform if (words := after.get(gram[:-1])) is None else words.freq(gram[-1])
            for gram in grams(text, order)
        ]

    return [
        np.column_stack([np.full(len(text), uniform), *(column(text, k + 1) for k in range(n))])
        for text in texts
    ]


def fit_and_score(components: Components, texts: Sequence[Text]) -> Floats:
    """The probability of each test token."""
    heldout, test = components(texts[0], texts[1:], 3)
    return test @ load("04_smoothing").fit_lambdas(heldout, np.full(4, 0.25), 1e-4)[-1]


def rows(options: Options) -> Iterator[Row]:
    lesson, corpus = load("04_smoothing"), data.load("brown").lower()
    parts = [part.sentences for part in corpus.split(0.8, 0.1, 0.1, seed=0)]

    def texts(share: float) -> list[list[str]]:
        return lesson.close_vocabulary(
            [lesson.stream(part[: math.ceil(share * len(part))]) for part in parts]
        )

    def agree(ours: Floats, theirs: Floats) -> str:
        np.testing.assert_allclose(ours, theirs, rtol=1e-9)
        return f"every test token to 1e-9; {lesson.bits(ours):.4f} bits"

    whole, fast = texts(options.share), partial(fit_and_score, lesson.fast_components)
    yield Row(
        f"Fit and score an interpolated trigram model, {corpus.name}",
        "nltk.lm",
        10,
        partial(fast, whole),
        partial(fit_and_score, nltk_components, whole),
        agree,
        partial(fast, texts(options.share / 10)),
    )
