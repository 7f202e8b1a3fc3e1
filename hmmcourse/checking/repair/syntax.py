"""Build syntax trees that share their unchanged parts, which makes an edit cheap."""

import ast
import functools
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

Node = TypeVar("Node", bound=ast.AST)
POSITION = ("lineno", "col_offset", "end_lineno", "end_col_offset")
ANYWHERE = dict(zip(POSITION, (1, 0, 1, 0)))


def but(node: Node, **fields: Any) -> Node:
    """A node like this one but for some fields."""
    new = type(node).__new__(type(node))
    vars(new).update(vars(node), **fields)
    return new


def used_as(node: Any, context: ast.expr_context) -> Any:
    """An expression as a value to read or as a target to assign."""
    if isinstance(node, ast.Tuple | ast.List):
        return but(node, ctx=context, elts=[used_as(item, context) for item in node.elts])
    return but(node, ctx=context) if hasattr(node, "ctx") else node


@functools.lru_cache(maxsize=4096)
def template(text: str) -> ast.stmt:
    return ast.parse(text.replace("NP.", "__import__('numpy').")).body[0]


def statement(text: str, *holes: ast.AST) -> Any:
    """The statement `text`, with `holes` in place of _0, _1 and so on. NP stands for NumPy."""

    def fill(node: Any) -> Any:
        if isinstance(node, list):
            return [fill(item) for item in node]
        if isinstance(node, ast.Name) and node.id[0] == "_" and node.id[1:].isdigit() and holes:
            return used_as(holes[int(node.id[1:])], node.ctx)
        if not isinstance(node, ast.AST) or not node._fields:
            return node
        return but(node, **{field: fill(value) for field, value in ast.iter_fields(node)})

    return fill(template(text)) if holes else template(text)


def code(text: str, *holes: ast.AST) -> Any:
    """As `statement`, for an expression."""
    return statement(text, *holes).value


def keyword(name: str, value: str) -> ast.keyword:
    return ast.keyword(name, code(value), **ANYWHERE)


def literal(node: ast.AST) -> float | None:
    """The number that is written here, with its sign."""
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        number = literal(node.operand)
        return None if number is None else -number
    value = node.value if isinstance(node, ast.Constant) else None
    return value if isinstance(value, int | float) and not isinstance(value, bool) else None


def last_name(node: ast.AST | None) -> str:
    """`sum` for each of `sum`, `x.sum` and `x.sum()`."""
    if isinstance(node, ast.Call):
        node = node.func
    return getattr(node, "attr", None) or getattr(node, "id", "")


def names_in(node: ast.AST, context: type = ast.Load) -> list[str]:
    found = (part for part in ast.walk(node) if isinstance(part, ast.Name))
    return list(dict.fromkeys(name.id for name in found if isinstance(name.ctx, context)))


def size(node: ast.AST) -> int:
    return sum(isinstance(part, ast.expr) for part in ast.walk(node))


def swaps(items: Sequence[Any]) -> Iterator[list[Any]]:
    """The items with two of them exchanged, in every way."""
    for j in range(len(items)):
        for i in range(j):
            yield [*items[:i], items[j], *items[i + 1 : j], items[i], *items[j + 1 :]]


def without(items: Sequence[Any], index: int) -> list[Any]:
    return [*items[:index], *items[index + 1 :]]
