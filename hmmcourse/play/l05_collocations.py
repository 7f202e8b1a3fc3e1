"""Four association measures on one table."""

from hmmcourse.examples.l05_collocations import CRITICAL_CHI_SQUARE, CRITICAL_T, DARWIN
from hmmcourse.play.page import Data, toy


@toy()
def four_measures() -> Data:
    """The contingency table of "strong tea", and how t, χ², PMI and average mutual information
    change with the count of the pair."""
    return {
        "pairs": {"strong tea": (2, 2, 1, 15), **DARWIN},
        "critical": {"t": CRITICAL_T, "chi": CRITICAL_CHI_SQUARE},
    }
