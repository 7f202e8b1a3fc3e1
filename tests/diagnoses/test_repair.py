"""The search for a repair, on small exercises of its own."""

import linecache
import random

import numpy as np
import pytest
from scipy.sparse import csr_array

from benchmarks.diagnoses import run_cell
from hmmcourse.checking import Example, Exercise
from hmmcourse.checking.repair.bench import apart
from hmmcourse.checking.repair.slips import Slip
from hmmcourse.checking.verdict import examine

TABLES = [np.arange(1, 7).reshape(2, 3) ** 2, np.arange(12).reshape(4, 3) + 1, np.ones((3, 3), int)]
SHARES = Exercise("f", [Example(t, expect=t / t.sum(1, keepdims=True)) for t in TABLES], [])
LISTS = [[3, 1, 4], [2, 7, 1, 8, 2], [5], [6, 6, 9, 4]]
SQUARES = Exercise("f", [Example(xs, expect=sum(x * x for x in xs)) for xs in LISTS], [])


@pytest.fixture(autouse=True)
def no_hurry(monkeypatch):
    monkeypatch.setattr("hmmcourse.checking.verdict.SECONDS", 60)


def notebook(*cells):
    namespace = {"__name__": "__main__", "np": np}
    for cell in cells:
        run_cell(cell, namespace)
    return namespace


def told(exercise, *cells, **options):
    return examine(exercise, notebook(*cells)["f"], **options).findings


def function(*lines):
    return "def f(xs):\n" + "".join(f"    {line}\n" for line in lines)


@pytest.mark.parametrize(
    "exercise, slip, wrong, lines",
    [
        (SQUARES, Slip.ACCUMULATION, 2, ["t = 0", "for x in xs:", "  t = x * x", "return t"]),
        (SQUARES, Slip.INITIAL, 0, ["t = 1", "for x in xs:", "  t += x * x", "return t"]),
        (SQUARES, Slip.INDENTATION, 3, ["t = 0", "for x in xs:", "  t += x * x", "  return t"]),
        (SQUARES, Slip.RESTARTED, 1, ["for x in xs:", "  t = 0", "  t += x * x", "return t"]),
        (SQUARES, Slip.RETURN, 0, ["sum(x * x for x in xs)"]),
        (SQUARES, Slip.OPERATOR, 0, ["return sum(x ^ 2 for x in xs)"]),
        (SQUARES, Slip.REPEATS, 0, ["return sum(x * x for x in set(xs))"]),
        (SQUARES, Slip.OFF_BY_ONE, 0, ["return sum(xs[k] ** 2 for k in range(1, len(xs)))"]),
        (SQUARES, Slip.LEFTOVER, 0, ["raise NotImplementedError", "return np.dot(xs, xs)"]),
        (SQUARES, Slip.IMPORT, 0, ["return math.fsum(x * x for x in xs)"]),
        (SHARES, Slip.BROADCAST, 0, ["return xs / xs.sum(axis=1)"]),
        (SHARES, Slip.AXIS, 0, ["return xs / xs.sum(axis=0, keepdims=True)"]),
        (SHARES, Slip.DIVISION, 0, ["return xs // xs.sum(axis=1)[:, None]"]),
        (SHARES, Slip.DTYPE, 0, ["p = xs.copy()", "p[:] = xs / xs.sum(1)[:, None]", "return p"]),
    ],
    ids=lambda value: getattr(value, "label", ""),
)
def test_the_line_and_the_kind_of_a_slip_are_shown(exercise, slip, wrong, lines):
    first = told(exercise, function(*lines))[0]
    assert first.text.startswith(slip.text)
    assert (first.line, first.number) == (lines[wrong].strip(), wrong + 2)


def test_a_slip_in_a_helper_of_another_cell_is_found():
    helper = "import functools\n%time x = 1\n@functools.cache\ndef square(x):\n    return x + x"
    namespace = notebook(helper.replace("%time ", ""), function("return sum(map(square, xs))"))
    filename = namespace["square"].__wrapped__.__code__.co_filename
    linecache.cache[filename] = (1, None, helper.splitlines(True), filename)
    [finding] = examine(SQUARES, namespace["f"]).findings
    assert (finding.line, finding.number) == ("return x + x", 5) and "in `square`" in finding.text


@pytest.mark.parametrize("start", ["def f(xs, seen=[]):", "seen = []\ndef f(xs):"])
def test_a_list_that_outlives_the_call(start):
    line = "seen.extend(x * x for x in xs)"
    [finding] = told(SQUARES, f"{start}\n    {line}\n    return sum(seen)")
    assert finding.text.startswith(Slip.LASTING.text) and finding.line == line


def test_a_notebook_variable_in_place_of_the_argument():
    [finding] = told(SQUARES, "data = [1, 2]", function("return sum(x * x for x in data)"))
    assert finding.text.startswith(Slip.GLOBAL.text)


@pytest.mark.parametrize("body", ["return x + x", "raise NotImplementedError"])
def test_the_caller_of_a_failing_exercise_is_not_blamed(body):
    square = Exercise("square", [Example(3, expect=9)], [])
    cells = f"def square(x):\n    {body}", function("return sum(map(square, xs))")
    verdict = examine(SQUARES, notebook(*cells)["f"], lesson=[square, SQUARES])
    [finding] = verdict.findings
    assert verdict.status == "failed" and "calls `square`" in finding.text and not finding.line


def test_lines_that_could_each_be_at_fault_are_all_shown():
    found = told(SQUARES, function("t = 0", "for x in xs:", "  t -= x * x", "return t"))
    assert [(f.label, f.line) for f in found] == [("likely", "t -= x * x"), ("or", "return t")]


def test_trials_leave_no_trace(capsys, tmp_path):
    lines = ["global calls", "calls += 1", "seen['log'].append(xs)", "print('hello')"]
    lines += ["with open(path, 'a') as file: file.write('x')", "np.random.random()"]
    lines += ["random.random()", "return sum(x * x for x in xs) * 17 + 5"]
    state = f"import random\ncalls, seen, path = 0, {{'log': []}}, {str(tmp_path / 'log')!r}"
    namespace = notebook(state, function(*lines))
    names = set(namespace)
    random.seed(0), np.random.seed(0)
    examine(SQUARES, namespace["f"])
    assert (namespace["calls"], namespace["seen"], set(namespace)) == (4, {"log": LISTS}, names)
    assert (tmp_path / "log").read_text() == "xxxx" and capsys.readouterr().out == "hello\n" * 4
    assert np.random.random() == np.random.RandomState(0).random(5)[4]
    assert random.random() == [g.random() for g in [random.Random(0)] * 5][4]


def test_trials_survive_what_has_no_end():
    lines = ["t, text, big = 17, 'ab', 10**10", "for k, x in zip(itertools.count(), xs * 9):"]
    lines += ["  text = text + 'c'", "  t += len([0] * x) + len(np.ones(x))", "return t"]
    assert all(f.label == "note" for f in told(SQUARES, "import itertools", function(*lines)))


def test_a_stub_is_not_attempted():
    assert examine(SQUARES, notebook(function("raise NotImplementedError"))["f"]).status == "blank"


def test_a_function_without_source_is_still_checked():
    assert "yours:" in examine(SQUARES, eval("lambda xs: 1")).text()
    assert "yours:" in examine(SQUARES, len).text()


@pytest.mark.parametrize(
    "change, words",
    [
        (lambda p: p.T, "transposed"),
        (lambda p: p * 3, "3 times the right one"),
        (lambda p: p - 2, "too small by 2"),
        (lambda p: p[:-1], "lacks its last entry or row"),
        (lambda p: p.round(2), "rounded"),
        (lambda p: np.vstack([p[:1], p[1:] * 0]), "right in its first row only"),
        (lambda p: p + (p == p[1, 1]), "differs in 1 of 6 entries, at [1, 1]"),
    ],
)
def test_with_no_repair_the_difference_is_described(change, words):
    exercise = Exercise("f", [Example(c.args[0], expect=c.expect) for c in SHARES.examples[:2]], [])
    verdict = examine(exercise, lambda t: change(t / t.sum(1, keepdims=True)))
    assert words in verdict.text() and {f.label for f in verdict.findings} == {"note"}


def test_with_no_repair_an_unused_argument_and_a_global_are_pointed_out():
    found = told(SQUARES, "total = 99", function("return total"))
    assert "never uses its argument `xs`" in found[0].text and "reads `total`" in found[1].text


def test_a_trial_may_flush_and_write_a_file():
    """The kernel's own threads flush whatever stands in for the output, at any moment."""
    lines = ["sys.stdout.flush()", "with open(os.devnull, 'w') as log:", "  log.write('x')"]
    [finding] = told(SQUARES, "import os, sys", function(*lines, "return sum(x + x for x in xs)"))
    assert finding.line == "return sum(x + x for x in xs)"


def test_a_trial_cannot_build_a_sparse_array_from_wild_indices():
    parts = [1.0], [-5], [0, 1]
    with apart(), pytest.raises(ValueError, match="indices"):
        csr_array(parts, shape=(1, 2))
    assert csr_array(parts, shape=(1, 2)).nnz == 1  # SciPy is as it was


def test_code_that_computes_addresses_is_not_edited():
    for view, is_edited in [("np.lib.stride_tricks.as_strided", False), ("np.ravel", True)]:
        cell = function(f"xs = {view}(np.array(xs))", "return sum(x + x for x in xs)")
        assert any(finding.line for finding in told(SQUARES, cell)) == is_edited


def test_nor_is_it_under_another_name():
    alias = "from numpy.lib.stride_tricks import as_strided as view"
    lines = ["xs = view(np.array(xs))", "return sum(x + x for x in xs)"]
    for cells in ([alias, function(*lines)], [function(alias, *lines)]):
        assert not any(finding.line for finding in told(SQUARES, *cells))
