"""The examples that show whether a seed decides a random result."""

from collections.abc import Callable
from typing import Any

from hmmcourse.checking import Case, Example, same


def seed_trials(
    call: Callable[[int], tuple[Any, ...]],
    seed: int,
    about: str,
    sample: list[Any],
    valid: Callable[[Any], bool],
) -> list[Case]:
    """Three calls, to be run in order: the second must repeat the first, and the third not.

    `call` gives the arguments for a seed, and `sample` is a result that is `valid`.
    """
    first = list(sample)  # replaced by the first result, so that it is the one shown

    def remember(got: Any) -> bool:
        first[:] = got
        return valid(got)

    def repeats(got: Any) -> bool:
        return same(list(got), first)

    def differs(got: Any) -> bool:
        return valid(got) and not repeats(got)

    trials = [
        (seed, about, sample, remember),
        (seed, f"{about}, twice with one seed; the results should be equal", first, repeats),
        (seed + 1, f"{about}, with two seeds; the results should differ", sample[::-1], differs),
    ]
    # The samples are small, so known mistakes are told apart by which call fails, not by values.
    return [
        Example(*call(number), about=words, expect=expect, accept=accept, atol=1)
        for number, words, expect, accept in trials
    ]
