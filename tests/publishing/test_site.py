"""A student's way through the browser edition, from the link to their mark."""

import pytest
from playwright.sync_api import expect

from hmmcourse.data.catalogue import DATA_SETS
from hmmcourse.notebook import files
from tests.browser import needs_chromium
from tests.grading.submissions import LESSON, MODEL, NAME, POINTS
from tests.publishing.web import PYODIDE, host, needs_pyodide, student

pytestmark = [needs_chromium, needs_pyodide, pytest.mark.long]
RIGHT, CHECK = MODEL["viterbi_step"], 'check("viterbi_step")'
SCRATCH = "abc = NVD"  # a cell that nothing here depends on


def test_from_the_link_to_the_mark(classroom, tmp_path, monkeypatch):
    site = tmp_path / "www/~ann/stat nlp"
    classroom.run("site", site, LESSON, "--pyodide", PYODIDE)
    with (
        host(tmp_path / "www") as (address, sent),
        host(PYODIDE) as (elsewhere, sent_from_elsewhere),
        student(tmp_path / "profile") as ann,
    ):
        page = ann.page
        page.goto(f"{address}/~ann/stat%20nlp")
        ann.opens("Viterbi", NAME)
        ann.run("Lesson(")
        ann.run("def viterbi_step", RIGHT.replace("+ transition", "+ transition.T"))
        expect(ann.run(CHECK)).to_contain_text("transposed")
        assert not [p for p in sent if p.name.startswith(("scipy", "matplotlib-", "reference"))]
        ann.run("def viterbi_step", "def viterbi_step(a, b, c):\n    while True: a = a + 1")
        expect(ann.run(CHECK)).to_contain_text("while True")
        ann.run("def viterbi_step", RIGHT)
        expect(ann.run(CHECK)).to_contain_text("passed")
        expect(ann.run("JANET.names(greedy(")).to_contain_text("Reference result")
        toy = ann.run("play.trellis()").frame_locator("iframe").locator("main")
        expect(toy.locator("svg").first).to_be_visible()
        before = toy.inner_html()
        toy.get_by_role("button", name="Next").click()
        assert toy.inner_html() != before
        ann.waits_for_autosave()

        # The next edition has one more lesson, and takes Pyodide from another host.
        (site / "CNAME").touch()
        monkeypatch.setattr("jupyterlite_pyodide_kernel.constants.PYODIDE_CDN_URL", elsewhere)
        classroom.run("site", site, LESSON, "2")
        assert (site / "CNAME").exists() and not (site / "course/pyodide").exists()
        page.reload()
        ann.turns_to("00_start.ipynb")
        expect(page.get_by_role("link", name="Entropy", exact=True)).to_be_attached()
        expect(ann.run("overview()")).to_contain_text(f"1 of {len(POINTS)} exercises pass")
        assert PYODIDE / "pyodide.asm.wasm" in sent_from_elsewhere

        ann.turns_to(NAME)
        for words in ("Lesson(", "def viterbi_step"):
            ann.run(words)
        expect(ann.run("lesson.progress()")).to_contain_text("written questions are empty")
        ann.run("def greedy", MODEL["greedy"])
        ann.waits_for_autosave()
        card = ann.run("lesson.progress()", "lesson.hand_in()")
        expect(card).to_contain_text(f"2 of {len(POINTS)} checks pass")
        with page.expect_download() as download:
            card.get_by_role("button", name="Download this notebook").click()
        classroom.hand_in("ann", download.value.path().read_bytes())
        assert download.value.suggested_filename.endswith(NAME)
    classroom.grade()
    assert classroom.scores() == {"ann": POINTS["greedy"] + POINTS["viterbi_step"]}


LOADING = """\
from hmmcourse.data import catalogue
from hmmcourse.page.bar import progress
from hmmcourse.plots import style
import pyodide.ffi
catalogue.HOST = {!r}
print(data.load("pud-en").stand_in, data.parallel("xlwa")[0].stand_in)
pyodide.ffi.can_run_sync = lambda: False  # as in a browser that cannot suspend WebAssembly
print(data.load("brown").name)
print(__import__("scipy.special").special.gamma(5))
[__import__("time").sleep(0.01) for _ in progress([1, 2], "two steps")]
style.figure(lambda: style.canvas(2, 1)[0])()"""


def test_corpora_and_libraries_come_when_they_are_needed(classroom, tmp_path, mirror):
    www = tmp_path / "www"
    classroom.run("site", www, LESSON, "--pyodide", PYODIDE, "--corpora", "pud")
    assert "CC BY-SA 3.0" in (www / "course/corpora/LICENSES.md").read_text(encoding="utf-8")
    for file in DATA_SETS["xlwa"].files:
        files.write(www / "pinned" / file.address, (mirror / file.name).read_bytes())
    with host(www) as (address, _), student(tmp_path / "profile") as ann:
        ann.page.goto(f"{address}/lab/index.html?path={LESSON}/{NAME}")
        ann.sees(NAME)
        ann.run("Lesson(")
        output = ann.run(SCRATCH, LOADING.format(f"{address}/pinned"))
        expect(output).to_contain_text("Loading")
        for words in ("False False", "answered 404", "(stand-in)", "24.0", "100%, 00:00 to go"):
            expect(output).to_contain_text(words)
        expect(output.locator("img")).to_be_visible()
