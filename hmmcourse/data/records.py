"""JSON and JSON Lines: records with a field of text, or with lists of words and tags."""

import json
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

from hmmcourse.data import fields
from hmmcourse.data.lines import Lines
from hmmcourse.data.lists import Record, read_lists, tag_field, text
from hmmcourse.data.parsed import Parsed, refuse_tags
from hmmcourse.data.prose import paragraphs_in, tokenised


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


def by_rows(table: Record) -> list[Record]:
    """The records of a table that is stored by columns, as pandas does it; else none."""
    names, columns = table.get("columns"), list(table.values())
    if isinstance(names, list) and isinstance(rows := table.get("data"), list):
        return [dict(zip(map(str, names), row)) for row in rows if isinstance(row, list)]
    if all(isinstance(c, dict) and all(map(str.isdigit, c)) for c in columns):
        numbers = dict.fromkeys(chain.from_iterable(columns))
        return [{name: column.get(k) for name, column in table.items()} for k in numbers]
    if all(isinstance(c, list) and len(c) == len(columns[0]) for c in columns):
        firsts = [cell for column in columns for cell in column[:20]]
        # Lists of single words and their tags are one sentence, not a table.
        if any(isinstance(c, list) or (isinstance(c, str) and " " in c) for c in firsts):
            return [dict(zip(table, row)) for row in zip(*columns)]
    return []


def items(value: Any) -> list[Any]:
    """The records of a whole file, which may stand under a key such as "data"."""
    if isinstance(value, dict) and "nbformat" not in value:
        if rows := by_rows(value):
            return rows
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
        tag = tag_field(file, lists, name, tags)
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
