"""The places in a function that an edit can change, and what was seen there when it ran."""

import ast
import functools
import types
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from hmmcourse.checking.repair.syntax import but, last_name, names_in

UNKNOWN: Any = object()
NUMBER, ARRAY = ("int", "float"), ("vector", "matrix", "cube")
NUMERIC, SEQUENCE = (*NUMBER, *ARRAY), ("list", "tuple", "str", *ARRAY)
LOOPS = (ast.For, ast.While)
UNEDITED = ("annotation", "returns", "decorator_list", "ctx", "op", "ops", "format_spec", "pattern")
KINDS: list[tuple[Any, str]] = [
    (bool | np.bool_, "bool"),
    (int | np.integer, "int"),
    (float | np.floating, "float"),
    (str, "str"),
    (list | range, "list"),
    (tuple, "tuple"),
    (Mapping, "dict"),
    (set | frozenset, "set"),
    (types.ModuleType, "module"),
    (types.NoneType, "none"),
]


def kind_of(value: Any) -> str:
    if isinstance(value, np.ndarray):
        return ("float", *ARRAY)[min(value.ndim, 3)]
    if hasattr(type(value), "_fields") or hasattr(type(value), "__dataclass_fields__"):
        return "record"
    known = (kind for classes, kind in KINDS if isinstance(value, classes))
    return next(known, "function" if callable(value) else "other")


class Site:
    """A node, with its place in the tree. Until it is observed, it may hold anything."""

    def __init__(self, node: Any, parent: Any = None, field: str = "", index: int = -1) -> None:
        self.node, self.parent, self.field, self.index = node, parent, field, index
        self.line: int = getattr(node, "lineno", parent.line if parent else 1)
        self.function: Site = parent.function if parent and parent.parent else self
        self.reached, self.raised = True, False
        self.value = UNKNOWN  # the first that it had
        self.kinds: set[str] = set()  # of the values that it had
        self.variables: dict[str, Any] | None = None  # as they were when it first ran
        self.notebook: Mapping[str, Any] = {}  # of a top-level function: its globals
        self.words: list[str] = []  # of a top-level function: the strings in the right results
        self.children = [
            Site(child, self, name, k if isinstance(value, list) else -1)
            for name, value in ast.iter_fields(node)
            if name not in UNEDITED
            for k, child in enumerate(value if isinstance(value, list) else [value])
            if isinstance(child, ast.AST) and not is_remark(child)
        ]

    def walk(self) -> Iterator["Site"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def ancestors(self) -> Iterator["Site"]:
        site = self.parent
        while site:
            yield site
            site = site.parent

    def block(self, field: str) -> list["Site"]:
        return [child for child in self.children if child.field == field]

    def child(self, field: str) -> "Site":
        return self.block(field)[0]

    def inside(self, *classes: type) -> "Site | None":
        return next((site for site in self.ancestors() if isinstance(site.node, classes)), None)

    def under(self, classes: Any, *fields: str) -> bool:
        """Whether the parent is such a node, and holds this one in one of these fields."""
        return isinstance(self.parent.node, classes) and (not fields or self.field in fields)

    def may_be(self, *kinds: str) -> bool:
        return not self.kinds or not self.kinds.isdisjoint(kinds)

    @property
    def is_value(self) -> bool:
        """Whether this is an expression that can be replaced by any other."""
        node = self.node
        return (
            isinstance(node, ast.expr)
            and isinstance(getattr(node, "ctx", ast.Load()), ast.Load)
            and not isinstance(node, ast.Slice | ast.Starred | ast.FormattedValue)
            and not (isinstance(node, ast.Tuple) and self.field == "slice")
            and not self.under(ast.JoinedStr)
            and self.field != "func"
            and last_name(node) != "np"
            and self.kinds != {"module"}
        )

    @functools.cached_property
    def text(self) -> str:
        return ast.unparse(self.node)

    @functools.cached_property
    def arguments(self) -> list[str]:
        """Those of the top-level function."""
        given = getattr(self.function.node, "args", None)
        return [arg.arg for arg in (*given.args, *given.kwonlyargs)] if given else []

    @functools.cached_property
    def assigned(self) -> list[str]:
        """The names that are bound in here."""
        inner = [part.arg for part in ast.walk(self.node) if isinstance(part, ast.arg)]
        return list(dict.fromkeys([*inner, *names_in(self.node, ast.Store)]))

    @functools.cached_property
    def read(self) -> set[str]:
        """The names and attributes that are read in here."""
        attributes = (part for part in ast.walk(self.node) if isinstance(part, ast.Attribute))
        return {*names_in(self.node), *(part.attr for part in attributes)}

    @functools.cached_property
    def scope(self) -> dict[str, Any]:
        """The variables that can be read here."""
        if self.variables is not None:
            return self.variables
        near = (site.variables for site in self.walk() if site.variables is not None)
        return next(near, dict.fromkeys(self.function.assigned, UNKNOWN))

    def names(self, *kinds: str) -> list[str]:
        """The variables that may be of these kinds."""
        return [name for name, v in self.scope.items() if v is UNKNOWN or kind_of(v) in kinds]

    def rebuilt(self, changes: Mapping["Site", Any]) -> Any:
        """This node with others, or lists of statements, in place of some below it."""
        changed = {*changes, *(above for site in changes for above in site.ancestors())}

        def build(site: Site) -> Any:
            if site in changes:
                return changes[site]
            fields: dict[str, Any] = {}
            for child in reversed(site.children):
                if child in changed and child.index < 0:
                    fields[child.field] = build(child)
                elif child in changed:
                    items = fields.setdefault(child.field, list(getattr(site.node, child.field)))
                    new = build(child)
                    items[child.index : child.index + 1] = new if isinstance(new, list) else [new]
            if fields.get("body") == []:
                fields["body"] = [ast.copy_location(ast.Pass(), site.node)]
            return but(site.node, **fields)

        return build(self)


def is_remark(node: ast.AST) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
