"""What HTTP itself asks of a server (RFC 9110)."""

import json
import re
import shutil
import socket
import subprocess
from contextlib import closing
from http.client import HTTPConnection

import pytest

from support.processes import PATIENCE_SECONDS, post

RUNS = "/v1/models/pond/runs"
EXAMPLE = "/v1/models/pond/examples/small/runs"
# What Java's HttpClient and `curl --http2` add to a request.
UPGRADE = {"Connection": "Upgrade, HTTP2-Settings", "Upgrade": "h2c", "HTTP2-Settings": "AAMAAABk"}


def test_head_is_get_without_the_body(http):
    run = f"/v1/runs/{post(http, {'years': 50_000})['id']}"
    for path in ("/", "/healthz", "/docs", "/v1/runs/none", run, f"{run}/tables/years.csv"):
        head, get = http.head(path), http.get(path)
        assert (head.status_code, head.content) == (get.status_code, b"")
        for name in ("content-type", "content-length"):
            assert head.headers.get(name) == get.headers.get(name)


@pytest.mark.parametrize(
    ("path", "allowed"),
    [
        ("/v1/runs/any", "GET, HEAD, PATCH, DELETE"),
        ("/v1/datasets", "GET, HEAD, POST"),
        ("/sign-in", "GET, HEAD, POST"),
        ("/docs/files/swagger-ui.css", "GET, HEAD"),
        (RUNS, "POST"),
    ],
)
def test_405_names_every_method_of_the_address(http, path, allowed):
    reply = http.put(path)
    assert (reply.status_code, reply.headers["allow"]) == (405, allowed)


@pytest.mark.parametrize("chunked", [False, True])
def test_a_request_to_upgrade_is_ignored(http, chunked):
    with closing(HTTPConnection(http.base_url.host, http.base_url.port)) as connection:
        for fish, padding in [(5, 0), (6, 300_000)]:
            patch = b'{"fish": %d}' % fish + b" " * padding
            connection.request("POST", EXAMPLE, iter([patch]) if chunked else patch, UPGRADE)
            run = json.load(connection.getresponse())
            assert run["summary"]["start"] == fish
            connection.request("GET", f"/v1/runs/{run['id']}", headers=UPGRADE)
            assert json.load(connection.getresponse()) == run


@pytest.mark.parametrize("size", [1, 7, 10_000])
def test_requests_to_upgrade_may_come_in_any_pieces(http, size):
    head = (
        "POST %s HTTP/1.1\r\nHost: localhost\r\nUpgrade: h2c\r\nConnection: %s\r\nContent-Length: 11\r\n\r\n"
    )
    sent = head % (EXAMPLE, "upgrade") + '{"fish": 5}' + head % (EXAMPLE, "upgrade, close") + '{"fish": 6}'
    with socket.create_connection((http.base_url.host, http.base_url.port), PATIENCE_SECONDS) as connection:
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        for first in range(0, len(sent), size):
            connection.sendall(sent[first : first + size].encode())
        with connection.makefile("rb") as replies:
            assert re.findall(rb'"start":(\d)', replies.read()) == [b"5", b"6"]


@pytest.mark.skipif(not shutil.which("javac"), reason="needs Java")
def test_the_default_client_of_java_can_post(server, tmp_path):
    (tmp_path / "Post.java").write_text(
        """import java.net.http.*;
        class Post { public static void main(String[] given) throws Exception {
            var request = HttpRequest.newBuilder(java.net.URI.create(given[0]))
                .POST(HttpRequest.BodyPublishers.ofString(given[1])).build();
            var reply = HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
            System.out.print(reply.body());
        } }"""
    )
    answer = subprocess.check_output(["java", tmp_path / "Post.java", server.url + EXAMPLE, '{"fish": 5}'])
    assert json.loads(answer)["summary"]["start"] == 5


def test_a_length_may_have_any_number_of_leading_zeros(http):
    with closing(HTTPConnection(http.base_url.host, http.base_url.port)) as connection:
        connection.request("POST", RUNS, b"{}", {"Content-Length": "0" * 5000 + "2"})
        assert connection.getresponse().status == 201


def test_a_label_keeps_its_letters_or_is_refused(http):
    assert http.post(f"{RUNS}?label=str%C3%B6mming", json={}).json()["label"] == "strömming"
    assert http.post(f"{RUNS}?label=str%F6mming", json={}).status_code == 400
