"""Word clusters take a while to compute, so each result is kept in the user's cache."""

import contextlib
import hashlib
import json
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from hmmcourse import data


def cached_clusters(
    cluster: Callable[[Sequence[str], int], dict[str, str]], tokens: Sequence[str], n_classes: int
) -> dict[str, str]:
    """`cluster(tokens, n_classes)`, computed only once for the same arguments.

    The function is known by its name: after editing it, delete `clusters-*.json` from the cache.
    A damaged file is computed again, and a cache that cannot be written is done without.
    """
    digest = hashlib.sha256(json.dumps([cluster.__name__, *tokens]).encode()).hexdigest()
    name = f"clusters-{n_classes}-{digest[:16]}.json"
    with contextlib.suppress(OSError, ValueError):
        kept = json.loads((data.cache_dir() / name).read_bytes())
        complete = isinstance(kept, dict) and kept.keys() == set(tokens)
        if complete and all(isinstance(bits, str) for bits in kept.values()):
            return kept
    clusters = cluster(tokens, n_classes)
    try:
        with tempfile.TemporaryDirectory(dir=data.cache_dir()) as scratch:
            draft = Path(scratch, name)
            draft.write_text(json.dumps(clusters), encoding="ascii")
            draft.replace(data.cache_dir() / name)
    except OSError as error:
        print(f"Note: the clusters could not be saved and will be computed again ({error}).")
    return clusters
