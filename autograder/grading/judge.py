"""Decide the marks of a notebook, each exercise where its check stands."""

import ast
import math
import statistics
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Self

from nbformat import NotebookNode

from autograder.grading.caller import CLOCK_SLACK, INEFFICIENT
from autograder.grading.run import Session
from autograder.grading.trial import (
    EXAMPLE_SECONDS,
    NOT_ATTEMPTED,
    Mark,
    Trial,
    describe,
    mark_exercise,
)
from autograder.sandbox.process import OUT_OF_TIME, Launcher, Stopped
from hmmcourse.checking import Case
from hmmcourse.notebook.merge import Slot
from hmmcourse.rules.cells import checks, program, readings
from hmmcourse.rules.objections import objections, was_hindered
from hmmcourse.rules.program import Program
from hmmcourse.rules.run import tries

__all__ = [
    "CLOCK_SLACK",
    "EXAMPLE_SECONDS",
    "INEFFICIENT",
    "NOT_ATTEMPTED",
    "Judge",
    "Mark",
    "Trial",
    "describe",
]

DOES_NOT_RUN = "the cell does not run"
NOT_ALLOWED = "it needs something that marking does not have"


def imported(code: Program) -> list[str]:
    """The modules that a program may import, for the launcher to load once."""
    modules = ["matplotlib.pyplot", "numpy.random"]
    for _, node, _ in code.statements:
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
        slip_share: float = 0,
    ) -> None:
        self.lesson, self.seed = lesson, seed
        self.time_factor, self.slip_share = time_factor, slip_share
        slots = [Slot(cell) for cell in source.cells]
        self.points = {
            name: float(slots[k].cell.metadata.nbgrader.points) for name, k in checks(slots).items()
        }
        solution = program(slots)
        self.launcher = Launcher([*imported(solution), f"hmmcourse.checks.l{lesson}"], secrets)
        self.model = Session(self.launcher, solution)
        self.model.position = solution.end
        self.timings: dict[Case, float] = {}
        self.until = math.inf  # by `time.monotonic`; what is not done by then is lost

    @property
    def protection(self) -> str:
        """What the isolation of student code has lacked, in words; empty if nothing."""
        return self.launcher.protection

    def model_seconds(self, name: str, case: Case) -> float:
        """The model answer's CPU time on a case: a median, since a first call can be far slower."""
        if case not in self.timings:
            times: list[float] = []
            try:
                while len(times) < 3 or (sum(times) < 0.1 and len(times) < 50):
                    times.append(self.model.request(("call", name, case.args, False, []), 120)[1])
            except Stopped as stop:
                raise RuntimeError(f"the model answer to {name} was stopped: {stop}") from None
            # A clock with coarse ticks reads 0 for most short calls; only their mean is usable.
            self.timings[case] = statistics.median(times) if all(times) else statistics.mean(times)
        return self.timings[case]

    def exercise(self, session: Session, name: str, failed: list[str]) -> Mark:
        return mark_exercise(self, session, name, failed)

    def marks(self, slots: Sequence[Slot], only: Sequence[str] | None = None) -> list[Mark]:
        """The best try of each exercise."""
        sessions = [Session(self.launcher, code, self.time_factor) for code in readings(slots)]
        names = [name for name in sessions[0].code.checks if only is None or name in only]
        marks: dict[str, Mark] = {}

        def is_full(name: str) -> bool:
            return marks[name].score == marks[name].points

        try:
            for session, name in tries(sessions, names, is_full):
                # No exercise may use up the time of all that follow it.
                now = time.monotonic()
                session.until = now + (self.until - now) / max((len(names) - len(marks)) / 2, 1)
                failed = [other for other in names[: names.index(name)] if not is_full(other)]
                mark = with_cause(self.exercise(session, name, failed), session, failed=failed)
                if name not in marks or mark.score > marks[name].score or was_early(marks[name]):
                    marks[name] = mark
        finally:
            for session in sessions:
                session.close()
        return list(marks.values())

    def close(self) -> None:
        self.model.close()
        self.launcher.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()


def is_blank(mark: Mark) -> bool:
    return mark.mistake == NOT_ATTEMPTED


def was_early(mark: Mark) -> bool:
    """Whether a try found nothing to run, so that any later one says more."""
    return mark.undefined and not mark.score


def with_cause(mark: Mark, session: Session, check: int = 0, failed: Sequence[str] = ()) -> Mark:
    """Where marks were lost to the way in which the notebook is run, say that first.

    `failed` are the earlier exercises that lost marks. `check` has no effect.
    """
    name = mark.exercise
    if mark.score == mark.points:
        return mark
    if OUT_OF_TIME in session.raised:
        return mark._replace(environment=OUT_OF_TIME)
    found = objections(session, name, False, failed) if was_hindered(session, name, failed) else []
    if not found:
        return mark
    report = "\n".join([*map(str, found), *([] if is_blank(mark) else [mark.report])])
    if found[0].ours:
        environment = " ".join(objection.cause for objection in found)
        return mark._replace(mistake=NOT_ALLOWED, report=report, environment=environment)
    return mark._replace(mistake=DOES_NOT_RUN if is_blank(mark) else mark.mistake, report=report)
