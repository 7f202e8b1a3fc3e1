"""The files behind a path, which may be compressed, an archive or a folder, within limits."""

import importlib
import io
import os
import re
import sys
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

MOST_BYTES = 500_000_000  # unpacked, in all
MOST_FILES = 200_000
TIGHTEST = 1000  # no real text packs tighter than this
STEP = 4_000_000
PACKERS = {rb"\x1f\x8b": "gzip", rb"BZh\d1AY&SY": "bz2", rb"\xfd7zXZ\x00": "lzma"}
UNREAD = {
    rb"%PDF-": "a PDF file",
    rb"\{\\rtf": "an RTF file",
    rb"\xd0\xcf\x11\xe0": "a Word or Excel file",
    rb"PAR1\x15": "a Parquet file",
    rb"\x28\xb5\x2f\xfd": "packed with Zstandard",
    rb"7z\xbc\xaf": "a 7-Zip archive",
    rb"Rar!\x1a": "a RAR archive",
}
SAVE_AS = "Save or unpack it as plain text, CSV or JSON Lines."
# What lies beside the texts in a folder.
NO_TEXT = re.compile(
    r"(?i)^(readme|licen[cs]e|copying|contributing|changelog|citation)(\.\w+)?$"
    r"|^(?-i:AUTHORS|NOTICE)(\.\w+)?$|^(thumbs\.db|desktop\.ini)$"
    r"|\.(png|jpe?g|gif|svg|pdf|docx?|xlsx?|pptx?|odt|ipynb|pyc?|npy|npz|pkl|pickle|mp[34]|wav)$"
)


class Document(NamedTuple):
    name: str
    raw: bytes


class Source:
    """Iterating gives the documents, one at a time. `passed_over` then counts the other files."""

    def __init__(self, path: Path) -> None:
        self.path, self.left, self.passed_over = path, MOST_BYTES, 0

    def __iter__(self) -> Iterator[Document]:
        paths = self.listed() if self.path.is_dir() else [self.path]
        self.require(sum(path.stat().st_size for path in paths), len(paths))
        for path in paths:
            with path.open("rb") as stream:
                yield from self.unpacked(str(path), self.taken(stream))

    def require(self, size: float, files: int = 0) -> None:
        if size > self.left or files > MOST_FILES:
            limit = f"{MOST_FILES:,} files" if size <= self.left else f"{MOST_BYTES // 10**6} MB"
            raise ValueError(f"{self.path} holds more than {limit}, unpacked. Load a part of it.")

    def wanted(self, name: str) -> bool:
        parts = PurePosixPath(name).parts
        if any(part[0] == "." or part == "__MACOSX" for part in parts):
            return False
        self.passed_over += (other := bool(NO_TEXT.search(parts[-1])))
        return not other

    def listed(self) -> list[Path]:
        found: list[Path] = []
        for parent, folders, names in os.walk(self.path):
            folders[:] = [name for name in folders if name[0] != "." and name != "__MACOSX"]
            found += [Path(parent, name) for name in names if self.wanted(name)]
            self.require(0, len(found))
        return sorted((path for path in found if path.is_file()), key=in_order)

    def taken(self, stream: IO[bytes], packed: io.BytesIO | None = None) -> bytes:
        """All of a stream. If it unpacks `packed`, its start shows how large it will be."""
        out = io.BytesIO()
        while block := stream.read(STEP):
            out.write(block)
            self.require(size := out.tell())
            if packed and size > STEP:
                whole = len(packed.getbuffer())
                self.require(0.9 * size * whole / packed.tell())
                if size > MOST_BYTES / 8 and size > TIGHTEST * whole:
                    raise ValueError(
                        f"{self.path} unpacks to more than {TIGHTEST:,} times its size, "
                        "which no real text does."
                    )
        return out.getvalue()

    def unpacked(self, name: str, raw: bytes, depth: int = 0) -> Iterator[Document]:
        for start, kind in UNREAD.items():
            if re.match(start, raw):
                raise ValueError(f"{name} is {kind}, which is not read. {SAVE_AS}")
        if depth > 3:
            raise ValueError(f"{name} lies too deep in archives. Unpack it first.")
        inside = self.members(name, raw)
        if inside is None:
            self.require(len(raw))
            self.left -= len(raw)
            yield Document(name, raw)
            return
        while True:
            try:
                member = next(inside, None)
            except damage() as error:
                cause = f"is damaged, cut off or locked ({error})"
                raise ValueError(f"{name} {cause}. Fetch or pack it again.") from None
            if member is None:
                return
            yield from self.unpacked(*member, depth + 1)

    def members(self, name: str, raw: bytes) -> Iterator[Document] | None:
        """What an archive or a compressed file holds. None for any other file."""
        for start, module in PACKERS.items():
            if re.match(start, raw):
                return self.inflated(name, raw, module)
        if raw.startswith(b"PK\x03\x04"):
            return self.unzipped(name, raw)
        return self.untarred(name, raw) if raw[257:262] == b"ustar" else None

    def inflated(self, name: str, raw: bytes, module: str) -> Iterator[Document]:
        with importlib.import_module(module).open(packed := io.BytesIO(raw)) as stream:
            yield Document(name, self.taken(stream, packed))

    def unzipped(self, name: str, raw: bytes) -> Iterator[Document]:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
                raise ValueError(f"{name} is an office document or an e-book. {SAVE_AS}")
            found = [m for m in archive.infolist() if not m.is_dir() and self.wanted(m.filename)]
            self.require(sum(member.file_size for member in found), len(found))
            for member in sorted(found, key=lambda member: in_order(member.filename)):
                with archive.open(member) as stream:
                    yield Document(f"{name}/{member.filename}", self.taken(stream))

    def untarred(self, name: str, raw: bytes) -> Iterator[Document]:
        with tarfile.open(fileobj=io.BytesIO(raw), mode="r:") as archive:
            found = [member for member in archive if member.isfile() and self.wanted(member.name)]
            self.require(sum(member.size for member in found), len(found))
            for member in sorted(found, key=lambda member: in_order(member.name)):
                if stream := archive.extractfile(member):
                    yield Document(f"{name}/{member.name}", self.taken(stream))


def damage() -> tuple[type[Exception], ...]:
    """What the unpackers raise. Not every Python has lzma."""
    lzma = sys.modules.get("lzma")
    common = (EOFError, OSError, RuntimeError, zlib.error, zipfile.BadZipFile, tarfile.TarError)
    return (*common, lzma.LZMAError) if lzma else common


def in_order(name: object) -> list[tuple[str, int]]:
    """Sorts chapter 2 before chapter 10."""
    return [(text, int(n or 0)) for text, n in re.findall(r"(\D*)(\d{0,18})", str(name))]
