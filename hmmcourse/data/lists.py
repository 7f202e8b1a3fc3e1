"""Records that each hold a sentence as a list of words, in JSON or in the cells of a table."""

import ast
import contextlib
import re
import sys
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

from hmmcourse.data import fields
from hmmcourse.data.entities import ENTITY_TAG, iob2
from hmmcourse.data.lines import Lines, clean
from hmmcourse.data.parsed import Parsed

Record = dict[str, Any]
ITEM = re.compile(r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+"|-?\d++""")
LIST = re.compile(rf"\[\s*(?:(?:{ITEM.pattern})[,\s]*+)*+\]")


def listed(cell: str) -> list[str] | None:
    """The items of a list as Python, NumPy or JSON writes it. None if the cell is no such list."""
    return list(map(unquoted, ITEM.findall(cell))) if LIST.fullmatch(cell) else None


def unquoted(item: str) -> str:
    if "\\" in item:
        with contextlib.suppress(SyntaxError, ValueError), warnings.catch_warnings(action="ignore"):
            return str(ast.literal_eval(item))
    return item if item[-1].isdigit() else item[1:-1]


def tag_field(file: Lines, lists: Sequence[str], word: str, tags: str | None) -> str:
    """Which of the fields that hold lists has the tags asked for; empty if none are."""
    tag = fields.named(lists, fields.TAGS[tags]) if tags else ""
    if tag is None:
        raise ValueError(f"{file.name} has no field of {tags} tags among {', '.join(lists)}.")
    file.remarks.append(f"words from {word!r}" + (f", tags from {tag!r}" if tag else ""))
    return tag


def text(value: str) -> str:
    return clean(value.encode(errors="replace").decode())  # JSON can hold half a character


def is_words(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(item, str) for item in value)


def read_lists(file: Lines, records: Iterable[Record], word: str, tag: str, ner: bool) -> Parsed:
    """The lists in the field `word`, and as many tags in the field `tag`, unless that is empty."""
    found: Parsed = ([], [])
    for number, record in enumerate(records, 1):
        words: Any = record.get(word)
        labels: Any = record.get(tag)
        if not is_words(words) or (
            tag and not (isinstance(labels, list) and len(labels) == len(words))
        ):
            wanted = f"a list of words in {word!r}" + (
                f" and as many tags in {tag!r}" if tag else ""
            )
            raise ValueError(f"{file.name}, record {number}: expected {wanted}.")
        labels = [sys.intern(str(label)) for label in labels] if tag else []
        if ner and not all(map(ENTITY_TAG.fullmatch, labels)):
            raise ValueError(
                f"{file.name}, record {number}: {tag!r} must hold tags such as O and B-PER. "
                "If it holds their numbers, save it with their names."
            )
        if words:
            found[0].append([sys.intern(text(each)) for each in words])
            found[1].extend([iob2(labels) if ner else labels] * bool(tag))
    return found
