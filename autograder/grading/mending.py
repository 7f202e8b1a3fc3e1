"""Have the sandbox search for a repair, and verify what it finds from outside.

The search there knows only the visible examples. Whatever it reports is a student's word, so a
repair counts only if it then passes the hidden tests, like any answer.
"""

import contextlib
import pickle
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from autograder.grading.caller import Caller, Fault
from autograder.sandbox.process import Stopped
from autograder.suite import Part
from hmmcourse.checking.diagnose import Problem
from hmmcourse.checking.finding import Finding
from hmmcourse.checking.repair.search import Repair
from hmmcourse.checking.repair.slips import Slip

SLIPS = Slip.__members__
SECONDS = 30  # a safeguard: the search ends by itself, after a fixed number of trials
CANDIDATES, CANDIDATES_IF_LARGE = 200, 15  # that are tried on a hidden case that the answer failed
LARGE = 20_000  # bytes of input
VERIFICATIONS = 6  # of the candidates that pass that case, on all the hidden tests


@dataclass
class Mending:
    """`earns`: a repair passes every hidden test, and is small beside the answer."""

    repairs: list[Repair] = field(default_factory=list)
    remarks: list[Finding] = field(default_factory=list)
    earns: bool = False


def weight(part: Part) -> int:
    return len(pickle.dumps([case.args for case in part.cases]))


def probe(hidden: Sequence[Part], faults: Sequence[Fault]) -> Part | None:
    """The smallest hidden case with a wrong result, after any that it has to follow."""
    found = []
    for part, fault in zip(hidden, faults):
        if isinstance(fault, Problem):
            end = part.cases.index(fault.case) + 1
            start = 0 if fault.case.several else end - 1
            found.append(part._replace(cases=part.cases[start:end]))
    return min(found, key=weight, default=None)


def ask(caller: Caller, *message: object) -> list[Any]:
    caller.left = SECONDS * caller.judge.time_factor
    reply = caller.request(*message).value
    return reply if isinstance(reply, list) else []


def next_repair(caller: Caller, accepted: list[Repair]) -> Repair | None:
    match ask(caller, "next_repair", accepted[0].rank if accepted else None):
        case [str(slip), int(rank), str(line), int(k), str(helper), bool(small)] if slip in SLIPS:
            return Repair(SLIPS[slip], rank, line[:200], k, helper[:80], small)
    return None


def mend(caller: Caller, hidden: Sequence[Part], faults: Sequence[Fault], seen: bool) -> Mending:
    """The repairs of an answer with these faults. `seen`: it fails the visible check too."""
    mending, first = Mending(), probe(hidden, faults)
    if not first and not seen:  # it is only slow
        return mending
    partial: list[Repair] = []  # mends the visible check and one hidden case, but not all
    with contextlib.suppress(Stopped):
        args = None if seen or not first else first.cases[-1].args
        for remark in ask(caller, "begin_search", caller.name, caller.judge.lesson, args)[:3]:
            match remark:
                case [str(text), str(line), int(number), _]:
                    mending.remarks.append(Finding(text[:200], line[:200], number, "note"))
        caller.action, left = "call_repaired", VERIFICATIONS
        is_large = first and (weight(first) > LARGE or len(first.cases) > 1)
        for _ in range(CANDIDATES_IF_LARGE if is_large else CANDIDATES):
            if not left or not (repair := next_repair(caller, mending.repairs)):
                break
            told = repair.line in (other.line for other in mending.repairs)
            if told and (mending.earns or not repair.is_small):
                continue
            fault = caller.fault(first) if first else None
            if fault is None:
                left -= 1
                fault = next(filter(None, map(caller.fault, hidden)), None)
                (partial if fault else mending.repairs).append(repair)
                mending.earns |= not fault and repair.is_small
            if isinstance(fault, Stopped):  # the worker has gone, and the search with it
                break
    mending.repairs = mending.repairs or [repair for repair in partial[:1] if seen]
    return mending
