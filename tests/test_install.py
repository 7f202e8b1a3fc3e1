"""Installed copies, outside the checkout. They share this environment's libraries, so that no
test needs a package index."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile

import pytest

from hmmcourse.notebook import files
from tests.course import LESSONS, ROOT, blank
from tests.grading.submissions import FULL, LESSON, NAME, POINTS, WRONG, solved

LIBRARIES = sysconfig.get_path("purelib")
NO_INDEX = os.environ | {"PIP_NO_INDEX": "1", "PIP_DISABLE_PIP_VERSION_CHECK": "1"}
pytestmark = pytest.mark.skipif(os.name == "nt", reason="written for a POSIX layout")


def run(*command, cwd=None, env=NO_INDEX, status=0):
    done = subprocess.run(list(map(str, command)), cwd=cwd, env=env, capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def install(source, home):
    """The `bin` folder of a new environment."""
    venv.create(home, symlinks=True)
    (next(home.glob("lib/*/site-packages")) / "libraries.pth").write_text(LIBRARIES)
    options = ["--no-deps", "--no-build-isolation", "--ignore-installed", "--no-compile"]
    run(home / "bin/python", "-m", "pip", "install", *options, source, cwd=home)
    return home / "bin"


@pytest.fixture
def home(tmp_path):
    (home := tmp_path / "mé kurzy").mkdir()
    return home


def test_from_a_wheel(home):
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", home, cwd=ROOT)
    scripts = install(next(home.glob("*.whl")), home / "env")
    run(scripts / "autograder", "init", "můj kurz", cwd=home)
    course = home / "můj kurz"
    printed = run(scripts / "autograder", "demo", cwd=course)
    marks = {line.split()[0]: line.split()[1:] for line in printed.splitlines() if line}
    assert marks["all-right"][0] == str(FULL) and marks["blank"][0] == "0"
    assert marks["cut-off-file"][0] == "unreadable" and "reversed;" in marks["reversed-path"]

    # The answers now lie among the installed libraries, which student code must be able to read.
    [answers] = home.glob(f"env/lib/*/site-packages/autograder/solutions/*/{NAME}")
    files.write(home / "ann.ipynb", solved(greedy=f"def greedy(s):\n    open({str(answers)!r})"))
    printed = run(scripts / "autograder", "grade", "8", home / "ann.ipynb", cwd=course)
    page = (course / "feedback/ann" / LESSON / f"{LESSON}.html").read_text()
    assert f"Code: {FULL - POINTS['greedy']:g} of" in page
    assert "PermissionError" in page or "NOT isolated" in printed


def test_from_a_git_url(home):
    repository = home.parent / "repository"
    skip = shutil.ignore_patterns("__pycache__")
    for folder in ("hmmcourse", "autograder", "notebooks", "solutions", "docs"):
        shutil.copytree(ROOT / folder, repository / folder, ignore=skip)
    for name in ("pyproject.toml", "hatch_build.py", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, repository)
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    for command in (["init"], ["add", "."], [*identity, "commit", "--no-gpg-sign", "-m", "Test"]):
        run("git", *command, cwd=repository)
    scripts = install(f"git+{repository.as_uri()}", home / "env")
    run(scripts / "hmmcourse", "init", "work", cwd=home)
    run(scripts / "autograder", "init", "course", cwd=home)
    for folder in ("work", "course/notebooks", "course/solutions"):
        assert list(files.lessons_in(home / folder)) == LESSONS


def test_a_handout_stands_alone(classroom, home):
    handout = home / "handout"
    printed = classroom.run("handout", handout, LESSON, "12")
    assert "12_alignment gives away answers of 08_viterbi: viterbi_step" in printed
    assert "not empty" in classroom.run("handout", handout, status=2)
    assert list(files.lessons_in(handout / "notebooks")) == [LESSON, "12_alignment"]

    scripts = install(handout, home / "env")
    assert "No module" in run(scripts / "python", "-c", "import autograder", cwd=home, status=1)
    run(scripts / "hmmcourse", "init", "work", cwd=home)
    notebook = home / "work" / LESSON / NAME
    assert files.read(notebook) == blank(LESSON)
    notebook.write_bytes(solved())
    execute = [scripts / "python", "-m", "nbconvert", "--execute", "--inplace", notebook]
    run(*execute, cwd=home, env=NO_INDEX | {"HMMCOURSE_DATA": "", "JUPYTER_PATH": ""})
    assert all(f"✓ {name}" in notebook.read_text() for name in POINTS)


def test_the_gradescope_zip_in_gradescopes_layout(classroom, home):
    classroom.run("gradescope", LESSON, "--output", home / "autograder.zip")
    with zipfile.ZipFile(home / "autograder.zip") as archive:
        archive.extractall(home / "source")
        assert archive.getinfo("run_autograder").external_attr >> 16 & 0o111
    shutil.copy(home / "source/run_autograder", home)
    path = f"{os.path.dirname(sys.executable)}:{os.environ['PATH']}"
    env = NO_INDEX | {"PYTHONPATH": LIBRARIES, "PATH": path}
    run("bash", home / "source/setup.sh", env=env)

    def results(content):
        files.write(home / "submission" / "final (1).ipynb", content)
        run("bash", home / "run_autograder", env=env)
        return json.loads((home / "results/results.json").read_text())

    tests = results(solved(greedy=WRONG))["tests"]
    assert {test["name"]: test["score"] for test in tests} == POINTS | {"greedy": 0}
    assert [test["status"] for test in tests] == ["failed"] + ["passed"] * (len(POINTS) - 1)
    assert "NOT GRADED" in results(b"{")["output"]
