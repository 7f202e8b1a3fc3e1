"""The process that student processes are forked from, so that libraries are imported only once.

It starts with an empty environment and never sees a submission or a test, so a fork inherits
neither secrets nor another student's state. Without Linux, it is itself the worker, used once.
"""

import contextlib
import importlib
import json
import os
import shutil
import signal
import socket
import sys
from typing import NoReturn

from autograder.sandbox import confine
from autograder.sandbox.worker import Worker
from hmmcourse.rules.fence import fenced
from hmmcourse.rules.shell import notebook


def work(requests: int, replies: int, scratch: str, secrets: tuple[str, ...]) -> NoReturn:
    try:
        nowhere = os.open(os.devnull, os.O_RDWR)
        for descriptor in (0, 1, 2):
            os.dup2(nowhere, descriptor)
        confined = confine.confine(scratch, secrets)
        scratch = confined.scratch
        os.environ.update(HOME=scratch, TMPDIR=scratch)
        rules = contextlib.nullcontext() if confined.is_full else fenced(scratch)
        with notebook(scratch) as namespace, rules:
            pipes = open(requests, "rb"), open(replies, "wb")  # noqa: SIM115
            Worker(*pipes, namespace).serve(confined.gaps)
    finally:
        os._exit(0)


def serve(home: str, modules: list[str], secrets: tuple[str, ...]) -> None:
    """Fork a worker for each pair of pipes sent, until the grader goes; then leave nothing."""
    control = socket.socket(fileno=os.dup(0))
    for module in modules:
        with contextlib.suppress(ImportError):
            importlib.import_module(module)
    confine.prepare(secrets)
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    try:
        while (request := socket.recv_fds(control, 4096, 2))[0]:
            scratch, pipes = request[:2]
            pid = os.fork()
            if pid == 0:
                control.close()
                work(pipes[0], pipes[1], os.fsdecode(scratch), secrets)
            for pipe in pipes:
                os.close(pipe)
            control.send(str(pid).encode())
    finally:
        shutil.rmtree(home, ignore_errors=True)
        os.killpg(0, signal.SIGKILL)


if __name__ == "__main__":
    settings = json.loads(sys.argv[1])
    if "scratch" in settings:
        work(os.dup(0), os.dup(1), settings["scratch"], ())
    serve(settings["home"], settings["modules"], tuple(settings["secrets"]))
