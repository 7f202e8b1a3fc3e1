"""The records are true and up to date, and a mistake is named only on evidence."""

import copy
import json
import math
from collections import Counter

import numpy as np
import pytest
from scipy.sparse import csr_array

from autograder.answers import load
from autograder.mistakes import defined, record, rewritten
from hmmcourse.batch import pack as pack_sequences
from hmmcourse.checking import Example, Exercise, recorded, same
from hmmcourse.checking.attempt import call_here
from hmmcourse.checking.diagnose import diagnose, first_problem
from hmmcourse.checking.known import named
from hmmcourse.checks import exercises
from hmmcourse.examples.hmms import NVD
from tests.answers import samples
from tests.course import each_lesson


@each_lesson
def test_the_record_is_up_to_date(lesson):
    assert record.is_current(lesson, record.made(lesson)), f"run: autograder build {lesson}"


@each_lesson
def test_every_known_mistake_can_be_named(lesson):
    weak = [text for exercise in exercises(lesson).values() for text in record.weaknesses(exercise)]
    assert not weak, "\n".join(weak)


def nudged(value, rng):
    """The arguments with every inexact array moved by a rounding error, which breaks ties."""
    if (
        isinstance(value, np.ndarray)
        and value.dtype.kind == "f"
        and (value != (8 * value).round() / 8).any()
    ):
        return value * (1 + 1e-13 * rng.normal(size=value.shape))
    if isinstance(value, list | tuple):
        return getattr(value, "_make", type(value))([nudged(item, rng) for item in value])
    return copy.deepcopy(value)


@each_lesson
def test_no_example_hangs_on_a_tie(lesson):
    rng = np.random.default_rng(0)
    for name, exercise in exercises(lesson).items():
        model = getattr(load(lesson), name)
        for case in [*exercise.examples] * 3:
            outcome = call_here(lambda *args, f=model: f(*nudged(args, rng)), case)
            assert not (problem := diagnose(case, outcome)), f"{name}\n{problem.explain()}"


@each_lesson
def test_other_right_answers_pass_every_example(lesson):
    for sample in samples(lesson, right=True):
        function = defined(lesson, sample.exercise, sample.source)
        examples = exercises(lesson)[sample.exercise].examples
        problem = first_problem(examples, lambda case, f=function: call_here(f, case))
        assert not problem, f"{sample.label}\n{problem.explain()}"


def told(answer, **mistakes):
    """The name given to an answer for the mean of a list, where these mistakes are known."""
    lists = [[2.0, 2.0], [1.0, 2.0, 6.0], [3.0, 0.0, 4.0, 1.0], [5.0], [1.0, 8.0, 3.0]]
    exercise = Exercise("mean", [Example(x, expect=sum(x) / len(x)) for x in lists], [])
    known = [[name, record.behaviour(exercise, f)] for name, f in mistakes.items()]
    exercise = recorded.completed(exercise, record.unpacked({"mistakes": known}))
    return named(exercise, [call_here(answer, case) for case in exercise.examples])


def test_a_name_needs_agreement_on_every_example():
    assert told(lambda x: np.array(x).sum() * (1 + 1e-9), total=sum, first=min) == "total"
    assert told(math.prod, total=sum) == ""  # the same on the first example
    assert told(lambda x: sum(x) if len(x) < 4 else 0.5, total=sum) == ""
    assert told(np.mean, total=sum) == ""
    assert told(sum, total=sum, twin=math.fsum) == ""


@pytest.mark.parametrize("f", [lambda x: x[9], lambda x: None, lambda x: math.nan, lambda x: 0])
def test_breaking_down_everywhere_is_no_evidence(f):
    assert told(f, mistake=f) == ""


def test_breaking_down_on_the_same_few_inputs_is_evidence():
    def divides_by_each(x):
        return sum(v * v / v for v in x) / len(x)

    assert told(divides_by_each, zero=divides_by_each) == "zero"
    assert told(lambda x: np.mean(x) + 0 * x[1], zero=divides_by_each) == ""


def test_an_example_can_still_name_a_mistake_itself():
    case = Example([1.0, 3.0], expect=2.0, mistakes={"this is the total": 4.0})
    assert diagnose(case, call_here(sum, case)).mistake == "this is the total"


def test_recorded_arguments_keep_their_types():
    batch = pack_sequences([np.array([1, 0]), np.array([2])])
    values = [NVD, np.zeros((0, 2)), np.arange(3), Counter({("a", "ž"): 2}), {"b", "a"}]
    values += [(1, 2.0, None, -math.inf), {1: [True]}, np.logaddexp, batch]
    back = record.unpacked(recorded.pack(values))
    assert list(map(type, back)) == list(map(type, values))
    assert repr(back[:4] + back[5:]) == repr(values[:4] + values[5:]) and back[4] == values[4]
    assert same(record.unpacked(recorded.pack(csr_array(np.eye(2)))), np.eye(2))
    with pytest.raises(TypeError, match="cannot hold"):
        recorded.pack(np.random.default_rng(0))


@pytest.mark.parametrize(("factor", "current"), [(1 + 1e-7, True), (1.001, False)])
def test_rounding_does_not_outdate_a_record_but_a_change_does(factor, current):
    made = json.loads(recorded.path_of("08_viterbi").read_text())
    for part in ("examples", "mistakes"):
        new = copy.deepcopy(made)
        entry = new["semiring_total"][part][0]
        if part == "examples":
            entry[1] *= factor
        else:
            entry[1][0][1] *= factor
        assert record.is_current("08_viterbi", new) == current


def test_an_edit_that_no_longer_applies_is_refused():
    with pytest.raises(ValueError, match="edits 'y', which is not in"):
        rewritten("def f(x):\n    return x", ("y", "z"))
