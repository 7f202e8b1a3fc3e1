"""The check before handing in, from inside the notebook."""

from html import escape
from pathlib import Path

from hmmcourse.checking.verdict import FAILED, PASSED
from hmmcourse.notebook.check import Result, examine
from hmmcourse.page import markup
from hmmcourse.page.markup import card, line, words, wrapped
from hmmcourse.page.output import show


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
    )
    show(f"{result.text()}\n{title} {step}", html)


def hand_in(path: Path | None) -> None:
    if path is None:
        raise ValueError(
            'the saved notebook was not found; give its name, as in lesson.hand_in("mine.ipynb")'
        )
    show_result(
        examine(path),
        f"This checked `{path.name}` as you last saved it. Upload that file; to get a copy in "
        "JupyterLab, choose File → Download.",
    )
