"""The slips that learners make in Python and NumPy, each as the rule that would undo it."""

from hmmcourse.checking.repair.rules import (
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

# Within a rank, the more particular description comes first.
ORDER = (statements, blocks, omissions, names, habits, arrays, calls, conditions, numbers)
RULES = sorted(
    (rule for module in ORDER for rule in REGISTERED if rule[2].__module__ == module.__name__),
    key=lambda rule: rule[0],
)
