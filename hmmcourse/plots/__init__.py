"""The figures: one module a lesson, and the parts that lessons share.

`from hmmcourse.plots import l08_viterbi` loads nothing until a figure is asked for, so that the
first check does not wait for Matplotlib.
"""

import importlib
import importlib.util
import re
import types
from typing import Any


class OnFirstUse(types.ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):  # what tools probe any variable for
            raise AttributeError(name)
        return getattr(importlib.import_module(self.__name__), name)

    def __dir__(self) -> list[str]:
        return dir(importlib.import_module(self.__name__))


def __getattr__(name: str) -> types.ModuleType:
    if re.fullmatch(r"l\d\w+", name) and importlib.util.find_spec(f"{__name__}.{name}"):
        return OnFirstUse(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
