"""Rich output in a notebook, and plain text everywhere else."""

import io
import sys
from collections.abc import Mapping
from typing import Any


def in_notebook() -> bool:
    """False in a terminal, in a program, and while printed text is being captured."""
    ipython = sys.modules.get("IPython")
    shell = ipython.get_ipython() if ipython else None
    return hasattr(shell, "kernel") and not isinstance(sys.stdout, io.StringIO)


def publish(bundle: Mapping[str, Any], metadata: Mapping[str, Any] | None = None) -> None:
    """Display a raw MIME bundle, which every version of IPython and every front end takes."""
    from IPython.display import display

    display(dict(bundle), metadata=dict(metadata or {}), raw=True)


def show(text: str, html: str) -> None:
    if in_notebook():
        publish({"text/plain": text, "text/html": html})
    else:
        print(text)
