"""Read a file of text, or of translated sentences."""

import re
from os import PathLike
from pathlib import Path

from hmmcourse.data.corpus import Corpus, Pair
from hmmcourse.data.detect import detect
from hmmcourse.data.lines import cells, read_lines
from hmmcourse.data.readers import READERS

Source = str | PathLike[str]

LINK = re.compile(r"([0-9]+)-([0-9]+)")


def read(
    path: Source, *, tags: str | None = None, encoding: str | None = None, format: str | None = None
) -> Corpus:
    """The text in a file.

    `tags` is None, "xpos", "upos" or "ner". `encoding` is needed for a legacy code page, such as
    "iso-8859-2". `format` is worked out from the file unless it is given: "text", "sentences",
    "tokens", "tagged" (word/TAG), "conllu" or "columns".
    """
    if tags not in (None, "xpos", "upos", "ner"):
        raise ValueError(f'tags must be None, "xpos", "upos" or "ner", not {tags!r}.')
    if format is not None and format not in READERS:
        raise ValueError(f"format must be one of {', '.join(READERS)}, not {format!r}.")
    path = Path(path).expanduser()
    file = read_lines(path, encoding)
    reader = READERS[format or detect(file)]
    sentences, labels = reader(file, tags) if any(file.filled()) else ([], [])
    if not sentences:
        raise ValueError(f"{path} holds no text.")
    return Corpus(path.name, sentences, labels)


def read_pairs(path: Source, encoding: str | None = None) -> list[Pair]:
    """One pair a line: source tokens, a tab, target tokens, and perhaps a tab and i-j links."""
    file = read_lines(Path(path).expanduser(), encoding)
    pairs = []
    for number, line in file.filled():
        row = cells(line)
        if "\t" not in line or len(row) > 3 or not all(row[:2]):
            raise file.error(number, "expected a sentence, its translation and links, with tabs")
        source, target = row[0].split(), row[1].split()
        if len(row) == 2 and source != target and all(map(LINK.fullmatch, target)):
            raise file.error(number, "one of the two sentences is missing")
        links = set()
        for link in "".join(row[2:]).split():
            if not (found := LINK.fullmatch(link)):
                raise file.error(number, f"expected a link such as 0-1, but found {link!r}")
            i, j = int(found[1]), int(found[2])
            if i >= len(source) or j >= len(target):
                raise file.error(number, f"the link {link} is past the end (words count from 0)")
            links.add((i, j))
        pairs.append(Pair(source, target, frozenset(links)))
    if not pairs:
        raise ValueError(f"{file.name} holds no text.")
    return pairs
