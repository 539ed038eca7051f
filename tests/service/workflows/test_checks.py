"""What is refused before anything runs."""

import pytest

from support.workflows import pond, ponds_in_a_row

SWEEP = {"model": "pond", "inputs": [{"name": "rate", "paths": ["z"], "values": [1, 2]}]}
START = {"step": "a", "summary": "start"}
FAULTS = {
    "no steps": ({}, "steps", "at least 1"),
    "too many": (ponds_in_a_row(1001), "steps", "at most 1,000"),
    "a dotted name": ({"a.b": pond()}, "steps.a.b", "no dot"),
    "no model": ({"a": {}}, "steps.a.model", "Give `model`"),
    "model and study": ({"a": {"model": "pond", "study": "sweep"}}, "steps.a.model", "inside `request`"),
    "unknown model": ({"a": {"model": "pund"}}, "steps.a.model", "pond"),
    "unknown study": ({"a": {"study": "sweeep"}}, "steps.a.study", "sweep"),
    "unknown example": ({"a": {"model": "pond", "example": "big"}}, "steps.a.example", "small"),
    "itself": ({"a": pond("a")}, "steps.a", "circle"),
    "a circle": ({"a": pond("c"), "b": pond("a"), "c": pond("b"), "d": pond()}, "steps.a", "a, b, c, a"),
    "unknown step": ({"first": pond(), "b": pond("frist")}, "steps.b.scenario.fish.step", "mean first?"),
    "unknown output": (
        {"a": pond(), "b": pond(fish={**START, "summary": "stat"})},
        "steps.b.scenario.fish",
        "start",
    ),
    "unknown column": (
        {"a": pond(), "b": pond("a"), "c": pond(fish={"step": "b", "table": "years", "column": "fsh"})},
        "steps.c.scenario.fish",
        "fish",
    ),
    "another kind of unit": ({"a": pond(), "b": pond(z=START)}, "steps.b.scenario.z", "1/year"),
    "a bad value": ({"a": pond(z=-1)}, "steps.a.scenario.z", "greater"),
    "a bad value beside a reference": ({"a": pond(), "b": pond("a", years=0)}, "steps.b.scenario.years", "1"),
    "a misspelt field": ({"a": pond(), "b": pond("a", yeers=1)}, "steps.b.scenario.yeers", "years"),
    "a missing dataset": (
        {"a": pond(), "b": pond("a", stockings={"dataset": "0" * 32})},
        "steps.b.scenario.stockings.dataset",
        "no dataset",
    ),
    "unknown output of a study": (
        {"a": {"study": "sweep", "request": SWEEP}, "b": pond(fish=START)},
        "steps.b.scenario.fish.summary",
        "failed_members",
    ),
    "a bad value in a study": (
        {"a": pond(), "b": {"study": "sweep", "request": {**SWEEP, **pond("a", years=0)}}},
        "steps.b.request.scenario.years",
        "1",
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_named_and_nothing_is_stored(http, fault):
    steps, field, hint = FAULTS[fault]
    before = http.get("/v1/runs?limit=1").json()
    reply = http.post("/v1/workflows", json={"steps": steps})
    assert reply.status_code == 422, reply.text
    (error,) = reply.json()["errors"]
    assert error["field"].startswith(field) and hint in error["message"], error
    assert http.get("/v1/runs?limit=1").json() == before


def test_the_faults_of_all_steps_come_in_one_reply(http):
    reply = http.post("/v1/workflows", json={"steps": {"a": pond(z=-1), "b": pond("a", years=0)}})
    assert [error["field"] for error in reply.json()["errors"]] == [
        "steps.a.scenario.z",
        "steps.b.scenario.years",
    ]


@pytest.mark.parametrize(
    "body", [[], 1, {"steps": []}, {"steps": {"a": 1}}, {"steps": {"a": pond()}, "x": 1}]
)
def test_a_body_of_another_shape_is_refused(http, body):
    assert http.post("/v1/workflows", json=body).status_code == 422
