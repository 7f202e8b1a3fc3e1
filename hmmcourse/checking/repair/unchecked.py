"""Compiled code that trusts its arguments, so that a variant could crash the student's kernel."""

import ast
import contextlib
import sys
from collections.abc import Iterator

RAW_MEMORY = {"as_strided", "ctypes"}


def touches_memory(node: ast.AST) -> bool:
    """Whether code computes addresses of its own. No edit of such code is safe to try."""
    names = (getattr(part, "id", None) or getattr(part, "attr", None) for part in ast.walk(node))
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
