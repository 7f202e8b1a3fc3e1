"""Visible checks and hints for 09_baum_welch."""

from collections.abc import Callable
from typing import Any

import numpy as np

from hmmcourse.batch import pack
from hmmcourse.checking import Example, Exercise, Raises, same
from hmmcourse.examples.l09_baum_welch import Counts
from hmmcourse.hmm import HMM

A = np.array
PLAIN = HMM(A([0.6, 0.4]), A([[0.7, 0.3], [0.2, 0.8]]), A([[0.7, 0.2, 0.1], [0.1, 0.2, 0.7]]))
STOPPING = PLAIN._replace(transition=A([[0.6, 0.3], [0.1, 0.5]]), stop=A([0.1, 0.4]))
COUNTS = Counts(A([1.0, 3]), A([[1.0, 3], [2, 0]]), A([[4.0, 1, 0], [1, 1, 3]]), A([1.0, 3]))
UNVISITED = Counts(A([1.0, 0]), A([[3.0, 0], [0, 0]]), A([[2.0, 1, 1], [0, 0, 0]]), A([1.0, 0]))
EMITTED = [[0.8, 0.2, 0], [0.2, 0.2, 0.6]]
ARCS = A([[[0.1, 0.4], [0.3, 0.2]], [[0.5, 0.1], [0.2, 0.2]]])

REPEATS = "repeats are lost: `table[index] += x` adds once for each distinct index; use np.add.at"
TRANSPOSED = "the transition counts are transposed; they are indexed [previous, next]"
JOINED = "the sequences are joined into one; each has its own start and end"
COMPETES = "STOP competes with the steps out of a state; normalise them together, row by row"
KEEP = "an unvisited state has no counts to go by; keep the old probabilities"
UNDERFLOW = "the probabilities underflow on a long sequence; scale each column or use logarithms"
NO_PRIOR = "the prior is missing; add it to every count, and so to the total too"


def part(*place: int, equals: Any) -> Callable[[Any], bool]:
    """Whether the piece `result[i][j]...` of a result has this value."""

    def test(got: Any) -> bool:
        for index in place:
            got = got[index]
        return same(got, equals, 1e-4, 1e-6)

    return test


def model(start: Any, transition: Any, emission: Any, stop: Any = None) -> HMM:
    return HMM(A(start), A(transition), A(emission), None if stop is None else A(stop))


EXERCISES = [
    Exercise(
        "count_paths",
        [
            Example(
                [A([2, 2, 2, 0])],
                [A([1, 1, 1, 0])],
                2,
                3,
                expect=([0, 1], [[0, 0], [1, 2]], [[1, 0, 0], [0, 0, 3]], [1, 0]),
                mistakes={
                    REPEATS: lambda got: got[1][1][1] == 1 or got[2][1][2] == 1,
                    TRANSPOSED: part(1, equals=[[0, 1], [0, 2]]),
                    "the last position emits too": part(2, equals=[[0, 0, 0], [0, 0, 3]]),
                    "these are probabilities; return the counts": part(2, 1, equals=[0, 0, 1]),
                },
            ),
            Example(
                [A([2, 2, 0]), A([0, 1])],
                [A([1, 1, 0]), A([0, 0])],
                2,
                3,
                expect=([1, 1], [[1, 0], [1, 1]], [[2, 1, 0], [0, 0, 2]], [2, 0]),
                mistakes={JOINED: part(1, equals=[[2, 0], [1, 1]])},
            ),
        ],
        [
            "Make four arrays of zeros, then loop over `zip(sequences, paths)`.",
            "A path of T states has one start, T - 1 steps, T emissions and one ending.",
            "`zip(path, path[1:])` gives the steps, and `zip(path, sequence)` the emissions.",
        ],
    ),
    Exercise(
        "maximise",
        [
            Example(
                COUNTS,
                PLAIN,
                expect=model([0.25, 0.75], [[0.25, 0.75], [1, 0]], EMITTED),
                keeps_input=True,
                mistakes={
                    "the start probabilities are not re-estimated": part(0, equals=[0.6, 0.4]),
                    "the start is uniform; estimate it from its counts": part(0, equals=[0.5, 0.5]),
                    "the last position is in the denominator; without STOP it makes no choice": (
                        part(1, equals=[[0.2, 0.6], [0.4, 0]])
                    ),
                    "the columns sum to 1; each row is a distribution": (
                        lambda got: same(np.sum(got[2], axis=0), [1.0, 1, 1])
                    ),
                    "`old` has no STOP, so `stop` must be None": lambda got: got[3] is not None,
                },
            ),
            Example(
                COUNTS,
                STOPPING,
                expect=model([0.25, 0.75], [[0.2, 0.6], [0.4, 0]], EMITTED, [0.2, 0.6]),
                keeps_input=True,
                mistakes={COMPETES: lambda got: not same(np.sum(got[1], 1) + got[3], [1.0, 1])},
            ),
            Example(
                UNVISITED,
                PLAIN,
                expect=model([1.0, 0], [[1, 0], [0.2, 0.8]], [[0.5, 0.25, 0.25], [0.1, 0.2, 0.7]]),
                keeps_input=True,
                mistakes={
                    "an unvisited state gives 0/0; keep its old probabilities": (
                        lambda got: np.isnan(got[1]).any() or np.isnan(got[2]).any()
                    ),
                    KEEP: lambda got: np.ptp(got[1][1]) == 0 or np.ptp(got[2][1]) == 0,
                },
            ),
            Example(
                Counts(*(1e-15 * table for table in COUNTS)),
                PLAIN,
                expect=model([0.25, 0.75], [[0.25, 0.75], [1, 0]], EMITTED),
                mistakes={
                    "tiny counts are swamped; test for exactly 0, and add nothing to a total": (
                        lambda got: same(got[0], [0.6, 0.4]) or sum(got[0]) < 0.99
                    )
                },
            ),
        ],
        [
            "Write one helper that normalises the rows of a table, and falls back on old rows.",
            "With STOP, attach `counts.stop` to the transition counts as one more column.",
            "`np.divide(rows, totals, out=old_rows.copy(), where=totals > 0)` skips empty rows.",
        ],
    ),
    Exercise(
        "expected_counts",
        [
            Example(
                STOPPING,
                A([2, 0, 2]),
                expect=(
                    (
                        [0.402856, 0.597144],
                        [[0.405253, 0.641714], [0.284322, 0.668711]],
                        [[0.64411, 0, 0.448321], [0.35589, 0, 1.55168]],
                        [0.0454647, 0.954535],
                    ),
                    -5.07361,
                ),
                mistakes={
                    REPEATS: part(0, 2, 0, equals=[0.64411, 0, 0.0454647]),
                    TRANSPOSED: part(0, 1, 0, equals=[0.405253, 0.284322]),
                    "neighbouring states are not independent; use ξ, not a product of two γ": (
                        part(0, 1, 0, equals=[0.288768, 0.758198])
                    ),
                    "ξ is not summed over the positions": lambda got: np.ndim(got[0][1]) == 3,
                    "this is the probability, not its logarithm": part(1, equals=0.0062598),
                    "the transition counts do not sum to T - 1; is a scale factor missing?": (
                        lambda got: np.ndim(got[0][1]) == 2 and not same(np.sum(got[0][1]), 2.0)
                    ),
                },
            ),
            Example(
                PLAIN,
                A([1]),
                expect=(
                    ([0.6, 0.4], [[0.0, 0], [0, 0]], [[0, 0.6, 0], [0, 0.4, 0]], [0.6, 0.4]),
                    -1.60944,
                ),
                mistakes={
                    "count the last state in `stop`, even without STOP in the model": (
                        lambda got: not np.any(got[0][3])
                    )
                },
            ),
        ],
        [
            "Three of the four tables are a row of γ or a sum of ξ.",
            "For each position t, add row t of γ to the column `observed[t]` of the emissions.",
        ],
    ),
    Exercise(
        "em_step",
        [
            Example(
                PLAIN,
                [A([2, 0, 2]), A([0, 1])],
                expect=(
                    model(
                        [0.596036, 0.403964],
                        [[0.582646, 0.417354], [0.294369, 0.705631]],
                        [[0.576638, 0.253936, 0.169427], [0.210869, 0.14225, 0.646881]],
                    ),
                    -5.78985,
                ),
                keeps_input=True,
                mistakes={
                    JOINED: part(0, 0, equals=[0.299896, 0.700104]),
                    "probable sequences count for more; divide each by its own p(o)": (
                        part(0, 0, equals=[0.744754, 0.255246])
                    ),
                    "only the last sequence is counted": part(0, 0, equals=[0.913043, 0.0869565]),
                    "the sequences' models are averaged; add their counts, then normalise once": (
                        part(0, 1, 0, equals=[0.578795, 0.421205])
                    ),
                    "the log-likelihood is a mean; add over the sequences": part(
                        1, equals=-2.89492
                    ),
                    "this log-likelihood is the new model's; return the given one's": (
                        part(1, equals=-5.38789)
                    ),
                },
            ),
            Example(
                STOPPING,
                [A([2, 0, 2])],
                expect=(
                    model(
                        [0.402856, 0.597144],
                        [[0.370964, 0.587418], [0.149049, 0.350557]],
                        [[0.589612, 0, 0.410388], [0.186567, 0, 0.813433]],
                        [0.0416179, 0.500394],
                    ),
                    -5.07361,
                ),
                keeps_input=True,
            ),
        ],
        [
            "Call `expected_counts` on each sequence, always with the same model.",
            "`+` joins two `Counts` end to end, as it does any tuples. Add them field by field.",
            "Call `maximise` once, after the loop.",
        ],
    ),
    Exercise(
        "corpus_counts",
        [
            Example(
                STOPPING,
                pack([A([0, 1]), A([2, 0, 2]), A([1])]),
                expect=(
                    (
                        [1.57558, 1.42442],
                        [[0.705253, 1.24171], [0.289084, 0.76395]],
                        [[1.54411, 0.577489, 0.448321], [0.45589, 1.42251, 1.55168]],
                        [0.622954, 2.37705],
                    ),
                    -12.2835,
                ),
                mistakes={
                    "STOP is left out; pass `model.end`": part(1, equals=-8.15964),
                    "every sequence starts; sum the rows of the whole first position": (
                        part(0, 0, equals=[0.402856, 0.597144])
                    ),
                    "only the longest sequence ends at the last position; use `batch.last`": (
                        part(0, 3, equals=[0.0454647, 0.954535])
                    ),
                    REPEATS: part(0, 2, 0, equals=[0.64411, 0.304762, 0.0454647]),
                    "add the log-likelihoods up into one number": lambda got: np.ndim(got[1]) > 0,
                    "the emission counts are transposed; they are indexed [state, symbol]": (
                        lambda got: np.shape(got[0][2]) == (3, 2)
                    ),
                },
            ),
            Example(
                PLAIN,
                pack([A([0, 1])]),
                expect=(
                    (
                        [0.913043, 0.0869565],
                        [[0.63913, 0.273913], [0.0173913, 0.0695652]],
                        [[0.913043, 0.656522, 0], [0.0869565, 0.343478, 0]],
                        [0.656522, 0.343478],
                    ),
                    -2.38597,
                ),
                mistakes={
                    "an unused symbol still needs its column; take V from the model": (
                        lambda got: np.shape(got[0][2]) == (2, 2)
                    )
                },
            ),
        ],
        [
            "`state[batch.columns[0]]` and `state[batch.last]` have a row for each sequence.",
            "`np.bincount(batch.symbols, weights=state[:, j], minlength=V)` is one state's row.",
        ],
    ),
    Exercise(
        "arc_counts",
        [
            Example(
                A([1.0, 0]),
                ARCS,
                A([0]),
                expect=[[[0.25, 0], [0.75, 0]], [[0, 0], [0, 0]]],
                mistakes={
                    "a scale factor is missing; the counts of a position must sum to 1": (
                        part(0, equals=[[0.1, 0], [0.3, 0]])
                    )
                },
            ),
            Example(
                A([0.8, 0.2]),
                ARCS,
                A([0, 1, 0]),
                expect=[
                    [[0.32567, 0.275862], [0.701149, 0.241379]],
                    [[0.727969, 0.10728], [0.245211, 0.375479]],
                ],
                mistakes={
                    "β is left out; later symbols are evidence too": (
                        part(0, 0, equals=[0.269698, 0.375])
                    ),
                    "the backward step is transposed; it sums over the next state j": (
                        part(0, 0, equals=[0.318008, 0.413793])
                    ),
                    "the counts of a repeated symbol are overwritten; add to them": (
                        lambda got: same(np.sum(got, axis=(0, 1)), [1.0, 1])
                    ),
                    "the counts do not sum to T; check the scale factors": (
                        lambda got: np.ndim(got) == 3 and abs(np.sum(got) - 3) > 1e-4
                    ),
                },
            ),
            Example(
                A([1.0]),
                A([[[0.1, 0.9]]]),
                np.zeros(400, dtype=int),
                about="one state whose loop emits symbol 0 with probability 0.1, on 400 zeros",
                expect=[[[400.0, 0]]],
                mistakes={
                    UNDERFLOW: Raises(ValueError),
                    f"{UNDERFLOW}, to avoid 0/0": lambda got: np.isnan(got).any(),
                },
            ),
            Example(
                A([1.0]),
                A([[[1.0, 0]]]),
                A([0, 1]),
                expect=Raises(ValueError),
                mistakes={"the sequence is impossible, so raise ValueError": lambda got: True},
            ),
        ],
        [
            "`arcs[:, :, symbol]` is an (S, S) table that acts as the transitions of one position.",
            "Go forwards first, and keep all T + 1 scaled columns and the T sums.",
            "Going backwards, count the arcs of a position with the β to their right, and only "
            "then step β back over that position.",
        ],
    ),
    Exercise(
        "bakis",
        [
            Example(
                3,
                2,
                expect=([[1 / 3, 1 / 3, 1 / 3], [0, 1 / 3, 1 / 3], [0, 0, 0.5]], [0, 1 / 3, 0.5]),
                mistakes={
                    "a state may also stay where it is": part(0, 0, equals=[0, 0.5, 0.5]),
                    "a step of `jump` itself is allowed": part(0, 0, equals=[0.5, 0.5, 0]),
                    "near the end there are fewer ways to go; each must get a larger share": (
                        part(0, 2, equals=[0, 0, 1 / 3])
                    ),
                    "a state before the last may jump to STOP too": part(1, equals=[0, 0, 0.5]),
                },
            ),
            Example(2, 1, expect=([[0.5, 0.5], [0, 0.5]], [0, 0.5])),
        ],
        [
            "Fill a table with S rows and S + 1 columns, and split off the last column at the end.",
            "Put ones in `table[i, i : i + jump + 1]`; the slice stops at the edge by itself.",
        ],
    ),
    Exercise(
        "tie",
        [
            Example(
                A([[9.0, 1], [4, 4], [0, 2]]),
                A([0, 1, 0]),
                expect=[[9.0, 3], [4, 4], [9, 3]],
                keeps_input=True,
                mistakes={
                    "this is a mean of the counts; add them": part(0, equals=[4.5, 1.5]),
                    "the rows are normalised; pool the raw counts": lambda got: np.max(got) <= 2,
                    "there is a row for each group; give one to each state": [[9.0, 3], [4, 4]],
                    REPEATS: [[0.0, 2], [4, 4], [0, 2]],
                },
            ),
            Example(A([[1.0], [2], [4]]), A([5, 5, 2]), expect=[[3.0], [3], [4]]),
        ],
        [
            "`groups == groups[i]` marks the states that are tied to state i, itself included.",
            "Sum those rows of `counts` into row i of a new array.",
        ],
    ),
    Exercise(
        "fit_gaussians",
        [
            Example(
                A([[1, 0], [0.5, 0.5], [0.5, 0.5]]),
                A([0.0, 2, 6]),
                1.0,
                expect=([2.0, 4], [6.0, 4]),
                mistakes={
                    "divide by the state's total weight, not by the number of values": (
                        part(0, equals=[4 / 3, 4 / 3])
                    ),
                    "these are standard deviations, not variances": part(1, equals=[2.44949, 2]),
                    "the floor is added; it only replaces what is below it": part(
                        1, equals=[7, 5.0]
                    ),
                    "measure the spread around each state's own mean": (
                        part(1, equals=[6.44444, 5.77778])
                    ),
                },
            ),
            Example(
                A([[1.0, 0], [0, 1], [0, 1]]),
                A([5.0, 1, 3]),
                0.25,
                expect=([5.0, 2], [0.25, 1]),
                mistakes={"the floor is ignored": part(1, equals=[0, 1.0])},
            ),
        ],
        [
            "Divide each column of `state` by its sum. Both results are then weighted sums.",
            "`values[:, None] - means` is the (N, S) table of distances from each mean.",
        ],
    ),
    Exercise(
        "variational_weights",
        [
            Example(
                A([[3.0, 1, 0]]),
                np.full((1, 3), 0.1),
                expect=[[0.686378, 0.171768, 7.79828e-06]],
                mistakes={
                    "these are logarithms; take exp": [[-0.376326, -1.76161, -11.7616]],
                    NO_PRIOR: lambda got: any(
                        same(got[0][0], w, 1e-4) for w in (0.716531, 0.744836)
                    ),
                    "the weights are normalised; they are meant to sum to less than 1": (
                        lambda got: same(np.sum(got), 1.0)
                    ),
                },
            ),
            Example(
                A([[2.0, 0], [1, 4], [0, 0]]),
                A([[0.5, 0], [0.5, 0.5], [1, 1]]),
                expect=[[1, 0], [0.188317, 0.728151], [0.367879, 0.367879]],
            ),
        ],
        [
            "Add the prior first. The denominator has Ψ of a row's sum, not a sum of Ψ.",
            "`digamma(0)` is -inf and its exp is 0, so hard zeros need no special care.",
        ],
    ),
]
