"""An HMM as trellis.js wants it."""

from hmmcourse.hmm import HMM
from hmmcourse.play.page import Data


def described(model: HMM, text: str, excerpt: bool = False) -> Data:
    """`text` is the first sentence shown. The rows of an `excerpt` have no total to keep."""
    return {**model._asdict(), "end": model.end, "text": text, "excerpt": excerpt}
