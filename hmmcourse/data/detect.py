"""Tell the format of a file by what most lines look like, so that a bad line gets reported."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice

from hmmcourse.data.entities import ENTITY_TAG
from hmmcourse.data.lines import COMMENT, Lines, cells

WORD_AND_TAG = re.compile(r"(?!https?:|<).+/[^/\d][^/]*|<.*>/[^/]+")
WORD_NUMBER = re.compile(r"\d+([-.]\d+)?")
CSV_ROW = re.compile(r".+[,;|].*[^\W\d].*|.+[,;|][.,]")


def detect(file: Lines) -> str:
    """The key in READERS of the reader for this file."""
    filled = list(islice((line for _, line in file.filled() if not COMMENT.match(line)), 1000))
    lines = [line for line in filled if not line.startswith("#")] or filled
    rows = [cells(line) for line in lines]
    tabbed = _share("\t" in line for line in lines) > 0.5
    if file.name.lower().endswith(".conllu") or _share(_is_conllu(row) for row in rows) > 0.5:
        return "conllu"
    if _share(WORD_AND_TAG.fullmatch(token) for line in lines for token in line.split()) > 0.6:
        return "tagged"
    if file.name.lower().endswith((".iob", ".iob2", ".bio")) or _is_table(rows, tabbed):
        return "columns"
    if _share(len(row) == 1 for row in rows) > 0.75:
        if _share(CSV_ROW.fullmatch(line) for line in lines) > 0.75:
            raise ValueError(
                f"{file.name} looks like CSV. Save it with tabs between the columns, or pass "
                'format="tokens" if each line really is one token.'
            )
        return "tokens"
    return "text"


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
        _share(map(_is_tag, column)) > 0.6 for column in list(zip(*regular))[1:]
    )


def _is_tag(cell: str) -> bool:
    return cell not in ("I", "A") and (cell.isupper() or bool(ENTITY_TAG.fullmatch(cell)))


def _share(findings: Iterable[object]) -> float:
    truths = [bool(finding) for finding in findings]
    return sum(truths) / max(len(truths), 1)
