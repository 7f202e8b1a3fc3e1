"""Mark the written answers in a browser, one question at a time through the class."""

from autograder.marking.server import serve

__all__ = ["serve"]
