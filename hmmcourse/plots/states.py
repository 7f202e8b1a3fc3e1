"""Circles and arrows: the state diagram of an HMM, and any other small directed graph."""

from collections.abc import Collection, Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyArrowPatch
from matplotlib.path import Path

from hmmcourse.hmm import HMM
from hmmcourse.plots.style import BLUE, GREY, INK, PALE, canvas, figure, literal

# Points are complex numbers, x + yj, so that multiplying turns them.
Places = Mapping[str, complex]
RADIUS = 0.24


def xy(point: complex) -> tuple[float, float]:
    return point.real, point.imag


def turned(direction: complex, degrees: float) -> complex:
    """The unit vector that many degrees anticlockwise from `direction`."""
    return complex(direction / abs(direction) * np.exp(1j * np.radians(degrees)))


def write(ax: Axes, point: complex, text: str, colour: str = INK) -> None:
    box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    ax.text(*xy(point), text, ha="center", va="center", size=9, color=colour, bbox=box)
    ax.update_datalim([xy(point)])


def curve(ax: Axes, points: list[complex], colour: str = BLUE) -> None:
    """An arrow along the Bézier curve with these two to four control points."""
    kind = {2: Path.LINETO, 3: Path.CURVE3, 4: Path.CURVE4}[len(points)]
    path = Path([xy(point) for point in points], [Path.MOVETO, *[kind] * (len(points) - 1)])
    ax.add_patch(FancyArrowPatch(path=path, arrowstyle="-|>", mutation_scale=13, color=colour))


def outward(places: Places, name: str) -> complex:
    """The direction in which a node has room: away from the others, or up if they form a row."""
    away = places[name] - sum(places.values()) / len(places)
    in_a_row = all(abs(place.imag - places[name].imag) < 1e-9 for place in places.values())
    return 1j if in_a_row or abs(away) < 1e-9 else turned(away, 0)


def draw_graph(
    ax: Axes, places: Places, arcs: Mapping[tuple[str, str], str], shaded: Collection[str] = ()
) -> None:
    """Named nodes, a unit or two apart, and labelled arcs. Arcs bend round what is in the way."""
    for name, place in places.items():
        fill = PALE if name in shaded else "white"
        ax.add_patch(Circle(xy(place), RADIUS, facecolor=fill, edgecolor=INK))
        ax.text(*xy(place), name, ha="center", va="center", size=11 if len(name) < 4 else 9)
    for (source, target), label in arcs.items():
        a, b = places[source], places[target]
        if source == target:
            out = outward(places, source)
            reach = [(RADIUS, 25), (0.75, 30), (0.75, -30), (RADIUS, -25)]
            curve(ax, [a + length * turned(out, angle) for length, angle in reach])
            middle = a + 0.72 * out
        else:
            blocked = any(abs(place - (a + b) / 2) < RADIUS for place in places.values())
            bend = 0.32 if blocked else 0.2 if (target, source) in arcs else 0
            via = (a + b) / 2 - 1j * bend * (b - a)
            ends = [end + RADIUS * turned(via - end, 0) for end in (a, b)]
            curve(ax, [ends[0], via, ends[1]])
            middle = (ends[0] + 2 * via + ends[1]) / 4
        if label:
            write(ax, middle, label)
    ax.set_aspect("equal")
    ax.margins(0.06)
    ax.set_axis_off()


def draw_states(ax: Axes, model: HMM, places: Places | None = None) -> None:
    """The transitions, with stubs for START and STOP. Without `places`, the states form a ring."""
    names, size = model.states, len(model.states)
    if size == 2 and not places:  # side by side, the stubs would lie across the arcs between them
        places = {names[0]: 1.4j, names[1]: 0}
    places = places or {name: turned(-1, -360 * k / size) for k, name in enumerate(names)}
    arcs = {(names[i], names[j]): f"{p:.2g}" for (i, j), p in np.ndenumerate(model.transition) if p}
    draw_graph(ax, places, arcs)
    for state, name in enumerate(names):
        stubs = [("START", model.start[state], 65, -1)]
        stubs += [] if model.stop is None else [("STOP", model.stop[state], -65, 1)]
        for word, p, angle, sense in stubs:
            if p > 0:
                out = turned(outward(places, name), angle)
                curve(ax, [places[name] + length * out for length in (RADIUS, 0.55)][::sense], GREY)
                write(ax, places[name] + 0.76 * out, f"{word}\n{p:.2g}")


@figure
def state_diagram(model: HMM, title: str, places: Places | None = None) -> Figure:
    """The state diagram of an HMM beside the table of its emission probabilities."""
    fig, (left, right) = canvas(8.4, 4.2, ncols=2, width_ratios=[2.2, 1])
    draw_states(left, model, places)
    fig.suptitle(title, x=0.01, ha="left", size=11)
    right.imshow(model.emission, vmin=0, vmax=1.6)
    for (state, symbol), p in np.ndenumerate(model.emission):
        right.text(symbol, state, f"{p:.2g}" if p else "", ha="center", va="center", size=9)
    right.set_xticks(range(len(model.symbols)), [literal(symbol) for symbol in model.symbols])
    right.set_yticks(range(len(model.states)), model.states)
    right.set(xlabel="symbol", ylabel="state", title="emissions")
    return fig
