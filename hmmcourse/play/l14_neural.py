"""An LSTM's cell."""

from hmmcourse.play.page import Data, toy

WORDS = ["The", "dogs", "that", "the", "boy", "from", "next", "door", "feeds", "bark"]
NUMBER = {"dogs": 1, "boy": -1, "door": -1}


@toy()
def memory() -> Data:
    """One cell of an LSTM along "The dogs that the boy from next door feeds bark". With the forget
    gate nearly open and the input gate nearly shut, it still holds the plural at the verb."""
    return {"tokens": WORDS, "candidates": [NUMBER.get(word, 0) for word in WORDS]}
