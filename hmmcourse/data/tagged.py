"""Readers of text in which each word carries its tag: word/TAG, Penn chunks and Penn trees."""

import re
import sys
from array import array
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise

from hmmcourse.data.entities import holds_entities
from hmmcourse.data.lines import Lines, vertical_spans
from hmmcourse.data.parsed import Parsed, cut
from hmmcourse.data.tokenise import pieces, sentence_spans

# A word and a tag, by what joins them. snake_case and a|b are no such thing.
JOINED = {
    "/": re.compile(r"(?!https?:|<).+/[^/\d][^/]*|<.*>/[^/]+"),
    "_": re.compile(r".+_(?:[A-Z][^_a-z]*|[^\w\s]+|-[A-Z]+-)"),
    "|": re.compile(r".+\|(?:[A-Z][^|a-z]*|[^\w\s|]+)"),
}
RULE = re.compile(r"={5,}$|\*x\*")  # between the paragraphs of the Penn Treebank, and its header
TREE_PART = re.compile(r"\(\s*([^\s()]+)\s+([^\s()]+)\s*\)|[()]")


def joint(lines: Iterable[str]) -> tuple[float, str]:
    """The sign that most often joins words to tags in these lines, after its share of tokens."""
    tokens = [token for line in lines for token in line[:5000].split() if token not in "[]"]
    found = [(sum(bool(p.fullmatch(t)) for t in tokens), sign) for sign, p in JOINED.items()]
    count, sign = max(found, key=lambda pair: pair[0])
    return count / max(len(tokens), 1), sign


class Words:
    """The words of a file, their tags and line numbers, and where sentences are known to end."""

    def __init__(self, file: Lines) -> None:
        self.file, self.numbers, self.bounds = file, array("q"), array("q", [0])
        self.words: list[str] = []
        self.labels: list[str] = []

    def add(self, number: int, word: str, label: str) -> None:
        self.numbers.append(number)
        self.words.append(sys.intern(word.replace("\\/", "/")))
        self.labels.append(sys.intern(label))

    def add_joined(self, number: int, token: str, sign: str) -> None:
        word, _, label = token.rpartition(sign)
        if not word or not label:
            raise self.file.error(number, f"expected word{sign}TAG, but found {token!r}")
        if word == label == "###":
            self.end()
        else:
            self.add(number, word, label)

    def end(self) -> None:
        if self.bounds[-1] < len(self.words):
            self.bounds.append(len(self.words))

    def spans(self) -> Iterator[slice]:
        self.end()
        return (slice(a, b) for a, b in pairwise(self.bounds))

    def part_again(self, sign: str, tags: str | None) -> None:
        """Where every word still ends in a tag, as in word|POS|ENTITY, keep the one asked for."""
        if holds_entities(self.labels[:1000]) and all(sign in w[1:-1] for w in self.words):
            words, _, inner = zip(*(word.rpartition(sign) for word in self.words))
            self.words = list(map(sys.intern, words))
            if tags != "ner":
                self.labels = list(map(sys.intern, inner))

    def parsed(self, spans: Iterable[slice], tags: str | None) -> Parsed:
        return cut(self.file, list(spans), self.numbers, self.words, self.labels, tags)


def read_tagged(file: Lines, tags: str | None) -> Parsed:
    """word/TAG or word_TAG, cut at the last such sign: one sentence a line, or one word a line."""
    found, sign = Words(file), joint(line for _, line in islice(file.body(), 200))[1]
    vertical = all(len(line.split(None, 1)) == 1 for _, line in file.body())
    for number, line in file.body():
        for token in pieces(line):
            found.add_joined(number, token, sign)
        if not vertical:
            found.end()
    found.part_again(sign, tags)
    spans = vertical_spans(found.numbers, found.words) if vertical else found.spans()
    return found.parsed(spans if found.words else [], tags)


def read_chunks(file: Lines, tags: str | None) -> Parsed:
    """word/TAG with noun phrases in [ brackets ]. A sentence takes several lines."""
    found, sign = Words(file), joint(line for _, line in islice(file.body(), 200))[1]
    for number, line in file.body():
        if RULE.match(line):
            found.end()
            continue
        for token in line.split():
            if token not in "[]":
                found.add_joined(number, token, sign)
    spans = [
        slice(block.start + span.start, block.start + span.stop)
        for block in found.spans()
        for span in sentence_spans(found.words[block])
    ]
    return found.parsed(spans, tags)


def read_trees(file: Lines, tags: str | None) -> Parsed:
    """The leaves of bracketed trees, such as (NP (DT the) (NN mill)), less the empty ones."""
    found, depth, number = Words(file), 0, 1
    for number, line in file.body():
        for part in () if RULE.match(line) else TREE_PART.finditer(line):
            if part[1] and part[1] != "-NONE-":
                found.add(number, part[2], part[1])
            depth += (part[0] == "(") - (part[0] == ")")
            if depth < 0:
                raise file.error(number, "a bracket closes that was never opened")
            if depth == 0:
                found.end()
    if depth:
        raise file.error(number, "the last tree is not closed")
    return found.parsed(found.spans(), tags)
