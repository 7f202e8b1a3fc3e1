"""Running a command line: bad input ends in one clear line, not a traceback."""

import argparse
import io
import sys
from collections.abc import Callable, Sequence
from importlib.metadata import version


def run(parser: argparse.ArgumentParser, argv: Sequence[str] | None) -> int:
    """Call the chosen subcommand's `action`. Exit status 2 means bad input."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy console cannot show every name
    args = parser.parse_args(argv)
    try:
        return args.action(args) or 0
    except (ValueError, OSError) as error:
        print(f"{parser.prog}: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print(f"\n{parser.prog}: interrupted; run the same command to go on", file=sys.stderr)
        return 130


class Commands:
    """Subcommands, each made from a function whose docstring is its help."""

    def __init__(self, program: str, description: str) -> None:
        self.parser = argparse.ArgumentParser(prog=program, description=description)
        self.parser.add_argument("--version", action="version", version=version("hmmcourse"))
        self.choices = self.parser.add_subparsers(required=True, metavar="COMMAND")

    def add(self, action: Callable[[argparse.Namespace], int | None]) -> Callable[..., object]:
        """Returns the subcommand's `add_argument`."""
        sub = self.choices.add_parser(
            action.__name__, help=action.__doc__, description=action.__doc__
        )
        sub.set_defaults(action=action)
        return sub.add_argument
