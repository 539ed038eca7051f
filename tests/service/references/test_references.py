"""Numbers, lists and tables from runs and datasets, through the API."""

import math

import pytest

from support.files import said
from support.processes import ended, post

WAIT = {"Prefer": "wait=60"}
YIELD = {"k": 0.4, "t0": -0.5, "m": 0.2, "recruit_age": 2, "winf_g": 300}
RATES = b"year,z,note\n2001,0.3,a\n2002,0.1,b\n2003,0.2,b\n2004,,c\n"


@pytest.fixture
def source(http):
    return post(http, {"fish": 1000, "z": math.log(2)}, params={"label": "halving"})


@pytest.fixture
def rates(http):
    return http.post("/v1/datasets", content=RATES).json()["id"]


def refusal(http, scenario, path="/v1/models/pond/runs"):
    reply = http.post(path, json=scenario)
    assert reply.status_code == 422, reply.text
    return reply.json()["errors"][0]


def rerun(http, run, patch):
    return ended(http, http.post(f"/v1/runs/{run['id']}/reruns", json=patch).raise_for_status().json())


def table(http, run, name):
    return http.get(f"/v1/runs/{run['id']}/tables/{name}").json()


def made_from(http, source_id):
    return [run["id"] for run in http.get("/v1/runs", params={"made_from": source_id}).json()["items"]]


@pytest.mark.parametrize("sleep_seconds", [0, 0.001], ids=["at once", "queued"])
def test_a_number_a_list_and_a_table(http, source, rates, sleep_seconds):
    scenario = {
        "fish": {"run": source["id"], "summary": "survivors"},
        "z": {"dataset": rates, "column": "Z", "where": {"year": {"max": 2003}}, "scale": 2},
        "stockings": {"run": source["id"], "table": "years", "columns": {"age": "year"}},
    }
    run = post(http, {**scenario, "sleep_seconds": sleep_seconds})
    start = 125 + 500 + 250 + 125
    expected = [start * math.exp(-2 * z) for z in (0.3, 0.4, 0.6)]
    assert [row["fish"] for row in table(http, run, "years")] == pytest.approx(expected)
    assert {name: run["scenario"][name] for name in scenario} == scenario
    assert [(each["id"], each["label"]) for each in run["provenance"]["runs"]] == [(source["id"], "halving")]
    assert [each["id"] for each in run["provenance"]["datasets"]] == [rates]
    assert run["provenance"]["values"] == {"fish": pytest.approx(125), "z": [0.6, 0.2, 0.4]}
    assert http.get(f"/runs/{run['id']}").status_code == 200


def test_one_row_is_a_number_also_in_a_list_or_a_row(http, source, rates):
    one = {"dataset": rates, "column": "z", "where": {"year": 2002}}
    assert post(http, {"fish": 1, "z": one})["summary"]["survivors"] == pytest.approx(math.exp(-0.3))
    cell = {"run": source["id"], "table": "years", "column": "fish", "where": {"year": 2}}
    run = post(http, {"fish": 1, "z": [0.5, one, 0], "stockings": [{"age": 1, "fish": cell}]})
    assert run["summary"]["survivors"] == pytest.approx(251 * math.exp(-0.6))
    assert (run["scenario"]["z"], run["scenario"]["stockings"][0]["fish"]) == ([0.5, one, 0], cell)


def test_units_are_converted_unless_a_scale_is_given(http):
    baltic = ended(
        http, http.post("/v1/models/multispecies/examples/baltic-average/runs", json={"years": 1}).json()
    )
    state = {"run": baltic["id"], "table": "final_state", "columns": {"fish": "numbers_millions"}}
    state["where"] = {"species": "cod", "age": 5}
    (millions,) = (
        row["numbers_millions"]
        for row in table(http, baltic, "final_state")
        if state["where"].items() <= row.items()
    )
    assert post(http, {"stockings": state})["summary"]["start"] == pytest.approx(1000 + millions * 1e6)
    assert post(http, {"stockings": {**state, "scale": {"fish": 2}}})["summary"]["start"] == pytest.approx(
        1000 + 2 * millions
    )
    error = refusal(http, {"stockings": {**state, "columns": {"fish": "weight_g"}}})
    assert error["field"] == "stockings.columns.fish"
    assert "is a weight (g), but a number of fish (fish) is wanted" in error["message"]
    catch = {"run": baltic["id"], "summary": "cod_catch_t"}
    assert refusal(http, {"fish": catch})["field"] == "fish"
    assert post(http, {"fish": {**catch, "scale": 1}})["summary"]["start"] == baltic["summary"]["cod_catch_t"]


@pytest.mark.parametrize(
    ("reference", "field", "hint"),
    [
        ({"summary": "survivor"}, "fish.summary", "Did you mean survivors?"),
        ({"table": "year", "column": "fish"}, "fish.table", "It has: years"),
        ({"table": "years", "column": "n"}, "fish.column", "year, fish"),
        ({"table": "years", "column": "fish"}, "fish.where", "3 rows"),
        ({"column": "fish"}, "fish.table", "Give `table`"),
        ({"summary": "start", "column": "fish"}, "fish.column", "Remove `column`"),
        ({"summary": "start", "where": {"year": 1}}, "fish.where", "no rows"),
        ({"summary": "start", "scale": {"fish": 2}}, "fish.scale", "valid number"),
        ({"summary": "start", "dataset": "x"}, "fish.run", "not both"),
        ({"summary": "start", "run": "gone"}, "fish.run", "no run 'gone'"),
        ({"summary": "start", "run": None}, "fish", "with its source"),
        ({"summary": "start", "run": None, "step": "fit"}, "fish.step", "Only a workflow"),
        ({"summary": "start", "scale": 1e7}, "fish", "The run's start: Input should be less than"),
    ],
)
def test_a_bad_reference_names_its_field(http, source, reference, field, hint):
    error = refusal(http, {"fish": {"run": source["id"], **reference}})
    assert error["field"] == field
    assert hint in error["message"]


def test_a_null_and_a_bad_value_are_named_by_their_rows(http, rates):
    column = {"dataset": rates, "column": "z"}
    assert "row 5 of the file" in refusal(http, {"z": column})["message"]
    error = refusal(http, {"z": {**column, "where": {"note": ["a", "b"]}, "scale": 20}})
    assert (error["field"], error["message"][:35]) == ("z", "Row 2 of the file, column 'z': Inpu")
    flat = post(
        http, {"observations": [{"age": age, "size": age**2} for age in range(1, 7)]}, model="growth-curve"
    )
    error = refusal(
        http, {**YIELD, "k": {"run": flat["id"], "summary": "k"}}, "/v1/models/yield-per-recruit/runs"
    )
    assert (error["field"], "is null" in error["message"]) == ("k.summary", True)


def test_a_run_without_a_result_is_refused(http):
    failed = post(http, {"fault": "unsolvable"})
    assert "The pond is dry" in refusal(http, {"fish": {"run": failed["id"], "summary": "start"}})["message"]
    slow = post(http, {"sleep_seconds": 30}, wait=False)
    error = refusal(http, {"fish": {"run": slow["id"], "summary": "start"}})
    http.delete(f"/v1/runs/{slow['id']}")
    assert (error["field"], "still" in error["message"]) == ("fish.run", True)


def test_a_chain_leads_back_to_its_file_and_outlives_its_sources(http, rates):
    first = post(http, {"z": {"dataset": rates, "column": "z", "where": {"year": 2001}}})
    second = post(http, {"fish": {"run": first["id"], "summary": "survivors"}})
    third = post(http, {"fish": {"run": second["id"], "summary": "survivors"}})
    assert [made_from(http, each) for each in (rates, first["id"], third["id"])] == [
        [first["id"]],
        [second["id"]],
        [],
    ]
    for path in (f"datasets/{rates}", f"runs/{first['id']}", f"runs/{second['id']}"):
        http.delete(f"/v1/{path}")
    again = rerun(http, third, {"years": 4})
    assert again["summary"]["start"] == pytest.approx(1000 * math.exp(-0.9 - 1.5))
    assert again["provenance"]["runs"][0]["datasets"] == first["provenance"]["datasets"]
    assert made_from(http, second["id"]) == [again["id"], third["id"]]
    assert made_from(http, third["id"]) == [again["id"]]
    assert (
        refusal(http, {"fish": {"summary": "start"}}, f"/v1/runs/{third['id']}/reruns")["field"] == "fish.run"
    )


def test_a_patch_merges_into_a_reference_unless_its_source_is_of_another_kind(http, source, rates):
    run = post(http, {"fish": {"run": source["id"], "summary": "survivors", "scale": 2}})
    assert rerun(http, run, {"fish": {"summary": "start"}})["summary"]["start"] == 2000
    assert rerun(http, run, {"fish": {"scale": None}})["summary"]["start"] == pytest.approx(125)
    cell = {"dataset": rates, "column": "year", "where": {"note": "a"}}
    assert rerun(http, run, {"fish": cell})["scenario"]["fish"] == cell
    assert rerun(http, run, {"fish": {**cell, "run": None}})["summary"]["start"] == 2001
    assert rerun(http, run, {"fish": 7})["provenance"]["runs"] == []
    assert refusal(http, {"fish": {"scael": None}}, f"/v1/runs/{run['id']}/reruns")["field"] == "fish.scael"


def test_an_empty_part_of_a_patch_is_pointed_out(http):
    def warnings(patch):
        return said(ended(http, http.post("/v1/models/cohort/examples/baltic-1981/runs", json=patch).json()))

    message = warnings({"predation": {}, "growth": {"k": 0.3}})["patch_without_effect"]
    assert "{} for predation, which leaves it as it was. To remove it, send null" in message
    assert "patch_without_effect" not in warnings({"predation": None}) | warnings({})


def test_a_patch_of_the_same_values_is_pointed_out(http, source):
    assert "years stood so already" in said(rerun(http, source, {"years": 3}))["patch_without_effect"]
    assert said(rerun(http, source, {"years": 3, "fish": 999})) == said(rerun(http, source, {})) == {}


def test_a_study_takes_values_in_the_unit_of_its_input(http, source):
    values = {"run": source["id"], "table": "years", "column": "fish"}
    sweep = {
        "model": "pond",
        "scenario": {"stockings": {"run": source["id"], "table": "years", "columns": {"age": "year"}}},
        "inputs": [{"name": "n", "paths": ["fish"], "values": values}],
    }
    study = http.post("/v1/studies/sweep", json=sweep, headers=WAIT).json()
    assert [row["start"] for row in table(http, study, "members")] == pytest.approx([1375, 1125, 1000])
    assert study["scenario"]["inputs"][0]["values"] == values
    sweep["inputs"][0]["paths"] = ["z"]
    assert "a rate (1/year) is wanted" in refusal(http, sweep, "/v1/studies/sweep")["message"]


def test_draws_from_the_same_rows_stay_together(http):
    content = b"fish,z\n100,0\n200,\n,0.5\n400,0.25\n800,1\n"
    dataset = http.post("/v1/datasets", content=content).json()["id"]
    inputs = [
        {"name": f"drawn_{name}", "paths": [name], "draws": {"dataset": dataset, "column": name}}
        for name in ("fish", "z")
    ]
    request = {"model": "pond", "example": "small", "inputs": inputs, "samples": 40, "seed": 1}
    study = ended(http, http.post("/v1/studies/monte-carlo", json=request).raise_for_status().json())
    http.delete(f"/v1/datasets/{dataset}")
    for run in (study, rerun(http, study, {"seed": 2})):
        pairs = {(row["drawn_fish"], row["drawn_z"]) for row in table(http, run, "members")}
        assert pairs == {(100, 0), (400, 0.25), (800, 1)}
        assert "2 of 5 rows lack a value in 'fish' or 'z'" in said(run)["rows_dropped"]
