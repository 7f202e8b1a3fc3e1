"""Labels in any script: find an installed font for them, or name one to install."""

import contextlib
import re
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

from hmmcourse.own_text import script

MISSING = re.compile(r"Glyph (\d+) .*missing from|Matplotlib currently does not support")
NOTO = {"CJK": "CJK", "HANGUL": "CJK", "IDEOGRAPHIC": "CJK", "FULLWIDTH": "CJK", "OL": "Ol Chiki"}


def attempt(render: Callable[[], bytes], families: list[str]) -> tuple[bytes, set[str]]:
    """The picture with these fonts to fall back on, and the characters that came out as boxes."""
    fonts: dict[Any, Any] = {"font.family": [*matplotlib.rcParams["font.family"], *families]}
    with warnings.catch_warnings(record=True) as caught, matplotlib.rc_context(fonts):
        warnings.filterwarnings("always", MISSING.pattern)
        picture = render()
    boxes = set()
    for warning in caught:
        if not (found := MISSING.match(str(warning.message))):
            warnings.warn(warning.message, stacklevel=2)
        elif found[1]:
            boxes.add(chr(int(found[1])))
    return picture, boxes


def families_with(characters: set[str]) -> list[str]:
    """Installed fonts that have these characters between them, as far as any do."""
    has: dict[str, set[str]] = {}
    # Matplotlib's own list of fonts lacks any that were installed after its first run.
    for path in sorted(font_manager.findSystemFonts()):
        with contextlib.suppress(OSError, RuntimeError, NotImplementedError):
            font = FT2Font(path)
            if found := {c for c in characters if font.get_char_index(ord(c))}:
                font_manager.fontManager.addfont(path)
                has[font.family_name] = found
    families = []
    for family in sorted(has, key=lambda family: -len(has[family])):
        if has[family] & characters:
            families.append(family)
            characters = characters - has[family]
    return families


def font_for(character: str) -> str:
    """The free Noto font that has this character."""
    name = script(character)
    return f"Noto Sans {NOTO.get(name, name.title())}" if character.isalpha() else "Noto Emoji"


def legibly(render: Callable[[], bytes]) -> bytes:
    """What `render` draws, drawn again in other fonts if the usual one lacks some characters."""
    picture, boxes = attempt(render, [])
    if boxes and (families := families_with(boxes)):
        picture, boxes = attempt(render, families)
    if boxes:
        example = max(boxes, key=lambda c: (c.isalpha(), c))
        print(
            f"Note: no installed font has {example}, so some labels show boxes. Install one that "
            f"does, such as {font_for(example)}, and run this cell again."
        )
    return picture
