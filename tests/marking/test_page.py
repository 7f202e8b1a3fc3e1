"""`autograder mark` as a command, and its page in Chromium."""

import http.client
import socket
from urllib.parse import urlsplit

import psutil
import pytest
from playwright.sync_api import expect, sync_playwright

from autograder.course import Folder, init
from autograder.marking import serve
from benchmarks.marking import LESSON, served
from tests.browser import CHROMIUM, FLAGS, PATIENCE, needs_chromium
from tests.marking.sample import PROSE, in_formgrader, stored


@pytest.fixture
def browser():
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        context = chromium.new_context(viewport={"width": 1366, "height": 700})
        context.set_default_timeout(PATIENCE)
        errors = []
        context.on("weberror", lambda error: errors.append(error.error))
        yield context
        chromium.close()
    assert errors == []


def opened(browser, address):
    page = browser.new_page()
    page.goto(address)
    press(page)
    return page


def press(page, *keys):
    """Each key when the answer is there to be read, and then wait for all to be saved."""
    for key in keys:
        expect(page.locator("#answer")).not_to_have_text("Loading…")
        page.keyboard.press(key)
    expect(page.locator("#saved")).to_have_text("Saved")
    expect(page.locator("#answer")).not_to_have_text("Loading…")


def go_to(page, words):
    for _ in range(7):
        if words in page.inner_text("#answer"):
            return
        press(page, "ArrowRight")
    raise AssertionError(f"no answer says {words!r}")


@needs_chromium
def test_a_class_is_marked_from_the_keyboard(folder, browser):
    asked = []
    browser.on("request", lambda request: asked.append(request))
    with served(folder.root) as (address, _):
        page = opened(browser, address)
        go_to(page, "After <s> the")
        assert page.locator("#answer :is(math, table)").count() == 3
        page.wait_for_function("() => [...document.images].every(image => image.naturalWidth)")
        assert page.locator("#answer img").count() == 2 and page.title() == f"Marking {LESSON}"
        press(page, "1", "3", "4", "4", "c")
        page.keyboard.type("See <s> 1")
        press(page, "Enter")
        go_to(page, "A fixed count")
        assert page.evaluate("answer.scrollHeight <= answer.clientHeight")
        press(page, "a", "-", "x", "z", "Enter")
        expect(page.locator("#who")).to_contain_text("2 identical")
        assert "ann" not in page.inner_text("#who")
        press(page, "n", "2", "q")
        expect(page.locator("#who")).to_contain_text("ann")
        assert stored(folder, "ann") == stored(folder, "bob") == (2, False, "See <s> 1")
        assert (stored(folder, "cat")[0], stored(folder, "dan")[0]) == (3, 5.5)

        press(page, "Enter")  # on to the question whose rubric is prose
        press(page, "4", ".", "5", "Enter", "7", "Enter", "Backspace", "4", "Enter", "0", "Enter")
        expect(page.locator("#notice")).to_contain_text("All marked")
        scores = [stored(folder, student, PROSE)[0] for student in ("ann", "bob", "cat")]
        assert sorted(scores) == [0, 4, 4.5]

        press(page, "[", "m")
        page.get_by_label("Points").nth(1).fill("1,5")
        expect(page.locator("#effect")).to_contain_text("3 marks will change")
        press(page, "Enter")
        assert [stored(folder, student)[0] for student in ("ann", "cat", "dan")] == [1.5, 3, 5]
        page.on("dialog", lambda dialog: dialog.accept("Reworded"))
        page.locator("[data-reword]").click()
        press(page)
        assert stored(folder, "cat")[2] == stored(folder, "bob")[2] == "Reworded"
        assert page.evaluate("document.documentElement.scrollHeight <= innerHeight")
    assert sum(request.is_navigation_request() for request in asked) == 1
    assert {urlsplit(request.url).netloc for request in asked} == {urlsplit(address).netloc}
    assert not any(request.url.endswith("/x") for request in asked)


@pytest.mark.long
@needs_chromium
def test_a_kill_and_a_second_tab_lose_nothing(folder, browser):
    with served(folder.root) as (address, server):
        first = opened(browser, address)
        go_to(first, "A fixed count")
        press(first, "1")
        first.route("**/api/state", lambda route: None)  # this tab hears no news from now on
        press(first, "c")
        server.kill()
        server.wait()
    first.keyboard.type("Typed after the kill")
    expect(first.locator("#saved")).to_contain_text("not saved")
    assert stored(folder, "dan") == (1, False, None)
    with served(folder.root, "--port", str(urlsplit(address).port)) as (address, _):
        second = opened(browser, address)
        press(first, "Enter")
        assert stored(folder, "dan") == (1, False, "Typed after the kill")
        go_to(second, "A fixed count")
        press(second, "2")
        press(first, "4")
        expect(first.locator("#notice")).to_contain_text("changed in another tab")
        assert stored(folder, "dan")[0] == 3
        in_formgrader(folder, "dan", 6)
        expect(second.locator("#aside")).to_contain_text("set in Formgrader")
        press(second, "1", "z")
        assert stored(folder, "dan")[0] == 6


def test_only_its_own_page_with_the_token_is_answered(folder):
    with served(folder.root) as (address, server):
        url = urlsplit(address)
        key = {"Authorization": url.query.replace("=", " ")}

        def status(path, headers, body="{}"):
            connection = http.client.HTTPConnection(url.netloc)
            connection.request("POST" if "api" in path else "GET", path, body, headers)
            with connection.getresponse() as reply:
                return reply.status

        assert status(f"/?{url.query}", {}) == status("/api/state", key) == 200
        assert status("/api/state", key | {"Origin": f"http://{url.netloc}"}) == 200
        assert status("/", {}) == status("/?token=%C3%A9", {}) == status("/api/state", {}) == 403
        for other in [{"Origin": "http://127.0.0.1:9"}, {"Origin": "null"}, {"Host": "a.invalid"}]:
            assert status("/api/state", key | other) == 403
        assert status("/../server.py", key) == status("/api/question", key) == 404
        assert status("/api/save", key, "[") == status("/api/save", key) == 400
        sockets = psutil.Process(server.pid).net_connections()
        assert {s.laddr.ip for s in sockets if s.status == "LISTEN"} == {"127.0.0.1"}


def test_what_cannot_be_served_is_explained(folder, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(ValueError, match="port"):
        serve(folder, LESSON, taken.getsockname()[1], browser=False)
    init(tmp_path / "new")
    with pytest.raises(ValueError, match="nothing has been graded"):
        serve(Folder.find(tmp_path / "new"), LESSON, browser=False)
