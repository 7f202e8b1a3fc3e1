"""A blank notebook reads as a whole chapter, and no cell runs before what it needs."""

import ast
import re

from hmmcourse.notebook.cells import exercise_of, role
from hmmcourse.notebook.code import statements
from tests.course import each_lesson, solution

OUTPUT = re.compile(r"\b(print\(|plots\.(?!sample_words)|play\.)")


def is_guard(node):
    return isinstance(node, ast.If) and "lesson.ready(" in ast.unparse(node.test)


def waiting_cells(lesson):
    cells = [cell for cell in solution(lesson).cells if role(cell) in ("example", "experiment")]
    return [cell for cell in cells if any(map(is_guard, statements(cell.source)))]


@each_lesson
def test_a_cell_that_waits_shows_nothing_else(lesson):
    """Its reference result is all of its output, so anything else would be seen twice."""
    for cell in waiting_cells(lesson):
        *before, last = statements(cell.source)
        assert is_guard(last) and not any(map(is_guard, before)), cell.source
        shown = [node for node in before if not isinstance(node, ast.FunctionDef)]
        assert not any(OUTPUT.search(ast.unparse(node)) for node in shown), cell.source
        assert cell.outputs or not cell.execution_count, cell.source


def names(node, context):
    """The global names that a statement reads or writes."""
    if isinstance(node, ast.Name):
        return {node.id} if isinstance(node.ctx, context) else set()
    found = set().union(*(names(child, context) for child in ast.iter_child_nodes(node)))
    scopes = ast.FunctionDef | ast.ClassDef | ast.Lambda
    if not isinstance(node, scopes | ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp):
        return found
    if context is ast.Store:
        return {node.name} if hasattr(node, "name") else set()
    inside = list(ast.walk(node))
    own = {n.id for n in inside if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    return found - own - {n.arg for n in inside if isinstance(n, ast.arg)}


@each_lesson
def test_a_cell_waits_for_the_answers_behind_the_variables_that_it_uses(lesson):
    behind, lists = {}, {}
    for cell in solution(lesson).cells:
        if role(cell) == "answer":
            behind[exercise_of(cell)] = {exercise_of(cell)}
        if role(cell) not in ("given", "example", "experiment"):
            continue
        for node in statements(cell.source):
            read, written = names(node, ast.Load), names(node, ast.Store)
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                behind[node.name] = set().union(*(behind.get(name, ()) for name in read))
                continue
            needed = set().union(*(behind.get(name, ()) for name in read - written))
            named = set()
            for part in ast.walk(node.test if is_guard(node) else node):
                if isinstance(part, ast.Constant | ast.Name):
                    named |= lists.get(getattr(part, "id", None), {getattr(part, "value", None)})
            if not is_guard(node):
                lists |= {name: named | lists.get(name, set()) for name in written}
                named = set()
            assert needed <= named, f"name {needed - named} in\n{cell.source}"
            behind |= dict.fromkeys(written, named)


@each_lesson
def test_a_lesson_ends_with_the_tally(lesson):
    last = solution(lesson).cells[-1]
    assert role(last) == "experiment" and last.source == "lesson.progress()"


@each_lesson
def test_the_items_of_a_rubric_add_up_to_the_points(lesson):
    for cell in solution(lesson).cells:
        if role(cell) == "written":
            items = re.findall(r"(?m)^- (\d) points?: \S", cell.source.partition("**Rubric.**")[2])
            assert len(items) <= 9 and sum(map(int, items)) == cell.metadata.nbgrader.points
