"""How a rule is declared."""

from collections.abc import Callable, Iterator
from typing import Any

from hmmcourse.checking.repair.sites import Site
from hmmcourse.checking.repair.slips import Slip

# With each slip goes what to put at the site: a node, a list of statements, or a dict that gives
# these for several sites.
Changes = Iterator[tuple[Slip, Any]]
Rule = Callable[[Site], Changes]
GUESSES = 5  # the first rank of those that guess
REGISTERED: list[tuple[int, tuple[type, ...], Rule]] = []


def rule(rank: int, *classes: type) -> Callable[[Rule], Rule]:
    """Declare a rule for these kinds of node. Where two edits both repair, the lower rank wins.

    1: a well-known trap. 2: one token is wrong. 3: something is misplaced or too much.
    4: something small is missing. 5 to 7: something is missing that has to be guessed.
    """

    def declare(function: Rule) -> Rule:
        REGISTERED.append((rank, classes, function))
        return function

    return declare
