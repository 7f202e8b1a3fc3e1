"""Run a rebuilt notebook's code in a worker, one top-level statement at a time.

A statement that fails costs only itself. If the worker dies, a new one replays the others.
"""

import __future__

import ast
import marshal
import warnings
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from autograder.sandbox.process import Launcher, Process, Stopped
from hmmcourse.checking.attempt import Outcome
from hmmcourse.notebook.cells import exercise_of, role
from hmmcourse.notebook.code import binds, is_stub, statements, uses
from hmmcourse.notebook.merge import Slot

STATEMENT_SECONDS = 10
# After this many statements have killed the worker, the rest get a tenth of the time; after twice
# as many, only imports and definitions are run.
PATIENCE = 3


class Statement(NamedTuple):
    slot: int
    source: str  # of its whole cell
    node: ast.stmt


class Program(NamedTuple):
    """A notebook's code without its experiments, its checks and its untouched stubs."""

    statements: list[Statement]
    syntax_errors: dict[int, str]  # by slot

    def reach(self, name: str) -> set[str]:
        """The global names that calling `name` may come to use."""
        used: dict[str, set[str]] = {}
        for statement in self.statements:
            for bound in binds(statement.node):
                used.setdefault(bound, set()).update(uses(statement.node))
        found: set[str] = set()
        todo = [name]
        while todo:
            new = used.get(todo.pop(), set()) - found
            found |= new
            todo += new
        return found


def code_in(slot: Slot) -> Iterator[str]:
    if role(slot.cell) in ("given", "example"):
        yield slot.cell.source
    elif role(slot.cell) == "answer":
        yield slot.answer or slot.cell.source
    yield from (cell.source for cell in slot.added if cell.cell_type == "code")


def program(slots: Sequence[Slot]) -> Program:
    found = Program([], {})
    for position, slot in enumerate(slots):
        for source in code_in(slot):
            try:
                nodes = statements(source)
            except SyntaxError as error:
                found.syntax_errors[position] = f"SyntaxError: {error.msg} (line {error.lineno})"
                continue
            only_shows = role(slot.cell) == "example" and source == slot.cell.source
            for node in nodes:
                if not is_stub(node) and not (only_shows and isinstance(node, ast.Expr)):
                    found.statements.append(Statement(position, source, node))
    return found


def checks(slots: Sequence[Slot]) -> dict[str, int]:
    """The position of each exercise's check, in order."""
    return {exercise_of(s.cell): k for k, s in enumerate(slots) if role(s.cell) == "check"}


class Session:
    """A program, run as far as some position of its notebook."""

    def __init__(self, launcher: Launcher, code: Program, time_factor: float = 1) -> None:
        self.launcher, self.code, self.time_factor = launcher, code, time_factor
        self.process: Process | None = None
        self.position = self.done = 0
        self.fatal: set[int] = set()
        self.errors: dict[int, str] = {}  # by statement

    def worker(self) -> Process:
        """A live worker in which every statement before `position` has run."""
        todo = self.code.statements
        while True:
            if self.process is None:
                self.process, self.done = self.launcher.start(), 0
            if self.done == len(todo) or todo[self.done].slot >= self.position:
                return self.process
            number, self.done = self.done, self.done + 1
            try:
                self.execute(self.process, number)
            except Stopped as stop:
                self.fatal.add(number)
                self.errors[number] = str(stop)
                self.close()

    def execute(self, process: Process, number: int) -> None:
        _, source, node = self.code.statements[number]
        defines = isinstance(node, ast.FunctionDef | ast.Import | ast.ImportFrom)
        if number in self.fatal or (len(self.fatal) >= 2 * PATIENCE and not defines):
            return
        filename, flags = f"<cell {number}>", __future__.annotations.compiler_flag
        try:
            with warnings.catch_warnings(action="ignore"):
                code = compile(ast.Module([node], []), filename, "exec", flags)
        except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
            self.errors[number] = f"{type(error).__name__}: {error}"
            return
        seconds = STATEMENT_SECONDS * self.time_factor / (1 if len(self.fatal) < PATIENCE else 10)
        outcome = process.request(("run", filename, source, marshal.dumps(code)), seconds)
        if outcome.error:
            self.errors[number] = outcome.message

    def request(
        self, message: tuple[Any, ...], seconds: float, helper: Callable[..., Outcome] | None = None
    ) -> tuple[Outcome, float]:
        """The outcome of a request and the CPU time it took. Raises Stopped."""
        process = self.worker()
        try:
            before = process.cpu()
            return process.request(message, seconds, helper), process.cpu() - before
        except Stopped:
            self.close()
            raise

    def close(self) -> None:
        if self.process:
            self.process.close()
        self.process = None
