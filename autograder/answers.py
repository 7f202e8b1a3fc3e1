"""The model answers, taken from the lessons. Nothing else holds a copy of one."""

import ast
import copy
import functools
import types
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from hmmcourse.notebook import files
from hmmcourse.notebook.cells import grade_id, role
from hmmcourse.notebook.code import binds, statements, uses

SOLUTIONS = files.bundled(Path(__file__).parent, "solutions")
MARKERS = ("BEGIN SOLUTION", "END SOLUTION")


def unmarked(lines: list[str]) -> str:
    return "\n".join(line for line in lines if not any(marker in line for marker in MARKERS))


def definitions(lesson: str, folder: Path) -> list[tuple[ast.stmt, str]]:
    """The statements of a lesson's answers and given cells, each with its text."""
    found = []
    for cell in files.read(folder / lesson / f"{lesson}.ipynb").cells:
        if role(cell) in ("answer", "given"):
            lines = cell.source.splitlines()
            for node in statements(cell.source):
                first = min(part.lineno for part in [node, *getattr(node, "decorator_list", [])])
                found.append((node, unmarked(lines[first - 1 : node.end_lineno])))
    return found


@functools.cache
def load(lesson: str) -> types.ModuleType:
    """A lesson's answers and given code as a module, for tests and benchmarks."""
    module = types.ModuleType(lesson)
    source = "\n".join(text for _, text in definitions(lesson, SOLUTIONS))
    exec(compile(source, f"<{lesson}>", "exec"), vars(module))
    return module


def model_answers(source: NotebookNode) -> dict[str, str]:
    """The text of each answer cell, as a student who got it right might have written it."""
    answers = [cell for cell in source.cells if role(cell) == "answer"]
    return {grade_id(cell): unmarked(cell.source.splitlines()) for cell in answers}


def fill(blank: NotebookNode, answers: Mapping[str, str]) -> NotebookNode:
    """A copy of a released notebook with these texts in the cells of these nbgrader ids."""
    notebook = copy.deepcopy(blank)
    for cell in notebook.cells:
        cell.source = answers.get(grade_id(cell), cell.source)
    return notebook


def borrow(lesson: str, name: str) -> Callable[..., Any]:
    """An earlier lesson's function. In a notebook, the build puts its code in place of the call."""
    return getattr(load(lesson), name)


def borrowed(cell: str) -> list[tuple[str, str]]:
    """The (lesson, function) of each `borrow` call in a cell."""
    calls = [node.value for node in statements(cell) if isinstance(node, ast.Assign)]
    return [tuple(map(ast.literal_eval, c.args)) for c in calls if isinstance(c, ast.Call)]


def lend(cell: str, folder: Path) -> str:
    """The code that a cell of `borrow` calls stands for, with all that it needs."""
    imports: dict[str, set[str]] = {}  # the start of a line, and the names that follow it
    blocks: dict[str, None] = {}
    wanted = borrowed(cell)
    for lesson in dict.fromkeys(lesson for lesson, _ in wanted):
        available = definitions(lesson, folder)
        needed = {name for source, name in wanted if source == lesson}
        if absent := needed - {name for node, _ in available for name in binds(node)}:
            raise ValueError(f"{lesson} has no {', '.join(sorted(absent))} to borrow")
        while (
            more := {n for node, _ in available if binds(node) & needed for n in uses(node)}
            - needed
        ):
            needed |= more
        for node, text in available:
            if isinstance(node, ast.Import | ast.ImportFrom) and binds(node) & needed:
                for alias in (alias for alias in node.names if binds(alias) & needed):
                    if isinstance(node, ast.Import):
                        imports[f"import {ast.unparse(alias)}"] = set()
                    else:
                        names = imports.setdefault(f"from {node.module} import", set())
                        names.add(ast.unparse(alias))
            elif binds(node) & needed:
                blocks[text] = None
    lessons = " and ".join(dict.fromkeys(lesson for lesson, _ in wanted))
    lines = [f"{start} {', '.join(sorted(names))}".strip() for start, names in imports.items()]
    heading = f"# From {lessons}. Run this cell; if it is folded, click to read it."
    return "\n\n\n".join(["\n".join([heading, *lines]), *blocks])
