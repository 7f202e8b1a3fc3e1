"""Watch one call, so that edits go only where it went and suit the values that it had."""

import ast
import sys
from collections.abc import Callable
from types import FrameType
from typing import Any

from hmmcourse.checking.attempt import Outcome
from hmmcourse.checking.repair.bench import Bench
from hmmcourse.checking.repair.sites import UNKNOWN, Site, kind_of
from hmmcourse.checking.repair.syntax import but, code, statement

LOOKS = 12  # at the values of one expression


def variables(frame: FrameType | None) -> dict[str, Any]:
    """Those of a frame, and of the frames of the functions that its code is written inside."""
    found: dict[str, Any] = {}
    while frame and frame.f_code.co_name != "<module>":
        found = {**frame.f_locals, **found}
        frame = frame.f_back if "." in frame.f_code.co_qualname else None
    return {name: value for name, value in found.items() if name.isidentifier()}


class Observer:
    def __init__(self, module: Site) -> None:
        self.sites = [site for function in module.children for site in function.walk()]
        self.numbers = {site: k for k, site in enumerate(self.sites)}
        self.looks = [0] * len(self.sites)
        self.last = module

    def watched(self, site: Site) -> Any:
        """A site's node, with calls that report when each part begins and what it gives."""
        node = site.rebuilt({child: self.watched(child) for child in site.children})
        if site.is_value:
            return code(f"__gives__(__begins__({self.numbers[site]}), _0)", node)
        if isinstance(node, ast.stmt) and site is not site.function:
            return [statement(f"__begins__({self.numbers[site]})"), node]
        return but(node)

    def begins(self, number: int) -> int:
        self.last = site = self.sites[number]
        if site.variables is None:
            site.variables = variables(sys._getframe(1))
        return number

    def gives(self, number: int, value: Any) -> Any:
        site = self.sites[number]
        self.last = site.parent
        if self.looks[number] < LOOKS:
            self.looks[number] += 1
            site.kinds.add(kind_of(value))
            site.value = value if site.value is UNKNOWN else site.value
        return value


def observe(module: Site, bench: Bench, call: Callable[[Callable[..., Any]], Outcome]) -> None:
    """Fill in the sites of the bench's definitions from one call."""
    observer = Observer(module)
    watched = {k: observer.watched(function) for k, function in enumerate(module.children)}
    silent = {site for site in observer.sites if not site.is_value}
    outcome = call(bench.build(watched, __begins__=observer.begins, __gives__=observer.gives))
    for site in observer.sites:
        if isinstance(site.node, ast.stmt):  # one that never ran may be in the wrong place
            block = site.children if site is site.function else site.parent.block(site.field)
            site.reached = any(other.variables is not None for other in block)
        else:
            site.variables = site.parent.variables if site in silent else site.variables
            site.reached = site.variables is not None
    for site in (observer.last, *observer.last.ancestors()) if outcome.error else ():
        site.raised = True
