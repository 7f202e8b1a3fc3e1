"""What the marking page asks for, and the changes that it sends.

A change says what the marker saw (`was`) and what they want (`now`). It is refused if the
gradebook holds neither, so nothing is overwritten unseen, and sending it twice does no harm.
"""

import math
from typing import Any

import sqlalchemy as sql

from autograder.marking.answers import Answer, Papers
from autograder.marking.book import OURS, Book, Entry, Mark, writing
from autograder.marking.questions import MOST_ITEMS, Item, Question
from autograder.rendering import render

JSON = dict[str, Any]


class Conflict(Exception):
    """The marker was looking at something that has changed since."""


def finite(value: Any) -> float:
    if type(value) not in (int, float) or not math.isfinite(value):
        raise ValueError(f"{value!r} is not a number")
    return value


def checked_mark(mark: Any) -> Mark:
    if mark is None:
        return None
    if "score" in mark:
        return {"score": finite(mark["score"])}
    return {"ticks": sorted(set(map(str, mark["ticks"]))), "adjust": finite(mark["adjust"])}


def checked_items(items: Any) -> list[Item]:
    found = [Item(id=str(i["id"]), points=finite(i["points"]), text=str(i["text"])) for i in items]
    if len(found) > MOST_ITEMS or len({item["id"] for item in found}) < len(found):
        raise ValueError(f"a rubric has at most {MOST_ITEMS} items, each with an id of its own")
    return found


def doubt(entry: Entry, answer: Answer, question: Question) -> str:
    """Why a mark needs another look, if it does."""
    if entry.score is None:
        return ""
    if entry.flagged or entry.marked not in (None, answer.digest):
        return "The answer, or what it is worth, has changed since it was marked."
    return "The mark is more than the question is worth." if entry.score > question.points else ""


class Desk:
    """The marking of one lesson."""

    def __init__(self, papers: Papers, engine: sql.Engine) -> None:
        self.lesson, self.engine, self.papers = papers.lesson, engine, papers
        OURS.create_all(engine)

    def question(self, name: str) -> Question:
        if name not in self.papers.questions():
            raise Conflict("The lesson no longer has this question.")
        return self.papers.questions()[name]

    def state(self, names: bool = False) -> JSON:
        """Everything but the answers' text, which is fetched as it is needed."""
        papers = self.papers.everyone()
        with self.engine.connect() as db:
            books = [Book(db, self.lesson, q) for q in self.papers.questions().values()]
            questions = [self.describe(book, papers, names) for book in books]
        absent = sum(not answers for answers in papers.values())
        return {"lesson": self.lesson, "questions": questions, "absent": absent}

    def describe(self, book: Book, papers: dict[str, dict[str, Answer]], names: bool) -> JSON:
        question = book.question
        answers = [
            {
                "id": entry.id,
                "name": entry.student if names else None,
                "digest": answer.digest,
                "blank": not answer.text,
                "mark": entry.mark,
                "score": entry.score,
                "extra": entry.extra,
                "comment": entry.comment,
                "doubt": doubt(entry, answer, question),
            }
            for entry in book.entries().values()
            if (answer := papers.get(entry.student, {}).get(question.name))
        ]
        return {
            "name": question.name,
            "title": question.title,
            "points": question.points,
            "prompt": render(question.prompt, question.attachments),
            "model": render(question.model, question.attachments),
            "remark": question.remark and render(question.remark, question.attachments),
            "items": book.items,
            "labels": {item["id"]: render(item["text"]) for item in book.items},
            "lessonItems": question.items,
            "outdated": book.outdated,
            "answers": answers,
        }

    def texts(self, name: str, digests: list[str]) -> JSON:
        """The HTML of those of these answers that someone has given."""
        found = (answers.get(name) for answers in self.papers.everyone().values())
        wanted = {answer.digest: answer for answer in found if answer and answer.digest in digests}
        return {digest: answer.html() for digest, answer in wanted.items()}

    def save(self, name: str, changes: list[JSON]) -> None:
        """Make all of the changes or none."""
        with writing(self.engine, self.lesson, self.question(name)) as book:
            entries = book.entries()
            for change in changes:
                if change["field"] == "items":
                    items = checked_items(change["now"])
                    if book.items not in (change["was"], items):
                        raise Conflict("The rubric was changed somewhere else.")
                    book.set_rubric(items)
                else:
                    self.change(book, entries.get(change["id"]), change)

    def change(self, book: Book, entry: Entry | None, change: JSON) -> None:
        answer = entry and self.papers.answers(entry.student).get(book.question.name)
        if not entry or not answer or answer.digest != change["digest"]:
            raise Conflict("This answer has been replaced by a newer hand-in.")
        was, now = change["was"], change["now"]
        if change["field"] == "comment":
            if entry.comment not in (was, now):
                raise Conflict("The comment was changed in another tab or in Formgrader.")
            book.set_comment(entry, str(now))
            return
        was, now = checked_mark(was), checked_mark(now)
        if entry.mark not in (was, now):
            raise Conflict("The mark was changed in another tab or in Formgrader.")
        ticked = {*(now or {}).get("ticks", ())} - {*(was or {}).get("ticks", ())}
        if ticked - {item["id"] for item in book.items}:
            raise Conflict("The rubric was changed somewhere else.")
        book.set_mark(entry, now, answer.digest)
