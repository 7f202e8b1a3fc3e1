"""The toy text, word lists and published counts of the lesson on collocations."""

from typing import TypeAlias

Pair: TypeAlias = tuple[str, str]
Table: TypeAlias = tuple[int, int, int, int]  # O11, O12, O21, O22: a 2 x 2 table, row by row

TEA = [
    *["she", "likes", "strong", "tea", "."],
    *["he", "likes", "the", "tea", "."],
    *["the", "strong", "man", "drinks", "strong", "tea", "."],
    *["strong", "coffee", "helps", "."],
]

DARWIN: dict[str, Table] = {
    "general term": (2, 106, 38, 220_951),
    "true species": (9, 75, 1_770, 219_243),
}
"""Two pairs among the 221,097 bigrams of Darwin's *On the Origin of Species*."""

DARWIN_TOP: dict[str, Table] = {
    "La Plata": (10, 0, 2, 221_085),
    "Asa Gray": (10, 1, 2, 221_084),
    "Fritz Muller": (14, 0, 7, 221_076),
}
"""The three pairs with the highest PMI in that book, among its words seen 10 times or more."""

FUNCTION_WORDS = """
    a about after all also am an and any are as at be because been before being between both but by
    can could did do does each for from had has have he her here him his how i if in into is it its
    may me might more most much must my no nor not now of on one only or other our out over own
    shall she should so some such than that the their them then there these they this those through
    to too under up upon us very was we were what when where which while who will with would you
    your
"""
STOP_WORDS = frozenset(FUNCTION_WORDS.split())

PATTERNS = [
    ("ADJ", "NOUN"),
    ("NOUN", "NOUN"),
    ("ADJ", "ADJ", "NOUN"),
    ("ADJ", "NOUN", "NOUN"),
    ("NOUN", "ADJ", "NOUN"),
    ("NOUN", "NOUN", "NOUN"),
    ("NOUN", "ADP", "NOUN"),
]
"""Justeson and Katz's patterns for terms of two and three words, in universal tags."""

CRITICAL_T, CRITICAL_CHI_SQUARE = 2.576, 7.88  # at the level 0.005: one-sided and two-sided
