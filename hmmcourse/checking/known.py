"""Name a known mistake, but only if an answer behaves as it does on every example.

What an answer did on one example is kept as a trace:

    None                the result was right
    "KeyError"          it raised this; or "None", "NaN", "flat", "changed": see `trace`
    [form, *numbers]    a wrong result: a checksum of all but its numbers, and a summary of those
"""

import math
import zlib
from collections.abc import Iterator, Mapping, Sequence, Set
from typing import Any

import numpy as np

from hmmcourse.checking.attempt import Outcome
from hmmcourse.checking.cases import Case, Exercise
from hmmcourse.checking.compare import same
from hmmcourse.checking.diagnose import CHANGED_INPUT, diagnose

Trace = None | str | list[float]
FEW = 3  # more numbers than this are summarised by two weighted means


def leaves(value: Any) -> Iterator[float | str]:
    """The finite numbers of a result, among words for all else. Containers are interchangeable."""
    if hasattr(value, "toarray"):
        value = value.toarray() if math.prod(value.shape) < 10**6 else None
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        value = sorted(((key, x) for key, x in value.items() if not same(x, 0, 0, 0)), key=first)
    elif isinstance(value, Set):
        value = sorted(value, key=repr)
    if isinstance(value, list | tuple):
        yield "["
        for item in value:
            yield from leaves(item)
        yield "]"
    elif isinstance(value, int | float) and abs(value) < 1e300:
        yield float(value)
    else:
        yield str(value)


def first(item: tuple[Any, Any]) -> str:
    return repr(item[0])


def trace(exercise: Exercise, case: Case, outcome: Outcome) -> Trace:
    """What can be compared of an outcome. Results that many bugs share are reduced to a word."""
    problem = diagnose(case, outcome)
    if problem is None:
        return None
    if outcome.error:
        return outcome.error[0]
    if problem.mistake == CHANGED_INPUT:
        return "changed"
    if outcome.value is None:
        return "None"
    try:
        with np.errstate(all="ignore"):
            value = exercise.view(outcome.value, *case.args) if exercise.view else outcome.value
        parts = list(leaves(value))
    except Exception:  # a result of the wrong form
        return "unreadable"
    numbers = [part for part in parts if isinstance(part, float)]
    words = {part for part in parts if isinstance(part, str)} - {"[", "]", "inf", "-inf"}
    if all(abs(number) <= min(case.atol, 1e-14) for number in numbers) and words <= {"nan"}:
        return "NaN" if words else "flat"  # nothing but zeros and infinities, or empty
    form = zlib.crc32(ascii([part if isinstance(part, str) else 0 for part in parts]).encode())
    if len(numbers) > FEW:
        places = np.arange(len(numbers))
        numbers = [np.average(numbers, weights=1.5 + np.sin(k * places**2)) for k in (1, 2)]
    return [form % 10_000, *(float(f"{number:.6g}") for number in numbers)]


def traces(exercise: Exercise, outcomes: Sequence[Outcome]) -> list[Trace]:
    return [trace(exercise, case, outcome) for case, outcome in zip(exercise.examples, outcomes)]


def telling(known: Sequence[Trace]) -> bool:
    """Whether a mistake has wrong results of its own, on more than one example."""
    return len({tuple(entry) for entry in known if isinstance(entry, list)}) > 1


def distinctive(known: Sequence[Trace]) -> bool:
    """Whether matching a mistake is evidence: by its results, or by which inputs it fails."""
    return telling(known) or len(known) / 2 <= known.count(None) < len(known)


def alike(found: Trace, known: Trace, case: Case) -> bool:
    if not (isinstance(found, list) and isinstance(known, list)):
        return found == known
    return found[0] == known[0] and same(found[1:], known[1:], max(case.rtol, 2e-5), case.atol)


def matches(exercise: Exercise, found: Sequence[Trace], known: Sequence[Trace]) -> bool:
    """Whether two answers behave alike on every example.

    Beside telling results, it does not matter how they break down elsewhere: where a loop raises
    IndexError, broadcasting raises ValueError.
    """
    lenient = telling(known)
    return len(found) == len(known) and all(
        alike(a, b, case) or (lenient and isinstance(a, str) and isinstance(b, str))
        for a, b, case in zip(found, known, exercise.examples)
    )


def named(exercise: Exercise, outcomes: Sequence[Outcome]) -> str:
    """The known mistake that these outcomes, one for each example in order, show; or ""."""
    if not exercise.known:
        return ""
    found = traces(exercise, outcomes)
    names = {
        name
        for name, known in exercise.known
        if distinctive(known) and matches(exercise, found, known)
    }
    return names.pop() if len(names) == 1 else ""
