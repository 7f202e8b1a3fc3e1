"""What a statement asks for beyond the rules, on any branch, found without running it."""

import ast
import os
from collections.abc import Iterator

from hmmcourse.notebook.code import DEFINITIONS, binds, imported, parsed, unparse
from hmmcourse.rules import causes
from hmmcourse.rules.allowed import HOMES, NEWER, OUTSIDE, READERS, VARIABLES, is_allowed
from hmmcourse.rules.causes import Objection
from hmmcourse.rules.program import Program, Statement

# A test that names one of these looks before it leaps.
LOOKS = {"version_info", "hasattr", "find_spec", "TYPE_CHECKING", "modules", "globals", "dir"}
LOOKS |= {"locals", "exists", "isfile", "is_file", "platform"}
IMPORTERS = ("importlib.import_module", "__import__")
Caught = frozenset[str]  # the names of the exceptions that the code around a node deals with


def words(node: ast.AST | None) -> set[str]:
    parts = ast.walk(node) if node else [ast.Name("Exception")]
    return {getattr(part, "id", None) or getattr(part, "attr", "") for part in parts}


def walk(root: ast.AST, looks: set[str], around: Caught) -> Iterator[tuple[ast.AST, Caught]]:
    """Every node that is evaluated, with the exceptions that would do no harm there."""
    todo: list[tuple[ast.AST, Caught]] = [(root, around)]
    while todo:
        node, caught = todo.pop()
        yield node, caught
        more: set[str] = set()
        if isinstance(node, ast.Try):
            mending = [h for h in node.handlers if not isinstance(h.body[-1], ast.Raise)]
            more = {name for handler in mending for name in words(handler.type)}
        elif isinstance(node, ast.With) and "suppress" in words(node.items[0]):
            more = words(node.items[0])
        elif isinstance(node, ast.If | ast.IfExp) and words(node.test) & looks:
            caught |= {"Exception"}
        for field, value in ast.iter_fields(node):
            if field not in ("annotation", "returns"):
                inside = caught | more if field == "body" else caught
                children = value if isinstance(value, list) else [value]
                todo += [(child, inside) for child in children if isinstance(child, ast.AST)]


def handles(caught: Caught, error: type[Exception]) -> bool:
    return any(kind.__name__ in caught for kind in error.__mro__)


def key_read(node: ast.AST) -> str:
    match node:
        case ast.Subscript(slice=ast.Constant(value=str(key)), ctx=ast.Load()):
            return key
    return ""


class Reader:
    """Reads statements in the light of the imports and the strings of their whole notebook."""

    def __init__(self, code: Program) -> None:
        self.code = code
        trees = [tree for c in code.cells if c.kind == "own" for tree in parsed(c.source)]
        nodes = [node for tree in trees for node in ast.walk(tree)]
        pairs = [pair for node in nodes for pair in imported(node).items()]
        self.stars = [full.removesuffix(".*") for name, full in pairs if name == "*"]
        self.texts = [str(node.value) for node in nodes if isinstance(node, ast.Constant)]
        self.keys = list(filter(None, map(key_read, nodes)))
        # Flags such as HAVE_PANDAS, which say how such a look went.
        looking = (t for t in trees if isinstance(t, ast.Try) or words(t) & LOOKS)
        flags = (binds(t) for t in looking if not isinstance(t, DEFINITIONS))
        self.looks = LOOKS.union(*flags)

    def full_names(self, node: ast.AST, local: dict[str, str], reads: set[str]) -> list[str]:
        """What a name or a dotted name may stand for."""
        if isinstance(node, ast.Attribute):
            return [f"{name}.{node.attr}" for name in self.full_names(node.value, local, reads)]
        if not isinstance(node, ast.Name) or not (node.id in local or node.id in reads):
            return []
        if node.id in local:
            return [local[node.id]]
        if numbers := self.code.setters.get(node.id):
            full = imported(self.code.statements[numbers[-1]].node).get(node.id)
            return [full] if full else []
        return [node.id, *(f"{star}.{node.id}" for star in self.stars)]

    def reads(self, statement: Statement, around: Caught) -> dict[str, Caught]:
        """The global names that a statement reads, with what is caught wherever it does."""
        found: dict[str, Caught] = {}
        for node, caught in walk(statement.node, self.looks, around):
            if isinstance(node, ast.Name) and node.id in statement.reads:
                found[node.id] = found.get(node.id, caught) & caught
        return found

    def is_written(self, name: str) -> bool:
        """Whether the notebook names a file twice, and so may make it before it reads it."""
        return sum(name in text for text in self.texts) > 1

    def of_module(self, full: str) -> Iterator[Objection]:
        top = full.partition(".")[0]
        if newer := next((name for name in (top, full) if name in NEWER), None):
            yield causes.newer_name(newer)
        elif not is_allowed(top) and not any(f"{top}.py" in text for text in self.texts):
            yield causes.module(top or full)

    def without_fallback(self, statement: Statement, name: str) -> Iterator[Objection]:
        """The objection to counting on `name`, if it comes from an import that may just fail."""
        if isinstance(node := statement.node, ast.Try) and len(self.code.setters[name]) == 1:
            instead = [s for handler in node.handlers for s in handler.body if name in binds(s)]
            if all(unparse([s]).endswith("= None") for s in instead):
                for full in filter(None, (imported(part).get(name) for part in node.body)):
                    yield from self.of_module(full)

    def objections(self, statement: Statement, around: Caught) -> Iterator[Objection]:
        """Code that has a way round a refusal is left alone."""
        nodes = list(walk(statement.node, self.looks, around))
        local = {k: v for n, caught in nodes if caught == around for k, v in imported(n).items()}
        for node, caught in nodes:
            if not handles(caught, ModuleNotFoundError):
                for full in imported(node).values():
                    yield from self.of_module(full)
            for full in self.full_names(node, local, statement.reads):
                if full in NEWER and not handles(caught, AttributeError):
                    yield causes.newer_name(full)
                if full in OUTSIDE.split() and not handles(caught, PermissionError):
                    yield causes.outside(full)
            if isinstance(node, ast.Subscript) and not handles(caught, KeyError):
                for full in self.full_names(node.value, local, statement.reads):
                    yield from self.of_lookup(full, key_read(node))
            if isinstance(node, ast.Call) and not caught:
                for full in self.full_names(node.func, local, statement.reads):
                    yield from self.of_call(full, node)

    def of_lookup(self, full: str, key: str) -> Iterator[Objection]:
        """A variable that is also named elsewhere may be one that is set, or looked for first."""
        is_unknown = full == "os.environ" and key not in ("", *VARIABLES, *HOMES)
        if is_unknown and sum(key in text for text in self.texts) <= self.keys.count(key):
            yield causes.variable(key)

    def of_call(self, full: str, call: ast.Call) -> Iterator[Objection]:
        keywords = [f"{full}({keyword.arg})" for keyword in call.keywords]
        yield from (causes.newer_name(name) for name in keywords if name in NEWER)
        match call.args:
            case [ast.Constant(value=str(text)), *_] if full in IMPORTERS:
                yield from self.of_module(text)
            case [ast.Constant(value=str(text)), *rest] if full in READERS.split():
                modes = [*rest[:1], *(k.value for k in call.keywords if k.arg == "mode")]
                reads = full != "pathlib.Path" and not any(
                    set(str(getattr(mode, "value", "w"))) & set("wax") for mode in modes
                )
                elsewhere = os.path.isabs(text) or text.startswith(("/", ".."))
                if text != os.devnull and (elsewhere or (reads and not self.is_written(text))):
                    yield causes.file(repr(text))
