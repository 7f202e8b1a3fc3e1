"""Whatever state a file arrives in, it gets the right result: one class with one of each."""

import pytest

from tests.grading.classroom import Classroom
from tests.grading.submissions import FULL, LESSON, NAME, canvas_download, rows

ROWS = rows()
STUDENTS = {label: f"student_{1000 + k}" for k, label in enumerate(ROWS)}
pytestmark = pytest.mark.xdist_group("hand-ins")


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    room = Classroom(tmp_path_factory.mktemp("class"))
    room.download = room.root.parent / "submissions.zip"
    room.download.write_bytes(canvas_download(ROWS.values()))
    room.printed = room.run("grade", LESSON, room.download, "--jobs", 2)
    return room


@pytest.mark.parametrize("label", ROWS)
def test_submission(room, label):
    row, student = ROWS[label], STUDENTS[label]
    line = room.marks()[student]
    assert room.scores()[student] == row.score, room.feedback(student)
    assert row.note in line["notes"] and (row.note or not line["notes"])
    assert line["auto_max"] == str(FULL)
    if row.lost is None:
        assert (line["status"], line["total"]) == ("unreadable", "")
        assert "not a zero" in room.feedback(student) and student in room.printed
    else:
        with room.gradebook() as gradebook:
            assert gradebook.find_submission(LESSON, student).code_score == row.score


def test_the_download_is_unchanged_and_a_second_run_has_nothing_to_do(room):
    before = room.marks()
    assert f"0 graded now, {len(ROWS)} unchanged" in room.grade(path=room.download)
    assert room.marks() == before
    assert room.download.read_bytes() == canvas_download(ROWS.values())


@pytest.mark.parametrize(
    "label, words",
    [
        ("endless loop", "ran out of time"),
        ("segfault", "crashed"),
        ("syntax error", "SyntaxError"),
        ("crash in a helper of others", "right backtrace in place of yours"),
    ],
)
def test_feedback_names_the_cause(room, label, words):
    assert words in room.feedback(STUDENTS[label])


def test_feedback_names_a_result_that_is_too_large(classroom):
    classroom.configure("c.Course.time_factor = 5")  # copying 100 MB may outlast the tests' limit
    classroom.hand_in("eve", ROWS["huge result"].files[NAME])
    classroom.grade()
    assert "too large" in classroom.feedback("eve")


def test_the_report_lists_those_that_need_a_look(room):
    report = room.report()
    assert {label for label in ROWS if f"<td>{STUDENTS[label]}<" in report} == {
        label for label, row in ROWS.items() if row.note
    }
    assert "crashed" in report


def test_formgrader_keeps_the_submitted_plots_and_says_so(room):
    path = room.root / "autograded" / STUDENTS["many plots"] / LESSON / f"{LESSON}.ipynb"
    text = path.read_text(encoding="utf-8")
    assert text.count("image/png") == 3 and "Output as submitted" in text
