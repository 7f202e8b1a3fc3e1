"""CSV and TSV files: a column of texts, or one word a row with its tags."""

import csv
import re
import sys
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from hmmcourse.data import fields
from hmmcourse.data.columns import is_tag, read_columns
from hmmcourse.data.lines import Lines, cells, vertical_spans
from hmmcourse.data.parsed import Parsed, cut, refuse_tags
from hmmcourse.data.prose import paragraphs_in, tokenised

Row = tuple[int, list[str]]  # the number of its first line, and its cells
SAMPLE, MOST_TITLES = 300, 20
KNOWN = {*fields.TEXT, *fields.WORD}
HAS_NO_SPACE_AFTER = {sign: re.compile(rf"{re.escape(sign)}\S") for sign in ",;|"}


class Layout(NamedTuple):
    delimiter: str
    quoted: bool  # whether quotes follow CSV's rules, or else tabs part cells whatever they hold
    start: int  # lines above the table
    header: list[str]  # empty if no column has a name that we know
    sample: list[list[str]]  # the header, if any, and the first rows

    @property
    def width(self) -> int:
        return len(self.sample[0])


def rows(file: Lines, delimiter: str, quoted: bool, start: int = 0) -> Iterator[Row]:
    """The rows that are not empty."""
    lines = islice(file.lines, start, None)
    if not quoted:
        split = (cells(line) if "\t" in line else [line.strip()] for line in lines)
        numbered = enumerate(split, start + 1)
        yield from ((n, row) for n, row in numbered if any(row))
        return
    limit, number = csv.field_size_limit(2**31 - 1), start + 1
    reader = csv.reader(
        (f"{line}\n" for line in lines),
        delimiter=delimiter,
        skipinitialspace=delimiter != "\t",
        strict=True,
    )
    try:
        for row in reader:
            if any(row := [cell.strip() for cell in row]):
                yield number, row
            number = start + reader.line_num + 1
    except csv.Error as error:
        raise file.error(
            number, f"the quotes of this row do not follow CSV's rules ({error})"
        ) from None
    finally:
        csv.field_size_limit(limit)


def sampled(file: Lines, delimiter: str, quoted: bool, column: str | int | None) -> Layout | None:
    """The table that the file would be with this delimiter, if most of its rows are as wide."""
    found: list[Row] = []
    try:
        found.extend(islice(rows(file, delimiter, quoted), SAMPLE))
    except ValueError:
        if delimiter == "\t" or len(found) < 2:
            return None
    known = {fields.key(column)} if isinstance(column, str) else KNOWN
    widths = Counter(len(row) for _, row in found if len(row) > 1 or file.suffix == ".csv")
    for k, (number, row) in enumerate(found[:MOST_TITLES]):
        fitting = sum(len(other) == len(row) for _, other in found[k:])
        is_header = any(fields.key(cell) in known for cell in row) and not any(
            map(str.isdigit, row)
        )
        if is_header and widths[len(row)] and fitting > max(1, 0.7 * len(found[k:])):
            return Layout(delimiter, quoted, number - 1, row, [row for _, row in found[k:]])
    width = max(widths, key=widths.__getitem__, default=0)
    # A spreadsheet pads a title with empty cells.
    body = next(
        (
            k
            for k, (_, r) in enumerate(found[:MOST_TITLES])
            if len(r) == width and sum(map(bool, r)) > 1
        ),
        0,
    )
    if width < 2 or widths[width] < max(2, 0.8 * len(found[body:])):
        return None
    return Layout(delimiter, quoted, found[body][0] - 1, [], [row for _, row in found[body:]])


def layout(file: Lines, column: str | int | None = None) -> Layout | None:
    """The table that this file is, if any. A header that we know counts most, then width."""
    start = "\n".join(line[:1000] for line in islice(file.lines, SAMPLE))
    tried = [
        (sign, True) for sign in ",;\t|" if sign in start or (sign, file.suffix) == (",", ".csv")
    ]
    tried += [("\t", False)] * ("\t" in start)
    tables = [table for choice in tried if (table := sampled(file, *choice, column))]
    if file.suffix not in (".csv", ".tsv") and column is None:
        tables = [table for table in tables if table.header or not is_punctuation(table, start)]
    return max(
        tables,
        key=lambda t: (bool(t.header), t.delimiter == "\t", t.width, len(t.sample)),
        default=None,
    )


def is_punctuation(table: Layout, start: str) -> bool:
    """In prose a comma has a space after it. Between cells it has none."""
    tight = HAS_NO_SPACE_AFTER.get(table.delimiter)
    lines = len(table.sample) - 1 if len(table.sample) > 5 else len(table.sample)
    return tight is not None and len(tight.findall(start)) < 0.8 * lines * (table.width - 1)


def holds_text(table: Layout) -> bool:
    return any(map(fields.is_prose, zip(*(r for r in table.sample if len(r) == table.width))))


def body(file: Lines, table: Layout, skip: bool) -> Iterator[Row]:
    """The rows, each as wide as the first. A header is passed over wherever it is repeated."""
    for number, row in rows(file, table.delimiter, table.quoted, table.start):
        if len(row) > table.width and not any(row[table.width :]):
            row = row[: table.width]
        if len(row) != table.width:
            raise file.error(
                number, f"other rows have {table.width} columns, but this has {len(row)}"
            )
        if not (skip and row == table.sample[0]):
            yield number, row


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


def is_naming(first: Sequence[str], others: Sequence[Sequence[str]]) -> bool:
    """Whether the first row is a header: short names, where some column below is unlike a name."""
    if not all(len(cell.split()) <= 3 and not re.search(r"^\d|[.!?]$", cell) for cell in first):
        return False
    return any(fields.is_prose(cells) or all(map(str.isdigit, cells)) for cells in zip(*others))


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
    one_word_a_row = name and not any(" " in cell for cell in sample[name][:20])
    if name and has_header and one_word_a_row and (tags or fields.key(name) in fields.WORD):
        return read_words(file, table._replace(header=names), name, tags)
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
