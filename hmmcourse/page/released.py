"""The files that come with a lesson, read without the cost of importing nbformat."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from hmmcourse.browser.libraries import need

REFERENCE = "reference.json"
PACKAGE = Path(__file__).parents[1]


def load(lesson: str, name: str) -> Any:
    """A JSON file from the lesson's folder in `notebooks/`, or None if this copy lacks it."""
    with suppress(ConnectionError, KeyError):  # a site keeps the large files apart
        need(f"reference-{lesson}")
    for home in (PACKAGE, PACKAGE.parent):  # installed, or in a checkout
        if (path := home / "notebooks" / lesson / name).is_file():
            return json.loads(path.read_bytes())
    return None
