"""The check before handing in, from inside the notebook."""

from html import escape
from pathlib import Path

from hmmcourse.browser import on_site
from hmmcourse.checking.verdict import FAILED, PASSED
from hmmcourse.notebook.check import Result, examine, examine_cells
from hmmcourse.page import markup
from hmmcourse.page.markup import card, line, words, wrapped
from hmmcourse.page.output import show
from hmmcourse.page.saved import colab_cells, on_colab

# JupyterLab runs the command that a button names.
DOWNLOAD = (
    '<button class="jp-mod-styled jp-mod-accept" data-commandlinker-command="docmanager:download">'
    "Download this notebook</button>"
)


def show_result(result: Result, last_step: str) -> None:
    ready = result.passed and not result.unanswered
    title = f"{PASSED} Ready to hand in." if ready else f"{FAILED} Not all is done."
    step = (
        last_step
        if ready
        else f"If you hand it in as it is, the rest still earns its marks. {last_step}"
    )
    html = card(
        markup.GREEN if ready else markup.RED,
        f"<b>{escape(title)}</b>",
        line(wrapped(result.text())),
        line(words(step)),
        line(DOWNLOAD) if on_site() else "",
    )
    show(f"{result.text()}\n{title} {step}", html)


def hand_in(path: Path | None) -> None:
    if path:
        copy = "." if on_site() else "; to get a copy in JupyterLab, choose File → Download."
        step = f"This checked `{path.name}` as you last saved it. Upload that file{copy}"
        show_result(examine(path), step)
    elif cells := colab_cells():
        step = "Choose File → Download → Download .ipynb, and upload that file."
        show_result(examine_cells(cells), step)
    elif on_colab():
        raise ValueError(
            "Colab did not send the notebook. Download it as .ipynb, upload that under Files on "
            'the left, and give its name, as in lesson.hand_in("mine.ipynb")'
        )
    else:
        raise ValueError(
            'the saved notebook was not found; give its name, as in lesson.hand_in("mine.ipynb")'
        )
