"""An answer as a set of features that renaming, reordering and new comments leave alone.

Code gives runs of syntax nodes, each within one statement; prose gives runs of words.
"""

import ast
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from hmmcourse.notebook.code import parsed

NODES, WORDS = 4, 4  # in a run
LONGEST = 20_000  # characters of an answer that are read
SKIPPED = (ast.stmt, ast.ExceptHandler, ast.expr_context, ast.arguments)
Features = dict[str, set[int]]  # each with the lines that it is on


class Print(NamedTuple):
    shape: Features
    wording: Features  # names and comments, which count when shared and not when they differ


def runs(items: Sequence[str], length: int) -> Iterator[str]:
    return (" ".join(items[k : k + length]) for k in range(len(items) - length + 1))


def numbered(found: Iterable[tuple[str, Iterable[int]]]) -> Features:
    """A second occurrence is a feature of its own."""
    seen: Counter[str] = Counter()
    features = {}
    for run, lines in found:
        seen[run] += 1
        features[f"{run} #{seen[run]}"] = set(lines)
    return features


def phrases(lines: Iterable[tuple[int, str]]) -> Features:
    words = [(word, n) for n, line in lines for word in re.findall(r"\w+", line.casefold())]
    found: Features = defaultdict(set)
    for run, (_, line) in zip(runs([word for word, _ in words], WORDS), words):
        found[run].add(line)
    return dict(found)


def labels(node: ast.AST, own: set[str]) -> Iterator[str]:
    """The nodes of one statement, without those inside its body. Its author's names are alike."""
    match node:
        case ast.Name(id=name):
            yield "_" if name in own else name
        case ast.Attribute(attr=name) | ast.keyword(arg=str(name)):
            yield f".{name}"
        case ast.Constant(value=value):
            yield "text" if isinstance(value, str) else ascii(value)
        case ast.BinOp() | ast.UnaryOp() | ast.BoolOp():
            pass  # the operator follows
        case _:
            yield "Assign" if isinstance(node, ast.AnnAssign) else type(node).__name__
    for field, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST) and not isinstance(child, SKIPPED):
                yield from () if field in ("annotation", "returns") else labels(child, own)


def matters(node: ast.stmt) -> bool:
    """Whether a statement does more than define, import, describe, assert or print."""
    match node:
        case ast.Expr(value=ast.Constant() | ast.Call(func=ast.Name(id="print"))):
            return False
    idle = (ast.FunctionDef, ast.Import, ast.ImportFrom, ast.Pass, ast.Raise, ast.Assert)
    return not isinstance(node, idle)


def lines_of(node: ast.stmt) -> range:
    last = node.body[0].lineno - 1 if hasattr(node, "body") else node.end_lineno
    return range(node.lineno, max(last or 0, node.lineno) + 1)


def of_code(source: str) -> Print:
    source = source[:LONGEST]
    lines = list(enumerate(source.split("\n"), 1))
    nodes = [node for top in parsed(source) for node in ast.walk(top)]
    if not nodes:  # a syntax error: the words are all there is
        return Print(phrases(lines), {})
    names = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    names |= {n.name for n in nodes if isinstance(n, ast.FunctionDef)}
    own = names | {n.arg for n in nodes if isinstance(n, ast.arg)}
    try:
        shape = numbered(
            (run, lines_of(node))
            for node in nodes
            if isinstance(node, ast.stmt) and matters(node)
            for run in runs(["^", *labels(node, own), "$"], NODES)
        )
    except (RecursionError, ValueError):  # an expression too deep, or a number too long
        return Print(phrases(lines), {})
    comments = phrases((n, line.partition("#")[2]) for n, line in lines)
    return Print(shape, comments | {name: set() for name in names if len(name) > 2})


def of_prose(text: str) -> Print:
    return Print(phrases(enumerate(text[:LONGEST].split("\n"), 1)), {})
