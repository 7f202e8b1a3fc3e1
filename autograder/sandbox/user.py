"""When the grader is root, student code runs as a user who owns nothing."""

import ctypes
import functools
import os
import stat
import sys
from collections.abc import Sequence
from pathlib import Path

import numpy

import hmmcourse

NOBODY = 65534
CAP_CHOWN, CAP_DAC_OVERRIDE, CAP_KILL, CAP_SETGID, CAP_SETUID = (1 << k for k in (0, 1, 5, 6, 7))
# To change a worker's user, and still to stop it and clear up after it.
NEEDED = CAP_CHOWN | CAP_DAC_OVERRIDE | CAP_KILL | CAP_SETGID | CAP_SETUID
PR_SET_KEEPCAPS = 8


def capabilities(keep: int | None = None) -> int:
    """This process's capabilities, after giving up all but those to `keep`."""
    libc = ctypes.CDLL(None, use_errno=True)
    header, sets = (ctypes.c_uint32 * 2)(0x20080522, 0), (ctypes.c_uint32 * 6)()
    libc.capget(header, sets)
    if keep is None:
        return sets[0]
    kept = sets[1] & keep
    if libc.capset(header, (ctypes.c_uint32 * 6)(kept, kept)) != 0:
        raise OSError(ctypes.get_errno(), "cannot drop root's capabilities")
    return kept


def drop_privileges() -> None:
    """Root keeps only the right to ignore file modes, which Landlock overrules."""
    if os.geteuid() == 0:
        capabilities(keep=CAP_DAC_OVERRIDE)


def become_nobody(scratch: str, ignore_modes: bool) -> bool:
    """Whether it could be done. Only under Landlock is it safe to `ignore_modes`."""
    if os.geteuid() != 0 or capabilities() & NEEDED != NEEDED:
        return False
    try:
        os.chmod(os.path.dirname(scratch), 0o711)  # the launcher's own folder
        os.chown(scratch, NOBODY, NOBODY)
        os.setgroups([])
        os.setresgid(NOBODY, NOBODY, NOBODY)
        if ignore_modes and ctypes.CDLL(None).prctl(PR_SET_KEEPCAPS, 1, 0, 0, 0) != 0:
            return False
        os.setresuid(NOBODY, NOBODY, NOBODY)
    except OSError:  # as in a container that has no second user
        return False
    capabilities(keep=CAP_DAC_OVERRIDE * ignore_modes)
    return True


def has_way(start: Path, end: Path) -> bool:
    """Whether any user who stands in the folder `start` can get to `end`."""
    top = Path(os.path.commonpath([start, end]))
    way = [f for f in (start, *start.parents, *end.parents) if f.is_relative_to(top)]
    return all(folder.stat().st_mode & stat.S_IXOTH for folder in way)


@functools.cache
def libraries() -> list[Path]:
    """The folders that a worker imports from."""
    standard = [p for p in sys.path if Path(p).is_relative_to(Path(os.__file__).parent)]
    found = [*standard, *(p for p in sys.path if p.endswith("-packages")), *hmmcourse.__path__]
    return [Path(p) for p in dict.fromkeys(found) if os.path.isdir(p)]


@functools.cache
def enclosed() -> list[Path]:
    """The libraries that lie inside a private folder, such as /root."""
    return [folder for folder in libraries() if not has_way(Path("/"), folder.resolve())]


@functools.cache
def can_use_libraries() -> bool:
    """Whether the libraries' own modes let any user read them, judging by a file of each."""
    for file in (Path(str(module.__file__)) for module in (os, numpy, hmmcourse)):
        folder = next((f for f in libraries() if file.is_relative_to(f)), Path("/"))
        if not (file.stat().st_mode & stat.S_IROTH and has_way(folder.resolve(), file.resolve())):
            return False
    return True


def handle(folder: Path) -> str:
    """A path to a folder that does not lead through the folders above it."""
    return f"/proc/self/fd/{os.open(folder, os.O_PATH | os.O_DIRECTORY)}"


def import_by_handles() -> None:
    """Keep the enclosed libraries importable for another user, with no file's mode changed."""
    handles = {f"{folder}/": f"{handle(folder)}/" for folder in enclosed()}

    def moved(path: str) -> str:
        old = next((old for old in handles if f"{path}/".startswith(old)), "")
        return (handles[old] + path[len(old) :]).rstrip("/") if old else path

    sys.path[:] = map(moved, sys.path)
    sys.path_importer_cache.clear()
    for names in [getattr(module, "__dict__", {}) for module in sys.modules.values()]:
        if isinstance(names.get("__path__"), list):
            names["__path__"][:] = map(moved, names["__path__"])
        if isinstance(names.get("__file__"), str):
            names["__file__"] = moved(names["__file__"])


def is_open(path: Path, public: Sequence[Path]) -> bool:
    """Whether any user can read or change something at or below `path`, once they are there."""
    mode = path.lstat().st_mode
    if path in public or stat.S_ISLNK(mode):
        return False
    if not stat.S_ISDIR(mode):
        return bool(mode & (stat.S_IROTH | stat.S_IWOTH))
    return bool(mode & stat.S_IXOTH) and (
        bool(mode & stat.S_IWOTH) or any(is_open(child, public) for child in path.iterdir())
    )


@functools.cache
def exposed(secrets: tuple[str, ...]) -> list[Path]:
    """The secrets, the hidden tests and the answers that modes alone do not keep from a worker."""
    package = Path(__file__).resolve().parents[1]
    paths = [*(Path(secret).resolve() for secret in secrets), package, package.parent / "solutions"]
    starts = [Path("/"), *(folder.resolve() for folder in enclosed())]
    public = [folder.resolve() for folder in (Path(sys.prefix), *libraries())]
    return [
        path
        for path in dict.fromkeys(paths)
        if path.exists() and any(has_way(start, path) for start in starts) and is_open(path, public)
    ]
