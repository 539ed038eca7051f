import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clupea_models.core.errors import ModelError

X, Y = {"paths": "x", "low": -4, "high": 4}, {"paths": "y", "low": -4, "high": 4}


@settings(max_examples=12)
@given(st.floats(0.5, 3), st.floats(0, 6.28), st.integers(-6, 9))
def test_a_linear_objective_on_a_disc_at_any_scale(study, formula, radius, angle, power):
    scale = 10.0**power
    model = formula(
        gain=lambda p: scale * (p.x * math.cos(angle) + p.y * math.sin(angle)),
        cost=lambda p: (p.x**2 + p.y**2) / scale,
    )
    limit = radius**2 / scale
    result = study(
        "optimisation", model, X, Y, maximise="gain", constraints=[{"output": "cost", "max": limit}]
    )
    assert result.summary["objective"] == pytest.approx(scale * radius, rel=1e-6)
    (constraint,) = result.tables["constraints"].rows()
    assert constraint["value"] <= limit
    assert constraint["binding"]
    assert not result.warnings


def test_rosenbrocks_valley(study, formula):
    model = formula(height=lambda p: (1 - p.x) ** 2 + 100 * (p.y - p.x**2) ** 2)
    result = study("optimisation", model, {**X, "start": -1.2}, Y, minimise="height")
    assert result.tables["estimates"]["value"] == pytest.approx([1, 1], abs=1e-3)


def test_the_higher_of_two_peaks_is_found_with_or_without_pauses(same_in_pieces, formula):
    model = formula(height=lambda p: math.exp(-((p.x - 1) ** 2) * 4) + 2 * math.exp(-((p.x + 3) ** 2) * 4))
    result, pauses = same_in_pieces("optimisation", model, X, maximise="height")
    assert result.tables["estimates"]["value"] == pytest.approx([-3], abs=1e-4)
    assert pauses > 20
    best = model.run(model.validate(json.loads(result.tables["best_scenario"]["scenario"][0])))
    assert best.summary["height"] == result.summary["objective"]


def test_nothing_feasible(study, formula, codes):
    model = formula(a=lambda p: p.x, b=lambda p: 5 - (p.x - 2) ** 2)
    result = study("optimisation", model, X, maximise="a", constraints=[{"output": "b", "min": 6}])
    assert result.summary["objective"] is None
    assert result.tables["estimates"].rows()[0]["value"] is None
    assert codes(result) == ["infeasible"]
    assert result.tables["constraints"]["value"] == pytest.approx([5])
    assert "best_scenario" not in result.tables


def test_a_narrow_feasible_region_is_found(study, formula):
    model = formula(a=lambda p: p.x, b=lambda p: (p.x - 2.2) ** 2 + (p.y + 1.3) ** 2)
    result = study("optimisation", model, X, Y, maximise="a", constraints=[{"output": "b", "max": 1e-4}])
    assert result.summary["objective"] == pytest.approx(2.21, abs=1e-5)


def test_an_optimum_on_a_bound_and_an_input_without_effect(study, formula, codes):
    result = study("optimisation", formula(a=lambda p: p.x), X, Y, minimise="a")
    assert result.summary["objective"] == -4
    assert codes(result) == ["at_bound", "no_effect"]


def test_an_optimum_at_the_edge_of_what_the_model_solves(study, formula, codes):
    result = study("optimisation", formula(a=lambda p: None if p.x > 2.5 else p.x), X, maximise="a")
    assert result.summary["objective"] == pytest.approx(2.5, abs=1e-3)
    assert codes(result) == ["members_failed"]


def test_a_model_that_never_runs_fails_the_study(study, formula, unsolvable):
    with pytest.raises(ModelError, match="No solution here"):
        study("optimisation", formula(a=lambda p: unsolvable()), X, maximise="a")


@pytest.mark.parametrize(
    ("change", "request_", "field"),
    [
        ({}, {"maximise": None}, "maximise"),
        ({}, {"minimise": "a"}, "maximise"),
        ({}, {"maximise": None, "minimise": "b"}, "minimise"),
        ({}, {"constraints": [{"output": "b", "min": 1}]}, "constraints.0.output"),
        ({}, {"constraints": [{"output": "a", "min": 1, "max": 0}]}, "constraints.0.max"),
        ({"high": -4}, {}, "inputs.0.high"),
        ({"start": 9}, {}, "inputs.0.start"),
        ({"paths": "ages"}, {}, "inputs.0.paths"),
        ({"name": "a"}, {}, "inputs.0.name"),
    ],
)
def test_refusals(refused, formula, change, request_, field):
    request = {"maximise": "a", **request_}
    assert refused("optimisation", formula(a=lambda p: p.x), {**X, **change}, **request)[0] == field
