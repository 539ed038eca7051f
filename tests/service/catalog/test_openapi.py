"""The API description is valid, its examples run, and no request made from it gives a 500."""

import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import jsonschema_rs
import pytest
import schemathesis
from pydantic import create_model

from clupea.catalog.component_names import component_names
from clupea_models.core.schema import schema_of
from support.databases import BACKENDS, empty_database
from support.fuzzing import fuzz_command
from support.processes import Site, ended


@pytest.fixture(scope="module")
def real(tmp_path_factory):
    with Site(tmp_path_factory.mktemp("real"), module="clupea") as site:
        yield site.serve().http


def test_the_description_is_valid_and_each_operation_has_its_own_name(real):
    reply = real.get("/openapi.json")
    document = reply.json()
    schemathesis.openapi.from_dict(document).validate()
    names = [operation["operationId"] for path in document["paths"].values() for operation in path.values()]
    assert len(names) == len(set(names))
    assert (
        set(re.findall(r'"#/components/schemas/([^"]+)"', reply.text))
        == document["components"]["schemas"].keys()
    )


def test_every_example_fits_its_schema_runs_and_is_drawn(real):
    document = real.get("/openapi.json").json()

    def check(content, value):
        schema = {**content["application/json"]["schema"], "components": document["components"]}
        jsonschema_rs.Draft202012Validator(schema).validate(value)

    typed = {
        path: each["post"] for path, each in document["paths"].items() if "post" in each and "{" not in path
    }
    del typed["/v1/datasets"]
    assert len(typed) == sum(
        len(real.get(path).json()["items"]) for path in ("/v1/models", "/v1/studies", "/v1/workflows")
    )
    for path, operation in typed.items():
        body = operation["requestBody"]["content"]
        for name, example in body["application/json"]["examples"].items():
            check(body, example["value"])
            run = ended(real, real.post(path, json=example["value"]).json())
            assert run["status"] == "successful", (path, name)
            check(operation["responses"]["201"]["content"], run)
            check(body, run["scenario"])
            assert run["plots"]
            for plot in run["plots"]:
                assert ElementTree.fromstring(real.get(plot["href"]).content).tag.endswith("svg"), plot


@pytest.mark.parametrize("backend", BACKENDS)
def test_no_generated_request_gives_a_500(backend, tmp_path):
    with empty_database(backend, tmp_path) as url, Site(tmp_path, url, "clupea") as site:
        command = [sys.executable, *fuzz_command(site.serve(slots=0).url, examples=4, seed=1)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-6000:]


def test_every_released_component_keeps_its_name(real):
    released = Path(__file__).with_name("released_components.txt").read_text().split()
    assert set(released) <= real.get("/openapi.json").json()["components"]["schemas"].keys()


def test_a_component_is_named_by_its_place_and_not_by_its_class():
    def names(owner, *classes):
        row, run = (create_model(name, age=int) for name in classes)
        scenario = create_model("Any", catches=list[row], run=run, more_runs=list[run])
        return sorted(component_names(owner, schema_of(scenario)).values())

    assert names("my-pond", "A", "B") == names("my-pond", "Row", "Other") == ["MyPondCatches", "MyPondRun2"]
    assert "CatchCurveCatchRow" in names("catch-curve", "Renamed", "B")
