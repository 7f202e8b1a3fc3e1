"""A course folder that the first release graded, and that was then marked by hand.

It has one lesson, without its outputs, and four model-written submissions from Canvas.
"""

import importlib
import shutil
import tarfile
from pathlib import Path

import pytest

from hmmcourse.notebook import files
from tests.grading.submissions import LESSON, NAME

SHEET = 'Student,ID,Viterbi (1)\n"Nová, Ann",1,\n"Li, Bob",2,\n"Oy, Cy",3,\n"Wu, Di",4,\n'
TOTALS = ["95.5", "80.75", "", ""]


@pytest.fixture
def old(classroom):
    shutil.rmtree(classroom.root)
    with tarfile.open(Path(__file__).with_name("format_1.tar.xz")) as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            files.write(classroom.root / member.name, archive.extractfile(member).read())
    return classroom


def totals(room):
    return [row[2] for row in room.export(SHEET)[0][1:]]


def test_it_opens_with_all_its_marks(old):
    before = old.marks()
    assert totals(old) == TOTALS
    for student, row in old.marks().items():
        assert before[student].items() <= row.items()
    assert "Well argued." in old.feedback("nováann_1") and old.marks()["libob_2"]["greedy"] == "3"
    assert "grade the download again" in old.run("feedback", LESSON)
    assert "4 people" in old.run("totals")

    old.configure("c.Course.seed = 2")
    assert "other points, tests or seed" in old.run("report", LESSON, status=2)
    assert "3 graded now" in old.grade(path=old.root / "submitted")
    assert totals(old) == TOTALS


def test_a_submission_can_be_withdrawn_from_it_and_come_back(old):
    old.run("withdraw", LESSON, "nováann_1")
    assert totals(old) == ["", *TOTALS[1:]]
    old.hand_in("nováann_1", next(old.root.glob(f"withdrawn/*/*/submitted/{NAME}")).read_bytes())
    assert "changed after" not in old.grade()
    assert totals(old) == TOTALS


@pytest.mark.parametrize("change", ["points", "given code"])
def test_it_is_refused_after_a_change_to_the_lesson(old, change):
    path = old.root / "solutions" / LESSON / NAME
    original = path.read_bytes()
    if change == "points":
        old.set_points("check-greedy", 0)
    else:
        files.write(path, original.replace(b"import numpy as np", b"import numpy as np, math", 1))
    assert "other points, tests or seed" in old.run("report", LESSON, status=2)
    files.write(path, original)
    assert totals(old) == TOTALS


@pytest.mark.parametrize(
    "module, names",
    {
        "assess": "FORMAT Record Assessed Task files_digest assess",
        "choose": "Chosen Search choose LARGEST_FILE",
        "collect": "Entry Submission MOODLE CANVAS archive listing safe_id from_lms unwrapped",
        "deadlines": "DailyPenalty parse_time read_times settle",
        "export": "Line plain value letters find_column canvas moodle layout pair export",
        "grade": "keep_known_ids outdated known_times grade",
        "plugins": "Grader Feedback register_lessons",
        "record": "Ledger register task_for",
        "report": "COLUMNS PAGES points titles feedback table class_report publish refresh",
        "sheet": "Sheet as_text number",
        "standing": "Item Standing standing",
    }.items(),
)
def test_its_names_still_import(module, names):
    assert set(names.split()) <= set(dir(importlib.import_module(f"autograder.{module}")))
