"""The hidden tests as a direct call, which is how the notebooks in `solutions/` run them."""

from collections.abc import Callable
from typing import Any

from autograder.suite import parts
from hmmcourse.checking.attempt import call_here
from hmmcourse.checking.diagnose import first_problem


def hidden_tests(lesson: str, function: Callable[..., Any], seed: int = 0) -> None:
    """Raise AssertionError unless `function` gets every case right. Nothing is timed."""
    for part in parts(lesson, function.__name__, seed):
        if problem := first_problem(part.cases, lambda case: call_here(function, case)):
            raise AssertionError(f"{function.__name__}, {part.label}:\n{problem.explain()}")
