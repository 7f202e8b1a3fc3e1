"""The student's side of the pipe: run statements and call functions as the grader asks.

Requests are pickles, because the grader is trusted. Replies are JSON, because this side is not.
"""

import json
import marshal
import pickle
from typing import IO, Any

from autograder.sandbox import frames
from autograder.sandbox.calls import Calls, missing
from hmmcourse.checking.attempt import attempt
from hmmcourse.rules.shell import Shell, execute

__all__ = ["Shell", "Worker", "missing"]


class Worker(Calls):
    def __init__(self, requests: IO[bytes], replies: IO[bytes], namespace: dict[str, Any]) -> None:
        self.requests, self.replies, self.namespace = requests, replies, namespace

    def exchange(self, reply: Any) -> Any:
        frames.send(self.replies, json.dumps(reply).encode())
        return pickle.loads(frames.receive(self.requests))

    def serve(self, greeting: str = "") -> None:
        reply: Any = greeting
        while True:
            action, *details = self.exchange(["done", reply])
            reply = getattr(self, action)(*details)

    def run(self, source: str, code: bytes) -> Any:
        return attempt(execute, (marshal.loads(code), source, self.namespace), False)
