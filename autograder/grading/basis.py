"""What a mark was made with, and whether it still holds."""

import hashlib
import json
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from nbformat import NotebookNode

from autograder.package import INSTRUCTOR, STUDENT
from hmmcourse.notebook.cells import grade_id, role

FIRST_RELEASE = "first"  # whose records hold one digest of everything, the grader's code included


class Basis(NamedTuple):
    """Digests. A change in any of them makes `grade` do its work again."""

    terms: str  # the seed, the share for slips, and the lesson's code and exercise points
    release: str
    tests: str  # the lesson's hidden tests
    rest: str  # prose, time limits, and the grader's own code

    def __str__(self) -> str:
        return " ".join(self)

    @classmethod
    def read(cls, text: str) -> "Basis":
        parts = text.split()
        return cls(*parts) if len(parts) == len(cls._fields) else cls("-", FIRST_RELEASE, "-", "-")

    def allows(self, old: "Basis") -> bool:
        """Whether marks made on the `old` basis may be used. An upgrade voids none."""
        return self.terms == old.terms and (self.tests == old.tests or self.release != old.release)


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:24]


def of_files(paths: Iterable[Path]) -> str:
    return digest(b"".join(path.read_bytes().replace(b"\r\n", b"\n") for path in sorted(paths)))


def terms(source: NotebookNode, seed: int, slip_share: float) -> str:
    cells = [
        (role(cell), grade_id(cell), cell.source.strip(), points)
        for cell in source.cells
        if role(cell) in ("answer", "check", "given", "example")
        for points in [float(cell.metadata.get("nbgrader", {}).get("points", 0))]
    ]
    return digest(json.dumps([seed, float(slip_share), cells]).encode())


def code(lesson: str) -> Iterable[Path]:
    """All that is not another lesson's alone."""
    for package in (STUDENT, INSTRUCTOR):
        for path in package.rglob("*.py"):
            owners = [p[1:] for p in path.relative_to(package).parts if p[1:3].isdigit()]
            if not owners or owners[0].startswith(lesson) or path.parent.name == "examples":
                yield path


def basis(
    lesson: str, source: NotebookNode, seed: int, time_factor: float, slip_share: float
) -> Basis:
    cells = [(c.source, c.metadata.get("nbgrader"), role(c)) for c in source.cells]
    return Basis(
        terms(source, seed, slip_share),
        version("hmmcourse"),
        of_files((INSTRUCTOR / "hidden").glob(f"l{lesson}.py")),
        digest(json.dumps([time_factor, cells, of_files(code(lesson))]).encode()),
    )
