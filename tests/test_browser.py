"""What a student does in JupyterLab, and an instructor in Formgrader."""

import pytest
from playwright.sync_api import expect

from hmmcourse.notebook import files, start
from tests.browser import needs_chromium, page_at
from tests.course import blank
from tests.grading.submissions import FULL, LESSON, MODEL, NAME, solved

pytestmark = [needs_chromium, pytest.mark.long]
PANEL = "window.jupyterapp.shell.currentWidget"
KERNEL = "sessionContext?.session?.kernel"


def select(page, words):
    """The first code cell that holds these words, scrolled into view."""
    index = next(
        k for k, c in enumerate(blank(LESSON).cells) if c.cell_type == "code" and words in c.source
    )
    page.evaluate(f"{PANEL}.content.activeCellIndex = {index}")
    page.evaluate(f"{PANEL}.content.scrollToItem({index}, 'center')")
    return page.locator(f'.jp-Cell[data-windowed-list-index="{index}"]')


def run(page, words, code=None):
    cell = select(page, words)
    cell.locator(".cm-content").click(position={"x": 5, "y": 5})
    if code:
        page.keyboard.press("ControlOrMeta+a")
        page.keyboard.insert_text(code)
    page.keyboard.press("ControlOrMeta+Enter")
    return cell


def test_a_student_is_told_their_mistake_opens_a_hint_and_mends_it(tmp_path):
    start.init(tmp_path)
    right = MODEL["viterbi_step"]
    with page_at(tmp_path, f"lab/tree/{LESSON}/{NAME}") as page:
        page.wait_for_function(f"window.jupyterapp && {PANEL}?.{KERNEL}?.status === 'idle'")
        run(page, "Lesson(")
        run(page, "JANET.encode")
        expect(run(page, 'check("viterbi_step")')).to_contain_text("not attempted")
        run(page, "def viterbi_step", right.replace("+ transition", "+ transition.T"))
        expect(card := run(page, 'check("viterbi_step")')).to_contain_text("transposed")
        expect(card.get_by_text("Hint 2 of")).to_be_hidden()
        card.get_by_text("Hint 1 of").click()
        expect(card.get_by_text("Hint 2 of")).to_be_visible()
        run(page, "def viterbi_step", "def viterbi_step(a, b, c):\n    while True: a = a + 1")
        expect(run(page, 'check("viterbi_step")')).to_contain_text("while True")
        run(page, "def viterbi_step", right)
        expect(run(page, 'check("viterbi_step")')).to_contain_text("passed")

        result = run(page, "JANET.names(greedy(")
        expect(result).to_contain_text("Reference result")
        run(page, "def greedy", MODEL["greedy"])
        result = run(page, "JANET.names(greedy(")
        expect(result.locator(".jp-OutputArea-output")).to_have_text("NNP MD RB DT NN")


def test_formgrader_autogrades_and_takes_a_mark_that_reaches_the_export(classroom):
    essay = "It adapts. <img src=x onerror=\"document.title='ran'\">"
    files.write(
        classroom.root / "submitted/ann" / LESSON / NAME, solved(**{"written-errors": essay})
    )
    with page_at(classroom.root, f"formgrader/manage_submissions/{LESSON}") as page:
        page.locator("td.autograde a").click()
        expect(page.locator("#success-modal")).to_contain_text("Successfully autograded")
        with classroom.gradebook() as gradebook:
            notebook = gradebook.find_submission_notebook(LESSON, LESSON, "ann")
            assert notebook.score == FULL and notebook.needs_manual_grade
            page.goto(f"formgrader/submissions/{notebook.id}/")
        expect(page.locator("input#check-greedy")).to_have_attribute("placeholder", "6")
        expect(page.locator("body")).to_contain_text("Rubric.")
        assert page.locator("img[onerror]").count() == 0
        with page.expect_response(lambda reply: reply.request.method == "PUT"):
            page.locator("input#written-errors").fill("4.5")
            page.keyboard.press("Tab")
    (sheet := classroom.root / "sheet.csv").write_text("Student,ID,Viterbi (1)\nAnn,7,\n")
    classroom.run("export", LESSON, sheet, "--output", upload := classroom.root / "upload.csv")
    assert upload.read_text().endswith(f"Ann,7,{FULL + 4.5}\n")
