"""What holds for every toy, and for the frame around it."""

import random
import re
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from hmmcourse.play import l01_probability, l07_forward_backward, l12_alignment
from tests.browser import PATIENCE
from tests.course import LESSONS
from tests.play.driving import MODULES, TOYS
from tests.play.pictures import is_current

pytestmark = pytest.mark.xdist_group("play")
each_toy = pytest.mark.parametrize("toy", TOYS.values(), ids=TOYS)
CONTROLS = "button, input:not([aria-hidden]), [tabindex='0']"
TEXTS = ["", " ", "a", "1 2", "the bill", "<b>x</b>", "constructor", "é 語 🙂", "a b " * 9]

# Inside the page, so that hundreds of moves take one call. Each is [control, move, text].
FIDGET = """([selector, moves]) => {
  const keys = ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown", "Home", "End"];
  const main = document.querySelector("main");
  for (const [which, how, text] of moves) {
    const all = document.querySelectorAll(selector), node = all[which % all.length];
    node.focus();
    if (node.nodeName === "BUTTON") node.click();
    else if (node.nodeName === "INPUT") {
      const number = ["", 0, 1, -3, 1e99, 0.5][how];
      const end = [node.min, node.max, node.max / 2][how % 3];
      node.value = { range: end, number, text }[node.type];
      node.dispatchEvent(new Event("input"));
    } else node.dispatchEvent(new KeyboardEvent("keydown", { key: keys[how] }));
    const name = node.getAttribute("aria-label") ?? node.textContent;
    const rubbish = /NaN|undefined|null|false<|Infinity|object /.exec(main.innerHTML);
    if (rubbish) return `${name} shows ${rubbish.input.substr(rubbish.index - 60, 120)}`;
    if (document.activeElement !== node) return `${name} lost the focus`;
  }
}"""


def test_every_lesson_has_a_toy():
    assert {toy.lesson.removeprefix("l") for toy in TOYS.values()} >= set(LESSONS)


def test_importing_them_is_light():
    heavy = "{'matplotlib', 'scipy', 'IPython', 'autograder'} & set(sys.modules)"
    code = f"import sys, {', '.join(MODULES)}; sys.exit(', '.join({heavy}) or None)"
    subprocess.run([sys.executable, "-c", code], check=True)


@each_toy
def test_the_output_is_small_and_self_contained_with_a_current_picture(toy):
    assert is_current(toy), "run: python -m tests.play.pictures"
    bundle = toy.bundle()
    assert sum(map(len, bundle.values())) < 100_000 and len(bundle["text/plain"]) > 40
    assert re.findall(r"https?://[\w.]*", bundle["text/html"]) == ["http://www.w3.org"]


@pytest.mark.long
@each_toy
def test_tab_reaches_every_control_and_each_has_a_name(reader, toy):
    page = reader.open(toy).page
    unnamed = "n => !n.getAttribute('aria-label') && !(n.nodeName == 'BUTTON' && n.textContent)"
    assert page.eval_on_selector_all(CONTROLS, f"all => all.filter({unnamed}).length") == 0
    page.evaluate("reached = new Set(); addEventListener('focusin', e => reached.add(e.target))")
    for _ in range(page.locator(CONTROLS).count()):
        page.keyboard.press("Tab")
    assert page.eval_on_selector_all(CONTROLS, "all => all.every(node => reached.has(node))")
    page.set_viewport_size({"width": 320, "height": 900})
    assert page.evaluate("document.querySelector('main').scrollWidth") <= 320
    page.set_viewport_size({"width": 740, "height": 900})


@pytest.mark.long
@each_toy
def test_extreme_moves_show_no_rubbish_and_reset_undoes_them(reader, toy):
    page, rng = reader.open(toy).page, random.Random(0)
    first = page.locator("main").text_content()
    moves = [[rng.randrange(10**6), rng.randrange(6), rng.choice(TEXTS)] for _ in range(60)]
    assert page.evaluate(FIDGET, [f":is({CONTROLS}):not(.reset)", moves]) is None
    reader.press("Reset")
    assert page.locator("main").text_content() == first


def test_typed_words_stay_text(reader):
    reader.open(l12_alignment.sharpening).type("source 1", "<img/src=x> &amp;")
    assert reader.page.locator("img").count() == 0 and "<img/src=x> la" in reader.texts()
    reader.open(l07_forward_backward.trellis).type("Sentence", "abz")
    assert "“z” is left out. This model knows a, b, c, d." in reader.says()


def test_a_knob_follows_the_pointer(reader):
    page = reader.open(l01_probability.bayes_areas).page
    knob, square = reader.control("prior of noun"), page.locator("svg rect").first.bounding_box()
    knob.hover()
    page.mouse.down()
    page.mouse.move(square["x"] + square["width"] / 4, square["y"], steps=3)
    page.mouse.up()
    page.mouse.move(0, 0)
    assert knob.get_attribute("aria-valuenow") == "0.2"
    reader.sees({"noun": 0.06 / 0.38})


@pytest.mark.parametrize("scripts", [True, False])
def test_the_frame_replaces_the_picture_only_where_scripts_run(browser, scripts):
    toy = l07_forward_backward.trellis
    expect.set_options(timeout=PATIENCE)
    with browser.new_context(java_script_enabled=scripts) as context:
        page = context.new_page()
        page.set_content(toy.bundle()["text/html"])
        expect(page.locator("iframe")).to_be_visible(visible=scripts)
        expect(page.get_by_alt_text(toy.alt)).to_be_visible(visible=not scripts)
        if scripts:
            inside = page.locator("iframe").content_frame
            inside.get_by_label("Sentence").fill("d d")
            page.evaluate("document.body.append(document.querySelector('div'))")  # reloads it
            expect(inside.get_by_label("Sentence")).to_have_value("d d")
            page.evaluate("document.body.style.color = 'white'")
            expect(inside.locator("html")).to_have_class("dark")
            height = inside.locator("main").evaluate("main => main.offsetHeight")
            expect(page.locator("iframe")).to_have_css("height", f"{height}px")
