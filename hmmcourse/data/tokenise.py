"""Running text to sentences of tokens, by a few rules that hold in any script."""

import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, pairwise

from hmmcourse.data.corpus import Sentences
from hmmcourse.data.scripts import LOCAL_ENDS, TERMINALS, UNSPACED, marks, of_category

ABBREVIATIONS = "Mr|Mrs|Ms|Dr|Prof|St|Jr|Sr|Fig|vs|cf|tzv|tj|např|resp|Ing|Mgr"
END = re.compile(f"[{TERMINALS}]+")
CLOSERS = frozenset([*")]}”’»）］｝」』】》〉〕", "''", "-RRB-"])
QUOTES = frozenset("\"'“‘«")  # each of these opens in some languages and closes in others
GOES_ON = frozenset(",;:，、；：،؛")
INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069]")
LONG_LINE = 100_000  # characters; a longer one is not split all at once
MOST_REMEMBERED = 200_000


@cache
def _token(by_character: bool = False) -> re.Pattern[str]:
    letter = rf"[\w{marks()}\u200c\u200d]"
    capital = f"[A-Z{of_category('Lu')}]"
    if by_character:
        letter = f"(?:(?![{UNSPACED}]){letter})"
    return re.compile(
        rf"""
          </?\w+>                                       # <s>, </s>, <unk>
        | (?:https?://|www\.)[^\s\u3000-\u9fff\uff00-\uffef]*(?:{letter}|/)   # web addresses
        | (?:{ABBREVIATIONS})\.(?!\w)
        | (?:(?![{UNSPACED}])[^\W\d_]\.){{2,}}(?!\w)    # e.g., U.S.A.
        | (?!I){capital}\.(?=\ {capital})               # initials
        | {letter}+(?:(?:[-‐‑־'’/.@·״]|(?<=\d)[,:](?=\d)|(?<=[א-ת])"){letter}+)*   # don't, 1,000.5
        | [.!?]+ | -+
        | \S(?:[{marks()}]|\u200d\S|[\U0001f3fb-\U0001f3ff])*   # any other sign, or a whole emoji
        """,
        re.VERBOSE,
    )


def pieces(line: str) -> Iterable[str]:
    """What stands between the spaces of a line."""
    line = INVISIBLE.sub("", line)
    return line.split() if len(line) < LONG_LINE else (m[0] for m in re.finditer(r"\S+", line))


class Tokeniser:
    """Cuts each distinct piece of text once, and stores each distinct token once.

    With `by_character`, each character of a script that is written without spaces is a token.
    """

    def __init__(self, by_character: bool = False) -> None:
        self.pattern = _token(by_character)
        self.known: dict[str, tuple[str, ...]] = {}

    def cut(self, piece: str) -> tuple[str, ...]:
        found = tuple(sys.intern(match[0]) for match in self.pattern.finditer(piece))
        if len(self.known) < MOST_REMEMBERED and len(piece) < 30:
            self.known[piece] = found
        return found

    def sentences(self, lines: Iterable[str]) -> Iterator[list[str]]:
        """The sentences of a paragraph, with punctuation as tokens of its own."""
        tokens: list[str] = []
        attached = bytearray()
        known = self.known.get
        for piece, following in pairwise(chain(chain.from_iterable(map(pieces, lines)), " ")):
            if piece[-1] == "." and following[0].isupper():  # perhaps an initial
                found = (known(f"{piece} A") or self.cut(f"{piece} A"))[:-1]
            else:
                found = known(piece) or self.cut(piece)
            tokens += found
            attached.append(0)
            if len(found) > 1:
                attached += b"\1" * (len(found) - 1)
        return (tokens[part] for part in sentence_spans(tokens, attached))


def tokenise(paragraph: str) -> Sentences:
    """The sentences of one paragraph, with punctuation as tokens of its own."""
    return list(Tokeniser().sentences([paragraph]))


def sentence_spans(tokens: Sequence[str], attached: Sequence[int] | None = None) -> list[slice]:
    """Cut after a full stop or the like and whatever closes with it, unless the sentence goes on.

    `attached` says which tokens had no space before them. With it, a small letter shows that
    the sentence goes on, provided that it began with a capital.
    """
    ends = {"</s>", *filter(END.fullmatch, set(tokens))}
    spans, start, ended = [], 0, False
    for i, token in enumerate(tokens):
        if token in ends or (token in LOCAL_ENDS and i and LOCAL_ENDS[token].match(tokens[i - 1])):
            ended = True
        elif ended and not (token in CLOSERS or (token in QUOTES and attached and attached[i])):
            ended = False
            small = attached and token[0].islower() and _has_capital(tokens[start : start + 2])
            if not small and token not in GOES_ON:
                spans.append(slice(start, i))
                start = i
    return [*spans, slice(start, len(tokens))] if tokens else []


def _has_capital(tokens: Sequence[str]) -> bool:
    return any(token[0].isupper() for token in tokens)
