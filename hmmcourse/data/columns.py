"""A file of columns as a table, and which of its columns holds the tags."""

import re
from collections import Counter
from collections.abc import Sequence

from hmmcourse.data.entities import holds_entities
from hmmcourse.data.lines import COMMENT, Lines, cells

HEADER = re.compile(r"(id )?(word|token|form)s? (lemma|tag|label|[ux]?pos|ner|iob)s?\b", re.I)


def read_table(file: Lines) -> tuple[list[int], list[list[str]], bool]:
    """The line numbers and cells of the rows, and whether the first column numbers the words."""
    table = {n: cells(line) for n, line in file.filled() if not COMMENT.match(line)}
    if table and HEADER.match(" ".join(table[min(table)])):
        del table[min(table)]
    if not table:
        return [], [], False
    plain = {n: row for n, row in table.items() if not row[0].startswith("#")} or table
    width = Counter(map(len, plain.values())).most_common(1)[0][0]
    firsts = [row[0] for row in plain.values()]
    mostly_numbers = sum(map(str.isdecimal, firsts)) > 0.8 * len(firsts)
    numbered = width > 1 and firsts[0] in ("0", "1") and mostly_numbers
    if numbered:
        table = plain  # a line that starts with # can then only be a comment
    expected = 0
    for number, row in table.items():
        if len(row) != width or not all(row[: numbered + 2]):
            found = sum(map(bool, row))
            raise file.error(number, f"other lines have {width} columns, but this has {found}")
        if numbered:
            if row[0] not in (firsts[0], str(expected)):
                raise file.error(number, f"expected word number {expected} or a new sentence")
            expected = int(row[0]) + 1
    return list(table), list(table.values()), numbered


def tag_column(
    file: Lines, words: Sequence[str], columns: Sequence[Sequence[str]], tags: str
) -> list[str]:
    """For "ner" the last column of entity tags, else the first that could be parts of speech."""
    if not columns:
        raise ValueError(f"{file.name} has no column of tags.")
    entities = [column for column in columns if holds_entities(column)]
    if tags == "ner":
        return list((entities or columns)[-1])
    others = [c for c in columns if c not in entities and set(c) - {"", "-", "_"}]
    if not others:
        raise ValueError(f'{file.name} has no column of parts of speech; try tags="ner".')
    return list(next((c for c in others if not _holds_lemmas(c, words)), others[0]))


def _holds_lemmas(column: Sequence[str], words: Sequence[str]) -> bool:
    alike = sum(cell[:2].lower() == word[:2].lower() for cell, word in zip(column, words))
    return 2 * alike > len(words)
