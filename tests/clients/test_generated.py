"""A client that openapi-python-client makes from our description works as it comes."""

import subprocess
import sys

import pytest

USE = """
import sys
from made import Client
from made.api.results import get_plot_png, get_table, get_workbook
from made.api.runs import get_cohort_run, rename_run
from made.api.models import get_example
from made.api.start_a_run import run_cohort, run_growth_curve
from made.models import CohortScenario, GrowthCurveScenario, RenameRunRunPatch, ValueReference

client = Client(sys.argv[1], headers={"Prefer": "wait=60"})
rows = [{"age": age, "size": 30 * (1 - 0.5**age)} for age in range(1, 7)]
fit = run_growth_curve.sync(client=client, body=GrowthCurveScenario.from_dict({"observations": rows}))
scenario = CohortScenario.from_dict(get_example.sync("cohort", "baltic-1981", client=client).to_dict())
scenario.growth.k = ValueReference(run=fit.id, summary="k")
run = get_cohort_run.sync(run_cohort.sync(client=client, body=scenario).id, client=client)
assert run.provenance.runs[0].id == fit.id and run.summary.chapman_k > 0.5
assert abs(get_table.sync(fit.id, "fitted", client=client)[0]["age"] - 1) < 1e-9
assert get_plot_png.sync(fit.id, "curve", client=client, dpi=60).payload.read(4) == b"\\x89PNG"
assert get_workbook.sync(fit.id, client=client).payload.read(2) == b"PK"
assert rename_run.sync(fit.id, client=client, body=RenameRunRunPatch(label="mine")).label == "mine"
"""


def test_a_run_a_reference_a_table_and_a_plot(real, tmp_path):
    pytest.importorskip("openapi_python_client")
    (tmp_path / "openapi.json").write_bytes(real.http.get("/openapi.json").content)
    (tmp_path / "config.yml").write_text("post_hooks: []")
    options = [
        "--path",
        "openapi.json",
        "--meta",
        "none",
        "--output-path",
        "made",
        "--config",
        "config.yml",
    ]
    for command in (
        ["-m", "openapi_python_client", "generate", "--fail-on-warning", *options],
        ["-c", USE, real.url],
    ):
        done = subprocess.run([sys.executable, *command], cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]


def test_a_typed_fetch_takes_only_its_own_model(real):
    run = real.http.post("/v1/models/cohort/examples/baltic-1981/runs").json()
    assert real.http.get(f"/v1/models/cohort/runs/{run['id']}").json() == run
    assert real.http.get(f"/v1/models/vpa/runs/{run['id']}").status_code == 404
