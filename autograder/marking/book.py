"""Marks and comments, in nbgrader's gradebook where Formgrader keeps them.

Ticks and rubrics go in two more tables of that database, so that one transaction saves a score
and the reason for it. A mark is None, `{"ticks": […], "adjust": x}`, or `{"score": x}` if it was
set somewhere else. Only the second kind is ever rescored.
"""

import contextlib
from collections.abc import Iterator
from typing import Any, NamedTuple

import sqlalchemy as sql
from nbgrader.api import Base

from autograder.marking.questions import Item, Question, digest

Mark = dict[str, Any] | None

OURS = sql.MetaData()
TICKS = sql.Table(
    "marking_ticks",
    OURS,
    sql.Column("grade_id", sql.String(32), primary_key=True),
    sql.Column("mark", sql.JSON, nullable=False),
    sql.Column("score", sql.Float, nullable=False),  # as it was last written from here
    sql.Column("answer", sql.String(16), nullable=False),  # a digest of what was marked
)
RUBRICS = sql.Table(
    "marking_rubric",
    OURS,
    sql.Column("lesson", sql.String(128), primary_key=True),
    sql.Column("question", sql.String(128), primary_key=True),
    sql.Column("entries", sql.JSON, nullable=False),
    sql.Column("basis", sql.String(16), nullable=False),  # a digest of the lesson's rubric then
)
GRADES, COMMENTS, CELLS, NOTEBOOKS, SUBMISSIONS, LESSONS = (
    Base.metadata.tables[name]
    for name in (
        "grade",
        "comment",
        "base_cell",
        "submitted_notebook",
        "submitted_assignment",
        "assignment",
    )
)


class Entry(NamedTuple):
    """What the gradebook has for one student's answer."""

    id: str  # random, so it can stand for the student without naming them
    student: str
    mark: Mark
    score: float | None
    extra: float | None
    flagged: bool  # nbgrader's "needs manual grade"
    marked: str | None  # the digest of the answer that the ticks were given for
    comment_id: str
    comment: str


def total(mark: Mark, items: list[Item], most: float) -> float | None:
    if mark is None or "score" in mark:
        return mark["score"] if mark else None
    ticked = sum(item["points"] for item in items if item["id"] in mark["ticks"])
    return round(min(max(ticked + mark["adjust"], 0), most), 6)


class Book:
    """One question's part of the gradebook, through an open connection."""

    def __init__(self, db: sql.Connection, lesson: str, question: Question) -> None:
        self.db, self.lesson, self.question = db, lesson, question
        self.basis = digest(question.items, question.points)
        self.this = (RUBRICS.c.lesson == lesson) & (RUBRICS.c.question == question.name)
        stored = db.execute(sql.select(RUBRICS).where(self.this)).first()
        self.items: list[Item] = stored.entries if stored else question.items
        self.stored = stored is not None
        self.outdated = stored is not None and stored.basis != self.basis

    def rows(self, table: sql.Table) -> sql.Select[Any]:
        joined = table.join(CELLS).join(NOTEBOOKS, NOTEBOOKS.c.id == table.c.notebook_id)
        query = sql.select(table, SUBMISSIONS.c.student_id)
        query = query.select_from(joined.join(SUBMISSIONS).join(LESSONS))
        return query.where(LESSONS.c.name == self.lesson, CELLS.c.name == self.question.name)

    def entries(self) -> dict[str, Entry]:
        comments = {row.student_id: row for row in self.db.execute(self.rows(COMMENTS))}
        query = self.rows(GRADES).outerjoin(TICKS, TICKS.c.grade_id == GRADES.c.id)
        found = {}
        for row in self.db.execute(query.add_columns(TICKS).order_by(GRADES.c.id)):
            score, comment = row.manual_score, comments.get(row.student_id)
            ours = score is not None and score == row.score
            if comment:  # else the student was entered between the two queries
                found[row.id] = Entry(
                    row.id,
                    row.student_id,
                    row.mark if ours else None if score is None else {"score": score},
                    score,
                    row.extra_credit,
                    row.needs_manual_grade,
                    row.answer if ours else None,
                    comment.id,
                    comment.manual_comment or "",
                )
        return found

    def set_mark(self, entry: Entry, mark: Mark, answer: str) -> None:
        if not self.stored:  # from now on, an edit to the lesson moves no mark by itself
            self.keep_rubric(self.items)
        score = total(mark, self.items, self.question.points)
        waiting = GRADES.c.auto_score.is_(None) if score is None else False
        grade = GRADES.update().where(GRADES.c.id == entry.id)
        self.db.execute(grade.values(manual_score=score, needs_manual_grade=waiting))
        self.db.execute(TICKS.delete().where(TICKS.c.grade_id == entry.id))
        if mark and "ticks" in mark:
            row = {"grade_id": entry.id, "mark": mark, "score": score, "answer": answer}
            self.db.execute(TICKS.insert(), row)

    def set_comment(self, entry: Entry, text: str) -> None:
        comment = COMMENTS.update().where(COMMENTS.c.id == entry.comment_id)
        self.db.execute(comment.values(manual_comment=text or None))

    def keep_rubric(self, items: list[Item]) -> None:
        self.db.execute(RUBRICS.delete().where(self.this))
        row = {"lesson": self.lesson, "question": self.question.name, "basis": self.basis}
        self.db.execute(RUBRICS.insert(), row | {"entries": items})
        self.items, self.stored = items, True

    def set_rubric(self, items: list[Item]) -> None:
        """Also scores again every mark that was made by ticking."""
        self.keep_rubric(items)
        for entry in self.entries().values():
            if (score := total(entry.mark, items, self.question.points)) != entry.score:
                grade = GRADES.update().where(GRADES.c.id == entry.id)
                self.db.execute(grade.values(manual_score=score))
                ticks = TICKS.update().where(TICKS.c.grade_id == entry.id)
                self.db.execute(ticks.values(score=score))


@contextlib.contextmanager
def writing(engine: sql.Engine, lesson: str, question: Question) -> Iterator[Book]:
    """All or nothing. It writes before it reads, so no other writer can come in between."""
    with engine.begin() as db:
        db.execute(LESSONS.update().where(LESSONS.c.name == lesson).values(name=lesson))
        yield Book(db, lesson, question)
