"""The released name of `autograder.grading.choose`."""

from autograder.grading.choose import *  # noqa: F403
