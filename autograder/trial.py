"""Mark one exercise. Inputs go to the student's process; the comparing is done in this one."""

from typing import TYPE_CHECKING, Any, NamedTuple

from autograder.run import Session
from autograder.sandbox.process import TOO_SLOW, Stopped
from autograder.suite import Part, parts
from hmmcourse.checking import Case
from hmmcourse.checking.attempt import Outcome
from hmmcourse.checking.diagnose import Problem, diagnose, first_problem
from hmmcourse.lesson import exercises

if TYPE_CHECKING:
    from autograder.judge import Judge

EXAMPLE_SECONDS = 5
CLOCK_SLACK = 0.05  # seconds; some systems count CPU time in coarse ticks
NOT_ATTEMPTED = "not attempted"
INEFFICIENT = "too slow: it takes many times longer than the method that the exercise asks for"


class Mark(NamedTuple):
    """The result of one exercise."""

    exercise: str
    score: float
    points: float
    mistake: str = ""  # its name, if it has one
    report: str = ""  # for the student
    undefined: bool = False  # it failed for want of a name, which a later cell may define
    environment: str = ""  # why the loss may be the grading environment's and not the student's


class Trial:
    """Calls of one student's function that share a time limit."""

    def __init__(self, judge: "Judge", session: Session, name: str, stand_ins: list[str]) -> None:
        self.judge, self.session, self.name, self.stand_ins = judge, session, name, stand_ins
        self.left = 0.0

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

    def call(self, case: Case) -> Outcome:
        message = ("call", self.name, case.args, case.keeps_input, self.stand_ins)
        outcome, seconds = self.session.request(message, self.left, self.helper)
        self.spend(seconds)
        return outcome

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

    def fault(self, part: Part) -> Problem | Stopped | None:
        self.left = part.seconds * self.judge.time_factor
        try:
            for case in part.cases:
                outcome = self.race(case, case.within) if case.within else self.call(case)
                if problem := diagnose(case, outcome):
                    return problem
        except Stopped as stop:
            return stop
        return None

    def mark(self, points: float) -> Mark:
        judge, name = self.judge, self.name
        self.left = EXAMPLE_SECONDS * judge.time_factor
        try:
            seen = first_problem(exercises(judge.lesson)[name].examples, self.call)
        except Stopped as stop:
            return Mark(name, 0, points, str(stop), f"Stopped on the visible examples: {stop}.")
        hidden = parts(judge.lesson, name, judge.seed)
        faults = [self.fault(part) for part in hidden]
        problems = [fault for fault in [seen, *faults] if isinstance(fault, Problem)]
        if all(isinstance(fault, Problem) and fault.blank for fault in [seen, *faults]):
            return Mark(name, 0, points, NOT_ATTEMPTED, "Not attempted.", undefined=True)
        earned = sum(part.points for part, fault in zip(hidden, faults) if fault is None)
        if seen and not any(faults):  # known to be wrong, so it cannot have full marks
            earned -= min(part.points for part in hidden)
        scale = points / sum(part.points for part in hidden)
        lines = [describe(part, fault, scale) for part, fault in zip(hidden, faults)]
        if seen:
            lines.append(f"The visible check fails:\n{seen.explain()}")
        names = [p.mistake for p in problems if p.mistake in p.case.mistakes]
        names += [p.mistake for p in problems] + [str(f) for f in faults if isinstance(f, Stopped)]
        undefined = any(p.blank or "NameError" in p.outcome.error for p in problems)
        mistake = next(filter(None, names), "")
        return Mark(name, round(earned * scale, 2), points, mistake, "\n".join(lines), undefined)


def describe(part: Part, fault: Problem | Stopped | None, scale: float) -> str:
    """One line of feedback. It shows no hidden input and no expected value."""
    worth = round(part.points * scale, 2)
    if fault is None:
        return f"✓ {part.label}: {worth:g} of {worth:g}"
    if isinstance(fault, Stopped):
        cause = str(fault)
    else:
        cause = fault.mistake or fault.outcome.message.replace("\n", " ") or "wrong result"
        cause += f" (on {fault.case.about})" if fault.case.about else ""
    return f"✗ {part.label}: 0 of {worth:g}; {cause}"


def mark_exercise(judge: "Judge", session: Session, name: str, failed: list[str]) -> Mark:
    """Mark an answer. If it builds on `failed` ones, try it with the model's in their place."""
    mark = Trial(judge, session, name, []).mark(judge.points[name])
    if mark.score == mark.points:
        return mark
    reach = session.code.reach(name) if failed else set()
    if stand_ins := [other for other in failed if other in reach]:
        second = Trial(judge, session, name, stand_ins).mark(judge.points[name])
        if second.score > mark.score:
            note = f"Marked with a right {' and '.join(stand_ins)} in place of yours."
            return second._replace(report=f"{note}\n{second.report}")
    return mark
