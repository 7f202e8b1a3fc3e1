"""The visible check of one answer, as data and as plain text."""

import contextlib
import io
import sys
import time
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

from hmmcourse.browser.integers import OVERFLOW, needs_wide_integers
from hmmcourse.checking.attempt import Outcome, call_guarded
from hmmcourse.checking.cases import Exercise
from hmmcourse.checking.diagnose import Problem, diagnose, table
from hmmcourse.checking.explain import explanation, weigh
from hmmcourse.checking.finding import Finding
from hmmcourse.checking.guard import Guard, memory_ceiling
from hmmcourse.checking.repair.search import Search
from hmmcourse.checking.repair.source import Answer

LINES, MEMORY = 3_000_000, 2**31  # for one example
EXAMPLE_SECONDS = 6 if sys.platform == "emscripten" else 2  # a browser has only the wall clock
SECONDS = 2.2  # of CPU time for a check, after which the search for a repair is given up
LEAST_SECONDS = 0.7  # for that search, however long the examples took
LONGEST_OUTPUT = 10_000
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


class Capped(io.StringIO):
    """Passes on what an answer prints, until it is more than anyone would read."""

    def __init__(self) -> None:
        super().__init__()
        self.target, self.room = sys.stdout, LONGEST_OUTPUT

    def write(self, text: str) -> int:
        if self.room > 0:
            self.target.write(text[: self.room])
            self.room -= len(text)
            if self.room <= 0:
                self.target.write("\n[the rest of what your function prints is left out]\n")
        return len(text)


# The last endless loop of each exercise, with the functions that made it, since every cell that
# waits for the answer asks again.
stopped: dict[str, tuple[list[Any], Verdict]] = {}


def outcomes(exercise: Exercise, answer: Answer, to_the_end: bool) -> list[Outcome]:
    found = []
    with contextlib.redirect_stdout(Capped()), memory_ceiling(MEMORY):
        for case in exercise.examples:
            guard = Guard(answer.notebook, LINES, EXAMPLE_SECONDS)
            found.append(call_guarded(answer.function, case, guard))
            is_costly = found[-1].endless or "MemoryError" in found[-1].error
            if is_costly or not to_the_end and diagnose(case, found[-1]):
                break
    return found


def examine(
    exercise: Exercise, function: Any, explain: bool = True, lesson: Iterable[Exercise] = ()
) -> Verdict:
    """Try an answer on the examples. Without `explain`, only the status is decided.

    `lesson` holds the other exercises, so that a fault in one of those is not laid on this one.
    """
    name, began = exercise.name, time.process_time()
    if not callable(function):
        return Verdict(name, "blank")
    others = {other.name: other for other in lesson if other.name != name}
    answer = Answer(function, others)
    parts, last = stopped.pop(name, (None, None))
    if last and not explain and parts == [function, *answer.reach.values()]:
        stopped[name] = parts, last
        return last
    evidence = weigh(exercise, outcomes(exercise, answer, explain))
    if not evidence.problems:
        return Verdict(name, "passed")
    verdict = Verdict(name, "failed", problem := evidence.problems[0])
    if problem.outcome.endless:
        stopped[name] = [function, *answer.reach.values()], verdict
    if waiting := failing(answer, others) if explain or problem.blank else []:
        text = (
            f"it calls {waiting[0]}, which does not pass its own check yet; start there. If it "
            "passed before, a later cell has replaced it, or a name that it uses"
        )
        return verdict._replace(findings=(Finding(text),))
    if (
        explain
        and not problem.outcome.endless
        and needs_wide_integers(
            lambda: not weigh(exercise, outcomes(exercise, answer, False)).problems
        )
    ):
        return verdict._replace(findings=(Finding(OVERFLOW),))
    repairs = []
    if explain:
        search = Search(exercise, answer, max(began + SECONDS, time.process_time() + LEAST_SECONDS))
        repairs = search.plainest(guesses=not evidence.name)
    if evidence.blank and not repairs:
        return verdict._replace(status="blank")
    if not explain:
        return verdict
    shown, findings = explanation(evidence, repairs, answer.remarks())
    return Verdict(name, "failed", shown, tuple(findings))


def failing(answer: Answer, others: dict[str, Exercise]) -> list[str]:
    """The other exercises that an answer calls and that do not pass, in the lesson's order."""
    with contextlib.redirect_stdout(io.StringIO()):
        return [
            f"`{name}`"
            for name, other in others.items()
            if name in answer.reach
            and examine(other, answer.reach[name], explain=False).status != "passed"
        ]
