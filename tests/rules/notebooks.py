"""Model-written notebooks of lesson 2 that differ in how they answer its first exercise."""

from nbformat import v4

from hmmcourse.notebook import files
from hmmcourse.notebook.cells import grade_id, role
from hmmcourse.notebook.merge import merge
from tests.course import blank
from tests.grading.submissions import place, raw

LESSON, NAME = "02_entropy", "entropy"
SUM = "-sum(s * log2(s) for s in p.values() if s > 0)"
WRONG = "def entropy(p):\n    return 0.5"


def answer(*lines, result=SUM):
    return "\n    ".join(["def entropy(p):", *lines, f"return {result}"])


RIGHT = answer()


def rarely(*lines):
    """A right answer with these lines on a branch that only hidden tests take."""
    return answer("if min(p.values()) < 1e-7 or len(p) > 100:", *(f"    {x}" for x in lines))


def notebook(source=RIGHT, before=(), after=(), later=(), setup="", experiment=""):
    """`before` and `after` are cells next to the answer, and `later` ones end the notebook."""
    found = v4.new_notebook()
    found.cells = [type(cell)(cell) for cell in blank(LESSON).cells]
    at = place(found, NAME)
    found.cells[at].source = source
    next(c for c in found.cells if grade_id(c) == "given-setup").source += f"\n{setup}"
    next(c for c in found.cells if role(c) == "experiment").source += f"\n{experiment}"
    found.cells[at : at + 1] = [*code(before), found.cells[at], *code(after)]
    found.cells += code(later)
    return found


def copied(source):
    """With a copy of the answer's cell at the end, ids and all, that holds this instead."""
    found = notebook()
    cell = found.cells[place(found, NAME)]
    found.cells.append(type(cell)(cell, source=source, id="copy"))
    return found


def code(sources):
    return [v4.new_code_cell(source) for source in ([sources] if type(sources) is str else sources)]


def merged(found, lesson=LESSON):
    return merge(files.parse(raw(found), lesson), blank(lesson).cells)


STALE = "assert False\n" + WRONG
HELPER = "def bits(s):\n    return -s * log2(s) if s else 0"
WITH_HELPER = answer(result="sum(map(bits, p.values()))")
OPTIONAL = "try:\n    import pandas_ as pd\nexcept ImportError:\n    pd = None"

# These work in a student's kernel, so they pass the check and earn their marks.
WORKING = {
    "capture above time": notebook(f"%%capture\n%%time\n{RIGHT}"),
    "magics below a title": notebook(
        f"#@title Mine\n\n%%capture --no-stderr out\n%%prun -s time\n{RIGHT}"
    ),
    "time in the function": notebook(answer("values = list(p.values())", "%time sorted(values)")),
    "timed assignments": notebook(
        answer(f"h = %time {SUM}", "%time g = h", "%timeit h", result="g")
    ),
    "shell lines": notebook(f"!echo a\n%pip install nothing\n{answer('!echo b')}\nlog2?"),
    "await": notebook(
        answer(result=f"{SUM} * one"), before="import asyncio\none = await asyncio.sleep(0, 1)"
    ),
    "old attempt after assert False": notebook(after=STALE),
    "old attempt after raise": notebook(after=f"raise KeyboardInterrupt\nlog2 = abs\n{WRONG}"),
    "old attempt after a stray word": notebook(after="STOP\nsum = 0\ndel entropy"),
    "old attempt switched off": notebook(after=f"%%script false\n{WRONG}"),
    "old attempt with pandas": notebook(before=answer("import pandas_")),
    "a failing test above the answer": notebook(f"print(gone)\n{HELPER}\n{WITH_HELPER}"),
    "redefined after a look at the corpus": notebook(
        WRONG, after=f"size = len(english.tokens)\nprint(size)\n{RIGHT}"
    ),
    "mended further down": notebook(WRONG, later=RIGHT),
    "spoilt further down": notebook(later=WRONG),
    "helper further down": notebook(WITH_HELPER, later=HELPER),
    "cells run out of order": notebook(f"@keep\n{RIGHT}", later="def keep(f):\n    return f"),
    "unused import": notebook(f"import pandas_ as pd, math\n{RIGHT.replace('log2', 'math.log2')}"),
    "scratch work with other things": notebook(
        later=["import pandas_ as pd\npd.read_csv('mine.csv')", "np.save('x', english.tokens)"]
    ),
    "fallback": notebook(
        "try:\n    from numba_ import jit\nexcept ImportError:\n"
        f"    jit = lambda f: f\n@jit\n{RIGHT}"
    ),
    "fallback by a flag": notebook(
        "import importlib.util\nFAST = importlib.util.find_spec('numba_') is not None\n"
        + answer("if FAST:", "    import numba_")
    ),
    "fallback round a helper": notebook(
        answer("try:", "    fast(p)", "except ImportError:", "    pass"),
        before="def fast(p):\n    import numba_",
    ),
    "fallback on None": notebook(
        answer("if pd is not None:", "    fast(p)"), before=[OPTIONAL, "def fast(p):\n    pd.x"]
    ),
    "progress bar and display": notebook(
        "from IPython.display import display\nfrom tqdm.auto import tqdm\n"
        + answer("display(list(tqdm(p)))")
    ),
    "fallback for a newer name": notebook(
        "import math\n" + answer("if hasattr(math, 'sumprod'):", "    math.sumprod([], [])")
    ),
    "fallback inside the function": notebook(
        answer(
            "try:",
            "    from itertools import batched",
            "except ImportError:",
            "    batched = lambda items, n: items",
            "batched(p, 2)",
        )
    ),
    "experiment on a text of their own": notebook(
        experiment="greek = data.load('greek.txt')\nwords = greek.tokens"
    ),
    "import for annotations": notebook(
        "import typing\nif typing.TYPE_CHECKING:\n    import pandas_\n"
        + RIGHT.replace("(p)", "(p: pandas_.Series)")
    ),
    "import through importlib": notebook(
        answer("import importlib", "log2 = importlib.import_module('math').log2")
    ),
    "module that a cell writes": notebook(
        f"from mine import bits\n{WITH_HELPER}",
        before=["%%writefile mine.py\nfrom math import log2", f"%%writefile -a mine.py\n{HELPER}"],
    ),
    "file that a cell writes": notebook(
        answer(result=f"{SUM} * np.load('one.npy')"), before="np.save('one.npy', 1.0)"
    ),
    "temporary file": notebook(answer("import tempfile", "tempfile.TemporaryFile().close()")),
    "threads": notebook(
        f"from concurrent.futures import ThreadPoolExecutor\n{HELPER}\n"
        + answer(
            "with ThreadPoolExecutor(2) as pool:",
            "    h = sum(pool.map(bits, p.values()))",
            result="h",
        )
    ),
    "threads of multiprocessing": notebook(
        f"from multiprocessing.pool import ThreadPool\n{HELPER}\n"
        + answer(
            "with ThreadPool(2) as pool:", "    h = sum(pool.map(bits, p.values()))", result="h"
        )
    ),
    "recursion as deep as a kernel's": notebook(
        f"def down(n):\n    return n and down(n - 1)\n{answer('down(2000)')}"
    ),
    "local names like an experiment's": notebook(
        answer("def english(text):", "    return [czech for czech in text]", "english('a')")
    ),
    "star import": notebook(f"from math import *\n{answer('fsum([e])')}"),
    "global set by a function": notebook(
        f"def prepare():\n    global one\n    one = 1\nprepare()\n{answer(result=f'{SUM} * one')}"
    ),
    "helper in the set-up cell": notebook(WITH_HELPER, setup=HELPER),
    "table filled in the set-up cell": notebook(
        answer(result=f"{SUM} * ones['a']"), setup="ones = {}\nfor key in 'ab':\n    ones[key] = 1"
    ),
    "helper in an experiment": notebook(WITH_HELPER, experiment=HELPER),
    "given name changed": notebook(answer(result=f"{SUM} * inf"), setup="inf = 1"),
    "helper that waits": notebook(
        WITH_HELPER, before="if lesson.ready():\n    " + HELPER.replace("\n", "\n    ")
    ),
    "copy of the answer further down": copied(WRONG),
    "copy that holds scratch work": copied("log2 = 3"),
    "their name above the answer": notebook(
        "import getpass, os\nME = getpass.getuser() + os.environ['PATH']\n" + answer("ME")
    ),
    **{
        f"mended below {label}": notebook(WRONG, after=[first, f"{then}\n{RIGHT}"])
        for label, first, then in [
            ("a timing", "old = %timeit -o entropy({})", "print(old.best)"),
            ("captured output", "%%capture said\nprint(1)", "print(said.stdout)"),
            ("the history", "1", "print(_, Out[1])"),
            ("a look at the machine", "import os", "print(os.environ['MINE_ALONE'])"),
        ]
    },
    "variable set by a magic": notebook(rarely("os.environ['LOUD']"), "import os\n%env LOUD=0"),
    "folder made by a command": notebook(rarely("np.save('a/b/c', 1)"), "!mkdir -p a/b"),
    "magic without its sign": notebook(answer(result=f"{SUM} * one"), before="time one = 1"),
    "variable with a magic's name": notebook(answer("len(run)"), before="run = %pwd"),
    "pylab": notebook(answer("where([1])"), before=["%pylab inline", "from builtins import sum"]),
    "display with a handle": notebook(answer("display(1, display_id=True).update(2)")),
    "answer that waits": notebook("if lesson.ready():\n    " + RIGHT.replace("\n", "\n    ")),
    "import in an experiment that waits": notebook(
        answer("math.pi"), experiment="if lesson.ready():\n    import math\n    mine = entropy({})"
    ),
    "setting made in an experiment": notebook(
        answer(result=f"{SUM} * mine['one']"), setup="mine = {}", experiment="mine['one'] = 1"
    ),
    "old f-strings": notebook(answer("""f"{p!r:>{9}} {'a'} {{'\\n'}} {p['a'] if 0 else 1:#x}" """)),
}

# These may work in a student's kernel too, but not when marked: the notebook, and the cause.
REFUSED = {
    "package": (notebook(f"import pandas_ as pd\n{answer('pd.Series(p)')}"), "`pandas_`"),
    "package in a helper": (
        notebook(rarely("tidy(p)"), before="def tidy(p):\n    from polars_ import Series"),
        "`polars_`",
    ),
    "package by a made name": (
        notebook(answer("import importlib", "importlib.import_module('pan' + 'das_')")),
        "`pandas_`",
    ),
    "package with no real fallback": (
        notebook(
            f"try:\n    import pandas_ as pd\nexcept ImportError:\n    pass\n{answer('pd.x')}"
        ),
        "`pandas_`",
    ),
    "package that may be None": (notebook(rarely("pd.x"), before=OPTIONAL), "`pandas_`"),
    "own module": (notebook(f"from helpers import bits\n{WITH_HELPER}"), "`helpers`"),
    "own module, all of it": (notebook(f"from helpers import *\n{WITH_HELPER}"), "`helpers`"),
    "own script": (notebook(WITH_HELPER, before="%run helpers.py"), "helpers.py"),
    "own file": (notebook(rarely("open('table.csv').read()")), "table.csv"),
    "own file, by a made name": (
        notebook(answer("table"), before="table = np.loadtxt('table' + '.csv')"),
        "table.csv",
    ),
    "pool": (
        notebook("import multiprocessing as mp\n" + answer("mp.Pool(2).map(abs, [1])")),
        "process",
    ),
    "pool for large inputs": (
        notebook(
            rarely("ProcessPoolExecutor(1).submit(abs, 1)"),
            setup="from concurrent.futures import ProcessPoolExecutor",
        ),
        "process",
    ),
    "output of a command": (notebook(answer("found"), before="found = !echo 1"), "process"),
    "environment variable": (notebook(rarely(*["os.environ['MINE']"] * 2), "import os"), "`MINE`"),
    "last output": (notebook(answer("one"), before=["1", "one = _"]), "a cell's output"),
    "result of a magic": (
        notebook(answer("best"), before="timed = %timeit -o 1\nbest = timed.best"),
        "a magic",
    ),
    "keyboard": (notebook(answer("base"), before="base = int(input())"), "keyboard"),
    "quotes in an f-string": (notebook(answer('d = {"a": 1}', 'f"{d["a"]}"')), "Python 3.12"),
    "newer syntax in a given cell": (
        notebook(WITH_HELPER, setup=f"{HELPER}\nx = f'{{'a'}}'"),
        "Python 3.12",
    ),
    "type parameters": (
        notebook(WITH_HELPER, before=HELPER.replace("bits", "bits[T]")),
        "Python 3.12",
    ),
    "experiment's variable": (notebook(rarely("len(frequencies)")), "`frequencies`"),
    "experiment's variable, at a remove": (
        notebook(rarely("size"), later="size = len(english.tokens)"),
        "`english`",
    ),
}
# The grader may be new enough for these.
NEWER = {
    "newer function": (notebook("import math\n" + rarely("math.sumprod([], [])")), "math.sumprod"),
    "newer import": (
        notebook(rarely("batched(p, 2)"), setup="from itertools import batched"),
        "batched",
    ),
}
