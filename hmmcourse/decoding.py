"""Bytes to text, without guessing: a file is read rightly or refused."""

import codecs
import re

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
CODE_PAGES = ("iso-8859-2", "cp1250", "cp1252")
# Cyrillic, Greek, Hebrew, Arabic, Thai, Japanese, Chinese (two) and Korean.
OTHER_SCRIPTS = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gbk", "big5", "cp949")
BINARY = re.compile("[\x00-\x08]")
# What the letters of a Windows code page turn into when it is read as ISO 8859.
UNPRINTABLE = re.compile("[\x80-\x9f]")


def decode(raw: bytes, name: str, encoding: str | None = None) -> str:
    """The text in `raw`, less any byte-order mark, with line ends and accents as they are.

    A byte-order mark decides; then `encoding`; then UTF-16, known by its zero bytes; then UTF-8.
    What does not fit raises a ValueError, in which the file is called `name`.
    """
    raw, codec = _choose(raw, name, encoding)
    try:
        text = raw.decode(codec)
    except UnicodeDecodeError as error:
        before = raw[: error.start].decode(codec, "replace")
        if codec.startswith(("utf-16", "utf-32")):
            advice = "The file is damaged, cut off or not text."
        elif _mostly_utf8(raw):
            advice = "The rest of the file is, so type this line again and save it as UTF-8."
        else:
            advice = _advice(raw, error.start)
        raise ValueError(
            f"{name}, line {_line(before)}: this is not {codec.upper()} text. {advice}"
        ) from None
    if found := BINARY.search(text):
        raise ValueError(
            f"{name}, line {_line(text[: found.start()])}: this is not plain text (it holds the "
            f"control character {found[0]!r}). Save it as plain text in UTF-8."
        )
    if not codec.startswith("utf") and (found := UNPRINTABLE.search(text)):
        raise ValueError(
            f"{name}, line {_line(text[: found.start()])}: this is not {codec.upper()} text. "
            + _advice(raw, found.start())
        )
    return text


def _choose(raw: bytes, name: str, encoding: str | None) -> tuple[bytes, str]:
    """The bytes after the byte-order mark, and the codec to read them with."""
    for mark, codec in MARKS.items():
        if raw.startswith(mark):
            return raw[len(mark) :], codec
    if encoding is None:
        return raw, _utf16(raw) or "utf-8"
    try:
        "a".encode(encoding)  # unlike a look-up, this also refuses codecs such as base64
    except LookupError:
        raise ValueError(f"{name}: there is no text encoding called {encoding!r}.") from None
    codec = codecs.lookup(encoding).name
    if codec == "utf-16":
        return raw, _utf16(raw) or codec
    if not codec.startswith("utf") and _mostly_utf8(raw):
        raise ValueError(
            f"{name}: this is UTF-8, which {encoding} would garble. Leave the encoding out."
        )
    return raw, codec


def _utf16(raw: bytes) -> str | None:
    """Which UTF-16 this is, if any: whatever the script, spaces and line ends have a zero byte."""
    sample = raw[:65536]
    if b"\0" not in sample:
        return None

    def evidence(codec: str) -> tuple[int, int]:
        text = sample.decode(codec, "ignore")
        return sum(map(text.count, " \t\r\n")), len(text.encode("latin-1", "ignore"))

    codec = max("utf-16-le", "utf-16-be", key=evidence)
    # A stray zero byte in UTF-8 leaves far more spaces and line ends unpaired than paired.
    spaces, latin = evidence(codec)
    paired = 2 * spaces > sum(map(sample.count, b" \t\r\n"))
    return codec if paired or 4 * latin > len(sample) or not _is_utf8(raw) else None


def _is_utf8(raw: bytes) -> bool:
    try:
        raw.decode("utf-8")
    except UnicodeDecodeError:
        return False
    return True


def _mostly_utf8(raw: bytes) -> bool:
    """Whether UTF-8 reads far more of the accents than a legacy file would allow by chance."""
    text = raw.decode("utf-8", "replace")
    bad = text.count("\ufffd")
    good = len(text) - len(text.encode("ascii", "ignore")) - bad
    return good > 3 * bad


def _line(before: str) -> int:
    """The number of the line on which `before` ends."""
    return len(re.findall(r"\r*\n|\r", before)) + 1


def _advice(raw: bytes, position: int) -> str:
    """The argument to pass, with the words around `position` as each likely code page has them."""
    left = re.split(rb"[\r\n]", raw[max(0, position - 15) : position])[-1]
    excerpt = left + re.split(rb"[\r\n]", raw[position : position + 30])[0]
    is_latin = 2 * sum(byte > 127 for byte in excerpt[len(left) :]) <= len(excerpt) - len(left)
    readings = [
        f'\n  encoding="{page}" reads it as {excerpt.decode(page, "replace")!r}'
        for page in CODE_PAGES + (() if is_latin else OTHER_SCRIPTS)
    ]
    return "Save it as UTF-8, or pass the encoding it was saved in:" + "".join(readings)
