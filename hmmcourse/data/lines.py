"""A file as clean, numbered lines, and the cells and sentences that such lines make."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from hmmcourse.data.tokenise import END, sentence_spans
from hmmcourse.decoding import decode

# Not any line that starts with #, for that is also a word.
COMMENT = re.compile(r"# ?(?:[\w.:-]+(?: \w+)? =(?: |$)|new(?:doc|par)\b)|-DOCSTART-")
COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*[mK]")  # left by copying from a terminal
QUOTED = re.compile(r'"(?!\s)(?:[^"]|"")+"')


class Lines(NamedTuple):
    """The lines of the file called `name`."""

    name: str
    lines: list[str]

    def filled(self) -> Iterator[tuple[int, str]]:
        """The lines that are not blank, each trimmed and with its number, counted from 1."""
        return ((n, line) for n, raw in enumerate(self.lines, 1) if (line := raw.strip()))

    def error(self, number: int, problem: str) -> ValueError:
        excerpt = self.lines[number - 1].strip()[:80]
        return ValueError(f"{self.name}, line {number}: {problem}. The line is {excerpt!r}.")


def read_lines(path: Path, encoding: str | None = None) -> Lines:
    """The lines of a file, whatever its line ends, with accents composed (NFC)."""
    if path.is_dir():
        raise IsADirectoryError(f"{path} is a folder: give the path of one text file.")
    text = decode(path.read_bytes(), str(path), encoding)
    text = COLOUR_CODE.sub("", text)
    # Joined files have byte-order marks inside, and DOS ended a file with Ctrl-Z.
    text = unicodedata.normalize("NFC", text.replace("\ufeff", "").rstrip("\x1a"))
    if "\r" in text:
        text = re.sub(r"\r*\n|\r", "\n", text)
    for line_end in "\x85\u2028\u2029":
        text = text.replace(line_end, "\n")
    return Lines(str(path), text.split("\n"))


def cells(line: str) -> list[str]:
    """A line cut at its tabs, less the quotes that spreadsheets add, or else at its spaces."""
    if "\t" not in line:
        return line.split()
    found = [cell.strip() for cell in line.split("\t")]
    if '"' in line:
        return [c[1:-1].replace('""', '"') if QUOTED.fullmatch(c) else c for c in found]
    return found


def vertical_spans(numbers: Sequence[int], words: Sequence[str]) -> list[slice]:
    """The sentences of a file with one word a line, given the line number of each word.

    Blank lines end sentences. Where they are too few for that, so does punctuation.
    """
    steps = [b - a for a, b in pairwise(numbers)]
    usual = min(steps, default=1)  # 2 in a double-spaced file
    bounds = [0, *(i for i, step in enumerate(steps, 1) if step > usual), len(words)]
    blocks = [slice(a, b) for a, b in pairwise(bounds)]
    stops = sum(1 for word in words if END.fullmatch(word))
    if len(blocks) > 1 and 2 * len(blocks) >= stops:
        return blocks
    return [
        slice(block.start + span.start, block.start + span.stop)
        for block in blocks
        for span in sentence_spans(words[block])
    ]
