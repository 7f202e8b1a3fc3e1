"""Slips in arithmetic: operators, signs, brackets, constants and being off by one."""

import ast
import difflib

from hmmcourse.checking.repair.rules.registry import Changes, rule
from hmmcourse.checking.repair.sites import NUMERIC, Site
from hmmcourse.checking.repair.slips import Slip
from hmmcourse.checking.repair.syntax import but, code, last_name, literal

OPERATORS: dict[type, list[type]] = {
    ast.Add: [ast.Sub, ast.Mult],
    ast.Sub: [ast.Add, ast.Div, ast.Mult],
    ast.Mult: [ast.Add, ast.Div, ast.MatMult, ast.Pow, ast.Sub],
    ast.Div: [ast.FloorDiv, ast.Mult, ast.Sub],
    ast.FloorDiv: [ast.Div, ast.Mod],
    ast.Mod: [ast.FloorDiv],
    ast.Pow: [ast.Mult],
    ast.MatMult: [ast.Mult],
    ast.BitXor: [ast.Pow, ast.BitAnd],
    ast.BitAnd: [ast.BitOr],
    ast.BitOr: [ast.BitAnd],
}
PAIRS: dict[frozenset[type], Slip] = {
    frozenset({ast.Add, ast.Sub}): Slip.SIGN,
    frozenset({ast.Div, ast.FloorDiv}): Slip.DIVISION,
}
STARTS = ["0.0", "1.0", "-NP.inf", "NP.inf"]


def is_result(site: Site) -> bool:
    """Whether this is the whole of what is assigned, returned, collected or passed on."""
    holders = ast.Assign | ast.AnnAssign | ast.AugAssign | ast.Return | ast.DictComp
    if site.under(ast.Tuple | ast.List) or site.under(ast.IfExp, "body", "orelse"):
        return site.is_value and is_result(site.parent)
    passed = site.under(ast.Call, "args") or site.under(ast.Lambda, "body")
    return site.is_value and (passed or site.under(holders, "value") or site.field == "elt")


def is_constant(site: Site) -> bool:
    node = site.node.operand if isinstance(site.node, ast.UnaryOp) else site.node
    infinite = last_name(node) in ("inf", "nan") or last_name(node) == "float" and "'" in site.text
    return (infinite or literal(node) is not None) and not site.under(ast.UnaryOp)


def role(site: Site) -> Slip:
    """What a wrong constant is called in this place."""
    if site.under(ast.Tuple | ast.List) and site.parent.field != "slice":
        return role(site.parent)
    repeated = isinstance(site.node, ast.List) and site.under(ast.BinOp)
    if site.under(ast.Assign | ast.AnnAssign) or last_name(site.parent.node) == "full" or repeated:
        return Slip.SPECIAL if site.inside(ast.If) else Slip.INITIAL
    if site.under(ast.Return | ast.IfExp) or last_name(site.parent.node) in ("get", "where"):
        return Slip.SPECIAL
    if site.field == "slice" and last_name(site.parent.node.value) == "shape":
        return Slip.AXIS
    if site.under(ast.Compare):
        return Slip.CONDITION
    if site.field == "slice" or site.under(ast.Slice | ast.Tuple):
        return Slip.OFF_BY_ONE if site.under(ast.Slice) else Slip.INDEX
    counts = last_name(site.parent.node) in ("range", "arange", "enumerate")
    shifts = isinstance(getattr(site.parent.node, "op", None), ast.Add | ast.Sub)
    return Slip.OFF_BY_ONE if counts or shifts and site.parent.may_be("int") else Slip.CONSTANT


@rule(2, ast.BinOp)
def extra_operand(site: Site) -> Changes:
    if literal(site.node.right) != 1 or not site.may_be("int"):
        yield Slip.EXTRA, site.node.left
    yield Slip.EXTRA, site.node.right


@rule(2, ast.expr)
def constant(site: Site) -> Changes:
    if isinstance(site.node, ast.Constant) and isinstance(site.node.value, bool):
        yield role(site), but(site.node, value=not site.node.value)
    if not is_constant(site) or getattr(site.parent.node, "arg", "") == "axis":
        return
    value, slip = literal(site.node), role(site)
    others: list[object] = [value - 1, value + 1] if isinstance(value, int) else []
    if value and abs(value) < 1e-4:
        slip, others = Slip.FUDGE, [0.0]
    elif slip in (Slip.INDEX, Slip.OFF_BY_ONE):
        others += [0, -1] * (slip is Slip.INDEX)
    else:
        others += STARTS if slip is not Slip.CONSTANT or not isinstance(value, int) else [0, 2]
    for other in dict.fromkeys(others):
        if other != value:
            yield slip, code(str(other))


@rule(2, ast.Constant)
def string(site: Site) -> Changes:
    text = site.node.value
    if isinstance(text, str) and not site.inside(ast.Raise):
        written = (getattr(other.node, "value", None) for other in site.function.walk())
        words = [*site.function.words, *(word for word in written if isinstance(word, str))]
        if site.under(ast.JoinedStr):
            words = [word[: len(text) + k] for word in words for k in (-1, 0, 1)]
        near = difflib.get_close_matches(text, sorted(set(words) - {text}), 4, 0.3)
        for other in dict.fromkeys([*near, "", text.swapcase(), *"01" * (text in "01")]):
            if other != text:
                yield Slip.TEXT, but(site.node, value=other)


@rule(2, ast.Name, ast.Call, ast.BinOp, ast.Subscript, ast.Attribute)
def off_by_one(site: Site) -> Changes:
    shifted = isinstance(getattr(site.parent.node, "op", None), ast.Add | ast.Sub)
    has_constant = isinstance(site.node, ast.BinOp) and literal(site.node.right) == 1
    if site.is_value and site.kinds <= {"int"} and not has_constant and not shifted:
        yield Slip.OFF_BY_ONE, code("_0 + 1", site.node)
        yield Slip.OFF_BY_ONE, code("_0 - 1", site.node)


@rule(2, ast.BinOp, ast.AugAssign)
def operator(site: Site) -> Changes:
    node = site.node
    old: type = type(node.op)
    right = literal(getattr(node, "right", node))
    for new in OPERATORS.get(old, ()):
        does_nothing = right == 1 and new in (ast.Mult, ast.Div, ast.Pow)
        if not does_nothing and (new is not ast.Pow or old is ast.BitXor or right is not None):
            yield PAIRS.get(frozenset({old, new}), Slip.OPERATOR), but(node, op=new())


@rule(2, ast.expr)
def sign(site: Site) -> Changes:
    if isinstance(site.node, ast.UnaryOp) and isinstance(site.node.op, ast.USub):
        slip, new = Slip.SIGN, site.node.operand
    elif is_result(site) and site.may_be(*NUMERIC) and not site.under(ast.AugAssign):
        slip, new = Slip.SIGN, code("-_0", site.node)
    else:
        return
    sorts = last_name(site.parent.node) in ("argsort", "sort") or site.inside(ast.keyword)
    if not is_constant(site):
        yield Slip.ORDER if sorts else slip, new


@rule(2, ast.BinOp)
def swapped_operands(site: Site) -> Changes:
    node = site.node
    commutes = isinstance(node.op, ast.Add | ast.Mult) and site.may_be(*NUMERIC) and site.kinds
    if not commutes and not isinstance(node.op, ast.Mult | ast.BitAnd):
        yield Slip.SWAPPED, but(node, left=node.right, right=node.left)


def regrouped(node: ast.BinOp) -> list[ast.expr]:
    """The same operands and operators in the same order, with one pair of brackets moved."""
    left, right, found = node.left, node.right, list[ast.expr]()
    if isinstance(left, ast.BinOp):
        inner = but(node, left=left.right)
        found += [but(left, right=inner)]
        found += [but(new, right=but(node, left=new.right)) for new in leaning_right(left)]
    if isinstance(right, ast.BinOp):
        inner = but(node, right=right.left)
        found += [but(right, left=new) for new in (inner, *regrouped(inner)[-2:])]
    if isinstance(left, ast.UnaryOp):
        found.append(but(left, operand=but(node, left=left.operand)))
    return found


def leaning_right(node: ast.BinOp) -> list[ast.BinOp]:
    if not isinstance(node.left, ast.BinOp):
        return []
    return [but(node.left, right=but(node, left=node.left.right))]


@rule(2, ast.BinOp, ast.UnaryOp)
def brackets(site: Site) -> Changes:
    node = site.node
    if isinstance(node, ast.BinOp):
        yield from ((Slip.BRACKETS, new) for new in regrouped(node))
    elif isinstance(node.operand, ast.BinOp):
        yield Slip.BRACKETS, but(node.operand, left=but(node, operand=node.operand.left))


@rule(3, ast.BinOp, ast.Call)
def brackets_of_call(site: Site) -> Changes:
    node, found = site.node, []
    if isinstance(node, ast.BinOp):
        for side, call in (("left", node.left), ("right", node.right)):
            if isinstance(call, ast.Call) and len(call.args) == 1:
                found.append(but(call, args=[but(node, **{side: call.args[0]})]))
            elif isinstance(call, ast.Call) and isinstance(call.func, ast.Attribute):
                whole = but(node, **{side: call.func.value})
                found.append(but(call, func=but(call.func, value=whole)))
    elif node.args and isinstance(node.args[0], ast.BinOp):
        inner, *rest = node.args
        for side in ("left", "right"):
            found.append(but(inner, **{side: but(node, args=[getattr(inner, side), *rest])}))
    for new in found:
        yield Slip.BRACKETS, new
