"""What plain `nbgrader` and Formgrader's buttons run, so that they give the same marks."""

from pathlib import Path
from typing import Any

from nbconvert.exporters import Exporter, NotebookExporter
from traitlets import default

from autograder import report
from autograder.course import Folder
from autograder.grading.assess import assess
from autograder.grading.deadlines import settle
from autograder.grading.history import kept
from autograder.grading.record import Ledger, register, task_for
from autograder.grading.standing import standing
from autograder.report.pages import attachments_of
from autograder.sandbox.confine import warning


def register_lessons(assignment: str, student: str, notebooks: list[str]) -> None:
    """Before autograding, so that `generate_assignment` need not be run first."""
    folder = Folder.find(Path.cwd())  # nbgrader works from the course's root
    with folder.gradebook() as gradebook:
        for lesson in {Path(notebook).parent.name for notebook in notebooks} & set(folder.lessons):
            register(folder, lesson, gradebook)


class Grader(NotebookExporter):
    """nbgrader converts a notebook twice. The first pass, on the submitted file, does the work."""

    def from_filename(self, filename: str, resources: Any = None, **options: Any) -> Any:
        lesson, student = resources["nbgrader"]["assignment"], resources["nbgrader"]["student"]
        folder, path = Folder.find(Path.cwd()), Path(filename)
        autograded = folder.file("autograded", lesson, student)
        if path.resolve() != autograded.resolve():
            self.grade(folder, lesson, student, path)
        return super().from_filename(str(autograded), resources, **options)

    def grade(self, folder: Folder, lesson: str, student: str, path: Path) -> None:
        if warning():
            self.log.warning(warning())
        task = task_for(folder, lesson)
        with folder.only_writer(), folder.gradebook() as gradebook, task.judge() as judge:
            ledger = Ledger(folder, lesson, gradebook)
            assessed = assess(task, judge, kept(ledger, student, path.parent))
            record = assessed.record
            record.tests = task.digest()
            ledger.enter(assessed, keep_copy=False)
            settle(ledger, [student])
        if record.status != "graded":
            raise ValueError(f"{student} has no mark: {'; '.join(record.notes)}")


class Feedback(Exporter):
    """The course's feedback page. nbgrader's own would show the rubrics."""

    @default("file_extension")
    def _html(self) -> str:
        return ".html"

    def from_filename(self, filename: str, resources: Any = None, **options: Any) -> Any:
        lesson, student = resources["nbgrader"]["assignment"], resources["nbgrader"]["student"]
        folder = Folder.find(Path.cwd())
        task = task_for(folder, lesson)
        with folder.gradebook() as gradebook:
            ledger = Ledger(folder, lesson, gradebook)
            settle(ledger, [student])
            student = standing(ledger, student, task.digest())
            page = report.feedback(task, student, attachments_of(ledger, student))
        return page, resources | {"output_extension": ".html"}
