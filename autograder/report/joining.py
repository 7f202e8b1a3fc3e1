"""Join each person's submissions across the lessons: by id or login, or else by a name that
can be no one else's."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import permutations
from typing import NamedTuple

from autograder.grading.standing import Standing
from autograder.lms import SYSTEMS
from autograder.lms.names import plain, words
from autograder.lms.placing import Given, Placing, Students, place
from autograder.lms.system import Line


class Part(NamedTuple):
    """A person in one lesson."""

    lesson: str
    standing: Standing | None  # None if they are only in the sheet
    name: str
    keys: Sequence[str] = ()  # `<kind>:<value>`, theirs all term
    listed: bool = False  # the name is a sheet's
    grade: str = ""  # the sheet's own, which `export` left as it was
    doubt: str = ""
    stated: bool = False  # in people.csv, which goes before all else


Parts = Iterator[Part]


@dataclass(eq=False)
class Person:
    parts: list[Part]
    doubts: list[str] = field(default_factory=list)  # any leaves them without a total
    remarks: list[str] = field(default_factory=list)

    @property
    def is_active(self) -> bool:
        return any(part.standing for part in self.parts)

    @property
    def is_listed(self) -> bool:
        return any(part.listed for part in self.parts)

    @property
    def name(self) -> str:
        best = max(reversed(self.parts), key=lambda part: part.listed and bool(part.name))
        return best.name or self.id

    @property
    def id(self) -> str:
        keys = [key for part in self.parts for key in part.keys]
        return min(keys, key=lambda key: not key.startswith("login:"), default="").partition(":")[2]

    def handed_in(self, lesson: str) -> list[Standing]:
        own = [part for part in self.parts if part.lesson == lesson]
        own = [part for part in own if part.stated] or own
        return [part.standing for part in own if part.standing]

    def aliases(self) -> set[tuple[str, ...]]:
        names = [part.name for part in self.parts]
        names += [part.standing.record.student for part in self.parts if part.standing]
        keys = [key.partition(":")[2] for part in self.parts for key in part.keys]
        return {words(name) for name in names + keys + [k.partition("@")[0] for k in keys] if name}


def lasting(lms: str, name: str) -> list[str]:
    """Moodle's ids hold for one assignment only, and so do Canvas's anonymous ones."""
    passing = not lms or lms.startswith("moodle:") or (lms.startswith("canvas:") and name == "anon")
    return [] if passing else [lms.casefold()]


def listed(lesson: str, lines: list[Line], placing: Placing, own: Mapping[str, Standing]) -> Parts:
    """The rows of a lesson's sheets, each with the submission of `own` that it gets."""
    whose = {line.lms: student for student, rows in placing.rows.items() for line in rows}
    counts = Counter(login for line in lines for login in set(map(plain, line.logins)))
    for line in lines:
        standing = own.get(student := whose.get(line.lms, ""))
        name = line.names[0].encode(errors="replace").decode()
        keys = [f"login:{login}" for login in map(plain, line.logins) if counts[login] == 1]
        keys += lasting(line.lms, name)
        if standing and len(placing.rows[student]) == 1 and line.system == "brightspace":
            keys += lasting(standing.record.lms, "")  # the sheet does not hold that id
        rivals = placing.disputed.get(line.lms)
        doubt = f"ambiguous: {lesson} may be {rivals}" if rivals else ""
        yield Part(lesson, standing, name, keys, True, "".join(line.cells).strip(), doubt)


def parts(
    lesson: str, students: list[Standing], roster: list[Line], stated: Given, course: Students
) -> Parts:
    """The sheets are matched anew, so what was graded or withdrawn since the export counts."""
    senders = {s.record.student: s.record.sent_by for s in students}
    left = {s.record.student: s for s in students if s.record.student not in stated}
    for system in SYSTEMS:
        if lines := [line for line in roster if line.system == system]:
            placing = place(senders, lines, stated, course)
            yield from listed(lesson, lines, placing, left)
            left = {student: s for student, s in left.items() if student not in placing.rows}
    for standing in students:
        student, (lms, name) = standing.record.student, standing.record.sent_by[0]
        if student in stated:
            yield from (Part(lesson, standing, person, stated=True) for person in stated[student])
        elif student in left:
            yield Part(lesson, standing, name, lasting(lms, name))


def by_keys(found: list[Part]) -> list[Person]:
    owners: dict[str, Person] = {}
    for part in found:
        same = dict.fromkeys(owners[key] for key in part.keys if key in owners)
        person = Person([*(earlier for other in same for earlier in other.parts), part])
        owners |= {key: person for own in person.parts for key in own.keys}
    return list(dict.fromkeys(owners.values()))


def join(found: list[Part]) -> list[Person]:
    people = by_keys([part for part in found if part.keys])
    known, namesakes = defaultdict(list), defaultdict(list)
    for person in people:
        for alias in person.aliases():
            known[alias].append(person)
    for part in found:
        if part.stated and len(fits := known[words(part.name)]) == 1:
            fits[0].parts.append(part)
        elif not part.keys:
            namesakes[plain(part.name)].append(part)
    for name, own in namesakes.items():
        fits = known[words(name)]
        lessons = Counter(part.lesson for part in own if part.standing)
        lessons.update(p.lesson for person in fits for p in person.parts if p.standing)
        listed = Counter(part.lesson for part in own if part.listed)
        if len(fits) > 1 or max([0, *lessons.values(), *listed.values()]) > 1:
            doubt = f"ambiguous: more than one person may be {own[0].name}"
            people += [Person([part], [doubt]) for part in own if part.standing]
            for person in fits:
                if any(part.standing and not person.handed_in(part.lesson) for part in own):
                    person.doubts.append(doubt)
        elif fits:
            fits[0].parts += own
        else:
            people.append(Person(own))
    for person in people:
        person.doubts += [part.doubt for part in person.parts if part.doubt]
    return without_doubles(people)


def may_be_one(person: Person, other: Person) -> bool:
    """Of two namesakes: whether no sheet has had both, and no lasting id parts them."""
    sheets = [{part.lesson for part in one.parts if part.listed} for one in (person, other)]
    keys = [key for one in (person, other) for part in one.parts for key in part.keys]
    return not all(sheets) or (
        sheets[0].isdisjoint(sheets[1]) and all(key.startswith("login:") for key in keys)
    )


def without_doubles(people: list[Person]) -> list[Person]:
    """A sheet may have failed to place someone, or their address may have changed."""
    namesakes, idle = defaultdict(list), set()
    for person in people:
        namesakes[words(person.name)].append(person)
    for person, other in (pair for own in namesakes.values() for pair in permutations(own, 2)):
        if not (person.is_active and may_be_one(person, other)):
            continue
        if not other.is_active:
            idle.add(other)
            person.remarks.append(f"may be {other.id or other.name} of the sheet, who is left out")
        elif person.is_listed and other.is_listed:
            person.doubts.append(
                f"ambiguous: may be {other.id or other.name} under another address"
            )
    return [person for person in people if person not in idle]
