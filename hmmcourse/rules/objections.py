"""Why an answer cannot be marked as it ran for its author. Only what it depends on counts."""

import ast
import builtins
import functools
import re
import sys
from collections.abc import Collection, Iterator

from hmmcourse.notebook.code import DEFINITIONS, binds, unparse
from hmmcourse.notebook.syntax import newer_syntax
from hmmcourse.rules import causes, shell
from hmmcourse.rules.allowed import is_allowed
from hmmcourse.rules.causes import Objection
from hmmcourse.rules.program import Statement
from hmmcourse.rules.reading import Caught, Reader, handles
from hmmcourse.rules.run import REFUSAL, Run, missing_name

REPLACES = (*DEFINITIONS, ast.Import, ast.ImportFrom, ast.Assign, ast.AnnAssign)
SIGNS = re.compile(r"(Name|NotImplemented|Attribute|Key)Error|TypeError: .*(keyword|NoneType)")
SETS_ANYTHING = re.compile(r"%run |import \*|\b(exec|globals|setattr)\(")
reader_of = functools.lru_cache(maxsize=2)(Reader)


def first_line(statement: Statement) -> str:
    lines = statement.source.strip() if statement.flaw else unparse([statement.node])
    return lines.partition("\n")[0][:60]


def in_force(run: Run, name: str) -> Iterator[int]:
    """The statements that have made a name what it is now, or else those that will."""
    numbers = run.code.setters.get(name, [])
    if name in run.bound or name in vars(builtins):
        numbers = [k for k in numbers if k not in run.passed_over]
    so_far = [k for k in numbers if k < run.done]
    for number in reversed(so_far or numbers):
        statement = run.code.statements[number]
        # A failed attempt to replace what is there changes nothing, unless the rules failed it.
        mistaken = number in run.errors and not run.is_ours(number)
        if mistaken and name in run.bound and not newer_syntax(statement.source):
            continue
        yield number
        builds_on_it = name in statement.reads and not isinstance(statement.node, DEFINITIONS)
        if (
            isinstance(statement.node, REPLACES)
            and name in binds(statement.node)
            and not builds_on_it
        ):
            return


def needs(run: Run, name: str, lent: Collection[str] = ()) -> dict[int, Caught]:
    """The student's statements that an answer depends on, other than through those `lent`.

    With each come the exceptions that are caught around every call of it.
    """
    statements, reader = run.code.statements, reader_of(run.code)
    found: dict[int, Caught] = {}
    todo: list[tuple[str, Caught]] = [(name, frozenset())]
    while todo:
        used, around = todo.pop()
        for number in () if used in lent else in_force(run, used):
            is_called = isinstance(statements[number].node, DEFINITIONS)
            caught = around if is_called or handles(around, NameError) else frozenset()
            if number not in found or not found[number] <= caught:
                found[number] = found.get(number, caught) & caught
                todo += reader.reads(statements[number], found[number]).items()
    return {k: found[k] for k in sorted(found) if statements[k].cell.kind == "own"}


def of_name(run: Run, reader: Reader, name: str) -> Iterator[Objection]:
    """The objection to using a name that no statement sets."""
    code = run.code
    if name in vars(builtins) or name in shell.NAMES or name.startswith("__"):
        return
    if any(name in code.statements[k].sets for k in code.setters.get(name, ())):
        return
    if any(hasattr(sys.modules.get(star), name) for star in reader.stars if is_allowed(star)):
        return
    sources = [cell.source for cell in code.cells if cell.kind == "own"]
    if foreign := [found for star in reader.stars for found in reader.of_module(star)]:
        yield foreign[0]
    elif magic := next(filter(None, (hiding_magic(source, name) for source in sources)), ""):
        yield causes.discarded(name, magic)
    elif scripts := [k for k in run.errors if "'run'" in unparse([code.statements[k].node])]:
        yield from of_failure(run, scripts[0])
    elif code.is_interactive(name):
        yield causes.interactive(name)
    elif name in code.experimental:
        yield causes.experiment(name)
    elif name in code.checks:
        if name in map(missing_name, run.raised):
            yield causes.unwritten(name)
    elif not any(SETS_ANYTHING.search(source) for source in sources):
        yield causes.undefined(name)


def hiding_magic(source: str, name: str) -> str:
    magics = re.findall(r"(?m)^%%(\w+)", source)
    return magics[-1] if magics and re.search(rf"(?m)^(def {name}\b|{name} *=)", source) else ""


def of_failure(run: Run, number: int) -> Iterator[Objection]:
    statement, error = run.code.statements[number], run.errors[number]
    if number in run.fatal:
        yield causes.stopped(first_line(statement), error)
    else:
        kind = causes.local if run.is_local(number) else causes.failed
        yield causes.of_error(error) or kind(first_line(statement), error)


def was_hindered(run: Run, name: str, lent: Collection[str]) -> bool:
    """Whether the answer that has just been tried met anything that the rules may be behind."""
    return any(REFUSAL.match(error) or SIGNS.match(error) for error in run.raised) or any(
        number in run.errors or number in run.passed_over for number in needs(run, name, lent)
    )


def objections(run: Run, name: str, passed: bool, lent: Collection[str] = ()) -> list[Objection]:
    """The objections to the answer that has just been tried, and has `passed` or not."""
    reader, numbers = reader_of(run.code), needs(run, name, lent)
    found = [] if passed else list(of_name(run, reader, name))
    errors = [] if passed else run.raised
    for number, around in numbers.items():
        statement = run.code.statements[number]
        if syntax := newer_syntax(statement.source):
            found.append(causes.newer(syntax))
            continue
        found += reader.objections(statement, around)
        for used, caught in sorted(reader.reads(statement, around).items()):
            if used not in lent and not handles(caught, NameError):
                found += of_name(run, reader, used)
                for other in set(run.code.setters.get(used, ())) - {number}:
                    found += reader.without_fallback(run.code.statements[other], used)
    if not any(objection.ours for objection in found):  # else these only say the same again
        found += filter(None, map(causes.of_error, errors))
        for number, around in numbers.items():
            failure = run.passed_over.get(number, number)
            if failure in run.errors and not (passed and handles(around, NameError)):
                found += of_failure(run, failure)
    ours = [objection for objection in found if objection.ours]
    return list(dict.fromkeys(ours or found))
