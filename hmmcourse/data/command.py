"""`hmmcourse data`: list the corpora with their licences and whereabouts, and prefetch them."""

import io
import sys

from hmmcourse.data.catalogue import CORPORA, DATA_SETS, DataSet
from hmmcourse.data.download import Unavailable
from hmmcourse.data.store import Store


def run(names: list[str], fetch: bool) -> int:
    """Describe the named data sets, or all of them, and with `fetch` download what is missing.

    Returns the exit status: 1 if a download failed, 2 for an unknown name, else 0.
    """
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a pipe on Windows has no č for the credits
    keys = [CORPORA[name].data_set if name in CORPORA else name for name in names]
    if unknown := [key for key in keys if key not in DATA_SETS]:
        known = ", ".join(DATA_SETS)
        print(f"There is no corpus called {unknown[0]!r}. Choose from {known}.", file=sys.stderr)
        return 2
    store = Store.from_environment()
    if store.mirror and not store.mirror.is_dir():
        print(f"HMMCOURSE_DATA is not a folder: {store.mirror}", file=sys.stderr)
    status = 0
    for key in dict.fromkeys(keys or DATA_SETS):
        data_set = DATA_SETS[key]
        parts = [name for name, entry in CORPORA.items() if entry.data_set == key]
        print(f"{key}: {data_set.title}")
        print(f"    load as  {', '.join(parts or [key])}")
        print(f"    licence  {data_set.licence}")
        print(f"    credit   {data_set.credit}", flush=True)
        try:
            print(f"    where    {_whereabouts(data_set, store, fetch)}")
        except Unavailable as reason:
            print(f"    where    not fetched: {reason}")
            status = 1
    return status


def _whereabouts(data_set: DataSet, store: Store, fetch: bool) -> str:
    if not data_set.files:
        return "installed with the course"
    paths = [store.get(file) if fetch else store.find(file) for file in data_set.files]
    if not all(paths):
        return "not downloaded yet; `hmmcourse data --fetch` gets it"
    return " and ".join(dict.fromkeys(str(path.parent) for path in paths if path))
