"""Reading notebooks in whatever state they arrive, and writing files without losing any."""

import contextlib
import json
import os
import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from hmmcourse.decoding import decode
from hmmcourse.notebook.node import NotebookNode

with contextlib.suppress(ImportError):  # only `read` and `write` need it
    import nbformat

START = "README.md"
MOST_CELLS = 5_000
MOST_SOURCE = 5_000_000  # characters of code; outputs and prose do not count


class Unreadable(ValueError):
    """A file that is not a usable notebook. The message names the file and the cause."""


def text_of(value: Any) -> str:
    """A notebook string, which JSON may hold as a list of lines."""
    lines = value if isinstance(value, list) else [value]
    text = "".join(line for line in lines if isinstance(line, str))
    return re.sub("\r\n?", "\n", text).encode("utf-8", "replace").decode()


def why_not_json(text: str, error: json.JSONDecodeError) -> str:
    if re.search(r"^(<{7}|>{7})( |\r?$)", text, re.MULTILINE):
        return "it holds merge-conflict markers (<<<<<<<)"
    start = text.lstrip()[:200].lower()
    if not start:
        return "it is empty"
    if start.startswith(("<!doctype", "<html")):
        return "it is an HTML export, not a notebook"
    if not start.startswith("{"):
        return "it is not a notebook (.ipynb) file"
    return f"its JSON is cut off or damaged at line {error.lineno}"


def parse(raw: bytes, name: str) -> list[NotebookNode]:
    """A notebook's cells, each with a type, a source, an id, metadata and outputs."""
    if raw.startswith(b"%PDF"):
        raise Unreadable(f"{name}: it is a PDF export, not a notebook")
    try:
        text = decode(raw, name)
    except ValueError:
        raise Unreadable(f"{name}: it is not UTF-8 or UTF-16 text, as a notebook is") from None
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise Unreadable(f"{name}: {why_not_json(text, error)}") from None
    except (RecursionError, ValueError):
        raise Unreadable(f"{name}: its JSON is damaged") from None
    return cells_of(document.get("cells") if isinstance(document, dict) else None, name)


def cells_of(found: Any, name: str) -> list[NotebookNode]:
    """As `parse`, from what a notebook's JSON holds under "cells"."""
    if not isinstance(found, list) or not all(isinstance(cell, dict) for cell in found):
        raise Unreadable(f"{name}: it is JSON, but not a version 4 notebook")
    if len(found) > MOST_CELLS:
        raise Unreadable(f"{name}: it has more than {MOST_CELLS:,} cells")
    cells = [
        NotebookNode(
            cell_type="code" if cell.get("cell_type") == "code" else "markdown",
            source=text_of(cell.get("source")),
            id=text_of(cell.get("id")),
            metadata=cell["metadata"] if isinstance(cell.get("metadata"), dict) else {},
            outputs=cell["outputs"] if isinstance(cell.get("outputs"), list) else [],
            attachments=cell["attachments"] if isinstance(cell.get("attachments"), dict) else {},
        )
        for cell in found
    ]
    if sum(len(cell.source) for cell in cells if cell.cell_type == "code") > MOST_SOURCE:
        raise Unreadable(f"{name}: it has more than {MOST_SOURCE:,} characters of code")
    return cells


def read(path: Path) -> NotebookNode:
    """One of the course's own notebooks."""
    try:
        return nbformat.reads(decode(path.read_bytes(), str(path)), as_version=4)
    except nbformat.reader.NotJSONError:
        parse(path.read_bytes(), str(path))  # names the cause
        raise


def write(path: Path, content: NotebookNode | str | bytes) -> None:
    """Replace a file in one step, so that an interruption leaves the old one or the new one."""
    if isinstance(content, NotebookNode):
        content = nbformat.v4.writes(content) + "\n"
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_bytes(content.encode() if isinstance(content, str) else content)
    if os.name == "nt" and path.exists():
        path.chmod(0o644)  # Windows will not replace a read-only file
    os.replace(partial, path)


def write_missing(wanted: Mapping[Path, NotebookNode | bytes]) -> int:
    """Write those of the files that do not exist yet, and count them."""
    missing = [path for path in wanted if not path.exists()]
    for path in missing:
        write(path, wanted[path])
    return len(missing)


def back_up(path: Path) -> Path:
    """Copy a file to the first free name of the form `x.ipynb.1.bak`."""
    number = 1
    while (backup := path.with_name(f"{path.name}.{number}.bak")).exists():
        number += 1
    write(backup, path.read_bytes())
    return backup


def lessons_in(folder: Path) -> dict[str, Path]:
    """The notebooks `<lesson>/<lesson>.ipynb` in a folder, in order."""
    return {p.stem: p for p in sorted(folder.glob("*/*.ipynb")) if p.stem == p.parent.name}


def bundled(package: Path, folder: str) -> Path:
    """A folder of lessons: inside an installed package, or beside it in a checkout."""
    return package / folder if (package / folder).is_dir() else package.parent / folder


def released() -> dict[str, Path]:
    """The blank notebooks that come with this copy of hmmcourse."""
    return lessons_in(bundled(Path(__file__).parents[1], "notebooks"))


def start_page() -> Path:
    """The map of the course, in Markdown."""
    return bundled(Path(__file__).parents[1], "notebooks") / START


def choose(name: str, lessons: Collection[str]) -> str:
    """A lesson from its name, its number or its word: 08_viterbi, 8 or viterbi."""
    wanted = Path(name).stem
    for lesson in lessons:
        if wanted.zfill(2) in (lesson, *lesson.split("_", 1)):
            return lesson
    raise ValueError(f"there is no lesson {name!r}; the lessons are {', '.join(lessons)}")
