"""Studies through the queue."""

import math
import signal
import sqlite3
from contextlib import closing

import pytest

from clupea_models.studies.kinds import KINDS, run_study
from support import toy
from support.processes import ended, eventually, fetch, post


def sweep(path, values, **scenario):
    return {
        "model": "pond",
        "scenario": scenario,
        "inputs": [{"name": "x", "paths": [path], "values": values}],
    }


def start(http, request, kind="sweep"):
    reply = http.post(f"/v1/studies/{kind}", json=request, headers={"Prefer": "respond-async"})
    assert reply.status_code == 202, reply.text
    return reply.json()


def table(http, run, name="members"):
    return http.get(f"/v1/runs/{ended(http, run)['id']}/tables/{name}").json()


def test_a_study_is_a_run_like_any_other(http):
    study = ended(http, start(http, {**sweep("z", [0.1, 0.2], years=1), "example": "small"}))
    assert (study["kind"], study["model"], study["progress"]) == ("sweep", "pond", 1)
    rows = table(http, study)
    assert [row["survivors"] for row in rows] == pytest.approx([100 * math.exp(-0.1), 100 * math.exp(-0.2)])
    assert table(http, start(http, study["scenario"])) == rows
    doubled = http.post(f"/v1/runs/{study['id']}/reruns", json={"scenario": {"fish": 200}}).json()
    assert [row["start"] for row in table(http, doubled)] == [200, 200]
    assert http.get("/v1/runs?kind=sweep").json()["items"][0]["id"] == doubled["id"]
    for href in (study["plots"][0]["href"], f"/v1/runs/{study['id']}/result.xlsx"):
        assert http.get(href).status_code == 200


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"model": "pund"}, "model"),
        ({"model": ["pond"]}, "model"),
        ({"example": "big"}, "example"),
        ({"run": "nothing"}, "run"),
        ({"run": "x", "example": "small"}, "run"),
        ({"scenario": {"fish": -1}}, "scenario.fish"),
        ({"outputs": ["nothing"]}, "outputs.0"),
    ],
)
def test_a_bad_request_is_refused_before_it_is_queued(http, change, field):
    reply = http.post("/v1/studies/sweep", json={**sweep("z", [1]), **change})
    assert (reply.status_code, reply.json()["errors"][0]["field"]) == (422, field)


def test_a_member_that_fails_or_crashes_is_a_row(http):
    study = ended(http, start(http, sweep("fault", ["none", "unsolvable", "crash", "none"])))
    errors = [row["error"] for row in table(http, study)]
    assert (errors[0], errors[3]) == (None, None)
    assert "dry" in errors[1]
    assert "died" in errors[2]
    assert "2 of 4" in study["warnings"][0]["message"]


def test_a_search_that_pauses_ends_as_one_that_does_not(http):
    request = {
        "model": "pond",
        "scenario": {"seed": 1},
        "inputs": [{"name": "rate", "paths": ["z"], "low": 0.1, "high": 2}],
        "targets": [{"table": "years", "column": "fish", "values": [740, 550, 405]}],
    }
    slow = start(http, {**request, "scenario": {"seed": 1, "sleep_seconds": 0.06}}, "calibration")
    whole = run_study(KINDS["calibration"].prepare(toy.MODEL, request))
    assert table(http, slow, "estimates") == whole.tables["estimates"].rows()


def test_a_study_yields_to_single_runs_survives_kill_9_and_keeps_its_numbers(site):
    server, pids = site.serve(), site.folder / "pids"
    request = {
        "model": "pond",
        "scenario": {"sleep_seconds": 0.02, "pid_file": str(pids)},
        "inputs": [{"name": "rate", "paths": ["z"], "distribution": "uniform", "low": 0, "high": 1}],
        "samples": 400,
        "seed": 3,
    }
    study = start(server.http, request, "monte-carlo")
    eventually(lambda: fetch(server.http, study)["progress"] > 0.3)
    assert post(server.http, {"sleep_seconds": 0.01})["status"] == "successful"
    assert fetch(server.http, study)["status"] == "running"
    server.end()
    http = site.serve(slots=2).http
    rows = table(http, study)
    # Only the chunk in hand was lost.
    assert 400 <= len(pids.read_text().split()) < 500
    whole = run_study(KINDS["monte-carlo"].prepare(toy.MODEL, {**request, "scenario": {}}))
    assert rows == whole.tables["members"].rows()


def test_a_new_version_takes_over_a_waiting_study_but_never_a_half_done_one(sqlite_site):
    http, worker = sqlite_site.serve(slots=0).http, sqlite_site.worker()
    begun = start(http, sweep("fish", list(range(1, 2000)), sleep_seconds=0.05))
    eventually(lambda: fetch(http, begun)["progress"] > 0)
    worker.end(signal.SIGTERM)
    waiting = start(http, sweep("fish", [1, 2]))
    with closing(sqlite3.connect(sqlite_site.folder / "clupea.db")) as connection, connection:
        connection.execute("UPDATE runs SET model_version = '0'")
    sqlite_site.worker()
    assert ended(http, begun)["error"]["code"] == "upgraded"
    assert [ended(http, waiting)[name] for name in ("status", "model_version")] == ["successful", "1"]


def test_a_cancelled_study_frees_its_slot(http):
    study = start(http, sweep("fish", list(range(1, 2000)), sleep_seconds=0.5))
    eventually(lambda: fetch(http, study)["progress"] > 0)
    assert http.post(f"/v1/runs/{study['id']}/cancel").json()["status"] == "cancelled"
    assert ended(http, start(http, sweep("fish", [1])))["status"] == "successful"


def test_a_search_shares_two_slots_survives_kill_9_and_keeps_its_numbers(site):
    server, pids = site.serve(slots=2), site.folder / "pids"
    request = {
        "model": "pond",
        "scenario": {"seed": 1},
        "inputs": [
            {"name": "rate", "paths": ["z"], "low": 0.1, "high": 2},
            {"name": "stocked", "paths": ["fish"], "low": 100, "high": 5000},
        ],
        "targets": [{"table": "years", "column": "fish", "values": [740, 550, 405]}],
        "max_evaluations": 60,
    }
    slow = {"seed": 1, "sleep_seconds": 0.06, "pid_file": str(pids)}
    study = start(server.http, {**request, "scenario": slow}, "calibration")
    eventually(lambda: pids.exists() and len(set(pids.read_text().split())) == 2)
    server.end()
    whole = run_study(KINDS["calibration"].prepare(toy.MODEL, request))
    assert table(site.serve(slots=3).http, study, "evaluations") == whole.tables["evaluations"].rows()
