"""A Gradescope autograder with the same judge: building the zip, and what runs inside it."""

import io
import json
import sys
import zipfile
from pathlib import Path
from typing import Any

from nbformat import v4

from autograder import package
from autograder.assess import Record, Task, assess
from autograder.collect import Submission, listing
from autograder.sandbox.confine import warning
from hmmcourse.notebook import files


def bundle(task: Task, target: Path) -> None:
    templates = package.INSTRUCTOR / "templates"
    settings = {"lesson": task.lesson, "seed": task.seed, "time_factor": task.time_factor}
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


def run(root: Path) -> None:
    source = root / "source"
    task = Task(
        source=files.read(source / "source.ipynb"),
        blank=files.read(source / "blank.ipynb"),
        secrets=(root,),
        **json.loads((source / "task.json").read_text()),
    )
    print(warning())
    with task.judge() as judge:
        submission = Submission("student", entries=listing(root / "submission"))
        submission.entries = [e for e in submission.entries if not e.name.endswith("/")]
        record = assess(task, judge, submission).record
    files.write(root / "results" / "results.json", json.dumps(results(record), indent=1))


if __name__ == "__main__":
    run(Path(sys.argv[1]))
