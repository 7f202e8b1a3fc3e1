"""One reader for each format of text. Each gives the sentences, and tags if they are asked for."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby, pairwise

from hmmcourse.data.columns import read_table, tag_column
from hmmcourse.data.corpus import Sentences
from hmmcourse.data.entities import ENTITY_TAG, holds_entities, iob2
from hmmcourse.data.lines import Lines, cells, vertical_spans
from hmmcourse.data.tokenise import tokenise

Parsed = tuple[Sentences, Sentences]

NOT_A_WORD = re.compile(r"\d+[-.]\d+")  # CoNLL-U's ranges, such as 3-4, and empty nodes, 8.1


def read_text(file: Lines, tags: str | None) -> Parsed:
    """Running text. A blank line ends a paragraph, and with it a sentence."""
    _refuse_tags(file, tags, "running text")
    paragraphs = groupby(file.lines, key=lambda line: bool(line.strip()))
    return [words for _, lines in paragraphs for words in tokenise(" ".join(lines))], []


def read_sentences(file: Lines, tags: str | None) -> Parsed:
    """One sentence a line, with spaces between its tokens."""
    _refuse_tags(file, tags, "one sentence a line")
    return [line.split() for _, line in file.filled()], []


def read_tokens(file: Lines, tags: str | None) -> Parsed:
    """One token a line."""
    _refuse_tags(file, tags, "one token a line")
    numbers, words = [], []
    for number, line in file.filled():
        if len(line.split()) > 1:
            raise file.error(number, 'expected one token; for running text pass format="text"')
        numbers.append(number)
        words.append(line)
    return [words[span] for span in vertical_spans(numbers, words)], []


def read_tagged(file: Lines, tags: str | None) -> Parsed:
    """word/TAG, cut at the last slash: one sentence a line, or one word a line."""
    numbers, words, labels, bounds = [], [], [], [0]
    for number, line in file.filled():
        for token in line.split():
            word, _, label = token.rpartition("/")
            if not word or not label:
                raise file.error(number, f"expected word/TAG, but found {token!r}")
            numbers.append(number)
            words.append(word)
            labels.append(label)
        bounds.append(len(words))
    spans = [slice(a, b) for a, b in pairwise(bounds)]
    if len(spans) == len(words):
        spans = vertical_spans(numbers, words)
    return _cut(file, spans, numbers, words, labels, tags)


def conllu_rows(file: Lines) -> Iterator[tuple[int, list[str]]]:
    """The line number and the ten columns of each word. A sentence begins where the ID is 1."""
    previous = 0
    for number, line in file.filled():
        if line[0] == "#":
            continue
        row = line.split("\t") if "\t" in line and '"' not in line else cells(line)
        if len(row) != 10:
            raise file.error(number, f"CoNLL-U has 10 columns, but here are {len(row)}")
        position = row[0].strip()
        if position == "1":
            previous = 1
        elif position == str(previous + 1):
            previous += 1
        elif NOT_A_WORD.fullmatch(position):
            continue
        else:
            raise file.error(number, f"expected word number {previous + 1} or a new sentence")
        row[0], row[1] = position, row[1].strip()
        if not row[1]:
            raise file.error(number, "the word is missing")
        yield number, row


def read_conllu(file: Lines, tags: str | None) -> Parsed:
    """CoNLL-U, the format of the Universal Dependencies treebanks."""
    if tags == "ner":
        raise ValueError(f'{file.name} is CoNLL-U, which has "upos" and "xpos" tags but no "ner".')
    sentences: Sentences = []
    labels: Sentences = []
    column, other = (3, "xpos") if tags == "upos" else (4, "upos")
    for number, row in conllu_rows(file):
        if row[0] == "1":
            sentences.append([])
            labels.append([])
        sentences[-1].append(row[1])
        if tags:
            label = row[column].strip()
            if label in ("", "_"):
                raise file.error(number, f'the word has no {tags} tag; try tags="{other}"')
            labels[-1].append(label)
    return sentences, labels if tags else []


def read_columns(file: Lines, tags: str | None) -> Parsed:
    """One word a line, perhaps after its number in the sentence, then its tags in columns."""
    numbers, rows, numbered = read_table(file)
    if not rows:
        return [], []
    words, *columns = list(zip(*rows))[numbered:]
    if holds_entities(words) and any(word.startswith("B-") for word in words):
        raise file.error(numbers[0], "the word must come before its tags")
    if numbered:
        starts = [i for i, row in enumerate(rows) if row[0] == rows[0][0]]
        spans = [slice(a, b) for a, b in pairwise([*starts, len(rows)])]
    else:
        spans = vertical_spans(numbers, words)
    labels = tag_column(file, words, columns, tags) if tags else []
    return _cut(file, spans, numbers, list(words), labels, tags)


def _cut(
    file: Lines,
    spans: list[slice],
    numbers: list[int],
    words: list[str],
    labels: list[str],
    tags: str | None,
) -> Parsed:
    """Sentences, and the tags asked for, from the words and labels of a whole file."""
    sentences = [words[span] for span in spans]
    if "" in labels:
        raise file.error(numbers[labels.index("")], "the tag is missing")
    if tags == "ner":
        for number, label in zip(numbers, labels):
            if not ENTITY_TAG.fullmatch(label):
                raise file.error(number, f"{label!r} is not an entity tag such as O or B-PER")
        return sentences, [iob2(labels[span]) for span in spans]
    return sentences, [labels[span] for span in spans] if tags else []


def _refuse_tags(file: Lines, tags: str | None, kind: str) -> None:
    if tags:
        raise ValueError(
            f"{file.name} was read as {kind}, which has no tags. If it does have them, "
            'pass format="tagged", "columns" or "conllu".'
        )


READERS: dict[str, Callable[[Lines, str | None], Parsed]] = {
    "text": read_text,
    "sentences": read_sentences,
    "tokens": read_tokens,
    "tagged": read_tagged,
    "conllu": read_conllu,
    "columns": read_columns,
}
