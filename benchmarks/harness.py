"""Run ours and a peer in turn on the same input, check that they agree, and compare times."""

import contextlib
import gc
import statistics
import time
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any, NamedTuple

import psutil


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
    tenth: Callable[[], Any] | None = None  # ours on a tenth of the data
    repeats: int = 9
    subprocesses: bool = False  # whether our side does its work in other processes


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


def peak_of_children(work: Callable[[], Any]) -> float:
    """The most megabytes resident at once in the processes that the work starts, by sampling."""
    most = 0
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(work)
        while not wait([running], timeout=0.1).done:
            with contextlib.suppress(psutil.Error):
                children = psutil.Process().children(recursive=True)
                most = max(most, sum(child.memory_info().rss for child in children))
        running.result()
    return most / 1e6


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
    megabytes = peak_of_children if row.subprocesses else peak
    memory, growth = megabytes(row.ours), ""
    if row.tenth:
        slower = statistics.median(timed(row.ours)[0] / timed(row.tenth)[0] for _ in range(repeats))
        growth = f"{slower:.1f}× time, {memory / megabytes(row.tenth):.1f}× memory"
    return [
        row.work,
        row.peer,
        f"{statistics.median(ours):.3g} s",
        f"{statistics.median(theirs):.3g} s",
        f"**{ratio:.1f}×** ({min(ratios):.1f}–{max(ratios):.1f})",
        f"{row.target:g}×{'' if ratio >= row.target else ', missed'}" if row.target else "",
        f"{memory:.0f}",
        growth,
        agreement,
    ]
