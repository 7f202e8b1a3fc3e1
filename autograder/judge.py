"""Decide the marks of a notebook, each exercise where its check stands."""

import ast
from collections.abc import Sequence
from pathlib import Path
from typing import Self

from nbformat import NotebookNode

from autograder.run import Program, Session, checks, program
from autograder.sandbox.confine import unavailable
from autograder.sandbox.process import Launcher, Stopped
from autograder.trial import NOT_ATTEMPTED, Mark, mark_exercise
from hmmcourse.checking import Case
from hmmcourse.notebook.code import binds
from hmmcourse.notebook.merge import Slot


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
        slip_share: float = 0,
    ) -> None:
        self.lesson, self.seed = lesson, seed
        self.time_factor, self.slip_share = time_factor, slip_share
        self.protection = unavailable()  # what the isolation lacks here, in words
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
        return mark_exercise(self, session, name, failed)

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
