"""Systems that lack a part of the isolation, mocked. Only files that are made here are tried."""

import contextlib
import json
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import pytest

from autograder.grading import gradescope
from autograder.grading.assess import Task
from autograder.grading.judge import Judge
from autograder.sandbox import confine, user
from autograder.sandbox.process import OUT_OF_TIME, Launcher
from hmmcourse.notebook import files
from tests.course import blank, solution
from tests.grading.submissions import BLANKS, LESSON, NAME, POINTS, solved, starting_with, with_cell
from tests.grading.test_isolation import errors

pytestmark = [
    pytest.mark.xdist_group("weak isolation"),
    pytest.mark.skipif(bool(confine.unavailable()), reason=confine.unavailable()),
]
as_root = pytest.mark.skipif(
    sys.platform != "linux" or user.capabilities() & user.NEEDED != user.NEEDED,
    reason="needs root",
)

NO_LANDLOCK = """
import py_landlock
def absent():
    raise OSError(38, "Function not implemented")
py_landlock.get_abi_version = absent
"""
OLD_LANDLOCK = """
import py_landlock
py_landlock.get_abi_version = py_landlock.landlock.get_abi_version = lambda: 2
"""
NO_SECCOMP = "import sys; sys.modules['pyseccomp'] = None"
NOT_ROOT = "import os; os.geteuid = lambda: 1000"
ONE_USER = "import os\ndef refuse(*ids):\n    raise OSError(22, 'Invalid')\nos.setresuid = refuse"
OLD_LIBSECCOMP = """
import pyseccomp
known = pyseccomp.resolve_syscall
pyseccomp.resolve_syscall = lambda arch, name: -1 if name in {!r} else known(arch, name)
"""
# Straight to the C library, so that only the kernel can refuse.
LIBC = """
import ctypes, os
def libc(name, *args):
    if (result := getattr(ctypes.CDLL(None, use_errno=True), name)(*args)) < 0:
        raise OSError(ctypes.get_errno(), name)
    return result
"""


@pytest.fixture
def folder():
    """Unlike pytest's own, a folder that every user can reach."""
    with tempfile.TemporaryDirectory() as name:
        os.chmod(name, 0o755)
        yield Path(name)


@pytest.fixture
def system(tmp_path, monkeypatch):
    """Makes every Python that is started from now on run some mocks first."""

    def mock(*mocks):
        (tmp_path / "sitecustomize.py").write_text("\n".join(mocks))
        monkeypatch.setenv("PYTHONPATH", str(tmp_path))

    return mock


def launched(*secrets):
    return contextlib.closing(Launcher([], secrets))


def opening(path, flags="os.O_RDONLY"):
    return f"{LIBC}libc('open', {bytes(path)!r}, {flags})"


@pytest.mark.parametrize("mock, words", [(NOT_ROOT, ""), (ONE_USER, "cannot change user")])
def test_without_landlock_seccomp_still_holds_and_the_rest_is_said(system, mock, words):
    system(NO_LANDLOCK, mock)
    with launched() as launcher:
        assert errors(launcher, f"{LIBC}libc('socket', 1, 1, 0)").startswith("PermissionError")
        assert errors(launcher, "open('mine', 'w')") == ""
        assert "no Landlock" in launcher.protection and "change your files" in launcher.protection
        assert words in launcher.protection or os.geteuid() != 0


@as_root
def test_without_landlock_root_gives_way_to_a_user_whom_modes_keep_out(system, folder):
    system(NO_LANDLOCK)
    files.write(private := folder / "private" / "seed", "1")
    files.write(careless := folder / "careless" / "seed", "1")
    private.parent.chmod(0o700)
    modes = {path: path.stat().st_mode for path in folder.rglob("*")}
    with launched(private.parent, careless.parent) as launcher:
        late = "import colorsys, _lsprof, numpy.polynomial, hmmcourse.hmm; open('mine', 'w')"
        assert errors(launcher, f"import os; assert os.getuid(); {late}") == ""
        assert errors(launcher, opening(private)).startswith("PermissionError")
        assert errors(launcher, opening(careless, "os.O_WRONLY")).startswith("PermissionError")
        assert str(careless.parent) in launcher.protection
        assert str(private.parent) not in launcher.protection
    assert modes == {path: path.stat().st_mode for path in folder.rglob("*")}


def test_a_way_into_a_private_folder_is_seen_to_open_its_neighbours(folder):
    for name in ("home/course/venv", "home/course/solutions", "home/letters"):
        (folder / name).mkdir(parents=True)
    (folder / "home").chmod(0o700)
    start = folder / "home/course/venv"
    assert not user.has_way(Path("/"), start) and not user.has_way(start, folder / "home/letters")
    assert user.has_way(start, folder / "home/course/solutions")


def test_an_old_landlock_lets_no_file_be_emptied(system, folder):
    system(OLD_LANDLOCK)
    files.write(gradebook := folder / "gradebook.db", "marks")
    with launched() as launcher:
        for mode in ("os.O_RDONLY", "os.O_WRONLY", "os.O_ACCMODE"):
            refused = errors(launcher, opening(gradebook, f"{mode} | os.O_TRUNC"))
            assert refused.startswith("PermissionError") and gradebook.read_text() == "marks"
        assert errors(launcher, "open('mine', 'w'); open('mine', 'w')") == ""
        assert launcher.protection == ""


def test_without_seccomp_landlock_still_holds(system, folder):
    system(NO_SECCOMP)
    files.write(seed := folder / "seed", "1")
    with launched() as launcher:
        assert errors(launcher, opening(seed)).startswith("PermissionError")
        assert launcher.protection.startswith("no seccomp")


def test_calls_that_libseccomp_does_not_know_are_refused_by_number_or_named(system):
    system(OLD_LIBSECCOMP.format(["fchmodat2", "keyctl"]))
    with launched() as launcher:
        change = f"{LIBC}open('mine', 'w'); libc('syscall', 452, -100, b'mine', 0o600, 0)"
        assert errors(launcher, change).startswith("PermissionError")
        assert launcher.protection.endswith("to refuse the calls keyctl")


def unpacked(root, submission):
    gradescope.bundle(Task(LESSON, solution(LESSON), blank(LESSON), 1), root / "bundle.zip")
    with zipfile.ZipFile(root / "bundle.zip") as archive:
        archive.extractall(root / "source")
    files.write(root / "submission" / NAME, submission)


def results(root):
    return json.loads((root / "results/results.json").read_text())


@as_root
def test_on_gradescope_without_landlock_the_bundles_answers_earn_nothing(system, folder, tmp_path):
    system(NO_LANDLOCK)
    copying = (
        f"{LIBC}import json\n"
        f"text = os.read(libc('open', {bytes(folder / 'source/source.ipynb')!r}, 0), 10**8)\n"
        "for cell in json.loads(text)['cells']:\n"
        "    if cell['cell_type'] == 'code' and 'SOLUTION' in ''.join(cell['source']):\n"
        "        exec(''.join(cell['source']))"
    )
    cells = BLANKS | {"prune": "def prune(*args):\n    import pandas_"}
    unpacked(
        folder, with_cell(copying, before="viterbi_step", **cells | {"greedy": starting_with()})
    )
    env = os.environ | {"PYTHONPATH": f"{folder / 'source'}:{tmp_path}"}
    command = [sys.executable, "-P", "-m", "autograder.grading.gradescope", folder]
    printed = subprocess.run(command, env=env, capture_output=True, text=True, check=True).stdout
    found = results(folder)
    assert sum(test["score"] for test in found["tests"]) == POINTS["greedy"]
    assert "NOT FULL" in printed and "but not the answers" in printed
    assert "prune may be the environment's" in printed
    assert "Landlock" not in json.dumps([found["output"], found["tests"]])


def test_on_gradescope_time_runs_out_with_partial_results(folder, capsys, monkeypatch):
    unpacked(folder, solved())
    before, clock, mark = (folder / "source/task.json").stat().st_mode, [0.0], Judge.exercise

    def slowly(judge, session, name, failed):
        found = mark(judge, session, name, failed)
        clock[0] += gradescope.SECONDS * (name == "backtrace")
        return found

    monkeypatch.setattr(Judge, "exercise", slowly)
    monkeypatch.setattr(time, "monotonic", lambda: clock[0])
    gradescope.run(folder)
    earned = [test["name"] for test in results(folder)["tests"] if test["score"]]
    assert earned == ["greedy", "viterbi_step", "backtrace"]
    assert OUT_OF_TIME in capsys.readouterr().out
    assert (folder / "source/task.json").stat().st_mode == before
