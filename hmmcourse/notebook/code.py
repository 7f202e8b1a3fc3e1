"""What the code in a cell defines and uses, found without running it."""

import ast
import functools
import re
import warnings

DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
RUNS_ITS_BODY = re.compile(r"\A(\s*)%%(time|capture|prun)\b.*")


@functools.lru_cache(maxsize=512)
def statements(source: str) -> tuple[ast.stmt, ...]:
    """A cell's top-level statements, with IPython's syntax made Python. Raises SyntaxError."""
    source = RUNS_ITS_BODY.sub(r"\1", source)
    try:
        with warnings.catch_warnings(action="ignore"):
            try:
                return tuple(ast.parse(source).body)
            except SyntaxError:
                from IPython.core.inputtransformer2 import TransformerManager

                source = re.sub(r"(?m)^(pip|conda) install ", r"%\g<0>", source)
                return tuple(ast.parse(TransformerManager().transform_cell(source)).body)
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


def is_stub(node: ast.stmt) -> bool:
    """Whether this is a function with nothing but a docstring and `raise NotImplementedError`."""
    if not isinstance(node, ast.FunctionDef):
        return False
    body = node.body[1:] if ast.get_docstring(node) is not None else node.body
    return (
        len(body) == 1 and isinstance(body[0], ast.Raise) and "NotImplementedError" in uses(body[0])
    )


def additions(source: str, original: str) -> str:
    """The imports, definitions and assignments in `source` of names that `original` lacks."""
    known = {name for node in parsed(original) for name in binds(node)}
    kinds = (*DEFINITIONS, ast.Import, ast.ImportFrom, ast.Assign, ast.AnnAssign)
    added = [node for node in parsed(source) if isinstance(node, kinds) and binds(node) - known]
    try:
        return "\n".join(ast.unparse(node) for node in added)
    except RecursionError:
        return ""
