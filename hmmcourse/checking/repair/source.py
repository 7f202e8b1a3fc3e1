"""Find the code of an answer and of its helpers, wherever in the notebook they were defined."""

import ast
import builtins
import dis
import functools
import inspect
import linecache
import re
import types
import warnings
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

from hmmcourse.checking.finding import Finding
from hmmcourse.checking.repair.sites import kind_of
from hmmcourse.checking.repair.syntax import names_in

MAGIC = re.compile(r"(?m)^(\s*)(?:%%?[a-z]|![a-z]|pip install ).*")


class Definition(NamedTuple):
    name: str  # by which the notebook knows it
    node: ast.FunctionDef
    filename: str

    def line(self, number: int) -> str:
        return linecache.getline(self.filename, number).strip()[:200]


def globals_read(code: types.CodeType) -> Iterator[str]:
    yield from (step.argval for step in dis.get_instructions(code) if step.opname == "LOAD_GLOBAL")
    for inner in code.co_consts:
        if isinstance(inner, types.CodeType):
            yield from globals_read(inner)


def plain_function(value: Any) -> types.FunctionType | None:
    """The function itself, inside decorators such as `functools.cache`."""
    inner = inspect.unwrap(value) if callable(value) else None
    return inner if isinstance(inner, types.FunctionType) else None


def definition(name: str, function: types.FunctionType) -> Definition | None:
    """None for a lambda, a closure, or a function whose text Python has not kept."""
    code = function.__code__
    text = "\n".join(line.rstrip("\r\n") for line in linecache.getlines(code.co_filename))
    for attempt in (text, MAGIC.sub(r"\1pass", text)):
        try:
            with warnings.catch_warnings(action="ignore"):
                tree = ast.parse(attempt)
        except (SyntaxError, ValueError, RecursionError):
            continue
        for node in (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)):
            first = min([node.lineno, *(part.lineno for part in node.decorator_list)])
            if (node.name, first) == (code.co_name, code.co_firstlineno) and not code.co_freevars:
                return Definition(name, node, code.co_filename)
    return None


class Answer:
    """A student's function. `others` name the exercises whose code is not part of this answer."""

    def __init__(self, function: Any, others: Collection[str] = ()) -> None:
        self.function, self.others, self.own = function, others, plain_function(function)
        self.notebook: dict[str, Any] = self.own.__globals__ if self.own else {}

    def helpers(self, barred: Collection[str]) -> dict[str, Any]:
        """The notebook's functions that it may come to call, but not by way of `barred` ones."""
        found, todo = dict[str, Any](), [self.own] if self.own else []
        while todo:
            for name in globals_read(todo.pop(0).__code__):
                inner = plain_function(self.notebook.get(name))
                is_new = name not in found and inner is not self.own
                if inner and inner.__globals__ is self.notebook and is_new:
                    found[name] = self.notebook[name]
                    todo += [inner] * (name not in barred)
        return found

    @functools.cached_property
    def reach(self) -> dict[str, Any]:
        return self.helpers(())

    @functools.cached_property
    def definitions(self) -> list[Definition]:
        """Its own and then its helpers', or none if its own cannot be found.

        A lesson's given functions are left out. They stand in other cells, and are known by having
        both a docstring and an annotated result.
        """
        if not self.own or not (main := definition(self.own.__name__, self.own)):
            return []
        found = [main]
        for name, value in self.helpers(self.others).items():
            helper = name not in self.others and definition(name, inspect.unwrap(value))
            if helper and not (
                helper.node.returns
                and ast.get_docstring(helper.node)
                and linecache.getlines(helper.filename) != linecache.getlines(main.filename)
            ):
                found.append(helper)
        return found

    def reads_an_argument(self) -> bool:
        node = self.definitions[0].node
        given = {part.arg for part in ast.walk(node.args) if isinstance(part, ast.arg)}
        return not given.isdisjoint(names_in(node))

    def remarks(self) -> list[Finding]:
        """The arguments that it ignores, and the notebook's variables that it reads."""
        if not self.own or not self.definitions:
            return []
        main, found = self.definitions[0], []
        read = {name for part in main.node.body for name in names_in(part)}
        unused = [f"`{arg.arg}`" for arg in main.node.args.args if arg.arg not in read]
        if unused:
            found.append(Finding(f"it never uses its argument {' or '.join(unused)}", label="note"))
        outside = set(globals_read(self.own.__code__)) - {"inf", "nan", "pi", "e", *dir(builtins)}
        for node in (node for part in main.node.body for node in ast.walk(part)):
            if isinstance(node, ast.Name) and node.id in outside and node.id in self.notebook:
                outside.remove(node.id)
                is_data = kind_of(self.notebook[node.id]) not in ("function", "module")
                if is_data and (unused or not node.id.isupper()):
                    text = f"it reads `{node.id}`, a variable of the notebook and not an argument"
                    found.append(Finding(text, main.line(node.lineno), node.lineno, "note"))
        return found[:3]
