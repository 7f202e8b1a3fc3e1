"""Known mistakes as code, and further examples: one module a lesson, each with `known`."""

import ast
import functools
import importlib
import importlib.util
import textwrap
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from numpy.random import Generator

from autograder import answers

Calls = Iterable[tuple[Any, ...]]  # the arguments of each
Maker = Callable[[Generator], Calls]
Way = tuple[str, ...] | str  # old, new, old, new... in the answer's text; or a whole body


class Mistake(NamedTuple):
    """One way of making a mistake."""

    exercise: str
    name: str  # what the student is told
    source: str  # the text of the answer cell


class Known:
    """What the build needs to record a lesson's visible checks. The model answers give results."""

    def __init__(self, lesson: str) -> None:
        self.lesson = lesson
        self.makers: dict[str, list[tuple[Maker, dict[str, Any]]]] = defaultdict(list)
        self.ways: list[tuple[str, str, Way]] = []
        self.bases: dict[str, str] = {}

    def example(self, exercise: str, *args: Any, **options: Any) -> None:
        """Declare one example. The options are those of `Example` that are plain data."""
        self.makers[exercise].append((lambda rng: [args], options))

    def examples(self, exercise: str, **options: Any) -> Callable[[Maker], Maker]:
        """Declare many: a function from a random generator to tuples of arguments."""

        def declare(maker: Maker) -> Maker:
            self.makers[exercise].append((maker, options))
            return maker

        return declare

    def mistake(self, exercise: str, name: str, *ways: Way) -> None:
        """Declare a mistake, and each way of making it that gives results of its own."""
        self.ways += [(exercise, name, way) for way in ways]

    def base(self, exercise: str, body: str) -> None:
        """Declare a plain, right body, for mistakes to edit in place of the model answer's."""
        self.bases[exercise] = body

    def sources(self) -> dict[str, str]:
        """The text of each right answer that the mistakes edit."""
        texts = model_sources(self.lesson)
        return texts | {name: with_body(texts[name], body) for name, body in self.bases.items()}

    def mistakes(self) -> list[Mistake]:
        """Every way of making every mistake, as the code that a student would have written."""
        texts = self.sources()
        return [Mistake(e, name, rewritten(texts[e], way)) for e, name, way in self.ways]


def known_in(lesson: str) -> Known:
    """A lesson's declarations, which are none if it has no module here."""
    name = f"{__name__}.l{lesson}"
    return importlib.import_module(name).known if importlib.util.find_spec(name) else Known(lesson)


@functools.cache
def model_sources(lesson: str) -> dict[str, str]:
    """The text of each function in a lesson's answers and given cells."""
    found = answers.definitions(lesson, answers.SOLUTIONS)
    return {node.name: text for node, text in found if isinstance(node, ast.FunctionDef)}


def with_body(source: str, body: str) -> str:
    [function] = ast.parse(source).body
    assert isinstance(function, ast.FunctionDef)
    head = source.splitlines()[: function.body[0].lineno - 1]
    return "\n".join([*head, textwrap.indent(textwrap.dedent(body).strip("\n"), "    ")])


def rewritten(source: str, way: Way) -> str:
    """A function's text with another body, or with every `old` replaced by its `new`."""
    if isinstance(way, str):
        return with_body(source, way)
    for old, new in zip(way[::2], way[1::2], strict=True):
        if old not in source:
            raise ValueError(f"a known mistake edits {old!r}, which is not in:\n{source}")
        source = source.replace(old, new)
    return source


def defined(lesson: str, exercise: str, source: str | ast.Module) -> Callable[..., Any]:
    """The function that this code defines, in a notebook whose other answers are the model's."""
    namespace = dict(vars(answers.load(lesson)))
    exec(compile(source, f"<{exercise}>", "exec"), namespace)
    return namespace[exercise]
