"""How a lesson's hidden tests are declared, and their cases for one course seed."""

import functools
import importlib
import zlib
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from hmmcourse.checking import Case, same

Maker = Callable[[Generator], Iterable[Case]]


class Part(NamedTuple):
    """Points that an answer earns by getting every one of these cases right."""

    label: str
    points: float
    seconds: float
    cases: list[Case]


def only(piece: Callable[[Any], Any], case: Case) -> Case:
    case.accept = lambda got: same(piece(got), piece(case.expect), case.rtol, case.atol)
    return case


class Suite:
    """The hidden tests of one lesson."""

    def __init__(self) -> None:
        self.makers: dict[str, list[tuple[Part, Maker]]] = {}

    def part(
        self,
        exercise: str,
        points: float,
        label: str,
        seconds: float = 10,
        *,
        keeps_input: bool = False,
        judged: Callable[[Any], Any] | None = None,
    ) -> Callable[[Maker], Maker]:
        """Declare a part: a function from a random generator to cases.

        Students read `label` in their feedback. `seconds` limits the CPU time of all its cases.
        With `keeps_input`, no case may change its arguments. `judged` picks the piece of each
        result that counts, so that a piece can earn points of its own.
        """

        def declare(maker: Maker) -> Maker:
            def cases(rng: Generator) -> Iterable[Case]:
                for case in maker(rng):
                    case.keeps_input |= keeps_input
                    yield only(judged, case) if judged else case

            self.makers.setdefault(exercise, []).append((Part(label, points, seconds, []), cases))
            return maker

        return declare


@functools.lru_cache(maxsize=32)
def parts(lesson: str, exercise: str, seed: int) -> list[Part]:
    """An exercise's parts with their cases. Each has a random stream of its own."""
    suite: Suite = importlib.import_module(f"autograder.hidden.l{lesson}").suite
    if exercise not in suite.makers:
        raise ValueError(f"autograder/hidden/l{lesson}.py has no test for {exercise}")
    made = []
    for number, (part, maker) in enumerate(suite.makers[exercise]):
        rng = np.random.default_rng([seed, zlib.crc32(f"{lesson}/{exercise}".encode()), number])
        made.append(part._replace(cases=list(maker(rng))))
        if not made[-1].cases:
            raise ValueError(f"{lesson}: the part {part.label!r} of {exercise} has no case")
    return made
