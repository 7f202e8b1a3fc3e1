"""CSV files as an LMS or Excel saves them, written back in the same form."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from autograder.lms.system import cells, columns

MOST_TITLE_ROWS = 5  # the header may stand below a title
BOMS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
UNKNOWN_CODE_PAGE = "ascii"  # other bytes pass through untouched, so none has to be guessed


def encoding_of(raw: bytes) -> str:
    if b"\0" in raw[:2]:
        return "utf-16-be" if raw[0] == 0 else "utf-16-le"
    try:
        raw.decode()
    except UnicodeDecodeError:
        return UNKNOWN_CODE_PAGE
    return "utf-8"


@dataclass
class Sheet:
    rows: list[list[str]]
    bom: bytes
    encoding: str
    preamble: str  # Excel's `sep=;` line
    delimiter: str
    newline: str
    quoted: bool = False  # every cell, as Blackboard does

    @classmethod
    def read(cls, path: Path, encoding: str | None = None) -> "Sheet":
        raw = path.read_bytes()
        if raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            raise ValueError(f"{path}: this is a workbook; save it as CSV")
        bom = next((bom for bom in BOMS if raw.startswith(bom)), b"")
        encoding = BOMS.get(bom) or encoding or encoding_of(raw)
        try:
            text = raw[len(bom) :].decode(encoding, "surrogateescape")
        except (UnicodeError, LookupError) as error:
            raise ValueError(f"{path}: it cannot be read as {encoding} ({error})") from None
        declared = re.match(r"sep=(.)(\r\n?|\n)", text)
        text = text[declared.end() :] if declared else text
        unquoted = re.sub(r'"[^"]*"', "", text).splitlines()
        if not text.strip():
            raise ValueError(f"{path}: it is empty")
        top = next((line for line in unquoted if re.search("[,;\t]", line)), "")
        delimiter = declared[1] if declared else max(",;\t", key=top.count)
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True)
        csv.field_size_limit(2**30)  # a Moodle worksheet may hold whole essays
        try:
            rows = list(reader)
        except csv.Error as error:
            raise ValueError(f"{path}, line {reader.line_num}: {error}") from None
        newline = "\r\n" if "\r\n" in text else "\n"
        quoted = text.startswith('"') and not "".join(unquoted).strip(delimiter)
        return cls(rows, bom, encoding, declared[0] if declared else "", delimiter, newline, quoted)

    def table(self, path: Path, *wanted: tuple[str, ...]) -> Iterator[tuple[int, list[str]]]:
        """Each row's number, and its cells in the wanted columns of a file that someone typed.

        A column may have any of its titles, tried in order. One with "" among them may be missing.
        """
        rows = [(n, row) for n, row in enumerate(self.rows, 1) if any(map(str.strip, row))]
        for start, (_, header) in enumerate(rows[:MOST_TITLE_ROWS], 1):
            places = [columns(header, *filter(None, titles))[:1] for titles in wanted]
            if all(place or "" in titles for place, titles in zip(places, wanted)):
                for n, row in rows[start:]:
                    found = ["".join(cells(row + [""] * len(header), place)) for place in places]
                    if re.search("[\udc80-\udcff]", "".join(found)):
                        raise ValueError(f"{path}, row {n}: it is not UTF-8; save it as that")
                    yield n, found
                return
        needed = " and ".join(titles[-1] for titles in wanted if "" not in titles)
        raise ValueError(f"{path}: the first row must name the columns {needed}")

    def to_bytes(self) -> bytes:
        out = io.StringIO()
        csv.writer(
            out,
            delimiter=self.delimiter,
            lineterminator=self.newline,
            quoting=csv.QUOTE_ALL if self.quoted else csv.QUOTE_MINIMAL,
        ).writerows(self.rows)
        return self.bom + (self.preamble + out.getvalue()).encode(self.encoding, "surrogateescape")


def as_text(value: str) -> str:
    """A cell that no spreadsheet takes for a formula."""
    return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value


def number(value: float | None) -> str:
    return "" if value is None else f"{round(value, 2) + 0:g}"
