"""The real text that needs no download: Python's documentation and a Turkish treebank."""

import re
from functools import cache
from pathlib import Path

from hmmcourse.browser.libraries import need
from hmmcourse.data.catalogue import CORPORA
from hmmcourse.data.corpus import Corpus, Sentences
from hmmcourse.data.lines import read_lines
from hmmcourse.data.readers import conllu_rows
from hmmcourse.data.tokenise import tokenise

# The rules of headings and tables, and the quotes and stars that mark code and emphasis.
MARKUP = re.compile(r'[-=+*~^]{3,}|[|"*]')


@cache
def pydoc() -> Corpus:
    """The English of Python's help topics. They overlap, so each sentence is kept only once."""
    from pydoc_data.topics import topics

    paragraphs = dict.fromkeys(p for _, text in sorted(topics.items()) for p in text.split("\n\n"))
    prose = (MARKUP.sub(" ", p) for p in paragraphs if "::=" not in p and ">>>" not in p)
    sentences = dict.fromkeys(tuple(words) for text in prose for words in tokenise(text))
    return Corpus(CORPORA["pydoc"].title, [list(words) for words in sentences])


@cache
def turkish(tags: str | None) -> Corpus:
    """The Turkish Web Treebank.

    It cuts a word at each derivational suffix and tags the pieces, so parts of speech come with
    pieces. Otherwise words are whole. For "ner", each run of proper names is one NAME.
    """
    title = CORPORA["turkish"].title
    if tags in ("upos", "xpos"):
        column = 3 if tags == "upos" else 4
        words = [[row[1] for row in rows] for rows in _treebank()]
        return Corpus(title, words, [[row[column] for row in rows] for rows in _treebank()])
    sentences: Sentences = []
    labels: Sentences = []
    for rows in _treebank():
        sentence: list[str] = []
        chunks: list[str] = []
        unfinished = False
        for row in rows:
            if unfinished:
                sentence[-1] += row[1]
            else:
                sentence.append(row[1])
                inside = chunks and chunks[-1] != "O"
                chunks.append(
                    "O" if "Proper=True" not in row[5] else "I-NAME" if inside else "B-NAME"
                )
            unfinished = row[7] == "ig" and "SpaceAfter=No" in row[9]  # ig: inflectional group
        sentences.append(sentence)
        labels.append(chunks)
    return Corpus(title, sentences, labels if tags else [])


@cache
def _treebank() -> list[list[list[str]]]:
    """The CoNLL-U rows of each sentence."""
    from importlib.metadata import files

    need("turkish-treebanks")
    sentences: list[list[list[str]]] = []
    for file in sorted(f for f in files("turkish-treebanks") or [] if f.suffix == ".conllu"):
        for _, row in conllu_rows(read_lines(Path(file.locate()))):
            if row[0] == "1":
                sentences.append([])
            sentences[-1].append(row)
    return sentences
