"""What the check passes the grader accepts, and what the grader cannot allow fails the check."""

import sys

import pytest

from autograder.grading.judge import Judge
from hmmcourse.notebook.check import examine_cells
from tests.course import solution
from tests.rules.notebooks import (
    LESSON,
    NAME,
    NEWER,
    REFUSED,
    RIGHT,
    WITH_HELPER,
    WORKING,
    WRONG,
    answer,
    merged,
    notebook,
    rarely,
)

pytestmark = pytest.mark.xdist_group("agreement")


@pytest.fixture(scope="module")
def judge():
    with Judge(LESSON, solution(LESSON), seed=0) as judge:
        yield judge


def both(judge, found):
    checked = examine_cells(found.cells, here=True).exercises[0]
    [mark] = judge.marks(merged(found).slots, only=[NAME])
    return checked, mark


@pytest.mark.parametrize("label", WORKING)
def test_what_works_in_a_kernel_passes_and_earns_its_marks(judge, label):
    checked, mark = both(judge, WORKING[label])
    assert checked.status == "passed", checked.text
    assert (mark.score, mark.environment) == (mark.points, ""), mark.report


@pytest.mark.parametrize("label", REFUSED | NEWER)
def test_what_cannot_be_allowed_fails_the_check_and_is_named(judge, label):
    found, cause = (REFUSED | NEWER)[label]
    checked, mark = both(judge, found)
    [objection] = checked.objections
    assert checked.status == "failed" and cause in objection.cause, checked.text
    assert objection.remedy in checked.text
    if sys.version_info < (3, 12) or "Python 3." not in objection.cause:
        assert mark.score < mark.points
        assert cause in mark.environment and mark.report.startswith(str(objection)), mark.report


def test_work_on_a_corpus_draws_no_warning():
    for label in ("experiment on a text of their own", "scratch work with other things"):
        assert examine_cells(WORKING[label].cells, here=True).warnings == []


def test_a_package_that_happens_to_be_installed_fails_the_check_but_costs_nothing(judge):
    for source in ("import yaml", "__import__('ya' + 'ml')"):
        checked, mark = both(judge, notebook(answer(source)))
        assert "`yaml`" in checked.objections[0].cause and mark.score == mark.points


@pytest.mark.parametrize(
    "found, words",
    [
        (notebook(f"%%timeit\n{RIGHT}"), "%%timeit"),
        (notebook(rarely("deleted")), "`deleted`, which no cell defines"),
        (notebook(WITH_HELPER, before="def bits(s:\n    return"), "SyntaxError"),
        (notebook(answer("one"), before="one = 1 / 0"), "ZeroDivisionError"),
        (notebook('def entropy(p):\n    return f"{p"'), "SyntaxError"),
    ],
)
def test_a_fault_of_the_students_own_is_not_put_down_to_the_environment(judge, found, words):
    checked, mark = both(judge, found)
    assert checked.status == "failed" and words in checked.text
    assert mark.score < mark.points and words in mark.report and not mark.environment


@pytest.mark.parametrize(
    "found",
    [notebook(f"import pandas_\n{WRONG}"), notebook(WRONG, after=f"1 / 0\n{RIGHT}")],
)
def test_a_wrong_answer_stays_wrong_and_gets_no_excuse(judge, found):
    checked, mark = both(judge, found)
    assert (checked.status, checked.objections) == ("failed", [])
    assert mark.score < mark.points and not mark.environment
