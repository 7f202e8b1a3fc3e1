"""The lessons for Colab: each starts with a cell that installs a light wheel."""

import copy
from urllib.parse import urlsplit

from nbformat import NotebookNode, v4

from autograder import package
from autograder.publishing.edition import Edition
from autograder.publishing.wheels import course_wheel

FRONT_END = {"jupyterlab", "nbclient"}  # Colab has its own
LACKING = {"turkish-treebanks"}  # Colab has every other library
INSTALL = """\
# Run this cell first, in each new Colab session. It installs the course and upgrades nothing.
import importlib.util

if not importlib.util.find_spec("hmmcourse"):
    import pathlib
    import zipfile

{obtain}
    if not zipfile.is_zipfile(wheel):
        raise ValueError({wrong!r})
    %pip install -q --no-deps ./{name} {lacking}
    importlib.invalidate_caches()"""
DOWNLOAD = """\
    import urllib.request

    wheel = pathlib.Path({name!r})
    wheel.write_bytes(urllib.request.urlopen({address!r}, timeout=60).read())"""
UPLOAD = """\
    from google.colab import files

    wheel = pathlib.Path({name!r})
    if not zipfile.is_zipfile(wheel):
        print(f"Choose {{wheel}}, which came with this notebook.")
        wheel.write_bytes(max(files.upload().values(), key=len, default=b""))"""


def light_requirements() -> list[str]:
    """With no lower bounds, which pip would hold against the versions that Colab has."""
    needed = package.requirements(grading=False)
    return [line.partition(">")[0] for line in needed if package.name_in(line) not in FRONT_END]


def first_cell(name: str, address: str) -> NotebookNode:
    obtain = (DOWNLOAD if address else UPLOAD).format(name=name, address=address)
    wrong = (
        "The address gave a page, not the course's wheel. Ask your instructor to make it public."
        if address
        else f"That was not {name}. Run this cell again."
    )
    lacking = " ".join(line for line in light_requirements() if package.name_in(line) in LACKING)
    source = INSTALL.format(obtain=obtain, wrong=wrong, name=name, lacking=lacking)
    return v4.new_code_cell(source, id="colab-install")


def colab_edition(edition: Edition, address: str) -> dict[str, NotebookNode | bytes]:
    """The files of `colab/`. With no address, the first cell asks for an upload."""
    if address and urlsplit(address).scheme not in ("http", "https"):
        raise ValueError(f"--colab takes the https:// address of the wheel, not {address!r}")
    name, wheel = course_wheel(edition.package, light_requirements())
    content: dict[str, NotebookNode | bytes] = {f"colab/{name}": wheel}
    for lesson, blank in edition.notebooks.items():
        content[f"colab/{lesson}.ipynb"] = notebook = copy.deepcopy(blank)
        notebook.cells.insert(0, first_cell(name, address))
    return content
