"""Every solution gives the same results in Pyodide, whose default integers have 32 bits."""

import io
import json
import math
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from autograder.publishing.wheels import installed_wheel
from hmmcourse.browser.integers import OVERFLOW
from hmmcourse.notebook.cells import exercise_of, role
from tests.answers import samples
from tests.course import LESSONS, ROOT, filled
from tests.publishing.web import PYODIDE, needs_pyodide

pytestmark = [
    pytest.mark.slow,
    needs_pyodide,
    pytest.mark.skipif(not shutil.which("node"), reason="needs node on the path"),
    pytest.mark.xdist_group("pyodide"),
]
NUMBER = re.compile(r"(-?\d[\d,]*(?:\.\d+)?(?:e[-+]?\d+)?)")


def same_number(a, b):
    """Whole numbers are equal. Others may differ by rounding, or by one in the last digit."""
    mantissa, _, exponent = a.partition("e")
    places = len(mantissa.partition(".")[2])
    unit = 1.01 * 10.0 ** (int(exponent or 0) - places) if places else 0
    x, y = (float(text.replace(",", "")) for text in (a, b))
    return math.isclose(x, y, rel_tol=1e-9 if places else 0, abs_tol=max(unit, 1e-9))


def same(native, there):
    a, b = (NUMBER.split(text) for text in (native, there))
    words = [["".join(part.split()) for part in parts[::2]] for parts in (a, b)]
    return words[0] == words[1] and all(map(same_number, a[1::2], b[1::2]))


def test_the_comparison_allows_for_rounding_only():
    assert same("0.991 bits, error 2e-16", "0.992  bits, error 4.4e-16")
    for other in ("-1.272 bits in 1,200", "0.993 bits in 1,200", "0.991 bits in 1,201", "0.991"):
        assert not same("0.991 bits in 1,200", other)


def replaying(*command):
    """One process for all lessons, since starting and reading the corpora take long."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(command, cwd=ROOT, **pipes) as process:

        def replay(lesson, cells):
            print(json.dumps({"lesson": lesson, "cells": cells}), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        yield replay


@pytest.fixture(scope="module")
def pyodide(mirror, tmp_path_factory):
    libraries = tmp_path_factory.mktemp("libraries")
    zipfile.ZipFile(io.BytesIO(installed_wheel("turkish-treebanks")[1])).extractall(libraries)
    script = Path(__file__).with_name("replay.mjs")
    yield from replaying("node", script, PYODIDE, mirror, ROOT, libraries)


@pytest.fixture(scope="module")
def natively(mirror):
    yield from replaying(sys.executable, "-m", "tests.publishing.replay")


@pytest.mark.parametrize("lesson", LESSONS)
def test_pyodide_prints_and_draws_what_native_python_does(lesson, pyodide, natively):
    cells = [cell for cell in filled(lesson).cells if cell.cell_type == "code"]
    others = [sample[:3] for sample in samples(lesson, right=True)]
    checked = [exercise_of(cell) if role(cell) == "check" else None for cell in cells]
    tried = [[sample for sample in others if sample[0] == name] for name in checked]
    sources = [cell.source for cell in cells]
    there = pyodide(lesson, list(zip(sources, tried)))
    native = natively(lesson, [(source, []) for source in sources])
    assert not re.search("Traceback|✗", text := "".join(native["printed"])), text
    differences = [
        f"{source}\n--- native\n{a}--- Pyodide\n{b}"
        for source, a, b in zip(sources, native["printed"], there["printed"])
        if not same(a, b)
    ]
    if found := differences + [text for text in there["refused"] if OVERFLOW not in text]:
        pytest.fail("\n\n".join(found), pytrace=False)


# Right with 64 bits. With 32 they are wrong on real text, so their checks must not pass them.
TABLE = "def {}(table):\n    o = np.array(table).reshape(2, 2)\n    return {}"
EXPECTED = "np.outer(o.sum(1), o.sum(0)) / o.sum()"
OVERFLOWING = {
    "expected": TABLE.format("expected", f"tuple(({EXPECTED}).ravel())"),
    "t_score": TABLE.format("t_score", f"((o - {EXPECTED}) / np.sqrt(o))[0, 0]"),
    "chi_square": TABLE.format("chi_square", f"np.nansum((o - (e := {EXPECTED})) ** 2 / e)"),
    "pmi": TABLE.format("pmi", f"np.log2(o / ({EXPECTED}))[0, 0] if o[0, 0] else -np.inf"),
    "average_information": TABLE.format(
        "average_information", f"np.nansum(o * np.log2(o / ({EXPECTED}))) / o.sum()"
    ),
}


def test_an_answer_that_overflows_there_is_told_so(pyodide, natively):
    cells = [("import numpy as np", [(name, name, code) for name, code in OVERFLOWING.items()])]
    assert natively("05_collocations", cells)["refused"] == []
    refused = pyodide("05_collocations", cells)["refused"]
    assert [text.partition(":")[0] for text in refused if OVERFLOW in text] == list(OVERFLOWING)
