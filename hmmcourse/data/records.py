"""JSON and JSON Lines: records with a field of text, or with lists of words and tags."""

import json
import sys
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

from hmmcourse.data import fields
from hmmcourse.data.entities import ENTITY_TAG, iob2
from hmmcourse.data.lines import Lines, clean
from hmmcourse.data.parsed import Parsed, refuse_tags
from hmmcourse.data.prose import paragraphs_in, tokenised

Record = dict[str, Any]


def parses(line: str) -> bool:
    try:
        json.loads(line)
    except (ValueError, RecursionError):
        return False
    return True


def values(file: Lines) -> Iterator[Any]:
    """Each line's value, or the items of the one list that the whole file holds."""
    first = [line for _, line in islice(file.body(), 2)]
    if len(first) > 1 and parses(first[0]):
        sources: Iterable[tuple[int, str]] = file.body()
    else:
        sources = [(1, "\n".join(file.lines))]
    for number, source in sources:
        try:
            value = json.loads(source)
        except json.JSONDecodeError as error:
            problem = f"the JSON is damaged or cut off ({error.msg})"
            raise file.error(number + error.lineno - 1, problem) from None
        except RecursionError:
            raise file.error(number, "the JSON is nested too deeply") from None
        yield from items(value) if isinstance(sources, list) else [value]


def items(value: Any) -> list[Any]:
    """The records of a whole file, which may stand under a key such as "data"."""
    if isinstance(value, dict) and "nbformat" not in value:
        lists = [v for v in value.values() if isinstance(v, list) and v and isinstance(v[0], dict)]
        if len(lists) == 1 and not fields.named(list(value), fields.TEXT):
            return lists[0]
        if value and all(isinstance(v, dict) for v in value.values()):
            return list(value.values())
    return value if isinstance(value, list) else [value]


def flat(value: Any, prefix: str = "") -> Record:
    """A record in which a field of a field is called `outer.inner`."""
    if not isinstance(value, dict):
        return {prefix[:-1] or ("tokens" if isinstance(value, list) else "text"): value}
    return {k: v for name, item in value.items() for k, v in flat(item, f"{prefix}{name}.").items()}


def text(value: str) -> str:
    return clean(value.encode(errors="replace").decode())  # JSON can hold half a character


def is_words(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(item, str) for item in value)


def read_lists(file: Lines, records: Iterable[Record], word: str, tag: str, ner: bool) -> Parsed:
    """Records that each hold a sentence as a list of words, and perhaps as many tags."""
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
                f"{file.name}, record {number}: {tag!r} must hold tags such as O and B-PER."
            )
        if words:
            found[0].append([sys.intern(text(each)) for each in words])
            found[1].extend([iob2(labels) if ner else labels] * bool(tag))
    return found


def read_json(file: Lines, tags: str | None, column: str | int | None = None) -> Parsed:
    records = map(flat, values(file))
    sample = list(islice(records, 200))
    names = list(dict.fromkeys(name for record in sample for name in record))
    strings = {n: [r[n] for r in sample if isinstance(r.get(n), str)] for n in names}
    lists = [n for n in names if any(isinstance(r.get(n), list) for r in sample)]
    name = (
        fields.named(lists, fields.WORD) if column is None else fields.chosen(file, names, column)
    )
    if name in lists:
        tag = fields.named(lists, fields.TAGS[tags]) if tags else ""
        if tag is None:
            raise ValueError(f"{file.name} has no field of {tags} tags; it has {', '.join(names)}.")
        file.remarks.append(f"words from {name!r}" + (f", tags from {tag!r}" if tag else ""))
        return read_lists(file, chain(sample, records), name, tag, tags == "ner")
    name = name or fields.text_field(file, strings)
    refuse_tags(file, tags, f"records with text in the field {name!r}")
    file.remarks.append(f"text from the field {name!r}")
    lacking = 0

    def texts() -> Iterator[str]:
        nonlocal lacking
        for record in chain(sample, records):
            if isinstance(value := record.get(name), str):
                yield text(value)
            else:
                lacking += 1

    sentences = tokenised(file, paragraphs_in(texts()))
    file.remarks += [f"{lacking:,} of the records lack it"] * bool(lacking)
    return sentences, []
