"""Refuse a notebook's code what the grader's sandbox would, with the same errors, on any system.

This keeps honest code to the rules. It is no defence against code that sets out to break them.
"""

import builtins
import contextlib
import errno
import functools
import importlib
import importlib.util
import os
import site
import sys
import types
from collections.abc import Callable, Iterator
from multiprocessing.process import BaseProcess
from typing import Any, NoReturn

from hmmcourse.rules.allowed import is_allowed
from hmmcourse.rules.shell import replaced

CHANGES = {"os.mkdir", "os.remove", "os.rename", "os.rmdir", "os.truncate", "sqlite3.connect"}
FILES = {"open", "os.listdir", "os.scandir", *CHANGES}
OUTSIDE = {"subprocess.Popen", "os.system", "os.fork", "os.forkpty", "os.posix_spawn", "os.exec"}
OUTSIDE |= {"os.spawn", "os.startfile", "socket.connect", "socket.getaddrinfo", "socket.sendto"}
# What these do for a notebook's code is their own business.
TRUSTED = ("linecache", "matplotlib.font_manager", "asyncio", "zoneinfo")
TIME_ZONES = "/usr/share/zoneinfo"
IMPORTING = ("_find_and_load", "_find_spec")
_scratch: list[str] = []  # the folder of the code that is fenced in now, if any


def is_theirs(frame: types.FrameType) -> bool:
    """Whether a frame runs a cell, or a file that a cell wrote."""
    name = frame.f_code.co_filename
    return name.startswith(("<cell", _scratch[-1])) or (
        name == "<string>" and frame.f_globals.get("__name__") == "__main__"
    )


def on_their_behalf() -> bool:
    frame: types.FrameType | None = sys._getframe()
    while frame and not is_theirs(frame):
        module = frame.f_globals.get("__name__", "")
        if module.startswith(TRUSTED) or frame.f_code.co_name in IMPORTING:
            return False
        frame = frame.f_back
    return frame is not None


@functools.cache
def libraries() -> tuple[str, ...]:
    package = os.path.dirname(os.path.dirname(__file__))
    folders = [os.path.dirname(os.__file__), *site.getsitepackages(), package, TIME_ZONES]
    folders += [folder for folder in sys.path if folder.endswith("-packages")]
    return tuple(os.path.join(os.path.realpath(f), "") for f in folders if f != sys.prefix)


def is_open(path: str, writing: bool) -> bool:
    real = os.path.join(os.path.realpath(path), "")
    scratch = os.path.join(os.path.realpath(_scratch[-1]), "")
    if path in (os.devnull, ":memory:", "") or real.startswith(scratch):
        return True
    return not writing and real.startswith(libraries())


def refuse(*args: Any) -> NoReturn:
    raise PermissionError(errno.EPERM, "Operation not permitted")


def audit(event: str, args: tuple[Any, ...]) -> None:
    if not _scratch:
        return
    if event in OUTSIDE and on_their_behalf():
        refuse()
    if event in FILES and isinstance(args[0], str | bytes | os.PathLike) and on_their_behalf():
        path = os.fsdecode(args[0])
        writing = args[2] & (os.O_WRONLY | os.O_RDWR) if event == "open" else event in CHANGES
        if not is_open(path, bool(writing)):
            raise PermissionError(errno.EACCES, "Permission denied", path)


@functools.cache
def listen() -> None:
    sys.addaudithook(audit)  # for good, so it does nothing outside `fenced`


@contextlib.contextmanager
def fenced(scratch: str) -> Iterator[None]:
    """No process, no network, and no file but the libraries and those in `scratch`."""
    listen()
    _scratch.append(scratch)
    try:
        with replaced(BaseProcess, start=refuse):
            yield
    finally:
        _scratch.pop()


def hiding(function: Callable[..., Any], raises: bool = True) -> Callable[..., Any]:
    """A function that imports or finds a module, made blind to packages outside the course."""

    def wrapper(name: str, *args: Any, **kwargs: Any) -> Any:
        top = name.partition(".")[0]
        if top and not is_allowed(top) and _scratch and is_theirs(sys._getframe(1)):
            written = os.path.join(_scratch[-1], top)
            if not (os.path.exists(f"{written}.py") or os.path.isdir(written)):
                if raises:
                    raise ModuleNotFoundError(f"No module named {top!r}", name=top)
                return None
        return function(name, *args, **kwargs)

    return wrapper


@contextlib.contextmanager
def only_course_packages() -> Iterator[None]:
    """Inside `fenced`: as on a grader that has nothing else installed."""
    with (
        replaced(builtins, __import__=hiding(builtins.__import__)),
        replaced(importlib, import_module=hiding(importlib.import_module)),
        replaced(importlib.util, find_spec=hiding(importlib.util.find_spec, raises=False)),
    ):
        yield
