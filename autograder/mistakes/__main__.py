"""`python -m autograder.mistakes [LESSON...]`: record lessons without building them."""

import sys

from autograder.answers import SOLUTIONS
from autograder.mistakes.record import record, weaknesses
from hmmcourse.checks import exercises
from hmmcourse.notebook import files

lessons = list(files.lessons_in(SOLUTIONS))
for lesson in [files.choose(name, lessons) for name in sys.argv[1:]] or lessons:
    print(f"{lesson}: {'recorded' if record(lesson) else 'up to date'}")
    for exercise in exercises(lesson).values():
        for weakness in weaknesses(exercise):
            print(f"  {weakness}")
