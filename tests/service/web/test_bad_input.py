"""Limits, and input that is broken before any model sees it."""

import pytest

from support.processes import post

RUNS = "/v1/models/pond/runs"
BODIES = {
    "cut short": (b'{"fish": ', 400),
    "empty": (b"", 422),
    "no object": (b"[1]", 422),
    "null": (b"null", 422),
    "bad UTF-8": (b'{"pid_file": "\xff"}', 400),
    "NaN": (b'{"fish": NaN}', 422),
    "infinity": (b'{"fish": 1e999}', 422),
    "long integer": (b'{"years": ' + b"9" * 100_000 + b"}", 400),
    "long fraction": (b'{"fish": 1.' + b"1" * 100_000 + b"}", 400),
    "beyond 64 bits": (b'{"years": 123456789012345678901234567890}', 422),
    "NUL": (b'{"stockings": [{"age": 1, "fish": 1, "origin": "a\\u0000"}]}', 422),
    "NUL in a key": (b'{"a\\u0000": 1}', 422),
    "half a surrogate": (b'{"\\ud800": "\\udfff"}', 422),
    "nested": (b'{"a":' * 40 + b"1" + b"}" * 40, 400),
    "nested past the stack": (b"[" * 200_000, 400),
    "a field twice": (b'{"fish": 1, "fish": 2}', 400),
}


@pytest.mark.parametrize("name", BODIES)
@pytest.mark.parametrize("path", [RUNS, "/v1/studies/sweep"])
def test_a_broken_body_is_refused(http, path, name):
    body, status = BODIES[name]
    reply = http.post(path, content=body)
    assert (reply.status_code, reply.headers["content-type"]) == (status, "application/problem+json")
    assert len(reply.content) < 2000


def test_a_byte_order_mark_is_no_fault(http):
    assert http.post(RUNS, content='{"fish": 2}'.encode("utf-8-sig")).json()["summary"]["start"] == 2


@pytest.mark.parametrize("path", ["/v1/runs?tag=%00", "/v1/runs/%00", "/v1/datasets/a%00/rows"])
def test_nul_in_an_address_is_refused(http, path):
    assert http.get(path).status_code == 400


def test_body_limits_hold_with_and_without_content_length(sqlite_site):
    http = sqlite_site.serve(slots=0, max_body_bytes=1000, max_upload_bytes=3000).http
    padded = b"{" + b" " * 1500 + b"}"
    assert http.post(RUNS, content=padded).status_code == 413
    assert http.post(RUNS, content=iter([padded[:800], padded[800:]])).status_code == 413
    table = b"a,b\n" + b"1,2\n" * 500
    assert http.post("/v1/datasets", content=table).status_code == 201
    assert http.post("/v1/datasets", content=iter([table, table])).status_code == 413
    assert http.post("/v1/datasets", files={"file": table * 2}).status_code == 413
    assert (
        http.post("/v1/datasets", content=b"x", headers={"Content-Type": "multipart/form-data"}).status_code
        == 400
    )


def test_a_full_queue_refuses_only_what_must_queue(site):
    http = site.serve(slots=0, max_queue_length=2).http
    waiting = [post(http, {"sleep_seconds": 1}, wait=False) for _ in range(2)]
    refused = http.post(RUNS, json={"sleep_seconds": 1})
    assert (refused.status_code, refused.headers["retry-after"]) == (429, "10")
    assert len(http.get("/v1/runs").json()["items"]) == 2
    assert post(http, {})["status"] == "successful"
    http.post(f"/v1/runs/{waiting[0]['id']}/cancel")
    assert post(http, {"sleep_seconds": 1}, wait=False)["status"] == "accepted"
