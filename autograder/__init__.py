"""What only instructors have: hidden tests, the judge and class grading."""

import sys

import hmmcourse.notebook  # noqa: F401  (before nbformat, whose import it speeds up)
from autograder.moved import OldNames

sys.meta_path.append(OldNames())
