"""Run ours and a peer in turn on the same input, check that they agree, and compare times."""

import gc
import statistics
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple


class Options(NamedTuple):
    wcluster: Path | None = None  # an existing binary of Liang's Brown clustering
    share: float = 1  # of the data; less than 1 for a quick trial


class Row(NamedTuple):
    """One comparison. Loading the data happens before; `ours` and `theirs` do only the work."""

    work: str
    peer: str
    target: float | None
    ours: Callable[[], Any]
    theirs: Callable[[], Any]
    agree: Callable[[Any, Any], str]  # raises unless the results agree; returns how well they do
    growth: tuple[Callable[[], Any], Callable[[], Any]] | None = None  # ours on n and 10n tokens
    repeats: int = 9
    memory: bool = True  # False where the work is done in other processes


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    gc.collect()
    started = time.perf_counter()
    result = work()
    return time.perf_counter() - started, result


def peak(work: Callable[[], Any]) -> float:
    """The most megabytes that Python and NumPy held at once for the work, in a run of its own."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def growth(small: Callable[[], Any], large: Callable[[], Any], repeats: int) -> str:
    ratio = statistics.median(timed(large)[0] / timed(small)[0] for _ in range(repeats))
    return f"{ratio:.1f}× time, {peak(large) / peak(small):.1f}× memory"


COLUMNS = "work|peer|ours|peer's|ratio (range)|target|peak MB, ours|at 10× the data|agreement"


def measure(row: Row, repeats: int | None = None) -> list[str]:
    """The cells of the row's line in the table."""
    repeats = repeats or row.repeats
    ours, theirs = [], []
    for _ in range(repeats):
        (our_time, our_result), (their_time, their_result) = timed(row.ours), timed(row.theirs)
        agreement = row.agree(our_result, their_result)
        ours.append(our_time)
        theirs.append(their_time)
    ratios = [b / a for a, b in zip(ours, theirs)]
    ratio = statistics.median(ratios)
    return [
        row.work,
        row.peer,
        f"{statistics.median(ours):.3g} s",
        f"{statistics.median(theirs):.3g} s",
        f"**{ratio:.1f}×** ({min(ratios):.1f}–{max(ratios):.1f})",
        f"{row.target:g}×{'' if ratio >= row.target else ', missed'}" if row.target else "",
        f"{peak(row.ours):.0f}" if row.memory else "",
        growth(*row.growth, repeats) if row.growth else "",
        agreement,
    ]
