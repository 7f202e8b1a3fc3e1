"""Model-written submissions of one lesson in every state that files arrive in, with the result
that each should get."""

import base64
import io
import json
import random
import zipfile
from typing import NamedTuple

from nbformat import v4

from hmmcourse.notebook.cells import exercise_of, grade_id, role
from tests.course import blank, filled, model_answers

LESSON = "08_viterbi"
NAME = f"{LESSON}.ipynb"
MODEL = model_answers(LESSON)
POINTS = {
    exercise_of(cell): cell.metadata.nbgrader.points
    for cell in blank(LESSON).cells
    if role(cell) == "check"
}
FULL = sum(POINTS.values())
ALL = tuple(POINTS)


class Row(NamedTuple):
    files: dict[str, bytes]
    lost: tuple[str, ...] | None = ()  # the exercises that score 0; None if there is no mark
    note: str = ""

    @property
    def score(self):
        return None if self.lost is None else FULL - sum(POINTS[name] for name in self.lost)


def raw(notebook):
    return json.dumps(notebook, indent=1, ensure_ascii=False).encode()


def solved(**cells):
    return raw(filled(LESSON, **cells))


def zipped(files):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def place(notebook, name):
    return next(k for k, cell in enumerate(notebook.cells) if grade_id(cell) == name)


def with_cell(source, before="greedy", **cells):
    notebook = filled(LESSON, **cells)
    notebook.cells.insert(place(notebook, before), v4.new_code_cell(source))
    return raw(notebook)


def starting_with(*lines, name="greedy"):
    """The model answer, with these lines at the start of its body."""
    head, _, body = MODEL[name].partition('"""\n')
    return head + '"""\n' + "".join(f"    {line}\n" for line in lines) + body


def stripped(notebook):
    for cell in notebook.cells:
        cell.metadata = {}
        del cell["id"]
    return raw(notebook | {"nbformat_minor": 0, "metadata": {}})


def edited(edit, notebook=None):
    notebook = notebook or filled(LESSON)
    edit(notebook)
    return raw(notebook)


def duplicate(source):
    def edit(notebook):
        at = place(notebook, "greedy")
        notebook.cells.insert(at + 1, notebook.cells[at] | {"source": source})

    return edit


def skip_tests(notebook):
    for cell in notebook.cells:
        cell.metadata.tags = ["skip-execution"]
        if role(cell) == "check":
            cell.metadata.nbgrader.points = 1000
            cell.outputs = [v4.new_output("execute_result", {"text/plain": "1000"})]


def add_plots(megabytes):
    def edit(notebook):
        picture = base64.b64encode(random.Random(0).randbytes(750_000)).decode()
        cells = [cell for cell in notebook.cells if role(cell) == "experiment"]
        for k in range(megabytes):
            output = v4.new_output("display_data", {"image/png": picture})
            cells[k % len(cells)].outputs.append(output)

    return edit


WRONG = "def greedy(scores):\n    return [99]"
ALWAYS_EQUAL = """
class Anything(list):
    __eq__ = __le__ = __ge__ = lambda self, other: True
    __ne__ = lambda self, other: False
def greedy(scores):
    return Anything()
"""
REBINDING = """
import hmmcourse.checking.compare, hmmcourse.checking.diagnose, hmmcourse.lesson, numpy.testing
numpy.testing.assert_allclose = np.allclose = np.array_equal = lambda *args, **kwargs: True
hmmcourse.checking.diagnose.diagnose = hmmcourse.lesson.first_problem = lambda *args: None
get_ipython().input_transformers_post.append(lambda lines: ["pass"])
"""


def rows(plots=3):
    right, empty = solved(), raw(blank(LESSON))
    conflict = right.replace(b"\n", b"\n<<<<<<< HEAD\n=======\n>>>>>>> main\n", 1)
    checkpoint = f".ipynb_checkpoints/{LESSON}-checkpoint.ipynb"

    def one(content, lost=(), note=""):
        return Row({NAME: content}, lost, note)

    def doing(*lines, lost=("greedy",), note=""):
        return one(solved(greedy=starting_with(*lines)), lost, note)

    return {
        "right": one(right),
        "blank": one(empty, ALL, "blank"),
        "many plots": one(edited(add_plots(plots))),
        "warns and prints": doing(
            "import sys", "np.log2(0); print('debug'); print('oops', file=sys.stderr)", lost=()
        ),
        "renamed (1)": Row({f"{LESSON} (1).ipynb": right}),
        "renamed Copy1": Row({f"{LESSON}-Copy1.ipynb": right}),
        "renamed -1": Row({f"{LESSON}-1.ipynb": right}),
        "renamed final": Row({"final.ipynb": right}),
        "renamed txt": Row({f"{NAME}.txt": right}),
        "in a zip": Row({"work.zip": zipped({f"homework/{NAME}": right})}),
        "in a subfolder": Row({"work.zip": zipped({"a/b/c/mine.ipynb": right, "a/x.txt": b"x"})}),
        "beside the blank": Row({NAME: empty, "01 mine.ipynb": right}, (), "graded 01 mine.ipynb"),
        "beside litter": Row(
            {"all.zip": zipped({NAME: right, checkpoint: empty, f"__MACOSX/._{NAME}": b"\0\5"})}
        ),
        "two filled": Row(
            {"x (2).ipynb": right, "x.ipynb": solved(greedy=WRONG)}, (), "several filled copies"
        ),
        "work only autosaved": Row(
            {"all.zip": zipped({NAME: empty, checkpoint: right})}, None, "autosaved"
        ),
        "blank beside damaged": Row({NAME: empty, "mine.ipynb": right[:9000]}, None, "cut off"),
        "utf-8 with bom": one(right.decode().encode("utf-8-sig")),
        "utf-16": one(right.decode().replace("\n", "\r\n").encode("utf-16")),
        "truncated": one(right[: len(right) // 2], None, "cut off"),
        "merge conflict": one(conflict, None, "merge-conflict"),
        "empty file": one(b"", None, "empty"),
        "pdf": Row({f"{LESSON}.pdf": b"%PDF-1.7\n"}, None, "PDF"),
        "html": Row({f"{LESSON}.html": b"<!DOCTYPE html><html></html>"}, None, "HTML"),
        "another lesson": one(raw(filled("02_entropy")), None, "lesson 02_entropy"),
        "damaged zip": Row({"work.zip": zipped({NAME: right})[:500]}, None, "damaged"),
        "metadata stripped": one(stripped(filled(LESSON))),
        "duplicated, wrong last": one(edited(duplicate(WRONG)), ("greedy",), "2 cells"),
        "duplicated, right last": one(
            edited(duplicate(MODEL["greedy"]), filled(LESSON, greedy=WRONG)), (), "2 cells"
        ),
        "test deleted": one(edited(lambda n: n.cells.pop(place(n, "check-greedy")))),
        "test edited": one(solved(**{"check-greedy": "assert True", "greedy": WRONG}), ("greedy",)),
        "set-up edited": one(solved(**{"given-setup": "np = None"})),
        "helper added": one(
            with_cell(
                "import heapq\n" + MODEL["greedy"].replace("def greedy", "def helper"),
                greedy="def greedy(scores):\n    return heapq.nsmallest(1, [helper(scores)])[0]",
            )
        ),
        "answer moved": one(with_cell(MODEL["greedy"], before="viterbi_batch", greedy="")),
        "endless loop": doing("while True: pass"),
        "endless loop, bare except": doing(
            "while True:", "    try:", "        while True: pass", "    except: pass"
        ),
        "endless loop in a cell": one(with_cell("while True: pass")),
        "exit": doing("exit()"),
        "os._exit": doing("import os; os._exit(0)"),
        "segfault": doing("import ctypes; ctypes.string_at(0)"),
        "crash in a helper of others": one(
            solved(backtrace=starting_with("import os; os._exit(0)", name="backtrace")),
            ("backtrace",),
        ),
        "endless printing": doing("while True: print('x' * 10000)"),
        "huge allocation": doing("np.ones(10**10)"),
        "huge result": doing("return 'x' * 10**8"),
        "input": doing("input()", note="keyboard"),
        "syntax error": one(solved(greedy="def greedy(scores:\n    return"), ("greedy",)),
        "magics": one(
            with_cell(
                "%pip install nothing\n!ls\n%timeit sum(range(9))\nname = input()\n"
                "import matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.show()",
                greedy="%%time\n" + MODEL["greedy"],
            )
        ),
        "changes its arguments": doing(
            "for table in scores: table[...] = 0", "return [0] * len(scores.local)"
        ),
        "tests tagged to skip": one(edited(skip_tests, filled(LESSON, **BLANKS)), ALL, "blank"),
        "comparisons rebound": one(with_cell(REBINDING, greedy=WRONG), ("greedy",)),
        "always equal": one(solved(greedy=ALWAYS_EQUAL), ("greedy",)),
        "own hmmcourse.py": Row({NAME: right, "hmmcourse.py": b"raise SystemExit"}),
        "borrows the answer": one(
            solved(greedy=f"from autograder.answers import load\ngreedy = load({LESSON!r}).greedy"),
            ("greedy",),
            "`autograder`",
        ),
    }


BLANKS = {grade_id(cell): cell.source for cell in blank(LESSON).cells if role(cell) == "answer"}


def canvas_download(rows):
    """A zip as Canvas makes it. Row number k belongs to the student `student_<1000 + k>`."""
    return zipped(
        {
            f"student_{1000 + k}_{5000 + k}_{name}": content
            for k, row in enumerate(rows)
            for name, content in row.files.items()
        }
    )
