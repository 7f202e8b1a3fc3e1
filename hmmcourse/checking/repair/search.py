"""Try the edits of an answer, the plainest first, for those that pass every example."""

import ast
import contextlib
import math
import pickle
import time
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from hmmcourse.checking.attempt import Outcome, call_guarded
from hmmcourse.checking.cases import Case, Exercise
from hmmcourse.checking.diagnose import diagnose
from hmmcourse.checking.guard import Guard
from hmmcourse.checking.known import leaves
from hmmcourse.checking.repair.bench import Bench, apart
from hmmcourse.checking.repair.edits import Edit, edits_of
from hmmcourse.checking.repair.observe import observe
from hmmcourse.checking.repair.rules.registry import GUESSES
from hmmcourse.checking.repair.sites import Site
from hmmcourse.checking.repair.slips import Slip
from hmmcourse.checking.repair.source import Answer
from hmmcourse.checking.repair.syntax import size
from hmmcourse.checking.repair.unchecked import touches_memory

TRIALS, ALL_LINES = 2000, 1_500_000  # for one search
FURTHER_TRIALS = 250  # after a repair is found, for others that are as plain
LINES, SECONDS = 200_000, 5  # for one call


class Repair(NamedTuple):
    """All that is told of an edit that passes."""

    slip: Slip
    rank: int
    line: str
    number: int
    helper: str  # the function that holds the line, unless it is the answer itself
    is_small: bool  # beside what the student wrote, so that the answer is still theirs

    @property
    def text(self) -> str:
        return f"in `{self.helper}`, {self.slip.text}" if self.helper else self.slip.text


class Search:
    """The repairs of one answer. It makes the same trials every time, unless `deadline` passes.

    probe: for an answer that passes the examples, a call on which it is known to be wrong.
    """

    def __init__(
        self,
        exercise: Exercise,
        answer: Answer,
        deadline: float = math.inf,
        probe: Case | None = None,
    ) -> None:
        self.examples, self.answer = exercise.examples, answer
        self.deadline, self.probe = deadline, probe
        self.trials = self.lines = 0
        self.last_trial, self.last_rank = TRIALS, math.inf
        self.limits: dict[Case, int] = {}
        self.gates: list[Case] = []  # the examples to try first
        self.variant: Callable[..., Any] = answer.function  # of the latest repair
        self.found = self.repairs()

    def call(self, function: Callable[..., Any], case: Case) -> Outcome:
        seconds = min(SECONDS, self.deadline - time.process_time())
        guard = Guard(None, self.limits.get(case, LINES), seconds, hasty=True)
        outcome = call_guarded(function, case, guard)
        self.lines += guard.lines
        return outcome

    def passes(self, function: Callable[..., Any]) -> bool:
        for k, case in enumerate(self.gates):
            if diagnose(case, self.call(function, case)):
                self.gates.insert(0, self.gates.pop(k))
                return False
        # In order, since an example may compare its result with that of the one before.
        for case in self.examples:
            if diagnose(case, self.call(function, case)):
                self.gates[:0] = [case] * (not case.several)
                return False
        return True

    def failure(self, function: Callable[..., Any]) -> Case | None:
        """The example to watch the unedited answer fail on. Sets each example's limit of lines."""
        failed = {}
        for case in self.examples:
            before = self.lines
            outcome = self.call(function, case)
            if not outcome.error:
                self.limits[case] = min(LINES, 20 * (self.lines - before) + 3000)
            if diagnose(case, outcome):
                failed[case] = self.lines - before
            if outcome.endless:
                self.limits[case] = 3000 + 5 * len(pickle.dumps(case.args))
                break
        self.gates = sorted((case for case in failed if not case.several), key=failed.__getitem__)
        return next(iter(failed), None)

    def repairs(self) -> Iterator[Repair]:
        parts = self.answer.definitions
        if not parts or any(touches_memory(part.node, self.answer.notebook) for part in parts):
            return
        if self.probe and not self.answer.reads_an_argument():  # it has the examples by heart
            return
        bench, module = Bench(self.answer), Site(ast.Module([part.node for part in parts], []))
        case = self.failure(bench.build({})) or self.probe
        if case is None:  # a fresh copy passes, so the code is not at fault
            return
        observe(module, bench, lambda function: self.call(function, case))
        words = {
            word for example in self.examples for word in leaves([example.expect, example.args])
        }
        for function in module.children:
            function.notebook = self.answer.notebook
            function.words = sorted(word for word in words if isinstance(word, str))
        for edit in edits_of(module):
            self.trials += 1
            if self.is_over(edit):
                return
            k = edit.site.function.index
            node = edit.site.function.rebuilt(edit.changes)
            try:
                variant = bench.build({k: node})
            except Exception:  # such as a `break` that is now outside its loop
                continue
            if self.passes(variant):
                self.variant, written = variant, sum(size_of(part.node) for part in parts)
                added = size_of(node) - size_of(parts[k].node)
                is_small = written >= 6 and 2 * added <= written
                line, helper = parts[k].line(edit.line), parts[k].name if k else ""
                yield Repair(edit.slip, edit.rank, line, edit.line, helper, is_small)

    def is_over(self, edit: Edit) -> bool:
        spent = self.trials > self.last_trial or self.lines > ALL_LINES
        return spent or edit.rank > self.last_rank or time.process_time() > self.deadline

    def next(self) -> Repair | None:
        """The next repair. A search that cannot cope with the code has none."""
        with apart(), contextlib.suppress(Exception):
            return next(self.found, None)
        return None

    def settle(self, rank: int) -> None:
        """Go on only for a little while, and only among the edits of this rank."""
        self.last_trial, self.last_rank = min(self.last_trial, self.trials + FURTHER_TRIALS), rank

    def plainest(self, guesses: bool) -> list[Repair]:
        """The first repair, and others of its rank."""
        found, self.last_rank = [], math.inf if guesses else GUESSES - 1
        while repair := self.next():
            found.append(repair)
            self.settle(repair.rank)
        return found


def size_of(function: ast.FunctionDef) -> int:
    return sum(size(step) for step in function.body)
