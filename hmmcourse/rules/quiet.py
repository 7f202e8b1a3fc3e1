"""Keep a notebook's code from showing anything, or leaving its mark on the calling process."""

import contextlib
import io
import linecache
import os
import random
import sys
import warnings
from collections.abc import Iterator

import numpy as np

from hmmcourse.lesson import GRADING
from hmmcourse.rules import shell


@contextlib.contextmanager
def undisturbed(scratch: str) -> Iterator[None]:
    """Show nothing, and afterwards put back what a notebook's code commonly changes."""
    environment, states = dict(os.environ), (random.getstate(), np.random.get_state())
    with contextlib.ExitStack() as stack:
        if (ipython := sys.modules.get("IPython")) and ipython.get_ipython():
            stack.enter_context(ipython.utils.capture.capture_output())
        if matplotlib := sys.modules.get("matplotlib"):
            stack.enter_context(matplotlib.rc_context())
        nowhere = stack.enter_context(open(os.devnull, "w", encoding="utf-8"))
        stack.enter_context(
            shell.replaced(sys, stdout=nowhere, stderr=nowhere, stdin=io.StringIO())
        )
        stack.enter_context(warnings.catch_warnings(action="ignore"))
        stack.enter_context(np.errstate(all="ignore"))
        stack.enter_context(np.printoptions())
        os.environ.update({GRADING: "1", "HMMCOURSE_OFFLINE": "1", "HMMCOURSE_DATA": ""})
        os.environ["HMMCOURSE_CACHE"] = scratch
        before = figures()
        try:
            yield
        finally:
            for number in figures() - before:
                sys.modules["matplotlib.pyplot"].close(number)
            for name, module in list(sys.modules.items()):
                if str(getattr(module, "__dict__", {}).get("__file__")).startswith(scratch):
                    del sys.modules[name]
            for name in [name for name in linecache.cache if name.startswith("<cell ")]:
                del linecache.cache[name]
            for name in set(os.environ) - set(environment):
                del os.environ[name]
            os.environ.update(environment)
            random.setstate(states[0])
            np.random.set_state(states[1])


def figures() -> set[int]:
    pyplot = sys.modules.get("matplotlib.pyplot")
    return set(pyplot.get_fignums()) if pyplot else set()
