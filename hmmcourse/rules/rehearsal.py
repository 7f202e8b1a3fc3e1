"""Run a notebook by the rules and try the visible checks, in this process, leaving it as it was."""

import contextlib
import tempfile
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from hmmcourse.checking import verdict
from hmmcourse.checking.attempt import failure
from hmmcourse.checking.guard import Endless, Guard
from hmmcourse.checks import exercises
from hmmcourse.notebook.scope import compiled
from hmmcourse.rules import fence, shell
from hmmcourse.rules.causes import Objection
from hmmcourse.rules.objections import objections
from hmmcourse.rules.program import Program
from hmmcourse.rules.quiet import undisturbed
from hmmcourse.rules.run import STATEMENT_SECONDS, TOO_SLOW, Run, tries

Step = tuple[int, int | str]  # a reading, and the number of a statement or the name of an exercise
Watcher = Callable[[Step], None]


class Tried(NamedTuple):
    status: str  # "passed", "blank" or "failed"
    text: str
    objections: list[Objection]

    @property
    def worth(self) -> tuple[bool, bool, bool]:
        return self.status == "passed", not self.text.startswith(verdict.BLANK), not self.objections


class Plan(NamedTuple):
    """What to rehearse. The `fatal` steps have ended a process before, and are not taken again."""

    lesson: str
    readings: Sequence[Program]
    folder: str  # an empty one, to work in
    explain: bool
    fatal: dict[Step, str]


class Rehearsal(Run):
    """A `watcher` hears of each step before it is taken, and limits the time of statements."""

    def __init__(self, plan: Plan, reading: int, watcher: Watcher | None) -> None:
        super().__init__(plan.readings[reading])
        self.plan, self.reading, self.watcher = plan, reading, watcher
        ours = {what: how for (k, what), how in plan.fatal.items() if k == reading}
        self.fatal = {what: how for what, how in ours.items() if isinstance(what, int)}
        self.stack = contextlib.ExitStack()
        self.namespace: dict[str, Any] | None = None

    def enter(self) -> dict[str, Any]:
        """The namespace, after the statements before `position`."""
        if self.namespace is None:
            scratch = tempfile.mkdtemp(dir=self.plan.folder)
            self.stack.enter_context(undisturbed(scratch))
            self.namespace = self.stack.enter_context(shell.notebook(scratch))
            self.stack.enter_context(fence.fenced(scratch))
            self.stack.enter_context(fence.only_course_packages())
            self.restart()
        self.advance()
        return self.namespace

    def perform(self, number: int) -> str:
        cell, node, _ = self.code.statements[number]
        if self.watcher:
            self.watcher((self.reading, number))
        try:
            with contextlib.nullcontext() if self.watcher else Guard(seconds=STATEMENT_SECONDS):
                shell.execute(compiled(node, f"<cell {number}>"), cell.source, self.namespace or {})
        except Endless:
            self.fatal[number] = TOO_SLOW
            return TOO_SLOW
        except (Exception, SystemExit) as error:
            return failure(error).message
        return ""

    def examine(self, name: str) -> Tried:
        function, known = self.enter().get(name), exercises(self.plan.lesson)
        if stopped := self.plan.fatal.get((self.reading, name)):
            return Tried("failed", f"{verdict.FAILED} {name}: the check stopped: {stopped}.", [])
        if self.watcher:
            self.watcher((self.reading, name))
        found = verdict.examine(known[name], function, self.plan.explain, known.values())
        self.raised = [found.problem.outcome.message] if found.problem else []
        objected = objections(self, name, found.status == "passed")
        return Tried(found.status, found.text() if callable(function) else blank(name), objected)

    def complaints(self) -> list[str]:
        """The student's cells that fail, unless the rules are the cause."""
        self.position = self.code.end
        if any(s.cell.kind == "own" for s in self.code.statements[self.done :]):
            self.enter()
        found: dict[str, str] = {}
        for number, error in self.errors.items():
            cell = self.code.statements[number].cell
            if cell.kind == "own" and (number in self.fatal or not self.is_ours(number)):
                found.setdefault(cell.source.strip(), error.partition("\n")[0])
        starts = ((source.partition("\n")[0][:60], error) for source, error in found.items())
        return [f"The cell that starts `{start}` fails here: {error}" for start, error in starts]

    def close(self) -> None:
        self.stack.close()
        self.namespace = None


def blank(name: str) -> str:
    return f"{verdict.BLANK} {name}: not attempted."


def rehearse(plan: Plan, watcher: Watcher | None = None) -> tuple[dict[str, Tried], list[str]]:
    """Each exercise's best try, and the cells that fail."""
    runs = [Rehearsal(plan, reading, watcher) for reading in range(len(plan.readings))]
    best: dict[str, Tried] = {}
    try:
        for run, name in tries(runs, list(runs[0].code.checks), lambda n: all(best[n].worth)):
            tried = run.examine(name)
            best[name] = max(best.get(name, tried), tried, key=lambda found: found.worth)
        return best, runs[0].complaints()
    finally:
        for run in runs:
            run.close()
