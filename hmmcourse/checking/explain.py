"""Put together what to tell a student. The notebook and the feedback say the same."""

import contextlib
import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hmmcourse.checking.attempt import Outcome
from hmmcourse.checking.cases import Exercise
from hmmcourse.checking.diagnose import CHANGED_INPUT, Problem, diagnose
from hmmcourse.checking.finding import Finding
from hmmcourse.checking.known import named
from hmmcourse.checking.repair.search import Repair
from hmmcourse.checking.symptoms import symptoms


class Evidence(NamedTuple):
    """How an answer did on the examples. `problems` has the most telling one first."""

    problems: list[Problem]
    passed: int
    name: str  # of the known mistake that it matches

    @property
    def blank(self) -> bool:
        return bool(self.problems) and all(problem.blank for problem in self.problems)


def weigh(exercise: Exercise, outcomes: Sequence[Outcome]) -> Evidence:
    """`outcomes` are those of the examples in order, as far as they were tried."""
    problems = [p for pair in zip(exercise.examples, outcomes) if (p := diagnose(*pair))]
    if not problems:
        return Evidence([], len(outcomes), "")
    name = named(exercise, outcomes) if len(outcomes) == len(exercise.examples) else ""
    literal = [p for p in problems if p.mistake in p.case.mistakes and not name]
    endless = [p for p in problems if p.outcome.endless]
    first = [*endless, *literal, *problems][0]
    name = name or (literal[0].mistake if literal and not endless else "")
    return Evidence(starting_with(first, problems), len(outcomes) - len(problems), name)


def starting_with(first: Problem, problems: list[Problem]) -> list[Problem]:
    return [first, *(problem for problem in problems if problem is not first)]


def length(problem: Problem) -> int:
    """How much there is to read in a case. All that fits on a line is short enough."""
    rows = problem.rows()
    return max(len(rows["input"]) + len(rows["expected"]), 80)


def located(repairs: Sequence[Repair], label: str, tests: str) -> list[Finding]:
    """The plainest repair, and the other lines at which one as plain was found."""
    lines = {(repair.number, repair.line): repair for repair in reversed(repairs)}
    first, *others = sorted(lines.values(), key=repairs.index)[:3]
    proof = f"one small change to {'any one of these lines' if others else 'it'} passes {tests}"
    return [
        Finding(f"{first.text} ({proof})", first.line, first.number, label),
        *(Finding(other.text, other.line, other.number, "or") for other in others),
    ]


def explanation(
    evidence: Evidence, repairs: Sequence[Repair], remarks: Sequence[Finding]
) -> tuple[Problem | None, list[Finding]]:
    """The example to show, and a known name, a repair or both; or else only what is certain.

    `remarks` are facts about the code itself.
    """
    problems, name = evidence.problems, evidence.name
    if any(problem.mistake == CHANGED_INPUT for problem in problems[:1]):
        name = name or CHANGED_INPUT
    found = [Finding(name)] if name else []
    if repairs:
        tests = "the examples" if problems else "the tests"
        found += located(repairs, "where" if name else "likely", tests)
    if found or not problems or problems[0].outcome.endless:
        return next(iter(problems), None), found or list(remarks)
    problems = starting_with(min(problems, key=length), problems)
    facts = [problems[0].mistake] if problems[0].mistake else []
    # A result may have a form that defies comparison.
    with contextlib.suppress(TypeError, ValueError, OverflowError), np.errstate(all="ignore"):
        facts += itertools.islice(symptoms(problems), 4)
    if evidence.passed:
        total = evidence.passed + len(problems)
        facts.append(f"it is right on {evidence.passed} of the {total} examples")
    return problems[0], [*remarks, *(Finding(fact, label="note") for fact in facts)]
