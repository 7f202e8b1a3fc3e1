"""People's names, which each system writes in its own way."""

import functools
import hashlib
import re
import unicodedata


def safe_id(name: str) -> str:
    """A name that is safe as a folder and as a glob pattern. Different names stay different."""
    name = unicodedata.normalize("NFC", name)
    safe = re.sub(r'[\x00-\x1f\x7f/\\:*?"<>|\[\]]', "_", name).strip(" .")[:60]
    return (
        safe if safe and safe == name else f"{safe}~{hashlib.sha256(name.encode()).hexdigest()[:6]}"
    )


def plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


@functools.lru_cache(maxsize=2**14)
def letters(text: str) -> str:
    """Letters with their accents, and digits. A byte of an unknown code page counts as one."""
    kinds = ("L", "M", "N", "Cs")
    return "".join(c for c in plain(text) if unicodedata.category(c).startswith(kinds))


@functools.lru_cache(maxsize=2**14)
def words(name: str) -> tuple[str, ...]:
    """The same for `Li, Sam` and `sam_li`."""
    return tuple(sorted(filter(None, map(letters, re.split(r"[\s,_]", name))))) or (plain(name),)


def unaccented(text: str) -> str:
    parts = unicodedata.normalize("NFKD", text)
    return "".join(c for c in parts if not unicodedata.category(c).startswith("M"))


def in_ascii(text: str) -> str:
    return text.encode("ascii", "ignore").decode()


def spells(parts: list[str], text: str, least: int) -> bool:
    """Whether `text` is at least that many of the parts, joined in some order."""
    if not text:
        return least <= 0
    for part in set(parts):
        unknown = "." if in_ascii(part) else "[^ -~]"  # a byte of an unknown code page
        if found := re.match(re.sub("[\udc80-\udcff]", unknown, re.escape(part)), text):
            rest = list(parts)
            rest.remove(part)
            if spells(rest, text[found.end() :], least - 1):
                return True
    return False


def agrees(given: str, listed: str, least: int = 2) -> bool:
    """Whether a file's name bears out the name that a sheet lists under the same id.

    The file's may lack spaces, accents or all but `least` of the words, or have more words.
    """
    theirs = words(listed)[:12]
    if not given or not listed or (len(theirs) > 1 and set(theirs) <= set(words(given))):
        return True
    for form in (str, unaccented, in_ascii):
        parts, text = [p for p in map(form, theirs) if p], letters(given)
        text = text if form is in_ascii else form(text)
        if spells(parts, text, min(least, len(parts))):
            return True
    return False
