import sys
from pathlib import Path


def main() -> int:
    from autograder.build import build

    for lesson in [a for a in sys.argv[2:] if a[0] != "-"]:
        print(build(Path.cwd(), lesson, "--run" in sys.argv))
    return 0
