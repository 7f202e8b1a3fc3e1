"""A small class of model-written answers. The first question has items, the second prose."""

from nbformat import v4

from benchmarks.marking import LESSON, enter
from hmmcourse.notebook import files
from hmmcourse.notebook.cells import grade_id
from tests.course import filled
from tests.grading.submissions import place, raw
from tests.marking.test_rendering import ATTACHED, DATA

ITEMS, PROSE = "written-errors", "written-decoders"
RUBRIC = """

- 1 point: Threshold or mass
- 2 points: They adapt to how peaked the column $\\delta_t$ is
- 2 points: Why accuracy hides search errors
- 1 point: A test on path scores, or against enumeration

Half of an item is fine."""
TWIN = "(a) The threshold.\n\n(b) Accuracy is not enough."
RICH = f"""After <s> the $p(a|b)$ is flat: $$\\max_i \\delta_i$$

| rule | errors |
|---|--:|
| mass | 2 |

![pasted]({DATA}) ![attached](attachment:a.png) ![far](http://127.0.0.1:9/a.png)
<img src=x onerror="document.title='ran'"><script>document.title='ran'</script>"""


def set_rubric(folder, name, text, points=6):
    source = files.read(folder.lessons[LESSON])
    cell = next(cell for cell in source.cells if grade_id(cell) == name)
    cell.source = f"{cell.source.partition('**Rubric.**')[0]}**Rubric.**{text}"
    cell.metadata.nbgrader.points = points
    files.write(folder.lessons[LESSON], source)


def with_pictures(text, attachments):
    notebook = filled(LESSON, **{ITEMS: text, PROSE: "N V, and N N."})
    notebook.cells[place(notebook, ITEMS)].attachments = attachments
    return raw(notebook)


def elsewhere(*texts):
    notebook = filled(LESSON)
    notebook.cells[1:1] = map(v4.new_markdown_cell, texts)
    return raw(notebook)


def make(folder):
    set_rubric(folder, ITEMS, RUBRIC)
    set_rubric(folder, PROSE, " 1 for N V; 2 for N N; 2 for the two objectives; 1 for Viterbi.")
    class_ = {
        "ann": {ITEMS: TWIN, PROSE: "Viterbi gives N V."},
        "bob": {ITEMS: f" {TWIN.replace(' ', '  ')}\n", PROSE: "Both give N V."},
        "cat": with_pictures(RICH, ATTACHED),
        "dan": {ITEMS: "A fixed count wastes work on easy words. " * 30},
        "eve": {},
        "fay": {},
    }
    enter(folder, class_)


def stored(folder, student, name=ITEMS):
    """The manual score, whether it needs a look, and the comment, as nbgrader reads them."""
    with folder.gradebook() as gradebook:
        grade = gradebook.find_grade(name, LESSON, LESSON, student)
        comment = gradebook.find_comment(name, LESSON, LESSON, student)
        return grade.manual_score, grade.needs_manual_grade, comment.manual_comment


def in_formgrader(folder, student, score):
    with folder.gradebook() as gradebook:
        grade = gradebook.find_grade(ITEMS, LESSON, LESSON, student)
        grade.manual_score, grade.needs_manual_grade = score, score is None
        gradebook.db.commit()
