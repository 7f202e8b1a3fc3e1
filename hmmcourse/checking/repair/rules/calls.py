"""Slips in calls: an argument too few or too many, and an operation too few or too many."""

import ast

from hmmcourse.checking.repair.rules.arrays import with_keyword
from hmmcourse.checking.repair.rules.numbers import is_constant, is_result
from hmmcourse.checking.repair.rules.registry import Changes, rule
from hmmcourse.checking.repair.sites import ARRAY, NUMERIC, Site
from hmmcourse.checking.repair.slips import Slip
from hmmcourse.checking.repair.syntax import but, code, last_name, without

LOGS = ("log", "log2", "log10")
NEEDLESS = {
    **dict.fromkeys(("round", "int", "floor", "ceil", "around"), Slip.ROUNDING),
    **dict.fromkeys((*LOGS, "exp"), Slip.LOGARITHM),
    **dict.fromkeys(("set", "unique"), Slip.REPEATS),
    **dict.fromkeys(("sorted", "reversed", "sort"), Slip.ORDER),
    **dict.fromkeys(("lower", "upper"), Slip.CASE),
}
REAL, COLLECTION = ("float", *ARRAY), ("list", "tuple", "set", "dict", "vector", "other")
# What may be missing round a value: the slip, the kinds of value, and the operations.
OPERATIONS = [
    (Slip.LOGARITHM, REAL, ["NP.log(_0)", "NP.exp(_0)", "NP.log2(_0)", "2.0 ** _0"]),
    (Slip.CASE, ("str",), ["_0.lower()"]),
    (Slip.REPEATS, ("list", "tuple"), ["list(dict.fromkeys(_0))"]),
    (Slip.CONTAINER, ("list", "vector", "other", "str"), ["tuple(_0)", "list(_0)"]),
    (Slip.CONTAINER, ("list", "tuple"), ["NP.array(_0)", "list(_0)", "set(_0)"]),
    (Slip.CONTAINER, ("str", "int", "tuple"), ["[_0]", "(_0,)"]),
    (Slip.CONTAINER, ("dict",), ["__import__('collections').Counter(_0)"]),
    (Slip.CONTAINER, ("float",), ["int(_0)"]),
    (Slip.ORDER, COLLECTION, ["sorted(_0)"]),
    (Slip.KEYS, ("dict",), ["_0.values()", "_0.items()"]),
    (Slip.STEP, NUMERIC, ["abs(_0)", "_0 ** 2", "NP.sqrt(_0)", "NP.maximum(_0, 0)"]),
    (Slip.STEP, REAL, ["1 - _0", "1 / _0"]),
    (Slip.STEP, ARRAY, ["_0.sum()", "_0.max()", "_0.all()", "_0.ravel()"]),
    (Slip.STEP, ("matrix", "cube"), ["_0.sum(axis=0)", "_0.sum(axis=-1)"]),
    (Slip.STEP, COLLECTION, ["len(_0)", "sum(_0)"]),
]


@rule(1, ast.Call)
def tolerance(site: Site) -> Changes:
    node = site.node
    if last_name(node) in ("allclose", "isclose"):
        exact = with_keyword(but(node, args=node.args[:2]), "rtol", "0")
        for name in site.names("float"):
            yield Slip.TOLERANCE, with_keyword(exact, "atol", name)


@rule(1, ast.Call)
def unused_argument(site: Site) -> Changes:
    for name in (name for name in site.arguments if name not in site.function.read):
        yield Slip.ARGUMENT, with_keyword(site.node, name, name)
        yield Slip.ARGUMENT, but(site.node, args=[*site.node.args, code(name)])


@rule(1, ast.Attribute)
def not_called(site: Site) -> Changes:
    if site.is_value and site.kinds == {"function"}:
        yield Slip.UNCALLED, code("_0()", site.node)
    elif site.text in ("np.random", "numpy.random"):
        for name in site.names("other"):
            yield Slip.GENERATOR, code(name)


@rule(3, ast.expr)
def ignored_argument(site: Site) -> Changes:
    for name in (name for name in site.arguments if name not in site.function.read):
        if is_constant(site) or isinstance(site.node, ast.Constant) and site.is_value:
            for text in (name, f"{name} - 1", f"{name} + 1"):
                yield Slip.FIXED, code(text)
        elif is_result(site) and name in site.names("int", "float"):
            texts = [f"NP.maximum(_0, {name})"] * site.may_be(*NUMERIC)
            for text in texts + [f"_0[:{name}]"] * site.may_be("list", "vector", "str"):
                yield Slip.IGNORED, code(text, site.node)


@rule(2, ast.Call)
def options(site: Site) -> Changes:
    node, name = site.node, last_name(site.node)
    given = [word.arg for word in node.keywords]
    if name in ("sorted", "sort") and "reverse" not in given:
        yield Slip.ORDER, with_keyword(node, "reverse", "True")
    if name in ("sorted", "sort", "min", "max") and len(node.args) < 2:
        keys = [f"{table}.get" for table in site.names("dict")]
        keys += ["len", *(f"lambda item: {sign}item[{k}]" for sign in "+-" for k in (1, 0, -1))]
        for key in keys:
            yield Slip.KEY, with_keyword(node, "key", key.replace("+", ""))
    if name == "range" and 0 < len(node.args) < 3:
        for starts in ([], [code("1")]):
            if len(starts) + 1 != len(node.args):
                yield Slip.OFF_BY_ONE, but(node, args=[*starts, node.args[-1]])
        yield Slip.RANGE, but(node, args=[*node.args, code("-1")])
    extra = {"get": "0", "split": "1", "enumerate": "1", "pop": "0", "log": "2"}.get(name)
    if extra and len(node.args) == (name != "pop"):
        slip = {"log": Slip.BASE, "enumerate": Slip.OFF_BY_ONE}.get(name, Slip.ARGUMENT)
        yield slip, but(node, args=[*node.args, code(extra)])
    if name in ("choice", "bincount"):
        for value in site.scope:
            yield Slip.ARGUMENT, with_keyword(node, "p" if name == "choice" else "weights", value)
            if name == "bincount":
                yield Slip.ARGUMENT, with_keyword(node, "minlength", value)
    if name == "update" and len(node.args) == 1:
        yield Slip.CONTAINER, but(node, args=[code("[_0]", node.args[0])])
    if name == "append" and len(node.args) == 1 and isinstance(node.func, ast.Attribute):
        yield Slip.ORDER, code("_0.insert(0, _1)", node.func.value, node.args[0])
    for k, word in enumerate(given):
        slip = {"reverse": Slip.ORDER, "key": Slip.KEY, "dtype": Slip.DTYPE}.get(word, Slip.EXTRA)
        if word not in ("axis", "keepdims"):
            yield slip, but(node, keywords=without(node.keywords, k))


@rule(3, ast.Call)
def needless_call(site: Site) -> Changes:
    node, slip = site.node, NEEDLESS.get(last_name(site.node), Slip.EXTRA)
    inside = [argument for argument in node.args[:2] if not isinstance(argument, ast.Starred)]
    if isinstance(node.func, ast.Attribute) and site.child("func").child("value").is_value:
        inside.append(node.func.value)
    if last_name(node) == "round" and inside:
        yield slip, inside[-1 if isinstance(node.func, ast.Attribute) else 0]
    for new in inside if not site.under(ast.Expr) else ():
        yield slip, new
    if len(node.args) > 1:
        yield Slip.EXTRA, but(node, args=node.args[:-1])


@rule(3, ast.BinOp)
def operator_for_function(site: Site) -> Changes:
    """`+` is written where the operation is an argument, or should be done in logarithms."""
    node = site.node
    for name in (name for name in site.names("function") if name in site.arguments):
        yield Slip.OPERATOR, code(f"{name}(_0, _1)", node.left, node.right)
    if isinstance(node.op, ast.Add) and site.may_be(*REAL):
        yield Slip.LOGARITHM, code("NP.logaddexp(_0, _1)", node.left, node.right)
    if isinstance(node.op, ast.Mult | ast.MatMult) and site.may_be("vector", "float"):
        yield Slip.BROADCAST, code("NP.outer(_0, _1)", node.left, node.right)


@rule(3, ast.Call)
def sum_of_logarithms(site: Site) -> Changes:
    node = site.node
    if last_name(node) in ("sum", "max"):
        method = isinstance(node.func, ast.Attribute) and site.child("func").child("value").is_value
        arguments = [node.func.value, *node.args] if method else node.args
        slip = Slip.LOGARITHM if last_name(node) == "sum" else Slip.FUNCTION
        yield slip, but(node, func=code("NP.logaddexp.reduce"), args=arguments)
        for name in (name for name in site.names("function") if name in site.arguments):
            yield Slip.FUNCTION, but(node, func=code(f"{name}.reduce"), args=arguments)


@rule(4, ast.expr)
def missing_operation(site: Site) -> Changes:
    if is_result(site):
        yield from operations(site)


@rule(5, ast.expr)
def missing_inner_operation(site: Site) -> Changes:
    if site.is_value and not is_result(site) and not site.under(ast.Expr):
        yield from operations(site)


def operations(site: Site) -> Changes:
    if not is_constant(site) and not isinstance(site.node, ast.Constant | ast.Lambda):
        for slip, kinds, texts in OPERATIONS:
            for text in texts if site.may_be(*kinds) else ():
                yield slip, code(text, site.node)
