"""What a student reads: their feedback, as a page or as a notebook."""

import re
from collections.abc import Mapping
from typing import Any

import jinja2
from nbformat import NotebookNode, v4

from autograder import rendering
from autograder.course import TEMPLATES
from autograder.grading.assess import Task
from autograder.grading.record import Ledger
from autograder.grading.standing import Standing
from autograder.lms.sheet import number
from hmmcourse.notebook.cells import grade_id, role

Attachments = Mapping[str, Any]  # by the id of the written answer

PAGES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(TEMPLATES), autoescape=True, undefined=jinja2.StrictUndefined
)
PAGES.filters["number"] = number
PAGES.globals |= {"render": rendering.render, "rendered_style": rendering.STYLE}


def points(task: Task, *roles: str) -> float:
    return sum(c.metadata.nbgrader.points for c in task.blank.cells if role(c) in roles)


def titles(task: Task) -> dict[str, str]:
    """For each graded cell, the heading that it stands under."""
    found, heading = {}, ""
    for cell in task.blank.cells:
        if role(cell) == "prose":
            headings = [line for line in cell.source.splitlines() if line.startswith("#")]
            heading = headings[-1].lstrip("# ").rsplit(" (", 1)[0] if headings else heading
        elif role(cell) in ("check", "written"):
            found[grade_id(cell)] = heading.replace("$", "").replace("`", "")
    return found


def attachments_of(ledger: Ledger, student: Standing) -> Attachments:
    if not any("attachment:" in (text or "") for text in student.record.written.values()):
        return {}
    path = ledger.folder.file("autograded", ledger.lesson, student.record.student)
    return rendering.attachments_in(path)


def summary(task: Task, student: Standing) -> str:
    code = sum(student.items[f"check-{m.exercise}"].score or 0 for m in student.record.marks)
    parts = [f"Code: {number(code)} of {number(points(task, 'check'))}."]
    if student.penalty:
        parts.append(f"Late penalty: {number(student.penalty)}.")
    if student.total is None:
        return " ".join(
            [*parts, "Your written answers are pending: a person has yet to mark them."]
        )
    most = points(task, "check", "written")
    return " ".join([f"Total: {number(student.total)} of {number(most)}.", *parts])


def losses(task: Task, student: Standing) -> list[tuple[str, str, float, str]]:
    """Where marks were lost, the most first: id, title, how many, and why in a few words."""
    mistakes = {f"check-{mark.exercise}": mark.mistake for mark in student.record.marks}
    found = []
    for name, title in titles(task).items():
        item = student.items.get(name)
        if item and item.score is not None and item.score < item.points:
            why = "see the comment" if item.comment else ""
            if name in mistakes and not item.by_hand:
                why = mistakes[name]
            elif student.record.written.get(name, "") is None and not item.by_hand:
                why = "no answer"
            found.append((name, title, item.points - item.score, why))
    return sorted(found, key=lambda loss: -loss[2])


def feedback(task: Task, student: Standing, attachments: Attachments | None = None) -> str:
    return PAGES.get_template("feedback.html").render(
        lesson=task.lesson,
        s=student,
        summary=summary(task, student) if student.items else "",
        losses=losses(task, student),
        titles=titles(task),
        marks={f"check-{mark.exercise}": mark for mark in student.record.marks},
        attachments=attachments or {},
    )


def literal(text: str) -> str:
    """Markdown that shows this text as it is, on one line."""
    return re.sub(r"[^\w ,.:;()'-]|_", lambda m: f"&#{ord(m[0])};", " ".join(text.split()))


def fenced(text: str, language: str = "text") -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}{language}\n{text}\n{fence}"


def feedback_notebook(task: Task, student: Standing, attachments: Attachments) -> NotebookNode:
    """The same as the page, for Canvas. It has no cell to run."""
    record = student.record
    texts = [f"# {literal(task.lesson)}: feedback\n\n**{summary(task, student)}**"]
    if lost := losses(task, student):
        rows = [f"| {literal(t)} | {number(n)} | {literal(why)} |" for _, t, n, why in lost]
        heading = "## Where you lost marks\n\n| where | lost | why |\n|:--|--:|:--|"
        texts.append("\n".join([heading, *rows]))
    if student.told:
        texts.append("\n".join(f"- {literal(note)}" for note in student.told))
    marks = {f"check-{mark.exercise}": mark for mark in record.marks}
    for name, title in titles(task).items():
        item = student.items[name]
        texts.append(f"## {literal(title)}: {number(item.score)} of {number(item.points)}")
        if mark := marks.get(name):
            texts[-1] += f"\n\n{fenced(mark.report)}"
            if item.by_hand:
                texts[-1] += "\n\nYour instructor set this mark by hand."
            if mark.score < mark.points and (code := record.code[mark.exercise]):
                texts[-1] += f"\n\nYour code:\n\n{fenced(code, 'python')}"
        else:
            texts.append(
                rendering.inert(record.written[name] or "No answer.", attachments.get(name))
            )
        if item.comment:
            texts.append(rendering.inert(f"**Comment:**\n\n{item.comment}"))
    cells = [v4.new_markdown_cell(text, id=f"feedback-{k}") for k, text in enumerate(texts)]
    return v4.new_notebook(cells=cells)
