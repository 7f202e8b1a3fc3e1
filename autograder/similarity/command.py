"""`autograder similar`: the list, and the page that shows each pair side by side."""

from pathlib import Path

import jinja2

from autograder.course import Folder
from autograder.grading.assess import Record
from autograder.grading.judge import NOT_ATTEMPTED
from autograder.grading.record import task_for
from autograder.rendering import own_cells
from autograder.similarity.compare import MODEL, Pair, Piece, compare
from autograder.similarity.work import given, model_work, work
from hmmcourse.notebook import files

MOST_SHOWN = 100  # pairs of each kind side by side; the table has them all
PAGE = Path(__file__).with_name("page.html")


def work_of(folder: Folder, lesson: str, record: Record) -> dict[str, Piece]:
    failures = {
        mark.exercise: mark.mistake or mark.report
        for mark in record.marks
        if mark.score < mark.points and mark.mistake != NOT_ATTEMPTED
    }
    added = own_cells(folder.file("autograded", lesson, record.student))
    return work(record.code, record.written, added, failures)


def printable(name: str) -> str:
    return name if name.isprintable() else ascii(name)


def similar(folder: Folder, lesson: str) -> list[Pair]:
    """Compare the graded submissions with each other and with the model answers."""
    records = [Record.read(path) for path in sorted((folder.grades / lesson).glob("*.json"))]
    class_ = {r.student: work_of(folder, lesson, r) for r in records if r.status == "graded"}
    if not class_:
        raise ValueError(f"nothing has been graded for {lesson} yet; run `autograder grade` first")
    absent = [record.student for record in records if record.student not in class_]
    task, size = task_for(folder, lesson), len(class_)
    class_[MODEL] = model_work(task.source)
    pairs = compare(class_, given(task.blank))
    kinds = {
        "Pairs of students": [pair for pair in pairs if pair.authors[1] != MODEL],
        "Like the model answers": [pair for pair in pairs if pair.authors[1] == MODEL],
    }
    template = jinja2.Template(PAGE.read_text("utf-8"), autoescape=True)
    shown = {"lesson": lesson, "size": size, "absent": absent, "most": MOST_SHOWN}
    target = folder.grades / f"{lesson}-similar.html"
    files.write(target, template.render(kinds=kinds, work=class_, **shown))

    print(f"{lesson}: compared {size} submissions.")
    if absent:
        print(f"Left out, as they have no mark: {', '.join(map(printable, absent))}")
    for title, found in kinds.items():
        print(f"{title}: {len(found) or 'none'}")
        for pair in found:
            who = " and ".join(printable(author) for author in pair.authors if author)
            print(f"{pair.evidence:6.0f}  {who}: {', '.join(m.part for m in pair.matches)}")
    print(f"Likeness is not proof, and no mark was changed. Read the pairs in {target}")
    return pairs
