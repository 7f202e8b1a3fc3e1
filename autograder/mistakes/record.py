"""Record a lesson's further examples, and what each known mistake does on all its examples."""

import json
import re
import zlib
from collections.abc import Callable, Iterator, Sequence
from copy import deepcopy
from typing import Any

import numpy as np

from autograder import answers
from autograder.mistakes import Known, defined, known_in, model_sources
from hmmcourse.checking import Case, Exercise, recorded, same
from hmmcourse.checking.attempt import call_here
from hmmcourse.checking.known import Trace, alike, distinctive, matches, traces
from hmmcourse.checks import written
from hmmcourse.notebook import files

ARGUMENT_DIGITS, RESULT_DIGITS = 15, 7
NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)")


def further(known: Known, name: str) -> Iterator[list[Any]]:
    """An exercise's further examples, packed. No course seed enters their random streams."""
    model = getattr(answers.load(known.lesson), name)
    for maker, options in known.makers[name]:
        rng = np.random.default_rng(zlib.crc32(f"visible {maker.__name__}".encode()))
        for args in maker(rng):
            packed = recorded.pack(list(args), ARGUMENT_DIGITS)
            with np.errstate(all="ignore"):
                result = model(*deepcopy(args))
            yield [packed, recorded.pack(result, RESULT_DIGITS), options]


def unpacked(data: Any) -> Any:
    return json.loads(json.dumps(data), object_hook=recorded.unpack)


def behaviour(exercise: Exercise, function: Callable[..., Any]) -> list[Trace]:
    return traces(exercise, [call_here(function, case) for case in exercise.examples])


def made(lesson: str) -> dict[str, Any]:
    """What a lesson's record should hold."""
    known, record = known_in(lesson), {}
    declared = {*known.makers, *(name for name, _, _ in known.ways)}
    if strays := declared - {exercise.name for exercise in written(lesson)}:
        raise ValueError(f"autograder/mistakes/l{lesson}.py: {min(strays)} is no exercise")
    mistakes = known.mistakes()
    for exercise in written(lesson):
        name = exercise.name
        examples = list(further(known, name))
        exercise = recorded.completed(exercise, {"examples": unpacked(examples)})
        found = [
            [mistake.name, behaviour(exercise, defined(lesson, name, mistake.source))]
            for mistake in mistakes
            if mistake.exercise == name
        ]
        record[name] = {"examples": examples, "mistakes": found}
    return record


def text(record: dict[str, Any]) -> str:
    """JSON with a line for each example and each mistake."""

    def rows(entries: list[Any]) -> str:
        return ",".join(f"\n{json.dumps(entry, separators=(',', ':'))}" for entry in entries)

    blocks = [
        f'"{name}":{{"examples":[{rows(part["examples"])}],\n"mistakes":[{rows(part["mistakes"])}]}}'
        for name, part in record.items()
    ]
    return "{" + ",\n".join(blocks) + "}\n"


def same_examples(old: Any, new: Any) -> bool:
    """Whether two lists of packed examples differ only in the last digits of their numbers."""
    a, b = (NUMBER.split(json.dumps(examples)) for examples in (old, new))
    return a[::2] == b[::2] and same([*map(float, a[1::2])], [*map(float, b[1::2])], 2e-6, 1e-12)


def same_mistakes(old: Any, new: Any, cases: Sequence[Case]) -> bool:
    return len(old) == len(new) and all(
        name == other and len(a) == len(b) and all(map(alike, a, b, cases))
        for (name, a), (other, b) in zip(old, new)
    )


def is_current(lesson: str, record: dict[str, Any]) -> bool:
    """Whether the stored record is this one, up to the rounding in which machines differ."""
    try:
        stored = json.loads(recorded.path_of(lesson).read_text(encoding="utf-8"))
    except (FileNotFoundError, ValueError):
        return False
    return list(stored) == list(record) and all(
        same_examples(old["examples"], new["examples"])
        and same_mistakes(
            old["mistakes"], new["mistakes"], recorded.completed(exercise, unpacked(new)).examples
        )
        for exercise, old, new in zip(written(lesson), stored.values(), record.values())
    )


def weaknesses(exercise: Exercise) -> Iterator[str]:
    """Why some of an exercise's known mistakes cannot be named."""
    for name, found in exercise.known:
        twins = {other for other, theirs in exercise.known if matches(exercise, found, theirs)}
        if not any(found):
            yield f"{exercise.name}: {name!r} passes every example"
        elif not distinctive(found):
            yield f"{exercise.name}: {name!r} has no results of its own, only {found}"
        elif twins := twins - {name}:
            yield f"{exercise.name}: no example tells {name!r} from {min(twins)!r}"


def record(lesson: str) -> bool:
    """Bring a lesson's record up to date with its built solution. Returns whether it changed."""
    answers.load.cache_clear()
    model_sources.cache_clear()
    new = made(lesson)
    if is_current(lesson, new):
        return False
    files.write(recorded.path_of(lesson), text(new))
    recorded.read.cache_clear()
    return True
