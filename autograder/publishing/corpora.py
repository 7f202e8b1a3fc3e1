"""Copies of corpora for a site, and the licences that go with them."""

import gzip
from collections.abc import Iterable

from hmmcourse.data import catalogue
from hmmcourse.data.catalogue import CORPORA, DATA_SETS
from hmmcourse.data.download import Unavailable
from hmmcourse.data.store import Store


def chosen(names: list[str] | None) -> list[str]:
    """Data sets, by their names or those of their parts. An empty list stands for all."""
    offered = [key for key, data_set in DATA_SETS.items() if data_set.files]
    keys = [CORPORA[name].data_set if name in CORPORA else name for name in names or ()]
    if unknown := [key for key in keys if key not in DATA_SETS]:
        raise ValueError(f"there is no corpus {unknown[0]!r}; choose from {', '.join(offered)}")
    return [key for key in offered if key in keys or names == []]


def copies(keys: Iterable[str]) -> dict[str, bytes]:
    """File name -> its bytes, packed, since few hosts compress kinds of file they do not know."""
    store, found = Store.from_environment(), {}
    for key in keys:
        for file in DATA_SETS[key].files:
            try:
                found[file.name] = gzip.compress(store.get(file).read_bytes(), 6, mtime=0)
            except Unavailable as reason:
                raise ValueError(f"{file.name} cannot be put in the site: {reason}") from None
    return found


def licences(copied: list[str]) -> str:
    """A table in Markdown."""
    rows = ["| corpus | by | licence | comes from |", "|---|---|---|---|"]
    for key, data_set in DATA_SETS.items():
        homes = dict.fromkeys("/".join(file.address.split("/")[:2]) for file in data_set.files)
        source = ", ".join(f"[{home}]({catalogue.PAGES}/{home})" for home in homes)
        if key in copied:
            source = f"this site, unchanged from {source}"
        cells = data_set.title, data_set.credit, data_set.licence, source or "this site"
        rows.append(f"| {' | '.join(cells)} |")
    return "\n".join(rows) + "\n"
