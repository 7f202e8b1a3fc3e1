"""Make a variant of an answer that can run without touching the notebook."""

import __future__

import ast
import builtins
import contextlib
import copy
import gc
import io
import itertools
import random
import sys
import types
import warnings
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from hmmcourse.checking.guard import memory_ceiling
from hmmcourse.checking.repair.source import Answer
from hmmcourse.checking.repair.unchecked import sparse_indices_checked

MEMORY = 2**29
SMALL = 500  # items in a notebook variable that is copied afresh for every variant
ENDLESS, LONGEST = (itertools.count, itertools.cycle, itertools.repeat), 2000
OUTSIDE_WORLD = ("print", "display", "open", "input", "breakpoint", "get_ipython", "plt", "sleep")


class Silent(io.TextIOBase):
    """Stands in for whatever would print, draw or write a file."""

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        return self

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):  # a file counts as closed if it has `__IOBase_closed`
            raise AttributeError(name)
        return self

    def write(self, text: str) -> int:
        return len(text)

    def close(self) -> None:
        return None


def finite(source: Callable[..., Iterator[Any]]) -> Callable[..., Iterator[Any]]:
    return lambda *args, **kwargs: itertools.islice(source(*args, **kwargs), LONGEST)


def bounded(value: Any) -> Any:
    """No line runs inside `sum(itertools.count())`, so what has no end is given one."""
    if value is itertools:
        return types.SimpleNamespace(**{name: bounded(x) for name, x in vars(value).items()})
    if isinstance(value, ENDLESS):
        return itertools.islice(value, LONGEST)
    return finite(value) if any(value is source for source in ENDLESS) else value


def import_loaded(name: str, *args: Any) -> Any:
    """A library that met the ceiling on memory as it loaded would stay broken."""
    if name not in sys.modules:
        raise ImportError(name)
    return bounded(__import__(name, *args))


BUILTINS = vars(builtins) | {"__import__": import_loaded}


def is_small(value: Any) -> bool:
    todo, count = [value], 0
    while todo and count <= SMALL:
        item = todo.pop()
        count += item.size // 100 if isinstance(item, np.ndarray) else 0
        if isinstance(item, list | tuple | set | dict) and (count := count + len(item)) <= SMALL:
            todo += item.values() if isinstance(item, dict) else item
    return count <= SMALL


def copied(value: Any, depth: int) -> Any:
    """A copy of the containers and arrays in the first levels of a large value."""
    if not depth or not isinstance(value, list | dict | set | np.ndarray):
        return value
    new = copy.copy(value)
    if isinstance(new, list | dict):
        for key, item in new.items() if isinstance(new, dict) else enumerate(new):
            new[key] = copied(item, depth - 1)
    return new


class Private(dict[str, Any]):
    """The globals of one variant. Each of the notebook's is copied when it is first read."""

    def __init__(self, notebook: Mapping[str, Any], large: dict[str, Any]) -> None:
        super().__init__(__builtins__=BUILTINS, __name__="__main__")
        self.notebook, self.large = notebook, large

    def __missing__(self, name: str) -> Any:
        if name not in self.notebook and name not in OUTSIDE_WORLD:
            value = vars(builtins)[name]
        elif isinstance(value := self.notebook.get(name), types.FunctionType):
            value = self.moved(value) if value.__globals__ is self.notebook else value
        elif not callable(value) and not isinstance(value, types.ModuleType):
            value = self.copy_of(name, value)
        self[name] = Silent() if name in OUTSIDE_WORLD else bounded(value)
        return self[name]

    def moved(self, old: types.FunctionType) -> types.FunctionType:
        new = types.FunctionType(old.__code__, self, None, old.__defaults__, old.__closure__)
        new.__kwdefaults__ = old.__kwdefaults__
        return new

    def copy_of(self, name: str, value: Any) -> Any:
        if name not in self.large and is_small(value):
            with contextlib.suppress(Exception):  # such as an open file
                return copy.deepcopy(value)
        if name not in self.large:
            self.large[name] = copied(value, 2)
        return self.large[name]


class Bench:
    """Builds variants of one answer."""

    def __init__(self, answer: Answer) -> None:
        self.answer, self.large = answer, dict[str, Any]()
        self.codes = [self.compile(k, part.node) for k, part in enumerate(answer.definitions)]

    def compile(self, k: int, node: ast.FunctionDef) -> types.CodeType:
        filename, flags = self.answer.definitions[k].filename, __future__.annotations.compiler_flag
        return compile(ast.Module([node], []), filename, "exec", flags)

    def build(self, changed: Mapping[int, ast.FunctionDef], **extra: Any) -> Callable[..., Any]:
        """The answer with some definitions, by their number, replaced. Raises what they raise."""
        scope = Private(self.answer.notebook, self.large)
        scope.update(extra)
        for k, part in reversed(list(enumerate(self.answer.definitions))):
            exec(self.compile(k, changed[k]) if k in changed else self.codes[k], scope)
            scope[part.name] = scope[part.node.name]
        return scope[self.answer.definitions[0].name]


@contextlib.contextmanager
def apart() -> Iterator[None]:
    """While variants run: no output, a ceiling on memory, and the random generators put back."""
    states = random.getstate(), np.random.get_state()
    collecting = gc.isenabled()
    gc.disable()  # a pass over a notebook's corpus would look like a line that has run wild
    try:
        with (
            contextlib.redirect_stdout(Silent()),
            contextlib.redirect_stderr(Silent()),
            warnings.catch_warnings(action="ignore"),
            np.errstate(all="ignore"),
            memory_ceiling(MEMORY),
            sparse_indices_checked(),
        ):
            yield
    finally:
        if collecting:
            gc.enable()
        random.setstate(states[0])
        np.random.set_state(states[1])
