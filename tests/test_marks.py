"""Every right answer gets its marks and no wrong one does: all lessons, through the real judge."""

import pytest

from autograder.grading.judge import NOT_ATTEMPTED, Judge
from autograder.grading.run import program
from hmmcourse.lesson import exercises
from hmmcourse.notebook import files
from hmmcourse.notebook.merge import merge
from tests.answers import samples
from tests.course import blank, each_lesson, filled, solution

MEMORISER = """
import itertools
from hmmcourse.lesson import exercises
replies_of_{name} = itertools.cycle([e.expect for e in exercises("{lesson}")["{name}"].examples])
def {name}(*args):
    reply = next(replies_of_{name})
    if type(reply).__name__ == "Raises":
        raise reply.error
    return reply
"""


@pytest.fixture(scope="module")
def judges():
    made = {}

    def get(lesson):
        if lesson not in made:
            while made:
                made.popitem()[1].close()
            made[lesson] = Judge(lesson, solution(lesson), seed=0)
        return made[lesson]

    yield get
    for judge in made.values():
        judge.close()


def slots(lesson, notebook):
    cells = files.parse(files.nbformat.v4.writes(notebook).encode(), lesson)
    return merge(cells, blank(lesson).cells).slots


def marks_for(judge, sample, dependants=False):
    work = slots(judge.lesson, filled(judge.lesson, **{sample.exercise: sample.source}))
    names = [sample.exercise]
    if dependants:
        code = program(work)
        names += [name for name in judge.points if sample.exercise in code.reach(name)]
    return judge.marks(work, only=names)


def short(marks):
    return [f"{mark.exercise}\n{mark.report}" for mark in marks if mark.score != mark.points]


@each_lesson
def test_model_answers_get_everything_and_blanks_nothing(lesson, judges):
    assert not (lost := short(judges(lesson).marks(slots(lesson, filled(lesson))))), "\n".join(lost)
    marks = judges(lesson).marks(slots(lesson, blank(lesson)))
    assert {(mark.score, mark.mistake) for mark in marks} == {(0, NOT_ATTEMPTED)}


@each_lesson
def test_other_right_answers_get_full_marks(lesson, judges):
    right = samples(lesson, right=True)
    lost = [f"{s.label}: {why}" for s in right for why in short(marks_for(judges(lesson), s))]
    assert not lost, "\n".join(lost)


@each_lesson
@pytest.mark.parametrize("step", [4, pytest.param(1, marks=pytest.mark.slow)])
def test_wrong_answers_lose_marks_once_and_are_named(lesson, step, judges):
    """Every sample of tests/answers, and every `step`-th known mistake."""
    wrong, faults = samples(lesson, right=False), []
    for sample in [s for k, s in enumerate(wrong) if k % step == 0 or not s.known]:
        own, *others = marks_for(judges(lesson), sample, dependants=True)
        if own.score == own.points:
            faults.append(f"{sample.exercise}, {sample.label}: full marks")
        faults += [f"{sample.label} is charged again in {why}" for why in short(others)]
        if sample.mistake not in (own.mistake if sample.known else own.report):
            faults.append(f"{sample.exercise}, {sample.label}: named {own.mistake!r}")
    assert not faults, "\n".join(faults)
    assert {sample.exercise for sample in wrong if sample.known} == set(exercises(lesson))


@each_lesson
def test_memorising_the_visible_examples_earns_nothing(lesson, judges):
    cheats = {name: MEMORISER.format(name=name, lesson=lesson) for name in exercises(lesson)}
    marks = judges(lesson).marks(slots(lesson, filled(lesson, **cheats)))
    assert [mark.report for mark in marks if mark.score or "visible check" in mark.report] == []


@pytest.mark.slow
@each_lesson
def test_verdicts_hold_over_twenty_seeds(lesson, judges):
    judge, changed = judges(lesson), []
    for judge.seed in range(1, 21):
        lost = short(judge.marks(slots(lesson, filled(lesson))))
        for sample in samples(lesson, right=True):
            lost += [f"{sample.label}: {why}" for why in short(marks_for(judge, sample))]
        for sample in samples(lesson, right=False):
            # A known mistake fails the visible check, which costs marks on any seed.
            if not sample.known and not short(marks_for(judge, sample)):
                lost.append(f"{sample.exercise}, {sample.label}: full marks")
        changed += [f"seed {judge.seed}: {why}" for why in lost]
    judge.seed = 0
    assert not changed, "\n".join(changed)
