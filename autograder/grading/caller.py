"""Call one answer. Inputs go to the student's process; the comparing is done in this one."""

from typing import TYPE_CHECKING, Any

from autograder.grading.run import Session
from autograder.sandbox.process import TOO_SLOW, Stopped
from autograder.suite import Part
from hmmcourse.checking import Case
from hmmcourse.checking.attempt import Outcome
from hmmcourse.checking.diagnose import Problem, diagnose

if TYPE_CHECKING:
    from autograder.grading.judge import Judge

CLOCK_SLACK = 0.05  # seconds; some systems count CPU time in coarse ticks
INEFFICIENT = "too slow: it takes many times longer than the method that the exercise asks for"
Fault = Problem | Stopped | None


class Caller:
    """Calls of one student's function that share a time limit."""

    def __init__(self, judge: "Judge", session: Session, name: str, stand_ins: list[str]) -> None:
        self.judge, self.session, self.name, self.stand_ins = judge, session, name, stand_ins
        self.left = 0.0
        self.action = "call"  # or "call_repaired", to try a candidate repair in its place

    def helper(self, name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Outcome:
        if not isinstance(name, str) or name not in self.stand_ins or not isinstance(kwargs, dict):
            raise Stopped("it interfered with the grader")
        outcome, seconds = self.judge.model.request(("answer", name, args, kwargs), self.left)
        self.spend(seconds)
        return outcome

    def spend(self, seconds: float) -> None:
        self.left -= seconds
        if self.left < 0:
            raise Stopped(TOO_SLOW)

    def request(self, *message: Any) -> Outcome:
        outcome, seconds = self.session.request((*message, self.stand_ins), self.left, self.helper)
        self.spend(seconds)
        return outcome

    def call(self, case: Case) -> Outcome:
        return self.request(self.action, self.name, case.args, case.keeps_input)

    def race(self, case: Case, within: float) -> Outcome:
        """A call against the model answer's time. It has to be too slow twice to fail."""
        left, allowed = self.left, within * self.judge.model_seconds(self.name, case) + CLOCK_SLACK
        for _ in range(2):
            self.left = allowed
            try:
                return self.call(case)
            except Stopped as stop:
                if str(stop) != TOO_SLOW:
                    raise
            finally:
                self.left = left
        raise Stopped(INEFFICIENT)

    def fault(self, part: Part) -> Fault:
        self.left = part.seconds * self.judge.time_factor
        try:
            for case in part.cases:
                outcome = self.race(case, case.within) if case.within else self.call(case)
                if problem := diagnose(case, outcome):
                    return problem
        except Stopped as stop:
            return stop
        return None
