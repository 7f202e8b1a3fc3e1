"""Slips in conditions, and the special cases that have none."""

import ast

from hmmcourse.checking.repair.rules.calls import LOGS
from hmmcourse.checking.repair.rules.registry import Changes, rule
from hmmcourse.checking.repair.sites import ARRAY, LOOPS, NUMBER, SEQUENCE, Site
from hmmcourse.checking.repair.slips import Slip
from hmmcourse.checking.repair.syntax import but, code, last_name, statement, without

BOUNDARIES: dict[type, type] = {ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt}
OPPOSITES: dict[type, list[type]] = {
    ast.Lt: [ast.Gt, ast.GtE, ast.NotEq],
    ast.LtE: [ast.GtE, ast.Gt, ast.Eq],
    ast.Gt: [ast.Lt, ast.LtE, ast.NotEq],
    ast.GtE: [ast.LtE, ast.Lt, ast.Eq],
    ast.Eq: [ast.NotEq, ast.GtE, ast.LtE, ast.In],
    ast.NotEq: [ast.Eq, ast.Gt, ast.Lt, ast.NotIn],
    ast.In: [ast.NotIn, ast.Eq],
    ast.NotIn: [ast.In, ast.NotEq],
    ast.Is: [ast.Eq, ast.IsNot],
    ast.IsNot: [ast.NotEq, ast.Is],
}


def is_test(site: Site) -> bool:
    negated = site.under(ast.UnaryOp) and isinstance(site.parent.node.op, ast.Not)
    return site.field in ("test", "ifs") or negated or site.under(ast.BoolOp)


@rule(2, ast.Compare)
def comparison(site: Site) -> Changes:
    ops = site.node.ops
    for k, op in enumerate(map(type, ops)):
        finite = op in BOUNDARIES and not site.text.endswith("inf")
        boundary = [(Slip.BOUNDARY, BOUNDARIES[op])] if finite else []
        for slip, new in [*boundary, *((Slip.COMPARISON, new) for new in OPPOSITES[op])]:
            yield slip, but(site.node, ops=[*ops[:k], new(), *ops[k + 1 :]])


@rule(2, ast.expr)
def logic(site: Site) -> Changes:
    node = site.node
    if isinstance(node, ast.BoolOp):
        yield Slip.CONDITION, but(node, op=ast.Or() if isinstance(node.op, ast.And) else ast.And())
        yield Slip.SWAPPED, but(node, values=node.values[::-1])
        if site.raised and len(node.values) == 2:
            joint = "&" if isinstance(node.op, ast.And) else "|"
            yield Slip.OPERATOR, code(f"_0 {joint} _1", *node.values)
    elif isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not | ast.Invert):
        yield Slip.CONDITION, node.operand
    elif is_test(site) and not isinstance(node, ast.Compare):
        yield Slip.CONDITION, code("not _0", node)
        if site.kinds != {"bool"}:
            yield Slip.CONDITION, code("_0 is not None", node)
    elif isinstance(node, ast.Compare) and isinstance(node.ops[0], ast.In | ast.NotIn):
        test = ">" if isinstance(node.ops[0], ast.In) else "=="
        yield Slip.GUARD, code(f"_1.get(_0, 0) {test} 0", node.left, node.comparators[0])


@rule(3, ast.BoolOp, ast.If, ast.IfExp, ast.comprehension)
def needless_condition(site: Site) -> Changes:
    node = site.node
    if isinstance(node, ast.BoolOp):
        for k in range(len(node.values)):
            rest = without(node.values, k)
            yield Slip.CONDITION, but(node, values=rest) if rest[1:] else rest[0]
    elif isinstance(node, ast.comprehension):
        for k in range(len(node.ifs)):
            yield Slip.NEEDLESS, but(node, ifs=without(node.ifs, k))
    else:
        yield Slip.NEEDLESS, node.body
        yield Slip.NEEDLESS, node.orelse


@rule(4, ast.BinOp, ast.Call, ast.Subscript, ast.AugAssign)
def unguarded(site: Site) -> Changes:
    """A division by zero, the logarithm of zero, or a key that is not there."""
    node = site.node
    if isinstance(node, ast.Subscript):
        if site.is_value and site.child("value").may_be("dict"):
            yield Slip.GUARD, code("_0.get(_1, 0)", node.value, node.slice)
    elif isinstance(node, ast.Call):
        if last_name(node) in LOGS and len(node.args) == 1:
            for value in ("-NP.inf", "0.0"):
                yield Slip.GUARD, code(f"_0 if _1 > 0 else {value}", node, node.args[0])
            yield Slip.GUARD, but(node, args=[code("NP.where(_0 > 0, _0, 1)", node.args[0])])
        elif last_name(node) == "max":
            yield Slip.GUARD, code("NP.nan_to_num(_0, neginf=0)", node)
    elif isinstance(node, ast.AugAssign):
        if isinstance(node.op, ast.Div):
            yield Slip.GUARD, but(node, value=code("NP.where(_0 == 0, 1, _0)", node.value))
        if isinstance(target := node.target, ast.Subscript):
            ready = statement("_0.setdefault(_1, 0)", target.value, target.slice)
            yield Slip.GUARD, [ready, node]
    elif isinstance(node.op, ast.Div):
        if site.may_be(*NUMBER):
            for value in ("0.0", "NP.inf"):
                yield Slip.GUARD, code(f"_0 if _1 else {value}", node, node.right)
        if site.may_be(*ARRAY):
            yield Slip.GUARD, but(node, right=code("NP.where(_0 == 0, NP.inf, _0)", node.right))
    elif site.may_be("float", *ARRAY) and isinstance(node.op, ast.Mult | ast.Sub):
        for value in ("0", "-NP.inf"):
            yield Slip.GUARD, code(f"NP.where(NP.isnan(_0), {value}, _0)[()]", node)


def tests(site: Site) -> list[ast.expr]:
    """The conditions that could keep the code at a site from its special cases."""
    found, parts = {}, [part for part in site.walk() if part.is_value and part.reached]
    for part in parts:
        node = part.node
        if isinstance(node, ast.Name | ast.Subscript) or part.under(ast.BinOp, "right"):
            if part.may_be(*NUMBER) and not isinstance(node, ast.Constant):
                found[part.text] = code("_0 > 0", node)
                if part.may_be("float"):
                    found[f"{part.text} finite"] = code("_0 > -NP.inf", node)
            elif part.may_be("list", "tuple", "str", "dict", "set"):
                found[part.text] = code("len(_0)", node)
        if isinstance(node, ast.Subscript) and not isinstance(node.slice, ast.Slice):
            if part.child("value").may_be("dict"):
                found[f"{part.text} in"] = code("_1 in _0", node.value, node.slice)
            elif isinstance(node.slice, ast.BinOp):
                found[f"{part.text} in"] = code("0 <= _1 < len(_0)", node.value, node.slice)
    return list(found.values())


@rule(4, ast.GeneratorExp, ast.ListComp, ast.SetComp, ast.DictComp, ast.stmt)
def missing_guard(site: Site) -> Changes:
    node = site.node
    if isinstance(node, ast.expr):
        *outer, last = node.generators  # type: ignore[attr-defined]
        for test in tests(site):
            yield Slip.GUARD, but(node, generators=[*outer, but(last, ifs=[test, *last.ifs])])
    elif isinstance(node, ast.Assign | ast.AugAssign | ast.Expr):
        for test in tests(site) if site.inside(*LOOPS) or isinstance(node, ast.Expr) else ():
            yield Slip.GUARD, but(statement("if _0: pass", test), body=[node])


@rule(4, ast.Compare)
def position(site: Site) -> Changes:
    """An item is tested, where it is its position that matters."""
    for name in site.names("int") if len(site.node.ops) == 1 else ():
        yield Slip.CONDITION, but(site.node, left=code(name), comparators=[code("0")])


@rule(5, ast.expr)
def incomplete_condition(site: Site) -> Changes:
    if site.field in ("test", "ifs"):
        more = [*tests(site.parent), *(code(f"{name} > 0") for name in site.names("int"))]
        for test in more[:16]:
            yield Slip.CONDITION, code("_0 and _1", test, site.node)
            yield Slip.CONDITION, code("not _0 or _1", test, site.node)


@rule(5, ast.Return, ast.Assign, ast.AugAssign)
def missing_early_return(site: Site) -> Changes:
    if site.raised:
        empty = [code(f"len({name})") for name in site.names(*SEQUENCE) if name in site.arguments]
        for test in [*tests(site), *empty]:
            for value in ("0.0", "NP.inf", "-NP.inf", "[]"):
                yield Slip.GUARD, [statement(f"if not _0: return {value}", test), site.node]
