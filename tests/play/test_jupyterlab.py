"""A toy in a real JupyterLab."""

import nbformat
import pytest
from playwright.sync_api import expect

from hmmcourse.play import l07_forward_backward as play
from tests.browser import needs_chromium, page_at

APP = "window.jupyterapp"
PANEL = f"{APP}.shell.currentWidget"
CELL = "from hmmcourse.play import l07_forward_backward as play\nplay.trellis()"


@needs_chromium
@pytest.mark.long
def test_a_stored_picture_comes_alive_and_follows_the_notebook(tmp_path):
    v4 = nbformat.v4
    stored = v4.new_output("display_data", play.trellis.bundle())
    cells = [v4.new_code_cell(CELL, outputs=[stored])]
    cells += [v4.new_markdown_cell("A paragraph.\n\n" * 10) for _ in range(40)]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(v4.new_notebook(cells=cells, metadata=kernel), tmp_path / "toy.ipynb")
    with page_at(tmp_path, "lab/tree/toy.ipynb") as page:
        picture, frame = page.get_by_alt_text(play.trellis.alt), page.locator(".jp-Cell iframe")
        expect(picture).to_be_visible()
        assert frame.count() == 0 and picture.evaluate("image => image.naturalWidth") > 0

        page.wait_for_function(f"{PANEL}.sessionContext.session?.kernel?.status === 'idle'")
        windowed = f"{{...{PANEL}.content.notebookConfig, windowingMode: 'full'}}"
        page.evaluate(f"{PANEL}.content.notebookConfig = {windowed}")
        page.evaluate(f"{APP}.commands.execute('notebook:run-cell')")
        toy = frame.content_frame
        expect(toy.locator('[data-name="cell"]')).to_have_text("0.1004")
        expect(picture).to_be_hidden()

        # In the notebook, a and b would insert cells, and d d delete one.
        toy.get_by_label("Sentence").select_text()
        page.keyboard.type("ddab")
        toy.get_by_label("The trellis").focus()
        for key in ["ArrowDown", "d", "d", "ArrowLeft"]:
            page.keyboard.press(key)
        expect(toy.locator('[data-name="cell"]')).to_have_text("0.01")
        assert page.evaluate(f"{PANEL}.content.widgets.length") == len(cells)

        page.evaluate(
            f"{APP}.commands.execute('apputils:change-theme', {{theme: 'JupyterLab Dark'}})"
        )
        expect(toy.locator("html")).to_have_class("dark")
        page.set_viewport_size({"width": 700, "height": 1000})
        page.evaluate(f"{PANEL}.content.activeCellIndex = {len(cells) - 1}")
        page.evaluate(f"{PANEL}.content.scrollToItem({len(cells) - 1})")
        expect(frame).not_to_be_in_viewport()
        page.evaluate(f"{PANEL}.content.scrollToItem(0)")
        expect(frame).to_be_in_viewport()
        expect(toy.get_by_label("Sentence")).to_have_value("ddab")
        expect(toy.locator("html")).to_have_class("dark")
        height = toy.locator("main").evaluate("main => main.offsetHeight")
        expect(frame).to_have_css("height", f"{height}px")
