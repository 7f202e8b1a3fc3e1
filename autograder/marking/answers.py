"""What the class wrote. Files are read again when they change, as grading may be under way."""

import contextlib
import unicodedata
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from markupsafe import Markup
from nbformat import NotebookNode

from autograder.course import Folder
from autograder.grading.assess import Record
from autograder.grading.rebuild import ELSEWHERE
from autograder.marking.questions import Question, digest, questions
from autograder.rendering import attachments_in, own_cells, render, revive
from hmmcourse.notebook import files
from hmmcourse.notebook.cells import PLACEHOLDER

T = TypeVar("T")


class Answer(NamedTuple):
    text: str  # empty if there is none
    attachments: dict[str, Any]
    elsewhere: list[NotebookNode]  # the student's own cells, if the answer may be among them
    digest: str  # equal for answers that differ only in their spacing

    def html(self) -> Markup:
        parts = [render(self.text.removeprefix(PLACEHOLDER) or self.text, self.attachments)]
        for cell in self.elsewhere:
            code = Markup('<div class="rendered"><pre>{}</pre></div>').format(cell.source)
            parts.append(
                code if cell.cell_type == "code" else revive(cell.source, cell.attachments)
            )
        return Markup("<hr>").join(parts)


def answer(name: str, text: str, graded: Path) -> Answer:
    attachments = attachments_in(graded).get(name, {}) if "attachment:" in text else {}
    elsewhere = own_cells(graded) if text.startswith(ELSEWHERE) else []
    if text != ELSEWHERE:  # it quotes those cells, but for their pictures
        elsewhere = [c for c in elsewhere if c.cell_type != "code" and "<img" in c.source]
    words = unicodedata.normalize("NFC", text).split()
    others = [revive(cell.source, cell.attachments) for cell in elsewhere]
    return Answer(text, attachments, elsewhere, digest(words, attachments, others))


class Papers:
    """One lesson's questions and answers."""

    def __init__(self, folder: Folder, lesson: str) -> None:
        self.folder, self.lesson, self.source = folder, lesson, folder.lessons[lesson]
        self.known: dict[Path, tuple[tuple[int, ...], Any]] = {}

    def fresh(self, path: Path, read: Callable[[Path], T]) -> T:
        status = path.stat()
        stamp = (status.st_mtime_ns, status.st_size, status.st_ino)
        if path not in self.known or self.known[path][0] != stamp:
            self.known[path] = stamp, read(path)
        return self.known[path][1]

    def questions(self) -> dict[str, Question]:
        return self.fresh(self.source, lambda path: questions(files.read(path)))

    def everyone(self) -> dict[str, dict[str, Answer]]:
        records = (self.folder.grades / self.lesson).glob("*.json")
        return {path.stem: self.answers(path.stem) for path in records}

    def answers(self, student: str) -> dict[str, Answer]:
        """By question. None at all for a student whose notebook could not be graded."""
        with contextlib.suppress(FileNotFoundError):
            return self.fresh(self.folder.grades / self.lesson / f"{student}.json", self.read)
        return {}

    def read(self, path: Path) -> dict[str, Answer]:
        record = Record.read(path)
        if record.status not in ("graded", "interrupted"):  # as all are, during a regrade
            return {}
        graded = self.folder.file("autograded", self.lesson, record.student)
        return {name: answer(name, text or "", graded) for name, text in record.written.items()}
