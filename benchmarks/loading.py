"""Loading your own text at ten times the size: CPU time and peak memory, each in a new process."""

import json
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from hmmcourse import data

COLUMNS = "file|MB at 10 M tokens|peak, times the file|load, 1 M and 10 M|with lesson 4's counting"
Sentence = list[tuple[str, str]]


def prose(sentence: Sentence) -> str:
    return " ".join(word for word, _ in sentence).replace(" ,", ",").replace(" .", ".")


FORMS: dict[str, Callable[[Sentence], str]] = {
    "running text on one line": lambda s: prose(s).replace("``", "“") + " ",
    "a sentence a line": lambda s: prose(s) + "\n",
    "JSON Lines": lambda s: json.dumps({"text": prose(s)}) + "\n",
    "a token a line": lambda s: "".join(f"{word}\n" for word, _ in s),
    "words and tags in columns": lambda s: "".join(f"{w}\t{tag}\n" for w, tag in s) + "\n",
}
PROGRAM = """
import sys, time
from autograder.answers import load
from hmmcourse import data
def memory(kind):
    return 1024 * int(next(x for x in open("/proc/self/status") if x.startswith(kind)).split()[1])
lesson = load("04_smoothing")
before, start = memory("VmRSS"), time.process_time()
corpus = data.read(sys.argv[1])
loaded, peak = time.process_time(), memory("VmHWM") - before
if sys.argv[2] == "count":
    parts = [lesson.stream(part.sentences) for part in corpus.lower().split(0.8, 0.1, 0.1, seed=0)]
    train, *others = lesson.close_vocabulary(parts)
    lesson.fast_components(train, others, 3)
print(peak, loaded - start, time.process_time() - start)
"""


class Cost(NamedTuple):
    peak: float  # bytes, while loading
    loading: float
    total: float


def written(folder: Path, form: str, tokens: int) -> Path:
    """The Brown corpus over and over, each time with new words in place of its rarest."""
    brown = data.load("brown", tags="xpos")
    rare = {word for word, count in Counter(brown.tokens).items() if count == 1}
    with (path := folder / f"{tokens}.txt").open("w", encoding="utf-8") as file:
        for letter in ["", *"abcdefghijklmnopqrstuvwxyz"]:
            for sentence in brown.tagged:
                file.write(
                    FORMS[form]([(letter * (w in rare) + w, t.upper()) for w, t in sentence])
                )
                if (tokens := tokens - len(sentence)) <= 0:
                    return path
    return path


def measured(path: Path, count: bool = False) -> Cost:
    command = [sys.executable, "-c", PROGRAM, str(path), "count" if count else ""]
    return Cost(*map(float, subprocess.check_output(command).split()))


def lines() -> Iterator[list[str]]:
    for form in FORMS:
        with tempfile.TemporaryDirectory() as folder:
            small = measured(written(Path(folder), form, 1_000_000), True)
            large = measured(path := written(Path(folder), form, 10_000_000), True)
            size = path.stat().st_size
        yield [
            form,
            f"{size / 1e6:.0f}",
            f"{large.peak / size:.1f}",
            f"{small.loading:.1f} s, {large.loading:.1f} s",
            f"{small.total:.1f} s, {large.total:.1f} s: {large.total / small.total:.1f}×",
        ]
