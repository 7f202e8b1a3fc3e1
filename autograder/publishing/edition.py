"""What every edition is made of. Nothing reaches students but through here."""

from pathlib import Path

from nbformat import NotebookNode, v4

from autograder import package
from autograder.answers import borrowed
from autograder.build import release
from autograder.course import Folder
from autograder.reference import reference
from hmmcourse.lesson import exercises
from hmmcourse.notebook import files
from hmmcourse.notebook.merge import defines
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


class Edition:
    """Some lessons without their answers, and the files of `hmmcourse` that go with them."""

    def __init__(self, folder: Folder, lessons: list[str]) -> None:
        self.notebooks: dict[str, NotebookNode] = {}
        self.references: dict[str, dict[str, bytes]] = {}  # by lesson, since they are large
        self.code = package.code_of(package.STUDENT)
        self.code[f"hmmcourse/notebooks/{files.START}"] = files.start_page().read_bytes()
        for lesson in lessons:
            path, home = folder.lessons[lesson], f"hmmcourse/notebooks/{lesson}"
            self.references[lesson] = {f"{home}/{REFERENCE}": reference(files.read(path))}
            self.notebooks[lesson] = notebook = release(files.read(path))
            # This copy stays blank, for `hmmcourse check` and `hmmcourse update`.
            self.code[f"{home}/{lesson}.ipynb"] = f"{v4.writes(notebook)}\n".encode()

    @property
    def package(self) -> dict[str, bytes]:
        """The code and all the reference results."""
        return self.code | {k: v for found in self.references.values() for k, v in found.items()}

    def announce(self, target: Path) -> None:
        print(f"Wrote {', '.join(self.notebooks)} to {target}")
        for lesson, notebook in self.notebooks.items():
            for earlier, names in given_away(notebook).items():
                print(f"{lesson} gives away answers of {earlier}: {', '.join(names)}")
