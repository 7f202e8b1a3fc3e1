"""A course folder, used as an instructor uses it."""

import contextlib
import csv
import io
import subprocess
import sys

from autograder import cli
from autograder.course import CONFIG, Folder, init
from autograder.lms.sheet import Sheet
from autograder.report.overview import UNPROTECTED
from hmmcourse.notebook import files
from tests.grading.submissions import LESSON, NAME, zipped


class Classroom:
    def __init__(self, root, name="course, spring é"):
        self.root, self.inbox = root / name, root / "inbox"
        init(self.root)
        self.configure("c.Course.seed = 1", "c.Course.time_factor = 0.2", "c.Course.slip_share = 0")

    def configure(self, *lines):
        with (self.root / CONFIG).open("a", encoding="utf-8") as config:
            print(*lines, sep="\n", file=config)

    def hand_in(self, student, content):
        files.write(self.inbox / student / NAME, content)

    def zip(self, members, name="download.zip"):
        files.write(path := self.root.parent / name, zipped(members))
        return path

    def export(self, sheet, *options, lesson=LESSON):
        """The rows of the filled sheet, and what was printed."""
        files.write(path := self.root.parent / "sheet.csv", sheet)
        printed = self.run("export", lesson, path, *options)
        return Sheet.read(self.root / "grades" / f"{lesson}-upload.csv").rows, printed

    def set_points(self, name, points):
        path = self.root / "solutions" / LESSON / NAME
        notebook = files.read(path)
        next(c for c in notebook.cells if c.id == name).metadata.nbgrader.points = points
        files.write(path, notebook)

    def run(self, *args, status=0):
        """What an `autograder` command prints."""
        out = io.StringIO()
        with (
            contextlib.chdir(self.root),
            contextlib.redirect_stdout(out),
            contextlib.redirect_stderr(out),
        ):
            assert cli.main(list(map(str, args))) == status, out.getvalue()
        return out.getvalue()

    def grade(self, *options, path=None):
        return self.run("grade", LESSON, path or self.inbox, "--jobs", 1, *options)

    def start(self, *args, **options):
        """An `autograder` command in a process of its own."""
        code = "import sys; from autograder.cli import main; sys.exit(main())"
        command = [sys.executable, "-c", code, *map(str, args)]
        return subprocess.Popen(command, cwd=self.root, start_new_session=True, **options)

    def nbgrader(self, *args):
        code = "import autograder; from nbgrader.apps.nbgraderapp import main; main()"
        command = [sys.executable, "-c", code, *args]
        return subprocess.run(command, cwd=self.root, capture_output=True, text=True)

    def gradebook(self):
        return Folder.find(self.root).gradebook()

    def mark_by_hand(self, student, comment="", **scores):
        """As Formgrader does."""
        with self.gradebook() as gradebook:
            for name, score in scores.items():
                grade = gradebook.find_grade(f"written-{name}", LESSON, LESSON, student)
                grade.manual_score, grade.needs_manual_grade = score, False
                note = gradebook.find_comment(f"written-{name}", LESSON, LESSON, student)
                note.manual_comment = comment
            gradebook.db.commit()

    def marks(self):
        with (self.root / "grades" / f"{LESSON}.csv").open(encoding="utf-8-sig", newline="") as f:
            rows = list(csv.DictReader(f))
        for row in rows:  # this note depends on the system that the tests run on
            notes, _, row["protection"] = row["notes"].partition(UNPROTECTED)
            row["notes"] = notes.removesuffix("; ")
        return {row["student"]: row for row in rows}

    def scores(self):
        found = {student: row["auto_score"] for student, row in self.marks().items()}
        return {student: float(score) if score else None for student, score in found.items()}

    def feedback(self, student):
        page = self.root / "feedback" / student / LESSON / f"{LESSON}.html"
        return page.read_text(encoding="utf-8")

    def report(self):
        return (self.root / "grades" / f"{LESSON}.html").read_text(encoding="utf-8")
