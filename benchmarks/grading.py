"""`autograder grade` against stock `nbgrader autograde` and `generate_feedback`.

Both get the same notebooks, without the experiments, and run the same visible and hidden cases.
"""

import random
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
from autograder.pool import cores
from benchmarks.harness import Options, Row
from hmmcourse.notebook import files
from hmmcourse.notebook.cells import role

LESSON = "08_viterbi"
NAME = f"{LESSON}/{LESSON}.ipynb"
# Nothing builds on these answers, so stock nbgrader too charges each slip only once.
SLIPS = {
    "greedy": ("argmax", "argmin"),
    "trigram_step": ("axis=0", "axis=1"),
    "semiring_total": ("times(column, weights.stop)", "column"),
    "n_best": ("-p[1]", "p[1]"),
    "prune": ("[:count]", ""),
}
Passed = dict[str, set[str]]


def submissions(source: NotebookNode, size: int) -> Iterator[NotebookNode]:
    rng, blank, right = random.Random(0), release(source), model_answers(source)
    for number in range(size):
        slips = {name: right[name].replace(*SLIPS[name]) for name in SLIPS if rng.random() < 0.25}
        yield fill(blank, {name: f"{code}\n# {number}" for name, code in (right | slips).items()})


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
    size, source = round(100 * options.share), files.read(SOLUTIONS / NAME)
    source.cells = [cell for cell in source.cells if role(cell) != "experiment"]
    with tempfile.TemporaryDirectory() as folder:
        ours, stock = Path(folder, "ours"), Path(folder, "stock")
        for number, notebook in enumerate(submissions(source, size)):
            files.write(ours / "submitted" / f"student{number}" / NAME, notebook)
            if number % 10 == 0:
                files.write(ours / "tenth" / f"student{number}" / NAME, notebook)
        shutil.copytree(ours, stock)
        files.write(ours / "solutions" / NAME, source)
        settings = "from autograder.config import configure\nconfigure(get_config(), __file__)"
        files.write(ours / CONFIG, settings)
        files.write(stock / "source" / NAME, source)
        run(stock, "nbgrader", "generate_assignment", LESSON)
        theirs = (["nbgrader", step, LESSON] for step in ("autograde", "generate_feedback"))
        yield Row(
            f"Grade {size} submissions of {LESSON}, with feedback, on {cores()} cores",
            "stock nbgrader",
            4,
            partial(graded, ours, ["autograder", "grade", LESSON, "submitted"]),
            partial(graded, stock, *theirs),
            agree,
            partial(graded, ours, ["autograder", "grade", LESSON, "tenth"]),
            repeats=3,
            subprocesses=True,
        )
