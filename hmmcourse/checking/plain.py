"""Results as plain data. Decoding runs none of their code, so an object cannot judge itself."""

import base64
import sys
from collections import Counter
from collections.abc import ItemsView, Iterator, KeysView, Mapping, Sequence, Set, ValuesView
from numbers import Integral, Number
from typing import Any

import numpy as np

ATOMS = {type(None), bool, int, float, str}
LONGEST_SPARSE_AXIS = 10_000_000


class NotPlain(TypeError):
    """A value that is not made of numbers, strings and containers."""


def encode(value: Any) -> Any:
    """`value` in a form that JSON can hold."""
    if type(value) in ATOMS:
        return value
    if isinstance(value, np.ndarray):
        if value.dtype.kind not in "biuf":
            return encode(value.tolist())
        array = np.asarray(value, {"b": "?", "f": "<f8"}.get(value.dtype.kind, "<i8"))
        return {
            "array": [array.dtype.kind, array.shape, base64.b64encode(array.tobytes()).decode()]
        }
    if isinstance(value, np.bool_):
        return bool(value)
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, Number) and not isinstance(value, complex):
        return int(value) if isinstance(value, Integral) else float(value)  # type: ignore[arg-type]
    if isinstance(value, tuple):
        items, kind = [encode(item) for item in value], type(value)
        if kind.__module__.startswith("hmmcourse."):
            return {"record": [kind.__module__, kind.__name__, items]}
        return {"tuple": items}
    if hasattr(value, "tocoo"):
        coo = value.tocoo()
        return {"sparse": encode([coo.data, coo.row, coo.col, coo.shape])}
    if isinstance(value, Mapping):
        tag = "counter" if isinstance(value, Counter) else "dict"
        return {tag: encode([list(value), list(value.values())])}
    if isinstance(value, Sequence | Iterator | KeysView | ValuesView | ItemsView):
        return [item if type(item) in ATOMS else encode(item) for item in value]
    if isinstance(value, Set):
        return {"set": encode(list(value))}
    raise NotPlain(f"a result holds a {type(value).__name__}, not numbers, strings or containers")


def decode(data: Any) -> Any:
    """The value that `encode` was given. Raises an Exception on anything it cannot have made."""
    if isinstance(data, list):
        return [item if type(item) in ATOMS else decode(item) for item in data]
    if not isinstance(data, dict):
        return data
    [(tag, body)] = data.items()
    if tag == "array":
        dtype = {"b": "?", "f": "<f8", "i": "<i8"}[body[0]]
        return np.frombuffer(bytearray(base64.b64decode(body[2])), dtype).reshape(body[1])
    body = decode(body)
    if tag == "record" and body[0].startswith("hmmcourse."):
        kind = getattr(sys.modules.get(body[0]), body[1], None)
        is_record = isinstance(kind, type) and issubclass(kind, tuple)
        return kind._make(body[2]) if is_record else tuple(body[2])  # type: ignore[union-attr]
    if tag == "sparse" and max(body[3]) <= LONGEST_SPARSE_AXIS:
        from scipy.sparse import coo_array

        return coo_array((body[0], (body[1], body[2])), shape=body[3]).tocsr()
    if tag in ("dict", "counter"):
        mapping = dict(zip(*body))
        return Counter(mapping) if tag == "counter" else mapping
    return {"tuple": tuple, "set": frozenset}[tag](body)
