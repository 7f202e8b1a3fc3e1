"""The LSTM toy shows the numbers of the lesson's model answers."""

import numpy as np
import pytest
from scipy.special import logit

from hmmcourse.play.l14_neural import NUMBER, WORDS
from tests.play.test_numbers import LEFT, RIGHT, begin

pytestmark = pytest.mark.xdist_group("play")


def test_memory(reader):
    answers = begin(reader, "l14_neural.memory")
    reader.press("Forget gate", *[RIGHT] * 6)
    reader.press("Input gate i at", *[LEFT] * 2)
    reader.press("Input gate i elsewhere", *[LEFT] * 16)
    c, steps = np.zeros((1, 1)), []
    for t, word in enumerate(WORDS):
        gates = logit([0.9 if word == "dogs" else 0.2, 0.9])
        steps.append((np.array([[*gates, 50 * NUMBER.get(word, 0), 0]]), c))
        c = answers.lstm_step(*steps[-1])[1]
        reader.sees({f"cell {t}": c.item()})
    d_c = np.ones((1, 1))
    for z, c in reversed(steps[WORDS.index("dogs") + 1 :]):
        d_c = answers.step_gradient(z, c, 0 * c, d_c)[1]
    reader.sees({"gradient": d_c.item()})
