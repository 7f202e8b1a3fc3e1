"""The order in which statements are run and answers are tried.

Each answer is tried where its check stands. One that falls short there is tried again wherever the
student's own kernel may have held something better, and the best try counts.
"""

import ast
import builtins
import re
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from hmmcourse.notebook.code import binds, changes, unparse
from hmmcourse.rules.program import Program

STATEMENT_SECONDS = 10
RECURSION_LIMIT = 3000  # as in a Jupyter kernel
TOO_SLOW = "it ran out of time (an endless loop, or far too slow)"
CRASHED = "it ended the Python process or crashed it"
# Errors that the student's kernel may not have had.
REFUSAL = re.compile(r"(ModuleNotFound|Import|Permission|FileNotFound|EOF|URL|gai)[Ee]rror")
MEANT = re.compile(r"(Name|Syntax|Assertion)Error|SystemExit|KeyboardInterrupt|It stops at")


def missing_name(error: str) -> str:
    found = re.match(r"NameError: name '(\w+)' is not defined", error)
    return found[1] if found else ""


def only_adds(node: ast.stmt, existing: set[str]) -> bool:
    """Whether a statement sets or fills in new names, and no others but a loop's variables."""
    counters = binds(node.target) if isinstance(node, ast.For) else set()
    touched = binds(node) - counters | changes(node)
    return bool(touched) and not touched & existing


class Run:
    """A program, run as far as some position of its notebook. A subclass does the running."""

    def __init__(self, code: Program) -> None:
        self.code, self.position = code, 0
        self.fatal: dict[int, str] = {}  # the statements that ended a process, and how
        self.raised: list[str] = []  # the errors of the latest answer that was tried
        self.restart()

    def restart(self) -> None:
        """Begin again, in an empty namespace."""
        self.done, self.caught_up = 0, False
        self.errors: dict[int, str] = {}  # by statement
        self.passed_over: dict[int, int] = {}  # statement -> the one at which its cell stopped
        self.bound: dict[str, int] = {}  # name -> the statement that set it last
        self.lost: set[str] = set()  # names that only the student's kernel may have
        self.stop: tuple[int, set[str]] | None = None  # a failure, and the names before it

    def perform(self, number: int) -> str:
        """Run a statement, and return its error."""
        raise NotImplementedError

    def close(self) -> None:
        """Let go of the namespace."""

    def advance(self) -> None:
        """Run the statements before `position`; at the end, also those that came too early."""
        todo = self.code.statements
        while self.done < len(todo) and todo[self.done].slot < self.position:
            number, self.done = self.done, self.done + 1
            if self.stop and todo[self.stop[0]].cell is not todo[number].cell:
                self.stop = None
            # A kernel would have left the cell. What follows may add names, but replace nothing.
            if self.stop and not only_adds(todo[number].node, self.stop[1]):
                self.passed_over[number] = self.stop[0]
            elif self.step(number) and not self.stop and not self.is_ours(number):
                self.stop = number, {*self.bound, *vars(builtins)}
        if self.position >= self.code.end and not self.caught_up:
            self.caught_up = True
            for number, error in list(self.errors.items()):
                replaced = any(self.bound.get(name, 0) > number for name in todo[number].sets)
                if missing_name(error) in self.bound and not replaced:
                    self.step(number)

    def step(self, number: int) -> str:
        statement = self.code.statements[number]
        error = statement.flaw or self.fatal.get(number) or self.perform(number)
        if not error:
            self.errors.pop(number, None)
            self.bound |= dict.fromkeys(binds(statement.node), number)
            return ""
        self.errors[number] = error
        if self.is_ours(number):
            self.lost |= statement.sets
        return error

    def is_ours(self, number: int) -> bool:
        """Whether a statement may have failed only because it is being run for marks."""
        error = self.errors[number]
        if name := missing_name(error):
            elsewhere = name in self.lost or name in self.code.experimental
            return elsewhere or self.code.is_interactive(name)
        loads_text = "data" in self.code.statements[number].reads  # marking has no corpus
        return (
            number in self.fatal
            or loads_text
            or bool(REFUSAL.match(error))
            or self.is_local(number)
        )

    def is_local(self, number: int) -> bool:
        """Whether a statement may have failed because this is not the student's computer."""
        return not MEANT.match(self.errors[number]) and self.code.asks_the_machine(
            self.code.statements[number]
        )

    def may_improve(self, name: str) -> bool:
        """Whether the rest of the notebook sets anything that an answer uses."""
        for used in self.code.reach(name) | {name}:
            for number in self.code.setters.get(used, ()):
                statement = self.code.statements[number]
                redefines = statement.cell.kind == "own" and not statement.is_import
                if number >= self.done and (redefines or used not in self.bound):
                    return True
                if missing_name(self.errors.get(number, "")) in self.code.setters:
                    return True
        return False


SomeRun = TypeVar("SomeRun", bound=Run)


def tries(
    runs: Sequence[SomeRun], names: Sequence[str], settled: Callable[[str], bool]
) -> Iterator[tuple[SomeRun, str]]:
    """Each try to make, as a run in position and an exercise. `runs` are of a notebook's readings.

    `settled` says whether an exercise has done as well as it can.
    """
    for run in runs:
        again = []
        for name in names:
            if run is runs[0] or (not settled(name) and differs(run.code, runs[0].code, name)):
                run.position, run.raised = run.code.checks[name], []
                yield run, name
                if not settled(name) and run.may_improve(name):
                    again.append(name)
        for name in again:
            run.position, run.raised = run.code.end, []
            yield run, name
        run.close()


def differs(code: Program, other: Program, name: str) -> bool:
    """Whether an answer rests on different statements in two readings."""

    def basis(program: Program) -> set[str]:
        numbers = {k for used in program.reach(name) for k in program.setters.get(used, ())}
        found = (program.statements[k] for k in numbers)
        return {unparse([s.node]) for s in found if not s.is_import or s.sets - set(other.setters)}

    return basis(code) != basis(other)
