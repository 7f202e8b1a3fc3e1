"""The lessons of this checkout, and notebooks filled in from them."""

import functools
from pathlib import Path

import pytest

from autograder import answers
from hmmcourse.notebook import files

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
    return answers.model_answers(solution(lesson))


def filled(lesson, /, **cells):
    """The released notebook with the model's code, except in the cells named."""
    return answers.fill(blank(lesson), model_answers(lesson) | cells)
