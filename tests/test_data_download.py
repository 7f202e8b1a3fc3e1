"""Where files come from, against a loopback server that behaves well and badly."""

import hashlib
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from hmmcourse import data
from hmmcourse.data import catalogue, command, download
from hmmcourse.data.catalogue import DATA_SETS, File

BODY = "1\tŽluťoučký\t_\tADJ\tAA\t_\t0\troot\t_\t_\n\n".encode() * 50
FILES = tuple(
    File(f"{part}.conllu", f"pinned/{part}.conllu", hashlib.sha256(BODY).hexdigest())
    for part in ("train", "dev", "test")
)


class Handler(BaseHTTPRequestHandler):
    def do_HEAD(self):
        self.server.requests.append(("HEAD", self.path))
        if self.server.fault == "silent":
            self.server.finished.wait()
        else:
            self.send_response(200)
            self.end_headers()

    def do_GET(self):
        self.server.requests.append(("GET", self.path))
        fault = self.server.fault if self.path.endswith(self.server.faulty_file) else None
        if fault == "missing":
            self.send_error(404)
            return
        self.send_response(200)
        if fault != "cut off, no length":
            self.send_header("Content-Length", str(len(BODY)))
        self.end_headers()
        if fault == "corrupt":
            self.wfile.write(BODY.replace(b"ADJ", b"ADV"))
        else:
            self.wfile.write(BODY[:100] if fault else BODY)
        if fault == "stalling":
            self.server.finished.wait()

    def log_message(self, *args):
        pass


@pytest.fixture(autouse=True)
def server(monkeypatch, tmp_path):
    """Stands in for the real host, which no test here can therefore reach."""
    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    server.requests, server.fault, server.faulty_file = [], None, ""
    server.finished = threading.Event()
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    monkeypatch.setattr(catalogue, "HOST", f"http://127.0.0.1:{server.server_port}")
    monkeypatch.setattr(download, "_unreachable", set())
    monkeypatch.setitem(DATA_SETS, "ewt", DATA_SETS["ewt"]._replace(files=FILES))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("HMMCOURSE_DATA", "")
    monkeypatch.setenv("HMMCOURSE_CACHE", str(tmp_path / "my caché"))
    monkeypatch.delenv("HMMCOURSE_OFFLINE", raising=False)
    yield server
    server.finished.set()
    server.shutdown()
    server.server_close()


def fill(folder, body=BODY):
    folder.mkdir(exist_ok=True)
    for file in FILES:
        (folder / file.name).write_bytes(body)
    return folder


def cached():
    return {path.name: path.read_bytes() for path in data.cache_dir().iterdir()}


def test_download_is_cached_with_a_progress_bar(server, capsys, tmp_path):
    corpus = data.load("ewt-dev", tags="upos")
    assert not corpus.stand_in and corpus.tagged[0] == [("Žluťoučký", "ADJ")]
    assert cached() == {file.name: BODY for file in FILES}
    assert ("GET", "/pinned/dev.conllu") in server.requests
    out, err = capsys.readouterr()
    assert "100%" in err and out == "" and str(tmp_path) not in err


@pytest.mark.parametrize(
    "fault", ["cut off", "cut off, no length", "corrupt", "missing", "stalling"]
)
def test_bad_download_is_not_kept(server, fault, monkeypatch, capsys, tmp_path):
    server.fault = fault
    if fault == "stalling":
        monkeypatch.setattr(download, "STALL", 0.2)
    assert data.load("ewt-train").stand_in
    assert cached() == {}
    out = capsys.readouterr().out
    assert "stand-in" in out and str(tmp_path) not in out


def test_one_bad_part_makes_every_part_a_stand_in(server, capsys):
    server.fault, server.faulty_file = "corrupt", "test.conllu"
    assert [part.stand_in for part in data.splits("ewt")] == [True] * 3
    assert set(cached()) == {"train.conllu", "dev.conllu"}
    assert capsys.readouterr().out.count("test.conllu was damaged") == 1


def test_silent_host_is_waited_for_once(server, monkeypatch):
    server.fault = "silent"
    monkeypatch.setattr(download, "PATIENCE", 0.5)
    assert data.load("ewt-train").stand_in and data.load("brown").stand_in
    assert all(request == ("HEAD", "/pinned/train.conllu") for request in server.requests)


def test_refused_connection(monkeypatch, capsys):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        monkeypatch.setattr(catalogue, "HOST", f"http://127.0.0.1:{unheard.getsockname()[1]}")
        assert data.load("ewt-train").stand_in
    assert "hmmcourse data --fetch ewt" in capsys.readouterr().out


def test_offline_forbids_only_downloading(server, monkeypatch):
    monkeypatch.setenv("HMMCOURSE_OFFLINE", "1")
    fill(data.cache_dir())
    assert not data.load("ewt-train").stand_in
    assert data.load("brown").stand_in
    assert server.requests == []


def test_mirror_comes_first(server, monkeypatch, tmp_path):
    monkeypatch.setenv("HMMCOURSE_DATA", str(fill(tmp_path / "mirror")))
    assert not data.load("ewt-train").stand_in
    assert server.requests == [] and cached() == {}


def test_damaged_mirror_is_passed_over_and_left_alone(monkeypatch, tmp_path, capsys):
    mirror = fill(tmp_path / "mirror", BODY[: len(BODY) // 2])
    monkeypatch.setenv("HMMCOURSE_DATA", str(mirror))
    assert len(data.load("ewt-train").sentences) == 50
    assert "train.conllu in the HMMCOURSE_DATA folder is damaged" in capsys.readouterr().out
    assert len(list(mirror.iterdir())) == 3


def test_damaged_cache_is_replaced():
    fill(data.cache_dir(), BODY[:100])
    assert not data.load("ewt-train").stand_in
    assert set(cached().values()) == {BODY}


def test_unusable_cache_folder(monkeypatch, tmp_path, capsys):
    (tmp_path / "file").touch()
    monkeypatch.setenv("HMMCOURSE_CACHE", str(tmp_path / "file" / "cache"))
    assert data.load("ewt-train").stand_in
    assert "cache folder cannot be written" in capsys.readouterr().out


def test_command_lists_without_fetching(server, capsys):
    assert command.run([], fetch=False) == 0
    out = capsys.readouterr().out
    assert all(data_set.licence in out for data_set in DATA_SETS.values())
    assert "not downloaded" in out and server.requests == []


def test_command_fetches(capsys):
    assert command.run(["ewt-dev", "pydoc"], fetch=True) == 0
    assert len(cached()) == 3 and str(data.cache_dir()) in capsys.readouterr().out


def test_command_reports_failures(server, capsys):
    server.fault = "missing"
    assert command.run(["ewt"], fetch=True) == 1
    assert "404" in capsys.readouterr().out
    assert command.run(["braun"], fetch=True) == 2
    assert "brown" in capsys.readouterr().err
