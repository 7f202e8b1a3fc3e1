"""Copies planted among model-written answers."""

import random

import pytest
from nbformat import v4

from autograder.course import Folder, init
from autograder.similarity import similar
from autograder.similarity.compare import MODEL, compare
from autograder.similarity.features import of_code
from autograder.similarity.work import given, model_work, with_helpers, work
from benchmarks.marking import LESSON, enter
from benchmarks.similarity import disguised, renamed, reordered, trials
from tests.answers.l08_viterbi import answers
from tests.course import blank, filled, model_answers, solution
from tests.grading.submissions import raw

RIGHT = model_answers(LESSON)
OWN = {sample.exercise: sample.source for sample in answers if sample.mistake is None}
ESSAY = " ".join(f"In column {k} the threshold keeps {k % 7} states alive." for k in range(20))
WALK = """def greedy(scores):
    tags, before = [], None
    for row in scores.local:
        options = row + (scores.start if before is None else scores.transition[before])
        before = max(range(len(options)), key=lambda j: options[j])
        tags.insert(0, before)
    return tags"""


def copy_of(code):
    return {name: disguised(text, renamed, reordered) for name, text in code.items()}


def listed(class_):
    pairs = compare(class_ | {MODEL: model_work(solution(LESSON))}, given(blank(LESSON)))
    return {pair.authors: pair for pair in pairs}


def test_names_order_comments_and_prints_leave_the_shape_alone():
    one = "def f(x):\n    a = x.sum()\n    b = x.max(axis=0)\n    return a / b"
    two = 'def g(y: int):\n    "Mine"\n    m: int = y.max(\n axis=0)  # mine\n    s = y.sum()\n'
    two += "    print(s, m)\n    return s/m"
    assert of_code(one).shape.keys() == of_code(two).shape.keys()
    assert of_code(one).shape.keys() != of_code(one.replace("max", "min")).shape.keys()


@pytest.mark.parametrize("source", ["def f(:\n a b c d e", "a = " + "b + " * 2000 + "c", "%ls\n\0"])
def test_code_that_is_broken_can_be_compared(source):
    assert listed({name: work({"greedy": source}, {}) for name in "ab"}).keys() <= {("a", "b")}


def test_the_same_code_counts_only_if_it_is_rare():
    rng, pool = random.Random(0), [work(OWN, {}), work({"greedy": WALK}, {})]
    crowd = {
        f"student{k}": {name: piece for name in OWN if (piece := rng.choice(pool).get(name))}
        for k in range(300)
    }
    pair = {"ann": pool[0], "bob": work(copy_of(OWN), {})}
    assert listed(crowd | pair) == {}
    others = dict.fromkeys(crowd, pool[1])
    assert listed(others | pair).keys() == {("ann", "bob")}
    assert len(listed(others | pair | {"cat": pool[0], "dan": pool[0]})) == 6


def test_given_code_and_blank_answers_are_no_evidence():
    stubs = {cell.id: cell.source for cell in blank(LESSON).cells if cell.id in RIGHT}
    lesson = "\n".join(c.source for c in blank(LESSON).cells if c.cell_type == "markdown")
    same = work(stubs, {"written-errors": lesson[:5000]})
    assert listed({"ann": same, "bob": same, "cat": {}, "dan": {}}) == {}


def test_the_same_odd_bug_adds_weight():
    def evidence(failures):
        both = work(OWN | {"greedy": WALK}, {}, failures=failures)
        return listed({"ann": both, "bob": both, "cat": {}})["ann", "bob"].evidence

    assert evidence({"greedy": "the path is reversed"}) > evidence({}) + 10


def test_a_helper_counts_once_with_the_exercise_that_calls_it():
    helper, moved = "def best(x):\n    return max(x)", "def g(x):\n    return f(best(x))"
    cell = v4.new_code_cell(f"{moved}\n\ndef unused(): pass\n\n{helper}")
    found = with_helpers({"f": "def f(x): return best(x)", "g": ""}, [cell])
    assert found == {"f": f"def f(x): return best(x)\n\n{helper}", "g": moved}


def test_a_leak_to_the_whole_class_is_found():
    class_ = dict.fromkeys(map(str, range(30)), work(copy_of(RIGHT), {}))
    assert listed(class_).keys() == {(student, MODEL) for student in class_}


def test_the_command_lists_pairs_and_changes_no_mark(folder, capsys):
    moved = filled(LESSON, **dict.fromkeys(RIGHT, ""))
    moved.cells.insert(3, v4.new_code_cell("\n".join(copy_of(OWN).values())))
    class_ = {"gus": OWN, "<i>hal": raw(moved), "ida": copy_of(RIGHT)}
    enter(folder, class_ | dict.fromkeys(["jon", "kim"], {"written-errors": f"{ESSAY} <script>"}))
    before = {path: path.read_bytes() for path in folder.root.rglob("*") if path.is_file()}
    pairs = {pair.authors for pair in similar(folder, LESSON)}
    assert pairs == {("<i>hal", "gus"), ("jon", "kim"), ("ida", MODEL), ("cat", MODEL)}
    assert all(path.read_bytes() == content for path, content in before.items())
    assert "jon and kim: written-errors" in capsys.readouterr().out
    page = (folder.grades / f"{LESSON}-similar.html").read_text(encoding="utf-8")
    assert "&lt;i&gt;hal and gus" in page and "<i>" not in page and "<script" not in page


def test_nothing_graded_is_explained(tmp_path):
    init(tmp_path)
    with pytest.raises(ValueError, match="nothing has been graded"):
        similar(Folder.find(tmp_path), LESSON)


@pytest.mark.long
def test_the_evaluation_plants_copies():
    results = list(trials(LESSON, {"ann": OWN, "bob": {"greedy": WALK}}))
    assert ("Copies of an author: and reordered", True) in results
    assert not any(hit for kind, hit in results if kind.startswith("False"))
