"""Searching for runs, and renaming them."""

import secrets
from datetime import date, timedelta

import pytest

from support.processes import bearer, make_key, post


def labels(http, **query):
    return [run["label"] for run in http.get("/v1/runs", params=query).raise_for_status().json()["items"]]


@pytest.mark.parametrize(
    ("label", "found_by", "missed_by"),
    [
        ("Sill i Östersjön", "ÖSTERSJÖ", "ostersjo"),
        ("Салака ЗАЛИВ", "залив", "заливы"),
        ("Weißfisch", "WEISS", "weib"),
        ("ΟΔΟΣ", "οδος", "οδω"),
        ("İZMİR KIYI", "izmir kıyı", "izmar"),
        ("A\u030alesund", "ålesund", "alesund"),
        ("50% of F_max \\ /'", "% of f_max \\ /'", "5%max"),
        ("F0a1", "0A1", "F0_1"),
    ],
)
def test_text_is_found_in_any_case_and_script_and_taken_literally(http, label, found_by, missed_by):
    tag = secrets.token_hex(4)
    post(http, {}, params={"label": label, "tag": tag})
    assert (labels(http, q=found_by, tag=tag), labels(http, q=missed_by, tag=tag)) == ([label], [])


def test_a_search_is_paged_and_bounded_by_days(http):
    word = secrets.token_hex(4)
    runs = [post(http, {}, params={"label": f"{word} {number}"}) for number in range(3)]
    first = http.get("/v1/runs", params={"q": word, "limit": 2}).json()
    assert labels(http, q=word, cursor=first["next"]) == [f"{word} 0"]
    start, end = (date.fromisoformat(run["created_at"][:10]) for run in (runs[0], runs[-1]))
    assert len(labels(http, q=word, created_from=start, created_to=end)) == 3
    assert (
        labels(http, created_from=end + timedelta(2))
        == labels(http, q=word, created_to=start - timedelta(1))
        == []
    )
    assert http.get("/v1/runs?created_to=yesterday").json()["errors"][0]["field"] == "created_to"
    assert http.get("/v1/runs?q=%00").status_code == 400


def test_a_patch_changes_only_what_it_names(http):
    old, new = secrets.token_hex(4), secrets.token_hex(4)
    run = post(http, {}, params={"label": old, "tag": old})
    address = f"/v1/runs/{run['id']}"
    assert http.patch(address, json={"label": new}).json() == {**run, "label": new}
    assert (labels(http, q=old), labels(http, q=new, tag=old)) == ([], [new])
    assert http.patch(address, json={"tags": [new, new]}).json() == {**run, "label": new, "tags": [new]}
    assert (labels(http, tag=old), labels(http, tag=new)) == ([], [new])
    assert http.patch(address, json={"label": None, "tags": None}).json() == {
        **run,
        "label": None,
        "tags": [],
    }
    for body, field in [
        ({"status": "failed"}, "status"),
        ({"tags": "a"}, "tags"),
        ({"label": "\0"}, "label"),
    ]:
        assert http.patch(address, json=body).json()["errors"][0]["field"] == field
    assert http.patch("/v1/runs/none", json={}).status_code == 404


def test_only_its_maker_renames_a_run(sqlite_site):
    own, other = (bearer(make_key(sqlite_site, name, "writer")) for name in ("own", "other"))
    http = sqlite_site.serve(slots=0).http
    address = http.post("/v1/models/pond/runs", json={}, headers=own).headers["location"]
    assert [http.patch(address, json={"label": "x"}, headers=key).status_code for key in (other, own)] == [
        403,
        200,
    ]
