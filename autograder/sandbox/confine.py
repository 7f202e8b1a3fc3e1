"""Restrictions that a Linux process puts on itself for good, with no root and no set-up.

Landlock decides which files it can open. A seccomp filter refuses what Landlock does not cover:
sockets of any kind, new processes, and changes to other processes or to files' attributes.
"""

import ctypes
import errno
import functools
import os
import site
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

import hmmcourse

MEMORY = 2 * 2**30
LARGEST_FILE = 64 * 2**20
SYSTEM = (
    "/lib /lib64 /usr/lib /usr/lib64 /usr/local/lib /usr/share/fonts /usr/share/zoneinfo "
    "/etc/ld.so.cache /etc/localtime /dev/urandom /sys/devices/system/cpu"
)
REFUSED = (
    "socket bind connect io_uring_setup fork vfork execve execveat setsid setpgid unshare setns "
    "ptrace process_vm_readv process_vm_writev pidfd_open pidfd_getfd pidfd_send_signal tkill "
    "rt_sigqueueinfo rt_tgsigqueueinfo setpriority sched_setaffinity sched_setscheduler "
    "sched_setparam sched_setattr ioprio_set setrlimit prctl chmod fchmod fchmodat fchmodat2 "
    "chown fchown lchown fchownat utime utimes futimesat utimensat truncate fallocate setxattr "
    "lsetxattr fsetxattr setxattrat removexattr lremovexattr fremovexattr removexattrat "
    "shmget shmat msgget semget mq_open memfd_create add_key keyctl request_key"
)
CLONE_THREAD, CAP_DAC_OVERRIDE = 0x10000, 1


@functools.cache
def unavailable() -> str:
    """Why this system cannot isolate student code; empty if it can."""
    if sys.platform != "linux":
        return "isolation needs Linux"
    import py_landlock

    try:
        py_landlock.get_abi_version()
    except (py_landlock.LandlockError, OSError):
        return "this kernel has no Landlock (Linux 5.13 or later)"
    try:
        import pyseccomp  # noqa: F401
    except (RuntimeError, OSError):
        return "the system library libseccomp is missing"
    return ""


def warning() -> str:
    """What to tell the instructor where there is no isolation."""
    return unavailable() and (
        f"Student code is NOT isolated here: {unavailable()}. It runs with your rights, "
        "and can read the answers and change your files."
    )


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


def restrict_files(scratch: str, secrets: tuple[str, ...]) -> None:
    from py_landlock import AccessFs, Landlock

    folders, paths = readable(secrets)
    rules = Landlock(strict=False).allow_read_write(scratch)
    rules.add_path_rule(*folders, access=AccessFs.READ_DIR)
    rules.add_path_rule(*paths, access=AccessFs.READ_FILE)
    rules.add_path_rule(os.devnull, access=AccessFs.READ_FILE | AccessFs.WRITE_FILE)
    rules.apply()


def restrict_calls() -> None:
    import pyseccomp as seccomp

    rules, refuse = seccomp.SyscallFilter(seccomp.ALLOW), seccomp.ERRNO(errno.EPERM)
    for name in REFUSED.split():
        if seccomp.resolve_syscall(seccomp.Arch.NATIVE, name) != -1:
            rules.add_rule(refuse, name)
    # Threads are allowed. The filter cannot see clone3's flags, and libc falls back to clone.
    rules.add_rule(seccomp.ERRNO(errno.ENOSYS), "clone3")
    rules.add_rule(refuse, "clone", seccomp.Arg(0, seccomp.MASKED_EQ, CLONE_THREAD, 0))
    rules.add_rule(refuse, "socketpair", seccomp.Arg(1, seccomp.MASKED_EQ, 0xF, 2))
    rules.add_rule(refuse, "prlimit64", seccomp.Arg(2, seccomp.NE, 0))
    for name in ("kill", "tgkill"):
        rules.add_rule(refuse, name, seccomp.Arg(0, seccomp.NE, os.getpid()))
    rules.load()


def drop_privileges() -> None:
    """Root keeps only the right to ignore file modes, which Landlock overrules."""
    if os.geteuid() == 0:
        libc = ctypes.CDLL(None, use_errno=True)
        header, sets = (ctypes.c_uint32 * 2)(0x20080522, 0), (ctypes.c_uint32 * 6)()
        libc.capget(header, sets)
        kept = sets[0] & 1 << CAP_DAC_OVERRIDE
        if libc.capset(header, (ctypes.c_uint32 * 6)(kept, kept)) != 0:
            raise OSError(ctypes.get_errno(), "cannot drop root's capabilities")


def confine(scratch: str, secrets: tuple[str, ...]) -> None:
    """Apply every restriction that this system has."""
    if sys.platform != "linux":
        return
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
    if not unavailable():
        restrict_files(scratch, secrets)
        drop_privileges()
        restrict_calls()
