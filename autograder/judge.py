"""Decide the marks. Inputs go to the student's process; the comparing is done in this one."""

import ast
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple, Self

from nbformat import NotebookNode

from autograder.run import Program, Session, checks, program
from autograder.sandbox.process import TOO_SLOW, Launcher, Stopped
from autograder.suite import Part, parts
from hmmcourse.checking import Case
from hmmcourse.checking.attempt import Outcome
from hmmcourse.checking.diagnose import Problem, diagnose, first_problem
from hmmcourse.lesson import exercises
from hmmcourse.notebook.code import binds
from hmmcourse.notebook.merge import Slot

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


def imported(code: Program) -> list[str]:
    """The modules that a program may import, for the launcher to load once."""
    modules = ["matplotlib.pyplot", "numpy.random"]
    for _, _, node in code.statements:
        if isinstance(node, ast.Import):
            modules += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            modules += [str(node.module), *(f"{node.module}.{a.name}" for a in node.names)]
    return modules


class Judge:
    """Marks submissions of one lesson, one after another. `source` is the solution notebook."""

    def __init__(
        self,
        lesson: str,
        source: NotebookNode,
        seed: int,
        secrets: Sequence[Path] = (),
        time_factor: float = 1,
    ) -> None:
        self.lesson, self.seed, self.time_factor = lesson, seed, time_factor
        slots = [Slot(cell) for cell in source.cells]
        self.points = {
            name: float(slots[k].cell.metadata.nbgrader.points) for name, k in checks(slots).items()
        }
        solution = program(slots)
        self.launcher = Launcher([*imported(solution), f"hmmcourse.checks.l{lesson}"], secrets)
        self.model = Session(self.launcher, solution)
        self.model.position = len(slots)
        self.timings: dict[Case, float] = {}

    def model_seconds(self, name: str, case: Case) -> float:
        """The model answer's CPU time on a case, averaged over enough calls to be measurable."""
        if case not in self.timings:
            times: list[float] = []
            try:
                while len(times) < 2 or (sum(times) < 0.1 and len(times) < 50):
                    times.append(self.model.request(("call", name, case.args, False, []), 120)[1])
            except Stopped as stop:
                raise RuntimeError(f"the model answer to {name} was stopped: {stop}") from None
            self.timings[case] = sum(times) / len(times)
        return self.timings[case]

    def exercise(self, session: Session, name: str, failed: list[str]) -> Mark:
        """Mark an answer. If it builds on `failed` ones, try it with the model's in their place."""
        mark = Trial(self, session, name, []).mark(self.points[name])
        if mark.score == mark.points:
            return mark
        reach = session.code.reach(name) if failed else set()
        if stand_ins := [other for other in failed if other in reach]:
            second = Trial(self, session, name, stand_ins).mark(self.points[name])
            if second.score > mark.score:
                note = f"Marked with a right {' and '.join(stand_ins)} in place of yours."
                return second._replace(report=f"{note}\n{second.report}")
        return mark

    def marks(self, slots: Sequence[Slot], only: Sequence[str] | None = None) -> list[Mark]:
        """Mark each exercise where its check stands, as Run All would.

        One that lacks a name there gets another try after the last cell.
        """
        session = Session(self.launcher, program(slots), self.time_factor)
        places = {name: k for name, k in checks(slots).items() if only is None or name in only}
        marks: dict[str, Mark] = {}

        def judge(name: str) -> Mark:
            earlier = list(marks)[: list(places).index(name)]
            failed = [other for other in earlier if marks[other].score < marks[other].points]
            return self.exercise(session, name, failed)

        try:
            for name, session.position in places.items():
                marks[name] = judge(name)
            session.position = len(slots)
            for name in [name for name, mark in marks.items() if mark.undefined]:
                if (second := judge(name)).score > marks[name].score or is_blank(marks[name]):
                    marks[name] = second
        finally:
            session.close()
        return [with_cause(mark, session, places[mark.exercise]) for mark in marks.values()]

    def close(self) -> None:
        self.model.close()
        self.launcher.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()


def is_blank(mark: Mark) -> bool:
    return mark.mistake == NOT_ATTEMPTED


def with_cause(mark: Mark, session: Session, check: int) -> Mark:
    """Where a function is missing because its cell failed, say that in place of "not attempted"."""
    code = session.code
    causes = [text for slot, text in code.syntax_errors.items() if slot == check - 1]
    causes += [
        e for k, e in session.errors.items() if mark.exercise in binds(code.statements[k].node)
    ]
    if is_blank(mark) and causes:
        return mark._replace(
            mistake="the cell does not run", report=f"The cell does not run. {causes[0]}"
        )
    return mark
