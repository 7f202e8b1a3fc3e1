"""A rehearsal in a child process, so that a crash costs only the step that caused it."""

import contextlib
import faulthandler
import os
import pickle
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import Any

from hmmcourse.rules.rehearsal import Plan, Step, Tried, rehearse
from hmmcourse.rules.run import CRASHED, STATEMENT_SECONDS, TOO_SLOW

STEP_SECONDS = 60  # on the clock, for what sleeps or cannot be interrupted
START = "import sys; sys.path.append(sys.argv[1]); from hmmcourse.rules.apart import main; main()"
SETTINGS = {"MPLBACKEND": "Agg", "PYTHONHASHSEED": "0", "PYTHONUTF8": "1"}
SETTINGS |= {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL")}


def rehearse_apart(plan: Plan) -> tuple[dict[str, Tried], list[str]]:
    """As `rehearse`. After a step that ends the child, a new one does without that step."""
    while True:
        child = subprocess.run(
            [sys.executable, "-P", "-c", START, str(Path(__file__).parents[2])],
            input=pickle.dumps(plan),
            capture_output=True,
            env=os.environ | SETTINGS,
        )
        kind, news = last_word(Path(plan.folder, "news"))
        if kind == "done":
            return news
        if not kind or news in plan.fatal:
            cause = child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            raise ValueError(f"the notebook's code could not be run: {cause or CRASHED}")
        plan.fatal[news] = TOO_SLOW if b"Timeout" in child.stderr else CRASHED


def last_word(path: Path) -> tuple[str, Any]:
    word = ("", None)
    with contextlib.suppress(FileNotFoundError, EOFError), path.open("rb") as file:
        while True:
            word = pickle.load(file)
    return word


def main() -> None:
    plan = pickle.load(sys.stdin.buffer)
    news, errors = Path(plan.folder, "news").open("wb", buffering=0), os.dup(2)  # noqa: SIM115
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
    found = rehearse(plan, announce)
    news.write(pickle.dumps(("done", found)))
    os._exit(0)  # without waiting for threads that the notebook has left running
