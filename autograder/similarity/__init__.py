"""Find work that is alike beyond chance. It is evidence for a person, and changes no mark."""

from autograder.similarity.command import similar

__all__ = ["similar"]
