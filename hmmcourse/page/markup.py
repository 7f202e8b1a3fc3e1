"""The pieces of a card.

Styles are inline, because Jupyter strips style sheets from a notebook that it does not trust.
Text keeps the page's colour and fills are translucent, so one card suits light and dark themes.
"""

import re
from collections.abc import Iterable, Sequence
from html import escape

GREEN, RED, BLUE, GREY = "0,158,115", "213,94,0", "60,140,210", "138,138,138"
MONO = "font-family:var(--jp-code-font-family,monospace);font-size:13px"
PLAIN = "background:none;color:inherit;border:0"
# JupyterLab and Colab would otherwise take the text between two dollar signs for a formula.
NO_MATHS = "tex2jax_ignore mathjax_ignore"


def card(colour: str, title: str, *body: str) -> str:
    """`title` and `body` are HTML, as is all that these functions return."""
    style = (
        f"border-left:5px solid rgb({colour});border-radius:4px;background:rgba({colour},0.09);"
        "padding:8px 14px;margin:2px 0;max-width:920px;line-height:1.5;font-size:14px;"
        "font-family:var(--jp-content-font-family,sans-serif)"
    )
    return f'<div class="{NO_MATHS}" style="{style}"><div>{title}</div>{"".join(body)}</div>'


def words(text: str) -> str:
    """Text in which `backticks` mark code."""
    return re.sub(r"`([^`\n]+)`", lambda match: code(match[1]), escape(text, quote=False))


def code(html: str) -> str:
    style = f"{MONO};color:inherit;background:rgba({GREY},0.18);padding:1px 4px;border-radius:3px"
    return f'<code style="{style}">{html}</code>'


def block(html: str) -> str:
    return f'<pre style="{MONO};{PLAIN};margin:0;white-space:pre;overflow-x:auto">{html}</pre>'


def wrapped(text: str) -> str:
    """Plain text, with its line breaks."""
    return block(f'<span style="white-space:pre-wrap">{escape(text, quote=False)}</span>')


def line(html: str) -> str:
    return f'<div style="margin-top:6px">{html}</div>'


def aside(html: str) -> str:
    return f'<span style="opacity:0.8;font-size:13px">{html}</span>'


def columns(*labelled: tuple[str, str]) -> str:
    """Panels side by side, or one under another where the page is narrow."""
    style = (
        f"flex:1 1 auto;min-width:0;margin:6px 8px 0 0;padding:4px 10px 6px;border-radius:4px;"
        f"background:rgba({GREY},0.12)"
    )
    panels = (f'<div style="{style}">{aside(label)}{html}</div>' for label, html in labelled)
    return f'<div style="display:flex;flex-wrap:wrap">{"".join(panels)}</div>'


def folded(title: str, html: str) -> str:
    summary = f'<summary style="cursor:pointer;display:list-item">{title}</summary>'
    return f'<details style="margin-top:6px">{summary}{html}</details>'


def table(rows: Iterable[Sequence[str]]) -> str:
    style = f"{PLAIN};text-align:left;padding:2px 18px 2px 0;max-width:none;font-size:14px"
    cells = ("".join(f'<td style="{style}">{cell}</td>' for cell in row) for row in rows)
    body = "".join(f'<tr style="{PLAIN}">{row}</tr>' for row in cells)
    return f'<table style="{PLAIN};margin:6px 0 0;table-layout:auto">{body}</table>'


def meter(share: float) -> str:
    """A bar to stand beside a figure that says the same."""
    bar = "display:inline-block;height:8px;border-radius:4px;vertical-align:middle"
    done = f"display:block;height:8px;border-radius:4px;background:rgb({GREEN});width:{share:.0%}"
    track = f"{bar};width:110px;background:rgba({GREY},0.3)"
    return f'<span style="{track}"><span style="{done}"></span></span>'
