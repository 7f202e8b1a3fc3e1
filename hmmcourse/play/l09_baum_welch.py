"""Eisner's ice creams through the iterations."""

import numpy as np

from hmmcourse.examples.hmms import DIARY, ICE_CREAM
from hmmcourse.play.page import Data, toy


@toy()
def ice_creams() -> Data:
    """The ice creams of 33 days, and the probability that each day was hot. Ten iterations make
    the spells sharper, and the diary more probable."""
    return {
        "start": ICE_CREAM.start,
        "steps": np.column_stack([ICE_CREAM.transition, ICE_CREAM.end]),
        "lean": ICE_CREAM.emission[0, 0],
        "diary": DIARY,
    }
