"""The released name of `autograder.grading.assess`."""

from autograder.grading.assess import *  # noqa: F403
