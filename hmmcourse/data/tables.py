"""CSV and TSV files: a column of texts, one word a row with its tags, or lists in cells."""

import csv
import sys
from array import array
from collections.abc import Mapping, Sequence
from itertools import islice, pairwise

from hmmcourse.data import fields
from hmmcourse.data.columns import is_tag, read_columns
from hmmcourse.data.grid import Layout, body, holds_text, is_naming, layout
from hmmcourse.data.lines import Lines, vertical_spans
from hmmcourse.data.lists import listed, read_lists, tag_field
from hmmcourse.data.parsed import Parsed, cut, refuse_tags
from hmmcourse.data.prose import paragraphs_in, tokenised

Sample = Mapping[str, Sequence[str]]  # the first cells of each column


def read_words(file: Lines, table: Layout, word: str, tags: str | None) -> Parsed:
    """One word a row. A new value in the sentence's column starts a sentence."""
    names = table.header
    group, tag = (
        fields.named(names, fields.SENTENCE),
        fields.named(names, fields.TAGS[tags or "ner"]),
    )
    if tags and not tag:
        raise ValueError(f"{file.name} has no column of {tags} tags; it has {', '.join(names)}.")
    file.remarks.append(f"words from {word!r}" + (f", tags from {tag!r}" if tags else ""))
    at = {name: k for k, name in enumerate(names)}
    numbers, starts, last = array("q"), [], ""
    words: list[str] = []
    labels: list[str] = []
    for number, row in body(file, table, True):
        if group and row[at[group]] not in ("", last):
            starts.append(len(words))
            last = row[at[group]]
        if not row[at[word]]:
            raise file.error(number, "the word is missing")
        numbers.append(number)
        words.append(sys.intern(row[at[word]]))
        if tags and tag:
            labels.append(sys.intern(row[at[tag]]))
    bounds = dict.fromkeys([0, *starts, len(words)])
    spans = [slice(a, b) for a, b in pairwise(bounds)] if starts else vertical_spans(numbers, words)
    return cut(file, spans, numbers, words, labels, tags)


def read_cells(file: Lines, table: Layout, lists: list[str], word: str, tags: str | None) -> Parsed:
    """A sentence a row, with its tags as a list, and its words as one too or between spaces."""
    tag = tag_field(file, lists, word, tags)
    rows = (dict(zip(table.header, row)) for _, row in body(file, table, True))
    records = (
        {word: listed(row[word]) if word in lists else row[word].split()}
        | ({tag: listed(row[tag])} if tag else {})
        for row in rows
    )
    return read_lists(file, records, word, tag, tags == "ner")


def holds_lists(cells: Sequence[str]) -> bool:
    return 2 * sum(listed(cell) is not None for cell in cells[:20]) > len(cells[:20])


def listed_words(
    sample: Sample, lists: list[str], name: str | None, tags: str | None
) -> str | None:
    """The column of words, if they or the tags asked for are lists."""
    name = name or fields.named(list(sample), fields.TEXT)
    return name if name in lists or (tags and fields.named(lists, fields.TAGS[tags])) else None


def single_words(sample: Sample, name: str | None, tags: str | None) -> str | None:
    """The column that has one word a row, if any. Beside parts of speech, `text` may be that."""
    annotated = fields.named(list(sample), fields.ANNOTATIONS)
    name = name or (fields.named(list(sample), fields.TEXT[:1]) if tags or annotated else None)
    if name is None or name not in sample or any(" " in cell for cell in sample[name][:20]):
        return None
    return name if tags or annotated or fields.key(name) in fields.WORD else None


def read_csv(file: Lines, tags: str | None, column: str | int | None = None) -> Parsed:
    """A table, perhaps under a title. Each cell of its column of text is a paragraph."""
    table = layout(file, column) or layout(file)
    if table is None:
        raise ValueError(
            f"{file.name} is no table, or has no rows, or they differ in width or in their quotes. "
            'Save it again as CSV, or pass format="text" if it is running text.'
        )
    if table.start and (
        titles := sum(1 for line in islice(file.lines, table.start) if line.strip())
    ):
        file.remarks.append(f"{titles} line{'s' * (titles > 1)} above the table skipped")
    first, *others = [row for row in table.sample if len(row) == table.width]
    has_header = bool(table.header) or is_naming(first, others)
    names = first if has_header else [str(k) for k in range(table.width)]
    sample = dict(zip(names, zip(*(others if has_header else [first, *others]))))
    name = (
        fields.named(names, fields.WORD) if column is None else fields.chosen(file, names, column)
    )
    lists = [n for n in sample if has_header and holds_lists(sample[n])]
    if lists and (words := listed_words(sample, lists, name, tags)):
        return read_cells(file, table._replace(header=names), lists, words, tags)
    if has_header and (words := single_words(sample, name, tags)):
        return read_words(file, table._replace(header=names), words, tags)
    if column is None and not has_header and not holds_text(table) and is_tagged(table):
        return read_columns(
            file, tags, lambda line: next(csv.reader([line], delimiter=table.delimiter))
        )
    name = name or fields.text_field(file, sample)
    refuse_tags(file, tags, f"a table with text in the column {name!r}")
    file.remarks.append(f"text from the column {name if name.isdigit() else repr(name)}")
    k = names.index(name)
    texts = (row[k] for _, row in body(file, table, has_header))
    return tokenised(file, paragraphs_in(texts)), []


def is_tagged(table: Layout) -> bool:
    columns = list(zip(*(row for row in table.sample if len(row) == table.width)))[1:]
    return any(sum(map(is_tag, cells)) > 0.6 * len(cells) for cells in columns)
