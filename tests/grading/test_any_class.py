"""In generated classes, each person gets their own files and row, or is listed as unmatched."""

import random

import pytest

from autograder.grading.collect import collect
from autograder.lms.placing import place, with_groups
from autograder.lms.sheet import Sheet
from autograder.report.export import layout
from hmmcourse.notebook import files
from tests.course import LESSONS
from tests.grading import systems
from tests.grading.submissions import LESSON, NAME, zipped
from tests.grading.systems import SYSTEMS, Member

FIRST = [
    "Sam",
    "Li",
    "Zoë",
    "Zoe",
    "Mary Jo",
    "小明",
    "Иван",
    "Anon",
    "Late",
    "J.-P.",
    "Red",
    "अमित",
]
LAST = ["Li", "Sam", "O'Neil", "Nová", "van der Berg", "王", "Smith - Jones", "Team 2", "Question"]
LOGINS = ["{}", "s_{}", "2_{}", "x.{}@uni.example", "a_b_{}", "attempt{}"]
GROUPS = ["team_1", "lab_1", "team_2", "Team 12", "1", "12_b", "Red", "Sam Li", "a_1_b", "Ö"]
FILES = [NAME, "8_hw.ipynb", "2027_03_01.ipynb", f"123456_{NAME}", "hw8_question_1_2_a.ipynb"]


def generated(rng, grouped):
    """Ids of people and groups, and numbers in logins, all come from the same few."""
    size = rng.randint(1, 12)
    ids, numbers, groups = (rng.sample(range(1, 25), 12) for _ in range(3))
    teams = list(zip(rng.sample(GROUPS, 4), groups))
    return [
        Member(
            rng.choice(FIRST),
            rng.choice(LAST),
            ids[k],
            rng.choice(LOGINS).format(numbers[k]),
            *(rng.choice(teams) if grouped else ()),
        )
        for k in range(size)
    ]


def owner(member):
    return member.group or member.login


def download(rng, system, members):
    """Each file holds the name of its owner. Some send nothing, and some send twice."""
    name, found = SYSTEMS[system][0], {}
    senders, receipts = list({owner(m): m for m in members}.values()), rng.random() < 0.7
    for k, member in enumerate(rng.sample(senders, rng.randint(1, len(senders)))):
        found[name(member, 900_000 + 2 * k, rng.choice(FILES))] = owner(member).encode()
        if system == "blackboard" and receipts:
            found[name(member, file="")] = systems.blackboard_receipt(member)
        if system in ("blackboard", "brightspace") and rng.random() < 0.3:
            found[name(member, 0, NAME, day=11)] = owner(member).encode()
    return found


@pytest.mark.parametrize(
    "system, grouped", [*((name, False) for name in SYSTEMS), ("canvas", True), ("moodle", True)]
)
def test_no_one_gets_anothers_mark(tmp_path, system, grouped):
    placed = due = 0
    for seed in range(60):
        rng = random.Random(seed)
        members = generated(rng, grouped)
        sent = download(rng, system, members)
        files.write(path := tmp_path / f"submissions{seed}.zip", zipped(sent))
        submissions, strays = collect(path, LESSON, LESSONS)
        owners = {}
        for submission in submissions:
            [owners[submission.student]] = {e.open().read().decode() for e in submission.entries}
        assert len(set(owners.values())) == len(owners) and not strays, seed
        assert {name.encode() for name in owners.values()} == {
            content for name, content in sent.items() if not name.endswith(".txt")
        }

        rng.shuffle(members)
        files.write(path := tmp_path / "sheet.csv", SYSTEMS[system][1](members))
        _, lines = layout(Sheet.read(path), LESSON, None)
        if grouped and system == "canvas":
            files.write(path := tmp_path / "groups.csv", systems.canvas_groups(members))
            lines = with_groups(lines, path)
        rows, why, _ = place({s.student: s.senders for s in submissions}, lines, {})
        for student, whose in owners.items():
            own = [line for line, member in zip(lines, members) if owner(member) == whose]
            assert rows.get(student) == own or (student in why and student not in rows), seed
        placed, due = placed + len(rows), due + len(owners)
    # Brightspace's sheet cannot tell namesakes apart, and these classes are full of them.
    assert placed >= due * (0.9 if system == "brightspace" else 0.99)
