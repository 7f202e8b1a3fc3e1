"""Each notebook from top to bottom in a kernel: solutions under nbval, and the blank ones."""

import copy
import os
import subprocess
import sys

from nbclient import NotebookClient

from hmmcourse.lesson import BLANK
from hmmcourse.notebook.cells import role
from tests.course import ROOT, blank, each_lesson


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


@each_lesson
def test_nbval_on_the_real_corpora(lesson, mirror):
    result = nbval(lesson)
    assert result.returncode == 0, result.stdout[-6000:]


@each_lesson
def test_nbval_offline(lesson, tmp_path):
    result = nbval(lesson, HMMCOURSE_DATA="", HMMCOURSE_CACHE=str(tmp_path))
    assert result.returncode == 0, result.stdout[-6000:]


@each_lesson
def test_run_all_on_the_blank_notebook_is_friendly(lesson, tmp_path, monkeypatch):
    monkeypatch.setenv("HMMCOURSE_DATA", "")
    notebook = copy.deepcopy(blank(lesson))
    NotebookClient(notebook, resources={"metadata": {"path": str(tmp_path)}}).execute()
    for cell in notebook.cells:
        assert not [out for out in cell.get("outputs", ()) if out.get("name") == "stderr"]
        if role(cell) == "check":
            assert cell.outputs[0].text.startswith(BLANK)
