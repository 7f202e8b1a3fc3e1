"""Which system made a download, judging by all its names. Plain folders are the last resort."""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from autograder.lms import SYSTEMS
from autograder.lms.download import Entry
from autograder.lms.system import Upload

LAYOUTS = (*SYSTEMS, "folders", "single")
HANDED_IN = re.compile(
    r"(?i)(?P<name>.+?)\.(ipynb(\.\w+)?|zip|pdf|html?|py|json|rar|7z|tar|tar\.gz)"
)
# Words in the name of a student's own file or folder, and in that of a whole class's.
WORK = re.compile(
    r"work|home|homework|hw|assignment|lesson|lab|task|project|notebooks?|solutions?|answers?|"
    r"final|draft|copy|of|old|new|latest|backup|untitled|my|mine|v|version|src|code|start|"
    r"hmmcourse|handout|readme|ipynb|checkpoints?|solved|done|fixed"
)
CLASS = re.compile(
    r"(?i)^.{0,2}$|submi|download|class|inbox|student|section|gradebook|hand.?in|^late|^all\b"
)
MOST_COPIES = 3  # more notebooks than this under a single Canvas id are not one person's


def top(entry: Entry) -> str:
    return entry.name.partition("/")[0]


def inside(entry: Entry) -> Entry:
    return entry._replace(name=entry.name.partition("/")[2])


def holds_work(entry: Entry) -> bool:
    return bool(re.search(r"(?i)\.(ipynb(\.\w+)?|zip)$", entry.name))


def is_impersonal(name: str, lessons: Sequence[str]) -> bool:
    """Whether a name such as `work` or `08_viterbi (1).ipynb` says nothing of whose it is."""
    found = HANDED_IN.fullmatch(name)
    said = re.findall(r"[^\W\d_]+|\d{3,}", (found["name"] if found else name).lower())
    topics = {word for lesson in lessons for word in lesson.split("_")}
    return bool(said) and all(word in topics or WORK.fullmatch(word) for word in said)


def systems_of(entries: Sequence[Entry], layout: str | None = None) -> dict[Entry, str]:
    """The system that named each file, for the files that one did."""
    if layout:
        return {e: layout for e in entries if layout in SYSTEMS and SYSTEMS[layout].made(e.name)}
    fits = {e: [name for name, system in SYSTEMS.items() if system.made(e.name)] for e in entries}
    found = {entry: names[0] for entry, names in fits.items() if names}
    canvas = {top(entry) for entry in found if found[entry] == "canvas"}
    others = {top(entry) for entry in found} - canvas
    if 2 * len(canvas) < len(set(map(top, entries)) - others):  # chance likeness, in a few
        return {entry: name for entry, name in found.items() if name != "canvas"}
    if len(canvas) > len(others) == 1:  # one student's own name for their file
        return {entry: "canvas" if "canvas" in fits[entry] else found[entry] for entry in found}
    return found


def uploads(
    entries: Sequence[Entry], lesson: str, layout: str | None = None
) -> dict[Entry, Upload]:
    systems = systems_of(entries, layout)
    found: dict[Entry, Upload] = {}
    for name, system in SYSTEMS.items():
        if own := [entry for entry in systems if systems[entry] == name]:
            found |= dict(zip(own, system.uploads(own, lesson), strict=True))
    return found


def people(entries: Sequence[Entry], lesson: str) -> set[str]:
    return {upload.student for upload in uploads(entries, lesson).values()}


def without_sections(entries: list[Entry], lesson: str) -> list[Entry]:
    """Without the folders that each hold an LMS's download."""
    folders, named = defaultdict(list), systems_of(entries)
    for entry in entries:
        if "/" in entry.name and entry not in named:
            folders[top(entry)].append(inside(entry))
    found = {name: len(people(inner, lesson)) for name, inner in folders.items()}
    if max(found.values(), default=0) < 2:
        return entries
    return [inside(e) if found.get(top(e)) and e not in named else e for e in entries]


def unwrapped(entries: list[Entry], lesson: str, zipped: bool) -> list[Entry]:
    """Without the one folder that holds the whole class, if there is one."""
    while len(set(map(top, entries))) == 1 and "/" in entries[0].name:
        inner = [inside(entry) for entry in entries]
        is_student = any(entry.name.startswith(lesson) for entry in inner)
        if systems_of(entries) or not (systems_of(inner) or (zipped and not is_student)):
            break
        entries = inner
    return without_sections(entries, lesson)


def is_one_student(path: Path, entries: list[Entry], lesson: str, lessons: Sequence[str]) -> bool:
    """Whether this zip or folder is one student's work, and not a class's."""
    elsewhere = (".ipynb_checkpoints", "00_start", *(name for name in lessons if name != lesson))
    tops = {top(e) for e in entries if holds_work(e) and not e.name.startswith(elsewhere)}
    if not 0 < len(tops) < MOST_COPIES or systems_of(entries):
        return False
    if any(system.made(f"{path.name}/x") for system in SYSTEMS.values()):
        return True
    nameless = all(is_impersonal(name, lessons) for name in tops)
    named = not (CLASS.search(path.stem) or is_impersonal(path.name, lessons))
    if path.is_dir():
        return named and tops <= {lesson, f"{lesson}.ipynb"}
    return (nameless or named) if len(tops) == 1 else (nameless and named)


def doubt(entries: list[Entry], named: dict[Entry, Upload], lessons: Sequence[str]) -> str:
    """Why one student might get the files of several people, or nothing."""
    work = [entry for entry in entries if holds_work(entry)]
    senders = {named[entry].senders[0] if entry in named else None for entry in work}
    if len(work) > MOST_COPIES and len(senders) == 1 and (one := senders.pop()):
        return f"all {len(work)} files would be {one.label}'s" if one.system == "canvas" else ""
    folders = defaultdict(set)
    for entry in work:
        if "/" in entry.name and entry not in named:
            folders[top(entry)].add(top(inside(entry)))
    owners = defaultdict(list)
    for folder, names in folders.items():
        for name in names:
            if not is_impersonal(name, [*lessons, *re.findall(r"[^\W\d_]+", folder.lower())]):
                owners[name].append(folder)
    own = {f: sorted(n for n in names if owners[n] == [f]) for f, names in folders.items()}
    crowded = [folder for folder in own if len(own[folder]) > 1]
    if 2 * len(crowded) > len(set(map(top, work))):
        two = " and ".join(own[crowded[0]][:2])
        return f"{crowded[0]} may be one student or several, as it holds {two}"
    return ""
