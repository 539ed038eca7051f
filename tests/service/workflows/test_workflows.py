"""A workflow from its request to its exports, on each database."""

import io
import math
from xml.etree import ElementTree

import openpyxl
import pytest

from support.processes import ended, eventually, fetch
from support.workflows import pond, ponds_in_a_row

SLOW = {"sleep_seconds": 0.01}


@pytest.mark.parametrize("pace", [{}, SLOW], ids=["quick", "queued"])
def test_steps_in_any_order_feed_one_another(workflows, pace):
    run = workflows.run(dict(reversed(ponds_in_a_row(4, **pace).items())))
    assert (run["kind"], run["status"], run["progress"]) == ("workflow", "successful", 1)
    assert run["summary"] == {"steps": 4, "reused_steps": 0}
    last, before = workflows.step(run, "s3"), workflows.step(run, "s2")
    assert last["summary"]["survivors"] == pytest.approx(1000 * math.exp(-2))
    assert (last["label"], last["workflow"], last["scenario"]["fish"]["run"]) == (
        "s3",
        run["id"],
        before["id"],
    )
    assert workflows.table(run, "summaries")[-1] == {
        "step": "s3",
        "name": "survivors",
        "value": last["summary"]["survivors"],
        "unit": "fish",
    }
    alone = ended(workflows.http, workflows.http.post(f"/v1/runs/{last['id']}/reruns").json())
    assert (alone["summary"], alone["workflow"]) == (last["summary"], None)
    assert workflows.http.get("/v1/runs?kind=workflow").json()["items"][0]["id"] == run["id"]


def test_a_study_is_fed_by_one_step_and_feeds_the_next(workflows):
    sweep = {**pond("first"), "inputs": [{"name": "rate", "paths": ["z"], "values": [1, 2]}]}
    chosen = {"step": "sweep", "table": "members", "column": "survivors", "where": {"rate": 2}}
    run = workflows.run(
        {"first": pond(), "sweep": {"study": "sweep", "request": sweep}, "last": pond(fish=chosen)}
    )
    assert workflows.step(run, "last")["summary"]["start"] == pytest.approx(1000 * math.exp(-2.5))
    assert all(workflows.column(workflows.rerun(run), "reused").values())


@pytest.mark.parametrize("pace", [{}, SLOW], ids=["quick", "queued"])
def test_a_failed_step_skips_what_depends_on_it_and_the_others_stay(workflows, pace):
    steps = {
        "dry": pond(fault="unsolvable", **pace),
        "next": pond("dry"),
        "later": pond("next"),
        "apart": pond(**pace),
    }
    run = workflows.run(steps)
    assert (run["status"], run["error"]["code"], run["summary"]) == ("failed", "step_failed", None)
    assert "`dry` failed: The pond is dry" in run["error"]["message"]
    statuses = {"dry": "failed", "next": "skipped", "later": "skipped", "apart": "successful"}
    assert workflows.column(run, "status") == statuses
    assert workflows.http.get(f"/v1/runs/{run['id']}/result").status_code == 409
    assert workflows.http.get(f"/v1/runs/{run['id']}/result.xlsx").status_code == 200
    mended = workflows.rerun(run, {"dry": {"scenario": {"fault": None}}})
    assert (mended["status"], mended["summary"]["reused_steps"]) == ("successful", 1)


def test_a_value_that_its_user_refuses_fails_that_step_by_field(workflows):
    run = workflows.run(
        {"first": pond(), "second": pond(z={"step": "first", "summary": "survivors", "scale": 1})}
    )
    error = workflows.step(run, "second")["error"]
    assert (run["status"], error["code"]) == ("failed", "input_refused")
    assert error["message"].startswith("z: ")
    assert workflows.http.get(f"/runs/{workflows.column(run, 'run')['second']}").status_code == 200


def test_cancelling_or_deleting_stops_the_steps(workflows):
    http = workflows.http
    for method, ending in [("POST", "/cancel"), ("DELETE", "")]:
        run = workflows.start(
            {"done": pond(), "long": pond("done", sleep_seconds=500), "never": pond("long")}
        )
        long = {"id": eventually(lambda run=run: workflows.column(run, "run")["long"])}
        done = workflows.step(run, "done")
        assert http.request(method, f"/v1/runs/{run['id']}{ending}").is_success
        assert (fetch(http, long)["status"], fetch(http, done)) == ("cancelled", done)
        if method == "POST":
            assert list(workflows.column(run, "status").values()) == ["successful", "cancelled", "skipped"]
            assert http.get(f"/runs/{run['id']}").status_code == 200
    assert workflows.run({"next": pond(**SLOW)})["status"] == "successful"


@pytest.mark.parametrize(("method", "ending"), [("POST", "/cancel"), ("DELETE", "")])
def test_a_step_that_is_stopped_alone_fails_its_workflow(workflows, method, ending):
    run = workflows.start({"long": pond(sleep_seconds=500), "never": pond("long")})
    step = eventually(lambda: workflows.column(run, "run")["long"])
    workflows.http.request(method, f"/v1/runs/{step}{ending}")
    assert "`long` was cancelled" in ended(workflows.http, run)["error"]["message"]


def test_the_warnings_answers_and_diagram_are_in_the_run_its_workbook_and_its_page(workflows):
    name, http = "=$x$ <b>", workflows.http
    run = workflows.run(
        {name: pond(fish=1), "dry": pond(name, fault="unsolvable"), "other": pond(name, **SLOW)}
    )
    assert run["warnings"][0] == {
        "code": "nearly_empty",
        "message": f"Step `{name}`: Less than one fish is left.",
    }
    assert len(run["warnings"]) == 2
    drawn = " ".join(ElementTree.fromstring(http.get(run["plots"][0]["href"]).content).itertext())
    assert all(text in drawn for text in (name, "nearly_empty", "The pond is dry", "failed"))
    book = openpyxl.load_workbook(io.BytesIO(http.get(f"/v1/runs/{run['id']}/result.xlsx").content))
    assert len(book["answer"]._images) == 1
    assert (book["steps"]["A2"].value, book["steps"]["A2"].data_type) == (name, "s")
    assert book["warnings"]["A2"].value == "nearly_empty"
    assert http.get(run["plots"][0]["href"], params={"with": workflows.rerun(run)["id"]}).status_code == 422
    page = http.get(f"/runs/{run['id']}").text
    assert "<b>" not in page
    assert all(text in page for text in ("plots/chain.svg", f"/runs/{workflows.column(run, 'run')['dry']}"))


def test_a_repeated_request_starts_nothing_twice(http):
    body, headers = {"steps": ponds_in_a_row(2)}, {"Idempotency-Key": "one workflow"}
    first = http.post("/v1/workflows", json=body, headers=headers).json()
    assert http.post("/v1/workflows", json=body, headers=headers).json() == first
    newest = http.get("/v1/runs?limit=3").json()["items"]
    assert [run["workflow"] for run in newest] == [first["id"], first["id"], None]


def test_the_longest_chain_runs(workflows):
    run = workflows.run(ponds_in_a_row(1000, z=0.001))
    assert workflows.step(run, "s999")["summary"]["survivors"] == pytest.approx(1000 / math.e)
    assert workflows.rerun(run)["summary"]["reused_steps"] == 1000
    assert "970 more steps" in workflows.http.get(run["plots"][0]["href"]).text


def test_every_example_is_listed_and_passes_the_checks(sqlite_site):
    http = sqlite_site.serve(slots=0).http
    names = http.get("/v1/workflows").json()["items"][0]["examples"]
    assert "apparent-growth" in names
    for name in names:
        example = http.get(f"/v1/workflows/examples/{name}").json()
        reply = http.post("/v1/workflows", json=example, headers={"Prefer": "respond-async"})
        assert reply.is_success and not reply.json()["error"], reply.text
