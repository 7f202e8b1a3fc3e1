"""A cell as Python. A magic that only measures or quietens its code is replaced by that code."""

import ast
import re

RUNS_ITS_CODE = ("time", "capture", "prun", "debug", "memit", "snakeviz", "pyinstrument")
OPTIONS = re.compile(r"\A(\s*(-[lsTD] +\S+|--?[a-z][\w-]*)\s+)*\s*")
# IPython takes a cell of one line for a magic even without its `%`, unless it is an assignment.
BARE = re.compile(r"\A\s*(?=(time|timeit|env|pylab|matplotlib|mkdir|run|pip|conda) +[^=, ].*\s*\Z)")
PYLAB = (
    "import numpy, matplotlib; import numpy as np; from matplotlib import pylab, mlab, pyplot; "
    "from matplotlib import pyplot as plt; from matplotlib.pylab import *; from numpy import *"
)
HEADER = re.compile(r"\s*%%(\w+)(.*)")


def parse(source: str) -> list[ast.stmt]:
    """The statements, at the lines where they stand in the cell. Raises SyntaxError."""
    try:
        return ast.parse(source).body
    except SyntaxError:
        lines = source.split("\n")
    start = 0
    for start, line in enumerate(lines):
        if header := HEADER.fullmatch(line):
            if header[1] not in RUNS_ITS_CODE:
                arguments = header[1], header[2].strip(), "\n".join(lines[start + 1 :]) + "\n"
                return ast.parse(f"get_ipython().run_cell_magic{arguments!r}").body
        elif line.strip() and not line.lstrip().startswith("#"):
            break
    from IPython.core.inputtransformer2 import TransformerManager

    rest = re.sub(r"(?m)^(pip|conda) install ", r"%\g<0>", "\n".join(lines[start:]))
    rest = re.sub(r"(?m)^%pylab( +\w+)? *$", PYLAB, BARE.sub(r"\g<0>%", rest))
    tree = ast.parse("\n" * start + TransformerManager().transform_cell(rest))
    return Inline().visit(tree).body


def timed_code(node: ast.AST) -> list[ast.stmt]:
    """The code of `%time code` and its like, as IPython has rewritten them; else nothing."""
    match node:
        case ast.Call(
            func=ast.Attribute(attr="run_line_magic"),
            args=[ast.Constant(value=name), ast.Constant(value=str(code))],
        ) if name in RUNS_ITS_CODE:
            try:
                body = parse(OPTIONS.sub("", code))
            except SyntaxError:
                return []
            for part in (part for statement in body for part in ast.walk(statement)):
                ast.copy_location(part, node)
            return body
    return []


class Inline(ast.NodeTransformer):
    def visit_Expr(self, node: ast.Expr) -> ast.AST | list[ast.stmt]:
        return timed_code(node.value) or node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        code = timed_code(node)
        return code[0].value if len(code) == 1 and isinstance(code[0], ast.Expr) else node
