"""A seccomp filter refuses what Landlock does not cover: sockets, new processes, and changes to
other processes or to files' attributes."""

import errno
import os
from collections.abc import Iterator
from typing import Any

REFUSED = (
    "socket bind connect io_uring_setup fork vfork execve execveat setsid setpgid unshare setns "
    "ptrace process_vm_readv process_vm_writev pidfd_open pidfd_getfd pidfd_send_signal tkill "
    "rt_sigqueueinfo rt_tgsigqueueinfo setpriority sched_setaffinity sched_setscheduler "
    "sched_setparam sched_setattr ioprio_set setrlimit prctl chmod fchmod fchmodat fchmodat2 "
    "chown fchown lchown fchownat utime utimes futimesat utimensat truncate fallocate setxattr "
    "lsetxattr fsetxattr setxattrat removexattr lremovexattr fremovexattr removexattrat "
    "shmget shmat msgget semget mq_open memfd_create add_key keyctl request_key "
    "file_setattr"
)
# Calls that an old libseccomp does not know. From 424 on, architectures share their numbers.
NUMBERS = {"pidfd_send_signal": 424, "io_uring_setup": 425, "pidfd_open": 434, "clone3": 435}
NUMBERS |= {"openat2": 437, "pidfd_getfd": 438, "fchmodat2": 452, "setxattrat": 463}
NUMBERS |= {"removexattrat": 466, "file_setattr": 469}
CLONE_THREAD, UNKNOWN = 0x10000, -1


def library() -> Any:
    """pyseccomp, or None if the system has no libseccomp."""
    try:
        import pyseccomp
    except (ImportError, RuntimeError, OSError):
        return None
    return pyseccomp


def refusals(seccomp: Any) -> Iterator[tuple[str, int, list[Any]]]:
    """Each call to refuse, with its error and the arguments with which it is refused."""
    arg, masked = seccomp.Arg, seccomp.MASKED_EQ
    yield from ((name, errno.EPERM, []) for name in REFUSED.split())
    # The filter cannot see these calls' flags, and libc falls back to the older calls.
    yield from ((name, errno.ENOSYS, []) for name in ("clone3", "openat2"))
    yield "clone", errno.EPERM, [arg(0, masked, CLONE_THREAD, 0)]  # threads are allowed
    yield "prlimit64", errno.EPERM, [arg(2, seccomp.NE, 0)]
    for name in ("kill", "tgkill"):
        yield name, errno.EPERM, [arg(0, seccomp.NE, os.getpid())]
    # asyncio needs a pair of stream sockets, which can reach nothing but each other.
    for bit in (2, 4, 8):
        yield "socketpair", errno.EPERM, [arg(1, masked, bit, bit)]
    # Before Linux 6.2, Landlock lets a file be emptied by an open that does not ask to write.
    for name, flags in (("open", 1), ("openat", 2)):
        yield name, errno.EACCES, [arg(flags, masked, os.O_ACCMODE | os.O_TRUNC, os.O_TRUNC)]
        yield name, errno.EACCES, [arg(flags, masked, os.O_ACCMODE, os.O_ACCMODE)]


def restrict_calls() -> list[str] | None:
    """The calls that had to be left open; None if no filter could be loaded."""
    if not (seccomp := library()):
        return None
    left = []
    try:
        rules = seccomp.SyscallFilter(seccomp.ALLOW)
        for name, error, arguments in refusals(seccomp):
            number = seccomp.resolve_syscall(seccomp.Arch.NATIVE, name)
            if number == UNKNOWN and not os.uname().machine.startswith(("mips", "alpha")):
                number = NUMBERS.get(name, UNKNOWN)
            if number == UNKNOWN:
                left.append(name)
            else:
                rules.add_rule(seccomp.ERRNO(error), number, *arguments)
        rules.load()
    except OSError:
        return None
    return sorted(set(left))
