"""Restrictions that a Linux process puts on itself for good. Each holds without the others."""

import contextlib
import functools
import os
import sys
from pathlib import Path
from typing import NamedTuple

from autograder.sandbox import landlock, seccomp, user
from autograder.sandbox.landlock import SYSTEM, readable, restrict_files, without
from autograder.sandbox.seccomp import REFUSED, restrict_calls
from autograder.sandbox.user import drop_privileges

__all__ = [
    "REFUSED",
    "SYSTEM",
    "confine",
    "drop_privileges",
    "readable",
    "unavailable",
    "warning",
    "without",
]

MEMORY = 2 * 2**30
LARGEST_FILE = 64 * 2**20
NO_LINUX = "isolation needs Linux"
NO_LANDLOCK = "no Landlock (Linux 5.13 or later)"
NO_SECCOMP = "no seccomp (it needs the system library libseccomp)"
YOUR_RIGHTS = "so student code could read the answers and change your files"


class Confined(NamedTuple):
    scratch: str  # the path by which the process can now reach its folder
    gaps: str  # what is missing, in words

    @property
    def is_full(self) -> bool:
        return not self.gaps


@functools.cache
def unavailable() -> str:
    """Why this system cannot isolate student code in full; empty if it can."""
    if sys.platform != "linux":
        return NO_LINUX
    return NO_LANDLOCK if not landlock.version() else "" if seccomp.library() else NO_SECCOMP


def warning() -> str:
    """What to tell the instructor before any student's code has run."""
    return unavailable() and (
        f"Student code is NOT isolated in full here: {unavailable()}. "
        "The class report says what that left open."
    )


def prepare(secrets: tuple[str, ...]) -> None:
    """Find out once, in the server, what every worker needs to know."""
    seccomp.library()
    if landlock.version():
        readable(secrets)
    elif os.geteuid() == 0 and user.can_use_libraries():
        user.exposed(secrets)


def set_limits() -> None:
    import resource

    in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    for limit, most in [
        (resource.RLIMIT_AS, in_use + MEMORY),
        (resource.RLIMIT_FSIZE, LARGEST_FILE),
        (resource.RLIMIT_NOFILE, 64),
        (resource.RLIMIT_CORE, 0),
    ]:
        hard = resource.getrlimit(limit)[1]
        most = most if hard == resource.RLIM_INFINITY else min(most, hard)
        resource.setrlimit(limit, (most, most))
    with contextlib.suppress(OSError):  # if the machine runs short, this goes and not the grader
        Path("/proc/self/oom_score_adj").write_text("1000")


def by_modes(scratch: str, secrets: tuple[str, ...]) -> Confined:
    """Without Landlock, root can still hand the code to a user whom files' modes keep out."""
    if os.geteuid() != 0:
        return Confined(scratch, f"{NO_LANDLOCK}, {YOUR_RIGHTS}")
    if not user.can_use_libraries():
        return Confined(scratch, f"{NO_LANDLOCK}, and only root can read Python, {YOUR_RIGHTS}")
    exposed = ", ".join(map(str, user.exposed(secrets)))
    user.import_by_handles()
    way_in = (
        scratch if user.has_way(Path("/"), Path(scratch).parent) else user.handle(Path(scratch))
    )
    if not user.become_nobody(scratch, ignore_modes=False):
        return Confined(scratch, f"{NO_LANDLOCK}, and root cannot change user, {YOUR_RIGHTS}")
    which = f"including {exposed} (close that with chmod o=)" if exposed else "but not the answers"
    gap = f"{NO_LANDLOCK}, so student code ran as an unprivileged user and could read what any can"
    return Confined(way_in, f"{gap}, {which}")


def confine(scratch: str, secrets: tuple[str, ...]) -> Confined:
    """Apply every restriction that this system has."""
    if sys.platform != "linux":
        return Confined(scratch, f"{NO_LINUX}, {YOUR_RIGHTS}")
    set_limits()
    gaps = []
    if restrict_files(scratch, secrets):
        user.become_nobody(scratch, ignore_modes=True)
    else:
        scratch, gap = by_modes(scratch, secrets)
        gaps.append(gap)
    drop_privileges()
    if (left := restrict_calls()) is None:
        empty = ", and empty files" * (0 < landlock.version() < 3)
        gaps.append(f"{NO_SECCOMP}, so student code could use the network, start processes{empty}")
    elif left:
        gaps.append(f"libseccomp is too old to refuse the calls {', '.join(left)}")
    return Confined(scratch, "; ".join(gaps))
