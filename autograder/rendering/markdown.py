"""Markdown as its author saw it in a notebook, except that no word is lost as a tag."""

import html
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.renderer import RendererHTML
from markdown_it.token import Token
from markupsafe import Markup

from autograder.rendering.maths import CLOSE, OPEN, Formulas
from autograder.rendering.pictures import Pictures
from autograder.rendering.sanitise import TYPED, sanitise
from hmmcourse.notebook.files import text_of

STYLE = Markup(Path(__file__).with_name("style.css").read_text(encoding="utf-8"))
LONGEST = 50_000  # characters, without the pictures; more is shown as it was typed
# The second class keeps Formgrader's MathJax from reading a dollar sign again.
START, END = '<div class="rendered tex2jax_ignore">', "</div>"
ATTRIBUTE = r"""\s+([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'>]+))"""
TAG = re.compile(rf"<(/?)(\w+)(?:{ATTRIBUTE}|\s+open)*\s*/?>")


class Cell:
    """What the renderer must know of the whole text."""

    def __init__(self, markdown: str, attachments: Mapping[str, Any]) -> None:
        self.pictures = Pictures(markdown, attachments)
        # The places of formulas must not be forged through a character reference.
        text = re.sub(rf"(?i)&#0*(x0*fdd[01]|{ord(OPEN)}|{ord(CLOSE)});", "", self.pictures.text)
        self.formulas = Formulas(text[:LONGEST])
        self.rest = text[LONGEST:]
        opened, closed = (
            set(re.findall(rf"<{slash}(\w+)", self.formulas.text.lower())) for slash in ("", "/")
        )
        self.tags = TYPED & (opened & closed | {"br", "hr", "img"})


class Renderer(RendererHTML):
    def text(self, tokens: Sequence[Token], idx: int, options: Any, env: Any) -> str:
        return env["cell"].formulas.as_html(tokens[idx].content)

    def code_inline(self, tokens: Sequence[Token], idx: int, options: Any, env: Any) -> str:
        return f"<code>{html.escape(env['cell'].formulas.as_typed(tokens[idx].content))}</code>"

    def code_block(self, tokens: Sequence[Token], idx: int, options: Any, env: Any) -> str:
        return f"<pre>{self.code_inline(tokens, idx, options, env)}</pre>\n"

    fence = code_block

    def image(self, tokens: Sequence[Token], idx: int, options: Any, env: Any) -> str:
        cell, token = env["cell"], tokens[idx]
        return cell.pictures.as_html(token.attrs["src"], cell.formulas.as_typed(token.content))

    def html_inline(self, tokens: Sequence[Token], idx: int, options: Any, env: Any) -> str:
        """Formatting stays HTML. Anything else that looks like a tag is shown as it was typed."""
        cell, typed = env["cell"], tokens[idx].content
        tag = TAG.fullmatch(typed)
        if not tag or tag[2].lower() not in cell.tags:
            return cell.formulas.as_html(typed)
        if tag[2].lower() != "img":
            return typed
        found = re.findall(ATTRIBUTE, cell.formulas.as_typed(typed))
        given = {name.lower(): html.unescape("".join(value)) for name, *value in found}
        width = given.get("width", "").removesuffix("px")
        return cell.pictures.as_html(given.get("src", ""), given.get("alt", ""), width)

    def th_open(self, tokens: Sequence[Token], idx: int, options: Any, env: Any) -> str:
        side = str(tokens[idx].attrs.get("style", "")).removeprefix("text-align:")
        return f'<{tokens[idx].tag} align="{side or "left"}">'

    td_open = th_open


PARSER = MarkdownIt("commonmark", renderer_cls=Renderer).enable(["table", "strikethrough"])
PARSER.disable("html_block")  # so that each tag is judged by itself


def render(markdown: str, attachments: Mapping[str, Any] | None = None) -> Markup:
    """One `<div class="rendered …">` for a page that has STYLE. `attachments` are the cell's."""
    cell = Cell(text_of(markdown), attachments or {})
    body = PARSER.render(cell.formulas.text, {"cell": cell})
    if cell.rest:
        body += f"<pre>{html.escape(cell.rest)}</pre>"
    return Markup(START + sanitise(body).strip() + END)


def inert(markdown: str, attachments: Mapping[str, Any] | None = None) -> str:
    """The same as the source of a Markdown cell, which Formgrader passes on untouched: one line
    of HTML, with nothing in it that starts a formula."""
    return re.sub(r"[\n\r$\\]", lambda m: f"&#{ord(m[0])};", str(render(markdown, attachments)))


def revive(source: str, attachments: Mapping[str, Any] | None = None) -> Markup:
    """A cell of a graded notebook: `inert`'s HTML, or the Markdown that earlier releases wrote."""
    if source.startswith(START):
        return Markup(START + sanitise(source.removeprefix(START)) + END)
    return render(source.replace("\u2060", ""), attachments)
