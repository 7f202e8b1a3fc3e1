"""The visible checks and hints: one module a lesson, each with a list `EXERCISES`.

`recorded/` holds what `autograder build` adds to them.
"""

import importlib

from hmmcourse.checking import Exercise
from hmmcourse.checking.recorded import completed, read


def written(lesson: str) -> list[Exercise]:
    """A lesson's exercises as its module has them."""
    name = f"{__name__}.l{lesson}"
    try:
        return importlib.import_module(name).EXERCISES
    except ModuleNotFoundError as error:
        if error.name != name:
            raise
        raise ValueError(f"this version of hmmcourse has no lesson {lesson!r}") from None


def exercises(lesson: str) -> dict[str, Exercise]:
    """A lesson's exercises by name, in order, with their recorded examples and mistakes."""
    return {e.name: completed(e, read(lesson).get(e.name, {})) for e in written(lesson)}
