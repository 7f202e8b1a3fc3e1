"""The toy, played from the keyboard, shows the masses of the lesson's model answers."""

import numpy as np
import pytest

from hmmcourse.examples.l13_contrastive import TOY, TOY_WORDS
from tests.play.test_numbers import RIGHT, begin

pytestmark = pytest.mark.xdist_group("play")


@pytest.mark.parametrize("edit", ["swap", "delete", "either"])
def test_neighbourhood(reader, edit):
    answers = begin(reader, "l13_contrastive.neighbourhood")
    reader.press(edit)
    reader.press("noun to verb", *[RIGHT] * 5)
    reader.press("Every word", RIGHT, RIGHT)
    tables = TOY._replace(transition=np.log([[1, 3.5], [2, 1]]), word=TOY.word + np.log(3))
    edits = edit != "delete", edit != "swap"
    for words in answers.neighbours([0, 1, 2], *edits):
        name = " ".join(TOY_WORDS[word] for word in words)
        reader.sees({f"mass {name}": np.exp(answers.log_mass(tables, words))})
    reader.sees({"share dogs chase cats": np.exp(answers.log_contrast(tables, [0, 1, 2], *edits))})
