"""The grader's parts, as a program of one's own would call them."""

import ast

import pytest
from nbformat import v4

from autograder.grading.run import Program, Session, Statement, code_in, program
from autograder.sandbox.process import Launcher
from hmmcourse.notebook.cells import role
from hmmcourse.notebook.check import verdict
from hmmcourse.notebook.merge import Slot
from tests.course import solution


def cell_of(kind):
    return next(cell for cell in solution("01_probability").cells if role(cell) == kind)


def test_a_program_of_single_statements_runs():
    source = "k = 2\ndef double(x): return k * x"
    errors = {1: "SyntaxError: invalid syntax (line 1)"}
    code = Program([Statement(0, source, node) for node in ast.parse(source).body], errors)
    assert code.syntax_errors == errors and "k" in code.reach("double")
    launcher = Launcher([], ())
    session = Session(launcher, code)
    try:
        session.position = 2
        assert session.request(("call", "double", (4,), False, []), 10)[0].value == 8
    finally:
        session.close()
        launcher.close()


def test_the_code_at_one_place():
    slot = Slot(cell_of("answer"), answer="x = 1", added=[v4.new_code_cell("def (")])
    assert list(code_in(slot)) == ["x = 1", "def ("]
    assert list(code_in(Slot(cell_of("experiment")))) == []
    code = program([slot])
    assert (code.statements[0].source, list(code.syntax_errors)) == ("x = 1", [0])


@pytest.mark.parametrize("as_card", [False, True])
def test_the_verdict_of_a_check_that_was_run(as_card):
    cell = v4.new_code_cell(metadata=cell_of("check").metadata)
    assert "did not finish" in verdict(cell)
    said = f"✓ {cell.metadata.nbgrader.grade_id.removeprefix('check-')}: passed"
    card = v4.new_output("display_data", {"text/plain": said})
    cell.outputs = [v4.new_output("stream", text="noise\n")]
    cell.outputs.append(card if as_card else v4.new_output("stream", text=said))
    assert verdict(cell) == said
