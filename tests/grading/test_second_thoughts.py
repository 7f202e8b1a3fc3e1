"""Classes change between downloads, and instructors pick the wrong file."""

import pytest

from hmmcourse.notebook import files
from tests.grading import systems
from tests.grading.stated import losing
from tests.grading.submissions import FULL, LESSON, NAME
from tests.grading.systems import Member, brightspace_name, canvas_name, moodle_name
from tests.grading.test_reports import OTHER, grade, totals

pytestmark = pytest.mark.long
ANN, BOB, CY, DI = (
    Member(name, "Li", k, name.lower()) for k, name in enumerate(["Ann", "Bob", "Cy", "Di"], 1)
)
ESSAY = {"written-errors": "A model-written answer."}


def column(rows, at=-1):
    return [row[at] for row in rows]


def test_a_namesake_who_left_gives_no_one_their_mark(office):
    twin = ANN._replace(id=9, login="ann2")
    grade(office, LESSON, brightspace_name, {ANN: losing(1), BOB: losing(2)})
    office.export(sheet := systems.brightspace_sheet([twin, BOB]))  # nothing tells them apart yet
    grade(office, OTHER, brightspace_name, {twin: losing(0, OTHER)})
    rows, printed = totals(office)
    assert [row[1:3] for row in rows[:2]] == [("missing", str(FULL - 1)), ("88", "missing")]
    assert "may be ann2 of the sheet" in printed
    rows, printed = office.export(sheet)
    assert column(rows[1:], -2) == ["", str(FULL - 2)] and "also fits Ann Li_9" in printed
    files.write(office.root / "people.csv", "student,person\nAnn Li_9,ann2\n")
    assert column(office.export(sheet)[0][1:], -2) == ["", str(FULL - 2)]
    assert column(office.export(sheet, lesson=OTHER)[0][1:], -2) == ["88", ""]


@pytest.mark.parametrize("both", [True, False])
def test_the_order_of_names_is_that_of_the_whole_download(office, both):
    one, other = Member("Kim", "Lee", 7, "a"), Member("Lee", "Kim", 8, "b")
    grade(office, LESSON, brightspace_name, {m: losing(m.id) for m in (ANN, BOB, one)})
    rows, _ = office.export(systems.brightspace_sheet([ANN, BOB, other, *[one] * both]))
    assert column(rows[3:], -2) == ["", *[str(FULL - 7)] * both]


def test_an_older_canvas_download_is_passed_over(office):
    office.grade(path=office.zip({canvas_name(ANN, 92): losing(1)}))
    assert "stands" in office.grade(path=(old := office.zip({canvas_name(ANN, 91): losing(9)})))
    assert office.scores() == {"liann_1": FULL - 1}
    office.grade("--latest", path=old)
    assert office.scores() == {"liann_1": FULL - 9}


def test_where_names_give_no_order_a_lower_mark_is_pointed_out(office):
    office.grade(path=(new := office.zip({moodle_name(ANN): losing(1)}, "new.zip")))
    printed = office.grade(path=office.zip({moodle_name(ANN): losing(9)}))
    assert f"it replaces a file that scored {FULL - 1}" in printed
    assert "--latest" in office.grade(path=new)
    office.grade("--latest", path=new)
    assert office.scores() == {"Ann Li_1": FULL - 1}


def test_a_group_hands_in_again_under_another_id(office):
    team = [member._replace(group="Red") for member in (ANN, BOB, CY)]
    files.write(groups := office.root / "groups.csv", systems.canvas_groups(team))
    grade(office, OTHER, canvas_name, {ANN: losing(0, OTHER)})
    grade(office, LESSON, canvas_name, {team[0]: losing(9)})
    office.export(sheet := systems.canvas_sheet(team), "--groups", groups)
    printed = office.grade(path=office.zip({canvas_name(team[1], 990): losing(1)}))
    assert f"autograder withdraw {LESSON} red_1" in printed
    rows, printed = totals(office)
    assert column(rows) == [""] * 3 and "may be red_1 or red_2" in printed
    files.write(people := office.root / "people.csv", "student,person\nred_2,1\nred_2,2\nred_2,3\n")
    assert column(totals(office)[0], 2) == [str(FULL - 1)] * 3
    people.unlink()
    office.run("withdraw", LESSON, "red_1")
    assert column(totals(office)[0], 2) == [str(FULL - 1)] * 3
    assert column(office.export(sheet)[0][2:]) == [str(FULL - 1)] * 3  # the groups are remembered


def test_a_new_address_is_not_taken_for_a_new_person(office):
    moved = BOB._replace(id=7, login="robert")
    grade(office, OTHER, moodle_name, {BOB: losing(0, OTHER)})
    grade(office, LESSON, moodle_name, {moved: losing(0)})
    office.export(systems.moodle_sheet([BOB]), lesson=OTHER)
    office.export(systems.moodle_sheet([moved]))
    rows, printed = totals(office)
    assert column(rows) == ["", ""] and "may be robert@example.org" in printed
    files.write(office.root / "people.csv", "student,person\nBob Li_2,robert@example.org\n")
    assert totals(office)[0] == [("Bob Li", "88", str(FULL), "88")]


def test_a_new_name_in_the_same_moodle_assignment_keeps_its_manual_marks(office):
    others = {BOB: losing(0), CY: losing(0)}
    grade(office, LESSON, moodle_name, {ANN: losing(9, **ESSAY), **others})
    office.mark_by_hand("Ann Li_1", errors=0.5)
    grade(office, LESSON, moodle_name, {ANN._replace(last="Oy"): losing(1, **ESSAY), **others})
    assert len(marks := office.marks()) == 3 and marks["Ann Li_1"]["total"] == str(FULL - 0.5)


def test_another_assignments_worksheet_gets_no_marks(office):
    twin = ANN._replace(id=9, login="ann2")
    grade(office, LESSON, moodle_name, {m: losing(m.id) for m in (ANN, BOB, CY)})
    other = [twin._replace(id=1), BOB._replace(id=3), CY._replace(id=2)]
    rows, printed = office.export(systems.moodle_sheet(other))
    assert column(rows[1:]) == [""] * 3 and "another assignment's" in printed


def test_a_sheet_that_a_spreadsheet_damaged_leaves_no_trace(office):
    bond = Member("José", "Núñez", 7, "007")
    grade(office, OTHER, systems.blackboard_name, {ANN: losing(0, OTHER)})
    grade(office, LESSON, systems.blackboard_name, {ANN: losing(0), bond: losing(0)})
    for member in (bond._replace(login="7"), bond):
        office.export(systems.blackboard_sheet([ANN, member]))
    assert column(totals(office)[0], 0) == ["Li, Ann", "Núñez, José"]
    grade(office, LESSON, moodle_name, {bond: losing(0)})
    assert "lost letters" in office.export(systems.moodle_sheet([bond._replace(last="Nú?ez")]))[1]


def test_the_sheets_own_grades_are_pointed_out_and_the_excused_get_no_zero(office):
    grade(office, OTHER, canvas_name, {m: losing(0, OTHER) for m in (ANN, BOB, CY, DI)})
    grade(office, LESSON, canvas_name, {ANN: losing(0)})
    rows = systems.canvas_sheet([ANN, BOB, CY, DI]).splitlines()
    office.export("\n".join(map(str.__add__, rows, ["", "", "", "EX", "45", "0"])))
    rows, printed = totals(office)
    assert [row[2:] for row in rows[1:]] == [("excused", "88"), *[("missing", "44")] * 2]
    assert printed.count("own grade") == 1 and "own grade, 45" in printed


def test_what_is_withdrawn_is_kept_and_can_come_back(office):
    path = office.zip({moodle_name(ANN): (work := losing(1, **ESSAY)), moodle_name(BOB): b"{"})
    office.hand_in("cy", losing(0))
    office.grade()
    office.grade(path=path)
    office.mark_by_hand("Ann Li_1", "Well put.", errors=0.5)
    assert "no student 'ann'" in office.run("withdraw", LESSON, "cy", "ann", status=2)
    assert "no one" in office.run("withdraw", LESSON, status=2)
    office.run("withdraw", LESSON, "Ann Li_1", "--unreadable")
    assert list(office.marks()) == ["cy"]
    assert "0 graded now" in office.grade(path=office.root / "submitted")
    kept = office.root / "withdrawn" / "Ann Li_1" / f"{LESSON}-1" / "submitted" / NAME
    assert kept.read_bytes() == work
    office.run("withdraw", LESSON, "cy")
    with office.gradebook() as gradebook:
        assert [s.student_id for s in gradebook.assignment_submissions(LESSON)] == ["Ann Li_1"]
    assert "changed after" not in office.grade(path=path)
    assert office.marks()["Ann Li_1"]["total"] == str(FULL - 0.5)
    assert "Well put." in office.feedback("Ann Li_1")
    office.run("withdraw", LESSON, "Ann Li_1")
    rewritten = losing(1, **{"written-errors": "Another."})
    assert "changed after" in office.grade(path=office.zip({moodle_name(ANN): rewritten}))


def test_a_manual_mark_on_a_changed_answer_is_pointed_out(office):
    grade(office, LESSON, canvas_name, {ANN: losing(0, **ESSAY)})
    office.mark_by_hand("liann_1", errors=2)
    note = "written-errors changed after it was marked"
    assert note in office.grade(path=office.zip({canvas_name(ANN, 990): losing(0)}))
    assert note in office.export(systems.canvas_sheet([ANN]))[1] and note in office.run("totals")


def test_lateness_is_told_truly(office):
    office.configure(f'c.Course.due = {{"{LESSON}": "2027-03-01 12:00 UTC"}}')
    times = "student,time\n1,2027-03-01 12:00:30 UTC\n2,2027-03-01 11:00 UTC\n"
    files.write(listed := office.root / "times.csv", times)
    sent = {f"ann_LATE_1_91_{NAME}": losing(0), f"bob_LATE_2_92_{NAME}": losing(0)}
    office.grade("--times", listed, path=office.zip(sent))
    assert office.marks()["ann_1"]["notes"] == "1 min late"
    assert "Canvas marks it late" in office.marks()["bob_2"]["notes"]
