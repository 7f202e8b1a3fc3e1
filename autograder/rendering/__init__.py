"""A notebook's Markdown as HTML that needs no script or network, and can use neither."""

from autograder.rendering.markdown import STYLE, inert, render, revive
from autograder.rendering.pictures import attachments_in

__all__ = ["STYLE", "attachments_in", "inert", "render", "revive"]
