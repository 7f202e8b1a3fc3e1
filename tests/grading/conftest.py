import shutil

import pytest

from autograder.course import Folder
from autograder.grading import basis, grade, record
from tests.grading import stated
from tests.grading.classroom import Classroom
from tests.grading.submissions import LESSON


@pytest.fixture(scope="session")
def gradebook_file(tmp_path_factory):
    folder = Folder.find(Classroom(tmp_path_factory.mktemp("office")).root)
    with folder.gradebook() as gradebook:
        record.register(folder, LESSON, gradebook)
    return folder.root / "gradebook.db"


@pytest.fixture
def office(classroom, gradebook_file, monkeypatch):
    """A classroom in which no code is run, or digested: each notebook states its own mark."""
    monkeypatch.setattr(grade, "assess_all", stated.assess_all)
    monkeypatch.setattr(basis, "code", lambda lesson: [])
    shutil.copy(gradebook_file, classroom.root)
    return classroom
