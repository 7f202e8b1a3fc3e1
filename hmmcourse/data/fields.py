"""Which column of a table, or field of a record, holds the text, the words or the tags."""

import re
from collections.abc import Mapping, Sequence

from hmmcourse.data.lines import Lines
from hmmcourse.data.scripts import is_unsegmented

TEXT = (
    "text",
    "fulltext",
    "reviewtext",
    "content",
    "body",
    "review",
    "sentence",
    "article",
    "tweet",
    "comment",
    "message",
    "document",
    "paragraph",
    "utterance",
    "abstract",
)
WORD = ("word", "words", "token", "tokens", "form")
SENTENCE = ("sentence", "sentenceid", "sentenceidx", "sentenceno", "sentid", "sent", "sid")
PARTS_OF_SPEECH = ("pos", "postag", "postags")
ANY_TAGS = ("tag", "tags", "label", "labels")
ANNOTATIONS = ("lemma", "upos", "xpos", "ner", "iob", "bio", *PARTS_OF_SPEECH)
TAGS = {
    "xpos": ("xpos", *PARTS_OF_SPEECH, "upos", *ANY_TAGS),
    "upos": ("upos", *PARTS_OF_SPEECH, "xpos", *ANY_TAGS),
    "ner": ("ner", "nertag", "nertags", "iob", "bio", "entity", *ANY_TAGS),
}


def key(name: str) -> str:
    """`Sentence #`, `sentence` and `SENTENCE` are one name."""
    return re.sub(r"[\W_]", "", name).lower()


def named(names: Sequence[str], wanted: Sequence[str]) -> str | None:
    """The name that comes first in `wanted`."""
    return next((name for want in wanted for name in names if key(name) == want), None)


def is_prose(cells: Sequence[str]) -> bool:
    """Whether these cells hold several words each, unlike names, dates and labels."""
    filled = [cell[:500] for cell in cells if cell.strip()]
    words = sum(sum(word[0].isalpha() for word in cell.split()) for cell in filled)
    return bool(filled) and (words > 2.5 * len(filled) or is_unsegmented("\n".join(filled)))


def chosen(file: Lines, names: Sequence[str], column: str | int) -> str:
    """The name that the reader asked for, by name or by its number from 0."""
    if isinstance(column, int):
        found = names[column] if 0 <= column < len(names) else None
    else:
        found = column if column in names else named(names, [key(column)])
    if found is None:
        raise ValueError(f"{file.name} has no column {column!r}; it has {', '.join(names)}.")
    return found


def text_field(file: Lines, sample: Mapping[str, Sequence[str]]) -> str:
    """The one field of a sample that is named as text, or else the only one that holds prose."""
    prose = [name for name, cells in sample.items() if is_prose(cells)]
    if found := named(prose, TEXT) or named(list(sample), TEXT[:1]):
        return found
    if len(prose) == 1:
        return prose[0]
    raise ValueError(
        f"{file.name} is structured data with {'several' if prose else 'no clear'} columns of text"
        f" among {', '.join(sample) or 'its fields'}. Name one with column=, or pass "
        'format="text" if it is running text.'
    )
