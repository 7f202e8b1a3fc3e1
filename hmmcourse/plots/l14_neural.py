"""Figures and tables for the lesson on neural taggers."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import EngFormatter, NullFormatter

from hmmcourse.arrays import Floats
from hmmcourse.examples.l14_neural import ByteSpan
from hmmcourse.plots.style import BLUE, COLOURS, GREY, INK, ORANGE, PALE, canvas, figure, literal

Table = Mapping[str, Mapping[Any, float]]
MARKERS = "os^Dv"


def print_table(rows: Table, corner: str = "") -> None:
    """Named rows of figures. Counts are shown whole, and the rest with two decimals."""

    def cell(value: float | None) -> str:
        return "" if value is None else f"{value:,}" if isinstance(value, int) else f"{value:.2f}"

    columns = list(dict.fromkeys(column for row in rows.values() for column in row))
    width = max(map(len, [corner, *rows]))
    print(f"{corner:{width}}", *(f"{column:>11}" for column in columns))
    for name, row in rows.items():
        print(f"{name:{width}}", *(f"{cell(row.get(column)):>11}" for column in columns))


@figure
def word_map(
    words: Sequence[str], vectors: Floats, tagged: Sequence[Sequence[tuple[str, str]]]
) -> Figure:
    """The vectors of common words in two dimensions. Words with the same tag lie together."""
    seen: dict[str, Counter[str]] = defaultdict(Counter)
    for word, tag in itertools.chain(*tagged):
        seen[word][tag] += 1
    usual = np.array([seen[word].most_common(1)[0][0] for word in words])
    tags = [tag for tag, _ in Counter(usual.tolist()).most_common(5)]
    centred = vectors - vectors[np.isin(usual, tags)].mean(axis=0)
    points = centred @ np.linalg.svd(centred[np.isin(usual, tags)], full_matrices=False)[2][:2].T
    fig, ax = canvas(7.5, 4.8)
    labelled: list[Floats] = []
    room = np.ptp(points[np.isin(usual, tags)], axis=0) * [0.13, 0.06]
    backing = {"facecolor": "white", "alpha": 0.8, "edgecolor": "none", "pad": 1}
    for tag, marker in zip(tags, MARKERS):
        members = np.flatnonzero(usual == tag).tolist()
        ax.scatter(*points[members].T, s=14, marker=marker, alpha=0.6, lw=0, label=literal(tag))
        clear = (k for k in members if all((abs(points[k] - p) > room).any() for p in labelled))
        for k in itertools.islice(clear, 4):
            labelled.append(points[k])
            ax.text(*points[k], literal(words[k]), size=9, ha="center", va="center", bbox=backing)
    ax.set(xlabel="first principal component", ylabel="second principal component")
    ax.set(title="The learnt vectors of common words")
    fig.legend(title="usual tag", loc="outside right center", markerscale=1.8)
    return fig


@figure
def accuracy_and_size(results: Table, hmm: float, corpus: str) -> Figure:
    """Each network's accuracy against its weights and its operations, beside the trigram HMM."""
    fig, axes = canvas(8.6, 3.5, ncols=2, sharey=True)
    for ax, size, label in zip(axes, ["weights", "operations"], ["weights", "operations a word"]):
        for (name, row), marker in zip(results.items(), itertools.cycle(MARKERS)):
            ax.plot(row[size], row["all"], marker, markersize=8, label=name)
        ax.axhline(hmm, color=GREY, linestyle="--", linewidth=1, label="trigram HMM")
        ax.xaxis.set_major_formatter(EngFormatter(sep=""))
        ax.margins(0.08)
        ax.set(xlabel=label)
        ax.set_xlim(left=-0.04 * ax.get_xlim()[1])
    axes[0].set(ylabel="accuracy (%)", title=literal(corpus))
    fig.legend(*axes[0].get_legend_handles_labels(), loc="outside right center")
    return fig


@figure
def reach(influence: Mapping[str, Floats]) -> Figure:
    """The influence of each word on a tag falls steeply with distance. A window's stops dead."""
    fig, ax = canvas(7, 3.3)
    for (name, sizes), shift, colour in zip(influence.items(), [-0.2, 0.2], [ORANGE, BLUE]):
        offsets = np.arange(len(sizes)) - len(sizes) // 2
        ax.bar(offsets + shift, 100 * sizes / sizes.sum(), 0.4, color=colour, label=name)
        ax.set_xticks(offsets[::2])
    ax.set(xlabel="position, counted from the word being tagged")
    ax.set(ylabel="share of the gradient (%)", title="How far does each tagger look?")
    ax.legend()
    return fig


@figure
def byte_strips(texts: Sequence[str], found: Sequence[Sequence[ByteSpan]]) -> Figure:
    """Sentences as rows of bytes, with the spans and labels that the model found."""
    longest = max(len(text.encode()) for text in texts)
    fig, ax = canvas(min(0.6 + 0.29 * longest, 14), 0.6 + 0.85 * len(texts))
    for row, (text, spans) in enumerate(zip(texts, found)):
        start = 0
        for character in text:
            size = len(character.encode())
            ax.add_patch(Rectangle((start, row), size, 0.4, facecolor=PALE, edgecolor="white"))
            ax.text(start + size / 2, row + 0.21, literal(character), ha="center", va="center")
            start += size
        for start, length, label in spans:
            ax.plot([start + 0.15, start + length - 0.15], [row + 0.5] * 2, color=BLUE, lw=2.5)
            ax.text(start + length / 2, row + 0.58, literal(label), size=7.5, ha="center", va="top")
    ax.set(xlim=(-0.3, longest + 0.5), ylim=(len(texts) - 0.1, -0.1), yticks=[])
    ax.set(xlabel="position in bytes", title="One model, and no tokeniser")
    ax.spines["left"].set_visible(False)
    return fig


@figure
def learning_curves(curves: Table, corpus: str) -> Figure:
    """Accuracy against the number of tagged sentences. The pretrained model needs far fewer."""
    fig, ax = canvas(7, 3.8)
    for (name, curve), marker, colour in zip(curves.items(), MARKERS, [INK, *COLOURS]):
        ax.plot(list(curve), list(curve.values()), marker=marker, color=colour, label=name)
    sizes = sorted({size for curve in curves.values() for size in curve})
    ax.set(xscale="log", xlabel="tagged sentences", ylabel="accuracy (%)", title=literal(corpus))
    ax.set_xticks(sizes, [f"{size:,}" for size in sizes])
    ax.xaxis.set_minor_formatter(NullFormatter())
    ax.grid(axis="y", color=PALE)
    ax.legend(loc="lower right")
    return fig
