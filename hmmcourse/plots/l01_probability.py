"""Figures for the lesson on probability."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from hmmcourse.arrays import Floats, Ints
from hmmcourse.plots.states import draw_graph
from hmmcourse.plots.style import BLUE, GREY, INK, RED, SKY, canvas, figure, literal


@figure
def settling(runs: Sequence[ArrayLike], truth: float) -> Figure:
    """Relative frequencies in several series of trials, closing in on the true probability."""
    fig, ax = canvas(7, 3.6)
    for run in map(np.asarray, runs):
        trials = np.arange(1, len(run) + 1)
        ax.plot(trials, run.cumsum() / trials, color=BLUE, alpha=0.5, linewidth=1)
    ax.axhline(truth, color=RED, linestyle="--", label=f"the probability, {truth:g}")
    ax.set(xscale="log", xlabel="trials so far", ylabel="relative frequency", ylim=(-0.02, 1.02))
    ax.xaxis.set_major_formatter("{x:,.0f}")
    ax.margins(x=0)
    ax.set_title(f"Exactly two tails in three tosses: {len(runs)} series")
    ax.legend(loc="upper right")
    return fig


@figure
def next_tag(table: ArrayLike, marginal: Floats, tags: Sequence[str]) -> Figure:
    """The probability of each tag after each other, as a shaded table below the marginal."""
    size, labels = len(tags), [literal(tag) for tag in tags]
    side = max(6.0, size / 4)
    fig, (top, ax) = canvas(side + 1.5, side, nrows=2, sharex=True, height_ratios=[1, size])
    for axes, rows in [(top, marginal[None, :]), (ax, np.asarray(table))]:
        image = axes.imshow(rows, vmin=0, vmax=1, aspect="auto")
        for y, x in np.argwhere(rows >= 0.1):
            colour = "white" if rows[y, x] > 0.55 else INK
            text = f"{rows[y, x]:.2f}".removeprefix("0")
            axes.text(x, y, text, ha="center", va="center", size=8, color=colour)
    top.set_yticks([0], ["any"])
    top.tick_params(bottom=False)
    top.set_title("Which tag comes next? Each row sums to 1")
    ax.set_xticks(range(size), labels, rotation=90)
    ax.set_yticks(range(size), labels)
    ax.set(xlabel="next tag", ylabel="previous tag")
    fig.colorbar(image, ax=[top, ax], label="p(next | previous)", shrink=0.7)
    return fig


@figure
def bayes(
    prior: Floats, likelihood: Floats, posterior: ArrayLike, tags: Sequence[str], ending: str
) -> Figure:
    """Bars for the prior, likelihood and posterior of each tag, with each winner picked out."""
    fig, axes = canvas(9, 1 + 0.19 * max(len(tags), 10), ncols=3, sharey=True)
    clue = literal(f"-{ending}")
    panels = [
        ("prior", "p(tag)", prior),
        ("likelihood", f"p({clue} | tag)", likelihood),
        ("posterior", f"p(tag | {clue})", np.asarray(posterior)),
    ]
    for ax, (title, label, values) in zip(axes, panels):
        colours = [BLUE if value == values.max() else GREY for value in values]
        ax.barh([literal(tag) for tag in tags], values, color=colours)
        ax.set(title=title, xlabel=label)
    axes[0].set(ylabel="tag", ylim=(len(tags) - 0.4, -0.6))
    return fig


@figure
def networks() -> Figure:
    """Three Bayesian networks over x, y and z, with three arrows, two and none."""
    fig, axes = canvas(9, 2.1, ncols=3, sharex=True, sharey=True)
    graphs = {
        "no assumption\np(x) p(y | x) p(z | x, y)": ["xy", "yz", "xz"],
        "x and z independent given y\np(x) p(y | x) p(z | y)": ["xy", "yz"],
        "all independent\np(x) p(y) p(z)": [],
    }
    for ax, (title, arrows) in zip(axes, graphs.items()):
        draw_graph(ax, {"x": 0, "y": 1, "z": 2}, {(arrow[0], arrow[1]): "" for arrow in arrows})
        ax.set(xlim=(-0.5, 2.5), ylim=(-0.6, 0.35))
        ax.set_title(title, loc="center")
    return fig


@figure
def triples(counts: Ints, models: Mapping[str, Floats]) -> Figure:
    """The count of each triple of tags against the count that each model expects."""
    fig, axes = canvas(8.4, 4, ncols=len(models), sharex=True, sharey=True, squeeze=False)
    seen, limits = counts > 0, (0.05, 2 * counts.max())
    for ax, (name, model) in zip(axes[0], models.items()):
        ax.loglog(counts.sum() * model[seen], counts[seen], ".", color=BLUE, alpha=0.35, ms=4)
        ax.plot(limits, limits, "--", color=RED)
        ax.set(title=name, xlabel="count that the model expects")
    axes[0, 0].set(ylabel="count in the text", xlim=limits, ylim=(0.7, limits[1]))
    fig.suptitle("One dot for each triple of tags that occurs", x=0.01, ha="left", size=11)
    return fig


@figure
def bells(
    binomial: Callable[[int, float], ArrayLike],
    density: Callable[[Floats, float, float], Floats],
    sizes: Sequence[int],
    p: float,
) -> Figure:
    """Binomial distributions as bars, ever closer to the normal curve as the tosses increase."""
    fig, axes = canvas(9, 3.1, ncols=len(sizes), squeeze=False)
    for ax, n in zip(axes[0], sizes):
        mean, variance = n * p, n * p * (1 - p)
        grid = mean + 4.5 * np.sqrt(variance) * np.linspace(-1, 1, 200)
        ax.bar(range(n + 1), binomial(n, p), color=SKY, label="binomial")
        ax.plot(grid, density(grid, mean, variance), color=RED, label="normal")
        ax.set(title=f"n = {n}, p = {p:g}", xlabel="successes", xlim=(grid[0], grid[-1]))
        ax.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes[0, 0].set_ylabel("probability, or density")
    fig.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return fig


@figure
def bursts(words: Mapping[str, tuple[Ints, Ints, ArrayLike]], size: int) -> Figure:
    """How many blocks hold each count of a word, as written and shuffled, against the binomial.

    `words[word]` holds its counts in the written and the shuffled blocks, and its binomial.
    """
    fig, axes = canvas(9.5, 3.4, ncols=len(words), squeeze=False)
    for ax, (word, (written, shuffled, binomial)) in zip(axes[0], words.items()):
        real, mixed = (np.bincount(c, minlength=size + 1) / len(c) for c in (written, shuffled))
        ax.bar(range(written.max() + 1), real[: written.max() + 1], color=SKY, label="as written")
        ax.plot(binomial, color=RED, label="binomial")
        ax.plot(np.flatnonzero(mixed), mixed[mixed > 0], "o", color=INK, ms=2.5, label="shuffled")
        ax.set(title=f"“{literal(word)}”", xlabel=f"count in {size} tokens")
        ax.set_xlim(-0.7, np.quantile(written, 0.995) + 1.5)
        ax.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes[0, 0].set_ylabel("share of the blocks")
    fig.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return fig
