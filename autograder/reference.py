"""Record what each waiting cell of a lesson shows with the model answers: outputs, never code."""

import json

from nbformat import NotebookNode

from hmmcourse.notebook.cells import role


def shown(cell: NotebookNode) -> list[dict[str, str]]:
    """A cell's printed text, pictures and tables. Progress bars and errors are left out."""
    found = []
    for output in cell.outputs:
        if picture := output.get("data", {}).get("image/png"):
            alt = output.metadata.get("image/png", {}).get("alt", "")
            found.append({"png": "".join(picture.split()), "alt": alt})
        elif output.get("name") == "stdout" and output.text.strip():
            found.append({"text": output.text.strip("\n")})
        elif output.output_type == "display_data" and "text/html" in output.data:
            found.append(
                {"text": output.data.get("text/plain", ""), "html": output.data["text/html"]}
            )
    return found


def reference(solution: NotebookNode) -> bytes:
    cells = [
        {"source": cell.source.strip(), "outputs": shown(cell)}
        for cell in solution.cells
        if role(cell) in ("example", "experiment") and "lesson.ready(" in cell.source
    ]
    return (json.dumps({"cells": cells}, ensure_ascii=False, indent=1) + "\n").encode()
