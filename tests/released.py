"""The functions and classes that have been released. Run this to add today's to the record.

A line is `module:name`, then the parameters: `a=` has a default, and `*a` goes by keyword only.
"""

import functools
import importlib
import inspect
import re
from pathlib import Path

RECORD = Path(__file__).with_suffix(".txt")
LEFT_OUT = re.compile(r"\.(checks|hidden|mistakes)\.l\d\d|__main__|\.templates\.|\.startup$")


def parameters(thing):
    try:
        found = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return []
    return [
        "*" * (p.kind is p.KEYWORD_ONLY) + p.name + "=" * (p.default is not p.empty)
        for p in found
        if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    ]


def lines_of(root):
    for path in [*root.glob("hmmcourse/**/*.py"), *root.glob("autograder/**/*.py")]:
        module = ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
        if LEFT_OUT.search(module):
            continue
        for name, thing in vars(importlib.import_module(module)).items():
            if name[0] == "_" or not callable(thing) or getattr(thing, "__module__", "") != module:
                continue
            yield " ".join([f"{module}:{name}", *parameters(thing)])
            for part, method in vars(thing).items() if inspect.isclass(thing) else ():
                if part[0] != "_" and inspect.isfunction(method):
                    yield " ".join([f"{module}:{name}.{part}", *parameters(method)])


def holds(line):
    """Whether every call that a line allows is still taken."""
    place, *then = line.split()
    module, name = place.split(":")
    try:
        now = parameters(
            functools.reduce(getattr, name.split("."), importlib.import_module(module))
        )
    except (ImportError, AttributeError):
        return False
    in_order = [p.rstrip("=") for p in then if p[0] != "*"]
    return (
        in_order == [p.rstrip("=") for p in now[: len(in_order)]]
        and {p.strip("*=") for p in then} <= {p.strip("*=") for p in now}
        and {p.strip("*") for p in now if p[-1] != "="} <= {p.strip("*") for p in then}
    )


if __name__ == "__main__":
    lines = {*RECORD.read_text().splitlines(), *lines_of(Path.cwd())}
    RECORD.write_text("".join(f"{line}\n" for line in sorted(lines)))
