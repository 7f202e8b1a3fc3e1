"""Visible checks and hints for 09_baum_welch."""

from typing import Any

import numpy as np

from hmmcourse.batch import pack
from hmmcourse.checking import Example, Exercise, Raises
from hmmcourse.examples.l09_baum_welch import Counts
from hmmcourse.hmm import HMM

A = np.array
PLAIN = HMM(A([0.6, 0.4]), A([[0.7, 0.3], [0.2, 0.8]]), A([[0.7, 0.2, 0.1], [0.1, 0.2, 0.7]]))
STOPPING = PLAIN._replace(transition=A([[0.6, 0.3], [0.1, 0.5]]), stop=A([0.1, 0.4]))
COUNTS = Counts(A([1.0, 3]), A([[1.0, 3], [2, 0]]), A([[4.0, 1, 0], [1, 1, 3]]), A([1.0, 3]))
EMITTED = [[0.8, 0.2, 0], [0.2, 0.2, 0.6]]
ARCS = A([[[0.1, 0.4], [0.3, 0.2]], [[0.5, 0.1], [0.2, 0.2]]])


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
            )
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
            )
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
            )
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
            )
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
            )
        ],
        [
            "`state[batch.columns[0]]` and `state[batch.last]` have a row for each sequence.",
            "`np.bincount(batch.symbols, weights=state[:, j], minlength=V)` is one state's row.",
        ],
    ),
    Exercise(
        "arc_counts",
        [
            Example(A([1.0, 0]), ARCS, A([0]), expect=[[[0.25, 0], [0.75, 0]], [[0, 0], [0, 0]]]),
            Example(A([1.0]), A([[[1.0, 0]]]), A([0, 1]), expect=Raises(ValueError)),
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
            )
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
            )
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
            )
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
                A([[3.0, 1, 0]]), np.full((1, 3), 0.1), expect=[[0.686378, 0.171768, 7.79828e-06]]
            )
        ],
        [
            "Add the prior first. The denominator has Ψ of a row's sum, not a sum of Ψ.",
            "`digamma(0)` is -inf and its exp is 0, so hard zeros need no special care.",
        ],
    ),
]
