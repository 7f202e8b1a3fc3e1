"""The experiments on text in other scripts, and on very little of it."""

import pytest
from matplotlib import font_manager

from autograder.answers import load
from hmmcourse.own_text import is_english, is_word, plain_letters, warn_if_few, width
from hmmcourse.plots import fonts
from hmmcourse.plots.style import canvas, png

GREEK = [
    "Ο",
    "μύλος",
    "ήταν",
    "δίπλα",
    "στο",
    "ποτάμι",
    ".",
    "Τα",
    "παιδιά",
    "έπαιζαν",
    "στην",
    "αυλή",
    ".",
]
HINDI = ["नदी", "किनारे", "पुरानी", "चक्की", "थी", "।"]


@pytest.mark.parametrize(
    "tokens, letters",
    [
        (["Přišel", ",", "İki", "3rd", "kız"], "prisel iki rd kiz"),
        ([*GREEK[:7], "OK"], "ο μυλος ηταν διπλα στο ποταμι"),
        (HINDI, "नदी किनारे पुरानी चक्की थी"),
        (["Straße", "Łódź"], "straße łodz"),
        (["猫", "が", "パン", "。"], "猫 か ハン"),
        (["3", "?"], ""),
    ],
)
def test_a_text_keeps_its_own_alphabet(tokens, letters):
    assert plain_letters(tokens) == letters


def test_a_model_of_greek_predicts_greek_better_than_one_of_english():
    lesson, greek = load("02_entropy"), plain_letters(GREEK)
    texts = {"own": greek[:30], "English": "the mill stood by the river"}
    alphabet = "".join(set(greek + texts["English"]))
    bits = {
        name: lesson.cross_entropy(lesson.letter_models(text, alphabet)[0], greek[30:])
        for name, text in texts.items()
    }
    assert bits["own"] < bits["English"]


def test_words_keep_their_combining_marks():
    assert all(map(is_word, [*HINDI[:-1], "தமிழ்", "می\u200cروم", "cafe\u0301", "tea"]))
    assert not any(map(is_word, ["।", "", "3rd", "e-mail", "\u0301", "नदी2"]))
    pairs = load("05_collocations").window_pairs(HINDI, 1, 1)
    assert len(load("05_collocations").content_pairs(pairs, {"थी"})) == 3


def test_columns_allow_for_marks_and_wide_characters():
    assert [width(word) for word in ("tea", "cafe\u0301", "猫")] == [3, 4, 2]


def test_notices(capsys):
    assert is_english(["the", "cat", "sat"]) and not is_english(GREEK)
    warn_if_few(20_000, 20_000, "tokens")
    warn_if_few(13, 20_000, "tokens in greek.txt")
    assert capsys.readouterr().out.startswith("Note: only 13 tokens in greek.txt.")


def labelled(title):
    fig, ax = canvas(1, 1)
    ax.set_title(title)
    return fig


def test_a_figure_with_boxes_names_a_font(monkeypatch, capsys, recwarn):
    monkeypatch.setattr(font_manager, "findSystemFonts", list)
    png(lambda: labelled(GREEK[1]))
    assert capsys.readouterr().out == ""
    png(lambda: labelled(HINDI[0]))
    assert "Noto Sans Devanagari" in capsys.readouterr().out and not recwarn


def test_a_figure_falls_back_on_an_installed_font(monkeypatch, capsys):
    stix, letter = font_manager.findfont("STIXGeneral"), "\N{MATHEMATICAL FRAKTUR SMALL A}"
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: [str(stix)])
    assert fonts.families_with({letter}) == ["STIXGeneral"]
    png(lambda: labelled(letter))
    assert capsys.readouterr().out == ""
