"""An endless loop is stopped, with the line that was running, and nothing else is."""

import sys
import time

import pytest

from benchmarks.diagnoses import run_cell
from hmmcourse.checking import Example, Exercise, verdict
from hmmcourse.checking.guard import Endless, Guard

DOUBLE = Exercise("f", [Example(3, expect=6), Example(5, expect=10)], [])
LOOPS = {
    "plain": "while n:\n        n += 1",
    "on one line": "while True: pass",
    "a comprehension": "return [k for k in iter(int, 1) if k]",
    "a list that grows": "todo = [n]\n    for k in todo:\n        todo.append(k)",
    "in a helper": "def spin():\n        while True:\n            continue\n    spin()",
    "under except": "while True:\n        try:\n            while n: n += 1\n        except: pass",
    "caught once": "try:\n        while n: n += 1\n    except: return 6",
    "finally": "while n:\n        try:\n            while n: n += 1\n        finally: continue",
    "kept": (
        "kept = []\n    while True:\n        try:\n            while n: n += 1\n"
        "        except BaseException as error: kept.append(error)"
    ),
    "tried again": "try:\n        while n: n += 1\n    except: return f(n)",
    "two calls deep each time": "def g(k): return k and g(k - 1) + g(k - 1)\n    return g(200)",
    "printing": "while True:\n        print(n)",
}


def answer(body):
    run_cell(f"def f(n):\n    {body}\n", namespace := {"__name__": "__main__"})
    return namespace["f"]


@pytest.fixture(autouse=True)
def short_limits(monkeypatch):
    monkeypatch.setattr(verdict, "LINES", 20_000)


@pytest.mark.parametrize("body", LOOPS.values(), ids=LOOPS)
def test_an_endless_loop_is_stopped_at_a_line_of_its_own(body, capsys):
    hooks = sys.gettrace(), sys.getprofile()
    found = verdict.examine(DOUBLE, answer(body), explain=False)
    assert found.status == "failed" and "an endless loop" in found.text()
    assert found.problem.outcome.message.partition("at the line: ")[2] in map(
        str.strip, body.splitlines()
    )
    assert (sys.gettrace(), sys.getprofile()) == hooks and sys.exc_info()[0] is None
    assert len(capsys.readouterr().out) < 2 * verdict.LONGEST_OUTPUT


def test_a_loop_of_slow_lines_is_stopped_by_its_cpu_time():
    with pytest.raises(Endless), Guard(seconds=0.1):
        answer("while True:\n        sum(range(100_000))")(1)


def test_waiting_for_the_machine_is_not_counted():
    function = answer("for _ in range(3):\n        wait(0.06)\n    return 2 * n")
    function.__globals__["wait"] = time.sleep
    with Guard(seconds=0.05):
        assert function(3) == 6


def test_a_loop_is_not_run_again_for_each_cell_that_waits_for_it():
    function = answer("calls.append(n)\n    return helper(n)")
    run_cell("calls = []\ndef helper(n):\n    while True: pass", function.__globals__)
    for _ in range(3):
        assert verdict.examine(DOUBLE, function, explain=False).status == "failed"
    assert function.__globals__["calls"] == [3]
    run_cell("def helper(n):\n    return 2 * n", function.__globals__)
    assert verdict.examine(DOUBLE, function, explain=False).status == "passed"


def test_the_slip_behind_an_endless_loop_is_found():
    body = "total = 0\n    while n > 0:\n        total += 2\n    n -= 1\n    return total"
    [finding] = verdict.examine(DOUBLE, answer(body)).findings
    assert finding.line == "n -= 1" and "indentation" in finding.text
