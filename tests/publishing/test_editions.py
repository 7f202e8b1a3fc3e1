"""What each edition holds, and what its command refuses."""

import hashlib
import io
import json
import zipfile

import pytest

from autograder.publishing import corpora
from autograder.publishing.runtime import CORE, LIBRARIES, LOCK, local_pyodide
from hmmcourse.browser.libraries import ON_DEMAND
from hmmcourse.notebook.cells import role
from tests.course import blank, solution
from tests.grading.submissions import LESSON, MODEL

SEED = "987654321987"


def texts(name, data):
    """A file's name and text; for an archive or a notebook, those of its parts too."""
    yield name
    if name.endswith((".whl", ".zip")):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            for member in archive.namelist():
                yield from texts(member, archive.read(member))
    else:
        yield data.decode(errors="replace")
    if name.endswith(".ipynb"):
        yield from ("".join(cell["source"]) for cell in json.loads(data)["cells"])


def telling_lines():
    """Of each model answer, in code or in words, the longest line that students are not given."""
    given = "\n".join(cell.source for cell in blank(LESSON).cells)
    written = [cell.source for cell in solution(LESSON).cells if role(cell) == "written"]
    for answer in [*MODEL.values(), *written]:
        yield max((s for line in answer.splitlines() if (s := line.strip()) not in given), key=len)


@pytest.mark.parametrize(
    "command", ["handout --colab", pytest.param("site", marks=pytest.mark.long)]
)
def test_an_edition_holds_no_answer_hidden_test_or_seed(command, classroom, tmp_path):
    classroom.configure(f"c.Course.seed = {SEED}")
    name, *options = command.split()
    classroom.run(name, target := tmp_path / "out", LESSON, *options)
    paths = [path for path in target.rglob("*") if path.is_file()]
    text = "\n".join(
        part for path in paths for part in texts(str(path.relative_to(target)), path.read_bytes())
    )
    assert "def greedy(" in text and "class Lesson:" in text
    secrets = [SEED, "hidden_tests", "Rubric", "import autograder", "autograder.suite", "nbgrader>"]
    secrets += ["12_alignment.ipynb\n", str(tmp_path), *telling_lines()]
    assert [secret for secret in secrets if secret in text] == []


def test_a_site_does_not_go_over_other_files(classroom, tmp_path):
    (tmp_path / "www").mkdir()
    (tmp_path / "www/index.html").write_text("mine")
    assert "not empty" in classroom.run("site", tmp_path / "www", status=2)
    assert (tmp_path / "www/index.html").read_text() == "mine"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("site out --corpora klingon", "no corpus 'klingon'"),
        ("site out --corpora pud-en", "en_pud-ud-test.conllu cannot be put in the site"),
        ("site out --pyodide solutions", f"{LOCK} cannot be read"),
        ("handout out 8 --colab 12", "https:// address"),
    ],
)
def test_bad_options_are_named_and_nothing_is_written(arguments, message, classroom, monkeypatch):
    monkeypatch.setenv("HMMCOURSE_DATA", "")
    assert message in classroom.run(*arguments.split(), status=2)
    assert not (classroom.root / "out").exists()


def test_corpora_are_copied_only_when_chosen():
    assert corpora.chosen(None) == []
    assert corpora.chosen(["pud-cs", "pud", "turkish"]) == ["pud"]
    assert "brown" in corpora.chosen([])
    rows = corpora.licences(["pud"]).splitlines()
    [copied] = [row for row in rows if "unchanged from" in row]
    assert "CC BY-SA 3.0" in copied and "UD_Czech-PUD" in copied


@pytest.fixture
def distribution(tmp_path):
    packages = {}
    for name in [*LIBRARIES, "pure-eval", "pandas"]:
        (tmp_path / f"{name}.whl").write_text(name)
        digest = hashlib.sha256(name.encode()).hexdigest()
        packages[name] = {"file_name": f"{name}.whl", "sha256": digest, "depends": ["Pure_Eval"]}
    for name in CORE:
        (tmp_path / name).touch()
    (tmp_path / LOCK).write_text(json.dumps({"info": {"python": "3.14.0"}, "packages": packages}))
    return tmp_path


def test_only_what_the_course_needs_of_pyodide_is_copied(distribution):
    content = local_pyodide(distribution, "3.14")
    assert "pure-eval.whl" in content and "pandas.whl" not in content
    assert "pandas" not in json.loads(content[LOCK])["packages"]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("scipy.whl", "cut", "scipy.whl is damaged"),
        (LOCK, "{", f"{LOCK} is damaged"),
        (LOCK, "[]", f"{LOCK} is damaged"),
        (LOCK, '{"info": {"python": "3.12.7"}}', "it has Python 3.12.7"),
        (LOCK, '{"info": {"python": "3.14.0"}, "packages": {}}', "lacks"),
    ],
)
def test_a_faulty_distribution_is_refused(name, text, cause, distribution):
    (distribution / name).write_text(text)
    with pytest.raises(ValueError, match=cause):
        local_pyodide(distribution, "3.14")


def test_every_library_that_a_site_holds_is_loaded_at_the_start_or_on_demand():
    assert set(LIBRARIES) - set(ON_DEMAND) == {"numpy", "ipython", "micropip"}
