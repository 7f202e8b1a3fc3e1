from datetime import datetime

import pytest

from autograder.grading.deadlines import parse_time, read_times
from hmmcourse.notebook import files
from tests.grading.submissions import FULL, LESSON, NAME, solved, zipped

DUE = f'c.Course.due = {{"{LESSON}": "2027-03-01 23:59 Europe/Prague"}}'
PENALTY = ("c.Course.late_percent_per_day = 5", "c.Course.late_percent_max = 50")


@pytest.mark.parametrize(
    "text", ["2027-07-01 12:00 Europe/Prague", "2027-07-01T12:00+02:00", "2027-07-01 10:00:00 UTC"]
)
def test_times_become_utc(text):
    assert parse_time(text, "here") == datetime(2027, 7, 1, 10)


@pytest.mark.parametrize("text", ["2027-07-01 12:00", "1/7/2027 UTC", "2027-07-01 12:00 Mars", ""])
def test_a_time_without_a_zone_is_refused(text):
    with pytest.raises(ValueError, match="here: .* time zone"):
        parse_time(text, "here")


def test_a_bad_row_of_times_is_named(tmp_path):
    (path := tmp_path / "times.csv").write_text("Student;Time\nann;2027-03-01 10:00 UTC\nbob;noon")
    with pytest.raises(ValueError, match="times.csv, row 3"):
        read_times(path)


def test_penalties_and_extensions(classroom):
    handed_in = {
        "on time": ("2027-03-01 22:59:00", 0),
        "a minute": ("2027-03-01 23:00:00", 5),
        "a month": ("2027-04-01 12:00:00", 50),
        "extended": ("2027-03-05 12:00:00", 5),
    }
    extension = f'c.Course.extensions = {{"{LESSON}": {{"extended": "2027-03-04 18:00 UTC"}}}}'
    classroom.configure(DUE, extension, *PENALTY)
    submitted = classroom.root / "submitted"
    for student, (time, _) in handed_in.items():
        files.write(submitted / student / LESSON / NAME, solved())
        files.write(submitted / student / LESSON / "timestamp.txt", f"{time} UTC")
    classroom.grade(path=submitted)
    totals = {student: float(row["total"]) for student, row in classroom.marks().items()}
    assert totals == pytest.approx({s: FULL * (1 - p / 100) for s, (_, p) in handed_in.items()})
    classroom.mark_by_hand("a month", errors=6)
    classroom.run("report", LESSON)
    assert float(classroom.marks()["a month"]["total"]) == (FULL + 6) / 2


def test_an_unknown_time_is_not_guessed_and_can_be_supplied(classroom, tmp_path):
    classroom.configure(DUE, *PENALTY)
    (path := tmp_path / "d.zip").write_bytes(zipped({f"ann_LATE_7_70_{NAME}": solved()}))
    classroom.grade(path=path)
    row = classroom.marks()["ann_7"]
    assert (
        row["total"] == str(FULL) and "late, but the time of submission is unknown" in row["notes"]
    )
    (times := tmp_path / "times.csv").write_text("student,time\n7,2027-03-03T10:00+01:00\n")
    assert "0 graded now" in classroom.grade("--times", times, path=path)
    assert float(classroom.marks()["ann_7"]["total"]) == pytest.approx(0.9 * FULL)


@pytest.mark.parametrize(
    "line, words",
    [
        ('c.Course.due = {"8_viterbi": "2027-03-01 23:59 UTC"}', "no lesson '8_viterbi'"),
        (f'c.Course.due = {{"{LESSON}": "2027-03-01"}}', "time zone"),
        ("c.Course.late_percent = 5", "no setting"),
        ("c.Course.seed = (", "never closed"),
    ],
)
def test_a_mistake_in_the_settings_stops_the_run(classroom, line, words):
    classroom.configure(line)
    classroom.hand_in("ann", solved())
    printed = classroom.run("grade", LESSON, classroom.inbox, status=2)
    assert "nbgrader_config.py" in printed and words in printed
