"""Released modules that now lie in a package, and still import by their old names."""

import importlib
import importlib.abc
import importlib.util
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType

PACKAGES = {
    "grading": "assess choose collect deadlines grade gradescope judge plugins pool rebuild "
    "record run standing",
    "lms": "sheet",
    "report": "export",
}
MOVED = {
    f"autograder.{name}": f"autograder.{package}.{name}"
    for package, names in PACKAGES.items()
    for name in names.split()
}


class OldNames(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return importlib.util.spec_from_loader(name, self) if name in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(MOVED[module.__name__])
