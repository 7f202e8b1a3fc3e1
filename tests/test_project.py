"""The layout's rules, and that the manual is true."""

import ast
import importlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml

from autograder import package
from autograder.moved import MOVED
from hmmcourse.notebook import files
from tests import released
from tests.course import LESSONS, ROOT, solution
from tests.grading.submissions import LESSON, NAME, solved, zipped

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), ROOT / "notebooks" / files.START]


def text(path):
    return (ROOT / path).read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", text(page))


def commands(page):
    lines = "".join(blocks(page, "sh")).splitlines()
    return [words for line in lines if (words := shlex.split(line, comments=True))]


def imports(path):
    for node in ast.walk(ast.parse(text(path))):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module.partition(".")[0]


def test_conda_and_pip_ask_for_the_same():
    project = tomllib.loads(text("pyproject.toml"))["project"]
    *conda, pip = yaml.safe_load(text("environment.yml"))["dependencies"]
    extras = {f"python{project['requires-python']}", "pip", "-e ."}
    assert {*conda, *pip["pip"]} == {*project["dependencies"], *extras}


def test_imports_go_one_way():
    peers = {"tests", "benchmarks", "nltk", "hmmlearn", "pycrfsuite", "sklearn"}
    grading = {"autograder", *(name.replace("-", "_") for name in package.FOR_GRADING)}
    for folder, banned in [("hmmcourse", peers | grading), ("autograder", peers)]:
        for path in (ROOT / folder).rglob("*.py"):
            assert not banned & set(imports(path)), path


@pytest.mark.parametrize("old", MOVED)
def test_a_moved_module_imports_by_its_released_name(old):
    assert importlib.import_module(old) is importlib.import_module(MOVED[old])


def test_what_was_released_takes_the_same_calls():
    lines = released.RECORD.read_text().splitlines()
    assert lines and [line for line in lines if not released.holds(line)] == []


@pytest.mark.parametrize(
    ("line", "holds"),
    [
        ("textwrap:indent text prefix", True),
        ("textwrap:indent text prefix predicate=", True),
        ("textwrap:indent text", False),
        ("textwrap:indent text prefix=", False),
        ("textwrap:indent prefix text", False),
        ("textwrap:indent text prefix *width=", False),
        ("textwrap:outdent text", False),
    ],
)
def test_a_changed_signature_is_noticed(line, holds):
    assert released.holds(line) == holds


def test_the_maps_of_the_course_list_every_lesson():
    assert text(f"notebooks/{files.START}") == text(f"solutions/{files.START}")
    for page in ("README.md", f"notebooks/{files.START}"):
        assert re.findall(r"\| \[.*?(\w+)\.ipynb\)", text(page)) == LESSONS
    words = {"half": 0.5, "two": 2, "three": 3, "four": 4, "five": 5}
    stated = [re.search(r"Time:([^.]*)", solution(name).cells[0].source)[1] for name in LESSONS]
    hours = re.findall(r"(?m)\| ([\d.]+) \|$", text(f"notebooks/{files.START}"))
    assert list(map(float, hours)) == [sum(words.get(w, 0) for w in s.split()) for s in stated]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_and_make_targets_exist(page):
    links = re.findall(r"\]\(([^)#:]+)[)#]", text(page))
    assert [link for link in links if not (page.parent / link).exists()] == []
    targets = set(re.findall(r"(?m)(?:^|`)make ([a-z-]+)", text(page)))
    assert targets <= set(re.findall(r"(?m)^([a-z-]+):", text("Makefile")))


@pytest.mark.parametrize("page", ["README.md", "docs/student-guide.md"])
def test_the_commands_shown_work(page, tmp_path):
    """Installing and JupyterLab have tests of their own."""
    (tmp_path / "submissions.zip").write_bytes(zipped({f"ann_1001_1_{NAME}": solved()}))
    (tmp_path / "gradebook.csv").write_text("Student,ID,Viterbi (1)\nAnn,1001,\n")
    (tmp_path / "times.csv").write_text("student,time\n1001,2027-03-02 12:00 UTC\n")
    files.write(tmp_path / "work" / LESSON / NAME, solved())
    here, scripts = tmp_path, Path(sys.executable).parent
    inactive = os.environ | {"PATH": os.defpath}  # they need no activated environment
    for program, *args in commands(page):
        if program == "cd" and (here / args[0]).is_dir():
            here /= args[0]
            with (here / "nbgrader_config.py").open("a") as config:
                config.writelines(blocks(page, "python"))
        elif program in ("hmmcourse", "autograder", "nbgrader"):
            done = subprocess.run(
                [scripts / program, *args], cwd=here, env=inactive, capture_output=True
            )
            assert done.returncode == 0, (args, done.stdout, done.stderr)


def test_following_the_guide_adds_an_exercise(tmp_path):
    for folder in ("hmmcourse", "autograder", "solutions", "notebooks", "tests"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for name in ("nbgrader_config.py", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    page = "docs/writing-an-exercise.md"
    for block in blocks(page, "python")[:4]:
        name, _, code = block.removeprefix("# ").partition("\n")
        assert LESSON in name
        with (tmp_path / name).open("a", encoding="utf-8") as file:
            file.write(f"\n\n{code}")
    env = os.environ | {"PYTHONPATH": str(tmp_path), "HMMCOURSE_DATA": ""}
    autograder = Path(sys.executable).with_name("autograder")
    tests = [sys.executable, "-m", "pytest", "-qk", LESSON, "tests/test_marks.py"]
    for command in ([autograder, *commands(page)[0][1:]], tests):
        done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
    assert "def switches" in text(tmp_path / "notebooks" / LESSON / NAME)
    assert "✓ switches" in text(tmp_path / "solutions" / LESSON / NAME)
