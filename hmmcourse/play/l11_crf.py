"""Label bias."""

from hmmcourse.play.page import Data, toy


@toy()
def label_bias() -> Data:
    """Probability flowing through "Lincoln Motors". Evidence at the second word turns the CRF to
    the organisation, and leaves the MEMM where it was."""
    return {"tags": ["B-LOC", "I-LOC", "B-ORG", "I-ORG"], "odds": 3}
