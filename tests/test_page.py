"""Cards, reference results and the tally, as a notebook gets them."""

import json
import re
import subprocess
import sys
from collections import Counter
from html import unescape
from pathlib import Path

import numpy as np
import pytest
from nbformat import v4

from autograder.build import release
from autograder.reference import reference
from hmmcourse import Lesson
from hmmcourse.checking import Example, Exercise
from hmmcourse.checking.verdict import examine
from hmmcourse.cli import main
from hmmcourse.notebook import files, start
from hmmcourse.notebook.cells import grade_id, role
from hmmcourse.page import overview
from hmmcourse.page import reference as waiting
from hmmcourse.page.checks import check_card
from hmmcourse.page.differences import MARK, marked
from hmmcourse.page.progress import tally
from tests.course import LESSONS, blank, filled, model_answers, solution

LESSON = "08_viterbi"


def marks(value, other):
    html = marked(value, other, 1e-4, 1e-6)
    return list(map(unescape, re.findall(f'<span style="{re.escape(MARK)}">(.*?)</span>', html)))


@pytest.mark.parametrize(
    "value, other, wanted",
    [
        (([1, 0, 2], -3.9040501), ([2, 0, 1], -3.90405), ["1", "2"]),
        (np.array([[1.0, 2], [3, 4]]), [[1, 3], [2, 4]], ["2.0", "3.0"]),
        ([1, 2, 3], [1, 2], ["3"]),
        ({"a": 1, "b": 2, "c": 3}, {"b": 2, "a": 5}, ["1", "3"]),
        (Counter(a=1, b=0), Counter(a=1), []),
        ([[1, 2], [0, 0]], frozenset({(0, 0), (2, 1)}), ["1", "2"]),
        ([0] * 40 + [7], [0] * 41, ["7"]),
        (None, [1.0], ["None"]),
        (float("nan"), 0.0, ["nan"]),
        (["<s>"], ["a"], ["'<s>'"]),
    ],
)
def test_only_the_differences_are_marked(value, other, wanted):
    assert marks(value, other) == wanted


def test_a_huge_result_makes_a_small_card():
    assert len(marked(np.ones((30, 30, 30, 3)), 1.0, 0, 0)) < 100_000


def test_a_card_keeps_text_as_text_and_opens_hints_one_at_a_time():
    exercise = Exercise("f", [Example("<s>", expect="<b>")], ["One `<i>`.", "Two."])
    html = check_card(examine(exercise, lambda text: "<script>"), exercise.hints)
    assert not re.search("<(s|i|script)>", html)
    assert "✗" in html and "not right yet" in html and "&lt;script&gt;" in html
    assert re.search("<details.*Hint 1 of 2.*<details.*Hint 2 of 2.*</details></details>", html)


def test_a_waiting_cell_shows_its_reference_result_even_after_an_edit(capsys):
    [cell] = [c for c in solution(LESSON).cells if "JANET.names(greedy" in c.source]
    result = cell.outputs[0].text.strip()
    for source, edited in [(cell.source, False), (cell.source + "\n    print('mine')", True)]:
        waiting.show_waiting(LESSON, ["greedy"], source)
        printed = capsys.readouterr().out
        assert waiting.LABEL in printed and result in printed
        assert ("as it was released" in printed) == edited
    waiting.show_waiting(LESSON, ["greedy"], 'if lesson.ready("greedy"):\n    my_own_trial(1, 2)')
    assert waiting.LABEL not in capsys.readouterr().out


def test_a_reference_holds_no_code_but_the_released_cells():
    released = {cell.source.strip() for cell in blank(LESSON).cells}
    cells = json.loads(reference(solution(LESSON)))["cells"]
    assert cells and all(cell["source"] in released for cell in cells)


def test_a_picture_in_a_model_answer_is_not_released():
    source = v4.reads(v4.writes(solution(LESSON)))
    picture = {"image/png": "c2VjcmV0"}
    written = next(cell for cell in source.cells if "**Model answer.**" in cell.source)
    written.source += "\n\n![](attachment:answer.png)"
    written.attachments = {"answer.png": picture}
    source.cells[0].source += "\n\n![](attachment:a%20map.png)"
    source.cells[0].attachments = {"a map.png": {"image/png": "bWFw"}, "old.png": picture}
    text = v4.writes(release(source))
    assert "c2VjcmV0" not in text and "bWFw" in text


def test_the_tally_counts_answers_in_the_kernel_and_text_in_the_saved_file(
    tmp_path, monkeypatch, capsys
):
    files.write(tmp_path / "mine.ipynb", filled(LESSON, **{"written-errors": "Mine."}))
    monkeypatch.chdir(tmp_path)
    notebook = {"Lesson": Lesson, "__session__": "work/mine.ipynb", "np": np}
    exec("from __future__ import annotations\n" + model_answers(LESSON)["backtrace"], notebook)
    exec(f"def greedy(scores): return []\nLesson({LESSON!r}).progress()", notebook)
    printed = capsys.readouterr().out
    assert "1 of 10 exercises pass, 1 written question is empty, 86 points are at stake" in printed
    assert "✗ greedy (6 points)" in printed and "lesson.hand_in()" in printed


@pytest.mark.parametrize("content", [None, b"{", b'{"cells": []}'])
def test_without_the_saved_file_written_answers_are_unknown(tmp_path, content):
    if content:
        (tmp_path / "x.ipynb").write_bytes(content)
    found = tally(LESSON, dict.fromkeys(model_answers(LESSON), "passed"), tmp_path / "x.ipynb")
    assert {item.state for item in found.questions} == {"unseen"} and found.at_stake == 0


def test_a_set_up_cell_does_not_load_matplotlib():
    program = (
        "import sys\nfrom hmmcourse.plots import l08_viterbi as plots\n"
        "assert 'matplotlib' not in sys.modules\nplots.pruning\nassert 'matplotlib' in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


def test_a_folder_shows_every_lessons_state(tmp_path, capsys):
    start.init(tmp_path)
    written = {grade_id(c): "Mine." for c in blank(LESSON).cells if role(c) == "written"}
    files.write(tmp_path / LESSON / f"{LESSON}.ipynb", filled(LESSON, **written))
    files.write(tmp_path / "<b>.ipynb", filled(LESSON, greedy="def greedy(scores): return [0]"))
    files.write(tmp_path / "cut.ipynb", b'{"cells": [')
    files.write(tmp_path / "scratch.ipynb", v4.new_notebook())
    files.write(tmp_path / ".ipynb_checkpoints" / "old.ipynb", blank(LESSON))
    assert main(["check", str(tmp_path)]) == 1
    rows = {line.split()[1]: line for line in capsys.readouterr().out.splitlines()[:-1]}
    assert set(rows) == {*LESSONS, "<b>.ipynb", "cut.ipynb"}
    assert rows[LESSON].startswith("✓") and "ready to hand in" in rows[LESSON]
    assert "9 of 10 exercises pass, 2 written questions are empty, 18 points" in rows["<b>.ipynb"]
    assert "cut off" in rows["cut.ipynb"] and "no exercise attempted" in rows["02_entropy"]
    assert "<b>." not in overview.as_card([overview.State(Path("<b>.ipynb"), "○", "")])
    assert main(["check", str(tmp_path / LESSON)]) == 0
    assert main(["check", str(tmp_path / ".ipynb_checkpoints" / "none")]) == 2


def test_hand_in_checks_the_saved_file(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(ValueError, match="was not found"):
        Lesson(LESSON).hand_in()
    files.write(tmp_path / f"{LESSON}.ipynb", filled(LESSON))
    Lesson(LESSON).hand_in()
    printed = capsys.readouterr().out
    assert "10 of 10" in printed and "Not all is done" in printed and "written" in printed
