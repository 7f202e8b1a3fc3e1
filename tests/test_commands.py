"""The student's commands, and making and building a course folder."""

import shutil

import pytest
from nbformat import v4

from autograder.build import build
from autograder.course import Folder, init
from hmmcourse import Lesson
from hmmcourse.cli import main
from hmmcourse.notebook import files
from tests.course import LESSONS, ROOT, blank, filled
from tests.grading.submissions import LESSON, MODEL, NAME, place, raw, solved, with_cell


def test_init_again_keeps_work(tmp_path):
    assert main(["init", str(tmp_path)]) == 0
    (mine := tmp_path / LESSON / NAME).write_bytes(solved())
    shutil.rmtree(tmp_path / LESSONS[0])
    main(["init", str(tmp_path)])
    assert mine.read_bytes() == solved() and list(files.lessons_in(tmp_path)) == LESSONS
    start = files.read(tmp_path / "00_start.ipynb").cells[0].source
    assert all(f"]({lesson}/{lesson}.ipynb)" in start for lesson in LESSONS)


def test_each_course_has_a_seed_of_its_own_and_keeps_it(tmp_path):
    def seed(name):
        init(tmp_path / name)
        return Folder.find(tmp_path / name / "solutions").settings.seed

    assert seed("a") == seed("a") != seed("b")


def test_check_names_a_mistake_and_fails(tmp_path, capsys):
    content = with_cell("1 / 0", backtrace=MODEL["backtrace"].replace("[::-1]", ""), prune="")
    (path := tmp_path / "mine.ipynb").write_bytes(content)
    assert main(["check", str(path)]) == 1
    printed = capsys.readouterr().out
    for words in ("✓ greedy", "reversed", "○ prune", "ZeroDivisionError", "written question"):
        assert words in printed
    assert path.read_bytes() == content


@pytest.mark.parametrize("command", ["check", "update"])
@pytest.mark.parametrize(
    "content, words",
    [(None, "No such file"), (b"{", "cut off"), (b'{"cells": []}', "not a lesson")],
)
def test_a_bad_notebook_is_named(tmp_path, capsys, command, content, words):
    if content:
        (tmp_path / "mine.ipynb").write_bytes(content)
    assert main([command, str(tmp_path / "mine.ipynb")]) == 2
    printed = capsys.readouterr().err
    assert "mine.ipynb" in printed and words in printed
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [content] * bool(content)


def test_update_moves_all_work_into_the_new_edition_and_keeps_a_backup(tmp_path):
    mine = filled(LESSON, **{"written-errors": "Mine, with é."})
    mine.cells.insert(place(mine, "prune"), v4.new_code_cell("helper = 1"))
    mine.cells.insert(3, v4.new_markdown_cell("A note to myself."))
    (path := tmp_path / NAME).write_bytes(raw(mine))
    edition = filled(LESSON) | {"cells": list(blank(LESSON).cells)}
    edition["cells"][0] = v4.new_markdown_cell("# Corrected")
    (new := tmp_path / "new.ipynb").write_bytes(raw(edition))
    for _ in range(2):
        assert main(["update", str(path), str(new)]) == 0
    sources = [cell.source for cell in files.read(path).cells]
    assert sources == ["# Corrected", *(cell.source for cell in mine.cells[1:])]
    assert (tmp_path / f"{NAME}.1.bak").read_bytes() == raw(mine)


@pytest.fixture
def checkout(tmp_path):
    shutil.copytree(ROOT / "solutions", tmp_path / "solutions")
    return tmp_path


def reword(path, old, new):
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")


def test_build_carries_an_edit_either_way_and_stops_at_both(checkout):
    notebook = checkout / "solutions" / LESSON / NAME
    script = notebook.with_suffix(".py")
    reword(notebook, "Why greedy fails", "Greed")
    build(checkout, LESSON)
    assert "## Greed\n" in script.read_text(encoding="utf-8")
    reword(script, "## Greed\n", "## Haste\n")
    assert "## Haste" in build(checkout, LESSON).read_text(encoding="utf-8")
    assert "image/png" in notebook.read_text(encoding="utf-8")
    reword(script, "Haste", "One")
    reword(notebook, "Haste", "Another")
    with pytest.raises(ValueError, match="both been edited"):
        build(checkout, LESSON)


def test_build_keeps_work_done_in_a_released_notebook(checkout):
    files.write(checkout / "notebooks" / LESSON / NAME, solved())
    released = build(checkout, LESSON)
    assert files.read(released) == blank(LESSON)
    assert released.with_name(f"{NAME}.1.bak").read_bytes() == solved()


def test_nbgraders_validate_button_does_not_pass_a_blank_answer(monkeypatch):
    monkeypatch.setenv("NBGRADER_VALIDATING", "1")
    with pytest.raises(AssertionError, match="not attempted"):
        Lesson(LESSON).check("greedy")
