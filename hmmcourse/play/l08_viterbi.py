"""Trellises of best paths."""

from hmmcourse.examples.hmms import JANET, NVD
from hmmcourse.play.page import Data, toy
from hmmcourse.play.trellis import described

MODELS = {
    "JANET": described(JANET, "Janet will back the bill", excerpt=True),
    "NVD": described(NVD, "a b c"),
}


@toy("trellis.js")
def trellis() -> Data:
    """The Viterbi trellis of "Janet will back the bill". Its backpointers give NNP MD VB DT NN."""
    return {"models": MODELS}


@toy("trellis.js")
def pruned_trellis() -> Data:
    """The same trellis under a beam of one, which drops VB at "back" and misses the best path."""
    return {"models": MODELS}
