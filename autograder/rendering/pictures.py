"""The pictures that a cell carries: attached by Jupyter and VS Code, or pasted in by Colab."""

import html
import re
from collections import Counter
from collections.abc import Mapping
from typing import Any
from urllib.parse import quote, unquote

from hmmcourse.notebook.files import text_of

# No SVG: opened in a tab of its own, it can run a script.
PICTURE = re.compile(r"data:image/(?:png|jpe?g|gif|webp|bmp|avif);base64,[A-Za-z0-9+/=]+")
PASTED = re.compile(r"data:image/[\w.+-]+;base64,[\w+/=%]+(?:\n[\w+/=]+(?=[\n)\"']))*", re.ASCII)
MOST_REPEATS = 3  # each showing is a copy, so a short text could otherwise fill the memory


class Pictures:
    """Markdown in which every picture is a short name, and what each name shows."""

    def __init__(self, markdown: str, attachments: Mapping[str, Any]) -> None:
        self.addresses: dict[str, str] = {}
        self.shown: Counter[str | None] = Counter()
        for name, bundle in attachments.items():
            for kind, data in bundle.items() if isinstance(bundle, Mapping) else ():
                self.keep(name, f"data:{kind};base64,{text_of(data)}")
            if " " in name:
                markdown = markdown.replace(f"attachment:{name}", f"attachment:{quote(name)}")
        self.text = PASTED.sub(self.set_aside, markdown)

    def keep(self, name: str, address: str) -> None:
        if PICTURE.fullmatch(address := "".join(address.split())):
            self.addresses.setdefault(name, address)

    def set_aside(self, match: re.Match[str]) -> str:
        name = f"pasted-at-{match.start()}"
        self.keep(name, unquote(match[0]))
        return f"attachment:{name}"

    def as_html(self, source: str, alt: str, width: str = "") -> str:
        """The picture, or words that say that there was one."""
        name = source.removeprefix("attachment:")
        address = self.addresses.get(name) or self.addresses.get(unquote(name))
        self.shown[address] += 1
        if address and name != source and self.shown[address] <= MOST_REPEATS:
            size = f' width="{width}"' if re.fullmatch(r"\d{1,4}%?", width) else ""
            return f'<img src="{address}" alt="{html.escape(alt)}"{size}>'
        words = ", ".join(filter(None, [alt, unquote(name)[:200]]))
        return f"<mark>[A picture that cannot be shown: {html.escape(words)}]</mark>"
