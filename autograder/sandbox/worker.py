"""The student's side of the pipe: run statements and call functions as the grader asks.

Requests are pickles, because the grader is trusted. Replies are JSON, because this side is not.
"""

import contextlib
import json
import marshal
import os
import pickle
from typing import IO, Any

from autograder.sandbox import frames
from autograder.sandbox.calls import Calls, missing
from hmmcourse.checking.attempt import attempt
from hmmcourse.rules.shell import Shell, execute, notebook

__all__ = ["Shell", "Worker", "missing"]


class Worker(Calls):
    def __init__(
        self, requests: IO[bytes], replies: IO[bytes], namespace: dict[str, Any] | None = None
    ) -> None:
        """With no `namespace`, this process becomes a notebook's, in its working folder."""
        self.requests, self.replies, self.surroundings = requests, replies, contextlib.ExitStack()
        if namespace is None:
            namespace = self.surroundings.enter_context(notebook(os.getcwd()))
        self.namespace = namespace

    def exchange(self, reply: Any) -> Any:
        frames.send(self.replies, json.dumps(reply).encode())
        return pickle.loads(frames.receive(self.requests))

    def serve(self, greeting: str = "") -> None:
        reply: Any = greeting
        while True:
            action, *details = self.exchange(["done", reply])
            reply = getattr(self, action)(*details)

    def run(self, filename: str, source: str, code: bytes) -> Any:
        statement = marshal.loads(code).replace(co_filename=filename)
        return attempt(execute, (statement, source, self.namespace), False)
