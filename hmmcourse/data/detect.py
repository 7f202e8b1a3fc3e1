"""Tell the format of a file by what most lines look like, so that a bad line gets reported."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice

from hmmcourse.data import fields, grid
from hmmcourse.data.columns import is_tag
from hmmcourse.data.lines import COMMENT, Lines, cells
from hmmcourse.data.prose import BOOK_START, ends_with_its_lines
from hmmcourse.data.records import parses
from hmmcourse.data.scripts import is_unsegmented
from hmmcourse.data.tagged import JOINED, RULE, joint
from hmmcourse.data.tokenise import END

SAMPLE, LONGEST = 1000, 10_000  # lines, and the characters of each that are looked at
WORD_AND_TAG = JOINED["/"]
WORD_NUMBER = re.compile(r"\d+([-.]\d+)?")
JSON_START = re.compile(r'\{\s*"[^"]*"\s*:|\[\s*(\{\s*"|\[\s*"|"[^"]*"\s*,)')
TREE_START = re.compile(r"(\(\s*[A-Z][^\s()]*\s*|\(\s*)+\([^\s()]+ [^\s()]+\)")
MARKUP = re.compile(r"(?i)<(\?xml|!doctype|html)|<([\w:]+)( [\w:]+=[^<>]*)?>\s*<\w")
# Structured files that no reader takes, by what some share of their lines look like.
REFUSED = {
    "rows of numbers": (r"(?:[-+]?[\d.]+(?:e[-+]?\d+)?[ \t]+){2}[-+\d.e \t]+$", 0.8),
    "sentences and their translations (|||), which `data.parallel` reads": (r".* \|\|\| ", 0.5),
    "subtitles with their times": (r"[\d:.,]+ --> [\d:.,]+", 0.2),
    "XML or HTML": (r"<(?!/?s>|unk>)/?[A-Za-z][\w:]*( [\w:-]+=.*)?/?>", 0.5),
    "YAML or other settings": (r"(- )?[a-z_][\w-]*(:| =)( |$)", 0.8),
    "Python's notation for data, not JSON": (r"\[?[\[{(]+'.*[\]})],?$", 0.8),
}
# The same, for files that are no table: text with something else on its lines.
DATE = r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}"
FRAMED = {
    "text with times, such as subtitles, a chat or a log": (
        rf"\[?({DATE},?[ T]\d\d?[:.]\d\d|\d\d?:\d\d[:.]\d\d)",
        0.3,
    ),
    "text with a label on each line": (r"__label__|\S+ .*\S[@|;]\w+$", 0.8),
    "a table with spaces between its quoted cells": (r'("[^"]*"|[\d.]+)( ("[^"]*"|[\d.]+))+$', 0.7),
    "JSON within other code": (r'"[^"]*" ?: |[][{}, ]+$', 0.7),
}


def detect(file: Lines) -> str:
    """The key in READERS of the reader for this file."""
    start = [line[:LONGEST] for line in islice(file.lines, SAMPLE)]
    if any(map(BOOK_START.match, start)):
        return "gutenberg"
    trimmed = (line[:LONGEST] for _, line in file.filled())
    filled = list(islice((line for line in trimmed if not COMMENT.match(line)), SAMPLE))
    lines = [line for line in filled if not line.startswith(("#", "// ")) and not RULE.match(line)]
    lines = lines or filled
    rows, top = [cells(line) for line in lines], " ".join(lines[:20])
    tabbed = _share("\t" in line for line in lines) > 0.5
    if file.suffix == ".conllu" or _share(_is_conllu(row) for row in rows) > 0.5:
        return "conllu"
    if file.suffix in (".json", ".jsonl", ".ndjson") or _is_json(top, lines):
        return "json"
    if TREE_START.match(top):
        return "trees"
    if file.suffix != ".csv" and joint(lines[:200])[0] > 0.6:
        chunked = any(row[0] == "[" and row[-1] == "]" for row in rows)
        one_line_each = _share(END.search(line[-12:]) for line in lines) > 0.8
        return "chunks" if chunked or ("[" in top.split() and one_line_each) else "tagged"
    table = grid.layout(file)
    if table and table.header and not _is_bare(table):
        return "csv"
    if file.suffix in (".iob", ".iob2", ".bio") or _is_table(rows, tabbed):
        return "columns"
    if MARKUP.match(top) and not top.startswith("<s>"):
        raise _refusal(file, "XML or HTML")
    _refuse(file, lines, REFUSED)
    if table or file.suffix in (".csv", ".tsv"):
        return "csv"
    _refuse(file, lines, FRAMED)
    if _share(len(row) == 1 for row in rows) > 0.75 and not _is_unspaced_prose(lines):
        return "tokens"
    if len(rows) > 2 and _share(len(row) > 1 and END.fullmatch(row[-1]) for row in rows) > 0.8:
        spaced = not any(re.search(r"\w[,;](?: |$)", line) for line in lines)
        return "sentences" if spaced else "lines"
    return "lines" if ends_with_its_lines(start) else "text"


def _is_json(top: str, lines: list[str]) -> bool:
    return bool(JSON_START.match(top)) or _share(x[0] == "{" and parses(x) for x in lines) > 0.5


def _is_bare(table: grid.Layout) -> bool:
    """Whether what looks like a header is a row like the others, of a word such as `text`."""
    known = {
        *fields.WORD,
        *fields.SENTENCE,
        *(tag for tags in fields.TAGS.values() for tag in tags),
    }
    names = sum(fields.key(cell) in known for cell in table.header)
    return names < 2 and table.delimiter == "\t" and not grid.holds_text(table)


def _is_unspaced_prose(lines: list[str]) -> bool:
    """Lines of Chinese, say, rather than one word of it a line."""
    return is_unsegmented("\n".join(lines[:100])) and sum(map(len, lines)) > 5 * len(lines)


def _refuse(file: Lines, lines: list[str], kinds: dict[str, tuple[str, float]]) -> None:
    for kind, (pattern, share) in kinds.items():
        if len(lines) > 1 and _share(re.match(pattern, line) for line in lines) > share:
            raise _refusal(file, kind)


def _refusal(file: Lines, kind: str) -> ValueError:
    return ValueError(
        f"{file.name} holds {kind}. To load it as a corpus, save its text alone, or pass "
        'format="text" to take it as it stands.'
    )


def _is_conllu(row: list[str]) -> bool:
    return len(row) == 10 and bool(WORD_NUMBER.fullmatch(row[0]) and re.match(r"\d+$|_$", row[6]))


def _is_table(rows: list[list[str]], tabbed: bool) -> bool:
    """Whether most lines are equally wide and, unless tabs part them, have a column of tags."""
    width = Counter(map(len, rows)).most_common(1)[0][0] if rows else 0
    regular = [row for row in rows if len(row) == width]
    if width < 2 or len(regular) < 0.6 * len(rows):
        return False
    if tabbed:
        return _share(" " in "".join(row) for row in regular) < 0.5
    return len(regular) >= width and any(
        _share(map(is_tag, column)) > 0.6 for column in list(zip(*regular))[1:]
    )


def _share(findings: Iterable[object]) -> float:
    truths = [bool(finding) for finding in findings]
    return sum(truths) / max(len(truths), 1)
