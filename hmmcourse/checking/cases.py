"""What a lesson's author writes: inputs, the right result, and hints."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any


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
