"""What any release stored opens, whole, in this one."""

import json
import lzma
from pathlib import Path

import pytest
from alembic.script import ScriptDirectory

from clupea.db.migration import alembic_config
from support.processes import ended

STORED = Path(__file__).parents[1] / "stored"
FORMATS = sorted(path.name.partition(".")[0] for path in STORED.glob("*.sqlite.xz"))


def holds(now, then):
    """A later release may add fields, and nothing else."""
    if isinstance(then, dict):
        return all(key in now and holds(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


def test_the_present_format_has_its_database():
    assert ScriptDirectory.from_config(alembic_config()).get_current_head() in FORMATS


@pytest.mark.parametrize("revision", FORMATS)
def test_a_stored_database_opens_whole(sqlite_site, revision):
    database, expected = (
        lzma.decompress((STORED / f"{revision}.{kind}.xz").read_bytes()) for kind in ("sqlite", "json")
    )
    (sqlite_site.folder / "clupea.db").write_bytes(database)
    expected = json.loads(expected)
    http = sqlite_site.serve().http
    assert http.get("/v1/runs").status_code == 401
    http.headers["Authorization"] = f"Bearer {expected['key']}"
    for path, answer in expected["answers"].items():
        assert holds(http.get(path).json(), answer), path

    runs = http.get("/v1/runs").json()["items"]
    queued = [run for run in runs if f"/v1/runs/{run['id']}" not in expected["answers"]]
    assert [ended(http, run)["status"] for run in queued] == ["successful"] * 2
    for run in runs:
        assert http.get(f"/runs/{run['id']}").status_code == 200
        found = http.get("/v1/runs", params={"q": (run["label"] or "").upper(), "limit": 1000}).json()[
            "items"
        ]
        assert run["id"] in [each["id"] for each in found]
        if run["plots"]:
            assert http.get(run["plots"][0]["href"]).status_code == 200
            assert http.get(f"/v1/runs/{run['id']}/result.xlsx").status_code == 200
        again = ended(http, http.post(f"/v1/runs/{run['id']}/reruns").raise_for_status().json())
        if run["summary"] and run["kind"] == "single" and again["model_version"] == run["model_version"]:
            for name, value in run["summary"].items():
                # Fits stop at a tolerance, and other processors round otherwise.
                same = None if value is None else pytest.approx(value, rel=1e-5, abs=1e-8)
                assert again["summary"][name] == same, name


def test_runs_of_the_first_format_are_listed_under_their_sources(sqlite_site):
    database, expected = (
        lzma.decompress((STORED / f"0001.{kind}.xz").read_bytes()) for kind in ("sqlite", "json")
    )
    (sqlite_site.folder / "clupea.db").write_bytes(database)
    http = sqlite_site.serve(slots=0).http
    http.headers["Authorization"] = f"Bearer {json.loads(expected)['key']}"
    made = {}
    for run in http.get("/v1/runs").json()["items"]:
        for source in filter(
            None, [run["provenance"]["parent"], *(each["id"] for each in run["provenance"]["datasets"])]
        ):
            made.setdefault(source, []).append(run["id"])
    assert len(made) > 1
    for source, runs in made.items():
        assert [run["id"] for run in http.get(f"/v1/runs?made_from={source}").json()["items"]] == runs
