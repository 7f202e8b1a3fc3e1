"""The lessons of this checkout, and notebooks filled in from them."""

import copy
import functools
from pathlib import Path

import pytest

from autograder.answers import MARKERS
from hmmcourse.notebook import files
from hmmcourse.notebook.cells import grade_id, role

ROOT = Path(__file__).parents[1]
LESSONS = list(files.lessons_in(ROOT / "solutions"))
# A lesson's tests share a worker, and so its judge and cases.
each_lesson = pytest.mark.parametrize(
    "lesson", [pytest.param(name, marks=pytest.mark.xdist_group(name)) for name in LESSONS]
)


@functools.cache
def solution(lesson):
    return files.read(ROOT / "solutions" / lesson / f"{lesson}.ipynb")


@functools.cache
def blank(lesson):
    return files.read(ROOT / "notebooks" / lesson / f"{lesson}.ipynb")


def model_answers(lesson):
    return {
        grade_id(cell): "\n".join(
            line for line in cell.source.splitlines() if not any(m in line for m in MARKERS)
        )
        for cell in solution(lesson).cells
        if role(cell) == "answer"
    }


def filled(lesson, **answers):
    """The released notebook with the model's code, except in the cells named."""
    notebook = copy.deepcopy(blank(lesson))
    answers = model_answers(lesson) | answers
    for cell in notebook.cells:
        cell.source = answers.get(grade_id(cell), cell.source)
    return notebook
