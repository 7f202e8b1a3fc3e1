"""Run a program in a worker. If the worker dies, a new one replays the other statements."""

import ast
import marshal
import math
import time
from collections.abc import Callable, Iterator
from typing import Any

from autograder.grading.statements import Program, Statement
from autograder.sandbox.process import OUT_OF_TIME, Launcher, Process, Stopped
from hmmcourse.checking.attempt import Outcome
from hmmcourse.notebook.merge import Slot
from hmmcourse.notebook.scope import compiled
from hmmcourse.rules.cells import checks, code_cells, program
from hmmcourse.rules.program import Program as AnyProgram
from hmmcourse.rules.run import STATEMENT_SECONDS, Run

__all__ = ["STATEMENT_SECONDS", "Program", "Session", "Statement", "checks", "code_in", "program"]

# After this many statements have killed the worker, the rest get a tenth of the time; after twice
# as many, only imports and definitions are run.
PATIENCE = 3


def code_in(slot: Slot) -> Iterator[str]:
    """The sources that are run for marks at one place of a notebook."""
    return (cell.source for cell in code_cells([slot]) if cell.kind != "experiment")


class Session(Run):
    """A program, run in a worker as far as some position of its notebook."""

    def __init__(self, launcher: Launcher, code: AnyProgram, time_factor: float = 1) -> None:
        super().__init__(code)
        self.launcher, self.time_factor = launcher, time_factor
        self.process: Process | None = None
        self.until = math.inf  # by `time.monotonic`
        self.stand_ins: list[str] = []

    def worker(self) -> Process:
        """A live worker in which every statement before `position` has run. Raises Stopped."""
        while time.monotonic() < self.until:
            if self.process is None:
                self.process = self.launcher.start()
                self.restart()
            self.process.until = self.until
            try:
                self.advance()
                return self.process
            except Stopped:
                self.close()
        raise Stopped(OUT_OF_TIME)

    def perform(self, number: int) -> str:
        assert self.process
        return self.execute(self.process, number)

    def execute(self, process: Process, number: int) -> str:
        cell, node, _ = self.code.statements[number]
        defines = isinstance(node, ast.FunctionDef | ast.Import | ast.ImportFrom)
        if len(self.fatal) >= 2 * PATIENCE and not defines:
            return ""
        filename = f"<cell {number}>"
        try:
            code = marshal.dumps(compiled(node, filename))
        except SyntaxError as error:
            return f"SyntaxError: {error.msg} (line {error.lineno})"
        seconds = STATEMENT_SECONDS * self.time_factor / (1 if len(self.fatal) < PATIENCE else 10)
        try:
            return process.request(("run", filename, cell.source, code), seconds).message
        except Stopped as stop:
            self.fatal[number] = str(stop)
            raise

    def request(
        self, message: tuple[Any, ...], seconds: float, helper: Callable[..., Outcome] | None = None
    ) -> tuple[Outcome, float]:
        """The outcome of a request and the CPU time it took. Raises Stopped."""
        try:
            process = self.worker()
            before = process.cpu()
            outcome = process.request(message, seconds, helper)
            spent = process.cpu() - before
        except Stopped as stop:
            self.raised.append(str(stop))
            self.close()
            raise
        if message[0] == "call":
            if message[4] != self.stand_ins:  # what went wrong without these no longer counts
                self.stand_ins, self.raised = message[4], []
            self.raised += [outcome.message] * bool(outcome.error)
        return outcome, spent

    def close(self) -> None:
        if self.process:
            self.process.close()
        self.process = None
