"""How long a student waits: for the import, for a visible check, and for a whole notebook."""

import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from autograder.answers import SOLUTIONS, load
from autograder.build import execute
from benchmarks.diagnoses import SAMPLES, Desk, samples
from benchmarks.harness import timed
from hmmcourse.lesson import PASSED, exercises, verdict
from hmmcourse.notebook import files

COLUMNS = "wait|time|limit"
LIMITS = {"06_brown_clustering": 35, "14_neural": 180}
IMPORT = "import time; t = time.perf_counter(); import hmmcourse; print(time.perf_counter() - t)"


def import_seconds() -> float:
    command = [sys.executable, "-c", IMPORT]
    return statistics.median(float(subprocess.check_output(command)) for _ in range(5))


def check_seconds(lesson: str) -> Iterator[tuple[float, str]]:
    for name, exercise in exercises(lesson).items():
        seconds, report = timed(partial(verdict, exercise, getattr(load(lesson), name)))
        assert report.startswith(PASSED), report
        yield seconds, name


def failing_seconds(path: Path) -> Iterator[tuple[float, str]]:
    """With the search for a repair, on each sample answer."""
    desk = Desk(path.stem, files.read(SOLUTIONS / path.stem / f"{path.stem}.ipynb"))
    for sample in samples(path):
        yield timed(partial(desk.check, sample))[0], sample.exercise


def notebook_seconds(path: Path) -> float:
    """With its hidden tests and the kernel's start, but without downloading."""
    with tempfile.TemporaryDirectory() as folder:
        if os.environ.get("HMMCOURSE_DATA"):  # then the cache holds only saved clusters
            os.environ["HMMCOURSE_CACHE"] = folder
        return timed(partial(execute, files.read(path), Path(folder)))[0]


def lines() -> Iterator[list[str]]:
    def line(what: str, seconds: float, limit: float) -> list[str]:
        shown = f"{seconds:.2g}" if seconds < 10 else f"{seconds:.0f}"
        return [what, f"{shown} s", f"{limit:g} s{'' if seconds < limit else ', missed'}"]

    lessons = files.lessons_in(SOLUTIONS)
    yield line("`import hmmcourse`", import_seconds(), 0.3)
    seconds, name = max(check for lesson in lessons for check in check_seconds(lesson))
    yield line(f"The slowest visible check, `{name}`", seconds, 1)
    seconds, name = max(check for path in SAMPLES.glob("*.txt") for check in failing_seconds(path))
    yield line(f"The slowest failing check, `{name}`", seconds, 3)
    for lesson, path in lessons.items():
        yield line(f"The solution of {lesson}", notebook_seconds(path), LIMITS.get(lesson, 90))
