"""Filling the instructor's own sheet, as the LMS writes it and as Excel saves it."""

import pytest

from tests.grading.classroom import Classroom
from tests.grading.submissions import FULL, LESSON, NAME, solved, zipped

pytestmark = pytest.mark.xdist_group("export")
TOTAL = FULL + 2.5
CANVAS = """\
Student|ID|SIS User ID|SIS Login ID|Section|HW 2: entropy (71)|HW 8: Viterbi (72)|Current Score
    Points Possible|||||100.00|100.00|(read only)
"Nová, Žofie"|1|0071|znova|A|91.50|{}|91.50
"Li, Sam"|2|0072|sli|A|||
"Li, Sam"|3|0073|sli2|A|||
"Absent, Al"|4|0074|al|A|||
"Flat, Flo"|5|0075|flo|A||{}|
"""
MOODLE = """\
Identifier|Full name|Email address|Status|Grade|Maximum Grade|Last modified (grade)|Feedback
Participant 1|Žofie Nová|z@example.org|Submitted|{}|50.00|-|
Participant 9|Flo Flat|flo@example.org|Submitted|{}|50.00|-|
"""
GERMAN = (
    "ID|Vollständiger Name|E-Mail-Adresse|Status|Bewertung|Bestwertung|Zuletzt geändert|Feedback"
)
FORMS = {
    "as written": (",", ".", "\n", "utf-8"),
    "with a BOM": (",", ".", "\r\n", "utf-8-sig"),
    "Czech Excel": (";", ",", "\r\n", "cp1250"),
    "Unicode text": ("\t", ".", "\r\n", "utf-16"),
}


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    room = Classroom(tmp_path_factory.mktemp("export"))
    essay = solved(**{"written-errors": "An answer."})
    names = {f"novažofie_1_11_{NAME}": essay, f"lisam_2_12_{NAME}": essay}
    names |= {f"lisam_3_13_{NAME}": b"{", f"gone_8_18_{NAME}": solved(), "flo.ipynb": solved()}
    names |= {f"Žofie Nová_1_assignsubmission_file/{NAME}": essay}
    (path := room.root / "d.zip").write_bytes(zipped(names))
    room.grade(path=path)
    room.mark_by_hand("novažofie_1", errors=2.5)
    room.mark_by_hand("Žofie Nová_1", errors=2.5)
    return room


def saved(text, delimiter=",", mark=".", newline="\n", encoding="utf-8"):
    text = text if delimiter == "," else text.replace('"', "")
    text = text.replace(".5", f"{mark}5").replace(".0", f"{mark}0").replace(".2", f"{mark}2")
    return text.replace("|", delimiter).replace("\n", newline).encode(encoding)


def export(room, sheet, *options, status=0):
    (path := room.root / "sheet.csv").write_bytes(sheet)
    (upload := room.root / "grades" / f"{LESSON}-upload.csv").unlink(missing_ok=True)
    printed = room.run("export", LESSON, path, *options, status=status)
    assert path.read_bytes() == sheet
    return upload.read_bytes() if upload.exists() else None, printed


@pytest.mark.parametrize("form", FORMS)
def test_canvas_changes_only_in_the_grades(room, form):
    upload, printed = export(room, saved(CANVAS.format("", ""), *FORMS[form]))
    assert upload == saved(CANVAS.format(TOTAL, FULL), *FORMS[form])
    for words in ["pending:\n  lisam_2", "No mark:\n  lisam_3", "  gone_8", ":\n  Absent, Al"]:
        assert words in printed


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("header", [MOODLE.partition("\n")[0], GERMAN], ids=["English", "German"])
def test_moodle_is_scaled_to_its_maximum(room, form, header):
    sheet = header + "\n" + MOODLE.partition("\n")[2]
    sheet = sheet.replace("Participant", "Teilnehmer/in") if header == GERMAN else sheet
    upload, printed = export(room, saved(sheet.format("", ""), *FORMS[form]))
    assert upload == saved(sheet.format(f"{TOTAL / 2:g}", f"{FULL / 2:g}"), *FORMS[form])
    assert "scaled from 100 points to the sheet's 50" in printed


def test_a_grade_already_in_the_sheet_is_kept_unless_asked(room):
    sheet = saved(CANVAS.format("EX", "12"))
    upload, printed = export(room, sheet)
    assert upload == sheet and f"flo: 12, not {FULL}" in printed
    assert export(room, sheet, "--overwrite")[0] == saved(CANVAS.format(TOTAL, FULL))


def test_an_unclear_column_must_be_named(room):
    text = CANVAS.replace("HW 8: Viterbi", "Homework 3")
    assert "--column" in export(room, saved(text.format("", "")), status=2)[1]
    upload, _ = export(room, saved(text.format("", "")), "--column", "homework 3")
    assert upload == saved(text.format(TOTAL, FULL))


@pytest.mark.parametrize(
    "sheet, words",
    [(b"", "empty"), (b"PK\x03\x04", "workbook"), (b"a,b\n1,2", "neither"), (b'a,"b\n', "line")],
)
def test_a_bad_sheet_is_named(room, sheet, words):
    upload, printed = export(room, sheet, status=2)
    assert upload is None and "sheet.csv" in printed and words in printed


@pytest.mark.parametrize(
    "row, share, words",
    [("Puntos posibles|||||100.00|50.00|", 0.5, "scaled"), ("|||||||", 1, "gives no maximum")],
)
def test_canvas_maximum_in_another_language_or_missing(room, row, share, words):
    text = CANVAS.replace(CANVAS.splitlines()[1], row)
    upload, printed = export(room, saved(text.format("", "")))
    assert upload == saved(text.format(f"{TOTAL * share:g}", f"{FULL * share:g}"))
    assert words in printed
