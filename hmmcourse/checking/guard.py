"""Stop an endless loop from inside, with no thread, signal or process."""

import contextlib
import dis
import linecache
import math
import mmap
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from types import FrameType
from typing import Any, Self

LOOK_EVERY = 0.02  # seconds between two readings of the CPU clock
LONGEST_LINE = 0.25  # seconds charged for one line, which may be a slow import
SLOW_LINE = 0.1
LONGEST_WAIT = 60  # seconds by the wall clock, for a loop that sleeps
# Python 3.11 makes `while True: pass` one instruction, which jumps to itself and starts no line.
SELF_JUMP = bytes([dis.opmap["JUMP_BACKWARD"], 1]) if sys.version_info < (3, 12) else None


class Endless(BaseException):
    """Raised at the line that was running. `except Exception` does not catch it."""

    def __init__(self, line: str, number: int, swallowed: Callable[[], None] | None = None) -> None:
        super().__init__("it was stopped: an endless loop, or far too slow")
        self.line, self.number, self.swallowed = line, number, swallowed

    def __del__(self) -> None:
        if self.swallowed:
            self.swallowed()


def is_own(scope: dict[str, Any]) -> bool:
    """Whether these globals are a notebook's, or those of a student's own file."""
    return not scope.get("__package__") and scope.get("__name__") not in sys.stdlib_module_names


class Guard:
    """Raises `Endless` once a student's code has run so many lines or CPU seconds.

    Neither grows when the machine is busy. `home` is the globals of code to watch in any case.
    With `hasty`, one slow line is enough, which catches a value that doubles in every round.
    """

    def __init__(
        self, home: Any = None, lines: float = math.inf, seconds: float = 4, hasty: bool = False
    ) -> None:
        self.home, self.most, self.seconds = home, lines, seconds
        self.hasty, self.lines, self.active = hasty, 0, False
        self.place: tuple[str, int] | None = None  # where it stopped

    def __enter__(self) -> Self:
        self.hooks = sys.gettrace(), sys.getprofile()
        self.began, self.cpu = time.perf_counter(), time.process_time()
        self.next_look = self.began + LOOK_EVERY
        self.step = self.count  # bound once, since every line returns it
        self.active = not any(name in repr(self.hooks[0]) for name in ("pydevd", "Pdb", "Bdb"))
        if self.active:  # a debugger keeps its breakpoints
            sys.settrace(self.enter)
        return self

    def __exit__(self, kind: type | None, *details: object) -> None:
        self.active = False
        sys.settrace(self.hooks[0])
        if self.place:
            sys.setprofile(self.hooks[1] if callable(self.hooks[1]) else None)
            if kind is None:
                raise Endless(*self.place)

    def enter(self, frame: FrameType, event: str, argument: Any) -> Any:
        if frame.f_globals is not self.home and not is_own(frame.f_globals):
            return None
        if SELF_JUMP and SELF_JUMP in frame.f_code.co_code:
            frame.f_trace_opcodes = True
        return self.step

    def count(self, frame: FrameType, event: str, argument: Any) -> Any:
        if event == "line" or event == "opcode":
            self.lines += 1
            if self.lines > self.most or time.perf_counter() > self.next_look:
                self.look(frame)
        return self.step

    def look(self, frame: FrameType) -> None:
        now, before, self.cpu = time.perf_counter(), self.cpu, time.process_time()
        self.seconds -= min(self.cpu - before, LONGEST_LINE)
        if self.hasty and self.cpu - before > SLOW_LINE:
            self.most = 0
        self.next_look = now + LOOK_EVERY
        over = self.lines > self.most or self.seconds < 0 or now > self.began + LONGEST_WAIT
        if over and self.active:
            self.most, number = 0, frame.f_lineno
            line = linecache.getline(frame.f_code.co_filename, number).strip()
            self.place = self.place or (line, number)
            sys.setprofile(self.called)
            raise Endless(*self.place, self.resume)

    def called(self, frame: FrameType, event: str, argument: Any) -> None:
        if event in ("call", "c_call"):
            self.resume()

    def resume(self) -> None:
        """Python drops a trace function that raises, so a bare `except:` would end the watch.

        It is put back when the exception is discarded, or else at the next call.
        """
        if self.active and sys.gettrace() is None:
            frame: FrameType | None = sys._getframe()
            while frame:
                frame.f_trace = frame.f_trace or self.enter(frame, "call", None)
                frame = frame.f_back
            sys.settrace(self.enter)


@contextlib.contextmanager
def memory_ceiling(more: int) -> Iterator[None]:
    """Make it a MemoryError to take so many more bytes, where the system can (on Linux)."""
    with contextlib.ExitStack() as undo:
        with contextlib.suppress(ImportError, OSError, ValueError):
            import resource

            ceiling = int(Path("/proc/self/statm").read_text().split()[0]) * mmap.PAGESIZE + more
            soft, hard = resource.getrlimit(resource.RLIMIT_AS)
            if soft == resource.RLIM_INFINITY or ceiling < soft:
                resource.setrlimit(resource.RLIMIT_AS, (ceiling, hard))
                undo.callback(resource.setrlimit, resource.RLIMIT_AS, (soft, hard))
        yield
