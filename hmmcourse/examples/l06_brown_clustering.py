"""The worked examples of the lesson on word classes."""

import numpy as np

COUNTS = np.array([[10, 2, 0, 1], [0, 0, 5, 2], [0, 2, 0, 3], [2, 3, 0, 0]])
"""Thirty bigrams of four classes: `COUNTS[d, e]` is how often class e follows class d."""

TEXT = """.
the cat sleeps .  a dog runs .     the dog sleeps .
a cat eats .      the bird runs .  the cat runs .
"""
PETS = TEXT.split()
"""Six sentences of one pattern. The first full stop is the start symbol."""

PET_CLASSES = {
    **dict.fromkeys(["the", "a"], 0),
    **dict.fromkeys(["cat", "dog", "bird"], 1),
    **dict.fromkeys(["sleeps", "runs", "eats"], 2),
    ".": 3,
}

KINDS = """
monday tuesday wednesday thursday friday saturday sunday
january february april july october december
james robert henry charles richard
red blue green yellow gray
five six seven eight nine
father mother brother sister wife
across toward behind beside onto
"""
SAMPLE = sorted(KINDS.split())
"""Words of seven kinds, in alphabetical order."""

COMMON = "the his on when may was said give more two john smith years men work man house eyes white"
PROBES = [*COMMON.split(), "social"]
"""Twenty words whose classes are worth a look."""
