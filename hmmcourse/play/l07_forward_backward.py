"""Trellises of sums over paths."""

from hmmcourse.examples.hmms import ICE_CREAM, NVD
from hmmcourse.examples.l07_forward_backward import TINY
from hmmcourse.play.page import Data, toy
from hmmcourse.play.trellis import described


@toy("trellis.js")
def trellis() -> Data:
    """A trellis of forward probabilities, with the sum that makes the selected cell."""
    return {"models": {"NVD": described(NVD, "a b c d"), "TINY": described(TINY, "x y x")}}


@toy("trellis.js")
def two_way_trellis() -> Data:
    """A trellis with α, β and γ in each cell. In every column, α·β adds up to the same total."""
    return {"models": {"NVD": described(NVD, "a b c"), "ICE_CREAM": described(ICE_CREAM, "3 1 3")}}
