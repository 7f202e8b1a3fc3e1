"""Move a student's work into the current edition of its lesson."""

from pathlib import Path

from nbformat import NotebookNode, v4

from hmmcourse.notebook import files
from hmmcourse.notebook.merge import is_lesson, lesson_named, merge


def refreshed(path: Path, edition: Path | None = None) -> NotebookNode:
    """The blank lesson, by default the installed one, with the work from `path` in it."""
    cells = files.parse(path.read_bytes(), str(path))
    editions = (
        [edition]
        if edition
        else sorted(files.released().values(), key=lambda p: p.stem != lesson_named(cells))
    )
    notebook = next((n for n in map(files.read, editions) if is_lesson(cells, n.cells)), None)
    if notebook is None:
        known = f"the lesson in {edition}" if edition else "a lesson that is installed here"
        raise ValueError(f"{path}: it is not {known}")
    slots, notebook.cells = merge(cells, notebook.cells).slots, []
    for slot in slots:
        slot.cell.source = slot.answer or slot.cell.source
        notebook.cells.append(with_pictures(slot.cell, slot.theirs if slot.answer else None))
        for cell in slot.added:
            new = v4.new_code_cell if cell.cell_type == "code" else v4.new_markdown_cell
            notebook.cells.append(with_pictures(new(cell.source), cell))
    return notebook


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
