"""The released name of `autograder.grading.deadlines`."""

from autograder.grading.deadlines import *  # noqa: F403
