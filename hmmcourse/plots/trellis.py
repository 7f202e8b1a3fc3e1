"""The trellis: one column a position, one row a state."""

import base64
import functools
import itertools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hmmcourse.arrays import Floats, Ints
from hmmcourse.hmm import HMM
from hmmcourse.page.output import publish
from hmmcourse.plots.style import BLUE, GREY, INK, PALE, RED, canvas, literal, png

WIDGET = "application/vnd.jupyter.widget-view+json"


def arrow(ax: Axes, t: int, source: int, target: int, colour: str, width: float) -> None:
    """A backpointer from `source` at position t to `target` at the position before."""
    style = {"arrowstyle": "-|>", "color": colour, "lw": width, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", (t - 0.76, target), (t - 0.24, source), arrowprops=style)


def draw_trellis(
    model: HMM,
    observed: Ints,
    values: Floats,
    title: str,
    *,
    back: Ints | None = None,
    path: Sequence[int] = (),
    filled: int | None = None,
) -> Figure:
    """The (T, S) probabilities `values` in their cells, for the first `filled` positions.

    Without `back`, every possible arc is drawn. `path`, or the end of one, is highlighted.
    """
    length, states = values.shape
    filled = length if filled is None else filled
    chosen = dict(enumerate(path, length - len(path)))
    fig, ax = canvas(1.2 + 1.55 * max(length, 3), 1.2 + 0.5 * states)
    for t, j in itertools.product(range(length), range(states)):
        alive, on_path = t < filled and values[t, j] > 0, chosen.get(t) == j
        digits = 4 if values[t, j] >= 0.001 else 3  # an exponent needs the room
        text = f"{values[t, j]:.{digits}g}" if t < filled else ""
        box = {
            "boxstyle": "round,pad=0.35",
            "facecolor": "#FBE3D0" if on_path else "white",
            "edgecolor": RED if on_path else BLUE if alive else PALE,
            "linewidth": 2.2 if on_path else 1,
        }
        colour = INK if alive else GREY
        ax.text(t, j, f"{text:^8}", ha="center", va="center", size=9, color=colour, bbox=box)
        if t and alive and back is not None:
            followed = on_path and t - 1 in chosen
            arrow(ax, t, j, back[t, j], RED if followed else BLUE, 2.4 if followed else 1)
        elif t and alive:
            for i in np.flatnonzero(model.transition[:, j] * values[t - 1]):
                ax.plot([t - 0.76, t - 0.24], [i, j], color=GREY, lw=0.8)
    ax.set_xticks(range(length), [literal(model.symbols[k]) for k in observed])
    ax.set_yticks(range(states), model.states)
    ax.set(xlim=(-0.45, length - 0.55), ylim=(states - 0.5, -0.5), title=title)
    ax.set(xlabel="observed symbol", ylabel="state")
    ax.spines[:].set_visible(False)
    ax.tick_params(length=0)
    return fig


def step_through(frame: Callable[[int], Figure], steps: int, alt: str) -> None:
    """Show frames 0 to steps - 1 under Back and Next buttons; without widgets, the last frame."""
    import ipywidgets as widgets

    picture = functools.cache(lambda step: png(lambda: frame(step)))
    image = widgets.Image(value=picture(0), format="png", layout={"max_width": "100%"})
    slider = widgets.IntSlider(1, min=1, max=steps, description="Step")
    slider.observe(lambda change: setattr(image, "value", picture(change.new - 1)), "value")
    buttons = [widgets.Button(description=label) for label in ("Back", "Next")]
    for button, move in zip(buttons, (-1, 1)):
        button.on_click(lambda _, move=move: setattr(slider, "value", slider.value + move))
    box = widgets.VBox([widgets.HBox([*buttons, slider]), widgets.Box([image])])
    view = {"version_major": 2, "version_minor": 0, "model_id": box.model_id}
    last = base64.b64encode(picture(steps - 1)).decode()
    bundle: dict[str, Any] = {WIDGET: view, "image/png": last, "text/plain": alt}
    publish(bundle, {"image/png": {"alt": alt}})
