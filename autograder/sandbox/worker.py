"""The student's side of the pipe: run statements and call functions as the grader asks.

Requests are pickles, because the grader is trusted. Replies are JSON, because this side is not.
"""

import builtins
import json
import linecache
import marshal
import pickle
import sys
import types
from pathlib import Path
from typing import IO, Any

from autograder.sandbox import frames
from autograder.sandbox.calls import Calls
from hmmcourse.checking.attempt import attempt


class Shell:
    """Stands in for IPython. Magics and shell commands do nothing, unless they define something."""

    def __init__(self, namespace: dict[str, Any]) -> None:
        self.namespace = namespace

    def run_line_magic(self, name: str, line: str) -> Any:
        if name != "time":
            return None
        try:
            return eval(line, self.namespace)
        except SyntaxError:
            return exec(line, self.namespace)

    def run_cell_magic(self, name: str, line: str, body: str) -> None:
        if name == "writefile":
            Path(line.split()[-1]).write_text(body, encoding="utf-8")

    def system(self, command: str) -> None:
        return None

    getoutput = system


class Worker(Calls):
    def __init__(self, requests: IO[bytes], replies: IO[bytes]) -> None:
        self.requests, self.replies = requests, replies
        sys.modules["__main__"] = main = types.ModuleType("__main__")
        self.namespace = vars(main)
        shell = Shell(self.namespace)
        vars(builtins).update(get_ipython=lambda: shell, display=lambda *args, **kwargs: None)

    def exchange(self, reply: Any) -> Any:
        frames.send(self.replies, json.dumps(reply).encode())
        return pickle.loads(frames.receive(self.requests))

    def serve(self) -> None:
        reply = None
        while True:
            action, *details = self.exchange(["done", reply])
            reply = getattr(self, action)(*details)

    def run(self, filename: str, source: str, code: bytes) -> Any:
        linecache.cache[filename] = (len(source), None, source.splitlines(True), filename)
        return attempt(exec, (marshal.loads(code), self.namespace), False)
