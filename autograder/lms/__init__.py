"""The formats of learning management systems: a module for each, and what they share."""

from autograder.lms import blackboard, brightspace, canvas, moodle
from autograder.lms.system import System

# Canvas comes last: its names have the least to know them by.
SYSTEMS: dict[str, System] = {
    "blackboard": blackboard,
    "brightspace": brightspace,
    "moodle": moodle,
    "canvas": canvas,
}
