"""Assess submissions in several processes, holding only a few results at a time."""

import itertools
import multiprocessing
import os
import signal
import threading
from collections.abc import Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool

from autograder.grading.assess import Assessed, Task, assess
from autograder.grading.collect import Submission
from autograder.grading.judge import Judge

_task: Task
_judge: Judge


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def start(task: Task) -> None:
    global _task, _judge
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=die_with_parent, daemon=True).start()
    _task, _judge = task, task.judge()


def work(submission: Submission) -> Assessed:
    return assess(_task, _judge, submission)


def assess_all(
    task: Task, submissions: Sequence[Submission], jobs: int
) -> Generator[Assessed, None, None]:
    """The results, in the order in which they finish."""
    if not submissions:
        return
    for library in ("OMP", "OPENBLAS"):
        os.environ[f"{library}_NUM_THREADS"] = "1"
    jobs, waiting = min(jobs, len(submissions)), iter(submissions)
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), start, (task,)) as pool:
        try:
            running = {pool.submit(work, s) for s in itertools.islice(waiting, 2 * jobs)}
            while running:
                done, running = wait(running, return_when=FIRST_COMPLETED)
                running |= {pool.submit(work, s) for s in itertools.islice(waiting, len(done))}
                yield from (future.result() for future in done)
        except BrokenProcessPool:
            raise ValueError("a grading process died; run the same command to go on") from None
        except BaseException:
            for child in set(multiprocessing.active_children()) - others:
                child.kill()
            raise
