"""The notebook that is running, as its reader last saved it."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any


def saved_path(lesson: str, namespace: Mapping[str, Any]) -> Path | None:
    """VS Code and Jupyter tell the kernel its file; failing that, it has the lesson's name."""
    told = [namespace.get("__vsc_ipynb_file__"), namespace.get("__session__")]
    paths = [Path(name) for name in [*told, os.environ.get("JPY_SESSION_NAME")] if name]
    paths += [Path(path.name) for path in paths] + [Path(f"{lesson}.ipynb")]
    found = next((path for path in paths if path.suffix == ".ipynb" and path.is_file()), None)
    return found and found.resolve()
