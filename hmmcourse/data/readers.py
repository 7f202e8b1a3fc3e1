"""The reader of each format. Those of text that is already cut into words are here."""

import re
import sys
from array import array
from collections.abc import Callable, Iterator

from hmmcourse.data.columns import read_columns
from hmmcourse.data.corpus import Sentences
from hmmcourse.data.lines import Lines, cells, vertical_spans
from hmmcourse.data.parsed import Parsed, refuse_tags
from hmmcourse.data.prose import read_gutenberg, read_line_by_line, read_text
from hmmcourse.data.records import read_json
from hmmcourse.data.tables import read_csv
from hmmcourse.data.tagged import read_chunks, read_tagged, read_trees

NOT_A_WORD = re.compile(r"\d+[-.]\d+")  # CoNLL-U's ranges, such as 3-4, and empty nodes, 8.1


def read_sentences(file: Lines, tags: str | None) -> Parsed:
    """One sentence a line, with spaces between its tokens."""
    refuse_tags(file, tags, "one sentence a line")
    return [list(map(sys.intern, line.split())) for _, line in file.filled()], []


def read_tokens(file: Lines, tags: str | None) -> Parsed:
    """One token a line."""
    refuse_tags(file, tags, "one token a line")
    numbers, words = array("q"), []
    for number, line in file.body():
        if len(line.split()) > 1:
            raise file.error(number, 'expected one token; for running text pass format="text"')
        numbers.append(number)
        words.append(sys.intern(line))
    return [words[span] for span in vertical_spans(numbers, words)], []


def conllu_rows(file: Lines) -> Iterator[tuple[int, list[str]]]:
    """The line number and the ten columns of each word. A sentence begins where the ID is 1."""
    previous = 0
    for number, line in file.filled():
        if line[0] == "#":
            continue
        row = line.split("\t") if "\t" in line and '"' not in line else cells(line)
        if len(row) != 10:
            raise file.error(number, f"CoNLL-U has 10 columns, but here are {len(row)}")
        position = row[0].strip()
        if position == "1":
            previous = 1
        elif position == str(previous + 1):
            previous += 1
        elif NOT_A_WORD.fullmatch(position):
            continue
        else:
            raise file.error(number, f"expected word number {previous + 1} or a new sentence")
        row[0], row[1] = position, row[1].strip()
        if not row[1]:
            raise file.error(number, "the word is missing")
        yield number, row


def read_conllu(file: Lines, tags: str | None) -> Parsed:
    """CoNLL-U, the format of the Universal Dependencies treebanks."""
    if tags == "ner":
        raise ValueError(f'{file.name} is CoNLL-U, which has "upos" and "xpos" tags but no "ner".')
    sentences: Sentences = []
    labels: Sentences = []
    column, other = (3, "xpos") if tags == "upos" else (4, "upos")
    for number, row in conllu_rows(file):
        if row[0] == "1":
            sentences.append([])
            labels.append([])
        sentences[-1].append(sys.intern(row[1]))
        if tags:
            label = row[column].strip()
            if label in ("", "_"):
                raise file.error(number, f'the word has no {tags} tag; try tags="{other}"')
            labels[-1].append(sys.intern(label))
    return sentences, labels if tags else []


READERS: dict[str, Callable[..., Parsed]] = {
    "text": read_text,
    "lines": read_line_by_line,
    "gutenberg": read_gutenberg,
    "sentences": read_sentences,
    "tokens": read_tokens,
    "tagged": read_tagged,
    "chunks": read_chunks,
    "trees": read_trees,
    "conllu": read_conllu,
    "columns": read_columns,
    "csv": read_csv,
    "json": read_json,
}
