"""Where a corpus file comes from: the HMMCOURSE_DATA folder, else the cache, else the web."""

import hashlib
import os
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from hmmcourse.data.catalogue import DataSet, File
from hmmcourse.data.download import Unavailable, download


class Store(NamedTuple):
    """The places to look in, as the environment sets them."""

    mirror: Path | None
    cache: Path | None  # None for the user's cache folder, which takes an import to find
    offline: bool

    @classmethod
    def from_environment(cls) -> "Store":
        offline = os.environ.get("HMMCOURSE_OFFLINE", "").strip().lower()
        return cls(
            _folder("HMMCOURSE_DATA"),
            _folder("HMMCOURSE_CACHE"),
            offline not in ("", "0", "false", "no"),
        )

    @property
    def cache_dir(self) -> Path:
        if self.cache:
            return self.cache
        import pooch

        return Path(pooch.os_cache("hmmcourse"))

    def find(self, file: File) -> Path | None:
        """An intact copy on this machine, if there is one. A damaged one leaves the cache."""
        if self.mirror and (checksum := _checksum(self.mirror / file.name)):
            if checksum == file.sha256:
                return self.mirror / file.name
            print(f"Note: {file.name} in the HMMCOURSE_DATA folder is damaged, and is not used.")
        cached = self.cache_dir / file.name
        if checksum := _checksum(cached):
            if checksum == file.sha256:
                return cached
            with suppress(OSError):
                cached.unlink()
        return None

    def get(self, file: File) -> Path:
        """An intact copy, downloaded if need be. Raises Unavailable."""
        if path := self.find(file):
            return path
        if self.offline:
            raise Unavailable("HMMCOURSE_OFFLINE forbids downloading")
        return download(file, self.cache_dir)


def cache_dir() -> Path:
    """The folder for downloads and for results worth keeping, made if that is possible."""
    folder = Store.from_environment().cache_dir
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return folder


@cache
def obtain(data_set: DataSet, store: Store) -> tuple[Path, ...] | Unavailable:
    """All the files of a data set, or why not. The answer holds for the rest of the process."""
    if store.mirror and data_set.files and not os.path.isdir(store.mirror):
        print("Note: HMMCOURSE_DATA does not name a folder, and is not used.")
    try:
        return tuple(store.get(file) for file in data_set.files)
    except Unavailable as reason:
        return reason


def _folder(variable: str) -> Path | None:
    value = os.environ.get(variable, "").strip()
    return Path(value).expanduser().absolute() if value else None


def _checksum(path: Path) -> str | None:
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except PermissionError:
        print(f"Note: you have no permission to read {path.name}; its owner can `chmod a+r` it.")
        return None
    except OSError:
        return None
