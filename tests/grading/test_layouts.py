"""Whose files a download holds, where single names do not tell."""

import pytest

from autograder.grading import collect as collecting
from autograder.grading.choose import choose
from autograder.lms.brightspace import local_time
from autograder.lms.names import agrees
from hmmcourse.notebook import files
from tests.course import LESSONS, blank
from tests.grading.submissions import LESSON, NAME, solved, zipped

WHEN = "attempt_2027-03-01-10-30-00"
DOWNLOADS = {
    "quiz": {
        f"li_sam101_question_77_9001_{NAME}": "canvas:101",
        f"wu_di102_question_77_9002_{NAME}": "canvas:102",
    },
    "quiz, no ASCII letters": {
        "_5_question_7_91_a.ipynb": "canvas:5",
        "_6_question_7_92_a.ipynb": "canvas:6",
    },
    "groups with one number": {
        f"team_1_101_9001_{NAME}": "canvas:101",
        f"lab_1_102_9002_{NAME}": "canvas:102",
    },
    "numbered groups": {
        "team_1_101_9001_a.ipynb": "canvas:101",
        "team_2_LATE_102_9002_a.ipynb": "canvas:102",
        "team_3_103_text.html": "canvas:103",
    },
    "files that begin with a number": {
        f"lisam_101_9001_20271234_{NAME}": "canvas:101",
        f"wudi_102_9002_20275678_{NAME}": "canvas:102",
    },
    "a Canvas file named like Moodle's": {
        "ann_1_91_Ann_5_assignsubmission_file_a.ipynb": "canvas:1",
        "bob_2_92_a.ipynb": "canvas:2",
        "cy_3_93_a.ipynb": "canvas:3",
    },
    "numbers as usernames": {f"HW_2_{k}_{WHEN}_{NAME}": f"blackboard:{k}" for k in (11, 12, 13)},
    "Blackboard in Dutch": {
        f"Week_1_2_{name}_poging_2027-03-01-10-30-00_a.ipynb": f"blackboard:{name}"
        for name in ("a_de_wit", "b.bos@uni.example")
    },
    "Brightspace without folders": {
        "7-99 - Li Sam 1012- Mar 1, 2027 926 PM - a - b.ipynb": "brightspace:7",
        "8-99 - Wu - Oy, Di - 1 March, 2027 2126 - a.ipynb": "brightspace:8",
    },
    "sections": {
        "A/ann_1_91_a.ipynb": "canvas:1",
        "A/bob_2_92_a.ipynb": "canvas:2",
        "B/cy_3_93_a.ipynb": "canvas:3",
    },
    "a Moodle group and a person": {
        "Red_12_assignsubmission_file/a.ipynb": "moodle:12",
        "Sam Li_12_assignsubmission_file/a.ipynb": "moodle:12",
        "Default group_assignsubmission_file/a.ipynb": "moodle:",
    },
}


def collect(tmp_path, members, name="download.zip", layout=None):
    files.write(tmp_path / name, zipped(members))
    return collecting.collect(tmp_path / name, LESSON, LESSONS, layout)[0]


def contents(submission):
    return [entry.open().read().decode() for entry in submission.entries]


@pytest.mark.parametrize("label", DOWNLOADS)
def test_each_person_is_one_student(tmp_path, label):
    found = collect(tmp_path, {name: name.encode() for name in DOWNLOADS[label]})
    assert {name: s.lms for s in found for name in contents(s)} == DOWNLOADS[label]
    assert len({s.student for s in found}) == len(DOWNLOADS[label])


def test_a_receipt_tells_the_username_from_the_title(tmp_path):
    members = {f"HW_s_{k}_{WHEN}_{NAME}": b"" for k in (1, 2)}
    members[f"HW_s_1_{WHEN}.txt"] = b"Name: Sam (Sammy) Li (s_1)\r\nAssignment: HW\r\n"
    assert [s.student for s in collect(tmp_path, members)] == ["s_1", "s_2"]


@pytest.mark.parametrize(
    "early, late",
    [
        ("7-99 - Sam Li - Sep 24, 2024 926 PM/", "7-99 - Sam Li - Oct 1, 2024 1205 AM/"),
        ("7-99 - Sam Li - Oct 1, 2024 1205 AM/", "7-99 - Sam Li - Oct 1, 2024 105 AM/"),
        (f"HW_sli_{WHEN}_", "HW_sli_attempt_2027-03-01-10-30-01_"),
    ],
)
def test_the_latest_attempt_counts(tmp_path, early, late):
    members = {f"{late}a.ipynb": b"late", f"{early}z.ipynb": b"early", "index.html": b""}
    [submission] = collect(tmp_path, members)
    assert contents(submission) == ["late"] and "latest of 2 attempts" in submission.notes[0]


def test_attempts_with_unreadable_times_are_not_ordered(tmp_path):
    names = [f"7-99 - Sam Li - {day} août 2024 2126/{day}.ipynb" for day in (9, 10)]
    [submission] = collect(tmp_path, dict.fromkeys(names, b""))
    assert len(submission.entries) == 2 and not submission.attempt
    assert "cannot be read" in submission.notes[0]


@pytest.mark.parametrize(
    "text", ["Sep 4, 2024 1226 PM", "4 September, 2024 12:26 p.m.", "Sept. 4, 2024 1226"]
)
def test_brightspace_times(text):
    assert local_time(text) == "2024-09-04 12:26:00"


@pytest.mark.parametrize(
    "name, members, students",
    [
        ("eve.zip", [f"work/{NAME}"], ["eve"]),
        ("li.zip", [NAME, "notes.txt"], ["li"]),
        ("eve.zip", ["my stuff/final.ipynb"], ["eve"]),
        ("eve.zip", [f"work/{k}/{k}.ipynb" for k in LESSONS], ["eve"]),
        ("eve_7_91_work.zip", [f"work/{NAME}"], ["eve_7"]),
        ("submissions.zip", [f"ann/{NAME}"], ["ann"]),
        ("week.zip", ["hw_1001.ipynb", "hw_1002.ipynb"], ["hw_1001", "hw_1002"]),
    ],
)
def test_one_students_zip_is_named_after_itself(tmp_path, name, members, students):
    assert [s.student for s in collect(tmp_path, dict.fromkeys(members, b""), name)] == students


@pytest.mark.parametrize(
    "members, students",
    [
        (["Monday/ann.ipynb", "Monday/bob.ipynb", "Friday/cy.ipynb", "Friday/di.zip"], 2),
        ([f"A/ann/{NAME}", f"A/bob/{NAME}", f"B/cy/{NAME}", f"B/di/{NAME}"], 2),
        ([f"hw_8_{k}_viterbi.ipynb" for k in range(1001, 1006)], 5),
    ],
)
def test_an_unclear_layout_is_refused_with_the_way_out(tmp_path, members, students):
    with pytest.raises(ValueError, match="download.zip: its layout is unclear.*--layout folders"):
        collect(tmp_path, dict.fromkeys(members, b""))
    assert len(collect(tmp_path, dict.fromkeys(members, b""), layout="folders")) == students


def test_a_download_among_the_submissions_is_no_student(tmp_path):
    inner = {f"{who}_{NAME}": solved(greedy=f"# {who}") for who in ("ann_1_91", "bob_2_92")}
    [section] = collect(tmp_path, {"monday.zip": zipped(inner)})
    with pytest.raises(files.Unreadable, match="seem to be a class's"):
        choose(section.entries, blank(LESSON).cells)


@pytest.mark.parametrize(
    "given, listed, result",
    [
        ("novazofie", "Nová, Žofie", True),
        ("nov_ofie", "Nová, Žofie", True),
        ("ONeil Mary Jo", "Mary Jo O'Neil", True),
        ("sli Sam Li", "Li, Sam", True),
        ("Sam Wu", "Sam Li", False),
        ("Red", "Red Smith", False),
        ("王明", "王小明", False),
        ("team1", "Иван Петров", False),
    ],
)
def test_names_agree(given, listed, result):
    assert agrees(given, listed) == result
