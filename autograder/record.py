"""The released name of `autograder.grading.record`."""

from autograder.grading.record import *  # noqa: F403
