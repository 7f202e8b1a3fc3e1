"""Run a notebook by the rules and try the visible checks, in this process, leaving it as it was."""

import contextlib
import io
import linecache
import os
import random
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from hmmcourse.checking import verdict
from hmmcourse.checking.attempt import failure
from hmmcourse.checking.cases import Exercise
from hmmcourse.lesson import GRADING, exercises
from hmmcourse.notebook.scope import compiled
from hmmcourse.rules import fence, shell
from hmmcourse.rules.causes import Objection
from hmmcourse.rules.objections import objections
from hmmcourse.rules.program import Program
from hmmcourse.rules.run import Run, tries

Step = tuple[int, int | str]  # a reading, and the number of a statement or the name of an exercise


class Tried(NamedTuple):
    status: str  # "passed", "blank" or "failed"
    text: str
    objections: list[Objection]

    @property
    def worth(self) -> tuple[bool, bool, bool]:
        return self.status == "passed", not self.text.startswith(verdict.BLANK), not self.objections


@contextlib.contextmanager
def undisturbed(scratch: str) -> Iterator[None]:
    """Show nothing, and afterwards put back what a notebook's code commonly changes."""
    environment, states = dict(os.environ), (random.getstate(), np.random.get_state())
    with contextlib.ExitStack() as stack:
        if (ipython := sys.modules.get("IPython")) and ipython.get_ipython():
            stack.enter_context(ipython.utils.capture.capture_output())
        if matplotlib := sys.modules.get("matplotlib"):
            stack.enter_context(matplotlib.rc_context())
        nowhere = stack.enter_context(open(os.devnull, "w", encoding="utf-8"))
        stack.enter_context(
            shell.replaced(sys, stdout=nowhere, stderr=nowhere, stdin=io.StringIO())
        )
        stack.enter_context(warnings.catch_warnings(action="ignore"))
        stack.enter_context(np.errstate(all="ignore"))
        stack.enter_context(np.printoptions())
        os.environ.update({GRADING: "1", "HMMCOURSE_OFFLINE": "1", "HMMCOURSE_DATA": ""})
        os.environ["HMMCOURSE_CACHE"] = scratch
        before = figures()
        try:
            yield
        finally:
            for number in figures() - before:
                sys.modules["matplotlib.pyplot"].close(number)
            for name, module in list(sys.modules.items()):
                if str(getattr(module, "__dict__", {}).get("__file__")).startswith(scratch):
                    del sys.modules[name]
            for name in [name for name in linecache.cache if name.startswith("<cell ")]:
                del linecache.cache[name]
            for name in set(os.environ) - set(environment):
                del os.environ[name]
            os.environ.update(environment)
            random.setstate(states[0])
            np.random.set_state(states[1])


def figures() -> set[int]:
    pyplot = sys.modules.get("matplotlib.pyplot")
    return set(pyplot.get_fignums()) if pyplot else set()


class Rehearsal(Run):
    """`announce` hears of each statement or exercise before it is run."""

    def __init__(self, code: Program, folder: str, announce: Callable[[int | str], None]) -> None:
        super().__init__(code)
        self.folder, self.announce = folder, announce
        self.stack = contextlib.ExitStack()
        self.namespace: dict[str, Any] | None = None

    def enter(self) -> dict[str, Any]:
        """The namespace, after the statements before `position`."""
        if self.namespace is None:
            scratch = tempfile.mkdtemp(dir=self.folder)
            self.stack.enter_context(undisturbed(scratch))
            self.namespace = self.stack.enter_context(shell.notebook(scratch))
            self.stack.enter_context(fence.fenced(scratch))
            self.stack.enter_context(fence.only_course_packages())
            self.restart()
        self.advance()
        return self.namespace

    def execute(self, number: int) -> str:
        cell, node, _ = self.code.statements[number]
        self.announce(number)
        try:
            shell.execute(compiled(node, f"<cell {number}>"), cell.source, self.namespace or {})
        except (Exception, SystemExit) as error:
            return failure(error).message
        return ""

    def examine(self, exercise: Exercise, stopped: str) -> Tried:
        name, function = exercise.name, self.enter().get(exercise.name)
        if stopped:
            return Tried("failed", f"{verdict.FAILED} {name}: the check stopped: {stopped}.", [])
        self.announce(name)
        found = verdict.examine(exercise, function)
        self.raised = [found.problem.outcome.message] if found.problem else []
        objected = objections(self, name, found.status == "passed")
        return Tried(found.status, found.text() if callable(function) else blank(name), objected)

    def complaints(self) -> list[str]:
        """The student's cells that would stop Restart and Run All."""
        self.position = self.code.end
        if any(s.cell.kind == "own" for s in self.code.statements[self.done :]):
            self.enter()
        found: dict[str, str] = {}
        for number, error in self.errors.items():
            cell = self.code.statements[number].cell
            if cell.kind == "own" and (number in self.fatal or not self.is_ours(number)):
                found.setdefault(cell.source.strip(), error.partition("\n")[0])
        starts = ((source.partition("\n")[0][:60], error) for source, error in found.items())
        return [f"The cell that starts `{start}` fails: {error}" for start, error in starts]

    def close(self) -> None:
        self.stack.close()
        self.namespace = None


def blank(name: str) -> str:
    return f"{verdict.BLANK} {name}: not attempted."


def rehearse(
    lesson: str,
    readings: Sequence[Program],
    folder: str,
    fatal: Mapping[Step, str] | None = None,
    announce: Callable[[Step], None] = lambda step: None,
) -> tuple[dict[str, Tried], list[str]]:
    """Each exercise's best try, and the cells that fail. The `fatal` steps are not taken."""
    fatal, known = fatal or {}, exercises(lesson)
    runs = [
        Rehearsal(code, folder, lambda what, k=k: announce((k, what)))  # type: ignore[misc]
        for k, code in enumerate(readings)
    ]
    for (reading, what), how in fatal.items():
        if isinstance(what, int):
            runs[reading].fatal[what] = how
    best: dict[str, Tried] = {}
    try:
        for run, name in tries(runs, list(readings[0].checks), lambda n: all(best[n].worth)):
            tried = run.examine(known[name], fatal.get((runs.index(run), name), ""))
            best[name] = max(best.get(name, tried), tried, key=lambda found: found.worth)
        return best, runs[0].complaints()
    finally:
        for run in runs:
            run.close()
