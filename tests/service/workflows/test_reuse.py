"""A rerun computes what has changed, and nothing else."""

import math
from dataclasses import replace

import pytest

from clupea.catalog.store import Catalog
from clupea.commands.local_files import LocalDatasets
from clupea.scenarios.new_runs import Submission
from clupea.scenarios.preparation import prepare
from clupea.workflows.actions import Conductor
from clupea.workflows.memory import RunsInMemory
from support import toy
from support.workflows import pond, ponds_in_a_row


def computed(workflows, run):
    assert run["status"] == "successful", run["error"]
    return [name for name, reused in workflows.column(run, "reused").items() if not reused]


def upload(http, *rows):
    return http.post("/v1/datasets", content="\n".join(["age,fish", *rows])).json()["id"]


@pytest.mark.parametrize("pace", [{}, {"sleep_seconds": 0.01}], ids=["quick", "queued"])
def test_a_patch_computes_its_step_and_those_whose_input_it_changes(workflows, pace):
    first = workflows.run(ponds_in_a_row(3, **pace))
    same = workflows.rerun(first)
    assert workflows.column(same, "run") == workflows.column(first, "run")
    assert same["provenance"]["parent"] == first["id"]
    changed = workflows.rerun(same, {"s1": {"scenario": {"z": 1}}})
    assert computed(workflows, changed) == ["s1", "s2"]
    assert workflows.step(changed, "s2")["summary"]["survivors"] == pytest.approx(1000 * math.exp(-2))
    # Half the rate for twice the time leaves the same survivors.
    assert computed(workflows, workflows.rerun(first, {"s0": {"scenario": {"z": 0.25, "years": 2}}})) == [
        "s0"
    ]
    assert computed(workflows, workflows.rerun(first, {"s2": None, "new": pond("s1")})) == ["new"]


def test_next_years_file_computes_only_the_steps_whose_rows_differ(workflows):
    def steps(dataset):
        return {
            "young": {"scenario": {"stockings": {"dataset": dataset, "where": {"age": 1}}}},
            "all": {"scenario": {"stockings": {"dataset": dataset}}},
        }

    http = workflows.http
    old = upload(http, "1,10", "2,20")
    first = workflows.run(
        {name: pond(**step["scenario"]) for name, step in steps(old).items()} | {"end": pond("all")}
    )
    assert computed(workflows, workflows.rerun(first, steps(upload(http, "1,10", "2,20")))) == []
    assert computed(workflows, workflows.rerun(first, steps(upload(http, "1,10", "2,20", "3,5")))) == [
        "all",
        "end",
    ]
    blank = workflows.rerun(first, steps(upload(http, "1,10", "2,20", "3,")))
    assert [each["code"] for each in blank["warnings"]] == ["rows_dropped"]
    http.delete(f"/v1/datasets/{old}")
    without_file = workflows.rerun(first, {"all": {"scenario": {"z": 0}}})
    assert workflows.step(without_file, "end")["summary"]["start"] == 1030


def test_a_deleted_step_is_computed_again_with_the_same_seed(workflows):
    first = workflows.run(ponds_in_a_row(2))
    step = workflows.step(first, "s0")
    workflows.http.delete(f"/v1/runs/{step['id']}")
    again = workflows.rerun(first)
    assert computed(workflows, again) == ["s0"]
    assert workflows.step(again, "s0")["scenario"] == step["scenario"]


def test_a_patch_reaches_the_example_under_a_step_and_a_misspelt_null_is_refused(workflows):
    first = workflows.run({"a": {"model": "pond", "example": "small", "scenario": {"z": 1}}})
    scenario = workflows.step(workflows.rerun(first, {"a": {"scenario": {"fish": None}}}), "a")["scenario"]
    assert (scenario["fish"], scenario["years"], scenario["z"]) == (1000, 2, 1)
    for patch, field in [
        ({"b": None}, "steps.b"),
        ({"a": {"scenario": {"fsh": None}}}, "steps.a.scenario.fsh"),
    ]:
        reply = workflows.http.post(f"/v1/runs/{first['id']}/reruns", json={"steps": patch})
        assert [error["field"] for error in reply.json()["errors"]] == [field]


def test_a_new_version_of_the_model_is_computed_again(monkeypatch):
    catalog, runs = Catalog("support.toy:CATALOG"), RunsInMemory()

    def begin(document, parent=None):
        conductor = Conductor(catalog, runs, LocalDatasets(), lambda *given: prepare(catalog, *given), parent)
        workflow = conductor.begin(document, Submission())
        for run in (workflow, *workflow.steps):
            runs.add(run)
        return workflow

    first = begin({"steps": {"a": pond()}}).record["id"]
    assert not begin({}, first).steps
    monkeypatch.setitem(toy.CATALOG, "pond", replace(toy.MODEL, version="2"))
    assert [step.record["model_version"] for step in begin({}, first).steps] == ["2"]
