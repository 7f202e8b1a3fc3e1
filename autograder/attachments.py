"""nbgrader clears the text of a model answer or a mark scheme, but leaves its pictures."""

from typing import Any
from urllib.parse import unquote

from nbformat import NotebookNode
from nbgrader.preprocessors import NbGraderPreprocessor


class ClearAttachments(NbGraderPreprocessor):
    """Drop each attachment that its cell's text does not show."""

    def preprocess_cell(
        self, cell: NotebookNode, resources: dict[str, Any], index: int
    ) -> tuple[NotebookNode, dict[str, Any]]:
        text, attached = unquote(cell.source), cell.pop("attachments", {})
        if kept := {name: data for name, data in attached.items() if f"attachment:{name}" in text}:
            cell.attachments = kept
        return cell, resources
