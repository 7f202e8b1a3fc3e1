"""Every small edit of a function, the plainest first."""

import ast
import contextlib
import functools
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from hmmcourse.checking.repair.rules import RULES
from hmmcourse.checking.repair.rules.registry import Changes, Rule
from hmmcourse.checking.repair.sites import Site
from hmmcourse.checking.repair.slips import Slip


@dataclass
class Edit:
    """One change. The higher its `rank`, the more it supposes."""

    slip: Slip
    rank: int
    site: Site  # where the slip is
    changes: dict[Site, Any]

    @property
    def kind(self) -> str:
        return self.slip.label

    @property
    def line(self) -> int:
        return self.site.line

    @functools.cached_property
    def tree(self) -> ast.Module:
        """The edited module. It shares nodes with the original, so copy it before changing it."""
        return self.site.function.parent.rebuilt(self.changes)


def applied(rule: Rule, site: Site) -> Changes:
    """A rule looks at a student's values, which may raise anything. That costs only the rule."""
    with contextlib.suppress(Exception):
        yield from rule(site)


def edits(tree: ast.Module) -> Iterator[Edit]:
    """The edits of a module's functions, with nothing known of the values in them."""
    return edits_of(Site(tree))


def edits_of(module: Site) -> Iterator[Edit]:
    """The edits at the sites that were reached, suited to the values that were seen there."""
    functions = [top for top in module.children if isinstance(top.node, ast.FunctionDef)]
    everywhere = [site for function in functions for site in function.walk()]
    sites, twins = [site for site in everywhere if site.reached], defaultdict(list)
    for site in everywhere:
        if isinstance(site.node, ast.expr) and not isinstance(site.node, ast.Constant):
            twins[site.function, site.text, type(getattr(site.node, "ctx", None))].append(site)
    # A slip that was typed twice is still one slip. A variable may be wrong in one line alone.
    repeated = {site: [group] for group in twins.values() for site in group if len(group) > 1}
    for site, groups in repeated.items():
        line = [other for other in groups[0] if other.line == site.line]
        groups += [line] * (1 < len(line) < len(groups[0]))
    for rank, classes, rule in RULES:
        for site in (site for site in sites if isinstance(site.node, classes)):
            for slip, new in applied(rule, site):
                changes = new if isinstance(new, dict) else {site: new}
                blamed = next(iter(changes)) if site is site.function else site
                yield Edit(slip, rank, blamed, changes)
                for group in repeated.get(site, ()) if not isinstance(new, dict) else ():
                    if site is next(other for other in group if other.reached):
                        yield Edit(slip, rank, site, dict.fromkeys(group, new))
