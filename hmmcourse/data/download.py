"""Fetch one file, checked against its checksum, and give up soon if there is no network."""

import gzip
import logging
import threading
import zlib
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

from hmmcourse import browser
from hmmcourse.browser.fetching import fetch, is_intact
from hmmcourse.data import catalogue

PATIENCE = 5.0  # seconds to wait for a first answer
STALL = 10.0  # seconds of silence that end a download under way

_unreachable: set[str] = set()  # hosts that are not tried again in this process


class Unavailable(Exception):
    """A file cannot be had. The message says why, and holds no path of the reader's machine."""


def download(file: catalogue.File, folder: Path) -> Path:
    """Put `file` in `folder`. It appears there whole and verified, or not at all."""
    url = f"{catalogue.HOST}/{file.address}"
    if browser.on_site():
        return _through_browser(file, browser.settings()["corpora"].get(file.name, url), folder)
    host = urlsplit(url).netloc
    if host in _unreachable or not _answers_in_time(url):
        _unreachable.add(host)
        raise Unavailable(f"{host} cannot be reached")

    import pooch  # slow to import, and most runs download nothing

    logger = pooch.get_logger()
    level = logger.level
    logger.setLevel(logging.ERROR)  # its messages would put local paths in the notebook
    downloader = pooch.HTTPDownloader(progressbar=True, timeout=STALL, chunk_size=65536)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        pooch.retrieve(url, f"sha256:{file.sha256}", file.name, folder, downloader=downloader)
    except OSError as error:
        if not hasattr(error, "response"):  # only the errors of HTTP requests have one
            raise Unavailable("the cache folder cannot be written to") from error
        if error.response is not None:
            status = error.response.status_code
            raise Unavailable(f"{host} answered {status} for {file.name}") from error
        _unreachable.add(host)
        raise Unavailable(f"the connection to {host} failed") from error
    except ValueError as error:
        raise Unavailable(f"the download of {file.name} was damaged") from error
    finally:
        logger.setLevel(level)
    with suppress(OSError):  # pooch leaves it private, but a class may share the folder
        (folder / file.name).chmod(0o644)
    return folder / file.name


def _through_browser(file: catalogue.File, url: str, folder: Path) -> Path:
    try:
        data = fetch(url, file.name)
    except ConnectionError as error:
        raise Unavailable(str(error)) from None
    with suppress(OSError, EOFError, zlib.error):
        data = gzip.decompress(data)  # a site's copy, unless its host has unpacked it
    if not is_intact(data, file.sha256):
        raise Unavailable(f"the download of {file.name} was damaged")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / file.name).write_bytes(data)
    return folder / file.name


def _answers_in_time(url: str) -> bool:
    """Whether a request ends, well or badly, within PATIENCE.

    A socket's time-out leaves out the look-up of the name and starts afresh for each of the
    host's addresses, so on a network that drops packets it can add up to minutes.
    """
    from http.client import HTTPException
    from urllib.request import Request, urlopen

    def ask() -> None:
        with suppress(OSError, HTTPException):
            urlopen(Request(url, method="HEAD"), timeout=2 * PATIENCE).close()

    thread = threading.Thread(target=ask, daemon=True)
    thread.start()
    thread.join(PATIENCE)
    return not thread.is_alive()
