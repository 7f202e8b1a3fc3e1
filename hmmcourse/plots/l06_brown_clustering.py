"""Figures for the lesson on word classes."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby

import numpy as np
from matplotlib.colors import LinearSegmentedColormap, ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator, NullLocator

from hmmcourse.arrays import Ints
from hmmcourse.plots.style import BLUE, GREY, INK, ORANGE, PALE, SKY, canvas, figure, literal

History = Sequence[tuple[int, int, float]]
MARKERS = "os^D"
PALE_ORANGE = "#F3CF80"


def leaves(history: History, n_merges: int) -> list[list[int]]:
    """The classes after some of the merges. Read in a row, they are in the order of the tree."""
    owner, subtrees = list(range(len(history) + 1)), [[leaf] for leaf in range(len(history) + 1)]
    for a, b, _ in history[:n_merges]:
        owner = [a if known == b else known for known in owner]
    for a, b, _ in history:
        subtrees[a] += subtrees[b]
    return [list(group) for _, group in groupby(subtrees[0], key=owner.__getitem__)]


def print_classes(clusters: Mapping[str, str], words: Iterable[str]) -> None:
    """The classes of these words in the order of the tree, each with its size and first words."""
    members: dict[str, list[str]] = {clusters[word]: [] for word in words if word in clusters}
    for word, bits in clusters.items():
        members.get(bits, []).append(word)
    room = max(map(len, ["bit string", *members]))
    print(f"{'bit string':{room}}  words  the commonest")
    for bits, found in sorted(members.items()):
        print(f"{bits:{room}}{len(found):7,} ", *found[:8])


@figure
def touched_cells(size: int, a: int, b: int) -> Figure:
    """A merge replaces two rows and two columns of the table by one of each."""
    fig, axes = canvas(7, 3.9, ncols=2)
    colours = [PALE, SKY, ORANGE, "white"]
    before, after = np.zeros((2, size, size))
    before[[a, b]] = before[:, [a, b]] = after[a] = after[:, a] = 1
    before[np.ix_([a, b], [a, b])] = after[a, a] = 2
    after[b] = after[:, b] = 3
    panels = [
        (before, "Terms that vanish", {a: "a", b: "b"}),
        (after, "Terms that appear", {a: "a+b"}),
    ]
    for ax, (cells, title, names) in zip(axes, panels):
        ax.pcolormesh(cells, cmap=ListedColormap(colours), vmin=0, vmax=3, edgecolors="white")
        ticks = [place + 0.5 for place in names]
        ax.set_xticks(ticks, names.values())
        ax.set_yticks(ticks, names.values())
        ax.set(title=title, xlabel="right class", ylabel="left class", aspect=1, ylim=(size, 0))
        ax.spines[:].set_visible(False)
    labels = ["unchanged", "pooled in pairs", "the corner: four cells become one"]
    keys = [Patch(color=colour, label=label) for colour, label in zip(colours, labels)]
    fig.legend(handles=keys, loc="outside lower center", ncols=3)
    return fig


@figure
def timings(seconds: Mapping[str, Mapping[int, float]]) -> Figure:
    """The time that each method takes for one step, against the number of classes."""
    fig, ax = canvas(8.2, 3.8)
    for (name, times), marker in zip(seconds.items(), MARKERS):
        ax.loglog(list(times), list(times.values()), marker=marker, label=name)
    sizes = sorted({size for times in seconds.values() for size in times})
    ax.set_xticks(sizes, map(str, sizes))
    ax.xaxis.set_minor_locator(NullLocator())
    ax.set(xlabel="classes in the table", ylabel="seconds", title="The cost of one greedy step")
    fig.legend(loc="outside right center")
    return fig


@figure
def dendrogram(words: Sequence[str], history: History, title: str) -> Figure:
    """The tree of merges, with a word at each leaf."""
    n = len(words)
    fig, ax = canvas(7, 1.2 + 0.17 * n)
    [order] = leaves(history, n - 1)
    tips = {leaf: (float(n), float(place)) for place, leaf in enumerate(order)}
    for step, (a, b, _) in enumerate(history, 1):
        (xa, ya), (xb, yb), x = tips[a], tips.pop(b), n - step
        ax.plot([xa, x, x, xb], [ya, ya, yb, yb], color=BLUE, linewidth=1.2)
        tips[a] = (x, (ya + yb) / 2)
    ax.set_yticks(range(n), [literal(words[leaf]) for leaf in order], fontsize=9)
    ax.tick_params(axis="y", length=0)
    ax.spines["left"].set_visible(False)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(xlim=(n, 0), ylim=(n - 0.3, -0.7), xlabel="classes left after the merge", ylabel="word")
    ax.set_title(f"The tree of {n} words: {literal(title)}")
    return fig


@figure
def before_and_after(
    counts: Ints, words: Sequence[str], history: History, n_classes: int
) -> Figure:
    """The bigram table in order of frequency, and in the order of the tree, where it has blocks."""
    n = len(words)
    chance = np.outer(counts.sum(axis=1) / counts.sum(), counts.sum(axis=0))[:n, :n]
    surplus = np.log2((counts[:n, :n] + 1) / (chance + 1))
    groups = leaves(history, max(n - n_classes, 0))
    orders = {
        "By frequency": list(range(n)),
        "By class": [leaf for group in groups for leaf in group],
    }
    shades = LinearSegmentedColormap.from_list("surplus", [PALE_ORANGE, "white", BLUE])
    fig, axes = canvas(9.6, 7.9, ncols=2, width_ratios=[1, 4.2])
    for ax, (title, order) in zip(axes, orders.items()):
        image = ax.imshow(surplus[np.ix_(order, order)], cmap=shades, vmin=-4, vmax=4)
        ax.set(title=title, xlabel="second word", ylabel="first word", xticks=[], yticks=[])
        ax.set_anchor("N")
    labels = [literal(words[leaf]) for leaf in order]
    axes[1].set_xticks(range(n), labels, rotation=90)
    axes[1].set_yticks(range(n), labels)
    axes[1].tick_params(length=0, labelsize=9.5)
    for edge in np.cumsum([len(group) for group in groups[:-1]]) - 0.5:
        axes[1].axhline(edge, color=INK, linewidth=0.6)
        axes[1].axvline(edge, color=INK, linewidth=0.6)
    label = "log₂ of count over count by chance\n(each plus 1)"
    fig.colorbar(image, cax=axes[0].inset_axes((0.2, -2.6, 0.12, 2.1)), label=label, extend="both")
    return fig


@figure
def passes(curves: Mapping[str, Sequence[float]], n_classes: int) -> Figure:
    """Mutual information after each pass of moving words, from different starts."""
    fig, ax = canvas()
    for (name, curve), marker in zip(curves.items(), MARKERS):
        ax.plot(curve, marker=marker, label=f"{name} at the start")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(xlabel="passes over the vocabulary", ylabel="mutual information (bits)")
    ax.set_title(f"Moving words among {n_classes} classes")
    ax.legend(loc="lower right")
    return fig


@figure
def perplexities(
    alone: Mapping[int, float], mixed: Mapping[int, float], word_model: float, title: str
) -> Figure:
    """Test perplexity against the number of classes, with and without the word model."""
    fig, ax = canvas()
    ax.semilogx(list(alone), list(alone.values()), marker="o", label="class model")
    ax.axhline(word_model, color=GREY, linestyle="--", label="word model")
    ax.semilogx(list(mixed), list(mixed.values()), marker="s", label="word and class")
    ax.set_xticks(list(alone), map(str, alone))
    ax.xaxis.set_minor_locator(NullLocator())
    ax.set(xlabel="classes", ylabel="test perplexity")
    ax.set_title(f"Classes in a language model: {literal(title)}")
    ax.legend()
    return fig
