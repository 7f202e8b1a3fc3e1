"""Every toy, and a reader who plays with one from the keyboard."""

import contextlib
import importlib
import math
import pkgutil

from playwright.sync_api import sync_playwright

import hmmcourse.play
from hmmcourse.play.page import Toy
from tests.browser import CHROMIUM, FLAGS, PATIENCE

MODULES = [
    f"hmmcourse.play.{found.name}" for found in pkgutil.iter_modules(hmmcourse.play.__path__)
]
TOYS = {
    f"{toy.lesson}.{toy.name}": toy
    for module in map(importlib.import_module, MODULES)
    for toy in vars(module).values()
    if isinstance(toy, Toy)
}


@contextlib.contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        yield browser
        browser.close()


class Reader:
    """A toy's page by itself. Controls are found by the names that a screen reader gives them."""

    def __init__(self, browser, width=740):
        self.page, self.errors = browser.new_page(viewport={"width": width, "height": 900}), []
        self.page.set_default_timeout(PATIENCE)
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("console", lambda message: self.errors.append(message.text))

    def open(self, toy):
        self.page.goto("about:blank")
        self.page.set_content(toy.page())
        assert not self.errors
        return self

    def control(self, name):
        return self.page.locator(f'[aria-label^="{name}"], button:text-is("{name}")').first

    def press(self, name, *keys):
        self.control(name).focus()
        for key in keys or ["Enter"]:
            self.page.keyboard.press(key)

    def type(self, name, text):
        self.press(name, "ControlOrMeta+a", "Delete")
        self.page.keyboard.type(text)

    def texts(self):
        pairs = "nodes => nodes.map(node => [node.dataset.name, node.textContent])"
        return dict(self.page.eval_on_selector_all("[data-name]", pairs))

    def says(self):
        return " ".join(self.page.get_by_role("status").all_text_contents())

    def sees(self, expected):
        """Each named number is right to the last digit that is shown."""
        texts = self.texts()
        assert expected
        for name, value in expected.items():
            text = texts[name].replace("−", "-").replace("∞", "inf")
            digits, _, power = text.partition("e")
            places = len(digits.partition(".")[2]) - int(power or 0)
            room = 0.51 * 10.0**-places if "." in digits else 5.1e-4 * abs(value) + 1e-12
            right = (
                float(text) == value or math.isfinite(value) and abs(float(text) - value) <= room
            )
            assert right, f"{name} shows {text} for {value}"
