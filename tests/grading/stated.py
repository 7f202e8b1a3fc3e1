"""A judge that believes the notebook, for tests of what comes before and after judging."""

import re

from autograder.grading.assess import assess
from autograder.grading.trial import Mark
from hmmcourse.notebook.cells import exercise_of, role
from tests.course import blank, filled
from tests.grading.submissions import LESSON, raw


def losing(points, lesson=LESSON, why="", **cells):
    """A notebook that loses so many points, from the first exercise on."""
    first = next(exercise_of(cell) for cell in blank(lesson).cells if role(cell) == "answer")
    return raw(
        filled(lesson, **{first: f"def {first}():\n    return 'loses {points} {why}'"}, **cells)
    )


class Judge:
    protection = ""

    def marks(self, slots):
        said = re.search(r"'loses (\S+) (.*)'", "".join(slot.answer or "" for slot in slots))
        left, marks = float(said[1]), []
        for cell in (slot.cell for slot in slots if role(slot.cell) == "check"):
            points = cell.metadata.nbgrader.points
            lost = min(left, points)
            left -= lost
            mark = Mark(exercise_of(cell), points - lost, points, "a slip" if lost else "", "Said.")
            marks.append(mark._replace(environment=said[2] if lost else ""))
        return marks


def assess_all(task, submissions, jobs):
    return (assess(task, Judge(), submission) for submission in submissions)
