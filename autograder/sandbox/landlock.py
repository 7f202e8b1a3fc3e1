"""Landlock decides which files a process can open. It needs no root and no set-up."""

import functools
import os
import site
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

import hmmcourse

SYSTEM = (
    "/lib /lib64 /usr/lib /usr/lib64 /usr/local/lib /usr/share/fonts /usr/share/zoneinfo "
    "/etc/ld.so.cache /etc/localtime /dev/urandom /sys/devices/system/cpu"
)


def version() -> int:
    """The kernel's Landlock ABI; 0 if it has none."""
    import py_landlock

    try:
        return int(py_landlock.get_abi_version())
    except (py_landlock.LandlockError, OSError):
        return 0


def without(root: Path, secrets: Sequence[Path]) -> Iterator[Path]:
    """Paths that cover all of `root` but the secrets inside it: Landlock can only allow."""
    if root in secrets or not root.exists():
        return
    if any(secret.is_relative_to(root) for secret in secrets):
        for child in root.iterdir():
            if not child.is_symlink():
                yield from without(child, secrets)
    else:
        yield root


@functools.cache
def readable(secrets: tuple[str, ...]) -> tuple[list[Path], list[Path]]:
    """The folders that may be listed, and the paths that may be read: Python and its libraries."""
    package = Path(hmmcourse.__file__).parent
    sites = [Path(p) for p in [*site.getsitepackages(), *sys.path] if p.endswith("-packages")]
    libraries = [Path(sys.prefix, "lib"), Path(sys.base_prefix, "lib")]
    roots = [*map(Path, SYSTEM.split()), Path(os.__file__).parent, *libraries, *sites, package]
    hidden = [*map(Path, secrets), Path(__file__).parents[1], package / "notebooks"]
    hidden += [folder / name for folder in sites for name in ("autograder", "hmmcourse/notebooks")]
    roots = sorted({root.resolve() for root in roots if root.exists()})
    hidden = [path.resolve() for path in hidden if path.exists()]
    allowed = {path for root in roots for path in without(root, hidden)}
    return [root for root in roots if root.is_dir()], sorted(allowed)


def restrict_files(scratch: str, secrets: tuple[str, ...]) -> bool:
    """Whether it could be done."""
    from py_landlock import AccessFs, Landlock, LandlockError

    if not version():
        return False
    folders, paths = readable(secrets)
    rules = Landlock(strict=False).allow_read_write(scratch)
    rules.add_path_rule(*folders, access=AccessFs.READ_DIR)
    rules.add_path_rule(*paths, access=AccessFs.READ_FILE)
    rules.add_path_rule(os.devnull, access=AccessFs.READ_FILE | AccessFs.WRITE_FILE)
    try:
        rules.apply()
    except (LandlockError, OSError):
        return False
    return True
