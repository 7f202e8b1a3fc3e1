"""Visible checks and hints for 07_forward_backward."""

from typing import Any

import numpy as np

from hmmcourse.arrays import Ints
from hmmcourse.batch import pack
from hmmcourse.checking import Example, Exercise, same
from hmmcourse.checking.diagnose import has_nan
from hmmcourse.examples.hmms import NVD
from hmmcourse.examples.l07_forward_backward import TINY, TOE, TOE_ARCS, ArcHMM
from hmmcourse.hmm import HMM, Scores, log

A = np.array
NEVER = -np.inf

NO_START = "the start probability is left out"
NO_STOP = "STOP is left out"
TRANSPOSED = "the transitions are transposed; they are indexed [previous, next]"
MAXIMUM = "this takes the maximum over the arcs; add them all"
NO_FIRST = "the first emission is left out"
LOGARITHM = "this is the logarithm; return the probability itself"
STOP_IN_ALPHA = "STOP is not part of any alpha"
REVERSED = "the rows are in reverse order; row 0 is the first position"
OWN_EMISSION = "each row includes its own emission, which belongs to alpha"
UNDERFLOW = "the probabilities underflow; stay in log space, or rescale at every position"
NAN_SUM = "-inf - -inf is NaN; where the maximum is -inf, subtract 0 instead"
FLOOR = "an impossible cell must be exactly -inf; add no small constant"
IMPOSSIBLE = "an impossible sequence gives NaN, from 0 / 0 or -inf - -inf"
LONGEST_FIRST = "the totals are longest first; use batch.restore"
UNNORMALISED = "the posteriors are not normalised by p(o), STOP included"

# TINY on x y y (alpha and the posteriors) and on x x y (beta).
ALPHA = A([[0.54, 0.08], [0.0278, 0.1552], [0.002942, 0.056336]])
WRONG_ALPHAS = {
    TRANSPOSED: [[0.54, 0.08], [0.0294, 0.0688], [0.003534, 0.024368]],
    MAXIMUM: [[0.54, 0.08], [0.027, 0.1296], [0.00135, 0.041472]],
    NO_START: [[0.9, 0.2], [0.047, 0.28], [0.00515, 0.10088]],
    NO_FIRST: [[0.6, 0.4], [0.034, 0.272], [0.00442, 0.0952]],
    "a step emits the previous symbol, not the one that it arrives at": [
        [0.54, 0.08],
        [0.2502, 0.0388],
        [0.012898, 0.072464],
    ],
    STOP_IN_ALPHA: [[0.54, 0.08], [0.0278, 0.1552], [0.0005884, 0.028168]],
    "each row is normalised; alpha is a joint probability": ALPHA / ALPHA.sum(1, keepdims=True),
    "there is a row for each state; it should be a row for each position": ALPHA.T,
}
BETA = A([[0.06822, 0.02466], [0.13, 0.162], [0.2, 0.5]])
WRONG_BETAS = {
    "a step emits the current symbol; it should emit that of the next position": [
        [0.05748, 0.01544],
        [0.12, 0.058],
        [0.2, 0.5],
    ],
    "the next state emits, so the emission belongs inside the sum over j": [
        [0.05877, 0.01458],
        [0.025, 0.176],
        [0.2, 0.5],
    ],
    TRANSPOSED: [[0.02582, 0.02678], [0.05, 0.166], [0.2, 0.5]],
    MAXIMUM: [[0.054, 0.0128], [0.12, 0.16], [0.2, 0.5]],
    NO_STOP: [[0.1503, 0.0525], [0.29, 0.33], [1, 1]],
    OWN_EMISSION: [[0.061398, 0.004932], [0.117, 0.0324], [0.02, 0.4]],
    REVERSED: BETA[::-1],
}
GAMMA = A([[0.852165, 0.147835], [0.125676, 0.874324], [0.0204615, 0.979538]])
XI = A(
    [[[0.12206, 0.730105], [0.00361659, 0.144218]], [[0.00966741, 0.116009], [0.0107941, 0.86353]]]
)

# TINY on y, on x y y and on y x.
CORPUS = [TINY.encode(symbols) for symbols in ("y", "xyy", "yx")]
TOTALS = A([-1.76026, -3.54889, -3.65893])
TOTALS_WITHOUT_STOP = [-0.967584, -2.82552, -2.4651]
TOTALS_TRANSPOSED = [-1.76026, -4.35124, -3.32202]
STATE = A(
    [GAMMA[0], [0.279503, 0.720497], [0.0697674, 0.930233], GAMMA[1], [0.43323, 0.56677], GAMMA[2]]
)
PAIR = A([[0.341355, 0.91599], [0.238013, 1.50464]])

WITH_IMPOSSIBLE = [TOE.encode("tee"), TOE.encode("to")]
COIN = HMM(A([1.0]), A([[1.0]]), A([[0.001, 0.999]]))
RARE = [np.zeros(120, dtype=int)]


def read(model: HMM, symbols: str, lower: float = 0) -> Scores:
    scores = model.scores(model.encode(symbols))
    return scores._replace(local=scores.local - lower)


def packed(model: HMM, sequences: list[Ints]) -> tuple[Any, ...]:
    batch = pack(sequences)
    return model.start, model.transition, model.emission.T[batch.symbols], model.end, batch


def near(got: Any, expected: Any) -> bool:
    return same(got, expected, Example.RTOL, Example.ATOL)


def finite(got: Any) -> bool:
    return bool(np.isfinite(got).all())


def underflows(got: Any) -> bool:
    return not finite(got)


def in_logs(mistakes: dict[str, Any]) -> dict[str, Any]:
    return {name: log(table) for name, table in mistakes.items()}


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
                mistakes={
                    NO_STOP: 0.00648,
                    NO_START: 0.0054,
                    TRANSPOSED: 0.00108,
                    NO_FIRST: 0.0036,
                    "the last emission is left out": 0.00405,
                    LOGARITHM: -5.73218,
                },
            ),
            Example(
                NVD,
                A([2, 0, 1]),
                NVD.encode("abc"),
                about="NVD, the path D N V and the symbols a b c",
                expect=0.02016,
            ),
            Example(TINY, A([1]), A([1]), about="TINY, the path Q and the symbol y", expect=0.16),
        ],
        [
            "There are four kinds of factor: one start, T emissions, T - 1 transitions, one end.",
            "`zip(path, observed)` gives the emissions, and `zip(path, path[1:])` the steps.",
        ],
    ),
    Exercise(
        "forward",
        [
            Example(
                TINY,
                TINY.encode("xyy"),
                about="TINY on x y y",
                expect=ALPHA,
                mistakes={**WRONG_ALPHAS, LOGARITHM: log(ALPHA)},
            ),
            Example(
                NVD,
                NVD.encode("ab"),
                about="NVD on a b",
                expect=[[0.03, 0.01, 0.3], [0.1004, 0.026, 0.0037]],
            ),
            Example(TINY, TINY.encode("y"), about="TINY on y", expect=[[0.06, 0.32]]),
        ],
        [
            "Fill row 0 first. Every later row needs only the row before it.",
            "`model.emission[:, symbol]` holds the probability of that symbol in every state.",
            "For a vector x, `x @ model.transition` sums x[i] * transition[i, j] over i.",
        ],
    ),
    Exercise(
        "backward",
        [
            Example(
                TINY,
                TINY.encode("xxy"),
                about="TINY on x x y",
                expect=BETA,
                mistakes={**WRONG_BETAS, LOGARITHM: log(BETA)},
            ),
            Example(
                NVD, NVD.encode("bc"), about="NVD on b c", expect=[[0.3, 0.27, 0.36], [1, 1, 1]]
            ),
            Example(TINY, TINY.encode("y"), about="TINY on y", expect=[[0.2, 0.5]]),
        ],
        [
            "Fill the last row first, then rows T - 2, T - 3, ..., 0.",
            "Row t uses `observed[t + 1]`. The first symbol is never used at all.",
            "For a vector x, `model.transition @ x` sums transition[i, j] * x[j] over j.",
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
                mistakes={
                    "the arcs are transposed; they are indexed [previous, next, symbol]": 0.0246,
                    NO_STOP: 0.114,
                    "the first symbol is skipped; column 0 comes before any output": 0.132,
                    "every path begins in state 0; use `model.start`": 0.063,
                    LOGARITHM: -3.02413,
                },
            ),
            Example(TOE_ARCS, TOE.encode("toe"), about="TOE_ARCS on t o e", expect=0.236608),
        ],
        [
            "Keep only the latest column. Before any symbol it is `model.start`.",
            "`model.arcs[:, :, symbol]` is a transition matrix that includes the emission.",
        ],
    ),
    Exercise(
        "log_sum_exp",
        [
            Example(
                A([-1.0, -2]),
                0,
                expect=-0.686738,
                mistakes={
                    "the maximum is subtracted but never added back": 0.313262,
                    "this is only the maximum": -1.0,
                    "the logarithms are summed, which multiplies the probabilities": -3.0,
                },
            ),
            Example(
                A([[0.0, 0, 0], [1, 2, 3]]),
                1,
                expect=[1.098612, 3.407606],
                mistakes={
                    "the sum is along the wrong axis": [1.313262, 2.126928, 3.048587],
                    "`axis` is ignored, and everything is summed": 3.502335,
                    "the axis should disappear from the result": [[1.098612], [3.407606]],
                },
            ),
            Example(
                A([-1000.0, -1001]),
                0,
                expect=-999.686738,
                mistakes={"exp underflows; subtract the maximum first": NEVER},
            ),
            Example(
                A([[0.0, -1000], [0, -1001]]),
                0,
                expect=[0.693147, -999.686738],
                mistakes={"each sum needs its own maximum": [0.693147, NEVER]},
            ),
            Example(
                A([[NEVER, NEVER], [NEVER, -2]]),
                0,
                expect=[NEVER, -2],
                mistakes={NAN_SUM: has_nan, FLOOR: finite},
            ),
        ],
        [
            "`values.max(axis, keepdims=True)` has the right shape to subtract from `values`.",
            "Any finite m gives the right sum. Use `np.where` to replace an m of -inf by 0.",
            "Before adding m back, drop its extra axis with `squeeze(axis)`.",
        ],
    ),
    Exercise(
        "log_forward",
        [
            Example(
                read(TINY, "xyy"),
                about="TINY on x y y",
                expect=log(ALPHA),
                mistakes={
                    **in_logs(WRONG_ALPHAS),
                    "the logarithms are summed, which multiplies the paths; use log-sum-exp": (
                        lambda got: near(got[1], [-8.44023, -5.48532])
                    ),
                    "these are probabilities; return their logarithms": ALPHA,
                },
            ),
            Example(
                read(TINY, "xyy", lower=400),
                about="TINY on x y y, with 400 taken from every local score",
                expect=log(ALPHA) - [[400], [800], [1200]],
                mistakes={UNDERFLOW: underflows},
            ),
            Example(
                read(TOE, "to"),
                about="TOE on t o",
                expect=log([[0.6, 0, 0.4, 0], [0, 0, 0, 0.568]]),
                mistakes={NAN_SUM: has_nan, FLOOR: finite},
            ),
            Example(read(TINY, "y"), about="TINY on y", expect=log([[0.06, 0.32]])),
        ],
        [
            "Take `forward`, and turn each product into a sum and each sum into a log-sum-exp.",
            "Make the (S, S) table whose entry [i, j] is the score of reaching j through i.",
            "`row[:, None]` has shape (S, 1). Reduce over the axis that stands for i.",
        ],
    ),
    Exercise(
        "log_backward",
        [
            Example(
                read(TINY, "xxy"),
                about="TINY on x x y",
                expect=log(BETA),
                mistakes={
                    **in_logs(WRONG_BETAS),
                    "these are probabilities; return their logarithms": BETA,
                },
            ),
            Example(
                read(TINY, "xxy", lower=400),
                about="TINY on x x y, with 400 taken from every local score",
                expect=log(BETA) - [[800], [400], [0]],
                mistakes={UNDERFLOW: underflows},
            ),
            Example(
                read(TOE, "te"),
                about="TOE on t e",
                expect=log(A([[0.12, 0, 0, 1], [1, 1, 1, 1]])),
                mistakes={NAN_SUM: has_nan, FLOOR: finite},
            ),
            Example(read(TINY, "y"), about="TINY on y", expect=log([[0.2, 0.5]])),
        ],
        [
            "Make the (S, S) table whose entry [i, j] is the score of going on from i through j.",
            "A vector over j lines up with `scores.transition` as it is. Reduce over axis 1.",
        ],
    ),
    Exercise(
        "posteriors",
        [
            Example(
                read(TINY, "xyy"),
                about="TINY on x y y",
                expect=(GAMMA, XI, -3.54889),
                mistakes={
                    f"{NO_STOP} of the total": lambda got: near(got[2], -2.82552),
                    "the total is a probability; return its logarithm": (GAMMA, XI, 0.0287564),
                    UNNORMALISED: lambda got: near(np.sum(got[0], 1), [0.0287564] * 3),
                    "the posteriors are still logarithms": lambda got: near(np.exp(got[0]), GAMMA),
                    "this is filtering, from alpha alone; multiply by beta": (
                        lambda got: near(got[0][0], [0.870968, 0.129032])
                    ),
                    "the pairs are transposed; they are indexed [t, previous, next]": (
                        lambda got: near(got[1], XI.swapaxes(1, 2))
                    ),
                    "the pairs lack the next local score, which is in neither alpha nor beta": (
                        lambda got: near(got[1], XI / [0.1, 0.8])
                    ),
                    "neighbouring states are not independent; xi is no product of two gammas": (
                        lambda got: near(got[1][0], np.outer(GAMMA[0], GAMMA[1]))
                    ),
                    "T positions have only T - 1 steps": lambda got: np.shape(got[1]) == (3, 2, 2),
                },
            ),
            Example(
                read(TINY, "xyy", lower=400),
                about="TINY on x y y, with 400 taken from every local score",
                expect=(GAMMA, XI, -1203.54889),
                mistakes={
                    "p(o) underflows; divide in log space, and only then take exp": (
                        lambda got: underflows(got[0]) or underflows(got[2]) or not np.any(got[0])
                    )
                },
            ),
            Example(
                read(TOE, "ee"),
                about="TOE on e e, which is impossible",
                expect=(np.zeros((2, 4)), np.zeros((1, 4, 4)), NEVER),
                mistakes={IMPOSSIBLE: has_nan},
            ),
            Example(
                read(TINY, "y"),
                about="TINY on y",
                expect=([[0.0697674, 0.930233]], np.zeros((0, 2, 2)), -1.76026),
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
        [
            Example(
                TINY,
                CORPUS,
                about="TINY on y, on x y y and on y x",
                expect=TOTALS,
                mistakes={
                    LONGEST_FIRST: TOTALS[[1, 2, 0]],
                    NO_STOP: TOTALS_WITHOUT_STOP,
                    TRANSPOSED: TOTALS_TRANSPOSED,
                    "these are in bits; use natural logarithms": TOTALS / np.log(2),
                    "this is the sum; return a total for each sequence": TOTALS.sum(),
                    "only the longest sequence is right; each one takes STOP once, where it ends": (
                        lambda got: near(got[1], TOTALS[1])
                    ),
                },
            ),
            Example(
                COIN,
                RARE,
                about="one state, and 120 symbols that each have probability 0.001",
                expect=[-828.930633],
                mistakes={UNDERFLOW: underflows},
            ),
            Example(
                TOE,
                WITH_IMPOSSIBLE,
                about="TOE on t e e, which is impossible, and on t o",
                expect=[NEVER, -0.565634],
                mistakes={IMPOSSIBLE: has_nan, FLOOR: finite},
            ),
        ],
        [
            "`model.emission.T[batch.symbols[column]]` has a row for each running sequence.",
            "With a sequence in each row, `alpha @ model.transition` steps them all.",
            "z has one sum for each row. `reciprocal(z)[:, None]` lines it up with the rows.",
            "If n sequences run here and m at the next position, rows `m:n` end here.",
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
                mistakes={
                    LONGEST_FIRST: lambda got: near(got[2], TOTALS[[1, 2, 0]]),
                    NO_STOP: lambda got: near(got[2], TOTALS_WITHOUT_STOP),
                    TRANSPOSED: lambda got: near(got[2], TOTALS_TRANSPOSED),
                    "the rows of `state` should stay in stored order": (
                        lambda got: near(got[0], STATE[[2, 0, 3, 5, 1, 4]])
                    ),
                    "the first position is never multiplied by beta": (
                        lambda got: near(got[0][3:], STATE[3:]) and near(got[0][0][0], 0.870968)
                    ),
                    UNNORMALISED: lambda got: not near(np.sum(got[0], 1), np.ones(len(got[0]))),
                    "the pairs lack the transition weights": (
                        STATE,
                        PAIR / TINY.transition,
                        TOTALS,
                    ),
                    "the pairs are transposed; they are indexed [previous, next]": (
                        lambda got: (
                            near(got[1], PAIR.T)
                            or near(got[1], (PAIR / TINY.transition).T * TINY.transition)
                        )
                    ),
                    "the pairs should sum to the number of steps, 3; is a factor 1 / z missing?": (
                        lambda got: np.shape(got[1]) == (2, 2) and not near(np.sum(got[1]), 3.0)
                    ),
                },
            ),
            Example(
                *packed(COIN, RARE),
                about="one state, and 120 symbols that each have probability 0.001",
                expect=(np.ones((120, 1)), [[119.0]], [-828.930633]),
                mistakes={UNDERFLOW: lambda got: any(map(underflows, got))},
            ),
            Example(
                *packed(TOE, WITH_IMPOSSIBLE[:1]),
                about="TOE on t e e, which is impossible",
                expect=(np.zeros((3, 4)), np.zeros((4, 4)), [NEVER]),
                mistakes={IMPOSSIBLE: has_nan},
            ),
        ],
        [
            "Forwards: if the slice `here` holds n rows, the first n of the slice before lead to "
            "them. `batch.last` picks out the rows that STOP applies to.",
            "Start every row of beta as `stop` over that sequence's last z. Going back, update "
            "only the first n rows: the others wait until their sequence's last position.",
            "At each position take gamma first, then v, then the pairs, then the earlier beta. "
            "Position 0 has a gamma but no step into it.",
        ],
    ),
]
