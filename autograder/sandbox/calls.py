"""The requests with which the grader tries an answer, as a worker carries them out."""

import builtins
import contextlib
import copy
import functools
import random
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from hmmcourse.checking import Case
from hmmcourse.checking.attempt import Outcome, attempt
from hmmcourse.checking.plain import encode
from hmmcourse.checking.repair.search import Search
from hmmcourse.checking.repair.source import Answer
from hmmcourse.checks import exercises


class Calls:
    namespace: dict[str, Any]
    exchange: Callable[[Any], Any]
    search: Search
    asked: dict[str, Outcome] | None = None  # during a search, whose variants ask alike

    @contextlib.contextmanager
    def standing_in(self, names: list[str]) -> Iterator[None]:
        """Have these functions answered by the grader, and start the random numbers afresh."""
        random.seed(0)
        np.random.seed(0)
        theirs = {name: self.namespace.get(name, missing) for name in names}
        self.namespace.update({name: functools.partial(self.ask, name) for name in names})
        try:
            yield
        finally:
            self.namespace.update(theirs)
            self.asked = None

    def call(self, name: str, args: tuple[Any, ...], watch: bool, stand_ins: list[str]) -> Any:
        with self.standing_in(stand_ins):
            return attempt(self.namespace.get(name, missing), args, watch)

    def begin_search(self, name: str, lesson: str, probe: Any, stand_ins: list[str]) -> Any:
        """Prepare to look for repairs by the visible examples. Gives the remarks on the code.

        `probe` is the arguments of a call that goes wrong, if none of those examples does.
        """

        def begin() -> Any:
            others = exercises(lesson)
            exercise = others.pop(name)
            answer = Answer(self.namespace.get(name), others)
            case = None if probe is None else Case(*probe, expect=None)
            self.search = Search(exercise, answer, probe=case)
            return [list(remark) for remark in answer.remarks()]

        with self.standing_in(stand_ins):
            return attempt(begin, (), False)

    def next_repair(self, settled: int | None, stand_ins: list[str]) -> Any:
        """Find the next candidate. `settled` is the rank of one that has been accepted."""

        def find() -> Any:
            if settled is not None:
                self.search.settle(settled)
            repair = self.search.next()
            return repair and [repair.slip.name, *repair[1:]]

        with self.standing_in(stand_ins):
            self.asked = {}
            return attempt(find, (), False)

    def call_repaired(
        self, name: str, args: tuple[Any, ...], watch: bool, others: list[str]
    ) -> Any:
        """As `call`, for the latest candidate."""
        with self.standing_in(others):
            return attempt(self.search.variant, args, watch)

    def ask(self, name: str, /, *args: Any, **kwargs: Any) -> Any:
        question = ["ask", encode([name, args, kwargs])]
        if self.asked is None:
            outcome = self.exchange(question)
        else:
            if (key := repr(question)) not in self.asked:
                self.asked[key] = self.exchange(question)
            outcome = copy.deepcopy(self.asked[key])
        if outcome.error:
            known = next(kind for kind in outcome.error if hasattr(builtins, kind))
            raise getattr(builtins, known)(outcome.message.partition("\n")[0])
        return outcome.value

    def answer(self, name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        """The other end of `ask`, in the process that holds the model answers."""
        return attempt(functools.partial(self.namespace[name], **kwargs), args, False)


def missing(*args: Any, **kwargs: Any) -> None:
    raise NotImplementedError
