"""Canvas: `<name>[_LATE]_<user id>_<attachment id>_<file>`, and the gradebook's export."""

import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from autograder.lms.download import Entry
from autograder.lms.names import agrees, letters
from autograder.lms.system import (
    Line,
    Rows,
    Sender,
    Upload,
    cells,
    columns,
    find_column,
    named_after,
    value,
)

TAIL = re.compile(
    r"(?P<late>_LATE)?_(?P<id>\d+)_(?:(?P<attachment>\d+)_|(?=(?:text|link)\.html$))(?P<file>.+)"
)
CANVAS = re.compile(r"(?P<name>[^/]*?)" + TAIL.pattern)
ANONYMOUS = re.compile(r"(?P<late>LATE_)?(?P<name>anon)_(?P<id>[^\W_]+)_\d+_(?P<file>.+)")
QUIZ = re.compile(r"(?P<name>[^/]*?)(?P<id>\d+)_question_\d+_\d+_(?P<file>.+)")
CANVAS_NAMES = ("student", "id", "sis user id", "sis login id", "integration id")
MOST_GROUPS = 100


def made(name: str) -> bool:
    return any(form.fullmatch(name) for form in (ANONYMOUS, QUIZ, CANVAS))


def from_quiz(match: re.Match[str]) -> Upload:
    """Nothing parts the name from the id, and a name may end in a digit."""
    digits = match["id"]
    senders = [
        Sender(f"canvas:{digits[k:]}", match["name"] + digits[:k]) for k in range(len(digits))
    ]
    return Upload(senders[0].label, senders, match["file"])


def sender_of(match: re.Match[str]) -> Sender:
    name = match.string[: match.start("late") if match["late"] else match.start("id") - 1]
    return Sender(f"canvas:{match['id']}", name)


def from_assignment(readings: list[re.Match[str]]) -> Upload:
    """Canvas gives feedback to the first two numbers in its name, so no other comes first."""
    match, senders = readings[0], [sender_of(reading) for reading in readings]
    name = re.sub(r"^\d*$", r"x\g<0>", letters(senders[0].name))
    back = f"{name}_{match['id']}_{match['attachment']}_{match['file']}"
    back = back if match["attachment"] and "/" not in back else ""
    return Upload(senders[0].label, senders, match["file"], back, late=bool(match["late"]))


def second_reading(first: re.Match[str], lesson: str) -> re.Match[str] | None:
    """A group's name may end in a number (`team_1`), and a file's may begin with one."""
    if first["late"] or first["file"].startswith(("0", lesson)):
        return None
    return TAIL.fullmatch(first.string, first.end("id"))


def assignments(firsts: list[re.Match[str]], lesson: str) -> list[Upload]:
    """Where a name has two readings: one id is one person's, and attachment ids lie close."""
    seconds = {first: second_reading(first, lesson) for first in firsts}
    sure = {sender_of(first) for first, second in seconds.items() if second is None}
    near = [int(m["attachment"]) for m in firsts if sender_of(m) in sure and m["attachment"]]
    senders = set(map(sender_of, firsts))
    ids, names = Counter(s.id for s in senders), Counter(s.name for s in senders)

    def distance(match: re.Match[str]) -> int:
        return min(abs(int(match["attachment"] or other) - other) for other in near)

    def is_group(first: re.Match[str], second: re.Match[str]) -> bool:
        if ids[first["id"]] > 1 or first["id"].startswith("0"):
            return True
        if near:
            return distance(second) < distance(first)
        numbered = names[first["name"]] > 1 or second["file"].startswith(lesson)
        return numbered and int(first["id"]) < MOST_GROUPS

    grouped: dict[Sender, bool] = defaultdict(bool)
    for first, second in seconds.items():
        grouped[sender_of(first)] |= bool(second and is_group(first, second))
    found = []
    for first, second in seconds.items():
        readings = [first, second] if second and sender_of(first) not in sure else [first]
        found.append(from_assignment(readings[::-1] if grouped[sender_of(first)] else readings))
    return found


def uploads(entries: Sequence[Entry], lesson: str) -> list[Upload]:
    found, firsts = {}, {}
    names = [(e.name, QUIZ.fullmatch(e.name), CANVAS.fullmatch(e.name)) for e in entries]
    # Either form may occur inside the other. The one that begins first is Canvas's.
    sure = {
        n for n, quiz, usual in names if quiz and (not usual or quiz.end("id") < usual.end("id"))
    }
    all_quiz = bool(sure) and all(quiz for _, quiz, _ in names)
    for name, quiz, usual in names:
        if match := ANONYMOUS.fullmatch(name):
            sender = Sender(f"canvas:{match['id']}", "anon")
            found[name] = Upload(sender.label, [sender], match["file"], late=bool(match["late"]))
        elif quiz and (all_quiz or name in sure):
            found[name] = from_quiz(quiz)
        elif usual:
            firsts[name] = usual
    found |= zip(firsts, assignments(list(firsts.values()), lesson))
    return [found[entry.name] for entry in entries]


def attachment(return_as: str) -> int:
    """Canvas numbers its attachments in the order in which they arrive."""
    match = CANVAS.fullmatch(return_as)
    return int(match["attachment"] or 0) if match else 0


def is_sheet(rows: Rows) -> bool:
    ids = [row[k].strip() for k in columns(rows[0], "id") for row in rows[1:]]
    return bool(ids) and all(value(cell) is not None for cell in ids if cell)


def lines(rows: Rows, lesson: str, wanted: str | None) -> tuple[int, list[Line]]:
    header, *body = rows
    graded = [k for k, title in enumerate(header) if re.search(r"\(\d+\)\s*$", title)]
    column = find_column(header, wanted, named_after(lesson, header, graded))
    [key] = columns(header, "id")
    names = columns(header, "student") or columns(header, "last name", "first name")
    names = names or [k for k in range(key) if k not in graded]  # in another language
    logins = columns(header, *CANVAS_NAMES[2:])
    # "Points Possible", in any language, is the row above the students that holds a number.
    above = itertools.takewhile(lambda row: not row[key].strip(), body)
    most = next(filter(None, (value(row[column]) for row in above)), None)
    found = []
    for row in body:
        if user := row[key].strip().removesuffix(".0"):
            known = [", ".join(cells(row, names)), user, *cells(row, logins)]
            groups = cells(row, columns(header, "group"))
            found.append(Line(row, f"canvas:{user}", known, most, known[2:], groups))
    return column, found


def fits(sender: Sender, line: Line) -> bool:
    return sender.lms == line.lms and agrees(sender.name, line.names[0], least=1)
