"""nbformat's type for a cell. Checking a notebook needs no more of nbformat, so a browser can
do without it and its compiled dependencies."""

from typing import TYPE_CHECKING, Any

try:
    from nbformat import NotebookNode
except ImportError:
    if not TYPE_CHECKING:

        class NotebookNode(dict[str, Any]):
            __getattr__, __setattr__ = dict.__getitem__, dict.__setitem__
