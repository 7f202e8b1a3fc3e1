"""A folder to install from: notebooks, `hmmcourse`, an environment and a guide."""

import json
from importlib import metadata
from pathlib import Path

from nbformat import NotebookNode

from autograder import package
from autograder.course import TEMPLATES, Folder
from autograder.publishing.colab import colab_edition
from autograder.publishing.edition import Edition
from hmmcourse.notebook import files
from hmmcourse.notebook.start import start_notebook


def handout(folder: Folder, target: Path, lessons: list[str], colab: str | None = None) -> None:
    """`colab` adds that edition: it is the wheel's address, or empty if students upload it."""
    if target.exists() and any(target.iterdir()):
        raise ValueError(f"{target} is not empty; a handout goes into a new folder")
    edition = Edition(folder, lessons)
    fields = {
        "version": metadata.version("hmmcourse"),
        "dependencies": json.dumps(package.requirements(grading=False), indent=4),
    }
    guide = files.bundled(package.INSTRUCTOR, "docs") / "student-guide.md"
    content: dict[str, NotebookNode | bytes] = {
        **edition.package,
        **{f"notebooks/{name}/{name}.ipynb": blank for name, blank in edition.notebooks.items()},
        **({} if colab is None else colab_edition(edition, colab)),
        "notebooks/00_start.ipynb": start_notebook(lessons),
        "pyproject.toml": (TEMPLATES / "handout.toml").read_text().format(**fields).encode(),
        "environment.yml": (TEMPLATES / "handout.yml").read_bytes(),
        "README.md": guide.read_bytes(),
        "LICENSE": package.licence(),
    }
    files.write_missing({target / name: data for name, data in content.items()})
    edition.announce(target)
    if colab is not None:
        step = f"Put it at {colab}" if colab else "Students upload it when the first cell asks"
        print(f"The notebooks in {target / 'colab'} install the wheel beside them. {step}")
