"""Bayes' rule as areas."""

from hmmcourse.play.page import Data, toy


@toy()
def bayes_areas() -> Data:
    """A square split into nouns and verbs, with the share of each that is "fish" filled in.
    Nouns have 0.24 of the filled area of 0.32, so their posterior is 0.75."""
    return {"prior": 0.8, "likelihood": [0.3, 0.4]}
