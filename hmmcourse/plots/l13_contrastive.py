"""Figures and tables for the lesson on contrastive estimation."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyArrowPatch
from matplotlib.ticker import PercentFormatter

from hmmcourse.arrays import Floats, Ints
from hmmcourse.examples.l13_contrastive import Arc, Bools
from hmmcourse.plots.style import BLUE, GREY, INK, ORANGE, PALE, canvas, figure, literal

Found = Mapping[str, Mapping[str, Ints]]  # dictionary -> method -> the tag of each token
Point = tuple[float, float]


def print_accuracies(found: Found, gold: Ints, rare: Bools) -> None:
    """Each method's accuracy with the partial dictionary, in all and by parts, and the full one."""
    print(f"{'accuracy, %':28}{'partial dictionary':^26}{'full dictionary':>18}")
    print(f"{'':28}{'all':>6}{'listed':>10}{'rare':>8}{'all':>14}")
    for name, guess in found["partial"].items():
        right = guess == gold
        parts = right, right[~rare], right[rare], found["full"][name] == gold
        shares = [f"{100 * part.mean():.1f}" if len(part) else "-" for part in parts]
        print(f"{name:28}" + "".join(map(str.rjust, shares, (6, 10, 8, 14))))


def print_endings(weights: Floats, names: Sequence[str], tags: Sequence[str]) -> None:
    """For each tag, the endings that favour it most clearly over every other tag."""
    margin = np.diff(np.sort(weights, axis=1)[:, -2:], axis=1).sum(axis=1)
    endings: dict[str, list[str]] = {}
    for f in [f for f in np.argsort(-margin) if names[f].startswith("suffix")][:30]:
        endings.setdefault(tags[weights[f].argmax()], []).append(names[f].partition("=")[2])
    for tag, row in endings.items():
        print(f"{tag:7}", *(f"-{ending}" for ending in row))


def print_confusions(guess: Ints, gold: Ints, tags: Sequence[str], tokens: Sequence[str]) -> None:
    """The commonest errors, as shares of all the tokens, each with its commonest words."""
    errors: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for t in np.flatnonzero(guess != gold).tolist():
        errors[f"{tags[gold[t]]} tagged as {tags[guess[t]]}"][tokens[t]] += 1
    for error in sorted(errors, key=lambda error: -errors[error].total())[:4]:
        words = (word for word, _ in errors[error].most_common(5))
        print(f"{errors[error].total() / len(gold):6.1%}  {error:24}", *words)


@figure
def rare_tags(guesses: Mapping[str, Ints], rare: Bools, tags: Sequence[str]) -> Figure:
    """The share of the rare words that has each tag, in truth and by each method."""
    counts = np.array([np.bincount(row[rare], minlength=len(tags)) for row in guesses.values()])
    order = np.argsort(-counts[0], kind="stable")
    shares = 100 * counts[:, order] / max(rare.sum(), 1)
    fig, ax = canvas(8.4, 1.4 + 0.42 * len(guesses))
    ax.imshow(np.sqrt(shares), vmin=0, vmax=8, aspect="auto")
    for (i, j), share in np.ndenumerate(shares):
        colour = "white" if share > 25 else INK
        ax.text(j, i, f"{share:.0f}" * int(share >= 0.5), ha="center", va="center", color=colour)
    ax.set_xticks(range(len(tags)), [literal(tags[j]) for j in order], rotation=45, size=9)
    ax.set_yticks(range(len(guesses)), list(guesses))
    ax.set(xlabel="tag", ylabel="tagging", title="Where the rare words go, in % of their tokens")
    return fig


def draw_graph(
    ax: Any, places: Mapping[Any, Point], arcs: Sequence[tuple[Any, Any, str, str]]
) -> None:
    """Nodes at their places, and an arrow for each (source, target, label, colour)."""
    nodes = {
        node: ax.add_patch(Circle(point, 0.11, facecolor=PALE, edgecolor=INK, zorder=2))
        for node, point in places.items()
    }
    for source, target, label, colour in arcs:
        a, b = nodes[source], nodes[target]
        style: dict[str, Any] = {"arrowstyle": "-|>", "mutation_scale": 13, "color": colour}
        ax.add_patch(FancyArrowPatch(a.center, b.center, patchA=a, patchB=b, **style))
        behind = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}
        middle = np.add(a.center, b.center) / 2
        ax.text(*middle, literal(label), ha="center", va="center", bbox=behind)
    ax.autoscale_view()
    ax.set_aspect("equal")
    ax.set_axis_off()


@figure
def lattice(arcs: Sequence[Arc], words: Sequence[str]) -> Figure:
    """A lattice of six nodes whose three routes spell "dogs chase cats" and its two swaps."""
    fig, ax = canvas(6, 2.5)
    places = dict(enumerate([(0, 0), (1.3, 0), (1.3, -0.65), (2.6, 0), (2.6, 0.65), (3.9, 0)]))
    colours = [ORANGE if places[a][1] or places[b][1] else BLUE for a, b, _ in arcs]
    draw_graph(ax, places, [(a, b, words[w], c) for (a, b, w), c in zip(arcs, colours)])
    for node, point in places.items():
        ax.text(*point, str(node), ha="center", va="center")
    ax.set_title("The straight route is the sentence, and each detour is a swap")
    return fig


@figure
def two_lines(words: Sequence[str]) -> Figure:
    """A lattice with an intact upper line, a damaged lower line, and swaps that lead down."""
    fig, ax = canvas(8.4, 2.9)
    n = len(words)
    upper = [(1.2 * t, 0.0) for t in range(n + 1)]
    lower = [(1.2 * t, -1.5) for t in range(n)] + [upper[n]]
    arcs = [(upper[t], upper[t + 1], words[t], BLUE) for t in range(n)]
    arcs += [(lower[t], lower[t + 1], words[t], GREY) for t in range(2, n)]
    for t in range(n - 1):
        inside = (1.2 * t + 1.2, -0.75)
        arcs += [(upper[t], inside, words[t + 1], ORANGE), (inside, lower[t + 2], words[t], ORANGE)]
    draw_graph(ax, {point: point for arc in arcs for point in arc[:2]}, arcs)
    for height, label in [(0, "intact"), (-0.75, "inside a swap"), (-1.5, "damaged")]:
        ax.text(-0.25, height, label, ha="right", va="center", style="italic")
    ax.set_title("No route can make a second swap")
    return fig


@figure
def choice(losses: Mapping[float, Sequence[float]], right: Sequence[Any], chosen: float) -> Figure:
    """The training and held-out loss for each strength of the regulariser, and the accuracy."""
    fig, (left, other) = canvas(8, 3.2, ncols=2, sharex=True)
    training, held_out = np.transpose(list(losses.values()))
    left.plot(list(losses), training, "s--", color=GREY, label="training")
    left.plot(list(losses), held_out, "o-", color=BLUE, label="held out")
    left.set(ylabel="loss per sentence, nats", title="What we choose by")
    other.plot(list(losses), right, "o-", color=ORANGE)
    other.yaxis.set_major_formatter(PercentFormatter(1, decimals=1))
    other.set(ylabel="accuracy", title="What we may not choose by")
    for ax in (left, other):
        ax.axvline(chosen, color=INK, linewidth=0.8, linestyle=":", label="chosen")
        ax.set(xscale="log", xlabel="λ")
        ax.set_xticks(list(losses), [f"{l2:g}" for l2 in losses])
    left.legend()
    return fig


@figure
def accuracies(found: Found, gold: Ints) -> Figure:
    """Each method's accuracy with the partial dictionary and with the full one."""
    fig, axes = canvas(8.4, 3.4, ncols=2, sharex=True, sharey=True)
    for ax, (kind, guesses) in zip(axes, found.items()):
        right = [np.mean(guess == gold) for guess in guesses.values()]
        colours = [BLUE if name.startswith("contrast") else GREY for name in guesses]
        bars = ax.barh(list(guesses), right, color=colours, height=0.6)
        ax.bar_label(bars, fmt="{:.1%}", padding=3)
        ax.xaxis.set_major_formatter(PercentFormatter(1))
        ax.set(xlabel="accuracy", xlim=(0, 1.12), title=f"The {kind} dictionary")
    axes[0].set_ylabel("method")
    axes[0].invert_yaxis()
    return fig
