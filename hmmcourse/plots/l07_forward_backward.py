"""Figures for the lesson on the forward and backward algorithms."""

import itertools
from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from hmmcourse.arrays import Floats, Ints
from hmmcourse.examples.hmms import LETTERS
from hmmcourse.examples.l07_forward_backward import TOE, TOE_OUTPUT
from hmmcourse.hmm import HMM, log
from hmmcourse.plots.states import draw_graph, state_diagram
from hmmcourse.plots.style import BLUE, GREY, INK, ORANGE, canvas, figure, literal
from hmmcourse.plots.trellis import draw_trellis, step_through


def toe_diagram() -> None:
    """The model whose states each emit one letter, laid out so that no arcs cross."""
    places = {"A": 1.4j, "C": 0j, "B": 2 + 1.4j, "D": 2 + 0j}
    state_diagram(TOE, "TOE: each state emits one letter", places)


def letter_diagram() -> None:
    """The letter model, laid out so that no arcs cross."""
    places = {"^C": 1.4j, "CC": 0j, "CV": 1.7 + 1.4j, "VC": 1.7 + 0j, "VV": 3.4 + 1.4j, "^V": 3.4}
    state_diagram(LETTERS, "LETTERS: a state is the last two classes", places)


@figure
def graphical_model() -> Figure:
    """The HMM as a Bayesian network: a chain of hidden states, each with an observed child."""
    fig, ax = canvas(5.5, 2.4)
    hidden = {f"$s_{t}$": 1.2 * t + 1j for t in range(1, 5)}
    seen = {f"$o_{t}$": 1.2 * t + 0j for t in range(1, 5)}
    arcs = dict.fromkeys([*itertools.pairwise(hidden), *zip(hidden, seen)], "")
    draw_graph(ax, hidden | seen, arcs, shaded=seen)
    ax.set_title("One node for each variable; the shaded ones are observed")
    return fig


@figure
def arc_diagram() -> Figure:
    """The state diagram of a model whose arcs emit the letters t, o and e."""
    fig, ax = canvas(6.4, 3.3)
    places = {"X": 0.9j, "A": 1.9 + 1.8j, "C": 1.9 + 0j, "B": 4.4 + 1.8j, "D": 4.4 + 0j}
    labels = {
        (arc[0], arc[1]): "\n".join(f"{symbol} {p:g}" for symbol, p in output.items())
        for arc, output in TOE_OUTPUT.items()
    }
    draw_graph(ax, places, labels)
    ax.set_title("TOE_ARCS: every path begins in X")
    return fig


def forward_steps(model: HMM, observed: Ints, alpha: Floats) -> None:
    """The forward trellis, to step through."""
    values = np.asarray(alpha)

    def frame(t: int) -> Figure:
        title = f"Column {t + 1} of α, which sums to {values[t].sum():.6g}"
        return draw_trellis(model, observed, values, title, filled=t + 1)

    step_through(frame, len(values), "A trellis of forward probabilities with all its arcs")


@figure
def underflow(alpha: Floats, log_alpha: Floats) -> Figure:
    """The probability of a growing text: plain numbers give out, and logarithms carry on."""
    plain = log(np.sum(alpha, axis=1)) / np.log(10)
    logged = np.logaddexp.reduce(log_alpha, axis=1) / np.log(10)
    positions, alive = np.arange(1, len(plain) + 1), int(np.isfinite(plain).sum())
    fig, ax = canvas(7, 3.4)
    ax.plot(positions, plain, color=ORANGE, lw=5, label="forward")
    ax.plot(positions, logged, color=BLUE, label="log_forward")
    ax.axhline(-324, color=GREY, ls=":")
    ax.annotate("the smallest float", (0, -324), (0, 4), textcoords="offset points")
    if alive < len(plain):
        note = f"exactly 0 from position {alive + 1} on"
        ax.annotate(note, (alive, -324), (8, 6), textcoords="offset points")
    ax.set(xlabel="position $t$", ylabel=r"$\log_{10} p(o_1 \dots o_t)$", title="Underflow")
    ax.legend()
    return fig


@figure
def weather(ice_creams: Ints, so_far: Floats, in_hindsight: Floats) -> Figure:
    """The probability of a hot day, given the diary so far and given all of it."""
    fig, (top, ax) = canvas(7.5, 4, nrows=2, sharex=True, height_ratios=[1, 3])
    days = np.arange(1, len(ice_creams) + 1)
    top.bar(days, ice_creams, color=GREY)
    top.set(ylabel="ice creams", yticks=[1, 2, 3], title="Reading the weather from the diary")
    ax.plot(days, so_far, "s--", color=ORANGE, ms=4, label="given the days so far (α)")
    ax.plot(days, in_hindsight, "o-", color=BLUE, ms=4, label="given all days (γ)")
    ax.set(xlabel="day", ylabel="probability of hot", xticks=days[::2])
    fig.legend(loc="outside lower center", ncols=2)
    return fig


@figure
def posterior_map(
    words: Sequence[str], gold: Sequence[str], tags: Sequence[str], state: Floats
) -> Figure:
    """A heat map of each tag's posterior probability at each word, with the true tags boxed."""
    state = np.asarray(state)
    rows = [j for j, tag in enumerate(tags) if tag in gold or state[:, j].max() >= 0.02]
    fig, ax = canvas(2.4 + 0.62 * len(words), 1.7 + 0.3 * len(rows))
    image = ax.imshow(state[:, rows].T, vmin=0, vmax=1, aspect="auto")
    for t, (row, j) in itertools.product(range(len(words)), enumerate(rows)):
        if state[t, j] >= 0.02:
            colour = "white" if state[t, j] > 0.6 else INK
            ax.text(t, row, f"{state[t, j]:.2f}", ha="center", va="center", size=8, color=colour)
        if tags[j] == gold[t]:
            ax.bar(t, 0.9, 0.94, row - 0.45, fill=False, edgecolor=ORANGE, lw=2)
    ax.set_xticks(range(len(words)), [literal(word) for word in words], rotation=30, ha="right")
    ax.set_yticks(range(len(rows)), [literal(tags[j]) for j in rows])
    ax.set(xlim=(-0.5, len(words) - 0.5), ylim=(len(rows) - 0.5, -0.5))
    ax.set(xlabel="word", ylabel="tag", title="Posteriors; the true tags are boxed")
    fig.colorbar(image, label="γ")
    return fig


@figure
def calibration(confidence: Floats, right: Sequence[bool] | np.ndarray) -> Figure:
    """How often the chosen tag is right, against the posterior probability that it was given."""
    bins = np.digitize(confidence, [0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.97])
    fig, ax = canvas(5.6, 4.2)
    ax.plot([0.2, 1], [0.2, 1], ":", color=GREY, label="as often as it claims")
    groups = [bins == k for k in np.unique(bins)]
    points = [(confidence[group].mean(), np.asarray(right)[group].mean()) for group in groups]
    ax.plot(*zip(*points), "o-", label="the tagger (labels count words)")
    for point, group in zip(points, groups):
        ax.annotate(f"{group.sum():,}", point, (5, -10), textcoords="offset points", size=8)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_formatter(PercentFormatter(1, decimals=0))
    ax.set(xlabel="posterior probability of the chosen tag", ylabel="words tagged rightly")
    ax.set_title("Does the model know when it is guessing?")
    ax.legend()
    return fig
