"""Join each person's submissions across the lessons: by id or login, or else by a name that
can be no one else's."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from autograder.grading.standing import Standing
from autograder.lms.names import plain, words
from autograder.report.people import Listed


class Part(NamedTuple):
    """A person in one lesson."""

    lesson: str
    standing: Standing | None  # None if they are only in the sheet
    name: str
    keys: Sequence[str] = ()  # `<kind>:<value>`, theirs all term
    listed: bool = False  # the name is a sheet's


@dataclass(eq=False)
class Person:
    parts: list[Part]
    doubts: list[str] = field(default_factory=list)  # any leaves them without a total

    @property
    def name(self) -> str:
        best = max(reversed(self.parts), key=lambda part: part.listed and bool(part.name))
        return best.name or self.id

    @property
    def id(self) -> str:
        keys = [key for part in self.parts for key in part.keys]
        return min(keys, key=lambda key: not key.startswith("login:"), default="").partition(":")[2]

    def handed_in(self, lesson: str) -> list[Standing]:
        return [part.standing for part in self.parts if part.lesson == lesson and part.standing]

    def aliases(self) -> set[tuple[str, ...]]:
        names = [part.name for part in self.parts]
        names += [part.standing.record.student for part in self.parts if part.standing]
        keys = [key.partition(":")[2] for part in self.parts for key in part.keys]
        return {words(name) for name in names + keys + [k.partition("@")[0] for k in keys] if name}


def lasting(lms: str, name: str) -> list[str]:
    """Moodle's ids hold for one assignment only, and so do Canvas's anonymous ones."""
    passing = not lms or lms.startswith("moodle:") or (lms.startswith("canvas:") and name == "anon")
    return [] if passing else [lms.casefold()]


def parts(
    lesson: str, students: list[Standing], roster: list[Listed], stated: Mapping[str, list[str]]
) -> Iterator[Part]:
    by_name = {s.record.student: s for s in students if s.record.student not in stated}
    members = Counter(row.student for row in roster)
    for row in roster:
        standing = by_name.get(row.student)
        keys = [f"login:{plain(login)}" for login in row.logins] + lasting(row.lms, row.name)
        if standing and members[row.student] == 1 and row.lms.startswith("brightspace:"):
            keys += lasting(standing.record.lms, "")  # the sheet does not hold that id
        yield Part(lesson, standing, row.name, keys, listed=True)
    for standing in students:
        student, (lms, name) = standing.record.student, standing.record.sent_by[0]
        if student in stated:
            yield from (Part(lesson, standing, person) for person in stated[student])
        elif not members[student]:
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
        if not part.keys:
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
    # One who seems to have sent nothing may be a namesake whom the sheet could not place.
    unplaced = {words(p.name) for p in people if not any(part.listed for part in p.parts)}
    return [
        person
        for person in people
        if any(part.standing for part in person.parts) or words(person.name) not in unplaced
    ]
