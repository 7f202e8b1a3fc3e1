"""A sentence against its neighbours."""

import numpy as np

from hmmcourse.examples.l13_contrastive import TOY, TOY_WORDS
from hmmcourse.play.page import Data, toy


@toy()
def neighbourhood() -> Data:
    """The sentence "dogs chase cats" and its damaged copies, each with its mass and its share of
    the neighbourhood. Sliders set the factors of the steps between tags and of the words."""
    factors = {name: np.exp(table).round(6) for name, table in TOY._asdict().items()}
    # Listed by hand, since making the copies is an exercise.
    copies = {"swap": [[1, 0, 2], [0, 2, 1]], "delete": [[1, 2], [0, 2], [0, 1]]}
    return {"names": TOY_WORDS, "sentence": [0, 1, 2], "copies": copies, **factors}
