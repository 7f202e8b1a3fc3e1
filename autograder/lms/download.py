"""The files in a folder or a zip. Nothing is unpacked, changed, or followed through a link."""

import functools
import os
import zipfile
from pathlib import Path
from typing import IO, NamedTuple

MOST_FILES = 200_000


class Entry(NamedTuple):
    """A file on disk, or member number `member` of the zip at `path`."""

    name: str
    size: int
    path: Path
    member: int | None = None

    def open(self) -> IO[bytes]:
        if self.member is not None:
            opened = archive(self.path, self.path.stat().st_mtime_ns)
            return open_member(opened, opened.infolist()[self.member])
        if self.path.is_symlink() or not self.path.is_file():
            raise OSError("it is a link or a device, which is never followed")
        return self.path.open("rb")


@functools.lru_cache(maxsize=1)
def archive(path: Path, modified: int) -> zipfile.ZipFile:
    """Opened once for all its students; `modified` keeps a replaced file out of the cache."""
    return zipfile.ZipFile(path)


def open_member(opened: zipfile.ZipFile, info: zipfile.ZipInfo) -> IO[bytes]:
    if info.flag_bits & 1:
        raise OSError("it is protected by a password")
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise OSError("it is compressed by a method other than deflate")
    return opened.open(info)


def member_name(info: zipfile.ZipInfo) -> str:
    """macOS writes UTF-8 names without saying so, and Windows tools may write backslashes."""
    name = info.filename
    if not info.flag_bits & 0x800:
        try:
            name = name.encode("cp437").decode()
        except UnicodeError:
            name = info.filename
    return name.replace("\\", "/")


def is_junk(name: str) -> bool:
    parts = name.split("/")
    junk = ("__MACOSX", "__pycache__", ".git", ".venv", ".DS_Store", "Thumbs.db", "desktop.ini")
    return parts[-1].startswith("._") or any(part in junk for part in parts)


def listing(path: Path) -> list[Entry]:
    entries = []
    if path.is_dir():
        for folder, folders, names in os.walk(path):
            links = [name for name in folders if Path(folder, name).is_symlink()]
            for file in (Path(folder, name) for name in names + links):
                entries.append(Entry(file.relative_to(path).as_posix(), file.lstat().st_size, file))
            if not (folders or names) and Path(folder) != path:  # a student who sent nothing
                entries.append(Entry(f"{Path(folder).relative_to(path).as_posix()}/", 0, path))
            if len(entries) > MOST_FILES:
                break
    else:
        try:
            members = archive(path, path.stat().st_mtime_ns).infolist()
        except zipfile.BadZipFile as error:
            raise ValueError(f"{path}: the zip is damaged or incomplete ({error})") from None
        entries = [
            Entry(member_name(info), info.file_size, path, number)
            for number, info in enumerate(members)
            if not info.is_dir()
        ]
    if len(entries) > MOST_FILES:
        raise ValueError(f"{path}: it holds more than {MOST_FILES:,} files")
    tidy = (e._replace(name=e.name.encode(errors="replace").decode()) for e in entries)
    return sorted(entry for entry in tidy if not is_junk(entry.name))
