"""What an upload says of itself besides its bytes."""

import gzip

import pytest

TURKISH = "yer,boy\nIğdır,12\nEskişehir,14\n"


def places(http, reply):
    assert reply.status_code == 201, reply.text
    return [row["yer"] for row in http.get(f"/v1/datasets/{reply.json()['id']}/rows").json()]


def test_a_name_keeps_its_case(http):
    reply = http.post("/v1/datasets?name=ICES_SD25.csv&delimiter=COMMA", content=gzip.compress(b"a,b\n1,2\n"))
    assert (reply.json()["name"], reply.json()["row_count"]) == ("ICES_SD25.csv", 1)


def test_a_declared_charset_is_used(http):
    content, kind = TURKISH.encode("cp1254"), 'text/csv; Charset="windows-1254"'
    as_body = http.post("/v1/datasets", content=content, headers={"Content-Type": kind})
    in_form = http.post("/v1/datasets", files={"file": ("fish.csv", content, kind)})
    assert places(http, as_body) == places(http, in_form) == ["Iğdır", "Eskişehir"]


@pytest.mark.parametrize(
    ("encoding", "declared"), [("utf-8", "ISO-8859-1"), ("cp1252", "utf-8"), ("cp1252", "no-such")]
)
def test_a_charset_that_the_bytes_contradict_is_ignored(http, encoding, declared):
    content = "yer,boy\nTromsø,12\nÅlesund,14\n".encode(encoding)
    reply = http.post(
        "/v1/datasets", content=content, headers={"Content-Type": f"text/csv; charset={declared}"}
    )
    assert places(http, reply) == ["Tromsø", "Ålesund"]
