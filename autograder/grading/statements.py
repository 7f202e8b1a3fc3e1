"""A program that is put together from single statements, rather than read from a notebook."""

import ast
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from hmmcourse.rules import program
from hmmcourse.rules.program import Cell, placeholder


class Statement(NamedTuple):
    slot: int
    source: str  # of its whole cell
    node: ast.stmt


class Program(program.Program):
    def __init__(self, statements: Iterable[Statement], syntax_errors: Mapping[int, str]) -> None:
        found = [program.Statement(Cell(s.slot, "own", s.source), s.node) for s in statements]
        for slot, error in syntax_errors.items():
            found.append(program.Statement(Cell(slot, "own", ""), placeholder(""), error))
        found.sort(key=lambda statement: statement.slot)
        super().__init__(list(dict.fromkeys(statement.cell for statement in found)), {})
        self.statements = found
