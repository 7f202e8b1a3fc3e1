"""What a notebook's code finds around it when it is run for marks, in place of IPython."""

import builtins
import contextlib
import errno
import importlib
import inspect
import linecache
import os
import re
import shlex
import sys
import tempfile
import threading
import types
from collections.abc import Coroutine, Iterator
from multiprocessing.context import BaseContext
from pathlib import Path
from typing import Any

from hmmcourse.rules.run import RECURSION_LIMIT

NAMES = ("get_ipython", "display", "exit", "quit", "__IPYTHON__")  # beyond Python's own


class Shell:
    """Magics and shell commands do nothing, unless they make something that code can use."""

    def __init__(self, namespace: dict[str, Any]) -> None:
        self.user_ns = namespace

    def run_line_magic(self, name: str, line: str) -> Any:
        if name == "time":
            try:
                return eval(line, self.user_ns)
            except SyntaxError:
                exec(line, self.user_ns)
        elif name == "run":
            path = next(word for word in shlex.split(line) if not word.startswith("-"))
            exec(Path(path).read_text(encoding="utf-8"), self.user_ns)
        elif name in ("sx", "system"):
            return self.getoutput(line)
        elif name in ("env", "set_env") and (found := re.fullmatch(r"(\w+)(?: *= *| +)(.*)", line)):
            os.environ[found[1]] = found[2]
        elif name == "pwd":
            return os.getcwd()
        elif name == "mkdir":
            self.system(f"mkdir {line}")
        return None

    def run_cell_magic(self, name: str, line: str, body: str) -> None:
        if name in ("writefile", "file"):
            *options, path = shlex.split(line)
            with open(path, "a" if {"-a", "--append"} & {*options} else "w", encoding="utf-8") as f:
                f.write(body)
            importlib.invalidate_caches()

    def system(self, command: str) -> None:
        if re.fullmatch(r"mkdir( +[-\w./]+)+ *", command):
            for path in (word for word in command.split()[1:] if word[0] != "-"):
                with contextlib.suppress(OSError):
                    os.makedirs(path)

    def getoutput(self, command: str) -> None:
        raise PermissionError(errno.EPERM, "Operation not permitted")


def nothing(*args: Any, **kwargs: Any) -> None:
    return None


def display(*args: Any, display_id: object = None, **kwargs: Any) -> object:
    return types.SimpleNamespace(display=nothing, update=nothing) if display_id else None


def no_keyboard(prompt: object = "") -> str:
    raise EOFError("EOF when reading a line")


@contextlib.contextmanager
def replaced(owner: Any, **values: Any) -> Iterator[None]:
    """Set attributes of a module or a class for a while."""
    before = {name: vars(owner)[name] for name in values if name in vars(owner)}
    for name, value in values.items():
        setattr(owner, name, value)
    try:
        yield
    finally:
        for name in values:
            if name in before:
                setattr(owner, name, before[name])
            else:
                delattr(owner, name)


@contextlib.contextmanager
def notebook(scratch: str) -> Iterator[dict[str, Any]]:
    """A fresh namespace for a notebook's code, which works in the folder `scratch`."""
    main = types.ModuleType("__main__")
    shell = Shell(vars(main))
    extras = {"get_ipython": lambda: shell, "display": display, "__IPYTHON__": True}
    extras |= {"exit": sys.exit, "quit": sys.exit, "input": no_keyboard, "breakpoint": nothing}
    # A pool of threads asks for a lock between processes, which is a file outside `scratch`.
    locks = {
        name: staticmethod(getattr(threading, name))
        for name in ("Lock", "RLock", "Semaphore", "BoundedSemaphore")
    }
    theirs, limit = sys.modules["__main__"], sys.getrecursionlimit()
    with (
        contextlib.chdir(scratch),
        replaced(builtins, **extras),
        replaced(BaseContext, **locks),
        replaced(tempfile, tempdir=scratch),
        replaced(sys, path=[*filter(None, sys.path), scratch]),
    ):
        sys.modules["__main__"] = main
        sys.setrecursionlimit(max(limit, RECURSION_LIMIT))
        try:
            yield vars(main)
        finally:
            sys.modules["__main__"] = theirs
            sys.setrecursionlimit(limit)


def execute(code: types.CodeType, source: str, namespace: dict[str, Any]) -> None:
    """Run one statement of the cell `source`."""
    name = code.co_filename
    linecache.cache[name] = (len(source), None, source.splitlines(True), name)
    result = eval(code, namespace)
    if code.co_flags & inspect.CO_COROUTINE:
        wait_for(result)


def wait_for(coroutine: Coroutine[Any, Any, Any]) -> None:
    """Finish a top-level `await`, even when called from a kernel's own event loop."""
    import asyncio

    outer = asyncio._get_running_loop()
    asyncio._set_running_loop(None)
    try:
        with contextlib.closing(asyncio.new_event_loop()) as loop:
            loop.run_until_complete(coroutine)
    finally:
        asyncio._set_running_loop(outer)
