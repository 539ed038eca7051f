"""What the client adds to the API's dicts. Waiting and retries are tested with the command line."""

import dataclasses
import json
import pickle
from datetime import date

import numpy as np
import pandas as pd
import pytest

import clupea
from clupea_client import Client, reference
from clupea_client.encoding import encoded
from clupea_models.core.documents import plain

AGES = np.repeat(np.arange(1, 9), 2)
FISH = pd.DataFrame({"age": AGES, "size": 300 * -np.expm1(-0.4 * AGES) + [-1, 1] * 8, "note": None})


@pytest.fixture
def client(real):
    with Client(real.url, key="not-for-saving") as client:
        yield client


def test_the_server_exports_the_same_client():
    assert clupea.Client is Client


def test_values_are_sent_as_the_models_take_them():
    row = dataclasses.make_dataclass("Row", ["age"])(np.int64(3))
    frame = pd.DataFrame({"a": [1.5, np.nan], "b": pd.Categorical(["x", None])})
    document = {
        "rows": (row,),
        "frame": frame,
        "z": np.eye(2),
        "k": np.float32(0.5),
        "years": range(2),
        1990: {1},
    }
    document |= {"day": date(2020, 1, 2), "series": frame.a[:1], "on": np.True_}
    assert json.loads(encoded(document)) == plain({**document, "years": [0, 1]})


def test_references_comparisons_and_datasets(client):
    dataset = client.upload(FISH, "fish")
    fit = client.run("growth-curve", {"observations": dataset, "size_unit": "mm"})
    growth = {"linf_cm": reference(fit, "asymptote"), "k": reference(fit, "k")}
    run = client.run("cohort", {"growth": growth}, example="baltic-1981")
    typed = client.rerun(run, {"growth": {"linf_cm": 30, "k": 0.4}})
    differences = [row["relative_difference"] or 0 for row in client.compare(run, typed)["summary"]]
    assert differences == pytest.approx([0] * len(differences), abs=1e-4)
    assert client.rename(typed, label="By hand")["label"] == "By hand"
    assert b"By hand" in client.download(run, f"plots/{run['plots'][0]['name']}.svg", [typed], width_cm=9)
    assert reference(dataset, column="age") == {"dataset": dataset["id"], "column": "age"}
    assert (next(client.datasets()), len(client.rows(dataset))) == (dataset, 16)
    client.delete(dataset)
    assert dataset not in client.datasets()


def test_an_example_workflow_is_ready_to_run(client):
    chain = client.workflow(client.example("workflow", "catches-to-yield"))
    assert client.step(chain, "growth")["summary"]["k"] == pytest.approx(0.59, abs=0.005)


def test_a_run_is_a_dict_that_prints_briefly_and_draws_itself(client):
    run = client.run("cohort", example="baltic-1981", label="<i>")
    assert json.loads(json.dumps(run)) == run == pickle.loads(pickle.dumps(run))
    assert b"not-for-saving" not in pickle.dumps(run)
    assert run["answer"] in repr(run) and len(repr(run)) < 1000
    assert "&lt;i&gt;" in run._repr_html_() and "<img" in run._repr_html_()
    client.close()
    assert "<img" not in run._repr_html_()
