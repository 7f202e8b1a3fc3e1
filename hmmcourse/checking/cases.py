"""What a lesson's author writes: inputs, the right result, and hints."""

import copy
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hmmcourse.checking.compare import numbers, same


@dataclass(frozen=True)
class Raises:
    """Stands for "raises this exception" wherever a result can be written."""

    error: type[BaseException]

    def __repr__(self) -> str:
        return f"a {self.error.__name__}"


class Case:
    """One call of an answer.

    args: the arguments. The answer gets copies.
    expect: a right result, or `Raises(...)`.
    accept: where several results are right, the predicate that decides; `expect` is only shown.
    mistakes: name of a mistake -> the result it gives, or a predicate on the result. One call is
        weak evidence, so prefer writing the mistake as code in `autograder.mistakes`.
    about: the input in words, shown in place of the arguments.
    keeps_input: whether changing the arguments is itself a mistake.
    within: hidden tests only; the most CPU time allowed, as a multiple of the model answer's.
    """

    RTOL, ATOL = 1e-6, 1e-9

    def __init__(
        self,
        *args: Any,
        expect: Any,
        accept: Callable[[Any], Any] | None = None,
        mistakes: Mapping[str, Any] | None = None,
        about: str = "",
        keeps_input: bool = False,
        within: float | None = None,
        rtol: float | None = None,
        atol: float | None = None,
    ) -> None:
        self.args, self.expect, self.accept = args, expect, accept
        self.several = accept is not None  # whether to say that other results are right too
        self.mistakes = mistakes or {}
        self.about, self.keeps_input, self.within = about, keeps_input, within
        self.rtol = self.RTOL if rtol is None else rtol
        self.atol = self.ATOL if atol is None else atol


class Example(Case):
    """A case of a visible check. Its values are literals, so five or six digits are enough."""

    RTOL, ATOL = 1e-4, 1e-6


def has_integers(got: Any, expected: Any) -> bool:
    """Whether a result has integers wherever the expected one has."""
    if isinstance(expected, Mapping):
        return all(has_integers(got[key], x) for key, x in expected.items() if key in got)
    if isinstance(expected, tuple) or (isinstance(expected, list) and numbers(expected) is None):
        return all(map(has_integers, got, expected))
    found = np.asarray(got)
    return np.asarray(expected).dtype.kind != "i" or found.dtype.kind == "i" or not found.size


def with_integers(case: Case) -> Case:
    """The same case, except that 2.0 will not do for 2."""
    strict = copy.copy(case)
    right = case.accept or (lambda got: same(got, case.expect, case.rtol, case.atol))
    strict.accept = lambda got: right(got) and has_integers(got, case.expect)
    return strict


@dataclass(frozen=True)
class Exercise:
    """The visible side of an exercise. `name` is the name of the function to write.

    view: where right results differ, `view(result, *args)` is what they have in common. Recorded
        examples and known mistakes are compared through it.
    integers: whether a float is wrong where the expected result has an integer.
    known: from the build; each known mistake's name, and its trace on each example.
    """

    name: str
    examples: Sequence[Case]
    hints: Sequence[str]
    view: Callable[..., Any] | None = None
    integers: bool = False
    known: Sequence[tuple[str, Sequence[Any]]] = ()
