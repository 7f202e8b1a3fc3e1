"""A term, a factor or a normalisation is missing, and has to be guessed from what is at hand."""

import ast
import contextlib
import functools
from typing import Any

import numpy as np

from hmmcourse.checking.repair.rules.names import fields, totals
from hmmcourse.checking.repair.rules.numbers import is_constant, is_result
from hmmcourse.checking.repair.rules.registry import Changes, rule
from hmmcourse.checking.repair.sites import ARRAY, NUMBER, NUMERIC, Site, kind_of
from hmmcourse.checking.repair.slips import Slip
from hmmcourse.checking.repair.syntax import code

OPERATORS = [("*", Slip.FACTOR), ("+", Slip.TERM), ("/", Slip.FACTOR), ("-", Slip.TERM)]
LOOKUPS = {"vector": ["{}"], "matrix": ["{}", ":, {}"], "dict": ["{}"]}


def is_quantity(site: Site) -> bool:
    """Whether this is a number or an array to which something could have been left unjoined."""
    operand = site.is_value and site.under(ast.BinOp)
    operand = operand and (site.parent.kinds != {"int"} or site.parent.under(ast.BinOp))
    receiver = site.under(ast.Attribute) and site.parent.field == "func" and site.is_value
    return (is_result(site) or operand or receiver) and site.may_be(*NUMERIC)


@functools.lru_cache(maxsize=4)
def at_hand(line: Site) -> dict[str, Any]:
    """The numbers and arrays that a few keystrokes would give at a statement, by their text."""
    scope = {name: value for site in line.walk() for name, value in (site.variables or {}).items()}
    wholes = dict(scope)
    for name, value in scope.items():
        wholes |= {f"{name}.{field}": item for field, item in fields(value).items()}
    sites = [site for site in line.function.walk() if site.is_value and site.kinds]
    indices = [name for name, value in scope.items() if kind_of(value) in ("int", "str")]
    indices += [s.text for s in sites if "slice" in (s.field, s.parent.field) and s.may_be("int")]
    indices += [text.replace("[0]", "[-1]") for text in indices]
    texts = [*wholes, *(site.text for site in sites if isinstance(site.node, ast.Subscript))]
    for name, value in wholes.items():
        forms = LOOKUPS.get(kind_of(value), [])
        texts += [f"{name}[{form.format(k)}]" for form in forms for k in [*indices, "0", "-1"]]
    found = {}
    for text in (text for text in dict.fromkeys(texts) if "(" not in text.replace("len(", "")):
        with contextlib.suppress(Exception):
            found[text] = eval(text, {}, scope)
    return {text: value for text, value in found.items() if kind_of(value) in NUMERIC}


def terms(site: Site, unused: bool) -> Changes:
    """Join a quantity to those at hand that the function nowhere reads, or to the others."""
    if not is_quantity(site) or not site.kinds:
        return
    shape, line = np.shape(site.value), site.inside(ast.stmt)
    for text, value in at_hand(line).items():
        name = text.partition("[")[0].rpartition(".")[2]
        fits = np.shape(value) in (shape[k:] for k in range(len(shape) + 1))
        if fits and (name not in site.function.read) == unused:
            for sign, slip in OPERATORS:
                yield slip, code(f"_0 {sign} {text}", site.node)


@rule(4, ast.expr)
def not_normalised(site: Site) -> Changes:
    if not is_result(site) or is_constant(site) or site.under(ast.Call):
        return
    if site.may_be(*ARRAY):
        for axis in ("None", "-1", "0") if site.may_be("matrix", "cube") else ("None",):
            yield Slip.NORMALISATION, code(f"_0 / _0.sum({axis}, keepdims=True)", site.node)
    if site.may_be("dict"):
        shares = "{key_: value_ / sum(_0.values()) for key_, value_ in _0.items()}"
        yield Slip.NORMALISATION, code(shares, site.node)
    if site.may_be(*NUMERIC) and (site.kinds != {"int"} or site.under(ast.Return)):
        for text in totals(site):
            yield Slip.NORMALISATION, code(f"_0 / {text}", site.node)
        yield Slip.FACTOR, code("_0 * 2", site.node)
        yield Slip.FACTOR, code("_0 / 2", site.node)


@rule(4, ast.expr)
def unused_term(site: Site) -> Changes:
    if is_result(site):
        yield from terms(site, unused=True)


@rule(5, ast.expr)
def unused_inner_term(site: Site) -> Changes:
    if not is_result(site):
        yield from terms(site, unused=True)


@rule(5, ast.expr)
def missing_padding(site: Site) -> Changes:
    """A marker such as END is not put before or after a sequence."""
    if site.is_value and site.kinds == {"list"} and (is_result(site) or site.field == "iter"):
        notebook = site.function.notebook
        markers = [name for name in notebook if name.isupper() and kind_of(notebook[name]) == "str"]
        markers += [repr(word) for word in site.function.words if word.startswith("<")][:3]
        for marker in [*markers, *(name for name in site.names("int") if name in site.arguments)]:
            yield Slip.TERM, code(f"[*_0, {marker}]", site.node)
            yield Slip.TERM, code(f"[{marker}, *_0]", site.node)


@rule(4, ast.Name, ast.Subscript, ast.Call)
def not_looked_up(site: Site) -> Changes:
    """A whole table stands for one of its entries, or a key for the value under it."""
    if site.is_value and site.may_be("list", "dict", *ARRAY) and not site.under(ast.Subscript):
        for name in site.names("str", "tuple") if site.may_be("dict") else site.names("int"):
            yield Slip.PART, code(f"_0[{name}]", site.node)
    if site.is_value and site.may_be("int", "str", "tuple", "vector"):
        tables = site.names("dict") if site.may_be("str", "tuple") else []
        if "int" in site.kinds or getattr(site.value, "dtype", None) == np.dtype(int):
            tables = site.names("list", "vector", "dict")
        for name in tables:
            yield Slip.KEYS, code(f"{name}[_0]", site.node)


@rule(5, ast.Name, ast.Subscript, ast.Attribute)
def other_entry(site: Site) -> Changes:
    """One of the function's own quantities stands where another is meant."""
    if site.is_value and site.kinds and site.may_be(*NUMERIC):
        written = {other.text for other in site.function.walk() if other.is_value}
        for text, value in at_hand(site.inside(ast.stmt)).items():
            fits = site.may_be(kind_of(value)) and np.shape(value) == np.shape(site.value)
            if fits and text in written and text != site.text and not text.isidentifier():
                yield Slip.VARIABLE, code(text)


@rule(5, ast.expr)
def plain_term(site: Site) -> Changes:
    if is_quantity(site) and not is_constant(site):
        for name in site.names(*NUMBER):
            if name in site.arguments or site.inside(ast.Return):
                yield Slip.FACTOR, code(f"_0 * {name}", site.node)
        for text in totals(site) if site.inside(ast.Return) else ():
            yield Slip.FACTOR, code(f"_0 * {text}", site.node)


@rule(6, ast.expr)
def any_term(site: Site) -> Changes:
    if is_result(site) or site.under(ast.BinOp, "right"):
        yield from terms(site, unused=False)


@rule(7, ast.expr)
def any_inner_term(site: Site) -> Changes:
    if not is_result(site) and not site.under(ast.BinOp, "right"):
        yield from terms(site, unused=False)
