"""Decide whether an outcome is right and, if it is not, name the likely mistake."""

import pprint
import textwrap
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from hmmcourse.checking.attempt import Outcome
from hmmcourse.checking.cases import Case, Raises
from hmmcourse.checking.compare import numbers, same

CHANGED_INPUT = "the input was changed in place; work on a copy"


class Problem(NamedTuple):
    """A case that an answer got wrong. `mistake` is empty if it has no known name."""

    case: Case
    outcome: Outcome
    mistake: str

    @property
    def blank(self) -> bool:
        return "NotImplementedError" in self.outcome.error

    def rows(self) -> dict[str, str]:
        """The input, the expected result and the student's, as text under those labels."""
        case, outcome = self.case, self.outcome
        remark = "\n(one of several right results)" if case.several else ""
        return {
            "input": case.about or "\n".join(show(arg) for arg in case.args),
            "expected": show(case.expect) + remark,
            "yours": outcome.message if outcome.error else show(outcome.value),
        }

    def explain(self) -> str:
        """The rows, and the likely mistake."""
        return table([*self.rows().items(), ("likely", self.mistake)])


def table(rows: Iterable[tuple[str, str]]) -> str:
    return "\n".join(
        f"  {label + ':':10}{textwrap.indent(text, ' ' * 12)[12:]}" for label, text in rows if text
    )


def rounded(value: Any, depth: int = 0) -> Any:
    """`value` as short built-in data for display."""
    if hasattr(value, "tocsr") and value.ndim == 2:  # a sparse array's own text shows no entry
        value = value.tocsr()[:13, :13].toarray()
    if isinstance(value, np.ndarray | np.generic):
        value = (np.asarray(value)[:13] if value.ndim else value).tolist()
    if isinstance(value, float):
        return float(f"{value:.6g}")
    if depth > 5:
        return ...
    if isinstance(value, dict):
        return {key: rounded(item, depth + 1) for key, item in list(value.items())[:30]}
    if isinstance(value, list | tuple):
        items = [rounded(item, depth + 1) for item in value[:12]] + [...] * (len(value) > 12)
        return tuple(items) if isinstance(value, tuple) else items
    return set(value) if isinstance(value, frozenset) else value


def show(value: Any) -> str:
    text = pprint.pformat(rounded(value), width=80, compact=True, sort_dicts=False)
    return text.replace("Ellipsis", "...")[:900]


def fits(outcome: Outcome, pattern: Any, case: Case) -> bool:
    """Whether an outcome is the given result, exception or predicate's kind."""
    if isinstance(pattern, Raises):
        return pattern.error.__name__ in outcome.error
    if outcome.error:
        return False
    try:
        with np.errstate(all="ignore"):
            if callable(pattern):
                return bool(pattern(outcome.value))
            return same(outcome.value, pattern, case.rtol, case.atol)
    except Exception:  # a result of the wrong form fails the predicate
        return False


def has_nan(value: Any) -> bool:
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list | tuple):
        return any(has_nan(item) for item in value)
    return isinstance(value, float | np.ndarray) and bool(np.isnan(value).any())


def common_mistake(got: Any, expected: Any, several: bool = False) -> str:
    """The mistakes that any exercise can have. If `several` results are right, so may sizes be."""
    if got is None:
        return "the function returns nothing; is a `return` missing?"
    if has_nan(got):
        return "the result holds NaN; look for 0/0, 0 * inf or inf - inf"
    if isinstance(expected, tuple) and not (
        isinstance(got, tuple | list) and len(got) == len(expected)
    ):
        return f"the result should be a tuple of {len(expected)} things"
    have, want = numbers(got), numbers(expected)
    if have is None or want is None or have.shape == want.shape:
        return ""
    if several and have.ndim == want.ndim:
        return ""
    return f"the result has shape {have.shape}, not {want.shape}"


def diagnose(case: Case, outcome: Outcome) -> Problem | None:
    """None if the outcome is right."""
    raised_rightly = isinstance(case.expect, Raises) and fits(outcome, case.expect, case)
    if raised_rightly:
        return None
    if case.keeps_input and not outcome.error:
        kept = fits(Outcome(outcome.args), lambda args: same(args, case.args, 0, 0), case)
        if not kept:
            return Problem(case, outcome, CHANGED_INPUT)
    if fits(outcome, case.accept or case.expect, case):
        return None
    for name, pattern in case.mistakes.items():
        if fits(outcome, pattern, case):
            return Problem(case, outcome, name)
    common = "" if outcome.error else common_mistake(outcome.value, case.expect, case.several)
    return Problem(case, outcome, common)


def first_problem(cases: Iterable[Case], call: Callable[[Case], Outcome]) -> Problem | None:
    """The first failed case that names its mistake, or else the first failed case."""
    first = None
    for case in cases:
        problem = diagnose(case, call(case))
        if problem and problem.mistake in case.mistakes:
            return problem
        first = first or problem
    return first
