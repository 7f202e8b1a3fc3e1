"""The record types and worked examples of the lesson on contrastive estimation.

Sizes: S tags, V word types, F features.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from hmmcourse.arrays import Floats, Ints
from hmmcourse.hmm import log

if TYPE_CHECKING:
    from scipy.sparse import csr_array

Bools: TypeAlias = NDArray[np.bool_]
Arc: TypeAlias = tuple[int, int, int]
"""(source, target, word): a step from one node of a lattice to a higher one, reading a word."""


class Tables(NamedTuple):
    """A number for each event in a tagged sentence: its log score, or its expected count."""

    start: Floats  # (S,)
    transition: Floats  # (S, S): [previous, next]
    word: Floats  # (V, S): [word, tag]
    stop: Floats  # (S,)


class Lexicon(NamedTuple):
    """All that a tagger is told about the words."""

    features: "csr_array"  # (V, F): 1 where a word has a feature
    allowed: Bools  # (V, S): True where the dictionary lets a word have a tag


class Level(NamedTuple):
    """Nodes that can be computed together, and the arcs that lead to them."""

    nodes: tuple[int, int]  # the first, and one past the last
    arcs: tuple[int, int]
    into: "csr_array"  # (these nodes, these arcs): 1 where the arc leads to the node
    out_of: "csr_array"  # (these nodes, all arcs): 1 where the arc leaves the node

    @property
    def slices(self) -> tuple[slice, slice]:
        return slice(*self.nodes), slice(*self.arcs)


class Lattices(NamedTuple):
    """Many lattices as one graph. Its nodes are numbered by level, and its arcs by target."""

    source: Ints  # (arcs,)
    target: Ints  # (arcs,)
    word: Ints  # (arcs,)
    last: Ints  # (lattices,): the last node of each; the first nodes are 0, 1, 2, ...
    levels: list[Level]  # the first nodes are level 0, and no arc leads to them


def pack_lattices(lattices: Sequence[Sequence[Arc]]) -> Lattices:
    """Lay lattices out so that one NumPy operation handles a level of them all.

    A node's level is the number of arcs on the longest way to it. Nodes that cannot be reached
    are left out.
    """
    from scipy.sparse import csr_array  # slow to load, and the toy needs none of it

    arcs: list[Arc] = []
    depth: list[int] = []
    last = []
    for lattice in lattices:
        first, deepest = len(depth), {0: 0}
        ordered = sorted(map(tuple, lattice))
        for source, target, _ in ordered:
            if source in deepest:
                deepest[target] = max(deepest.get(target, 0), deepest[source] + 1)
        number = {node: first + k for k, node in enumerate(deepest)}
        arcs += [(number[a], number[b], word) for a, b, word in ordered if a in number]
        depth += deepest.values()
        last.append(number[max(deepest)])
    renumber = np.argsort(np.argsort(depth, kind="stable"))
    table = np.array(arcs)
    table[:, :2] = renumber[table[:, :2]]
    sources, targets, words = table[np.argsort(table[:, 1], kind="stable")].T.copy()
    ones, each, shape = np.ones(len(arcs)), np.arange(len(arcs)), (len(depth), len(arcs))
    into, out_of = (csr_array((ones, (ends, each)), shape=shape) for ends in (targets, sources))
    bounds = [0, *np.cumsum(np.bincount(depth)).tolist()]
    levels = []
    for low, high in zip(bounds, bounds[1:]):
        a, b = into.indptr[[low, high]].tolist()
        levels.append(Level((low, high), (a, b), into[low:high, a:b], out_of[low:high]))
    return Lattices(sources, targets, words, renumber[last], levels)


def spelled(arcs: Sequence[Arc], most: int = 5000) -> list[tuple[int, ...]]:
    """The sentence of each route through a lattice, in sorted order."""
    routes: dict[int, list[tuple[int, ...]]] = {0: [()]}
    for source, target, word in sorted(map(tuple, arcs)):
        if not 0 <= source < target:
            raise ValueError(f"the arc {(source, target, word)} does not lead to a higher node")
        routes.setdefault(target, []).extend((*route, word) for route in routes.get(source, []))
        if len(routes[target]) > most:
            raise ValueError(f"more than {most:,} routes lead to node {target}")
    return sorted(routes[max(routes)])


TOY_WORDS = ["dogs", "chase", "cats"]
TOY = Tables(log([2, 1]), log([[1, 3], [2, 1]]), log([[2, 1], [1, 2], [1, 0]]), log([1, 1]))
"""The tags are noun and verb. The scores are logarithms of small whole numbers."""

TOY_LATTICE = [(0, 1, 0), (0, 2, 1), (1, 3, 1), (2, 3, 0), (1, 4, 2), (3, 5, 2), (4, 5, 1)]
"""The sentence "dogs chase cats" and its two swaps."""
