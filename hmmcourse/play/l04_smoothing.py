"""Probability on the move: to unseen words, and between two authors."""

from hmmcourse.examples.l02_entropy import LETTERS
from hmmcourse.examples.l04_smoothing import WHAT
from hmmcourse.play.page import Data, toy


@toy()
def moving_mass() -> Data:
    """Bars for twelve words before and after adding one to each count. The six unseen words get
    30% of the probability."""
    return {
        "tokens": WHAT,
        "unseen": ["bird", "big", "cat", "fly", "red", "why"],
        "extras": [0, 0.0001, 0.001, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10],
    }


@toy()
def two_authors() -> Data:
    """The cross-entropy of "baby" as a bowl over the weight of author 1, and each letter shared
    between the two authors."""
    return {"letters": LETTERS}
