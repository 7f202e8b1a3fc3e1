"""The installed code and its requirements, for the things that carry a copy of them."""

import re
from importlib import metadata
from pathlib import Path

import hmmcourse

STUDENT, INSTRUCTOR = Path(hmmcourse.__file__).parent, Path(__file__).parent
FOR_GRADING = {"jinja2", "jupytext", "nbgrader", "psutil", "py-landlock", "pyseccomp", "tzdata"}


def code_of(package: Path) -> dict[str, bytes]:
    """A package's files by relative name, without the lessons that a wheel puts in it."""
    found = [*package.rglob("*.py"), *package.glob("py.typed"), *package.glob("templates/*")]
    return {path.relative_to(package.parent).as_posix(): path.read_bytes() for path in found}


def requirements(grading: bool) -> list[str]:
    needed = [line for line in metadata.requires("hmmcourse") or () if "extra ==" not in line]
    return [line for line in needed if grading or re.split(r"[^\w-]", line)[0] not in FOR_GRADING]


def licence() -> bytes:
    return (metadata.distribution("hmmcourse").read_text("licenses/LICENSE") or "").encode()
