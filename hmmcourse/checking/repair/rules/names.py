"""One name in place of another: a variable, a field, a function, or two that changed places."""

import ast
import builtins
import difflib
import importlib
from typing import Any

import numpy as np

from hmmcourse.checking.repair.rules.registry import Changes, rule
from hmmcourse.checking.repair.sites import NUMBER, NUMERIC, UNKNOWN, Site, kind_of
from hmmcourse.checking.repair.slips import Slip
from hmmcourse.checking.repair.syntax import but, code, last_name, swaps

SIBLINGS = {
    Slip.BASE: "log log2 log10; exp exp2; logaddexp logaddexp2",
    Slip.INITIAL: "zeros ones; zeros_like ones_like; empty zeros; empty_like zeros_like",
    Slip.CASE: "lower upper; isupper islower istitle",
    Slip.ROUNDING: "floor ceil round int",
    Slip.FUNCTION: (
        "min max; argmin argmax; argmax max; argmin min; sum mean max prod; sum len; any all;"
        "minimum maximum; max maximum; min minimum; logaddexp maximum add; add multiply; std var;"
        "sum cumsum; sort argsort; dot outer multiply; append extend; add update; extend update;"
        "keys values items; isalpha isalnum isdigit; startswith endswith; find rfind; comb perm;"
        "split rsplit; strip lstrip rstrip; combinations permutations; isinf isnan isfinite;"
        "combinations combinations_with_replacement; hstack vstack; tile repeat; triu tril;"
        "union intersection difference; pop popleft; nlargest nsmallest; sqrt square; get pop;"
        "sorted reversed; eye ones; random normal; digamma gammaln; total __len__; size ndim;"
        "get setdefault; ValueError Exception ZeroDivisionError"
    ),
    Slip.REPEATS: "set list",
}
LIBRARIES = ("math", "collections", "itertools", "functools", "heapq", "random", "copy", "numpy")
GROUPS = [(slip, group.split()) for slip, text in SIBLINGS.items() for group in text.split(";")]


def alike(site: Site, value: Any) -> bool:
    """Whether a value is of the kind that was seen at the site."""
    if value is UNKNOWN:
        return True
    kind = kind_of(value)
    return site.may_be(kind) or kind in NUMBER and "float" in site.kinds


def fields(value: Any) -> dict[str, Any]:
    """The data that a record holds or computes."""
    if kind_of(value) != "record":
        return {}
    found = {name: getattr(value, name, len) for name in dir(value) if name[0] != "_"}
    return {name: item for name, item in found.items() if not callable(item)}


def is_global_data(site: Site) -> bool:
    name, notebook = site.node.id, site.function.notebook
    is_data = name in notebook and kind_of(notebook[name]) not in ("module", "function")
    return is_data and name not in site.function.assigned and name not in ("inf", "nan", "pi", "e")


@rule(1, ast.Name)
def notebook_variable(site: Site) -> Changes:
    if site.is_value and is_global_data(site):
        constant = site.node.id.isupper()  # such as END, which is there to be used
        for name in site.scope:
            is_unused = name not in site.function.read
            yield Slip.VARIABLE if constant and not is_unused else Slip.GLOBAL, code(name)
        for name, value in site.function.notebook.items() if constant else ():
            if name.isupper() and name != site.node.id and alike(site, value):
                yield Slip.CONSTANT, code(name)


@rule(1, ast.Name)
def not_imported(site: Site) -> Changes:
    name, function = site.node.id, site.function
    if function.notebook and name not in (*function.notebook, *function.assigned, *vars(builtins)):
        for module in LIBRARIES:
            if name == module or hasattr(importlib.import_module(module), name):
                yield Slip.IMPORT, code(f"__import__('{module}')" + f".{name}" * (name != module))


@rule(2, ast.Name, ast.Attribute)
def sibling(site: Site) -> Changes:
    node, name = site.node, last_name(site.node)
    if isinstance(node, ast.Name) and name in site.function.assigned:
        return
    for slip, group in GROUPS:
        for other in (other for other in group if name in group and other != name):
            if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") != "math":
                yield slip, but(node, attr=other)
            elif other in site.function.notebook or hasattr(builtins, other):
                yield slip, code(other)
            else:
                yield slip, code(f"NP.{other}" if hasattr(np, other) else other)


@rule(2, ast.Call)
def starting_array(site: Site) -> Changes:
    name = last_name(site.node)
    if name.removesuffix("_like") in ("zeros", "ones", "empty"):
        for value in ("-NP.inf", "NP.inf"):
            yield Slip.INITIAL, code(f"NP.full(_0.shape, {value})", site.node)


@rule(2, ast.Attribute)
def field(site: Site) -> Changes:
    record = site.child("value")
    for name, value in fields(record.value).items():
        if name != site.node.attr and (alike(site, value) or "none" in site.kinds):
            yield Slip.VARIABLE, but(site.node, attr=name)


@rule(2, ast.Tuple, ast.List, ast.Call, ast.IfExp, ast.DictComp)
def swapped(site: Site) -> Changes:
    node = site.node
    if isinstance(node, ast.IfExp):
        yield Slip.SWAPPED, but(node, body=node.orelse, orelse=node.body)
    elif isinstance(node, ast.DictComp):
        yield Slip.SWAPPED, but(node, key=node.value, value=node.key)
    elif site.field != "slice" and last_name(node) not in ("range", "print"):
        field = "args" if isinstance(node, ast.Call) else "elts"
        for order in swaps(getattr(node, field)[:6]):
            yield Slip.SWAPPED, but(node, **{field: order + getattr(node, field)[6:]})


@rule(3, ast.Name)
def variable(site: Site) -> Changes:
    node, function = site.node, site.function
    if isinstance(node.ctx, ast.Store):
        if site.under(ast.Assign | ast.AugAssign):
            for name in (name for name in site.parent.scope if name != node.id):
                yield Slip.VARIABLE, but(node, id=name)
    elif node.id in function.assigned:
        for name, value in site.scope.items():
            if name != node.id and alike(site, value):
                yield Slip.VARIABLE, but(node, id=name)
    elif function.notebook and not hasattr(builtins, node.id):
        known = [name for name in function.notebook if name != function.node.name]
        if node.id not in function.notebook:  # a misspelling
            for name in [*difflib.get_close_matches(node.id, known), *site.scope]:
                yield Slip.VARIABLE, but(node, id=name)
        elif site.field == "func":
            for name in difflib.get_close_matches(node.id, known, 4, 0.5)[1:]:
                yield Slip.FUNCTION, but(node, id=name)


@rule(4, ast.Name, ast.Constant, ast.Call, ast.Subscript, ast.Attribute)
def other_quantity(site: Site) -> Changes:
    """A constant or a size stands where a variable or another size should, or the reverse."""
    node = site.node
    if not site.is_value or not site.may_be(*NUMERIC, "str") or site.under(ast.UnaryOp):
        return
    is_size = last_name(node) in ("len", "size", "sum", "total") or ".shape[" in site.text
    if isinstance(node, ast.Name):
        for text in ("0", "-1") if "slice" in (site.field, site.parent.field) else ():
            yield Slip.INDEX, code(text)
    else:
        for name, value in site.scope.items():
            if isinstance(node, ast.Subscript) and last_name(node.value) == name:
                yield Slip.INDEX, code(name)
            elif alike(site, value) or site.kinds == {"int"} and kind_of(value) == "float":
                yield Slip.CONSTANT if isinstance(node, ast.Constant) else Slip.VARIABLE, code(name)
    if site.may_be(*NUMBER) and (is_size or site.under(ast.BinOp, "right")):
        slip = Slip.VARIABLE
        if isinstance(getattr(site.parent.node, "op", None), ast.Div) and site.field == "right":
            slip = Slip.NORMALISATION
        for text in totals(site):
            yield slip, code(text)


@rule(5, ast.Name)
def unlike_variable(site: Site) -> Changes:
    if site.is_value and site.node.id in site.function.assigned:
        for name in (name for name, value in site.scope.items() if not alike(site, value)):
            yield Slip.VARIABLE, code(name)


def totals(site: Site) -> list[str]:
    """The sizes and sums of the variables."""
    forms = {
        "len({})": ("list", "tuple", "dict", "set", "vector", "matrix"),
        "{}.shape[1]": ("matrix",),
        "NP.sum({})": ("list", "tuple", "vector", "matrix", "cube"),
        "sum({}.values())": ("dict",),
        "sum(map(len, {}))": ("list",),
    }
    return [form.format(name) for form, kinds in forms.items() for name in site.names(*kinds)]
