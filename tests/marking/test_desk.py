"""Marking, beside Formgrader, other tabs, regrading and changes to the lesson."""

import pytest
from bs4 import BeautifulSoup
from nbconvert import HTMLExporter
from nbgrader.server_extensions.formgrader.handlers import template_path

from autograder.grading.record import Ledger
from autograder.marking.answers import Papers
from autograder.marking.desk import Conflict, Desk
from autograder.marking.questions import questions, read_rubric
from benchmarks.marking import LESSON, enter
from tests.course import each_lesson, solution
from tests.marking.sample import (
    ITEMS,
    PROSE,
    RUBRIC,
    elsewhere,
    in_formgrader,
    set_rubric,
    stored,
    with_pictures,
)
from tests.marking.test_rendering import DATA, PNG


class Tab:
    """Sees the class as it was when it last looked."""

    def __init__(self, desk, name=ITEMS):
        self.desk, self.name = desk, name
        self.look()

    def look(self):
        state = self.desk.state(names=True)
        self.question = next(q for q in state["questions"] if q["name"] == self.name)
        self.answers = {answer["name"]: answer for answer in self.question["answers"]}
        return self.answers

    def change(self, student, field, now):
        return self.answers[student] | {
            "field": field,
            "was": self.answers[student][field],
            "now": now,
        }

    def mark(self, *numbers, adjust=0):
        return {"ticks": [self.question["items"][n - 1]["id"] for n in numbers], "adjust": adjust}

    def save(self, student, field, now):
        self.desk.save(self.name, [self.change(student, field, now)])
        self.look()

    def tick(self, student, *numbers, adjust=0):
        self.save(student, "mark", self.mark(*numbers, adjust=adjust))

    def set_worth(self, number, points):
        was = self.question["items"]
        now = [item | {"points": points} if k == number else item for k, item in enumerate(was, 1)]
        self.desk.save(self.name, [{"field": "items", "was": was, "now": now}])
        self.look()

    def html(self, student):
        digest = self.answers[student]["digest"]
        return self.desk.texts(self.name, [digest])[digest]


@pytest.fixture
def tab(folder):
    with folder.gradebook() as gradebook:
        yield Tab(Desk(Papers(folder, LESSON), gradebook.engine))


@each_lesson
def test_every_question_has_a_prompt_a_model_answer_and_a_rubric(lesson):
    for question in questions(solution(lesson)).values():
        assert question.prompt.strip() and question.model and (question.items or question.remark)
        assert sum(item["points"] for item in question.items) in (0, question.points)


@pytest.mark.parametrize(
    "text, points, remark",
    [
        (RUBRIC, [1, 2, 2, 1], "Half of an item is fine."),
        ("* 0,5 Points: a\n  and b\n\n* -1 point: c\n* 1 point: c", [0.5, -1, 1], ""),
        (" 1 for this; 2 for that.", [], "1 for this; 2 for that."),
        ("- 1 point: a\n- some for b", [], "- 1 point: a\n- some for b"),
        ("- 1 point: a\n" * 10, [], ("- 1 point: a\n" * 10).strip()),
        ("", [], ""),
    ],
)
def test_rubrics(text, points, remark):
    items, rest = read_rubric(text)
    assert ([item["points"] for item in items], rest) == (points, remark)
    assert len({item["id"] for item in items}) == len(items)


def test_marks_and_comments_are_nbgraders(folder, tab):
    tab.tick("ann", 1, 2, adjust=0.5)
    tab.save("ann", "comment", "Why $x$?")
    assert stored(folder, "ann") == (3.5, False, "Why $x$?")
    assert stored(folder, "ann", PROSE) == stored(folder, "bob") == (None, True, None)
    for student, waits in [("ann", True), ("eve", False)]:
        tab.tick(student, 1)
        tab.save(student, "mark", None)
        assert stored(folder, student)[:2] == (None, waits)


def test_no_name_leaves_the_server_unless_asked_for(tab):
    assert "bob" not in str(tab.desk.state()) and "bob" in str(tab.desk.state(names=True))


def test_rescoring_leaves_what_formgrader_set(folder, tab):
    for student in ("ann", "bob", "cat"):
        tab.tick(student, 1, 2)
    tab.tick("dan", 1, 2, 3, 4)
    in_formgrader(folder, "bob", 5)
    in_formgrader(folder, "cat", None)
    tab.set_worth(1, 1.5)
    assert [stored(folder, s)[0] for s in ("ann", "bob", "cat", "dan")] == [3.5, 5, None, 6]
    assert tab.answers["bob"]["mark"] == {"score": 5}


def test_a_tab_overwrites_nothing_that_it_has_not_seen(folder, tab):
    other = Tab(tab.desk)
    tab.tick("ann", 1)
    tab.save("cat", "comment", "First")
    tab.set_worth(2, 1)
    in_formgrader(folder, "dan", 4)
    both = [other.change(student, "mark", other.mark(2)) for student in ("bob", "ann")]
    for attempt in [
        lambda: other.desk.save(ITEMS, both),
        lambda: other.save("cat", "comment", "Second"),
        lambda: other.tick("dan", 1),
        lambda: other.set_worth(1, 3),
    ]:
        with pytest.raises(Conflict):
            attempt()
    other.save("ann", "comment", "This touches no mark")
    assert [stored(folder, s)[0] for s in ("ann", "bob", "dan")] == [1, None, 4]
    assert stored(folder, "cat")[2] == "First"


def test_a_change_can_be_sent_twice(folder, tab):
    change = tab.change("ann", "mark", tab.mark(2, 1))
    for _ in range(2):
        tab.desk.save(ITEMS, [change])
    assert stored(folder, "ann")[0] == 3


def test_a_mark_stands_but_is_doubted_when_its_answer_changes(folder, tab):
    enter(folder, {"cat": with_pictures("![](attachment:a)", {"a": {"image/png": PNG}})})
    tab.look()
    for student in ("ann", "cat", "dan"):
        tab.tick(student, 1)
    redrawn = with_pictures("![](attachment:a)", {"a": {"image/png": PNG[:-4]}})
    enter(folder, {"ann": {ITEMS: "New"}, "bob": {ITEMS: "Newer"}, "cat": redrawn})
    with pytest.raises(Conflict, match="replaced"):
        tab.tick("bob", 1)
    tab.set_worth(1, 2)
    assert {name for name, answer in tab.answers.items() if answer["doubt"]} == {"ann", "cat"}
    assert stored(folder, "ann")[:2] == (2, True)
    tab.tick("ann", 1)
    assert stored(folder, "ann")[:2] == (2, False) and not tab.answers["ann"]["doubt"]


def test_marking_goes_on_during_a_regrade(folder, tab):
    with folder.only_writer(), folder.gradebook() as gradebook:
        ledger = Ledger(folder, LESSON, gradebook)
        record = ledger.record("ann")
        ledger.invalidate(record)
        tab.look()
        tab.tick("ann", 2)
        ledger.score(record, record)
        ledger.save(record)
    assert stored(folder, "ann")[:2] == (2, False)


def test_an_edit_to_the_lesson_moves_no_mark_by_itself(folder, tab):
    set_rubric(folder, ITEMS, "\n\n- 6 points: Everything")
    with pytest.raises(Conflict, match="rubric"):
        tab.tick("ann", 1)
    tab.look()
    tab.tick("ann", 1)
    set_rubric(folder, ITEMS, "\n\n- 2 points: Everything", points=2)
    assert "more than" in tab.look()["ann"]["doubt"] and tab.question["outdated"]
    assert stored(folder, "ann")[0] == 6
    tab.set_worth(1, 2)
    assert stored(folder, "ann")[0] == 2 and not tab.question["outdated"]


def test_only_answers_that_are_really_alike_share_a_digest(folder, tab):
    enter(folder, {"gus": elsewhere(f"![]({DATA})", "It adapts to <s>."), "hal": elsewhere("Hal")})
    digests = {name: answer["digest"] for name, answer in tab.look().items()}
    assert digests["ann"] == digests["bob"] and digests["eve"] == digests["fay"]
    assert len(set(digests.values())) == 6
    assert tab.html("gus").count("It adapts to &lt;s&gt;.") == tab.html("gus").count(DATA) == 1
    assert "Model answer" not in tab.html("gus")
    assert tab.html("cat").count(DATA) == 2


@pytest.mark.parametrize("adjust", [float("nan"), float("inf"), "1", None])
def test_a_mark_that_is_no_number_is_refused(folder, tab, adjust):
    with pytest.raises(ValueError, match="not a number"):
        tab.tick("ann", 1, adjust=adjust)
    assert stored(folder, "ann")[0] is None


def test_formgrader_shows_the_pictures_and_runs_nothing(folder):
    exporter = HTMLExporter(template_name="formgrade", extra_template_basedirs=[template_path])
    graded = folder.file("autograded", LESSON, "cat")
    html = exporter.from_filename(str(graded), resources={"index": 0, "total": 1})[0]
    (shown,) = [d for d in BeautifulSoup(html, "html.parser").select("div.tex2jax_ignore") if d.img]
    assert [picture["src"] for picture in shown.select("img")] == [DATA, DATA]
    assert shown.math and "<s>" in shown.text and not shown.select("script, [onerror]")
