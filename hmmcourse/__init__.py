"""What students import: data, model types, examples, plots and visible checks. No answers."""

from hmmcourse.lesson import Lesson

__all__ = ["Lesson"]
