"""The marking page's server: on loopback, for one token, and for its own page only."""

import asyncio
import contextlib
import html
import json
import os
import secrets
import socket
import threading
import webbrowser
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from sqlalchemy.exc import OperationalError
from tornado import httpserver, netutil, web

from autograder.course import Folder
from autograder.marking.answers import Papers
from autograder.marking.desk import Conflict, Desk
from autograder.rendering import STYLE

PAGE = Path(__file__).with_name("page")
# Named here because Windows' registry can call a script plain text.
TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "X-DNS-Prefetch-Control": "off",
}


class Guarded(web.RequestHandler):
    def set_default_headers(self) -> None:
        for name, value in HEADERS.items():
            self.set_header(name, value)

    def prepare(self) -> None:
        own = f"http://{self.request.host}"  # any port, so that an SSH tunnel works
        local = self.request.host_name in ("127.0.0.1", "localhost")
        if not local or self.request.headers.get("Origin", own) != own:
            raise self.refusal(403, "This server answers only its own page.")

    def demand(self, token: str) -> None:
        if not secrets.compare_digest(token.encode(), self.settings["token"].encode()):
            raise self.refusal(403, "Open the address that `autograder mark` printed.")

    def refusal(self, status: int, why: str) -> web.Finish:
        self.set_status(status)
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        return web.Finish(why)


class Page(Guarded):
    def get(self, name: str) -> None:
        if not name:
            self.demand(self.get_query_argument("token", ""))
        path = PAGE / (name or "index.html")
        if not path.exists():
            raise self.refusal(404, "There is no such file.")
        self.set_header("Content-Type", f"{TYPES[path.suffix]}; charset=utf-8")
        self.write(path.read_bytes())
        if name == "style.css":
            self.write(STYLE)


class Call(Guarded):
    """A method of the desk. The token is in a header: a cookie would go to every local port."""

    def post(self, method: str) -> None:
        self.demand(self.request.headers.get("Authorization", "").removeprefix("token "))
        try:
            result = getattr(self.settings["desk"], method)(**json.loads(self.request.body))
        except Conflict as error:
            raise self.refusal(409, str(error)) from None
        except OperationalError as error:
            raise self.refusal(503, f"The gradebook cannot be used ({error.orig}).") from None
        except (ValueError, KeyError, TypeError, OSError) as error:
            raise self.refusal(400, str(error)) from None
        self.write(result or {})


def listen(folder: Folder, lesson: str, port: int) -> list[socket.socket]:
    """By default a lesson keeps its port, so that a tab left open finds the server again."""
    if not 0 <= port < 2**16:
        raise ValueError(f"there is no port {port}")
    usual = 20_000 + zlib.crc32(os.fsencode(folder.root / lesson)) % 10_000
    try:
        return netutil.bind_sockets(port or usual, "127.0.0.1")
    except OSError as error:
        if port:
            raise ValueError(f"cannot listen on port {port}: {error.strerror}") from None
        return netutil.bind_sockets(0, "127.0.0.1")


def open_privately(address: str, door: Path) -> None:
    """Through a file, since other users of a machine can read a browser's command line."""
    door.unlink(missing_ok=True)
    with open(os.open(door, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w") as file:
        file.write(f'<meta http-equiv="refresh" content="0;url={html.escape(address)}">')
    threading.Thread(target=webbrowser.open, args=[door.as_uri()], daemon=True).start()


async def run(desk: Desk, sockets: list[socket.socket], ready: Callable[[str], Any]) -> None:
    token = secrets.token_urlsafe(24)
    routes: Any = [(r"/api/(state|texts|save)", Call), (r"/(|[a-z]+\.(?:css|js))", Page)]
    # No log is kept, as it would hold the token.
    application = web.Application(routes, desk=desk, token=token, log_function=lambda _: None)
    server = httpserver.HTTPServer(application)
    server.add_sockets(sockets)
    ready(f"http://127.0.0.1:{sockets[0].getsockname()[1]}/?token={token}")
    try:
        await asyncio.Event().wait()
    finally:
        server.stop()


def serve(folder: Folder, lesson: str, port: int = 0, browser: bool = True) -> None:
    """Serve the page until Ctrl-C. Other commands can run meanwhile."""
    papers = Papers(folder, lesson)
    if not papers.questions():
        raise ValueError(f"{papers.source} has no written questions")
    if not any(papers.everyone().values()):
        raise ValueError(f"nothing has been graded for {lesson} yet; run `autograder grade` first")
    door = folder.grades / f".mark-{lesson}.html"

    def ready(address: str) -> None:
        print(f"Marking {lesson} at {address}", flush=True)
        print("Every action is saved at once. Press Ctrl-C to stop.", flush=True)
        if browser:
            open_privately(address, door)

    with folder.gradebook() as gradebook, contextlib.suppress(KeyboardInterrupt):
        desk = Desk(papers, gradebook.engine)
        asyncio.run(run(desk, listen(folder, lesson, port), ready))
    door.unlink(missing_ok=True)
    print(f"\nStopped. `autograder report {lesson}` brings the marks into the tables and feedback.")
