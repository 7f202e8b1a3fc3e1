"""Figures and listings for the lesson on collocations."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from hmmcourse.examples.l05_collocations import CRITICAL_T, Pair
from hmmcourse.own_text import width
from hmmcourse.plots.style import BLUE, GREY, INK, ORANGE, RED, SKY, canvas, figure, literal

BANDS = {"1": 1, "2": 2, "3-6": 3, "7-19": 7, "20+": 20}  # each band of counts, and its lowest


def side_by_side(lists: Mapping[str, Iterable[Sequence[str]]]) -> None:
    """Print lists of phrases as columns under their headings."""
    columns = [
        [heading, "-" * len(heading), *map(" ".join, phrases)] for heading, phrases in lists.items()
    ]
    widths = [max(map(width, column)) + 3 for column in columns]
    for row in zip_longest(*columns, fillvalue=""):
        print("".join(cell + " " * (n - width(cell)) for cell, n in zip(row, widths)).rstrip())


@figure
def against_chance(counts: Mapping[Pair, tuple[int, float]], name: str) -> Figure:
    """Each pair's observed count against its expected count, with the line where t is critical."""
    fig, ax = canvas(7.5, 4.6)
    observed, expected = np.reshape(list(counts.values()), (-1, 2)).T
    size = 3 if len(counts) > 5000 else 6
    ax.loglog(expected, observed, ".", color=SKY, markersize=size, alpha=0.35, markeredgewidth=0)
    ax.set(xlim=ax.get_xlim(), ylim=ax.get_ylim())
    lowest, highest = ax.get_xlim()
    grid = np.geomspace(lowest, highest, 200)
    ax.plot(grid, grid, color=INK, linewidth=1, label="observed = expected")
    root = CRITICAL_T / 2 + np.sqrt(CRITICAL_T**2 / 4 + grid)
    ax.plot(grid, root**2, "--", color=RED, label=f"t = {CRITICAL_T}")
    if counts:
        commonest = max(counts, key=lambda pair: counts[pair][0])
        frequent = [pair for pair in counts if counts[pair][0] ** 2 >= counts[commonest][0]]
        ordered = sorted(frequent, key=lambda pair: counts[pair][0] / counts[pair][1])
        sides = {commonest: -1, ordered[-1]: -1, ordered[0]: 1}
        for pair, side in sides.items():
            point = counts[pair][::-1]
            ax.plot(*point, "o", color=INK, markersize=4)
            ax.annotate(
                literal(" ".join(pair)),
                point,
                xytext=(6 * side, 0),
                textcoords="offset points",
                ha="left" if side > 0 else "right",
                va="center",
                style="italic",
            )
    ax.set(xlabel="count expected by chance", ylabel="count observed")
    ax.set(title=f"One dot for each pair: {literal(name)}")
    ax.legend(loc="upper left")
    return fig


@figure
def passing(results: Mapping[str, Sequence[tuple[int, bool, bool]]], name: str) -> Figure:
    """The share of pairs that pass each test, by their count, in real and in shuffled text."""
    fig, axes = canvas(9, 3.7, ncols=2, sharey=True)
    places = np.arange(len(BANDS))
    for (text, rows), shift, colour in zip(results.items(), (-0.2, 0.2), (BLUE, ORANGE)):
        counts, *verdicts = np.reshape(rows, (-1, 3)).T
        bands = np.digitize(counts, list(BANDS.values())) - 1
        sizes = np.bincount(bands, minlength=len(BANDS))
        for ax, passed in zip(axes, verdicts):
            shares = np.bincount(bands, passed, len(BANDS)) / np.maximum(sizes, 1)
            bars = ax.bar(places + shift, shares, 0.4, color=colour, label=text)
            labels = [f"{share:.0%}" if size else "" for share, size in zip(shares, sizes)]
            ax.bar_label(bars, labels, padding=2, fontsize=8)
    for ax, test in zip(axes, ("t", "χ²")):
        ax.set_xticks(places, list(BANDS))
        ax.set(xlabel="times the pair was seen", title=f"The {test} test: {literal(name)}")
    axes[0].yaxis.set_major_formatter(PercentFormatter(1))
    axes[0].set(ylabel="pairs that pass", ylim=(0, 1.05))
    axes[0].legend(loc="upper left")
    return fig


@figure
def ceiling(points: Sequence[tuple[int, float]], total: int, name: str) -> Figure:
    """The PMI of each pair against its count, under the highest PMI that the count allows."""
    fig, ax = canvas(7.5, 4)
    counts, bits = np.reshape(points, (-1, 2)).T
    ax.semilogx(counts, bits, ".", color=BLUE, markersize=3, alpha=0.3, markeredgewidth=0)
    ends = np.array([1, counts.max(initial=2)])
    ax.plot(ends, np.log2(total / ends), "--", color=RED, label="ceiling: log₂(N / count)")
    ax.axhline(0, color=GREY, linewidth=1)
    ax.set(xlabel="times the pair was seen", ylabel="PMI (bits)")
    ax.set(title=f"Only rare pairs can score high: {literal(name)}")
    ax.legend(loc="upper right")
    return fig


@figure
def offsets(found: Mapping[Pair, Sequence[int]], reach: int) -> Figure:
    """For several pairs, how often the second word stands at each offset from the first."""
    fig, axes = canvas(9.5, 3.2, ncols=len(found), squeeze=False)
    places = range(-reach, reach + 1)
    for ax, (pair, gaps) in zip(axes[0], found.items()):
        v, w = map(literal, pair)
        ax.bar(places, [gaps.count(place) for place in places], color=BLUE)
        ax.axvline(0, color=GREY, linewidth=1, linestyle=":")
        ax.yaxis.set_major_locator(MaxNLocator(5, integer=True))
        summary = f"mean {np.mean(gaps):.1f}, deviation {np.std(gaps):.1f}" if gaps else "not found"
        ax.set(xlabel=f"offset of “{w}”", ylabel="count", ylim=(0, None))
        ax.set_title(f"{v} … {w}\n{summary}", size=10)
    return fig
