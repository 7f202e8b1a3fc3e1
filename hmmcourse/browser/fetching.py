"""Fetch a file through the browser, which has no sockets, while a line shows how far it is."""

import contextlib
import hashlib
import sys
import time
import uuid
from collections.abc import Callable, Iterator
from urllib.parse import urlsplit

from hmmcourse.browser import BRIDGE
from hmmcourse.page.output import in_notebook

STALL = 30.0  # seconds of silence that end a download
REDRAW = 0.2  # seconds


@contextlib.contextmanager
def progress(title: str) -> Iterator[Callable[[int], None]]:
    """A function to tell how many bytes have come. The line goes when the block ends."""
    if not in_notebook():
        yield lambda size: None
        return
    from IPython.display import display

    name, drawn = uuid.uuid4().hex, time.monotonic()

    def report(size: int) -> None:
        nonlocal drawn
        if time.monotonic() > drawn + REDRAW:
            drawn, text = time.monotonic(), f"Loading {title}… {size / 1e6:.1f} MB"
            display({"text/plain": text}, raw=True, display_id=name, update=True)

    display({"text/plain": f"Loading {title}…"}, raw=True, display_id=name)
    try:
        yield report
    finally:
        display({"text/plain": ""}, raw=True, display_id=name, update=True)


def fetch(address: str, title: str) -> bytes:
    """Raises ConnectionError, with a message for the reader."""
    from pyodide.ffi import JsException, can_run_sync, create_proxy, run_sync

    bridge = sys.modules[BRIDGE]
    with progress(title) as report:
        try:
            if not can_run_sync():
                return bridge.fetchAtOnce(address).to_bytes()
            with contextlib.ExitStack() as stack:
                stack.callback((proxy := create_proxy(report)).destroy)
                return run_sync(bridge.fetchInParts(address, proxy, STALL)).to_bytes()
        except JsException as error:
            cause = error.message if error.message.startswith("answered") else "cannot be reached"
    raise ConnectionError(f"{urlsplit(address).netloc} {cause}")


def is_intact(data: bytes, sha256: str) -> bool:
    return hashlib.sha256(data).hexdigest() == sha256
