"""What the visible check and the grader make of sample answers.

Each file is named after a lesson. An answer in it starts with a line such as
`# %% wrong viterbi_step: previous is not made a column`, or `# %% right backtrace: recursion`,
and takes the place of that exercise's cell in a notebook that is otherwise right.
"""

import argparse
import contextlib
import io
import linecache
import re
import statistics
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from nbformat import NotebookNode

from autograder.answers import SOLUTIONS, fill, model_answers
from autograder.build import release
from autograder.grading.judge import Judge
from autograder.grading.trial import Mark
from hmmcourse.checking.verdict import Verdict, examine
from hmmcourse.checks import exercises
from hmmcourse.notebook import files
from hmmcourse.notebook.cells import role
from hmmcourse.notebook.merge import merge

SAMPLES = Path(__file__).parents[1] / "tests" / "diagnoses" / "samples"
HEADING = re.compile(r"(?m)^# %% (wrong|right) (\w+): *(.*)\n")


class Sample(NamedTuple):
    kind: str  # "wrong" or "right"
    exercise: str
    label: str
    source: str


class Result(NamedTuple):
    sample: Sample
    verdict: Verdict
    check_seconds: float  # of CPU time
    mark: Mark
    grading_seconds: float  # by the clock, since several processes share the work


def samples(path: Path) -> list[Sample]:
    try:
        _, *pieces = HEADING.split(path.read_text(encoding="utf-8-sig"))
    except UnicodeDecodeError:
        raise SystemExit(f"{path} is not UTF-8 text") from None
    if not pieces:
        raise SystemExit(f"{path} has no line such as `# %% wrong NAME: label`")
    return [Sample(*pieces[k : k + 4]) for k in range(0, len(pieces), 4)]


def run_cell(source: str, namespace: dict[str, Any]) -> None:
    """As a notebook would: the text is kept for tracebacks, and an error ends only the cell."""
    filename = f"<cell {len(linecache.cache)}>"
    linecache.cache[filename] = (len(source), None, source.splitlines(True), filename)
    with contextlib.suppress(Exception), contextlib.redirect_stdout(io.StringIO()):
        exec(compile(source, filename, "exec"), namespace)


class Desk:
    """A student's kernel, in which a lesson has been run with the model answers."""

    def __init__(self, lesson: str, solution: NotebookNode) -> None:
        self.exercises, self.namespace = exercises(lesson), dict[str, Any](__name__="__main__")
        for cell in solution.cells:
            if role(cell) in ("given", "example", "answer"):
                run_cell(cell.source, self.namespace)

    def check(self, sample: Sample) -> tuple[Verdict, float]:
        """The verdict, and the CPU time that it took."""
        before, name = dict(self.namespace), sample.exercise
        del self.namespace[name]
        run_cell(sample.source, self.namespace)
        began, function = time.process_time(), self.namespace.get(name)
        with contextlib.redirect_stdout(io.StringIO()):
            verdict = examine(self.exercises[name], function, lesson=self.exercises.values())
        self.namespace.clear()
        self.namespace.update(before)
        return verdict, time.process_time() - began


def results(path: Path, seed: int, share: float, only: str) -> Iterator[Result]:
    lesson = path.stem
    chosen = [sample for sample in samples(path) if re.search(only, sample.exercise)]
    if not chosen:
        return
    solution = files.read(SOLUTIONS / lesson / f"{lesson}.ipynb")
    desk, blank, right = Desk(lesson, solution), release(solution), model_answers(solution)
    with Judge(lesson, solution, seed, slip_share=share) as judge:
        for sample in chosen:
            if sample.exercise not in right:
                raise SystemExit(f"{path}: {lesson} has no exercise {sample.exercise}")
            notebook = fill(blank, right | {sample.exercise: sample.source})
            slots = merge(notebook.cells, blank.cells).slots
            began = time.perf_counter()
            [mark] = judge.marks(slots, only=[sample.exercise])
            seconds = time.perf_counter() - began
            yield Result(sample, *desk.check(sample), mark, seconds)


def entry(lesson: str, result: Result) -> str:
    sample, mark = result.sample, result.mark
    return (
        f"## {lesson}, {sample.kind} {sample.exercise}: {sample.label}\n\n"
        f"```python\n{sample.source.strip()}\n```\n\n"
        f"The check, in {result.check_seconds:.2f} s:\n\n```\n{result.verdict.text()}\n```\n\n"
        f"The grader, in {result.grading_seconds:.2f} s: {mark.score:g} of {mark.points:g}; "
        f"{mark.mistake or 'no name'}\n\n```\n{mark.report}\n```\n"
    )


def totals(found: Sequence[Result]) -> Iterator[str]:
    """Whether what is said is true takes a reader; these are the counts that need none."""
    wrong = [result for result in found if result.sample.kind == "wrong"]
    right = [result for result in found if result.sample.kind == "right"]
    causes = [[f for f in result.verdict.findings if f.label != "note"] for result in wrong]
    counts = {
        "are told a cause": sum(map(bool, causes)),
        "are shown a line to repair": sum(any(f.line for f in told) for told in causes),
        "pass the visible check": sum(result.verdict.status == "passed" for result in wrong),
        "get full marks": sum(result.mark.score == result.mark.points for result in wrong),
        "score zero": sum(result.mark.score == 0 for result in wrong),
    }
    for what, count in counts.items() if wrong else ():
        yield f"{count} of {len(wrong)} wrong answers {what} ({count / len(wrong):.0%})"
    whole = sum(r.verdict.status == "passed" and r.mark.score == r.mark.points for r in right)
    yield f"{whole} of {len(right)} right answers pass the check and get full marks"
    for what, seconds in {
        "A failing check": [r.check_seconds for r in found if r.verdict.status != "passed"],
        "A passing check": [r.check_seconds for r in found if r.verdict.status == "passed"],
        "Grading one answer": [r.grading_seconds for r in found],
    }.items():
        if seconds:
            yield f"{what}: median {statistics.median(seconds):.2f} s, most {max(seconds):.2f} s"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.diagnoses", description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, help="such as 08_viterbi.txt")
    parser.add_argument("--seed", type=int, default=0, help="of the hidden tests")
    parser.add_argument("--slip-share", type=float, default=0.5)
    parser.add_argument("--only", default="", help="a pattern for the exercises' names")
    args, found = parser.parse_args(), []
    for path in args.files:
        if not path.is_file() or path.stem not in files.lessons_in(SOLUTIONS):
            parser.error(f"{path} is not a file named after a lesson")
    for path in args.files:
        for result in results(path, args.seed, args.slip_share, args.only):
            print(entry(path.stem, result), flush=True)
            found.append(result)
    print("## Totals\n", *(f"- {line}" for line in totals(found)), sep="\n")


if __name__ == "__main__":
    main()
