"""The `hmmcourse` command."""

from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from hmmcourse.checking.verdict import PASSED
from hmmcourse.command import Commands, run
from hmmcourse.data import command as corpora
from hmmcourse.notebook import check as checking
from hmmcourse.notebook import start
from hmmcourse.notebook import update as updating
from hmmcourse.page import overview


def init(args: Namespace) -> None:
    """Copy the lessons into a folder to work in. Files that exist are kept."""
    written, kept = start.init(args.dir)
    print(f"{args.dir}: wrote {written} notebooks, kept {kept}. Start at 00_start.ipynb.")


def check(args: Namespace) -> int:
    """Run the visible checks on a saved notebook, or on a folder. Exits with 1 unless all pass."""
    if args.notebook.is_dir():
        found = overview.states(args.notebook)
        print(overview.as_text(found))
        return 0 if all(state.sign == PASSED for state in found) else 1
    return 0 if checking.check(args.notebook) else 1


def update(args: Namespace) -> None:
    """Move your answers and added cells into a corrected notebook, keeping a backup."""
    backup = updating.update(args.notebook, args.new)
    print(f"Updated {args.notebook}; run its cells again. The old file is kept as {backup}")


def data(args: Namespace) -> int:
    """List the corpora with their licences, or download them ahead of time."""
    return corpora.run(args.names, args.fetch)


def main(argv: Sequence[str] | None = None) -> int:
    commands = Commands("hmmcourse", "A statistical NLP course in Jupyter notebooks.")
    commands.add(init)("dir", type=Path)
    commands.add(check)("notebook", type=Path, help="or a folder of them")

    argument = commands.add(update)
    argument("notebook", type=Path)
    argument(
        "new", type=Path, nargs="?", help="the corrected notebook (default: the installed one)"
    )

    argument = commands.add(data)
    argument("names", nargs="*", metavar="name", help="default: all")
    argument("--fetch", action="store_true", help="download those that are not here yet")
    return run(commands.parser, argv)
