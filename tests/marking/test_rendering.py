"""Model-written answers, as the marking page, the feedback and Formgrader show them."""

import re

import pytest
from bs4 import BeautifulSoup
from nbconvert.filters.markdown_mistune import markdown2html_mistune

from autograder.rendering import inert, render, revive
from hmmcourse.notebook.cells import role
from tests.course import LESSONS, solution

PNG = (
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk"
    "YPhfDwAChwGA60e6kgAAAABJRU5ErkJggg=="
)
DATA = f"data:image/png;base64,{PNG}"
ATTACHED = {"a.png": {"image/png": PNG}, "my é.png": {"image/png": [PNG[:40] + "\n", PNG[40:]]}}


def in_formgrader(text, attachments=None):
    return markdown2html_mistune(inert(text, attachments))


def revived(text, attachments=None):
    return revive(inert(text, attachments))


@pytest.fixture(params=[render, in_formgrader, revived])
def shown(request):
    return lambda *args: BeautifulSoup(str(request.param(*args)), "html.parser")


@pytest.mark.parametrize(
    "text",
    [
        "<s> the cat </s>",
        "<s>\nthe <unk> cat\n</s>",
        "p(w | <s>, <s>) and <UNK>, <b>, <a>",
        "if a<b and c>d then <b and c>",
        "<script>alert(1)</script>",
        "<!-- an aside -->",
        "it costs $5",
    ],
)
def test_no_word_is_lost_as_a_tag(shown, text):
    assert shown(text).text.strip() == text


@pytest.mark.parametrize(
    "text, display",
    [
        (r"so $a_1 * b_2 * c$ holds", "inline"),
        (r"so $ a_1 $, and 2$x$3", "inline"),
        (r"so \\(a_1\\)", "inline"),
        (r"so \\[a_1\\]", "block"),
        ("so $$a_1$$ holds", "block"),
        ("so\n$$\na_1\n- b\n=\nc\n$$\nholds", "block"),
        ("\\begin{equation}a_1\\end{equation}", "block"),
        ("\\begin{align}\na_1 &= b \\\\\n&= c\n\\end{align}", "block"),
        (r"$$\begin{aligned}a_1 &= b \\ &= c\end{aligned}$$", "block"),
        (r"$$a_1 = \begin{cases}1 & x \\ 0 & y\end{cases}$$", "block"),
    ],
)
def test_maths_as_jupyter_writes_it(shown, text, display):
    page = shown(text)
    assert page.math["display"] == display and page.msub.text == "a1"
    assert not re.search(r"[$\\&]", page.text) and not page.select("em, li, h1, code")


def test_maths_in_a_table_and_tokens_in_maths(shown):
    page = shown("| p | n |\n|---|--:|\n| $p(a|\\text{<s>}) < 1$ | 2 |")
    assert [cell.text for cell in page.select("td")] == ["p(a|<s>)<1", "2"]
    assert page.select("td")[1]["align"] == "right"


@pytest.mark.parametrize(
    "text, typed",
    [
        ("`$a` and `$b`", "$a and $b"),
        ("```\n$a$\n\n$b$\n```", "$a$\n\n$b$"),
        ("    $a$", "$a$"),
        (r"\$1 or \$2", "$1 or $2"),
        ("$1\n\n$2", "$1\n$2"),
        ("$a_1_2^$", "$a_1_2^$"),
        (r"$\def\a{\a\a}\a$", r"$\def\a{\a\a}\a$"),
        ("\ufdd07\ufdd1 &#xFDD0;7&#64977;", "7 7"),
    ],
)
def test_what_is_not_maths_stays_as_typed(shown, text, typed):
    assert shown(text).text.strip() == typed


@pytest.mark.parametrize(
    "text",
    [
        "![a.png](attachment:a.png)",
        "![](attachment:my%20%C3%A9.png)",
        "![](<attachment:my é.png>)",
        "![plot (1)](attachment:my é.png 'title')",
        '<img src="attachment:a.png" width=300>',
        f"![image.png]({DATA})",
        f"![image.png]({DATA[:50]}\n{DATA[50:]})",
        f"<center><IMG SRC='{DATA}' /></center>",
        f"![][one]\n\n[one]: <{DATA}>",
        f"![][one]\n\n[one]: {DATA}\nThe end",
    ],
)
def test_pictures_as_editors_store_them(shown, text):
    assert [picture["src"] for picture in shown(text, ATTACHED).select("img")] == [DATA]


@pytest.mark.parametrize("source", ["attachment:gone.png", "a.png", "http://127.0.0.1:9/a.png"])
def test_a_picture_that_is_not_in_the_notebook_is_named(shown, source):
    page = shown(f"![plot]({source})", ATTACHED | {"gone.png": {"image/png": '"><p>'}, "x": 3})
    assert not page.img and "cannot be shown: plot" in page.text


@pytest.mark.parametrize(
    "text",
    [
        "<img src=x onerror=alert(1)>",
        '<div style="background:url(/x)" onclick="alert(1)" id="score">a</div>',
        "</div></div><iframe src=/x></iframe><style>@import '/x'</style><link href=/x>",
        "[a](javascript:alert(1)) <a href='data:text/html,x'>b</a> <a href=/x>c</a>",
        "<svg onload=alert(1)></svg> ![](data:image/svg+xml;base64,PHN2Zy8+)",
        r"$\href{javascript:alert(1)}{a} \style{color:red}{b} \text{<img src=x onerror=a>}$",
        "```\n\n<script>alert(1)</script>\n\n$$\n```\n\n<table background=/x><tr></tr></table>",
        "![<script>$a$](attachment:a.png) <b title='$<script>$'>a</b>",
    ],
)
def test_nothing_runs_or_fetches(shown, text):
    page = shown(text, ATTACHED)
    assert len(page.find_all(recursive=False)) == 1
    assert not page.select("script, style, iframe, link, svg")
    for tag in page.div.find_all():
        assert tag.attrs.keys() <= {"rel", "target", "display", "alt", "src"}
        assert tag.get("src", DATA) == DATA


def test_formatting_in_html_is_kept(shown):
    page = shown("<b>a</b><br>x<sub>1</sub>\n\n<table>\n    <tr><td>*b*</td></tr>\n</table>")
    assert (page.b.text, page.sub.text, page.td.em.text) == ("a", "1", "b")


def test_a_very_long_answer_is_whole():
    assert render("word " * 20_000 + "<end>").count("word") == 20_000


def test_a_picture_is_not_copied_without_limit():
    assert render("![](attachment:a.png)" * 100, ATTACHED).count(DATA) == 3


def test_the_lessons_own_formulas_are_typeset():
    for lesson in LESSONS:
        cells = solution(lesson).cells
        for question, answer in zip(cells, cells[1:]):
            if role(answer) == "written":
                assert not re.search(r"\$|\\[a-z]", render(f"{question.source}\n\n{answer.source}"))
