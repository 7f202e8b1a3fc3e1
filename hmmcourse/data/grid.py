"""Find the table in a file: its delimiter, where it starts, its header and its rows."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from hmmcourse.data import fields
from hmmcourse.data.lines import Lines, cells

Row = tuple[int, list[str]]  # the number of its first line, and its cells
SAMPLE, MOST_TITLES = 300, 20
KNOWN = {*fields.TEXT, *fields.WORD}
RULE = re.compile(r"[:-]*---[:-]*")  # under the header of a table in Markdown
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
    if width < 1 + (delimiter != ",") or widths[width] < max(2, 0.8 * len(found[body:])):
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
        is_rule = table.delimiter == "|" and RULE.fullmatch("".join(row))
        if not (is_rule or (skip and row == table.sample[0])):
            yield number, row


def is_naming(first: Sequence[str], others: Sequence[Sequence[str]]) -> bool:
    """Whether the first row is a header: some column below is unlike it, as numbers or prose."""
    if len(others) > 1 and not any(cell[:1].isdigit() for cell in first):
        for name, *below in zip(first, *others):
            if name and all(cell[:1].isdigit() for cell in below):
                return True
    if not all(len(cell.split()) <= 3 and not re.search(r"^\d|[.!?]$", cell) for cell in first):
        return False
    return any(fields.is_prose(cells) or all(map(str.isdigit, cells)) for cells in zip(*others))
