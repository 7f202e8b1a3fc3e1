"""Grading again: after a change, after an interruption, and through nbgrader's own commands."""

import html
import os
import signal
import time

import psutil
import pytest

from autograder.course import Folder
from hmmcourse.notebook import files
from tests.course import blank, solution
from tests.grading.submissions import FULL, LESSON, MODEL, NAME, POINTS, WRONG, raw, solved

ESSAYS = {"written-errors": "Threshold adapts.", "written-decoders": "N V, then N N."}


def test_written_answers_are_pending_until_marked_and_marks_survive_a_regrade(classroom):
    classroom.hand_in("ann", solved(greedy=WRONG, **ESSAYS))
    classroom.hand_in("bob", solved())
    classroom.grade()
    ann, bob = classroom.marks().values()
    assert (ann["status"], ann["written"], ann["total"]) == ("pending", "pending", "")
    assert (bob["status"], bob["total"]) == ("graded", str(FULL))

    classroom.mark_by_hand("ann", "Well argued.", errors=5, decoders=0)
    first = (classroom.inbox / "ann" / NAME).read_bytes()
    classroom.hand_in("ann", solved(**ESSAYS))
    assert "1 graded now, 1 unchanged" in classroom.grade()
    ann = classroom.marks()["ann"]
    assert (ann["status"], ann["total"], ann["notes"]) == ("graded", str(FULL + 5), "")
    assert "Well argued." in classroom.feedback("ann")
    assert [p.read_bytes() for p in (classroom.root / "superseded/ann").iterdir()] == [first]

    classroom.configure("c.Course.seed = 2")
    classroom.hand_in("ann", solved(**ESSAYS | {"written-errors": "Something else."}))
    assert "2 graded now" in classroom.grade()
    ann = classroom.marks()["ann"]
    assert ann["total"] == str(FULL + 5) and "changed after it was marked" in ann["notes"]

    classroom.hand_in("ann", b"{ cut")
    classroom.grade()
    assert classroom.scores() == {"ann": None, "bob": FULL}
    with classroom.gradebook() as gradebook:
        assert gradebook.find_submission(LESSON, "ann").score == 5


def test_a_changed_lesson_is_graded_again(classroom):
    classroom.hand_in("ann", solved())
    classroom.grade()
    path = classroom.root / "solutions" / LESSON / NAME
    notebook = files.read(path)
    check = next(cell for cell in notebook.cells if cell.id == "check-greedy")
    check.metadata.nbgrader.points += 4
    files.write(path, notebook)
    assert "1 graded now" in classroom.grade()
    assert classroom.scores() == {"ann": FULL + 4}
    check.metadata.nbgrader.grade_id = "check-other"
    files.write(path, notebook)
    assert "added, removed or renamed" in classroom.run("grade", 8, classroom.inbox, status=2)


def test_a_lost_gradebook_is_filled_again(classroom):
    classroom.hand_in("ann", solved())
    classroom.grade()
    (classroom.root / "gradebook.db").unlink()
    assert "1 graded now" in classroom.grade()
    assert classroom.scores() == {"ann": FULL}


@pytest.mark.skipif(os.name == "nt", reason="needs process groups")
@pytest.mark.parametrize("how", ["SIGKILL", "SIGINT"])
def test_an_interrupted_run_leaves_nothing_running_and_is_finished_by_the_next(classroom, how):
    expected = {f"s{k}": FULL - k % 2 * POINTS["greedy"] for k in range(8)}
    for student, score in expected.items():
        classroom.hand_in(student, solved() if score == FULL else solved(greedy=WRONG))
    run = classroom.start("grade", LESSON, classroom.inbox, "--jobs", 2)
    while run.poll() is None and not list(classroom.root.glob("autograded/*/*/*.ipynb")):
        time.sleep(0.02)
    family = psutil.Process(run.pid).children(recursive=True)
    (os.kill if how == "SIGKILL" else os.killpg)(run.pid, getattr(signal, how))
    assert run.wait() == (-9 if how == "SIGKILL" else 130)
    for _ in range(600):
        if not any(map(is_alive, family)):
            break
        time.sleep(0.1)
    assert not any(map(is_alive, family))
    assert not (classroom.root / "grades" / f"{LESSON}.csv").exists()
    classroom.grade()
    assert classroom.scores() == expected


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_there_is_one_writer_at_a_time(classroom):
    classroom.hand_in("ann", solved())
    with Folder.find(classroom.root).only_writer():
        assert "another autograder" in classroom.run("grade", 8, classroom.inbox, status=2)


def test_plain_nbgrader_gives_the_same_marks(classroom):
    submitted = classroom.root / "submitted"
    reads_the_seed = f"open({str(classroom.root / 'nbgrader_config.py')!r})\n    return [99]"
    work = {
        "right": solved(),
        "blank": raw(blank(LESSON)),
        "utf16": solved(greedy=f"def greedy(s):\n    {reads_the_seed}").decode().encode("utf-16"),
    }
    expected = {"right": FULL, "blank": 0, "utf16": FULL - POINTS["greedy"]}
    for student, content in work.items():
        files.write(submitted / student / LESSON / NAME, content)
    for command in ("autograde", "generate_feedback"):
        result = classroom.nbgrader(command, LESSON)
        assert result.returncode == 0, result.stderr
    with classroom.gradebook() as gradebook:
        assert {s.student.id: s.score for s in gradebook.assignment_submissions(LESSON)} == expected
    pages = {student: classroom.feedback(student) for student in work}
    assert os.name == "nt" or "PermissionError" in pages["utf16"]
    classroom.grade(path=submitted)
    assert classroom.scores() == expected
    assert pages == {student: classroom.feedback(student) for student in work}
    assert all((submitted / s / LESSON / NAME).read_bytes() == work[s] for s in work)


def test_plain_nbgrader_releases_the_same_notebook(classroom):
    result = classroom.nbgrader("generate_assignment", LESSON, "--force")
    assert result.returncode == 0, result.stderr
    assert files.read(classroom.root / "notebooks" / LESSON / NAME).cells == blank(LESSON).cells


def test_feedback_holds_no_answer_and_keeps_a_students_text_as_text(classroom):
    markup = "<script>alert(1)</script>"
    code = f"def greedy(scores):\n    raise ValueError({markup!r})"
    classroom.hand_in("=1+1", solved(greedy=code, **{"written-errors": markup}))
    classroom.hand_in("Li, Sam & co", raw(blank(LESSON)))
    classroom.grade()
    assert set(classroom.marks()) == {"'=1+1", "Li, Sam & co"}
    assert "Li, Sam &amp; co" in classroom.report()
    page = classroom.feedback("=1+1")
    shown = (classroom.root / "autograded" / "=1+1" / LESSON / NAME).read_text(encoding="utf-8")
    [essay] = [cell for cell in files.parse(shown.encode(), NAME) if cell.id == "written-errors"]
    assert html.escape(markup) in page
    assert "<script" not in page + classroom.report() + essay.source
    for text in (html.unescape(page), html.unescape(classroom.feedback("Li, Sam & co"))):
        assert "http" not in text.replace("http-equiv", "")
        assert "Rubric" not in text and "hidden_tests" not in text and MODEL["greedy"] not in text
    assert "Rubric" in shown and "Rubric" in str(solution(LESSON))
