"""The noisy channel."""

import random

from hmmcourse.examples.l03_ngrams import BIT_CHANNEL
from hmmcourse.play.page import Data, toy


@toy()
def noisy_channel() -> Data:
    """Bands of probability from the bit sent to the bit received. More of what arrives as 1 was
    sent as 0 than as 1."""
    rng = random.Random(3)
    draws = [[rng.randrange(100) / 100 for _ in ("source", "channel")] for _ in range(40)]
    return {"zeros": 0.8, "flips": [BIT_CHANNEL["0"]["1"], BIT_CHANNEL["1"]["0"]], "draws": draws}
