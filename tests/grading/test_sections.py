"""A class in several sections, each with a sheet of its own."""

import pytest

from hmmcourse.notebook import files
from tests.grading import systems
from tests.grading.stated import losing
from tests.grading.submissions import FULL, LESSON
from tests.grading.systems import SYSTEMS, brightspace_name, canvas_name, moodle_name
from tests.grading.test_reports import OTHER, grade, totals
from tests.grading.test_second_thoughts import ANN, BOB, CY, DI, column

pytestmark = pytest.mark.long
MARK = str(FULL - 1)


def test_a_namesake_in_the_next_section_does_not_get_the_mark_too(office):
    grade(office, LESSON, brightspace_name, {m: losing(1) for m in (ANN, BOB, CY)})
    office.export(systems.brightspace_sheet([ANN, BOB]))
    rows, printed = office.export(systems.brightspace_sheet([ANN._replace(login="ann2"), CY]))
    assert column(rows[1:], -2) == ["", MARK]
    assert "several rows fit" in printed and "In another sheet:\n  Bob Li_2" in printed


def test_a_group_that_sent_nothing_does_not_get_its_namesakes_mark(office):
    sent = {
        member._replace(group=name, group_id=k): losing(1)
        for member, name, k in [(ANN, "Red", 7), (BOB, "Blue", 8)]
    }
    grade(office, LESSON, moodle_name, sent)
    sheet = (
        "Identifier,Full name,Status,Group,Grade\nParticipant 2,Bob Li,Submitted,Blue,\n"
        "Participant 3,Cy Li,No submission,Blue,\nParticipant 4,Di Li,No submission,Red,\n"
    )
    assert column(office.export(sheet)[0][1:]) == [MARK, MARK, ""]


def test_a_canvas_group_may_span_sections(office):
    team = [member._replace(group="Red") for member in (ANN, BOB, CY)]
    files.write(groups := office.root / "groups.csv", systems.canvas_groups(team))
    grade(office, OTHER, canvas_name, {ANN: losing(0, OTHER)})
    grade(office, LESSON, canvas_name, {team[0]: losing(1)})
    rows, _ = office.export(systems.canvas_sheet([CY, DI]), "--groups", groups)
    assert column(rows[2:]) == [MARK, ""]
    office.export(systems.canvas_sheet([ANN, BOB]), "--groups", groups)
    assert column(totals(office)[0], 2) == [MARK] * 3 + ["missing"]
    assert column(office.export(sheet := systems.canvas_sheet(team))[0][2:]) == [MARK] * 3
    files.write(office.root / "people.csv", "student,person\nred_1,3\n")
    assert "leaves out Li, Ann; Li, Bob" in office.export(sheet)[1]


def test_the_right_worksheet_takes_the_place_of_a_wrong_one(office):
    team = [member._replace(group="Red", group_id=9) for member in (ANN, BOB)]
    grade(office, OTHER, moodle_name, {ANN: losing(0, OTHER), BOB: losing(0, OTHER)})
    office.export(systems.moodle_sheet(team), lesson=OTHER)
    grade(office, LESSON, moodle_name, {team[0]: losing(1)})
    assert "Red_9: in none of the sheets" in totals(office)[1]
    office.export(systems.moodle_sheet(team))
    office.export(systems.moodle_sheet([member._replace(id=member.id + 10) for member in team]))
    assert column(totals(office)[0], 2) == [MARK] * 2
    grade(office, LESSON, moodle_name, {team[0]._replace(group="Reds and Blues"): losing(1)})
    assert list(office.marks()) == ["Red_9"]


@pytest.mark.parametrize("system", ["canvas", "moodle", "brightspace"])
def test_a_row_is_still_found_after_a_change_of_name(office, system):
    name, sheet, at = SYSTEMS[system]
    grade(office, LESSON, name, {ANN: losing(1)})
    office.export(sheet([ANN]))
    for _ in range(2):
        assert office.export(sheet([ANN._replace(last="Oy")]))[0][-1][at] == MARK
