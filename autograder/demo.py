"""Grade a small class of model-written submissions, in a course folder of its own."""

import shlex
import sys
import sysconfig
from pathlib import Path

from nbformat import v4

from autograder.answers import fill, model_answers
from autograder.course import CONFIG, Folder, init
from autograder.grading.grade import grade
from autograder.grading.judge import NOT_ATTEMPTED
from autograder.grading.record import task_for
from autograder.lms.sheet import number
from hmmcourse.notebook import files

LESSON = "08_viterbi"
SLIPS = {
    "reversed-path": ("backtrace", "path[::-1]", "path"),
    "forgot-stop": ("viterbi", "best + scores.stop", "best"),
    "transposed": ("trigram_step", "axis=0", "axis=1"),
}
WRITTEN = {
    "all-right": (
        "(a) Threshold and mass: they keep few states after a clear word and many after an "
        "unknown one. (b) Most words are easy, so a wrong path still has mostly right tags. "
        "Compare the *scores* of the paths with those of exact Viterbi.",
        "| decoder | returns | best at |\n|---|---|---|\n| Viterbi | N V | the whole path |\n"
        "| posterior | N N | each tag |\n\nWe have $\\gamma_1(N) = 0.4$ and "
        "$\\gamma_2(N) = 0.6$, but N N is impossible, so the parser needs Viterbi.",
    ),
    "reversed-path": (
        "(a) The threshold, since its curve is lowest. (b) They may have been lucky.",
        "Viterbi gives N V and posterior decoding N N. I would use Viterbi.",
    ),
    "forgot-stop": (
        "(a) Mass, because it adapts to how peaked the column is. (b) Test on more sentences.",
        "Both return N V, the likeliest path.",
    ),
    "transposed": (
        "(a) A fixed number of states is safest.",
        "Both return N V, the likeliest path.",
    ),
}


def generate(folder: Folder, target: Path) -> None:
    task = task_for(folder, LESSON)
    right = model_answers(task.source)
    notebooks = {"blank": task.blank}
    for student, written in WRITTEN.items():
        answers = right | dict(zip(["written-errors", "written-decoders"], written))
        if student in SLIPS:
            name, old, new = SLIPS[student]
            answers[name] = right[name].replace(old, new)
        notebooks[student] = fill(task.blank, answers)
    texts = {student: v4.writes(notebook).encode() for student, notebook in notebooks.items()}
    texts["cut-off-file"] = texts["all-right"][:5000]
    files.write_missing({target / name / f"{LESSON}.ipynb": text for name, text in texts.items()})


def demo(root: Path, jobs: int, mark: bool = False) -> None:
    """With `mark`, and someone at a terminal, it goes on to the marking page."""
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
    if mark and sys.stdin and sys.stdin.isatty() and sys.stdout.isatty():
        from autograder.marking import serve

        print("\nThe written answers are left for you to mark.")
        serve(folder, LESSON)
    else:
        command = shlex.quote(str(Path(sysconfig.get_path("scripts"), "autograder")))
        print(
            f"\nTo mark the written answers: cd {shlex.quote(str(root))} && {command} mark {LESSON}"
        )
