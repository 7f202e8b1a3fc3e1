"""Sorting downloads into students, and the limits on what is read."""

import os
import zipfile

import pytest

from autograder.grading import choose
from autograder.grading.collect import collect
from hmmcourse.notebook import files
from tests.course import LESSONS, blank
from tests.grading.submissions import LESSON, NAME, solved, zipped

LAYOUTS = {
    "canvas": {
        f"nováková_11_901_{NAME}": "nováková_11",
        f"lisam_LATE_12_902_{LESSON}-1.ipynb": "lisam_12",
        "lisam_13_903_my_7_notes.ipynb": "lisam_13",
        f"anon_aB3xz_904_{NAME}": "anon_aB3xz",
    },
    "moodle": {
        f"Žofie Nová_21_assignsubmission_file/{NAME}": "Žofie Nová_21",
        f"Li, Sam_22_assignsubmission_file/{NAME}": "Li, Sam_22",
        f"Li, Sam_23_assignsubmission_file_/{NAME}": "Li, Sam_23",
        f"Flat Name_24_assignsubmission_file_{NAME}": "Flat Name_24",
    },
    "flat": {"Li, Sam.ipynb": "Li, Sam", "Zoe\u0308.ipynb": "Zoë", "x_1_2_y.ipynb": "x_1_2_y"},
    "folders": {f"ann/{NAME}": "ann", "bo b/deep/final.ipynb": "bo b"},
}


def students(path):
    found, _ = collect(path, LESSON, LESSONS)
    return {submission.student: submission for submission in found}


def content(submission):
    [entry] = submission.entries
    with entry.open() as file:
        return file.read().decode()


@pytest.mark.parametrize("form", ["zip", "zip of a folder", "folder"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_file_reaches_its_student(tmp_path, layout, form):
    contents = {name: student.encode() for name, student in LAYOUTS[layout].items()}
    path = tmp_path / ("download" if form == "folder" else "download.zip")
    if form == "folder":
        files.write_missing({path / name: data for name, data in contents.items()})
    else:
        top = "class/" * (form != "zip")
        path.write_bytes(zipped({top + name: data for name, data in contents.items()}))
    found = {student: content(submission) for student, submission in students(path).items()}
    assert found == {student: student for student in LAYOUTS[layout].values()}


def test_canvas_says_who_is_late_but_not_when(tmp_path):
    (path := tmp_path / "d.zip").write_bytes(zipped(dict.fromkeys(LAYOUTS["canvas"], b"")))
    found = students(path)
    assert [name for name, s in found.items() if s.marked_late] == ["lisam_12"]
    assert not any(s.time for s in found.values())


def test_nbgraders_folder_gives_one_lesson_and_its_times(tmp_path):
    root = tmp_path / "submitted"
    files.write(root / "ann" / LESSON / NAME, "mine")
    files.write(root / "ann" / LESSON / "timestamp.txt", "2027-03-01 10:00:00 UTC")
    files.write(root / "ann" / "02_entropy" / "02_entropy.ipynb", "other")
    files.write(root / "bob" / "02_entropy" / "02_entropy.ipynb", "other")
    [(student, submission)] = students(root).items()
    assert (student, content(submission)) == ("ann", "mine")
    assert submission.time == "2027-03-01 10:00:00 UTC"


@pytest.mark.parametrize("name", ["ann.ipynb", f"ann/{NAME}", f"ann/{LESSON}/{NAME}"])
def test_one_notebook_is_named_after_itself_or_its_folder(tmp_path, name):
    files.write(tmp_path / name, "x")
    assert list(students(tmp_path / name)) == ["ann"]


def test_no_name_in_an_archive_leaves_the_course_folder(classroom, tmp_path):
    names = ["../../out.ipynb", "/out.ipynb", "a/../../../out.ipynb", "..\\..\\out.ipynb"]
    names += ["../x_1_assignsubmission_file/../out.ipynb", "C:/out.ipynb", "...ipynb"]
    (path := tmp_path / "d.zip").write_bytes(zipped(dict.fromkeys(names, solved())))
    assert "Not a submission: '../../out.ipynb'" in classroom.grade(path=path)
    assert set(tmp_path.iterdir()) == {path, classroom.root}
    assert not list(tmp_path.parent.glob("out.ipynb")) and not list(tmp_path.rglob("out.ipynb"))


@pytest.mark.parametrize(
    "name, data, words",
    [
        ("gone", None, "no such file"),
        ("d.zip", b"PK\x03\x04 cut", "damaged or incomplete"),
        ("d.zip", zipped({"readme.txt": b""}), "no submissions"),
    ],
)
def test_a_bad_download_is_named(classroom, tmp_path, name, data, words):
    if data:
        (tmp_path / name).write_bytes(data)
    printed = classroom.run("grade", LESSON, tmp_path / name, status=2)
    assert name in printed and words in printed


def chosen(folder):
    [submission] = students(folder).values()
    return choose.choose(submission.entries, blank(LESSON).cells)


def test_zips_may_nest_to_a_stated_depth(tmp_path):
    data, name = solved(), NAME
    for _ in range(choose.DEEPEST):
        data, name = zipped({name: data}), "inner.zip"
    files.write(tmp_path / "ann" / name, data)
    assert chosen(tmp_path).raw == solved()
    files.write(tmp_path / "ann" / name, zipped({name: data}))
    with pytest.raises(files.Unreadable, match="nested more than"):
        chosen(tmp_path)


def test_a_zip_bomb_is_refused_by_its_stated_size(tmp_path):
    (tmp_path / "ann").mkdir()
    with (
        zipfile.ZipFile(tmp_path / "ann" / "b.zip", "w", zipfile.ZIP_DEFLATED, True, 1) as bomb,
        bomb.open(NAME, "w") as member,
    ):
        for _ in range(choose.LARGEST_FILE // choose.MB + 1):
            member.write(b" " * choose.MB)
    with pytest.raises(files.Unreadable, match="larger than 200 MB"):
        chosen(tmp_path)


@pytest.mark.parametrize(
    "data, words",
    [
        (zipped({f"{k}.txt": b"" for k in range(choose.MOST_FILES + 1)}), "more than 5,000 files"),
        (b'{"cells": [' + b"{}," * files.MOST_CELLS + b"{}]}", "more than 5,000 cells"),
        (b'{"cells":' + b"[" * 100_000, "damaged"),
        (b'{"cells": 3}', "not a version 4 notebook"),
    ],
    ids=["files", "cells", "nesting", "shape"],
)
def test_other_limits(tmp_path, data, words):
    files.write(tmp_path / "ann" / NAME, data)
    with pytest.raises(files.Unreadable, match=words):
        chosen(tmp_path)


@pytest.mark.skipif(os.name == "nt", reason="making a link needs extra rights")
def test_a_link_is_not_followed(tmp_path):
    files.write(tmp_path / "answers.ipynb", solved())
    (tmp_path / "class" / "ann").mkdir(parents=True)
    (tmp_path / "class" / "ann" / NAME).symlink_to(tmp_path / "answers.ipynb")
    with pytest.raises(files.Unreadable, match="link"):
        chosen(tmp_path / "class")
