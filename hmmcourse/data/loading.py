"""From a name or a path to a corpus, with a stand-in and a notice if the real one is missing."""

import os
from dataclasses import replace
from functools import cache
from pathlib import Path

from hmmcourse.browser import on_site
from hmmcourse.data import builtin, stand_ins
from hmmcourse.data.brown import read_brown
from hmmcourse.data.catalogue import CORPORA, DATA_SETS
from hmmcourse.data.corpus import Corpus, Parallel, cuts
from hmmcourse.data.download import Unavailable
from hmmcourse.data.files import Source, read, read_and_describe, read_pairs
from hmmcourse.data.stand_ins import PARTS
from hmmcourse.data.store import Store, obtain

SHARES = (0.8, 0.1, 0.1)


def load(
    source: Source,
    *,
    tags: str | None = None,
    encoding: str | None = None,
    format: str | None = None,
    column: str | int | None = None,
) -> Corpus:
    """A corpus by its name, or your own file or folder by its path (see `read`).

    The names are brown, ewt-train, ewt-dev, ewt-test, pud-en, pud-cs, ner-train, ner-test,
    turkish and pydoc. `tags` is None (words only), "xpos", "upos" or "ner".
    """
    if not isinstance(source, str) or source not in CORPORA:
        _require_file(source, f"The names are {', '.join(CORPORA)}.")
        corpus, description = read_and_describe(source, tags, encoding, format, column)
        print(description)
        return corpus
    offered = (None, *CORPORA[source].tags)
    if tags not in offered:
        raise ValueError(f"For {source!r}, tags is one of {list(offered)}, not {tags!r}.")
    corpus = _named(source, tags, Store.from_environment())
    return corpus.select(range(len(corpus.sentences)))  # a copy, which the caller may change


def splits(
    source: Source,
    *,
    tags: str | None = None,
    encoding: str | None = None,
    format: str | None = None,
    column: str | int | None = None,
) -> tuple[Corpus, Corpus, Corpus]:
    """Train, dev and test: the standard parts of "ewt" and "ner", 80/10/10 of anything else."""
    if source == "ewt":
        train, dev, test = (load(f"ewt-{part}", tags=tags) for part in PARTS)
    elif source == "ner":
        # Every tenth run of 25 sentences: all the genres, yet few documents on both sides.
        whole, test = load("ner-train", tags=tags), load("ner-test", tags=tags)
        numbers = range(len(whole.sentences))
        train = whole.select([i for i in numbers if i // 25 % 10 != 9])
        dev = whole.select([i for i in numbers if i // 25 % 10 == 9])
        dev = replace(dev, name=dev.name.replace("train", "dev"))
    else:
        whole = load(source, tags=tags, encoding=encoding, format=format, column=column)
        train, dev, test = whole.split(*SHARES)
    return train, dev, test


def parallel(source: Source, *, encoding: str | None = None) -> tuple[Parallel, Parallel, Parallel]:
    """Train, dev and test pairs of "xlwa", or 80/10/10 of your own file of pairs."""
    stand_in = False
    if source != "xlwa":
        _require_file(source, "The only name is xlwa.")
        title, pairs = Path(source).name, read_pairs(source, encoding)
        linked = sum(bool(pair.links) for pair in pairs)
        tokens = sum(len(pair.source) + len(pair.target) for pair in pairs)
        print(
            f"Read {title} as translated sentences: "
            f"{len(pairs):,} pairs ({linked:,} with links), {tokens:,} tokens."
        )
        parts = [pairs[part] for part in cuts(len(pairs), SHARES, title)]
    elif isinstance(paths := obtain(DATA_SETS["xlwa"], Store.from_environment()), Unavailable):
        title, parts, stand_in = stand_ins.CIPHER_TITLE, stand_ins.cipher(), True
        _notice("xlwa", title, paths)
    else:
        title, parts = DATA_SETS["xlwa"].title, [read_pairs(path) for path in paths]
    note = "stand-in, " if stand_in else ""
    train, dev, test = (
        Parallel(f"{title} ({note}{part})", pairs, stand_in) for part, pairs in zip(PARTS, parts)
    )
    return train, dev, test


@cache
def _named(name: str, tags: str | None, store: Store) -> Corpus:
    if name == "pydoc":
        return builtin.pydoc()
    if name == "turkish":
        return builtin.turkish(tags)
    entry = CORPORA[name]
    paths = obtain(DATA_SETS[entry.data_set], store)
    if isinstance(paths, Unavailable):
        corpus = stand_ins.corpus(name, tags)
        _notice(entry.data_set, corpus.name.partition(" (")[0], paths)
        return corpus
    if name == "brown":
        return Corpus(entry.title, *read_brown(paths[0], tags))
    parts = [read(path, tags=tags) for path in paths[entry.files]]
    sentences = [words for part in parts for words in part.sentences]
    return Corpus(entry.title, sentences, [labels for part in parts for labels in part.tags])


@cache
def _notice(data_set: str, stand_in: str, reason: Unavailable) -> None:
    """Say it once, however many parts of the data set are loaded."""
    fetch = "" if on_site() else f"run `hmmcourse data --fetch {data_set}` and "
    print(
        f"Note: {DATA_SETS[data_set].title} is not available ({reason}).\n"
        f"      Using a stand-in, so your figures will differ: {stand_in}.\n"
        f"      For the real text, {fetch}restart the kernel when you are online."
    )


def _require_file(source: Source, names: str) -> None:
    if not Path(source).expanduser().exists():
        raise FileNotFoundError(f"There is no corpus or file called {os.fspath(source)!r}. {names}")
