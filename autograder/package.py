"""The installed code and its requirements, for the things that carry a copy of them."""

import re
from importlib import metadata
from pathlib import Path

import hmmcourse

STUDENT, INSTRUCTOR = Path(hmmcourse.__file__).parent, Path(__file__).parent
NOT_CODE = {"__pycache__", ".ipynb_checkpoints", "docs", "notebooks", "solutions"}
FOR_GRADING = {
    "latex2mathml",
    "markdown-it-py",
    "markupsafe",
    "sqlalchemy",
    "tornado",
    "nh3",
    "jinja2",
    "jupytext",
    "nbgrader",
    "psutil",
    "py-landlock",
    "pyseccomp",
    "tzdata",
}


def code_of(package: Path) -> dict[str, bytes]:
    """A package's files by relative name, without the lessons that a wheel puts in it."""
    found = {path.relative_to(package.parent): path for path in package.rglob("[!.]*")}
    return {
        name.as_posix(): path.read_bytes()
        for name, path in sorted(found.items())
        if path.is_file() and not NOT_CODE & set(name.parts)
    }


def name_in(requirement: str) -> str:
    return re.split(r"[^\w-]", requirement)[0]


def requirements(grading: bool) -> list[str]:
    needed = [line for line in metadata.requires("hmmcourse") or () if "extra ==" not in line]
    return [line for line in needed if grading or name_in(line) not in FOR_GRADING]


def licence() -> bytes:
    return (metadata.distribution("hmmcourse").read_text("licenses/LICENSE") or "").encode()
