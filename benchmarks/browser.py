"""From the link to the first check in the browser edition, over loopback in Chromium."""

import contextlib
import io
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from autograder.course import Folder
from autograder.publishing.site import site

COLUMNS = "visit|seconds|MB|MB from a host that compresses"
LESSON = "08_viterbi"


def lines() -> Iterator[list[str]]:
    from playwright.sync_api import expect

    from tests.publishing.web import CHROMIUM, PYODIDE, host, megabytes, student

    if not (PYODIDE and CHROMIUM):
        yield ["needs Chromium, and a distribution in HMMCOURSE_PYODIDE", "", "", ""]
        return
    with tempfile.TemporaryDirectory() as work:
        folder, www = Folder.find(Path(__file__).parents[1]), Path(work, "www")
        with contextlib.redirect_stdout(io.StringIO()):
            site(folder, www, list(folder.lessons), PYODIDE)
        with host(www) as (address, sent):
            for visit in ("cold", "warm"):
                with student(Path(work, "profile")) as reader:
                    sent.clear()
                    start = time.perf_counter()
                    reader.page.goto(address)
                    reader.opens("Viterbi", f"{LESSON}.ipynb")
                    reader.run("Lesson(")
                    expect(reader.run("lesson.check(")).to_contain_text("not attempted")
                    seconds = time.perf_counter() - start
                yield [visit, *(f"{value:.1f}" for value in (seconds, *megabytes(sent)))]
