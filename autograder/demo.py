"""Grade a small class of model-written submissions, in a course folder of its own."""

from pathlib import Path

from nbformat import v4

from autograder.answers import fill, model_answers
from autograder.course import CONFIG, Folder, init
from autograder.grade import grade
from autograder.grading.record import task_for
from autograder.judge import NOT_ATTEMPTED
from autograder.lms.sheet import number
from hmmcourse.notebook import files

LESSON = "08_viterbi"
SLIPS = {
    "reversed-path": ("backtrace", "path[::-1]", "path"),
    "forgot-stop": ("viterbi", "best + scores.stop", "best"),
    "transposed": ("trigram_step", "axis=0", "axis=1"),
}


def generate(folder: Folder, target: Path) -> None:
    task = task_for(folder, LESSON)
    right = model_answers(task.source) | {"written-errors": "A model-written sample answer."}
    notebooks = {"all-right": fill(task.blank, right), "blank": task.blank}
    for student, (name, old, new) in SLIPS.items():
        notebooks[student] = fill(task.blank, right | {name: right[name].replace(old, new)})
    texts = {student: v4.writes(notebook).encode() for student, notebook in notebooks.items()}
    texts["cut-off-file"] = texts["all-right"][:5000]
    files.write_missing({target / name / f"{LESSON}.ipynb": text for name, text in texts.items()})


def demo(root: Path, jobs: int) -> None:
    download = root / "sample-class"
    if (root / CONFIG).exists() and not download.exists():
        raise ValueError(f"{root} is a real course folder; give the demo a folder of its own")
    download.mkdir(parents=True, exist_ok=True)
    init(root)
    folder = Folder.find(root)
    generate(folder, download)
    students = grade(folder, LESSON, download, jobs)
    print(f"\n{'student':15}{'code':>5}  {'status':12}diagnosis")
    for s in students:
        found = [
            f"{m.exercise}: {m.mistake}"
            for m in s.record.marks
            if m.mistake not in ("", NOT_ATTEMPTED)
        ]
        why = "; ".join(found + s.notes)
        print(f"{s.record.student:15}{number(s.auto_score):>5}  {s.status:12}{why}".rstrip())
