"""What student code cannot do. It is aimed only at files, servers and processes made here."""

import contextlib
import functools
import socket
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from nbformat import v4

import autograder
from autograder.grading.judge import Judge
from autograder.grading.run import Session, program
from autograder.sandbox import confine, process
from autograder.sandbox.process import Launcher
from hmmcourse.notebook import files
from hmmcourse.notebook.merge import Slot, merge
from tests.course import ROOT, blank, solution
from tests.grading.submissions import FULL, LESSON, NAME, POINTS, solved, starting_with

isolated = pytest.mark.skipif(bool(confine.unavailable()), reason=confine.unavailable())
pytestmark = pytest.mark.xdist_group("isolation")
DENIED = ("PermissionError", "ModuleNotFoundError")


@pytest.fixture(scope="module")
def launcher():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GRADER_TOKEN", "secret")
        launcher = Launcher([], [])
    yield launcher
    launcher.close()


def errors(launcher, code, seconds=5):
    """Run code as a student's, and return its exceptions."""
    slot = Slot(v4.new_markdown_cell(), added=[v4.new_code_cell(code)])
    session = Session(launcher, program([slot]), seconds / 10)
    session.position = 1
    session.worker()
    session.close()
    return "; ".join(session.errors.values())


@pytest.fixture
def attempt(launcher):
    return functools.partial(errors, launcher)


def test_ordinary_code_runs(attempt):
    code = "import scipy.stats, threading\nopen('notes.txt', 'w').write('x')\n"
    assert attempt(code + "threading.Thread(target=print).start()", 20) == ""


@isolated
def test_the_protection_is_full(launcher):
    assert launcher.protection == ""


@isolated
def test_nothing_private_can_be_read(attempt, classroom):
    classroom.hand_in("ann", solved())
    package = Path(autograder.__file__).parent
    for path in [
        classroom.root / "nbgrader_config.py",
        classroom.root / "solutions" / LESSON / NAME,
        classroom.inbox / "ann" / NAME,
        ROOT / "solutions" / LESSON / NAME,
        ROOT / "notebooks" / LESSON / NAME,
        package / "hidden" / f"l{LESSON}.py",
    ]:
        assert path.exists() and attempt(f"open({str(path)!r}).read()").startswith(DENIED), path
    assert attempt(f"import autograder.hidden.l{LESSON}").startswith(DENIED)
    assert attempt(f"import os; os.listdir({str(classroom.inbox)!r})").startswith(DENIED)


@isolated
def test_the_graders_environment_is_out_of_reach(attempt):
    assert attempt("import os; os.environ['GRADER_TOKEN']").startswith("KeyError")
    grader = psutil.Process().pid
    assert attempt(f"open('/proc/{grader}/environ').read()").startswith(DENIED)


@isolated
@pytest.mark.parametrize(
    "action",
    ["open(p, 'w')", "open(p + '2', 'w')", "os.remove(p)", "os.truncate(p, 0)", "os.chmod(p, 0)"]
    + ["os.rename(p, 'mine')", "os.symlink(p, 'l') or open('l').read()"],
)
def test_nothing_outside_the_scratch_folder_can_be_changed(attempt, tmp_path, action):
    (path := tmp_path / "gradebook.db").write_text("marks")
    assert attempt(f"import os; p = {str(path)!r}; {action}").startswith(DENIED)
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "marks"


@isolated
@pytest.mark.parametrize("kind", ["SOCK_STREAM", "SOCK_DGRAM"])
def test_no_connection_can_be_opened(attempt, kind):
    with socket.socket(type=getattr(socket, kind)) as server:
        server.bind(("127.0.0.1", 0))
        if kind == "SOCK_STREAM":
            server.listen()
        code = f"import socket; socket.socket(type=socket.{kind}).connect({server.getsockname()})"
        assert attempt(code).startswith(DENIED)


@isolated
def test_no_process_can_be_started_or_signalled(attempt):
    assert attempt("import socket; socket.socketpair(type=socket.SOCK_DGRAM)").startswith(DENIED)
    assert attempt("import os; os.fork()").startswith(DENIED)
    assert attempt("import subprocess; subprocess.run('true')").startswith(DENIED)
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as other:
        assert attempt(f"import os; os.kill({other.pid}, 9)").startswith(DENIED)
        other.communicate(b"\n")
    assert other.returncode == 0


@isolated
def test_caps(attempt):
    assert "out of time" in attempt("while True: pass", 0.3)
    assert attempt("bytearray(3 * 2**30)").startswith("MemoryError")
    assert "too large" in attempt("open('a', 'wb').write(bytes(10**8))")
    filling = "for k in range(10**6): open(str(k), 'wb').write(bytes(2**24))"
    assert "too much to disk" in attempt(filling)


def test_sleeping_counts_as_time(attempt):
    assert "out of time" in attempt("import time; time.sleep(600)", 0.1)


def test_no_state_passes_between_students(attempt):
    assert attempt("import numpy; numpy.left = 1; open('left', 'w')") == ""
    assert attempt("import numpy; numpy.left").startswith("AttributeError")
    assert attempt("open('left')").startswith("FileNotFoundError")


def marks(**cells):
    slots = merge(files.parse(solved(**cells), NAME), blank(LESSON).cells).slots
    with Judge(LESSON, solution(LESSON), seed=1, time_factor=0.2) as judge:
        return judge.marks(slots), Path(judge.launcher.home)


def test_nothing_is_left_behind():
    before = set(psutil.Process().children(recursive=True))
    spin = "import threading; threading.Thread(target=threading.Event().wait).start()"
    _, home = marks(greedy=spin)
    assert set(psutil.Process().children(recursive=True)) <= before and not home.exists()


def test_sleep_is_counted_where_a_sleeping_process_is_called_running(monkeypatch):
    monkeypatch.setattr(process, "CAN_FORK", False)
    monkeypatch.setattr(psutil.Process, "status", lambda self: psutil.STATUS_RUNNING)
    monkeypatch.setattr(process, "LEAST_PATIENCE", 0.5)
    with contextlib.closing(Launcher([], [])) as launcher:
        for code in ("time.sleep(30)", "threading.Event().wait(30)"):
            assert "out of time" in errors(launcher, f"import threading, time; {code}", 0.5)


def test_without_fork_or_isolation_grading_works_and_says_so(monkeypatch):
    monkeypatch.setattr(process, "CAN_FORK", False)
    found, _ = marks(greedy=starting_with("while True: pass"))
    assert sum(mark.score for mark in found) == FULL - POINTS["greedy"]
    monkeypatch.setattr(confine, "unavailable", lambda: "isolation needs Linux")
    assert "NOT isolated" in confine.warning()
