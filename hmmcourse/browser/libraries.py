"""Load a library when it is first imported, so that the first check waits only for NumPy.

The kernel loads what a cell imports by name. This is for what other code imports.
"""

import importlib
import io
import re
import sysconfig
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from importlib.machinery import ModuleSpec, PathFinder
from typing import Any

from hmmcourse.browser import on_site, settings
from hmmcourse.browser.fetching import fetch, is_intact

# Not every package that Pyodide has: libraries try to import many that they can do without.
ON_DEMAND = ("matplotlib", "scipy", "tqdm", "ipywidgets", "pydoc-data")


def normal(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()


def closure(packages: Mapping[str, Any], names: Iterable[str]) -> dict[str, Any]:
    """The entries of a lock file for these packages and all that they need."""
    found, wanted = {}, list(names)
    while wanted:
        if (name := normal(wanted.pop())) not in found:
            found[name] = packages[name]
            wanted += found[name]["depends"]
    return found


def need(name: str) -> None:
    """On a site, see that a package is there. Raises ConnectionError."""
    if not on_site():
        return
    from pyodide_js import loadedPackages

    packages = closure(settings()["packages"], [name]).values()
    missing = [entry for entry in packages if not hasattr(loadedPackages, entry["name"])]
    wheels = [fetch(entry["file_name"], entry["name"]) for entry in missing]
    for entry, wheel in zip(missing, wheels):
        if not is_intact(wheel, entry["sha256"]):
            raise ConnectionError(f"the download of {entry['name']} was damaged")
    for entry, wheel in zip(missing, wheels):
        zipfile.ZipFile(io.BytesIO(wheel)).extractall(sysconfig.get_path("purelib"))
        setattr(loadedPackages, entry["name"], "default channel")  # or the kernel loads it again
    importlib.invalidate_caches()


class OnDemand:
    """The last finder of modules, asked when no other has found one."""

    def find_spec(
        self, module: str, path: Sequence[str] | None = None, target: object = None
    ) -> ModuleSpec | None:
        for name in ON_DEMAND:
            if module in settings()["packages"][name]["imports"]:
                try:
                    need(name)
                except ConnectionError as error:
                    advice = "Run the cell again when you are online."
                    raise ImportError(f"{name} could not be loaded: {error}. {advice}") from None
                return PathFinder.find_spec(module)
        return None
