"""The statements of a notebook that are run for marks: all but experiments, checks and stubs."""

import ast
import functools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hmmcourse.notebook.code import (
    binds,
    changes,
    imported,
    is_stub,
    is_waiting,
    parsed,
    statements,
)
from hmmcourse.notebook.scope import globals_of
from hmmcourse.rules.allowed import MACHINE, is_allowed

HISTORY = re.compile(r"In|Out|_{1,3}|_i{1,3}|_i?\d+|_[iod]h")
SEEMS_TO_SET = re.compile(
    r"(?m)^(?:(?:def|class|type) +(\w+)|(\w+) *[:=]|(?:import|from) .{0,200}?(\w+)$)"
)


class Cell(NamedTuple):
    slot: int  # the position of the instructor's cell that it is, or follows
    kind: str  # "own" for a student's code; else "given", "example" or "experiment"
    source: str


class Statement(NamedTuple):
    cell: Cell
    node: ast.stmt
    flaw: str = ""  # the error that it is known to end in, so that it need not be run

    @property
    def slot(self) -> int:
        return self.cell.slot

    @property
    def source(self) -> str:
        """That of its whole cell."""
        return self.cell.source

    @property
    def sets(self) -> set[str]:
        return binds(self.node) | globals_of(self.node)[1]

    @property
    def reads(self) -> set[str]:
        return globals_of(self.node)[0]

    @property
    def is_import(self) -> bool:
        return isinstance(self.node, ast.Import | ast.ImportFrom)


def apart(node: ast.stmt) -> list[ast.stmt]:
    """An import of several names as one of each, so that a missing one costs only itself."""
    if isinstance(node, ast.Import):
        return [ast.copy_location(ast.Import([name]), node) for name in node.names]
    if isinstance(node, ast.ImportFrom):
        parts = [ast.ImportFrom(node.module, [name], node.level) for name in node.names]
        return [ast.copy_location(part, node) for part in parts]
    return [node]


def placeholder(source: str) -> ast.stmt:
    """Stands for code that is not run, and names what that code seems to set."""
    names = {"".join(groups) for groups in SEEMS_TO_SET.findall(source)}
    targets: list[ast.expr] = [ast.Name(name, ast.Store()) for name in sorted(names) or ["_"]]
    return ast.fix_missing_locations(ast.Assign(targets, ast.Constant(None)))


def statements_in(cell: Cell) -> Iterator[Statement]:
    try:
        nodes = statements(cell.source)
    except SyntaxError as error:
        flaw = f"SyntaxError: {error.msg} (line {error.lineno})"
        yield Statement(cell, placeholder(cell.source), flaw)
        return
    for node in nodes:
        if cell.kind == "own":
            yield from (Statement(cell, part, flaw_of(part)) for part in apart(node))
        elif not (cell.kind == "example" and isinstance(node, ast.Expr)):
            yield Statement(cell, node)


def flaw_of(node: ast.stmt) -> str:
    return f"It stops at the `raise` in line {node.lineno}." * isinstance(node, ast.Raise)


class Program:
    """`checks` has the position of each exercise's check, in order."""

    def __init__(self, cells: Sequence[Cell], checks: dict[str, int]) -> None:
        self.cells, self.checks = cells, checks
        self.end = 1 + max([0, *checks.values(), *(cell.slot for cell in cells)])
        found = (s for cell in cells if cell.kind != "experiment" for s in statements_in(cell))
        self.statements = [s for s in found if not is_stub(s.node)]
        # `lesson.ready` is false when marking. Its block is run only if an answer needs it.
        waiting = {name for s in self.statements if is_waiting(s.node) for name in binds(s.node)}
        rest = [s for s in self.statements if not is_waiting(s.node)]
        waiting -= {name for s in rest for name in binds(s.node)} if waiting else set()
        own = (s for s in rest if s.cell.kind == "own")
        wanted = waiting and waiting & {*checks, *(name for s in own for name in s.reads)}
        self.statements = [part for s in self.statements for part in unwaited(s, wanted)]

    def __reduce__(self) -> tuple[type, tuple[Sequence[Cell], dict[str, int]]]:
        return Program, (self.cells, self.checks)  # syntax trees can be too deep to pickle

    @property
    def syntax_errors(self) -> dict[int, str]:
        """By slot."""
        return {s.slot: s.flaw for s in self.statements if s.flaw.startswith("SyntaxError")}

    @functools.cached_property
    def setters(self) -> dict[str, list[int]]:
        """For each name, the statements that set it or alter its value."""
        modules = {name for s in self.statements if s.is_import for name in s.sets}
        found: dict[str, list[int]] = {}
        for number, statement in enumerate(self.statements):
            for name in statement.sets | (changes(statement.node) - modules):
                found.setdefault(name, []).append(number)
        return found

    @functools.cached_property
    def experimental(self) -> set[str]:
        """The names that the experiments set."""
        cells = (cell for cell in self.cells if cell.kind == "experiment")
        return {name for cell in cells for node in parsed(cell.source) for name in binds(node)}

    def is_interactive(self, name: str) -> bool:
        """Whether only IPython sets this name: its history, or the result of `%%capture`."""
        header = re.compile(rf"(?m)^%%capture\b.* {re.escape(name)} *$")
        return bool(HISTORY.fullmatch(name)) or any(header.search(c.source) for c in self.cells)

    def asks_the_machine(self, statement: Statement) -> bool:
        """Whether a statement rests on a magic, or on a module that may answer otherwise here."""
        names = statement.reads.union(*map(self.reach, statement.reads))
        used = [statement, *(self.statements[k] for n in names for k in self.setters.get(n, ()))]
        nodes = (node for s in used if s.cell.kind == "own" for node in ast.walk(s.node))
        found = {full.partition(".")[0] for node in nodes for full in imported(node).values()}
        return "get_ipython" in names or any(top in MACHINE or not is_allowed(top) for top in found)

    def reach(self, name: str) -> set[str]:
        """The global names that calling `name` may come to use."""
        found: set[str] = set()
        todo = [name]
        while todo:
            numbers = self.setters.get(todo.pop(), ())
            new = {read for k in numbers for read in self.statements[k].reads} - found
            found |= new
            todo += new
        return found


def unwaited(statement: Statement, wanted: set[str]) -> list[Statement]:
    node = statement.node
    if not (isinstance(node, ast.If) and is_waiting(node)):
        return [statement]
    parts = node.body if binds(node) & wanted else node.orelse
    return [Statement(statement.cell, part) for part in parts]
