"""The card of a visible check."""

import inspect
from collections.abc import Sequence
from html import escape
from typing import Any

from hmmcourse.checking import Case, Raises
from hmmcourse.checking.diagnose import Problem
from hmmcourse.checking.finding import Finding
from hmmcourse.checking.verdict import BLANK, FAILED, PASSED, Verdict
from hmmcourse.page import markup
from hmmcourse.page.differences import MARK, marked, unmarked
from hmmcourse.page.markup import aside, block, card, code, columns, folded, line, words, wrapped

LEADS = {"likely": "Likely mistake", "or": "Or", "where": "Where", "note": "Note"}


def parameters(function: Any) -> list[str]:
    try:
        return list(inspect.signature(function).parameters)
    except (TypeError, ValueError):
        return []


def arguments(case: Case, names: Sequence[str]) -> str:
    """The input in words, or a panel for each argument."""
    if case.about:
        return columns(("input", wrapped(case.about)))
    labels = [*(f"input {code(escape(name))}" for name in names), *["input"] * len(case.args)]
    return columns(*((label, block(unmarked(arg))) for label, arg in zip(labels, case.args)))


def comparison(problem: Problem) -> str:
    case, outcome, rows = problem.case, problem.outcome, problem.rows()
    expected, yours = wrapped(rows["expected"].partition("\n(one of")[0]), wrapped(rows["yours"])
    if not outcome.error and not isinstance(case.expect, Raises):
        expected = block(marked(case.expect, outcome.value, case.rtol, case.atol))
        yours = block(marked(outcome.value, case.expect, case.rtol, case.atol))
    wanted = "expected (one of several right results)" if case.several else "expected"
    got = "yours (differences underlined)" if MARK in yours + expected else "yours"
    return columns((wanted, expected), (got, yours))


def finding(found: Finding) -> str:
    html = line(f"<b>{LEADS.get(found.label, found.label)}:</b> {words(found.text)}")
    if found.line:
        html += columns((f"line {found.number}" if found.number else "", wrapped(found.line)))
    return html


def hints(texts: Sequence[str]) -> str:
    """Each hint holds the next, so that they open one at a time, with no script."""
    html = ""
    for number, text in reversed(list(enumerate(texts, 1))):
        hint = f'<div style="margin:2px 0 0 16px">{words(text)}</div>'
        html = folded(f"Hint {number} of {len(texts)}", hint + html)
    return html


def check_card(verdict: Verdict, advice: Sequence[str], function: Any = None) -> str:
    name = code(escape(verdict.name))
    if verdict.status == "passed":
        remark = aside("Hidden tests on other inputs remain.")
        return card(markup.GREEN, f"<b>{PASSED} {name} passed.</b> {remark}")
    if verdict.status == "blank" or verdict.problem is None:
        step = "Write your answer above and run its cell" if verdict.problem else "Run its cell"
        title = f"<b>{BLANK} {name} not attempted.</b> {aside(f'{step}, then this one again.')}"
        return card(markup.GREY, title, hints(advice))
    return card(
        markup.RED,
        f"<b>{FAILED} {name} not right yet.</b>",
        arguments(verdict.problem.case, parameters(function)),
        comparison(verdict.problem),
        *map(finding, verdict.findings),
        hints(advice),
    )
