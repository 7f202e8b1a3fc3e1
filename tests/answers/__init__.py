"""Model-written sample answers, wrong and right: one module a lesson, each with `answers`."""

import ast
import inspect
from typing import NamedTuple

from hmmcourse.notebook.code import binds, uses
from tests.course import model_answers


class Sample(NamedTuple):
    exercise: str
    label: str
    source: str  # the text of the answer cell
    mistake: str | None  # words that its diagnosis should contain; None for a right answer


class Answers(list):
    def __init__(self, lesson):
        self.lesson = lesson

    def right(self, exercise):
        """Decorates a right answer that is written another way than the model's."""
        return self.wrong(exercise, None)

    def wrong(self, exercise, mistake):
        """Decorates a wrong answer."""

        def add(function):
            self.append(Sample(exercise, function.__name__, cell(function, exercise), mistake))
            return function

        return add

    def slip(self, exercise, mistake, *edits):
        """The model answer made wrong by replacing text: old, new, old, new..."""
        source = model_answers(self.lesson)[exercise]
        for old, new in zip(edits[::2], edits[1::2], strict=True):
            assert old in source, f"{self.lesson}: {exercise} no longer contains {old!r}"
            source = source.replace(old, new)
        self.append(Sample(exercise, mistake, source, mistake))


def cell(function, exercise):
    """A function under the exercise's name, after the imports and helpers of its module it uses."""
    module = ast.parse(inspect.getsource(inspect.getmodule(function))).body
    own = next(node for node in module if getattr(node, "name", "") == function.__name__)
    others = [node for node in module if not getattr(node, "decorator_list", [])]
    own.name, own.decorator_list = exercise, []
    needed = uses(own)
    while more := {name for node in others if binds(node) & needed for name in uses(node)} - needed:
        needed |= more
    return "\n".join(ast.unparse(node) for node in [*(n for n in others if binds(n) & needed), own])
