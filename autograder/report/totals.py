"""The whole course in one table: a row a person, a column a lesson."""

from collections.abc import Mapping

from autograder import report
from autograder.course import CONFIG, Folder
from autograder.grading.standing import Standing
from autograder.lms.names import agrees, plain
from autograder.lms.sheet import as_text, number
from autograder.lms.system import value
from autograder.report.joining import Part, Person, join, parts
from autograder.report.overview import as_csv
from autograder.report.people import PEOPLE, roster, stated
from hmmcourse.notebook import files

EXCUSED = ("ex", "excused")


def cell(person: Person, lesson: str) -> float | str:
    """The lesson's total, or a word for why there is none."""
    if any(part.lesson == lesson and plain(part.grade) in EXCUSED for part in person.parts):
        return "excused"
    found = person.handed_in(lesson)
    if len(found) != 1:
        return "ambiguous" if found or person.doubts else "missing"
    return found[0].status if found[0].total is None else found[0].total


def mean(
    shares: Mapping[str, float], weights: Mapping[str, float], drop: int
) -> tuple[float, list[str]]:
    """The weighted mean in per cent, and the lessons dropped. The last one never is."""
    order = sorted(shares, key=lambda lesson: (shares[lesson], -weights[lesson]))
    drop = min(drop, len(order) - 1)
    earned = sum(shares[lesson] * weights[lesson] for lesson in order[drop:])
    return 100 * earned / sum(weights[lesson] for lesson in order[drop:]), sorted(order[:drop])


def notes(person: Person, lessons: list[str]) -> list[str]:
    found = list(dict.fromkeys(person.doubts + person.remarks))
    for lesson in lessons:
        own = person.handed_in(lesson)
        if len(own) > 1:
            found.append(f"ambiguous: {lesson} has {' and '.join(s.record.student for s in own)}")
        found += [f"{lesson}: {note}" for standing in own for note in standing.to_check]
    for part in person.parts:
        if part.keys and not part.listed and not agrees(part.name, person.name, least=1):
            found.append(f"{part.lesson} came under the name {part.name}; is that a group?")
        if plain(part.grade) not in ("", *EXCUSED) and (part.standing or value(part.grade) != 0):
            grade = part.grade.encode(errors="replace").decode()
            found.append(f"{part.lesson}: the sheet's own grade, {grade}, is not counted")
    return found


def totals(folder: Folder) -> None:
    settings = folder.settings
    if unknown := set(settings.weights) - set(folder.lessons):
        raise ValueError(f"{CONFIG}: there is no lesson {min(unknown)!r}")
    lessons = [lesson for lesson in folder.lessons if any((folder.grades / lesson).glob("*.json"))]
    most: dict[str, float] = {}
    classes: dict[str, list[Standing]] = {}
    for lesson in lessons:
        with report.opened(folder, lesson) as (ledger, task):
            classes[lesson] = list(report.standings(ledger, task))
        most[lesson] = report.points(task, "check", "written")
    course = {s.record.student: s.record.sent_by for own in classes.values() for s in own}
    found: list[Part] = []
    for lesson, students in classes.items():
        found += parts(lesson, students, roster(folder, lesson), stated(folder, lesson), course)
    weights = {lesson: settings.weights.get(lesson, 1) for lesson in lessons if most[lesson]}
    weights = {lesson: weight for lesson, weight in weights.items() if weight}
    if not weights:
        raise ValueError("no lesson that counts has been graded yet")
    rows, listed = [["student", "id", *lessons, "total", "dropped", "notes"]], []
    has_sheets = any(part.listed for part in found)
    for person in sorted(join(found), key=lambda person: (plain(person.name), person.id)):
        marks = {lesson: cell(person, lesson) for lesson in lessons}
        due = [lesson for lesson in weights if marks[lesson] != "excused"]
        scores = {k: 0 if marks[k] == "missing" else marks[k] for k in due}
        shares = {k: score / most[k] for k, score in scores.items() if not isinstance(score, str)}
        total, dropped, said = None, list[str](), notes(person, lessons)
        if has_sheets and not (person.is_listed or person.id or said):
            said.append("in none of the sheets; is that a group?")
        if due and len(shares) == len(due) and not person.doubts:
            total, dropped = mean(shares, weights, settings.drop_lowest)
        own = next((p.standing.record.student for p in person.parts if p.standing), "")
        shown = [mark if isinstance(mark, str) else number(mark) for mark in marks.values()]
        who = [as_text(person.name), as_text(person.id or (own if person.doubts else ""))]
        rows.append([*who, *shown, number(total), " ".join(dropped), as_text("; ".join(said))])
        said += [
            f"{k}: {scores[k]}" for k in scores if k not in shares and scores[k] != "ambiguous"
        ]
        if said:
            listed.append(f"{own or person.name}: {'; '.join(said)}")
    files.write(path := folder.grades / "totals.csv", as_csv(rows))
    print(f"Wrote the totals of {len(rows) - 1} people to {path}")
    if listed:
        print("These need a look:", *listed, sep="\n  ")
    if any("ambiguous" in line or "a group?" in line for line in listed):
        print(f"To say who is who, export those lessons to their sheets, or write {PEOPLE}.")
