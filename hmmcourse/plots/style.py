"""The look that all figures share. Nothing here changes Matplotlib's global settings."""

import base64
import functools
import io
from collections.abc import Callable
from typing import Any, ParamSpec

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from hmmcourse.page.output import publish
from hmmcourse.plots.fonts import legibly

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, YELLOW = "#CC79A7", "#56B4E9", "#F0E442"
INK, GREY, PALE = "#222222", "#8A8A8A", "#E3E3E3"
COLOURS = [BLUE, ORANGE, GREEN, RED, PURPLE, SKY, INK, YELLOW]
HEAT = "Blues"

SETTINGS: dict[Any, Any] = {
    **{key: value for key, value in matplotlib.rcParamsDefault.items() if "backend" not in key},
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 11,
    "image.cmap": HEAT,
    "legend.frameon": False,
}

Arguments = ParamSpec("Arguments")


def canvas(width: float = 7, height: float = 3.6, **grid: Any) -> tuple[Figure, Any]:
    """A figure and its axes, in inches. `grid` goes to `Figure.subplots`."""
    fig = Figure(figsize=(width, height), dpi=100, layout="constrained")
    FigureCanvasAgg(fig)
    return fig, fig.subplots(**grid)


def literal(text: str) -> str:
    """A word from a corpus as a label: its dollar signs do not start a formula."""
    return text.replace("$", r"\$")


def png(draw: Callable[[], Figure]) -> bytes:
    """Draw in the course's style, on opaque white so that the picture suits a dark theme too."""

    def render() -> bytes:
        out = io.BytesIO()
        draw().savefig(out, format="png", facecolor="white", metadata={"Software": None})
        return out.getvalue()

    with matplotlib.rc_context(SETTINGS):
        return legibly(render)


def figure(draw: Callable[Arguments, Figure]) -> Callable[Arguments, None]:
    """Make a function show the figure it returns. Its docstring's first line is the alt text."""

    @functools.wraps(draw)
    def show(*args: Arguments.args, **kwargs: Arguments.kwargs) -> None:
        alt = (draw.__doc__ or "").strip().partition("\n")[0]
        picture = base64.b64encode(png(lambda: draw(*args, **kwargs))).decode()
        publish({"image/png": picture, "text/plain": alt}, {"image/png": {"alt": alt}})

    return show
