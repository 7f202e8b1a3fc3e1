"""A statement that is right in itself, but stands in the wrong place."""

import ast

from hmmcourse.checking.repair.rules.registry import Changes, rule
from hmmcourse.checking.repair.sites import LOOPS, Site
from hmmcourse.checking.repair.slips import Slip
from hmmcourse.checking.repair.syntax import but, code

BLOCKS = (*LOOPS, ast.If)


def neighbours(site: Site) -> tuple[list[Site], list[Site]]:
    """The statements before and after this one in its block."""
    block = site.parent.block(site.field)
    return block[: block.index(site)], block[block.index(site) + 1 :]


def nodes(sites: list[Site]) -> list[ast.stmt]:
    return [site.node for site in sites]


@rule(1, ast.Assign, ast.AnnAssign)
def not_reset(site: Site) -> Changes:
    for later in neighbours(site)[1]:
        for loop in (inner for inner in later.walk() if isinstance(inner.node, LOOPS)):
            if not loop.read.isdisjoint(site.assigned):
                yield Slip.RESET, {loop: but(loop.node, body=[site.node, *loop.node.body])}


@rule(1, ast.Assign, ast.AnnAssign)
def reset_too_often(site: Site) -> Changes:
    loop = site.parent
    if isinstance(loop.node, LOOPS) and site.read.isdisjoint(loop.assigned):
        yield Slip.RESTARTED, {loop: [site.node, loop.rebuilt({site: []})]}


@rule(1, ast.stmt)
def indented_too_far(site: Site) -> Changes:
    """This statement, and the rest of its block, belong after the block."""
    moved, owner = [site, *neighbours(site)[1]], site.parent
    while isinstance(owner.node, BLOCKS):
        if site.index or site.field == "orelse" or owner is not site.parent:
            emptied = owner.rebuilt(dict.fromkeys(moved, []))
            is_elif = site.node.col_offset == owner.node.col_offset
            yield Slip.BRANCH if is_elif else Slip.INDENTATION, {owner: [emptied, *nodes(moved)]}
        if neighbours(owner)[1]:
            return
        owner = owner.parent


@rule(2, ast.stmt)
def not_indented(site: Site) -> Changes:
    """This statement, perhaps with those that follow, belongs at the end of the block before."""
    before, after = neighbours(site)
    while before and isinstance(before[-1].node, BLOCKS) and not isinstance(site.node, ast.Return):
        owner = before[-1]
        field = "orelse" if owner.node.orelse else "body"
        for moved in ([site, *after[:count]] for count in range(min(len(after), 2) + 1)):
            longer = but(owner.node, **{field: [*getattr(owner.node, field), *nodes(moved)]})
            yield Slip.INDENTATION, {owner: longer, **dict.fromkeys(moved, [])}
        before = owner.block(field)


@rule(3, ast.If)
def branches(site: Site) -> Changes:
    node, before = site.node, neighbours(site)[0]
    if before and isinstance(before[-1].node, ast.If) and not before[-1].node.orelse:
        yield Slip.BRANCH, {before[-1]: but(before[-1].node, orelse=[node]), site: []}
    if len(node.orelse) == 1 and isinstance(inner := node.orelse[0], ast.If):
        yield Slip.SEQUENCE, but(inner, orelse=[but(node, orelse=inner.orelse)])
    if not node.orelse:
        yield Slip.EXIT, ast.copy_location(ast.While(node.test, node.body, []), node)


@rule(3, ast.stmt)
def out_of_order(site: Site) -> Changes:
    before, after = neighbours(site)
    for other in (other for other in after[:8] if not isinstance(other.node, ast.Return)):
        yield Slip.SEQUENCE, {site: [], other: [other.node, site.node]}
    for other in before[-9:-1] if not isinstance(site.node, ast.Return) else ():
        yield Slip.SEQUENCE, {site: [], other: [site.node, other.node]}


@rule(3, ast.Assign)
def one_after_another(site: Site) -> Changes:
    """Two assignments that should be made at once."""
    for other in (other for other in neighbours(site)[1][:1] if isinstance(other.node, ast.Assign)):
        pairs = [(node.targets[0], node.value) for node in (site.node, other.node)]
        targets, values = (list(side) for side in zip(*pairs))
        both = [ast.Tuple(targets, ast.Store()), ast.Tuple(values, ast.Load())]
        target, value = (ast.copy_location(node, site.node) for node in both)
        yield Slip.SEQUENCE, {site: but(site.node, targets=[target], value=value), other: []}


@rule(4, ast.Assign, ast.AnnAssign)
def not_reset_in_branch(site: Site) -> Changes:
    for later in neighbours(site)[1] if site.read.isdisjoint(site.function.assigned) else ():
        for branch in (inner for inner in later.walk() if isinstance(inner.node, ast.If)):
            if not later.read.isdisjoint(site.assigned):
                yield Slip.RESET, {branch: but(branch.node, body=[*branch.node.body, site.node])}


@rule(4, ast.If)
def unfinished(site: Site) -> Changes:
    """What a loop does when a group is complete is not done for the last group."""
    if loop := site.inside(*LOOPS):
        steps = [node for node in site.node.body if not isinstance(node, ast.Break | ast.Continue)]
        yield Slip.UNFINISHED, {loop: [loop.node, *steps]}
        for name in site.names("list"):
            guarded = but(site.node, test=code(name), body=steps or site.node.body, orelse=[])
            yield Slip.UNFINISHED, {loop: [loop.node, guarded]}
