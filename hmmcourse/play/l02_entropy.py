"""Distributions to drag."""

from hmmcourse.play.page import Data, toy

FOUR = {"symbols": ["e", "t", "a", "q"], "p": [0.4, 0.3, 0.2, 0.1]}


@toy()
def code_tree() -> Data:
    """Four probabilities and their Huffman tree, which spends 1.9 bits for an entropy of 1.846."""
    return FOUR


@toy()
def divergences() -> Data:
    """Two distributions, and the terms of their KL divergence in each direction, which differ."""
    return {**FOUR, "symbols": ["e", "t", "a", "z"], "q": [0.1, 0.3, 0.3, 0.3]}
