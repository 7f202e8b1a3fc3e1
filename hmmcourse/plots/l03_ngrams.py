"""Figures for the lesson on n-grams."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from hmmcourse.arrays import Floats
from hmmcourse.ngrams import Counts
from hmmcourse.plots.style import COLOURS, GREY, canvas, figure, literal

MARKERS = "os^Dv"


def look(n: int) -> dict[str, str]:
    """An order has the same colour and marker in every figure."""
    k = (n - 1) % len(MARKERS)
    return {"color": COLOURS[k], "marker": MARKERS[k], "label": f"order {n}"}


@figure
def ranks(models: Iterable[Counts], name: str) -> Figure:
    """The count of each n-gram against its rank, on logarithmic axes, for each order."""
    fig, ax = canvas(7, 3.9)
    for counts in models:
        ordered = np.sort(np.fromiter(counts.ngrams.values(), int))[::-1]
        shown = np.unique(np.geomspace(1, len(ordered), 400).astype(int))
        ax.loglog(shown, ordered[shown - 1], markevery=0.15, markersize=5, **look(counts.n))
    top = ax.dataLim.ymax
    ax.loglog([1, top], [top, 1], color=GREY, linestyle=":", label="slope −1")
    ax.set(xlabel="rank of the n-gram, commonest first", ylabel="count")
    ax.set(title=f"Few are common, most are rare: {literal(name)}")
    ax.legend()
    return fig


@figure
def zeros(
    on_training: Mapping[int, float],
    sizes: Sequence[int],
    unseen: Mapping[int, Sequence[float]],
    name: str,
) -> Figure:
    """Training cross-entropy by order, beside the share of unseen test n-grams by training size."""
    fig, (left, right) = canvas(9, 3.8, ncols=2, width_ratios=[2, 3])
    orders = list(on_training)
    bars = left.bar(orders, list(on_training.values()), color=[look(n)["color"] for n in orders])
    left.bar_label(bars, fmt="%.2f", padding=2)
    left.margins(y=0.1)
    left.set(xlabel="order", ylabel="bits per token", xticks=orders)
    left.set(title="Training text: ever better")
    for n, shares in unseen.items():
        right.semilogx(sizes, shares, **look(n))
    right.yaxis.set_major_formatter(PercentFormatter(1))
    right.set(xlabel=f"training tokens ({literal(name)})", ylabel="test n-grams never seen")
    right.set(ylim=(0, 1.02), title="New text: higher orders, more zeros")
    right.legend(loc="center left", bbox_to_anchor=(1, 0.5), reverse=True)
    return fig


@figure
def identification(
    lengths: Sequence[int], accuracy: Mapping[int, Floats], names: Sequence[str]
) -> Figure:
    """The accuracy of language identification against the number of characters shown."""
    fig, ax = canvas(7, 3.6)
    for n, shares in accuracy.items():
        ax.semilogx(lengths, shares, base=2, **look(n))
    ax.axhline(1 / len(names), color=GREY, linestyle=":", label="guessing")
    ax.set_xticks(lengths, map(str, lengths))
    ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    ax.set(xlabel="characters shown", ylabel="language identified rightly")
    ax.set(title=f"Telling {len(names)} languages apart")
    ax.legend(loc="center right")
    return fig
