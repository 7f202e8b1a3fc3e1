"""nbgrader puts the course's path into glob patterns, where `[2027]` matches one digit."""

import glob
import importlib
import os

USERS = ("apps.api", "converters.base", "utils", "exchange.default.release_feedback")


class Literal:
    """Stands in for the `glob` module, and takes the courses' own paths as they are written."""

    def __init__(self) -> None:
        self.roots: set[str] = set()

    def glob(self, pattern: str) -> list[str]:
        roots = [root for root in self.roots if pattern.startswith(root + os.sep)]
        root = max(roots, key=len, default="")
        return glob.glob(glob.escape(root) + pattern.removeprefix(root))


LITERAL = Literal()


def take_literally(root: str) -> None:
    if glob.escape(root) != root:
        LITERAL.roots.add(root)
        for name in USERS:
            vars(importlib.import_module(f"nbgrader.{name}"))["glob"] = LITERAL
