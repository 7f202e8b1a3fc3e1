"""Print the benchmark tables in Markdown."""

import argparse
import importlib
import os
import pkgutil
from collections.abc import Iterable
from pathlib import Path

from benchmarks.harness import COLUMNS, Options, measure


def print_table(columns: str, lines: Iterable[list[str]]) -> None:
    print(f"\n| {columns.replace('|', ' | ')} |\n{'|---' * (columns.count('|') + 1)}|")
    for cells in lines:
        print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    # One thread on both sides. This must come before NumPy is imported.
    for library in ("OMP", "OPENBLAS", "MKL", "NUMBA"):
        os.environ[f"{library}_NUM_THREADS"] = "1"
    found = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
    known = [name for name in found if name[1:3].isdigit()]
    known += ["grading", "marking", "loading", "browser", "waiting"]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", default=known, help=f"any of: {', '.join(known)}")
    parser.add_argument("--wcluster", type=Path, help="a binary of Liang's Brown clustering")
    parser.add_argument("--share", type=float, default=1, help="share of the data to use")
    parser.add_argument("--repeats", type=int, help="runs of each side")
    args = parser.parse_args()
    if unknown := set(args.names) - set(known):
        parser.error(f"there is no benchmark {', '.join(sorted(unknown))}")
    modules = {name: importlib.import_module(f"benchmarks.{name}") for name in args.names}
    options = Options(args.wcluster, args.share)
    if compared := [module for module in modules.values() if hasattr(module, "rows")]:
        rows = (row for module in compared for row in module.rows(options))
        print_table(COLUMNS, (measure(row, args.repeats) for row in rows))
    for module in modules.values():
        if hasattr(module, "lines"):
            print_table(module.COLUMNS, module.lines())


if __name__ == "__main__":
    main()
