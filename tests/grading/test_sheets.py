"""From each system's download to its filled sheet, and its feedback."""

import io
import json
import zipfile

import nbformat
import pytest

from hmmcourse.notebook import files
from tests.grading import systems
from tests.grading.stated import losing
from tests.grading.submissions import FULL, LESSON, NAME, zipped
from tests.grading.systems import SYSTEMS, Member

CLASS = [
    Member("Žofie", "Nová", 12, "1001"),
    Member("Sam", "Li", 13, "1002"),
    Member("Di", "Wu", 14, "1003"),
    Member("Al", "Oy", 15, "1004"),
]
TEAMS = [
    member._replace(group=group, group_id=number)
    for member, (group, number) in zip(CLASS, [("lab_1", 13), ("team_1", 12), ("team_1", 12)])
]
ESSAY = {"written-errors": "A model-written answer."}
PAGE = f"{LESSON}-feedback.html"
BACK = {
    "canvas": [f"novážofie_12_90_{NAME}", f"lisam_13_91_{NAME}"],
    "quiz": ["nov_ofie_12.html", "li_sam_13.html"],
    "moodle": [systems.moodle_name(member, file=PAGE) for member in CLASS[:2]],
    "blackboard": ["1001.html", "1002.html"],
    "brightspace": [systems.brightspace_name(member, file=PAGE) for member in CLASS[:2]],
}


def feedback(office, name=f"{LESSON}-feedback.zip"):
    with zipfile.ZipFile(office.root / "grades" / name) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.parametrize("system", SYSTEMS)
def test_from_the_download_to_the_sheet_and_back(office, system):
    name, sheet, at = SYSTEMS[system]
    work = [losing(1), losing(2), losing(3, **ESSAY)]
    office.grade(path=office.zip({name(m, 90 + k): work[k] for k, m in enumerate(CLASS[:3])}))
    rows, printed = office.export(sheet(CLASS))
    left = "Needs Grading" if system == "blackboard" else ""
    assert [row[at] for row in rows[-4:]] == [str(FULL - 1), str(FULL - 2), left, left]
    assert "Filled 2 of 4" in printed and "pending:" in printed and "not matched" not in printed

    assert "Held back, written answers pending:" in office.run("feedback", LESSON)
    sent = feedback(office)
    assert set(sent) == set(BACK[system])
    for lost, member in enumerate(BACK[system], 1):
        assert f"Total: {FULL - lost} of" in sent[member].decode()


def test_blackboards_sheet_keeps_its_form(office):
    office.grade(path=office.zip({systems.blackboard_name(CLASS[0]): losing(0)}))
    office.export(sheet := systems.blackboard_sheet(CLASS[:1]))
    filled = sheet.decode("utf-16").replace("Needs Grading", str(FULL)).encode("utf-16")
    assert (office.root / "grades" / f"{LESSON}-upload.csv").read_bytes() == filled
    letters = office.root / "letters.csv"
    letters.write_text(sheet.decode("utf-16").replace("100 Score] |71", "100 Letter] |71"), "utf-8")
    assert "not in points" in office.run("export", LESSON, letters, status=2)


def test_every_member_of_a_moodle_group_gets_its_mark(office):
    office.grade(path=office.zip({systems.moodle_name(m): losing(m.group_id) for m in TEAMS}))
    expected = [str(FULL - member.group_id) for member in TEAMS]
    assert [row[-1] for row in office.export(systems.moodle_sheet(TEAMS))[0][1:]] == expected

    german = "ID;Vollständiger Name;Status;Gruppe;Bewertung;Bestwertung\n" + "".join(
        f"Teilnehmer/in{m.id};{m.first} {m.last};Abgegeben;{m.group};;100,00\n" for m in TEAMS
    )
    assert [row[4] for row in office.export(german)[0][1:]] == expected

    rows, printed = office.export(systems.moodle_sheet(CLASS))
    assert not any(row[-1] for row in rows[1:])
    assert "team 1_12: the id 12 is that of Žofie Nová" in printed


def test_a_canvas_group_needs_its_members(office):
    sent = {systems.canvas_name(m, 900 + m.id): losing(m.group_id) for m in TEAMS[:2]}
    office.grade(path=office.zip(sent))
    rows, printed = office.export(systems.canvas_sheet(CLASS))
    assert not any(row[-1] for row in rows[2:]) and "--groups" in printed
    files.write(groups := office.root / "groups.csv", systems.canvas_groups(TEAMS))
    rows, _ = office.export(systems.canvas_sheet(CLASS), "--groups", groups)
    assert [row[-1] for row in rows[2:]] == [*(str(FULL - m.group_id) for m in TEAMS), ""]
    office.run("feedback", LESSON)
    assert set(feedback(office)) == {f"lab1_12_912_{NAME}", f"team1_13_913_{NAME}"}


def test_canvas_columns_may_be_split_or_reordered(office):
    office.grade(path=office.zip({systems.canvas_name(CLASS[1], 90): losing(0)}))
    for sheet, at in [
        ("LastName,FirstName,ID,Viterbi (2)\nPoints Possible,,,50\nLi,Sam,13,\n", 3),
        ('Viterbi (2),Section,ID,Student\n50,,,Points Possible\n,A,13,"Li, Sam"\n', 0),
        ("Autumn term\nStudent;ID;Viterbi (2)\n;;50\nSam Li;13\n", 2),
    ]:
        assert office.export(sheet)[0][-1][at] == str(FULL // 2)
    assert "that of Wu, Di" in office.export('Student,ID,Viterbi (2)\n"Wu, Di",13,\n')[1]


def test_namesakes_in_brightspace_wait_for_the_instructors_word(office):
    twins = [CLASS[1], CLASS[1]._replace(id=20, login="2002")]
    office.grade(path=office.zip({systems.brightspace_name(m): losing(m.id) for m in twins}))
    rows, printed = office.export(systems.brightspace_sheet(twins))
    assert [row[-2] for row in rows[1:]] == ["", ""] and "several rows fit" in printed
    files.write(office.root / "people.csv", "student,person\nSam Li_13,1002\nSam Li_20,#2002\n")
    rows, _ = office.export(systems.brightspace_sheet(twins))
    assert [row[-2] for row in rows[1:]] == [str(FULL - 13), str(FULL - 20)]
    files.write(office.root / "people.csv", "student,person\nSam Li 13,1002\n")
    assert "people.csv, row 2: no table of marks has" in office.run("totals", status=2)


@pytest.mark.parametrize("system", ["blackboard", "brightspace"])
def test_times_in_names_count_once_the_zone_is_given(office, system):
    office.configure(
        f'c.Course.due = {{"{LESSON}": "2027-03-01 12:00 UTC"}}',
        "c.Course.late_percent_per_day = 50",
    )
    path = office.zip({SYSTEMS[system][0](CLASS[0]): losing(0)})
    office.grade(path=path)
    [(student, row)] = office.marks().items()
    assert row["total"] == str(FULL) and "no time zone is set" in row["notes"]
    office.configure('c.Course.time_zone = "America/New_York"')
    office.run("report", LESSON)
    assert office.marks()[student]["total"] == str(FULL // 2)
    files.write(times := office.root / "t.csv", f"student,time\n{student},2027-03-01 11:00 UTC\n")
    office.grade("--times", times, path=path)
    assert office.marks()[student]["total"] == str(FULL)


def test_canvas_gets_back_the_kind_of_file_that_was_graded(office):
    sent = {"ann_1_90_a.pdf": b"%PDF", "ann_1_91_a.ipynb": losing(1), "flo.ipynb": losing(0)}
    office.grade(path=office.zip(sent | {"bob_2_92_b.zip": zipped({NAME: losing(2)})}))
    assert "to be sent by hand:\n  flo" in office.run("feedback", LESSON)
    back = feedback(office)
    assert set(back) == {"ann_1_91_a.ipynb", "bob_2_92_b.zip"}
    nbformat.validate(json.loads(back["ann_1_91_a.ipynb"]))
    assert zipfile.ZipFile(io.BytesIO(back["bob_2_92_b.zip"])).namelist()[0].endswith(".ipynb")
    assert list(feedback(office, f"{LESSON}-feedback-by-hand.zip")) == ["flo.html"]
    download = office.root.parent / "download.zip"
    assert "overwritten" in office.run("feedback", LESSON, "--output", download, status=2)
