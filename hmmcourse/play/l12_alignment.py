"""Model 1's links, round by round."""

from hmmcourse.examples.l12_alignment import HOUSES
from hmmcourse.play.page import Data, toy


@toy()
def sharpening() -> Data:
    """Three sentence pairs after five rounds of EM. The thickest links join the to la, house to
    casa, flower to flor and white to blanca."""
    return {"pairs": [[" ".join(pair.source), " ".join(pair.target)] for pair in HOUSES]}
