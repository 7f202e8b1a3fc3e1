"""A course folder: where everything is, and making a new one."""

import contextlib
import secrets
import sqlite3
from collections.abc import Iterator
from pathlib import Path

from nbgrader.api import Gradebook
from nbgrader.coursedir import CourseDirectory
from traitlets.config import Config
from traitlets.config.loader import PyFileConfigLoader

from autograder.answers import SOLUTIONS
from autograder.config import Course
from autograder.gradebook import open_gradebook
from hmmcourse.notebook import files

CONFIG = "nbgrader_config.py"
TEMPLATES = Path(__file__).parent / "templates"


class Folder:
    def __init__(self, config: Config) -> None:
        self.config = config
        if unknown := set(config.Course) - set(Course.class_trait_names(config=True)):
            raise ValueError(f"there is no setting Course.{min(unknown)}")
        self.settings = Course(config=config)
        self.nbgrader = CourseDirectory(config=config)
        self.root = Path(self.nbgrader.root)
        self.grades = self.root / "grades"

    @classmethod
    def find(cls, start: Path) -> "Folder":
        """The course folder that `start` is in."""
        for root in [start.resolve(), *start.resolve().parents]:
            if (root / CONFIG).exists():
                try:
                    return cls(PyFileConfigLoader(CONFIG, str(root)).load_config())
                except Exception as error:
                    raise ValueError(f"{root / CONFIG}: {error}") from error
        raise ValueError(f"{start} is not a course folder; make one with `autograder init DIR`")

    @property
    def lessons(self) -> dict[str, Path]:
        return files.lessons_in(self.root / "solutions")

    def lesson(self, name: str) -> str:
        return files.choose(name, self.lessons)

    def file(self, step: str, lesson: str, student: str, suffix: str = ".ipynb") -> Path:
        """A student's file in nbgrader's `submitted`, `autograded` or `feedback` folder."""
        folder = getattr(self.nbgrader, f"{step}_directory")
        return Path(self.nbgrader.format_path(folder, student, lesson), lesson + suffix)

    def gradebook(self) -> Gradebook:
        return open_gradebook(self.nbgrader.db_url, self.nbgrader.course_id or "default_course")

    @contextlib.contextmanager
    def only_writer(self) -> Iterator[None]:
        """Hold a lock that the system frees however this process ends."""
        with contextlib.closing(sqlite3.connect(self.root / ".grading.lock", timeout=2)) as lock:
            try:
                lock.execute("BEGIN EXCLUSIVE")
            except sqlite3.OperationalError:
                raise ValueError(f"another autograder command is at work in {self.root}") from None
            yield


def init(root: Path) -> int:
    """Make a course folder, or add what it lacks. Returns the number of files written."""
    config = (TEMPLATES / "nbgrader_config.txt").read_text().format(seed=secrets.randbits(63))
    wanted = {root / CONFIG: config.encode()}
    for folder, lessons in [
        ("solutions", files.lessons_in(SOLUTIONS)),
        ("notebooks", files.released()),
    ]:
        wanted |= {root / folder / name / p.name: p.read_bytes() for name, p in lessons.items()}
    wanted[root / "notebooks" / files.START] = files.start_page().read_bytes()
    return files.write_missing(wanted)
