"""The life of a run through HTTP, with a model that the service's code does not know."""

import math
import secrets
from concurrent.futures import ThreadPoolExecutor

import pytest

from clupea.runs.schemas import Comparison, Run, RunList
from support.processes import ended, fetch, post

RUNS = "/v1/models/pond/runs"
QUEUED = {"sleep_seconds": 0.01}


def fields(reply, status=422):
    assert reply.status_code == status, reply.text
    assert reply.headers["content-type"] == "application/problem+json"
    return [error["field"] for error in reply.json()["errors"]]


@pytest.mark.parametrize("path", [{}, QUEUED], ids=["short path", "queue"])
def test_a_run_is_computed_stored_and_served(http, path):
    reply = http.post(RUNS, json={"fish": 100, "z": 0.25, **path}, headers={"Prefer": "wait=60"})
    run = reply.json()
    assert (reply.status_code, run["status"], run["progress"]) == (201, "successful", 1)
    assert run["summary"]["survivors"] == pytest.approx(100 * math.exp(-0.75))
    assert run.keys() == Run.model_fields.keys()
    shaped = Run.model_validate(run)
    assert shaped.created_at <= shaped.started_at <= shaped.finished_at
    assert http.get(reply.headers["location"]).json() == run
    assert [row["year"] for row in http.get(run["tables"][0]["href"]).json()] == [1, 2, 3]
    assert {"clupea", "numpy", "scipy"} <= run["provenance"]["versions"].keys()


def test_the_stored_scenario_has_its_defaults_and_seed_and_can_be_posted_again(http):
    run = post(http, {"fish": 5})
    assert run["scenario"]["years"] == 3
    assert isinstance(run["scenario"]["seed"], int)
    assert post(http, run["scenario"])["scenario"] == run["scenario"]


def test_a_new_model_is_listed_and_documented(http):
    listed = {model["id"]: model for model in http.get("/v1/models").json()["items"]}
    assert listed["pond"]["examples"] == ["small"]
    described = http.get("/v1/models/pond").json()
    assert described["schema"]["properties"]["fish"]["unit"] == "fish"
    assert [table["name"] for table in described["outputs"]["tables"]] == ["years", "stockings"]
    assert http.get("/v1/models/pond/examples/small").json() == {"fish": 100, "years": 2}
    assert http.get("/openapi.json").json()["paths"][RUNS]["post"]["operationId"] == "run_pond"


def test_examples_and_reruns_take_a_merge_patch(http):
    plain = http.post("/v1/models/pond/examples/small/runs").json()
    assert plain["summary"]["start"] == 100
    patched = http.post("/v1/models/pond/examples/small/runs", json={"fish": None, "z": 1}).json()
    assert (patched["scenario"]["fish"], patched["scenario"]["years"]) == (1000, 2)
    again = http.post(f"/v1/runs/{patched['id']}/reruns", json={"years": 1}).json()
    assert again["summary"]["survivors"] == pytest.approx(1000 / math.e)
    assert again["provenance"]["parent"] == patched["id"]
    assert again["scenario"]["seed"] == patched["scenario"]["seed"]


def test_a_misspelt_null_is_refused_in_every_kind_of_patch(http):
    run = post(http, {})
    sweep = {"model": "pond", "inputs": [{"name": "n", "paths": ["years"], "values": [1]}]}
    study = http.post("/v1/studies/sweep", json=sweep | {"example": "small"}).json()
    dataset = http.post("/v1/datasets", content="age,fish\n1,5\n2,6\n").json()["id"]
    for path, patch, field in [
        ("/v1/models/pond/examples/small/runs", {"fihs": None}, "fihs"),
        (f"/v1/runs/{run['id']}/reruns", {"fihs": None}, "fihs"),
        ("/v1/studies/sweep", sweep | {"run": run["id"], "scenario": {"fihs": None}}, "scenario.fihs"),
        (f"/v1/runs/{study['id']}/reruns", {"scenario": {"fihs": None}}, "scenario.fihs"),
        (f"/v1/runs/{study['id']}/reruns", {"outptus": None}, "outptus"),
        (f"/v1/runs/{run['id']}/reruns", {"stockings": {"dataset": dataset, "wher": None}}, "stockings.wher"),
        ("/v1/models/multispecies/examples/baltic-average/runs", {"species": {"cdo": None}}, "species.cdo"),
    ]:
        reply = http.post(path, json=patch)
        assert fields(reply) == [field]
        assert "Did you mean" in reply.json()["detail"]
    at_their_defaults = {"z": None, "stockings": {"dataset": dataset, "where": None}}
    assert (
        http.post("/v1/models/pond/examples/small/runs", json=at_their_defaults).json()["summary"]["start"]
        == 111
    )
    again = http.post(f"/v1/runs/{study['id']}/reruns", json={"scenario": {"fish": None}}).json()
    assert again["scenario"]["scenario"]["fish"] == 1000


def test_a_refused_scenario_names_its_fields_and_stores_nothing(http):
    tag = secrets.token_hex()
    reply = http.post(RUNS, json={"fish": True, "z": [1, -1], "yaers": 2}, params={"tag": tag})
    assert fields(reply) == ["fish", "z.1", "yaers"]
    assert "Did you mean years?" in reply.json()["detail"]
    assert http.get("/v1/runs", params={"tag": tag}).json() == {"items": [], "next": None}


@pytest.mark.parametrize("path", [{}, QUEUED], ids=["short path", "queue"])
def test_an_unsolvable_scenario_is_a_failed_run_without_tables(http, path):
    run = post(http, {"fault": "unsolvable", **path})
    assert (run["status"], run["error"]["message"]) == ("failed", "The pond is dry. Add water.")
    for part in ("tables/years", "tables/years.csv", "result", "result.xlsx", "plots/decline.svg"):
        assert http.get(f"/v1/runs/{run['id']}/{part}").status_code == 409


def test_a_fault_in_a_model_goes_to_the_log_and_not_to_the_user(server):
    run = post(server.http, {"fault": "bug"})
    assert run["error"]["code"] == "internal_error"
    assert "secret detail" not in str(run)
    assert any(
        "secret detail" in each.get("exception", "") and each["run_id"] == run["id"]
        for each in server.events()
    )


def test_a_client_may_leave_and_come_back(http):
    reply = http.post(RUNS, json={"sleep_seconds": 0.3}, headers={"Prefer": "respond-async"})
    assert (reply.status_code, reply.json()["status"], reply.json()["summary"]) == (202, "accepted", None)
    assert http.get(reply.headers["location"], headers={"Prefer": "wait=60"}).json()["status"] == "successful"


@pytest.mark.parametrize("path", [{}, QUEUED], ids=["short path", "queue"])
def test_one_idempotency_key_makes_one_run_even_at_once(http, path):
    key = secrets.token_hex()

    def send(body=path, url=RUNS, **query):
        return http.post(url, json=body, params={"tag": key, **query}, headers={"Idempotency-Key": key})

    with ThreadPoolExecutor(8) as pool:
        assert len({reply.json()["id"] for reply in pool.map(lambda _: send(), range(8))}) == 1
    assert len(http.get("/v1/runs", params={"tag": key}).json()["items"]) == 1
    others = [send({"fish": 2}), send(label="x"), send(url="/v1/models/pond/examples/small/runs")]
    assert [reply.status_code for reply in others] == [409, 409, 409]


def test_listing_pages_newest_first_and_filters(http):
    tag = secrets.token_hex()
    made = [post(http, {}, params={"tag": [tag, f"n{n % 2}", tag]})["id"] for n in range(5)]
    failed = post(http, {"fault": "unsolvable"}, params={"tag": tag})["id"]
    seen, query = [], {"tag": tag, "limit": 2, "status": "successful", "model": "pond", "kind": "single"}
    while True:
        page = http.get("/v1/runs", params=query).json()
        assert all("scenario" not in item for item in page["items"])
        seen += [item.id for item in RunList.model_validate(page).items]
        post(http, {}, params={"tag": tag})
        if page["next"] is None:
            break
        query["cursor"] = page["next"]
    assert seen == made[::-1]

    def found(**filters):
        return [run["id"] for run in http.get("/v1/runs", params=filters).json()["items"]]

    assert found(tag=[tag, "n1"]) == [made[3], made[1]]
    assert found(tag=tag, status="failed") == [failed]
    assert found(tag=tag, model="cohort") == found(tag=tag[:-1] + "%") == []


@pytest.mark.parametrize("query", ["cursor=x", "limit=0", "status=done", "stauts=failed"])
def test_a_bad_listing_parameter_is_named(http, query):
    assert fields(http.get(f"/v1/runs?{query}")) == [query.partition("=")[0]]


def test_labels_and_tags_stay_text(server):
    text = 'Śledź\'; DROP TABLE runs; --\n{"level": "forged"} <b>'
    run = post(server.http, {}, params={"label": text, "tag": text})
    assert (
        server.http.get("/v1/runs", params={"tag": text}).json()["items"][0]["label"] == text == run["label"]
    )
    server.http.get("/v1/runs/x%0A%7B%22level%22:%22forged%22%7D")
    assert all(each["level"] != "forged" for each in server.events())


def test_cancel_and_delete(http):
    waiting = post(http, {"sleep_seconds": 60}, wait=False)
    for _ in range(2):
        assert http.post(f"/v1/runs/{waiting['id']}/cancel").json()["status"] == "cancelled"
    done = ended(http, post(http, QUEUED, wait=False))
    assert fetch(http, waiting)["status"] == "cancelled"
    assert http.post(f"/v1/runs/{done['id']}/cancel").status_code == 409
    assert http.delete(f"/v1/runs/{done['id']}").status_code == 204
    assert http.get(f"/v1/runs/{done['id']}").status_code == 404
    assert http.get(done["tables"][0]["href"]).status_code == 404


def test_comparison(http):
    one, other = (
        post(http, {"z": [1, 1, 1], "seed": 1}),
        post(http, {"z": [1, 2, 1], "fish": 2000, "seed": 1}),
    )
    compared = Comparison.model_validate(http.get(f"/v1/runs/{one['id']}/comparison/{other['id']}").json())
    assert [(each.path, each.run, each.other) for each in compared.inputs] == [
        ("fish", 1000, 2000),
        ("z.1", 1, 2),
    ]
    start = compared.summary[0]
    assert (start.name, start.difference, start.relative_difference) == ("start", 1000, 1)


@pytest.mark.parametrize(
    ("method", "path", "hint"),
    [
        ("POST", "/v1/models/pund/runs", "pond"),
        ("GET", "/v1/models/pond/examples/big", "small"),
        ("POST", "/v1/studies/swoop", "sweep"),
        ("GET", "/v1/runs/0", "deleted"),
        ("GET", "/v1/nothing", "/docs"),
    ],
)
def test_an_unknown_name_says_what_there_is(http, method, path, hint):
    reply = http.request(method, path)
    assert fields(reply, 404) == []
    assert hint in reply.json()["detail"]


def test_requests_are_logged_with_their_ids_and_counted(server):
    reply = server.http.post(RUNS, json={}, headers={"X-Request-ID": "trace-42"})
    assert reply.headers["x-request-id"] == "trace-42"
    metrics = server.http.get("/metrics").text
    assert f'clupea_requests_total{{method="POST",route="{RUNS}",status="201"}}' in metrics
    assert 'clupea_run_seconds_count{kind="single",model="pond",status="successful"}' in metrics
    assert 'clupea_queue_depth{status="accepted"}' in metrics
    assert [each["run_id"] for each in server.events() if each.get("request_id") == "trace-42"] == [
        reply.json()["id"]
    ]
