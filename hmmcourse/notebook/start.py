"""A folder of notebooks to work in."""

import re
from collections.abc import Collection
from pathlib import Path

from nbformat import NotebookNode, v4

from hmmcourse.notebook import files
from hmmcourse.notebook.cells import stamp

WHERE = "## Where you are\n\nClick the next cell and press Shift+Enter for each lesson's state."
OVERVIEW = "from hmmcourse.page.overview import overview\n\noverview()"


def start_notebook(lessons: Collection[str]) -> NotebookNode:
    """The map of the course as a notebook, with links to the lessons that are there."""
    text = files.start_page().read_text(encoding="utf-8")
    text = re.sub(r"\[([^]]+)\]\((\d\w+)/\2\.ipynb\)", lambda m: m[m[2] not in lessons], text)
    kernel = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}
    course, heading, rest = text.partition("\n## ")
    cells = [v4.new_markdown_cell(f"{course}\n{WHERE}"), v4.new_code_cell(OVERVIEW)]
    cells += [v4.new_markdown_cell((heading + rest).strip())] if rest else []
    stamp(cells)
    return v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})


def init(folder: Path) -> tuple[int, int]:
    """Copy the blank lessons that the folder lacks. Returns how many files are new, and kept."""
    lessons = files.released()
    wanted: dict[Path, NotebookNode | bytes] = {folder / "00_start.ipynb": start_notebook(lessons)}
    wanted |= {folder / name / path.name: path.read_bytes() for name, path in lessons.items()}
    written = files.write_missing(wanted)
    return written, len(wanted) - written
