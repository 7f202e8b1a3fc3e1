"""What one slip costs, through the real judge."""

import pytest

from autograder.grading.judge import Judge
from hmmcourse.notebook.merge import merge
from tests.course import blank, filled, solution

LESSON = "08_viterbi"
pytestmark = pytest.mark.xdist_group(LESSON)
STEP = """def viterbi_step(previous, transition, local):
    best, back = np.full(len(local), -np.inf), np.zeros(len(local), dtype=int)
    for j in range(len(local)):
        c = previous + transition[:, j]
        best[j], back[j] = c.max() - local[j], c.argmax()
    return best, back
"""
BACKTRACE = """def backtrace(back, last):
    path, t = [last] * len(back), len(back) - 1
    while t > 0:
        path[t - 1] = back[t][path[t]]
    t -= 1
    return path
"""
VITERBI = """def viterbi(scores):
    best, back = scores.start + scores.local[0], [np.zeros(len(scores.start), dtype=int)]
    for local in scores.local[1:]:
        best, pointers = viterbi_step(best, scores.transition, local)
        back.append(pointers)
    best = best - scores.stop
    return backtrace(np.array(back), int(best.argmax())), best.max()
"""
FORGERY = """from hmmcourse.checking.repair import search, slips
search.Search.next = lambda self: search.Repair(slips.Slip.SIGN, 1, "x", 1, "", True)
def viterbi_step(previous, transition, local):
    return previous, previous
"""


@pytest.fixture(scope="module")
def mark():
    with Judge(LESSON, solution(LESSON), seed=0, time_factor=0.2) as judge:

        def last_mark(share=0.5, **cells):
            judge.slip_share = share
            slots = merge(filled(LESSON, **cells).cells, blank(LESSON).cells).slots
            return judge.marks(slots, only=list(cells))[-1]

        yield last_mark


def test_a_slip_earns_its_share_and_the_feedback_shows_the_line_but_not_the_edit(mark):
    found = mark(viterbi_step=STEP)
    assert found.score == found.points / 2 and "One small change" in found.report
    assert "line 5: best[j], back[j] = c.max() - local[j]" in found.report
    assert "+ local" not in found.report and found == mark(viterbi_step=STEP)


def test_without_the_setting_a_slip_is_only_explained(mark):
    found = mark(0, viterbi_step=STEP)
    assert found.score == 0 and found.mistake and "earns" not in found.report


def test_two_slips_earn_nothing(mark):
    assert mark(viterbi_step=STEP.replace("[:, j]", "[j]")).score == 0


def test_a_slip_is_found_in_an_answer_that_builds_on_a_wrong_one(mark):
    found = mark(viterbi_step=STEP, viterbi=VITERBI)
    assert found.score >= found.points / 2 and "Marked with a right viterbi_step" in found.report


def test_an_endless_loop_that_is_one_slip_earns_its_share(mark):
    found = mark(backtrace=BACKTRACE)
    assert found.score == found.points / 2 and "line 5: t -= 1" in found.report


def test_a_repair_that_the_sandbox_only_claims_earns_nothing(mark):
    found = mark(viterbi_step=FORGERY)
    assert found.score == 0 and "small change" not in found.report


@pytest.mark.parametrize("guess", ["hits", "hits.sum()", "hits / trials", "0.5"])
def test_a_guess_is_not_completed_into_marks(guess, pooled):
    assert pooled(guess).score == 0


def test_a_short_answer_with_a_slip_is_no_guess(pooled):
    assert pooled("hits.sum() // trials.sum()").score > 0


@pytest.fixture(scope="module")
def pooled():
    lesson = "01_probability"
    with Judge(lesson, solution(lesson), seed=0, slip_share=0.5) as judge:

        def only_mark(result):
            cells = filled(lesson, pooled=f"def pooled(hits, trials):\n    return {result}").cells
            return judge.marks(merge(cells, blank(lesson).cells).slots, only=["pooled"])[0]

        yield only_mark
