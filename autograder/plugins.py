"""The released name of `autograder.grading.plugins`."""

from autograder.grading.plugins import *  # noqa: F403
