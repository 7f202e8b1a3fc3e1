"""What the build records for a lesson: further examples, and the traces of known mistakes.

The file is JSON. For each exercise it has `examples`, each [args, expect, options] as `pack`
writes them, and `mistakes`, each [name, traces].
"""

import dataclasses
import functools
import importlib
import json
from collections import Counter
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from hmmcourse.checking.cases import Case, Example, Exercise, with_integers
from hmmcourse.checking.compare import same

KINDS: dict[str, Any] = {"b": bool, "i": int, "f": float, "U": str}


def pack(value: Any, digits: int = 17) -> Any:
    """An argument or a result as JSON data, the same on every machine, which keeps its types."""

    def each(items: Any) -> list[Any]:
        return [pack(item, digits) for item in items]

    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return float(f"{value:.{digits}g}")
    if isinstance(value, int | str | None):
        return value
    if isinstance(value, list):
        return each(value)
    if isinstance(value, np.ndarray):
        return {"array": [value.dtype.kind, list(value.shape), each(value.flat)]}
    if hasattr(value, "toarray"):
        return {"sparse": pack(value.toarray(), digits)}
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return {"record": [pack(type(value)), each(value)]}
    if isinstance(value, tuple):
        return {"tuple": each(value)}
    if isinstance(value, slice):
        return {"slice": each([value.start, value.stop])}
    if isinstance(value, set | frozenset):
        return {"set": each(sorted(value))}
    if isinstance(value, Mapping):
        tag = "counter" if isinstance(value, Counter) else "dict"
        return {tag: [each(value), each(value.values())]}
    module = "numpy" if isinstance(value, np.ufunc) else getattr(value, "__module__", "")
    if module.partition(".")[0] in ("numpy", "hmmcourse") and hasattr(value, "__name__"):
        return {"name": [module, value.__name__]}
    raise TypeError(f"a recorded example cannot hold {value!r}; write it in hmmcourse/checks")


def unpack(tagged: dict[str, Any]) -> Any:
    """The value of an object that `pack` made, once its members are unpacked."""
    match list(tagged.items()):
        case [("array", [kind, shape, items])]:
            # Large counts have 64 bits in a browser too, as the lessons' tables do.
            is_large = kind == "i" and sum(items) ** 2 >= 2**31
            return np.array(items, np.int64 if is_large else KINDS[kind]).reshape(shape)
        case [("sparse", dense)]:
            return importlib.import_module("scipy.sparse").csr_array(dense)
        case [("record", [kind, items])]:
            return kind._make(items)
        case [("tuple", items)]:
            return tuple(items)
        case [("slice", ends)]:
            return slice(*ends)
        case [("set", items)]:
            return set(items)
        case [("dict", [keys, values])]:
            return dict(zip(keys, values))
        case [("counter", [keys, values])]:
            return Counter(dict(zip(keys, values)))
        case [("name", [module, name])]:
            return getattr(importlib.import_module(module), name)
    return tagged


def path_of(lesson: str) -> Path:
    return Path(__file__).parents[1] / "checks" / "recorded" / f"l{lesson}.json"


@functools.cache
def read(lesson: str) -> dict[str, Any]:
    """A lesson's record by exercise. It is empty until the lesson is first built."""
    path = path_of(lesson)
    try:
        return json.loads(path.read_text(encoding="utf-8"), object_hook=unpack)
    except FileNotFoundError:
        return {}
    except ValueError as error:
        raise ValueError(f"{path} is damaged ({error}); install hmmcourse again") from None


def example(view: Callable[..., Any] | None, args: Any, expect: Any, options: Any) -> Case:
    def accept(got: Any) -> bool:
        assert view
        return same(view(got, *args), view(expect, *args), case.rtol, case.atol)

    case = Example(*args, expect=expect, accept=accept if view else None, **options)
    return case


def completed(exercise: Exercise, record: Mapping[str, Any]) -> Exercise:
    """An exercise as it is written, with what the build recorded for it."""
    further = [example(exercise.view, *entry) for entry in record.get("examples", ())]
    examples = [*exercise.examples, *further]
    if exercise.integers:
        examples = [with_integers(case) for case in examples]
    return dataclasses.replace(exercise, examples=examples, known=record.get("mistakes", ()))
