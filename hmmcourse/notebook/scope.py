"""A statement as Python's compiler sees it, which settles which of its names are global."""

import __future__

import ast
import dis
import functools
import types
import warnings

FLAGS = __future__.annotations.compiler_flag | ast.PyCF_ALLOW_TOP_LEVEL_AWAIT


def compiled(node: ast.stmt, filename: str) -> types.CodeType:
    """Raises SyntaxError."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return compile(ast.Module([node], []), filename, "exec", FLAGS, dont_inherit=True)
    except (ValueError, RecursionError, MemoryError) as error:
        raise SyntaxError(f"the cell cannot be compiled ({type(error).__name__})") from None


@functools.lru_cache(maxsize=2048)
def globals_of(node: ast.stmt) -> tuple[set[str], set[str]]:
    """The global names that a statement may read, and those that its functions may set."""
    read: set[str] = set()
    written: set[str] = set()
    try:
        todo = [top := compiled(node, "")]
    except SyntaxError:
        return read, written
    while todo:
        code = todo.pop()
        todo += [inner for inner in code.co_consts if isinstance(inner, types.CodeType)]
        found: dict[str, set[str]] = {}
        for step in dis.get_instructions(code):
            if step.opname.endswith(("_NAME", "_GLOBAL")):
                found.setdefault(step.opname, set()).add(step.argval)
        local = found.get("STORE_NAME", set())
        read |= found.get("LOAD_GLOBAL", set())
        read |= found.get("LOAD_NAME", set()) - (set() if code is top else local)
        written |= found.get("STORE_GLOBAL", set()) | (local if code is top else set())
    return read, written
