"""Mark one exercise: by its hidden parts, and then as a slip if one small edit repairs it."""

from typing import TYPE_CHECKING, NamedTuple

from autograder.grading.caller import Caller, Fault
from autograder.grading.mending import Mending, mend
from autograder.grading.run import Session
from autograder.sandbox.process import Stopped
from autograder.suite import Part, parts
from hmmcourse.checking.diagnose import Problem, table
from hmmcourse.checking.explain import explanation, weigh
from hmmcourse.checks import exercises

if TYPE_CHECKING:
    from autograder.grading.judge import Judge

EXAMPLE_SECONDS = 5
NOT_ATTEMPTED = "not attempted"


class Mark(NamedTuple):
    """The result of one exercise."""

    exercise: str
    score: float
    points: float
    mistake: str = ""  # its name, if it has one
    report: str = ""  # for the student
    undefined: bool = False  # it failed for want of a name, which a later cell may define
    environment: str = ""  # why the loss may be the grading environment's and not the student's


class Trial(Caller):
    """An answer, tried on the visible examples and the hidden parts."""

    def __init__(self, judge: "Judge", session: Session, name: str, stand_ins: list[str]) -> None:
        super().__init__(judge, session, name, stand_ins)
        self.points = judge.points[name]
        self.hidden = parts(judge.lesson, name, judge.seed)
        self.stop: Stopped | None = None
        exercise, outcomes = exercises(judge.lesson)[name], []
        self.left = EXAMPLE_SECONDS * judge.time_factor
        try:
            outcomes = [self.call(case) for case in exercise.examples]
        except Stopped as stop:
            self.stop = stop
        self.evidence = weigh(exercise, outcomes)
        self.faults: list[Fault] = [self.stop or self.fault(part) for part in self.hidden]

    @property
    def scale(self) -> float:
        return self.points / sum(part.points for part in self.hidden)

    @property
    def score(self) -> float:
        earned = sum(part.points for part, fault in zip(self.hidden, self.faults) if fault is None)
        if self.evidence.problems and not any(self.faults):  # wrong, so it cannot have full marks
            earned -= min(part.points for part in self.hidden)
        return round(earned * self.scale, 2)

    def mark(self, points: float | None = None) -> Mark:
        """The mark out of `points`; by default, out of the exercise's own."""
        self.points = self.points if points is None else points
        evidence, score = self.evidence, self.score
        tried = [*evidence.problems[:1], *self.faults]
        problems = [fault for fault in tried if isinstance(fault, Problem)]
        share, mending = round(self.judge.slip_share * self.points, 2), Mending()
        if any(tried) and (score < share or not evidence.name):
            seen = bool(evidence.problems or self.stop)
            mending = mend(self, self.hidden, self.faults, seen)
        if evidence.blank and not mending.repairs and all(map(is_blank, self.faults)):
            return Mark(self.name, 0, self.points, NOT_ATTEMPTED, "Not attempted.", undefined=True)
        lines = self.feedback(mending)
        if mending.earns and score < share:
            score = share
            lines.append(
                "One small change makes this answer pass every hidden test, "
                f"so it earns {share:g} of its {self.points:g} points."
            )
        names = [evidence.name, *(repair.slip.label for repair in mending.repairs)]
        names += [p.mistake for p in problems] + [str(f) for f in tried if isinstance(f, Stopped)]
        undefined = any(p.blank or "NameError" in p.outcome.error for p in problems)
        mistake = next(filter(None, names), "")
        return Mark(self.name, score, self.points, mistake, "\n".join(lines), undefined)

    def feedback(self, mending: Mending) -> list[str]:
        lines = [describe(part, fault, self.scale) for part, fault in zip(self.hidden, self.faults)]
        shown, findings = explanation(self.evidence, mending.repairs, mending.remarks)
        rows = [finding.row() for finding in findings]
        if self.stop:
            lines = [f"Stopped on the visible examples: {self.stop}."]
        elif shown:
            lines.append("The visible check fails:")
            rows[:0] = shown.rows().items()
        return [*lines, table(rows)] if rows else lines


def is_blank(fault: Fault) -> bool:
    return isinstance(fault, Problem) and fault.blank


def describe(part: Part, fault: Fault, scale: float) -> str:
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
    first = Trial(judge, session, name, [])
    reach = session.code.reach(name) if failed and first.score < first.points else set()
    if stand_ins := [other for other in failed if other in reach]:
        second = Trial(judge, session, name, stand_ins)
        if second.score >= first.score:
            mark = second.mark()
            note = f"Marked with a right {' and '.join(stand_ins)} in place of yours."
            return mark._replace(report=f"{note}\n{mark.report}")
    return first.mark()
