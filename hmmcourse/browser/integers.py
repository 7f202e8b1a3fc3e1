"""Tell whether an answer fails only because NumPy's default integers have 32 bits here."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

IS_NARROW = np.dtype(int).itemsize < 8
MAKERS = ("array", "asarray", "reshape", "zeros", "sum", "outer", "bincount", "fromiter")
OVERFLOW = (
    "a product overflows: in a browser, NumPy's integers end at about two billion. "
    "Make the array one of floats, as in `np.array(counts, dtype=float)`"
)


def widened(maker: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(maker)
    def make(*args: Any, **options: Any) -> Any:
        made = maker(*args, **options)
        return made.astype(np.int64) if getattr(made, "dtype", None) == np.int32 else made

    return make


def needs_wide_integers(passes: Callable[[], bool]) -> bool:
    """Whether an answer that has failed `passes` once the arrays that it makes have 64 bits."""
    if not IS_NARROW:
        return False
    makers = {name: getattr(np, name) for name in MAKERS}
    vars(np).update({name: widened(maker) for name, maker in makers.items()})
    try:
        return passes()
    finally:
        vars(np).update(makers)
