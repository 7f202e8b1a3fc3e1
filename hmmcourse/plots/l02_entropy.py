"""Figures for the lesson on entropy."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from hmmcourse.plots.style import BLUE, GREY, INK, ORANGE, RED, SKY, canvas, figure

MOST_BARS = 60


@figure
def coins(entropy: Callable[[dict[str, float]], float]) -> Figure:
    """The entropy of a coin against its probability of heads: an arch, with a chord below it."""

    def bits(p: float) -> float:
        return entropy({"heads": float(p), "tails": float(1 - p)})

    fig, ax = canvas(7, 3.6)
    grid, ends, middle = np.linspace(0, 1, 201), [0.1, 0.7], 0.4
    heights = [bits(p) for p in ends]
    told, untold = sum(heights) / 2, bits(middle)
    ax.plot(grid, [bits(p) for p in grid], color=BLUE)
    ax.plot(ends, heights, "o--", color=ORANGE)
    ax.plot([middle, middle], [told, untold], "s:", color=INK, markersize=4)
    ax.annotate("told which coin", (middle, told), (6, -12), textcoords="offset points")
    ax.annotate("not told", (middle, untold), (-6, 5), textcoords="offset points", ha="right")
    ax.set(xlabel="probability of heads", ylabel="entropy (bits)", xlim=(0, 1), ylim=(0, 1.08))
    ax.set_title("A fair coin is the hardest to guess")
    return fig


@figure
def codewords(p: Mapping[str, float], code: Mapping[str, str], name: str) -> Figure:
    """Each character's codeword as a bar, beside a dot for its surprise."""
    fig, ax = canvas(8, 3.8)
    letters = sorted(code, key=lambda letter: -p[letter])[:MOST_BARS]
    places = range(len(letters))
    ax.bar(places, [len(code[x]) for x in letters], color=SKY, alpha=0.6, label="codeword")
    ax.plot(-np.log2([p[x] for x in letters]), "o", color=RED, label="surprise, −log₂ p")
    for place, letter in enumerate(letters):
        ax.text(place, 0.15, code[letter], rotation=90, ha="center", va="bottom", size=8)
    ax.set_xticks(places, [letter.replace(" ", "␣") for letter in letters])
    last = "rarest" if len(letters) == len(code) else f"{len(letters)}th of {len(code)}"
    ax.set(xlabel=f"character, from the commonest to the {last}", ylabel="bits")
    ax.set_title(f"Your code for {name}")
    ax.margins(x=0.01)
    ax.legend(loc="upper left")
    return fig


@figure
def reach(curves: Mapping[str, Mapping[int, float]]) -> Figure:
    """The mutual information of two characters, falling with the distance between them."""
    fig, ax = canvas(7, 3.2)
    for (name, curve), style in zip(curves.items(), ["o-", "s--"]):
        ax.plot(list(curve), list(curve.values()), style, label=name)
        ax.set_xticks(list(curve))
    ax.set(xlabel="distance in characters", ylabel="mutual information (bits)", ylim=(0, None))
    ax.set_title("What one character tells you about a later one")
    ax.legend()
    return fig


@figure
def models(scores: Mapping[str, Sequence[float]], texts: Sequence[str]) -> Figure:
    """Bars for each model's cross-entropy on each test text, with the lowest picked out."""
    fig, axes = canvas(9, 2.8, ncols=len(texts), sharex=True, sharey=True, squeeze=False)
    for ax, text, column in zip(axes[0], texts, zip(*scores.values())):
        colours = [BLUE if bits == min(column) else GREY for bits in column]
        ax.bar_label(ax.barh(list(scores), column, color=colours), fmt="%.2f", padding=3)
        ax.set(xlabel="cross-entropy (bits a character)", title=f"Scored on\n{text}")
        ax.margins(x=0.15)
    axes[0, 0].set_ylabel("model")
    axes[0, 0].invert_yaxis()
    return fig


@figure
def noise(
    rates: Sequence[float],
    results: Mapping[str, Mapping[str, Sequence[Sequence[float]]]],
    clean: Mapping[str, float],
) -> Figure:
    """Conditional entropy against the rate of word noise and character noise, for each text.

    `results[text][unit]` holds the runs at each rate.
    """
    fig, axes = canvas(9, 3.9, ncols=len(results), sharey=True, squeeze=False)
    for ax, (name, units) in zip(axes[0], results.items()):
        ax.axhline(clean[name], color=GREY, linestyle=":", label="clean text")
        for (unit, runs), style in zip(units.items(), ["o-", "s--"]):
            mean = np.mean(runs, axis=1)
            spread = np.abs([np.min(runs, axis=1) - mean, np.max(runs, axis=1) - mean])
            ax.errorbar(rates, mean, spread, fmt=style, ms=3, capsize=4, label=f"{unit} noise")
        ax.set(xscale="log", xlabel="rate of noise (%)", title=name)
        ax.set_xticks(rates, [f"{100 * rate:g}" for rate in rates])
        ax.minorticks_off()
    axes[0, 0].set_ylabel("H(next | previous) (bits)")
    axes[0, 0].legend(title="mean, least and greatest of the runs", alignment="left")
    return fig


@figure
def growth(sizes: Sequence[int], curves: Mapping[str, Sequence[float]], name: str) -> Figure:
    """Estimates of entropy, all rising with the length of the text."""
    fig, ax = canvas(7, 3.8)
    for (label, curve), style in zip(curves.items(), ["o-", "s--", "^-"]):
        ax.plot(sizes, curve, style, label=label)
    ax.set(xscale="log", xlabel="tokens counted", ylabel="bits", ylim=(0, None))
    ax.set_xticks(sizes, [f"{size:,}" for size in sizes])
    ax.minorticks_off()
    ax.set_title(f"The estimates depend on the length of the text: {name}")
    ax.legend(loc="lower right")
    return fig
