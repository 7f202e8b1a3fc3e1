"""Readers of text that has to be tokenised."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, islice, pairwise, takewhile

from hmmcourse.data.corpus import Sentences
from hmmcourse.data.lines import Lines
from hmmcourse.data.parsed import Parsed, refuse_tags
from hmmcourse.data.scripts import is_unsegmented
from hmmcourse.data.tokenise import END, Tokeniser

UNSEGMENTED = (
    "its words are not segmented, so each character is a token (segment them with spaces and pass "
    'format="sentences" for words)'
)
BOOK_START = re.compile(
    r"(?i)\s*(\*+ ?START OF (THE|THIS) PROJECT GUTENBERG|\*END\*? ?THE SMALL PRINT)"
)
BOOK_END = re.compile(r"(?i)\s*(\*+ ?)?END OF (THE |THIS )?PROJECT GUTENBERG")
CREDIT = re.compile(
    r"(?i)(produced|transcribed|(this )?e-?(text|book) (was )?(prepared|produced)) (by|from)"
)
ILLUSTRATION = re.compile(r"\[Illustration[^]]*\]")
BREAK = re.compile(r"\n|<br ?/?>")
ENDS_LINE = re.compile(rf"(?:{END.pattern})[\W_]*$")


def tokenised(file: Lines, paragraphs: Iterable[Iterable[str]]) -> Sentences:
    """The sentences of paragraphs, each of which is given as its lines."""
    paragraphs = iter(paragraphs)
    first = [list(lines) for lines in islice(paragraphs, 50)]
    sample = "\n".join(line[:1000] for line in islice(chain.from_iterable(first), 200))
    if by_character := is_unsegmented(sample):
        file.remarks.append(UNSEGMENTED)
    tokeniser = Tokeniser(by_character)
    return [words for lines in chain(first, paragraphs) for words in tokeniser.sentences(lines)]


def paragraphs_of(lines: Iterable[str]) -> Iterator[Iterable[str]]:
    return (run for filled, run in groupby(lines, lambda line: bool(line.strip())) if filled)


def paragraphs_in(texts: Iterable[str]) -> Iterator[list[str]]:
    """The paragraphs of cells or fields, in which a line break or <br> ends one unless it wraps."""
    for text in texts:
        lines = BREAK.split(text)
        apart = len(lines) > 1 and ends_with_its_lines(lines[:200])
        yield from ([line] for line in lines) if apart else map(list, paragraphs_of(lines))


def read_text(file: Lines, tags: str | None) -> Parsed:
    """Running text. A blank line ends a paragraph, and with it a sentence."""
    refuse_tags(file, tags, "running text")
    return tokenised(file, paragraphs_of(file.lines)), []


def read_line_by_line(file: Lines, tags: str | None) -> Parsed:
    """Text in which no sentence goes past the end of a line."""
    refuse_tags(file, tags, "a sentence or a paragraph a line")
    return tokenised(file, ([line] for _, line in file.filled())), []


def read_gutenberg(file: Lines, tags: str | None) -> Parsed:
    """Books without Project Gutenberg's header, licence, credits and marks of emphasis."""
    refuse_tags(file, tags, "a Project Gutenberg book")

    def paragraphs() -> Iterator[list[str]]:
        lines = iter(file.lines)
        while start := next(filter(BOOK_START.match, lines), None):
            book = takewhile(lambda line: not BOOK_END.match(line), lines)
            for number, run in enumerate(paragraphs_of(book)):
                text = " ".join(run).strip()
                wrapped = not start.rstrip().endswith("*") and text.endswith("***")
                if not (number == 0 and wrapped) and not (number < 3 and CREDIT.match(text)):
                    yield [ILLUSTRATION.sub(" ", text).replace("_", "")]

    return tokenised(file, paragraphs()), []


def ends_with_its_lines(lines: Sequence[str]) -> bool:
    """Whether line breaks end sentences here, rather than wrap them or part their clauses."""
    breaks = [(a, b) for a, b in pairwise(map(str.strip, lines)) if a and b]
    if len(breaks) < 2:
        return False
    width = sorted(len(line) for line, _ in breaks)[len(breaks) * 9 // 10]
    full = sum(len(a) + 1 + len(b.split(None, 1)[0]) > 0.9 * width for a, b in breaks)
    ended = sum(bool(ENDS_LINE.search(a[-20:])) for a, _ in breaks)
    punctuated = sum(bool(END.search(a)) for a, _ in breaks)
    runs_on = sum(b[0].islower() and not ENDS_LINE.search(a[-20:]) for a, b in breaks)
    if ended >= 0.8 * len(breaks) or punctuated <= 0.1 * len(breaks):
        return True
    has_capitals = any(b[0].isupper() for _, b in breaks)
    return full < 0.6 * len(breaks) and not (has_capitals and runs_on > 0.3 * len(breaks))
