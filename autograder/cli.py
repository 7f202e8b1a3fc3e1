"""The `autograder` command. Each subcommand imports what it needs: nbgrader loads slowly."""

from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from autograder.lms.layouts import LAYOUTS
from hmmcourse.command import Commands, run

if TYPE_CHECKING:
    from autograder.course import Folder


def here() -> "Folder":
    from autograder.course import Folder

    return Folder.find(Path.cwd())


def chosen(folder: "Folder", args: Namespace) -> list[str]:
    return sorted({*map(folder.lesson, args.lessons)} or folder.lessons)


def jobs(args: Namespace) -> int:
    from autograder.grading.pool import cores

    if args.jobs is not None and args.jobs < 1:
        raise ValueError("--jobs must be at least 1")
    return args.jobs or cores()


def init(args: Namespace) -> None:
    """Make a course folder with a fresh seed. Files that exist are kept."""
    from autograder import course

    print(f"Wrote {course.init(args.dir)} files to {args.dir}. It holds answers: keep it private.")


def build(args: Namespace) -> None:
    """Write notebooks/ from solutions/."""
    from autograder.build import build, build_start_page, sources

    root = here().root
    for lesson in sources(root, args.lessons):
        print(build(root, lesson, args.run).relative_to(root))
    build_start_page(root)


def handout(args: Namespace) -> None:
    """Write what students get, with no answer, hidden test or seed."""
    from autograder.publishing.handout import handout

    folder = here()
    handout(folder, args.dir, chosen(folder, args), args.colab)


def site(args: Namespace) -> None:
    """Write the course as a static web site, which students use with no install."""
    from autograder.publishing.site import site

    folder = here()
    site(folder, args.dir, chosen(folder, args), args.pyodide, args.corpora)


def grade(args: Namespace) -> None:
    """Grade a notebook, a folder of submissions, or an LMS's download."""
    from autograder.grading.grade import grade

    folder, options = here(), (args.times, args.layout, args.latest)
    grade(folder, folder.lesson(args.lesson), args.path, jobs(args), *options)


def withdraw(args: Namespace) -> None:
    """Set aside submissions that should not count. Their files and manual marks are kept."""
    from autograder.grading.withdraw import withdraw

    folder = here()
    withdraw(folder, folder.lesson(args.lesson), args.students, args.unreadable)


def report(args: Namespace) -> None:
    """Write the marks, feedback pages and class report again, after marking by hand."""
    from autograder.report import refresh

    folder = here()
    students = refresh(folder, folder.lesson(args.lesson))[1]
    print(f"Wrote {len(students)} feedback pages; the marks and the report are in {folder.grades}")


def mark(args: Namespace) -> None:
    """Mark the written answers in your browser, one question at a time."""
    from autograder.marking import serve

    folder = here()
    serve(folder, folder.lesson(args.lesson), port=args.port, browser=not args.no_browser)


def similar(args: Namespace) -> None:
    """List submissions that are more alike than chance makes likely. No mark is changed."""
    from autograder.similarity import similar

    folder = here()
    similar(folder, folder.lesson(args.lesson))


def export(args: Namespace) -> None:
    """Fill a copy of your LMS's sheet of grades with the totals."""
    from autograder.report.export import export

    folder, options = here(), (args.output, args.column, args.encoding, args.overwrite)
    export(folder, folder.lesson(args.lesson), args.sheet, *options, args.groups)


def feedback(args: Namespace) -> None:
    """Write the feedback as a zip that your LMS takes back, or else one file a student."""
    from autograder.report.hand_back import hand_back

    folder = here()
    hand_back(folder, folder.lesson(args.lesson), args.output)


def totals(args: Namespace) -> None:
    """Write grades/totals.csv: a row a person, a column a lesson."""
    from autograder.report.totals import totals

    totals(here())


def gradescope(args: Namespace) -> None:
    """Build a Gradescope autograder zip."""
    from autograder.grading.gradescope import bundle
    from autograder.grading.record import task_for

    folder = here()
    lesson = folder.lesson(args.lesson)
    target = args.output or folder.root / f"{lesson}-gradescope.zip"
    bundle(task_for(folder, lesson), target)
    print(f"Wrote {target}. It holds answers and the seed: keep it private.")


def demo(args: Namespace) -> None:
    """Grade a small generated class in a folder of its own, and open the marking page."""
    from autograder.demo import demo

    demo(args.dir, jobs(args), mark=not args.no_mark)


def main(argv: Sequence[str] | None = None) -> int:
    commands = Commands("autograder", "Release and grade the lessons of hmmcourse.")
    lesson = {"help": "such as 08_viterbi, or 8"}
    lessons = {"nargs": "*", "metavar": "lesson", "help": "default: all"}
    workers = {"type": int, "metavar": "N", "help": "processes (default: one a core)"}

    commands.add(init)("dir", type=Path)

    argument = commands.add(build)
    argument("lessons", **lessons)
    argument("--run", action="store_true", help="run the solutions to refresh their outputs")

    argument = commands.add(handout)
    argument("dir", type=Path)
    argument("lessons", **lessons)
    colab = "add notebooks for Colab, which fetch the course from URL or ask for an upload"
    argument("--colab", nargs="?", const="", metavar="URL", help=colab)

    argument = commands.add(site)
    argument("dir", type=Path)
    argument("lessons", **lessons)
    pyodide = "a Pyodide distribution to copy in; default: load the official one"
    argument("--pyodide", type=Path, metavar="DIR", help=pyodide)
    argument("--corpora", nargs="*", metavar="NAME", help="corpora to copy in; with no name, all")

    argument = commands.add(grade)
    argument("lesson", **lesson)
    argument("path", type=Path)
    argument("--jobs", **workers)
    argument("--times", type=Path, metavar="CSV", help="times of submission: student, time")
    argument("--layout", choices=LAYOUTS, help="default: judged from the files' names")
    argument("--latest", action="store_true", help="count these files, even if they seem older")

    argument = commands.add(withdraw)
    argument("lesson", **lesson)
    argument("students", nargs="*", metavar="student", help="as in the table of marks")
    argument("--unreadable", action="store_true", help="everyone whose status is unreadable")

    argument = commands.add(mark)
    argument("lesson", **lesson)
    argument("--port", type=int, default=0, metavar="N", help="default: any free one")
    argument("--no-browser", action="store_true", help="only print the page's address")

    commands.add(similar)("lesson", **lesson)
    commands.add(report)("lesson", **lesson)

    argument = commands.add(export)
    argument("lesson", **lesson)
    argument("sheet", type=Path, help="the CSV file from the LMS; it is not changed")
    argument("--output", type=Path, help="default: grades/LESSON-upload.csv")
    argument("--column", help="the title or number of the grade's column")
    argument("--encoding", help="such as cp1250; needed only to match accented names")
    argument("--overwrite", action="store_true", help="replace grades that the sheet already has")
    argument("--groups", type=Path, metavar="CSV", help="who is in which group: group, person")

    argument = commands.add(feedback)
    argument("lesson", **lesson)
    argument("--output", type=Path, metavar="ZIP", help="default: grades/LESSON-feedback.zip")

    commands.add(totals)

    argument = commands.add(gradescope)
    argument("lesson", **lesson)
    argument("--output", type=Path, help="default: LESSON-gradescope.zip")

    argument = commands.add(demo)
    argument("dir", type=Path, nargs="?", default=Path("demo"), help="default: demo")
    argument("--jobs", **workers)
    argument("--no-mark", action="store_true", help="stop before the marking page")
    return run(commands.parser, argv)
