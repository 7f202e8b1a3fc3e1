"""The Python of a site: Pyodide, and the packages that the course adds to it."""

import hashlib
import json
import pydoc_data.topics
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from autograder.course import TEMPLATES
from autograder.publishing.edition import Edition
from autograder.publishing.wheels import course_wheel, installed_wheel, zipped
from hmmcourse.browser.libraries import closure, normal

LOCK = "pyodide-lock.json"
CORE = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip")
LIBRARIES = ("numpy", "scipy", "matplotlib", "ipython", "micropip", "tqdm")
SETTINGS = "course/course.json"


def local_pyodide(folder: Path, python: str) -> dict[str, bytes]:
    """Of the distribution in a folder, the files that the course needs."""
    try:
        lock = json.loads((folder / LOCK).read_bytes())
        version = str(lock["info"]["python"])
        if not version.startswith(f"{python}."):
            raise ValueError(f"it has Python {version}, and the kernel needs {python}")
        needed = lock["packages"] = closure(lock["packages"], LIBRARIES)
        names = [*CORE, *(Path(entry["file_name"]).name for entry in needed.values())]
        content = {name: (folder / name).read_bytes() for name in names}
        for entry in needed.values():
            if hashlib.sha256(content[entry["file_name"]]).hexdigest() != entry["sha256"]:
                raise ValueError(f"{entry['file_name']} is damaged")
    except OSError as error:
        cause = f"{Path(error.filename).name} cannot be read"
    except KeyError as error:
        cause = f"{LOCK} lacks {error}"
    except (json.JSONDecodeError, UnicodeError, TypeError, AttributeError, RecursionError):
        cause = f"{LOCK} is damaged"
    except ValueError as error:
        cause = str(error)
    else:
        return content | {LOCK: json.dumps(lock).encode()}
    raise ValueError(f"{folder} is not a Pyodide distribution that the course can use: {cause}")


def python_documentation() -> bytes:
    """Pyodide leaves out the help topics, which are the corpus `pydoc`."""
    notice = "# Copyright Python Software Foundation; https://docs.python.org/3/license.html\n"
    topics = f"{notice}topics = {pydoc_data.topics.topics!r}\n"
    return zipped({"pydoc_data/__init__.py": b"", "pydoc_data/topics.py": topics.encode()})


def runtime(edition: Edition, pyodide: str, corpora: Mapping[str, str]) -> dict[str, bytes]:
    """The files of `course/`. Addresses in its settings are relative to that folder."""
    content = {"course/start.mjs": (TEMPLATES / "start.mjs").read_bytes()}
    packages: dict[str, Any] = {}

    def add(name: str, file: str, data: bytes, *depends: str) -> None:
        digest = hashlib.sha256(data).hexdigest()
        file = f"{digest[:12]}/{file}"  # so that no cache mixes up two editions
        content[f"course/{file}"] = data
        packages[name] = {  # an entry of Pyodide's lock file
            "name": name,
            "version": "0",
            "file_name": file,
            "sha256": digest,
            "depends": depends,
            "imports": [name.replace("-", "_")],
            "install_dir": "site",
            "package_type": "package",
        }

    add("hmmcourse", *course_wheel(edition.code), "numpy")
    add("comm", *installed_wheel("comm"))
    add("ipywidgets", *installed_wheel("ipywidgets"), "comm")
    add("turkish-treebanks", *installed_wheel("turkish-treebanks"))
    add("pydoc-data", "pydoc_data.zip", python_documentation())
    for lesson, reference in edition.references.items():
        add(normal(f"reference-{lesson}"), "reference.zip", zipped(reference))
    settings = {"pyodide": pyodide, "packages": packages, "corpora": corpora}
    return content | {SETTINGS: json.dumps(settings, indent=1).encode()}
