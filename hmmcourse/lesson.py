"""The student's handle on a lesson: checks, hints, and guards for cells that need an answer."""

import contextlib
import importlib
import io
import os
import sys
from collections import Counter
from typing import Any

from hmmcourse.checking import Exercise
from hmmcourse.checking.attempt import call_here
from hmmcourse.checking.diagnose import first_problem

PASSED, BLANK, FAILED = "✓", "○", "✗"
GRADING = "HMMCOURSE_GRADING"  # set in the grader's worker, where checks and guards do nothing


def exercises(lesson: str) -> dict[str, Exercise]:
    """A lesson's exercises by name, in order."""
    name = f"hmmcourse.checks.l{lesson}"
    try:
        module = importlib.import_module(name)
    except ModuleNotFoundError as error:
        if error.name != name:
            raise
        raise ValueError(f"this version of hmmcourse has no lesson {lesson!r}") from None
    return {exercise.name: exercise for exercise in module.EXERCISES}


def verdict(exercise: Exercise, function: Any) -> str:
    """The visible check's report. It starts with PASSED, BLANK or FAILED."""
    name = exercise.name
    if not callable(function):
        return (
            f"{BLANK} {name}: not attempted. It is not defined yet; run the cell that defines it."
        )
    problem = first_problem(exercise.examples, lambda case: call_here(function, case))
    if problem is None:
        return f"{PASSED} {name}: passed. Hidden tests on other inputs remain."
    if problem.blank:
        return f'{BLANK} {name}: not attempted. For a hint, run lesson.hint("{name}").'
    return (
        f"{FAILED} {name}: not right yet.\n{problem.explain()}\n"
        f'  For a hint, run lesson.hint("{name}").'
    )


class Lesson:
    """Created once at the top of a notebook: `lesson = Lesson("08_viterbi")`."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._exercises = exercises(name)
        self._notebook = sys._getframe(1).f_globals
        self._hints_given: Counter[str] = Counter()

    def _exercise(self, name: str) -> Exercise:
        name = getattr(name, "__name__", name)
        if name not in self._exercises:
            known = ", ".join(self._exercises)
            raise ValueError(f"{self.name} has no exercise {name!r}; it has {known}")
        return self._exercises[name]

    def _verdict(self, name: str) -> str:
        exercise = self._exercise(name)
        return verdict(exercise, self._notebook.get(exercise.name))

    def check(self, name: str) -> None:
        """Try your answer on a few small inputs and say what is wrong with it, if anything."""
        if GRADING in os.environ:
            return
        report = self._verdict(name)
        # nbgrader's Validate button counts any cell that raises no error as passed.
        if "NBGRADER_VALIDATING" in os.environ and not report.startswith(PASSED):
            raise AssertionError(report)
        print(report)

    def hint(self, name: str) -> None:
        """Show one more hint each time you ask."""
        exercise = self._exercise(name)
        self._hints_given[exercise.name] += 1
        for number, hint in enumerate(exercise.hints[: self._hints_given[exercise.name]], 1):
            print(f"Hint {number} of {len(exercise.hints)}: {hint}")

    def ready(self, *names: str) -> bool:
        """Whether these answers pass their checks. Says which ones the cell is waiting for."""
        if GRADING in os.environ:
            return False
        with contextlib.redirect_stdout(io.StringIO()):
            waiting = [name for name in names if not self._verdict(name).startswith(PASSED)]
        if waiting:
            print(
                f"{BLANK} Run this cell again once these pass their checks: {', '.join(waiting)}."
            )
        return not waiting
