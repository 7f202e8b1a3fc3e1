"""Set aside a submission that should not count. Nothing is deleted."""

import shutil
from collections.abc import Sequence

from autograder import report
from autograder.course import Folder
from autograder.grading.record import Ledger, task_for


def set_aside(ledger: Ledger, student: str) -> None:
    """The record goes last, so that after a kill the command can be run again."""
    folder, lesson = ledger.folder, ledger.lesson
    if submission := ledger.submission(student):
        notebook = submission.notebooks[0]
        for grade in notebook.grades:
            if grade.manual_score is None:
                grade.auto_score = None
        by_hand = any(g.manual_score is not None or g.extra_credit for g in notebook.grades)
        if not (by_hand or any(comment.manual_comment for comment in notebook.comments)):
            ledger.gradebook.remove_submission(lesson, student)
        ledger.gradebook.db.commit()
    target = ledger.withdrawals(student)[-1]
    target.mkdir(parents=True)
    for step in ("submitted", "autograded", "feedback"):
        if (own := folder.file(step, lesson, student).parent).exists():
            shutil.move(own, target / step)
            if not any(own.parent.iterdir()):
                own.parent.rmdir()
    shutil.move(ledger.records / f"{student}.json", target)


def withdraw(folder: Folder, lesson: str, students: Sequence[str], unreadable: bool) -> None:
    """With `unreadable`, also everyone whose files held no notebook of this lesson."""
    task = task_for(folder, lesson)
    with folder.only_writer(), folder.gradebook() as gradebook:
        ledger = Ledger(folder, lesson, gradebook)
        if unknown := set(students) - set(ledger.students()):
            raise ValueError(f"{report.paths(ledger)[0]} has no student {min(unknown)!r}")
        records = filter(None, map(ledger.record, ledger.students() if unreadable else ()))
        chosen = {*students, *(r.student for r in records if r.status == "unreadable")}
        if not chosen:
            raise ValueError("that is no one; name the students as the table of marks does")
        for student in sorted(chosen):
            set_aside(ledger, student)
        report.publish(ledger, task)
    print(f"Moved to {folder.root / 'withdrawn'}:", *sorted(chosen), sep="\n  ")
    print("Grading their files again brings them back, with any manual marks.")
