"""Test the tests: a small edit of a right answer either loses marks or changes nothing."""

import random
from collections import defaultdict
from pathlib import Path

import pytest

from hmmcourse.checking.repair.slips import Slip
from hmmcourse.checks import exercises
from tests.course import each_lesson
from tests.mutation import fate, mutants

EQUIVALENT = Path(__file__).parent / "answers" / "equivalent"
# These often change nothing, as `.T` does to a vector. Every axis has a size of its own in the
# tests, so one that changes a result is caught; the others are too many to list.
FORMAL = {Slip.ACCUMULATION, Slip.AXIS, Slip.BRACKETS, Slip.BROADCAST, Slip.CONTAINER, Slip.COPY}
FORMAL |= {Slip.DTYPE, Slip.REPEATS, Slip.REUSED, Slip.TRANSPOSED}


def sorted_out(lesson, chosen, seeds):
    """The mutants by who catches them. Of the wrong ones, 97 % must fail the visible check."""
    fates, visible = defaultdict(list), exercises(lesson)
    for mutant in chosen:
        fates[fate(mutant, visible[mutant.exercise].examples, seeds)].append(mutant)
    assert [mutant.change() for mutant in fates["some seeds"]] == []
    late = [mutant.change() for mutant in fates["hidden"]]
    assert len(late) <= 0.03 * (len(late) + len(fates["visible"])), "\n".join(late)
    return fates


@each_lesson
def test_a_sample_of_mutants(lesson):
    sorted_out(lesson, random.Random(0).sample(list(mutants(lesson, others=False)), 100), [0])


@pytest.mark.slow
@each_lesson
def test_every_mutant(lesson):
    fates = sorted_out(lesson, mutants(lesson), range(3))
    print(lesson, {name: len(found) for name, found in fates.items()})
    path = EQUIVALENT / f"l{lesson}.txt"
    listed = set(path.read_text(encoding="utf-8").splitlines() if path.exists() else ())
    new = {mutant.change() for mutant in fates["nobody"] if mutant.edit.slip not in FORMAL} - listed
    assert not new, "\n".join([f"Catch each of these, or add it to {path}:", *sorted(new)])
