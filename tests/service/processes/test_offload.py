"""Workbooks, plots and uploads share a few children."""

import os
import signal
import socket
import sys
from contextlib import ExitStack, suppress
from pathlib import Path

import pytest

from clupea.processes import scratch
from support.processes import eventually, is_alive, post

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")


@pytest.fixture
def temporary(sqlite_site):
    folder = sqlite_site.folder / "temporary"
    folder.mkdir()
    sqlite_site.variables["TMPDIR"] = str(folder)
    return folder


def writers(folder):
    """The processes that have a file open in the folder."""
    found = set()
    for link in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            if any(each.readlink().is_relative_to(folder) for each in (link / "fd").iterdir()):
                found.add(int(link.name))
    return found


def endless_downloads(stack, server, temporary, count):
    """Asks for workbooks, and freezes each child that starts on one."""
    run, frozen = post(server.http, {"years": 100_000}), set()
    for _ in range(count):
        connection = stack.enter_context(socket.create_connection(("127.0.0.1", server.port)))
        connection.sendall(
            f"GET /v1/runs/{run['id']}/result.xlsx HTTP/1.1\r\nHost: localhost\r\n\r\n".encode()
        )

    def freeze():
        for pid in writers(temporary) - frozen - {server.pid}:
            os.kill(pid, signal.SIGSTOP)
            frozen.add(pid)
        return len(frozen) >= min(count, 2)

    eventually(freeze)
    return frozen


def test_workbooks_leave_a_child_for_others_and_stop_when_nobody_waits(sqlite_site, temporary):
    server = sqlite_site.serve(slots=0)
    with ExitStack() as stack:
        children = endless_downloads(stack, server, temporary, 5)
        assert server.http.get(post(server.http, {})["plots"][0]["href"]).status_code == 200
        assert server.http.post("/v1/datasets", content=b"a,b\n" + b"1,2\n" * 20_000).status_code == 201
        assert not any(event.get("path", "").endswith(".xlsx") for event in server.events())
    eventually(lambda: not any(map(is_alive, children)))
    eventually(lambda: not any(temporary.iterdir()))
    assert server.http.get(f"/v1/runs/{post(server.http, {})['id']}/result.xlsx").status_code == 200


def test_sigterm_during_an_export_ends_the_server_and_leaves_no_file(sqlite_site, temporary):
    server = sqlite_site.serve(slots=0)
    with ExitStack() as stack:
        children = endless_downloads(stack, server, temporary, 1)
        assert server.end(signal.SIGTERM) == 0
    assert not any(map(is_alive, children))
    assert list(temporary.iterdir()) == []


def test_what_a_killed_server_left_is_removed_once_it_is_old(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    old, young, foreign = (tmp_path / name for name in (f"{scratch.PREFIX}a", f"{scratch.PREFIX}b", "other"))
    for folder in (old, young, foreign):
        folder.mkdir()
        (folder / "sheet").touch()
    for folder in (old, foreign):
        os.utime(folder, (0, 0))
    scratch.remove_older_than(600)
    assert set(tmp_path.iterdir()) == {young, foreign}
