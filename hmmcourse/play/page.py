"""A toy is a page of plain JavaScript in a sandboxed frame, with a picture behind it."""

import base64
import html
import inspect
import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hmmcourse.page.output import publish

HERE = Path(__file__).parent
STILL = "A still picture. Run this cell in a notebook to play with it."

Data = Mapping[str, Any]


def source(name: str) -> str:
    """A script or style sheet, without the indents and comment lines that would fill notebooks."""
    lines = map(str.strip, (HERE / name).read_text(encoding="utf-8").splitlines())
    return "\n".join(line for line in lines if line and not line.startswith("//"))


def quoted(text: str) -> str:
    """An attribute's value. Only two characters need escaping, which keeps a script short."""
    return "'" + text.replace("&", "&amp;").replace("'", "&#39;") + "'"


@dataclass(frozen=True)
class Toy:
    """Call it to show it. Its script is named after its module, and has a function of its name."""

    data: Callable[[], Data]
    shared: tuple[str, ...]

    @property
    def lesson(self) -> str:
        return self.data.__module__.rpartition(".")[2]

    @property
    def name(self) -> str:
        return self.data.__name__

    @property
    def alt(self) -> str:
        return " ".join((inspect.getdoc(self.data) or "").split())

    @property
    def picture(self) -> Path:
        return HERE / "pictures" / f"{self.lesson}.{self.name}.png"

    def script(self) -> str:
        """The toy's own code, and the call that starts it."""
        data = json.dumps(self.data(), separators=(",", ":"), default=lambda array: array.tolist())
        call = f"{self.name}({data})".replace("<", r"\u003c")  # no word can close the script
        return "\n".join([*map(source, [*self.shared, f"{self.lesson}.js"]), call])

    def page(self) -> str:
        code = "\n".join([*map(source, ["base.js", "controls.js", "drawing.js"]), self.script()])
        return (
            f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{self.name}</title>'
            f"<style>{source('base.css')}</style><main></main><script>{code}</script></html>"
        )

    def bundle(self) -> dict[str, str]:
        """The frame is hidden until its page answers, so whatever stops it leaves the picture."""
        png, alt = base64.b64encode(self.picture.read_bytes()).decode(), html.escape(self.alt)
        markup = (
            f"<div><div><p><em>{STILL}</em></p>"
            f'<img src="data:image/png;base64,{png}" alt="{alt}" style="max-width:100%"></div>'
            f'<iframe sandbox="allow-scripts" title="{alt}" style="display:none" '
            f"onload={quoted(source('frame.js'))} srcdoc={quoted(self.page())}></iframe></div>"
        )
        return {"text/html": markup, "image/png": png, "text/plain": self.alt}

    def __call__(self) -> None:
        publish(self.bundle(), {"image/png": {"alt": self.alt}})


def toy(*shared: str) -> Callable[[Callable[[], Data]], Toy]:
    """Make a toy of a function that returns its data. The docstring is the alt text."""
    return lambda data: Toy(data, shared)
