"""Calling an answer and saying what is wrong with it. Visible and hidden tests share this."""

from hmmcourse.checking.cases import Case, Example, Exercise, Raises
from hmmcourse.checking.compare import same

__all__ = ["Case", "Example", "Exercise", "Raises", "same"]
