"""The notebook that is running, as its reader last saved it."""

import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from hmmcourse.browser import on_site

PATIENCE = 60  # seconds for Colab's page to send the notebook


def saved_path(lesson: str, namespace: Mapping[str, Any]) -> Path | None:
    """VS Code and Jupyter tell the kernel its file; failing that, it has the lesson's name."""
    if on_colab():
        return None
    if on_site():
        return latest_copy(lesson)
    told = [namespace.get("__vsc_ipynb_file__"), namespace.get("__session__")]
    paths = [Path(name) for name in [*told, os.environ.get("JPY_SESSION_NAME")] if name]
    paths += [Path(path.name) for path in paths] + [Path(f"{lesson}.ipynb")]
    found = next((path for path in paths if path.suffix == ".ipynb" and path.is_file()), None)
    return found and found.resolve()


def latest_copy(lesson: str) -> Path | None:
    """JupyterLite tells nothing, but a site saves the notebook in use as it changes."""
    paths = sorted(Path.cwd().glob("*.ipynb"), key=lambda path: -path.stat().st_mtime)
    mark = f'Lesson(\\"{lesson}\\")'.encode()
    return next((path for path in paths if mark in path.read_bytes()), None)


def on_colab() -> bool:
    return "google.colab" in sys.modules


def colab_cells() -> list[Any]:
    """Colab keeps no file, so its page is asked. Empty elsewhere, and if it does not answer."""
    if not on_colab():
        return []
    try:
        from google.colab import _message

        return _message.blocking_request("get_ipynb", timeout_sec=PATIENCE)["ipynb"]["cells"]
    except Exception:  # Colab does not publish this interface, so it may fail in any way
        return []
