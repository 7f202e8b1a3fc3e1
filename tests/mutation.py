"""Mutants of the right answers, and what the visible and hidden tests make of them."""

import ast
import contextlib
import itertools
import os
import re
import signal
from typing import NamedTuple

from autograder.mistakes import defined, model_sources
from autograder.suite import parts
from hmmcourse.checking.attempt import call_here
from hmmcourse.checking.diagnose import diagnose
from hmmcourse.checking.repair.edits import Edit, edits
from hmmcourse.checking.repair.unchecked import sparse_indices_checked
from hmmcourse.checks import exercises
from tests.answers import samples

HIGHEST_RANK = 2  # later edits add guessed code, and nearly all of them just crash


class Mutant(NamedTuple):
    lesson: str
    exercise: str
    origin: ast.Module
    edit: Edit

    def change(self):
        """The words that the edit changed, between their neighbours."""
        old, new = (words(tree) for tree in (self.origin, self.edit.tree))
        i = max(len(os.path.commonprefix([old, new])) - 2, 0)
        j = max(len(os.path.commonprefix([old[:i:-1], new[:i:-1]])) - 1, 0)
        before, after = (" ".join(text[i : len(text) - j]) for text in (old, new))
        return f"{self.exercise}: {shorten(before, 70)} => {shorten(after, 70)}"


def words(tree):
    text = re.sub(r'(?s)""".*?"""', "", ast.unparse(tree))
    return re.sub(r"__import__\('(\w+)'\)", r"\1", text).split()


def shorten(text, width):
    return text if len(text) <= width else f"{text[: width // 2]}…{text[-width // 2 :]}"


def mutants(lesson, others=True):
    """The mutants of the model answers and of the other right ones, exercise by exercise."""
    sources = [(name, model_sources(lesson)[name]) for name in exercises(lesson)]
    sources += [
        (s.exercise, s.source) for s in samples(lesson, right=True) if others and s.label != "base"
    ]
    for exercise, source in sorted(sources, key=lambda pair: pair[0]):
        origin = ast.parse(source)
        for edit in itertools.takewhile(lambda edit: edit.rank <= HIGHEST_RANK, edits(origin)):
            yield Mutant(lesson, exercise, origin, edit)


class OutOfTime(BaseException):
    pass


@contextlib.contextmanager
def cpu_limit(seconds):
    """Cheaper than counting lines, which matters on the hidden tests' long inputs."""

    def stop(*_):
        raise OutOfTime

    previous = signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, seconds, 0.1)  # again and again: NumPy can swallow one
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, previous)


def passes(function, cases, seconds):
    with sparse_indices_checked(), cpu_limit(seconds):
        return not any(diagnose(case, call_here(function, case)) for case in cases)


def passes_hidden(lesson, exercise, function, seed):
    """Whether it gets every hidden case right. Those on speed are left out."""
    return all(
        passes(function, [case for case in part.cases if not case.within], part.seconds / 5)
        for part in parts(lesson, exercise, seed)
    )


def fate(mutant, examples, seeds):
    """Who catches a mutant: "visible", "hidden" (on every seed), "some seeds" or "nobody".

    An answer that fails the visible check never has full marks, whatever the seed. One that
    passes it but is far slower than plain loops is left undecided, as "slow".
    """
    try:
        function = defined(mutant.lesson, mutant.exercise, mutant.edit.tree)
        if not passes(function, examples, 0.25):
            return "visible"
    except (Exception, OutOfTime):
        return "visible"
    try:
        passed = {passes_hidden(mutant.lesson, mutant.exercise, function, seed) for seed in seeds}
    except OutOfTime:
        return "slow"
    return "some seeds" if len(passed) > 1 else "nobody" if passed.pop() else "hidden"
