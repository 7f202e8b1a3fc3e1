"""The course's settings, and what `nbgrader_config.py` needs to make nbgrader use our judge."""

import os
import sysconfig
from pathlib import Path

from traitlets import Dict, Float, Integer, Unicode
from traitlets.config import Config, Configurable

from autograder.grading.globbing import take_literally


class Course(Configurable):
    """Set in `nbgrader_config.py`, as `c.Course.seed = 1234`."""

    seed = Integer(0, min=0, help="Fixes the inputs of all hidden tests.").tag(config=True)
    time_factor = Float(1, min=0.01, help="Multiplies every time limit.").tag(config=True)
    slip_share = Float(
        0,
        min=0,
        max=1,
        help="An exercise's least share of its points, if one small edit mends the answer.",
    ).tag(config=True)
    due = Dict(Unicode(), help="Lesson -> due date with its time zone.").tag(config=True)
    extensions = Dict(Dict(Unicode()), help="Lesson -> student -> due date.").tag(config=True)
    time_zone = Unicode(help="Of the times in a download's file names.").tag(config=True)
    late_percent_per_day = Float(0, min=0, help="Of the score, per day begun.").tag(config=True)
    late_percent_max = Float(100, min=0, max=100, help="The largest penalty.").tag(config=True)
    weights = Dict(Float(min=0), help="Lesson -> weight in the total, if not 1.").tag(config=True)
    drop_lowest = Integer(0, min=0, help="Lessons left out of each total.").tag(config=True)


def configure(c: Config, config_file: str) -> None:
    # nbgrader starts `alembic` by name, which is not on the path if the environment is not active.
    if (scripts := sysconfig.get_path("scripts")) not in os.get_exec_path():
        os.environ["PATH"] = os.pathsep.join([*os.get_exec_path(), scripts])
    c.CourseDirectory.root = str(Path(config_file).resolve().parent)
    take_literally(c.CourseDirectory.root)
    c.CourseDirectory.source_directory = "solutions"
    c.CourseDirectory.release_directory = "notebooks"
    c.CourseDirectory.ignore = [".*", "*.py", "*.pyc", "*.bak", "__pycache__", "feedback"]
    c.CourseDirectory.ignore += ["reference.json"]
    c.GenerateAssignment.preprocessors.append("autograder.attachments.ClearAttachments")
    c.ClearMarkScheme.check_attachment_leakage = False
    c.Autograde.exporter_class = "autograder.grading.plugins.Grader"
    c.Autograde.pre_convert_hook = "autograder.grading.plugins.register_lessons"
    c.Autograde.sanitize_preprocessors = []
    c.Autograde.autograde_preprocessors = ["nbgrader.preprocessors.AssignLatePenalties"]
    c.AssignLatePenalties.plugin_class = "autograder.grading.deadlines.DailyPenalty"
    c.GenerateFeedback.exporter_class = "autograder.grading.plugins.Feedback"
    c.GenerateFeedback.preprocessors = []
