"""What HTTP itself asks of a server (RFC 9110)."""

from contextlib import closing
from http.client import HTTPConnection

import pytest

from support.processes import post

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
        ("/v1/runs/any", "GET, HEAD, DELETE"),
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
def test_a_patch_sent_with_upgrade_is_not_lost_unseen(http, chunked):
    patch = b'{"fish": 5}'
    with closing(HTTPConnection(http.base_url.host, http.base_url.port)) as connection:
        connection.request("POST", EXAMPLE, iter([patch]) if chunked else patch, UPGRADE)
        reply = connection.getresponse()
        assert reply.status == 400 or b'"start":5.0' in reply.read()


def test_a_length_may_have_any_number_of_leading_zeros(http):
    with closing(HTTPConnection(http.base_url.host, http.base_url.port)) as connection:
        connection.request("POST", RUNS, b"{}", {"Content-Length": "0" * 5000 + "2"})
        assert connection.getresponse().status == 201


def test_a_label_keeps_its_letters_or_is_refused(http):
    assert http.post(f"{RUNS}?label=str%C3%B6mming", json={}).json()["label"] == "strömming"
    assert http.post(f"{RUNS}?label=str%F6mming", json={}).status_code == 400
