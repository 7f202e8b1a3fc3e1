"""Model-written sample answers: one module a lesson, each with `answers`.

They are right in other ways than the model's, or wrong in ways that are no known mistake.
"""

import ast
import importlib
import inspect
from typing import NamedTuple

from autograder.mistakes import known_in, rewritten
from hmmcourse.notebook.code import binds, uses


class Sample(NamedTuple):
    exercise: str
    label: str
    source: str  # the text of the answer cell
    mistake: str | None  # words that its diagnosis should contain; None for a right answer
    known: bool = False  # whether it comes from autograder/mistakes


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
        source = rewritten(known_in(self.lesson).sources()[exercise], edits)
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


def samples(lesson, right):
    """A lesson's right samples, or its wrong ones and its known mistakes."""
    name, known = f"{__name__}.l{lesson}", known_in(lesson)
    found = list(importlib.import_module(name).answers if importlib.util.find_spec(name) else [])
    found += [Sample(m.exercise, m.name, m.source, m.name, True) for m in known.mistakes()]
    found += [Sample(exercise, "base", known.sources()[exercise], None) for exercise in known.bases]
    return [sample for sample in found if (sample.mistake is None) == right]
