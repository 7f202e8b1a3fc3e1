"""What only instructors have: hidden tests, the judge and class grading."""

import hmmcourse.notebook  # noqa: F401  (before nbformat, whose import it speeds up)
