"""Uploads, and their use as tables."""

import hashlib
import io
import secrets

import openpyxl
import pytest

from support.processes import post

FILE = b""" AGE ,thousands,sex,origin,note
1,2,F,Gdynia,
2,3,M,Gdynia,x
3,,F,Hel,y
4,5,f,Hel,
10+,7,F,,z
"""
COLUMNS = {"fish": "Thousands"}


def upload(http, content=FILE, **query):
    reply = http.post("/v1/datasets", content=content, params=query)
    assert reply.status_code == 201, reply.text
    return reply.json()


def scenario(dataset, /, **reference):
    return {"fish": 1, "stockings": {"dataset": dataset["id"], "columns": COLUMNS, **reference}}


def stocked(http, run):
    return http.get(f"/v1/runs/{run['id']}/tables/stockings").json()


def warnings(run):
    return {warning["code"]: warning["message"] for warning in run["warnings"]}


def test_an_upload_is_described_listed_kept_whole_and_deleted(http):
    dataset = upload(http, name='Śledź "1".csv')
    href = f"/v1/datasets/{dataset['id']}"
    assert (dataset["row_count"], dataset["sha256"]) == (5, hashlib.sha256(FILE).hexdigest())
    assert [column["name"] for column in dataset["columns"]] == ["AGE", "thousands", "sex", "origin", "note"]
    assert http.get(href).json() == dataset == http.get("/v1/datasets?limit=1").json()["items"][0]
    assert http.get(f"{href}/rows?offset=2&limit=1").json() == [
        {"AGE": 3, "thousands": None, "sex": "F", "origin": "Hel", "note": "y"}
    ]
    assert http.get(f"{href}/file").content == FILE
    assert http.delete(href).status_code == 204
    assert [http.get(href + part).status_code for part in ("", "/rows", "/file")] == [404] * 3


def test_multipart_any_content_type_and_a_workbook_give_the_same_rows(http):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["age", "fish"])
    book.active.append([1, 2.5])
    book.save(saved)
    text = b"age;fish\r\n1;2,5\r\n"
    replies = [
        http.post("/v1/datasets", files={"file": ("pond.csv", text)}),
        http.post(
            "/v1/datasets", content=text, headers={"Content-Type": "application/x-www-form-urlencoded"}
        ),
        http.post("/v1/datasets", content=text, headers={"Content-Type": "application/json"}),
        http.post("/v1/datasets", content=saved.getvalue()),
    ]
    assert replies[0].json()["name"] == "pond.csv"
    for reply in replies:
        assert http.get(f"{reply.headers['location']}/rows").json() == [{"age": 1, "fish": 2.5}]


def test_the_reported_reading_can_be_overridden(http):
    dataset = upload(http, b"age;fish\n1;2.500\n2;3.100\n", decimal="comma")
    assert dataset["reading"]["decimal"] == "comma"
    assert [row["fish"] for row in http.get(f"/v1/datasets/{dataset['id']}/rows").json()] == [2500, 3100]
    assert http.post("/v1/datasets?decimals=,", content=FILE).json()["errors"][0]["field"] == "decimals"


@pytest.mark.parametrize("content", [b"", b"PK\x03\x04broken", bytes(range(256))])
def test_what_is_no_table_is_refused(http, content):
    assert http.post("/v1/datasets", content=content).status_code == 422


def test_a_repeated_upload_is_stored_once(http):
    headers = {"Idempotency-Key": secrets.token_hex()}
    first, second = (http.post("/v1/datasets", content=FILE, headers=headers).json() for _ in range(2))
    assert first == second
    assert http.post("/v1/datasets", content=FILE + b"5,5,F,a,b\n", headers=headers).status_code == 409


def test_a_reference_maps_filters_and_scales_and_says_what_it_left_out(http):
    dataset = upload(http)
    given = scenario(dataset, where={"SEX": "F"}, scale={"fish": 1000})
    run = post(http, given)
    assert [(row["age"], row["fish"], row["origin"]) for row in stocked(http, run)] == [
        (1, 2000, None),
        (10, 7000, None),
    ]
    said = warnings(run)
    assert said.keys() == {"rows_dropped", "column_unused", "where_case_differs", "plus_group_read"}
    assert "1 of 3 rows" in said["rows_dropped"]
    assert "row 4." in said["rows_dropped"]
    assert run["scenario"]["stockings"] == given["stockings"]
    assert run["provenance"]["datasets"] == [{"id": dataset["id"], "name": None, "sha256": dataset["sha256"]}]


@pytest.mark.parametrize(
    ("where", "ages"),
    [
        ({"age": 2}, [2]),
        ({"age": "2"}, [2]),
        ({"age": [1, 10]}, [1, 10]),
        ({"age": {"min": 2, "max": 4}}, [2, 4]),
        ({"age": {"min": 4}, "sex": ["F", "f"]}, [4, 10]),
    ],
)
def test_where(http, where, ages):
    assert [row["age"] for row in stocked(http, post(http, scenario(upload(http), where=where)))] == ages


@pytest.mark.parametrize(
    ("reference", "field", "hint"),
    [
        ({"columns": {}}, "columns.fish", "AGE, thousands, sex"),
        ({"columns": {"fish": "n"}}, "columns.fish", "AGE, thousands, sex"),
        ({"columns": {"thousands": "fish"}}, "columns.thousands", "age, fish, year"),
        ({"where": {"sex": "female"}}, "where.sex", "F, M, f"),
        ({"where": {"sex": "M", "origin": "Hel"}}, "where", "all of these"),
        ({"where": {"sex": {"min": 1}}}, "where.sex", "needs numbers"),
        ({"where": {"sex": None}}, "where.sex", "null"),
        ({"scale": {"thousands": 10}}, "scale.thousands", "age, fish"),
        ({"scale": {"age": 10}}, "scale.age", "10+"),
        ({"scale": {"fish": 0}}, "scale.fish", "greater than 0"),
        ({"dataset": "nothing"}, "dataset", "upload the file"),
        ({"filter": {}}, "filter", "where"),
    ],
)
def test_a_bad_reference_says_what_there_is(http, reference, field, hint):
    reply = http.post("/v1/models/pond/runs", json=scenario(upload(http), **reference))
    (error,) = reply.json()["errors"]
    assert (reply.status_code, error["field"]) == (422, f"stockings.{field}")
    assert hint in error["message"]


def test_one_column_in_two_roles_is_pointed_out(http):
    run = post(http, scenario(upload(http), columns={"age": "thousands", "fish": "thousands"}))
    assert "as age and as fish" in warnings(run)["column_used_twice"]


def test_a_bad_cell_is_named_by_its_row_and_column_in_the_file(http):
    dataset = upload(http, b"Releases\n\nage,thousands\n1,\n2,3\n3,-4\n4,5O\n5,6\n6,7\n")
    errors = http.post("/v1/models/pond/runs", json=scenario(dataset)).json()["errors"]
    assert [error["message"].partition(":")[0] for error in errors] == [
        "Row 6 of the file, column 'thousands'",
        "Row 7 of the file, column 'thousands'",
    ]


def test_reruns_and_studies_outlive_the_dataset(http):
    dataset = upload(http)
    run = post(http, scenario(dataset))
    http.delete(f"/v1/datasets/{dataset['id']}")
    wait = {"Prefer": "wait=60"}
    again = http.post(f"/v1/runs/{run['id']}/reruns", json={"sleep_seconds": 0.01}, headers=wait).json()
    assert again["summary"] == run["summary"]
    assert (again["warnings"], again["provenance"]["datasets"]) == (
        run["warnings"],
        run["provenance"]["datasets"],
    )
    sweep = {
        "model": "pond",
        "run": run["id"],
        "inputs": [{"name": "n", "paths": ["fish"], "values": [1, 2]}],
    }
    study = http.post("/v1/studies/sweep", json=sweep, headers=wait).json()
    assert [row["start"] for row in http.get(f"/v1/runs/{study['id']}/tables/members").json()] == [18, 19]
    assert study["scenario"]["scenario"]["stockings"] == run["scenario"]["stockings"]
    changed = http.post(f"/v1/runs/{run['id']}/reruns", json={"stockings": {"where": {"sex": "M"}}})
    assert changed.json()["errors"][0]["field"] == "stockings.dataset"


def test_a_patched_reference_takes_new_rows(http):
    run = post(http, scenario(upload(http), where={"sex": "F"}))
    males = http.post(f"/v1/runs/{run['id']}/reruns", json={"stockings": {"where": {"sex": "M"}}}).json()
    assert [row["age"] for row in stocked(http, males)] == [2]


def test_a_large_file_is_read_and_bound_in_a_child(http):
    rows = "".join(f"{n % 9},{n}\n" for n in range(60_000))
    dataset = upload(http, f"age,thousands\n{rows}".encode())
    assert post(http, scenario(dataset))["summary"]["start"] == 1 + 59_999 * 30_000
    refused = http.post("/v1/models/pond/runs", json={**scenario(dataset), "years": 0})
    assert refused.json()["errors"][0]["field"] == "years"
