"""A treebank's sentences as their authors wrote them, before anyone cut them into words."""

from functools import cache
from importlib.metadata import files
from pathlib import Path
from typing import NamedTuple

from hmmcourse.data.catalogue import CORPORA, DATA_SETS
from hmmcourse.data.download import Unavailable
from hmmcourse.data.loading import splits
from hmmcourse.data.store import Store, obtain

TEXT = "# text = "


class Written(NamedTuple):
    """A sentence. Apart from white space, `text` is its words end to end."""

    text: str
    words: list[str]
    tags: list[str]


def written(name: str) -> tuple[list[Written], list[Written], list[Written]]:
    """Train, dev and test of "ewt", "pud-en", "pud-cs" or "turkish", with universal tags.

    A sentence whose words do not spell its text is left out: the Czech treebank, for one,
    analyses "aby" as the two words "aby" and "by".
    """
    if name not in ("ewt", "pud-en", "pud-cs", "turkish"):
        raise ValueError(f"Only ewt, pud-en, pud-cs and turkish have their raw text, not {name!r}.")
    parts = splits(name, tags="upos")
    source = "turkish" if parts[0].stand_in else name
    texts = _texts(CORPORA[source].data_set if source in CORPORA else source)
    train, dev, test = (
        [
            Written(text, words, tags)
            for words, tags in zip(part.sentences, part.tags)
            if (text := texts.get("".join(words)))
        ]
        for part in parts
    )
    return train, dev, test


@cache
def _texts(data_set: str) -> dict[str, str]:
    """Each sentence of a treebank, under its spelling without white space."""
    paths: tuple[Path, ...] | Unavailable
    if data_set == "turkish":
        found = [file for file in files("turkish-treebanks") or [] if file.suffix == ".conllu"]
        paths = tuple(Path(file.locate()) for file in sorted(found))
    elif isinstance(paths := obtain(DATA_SETS[data_set], Store.from_environment()), Unavailable):
        raise paths
    lines = (line for path in paths for line in path.read_text(encoding="utf-8").split("\n"))
    texts = (line.removeprefix(TEXT).strip() for line in lines if line.startswith(TEXT))
    return {"".join(text.split()): text for text in texts}
