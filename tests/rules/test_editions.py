"""Notebooks from the first release and from Colab, and text typed in the wrong place."""

import copy
from pathlib import Path

import pytest
from nbformat import v4

from autograder.answers import fill
from autograder.grading.judge import Judge
from autograder.grading.rebuild import ELSEWHERE, written_answers
from hmmcourse.notebook import files
from hmmcourse.notebook.cells import grade_id, role, stamp
from hmmcourse.notebook.check import examine
from hmmcourse.notebook.merge import merge
from hmmcourse.notebook.update import update
from tests.course import blank, model_answers, solution
from tests.grading.submissions import raw, stripped
from tests.rules.notebooks import LESSON, NAME, RIGHT, answer, merged, notebook

RELEASED = files.read(Path(__file__).with_name("02_entropy_0.1.0.ipynb"))
WRITTEN = {grade_id(c): f"On {grade_id(c)}." for c in RELEASED.cells if role(c) == "written"}
INSTALL = """# Run this first.
%pip install -q hmmcourse-0.1.0-py3-none-any.whl
try:
    from google.colab import files
except ImportError:
    pass"""
saved = pytest.mark.parametrize("save", [raw, stripped])


def rewritten():
    """An edition in which no cell is as it was, and the set-up no longer imports zlib."""
    cells = copy.deepcopy(RELEASED.cells)
    for number, cell in enumerate(cells):
        if cell.cell_type == "code":
            cell.source = cell.source.replace("import zlib\n", "").replace('"""', '"""New. ')
            cell.source += f"\n# {number}"
        elif role(cell) == "prose":
            cell.source = f"Prose {number}"
    stamp(cells)
    return cells


@saved
def test_a_released_notebook_checks_updates_and_grades(tmp_path, save):
    (path := tmp_path / "mine.ipynb").write_bytes(
        save(fill(RELEASED, model_answers(LESSON) | WRITTEN))
    )
    result = examine(path, here=True)
    assert result.passed and not result.unanswered and not result.warnings, result.text()
    with Judge(LESSON, solution(LESSON), seed=0) as judge:
        slots = merge(files.parse(path.read_bytes(), "mine"), blank(LESSON).cells).slots
        assert {mark.exercise: mark.score for mark in judge.marks(slots)} == judge.points
    update(path)
    expected = fill(blank(LESSON), model_answers(LESSON) | WRITTEN)
    assert [c.source for c in files.read(path).cells] == [c.source for c in expected.cells]


@saved
def test_untouched_cells_of_a_release_are_not_the_students_work(save):
    found = merge(files.parse(save(copy.deepcopy(RELEASED)), "mine"), rewritten())
    assert found.work == (0, 0) and not any(written_answers(found.slots).values())


@saved
def test_answers_find_their_reworded_questions_and_keep_what_they_import(save):
    mine = fill(RELEASED, WRITTEN | {NAME: answer("zlib.crc32(b'')")})
    slots = merge(files.parse(save(mine), "mine"), rewritten()).slots
    assert written_answers(slots) == WRITTEN
    assert [cell.source for slot in slots for cell in slot.added] == ["import zlib"]


def test_colabs_first_cell_is_not_run_or_counted_and_survives_an_update(tmp_path):
    mine = notebook()
    mine.cells.insert(0, v4.new_code_cell(INSTALL))
    (path := tmp_path / "mine.ipynb").write_bytes(stripped(mine))
    result = examine(path, here=True)
    assert result.exercises[0].status == "passed" and not result.warnings
    assert merged(mine).work == (1, 0) and not any(written_answers(merged(mine).slots).values())
    update(path)
    assert [cell.source for cell in files.read(path).cells].count(INSTALL) == 1


WORDS = "Rare letters cost more bits"
STRAY = {
    "an added cell": notebook(after=f"# {WORDS}"),
    "the set-up cell": notebook(setup=f"# {WORDS}"),
    "an experiment": notebook(experiment=f"x = 1  ## {WORDS}"),
    "an answer": notebook(f"{RIGHT}\n# {WORDS}"),
    "an answer that is blank": notebook(
        f"# {WORDS}\ndef entropy(p):\n    raise NotImplementedError"
    ),
    "a string": notebook(experiment=f'"""\n{WORDS}\n"""'),
    "a call of print": notebook(after=f"print('{WORDS}')"),
    "prose that is no code": notebook(after=f"{WORDS}, don't they ```"),
}


@pytest.mark.parametrize("where", STRAY)
def test_text_in_a_code_cell_is_shown_to_the_marker_and_survives_an_update(tmp_path, where):
    for text in written_answers(merged(STRAY[where]).slots).values():
        assert text.startswith(ELSEWHERE) and WORDS in text
    (path := tmp_path / "mine.ipynb").write_bytes(raw(STRAY[where]))
    update(path)
    assert WORDS in path.read_text(encoding="utf-8")


def test_code_alone_is_no_written_answer():
    source = answer("# YOUR CODE HERE", "assert p, 'there must be some outcome'", "sign = '# a'")
    found = merged(notebook(source, after="print('H =', entropy({'a': 1}))", setup="import math"))
    assert not any(written_answers(found.slots).values())
