"""Compiled code that trusts its arguments, so that a variant could crash the student's kernel."""

import ast
import contextlib
import sys
from collections.abc import Iterator, Mapping
from types import FunctionType, ModuleType

RAW_MEMORY = {"as_strided", "ctypes"}


def touches_memory(node: ast.AST, notebook: Mapping[str, object]) -> bool:
    """Whether code computes addresses of its own. No edit of such code is safe to try."""
    names = {getattr(part, key, "") for part in ast.walk(node) for key in ("id", "attr", "name")}
    values = [notebook.get(name) for name in names]  # it may have been imported under another name
    names |= {value.__name__ for value in values if isinstance(value, FunctionType | ModuleType)}
    return not RAW_MEMORY.isdisjoint(names)


@contextlib.contextmanager
def sparse_indices_checked() -> Iterator[None]:
    """SciPy builds a compressed array from indices without looking at them, unless told to."""
    if (sparse := sys.modules.get("scipy.sparse")) is None:
        yield
        return
    base = next(kind for kind in sparse.csr_array.__mro__ if "check_format" in vars(kind))
    check = base.check_format
    base.check_format = lambda self, full_check=True: check(self, True)
    try:
        yield
    finally:
        base.check_format = check
