"""The course as a static JupyterLite site, which runs Python in the student's browser."""

import copy
import importlib.util
import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from jupyter_core.paths import jupyter_path
from nbformat import NotebookNode, v4

from autograder import package
from autograder.course import TEMPLATES, Folder
from autograder.publishing import corpora as corpus_files
from autograder.publishing.edition import Edition
from autograder.publishing.runtime import SETTINGS, local_pyodide, runtime
from hmmcourse.data.catalogue import DATA_SETS
from hmmcourse.notebook import files
from hmmcourse.notebook.cells import stamp
from hmmcourse.notebook.start import start_notebook

EXTENSIONS = ("@jupyterlite/pyodide-kernel-extension", "@jupyter-widgets/jupyterlab-manager")
# Under any other name, a dialog asks for the kernel.
KERNEL = {"display_name": "Python (Pyodide)", "language": "python", "name": "python"}
SCRIPT = '<script type="module" src="../course/page.mjs"></script>'
PAGE: dict[str, Any] = {
    "appName": "Statistical NLP",
    "exposeAppInBrowser": True,  # for page.mjs
    "litePluginSettings": {
        f"{EXTENSIONS[0]}:kernel": {
            "pyodideUrl": "./course/start.mjs",
            # The kernel fetches what is not named here. start.mjs leaves out jedi.
            "loadPyodideOptions": {
                "packages": ["micropip", "ipython", "comm", "jedi", "hmmcourse"]
            },
        }
    },
    "settingsOverrides": {"@jupyterlab/docmanager-extension:plugin": {"autosaveInterval": 1}},
}


def notebooks(edition: Edition, licences: str) -> dict[str, NotebookNode]:
    start = start_notebook(edition.notebooks)
    advice = (TEMPLATES / "site.md").read_text(encoding="utf-8")
    start.cells.insert(2, v4.new_markdown_cell(advice.strip()))
    start.cells.append(v4.new_markdown_cell(f"## The texts and their licences\n\n{licences}"))
    stamp(start.cells)
    found = {f"{name}/{name}.ipynb": copy.deepcopy(nb) for name, nb in edition.notebooks.items()}
    found["00_start.ipynb"] = start
    for notebook in found.values():
        notebook.metadata.kernelspec = KERNEL
    return found


def extension(name: str) -> str:
    for folder in jupyter_path("labextensions"):
        if (path := Path(folder, name)).is_dir():
            return str(path)
    raise ValueError(f"the JupyterLab extension {name} is not installed")


def jupyterlite(work: Path, contents: Mapping[str, NotebookNode], self_contained: bool) -> Path:
    """Build the application in an empty folder, so that nothing else is swept into it."""
    page = copy.deepcopy(PAGE)
    page["litePluginSettings"][f"{EXTENSIONS[0]}:kernel"]["disablePyPIFallback"] = self_contained
    build = {
        "apps": ["lab"],
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        "ignore_sys_prefix": True,
        "federated_extensions": [extension(name) for name in EXTENSIONS],
    }
    files.write(work / "jupyter_lite_config.json", json.dumps({"LiteBuildConfig": build}))
    files.write(work / "jupyter-lite.json", json.dumps({"jupyter-config-data": page}))
    files.write_missing({work / "files" / name: notebook for name, notebook in contents.items()})
    command = [sys.executable, "-m", "jupyterlite_core", "build", "--output-dir", "_output"]
    done = subprocess.run(command, cwd=work, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise ValueError(f"JupyterLite could not build the site:\n{done.stderr[-2000:]}")
    lab = work / "_output/lab/index.html"
    files.write(lab, lab.read_text(encoding="utf-8").replace("</head>", f"{SCRIPT}</head>"))
    return work / "_output"


def replace(target: Path, built: Path) -> None:
    """What else lies at the top of the folder, such as `.git` or `CNAME`, stays."""
    target.mkdir(parents=True, exist_ok=True)
    for new in built.iterdir():
        if (old := target / new.name).is_dir():
            shutil.rmtree(old)
        shutil.move(new, old)


def site(
    folder: Folder,
    target: Path,
    lessons: list[str],
    pyodide: Path | None = None,
    corpora: list[str] | None = None,
) -> None:
    """`pyodide` is a distribution to copy in. So are the `corpora` named: all, if it is empty."""
    if not all(map(importlib.util.find_spec, ("jupyterlite_core", "jupyterlite_pyodide_kernel"))):
        raise ValueError('a site needs JupyterLite: in the checkout, run pip install -e ".[site]"')
    from jupyterlite_pyodide_kernel.constants import PYODIDE_CDN_URL, PYODIDE_PYTHON_VERSION

    if target.exists() and not (target / SETTINGS).is_file() and any(target.glob("[!.]*")):
        raise ValueError(f"{target} is not empty; a site goes into a new folder, or over a site")
    keys = corpus_files.chosen(corpora)
    python = local_pyodide(pyodide, PYODIDE_PYTHON_VERSION) if pyodide else {}
    copies, licences = corpus_files.copies(keys), corpus_files.licences(keys)
    edition, addresses = Edition(folder, lessons), {name: f"corpora/{name}.gz" for name in copies}
    content = {
        **runtime(edition, "pyodide/" if pyodide else f"{PYODIDE_CDN_URL}/", addresses),
        **{f"course/pyodide/{name}": data for name, data in python.items()},
        **{f"course/{addresses[name]}": data for name, data in copies.items()},
        "course/corpora/LICENSES.md": licences.encode(),
        "course/page.mjs": (TEMPLATES / "page.mjs").read_bytes(),
        "index.html": (TEMPLATES / "site.html").read_bytes(),
        "course/LICENSE": package.licence(),
        ".nojekyll": b"",  # or GitHub Pages drops the files whose names start with _
    }
    with tempfile.TemporaryDirectory() as work:
        built = jupyterlite(Path(work), notebooks(edition, licences), bool(pyodide))
        for name, data in content.items():
            files.write(built / name, data)
        replace(target, built)
    edition.announce(target)
    for key in keys:
        print(f"It holds a copy of {DATA_SETS[key].title}: {DATA_SETS[key].licence}")
