"""One misunderstanding that shows in several places, so that they must change together."""

import ast

from hmmcourse.checking.repair.rules.conditions import BOUNDARIES
from hmmcourse.checking.repair.rules.numbers import is_constant
from hmmcourse.checking.repair.rules.registry import Changes, rule
from hmmcourse.checking.repair.sites import ARRAY, Site
from hmmcourse.checking.repair.slips import Slip
from hmmcourse.checking.repair.syntax import but, code, last_name, literal, statement

EXTREMES = {"min": "max", "max": "min", "argmin": "argmax", "argmax": "argmin"}
IN_LOGS: dict[type, type] = {ast.Mult: ast.Add, ast.Div: ast.Sub}


def together(site: Site, changes: dict[Site, ast.AST], slip: Slip) -> Changes:
    """Several changes as one edit, made at the first of their sites."""
    if len(changes) > 1 and next(iter(changes)) is site:
        yield slip, changes


def axis_of(site: Site) -> float | None:
    is_axis = getattr(site.parent.node, "arg", "") == "axis"
    return literal(site.node) if is_axis else None


@rule(2, ast.Constant, ast.UnaryOp)
def every_axis(site: Site) -> Changes:
    if (old := axis_of(site)) is not None:
        axes = {other: axis_of(other) for other in site.function.walk()}
        for new in {0, 1, 2} - {old}:
            same = {other: code(str(new)) for other in axes if axes[other] == old}
            yield from together(site, same, Slip.AXIS)
        exchanged = {other: code(str(1 - k)) for other, k in axes.items() if k in (0, 1)}
        yield from together(site, exchanged, Slip.AXIS)


@rule(2, ast.Attribute)
def every_extreme(site: Site) -> Changes:
    if site.node.attr in EXTREMES:
        found = [other for other in site.function.walk() if isinstance(other.node, ast.Attribute)]
        changes = {
            other: but(other.node, attr=EXTREMES[other.node.attr])
            for other in found
            if other.node.attr in EXTREMES
        }
        yield from together(site, changes, Slip.FUNCTION)


@rule(2, ast.Compare)
def every_boundary(site: Site) -> Changes:
    old = type(site.node.ops[0])
    found = [other for other in site.function.walk() if isinstance(other.node, ast.Compare)]
    found = [other for other in found if list(map(type, other.node.ops)) == [old]]
    for group in (found, [other for other in found if not is_constant(other.children[1])]):
        if old in BOUNDARIES:
            changes = {other: but(other.node, ops=[BOUNDARIES[old]()]) for other in group}
            yield from together(site, changes, Slip.BOUNDARY)


@rule(1, ast.BinOp)
def every_epsilon(site: Site) -> Changes:
    def is_fudged(other: Site) -> bool:
        return isinstance(other.node, ast.BinOp) and 0 < (literal(other.node.right) or 0) < 1e-4

    if is_fudged(site):
        yield Slip.FUDGE, site.node.left
        found = {other: other.node.left for other in site.function.walk() if is_fudged(other)}
        yield from together(site, found, Slip.FUDGE)


@rule(3, ast.FunctionDef, ast.Assign, ast.Return)
def every_operator(site: Site) -> Changes:
    """Logarithms are multiplied as if they were probabilities, or probabilities added."""
    for table in (IN_LOGS, {new: old for old, new in IN_LOGS.items()}):
        changes: dict[Site, ast.AST] = {}
        found = [s for s in site.walk() if type(getattr(s.node, "op", 0)) in table]
        found = [s for s in found if s.kinds != {"int"} and s.kinds != {"list"}]
        for other in reversed(found):
            inner = other.rebuilt({s: changes[s] for s in changes if other in s.ancestors()})
            changes[other] = but(inner, op=table[type(other.node.op)]())
        if len(found) > 1:
            yield Slip.OPERATOR, dict(reversed(changes.items()))


@rule(2, ast.For)
def reused_name(site: Site) -> Changes:
    """A loop's variable takes a name that is still needed after it."""
    for name in (name for name in site.child("target").assigned if name in site.scope):
        uses = [s for s in site.walk() if getattr(s.node, "id", "") == name]
        outer = set(site.child("iter").walk())
        yield Slip.REUSED, {s: but(s.node, id=f"{name}_") for s in uses if s not in outer}


@rule(3, ast.For)
def overwritten_too_soon(site: Site) -> Changes:
    """A loop updates a column in place, and reads the new entries for the old."""
    tables = [s for s in site.walk() if s.under(ast.Subscript, "value") and last_name(s.node)]
    written = [s for s in tables if isinstance(s.parent.node.ctx, ast.Store)]
    for name in dict.fromkeys(s.text for s in written if s.may_be("list", "dict", *ARRAY)):
        reads = [s for s in site.walk() if s.is_value and s.text == name and s not in written]
        if reads and name in site.scope:
            loop = site.rebuilt(dict.fromkeys(reads, code("old_")))
            yield Slip.STALE, [statement(f"old_ = __import__('copy').deepcopy({name})"), loop]


@rule(4, ast.Tuple, ast.Call)
def every_table(site: Site) -> Changes:
    """Several tables are passed on as logarithms where plain numbers are needed, or the reverse."""
    tables = [part for part in site.children if part.is_value and part.kinds & {*ARRAY}]
    for name in ("exp", "log"):
        bare = [part for part in tables if last_name(part.node) != name]
        if len(bare) > 1:
            yield Slip.LOGARITHM, {part: code(f"NP.{name}(_0)", part.node) for part in bare}
