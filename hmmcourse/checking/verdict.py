"""The visible check of one answer, as data and as plain text."""

from typing import Any, Literal, NamedTuple

from hmmcourse.checking.attempt import call_here
from hmmcourse.checking.cases import Exercise
from hmmcourse.checking.diagnose import Problem, first_problem, table
from hmmcourse.checking.finding import Finding

PASSED, BLANK, FAILED = "✓", "○", "✗"


class Verdict(NamedTuple):
    """`problem` is None if the answer passes, or is not defined."""

    name: str
    status: Literal["passed", "blank", "failed"]
    problem: Problem | None = None
    findings: tuple[Finding, ...] = ()

    def text(self) -> str:
        """The plain report. It starts with PASSED, BLANK or FAILED."""
        name, hint = self.name, f'For a hint, run lesson.hint("{self.name}").'
        if self.status == "passed":
            return f"{PASSED} {name}: passed. Hidden tests on other inputs remain."
        if self.problem is None:
            advice = "It is not defined yet; run the cell that defines it."
            return f"{BLANK} {name}: not attempted. {advice}"
        if self.status == "blank":
            return f"{BLANK} {name}: not attempted. {hint}"
        rows = [*self.problem.rows().items(), *(finding.row() for finding in self.findings)]
        return f"{FAILED} {name}: not right yet.\n{table(rows)}\n  {hint}"


def examine(exercise: Exercise, function: Any, explain: bool = True) -> Verdict:
    """Try an answer on the examples. Without `explain`, only the status is decided."""
    if not callable(function):
        return Verdict(exercise.name, "blank")
    problem = first_problem(exercise.examples, lambda case: call_here(function, case))
    if problem is None:
        return Verdict(exercise.name, "passed")
    if problem.blank:
        return Verdict(exercise.name, "blank", problem)
    findings = (Finding(problem.mistake),) if explain and problem.mistake else ()
    return Verdict(exercise.name, "failed", problem, findings)
