"""A file as clean, numbered lines, and the cells and sentences that such lines make."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, dropwhile, islice, pairwise
from pathlib import Path

from hmmcourse.data.tokenise import END, sentence_spans
from hmmcourse.decoding import decode

# Not any line that starts with #, for that is also a word.
COMMENT = re.compile(r"# ?(?:[\w.:-]+(?: \w+)? =(?: |$)|new(?:doc|par)\b)|-DOCSTART-")
COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*[mK]")  # left by copying from a terminal
QUOTED = re.compile(r'"(?!\s)(?:[^"]|"")+"')
HEADING = re.compile(r"(?:#+|//|%) +\S")
LINE_END = re.compile(r"\r*\n|\r")
BOUNDARY = re.compile(r"(?m)^ *###(?:[/_,; \t]###)* *$")  # some courses' mark between sentences
PIECE = 200_000  # characters


class Split:
    """The lines of a text, which is kept in large pieces: a string a line costs far more."""

    def __init__(self, pieces: list[str]) -> None:
        self.pieces = pieces

    def __iter__(self) -> Iterator[str]:
        return chain.from_iterable(piece.split("\n") for piece in self.pieces)

    def __getitem__(self, index: int) -> str:
        return next(islice(self, index, None))


@dataclass
class Lines:
    """The lines of the file called `name`. Readers add to `remarks` what its owner should know."""

    name: str
    lines: Split | list[str]
    remarks: list[str] = field(default_factory=list)

    @property
    def suffix(self) -> str:
        """The file's extension, less that of any compression."""
        return Path(re.sub(r"\.(gz|bz2|xz)$", "", self.name.lower())).suffix

    def filled(self) -> Iterator[tuple[int, str]]:
        """The lines that are not blank, each trimmed and with its number, counted from 1."""
        return ((n, line) for n, raw in enumerate(self.lines, 1) if (line := raw.strip()))

    def body(self) -> Iterator[tuple[int, str]]:
        """As `filled`, less the comments at the top."""
        return dropwhile(lambda numbered: HEADING.match(numbered[1]), self.filled())

    def error(self, number: int, problem: str) -> ValueError:
        excerpt = self.lines[number - 1].strip()[:80]
        return ValueError(f"{self.name}, line {number}: {problem}. The line is {excerpt!r}.")


def clean(text: str) -> str:
    # Joined files have byte-order marks inside, and DOS ended a file with Ctrl-Z.
    text = COLOUR_CODE.sub("", text).replace("\ufeff", "").rstrip("\x1a")
    text = unicodedata.normalize("NFC", text)
    if "\r" in text:
        text = LINE_END.sub("\n", text)
    for line_end in "\x85\u2028\u2029":
        text = text.replace(line_end, "\n")
    return BOUNDARY.sub("", text) if "###" in text else text


def lines_of(raw: bytes, name: str, encoding: str | None = None) -> Lines:
    """The lines of a file, whatever its line ends, with accents composed (NFC)."""
    text = decode(raw, name, encoding)
    pieces, start = [], 0
    while end := LINE_END.search(text, start + PIECE):
        pieces.append(clean(text[start : end.end()])[:-1])
        start = end.end()
    return Lines(name, Split([*pieces, clean(text[start:])]))


def read_lines(path: Path, encoding: str | None = None) -> Lines:
    return lines_of(path.read_bytes(), str(path), encoding)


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
    stops = sum(count for word, count in Counter(words).items() if END.fullmatch(word))
    if len(blocks) > 1 and 2 * len(blocks) >= stops:
        return blocks
    return [
        slice(block.start + span.start, block.start + span.stop)
        for block in blocks
        for span in sentence_spans(words[block])
    ]
