"""The handout's names, in the place where programs may import them from."""

from autograder.publishing.edition import given_away
from autograder.publishing.handout import handout

__all__ = ["given_away", "handout"]
