"""What every lesson has, and what must never reach a student."""

import ast
import re
from collections import Counter

from autograder import package
from autograder.answers import borrowed
from autograder.build import release, synced
from autograder.reference import reference
from autograder.suite import parts
from hmmcourse.lesson import exercises
from hmmcourse.notebook.cells import exercise_of, role
from hmmcourse.notebook.code import is_stub, statements
from hmmcourse.page.released import REFERENCE
from tests.course import LESSONS, ROOT, blank, each_lesson, solution


def cells(notebook, *roles):
    return [cell for cell in notebook.cells if role(cell) in roles]


def squeezed(text):
    return re.sub(r"\s+", "", text)


@each_lesson
def test_script_solution_and_release_are_in_step(lesson):
    notebook, _ = synced(ROOT / "solutions", lesson)
    assert notebook == solution(lesson), f"run: autograder build --run {lesson}"
    assert release(notebook) == blank(lesson), f"run: autograder build {lesson}"
    recorded = (ROOT / "notebooks" / lesson / REFERENCE).read_bytes()
    assert recorded == reference(notebook), f"run: autograder build {lesson}"


@each_lesson
def test_points_and_exercises(lesson):
    source = solution(lesson)
    names = [exercise_of(cell) for cell in cells(source, "answer")]
    assert 6 <= len(names) <= 10 and names == list(exercises(lesson))
    assert 1 <= len(cells(source, "written")) <= 3
    assert sum(cell.metadata.nbgrader.points for cell in cells(source, "check", "written")) == 100
    for answer, check in zip(source.cells, source.cells[1:]):
        if role(answer) == "answer":
            name = exercise_of(answer)
            assert role(check) == "check" and check.source.startswith(f'lesson.check("{name}")')
            hidden = parts(lesson, name, 0)
            assert len(hidden) >= 2, f"{name} gives no partial credit"
            assert sum(part.points for part in hidden) == check.metadata.nbgrader.points
            assert len(exercises(lesson)[name].hints) >= 2
    for cell in cells(source, "written"):
        assert "**Model answer.**" in cell.source and "**Rubric.**" in cell.source


@each_lesson
def test_statements_give_the_points_that_are_awarded(lesson):
    text = "\n".join(cell.source for cell in cells(solution(lesson), "prose"))
    stated = re.findall(r"(?m)^### (?:Exercise|Question) \d+: .*\((\d+) points\)$", text)
    awarded = [c.metadata.nbgrader.points for c in cells(solution(lesson), "check", "written")]
    assert list(map(int, stated)) == awarded


@each_lesson
def test_headings_form_an_outline_without_formulas(lesson):
    """JupyterLab's contents panel shows a formula as its source."""
    text = "\n".join(cell.source for cell in cells(solution(lesson), "prose"))
    headings = re.findall(r"(?m)^(#+) (.*)", text)
    levels = [len(marks) for marks, _ in headings]
    assert levels[:2] == [1, 2] and set(levels[1:]) <= {2, 3}
    assert [title for _, title in headings if "$" in title] == []


@each_lesson
def test_stubs_are_typed_and_documented(lesson):
    for cell in cells(blank(lesson), "answer"):
        [stub] = statements(cell.source)
        assert is_stub(stub) and stub.name == exercise_of(cell)
        assert ast.get_docstring(stub) and stub.returns
        assert all(argument.annotation for argument in stub.args.args)


@each_lesson
def test_cells_that_grading_skips_import_nothing_and_no_function_is_redefined(lesson):
    for cell in cells(solution(lesson), "experiment"):
        assert not re.search(r"(?m)^(import|from) ", cell.source), cell.source
    code = cells(solution(lesson), "answer", "given", "example", "experiment")
    nodes = [node for cell in code for node in statements(cell.source)]
    defined = Counter(node.name for node in nodes if isinstance(node, ast.FunctionDef))
    assert [name for name, times in defined.items() if times > 1] == []


@each_lesson
def test_committed_outputs_are_a_clean_run_on_the_real_corpora(lesson):
    code = [cell for cell in solution(lesson).cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    outputs = [output for cell in code for output in cell.outputs]
    assert sum("image/png" in output.get("data", {}) for output in outputs) >= 3
    assert not [o for o in outputs if o.output_type == "error" or o.get("name") == "stderr"]
    text = "".join(output.get("text", "") for output in outputs)
    assert not re.search(r"(?i)stand-in|○|✗|/tmp/|/home/|/root/", text) and str(ROOT) not in text


@each_lesson
def test_only_earlier_lessons_are_borrowed_from(lesson):
    calls = [c.metadata.hmmcourse.borrow for c in blank(lesson).cells if "hmmcourse" in c.metadata]
    assert all(source < lesson for cell in calls for source, _ in borrowed(cell))


@each_lesson
def test_no_answer_or_hidden_test_reaches_students(lesson):
    given = [
        content.decode(errors="replace") for content in package.code_of(package.STUDENT).values()
    ]
    for other in LESSONS[: LESSONS.index(lesson) + 1]:
        given += [cell.source for cell in blank(other).cells]
        given.append((ROOT / "notebooks" / other / REFERENCE).read_text().replace("\\n", ""))
    public = squeezed("".join(given))
    assert not re.search(r"HIDDENTESTS|BEGINSOLUTION|\*\*Rubric|hidden_tests", public)
    for cell in cells(solution(lesson), "answer"):
        [answer] = re.findall(r"(?s)BEGIN SOLUTION(.*?)#+ END SOLUTION", cell.source)
        assert squeezed(answer) not in public, exercise_of(cell)
