"""Where a reader stands in the course: the state of every lesson in a folder."""

import os
from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from hmmcourse.checking.verdict import BLANK, FAILED, PASSED
from hmmcourse.notebook.check import Result, examine
from hmmcourse.notebook.files import Unreadable
from hmmcourse.page import markup
from hmmcourse.page.markup import aside, card, line, meter, table
from hmmcourse.page.output import show
from hmmcourse.page.progress import Item, Tally

GOING = "…"
NO_WORK = {"__MACOSX", "site-packages", "build", "hmmcourse"}  # a handout's own blank copies


class State(NamedTuple):
    path: Path  # within the folder
    sign: str
    words: str
    share: float = 0  # of the exercises, those that pass


def tally_of(result: Result) -> Tally:
    return Tally(
        [Item(found.name, found.points, found.status) for found in result.exercises],
        [Item(question.name, question.points, "empty") for question in result.unanswered],
    )


def state(path: Path, result: Result) -> State:
    found = tally_of(result)
    if all(item.state == "blank" for item in found.exercises):
        return State(path, BLANK, "no exercise attempted yet")
    if result.passed and not found.empty:
        return State(path, PASSED, f"{found.summary()}: ready to hand in", 1)
    refused = bool(result.objections or any(each.objections for each in result.exercises))
    remark = "; it has code that the grader cannot allow" if refused else ""
    return State(path, GOING, found.summary() + remark, found.passed / len(found.exercises))


def notebooks_in(folder: Path) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(f for f in folders if f[0] != "." and f not in NO_WORK)
        yield from (Path(parent, n) for n in sorted(names) if n[0] != "." and n.endswith(".ipynb"))


def states(folder: Path) -> list[State]:
    """Each saved copy of a lesson is checked. Other notebooks are passed over."""
    found = []
    for path in notebooks_in(folder):
        name = path.relative_to(folder)
        try:
            found.append(state(name, examine(path, explain=False)))
        except (Unreadable, OSError) as error:
            found.append(State(name, FAILED, str(error).removeprefix(f"{path}: ")))
        except ValueError:
            continue
    if not found:
        raise ValueError(f"{folder}: it holds no lesson; `hmmcourse init` copies them in")
    return found


def summary(found: Sequence[State]) -> str:
    return f"Ready to hand in: {sum(each.sign == PASSED for each in found)} of {len(found)}."


def title(path: Path) -> str:
    return path.stem if path.parts[:-1] == (path.stem,) else path.as_posix()


def as_text(found: Sequence[State]) -> str:
    width = max(len(title(each.path)) for each in found)
    rows = [f"{each.sign} {title(each.path):{width}}  {each.words}" for each in found]
    return "\n".join([*rows, summary(found)])


def as_card(found: Sequence[State]) -> str:
    rows = [
        (
            sign,
            f'<a href="{quote(path.as_posix())}">{escape(title(path))}</a>',
            meter(share),
            escape(words),
        )
        for path, sign, words, share in found
    ]
    remark = aside("From the notebooks as you last saved them. Run this cell again to renew it.")
    return card(markup.BLUE, f"<b>{summary(found)}</b>", table(rows), line(remark))


def overview(folder: str | Path = ".") -> None:
    """Show the state of every lesson in a folder."""
    found = states(Path(folder))
    show(as_text(found), as_card(found))
