"""A rehearsal in a child process, so that a crash costs only the step that caused it."""

import contextlib
import faulthandler
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from hmmcourse.rules.program import Program
from hmmcourse.rules.rehearsal import Step, Tried, rehearse
from hmmcourse.rules.run import CRASHED, STATEMENT_SECONDS, TOO_SLOW

STEP_SECONDS = 60  # on the clock, for what sleeps or cannot be interrupted
START = "import sys; sys.path.append(sys.argv[1]); from hmmcourse.rules.apart import main; main()"
SETTINGS = {"MPLBACKEND": "Agg", "PYTHONHASHSEED": "0", "PYTHONUTF8": "1"}
SETTINGS |= {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL")}


def rehearse_apart(
    lesson: str, readings: Sequence[Program], folder: str
) -> tuple[dict[str, Tried], list[str]]:
    """As `rehearse`. After a step that ends the child, a new one does without that step."""
    fatal: dict[Step, str] = {}
    task = lesson, [(code.cells, code.checks) for code in readings], folder, fatal
    while True:
        child = subprocess.run(
            [sys.executable, "-P", "-c", START, str(Path(__file__).parents[2])],
            input=pickle.dumps(task),
            capture_output=True,
            env=os.environ | SETTINGS,
        )
        kind, news = last_word(Path(folder, "news"))
        if kind == "done":
            return news
        if not kind or news in fatal:
            cause = child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            raise ValueError(f"the notebook's code could not be run: {cause or CRASHED}")
        fatal[news] = TOO_SLOW if b"Timeout" in child.stderr else CRASHED


def last_word(path: Path) -> tuple[str, Any]:
    word = ("", None)
    with contextlib.suppress(FileNotFoundError, EOFError), path.open("rb") as file:
        while True:
            word = pickle.load(file)
    return word


def main() -> None:
    lesson, readings, folder, fatal = pickle.load(sys.stdin.buffer)
    news, errors = Path(folder, "news").open("wb", buffering=0), os.dup(2)  # noqa: SIM115
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    deadline = [float("inf")]

    def announce(step: Step) -> None:
        news.write(pickle.dumps(("step", step)))
        seconds = STATEMENT_SECONDS if isinstance(step[1], int) else STEP_SECONDS
        deadline[0] = time.process_time() + seconds
        faulthandler.dump_traceback_later(STEP_SECONDS, exit=True, file=errors)

    def watch() -> None:
        while time.process_time() < deadline[0]:
            time.sleep(0.2)
        os.write(errors, b"Timeout")
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
    found = rehearse(lesson, [Program(*parts) for parts in readings], folder, fatal, announce)
    news.write(pickle.dumps(("done", found)))
    os._exit(0)  # without waiting for threads that the notebook has left running
