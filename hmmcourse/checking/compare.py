"""Whether two results are the same, regardless of the containers that hold them."""

from collections import Counter
from collections.abc import Mapping, Set
from typing import Any

import numpy as np


def numbers(value: Any) -> np.ndarray | None:
    """A number, or nested sequences of numbers, as a float array; None for anything else."""
    if isinstance(value, list | tuple) and value and isinstance(value[0], str):
        return None
    try:
        array = np.asarray(value)
    except ValueError:  # ragged
        return None
    return array.astype(float, copy=False) if array.dtype.kind in "biuf" else None


def same(got: Any, expected: Any, rtol: float = 1e-6, atol: float = 1e-9) -> bool:
    """Whether `got` is `expected`, up to rounding.

    Lists, tuples and arrays are interchangeable, but shapes must agree and integers must be
    exact. An expected set may come in any order; against an expected Counter, zeros may be listed
    or left out. NaN equals nothing.
    """
    if hasattr(expected, "toarray"):
        expected = expected.toarray()
    if hasattr(got, "toarray"):
        return got.shape == np.shape(expected) and same(got.toarray(), expected, rtol, atol)
    if isinstance(expected, Mapping):
        if not isinstance(got, Mapping):
            return False
        if isinstance(expected, Counter):
            got, expected = ({k: v for k, v in d.items() if v != 0} for d in (got, expected))
        return got.keys() == expected.keys() and same(
            [got[key] for key in expected], list(expected.values()), rtol, atol
        )
    if isinstance(got, str | Mapping) or isinstance(expected, str) or expected is None:
        return isinstance(got, str | None) and isinstance(expected, str | None) and got == expected
    if isinstance(expected, Set):
        if not isinstance(got, Set | list | tuple | np.ndarray):
            return False
        items = [tuple(x) if isinstance(x, list | np.ndarray) else x for x in got]
        return len(items) == len(expected) and set(items) == expected
    want, have = numbers(expected), numbers(got)
    if want is not None:
        if have is None or have.shape != want.shape:
            return have is not None and have.size == want.size == 0
        if np.asarray(expected).dtype.kind != "f":
            rtol = 0
        with np.errstate(invalid="ignore"):  # as np.isclose, at a fraction of its cost
            near = (abs(have - want) <= atol + rtol * abs(want)) & np.isfinite(want)
        return bool(((have == want) | near).all())
    if not isinstance(got, list | tuple | np.ndarray) or getattr(got, "ndim", 1) == 0:
        return False
    return len(got) == len(expected) and all(same(a, b, rtol, atol) for a, b in zip(got, expected))
