"""A static host on loopback, and a student at a browser that can reach nothing else."""

import contextlib
import functools
import gzip
import http.server
import os
import threading
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser import CHROMIUM, FLAGS, PATIENCE

PYODIDE = Path(folder).absolute() if (folder := os.environ.get("HMMCOURSE_PYODIDE")) else None
needs_pyodide = pytest.mark.skipif(not PYODIDE, reason="set HMMCOURSE_PYODIDE to a distribution")
PANEL = "window.jupyterapp?.shell.currentWidget"


class Handler(http.server.SimpleHTTPRequestHandler):
    def end_headers(self):
        self.send_header("Access-Control-Allow-Origin", "*")  # as Pyodide's and GitHub's hosts do
        super().end_headers()

    def copyfile(self, source, outputfile):
        self.server.sent.append(Path(getattr(source, "name", os.devnull)))
        with contextlib.suppress(ConnectionError):
            super().copyfile(source, outputfile)

    def log_message(self, *args):
        pass


@contextlib.contextmanager
def host(root):
    """Its address, and a list that grows by each file that it sends."""
    handler = functools.partial(Handler, directory=root)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        server.sent = []
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", server.sent
        finally:
            server.shutdown()


def megabytes(sent):
    """As they are, and from a host that compresses what it can."""
    content = [path.read_bytes() for path in sent]
    packed = (min(len(data), len(gzip.compress(data, 6))) for data in content)
    return sum(map(len, content)) / 1e6, sum(packed) / 1e6


class Student:
    def __init__(self, page):
        self.page = page

    def sees(self, name):
        """Wait until this notebook is in front and has a kernel."""
        ready = f"{PANEL}?.sessionContext?.session?.kernel && {PANEL}.content.widgets.length > 1"
        self.page.wait_for_function(f"{ready} && {PANEL}.title.label === {name!r}")

    def opens(self, link, name):
        """Follow a link on the start page."""
        self.sees("00_start.ipynb")
        self.page.get_by_role("link", name=link, exact=True).click()
        self.sees(name)

    def turns_to(self, name):
        self.page.get_by_role("tab", name=name).click()
        self.sees(name)

    def cell(self, words):
        """The first code cell that holds these words, scrolled into view."""
        index = self.page.evaluate(
            f"""async words => {{
                const notebook = {PANEL}.content;
                const index = notebook.widgets.findIndex(({{ model }}) =>
                    model.type === "code" && model.sharedModel.source.includes(words));
                notebook.activeCellIndex = index;
                await notebook.scrollToItem(index, "center");
                return index;
            }}""",
            words,
        )
        assert index >= 0, f"no cell holds {words}"
        return self.page.locator(f'.jp-Notebook:visible [data-windowed-list-index="{index}"]')

    def run(self, words, code=None):
        """Run a cell, after typing `code` over it. Returns its output."""
        cell = self.cell(words)
        cell.locator(".cm-content").click(position={"x": 5, "y": 5})
        if code:
            self.page.keyboard.press("ControlOrMeta+a")
            self.page.keyboard.insert_text(code)
        self.page.keyboard.press("ControlOrMeta+Enter")
        return cell.locator(".jp-Cell-outputArea")

    def waits_for_autosave(self):
        self.page.wait_for_function(f"!{PANEL}.context.model.dirty")


@contextlib.contextmanager
def student(profile):
    """With a profile on disk, since a private window has a cache too small for Pyodide."""
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch_persistent_context(
            profile, executable_path=CHROMIUM, args=FLAGS, viewport={"width": 1300, "height": 1000}
        )
        browser.set_default_timeout(PATIENCE)
        try:
            yield Student(browser.pages[0])
        finally:
            browser.close()
