"""A Gradescope autograder with the same judge: building the zip, and what runs inside it."""

import contextlib
import io
import json
import os
import stat
import sys
import time
import zipfile
from pathlib import Path
from typing import Any

from nbformat import v4

from autograder import package
from autograder.grading.assess import Record, Task, assess
from autograder.grading.collect import Submission, listing
from autograder.sandbox import landlock
from hmmcourse.notebook import files

SECONDS = 540  # Gradescope gives 0 to a run that reaches its limit, by default ten minutes


def bundle(task: Task, target: Path) -> None:
    templates = package.INSTRUCTOR / "templates"
    settings = {key: getattr(task, key) for key in ("lesson", "seed", "time_factor", "slip_share")}
    content: dict[str, bytes | str] = {
        **package.code_of(package.STUDENT),
        **package.code_of(package.INSTRUCTOR),
        "setup.sh": (templates / "setup.sh").read_text(),
        "run_autograder": (templates / "run_autograder.sh").read_text(),
        "requirements.txt": "\n".join(package.requirements(grading=True)),
        "task.json": json.dumps(settings),
        "source.ipynb": v4.writes(task.source),
        "blank.ipynb": v4.writes(task.blank),
    }
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, data in content.items():
            info = zipfile.ZipInfo(name)
            info.create_system = 3  # Unix, so that the modes count
            info.external_attr = (
                0o100755 if name in ("setup.sh", "run_autograder") else 0o100644
            ) << 16
            archive.writestr(info, data, zipfile.ZIP_DEFLATED)
    files.write(target, out.getvalue())


def results(record: Record) -> dict[str, Any]:
    """Students see at once whether their file could be read, and the marks once published."""
    common = {"output_format": "text", "test_output_format": "text", "stdout_visibility": "hidden"}
    if record.status != "graded":  # Gradescope has no way to give no score
        text = f"NOT GRADED: {'; '.join(record.notes)}. Please submit your notebook again."
        return common | {"score": 0, "output": text, "visibility": "visible"}
    tests = [
        {
            "name": mark.exercise,
            "number": str(number),
            "score": mark.score,
            "max_score": mark.points,
            "status": "passed" if mark.score == mark.points else "failed",
            "output": mark.report,
            "visibility": "after_published",
        }
        for number, mark in enumerate(record.marks, 1)
    ]
    return common | {
        "output": "\n".join(["Your notebook was read.", *record.notes]),
        "tests": tests,
    }


def for_instructor(record: Record, protection: str) -> list[str]:
    """What students are not shown."""
    state = f"NOT FULL: {protection}" if protection else "full"
    doubts = [mark for mark in record.marks if mark.environment]
    return [
        f"Isolation: {state}.",
        *(f"The loss in {m.exercise} may be the environment's. {m.environment}" for m in doubts),
    ]


def close_to_others(root: Path) -> None:
    """Leave other users the libraries, and nothing of the answers, the seed or the results."""
    source = root / "source"
    public = (source, source / "venv", source / "hmmcourse")
    for path in [root, *root.iterdir(), *source.iterdir()]:
        closed = stat.S_IWOTH if path == root or path in public else stat.S_IRWXO
        if not path.is_symlink():
            path.chmod(path.stat().st_mode & ~closed)


def run(root: Path, seconds: float = SECONDS) -> None:
    until, source = time.monotonic() + seconds, root / "source"
    task = Task(
        source=files.read(source / "source.ipynb"),
        blank=files.read(source / "blank.ipynb"),
        secrets=(root,),
        **json.loads((source / "task.json").read_text()),
    )
    (root / "results").mkdir(exist_ok=True)
    if sys.platform == "linux" and os.geteuid() == 0 and not landlock.version():
        with contextlib.suppress(OSError):  # the judge reports what has stayed open
            close_to_others(root)
    with task.judge() as judge:
        judge.until = until
        submission = Submission("student", entries=listing(root / "submission"))
        submission.entries = [e for e in submission.entries if not e.name.endswith("/")]
        record = assess(task, judge, submission).record
        notes = for_instructor(record, judge.protection)
    print(*notes, sep="\n")
    found = results(record) | {"extra_data": {"notes": notes}}
    files.write(root / "results" / "results.json", json.dumps(found, indent=1))


if __name__ == "__main__":
    run(Path(sys.argv[1]))
