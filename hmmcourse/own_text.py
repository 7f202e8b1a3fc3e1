"""What the experiments need so as to work on a text in any script, and of any length."""

import functools
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from string import ascii_lowercase

JOINERS = "\u200c\u200d"  # invisible parts of many Persian and Indian words
LEAST_SCRIPT, LEAST_LETTER = 1 / 5, 1 / 5000  # as shares of a text's letters


def is_letter(character: str) -> bool:
    """Whether it is a letter or a combining mark, which is how many scripts write vowels."""
    return unicodedata.category(character)[0] in "LM"


def is_word(token: str) -> bool:
    """`token.isalpha()`, except that combining marks and joiners may follow the first letter."""
    if token.isalpha() or token.isascii():
        return token.isalpha()
    return token[0].isalpha() and all(is_letter(c) or c in JOINERS for c in token)


@functools.cache
def script(letter: str) -> str:
    """LATIN, GREEK, DEVANAGARI and so on: the first word of the letter's Unicode name."""
    name = unicodedata.name(letter, "UNKNOWN").replace("-", " ").split()[0]
    return "CJK" if name in ("HIRAGANA", "KATAKANA") else name  # Japanese mixes the three


def plain_letters(tokens: Iterable[str]) -> str:
    """A text in its own alphabet and spaces: lower case, with no accents, digits or punctuation.

    Stray words in another script are dropped, and so are very rare letters, except a to z.
    """
    text = unicodedata.normalize("NFKD", " ".join(tokens).lower().replace("ı", "i"))
    seen = Counter(text)
    letters = Counter({c: n for c, n in seen.items() if is_letter(c) and script(c) != "COMBINING"})
    scripts: Counter[str] = Counter()
    for letter, count in letters.items():
        scripts[script(letter)] += count
    total = letters.total()
    kept = {
        letter
        for letter, count in letters.items()
        if scripts[script(letter)] >= LEAST_SCRIPT * total
        and (count >= LEAST_LETTER * total or letter in ascii_lowercase)
    }
    return " ".join(text.translate(dict.fromkeys(map(ord, seen.keys() - kept - {" "}))).split())


def width(text: str) -> int:
    """The columns that a text takes when printed: none for a mark, two for a Chinese character."""
    spacing = [c for c in text if unicodedata.category(c) not in ("Mn", "Me", "Cf")]
    return len(spacing) + sum(unicodedata.east_asian_width(c) in "WF" for c in spacing)


def warn_if_few(count: int, least: int, what: str) -> None:
    """Say so if an experiment has too little to go on. `what` is, say, "tokens in my.txt"."""
    if count < least:
        print(f"Note: only {count:,} {what}. With fewer than {least:,}, the results mean little.")


def is_english(tokens: Sequence[str]) -> bool:
    """Whether an experiment's English examples will suit this text."""
    return tokens.count("the") > len(tokens) / 75
