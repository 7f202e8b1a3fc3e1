"""A notebook's Markdown as HTML that needs no script or network, and can use neither."""

from autograder.rendering.graded import attachments_in, own_cells
from autograder.rendering.markdown import STYLE, inert, render, revive

__all__ = ["STYLE", "attachments_in", "inert", "own_cells", "render", "revive"]
