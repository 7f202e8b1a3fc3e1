"""Three hundred submissions of every kind, killed halfway and resumed."""

import contextlib
import itertools
import subprocess

import psutil
import pytest

from tests.grading.classroom import Classroom
from tests.grading.submissions import LESSON, canvas_download, rows


def run(room, download, kill_at=None):
    """The most memory that the grader and its pool held together, without the students' code."""
    grader, most = room.start("grade", LESSON, download, "--jobs", 2), 0
    while True:
        with contextlib.suppress(psutil.Error):
            main = psutil.Process(grader.pid)
            most = max(most, sum(p.memory_info().rss for p in [main, *main.children()]))
        if kill_at and len(list(room.root.glob("autograded/*"))) >= kill_at:
            grader.kill()
        with contextlib.suppress(subprocess.TimeoutExpired):
            assert grader.wait(0.05) == (-9 if kill_at else 0)
            return most


@pytest.mark.slow
def test_a_class_of_three_hundred(tmp_path):
    kinds, memory = rows(plots=30), {}
    order = sorted(kinds, key=lambda label: label not in ("many plots", "huge result"))
    for size, kill_at in [(30, None), (300, None), (300, 130)]:
        room = Classroom(tmp_path / f"{size}-{kill_at}")
        students = [kinds[label] for label in itertools.islice(itertools.cycle(order), size)]
        (download := room.root / "download.zip").write_bytes(canvas_download(students))
        if kill_at:
            run(room, download, kill_at)
        memory[size, kill_at] = run(room, download) >> 20
        expected = {f"student_{1000 + k}": row.score for k, row in enumerate(students)}
        assert room.scores() == expected
    print(f"peak MB: {memory}")
    assert memory[300, None] < 1.3 * memory[30, None]
