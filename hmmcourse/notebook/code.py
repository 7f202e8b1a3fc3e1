"""What the code in a cell defines and uses, found without running it."""

import ast
import functools
import warnings
from collections.abc import Iterable

from hmmcourse.notebook import magics

DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
BLOCKS = (ast.For, ast.While, ast.With, ast.If)


@functools.lru_cache(maxsize=512)
def statements(source: str) -> tuple[ast.stmt, ...]:
    """A cell's top-level statements, with IPython's syntax made Python. Raises SyntaxError."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return tuple(magics.parse(source))
    except (ValueError, RuntimeError, MemoryError) as error:
        raise SyntaxError(f"the cell cannot be parsed ({type(error).__name__})") from None


def parsed(source: str) -> tuple[ast.stmt, ...]:
    """As `statements`, but a cell with a syntax error has none."""
    try:
        return statements(source)
    except SyntaxError:
        return ()


@functools.lru_cache(maxsize=2048)
def binds(node: ast.AST) -> set[str]:
    """The global names that a top-level statement sets."""
    names, todo = set(), [node]
    while todo:
        node = todo.pop()
        if isinstance(node, DEFINITIONS):
            names.add(node.name)
        elif isinstance(node, ast.alias):
            names.add(node.asname or node.name.partition(".")[0])
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
        elif not isinstance(node, ast.comprehension):
            todo += ast.iter_child_nodes(node)
    return names


@functools.lru_cache(maxsize=2048)
def uses(node: ast.AST) -> set[str]:
    """The names that a statement reads, leaving out a function's own arguments and variables."""
    inside = list(ast.walk(node))
    names = [child for child in inside if isinstance(child, ast.Name)]
    read = {name.id for name in names if isinstance(name.ctx, ast.Load)}
    if not isinstance(node, ast.FunctionDef):
        return read
    local = {name.id for name in names if isinstance(name.ctx, ast.Store)}
    return read - local - {child.arg for child in inside if isinstance(child, ast.arg)}


@functools.lru_cache(maxsize=2048)
def changes(node: ast.AST) -> set[str]:
    """The names whose values a statement alters in place, as in `x[k] = 1` or `x.add(k)`."""
    names, todo = set(), [node]
    while todo:
        target = node = todo.pop()
        if isinstance(node, DEFINITIONS):
            continue
        todo += ast.iter_child_nodes(node)
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            target = node.value.func
        elif not isinstance(getattr(node, "ctx", None), ast.Store):
            continue
        while isinstance(target, ast.Attribute | ast.Subscript):
            target = target.value
            if isinstance(target, ast.Name):
                names.add(target.id)
    return names


def imported(node: ast.AST) -> dict[str, str]:
    """The names that an import sets, each with the full name of what it stands for."""
    if isinstance(node, ast.Import):
        return {
            a.asname or a.name.partition(".")[0]: a.name if a.asname else a.name.partition(".")[0]
            for a in node.names
        }
    if isinstance(node, ast.ImportFrom):
        return {a.asname or a.name: f"{node.module or '.'}.{a.name}" for a in node.names}
    return {}


def is_waiting(node: ast.stmt) -> bool:
    """Whether this is `if lesson.ready(...):` and its block."""
    match node:
        case ast.If(test=ast.Call(func=ast.Attribute(value=ast.Name(id="lesson"), attr="ready"))):
            return True
    return False


def without_waiting(node: ast.stmt) -> list[ast.stmt]:
    """The statement; or of a block that waits, the imports and definitions, which need not."""
    if not (isinstance(node, ast.If) and is_waiting(node)):
        return [node]
    return [s for s in node.body if isinstance(s, (*DEFINITIONS, ast.Import, ast.ImportFrom))]


def is_stub(node: ast.stmt) -> bool:
    """Whether this is a function with nothing but a docstring and `raise NotImplementedError`."""
    if not isinstance(node, ast.FunctionDef):
        return False
    body = node.body[1:] if ast.get_docstring(node) is not None else node.body
    return (
        len(body) == 1 and isinstance(body[0], ast.Raise) and "NotImplementedError" in uses(body[0])
    )


def additions(source: str, original: str) -> str:
    """The statements in `source` that set names which `original` lacks, or fill in such names."""
    known = {name for node in parsed(original) for name in binds(node)}
    used = {name for node in parsed(original) for name in uses(node)}
    nodes = [part for node in parsed(source) for part in without_waiting(node)]
    new = {name for node in parsed(source) for name in binds(node)}
    new |= {name for n in nodes if isinstance(n, ast.Assign) for name in changes(n) - used}
    new -= known
    theirs = {unparse([node]) for node in parsed(original)}
    added = [
        node
        for node in nodes
        if (binds(node) | changes(node)) & new
        and unparse([node]) not in theirs
        and not (isinstance(node, BLOCKS) and binds(node) & known and not changes(node) & new)
    ]
    lines, code = source.split("\n"), unparse(added)
    starts = (min(n.lineno for n in [node, *getattr(node, "decorator_list", [])]) for node in added)
    text = "\n".join("\n".join(lines[k - 1 : node.end_lineno]) for k, node in zip(starts, added))
    return text if unparse(parsed(text)) == code else code  # as it was typed, where that is safe


def unparse(nodes: Iterable[ast.stmt]) -> str:
    try:
        return "\n".join(ast.unparse(node) for node in nodes)
    except RecursionError:
        return ""
