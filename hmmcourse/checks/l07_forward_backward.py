"""Visible checks and hints for 07_forward_backward."""

from typing import Any

import numpy as np

from hmmcourse.arrays import Ints
from hmmcourse.batch import pack
from hmmcourse.checking import Example, Exercise, same
from hmmcourse.examples.l07_forward_backward import TINY, ArcHMM
from hmmcourse.hmm import HMM, Scores, log

A = np.array


# TINY on x y y (alpha and the posteriors) and on x x y (beta).
ALPHA = A([[0.54, 0.08], [0.0278, 0.1552], [0.002942, 0.056336]])
BETA = A([[0.06822, 0.02466], [0.13, 0.162], [0.2, 0.5]])
GAMMA = A([[0.852165, 0.147835], [0.125676, 0.874324], [0.0204615, 0.979538]])
XI = A(
    [[[0.12206, 0.730105], [0.00361659, 0.144218]], [[0.00966741, 0.116009], [0.0107941, 0.86353]]]
)
ALONE = [[0.0697674, 0.930233]], np.zeros((0, 2, 2)), -1.76026

# TINY on y, on x y y and on y x.
CORPUS = [TINY.encode(symbols) for symbols in ("y", "xyy", "yx")]
TOTALS = A([-1.76026, -3.54889, -3.65893])
STATE = A(
    [GAMMA[0], [0.279503, 0.720497], [0.0697674, 0.930233], GAMMA[1], [0.43323, 0.56677], GAMMA[2]]
)
PAIR = A([[0.341355, 0.91599], [0.238013, 1.50464]])


def pair_shape(result: Any) -> tuple[int, ...]:
    """The shape of one step in the result of `posteriors`. An empty list leaves it open."""
    state, pair, _ = result
    return pair.shape[1:] if isinstance(pair, np.ndarray) else np.shape(state)[1:] * 2


def read(model: HMM, symbols: str, lower: float = 0) -> Scores:
    scores = model.scores(model.encode(symbols))
    return scores._replace(local=scores.local - lower)


def packed(model: HMM, sequences: list[Ints]) -> tuple[Any, ...]:
    batch = pack(sequences)
    return model.start, model.transition, model.emission.T[batch.symbols], model.end, batch


EXERCISES = [
    Exercise(
        "joint_probability",
        [
            Example(
                TINY,
                A([0, 0, 1]),
                TINY.encode("xyy"),
                about="TINY, the path P P Q and the symbols x y y",
                expect=0.00324,
            )
        ],
        [
            "There are four kinds of factor: one start, T emissions, T - 1 transitions, one end.",
            "`zip(path, observed)` gives the emissions, and `zip(path, path[1:])` the steps.",
        ],
    ),
    Exercise(
        "forward",
        [Example(TINY, TINY.encode("xyy"), about="TINY on x y y", expect=ALPHA)],
        [
            "Fill row 0 first. Every later row needs only the row before it.",
            "`model.emission[:, symbol]` holds the probability of that symbol in every state.",
            "For a vector v, `v @ model.transition` sums v[i] * transition[i, j] over i.",
        ],
    ),
    Exercise(
        "backward",
        [Example(TINY, TINY.encode("xxy"), about="TINY on x x y", expect=BETA)],
        [
            "Fill the last row first, then rows T - 2, T - 3, ..., 0.",
            "Row t uses `observed[t + 1]`. The first symbol is never used at all.",
            "For a vector v, `model.transition @ v` sums transition[i, j] * v[j] over j.",
        ],
    ),
    Exercise(
        "arc_probability",
        [
            Example(
                ArcHMM(
                    A([0.6, 0.4]),
                    A([[[0.4, 0.1], [0.1, 0.2]], [[0.1, 0], [0.1, 0.3]]]),
                    A([0.2, 0.5]),
                ),
                A([0, 1]),
                expect=0.0486,
            )
        ],
        [
            "Keep only the latest column. Before any symbol it is `model.start`.",
            "`model.arcs[:, :, symbol]` is a transition matrix that includes the emission.",
        ],
    ),
    Exercise(
        "log_sum_exp",
        [Example(A([-1.0, -2]), 0, expect=-0.686738)],
        [
            "`values.max(axis, keepdims=True)` has the right shape to subtract from `values`.",
            "Any finite m gives the right sum. Use `np.where` to replace an m of -inf by 0.",
            "Before adding m back, drop its extra axis with `squeeze(axis)`.",
        ],
    ),
    Exercise(
        "log_forward",
        [Example(read(TINY, "xyy"), about="TINY on x y y", expect=log(ALPHA))],
        [
            "Take `forward`, and turn each product into a sum and each sum into a log-sum-exp.",
            "Make the (S, S) table whose entry [i, j] is the score of reaching j through i.",
            "`row[:, None]` has shape (S, 1). Reduce over the axis that stands for i.",
        ],
    ),
    Exercise(
        "log_backward",
        [Example(read(TINY, "xxy"), about="TINY on x x y", expect=log(BETA))],
        [
            "Make the (S, S) table whose entry [i, j] is the score of going on from i through j.",
            "A vector over j lines up with `scores.transition` as it is. Reduce over axis 1.",
        ],
    ),
    Exercise(
        "posteriors",
        [
            Example(read(TINY, "xyy"), about="TINY on x y y", expect=(GAMMA, XI, -3.54889)),
            Example(
                read(TINY, "y"),
                about="TINY on y; `pair` has the shape (0, 2, 2)",
                expect=ALONE,
                accept=lambda got: same(got, ALONE, 1e-4) and pair_shape(got) == (2, 2),
            ),
        ],
        [
            "Call `log_forward` and `log_backward`. The total is a log-sum-exp over any row of "
            "their sum.",
            "For the pairs, loop over t: alpha[t] goes down the rows of an (S, S) table, and "
            "local[t + 1] and beta[t + 1] go along its columns.",
            "Test for a total of -inf before you subtract it.",
        ],
    ),
    Exercise(
        "log_likelihood_batch",
        [Example(TINY, CORPUS, about="TINY on y, on x y y and on y x", expect=TOTALS)],
        [
            "`pack` the sequences. Begin with a (B, S) array that has `model.start` in every row, "
            "and a (B,) array of totals.",
            "At a position where n sequences are running, multiply in their emissions, "
            "`model.emission.T[batch.symbols[column]]`. Rescale each row with `reciprocal(z)[:, "
            "None]`, and add ln z to the first n totals.",
            "If m sequences run at the next position, rows `m:n` end here. Add their STOP terms, "
            "drop them, and step the others with `alpha @ model.transition`. At the end, "
            "`batch.restore` the order.",
            "For a little more speed, work in place, and rescale only when some z is below 1e-50. "
            "What you do not divide out now turns up in a later z.",
        ],
    ),
    Exercise(
        "posteriors_batch",
        [
            Example(
                *packed(TINY, CORPUS),
                about="TINY on y, on x y y and on y x",
                expect=(STATE, PAIR, TOTALS),
                keeps_input=True,
            )
        ],
        [
            "Go forwards, rescaling at every position, and keep every scaled alpha and every z in "
            "stored order. Then go backwards with a (B, S) array that holds each sequence's "
            "latest beta.",
            "Forwards: if the slice `here` holds n rows, the first n of the slice before lead to "
            "them. `batch.last` picks out the rows that STOP applies to.",
            "Start every row of beta as `stop` over that sequence's last z. Going back, update "
            "only the first n rows: the others wait until their sequence's last position.",
            "At each position take gamma first, then v, then the pairs, then the earlier beta. "
            "Position 0 has a gamma but no step into it.",
            "If the rows of `before` hold the running sequences' scaled alphas one position "
            "earlier, `before.T @ v` sums their products in one call. Multiply by `transition` "
            "once, at the end.",
        ],
    ),
]
