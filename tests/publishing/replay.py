"""Run a lesson's cells and record their results. It runs both natively and in Pyodide."""

import contextlib
import io
import itertools
import json
import sys
import traceback
import types
from unittest import mock

import numpy as np
from scipy.optimize import minimize

from hmmcourse.checking.verdict import examine
from hmmcourse.lesson import exercises
from hmmcourse.plots import style


def drawn(figure):
    """The count, the sum and the largest of the numbers behind each kind of mark on each axes."""
    for axes in figure.axes:
        for arrays in (
            [line.get_xydata() for line in axes.lines],
            [image.get_array() for image in axes.images],
            [dots.get_offsets() for dots in axes.collections],
            [bar.get_bbox().bounds for bar in axes.patches if hasattr(bar, "get_bbox")],
        ):
            values = np.concatenate([[], *(np.ma.filled(a, 0).ravel() for a in arrays)])
            if len(values := values[np.isfinite(values)]):
                print(f"drawn {len(values)} {np.abs(values).sum():.5e} {values.max():.5e}")
        print(*(text.get_text() for text in axes.texts))
    return b""


def clocks():
    """The module `time` and its clocks, made so that a printed timing is the same in every run."""
    tick = map(float, itertools.count()).__next__
    found = {"perf_counter": tick, "process_time": tick}
    return found | {"time": types.SimpleNamespace(**found)}


def briefly(*args, options, **others):
    """A long descent that stops short of the minimum magnifies rounding, on any two processors."""
    return minimize(*args, options=options | {"maxiter": min(options["maxiter"], 12)}, **others)


@mock.patch("scipy.optimize.minimize", briefly)
@mock.patch("hmmcourse.page.bar.progress", lambda items, name: iter(items[:12]))  # likewise
@mock.patch.object(style, "png", lambda draw: drawn(draw()))
@mock.patch("IPython.display.display", lambda *args, **options: None)
@mock.patch("hmmcourse.Lesson.ready", lambda *names: True)  # each check has run already
@mock.patch("hmmcourse.checking.guard.LOOK_EVERY", float("inf"))  # Pyodide has only a wall clock
def replay(job):
    """What each cell prints or draws, and the right answers that fail their visible checks."""
    scope, printed, refused = {"__name__": "__main__"}, [], []
    for source, samples in job["cells"]:
        with contextlib.redirect_stdout(io.StringIO()) as out:
            try:
                exec(source, scope)
            except Exception:
                print(traceback.format_exc())
        printed.append(out.getvalue())
        scope |= {name: fake for name, fake in clocks().items() if name in scope}
        for exercise, label, answer in samples:
            exec(answer, theirs := dict(scope))
            verdict = examine(exercises(job["lesson"])[exercise], theirs[exercise])
            refused += [f"{label}: {verdict.text()}"] * (verdict.status != "passed")
    return {"printed": printed, "refused": refused}


def answer(line):
    return json.dumps(replay(json.loads(line)))


if __name__ == "__main__":
    for line in sys.stdin:
        print(answer(line), flush=True)
