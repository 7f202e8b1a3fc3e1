"""Record a lesson's further examples, and what each known mistake does on all its examples."""

import json
import re
import zlib
from collections.abc import Callable, Iterator
from copy import deepcopy
from typing import Any

import numpy as np

from autograder import answers
from autograder.mistakes import Known, defined, known_in, model_sources
from hmmcourse.checking import Exercise, recorded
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


def is_current(lesson: str, record: dict[str, Any]) -> bool:
    """Whether the stored record is this one, up to the rounding in which machines differ."""
    path = recorded.FOLDER / f"l{lesson}.json"
    if not path.exists():
        return False
    stored = json.loads(path.read_text(encoding="utf-8"))
    if list(stored) != list(record):
        return False
    for exercise in written(lesson):
        old, new = stored[exercise.name], record[exercise.name]
        a, b = (NUMBER.split(json.dumps(part["examples"])) for part in (old, new))
        if a[::2] != b[::2] or not np.allclose(*np.array([a[1::2], b[1::2]], float), 2e-6, 1e-12):
            return False
        cases = recorded.completed(exercise, unpacked(new)).examples
        a, b = ([(name, len(found)) for name, found in part["mistakes"]] for part in (old, new))
        pairs = zip(old["mistakes"], new["mistakes"])
        if a != b or not all(all(map(alike, x, y, cases)) for (_, x), (_, y) in pairs):
            return False
    return True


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
    files.write(recorded.FOLDER / f"l{lesson}.json", text(new))
    recorded.read.cache_clear()
    return True
