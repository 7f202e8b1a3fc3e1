"""The feedback page, the table of marks, the class report, and the course's totals."""

import csv
import json
import re
import sys
from unittest.mock import Mock
from urllib.parse import unquote

import pytest

from autograder import cli, demo, marking
from autograder.report.totals import mean
from hmmcourse.notebook import files
from tests.grading import stated, systems
from tests.grading.stated import losing
from tests.grading.submissions import FULL, LESSON, POINTS
from tests.grading.systems import Member

PIXEL = (
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAA"
    "DUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
)
OTHER = "02_entropy"
FIRST = next(iter(POINTS))
ANN, BOB, CY = (
    Member(name, "Li", k, name.lower()) for k, name in enumerate(["Ann", "Bob", "Cy"], 1)
)


def links(office, section):
    """The students whose pages a section of the class report leads to."""
    text = office.report().partition(f'<h2 id="{section}">')[2].partition("<h2")[0]
    pages = [office.root / "grades" / unquote(link) for link in re.findall('href="(.*?)"', text)]
    assert all(page.is_file() for page in pages)
    return {page.parent.parent.name for page in pages}


def test_the_pages_lead_to_what_matters(office, monkeypatch):
    monkeypatch.setattr(stated.Judge, "protection", "the kernel has no Landlock")
    essay = "| a |\n|---|\n| $x^2$ |"
    office.hand_in("a #1 & 50%", losing(2, why="it imports pandas", **{"written-errors": essay}))
    notebook = json.loads(losing(0, **{"written-errors": "![](attachment:a.png)"}))
    answer = next(cell for cell in notebook["cells"] if cell["id"] == "written-errors")
    answer["attachments"] = {"a.png": {"image/png": PIXEL}}
    office.hand_in("bob", json.dumps(notebook))
    office.grade()
    office.mark_by_hand("bob", "Say **why**.", errors=1)
    office.run("report", LESSON)
    assert links(office, "mistakes") == links(office, "pending") == {"a #1 & 50%"}
    assert links(office, "students") == {"a #1 & 50%", "bob"}
    row, page = office.marks()["a #1 & 50%"], office.feedback("a #1 & 50%")
    assert set(POINTS) < set(list(row)[9:])
    assert (row[FIRST], row["written-errors"]) == (str(POINTS[FIRST] - 2), "pending")
    for words in ("it imports pandas", "the kernel has no Landlock"):
        assert words in row["notes"] + row["protection"] and words in office.report()
    assert "Landlock" not in page and "environment" not in page
    assert page.index(f'href="#check-{FIRST}"') < page.index("a slip") < page.index("<h2 id=")
    assert "<math" in page and "<strong>why</strong>" in office.feedback("bob")
    assert PIXEL in office.feedback("bob")


@pytest.mark.parametrize("terminal, flags", [(True, []), (True, ["--no-mark"]), (False, [])])
def test_the_demo_goes_on_to_marking_only_at_a_terminal(tmp_path, monkeypatch, terminal, flags):
    opened = []
    monkeypatch.setattr(demo, "grade", lambda *args: [])
    monkeypatch.setattr(marking, "serve", lambda folder, lesson: opened.append(lesson))
    for name in ("stdin", "stdout"):
        monkeypatch.setattr(sys, name, Mock(isatty=lambda: terminal))
    assert cli.main(["demo", str(tmp_path), *flags]) == 0
    assert opened == [LESSON] * (terminal and not flags)


def grade(office, lesson, name, work):
    sent = {name(member, 900 + member.id): content for member, content in work.items()}
    office.run("grade", lesson, office.zip(sent))


def totals(office):
    printed = office.run("totals")
    with (office.root / "grades" / "totals.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    return [(row["student"], row[OTHER], row[LESSON], row["total"]) for row in rows], printed


@pytest.mark.long
def test_missing_pending_and_zero_stay_apart(office):
    grade(office, OTHER, systems.canvas_name, {m: losing(100, OTHER) for m in (ANN, BOB, CY)})
    work = {ANN._replace(last="Oy"): losing(8), BOB: losing(0, **{"written-errors": "An answer."})}
    grade(office, LESSON, systems.canvas_name, work)
    office.configure(f'c.Course.weights = {{"{LESSON}": 3}}')
    rows, printed = totals(office)
    assert sorted(rows, key=lambda row: row[2]) == [
        ("oyann", "0", str(FULL - 8), f"{0.75 * (FULL - 8):g}"),
        ("licy", "0", "missing", "0"),
        ("libob", "0", "pending", ""),
    ]
    assert f"libob_2: {LESSON}: pending" in printed
    office.configure("c.Course.drop_lowest = 1")
    assert ("oyann", "0", str(FULL - 8), str(FULL - 8)) in totals(office)[0]
    office.configure('c.Course.weights = {"viterbi": 3}')
    assert "no lesson 'viterbi'" in office.run("totals", status=2)


@pytest.mark.long
def test_moodles_ids_change_and_namesakes_are_not_guessed(office):
    twin = BOB._replace(id=3, login="bob2")
    first = {ANN: losing(88, OTHER), BOB: losing(88, OTHER), twin: losing(88, OTHER)}
    second = [ANN._replace(id=3), BOB._replace(id=1), twin._replace(id=2)]
    grade(office, OTHER, systems.moodle_name, first)
    grade(office, LESSON, systems.moodle_name, {second[0]: losing(0), second[2]: losing(8)})
    rows, printed = totals(office)
    assert rows[0] == ("Ann Li", "0", str(FULL), str(FULL // 2))
    assert [row[3] for row in rows[1:]] == [""] * 3 and printed.count("ambiguous") == 3

    joined = [("Bob Li", "0", "missing", "0"), ("Bob Li", "0", str(FULL - 8), str(FULL // 2 - 4))]
    office.export(systems.moodle_sheet(first), lesson=OTHER)
    files.write(office.root / "people.csv", "student,person,lesson\nBob Li_2,bob2@example.org,8\n")
    assert sorted(totals(office)[0][1:]) == sorted(joined)
    (office.root / "people.csv").unlink()
    office.export(systems.moodle_sheet(second))
    assert sorted(totals(office)[0][1:]) == sorted(joined)


@pytest.mark.long
def test_a_groups_mark_reaches_its_members_totals(office):
    team = [member._replace(group="Red", group_id=3) for member in (ANN, BOB)]
    grade(office, OTHER, systems.moodle_name, {ANN: losing(88, OTHER)})
    grade(office, LESSON, systems.moodle_name, {team[0]: losing(0)})
    office.export(systems.moodle_sheet([*team, CY]))
    assert [row[:3] for row in totals(office)[0]] == [
        ("Ann Li", "0", str(FULL)),
        ("Bob Li", "missing", str(FULL)),
        ("Cy Li", "missing", "missing"),
    ]


@pytest.mark.parametrize(
    "drop, result", [(0, (50, [])), (1, (62.5, ["a"])), (9, (100, ["a", "b"]))]
)
def test_the_lowest_are_dropped(drop, result):
    assert mean({"a": 0, "b": 0.5, "c": 1}, {"a": 1, "b": 3, "c": 1}, drop) == result
