"""Entity tags: know them, and bring the usual schemes to one."""

import re
import sys
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

ENTITY_TAG = re.compile(r"O|[BI]|[BIESLU]-\S+")
PHRASES = {"NP", "VP", "PP", "ADVP", "ADJP", "SBAR", "PRT"}


def holds_chunks(column: Sequence[str]) -> bool:
    """Whether the spans in a column of entity tags are mostly phrases, such as B-NP."""
    spans = Counter(cell[2:] for cell in column if cell != "O")
    return 2 * sum(spans[phrase] for phrase in PHRASES) > spans.total()


def holds_entities(column: Sequence[str]) -> bool:
    """Whether most of a column is entity tags."""
    return 2 * sum(n for cell, n in Counter(column).items() if ENTITY_TAG.fullmatch(cell)) > len(
        column
    )


def iob2(labels: list[str]) -> list[str]:
    """IOB1, BIOES or BILOU tags as IOB2, in which every entity begins with B."""
    result = []
    for before, label in pairwise(["O", *labels]):
        goes_on = label[0] in "IEL" and before[0] in "BI" and before[1:] == label[1:]
        result.append("O" if label == "O" else sys.intern(("I" if goes_on else "B") + label[1:]))
    return result
