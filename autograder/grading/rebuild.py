"""The notebook that Formgrader shows: the instructor's cells, the student's work, and the marks.

Formgrader renders HTML as it finds it, so a student's markup is made inert, and only pictures and
plain text survive of their outputs.
"""

import copy
import re
from collections.abc import Sequence
from typing import Any

from nbformat import NotebookNode, v4

from autograder.grading.judge import Mark
from autograder.rendering import inert
from hmmcourse.notebook.cells import PLACEHOLDER, exercise_of, grade_id, role
from hmmcourse.notebook.files import text_of
from hmmcourse.notebook.merge import Slot
from hmmcourse.notebook.remarks import remarks

AS_SUBMITTED = "[Output as submitted. It was not produced by the grader.]\n"
ELSEWHERE = f"{PLACEHOLDER}\n\n*(Unchanged, but the student added text elsewhere in the notebook.)*"
LONGEST_TEXT, MOST_OUTPUTS = 5_000, 20
PICTURES = ("image/png", "image/jpeg", "image/gif", "image/webp")
REFERENCE = "○ Run this cell again"  # how a cell starts that shows the model answers' result


def pictures(bundle: Any) -> dict[str, str]:
    kinds = PICTURES if isinstance(bundle, dict) else ()
    found = {kind: text_of(bundle[kind]) for kind in kinds if kind in bundle}
    return {kind: data for kind, data in found.items() if re.fullmatch(r"[\w+/=\n]+", data, re.A)}


def submitted_outputs(theirs: NotebookNode | None) -> list[NotebookNode]:
    kept = []
    for output in theirs.outputs[:MOST_OUTPUTS] if theirs else ():
        output = output if isinstance(output, dict) else {}
        data = output["data"] if isinstance(output.get("data"), dict) else {}
        text = text_of(output.get("text") or data.get("text/plain"))
        if text.startswith(REFERENCE):
            kept.append(stream(text.partition("\n")[0][:LONGEST_TEXT] + "\n"))
        elif images := pictures(data):
            kept.append(node("display_data", data=images, metadata={}))
        elif text:
            kept.append(stream(text[:LONGEST_TEXT]))
    return [stream(AS_SUBMITTED), *kept] if kept else []


def node(output_type: str, **fields: Any) -> NotebookNode:
    return NotebookNode(output_type=output_type, **fields)


def stream(text: str) -> NotebookNode:
    return node("stream", name="stdout", text=text)


def attach(cell: NotebookNode, theirs: NotebookNode | None) -> NotebookNode:
    """Make the cell's text inert. The pictures also stay attached, for feedback and marking."""
    found = (
        {name: pictures(bundle) for name, bundle in theirs.attachments.items()} if theirs else {}
    )
    attached = {text_of(name): bundle for name, bundle in found.items() if bundle}
    if attached:
        cell.attachments = attached
    cell.source = inert(cell.source, attached)
    return cell


def added(cell: NotebookNode) -> NotebookNode:
    if cell.cell_type == "code":
        new = v4.new_code_cell(cell.source)
        new.outputs = submitted_outputs(cell)
        return new
    return attach(v4.new_markdown_cell(cell.source), cell)


def stray_text(slot: Slot, is_near: bool) -> list[str]:
    """What a student wrote at a place that asks for no text. Near a question, code counts too."""
    found = ["\n".join(slot.remarks)]
    for cell in slot.added:
        is_text = is_near or cell.cell_type != "code"
        found.append(cell.source if is_text else "\n".join(remarks(cell.source)))
    return [text.strip() for text in found if text.strip()]


def elsewhere(slots: Sequence[Slot], position: int) -> str | None:
    """In place of the empty answer at `position`, all the student's other text, nearest first."""
    order = sorted(range(len(slots)), key=lambda k: abs(k - position + 0.5))
    found = [text for k in order for text in stray_text(slots[k], k in (position - 1, position))]
    if not found:
        return None
    text = "\n\n".join(found)
    text = text[:LONGEST_TEXT] + "\n[There is more in the notebook.]" * (len(text) > LONGEST_TEXT)
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{ELSEWHERE}\n\n{fence}text\n{text}\n{fence}"


def written_answers(slots: Sequence[Slot]) -> dict[str, str | None]:
    """Each written answer. None only if there is surely none, which earns 0 without a reader."""
    return {
        grade_id(slot.cell): slot.answer or elsewhere(slots, position)
        for position, slot in enumerate(slots)
        if role(slot.cell) == "written"
    }


def rebuild(slots: Sequence[Slot], marks: Sequence[Mark], source: NotebookNode) -> NotebookNode:
    by_name, written = {mark.exercise: mark for mark in marks}, written_answers(slots)
    cells = []
    for slot, original in zip(slots, source.cells):
        cell, kind = copy.deepcopy(slot.cell), role(slot.cell)
        cells.append(cell)
        if kind == "answer":
            cell.source = slot.answer or cell.source
        elif kind == "written":
            cell.source = written[grade_id(cell)] or cell.source
            attach(cell, slot.theirs)
            cells.append(v4.new_markdown_cell(f"*For the marker only.*\n\n{original.source}"))
        elif kind == "check":
            mark = by_name[exercise_of(cell)]
            score = {"data": {"text/plain": str(float(mark.score))}, "execution_count": None}
            cell.outputs = [
                stream(mark.report + "\n"),
                node("execute_result", metadata={}, **score),
            ]
        elif kind in ("experiment", "example"):
            cell.outputs = submitted_outputs(slot.theirs)
        cells += map(added, slot.added)
    notebook = v4.new_notebook(metadata={"kernelspec": source.metadata.kernelspec})
    notebook.cells = cells
    return notebook
