"""The released name of `autograder.lms.sheet`."""

from autograder.lms.sheet import *  # noqa: F403
