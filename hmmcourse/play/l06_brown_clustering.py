"""Merging classes by hand."""

from hmmcourse.examples.l06_brown_clustering import PETS
from hmmcourse.play.page import Data, toy


@toy()
def merging() -> Data:
    """The bigram counts of the pets' words, beside the information that each merge would lose.
    Words with the same neighbours are the cheapest to merge."""
    return {"tokens": PETS}
