"""Opening a class in `autograder mark`, against the work that Formgrader's server does to list it.

The class is written straight into the gradebook, with model-written answers and no grading.
"""

import contextlib
import json
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path

from nbgrader.apps.api import NbGraderAPI
from playwright.sync_api import sync_playwright

from autograder.answers import fill
from autograder.course import Folder, init
from autograder.grading.assess import Assessed, Record
from autograder.grading.judge import Mark
from autograder.grading.rebuild import rebuild, written_answers
from autograder.grading.record import Ledger, register, task_for
from autograder.marking.questions import questions
from benchmarks.harness import Options, Row
from hmmcourse.notebook import files
from hmmcourse.notebook.cells import exercise_of, role
from hmmcourse.notebook.merge import merge

LESSON = "08_viterbi"


def enter(folder: Folder, class_: Mapping[str, Mapping[str, str] | bytes]) -> None:
    """Record each student's cells by nbgrader id, or whole notebook, without running anything."""
    task = task_for(folder, LESSON)
    marks = [
        Mark(exercise_of(cell), 0, cell.metadata.nbgrader.points)
        for cell in task.blank.cells
        if role(cell) == "check"
    ]
    with folder.gradebook() as gradebook:
        register(folder, LESSON, gradebook)
        ledger, tests = Ledger(folder, LESSON, gradebook), task.digest()
        for student, work in class_.items():
            raw = work if isinstance(work, bytes) else json.dumps(fill(task.blank, work)).encode()
            slots = merge(files.parse(raw, student), task.blank.cells).slots
            record = Record(student, "graded", tests=tests, marks=marks)
            record.written = written_answers(slots)
            answers = [slot for slot in slots if role(slot.cell) == "answer"]
            record.code = {exercise_of(slot.cell): slot.answer or "" for slot in answers}
            shown = json.dumps(rebuild(slots, marks, task.source))
            ledger.enter(Assessed(record, raw, shown), keep_copy=False)


@contextlib.contextmanager
def served(root: Path, *options: str) -> Iterator[tuple[str, subprocess.Popen[str]]]:
    """`autograder mark` in a process of its own, and the address that it prints."""
    program = str(Path(sys.executable).with_name("autograder"))
    command = [program, "mark", LESSON, "--no-browser", *options]
    with subprocess.Popen(command, cwd=root, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            yield server.stdout.readline().split()[-1], server
        finally:
            server.kill()


def generate(folder: Folder, size: int) -> None:
    """Each answer is some of the model's sentences. One in twenty is blank."""
    rng, asked = random.Random(0), questions(files.read(folder.lessons[LESSON]))
    sentences = {name: re.split(r"(?<=\.) ", question.model) for name, question in asked.items()}
    class_ = {
        f"student{number}": {
            name: " ".join(rng.sample(pool, min(4, len(pool)))) + f" $p_{{{number}}} < 1$."
            for name, pool in sentences.items()
            if rng.random() > 0.05
        }
        for number in range(size)
    }
    enter(folder, class_)


def agree(ours: int, theirs: int) -> str:
    assert ours == theirs > 0
    return "the same number of students"


def rows(options: Options) -> Iterator[Row]:
    size = round(300 * options.share)
    with tempfile.TemporaryDirectory() as root, sync_playwright() as playwright:
        init(Path(root))
        folder = Folder.find(Path(root))
        generate(folder, size)
        chromium = shutil.which("chromium") or shutil.which("google-chrome")
        page = playwright.chromium.launch(executable_path=chromium).new_page()

        def shown(address: str) -> int:
            page.goto(address)
            page.wait_for_selector("#answer .rendered")
            return int(page.inner_text("#summary").split()[2])

        def started() -> int:
            with served(folder.root) as (address, _):
                return shown(address)

        def listed() -> int:
            api = NbGraderAPI(folder.nbgrader, config=folder.config)
            return len(api.get_notebook_submissions(LESSON, LESSON))

        peer = "Formgrader's list, on its server alone"
        with served(folder.root) as (address, _):
            work = f"Open {size} students' answers in Chromium"
            yield Row(work, peer, None, lambda: shown(address), listed, agree, repeats=5)
        work = "The same, from typing the command"
        yield Row(work, peer, None, started, listed, agree, repeats=3)
