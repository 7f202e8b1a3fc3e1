"""The student's handle on a lesson: checks, hints, and guards for cells that need an answer."""

import contextlib
import io
import linecache
import os
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from hmmcourse.checking import Exercise
from hmmcourse.checking.verdict import BLANK, FAILED, PASSED, Verdict, examine
from hmmcourse.checks import exercises
from hmmcourse.page import progress
from hmmcourse.page.checks import check_card
from hmmcourse.page.output import show
from hmmcourse.page.reference import show_waiting
from hmmcourse.page.saved import saved_path

__all__ = ["BLANK", "FAILED", "GRADING", "PASSED", "Lesson", "exercises", "verdict"]

GRADING = "HMMCOURSE_GRADING"  # set in the grader's worker, where checks and guards do nothing


def verdict(exercise: Exercise, function: Any) -> str:
    """The visible check's report. It starts with PASSED, BLANK or FAILED."""
    return examine(exercise, function).text()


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

    def _verdict(self, name: str, explain: bool = True) -> Verdict:
        exercise = self._exercise(name)
        function = self._notebook.get(exercise.name)
        return examine(exercise, function, explain, lesson=self._exercises.values())

    def _status(self, name: str) -> str:
        with contextlib.redirect_stdout(io.StringIO()):
            return self._verdict(name, explain=False).status

    def check(self, name: str) -> None:
        """Try your answer on a few small inputs and say what is wrong with it, if anything."""
        if GRADING in os.environ:
            return
        report = self._verdict(name)
        # nbgrader's Validate button counts any cell that raises no error as passed.
        if "NBGRADER_VALIDATING" in os.environ and report.status != "passed":
            raise AssertionError(report.text())
        hints, function = self._exercise(name).hints, self._notebook.get(report.name)
        show(report.text(), check_card(report, hints, function))

    def hint(self, name: str) -> None:
        """Show one more hint each time you ask."""
        exercise = self._exercise(name)
        self._hints_given[exercise.name] += 1
        for number, hint in enumerate(exercise.hints[: self._hints_given[exercise.name]], 1):
            print(f"Hint {number} of {len(exercise.hints)}: {hint}")

    def ready(self, *names: str) -> bool:
        """Whether these answers pass their checks. If not, shows the cell's reference result."""
        if GRADING in os.environ:
            return False
        waiting = [self._exercise(name).name for name in names if self._status(name) != "passed"]
        if waiting:
            cell = linecache.getlines(sys._getframe(1).f_code.co_filename)
            show_waiting(self.name, waiting, "".join(cell))
        return not waiting

    def progress(self) -> None:
        """Tally the exercises that pass, the points at stake and the empty written questions."""
        if GRADING in os.environ:
            return
        states = {name: self._status(name) for name in self._exercises}
        found = progress.tally(self.name, states, saved_path(self.name, self._notebook))
        show(progress.as_text(found), progress.as_card(found))

    def hand_in(self, path: str | Path | None = None) -> None:
        """Check the saved notebook by the grader's rules, as `hmmcourse check` does."""
        if GRADING in os.environ:
            return
        from hmmcourse.page.hand_in import hand_in

        hand_in(Path(path) if path else saved_path(self.name, self._notebook))
