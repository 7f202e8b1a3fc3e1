"""Cells that are the instructor's although the current lesson does not have them.

`editions.json` has the fingerprints of released lessons, for notebooks that have lost their ids.
At a release, `python -m hmmcourse.notebook.editions notebooks` adds the current ones.
"""

import ast
import functools
import json
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from hmmcourse.notebook import files
from hmmcourse.notebook.cells import fingerprint, grade_id, role
from hmmcourse.notebook.code import DEFINITIONS, binds, parsed, unparse
from hmmcourse.notebook.node import NotebookNode
from hmmcourse.notebook.remarks import remarks
from hmmcourse.notebook.scope import globals_of

FILE = Path(__file__).with_name("editions.json")


@functools.cache
def recorded() -> dict[str, dict[str, str]]:
    """Lesson -> "cells", "remarks" or a written answer's id (for its question) -> fingerprints."""
    return json.loads(FILE.read_bytes())


def short(text: str) -> str:
    return fingerprint(text).removeprefix("hmm-")


class Earlier:
    """What the released editions of a lesson held. `line in earlier` asks about a comment."""

    def __init__(self, lesson: str | None) -> None:
        self.prints = {
            key: set(text.split()) for key, text in recorded().get(lesson or "", {}).items()
        }

    def has(self, cell: NotebookNode) -> bool:
        """Whether a cell is untouched, from any edition."""
        known = short(cell.source) in self.prints.get("cells", ())
        return known or cell.id.startswith(fingerprint(cell.source))

    def asked_by(self, cell: NotebookNode) -> str:
        """The id of the written answer that followed this cell, if one did."""
        own = short(cell.source)
        return next((k for k, p in self.prints.items() if k.startswith("written") and own in p), "")

    def __contains__(self, line: object) -> bool:
        return short(str(line)) in self.prints.get("remarks", ())


def is_colab_preface(cell: NotebookNode) -> bool:
    """Whether this is a cell that installs the course, or Colab's badge."""
    if cell.cell_type != "code":
        return bool(re.fullmatch(r"\S*<a .*colab-badge\.svg.*</a>\s*", cell.source))
    installs = re.search(r"pip\W+(-\w+\W+)*install\b", cell.source)
    return bool(installs and re.search(r"hmmcourse|\.whl|google\.colab", cell.source))


def still_needed(
    old: Sequence[str], theirs: Sequence[str], given: Sequence[str], experiments: Sequence[str]
) -> list[str]:
    """Of each old cell, the statements that the student's code now lacks without."""

    def names(sources: Sequence[str]) -> set[str]:
        return {name for source in sources for node in parsed(source) for name in binds(node)}

    have, variables = names([*theirs, *given]), names(experiments)
    needed = {name for source in theirs for node in parsed(source) for name in globals_of(node)[0]}
    kept: set[ast.stmt] = set()
    while new := {
        node
        for source in old
        for node in parsed(source)
        if binds(node) & needed - have
        and (
            isinstance(node, (*DEFINITIONS, ast.Import, ast.ImportFrom))
            or not binds(node) & variables
        )
        and node not in kept
    }:
        kept |= new
        needed = needed.union(*(globals_of(node)[0] for node in new))
    return [unparse(node for node in parsed(source) if node in kept) for source in old]


def record(folder: Path) -> None:
    """Add the blank lessons in a folder to those that are known."""
    known = recorded()
    for lesson, path in files.lessons_in(folder).items():
        cells, prints = files.read(path).cells, known.setdefault(lesson, {})
        code = [cell.source for cell in cells if cell.cell_type == "code"]
        texts = {
            "cells": [cell.source for cell in cells],
            "remarks": [line for source in code for line in remarks(source)],
            **{grade_id(b): [a.source] for a, b in zip(cells, cells[1:]) if role(b) == "written"},
        }
        for key, found in texts.items():
            prints[key] = " ".join(sorted({*prints.get(key, "").split(), *map(short, found)}))
    files.write(FILE, json.dumps(known, indent=1) + "\n")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
