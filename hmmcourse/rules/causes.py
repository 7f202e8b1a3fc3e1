"""The ways in which code that works in a student's kernel fails when marked, with the remedies."""

import re
from typing import NamedTuple

from hmmcourse.rules.allowed import LACKING, NEWER, PYTHON
from hmmcourse.rules.run import STATEMENT_SECONDS

VERSION = ".".join(map(str, PYTHON))


class Objection(NamedTuple):
    """`ours` is false where the code would also fail under Restart and Run All."""

    cause: str
    remedy: str
    ours: bool = True

    def __str__(self) -> str:
        return f"{self.cause} {self.remedy}"


def module(name: str) -> Objection:
    return Objection(
        f"It needs `{name}`, which is not one of the course's packages.",
        "Use NumPy, SciPy or the standard library; if it is a file of yours, copy its code into a "
        "cell.",
    )


def file(name: str) -> Objection:
    return Objection(
        f"It needs the file {name}, but only the notebook is marked.",
        "Put what the file holds into a cell, and write files only in the current folder.",
    )


def outside(name: str = "") -> Objection:
    how = f" (`{name}`)" if name else ""
    return Objection(
        f"It starts a process or uses the network{how}, and marking allows neither.",
        "Do the work in the notebook itself, with a loop or NumPy.",
    )


def newer(what: str) -> Objection:
    return Objection(
        f"It uses {what}, and may be marked on Python {VERSION}.",
        f"Write that part in a way that Python {VERSION} has.",
    )


def newer_name(name: str) -> Objection:
    return newer(f"`{name}` (Python {NEWER[name]})")


def experiment(name: str) -> Objection:
    return Objection(
        f"It uses `{name}`, which an experiment sets, and experiments are not run when marking.",
        f"Use the function's arguments, or define `{name}` in your own cell, without a corpus.",
    )


def interactive(name: str) -> Objection:
    return Objection(
        f"It uses `{name}`, which holds a cell's output, and marking keeps no outputs.",
        "Give the value a name of your own, in the cell that computes it.",
    )


def variable(name: str) -> Objection:
    return Objection(
        f"It needs the environment variable `{name}`, which marking does not have.",
        "Set it in a cell, or use `os.environ.get` with a default.",
    )


def local(line: str, error: str) -> Objection:
    error = error.partition("\n")[0].rstrip(".")
    return Objection(
        f"It needs the statement `{line}`, which rests on a magic or on your computer, and fails "
        f"when marked ({error}).",
        "Do without that statement.",
    )


def undefined(name: str) -> Objection:
    return Objection(
        f"It uses `{name}`, which no cell defines.",
        "Mend the name, or put back the cell that defined it.",
        ours=False,
    )


def unwritten(name: str) -> Objection:
    return Objection(f"It calls `{name}`, which is not written yet.", "Do that first.", ours=False)


def discarded(name: str, magic: str) -> Objection:
    return Objection(
        f"`{name}` is defined under `%%{magic}`, and what such a cell defines is not kept.",
        "Delete that line.",
        ours=False,
    )


def stopped(line: str, how: str) -> Objection:
    return Objection(
        f"It needs the statement `{line}`, which was stopped: {how}.",
        f"A statement outside a function may take {STATEMENT_SECONDS} seconds.",
    )


def failed(line: str, error: str) -> Objection:
    error = error.partition("\n")[0].rstrip(".")
    return Objection(f"The cell does not run at `{line}`. {error}.", "Mend that first.", ours=False)


def of_error(error: str) -> Objection | None:
    """The rule that an error comes from, if any."""
    if found := re.match(r"ModuleNotFoundError: No module named '(\w+)'", error):
        return newer_name(found[1]) if found[1] in NEWER else module(found[1])
    if re.match(r"(PermissionError|URLError): .*\[Errno 1\]|gaierror|URLError", error):
        return outside()
    if found := re.match(
        r"(?:Permission|FileNotFound)Error: (?:.*: )?(.*?)( not found.)?$", error, re.M
    ):
        return file(found[1])
    if error.startswith("EOFError: EOF when reading"):
        return Objection("It waits for the keyboard, and marking has none.", "Take out `input`.")
    if re.search(LACKING, error):
        cause = error.partition("\n")[0]
        return Objection(
            f"It needs a newer Python or NumPy than it was marked on ({cause}).",
            "Write that part another way.",
        )
    return None
