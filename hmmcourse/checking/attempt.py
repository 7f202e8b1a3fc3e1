"""Call an answer and record what came of it."""

import copy
import linecache
import traceback
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from hmmcourse.checking.cases import Case
from hmmcourse.checking.guard import Endless, Guard, is_own
from hmmcourse.checking.plain import decode, encode


class Outcome(NamedTuple):
    """A result or an exception, in plain data."""

    value: Any = None
    error: tuple[str, ...] = ()  # the exception's class and its bases
    message: str = ""
    args: Any = None  # the arguments after the call, if the case watches them

    @property
    def endless(self) -> bool:
        return Endless.__name__ in self.error


def failure(error: BaseException) -> Outcome:
    """An exception, with the last line of notebook code that it passed through."""
    lines = [
        linecache.getline(frame.f_code.co_filename, number).strip()
        for frame, number in traceback.walk_tb(error.__traceback__)
        if is_own(frame.f_globals)
    ]
    message = f"{type(error).__name__}: {str(error)[:200]}".removesuffix(": ")
    if isinstance(error, Endless):
        message, lines = str(error), [error.line]
    if line := next(filter(None, reversed(lines)), ""):
        message += f"\nat the line: {line[:200]}"
    return Outcome(error=tuple(kind.__name__ for kind in type(error).__mro__), message=message)


def attempt(function: Callable[..., Any], args: tuple[Any, ...], watch: bool) -> Any:
    """The encoded `Outcome` of a call. Warnings, such as that of log(0), are no fault."""
    try:
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            return encode(Outcome(function(*args), args=args if watch else None))
    except (Exception, SystemExit) as error:
        return encode(failure(error))


def call_here(function: Callable[..., Any], case: Case) -> Outcome:
    """Try a case in this process, through the same plain data as the grader sees."""
    return decode(attempt(function, copy.deepcopy(case.args), case.keeps_input))


def call_guarded(function: Callable[..., Any], case: Case, guard: Guard) -> Outcome:
    """As `call_here`, but an endless loop is stopped and becomes the outcome."""
    args = copy.deepcopy(case.args)
    try:
        with guard:
            result = attempt(function, args, case.keeps_input)
        return decode(result)
    except (Endless, Exception) as error:  # or a result that cannot be rebuilt
        return failure(error)
