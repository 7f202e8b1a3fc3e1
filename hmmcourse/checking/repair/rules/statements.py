"""Slips in one statement: how it assigns, returns or leaves a loop, or that it is there at all."""

import ast

from hmmcourse.checking.repair.rules.registry import Changes, rule
from hmmcourse.checking.repair.sites import ARRAY, LOOPS, Site
from hmmcourse.checking.repair.slips import Slip
from hmmcourse.checking.repair.syntax import but, code, last_name, names_in, statement, used_as


@rule(1, ast.Assign, ast.AugAssign, ast.Expr, ast.Break, ast.Continue, ast.Delete, ast.For)
def needless_statement(site: Site) -> Changes:
    yield Slip.EXIT if isinstance(site.node, ast.Break | ast.Continue) else Slip.EXTRA, []


@rule(1, ast.Raise)
def placeholder(site: Site) -> Changes:
    if last_name(site.node.exc) == "NotImplementedError":
        yield Slip.LEFTOVER, []


@rule(1, ast.Assign)
def overwrites(site: Site) -> Changes:
    (target, *others), value = site.node.targets, site.node.value
    if others:
        return
    if isinstance(target, ast.Subscript) or getattr(target, "id", "") in site.scope:
        for sign in "+*-":
            yield Slip.ACCUMULATION, statement(f"_0 = _0 {sign} _1", target, value)
    if isinstance(target, ast.Subscript) and site.child("targets").child("value").may_be("dict"):
        added = statement("_0 = _1.get(_2, 0) + _3", target, target.value, target.slice, value)
        yield Slip.ACCUMULATION, added


@rule(1, ast.AugAssign)
def in_place(site: Site) -> Changes:
    node = site.node
    target, value = node.target, node.value
    yield Slip.PILING, statement("_0 = _1", target, value)
    anew = but(code("_0 + _1", target, value), op=node.op)
    if isinstance(target, ast.Name):
        was = getattr(getattr(site.scope.get(target.id), "dtype", None), "kind", "")
        slip = Slip.DTYPE if site.raised and was == "i" else Slip.COPY
        yield slip, statement("_0 = _1", target, anew)
    elif isinstance(target, ast.Subscript):
        scattered = statement("NP.add.at(_0, NP.s_[_1], _2)", target.value, target.slice, value)
        if isinstance(node.op, ast.Add) and site.child("target").child("value").may_be(*ARRAY):
            yield Slip.REPEATS, scattered
    if isinstance(node.op, ast.Add) and site.child("value").may_be("str", "list", "tuple"):
        yield Slip.ORDER, statement("_0 = _1 + _0", target, value)


@rule(1, ast.Expr, ast.Assign)
def discarded(site: Site) -> Changes:
    value = site.node.value
    if isinstance(site.node, ast.Assign):
        if site.child("value").kinds == {"none"} and isinstance(value, ast.Call):
            yield Slip.DISCARDED, statement("_0", value)
    elif last_name(value) == "clear" and isinstance(getattr(value, "func", 0), ast.Attribute):
        yield Slip.ALIAS, statement("_0 = type(_0)()", value.func.value)
    elif last_name(value) == "print" and getattr(value, "args", None):
        yield Slip.RETURN, statement("return _0", value.args[-1])
    elif isinstance(value, ast.Compare):
        if isinstance(value.left, ast.Name | ast.Subscript):
            yield Slip.DISCARDED, statement("_0 = _1", value.left, value.comparators[0])
    elif site.child("value").kinds != {"none"}:
        yield Slip.RETURN, statement("return _0", value)
        for name in (name for name in names_in(value) if name in site.function.assigned):
            yield Slip.DISCARDED, statement(f"{name} = _0", value)


@rule(2, ast.stmt)
def missing_return(site: Site) -> Changes:
    last = site.under(ast.FunctionDef) and site.parent.children[-1] is site
    if last and not isinstance(site.node, ast.Return):
        for name in site.parent.assigned:
            yield Slip.RETURN, [site.node, statement(f"return {name}")]


@rule(2, ast.Return, ast.Expr)
def not_raised(site: Site) -> Changes:
    if last_name(site.node.value).endswith("Error"):
        yield Slip.UNRAISED, statement("raise _0", site.node.value)


@rule(2, ast.Break, ast.Continue, ast.Return, ast.Pass)
def leaves_loop(site: Site) -> Changes:
    for other in (ast.Continue, ast.Break) if site.inside(*LOOPS) else ():
        if not isinstance(site.node, other):
            yield Slip.EXIT, ast.copy_location(other(), site.node)


@rule(3, ast.Assign, ast.AugAssign, ast.Expr)
def changes_argument(site: Site) -> Changes:
    """The first statement that may write into an argument, or into data kept between calls."""
    node = site.node
    place = node.targets[0] if isinstance(node, ast.Assign) else getattr(node, "target", node.value)
    if isinstance(node, ast.Assign) and isinstance(place, ast.Name):
        return
    while isinstance(place, ast.Call | ast.Attribute | ast.Subscript):
        place = place.func if isinstance(place, ast.Call) else place.value
    name, function = getattr(place, "id", ""), site.function
    first = function.block("body")[0]
    optional = site.arguments[::-1][: len(function.node.args.defaults)]
    if name in site.arguments:
        copied = statement(f"{name} = __import__('copy').deepcopy({name})")
        yield Slip.LASTING if name in optional else Slip.COPY, {first: [copied, first.node]}
    elif name not in function.assigned and hasattr(function.notebook.get(name), "clear"):
        yield Slip.LASTING, {first: [statement(f"{name}.clear()"), first.node]}


@rule(4, *LOOPS)
def not_updated(site: Site) -> Changes:
    node = site.node
    for name in (name for name in site.scope if name in site.read and name not in site.assigned):
        news = [f"{name} + 1", f"{name} - 1"] if name in site.names("int") else []
        news += [f"{other}[-1]" for other in site.names("list") if other in site.read]
        for new in [*site.assigned, *news]:
            yield Slip.UPDATE, but(node, body=[*node.body, statement(f"{name} = {new}")])
        for new in site.assigned if name in site.names("tuple", "list") else ():
            moved = statement(f"{name} = type({name})([*{name}, {new}][1:])")
            yield Slip.UPDATE, but(node, body=[*node.body, moved])


@rule(4, ast.If, ast.Assign)
def half_done(site: Site) -> Changes:
    node = site.node
    if isinstance(node, ast.If):
        if site.inside(*LOOPS):
            for word in (ast.Break, ast.Continue):
                yield Slip.EXIT, but(node, body=[*node.body, ast.copy_location(word(), node)])
    elif isinstance(target := node.targets[0], ast.Subscript):
        index = target.slice
        mirror = index.elts[::-1] if isinstance(index, ast.Tuple) else [code("slice(None)"), index]
        if len(mirror) == 2 and site.child("targets").child("value").may_be("matrix"):
            other = used_as(code("_0[_1, _2]", target.value, *mirror), ast.Store())
            yield Slip.ONE_SIDED, but(node, targets=[*node.targets, other])
