"""The check before handing in: in a child process, and in the caller's own."""

import builtins
import os
import random
import socket
import subprocess
import sys
from importlib import import_module

import numpy as np
import pytest
from nbformat import v4

from hmmcourse.notebook.check import check, examine, examine_cells
from hmmcourse.notebook.syntax import newer_syntax
from hmmcourse.rules import rehearsal
from hmmcourse.rules.cells import program
from hmmcourse.rules.objections import objections
from hmmcourse.rules.run import Run
from tests.course import blank, each_lesson, filled
from tests.grading.submissions import raw
from tests.rules.notebooks import HELPER, LESSON, WITH_HELPER, answer, merged, notebook


def test_files_beside_the_notebook_are_neither_used_nor_changed(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "helpers.py").write_text(f"from math import log2\n{HELPER}")
    mine = notebook(f"from helpers import bits\n{WITH_HELPER}", later="open('helpers.py', 'w')")
    (tmp_path / "mine.ipynb").write_bytes(raw(mine))
    assert not check(tmp_path / "mine.ipynb")
    assert "copy its code into a cell" in capsys.readouterr().out
    assert HELPER in (tmp_path / "helpers.py").read_text()


def test_a_crash_costs_only_its_own_step():
    mine = filled(LESSON, entropy=answer("import os; os._exit(0)"))
    mine.cells += notebook(later="import os; os._exit(1)").cells[-1:]
    result = examine_cells(mine.cells)
    assert "crashed" in result.exercises[0].text and "crashed" in result.warnings[0]
    assert result.exercises[1].status == "passed"


def test_without_a_process_an_endless_statement_is_stopped(monkeypatch):
    monkeypatch.setattr(rehearsal, "STATEMENT_SECONDS", 0.2)
    mine = notebook(answer("size"), before="size = 0\nwhile True:\n    size += 1")
    [objection] = examine_cells(mine.cells, here=True).objections
    assert "`while True:`" in objection.cause and "out of time" in objection.cause


def test_a_file_elsewhere_and_a_connection_are_refused(tmp_path):
    (private := tmp_path / "table.txt").write_text("1")
    loading = f"L('t', str({str(private)!r})).get_code('t')"
    with socket.create_server(("127.0.0.1", 0)) as server:
        for line, words in [
            (f"open(str({str(private)!r}), 'w')", "table.txt"),
            (f"from importlib.machinery import SourceFileLoader as L; {loading}", "table.txt"),
            (f"__import__('socket').create_connection({server.getsockname()})", "network"),
        ]:
            [objection] = examine_cells(notebook(answer(line)).cells, here=True).objections
            assert words in objection.cause
    assert private.read_text() == "1"


def test_without_a_process_the_callers_state_is_as_it_was(capsys, monkeypatch):
    def state():
        names = sys.modules["__main__"], builtins.__import__, builtins.input, sys.stdout
        seeds = random.getstate(), np.random.get_state()[1].tolist()
        settings = np.geterr(), np.get_printoptions(), sys.getrecursionlimit(), list(sys.path)
        return names, seeds, settings, dict(os.environ), os.getcwd(), "mine" in sys.modules

    meddling = [
        "%%writefile mine.py\nx = 1",
        "import mine, os, sys\nprint('noise')\nos.environ['MINE'] = '1'\nos.chdir('..')",
        "random.seed(1); np.random.seed(1); np.seterr('raise'); np.set_printoptions(1)",
        "sys.path.append('x'); sys.setrecursionlimit(9999)",
    ]
    monkeypatch.delattr(subprocess, "Popen")
    before = state()
    result = examine_cells(notebook(before=meddling).cells, here=True)
    assert result.exercises[0].status == "passed" and not result.warnings
    assert state() == before and capsys.readouterr() == ("", "")


def test_a_blank_notebook_needs_no_process(tmp_path, monkeypatch):
    monkeypatch.delattr(subprocess, "Popen")
    (path := tmp_path / "mine.ipynb").write_bytes(raw(blank(LESSON)))
    result = examine(path)
    assert {found.status for found in result.exercises} == {"blank"}
    assert sum(part.points for part in [*result.exercises, *result.unanswered]) == 100


@pytest.mark.long
@each_lesson
def test_no_right_answer_draws_an_objection(lesson):
    right = [s for s in import_module(f"tests.answers.l{lesson}").answers if s.mistake is None]
    for sample in right:
        run = Run(program(merged(filled(lesson, **{sample.exercise: sample.source}), lesson).slots))
        assert objections(run, sample.exercise, passed=True) == [], sample.label


@pytest.mark.parametrize(
    "source, words",
    [
        ("f'{\"\\n\".join(x)}'", "backslash"),
        ("rf'{x:{d['a']}}'", "quote"),
        ("f'{x +\n y}'", "new line"),
        ("type Path = list[int]", "`type`"),
        ("class Box[T]: pass", "type parameters"),
        ("try: pass\nexcept KeyError, OSError: pass", "except"),
        ("t'{x}'", "t-string"),
        ("f'''{d['a']}\n{x +\n y}''' f'{x:\\t>9}' f'\\N{BULLET}{x!r:#>4}'", ""),
        ("type = 1  # don't\n'''\ndef f[T](x): f'{d['a']}'\n'''\nx if'{'else 1", ""),
        ("!echo don't\nf'{x'", ""),
    ],
)
def test_newer_syntax_is_known_on_any_python(source, words):
    assert words in newer_syntax(source) and bool(words) == bool(newer_syntax(source))


def test_another_lessons_set_up_cell_does_not_change_the_lesson():
    found = notebook()
    found.cells.insert(0, v4.new_code_cell('Lesson("01_probability")'))
    assert examine_cells(found.cells, here=True).lesson == LESSON
