"""Read a file of text, or of translated sentences."""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from os import PathLike
from pathlib import Path

from hmmcourse.data import sources
from hmmcourse.data.corpus import Corpus, Pair, Sentences, in_bulk
from hmmcourse.data.detect import detect
from hmmcourse.data.lines import HEADING, Lines, cells, lines_of
from hmmcourse.data.readers import READERS

Source = str | PathLike[str]

LINK = re.compile(r"([0-9]+)-([0-9]+)")
HEADER = re.compile(
    r"(?i:(source|src) (target|tgt|trg)|english \w+|\w+ english|en [a-z]{2}|[a-z]{2} en)"
    r"(?i: links| alignments?)?"
)
KINDS = {
    "text": "running text",
    "lines": "a sentence or paragraph a line",
    "gutenberg": "a Project Gutenberg book, less its header and licence",
    "sentences": "one tokenised sentence a line",
    "tokens": "one token a line",
    "tagged": "words joined to their tags",
    "chunks": "tagged words in bracketed chunks",
    "trees": "bracketed trees",
    "conllu": "CoNLL-U",
    "columns": "a word and its tags a line",
    "csv": "a table",
    "json": "JSON records",
}
LONG_SENTENCE = 300  # tokens; a longer average means that sentence ends were not found


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def files_in(source: sources.Source, encoding: str | None) -> Iterator[Lines]:
    return (lines_of(raw, name, encoding) for name, raw in source)


@in_bulk()
def read_and_describe(
    path: Source,
    tags: str | None,
    encoding: str | None,
    format: str | None,
    column: str | int | None,
) -> tuple[Corpus, str]:
    """As `read`, with one line on what the file was taken for."""
    if tags not in (None, "xpos", "upos", "ner"):
        raise ValueError(f'tags must be None, "xpos", "upos" or "ner", not {tags!r}.')
    if format is not None and format not in READERS:
        raise ValueError(f"format must be one of {', '.join(READERS)}, not {format!r}.")
    source = sources.Source(path := Path(path).expanduser())
    sentences: Sentences = []
    labels: Sentences = []
    kinds: Counter[str] = Counter()
    remarks: dict[str, None] = {}
    for file in files_in(source, encoding):
        if not any(file.filled()):
            continue
        kind = format or detect(file)
        if column is None:
            found = READERS[kind](file, tags)
        elif format in (None, "csv", "json"):
            kind = "json" if kind == "json" else "csv"
            found = READERS[kind](file, tags, column)
        else:
            raise ValueError(f'column= goes with format="csv" or "json", not {format!r}.')
        sentences += found[0]
        labels += found[1]
        kinds[KINDS[kind]] += 1
        remarks |= dict.fromkeys(file.remarks)
    if not sentences:
        raise ValueError(f"{path} holds no text.")
    name, tokens = path.name or path.resolve().name, sum(map(len, sentences))
    what = [f"{kind} ({counted(n, 'file')})" for kind, n in kinds.most_common()]
    notes = list(remarks)[:4]
    notes += [f"other files passed over: {source.passed_over:,}"] * bool(source.passed_over)
    notes += ["hardly any sentence ends were found"] * (tokens > LONG_SENTENCE * len(sentences))
    size = f"{counted(len(sentences), 'sentence')}, {counted(tokens, 'token')}"
    said = f"Read {name} as {' and '.join(what if kinds.total() > 1 else kinds)}: {size}"
    return Corpus(name, sentences, labels), "; ".join([said, *notes]) + "."


def read(
    path: Source,
    *,
    tags: str | None = None,
    encoding: str | None = None,
    format: str | None = None,
    column: str | int | None = None,
) -> Corpus:
    """The text in a file, which may be compressed, or in an archive or a folder of files.

    `tags` is None, "xpos", "upos" or "ner". `encoding` is needed for a legacy code page, such as
    "iso-8859-2". `column` names the text in CSV or JSON, or gives its number from 0. `format` is
    worked out from the file unless it is given: "text", "lines", "gutenberg", "sentences",
    "tokens", "tagged" (word/TAG), "chunks", "trees", "conllu", "columns", "csv" or "json".
    """
    return read_and_describe(path, tags, encoding, format, column)[0]


def read_pairs(path: Source, encoding: str | None = None) -> list[Pair]:
    """One pair a line: source tokens, target tokens and perhaps i-j links, with tabs or |||."""
    source = sources.Source(Path(path).expanduser())
    pairs = [pair for file in files_in(source, encoding) for pair in pairs_in(file)]
    if not pairs:
        raise ValueError(f"{source.path} holds no text.")
    return pairs


def pairs_in(file: Lines) -> Iterator[Pair]:
    first = True
    thirds = [cells(line)[2:] for _, line in islice(file.body(), 20) if "\t" in line]
    # A third column of notes, such as Tatoeba's credits, is passed over.
    noted = len(thirds) > 1 and all(cell and re.match(r"[^\W\d]", cell[0]) for cell in thirds)
    for number, line in file.filled():
        barred = "|||" in line and "\t" not in line
        row = [cell.strip() for cell in line.split("|||")] if barred else cells(line)
        parted = barred or "\t" in line
        if first and (HEADER.fullmatch(" ".join(row)) or (not parted and HEADING.match(line))):
            continue
        first = False
        if not parted or len(row) > 3 or not all(row[:2]):
            raise file.error(
                number, "expected a sentence, its translation and links, with tabs or |||"
            )
        source, target = (list(map(sys.intern, cell.split())) for cell in row[:2])
        if len(row) == 2 and source != target and all(map(LINK.fullmatch, target)):
            raise file.error(number, "one of the two sentences is missing")
        links = set()
        for link in () if noted else "".join(row[2:]).split():
            if not (found := LINK.fullmatch(link)):
                raise file.error(number, f"expected a link such as 0-1, but found {link!r}")
            i, j = int(found[1]), int(found[2])
            if i >= len(source) or j >= len(target):
                raise file.error(number, f"the link {link} is past the end (words count from 0)")
            links.add((i, j))
        yield Pair(source, target, frozenset(links))
