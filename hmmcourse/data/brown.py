"""Read the Brown corpus from its archive: 500 samples, one word/tag sentence a line."""

import re
import zipfile
from pathlib import Path

from hmmcourse.data.corpus import Sentences

SAMPLE = re.compile(r"brown/c[a-r]\d\d")


class _Memo(dict[str, str]):
    """Cuts each distinct word/tag once, which also stores each of them once."""

    def __init__(self, side: int) -> None:
        self.side = side

    def __missing__(self, token: str) -> str:
        self[token] = token.rpartition("/")[self.side]
        return self[token]


def read_brown(path: Path, tags: str | None) -> tuple[Sentences, Sentences]:
    """The sentences, and their tags if asked for. The checksum vouches for the format."""
    with zipfile.ZipFile(path) as archive:
        samples = sorted(filter(SAMPLE.fullmatch, archive.namelist()))
        text = b"\n".join(map(archive.read, samples)).decode("ascii")
    lines = [line for line in text.split("\n") if line.strip()]

    def take(side: int) -> Sentences:
        cut = _Memo(side).__getitem__
        return [list(map(cut, line.split())) for line in lines]

    return take(0), take(2) if tags else []
