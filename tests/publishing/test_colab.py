"""The Colab edition on Colab's versions of IPython and its kin. Colab's own module is a mock."""

import json
import os
import sysconfig
import venv
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from nbformat import v4

from autograder import answers
from hmmcourse.notebook import files
from tests.grading.submissions import FULL, LESSON, MODEL, NAME, POINTS, raw
from tests.publishing.web import host

LIBRARIES = os.environ.get("HMMCOURSE_COLAB", "")
pytestmark = [
    pytest.mark.long,
    pytest.mark.skipif(
        not os.path.isdir(LIBRARIES), reason="set HMMCOURSE_COLAB; see the Makefile"
    ),
    pytest.mark.skipif(os.name == "nt", reason="written for a POSIX layout"),
]
MOCK = """\
import json, pathlib, sys, types, IPython, ipywidgets
assert (IPython.__version__, ipywidgets.__version__) == ("7.34.0", "7.7.1")
colab = sys.modules["google.colab"] = types.ModuleType("google.colab")
page = {{"get_ipynb": {{"ipynb": json.loads(pathlib.Path({notebook!r}).read_bytes())}}}}
colab._message = types.SimpleNamespace(blocking_request=lambda kind, timeout_sec: page[kind])
upload = {{"wheel (1).whl": pathlib.Path({wheel!r}).read_bytes()}}
colab.files = types.SimpleNamespace(upload=lambda: upload)"""
STEPS = """\
from hmmcourse.plots import style, trellis
trellis.step_through(lambda step: style.canvas(1, 1)[0], 2, "Steps")"""


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """The site-packages of a kernel that has every library, but not the course or an index."""
    venv.create(home := tmp_path / "machine", symlinks=True)
    (shared := home / "libraries").mkdir()
    theirs = {path.name.split("-")[0].lower() for path in Path(LIBRARIES).iterdir()}
    for path in Path(sysconfig.get_path("purelib")).iterdir():
        if path.name.split("-")[0].lower() not in theirs and "hmmcourse" not in path.name:
            (shared / path.name).symlink_to(path)
    packages = next(home.glob("lib/*/site-packages"))
    (packages / "libraries.pth").write_text(f"{os.path.abspath(LIBRARIES)}\n{shared}\n")
    command = [str(home / "bin/python"), "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    kernel = {"argv": command, "display_name": "Colab", "language": "python"}
    files.write(home / "kernels/colab/kernel.json", json.dumps(kernel))
    monkeypatch.setenv("JUPYTER_PATH", str(home))
    monkeypatch.setenv("IPYTHONDIR", str(home / "ipython"))
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("HMMCOURSE_DATA", "")
    return packages


def as_colab_saves(notebook):
    """In the oldest format 4, with ids of its own."""
    cells = [{k: v for k, v in cell.items() if k != "id"} for cell in notebook.cells]
    cells = [{**c, "metadata": {**c["metadata"], "id": f"c{k}"}} for k, c in enumerate(cells)]
    return raw({"nbformat": 4, "nbformat_minor": 0, "metadata": {"colab": {}}, "cells": cells})


def run(cells, handout, saved):
    """In an empty folder: the notebook is not a file there."""
    [wheel] = handout.glob("colab/*.whl")
    mock = v4.new_code_cell(MOCK.format(notebook=str(saved), wheel=str(wheel)))
    notebook = v4.new_notebook(cells=[mock, *cells])
    (content := handout.parent / "content").mkdir()
    where = {"metadata": {"path": str(content)}}
    NotebookClient(notebook, kernel_name="colab", resources=where).execute()
    return notebook.cells[1:]


def test_a_lesson_installs_from_an_address_runs_and_is_graded(classroom, machine, tmp_path):
    handout = tmp_path / "handout"
    with host(tmp_path) as (address, _):
        classroom.run("handout", handout, LESSON, "--colab", f"{address}/file?id='$1{{x}}")
        (tmp_path / "file").symlink_to(next(handout.glob("colab/*.whl")))
        notebook = files.read(handout / "colab" / NAME)
        nbformat.validate(notebook)
        notebook = answers.fill(notebook, MODEL)
        files.write(saved := tmp_path / "page.json", as_colab_saves(notebook))
        extra = map(v4.new_code_cell, [STEPS, "lesson.hand_in()"])
        *cells, tally, steps, verdict = run([*notebook.cells, *extra], handout, saved)

    assert [path.name.split("-")[0] for path in machine.glob("*.dist-info")] == ["hmmcourse"]
    shown = [out.get("data", {}) for cell in cells for out in cell.get("outputs", ())]
    assert sum(data.get("text/plain", "").startswith("✓") for data in shown) == len(POINTS)
    assert sum("image/png" in data for data in shown) > 3
    assert "application/vnd.jupyter.widget-view+json" in steps.outputs[0].data
    assert "written questions are empty" in tally.outputs[0].data["text/plain"]
    assert f"{len(POINTS)} of {len(POINTS)} checks pass" in verdict.outputs[0].data["text/plain"]
    classroom.hand_in("ann", as_colab_saves(notebook))
    classroom.grade()
    assert classroom.scores() == {"ann": FULL}


def test_it_installs_from_an_upload_and_shows_reference_results(classroom, machine, tmp_path):
    classroom.run("handout", handout := tmp_path / "handout", LESSON, "--colab")
    cells = files.read(saved := handout / "colab" / NAME).cells
    last = next(k for k, cell in enumerate(cells) if "if lesson.ready(" in cell.source)
    assert "Reference result" in str(run(cells[: last + 1], handout, saved)[-1].outputs)
