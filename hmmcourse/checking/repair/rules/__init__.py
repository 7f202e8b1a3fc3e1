"""The slips that learners make in Python and NumPy, each as the rule that would undo it."""

from hmmcourse.checking.repair.rules import (  # noqa: F401  (importing registers the rules)
    arrays,
    blocks,
    calls,
    conditions,
    habits,
    names,
    numbers,
    omissions,
    statements,
)
from hmmcourse.checking.repair.rules.registry import REGISTERED

RULES = sorted(REGISTERED, key=lambda rule: rule[0])
