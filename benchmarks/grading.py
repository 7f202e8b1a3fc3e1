"""`autograder grade` against stock `nbgrader autograde` and `generate_feedback`.

Both get the same notebooks, without the experiments, and run the same visible and hidden cases.
"""

import itertools
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from nbformat import NotebookNode
from nbgrader.api import Gradebook

from autograder.answers import SOLUTIONS, fill, model_answers
from autograder.build import release
from autograder.course import CONFIG
from autograder.grading.pool import cores
from benchmarks.diagnoses import SAMPLES, samples
from benchmarks.harness import Options, Row
from hmmcourse.notebook import files
from hmmcourse.notebook.cells import role

LESSON = "08_viterbi"
NAME = f"{LESSON}/{LESSON}.ipynb"
# Nothing builds on these answers, so stock nbgrader too charges each bug only once.
INDEPENDENT = ("greedy", "trigram_step", "semiring_total", "n_best", "prune", "viterbi_batch")
SETTINGS = """from autograder.config import configure
c = get_config()
configure(c, __file__)
c.Course.slip_share = 0.5
"""
Passed = dict[str, set[str]]


def submissions(source: NotebookNode, size: int, buggy: bool) -> Iterator[NotebookNode]:
    """Right notebooks, or ones that each hold one of the model-written wrong answers."""
    blank, right = release(source), model_answers(source)
    found = samples(SAMPLES / f"{LESSON}.txt")
    bugs = [s for s in found if s.kind == "wrong" and s.exercise in INDEPENDENT]
    for number, bug in zip(range(size), itertools.cycle(bugs)):
        answers = right | {bug.exercise: bug.source} if buggy else right
        yield fill(blank, {name: f"{code}\n# {number}" for name, code in answers.items()})


def run(root: Path, program: str, *args: str) -> None:
    command = [str(Path(sys.executable).with_name(program)), *args]
    subprocess.run(command, cwd=root, check=True, capture_output=True)


def graded(course: Path, *commands: list[str]) -> Passed:
    """Run the commands in a new copy of the course. Returns who has full marks for what."""
    with tempfile.TemporaryDirectory() as folder:
        root = shutil.copytree(course, Path(folder, "course"))
        for command in commands:
            run(root, *command)
        with Gradebook(f"sqlite:///{root}/gradebook.db") as gradebook:
            notebooks = gradebook.notebook_submissions(LESSON, LESSON)
            assert len(list(root.glob("feedback/*/*/*.html"))) == len(notebooks)
            return {
                n.student.id: {g.name for g in n.grades if g.score == g.max_score}
                for n in notebooks
            }


def agree(ours: Passed, theirs: Passed) -> str:
    assert ours == theirs and any(ours.values())
    return "the same exercises pass"


def rows(options: Options) -> Iterator[Row]:
    yield from compared(options, "right notebooks", 10, buggy=False)
    yield from compared(options, "notebooks with one bug each,", 6, buggy=True)


def compared(options: Options, what: str, target: float, buggy: bool) -> Iterator[Row]:
    size, source = round(100 * options.share), files.read(SOLUTIONS / NAME)
    source.cells = [cell for cell in source.cells if role(cell) != "experiment"]
    with tempfile.TemporaryDirectory() as folder:
        ours, stock = Path(folder, "ours"), Path(folder, "stock")
        for number, notebook in enumerate(submissions(source, size, buggy)):
            files.write(ours / "submitted" / f"student{number}" / NAME, notebook)
            if number % 10 == 0:
                files.write(ours / "tenth" / f"student{number}" / NAME, notebook)
        shutil.copytree(ours, stock)
        files.write(ours / "solutions" / NAME, source)
        files.write(ours / CONFIG, SETTINGS)
        for cell in source.cells:  # the peer is not charged for explaining a failure
            cell.source = cell.source.replace("lesson.check(", "assert lesson.ready(")
        files.write(stock / "source" / NAME, source)
        run(stock, "nbgrader", "generate_assignment", LESSON)
        theirs = (["nbgrader", step, LESSON] for step in ("autograde", "generate_feedback"))
        yield Row(
            f"Grade {size} {what} of {LESSON}, with feedback, on {cores()} cores",
            "stock nbgrader",
            target,
            partial(graded, ours, ["autograder", "grade", LESSON, "submitted"]),
            partial(graded, stock, *theirs),
            agree,
            partial(graded, ours, ["autograder", "grade", LESSON, "tenth"]),
            repeats=3,
            subprocesses=True,
        )
