"""nbgrader's exchange, from release to feedback, in a course whose path looks like a pattern."""

import contextlib
import os

import pytest
from nbgrader.apps import NbGraderAPI

from autograder.course import Folder
from hmmcourse.notebook import files
from tests.grading.classroom import Classroom
from tests.grading.submissions import FULL, LESSON, NAME, solved

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the exchange needs Unix")
PICTURE = {"model.png": {"image/png": "iVBORw0KGgo="}}


def done(result):
    assert result["success"], result


@pytest.mark.long
@pytest.mark.parametrize("name, grader", [("nlp [2027]", "autograder"), ("[a]/b*", "nbgrader")])
def test_from_release_to_feedback(tmp_path, name, grader):
    room, home = Classroom(tmp_path, name), tmp_path / "home"
    for folder in (home, tmp_path / "exchange"):
        folder.mkdir()
    room.configure(
        'c.CourseDirectory.course_id = "nlp"',
        f"c.Exchange.root = {str(tmp_path / 'exchange')!r}",
        f"c.Exchange.cache = {str(tmp_path / 'cache')!r}",
    )
    source = files.read(path := room.root / "solutions" / LESSON / NAME)
    model = next(cell for cell in source.cells if cell.id == "written-errors")
    model.source, model.attachments = f"![](attachment:model.png) {model.source}", PICTURE
    files.write(path, source)

    api = NbGraderAPI(config=Folder.find(room.root).config)
    assert LESSON in api.get_source_assignments()
    done(api.generate_assignment(LESSON))
    done(api.release_assignment(LESSON))
    assert [p.name for p in (tmp_path / "exchange/nlp/outbound" / LESSON).iterdir()] == [NAME]

    def as_student(command):
        student = Folder.find(room.root)
        student.nbgrader.assignment_id = LESSON
        with contextlib.chdir(home):
            command(coursedir=student.nbgrader, authenticator=api.authenticator, parent=api).start()

    as_student(api.exchange.FetchAssignment)
    assert "model.png" not in (home / LESSON / NAME).read_text(encoding="utf-8")
    files.write(home / LESSON / NAME, solved())
    as_student(api.exchange.Submit)
    done(api.collect(LESSON))
    [student] = api.get_submitted_students(LESSON)
    if grader == "autograder":
        files.write(room.root / "submitted" / "by mail" / LESSON / NAME, b"{")
        room.grade(path=room.root / "submitted")
    else:
        done(api.autograde(LESSON, student))
        done(api.generate_feedback(LESSON, student))
    done(api.release_feedback(LESSON))
    as_student(api.exchange.FetchFeedback)
    [page] = home.glob(f"{LESSON}/feedback/*/{LESSON}.html")
    assert f"Total: {FULL} of" in page.read_text(encoding="utf-8")
