"""What Unicode says of letters and punctuation, as character classes for regular expressions."""

import re
import unicodedata
from functools import cache

# Unicode's Sentence_Terminal in the basic plane, with the ellipsis and the Tibetan shad.
TERMINALS = (
    ".!?…\u0589\u061d-\u061f\u06d4\u0700-\u0702\u07f9\u0837\u0839\u083d\u083e\u0964\u0965\u0f0d"
    "\u104a\u104b\u1362\u1367\u1368\u166e\u1735\u1736\u17d4\u17d5\u1803\u1809\u1944\u1945"
    "\u1aa8-\u1aab\u1b5a\u1b5b\u1b5e\u1b5f\u1b7d\u1b7e\u1c3b\u1c3c\u1c7e\u1c7f\u2024\u203c\u203d"
    "\u2047-\u2049\u2cf9-\u2cfb\u2e2e\u2e3c\u2e53\u2e54\u3002\ua4ff\ua60e\ua60f\ua6f3\ua6f7"
    "\ua876\ua877\ua8ce\ua8cf\ua92f\ua9c8\ua9c9\uaa5d-\uaa5f\uaaf0\uaaf1\uabeb\ufe12\ufe15\ufe16"
    "\ufe52\ufe56\ufe57\uff01\uff0e\uff1f\uff61"
)
# Signs that end a sentence only after a word of one script: the Greek question mark, and the bar
# that keyboards offer for a danda.
LOCAL_ENDS = {
    ";": re.compile("[\u0370-\u03ff\u1f00-\u1fff]"),
    "|": re.compile("[\u0900-\u0dff]"),
}
# Written without spaces between words: Thai, Lao, Myanmar, Khmer, kana and Han.
UNSPACED = (
    "\u0e01-\u0e4e\u0e81-\u0ecd\u1000-\u103f\u1780-\u17d3\u3005\u3041-\u30ff\u3400-\u9fff"
    "\uf900-\ufaff\uff66-\uff9f\U00020000-\U0003ffff"
)


@cache
def of_category(*categories: str) -> str:
    """The characters of these general categories, as the inside of a class."""
    runs: list[list[int]] = []
    for code in range(0x80, 0x1F000):
        if unicodedata.category(chr(code)) in categories:
            if runs and runs[-1][1] == code - 1:
                runs[-1][1] = code
            else:
                runs.append([code, code])
    return "".join(f"{chr(first)}-{chr(last)}" for first, last in runs)


def marks() -> str:
    """Combining marks, which `\\w` leaves out although many scripts write their vowels so."""
    return of_category("Mn", "Mc", "Me")


def is_unsegmented(sample: str) -> bool:
    """Whether this has words of a script that needs no spaces, and few spaces between them."""
    runs = re.findall(f"[{UNSPACED}]+", sample)
    spaced = len(re.findall(f"[{UNSPACED}] (?=[{UNSPACED}])", sample))
    return sum(map(len, runs)) > max(8 * spaced, len(sample) / 10)
