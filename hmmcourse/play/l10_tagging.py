"""What the ending of a word says about its tag."""

from hmmcourse.play.page import Data, toy

FOUR = "king/N sing/V bring/V cat/N"
MORE = (
    "hoping/V jumping/V sleeping/V eating/V morning/N ceiling/N song/N dog/N walked/V jumped/V "
    "played/V bed/N nation/N station/N mention/V kindness/N illness/N guess/V cats/N eats/V"
)


@toy()
def suffix_evidence() -> Data:
    """The probability that "glorping" is a verb, which rises from the prior of 0.2 as the suffix
    grows to g, ng and ing."""
    return {
        "lists": {"Four words": FOUR, "More words": f"{FOUR} {MORE}"},
        "prior": 0.2,
        "longest": 4,
        "strengths": [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50],
    }
