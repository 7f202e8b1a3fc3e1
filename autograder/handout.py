"""What students get: notebooks, an installable `hmmcourse`, an environment and a guide."""

import json
from importlib import metadata
from pathlib import Path

from nbformat import NotebookNode

from autograder import package
from autograder.answers import borrowed
from autograder.build import release
from autograder.course import TEMPLATES, Folder
from autograder.reference import reference
from hmmcourse.lesson import exercises
from hmmcourse.notebook import files
from hmmcourse.notebook.merge import defines
from hmmcourse.notebook.start import start_notebook
from hmmcourse.page.released import REFERENCE


def given_away(notebook: NotebookNode) -> dict[str, list[str]]:
    """Lesson -> its exercises whose model answers stand in this notebook's locked cells."""
    cells = [cell for cell in notebook.cells if "hmmcourse" in cell.metadata]
    sources = {lesson for cell in cells for lesson, _ in borrowed(cell.metadata.hmmcourse.borrow)}
    found = {
        lesson: [name for name in exercises(lesson) if any(defines(cell, name) for cell in cells)]
        for lesson in sorted(sources)
    }
    return {lesson: names for lesson, names in found.items() if names}


def handout(folder: Folder, target: Path, lessons: list[str]) -> None:
    if target.exists() and any(target.iterdir()):
        raise ValueError(f"{target} is not empty; a handout goes into a new folder")
    notebooks = {lesson: release(files.read(folder.lessons[lesson])) for lesson in lessons}
    fields = {
        "version": metadata.version("hmmcourse"),
        "dependencies": json.dumps(package.requirements(grading=False), indent=4),
    }
    guide = files.bundled(package.INSTRUCTOR, "docs") / "student-guide.md"
    content: dict[str, NotebookNode | bytes] = {
        **package.code_of(package.STUDENT),
        "pyproject.toml": (TEMPLATES / "handout.toml").read_text().format(**fields).encode(),
        "environment.yml": (TEMPLATES / "handout.yml").read_bytes(),
        "README.md": guide.read_bytes(),
        "LICENSE": package.licence(),
        "notebooks/00_start.ipynb": start_notebook(lessons),
        f"hmmcourse/notebooks/{files.START}": files.start_page().read_bytes(),
    }
    for lesson, notebook in notebooks.items():
        # The copy inside the package stays blank, for `hmmcourse check` and `hmmcourse update`.
        for place in ("notebooks", "hmmcourse/notebooks"):
            content[f"{place}/{lesson}/{lesson}.ipynb"] = notebook
        outputs = reference(files.read(folder.lessons[lesson]))
        content[f"hmmcourse/notebooks/{lesson}/{REFERENCE}"] = outputs
    files.write_missing({target / name: data for name, data in content.items()})
    print(f"Wrote {', '.join(lessons)} to {target}")
    for lesson, notebook in notebooks.items():
        for earlier, names in given_away(notebook).items():
            print(f"{lesson} gives away answers of {earlier}: {', '.join(names)}")
