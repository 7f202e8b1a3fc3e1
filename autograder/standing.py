"""The released name of `autograder.grading.standing`."""

from autograder.grading.standing import *  # noqa: F403
