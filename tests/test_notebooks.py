"""Each notebook from top to bottom in a kernel: solutions under nbval, and the blank ones."""

import copy
import os
import subprocess
import sys

import pytest
from nbclient import NotebookClient

from hmmcourse.lesson import BLANK
from hmmcourse.notebook.cells import role
from hmmcourse.page.reference import LABEL
from tests.course import LESSONS, ROOT, blank, each_lesson, solution

TRAINS = {"14_neural"}  # for minutes


def nbval(lesson, **environment):
    notebook = f"solutions/{lesson}/{lesson}.ipynb"
    options = [
        "-q",
        "-p",
        "no:cacheprovider",
        "-p",
        "hmmcourse.notebook",
        "--nbval",
        "--nbval-current-env",
    ]
    return subprocess.run(
        [sys.executable, "-m", "pytest", *options, notebook],
        cwd=ROOT,
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )


@pytest.mark.parametrize(
    "lesson",
    [
        pytest.param(name, marks=pytest.mark.slow if name in TRAINS else pytest.mark.long)
        for name in LESSONS
    ],
)
def test_nbval_on_the_real_corpora(lesson, mirror):
    result = nbval(lesson)
    assert result.returncode == 0, result.stdout[-6000:]


@each_lesson
def test_nbval_offline(lesson, tmp_path):
    result = nbval(lesson, HMMCOURSE_DATA="", HMMCOURSE_CACHE=str(tmp_path))
    assert result.returncode == 0, result.stdout[-6000:]


def pictures(notebook):
    bundles = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", ())]
    return sum(
        "image/png" in data or data.get("text/plain", "").count("[Figure: ") for data in bundles
    )


@each_lesson
def test_run_all_on_the_blank_notebook_is_a_whole_chapter(lesson, tmp_path, monkeypatch):
    monkeypatch.setenv("HMMCOURSE_DATA", "")
    notebook, model = copy.deepcopy(blank(lesson)), {c.id: c for c in solution(lesson).cells}
    NotebookClient(notebook, resources={"metadata": {"path": str(tmp_path)}}).execute()
    for cell in notebook.cells:
        assert not [out for out in cell.get("outputs", ()) if out.get("name") == "stderr"]
        if role(cell) == "check":
            assert cell.outputs[0].data["text/plain"].startswith(BLANK)
    waiting = [cell for cell in notebook.cells if "if lesson.ready(" in cell.source]
    for cell in (cell for cell in waiting if cell.cell_type == "code"):
        [card] = cell.outputs  # and nothing that the reference result would repeat
        assert not model[cell.id].outputs or LABEL in card.data["text/html"], cell.source
    assert pictures(notebook) == pictures(solution(lesson))
    assert "points are at stake" in notebook.cells[-1].outputs[0].data["text/plain"]
