"""Running text to sentences of tokens, by rules simple enough for any language with spaces."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache

from hmmcourse.data.corpus import Sentences

ABBREVIATIONS = "Mr|Mrs|Ms|Dr|Prof|St|Jr|Sr|Fig|vs|cf|tzv|tj|např|resp|Ing|Mgr"
END = re.compile(r"[.!?…।؟]+")
CLOSERS = frozenset(")]}”’»")
QUOTES = frozenset("\"'“‘«")  # each of these opens in some languages and closes in others
INVISIBLE = re.compile("[\u00ad\u200b\u2060]")


@cache
def _token() -> re.Pattern[str]:
    # `\w` leaves out combining marks, which many scripts use for their vowels.
    marks = "".join(c for c in map(chr, range(0x300, 0x3100)) if unicodedata.category(c)[0] == "M")
    letter = rf"[\w{marks}\u200c\u200d]"
    return re.compile(
        rf"""
          </?\w+>                                       # <s>, </s>, <unk>
        | (?:https?://|www\.)\S*[\w/]                   # web addresses
        | (?:{ABBREVIATIONS})\.(?!\w)
        | (?:[^\W\d_]\.){{2,}}(?!\w)                    # e.g., U.S.A.
        | [A-HJ-Z]\.(?=\ [A-Z])                         # initials
        | {letter}+(?:(?:[-'’/.@]|(?<=\d)[,:](?=\d)){letter}+)*   # don't, 1/2, 1,000.5
        | [.!?]+ | -+
        | \S(?:\ufe0f|\u200d\S|[\U0001f3fb-\U0001f3ff])*   # any other sign, or a whole emoji
        """,
        re.VERBOSE,
    )


def tokenise(paragraph: str) -> Sentences:
    """The sentences of one paragraph, with punctuation as tokens of its own."""
    paragraph = " ".join(INVISIBLE.sub("", paragraph).split())
    matches = list(_token().finditer(paragraph))
    tokens = [match[0] for match in matches]
    attached = [paragraph[match.start() - 1] != " " for match in matches]
    return [tokens[part] for part in sentence_spans(tokens, attached)]


def sentence_spans(tokens: Sequence[str], attached: Sequence[bool] | None = None) -> list[slice]:
    """Cut after a full stop or the like and whatever closes with it, unless the sentence goes on.

    `attached` says which tokens had no space before them. With it, a small letter shows that
    the sentence goes on, provided that it began with a capital.
    """
    spans, start, ended = [], 0, False
    for i, token in enumerate(tokens):
        if END.fullmatch(token):
            ended = True
        elif token in CLOSERS or token == "</s>" or (token in QUOTES and attached and attached[i]):
            ended = ended or token == "</s>"
        elif ended:
            ended = False
            small = attached and token[0].islower() and _has_capital(tokens[start : start + 2])
            if not small and token not in ",;:":
                spans.append(slice(start, i))
                start = i
    return [*spans, slice(start, len(tokens))] if tokens else []


def _has_capital(tokens: Sequence[str]) -> bool:
    return any(token[0].isupper() for token in tokens)
