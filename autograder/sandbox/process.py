"""The grader's side of the pipe: start a worker, talk to it, and stop it at its limits."""

import contextlib
import json
import math
import os
import pickle
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import IO, Any

import psutil

from autograder.sandbox import confine, frames
from autograder.sandbox.surroundings import environment
from hmmcourse.checking.attempt import Outcome
from hmmcourse.checking.plain import decode
from hmmcourse.rules.run import CRASHED, TOO_SLOW

CAN_FORK = sys.platform == "linux"
TICK, STANDSTILL = 0.05, 10  # seconds, and ticks
LEAST_PATIENCE = 5  # seconds of sleep
LARGEST_SCRATCH, MOST_FILES = 256 * 2**20, 2_000
OUT_OF_TIME = "the time allowed for the whole notebook ran out"


class Stopped(Exception):
    """The worker died or was killed. The message says why, in words for the student."""


class Launcher:
    """Starts workers that have `modules` imported and cannot read the paths in `secrets`."""

    def __init__(self, modules: Sequence[str], secrets: Sequence[Path]) -> None:
        self.home = tempfile.mkdtemp(prefix="hmmcourse-")
        self.gaps: set[str] = set()  # what each worker's isolation lacked
        if CAN_FORK:
            self.control, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
            settings = {"home": self.home, "modules": modules, "secrets": list(map(str, secrets))}
            with theirs:
                self.server = self.spawn(settings, stdin=theirs, start_new_session=True)

    def spawn(self, settings: dict[str, Any], **pipes: Any) -> "subprocess.Popen[bytes]":
        command = [sys.executable, "-P", "-m", "autograder.sandbox.server", json.dumps(settings)]
        return subprocess.Popen(command, env=environment(self.home), cwd=self.home, **pipes)

    @property
    def protection(self) -> str:
        """What the workers' isolation has lacked, in words; empty if nothing."""
        if not self.gaps:
            self.start().close()
        return "; ".join(sorted(filter(None, self.gaps)))

    def start(self) -> "Process":
        process = self.new_worker()
        self.gaps.add(process.gaps)
        return process

    def new_worker(self) -> "Process":
        scratch = tempfile.mkdtemp(dir=self.home)
        if not CAN_FORK:
            child = self.spawn({"scratch": scratch}, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            assert child.stdin and child.stdout
            return Process(child.pid, child.stdin, child.stdout, scratch)
        (their_requests, requests), (replies, their_replies) = os.pipe(), os.pipe()
        socket.send_fds(self.control, [os.fsencode(scratch)], [their_requests, their_replies])
        os.close(their_requests)
        os.close(their_replies)
        pid = int(self.control.recv(32))
        return Process(pid, open(requests, "wb"), open(replies, "rb"), scratch)  # noqa: SIM115

    def close(self) -> None:
        if CAN_FORK:
            self.control.close()
            self.server.wait()
        shutil.rmtree(self.home, ignore_errors=True)


class Process:
    """One worker. Its limits count CPU time and sleep, so that a busy machine changes no mark."""

    def __init__(self, pid: int, requests: IO[bytes], replies: IO[bytes], scratch: str) -> None:
        self.requests, self.replies, self.scratch = requests, replies, scratch
        self.process = psutil.Process(pid)
        try:
            self.gaps: str = json.loads(frames.receive(replies))[1]  # before any student's code
        except EOFError:
            raise RuntimeError("the process for student code could not be started") from None
        if not CAN_FORK and self.process.children():  # a Windows venv starts Python as a child
            self.process = self.process.children()[0]
        self.deadline: float | None = None  # in the worker's CPU seconds; None between requests
        self.patience = self.wall = self.last_cpu = 0.0
        self.idle_ticks = 0
        self.until = math.inf  # by `time.monotonic`, for all requests together
        self.reason = ""
        self.closed = threading.Event()
        threading.Thread(target=self.watch, daemon=True).start()

    def cpu(self) -> float:
        try:
            if CAN_FORK:  # the clock that clock_getcpuclockid(3) names: exact, and quick to read
                return time.clock_gettime(~self.process.pid << 3 | 2)
            return sum(self.process.cpu_times()[:2])
        except (psutil.Error, OSError):
            raise Stopped(self.reason or CRASHED) from None

    def is_asleep(self) -> bool:
        """Only Linux tells sleeping from waiting for a core. Elsewhere a long standstill counts."""
        if CAN_FORK:
            return self.process.status() != psutil.STATUS_RUNNING
        before, self.last_cpu = self.last_cpu, self.cpu()
        self.idle_ticks = self.idle_ticks + 1 if self.last_cpu == before else 0
        return self.idle_ticks > STANDSTILL

    def excess(self) -> str:
        """The limit that the worker has passed, if any."""
        if (deadline := self.deadline) is not None:
            if self.is_asleep():
                self.patience -= TICK
            if self.cpu() > deadline or self.patience < 0 or time.monotonic() > self.wall:
                return TOO_SLOW
            if time.monotonic() > self.until:
                return OUT_OF_TIME
        if self.process.memory_info().rss > 1.5 * confine.MEMORY:
            return "it used too much memory"
        sizes = [path.lstat().st_size for path in Path(self.scratch).rglob("*")]
        return "it wrote too much to disk" * (
            sum(sizes) > LARGEST_SCRATCH or len(sizes) > MOST_FILES
        )

    def watch(self) -> None:
        while not self.closed.wait(TICK):
            with contextlib.suppress(psutil.Error, Stopped, OSError, RecursionError):
                if reason := self.excess():
                    self.reason = reason
                    self.process.kill()

    def request(
        self,
        message: tuple[Any, ...],
        seconds: float,
        helper: Callable[[str, tuple[Any, ...], dict[str, Any]], Outcome] | None = None,
    ) -> Outcome:
        """Send a request and wait for its outcome. `helper` answers the worker's own calls."""
        deadline = self.cpu() + seconds
        self.patience, self.wall = (
            max(seconds, LEAST_PATIENCE),
            time.monotonic() + 60 + 30 * seconds,
        )
        while True:
            kind, body = self.exchange(pickle.dumps(message), deadline)
            if kind == "done" and isinstance(body, Outcome) and well_formed(body):
                return body
            if kind != "ask" or helper is None or not isinstance(body, list) or len(body) != 3:
                raise Stopped("it interfered with the grader")
            message = helper(*body)
            if self.cpu() > deadline:
                raise Stopped(TOO_SLOW)

    def exchange(self, message: bytes, deadline: float) -> tuple[Any, Any]:
        self.deadline = deadline
        try:
            frames.send(self.requests, message)
            reply = frames.receive(self.replies, frames.LARGEST)
        except OverflowError:
            raise Stopped("its result is far too large") from None
        except (EOFError, OSError):
            raise Stopped(self.reason or CRASHED) from None
        finally:
            self.deadline = None
        try:
            kind, body = json.loads(reply)
            return kind, decode(body)
        except Exception:
            raise Stopped("its result cannot be read as plain data") from None

    def close(self) -> None:
        self.closed.set()
        with contextlib.suppress(psutil.Error):
            self.process.kill()
        for pipe in (self.requests, self.replies):
            with contextlib.suppress(OSError):
                pipe.close()
        shutil.rmtree(self.scratch, ignore_errors=True)


def well_formed(outcome: Outcome) -> bool:
    texts = [outcome.message, *outcome.error] if isinstance(outcome.error, tuple) else [None]
    return all(isinstance(text, str) and len(text) < 1000 for text in texts)
