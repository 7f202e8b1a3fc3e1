"""The worked examples of the lesson on smoothing."""

import numpy as np

from hmmcourse.examples.l02_entropy import LETTERS
from hmmcourse.ngrams import END

WHAT = ["what", "is", "it", "what", "is", "small", "?", END]

BABY = np.array([[1 / len(LETTERS), LETTERS[letter]] for letter in "baby"])
"""A row for each letter of `baby`: its probability if all are alike, and under `LETTERS`."""
