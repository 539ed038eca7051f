"""A model that the server has and a worker lacks, and one that has been uninstalled."""

import io

import openpyxl

from support.processes import Site, ended, post
from support.workflows import Workflows, pond

SLOW = {"sleep_seconds": 0.01}


def test_a_worker_that_lacks_a_model_leaves_it_to_another_or_says_that_none_has_it(site):
    http = site.serve(slots=0).http
    (folder := site.folder / "plain").mkdir()
    with Site(folder, site.database_url, "clupea") as plain:
        lacking = plain.worker()
        for run in (post(http, SLOW, wait=False), Workflows(http).start({"a": pond(**SLOW)})):
            error = ended(http, run)["error"]
            assert error["code"] == "model_missing" and "No worker has the model pond" in error["message"]
        lacking.said("this worker lacks a model")
        site.worker(worker_lease_seconds=60)
        runs = [post(http, SLOW, wait=False) for _ in range(6)]
        runs.append(Workflows(http).start({"a": pond(**SLOW), "b": pond("a", **SLOW)}))
        assert [ended(http, run)["error"] for run in runs] == [None] * 7


def test_the_runs_of_an_uninstalled_model_still_list_open_export_and_draw(sqlite_site):
    server = sqlite_site.serve()
    sweep = {"model": "pond", "inputs": [{"name": "f", "paths": ["fish"], "values": [1, 2]}]}
    single, study = (
        post(server.http, {}),
        ended(server.http, server.http.post("/v1/studies/sweep", json=sweep).json()),
    )
    workflow = Workflows(server.http).run({"a": pond()})
    server.end()
    with Site(sqlite_site.folder, module="clupea") as plain:
        http = plain.serve(slots=0).http
        assert len(http.get("/v1/runs?model=pond").json()["items"]) == 3
        assert http.get("/").status_code == 200
        for run in (single, study, workflow):
            href = f"/v1/runs/{run['id']}"
            assert http.get(href).json() == run
            assert http.get(f"{href}/result").json()["summary"] == run["summary"]
            assert run["tables"][0]["name"] in openpyxl.load_workbook(
                io.BytesIO(http.get(f"{href}/result.xlsx").content)
            )
            for path in (f"/runs/{run['id']}", run["plots"][0]["href"], f"{href}/comparison/{single['id']}"):
                assert http.get(path).status_code == 200, path
            refusal = http.post(f"{href}/reruns")
            assert refusal.status_code in (404, 422) and "model" in refusal.json()["detail"]
