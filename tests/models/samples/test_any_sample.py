"""Whatever fish are accepted, a run ends with finite numbers, an answer and a reason for each null."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import clupea_models
from clupea_models.core.result import answer_of, drawable_plots

AGE = st.integers(0, 6) | st.floats(0, 500)
SIZE = st.integers(1, 9) | st.floats(1e-9, 1e4)
COUNT = st.integers(0, 3) | st.integers(0, 10**12)
STAGE = st.sampled_from(["ripe", "juvenile"])
RELATION = {"a": 0.01, "b": 3}
CASES = {
    "growth-curve": (
        "observations",
        {"age": AGE, "size": SIZE},
        [{}, {"errors": "lognormal"}, {"method": "chapman"}],
    ),
    "catch-curve": ("catches", {"age": AGE}, [{}, {"plus_group": True}]),
    "length-weight": ("fish", {"length_cm": SIZE, "weight_g": SIZE}, [{}]),
    "maturity": (
        "fish",
        {"length_cm": SIZE, "age": AGE, "stage": STAGE},
        [{"mature_stages": ["ripe"], "by": by} for by in ("length", "age")],
    ),
    "age-length-key": (
        "fish",
        {"length_cm": SIZE, "age": st.none() | AGE},
        [{"length_weight": RELATION}, {"length_weight": RELATION, "catch_t": 5}],
    ),
}


@pytest.mark.parametrize("model", CASES)
@settings(max_examples=60)
@given(data=st.data())
def test_any_accepted_sample_runs(model, data):
    table, columns, options = CASES[model]
    columns = columns | data.draw(st.sampled_from([{}, {"group": st.sampled_from("ab")}]))
    rows = data.draw(st.lists(st.fixed_dictionaries(columns | {"count": COUNT}), min_size=1, max_size=12))
    try:
        result = clupea_models.run(model, {table: rows, **data.draw(st.sampled_from(options))})
        tables = [each.rows() for each in result.tables.values()]
    except (clupea_models.ScenarioError, clupea_models.ModelError):
        return
    json.dumps(tables, allow_nan=False)
    drawable_plots(result)
    assert "nan" not in " ".join([answer_of(result).words, *(each.message for each in result.warnings)])
    assert None not in result.summary.values() or result.warnings
