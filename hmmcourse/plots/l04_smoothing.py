"""Figures for the lesson on smoothing."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from hmmcourse.arrays import Floats
from hmmcourse.plots.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    RED,
    canvas,
    figure,
    literal,
)

# An order has the colour that it had in the lesson on n-grams.
COMPONENTS = {"λ0 uniform": GREY, "λ1 unigram": BLUE, "λ2 bigram": ORANGE, "λ3 trigram": GREEN}
LINES = ["-", "--", ":", "-."]


def lambda_lines(ax: Axes, paths: Sequence[Floats]) -> None:
    for k, (path, line) in enumerate(zip(paths, LINES)):
        for column, (name, colour), marker in zip(path.T, COMPONENTS.items(), "xos^"):
            label = name if k == 0 else None
            ax.plot(column, line, color=colour, marker=marker, ms=4, markevery=0.12, label=label)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(xlabel="step of EM", ylabel="weight", ylim=(-0.03, 1.03))


def lambda_bars(ax: Axes, names: Sequence[str], lambdas: Floats) -> None:
    """A bar for each row of lambdas, the first at the top."""
    lefts = lambdas.cumsum(axis=1) - lambdas
    for widths, left, (name, colour) in zip(lambdas.T, lefts.T, COMPONENTS.items()):
        bars = ax.barh(range(len(names)), widths, left=left, color=colour, ec="white", label=name)
        labels = [f"{width:.2f}" if width >= 0.07 else "" for width in widths]
        ink = "white" if colour in (BLUE, GREEN) else "black"
        ax.bar_label(bars, labels, label_type="center", color=ink, fontsize=9)
    ax.set_yticks(range(len(names)), names)
    ax.set(xlabel="weight", xlim=(0, 1), ylim=(len(names) - 0.5, -0.5))
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))


@figure
def adjusted_counts(
    counts: Sequence[int], predicted: Sequence[float], observed: Sequence[float], name: str
) -> Figure:
    """Good-Turing's adjusted counts beside the counts found in held-out text."""
    fig, ax = canvas(7, 3.8)
    ax.plot(counts, counts, ":", color=GREY, label="the count itself")
    ax.plot(counts, predicted, color=BLUE, marker="o", ms=4, label="Good–Turing's r*")
    ax.plot(counts, observed, "s", color=RED, mfc="none", ms=8, label="found in held-out text")
    ax.set(xlabel="count r of a trigram in the training text", xticks=counts, ylim=(0, None))
    ax.set(
        ylabel="mean count in as much new text",
        title=f"New text has less of what was seen: {literal(name)}",
    )
    ax.legend()
    return fig


@figure
def ceilings(table: Floats, path: Floats) -> Figure:
    """The cross-entropy of a mixture of two, with the ceiling that each step of EM minimises."""
    fig, ax = canvas(7, 4)
    grid = np.linspace(0.01, 0.99, 197)
    others = np.column_stack([1 - grid, grid])
    curve, heights = (-np.log2(table @ points.T).mean(axis=0) for points in (others, path))
    ax.plot(grid, curve, color=INK, linewidth=2, label="cross-entropy H")
    for step, ((old, new), colour) in enumerate(zip(pairwise(path), [BLUE, ORANGE, GREEN])):
        ceiling = heights[step] - np.log2(others / old) @ new
        lowest = heights[step] - np.log2(new / old) @ new
        ax.plot(grid, ceiling, LINES[step + 1], color=colour, label=f"ceiling of step {step + 1}")
        ax.plot([new[1]] * 2, [lowest, heights[step + 1]], color=colour, marker="v", markevery=[0])
    ax.plot(path[:, 1], heights, "o", color=INK)
    for step, point in enumerate(zip(path[:, 1], heights)):
        label, offset = (f"step {step}", (-10, -17)) if step else ("start", (29, -1))
        ax.annotate(label, point, xytext=offset, textcoords="offset points", ha="center")
    ax.set(xlabel="λ1", ylabel="bits per token", xlim=(0, 1))
    ax.set(ylim=(curve.min() - 0.2, heights[0] + 0.3))
    ax.set(title="Each step goes to the lowest point of a ceiling")
    ax.legend(loc="lower left")
    return fig


@figure
def descent(paths: Sequence[Floats], curves: Sequence[Sequence[float]], name: str) -> Figure:
    """The lambdas and the held-out cross-entropy at each step of EM, from different starts."""
    fig, (left, right) = canvas(9, 3.8, ncols=2)
    lambda_lines(left, paths)
    left.set(title=f"The lambdas settle: {literal(name)}")
    left.legend(ncols=2)
    for path, curve, line in zip(paths, curves, LINES):
        start = ", ".join(f"{weight:g}" for weight in path[0])
        right.plot(curve, line, color=INK, label=f"from {start}")
    right.xaxis.set_major_locator(MaxNLocator(integer=True))
    right.set(xlabel="step of EM", ylabel="bits per held-out token")
    right.set(title="The cross-entropy only falls")
    right.legend()
    return fig


@figure
def collapse(
    path: Floats, on_training: Sequence[float], on_heldout: Sequence[float], name: str
) -> Figure:
    """EM on training text: the trigram takes all the weight, and new text costs ever more."""
    fig, (left, right) = canvas(9, 3.8, ncols=2)
    lambda_lines(left, [path])
    left.set(title=f"EM on training text: {literal(name)}")
    left.legend(loc="center right")
    right.plot(on_heldout, color=RED, label="held-out text")
    right.plot(on_training, "--", color=INK, label="training text")
    right.xaxis.set_major_locator(MaxNLocator(integer=True))
    right.set(xlabel="step of EM", ylabel="bits per token", ylim=(0, None))
    right.set(title="Better on the old, worse on the new")
    right.legend()
    return fig


@figure
def pushed(values: Floats, curves: Mapping[str, Sequence[float]], best: float, name: str) -> Figure:
    """The cross-entropy as the weight of the trigram is moved away from the one that EM found."""
    fig, ax = canvas(7, 3.8)
    for (text, curve), colour, line in zip(curves.items(), [RED, BLUE], LINES):
        ax.plot(values, curve, line, color=colour, label=text)
    ax.axvline(best, color=GREY, linestyle=":", label=f"EM's choice, {best:.2f}")
    ax.set(xlabel="λ3, with the others rescaled", ylabel="bits per token", xlim=(0, 1))
    ax.set(title=f"A flat floor and a steep wall: {literal(name)}")
    ax.legend(loc="upper center")
    return fig


@figure
def buckets(lambdas: Floats, bucket_of: Mapping[int, int], name: str) -> Figure:
    """The lambdas of each bucket, from the commonest histories down to the unseen."""
    fig, ax = canvas(8, 1.2 + 0.27 * len(lambdas))
    members = [[c for c in bucket_of if bucket_of[c] == b] for b in range(len(lambdas))]
    names = ["–".join(f"{c:,}" for c in sorted({min(cs), max(cs)})) for cs in members]
    lambda_bars(ax, names, lambdas)
    ax.set(ylabel="count of the history", title=f"Trust follows the evidence: {literal(name)}")
    return fig


@figure
def languages(texts: Mapping[str, Sequence[str]], lambdas: Mapping[str, Floats]) -> Figure:
    """How each language's vocabulary grows with its text, and the lambdas that it gets."""
    fig, (top, bottom) = canvas(8, 5.2, nrows=2, height_ratios=[5, len(texts)])
    for k, (name, tokens) in enumerate(texts.items()):
        firsts = np.sort(np.unique(tokens, return_index=True)[1])
        look = {"color": [INK, RED, PURPLE][k % 3], "linestyle": LINES[k % 4]}
        top.plot(firsts + 1, np.arange(len(firsts)) + 1, label=literal(name), **look)
    top.set(xlabel="training tokens read", ylabel="types met", title="The growth of the vocabulary")
    top.legend(loc="lower right")
    lambda_bars(bottom, list(map(literal, lambdas)), np.array(list(lambdas.values())))
    bottom.set(ylabel="text", title="The lambdas, with the words as they stand")
    return fig
