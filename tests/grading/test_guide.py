"""The instructor's guide, followed through a term."""

import csv
import re
import shlex
import shutil
import zipfile

import pytest

from autograder import marking
from hmmcourse.notebook import files
from hmmcourse.notebook.cells import grade_id, role
from tests.course import ROOT, blank, filled
from tests.grading import systems
from tests.grading.submissions import FULL, LESSON, POINTS, WRONG, raw, solved, zipped
from tests.grading.systems import Member

GUIDE = (ROOT / "docs" / "instructor-guide.md").read_text(encoding="utf-8")
FIRST = "02_entropy"
ANN, BOB = Member("Ann", "Li", 1001, "ali"), Member("Bob", "Wu", 1002, "bwu")


def blocks(language):
    return "".join(re.findall(rf"(?s)```{language}\n(.*?)```", GUIDE)).splitlines()


def essays(lesson):
    return {
        grade_id(c): "A model-written answer." for c in blank(lesson).cells if role(c) == "written"
    }


def give_full_marks(folder, lesson, **options):
    """In place of the person at the marking page."""
    with folder.gradebook() as gradebook:
        for submission in gradebook.assignment_submissions(lesson):
            for grade in submission.notebooks[0].grades:
                if grade.auto_score is None:
                    grade.manual_score, grade.needs_manual_grade = grade.max_score, False
        gradebook.db.commit()


@pytest.mark.long
def test_two_lessons_from_download_to_totals(classroom, tmp_path, monkeypatch):
    monkeypatch.setattr(marking, "serve", give_full_marks)
    shutil.rmtree(classroom.root)
    classroom.root = tmp_path
    first = {systems.canvas_name(ANN, 1, "a.ipynb"): raw(filled(FIRST, **essays(FIRST)))}
    second = {systems.canvas_name(ANN, 2): solved(**essays(LESSON))}
    second[systems.canvas_name(BOB, 3)] = solved(greedy=WRONG)
    for name, members in [("entropy.zip", first), ("viterbi.zip", second)]:
        files.write(tmp_path / name, zipped(members))
    files.write(tmp_path / "gradebook.csv", systems.canvas_sheet([ANN, BOB]))
    files.write(tmp_path / "times.csv", "student,time\n1001,2027-03-02 12:00 UTC\n")

    printed = {}
    for program, *args in (shlex.split(line, comments=True) for line in blocks("sh")):
        if program == "cd":
            classroom.root /= args[0]
            classroom.configure(*blocks("python"), "c.Course.slip_share = 0")
        elif program == "nbgrader":
            assert (done := classroom.nbgrader(*args)).returncode == 0, done.stderr
        else:
            printed[args[0]] = classroom.run(*args)

    assert f"mark {LESSON}" in printed["demo"]
    grades, bob = classroom.root / "grades", FULL - POINTS["greedy"]
    assert (grades / f"{LESSON}-upload.csv").read_text().split()[-1].endswith(f",{bob}")
    assert zipfile.ZipFile(grades / f"{LESSON}-feedback.zip").namelist() == list(second)
    with (grades / "totals.csv").open(encoding="utf-8", newline="") as file:
        assert [row[:5] for row in csv.reader(file)] == [
            ["student", "id", FIRST, LESSON, "total"],
            ["Li, Ann", "ali", "100", "100", "100"],
            ["Wu, Bob", "bwu", "missing", str(bob), f"{0.75 * bob:g}"],
        ]
