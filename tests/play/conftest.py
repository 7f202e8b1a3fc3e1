import pytest

from tests.browser import CHROMIUM
from tests.play.driving import Reader, chromium


# Not for the session: Playwright cannot be started twice, and other tests start their own.
@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("needs chromium on the path")
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def shared_reader(browser):
    return Reader(browser)


@pytest.fixture
def reader(shared_reader):
    shared_reader.errors.clear()
    yield shared_reader
    assert shared_reader.errors == []
