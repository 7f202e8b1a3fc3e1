"""A progress bar for a cell that trains."""

import sys
from collections.abc import Iterator, Sequence
from typing import Any


def progress(items: Sequence[Any], name: str) -> Iterator[Any]:
    """The items, with a progress bar if there is a name to put on it."""
    from tqdm import tqdm

    class Bar(tqdm):
        monitor_interval = 0  # the monitor is a thread, and a browser has none

    layout = "{desc:28} {bar:25} {percentage:3.0f}%, {remaining} to go"
    return iter(
        Bar(items, name, file=sys.stdout, bar_format=layout, mininterval=1, disable=not name)
    )
