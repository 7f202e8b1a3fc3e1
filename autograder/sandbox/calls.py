"""The requests with which the grader tries an answer, as a worker carries them out."""

import builtins
import functools
import random
from collections.abc import Callable
from typing import Any

import numpy as np

from hmmcourse.checking.attempt import attempt
from hmmcourse.checking.plain import encode


class Calls:
    namespace: dict[str, Any]
    exchange: Callable[[Any], Any]

    def call(self, name: str, args: tuple[Any, ...], watch: bool, stand_ins: list[str]) -> Any:
        """Call a function while the functions named in `stand_ins` are answered by the grader."""
        random.seed(0)
        np.random.seed(0)
        theirs = {other: self.namespace.get(other, missing) for other in stand_ins}
        self.namespace.update({other: functools.partial(self.ask, other) for other in stand_ins})
        try:
            return attempt(self.namespace.get(name, missing), args, watch)
        finally:
            self.namespace.update(theirs)

    def ask(self, name: str, /, *args: Any, **kwargs: Any) -> Any:
        outcome = self.exchange(["ask", encode([name, args, kwargs])])
        if outcome.error:
            known = next(kind for kind in outcome.error if hasattr(builtins, kind))
            raise getattr(builtins, known)(outcome.message.partition("\n")[0])
        return outcome.value

    def answer(self, name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        """The other end of `ask`, in the process that holds the model answers."""
        return attempt(functools.partial(self.namespace[name], **kwargs), args, False)


def missing(*args: Any, **kwargs: Any) -> None:
    raise NotImplementedError
