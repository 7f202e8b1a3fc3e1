"""Slips with arrays and sequences: axes, shapes, dtypes, indices, order and shared memory."""

import ast
import itertools
import re

from hmmcourse.checking.repair.rules.registry import Changes, rule
from hmmcourse.checking.repair.sites import ARRAY, SEQUENCE, Site
from hmmcourse.checking.repair.slips import Slip
from hmmcourse.checking.repair.syntax import but, code, keyword, last_name, literal, swaps, without

REDUCTION = re.compile(
    "a?(rg)?(max|min)|(cum)?sum|mean|prod|any|all|reduce|log_?sum_?exp|var|std|squeeze|"
    "concatenate|stack|(arg)?sort|softmax|count_nonzero|delete"
)
MAKER = re.compile("(zeros|ones|empty|full)(_like)?|(as)?array")
EXPANSIONS = {
    "vector": ["_0[:, None]", "_0[:, None, None]"],
    "matrix": ["_0[:, :, None]", "_0[:, None, :]"],
}


def with_keyword(call: ast.Call, name: str, value: str) -> ast.Call:
    kept = [old for old in call.keywords if old.arg != name]
    return but(call, keywords=[*kept, keyword(name, value)])


def is_new_axis(node: ast.AST) -> bool:
    return last_name(node) == "newaxis" or isinstance(node, ast.Constant) and node.value is None


def is_whole(node: ast.AST) -> bool:
    return isinstance(node, ast.Slice) and not (node.lower or node.upper or node.step)


@rule(1, ast.Call)
def dtype(site: Site) -> Changes:
    name = last_name(site.node)
    now = getattr(getattr(site.value, "dtype", None), "kind", "")
    for new in (new for new in ("float", "int") if new[0] != now):
        if MAKER.fullmatch(name):
            yield Slip.DTYPE, with_keyword(site.node, "dtype", new)
        elif name in ("copy", "astype") and site.may_be(*ARRAY):
            source = (
                site.node.args[0] if name == "copy" and site.node.args else site.node.func.value
            )
            yield Slip.DTYPE, code(f"_0.astype({new})", source)


@rule(1, ast.BinOp, ast.Assign, ast.Call)
def alias(site: Site) -> Changes:
    def apart(node: ast.expr) -> ast.expr:
        match node:
            case ast.BinOp(ast.List([item]), ast.Mult(), count):
                return code("[_0 for _ in range(_1)]", apart(item), count)
        return node

    node = site.node
    if isinstance(node, ast.Assign):
        if len(node.targets) > 1:
            yield Slip.ALIAS, [but(node, targets=[target]) for target in node.targets]
    elif last_name(node) == "fromkeys" and len(node.args) == 2:
        yield Slip.ALIAS, code("{key_: _1 for key_ in _0}", *node.args)
    elif apart(node) is not node:
        yield Slip.ALIAS, apart(node)


@rule(1, ast.Name, ast.Attribute, ast.Subscript, ast.Call)
def no_copy(site: Site) -> Changes:
    kept = site.under(ast.Assign | ast.AnnAssign | ast.IfExp | ast.Tuple | ast.List)
    kept |= site.field == "args" and last_name(site.parent.node) in ("append", "setdefault")
    shallow = last_name(site.node) in ("copy", "asarray", "list", "dict", "reshape", "ravel", "get")
    shared = shallow or not isinstance(site.node, ast.Call)
    if site.is_value and kept and shared and site.may_be("list", "dict", "set", *ARRAY):
        yield Slip.COPY, code("__import__('copy').deepcopy(_0)", site.node)


@rule(2, ast.Call)
def axis(site: Site) -> Changes:
    node = site.node
    given = {word.arg: ast.unparse(word.value) for word in node.keywords}
    if not REDUCTION.fullmatch(last_name(node)) and "axis" not in given:
        return
    operands = [part for part in site.walk() if part is not site and part.is_value]
    if not any(part.may_be("matrix", "cube", "list", "tuple") for part in operands):
        return
    if node.args and (literal(node.args[-1]) is not None and "axis" not in given):
        given["axis"], node = ast.unparse(node.args[-1]), but(node, args=node.args[:-1])
    if isinstance(node.func, ast.Name) and node.func.id in ("sum", "max", "min"):
        node = but(node, func=code(f"NP.{node.func.id}"))
    axes = ["0", "1", "None"]
    if any(part.may_be("cube") for part in operands):
        axes += ["2", *map(str, itertools.combinations(range(3), 2))]
    axes += ["-1", *(name for name in site.arguments if name == "axis")]
    for new in (new for new in axes if new != given.get("axis", "None")):
        yield Slip.AXIS, with_keyword(node, "axis", new)
        if "axis" not in given:
            yield Slip.AXIS, with_keyword(with_keyword(node, "axis", new), "keepdims", "True")
    if "axis" in given:
        node = with_keyword(node, "axis", given["axis"])
        yield Slip.BROADCAST, with_keyword(node, "keepdims", str(given.get("keepdims") != "True"))
        if given.get("keepdims") != "True" and given["axis"] == "0":
            yield Slip.AXIS, with_keyword(with_keyword(node, "axis", "1"), "keepdims", "True")


@rule(2, ast.Name, ast.Attribute, ast.Subscript, ast.Call, ast.BinOp)
def shape(site: Site) -> Changes:
    if not site.is_value or site.under(ast.Expr):
        return
    if site.under(ast.BinOp | ast.Compare | ast.AugAssign | ast.Call):
        for text in (text for kind in EXPANSIONS if site.may_be(kind) for text in EXPANSIONS[kind]):
            yield Slip.BROADCAST, code(text, site.node)
    if last_name(site.node) == "T" and isinstance(site.node, ast.Attribute):
        yield Slip.TRANSPOSED, site.node.value
    elif site.may_be("matrix") and last_name(site.parent.node) not in ("T", "shape", "len"):
        yield Slip.TRANSPOSED, code("_0.T", site.node)


@rule(2, ast.Subscript)
def indices(site: Site) -> Changes:
    node, table = site.node, site.child("value")
    index, is_array = node.slice, table.may_be("matrix", "cube")
    if isinstance(index, ast.Tuple):
        expands = any(map(is_new_axis, index.elts))
        slip = Slip.BROADCAST if expands else Slip.TRANSPOSED if is_array else Slip.SWAPPED
        for order in swaps(index.elts):
            yield slip, but(node, slice=but(index, elts=order))
        for k in (k for k, item in enumerate(index.elts) if is_new_axis(item)):
            yield slip, but(node, slice=but(index, elts=without(index.elts, k)))
    elif is_array:
        yield Slip.TRANSPOSED, but(node, slice=code("_0[:, _1]", node.value, index).slice)
    if isinstance(inner := node.value, ast.Subscript):
        if is_whole(inner.slice) or isinstance(inner.slice, ast.Slice) and is_array:
            both = code("_0[_1, _2]", inner.value, inner.slice, index)
            yield Slip.TRANSPOSED, but(both, ctx=node.ctx)
        else:
            yield Slip.TRANSPOSED, but(node, value=but(inner, slice=index), slice=inner.slice)


@rule(2, ast.Slice)
def bounds(site: Site) -> Changes:
    node = site.node
    if node.step:
        yield Slip.ORDER, but(node, step=None)
    if node.lower or node.upper:
        yield Slip.INDEX, but(node, lower=node.upper, upper=node.lower)
        for lower, upper in [(None, node.upper), (node.lower, None)]:
            if (lower, upper) != (node.lower, node.upper):
                yield Slip.INDEX, but(node, lower=lower, upper=upper)
        if bound := None if node.lower and node.upper else node.lower or node.upper:
            yield Slip.INDEX, but(node, lower=code("-_0", bound), upper=None)
            yield Slip.INDEX, but(node, lower=None, upper=code("-_0", bound))


@rule(3, ast.expr)
def order(site: Site) -> Changes:
    if not site.is_value or isinstance(site.node, ast.Constant):
        return
    if site.field == "iter":
        yield Slip.COPY, code("list(_0)", site.node)
        yield Slip.ORDER, code("list(_0)[::-1]", site.node)
        yield Slip.ORDER, code("sorted(_0)", site.node)
        if hasattr(site.value, "elements"):
            yield Slip.REPEATS, code("_0.elements()", site.node)
        yield Slip.RANGE, code("list(_0)[1:]", site.node)
        yield Slip.RANGE, code("list(_0)[:-1]", site.node)
    elif not site.under(ast.BinOp | ast.Compare) and site.may_be("list", "vector", "tuple", "str"):
        yield Slip.ORDER, code("_0[::-1]", site.node)


@rule(4, ast.Name, ast.Attribute, ast.Call, ast.Subscript, ast.ListComp)
def part(site: Site) -> Changes:
    """The whole of a sequence is used in place of a part, or the reverse."""
    if isinstance(site.node, ast.Subscript) and site.is_value:
        yield Slip.INDEX, site.node.value
        if not isinstance(site.node.slice, ast.Slice | ast.Tuple):
            for text in ("_0[_1:]", "_0[:_1]", "_0[_1:_1 + 1]"):
                yield Slip.INDEX, code(text, site.node.value, site.node.slice)
    if site.is_value and site.may_be(*SEQUENCE) and not site.under(ast.Subscript, "value"):
        for index in ("1:", ":-1", "0", "-1"):
            yield Slip.PART, code(f"_0[{index}]", site.node)
