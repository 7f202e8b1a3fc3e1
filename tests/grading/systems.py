"""Downloads and sheets as each LMS writes them, for model-written classes."""

import csv
import io
import re
from typing import NamedTuple

from tests.grading.submissions import NAME


class Member(NamedTuple):
    first: str
    last: str
    id: int
    login: str
    group: str = ""
    group_id: int = 0


def as_csv(rows, **form):
    out = io.StringIO()
    csv.writer(out, **form).writerows(rows)
    return out.getvalue()


def canvas_name(member, attachment, file=NAME):
    name = re.sub(r"_(\d+)_", r"\1", member.group or f"{member.last}, {member.first}").lower()
    return "_".join([re.sub(r"\W", "", name), str(member.id), str(attachment), file])


def quiz_name(member, attachment, file=NAME):
    name = f"{member.last}, {member.first}{member.id}".replace(" ", "_").lower()
    return re.sub(r"(?a)[^-\w]", "", name) + f"_question_77_{attachment}_{file}"


def canvas_sheet(members):
    rows = [["Student", "ID", "SIS Login ID", "Section", "Entropy (1)", "HW: Viterbi (2)"]]
    rows.append(["    Points Possible", "", "", "", "100.00", "100.00"])
    return as_csv(rows + [[f"{m.last}, {m.first}", m.id, m.login, "A", "", ""] for m in members])


def canvas_groups(members):
    rows = [[f"{m.first} {m.last}", m.id, m.login, m.group] for m in members]
    return as_csv([["name", "canvas_user_id", "login_id", "group_name"], *rows])


def moodle_name(member, attachment=0, file=NAME):
    name = re.sub(r"[/:'\"]", "", member.group or f"{member.first} {member.last}").replace("_", " ")
    return f"{name}_{member.group_id or member.id}_assignsubmission_file/{file}"


def moodle_sheet(members):
    rows = [["Identifier", "Full name", "Email address", "Group", "Maximum grade", "Grade"]]
    for m in members:
        who = [f"Participant {m.id}", f"{m.first} {m.last}", f"{m.login}@example.org"]
        rows.append([*who, m.group, "100.00", ""])
    return as_csv(rows)


def blackboard_name(member, attachment=0, file=NAME, day=1):
    return f"HW_2_{member.login}_attempt_2027-03-{day:02}-10-30-00" + (
        f"_{file}" if file else ".txt"
    )


def blackboard_receipt(member):
    return f"Name: {member.first} {member.last} ({member.login})\nAssignment: HW_2\n".encode()


def blackboard_sheet(members):
    rows = [["Last Name", "First Name", "Username", "Total [Total Pts: up to 100 Score] |70"]]
    rows[0].append("HW_2 [Total Pts: 100 Score] |71")
    rows += [[m.last, m.first, m.login, "", "Needs Grading"] for m in members]
    return as_csv(rows, delimiter="\t", quoting=csv.QUOTE_ALL).encode("utf-16")


def brightspace_name(member, attachment=0, file=NAME, day=1):
    return f"{member.id}-4242 - {member.first} {member.last} - Mar {day}, 2027 1030 AM/{file}"


def brightspace_sheet(members):
    grade = "Viterbi Points Grade <Numeric MaxPoints:100 Weight:10>"
    rows = [["OrgDefinedId", "Last Name", "First Name", grade, "End-of-Line Indicator"]]
    return as_csv(rows + [[f"#{m.login}", m.last, m.first, "", "#"] for m in members])


# How a file is named, how the sheet is written, and where the grade stands in it.
SYSTEMS = {
    "canvas": (canvas_name, canvas_sheet, -1),
    "quiz": (quiz_name, canvas_sheet, -1),
    "moodle": (moodle_name, moodle_sheet, -1),
    "blackboard": (blackboard_name, blackboard_sheet, -1),
    "brightspace": (brightspace_name, brightspace_sheet, -2),
}
