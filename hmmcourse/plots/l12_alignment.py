"""Figures for the lesson on word alignment."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from hmmcourse.arrays import Floats
from hmmcourse.data import Pair
from hmmcourse.examples.l12_alignment import Lexicon, Links
from hmmcourse.plots.style import BLUE, GREY, INK, ORANGE, PALE, RED, SKY, canvas, figure, literal

CELL = 0.2  # inches


def sample_words(pairs: Sequence[Pair]) -> list[str]:
    """Eight longer source words, from the commonest to fairly rare."""
    counts = Counter(word.lower() for pair in pairs for word in pair.source)
    words = [word for word, _ in counts.most_common() if len(word) > 4 and word.isalpha()]
    return [words[rank] for rank in (0, 1, 3, 7, 15, 40, 150, 600) if rank < len(words)]


def print_translations(lexicon: Lexicon, table: Floats, words: Sequence[str]) -> None:
    """The three likeliest translations of each source word."""
    for word in words:
        entries = np.flatnonzero(lexicon.source == lexicon.source_words.index(word))
        best = entries[np.argsort(-table[entries].round(9), kind="stable")[:3]]
        cells = [f"{table[k]:.2f} {lexicon.target_words[lexicon.target[k]]:16}" for k in best]
        print(f"  {word:16}{''.join(cells)}".rstrip())


def mark(ax: Axes, links: Iterable[tuple[int, int]], **style: object) -> None:
    ax.plot(*np.reshape(list(links), (-1, 2)).T, linestyle="", **style)  # type: ignore[arg-type]


def matrices(pair: Pair, titles: Sequence[str]) -> tuple[Figure, list[Axes]]:
    """Link matrices side by side with the gold links in them, and a row for each target word."""
    columns, rows = len(pair.source), len(pair.target)
    size = 2 + len(titles) * (CELL * columns + 0.3), 2 + CELL * rows
    fig, [axes] = canvas(*size, ncols=len(titles), sharey=True, squeeze=False)
    for ax, title in zip(axes, titles):
        ax.set_xticks(range(columns), map(literal, pair.source), rotation=90, size=9)
        ax.set_yticks(range(rows), map(literal, pair.target), size=9)
        ax.set(xlim=(-0.6, columns - 0.4), ylim=(rows - 0.4, -0.6), xlabel="source", title=title)
        ax.grid(color=PALE, linewidth=0.5)
        mark(ax, pair.links, marker="s", markersize=11, color=SKY, label="gold")
    axes[0].set_ylabel("target")
    return fig, list(axes)


@figure
def gold_links(pair: Pair) -> Figure:
    """A link matrix: a square wherever a source word and a target word are linked."""
    return matrices(pair, ["Gold links"])[0]


@figure
def links(pair: Pair, systems: Mapping[str, Links]) -> Figure:
    """Predicted links, as dots where right and crosses where wrong, over the gold squares."""
    titles = [
        f"{name}: {len(a & pair.links)} right, {len(a - pair.links)} wrong"
        for name, a in systems.items()
    ]
    fig, axes = matrices(pair, titles)
    for ax, predicted in zip(axes, systems.values()):
        mark(ax, predicted & pair.links, marker="o", markersize=5, color=INK, label="right")
        mark(ax, predicted - pair.links, marker="X", markersize=7, color=RED, label="wrong")
    fig.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return fig


@figure
def learning(bits: Sequence[float], errors: Sequence[float], switch: int) -> Figure:
    """Cross-entropy and alignment error rate over the rounds of Model 1 and then of the HMM."""
    fig, axes = canvas(9, 3.2, ncols=2)
    rounds = range(1, len(bits) + 1)
    for ax, values in zip(axes, [bits, errors]):
        ax.plot(rounds[:switch], values[:switch], "s--", color=ORANGE, label="Model 1")
        ax.plot(rounds[switch:], values[switch:], "o-", color=BLUE, label="HMM")
        ax.set_xticks(rounds, [str(n if n <= switch else n - switch) for n in rounds])
        ax.set(xlabel="round of EM", ylim=(0, 1.08 * max(values)))
    axes[0].set(ylabel="bits per target word", title="Cross-entropy going into each round")
    axes[1].set(ylabel="AER on dev", title="Errors after each round")
    axes[0].legend()
    return fig


def gold_jumps(pairs: Sequence[Pair]) -> Counter[int]:
    """The jumps between linked target words, taking the first link of a word that has several."""
    counts: Counter[int] = Counter()
    for pair in pairs:
        first = {t: i for i, t in sorted(pair.links, reverse=True)}
        counts.update(first[b] - first[a] for a, b in pairwise(sorted(first)))
    return counts


@figure
def jumps(learnt: Mapping[int, float], pairs: Sequence[Pair]) -> Figure:
    """The learnt distribution of jumps beside that of the gold links: both peak at +1."""
    fig, ax = canvas(7, 3.2)
    widths = np.arange(-5, 7)
    tables = [("learnt by EM", learnt, BLUE), ("in the gold links", gold_jumps(pairs), GREY)]
    for (label, counts, colour), shift in zip(tables, (-0.2, 0.2)):
        shares = [counts.get(d, 0) / (sum(counts.values()) or 1) for d in widths.tolist()]
        ax.bar(widths + shift, shares, 0.4, color=colour, label=label)
    ax.set_xticks(widths, [f"{d:+d}".replace("-", "−") if d else "0" for d in widths])
    ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    ax.set(xlabel="jump in source positions", ylabel="share of all jumps")
    ax.set_title("Where the next target word comes from")
    ax.legend()
    return fig
