"""A file of columns as a table, and which of its columns holds the tags."""

import re
import sys
from array import array
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import chain, islice, pairwise
from typing import NamedTuple

from hmmcourse.data.entities import ENTITY_TAG, holds_chunks, holds_entities
from hmmcourse.data.lines import COMMENT, Lines, cells, vertical_spans
from hmmcourse.data.parsed import Parsed, cut

HEADER = re.compile(r"(id )?(word|token|form)s? (lemma|tag|label|[ux]?pos|ner|iob)s?\b", re.I)
SAMPLE = 5_000  # rows


class Table(NamedTuple):
    numbers: Sequence[int]  # of each row's line
    columns: list[list[str]]
    numbered: bool  # whether the first column numbers the words


def table_of(file: Lines, split: Callable[[str], list[str]] = cells) -> Table:
    """A file whose rows are equally wide. Its first rows decide how wide."""
    rows = ((n, split(line)) for n, line in file.filled() if not COMMENT.match(line))
    sample = list(islice(rows, SAMPLE))
    if sample and HEADER.match(" ".join(sample[0][1])):
        del sample[0]
    if not sample:
        return Table([], [], False)
    plain = [row for _, row in sample if not row[0].startswith("#")] or [r for _, r in sample]
    width = Counter(map(len, plain)).most_common(1)[0][0]
    firsts = [row[0] for row in plain]
    mostly_numbers = sum(map(str.isdecimal, firsts)) > 0.8 * len(firsts)
    numbered = width > 1 and firsts[0] in ("0", "1") and mostly_numbers
    numbers, expected = array("q"), 0
    columns: list[list[str]] = [[] for _ in range(width)]
    for number, row in chain(sample, rows):
        if row[0].startswith("#") and (numbered or (not numbers and len(row) != width)):
            continue  # a comment, since it cannot be the word #
        if len(row) != width or not all(row[: numbered + 2]):
            found = sum(map(bool, row))
            raise file.error(number, f"other lines have {width} columns, but this has {found}")
        if numbered:
            if row[0] not in (firsts[0], str(expected)):
                raise file.error(number, f"expected word number {expected} or a new sentence")
            expected = int(row[0]) + 1
        numbers.append(number)
        for column, cell in zip(columns, row):
            column.append(sys.intern(cell))
    return Table(numbers, columns, numbered)


def read_table(file: Lines) -> tuple[list[int], list[list[str]], bool]:
    """As `table_of`, by rows."""
    numbers, columns, numbered = table_of(file)
    return list(numbers), list(map(list, zip(*columns))), numbered


def read_columns(
    file: Lines, tags: str | None, split: Callable[[str], list[str]] = cells
) -> Parsed:
    """One word a line, perhaps after its number in the sentence, then its tags in columns."""
    numbers, table, numbered = table_of(file, split)
    if not numbers:
        return [], []
    words, *columns = table[numbered:]
    if holds_entities(words) and any(word.startswith("B-") for word in words):
        raise file.error(numbers[0], "the word must come before its tags")
    if numbered:
        starts = [i for i, position in enumerate(table[0]) if position == table[0][0]]
        spans = [slice(a, b) for a, b in pairwise([*starts, len(words)])]
    else:
        spans = vertical_spans(numbers, words)
    labels = tag_column(file, words, columns, tags) if tags else []
    return cut(file, spans, numbers, words, labels, tags)


def tag_column(
    file: Lines, words: Sequence[str], columns: Sequence[Sequence[str]], tags: str
) -> list[str]:
    """For "ner" the fullest column of entity tags, else the first that could be parts of speech."""
    if not columns:
        raise ValueError(f"{file.name} has no column of tags.")
    entities = [column for column in columns if holds_entities(column)]
    if tags == "ner":
        names = [column for column in entities if not holds_chunks(column)]
        if entities and not names:
            file.remarks.append("its tags mark phrases, not entities")
        elif len(names) > 1:
            file.remarks.append(f"tags from the fullest of {len(names)} columns of entities")
        choices = names or entities or [columns[-1]]
        fullest = min(reversed(choices), key=lambda column: column.count("O"))
        return list(fullest)
    others = [c for c in columns if c not in entities and set(c) - {"", "-", "_"}]
    if not others:
        raise ValueError(f'{file.name} has no column of parts of speech; try tags="ner".')
    return list(next((c for c in others if not _holds_lemmas(c, words)), others[0]))


def _holds_lemmas(column: Sequence[str], words: Sequence[str]) -> bool:
    alike = sum(cell[:2].lower() == word[:2].lower() for cell, word in zip(column, words))
    return 2 * alike > len(words)


def is_tag(cell: str) -> bool:
    return cell not in ("I", "A") and (cell.isupper() or bool(ENTITY_TAG.fullmatch(cell)))
