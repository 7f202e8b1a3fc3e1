"""Running in Pyodide, on a site that `autograder site` wrote. Elsewhere none of this acts."""

import functools
import json
import sys
from typing import Any

BRIDGE = "hmmcourse_site"  # the module that the site's start.mjs provides


def on_site() -> bool:
    return BRIDGE in sys.modules


@functools.cache
def settings() -> dict[str, Any]:
    """The site's "packages", as in a lock file, and the addresses of its copies of "corpora"."""
    return json.loads(sys.modules[BRIDGE].settings)
