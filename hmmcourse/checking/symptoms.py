"""What is certain about wrong results: how they differ from the right ones."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from typing import Any

import numpy as np

from hmmcourse.checking.compare import numbers, same
from hmmcourse.checking.diagnose import Problem, show

Pair = tuple[np.ndarray, np.ndarray]  # the student's numbers, and the right ones
Results = list[tuple[Any, Any]]  # the student's and the right one, for each example
Relation = Callable[[np.ndarray, np.ndarray], Any]


def close(have: Any, want: Any) -> bool:
    return np.shape(have) == np.shape(want) and bool(np.allclose(have, want, 1e-4, 1e-6))


def differ(got: Any, expected: Any) -> bool:
    return not same(got, expected, 1e-4, 1e-6)


def rows_alike(table: np.ndarray) -> bool:
    return table.ndim > 1 and bool((table == table[0]).all())


RELATIONS: dict[str, Relation] = {
    "is the right one transposed": lambda h, w: h.ndim > 1 and close(h.T, w),
    "is the right one in reverse order": lambda h, w: close(h[::-1], w),
    "has the opposite sign": lambda h, w: close(-h, w),
    "is the right one with its fractions cut off": lambda h, w: h.any() and close(h, np.trunc(w)),
    "is the right one rounded": lambda h, w: (
        h.any() and any((h == w.round(k)).all() for k in range(5))
    ),
    "is the logarithm of the right one": lambda h, w: close(h, np.log(w)),
    "is the exponential of the right one": lambda h, w: close(h, np.exp(w)),
    "lacks its first entry or row": lambda h, w: close(h, w[1:]),
    "lacks its last entry or row": lambda h, w: close(h, w[:-1]),
    "has an entry or row too many at the start": lambda h, w: close(h[1:], w),
    "has an entry or row too many at the end": lambda h, w: close(h[:-1], w),
    "comes one place too late": lambda h, w: len(h) > 2 and close(h[1:], w[:-1]),
    "comes one place too early": lambda h, w: len(h) > 2 and close(h[:-1], w[1:]),
    "has the same numbers in every row": lambda h, w: rows_alike(h) and not rows_alike(w),
    "is right but for its first entry or row": lambda h, w: len(h) > 2 and close(h[1:], w[1:]),
    "is right but for its last entry or row": lambda h, w: len(h) > 2 and close(h[:-1], w[:-1]),
    "is right in its first row only": lambda h, w: h.ndim > 1 and right_rows(h, w) == [0],
    "is right in its last row only": lambda h, w: h.ndim > 1 and right_rows(h, w) == [len(h) - 1],
    "has the right numbers in another order": lambda h, w: close(
        np.sort(h, None), np.sort(w, None)
    ),
    "is in the right proportions, but not to scale": lambda h, w: (
        h.size > 1 and close(h / h.sum(), w / w.sum())
    ),
    "has each row in the right proportions, but not to scale": lambda h, w: (
        h.ndim > 1 and close(h / h.sum(-1, keepdims=True), w / w.sum(-1, keepdims=True))
    ),
}


def right_rows(have: np.ndarray, want: np.ndarray) -> list[int]:
    return [k for k, rows in enumerate(zip(have, want, strict=True)) if close(*rows)]


def holds(relation: Relation, pair: Pair) -> bool:
    try:
        return bool(relation(*pair))
    except (IndexError, TypeError, ValueError):  # of another shape
        return False


def scale(pairs: Sequence[Pair]) -> str:
    """One factor, or one difference, between every number and the right one."""
    if any(have.shape != want.shape for have, want in pairs):
        return ""
    have, want = (np.concatenate(side, axis=None) for side in zip(*pairs))
    telling = np.isfinite(want) & (want != 0)
    if len(set(want[telling])) < 2:
        return ""
    factor, shift = (have / want)[telling][0], (have - want)[telling][0]
    if factor and np.isfinite(factor) and close(have, want * factor):
        bases = close(factor, math.log(2)) or close(factor, 1 / math.log(2))
        return (
            f"is {factor:.4g} times the right one" + ", as with another base of logarithm" * bases
        )
    if np.isfinite(shift) and close(have, want + shift):
        return f"is too {'large' if shift > 0 else 'small'} by {abs(shift):.4g} throughout"
    return ""


def as_numbers(got: Any, expected: Any) -> Pair | None:
    if isinstance(got, Mapping) and isinstance(expected, Mapping) and got.keys() == expected.keys():
        got, expected = [got[key] for key in expected], list(expected.values())
    have, want = numbers(got), numbers(expected)
    return None if have is None or want is None else (have, want)


def pattern(results: Results) -> str:
    """How every one of these results is related to the right one, if they share a relation."""
    pairs = [pair for result in results if (pair := as_numbers(*result))]
    if len(pairs) < len(results) or sum(want.size for _, want in pairs) < 3:
        return ""
    shared = (text for text, test in RELATIONS.items() if all(holds(test, p) for p in pairs))
    found = next(shared, "")
    return found if found and "proportions" not in found else scale(pairs) or found


def some(items: Sequence[Any]) -> str:
    return ", ".join(show(item)[:60] for item in items[:3]) + ", ..." * (len(items) > 3)


def entries(got: Any, expected: Any) -> Iterator[str]:
    """Which entries of one result are missing, surplus or wrong."""
    if isinstance(expected, Mapping | Set) and isinstance(got, Mapping | Set):
        have, want = (list(+x if isinstance(x, Counter) else x) for x in (got, expected))
        if missing := sorted((key for key in want if key not in have), key=repr):
            yield f"lacks {some(missing)}"
        if surplus := sorted((key for key in have if key not in want), key=repr):
            yield f"should not have {some(surplus)}"
        if isinstance(expected, Mapping) and isinstance(got, Mapping):
            shared = [key for key in want if key in have]
            if wrong := [key for key in shared if differ(got[key], expected[key])]:
                yield f"differs at {some(wrong)}"
    elif pair := as_numbers(got, expected):
        if pair[0].shape == pair[1].shape and pair[0].size > 3:
            places = np.argwhere(~np.isclose(*pair, 1e-4, 1e-6)).tolist()
            if 0 < len(places) < pair[0].size:
                yield f"differs in {len(places)} of {pair[0].size} entries, at {some(places)}"
    elif isinstance(got, list | tuple) and isinstance(expected, list | tuple):
        if len(got) != len(expected):
            yield f"has {len(got)} items, not {len(expected)}"
        elif wrong := [k for k in range(len(got)) if differ(got[k], expected[k])]:
            yield f"differs first at index {wrong[0]}"


def by_part(results: Results, name: str = "your result") -> dict[str, Results]:
    """Tuples taken apart: under the name of each part, the results in which it is wrong."""
    first = results[0][1]
    fit = (isinstance(x, tuple) and len(x) == len(first) for result in results for x in result)
    if not isinstance(first, tuple) or not all(fit):
        return {name: results}
    labels = [f"`{field}`" for field in getattr(first, "_fields", ())]
    parts: dict[str, Results] = {}
    for k, label in enumerate(labels or [f"part {k + 1}" for k in range(len(first))]):
        if wrong := [(got[k], want[k]) for got, want in results if differ(got[k], want[k])]:
            parts |= by_part(wrong, f"{label} of {name}")
    return parts


def symptoms(problems: Sequence[Problem]) -> Iterator[str]:
    """What these failures have in common, or else what is wrong in the first."""
    usable = [p for p in problems if not p.outcome.error and not p.case.several]
    if not usable or usable[0] is not problems[0]:
        return
    results = [(problem.outcome.value, problem.case.expect) for problem in usable]
    parts, here = by_part(results), by_part(results[:1])
    if len(parts) == 1 and "your result" not in parts:
        yield f"only {next(iter(parts))} is wrong"
    for name, wrong in parts.items():
        if found := pattern(wrong):
            yield f"{'wherever it is wrong, ' * (len(wrong) > 1)}{name} {found}"
        elif name in here and (facts := list(entries(*here[name][0]))):
            yield f"here {name} {'; it '.join(facts)}"
