"""Print the benchmark table in Markdown."""

import argparse
import importlib
import os
import pkgutil
from pathlib import Path

from benchmarks.harness import COLUMNS, Options, measure


def main() -> None:
    # One thread on both sides. This must come before NumPy is imported.
    for library in ("OMP", "OPENBLAS", "MKL", "NUMBA"):
        os.environ[f"{library}_NUM_THREADS"] = "1"
    found = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
    known = [name for name in found if name[1:3].isdigit()] + ["grading"]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", default=known, help=f"any of: {', '.join(known)}")
    parser.add_argument("--wcluster", type=Path, help="a binary of Liang's Brown clustering")
    parser.add_argument("--share", type=float, default=1, help="share of the data to use")
    parser.add_argument("--repeats", type=int, help="runs of each side")
    args = parser.parse_args()
    if unknown := set(args.names) - set(known):
        parser.error(f"there is no benchmark {', '.join(sorted(unknown))}")
    print(f"| {COLUMNS.replace('|', ' | ')} |\n{'|---' * (COLUMNS.count('|') + 1)}|")
    for name in args.names:
        module = importlib.import_module(f"benchmarks.{name}")
        for row in module.rows(Options(args.wcluster, args.share)):
            print(f"| {' | '.join(measure(row, args.repeats))} |", flush=True)


if __name__ == "__main__":
    main()
