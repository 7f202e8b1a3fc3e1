"""Move a student's work into the current edition of its lesson."""

from pathlib import Path

from nbformat import NotebookNode, v4

from hmmcourse.notebook import files
from hmmcourse.notebook.matching import edition_of
from hmmcourse.notebook.merge import merge


def refreshed(path: Path, edition: Path | None = None) -> NotebookNode:
    """The blank lesson, by default the installed one, with the work from `path` in it."""
    cells = files.parse(path.read_bytes(), str(path))
    notebook = files.read(edition_of(cells, str(path), edition)[0])
    merged = merge(cells, notebook.cells)
    notebook.cells = [fresh(cell) for cell in merged.preface]
    for slot in merged.slots:
        slot.cell.source = slot.answer or slot.cell.source
        notebook.cells.append(with_pictures(slot.cell, slot.theirs if slot.answer else None))
        notebook.cells += map(fresh, slot.added)
    return notebook


def fresh(cell: NotebookNode) -> NotebookNode:
    new = v4.new_code_cell if cell.cell_type == "code" else v4.new_markdown_cell
    return with_pictures(new(cell.source), cell)


def with_pictures(cell: NotebookNode, theirs: NotebookNode | None) -> NotebookNode:
    if theirs and theirs.attachments and cell.cell_type == "markdown":
        cell.attachments = theirs.attachments
    return cell


def update(path: Path, edition: Path | None = None) -> Path:
    """Rewrite the notebook in place. Returns where the old file is kept."""
    notebook = refreshed(path, edition)
    backup = files.back_up(path)
    files.write(path, notebook)
    return backup
