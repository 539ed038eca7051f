import dataclasses
import math

import pytest

from clupea_models.checks import input_faults
from clupea_models.core.result import Output, drawable_plots
from clupea_models.studies.kinds import KINDS
from support.toy import MODEL as POND


@pytest.mark.parametrize("kind", KINDS)
def test_every_field_of_a_request_is_described_and_bounded(kind):
    assert list(input_faults(KINDS[kind].request)) == []


def test_a_member_equals_the_same_run_made_alone(study):
    inputs = {"paths": "z", "values": [0.1, 0.7]}, {"paths": "years", "values": [1, 2, 5]}
    members = study("sweep", POND, *inputs, scenario={"fish": 50}).tables["members"]
    assert members["in_years"].tolist() == [1, 2, 5, 1, 2, 5]
    assert (members.units["in_z"], members.units["survivors"]) == ("1/year", "fish")
    for row in members.rows():
        alone = POND.run(POND.validate({"fish": 50, "z": row["in_z"], "years": row["in_years"]}))
        assert {name: row[name] for name in alone.summary} == alone.summary


def test_paths_reach_words_switches_lists_maps_and_absent_parts(study, formula):
    model = formula(
        seen=lambda p: p.on + 10 * (p.form == "doubled") + p.by_age[1] + p.stocks["cod"] + p.x,
        gear=lambda p: p.gear.mesh_mm * p.gear.boats + (p.cap or 0),
    )
    result = study(
        "sweep",
        model,
        {"paths": "form", "values": ["plain", "doubled"]},
        {"paths": "on", "values": [False, True]},
        {"name": "together", "paths": ["by_age.1", "stocks.cod", "x"], "values": [100]},
        {"paths": "gear.mesh_mm", "values": [30]},
        {"paths": "gear.boats", "values": [2]},
        {"paths": "cap", "values": [None, 1]},
    )
    members = result.tables["members"]
    assert members["seen"][::2].tolist() == [300, 301, 310, 311]
    assert members["gear"][:2].tolist() == [60, 61]
    assert [row["in_on"] for row in members.rows()][1:3] == [False, True]


def test_a_failed_member_is_a_row_with_its_reason(same_in_pieces, codes):
    inputs = {"paths": "z", "values": [4, 9]}, {"paths": "fault", "values": ["none", "unsolvable", "bug"]}
    result, _ = same_in_pieces("sweep", POND, *inputs, size=2)
    errors = result.tables["members"]["error"].tolist()
    assert errors[:2] == [None, "The pond is dry. Add water."]
    assert "KeyError" in errors[2]
    assert "secret" not in errors[2]
    assert errors[3].startswith("z: ")
    assert result.summary == {"members": 6, "failed_members": 5}
    assert codes(result) == ["members_failed", "members_warned"]
    assert "5 of 6" in result.warnings[0].message
    assert result.tables["members"]["warnings"][0] == "nearly_empty"


def test_an_option_may_bring_outputs_of_its_own(study):
    def outputs(pond):
        return [*POND.summary, *[Output("extra", "1", "More.")] * (pond.years > 3)]

    def compute(pond):
        outcome = POND.compute(pond)
        return dataclasses.replace(
            outcome, summary={**outcome.summary, **({"extra": 7} if pond.years > 3 else {})}
        )

    model = dataclasses.replace(POND, summary_for=outputs, compute=compute)
    rows = study("sweep", model, {"paths": "years", "values": [3, 4, 2]}).tables["members"].rows()
    assert [row["extra"] for row in rows] == [None, 7, None]


def test_an_output_whose_unit_changes_with_an_option_is_given_none(study, formula):
    def outputs(point):
        return [Output("size", "cm" if point.on else "g", "Length or weight.")]

    model = dataclasses.replace(formula(size=lambda p: 1), summary_for=outputs)
    assert (
        study("sweep", model, {"paths": "on", "values": [True, False]}).tables["members"].units["size"] == ""
    )


def test_an_input_may_bear_the_name_of_its_field_though_the_summary_has_it(study, formula):
    members = study("sweep", formula(x=lambda p: 2 * p.x), {"name": "x", "paths": "x", "values": [3]}).tables[
        "members"
    ]
    assert (members["x"][0], members["x_output"][0]) == (3, 6)


def test_a_chunk_out_of_time_still_runs_one_member(prepare):
    sweep = prepare("sweep", POND, {"paths": "z", "values": [0.1, 0.2, 0.3]})
    assert sweep.run_members(1, 3, 0).stop == 2
    assert sweep.run_members(1, 99, math.inf).stop == 3


def test_preparing_never_runs_the_model_or_builds_the_grid(prepare, refused, formula):
    model = formula(total=lambda p: pytest.fail("The model ran."))
    axes = [{"paths": path, "values": list(range(1000))} for path in ("x", "y", "z", "cap")]
    assert prepare("sweep", model, axes[0], {"paths": "y", "values": list(range(100))}).members == 100_000
    field, message = refused("sweep", model, *axes)
    assert field == "inputs"
    assert "1,000,000,000,000" in message


@pytest.mark.parametrize(
    ("inputs", "request_", "field", "hint"),
    [
        ([{"paths": "stock"}], {}, "inputs.0.paths", "Did you mean stocks?"),
        ([{"paths": "stocks.haddock"}], {}, "inputs.0.paths", "cod"),
        ([{"paths": "by_age.2"}], {}, "inputs.0.paths", "counted from 0"),
        ([{"paths": "by_age.-1"}], {}, "inputs.0.paths", "counted from 0"),
        ([{"paths": "x.1"}], {}, "inputs.0.paths", "single value"),
        ([{"paths": "by_age"}], {}, "inputs.0.paths", "by_age.0"),
        ([{"paths": "gear.efficiency"}], {}, "inputs.0.paths", "gear.mesh_mm, gear.boats"),
        ([{"paths": "x"}, {"name": "b", "paths": ["y", "x"]}], {}, "inputs.1.paths", "already set"),
        ([{"paths": "by_age.1"}, {"paths": "by_age.01"}], {}, "inputs.1.paths", "already set"),
        ([{"paths": "stocks.cod"}, {"paths": "stocks"}], {}, "inputs.1.paths", "already set"),
        ([{"paths": "x", "name": "total"}], {}, "inputs.0.name", "an output"),
        ([{"paths": "x", "name": "error"}], {}, "inputs.0.name", "a column"),
        ([{"paths": "x", "name": "a"}, {"paths": "y", "name": "a"}], {}, "inputs.1.name", "earlier"),
        ([{"paths": "x", "values": ["1,5"]}], {}, "inputs.0.values", "number"),
        ([{"paths": "x", "values": [1, math.nan]}], {}, "inputs.0.values.1", "number"),
        ([{"paths": "x", "values": [[1]]}], {}, "inputs.0.values.0", "number"),
        ([{"paths": "x"}], {"outputs": ["total", "totl"]}, "outputs.1", "Did you mean total?"),
        ([{"paths": "x"}], {"outputs": ["total", "total"]}, "outputs.1", "twice"),
        ([{"paths": "x"}], {"scenario": {"gear": {"boats": 1}}}, "scenario.gear.mesh_mm", "required"),
        ([], {}, "inputs", "at least 1"),
    ],
)
def test_refusals(refused, formula, inputs, request_, field, hint):
    inputs = [{"values": [1], **each} for each in inputs]
    named, message = refused("sweep", formula(total=lambda p: p.x), *inputs, **request_)
    assert named == field
    assert hint in message


def test_plot_names_are_distinct_and_fit_for_an_address(study, formula):
    model = formula(**dict.fromkeys(["Sild/å_t", "sild ø_t", "sild?_t"], lambda p: p.x))
    plots = drawable_plots(study("sweep", model, {"paths": "x", "values": [1, 2]}))
    assert [plot.name for plot in plots] == ["sild-_t", "sild-_t-1", "sild-_t-2"]
