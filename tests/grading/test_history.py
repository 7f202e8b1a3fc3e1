"""Nothing stale is used, and nothing is lost when a class is graded again."""

import shutil

import pytest

from autograder.grading import basis
from hmmcourse.notebook import files
from tests.grading import systems
from tests.grading.stated import losing
from tests.grading.submissions import FULL, LESSON, NAME, POINTS
from tests.grading.systems import SYSTEMS, Member

pytestmark = pytest.mark.long
ANN, BOB = Member("Ann", "Li", 1, "ali"), Member("Bob", "Wu", 2, "bwu")
SHEET = systems.canvas_sheet([ANN, BOB])


def canvas(office, ann, bob):
    sent = {systems.canvas_name(ANN, 91): ann, systems.canvas_name(BOB, 92): bob}
    return office.zip(sent)


@pytest.mark.parametrize("system", ["canvas", "brightspace"])
def test_grading_the_course_folders_own_copies_keeps_the_ids(office, system):
    name, sheet, at = SYSTEMS[system]
    path = office.zip({name(ANN, 91, "a.ipynb"): losing(1), name(BOB, 92): b"{"})
    office.grade(path=path)
    before = office.marks()
    office.configure("c.Course.seed = 2")
    assert "1 graded now" in office.grade(path=office.root / "submitted")
    assert office.export(sheet([ANN, BOB]))[0][-2][at] == str(FULL - 1)
    assert office.marks() == before
    assert "send by hand" not in office.run("feedback", LESSON)
    assert "stands" not in office.grade(path=path)


@pytest.mark.parametrize("how", ["a file", "a folder", "in submitted/"])
def test_a_correction_stands_against_the_old_download(office, tmp_path, how):
    path = canvas(office, losing(9) if how == "in submitted/" else b"{ cut", losing(2))
    office.grade(path=path)
    if how == "a file":
        files.write(tmp_path / "liann_1.ipynb", losing(1))
        office.grade(path=tmp_path / "liann_1.ipynb")
    elif how == "a folder":
        office.hand_in("liann_1", losing(1))
        office.grade()
    else:
        files.write(office.root / "submitted" / "liann_1" / LESSON / NAME, losing(1))
    for seed in (1, 2):
        office.configure(f"c.Course.seed = {seed}")
        assert "liann_1: the later or corrected file stands" in office.grade(path=path)
        assert office.scores() == {"liann_1": FULL - 1, "wubob_2": FULL - 2}
    assert "passed over" in office.marks()["liann_1"]["notes"]
    assert "passed over" not in office.feedback("liann_1")
    assert "Filled 2 of 2" in office.export(SHEET)[1]

    printed = office.grade(path=canvas(office, losing(5), losing(2)))
    assert "replaces the file that you graded" in printed
    assert office.scores()["liann_1"] == FULL - 5


def test_an_earlier_attempt_counts_only_if_graded_by_itself(office, tmp_path):
    first = systems.blackboard_name(ANN, day=1)
    office.grade(path=office.zip({systems.blackboard_name(ANN, day=2): losing(2)}))
    assert "stands" in office.grade(path=office.zip({first: losing(1)}))
    assert office.scores() == {"ali": FULL - 2}
    files.write(tmp_path / first, losing(1))
    office.grade(path=tmp_path / first)
    both = {first: losing(1), systems.blackboard_name(ANN, day=2): losing(2)}
    assert "stands" in office.grade(path=office.zip(both))
    assert office.scores() == {"ali": FULL - 1}


def test_a_student_may_go_back_to_an_earlier_file(office):
    for attachment, lost in enumerate([1, 2, 1], 91):
        office.grade(path=office.zip({systems.canvas_name(ANN, attachment): losing(lost)}))
        assert office.scores() == {"liann_1": FULL - lost}


def test_a_new_name_is_the_same_student_but_a_group_with_their_number_is_not(office):
    for member in [ANN, ANN._replace(last="Oy"), ANN._replace(group="Red", group_id=1)]:
        office.grade(path=office.zip({systems.moodle_name(member): losing(len(member.group))}))
    assert office.scores() == {"Ann Li_1": FULL, "Red_1": FULL - 3}
    office.grade(path=office.zip({systems.moodle_name(ANN._replace(first="Bo")): losing(9)}))
    assert office.scores() == {"Ann Li_1": FULL, "Bo Li_1": FULL - 9, "Red_1": FULL - 3}
    assert "Filled 1" in office.export(systems.moodle_sheet([ANN._replace(last="Oy")]))[1]


@pytest.mark.parametrize("change", ["points", "seed", "slips", "hidden tests"])
def test_stale_marks_are_refused_until_they_are_made_anew(office, tmp_path, monkeypatch, change):
    office.grade(path=canvas(office, losing(0), losing(0)))
    if change == "points":
        office.set_points("check-greedy", 0)
    elif change == "hidden tests":
        files.write(tmp_path / "package" / "hidden" / f"l{LESSON}.py", "# edited")
        monkeypatch.setattr(basis, "INSTRUCTOR", tmp_path / "package")
    else:
        office.configure("c.Course.seed = 2" if change == "seed" else "c.Course.slip_share = 1")
    files.write(sheet := tmp_path / "sheet.csv", SHEET)
    for command in [("export", 8, sheet), ("report", 8), ("feedback", 8), ("totals",)]:
        assert f"autograder grade {LESSON} submitted" in office.run(*command, status=2)
    office.hand_in("cy", losing(0))
    assert "3 graded now" in office.grade()
    assert set(office.scores().values()) == {FULL - POINTS["greedy"] * (change == "points")}
    assert "Filled 2 of 2" in office.export(SHEET)[1]


def test_an_upgrade_or_new_wording_voids_no_mark(office, tmp_path, monkeypatch):
    office.grade(path=canvas(office, losing(0), losing(0)))
    notebook = files.read(path := office.root / "solutions" / LESSON / NAME)
    notebook.cells[0].source += "\n\nOne more sentence."
    files.write(path, notebook)
    monkeypatch.setattr(basis, "INSTRUCTOR", tmp_path / "package")
    monkeypatch.setattr(basis, "version", lambda name: "99")
    assert "Filled 2 of 2" in office.export(SHEET)[1]


def test_a_stale_mark_with_no_file_left_is_no_mark(office):
    office.grade(path=canvas(office, losing(0), losing(0)))
    shutil.rmtree(office.root / "submitted")
    office.set_points("check-greedy", 1)
    assert "Filled 0 of 2" in office.export(SHEET)[1]
    assert {(row["status"], row["total"]) for row in office.marks().values()} == {("stale", "")}


@pytest.mark.parametrize("mark, points", [(5, 2), (55, 6)], ids=["lowered", "mistyped"])
def test_a_mark_above_its_maximum_is_flagged(office, mark, points):
    office.grade(path=canvas(office, losing(0), losing(0)))
    office.mark_by_hand("liann_1", errors=mark)
    office.set_points("written-errors", points)
    note = f"written-errors has the mark {mark}, above its maximum of {points}"
    assert note in office.export(SHEET)[1] and note in office.report()
    row = office.marks()["liann_1"]
    assert (row["notes"], row["written"]) == (note, str(mark))
