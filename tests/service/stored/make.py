"""Saves a database of the present storage format, and what the server answers about it."""

import json
import lzma
import signal
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[1]))

from alembic.script import ScriptDirectory  # noqa: E402

from clupea.db.migration import alembic_config  # noqa: E402
from support.processes import Site, ended  # noqa: E402

KEY = "the-key-of-the-stored-test-database"
FISH = "wiek;długość\n1;12,5\n2;16,1\n3;18,4\n4;\n5;21,2\n6;22,0\n".encode("cp1250")
YIELD = {"model": "yield-per-recruit", "scenario": {"winf_g": 250, "k": 0.59, "m": 0.15, "recruit_age": 3}}
M = {"name": "natural", "paths": ["m"]}
RANGE = {**M, "low": 0.1, "high": 0.3}
STUDIES = {
    "sweep": {"inputs": [{**M, "values": [0.1, 0.2, -1]}]},
    "monte-carlo": {"inputs": [{**RANGE, "distribution": "uniform"}], "samples": 20},
    "sensitivity": {"inputs": [M]},
    "calibration": {"inputs": [RANGE], "targets": [{"output": "f01", "value": 0.3}]},
    "optimisation": {"inputs": [RANGE], "maximise": "f01"},
}
# Keeps the files small.
PATCHES = {
    "shelf-herring": {"years": 1},
    "guild-predation": {"boxes": {f"box_{number:02}": None for number in range(7, 16)}},
}


def fill(http):
    def run(path, body=None):
        return ended(http, http.post(path, json=body).raise_for_status().json())

    for model in http.get("/v1/models").json()["items"]:
        path = f"/v1/models/{model['id']}/examples/{model['examples'][0]}/runs?label=Śledź&tag=example"
        run(path, PATCHES.get(model["id"]))
    for kind, request in STUDIES.items():
        run(f"/v1/studies/{kind}", YIELD | request)
    for keep in (True, False):
        dataset = http.post("/v1/datasets?name=fish.csv", content=FISH).json()["id"]
        run(
            "/v1/models/growth-curve/runs",
            {"observations": {"dataset": dataset, "columns": {"age": "wiek", "size": "długość"}}},
        )
        if not keep:
            http.delete(f"/v1/datasets/{dataset}")
    run("/v1/models/growth-curve/runs", {"observations": [{"age": 1, "size": size} for size in (1, 2, 3, 4)]})
    dataset = http.post("/v1/datasets?name=fish.csv", content=FISH).json()["id"]
    fish = {"dataset": dataset, "columns": {"age": "wiek", "size": "długość"}}
    by_reference = {**YIELD["scenario"], "k": {"step": "fit", "summary": "k"}}
    steps = {
        "fit": {"model": "growth-curve", "scenario": {"observations": fish}},
        "yield": {**YIELD, "scenario": by_reference},
    }
    workflow = run("/v1/workflows", {"steps": steps})
    run(f"/v1/runs/{workflow['id']}/reruns", {"steps": {"yield": {"scenario": {"m": 0.2}}}})


def answers(http):
    paths = []
    for run in http.get("/v1/runs?limit=1000").json()["items"]:
        paths += [f"/v1/runs/{run['id']}", *(table["href"] for table in run["tables"])]
    for dataset in http.get("/v1/datasets").json()["items"]:
        paths += [f"/v1/datasets/{dataset['id']}", f"/v1/datasets/{dataset['id']}/rows"]
    return {path: http.get(path).json() for path in paths}


def main():
    revision = ScriptDirectory.from_config(alembic_config()).get_current_head()
    target = HERE / f"{revision}.sqlite.xz"
    if target.exists():
        sys.exit(f"{target.name} exists, and a stored format is never rewritten.")
    with tempfile.TemporaryDirectory() as folder, Site(folder, module="clupea", admin_key=KEY) as site:

        def serve(slots):
            server = site.serve(slots=slots)
            server.http.headers["Authorization"] = f"Bearer {KEY}"
            return server

        server = serve(1)
        fill(server.http)
        expected = answers(server.http)
        server.end(signal.SIGTERM)
        # These two stay in the queue, as work does over an upgrade.
        http, at_once = serve(0).http, {"Prefer": "respond-async"}
        http.post(
            "/v1/models/growth-curve/examples/celtic-sea/runs",
            json={"bootstrap_samples": 200},
            headers=at_once,
        )
        http.post("/v1/studies/sweep", json=YIELD | STUDIES["sweep"], headers=at_once)
        site.command("backup", "copy.db").check_returncode()
        target.write_bytes(lzma.compress(Path(folder, "copy.db").read_bytes()))
    (HERE / f"{revision}.json.xz").write_bytes(
        lzma.compress(json.dumps({"key": KEY, "answers": expected}).encode())
    )


if __name__ == "__main__":
    main()
