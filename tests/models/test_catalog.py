import numpy as np
import pandas as pd
import pytest

import clupea_models
from clupea_models.authoring import check_model
from clupea_models.catalog import CATALOG
from clupea_models.core.documents import merge_patch
from clupea_models.core.result import Outcome, Output, TableSpec, checked_result


@pytest.mark.parametrize("model_id", CATALOG)
def test_every_model_passes_the_checks_and_speaks_to_people(model_id):
    model = CATALOG[model_id]
    check_model(model)
    assert model.answer
    assert all(example.title for example in model.examples)


def test_run_takes_and_gives_data_frames():
    ages = np.arange(1, 9)
    frame = pd.DataFrame({"age": ages, "size": 30 * -np.expm1(-0.4 * (ages + 0.5))})
    result = clupea_models.run("growth-curve", {"observations": frame})
    assert [result.summary[name] for name in ("asymptote", "k", "t0")] == pytest.approx([30, 0.4, -0.5])
    assert all(len(pd.DataFrame(table)) == len(table.rows()) for table in result.tables.values())
    with pytest.raises(clupea_models.ScenarioError, match="growth-curve"):
        clupea_models.run("growth", {})


def test_a_number_out_of_range_is_a_stated_failure():
    x = Output("x", "1", "")
    with pytest.raises(clupea_models.ModelError, match="x left the range"):
        checked_result(Outcome({"x": float("nan")}), [x], [], [])
    result = checked_result(Outcome({}, {"t": {"x": [1.0, np.inf]}}), [], [TableSpec("t", "", [x])], [])
    with pytest.raises(clupea_models.ModelError, match=r"t\.x left the range"):
        result.tables["t"]


# From appendix A of RFC 7396.
@pytest.mark.parametrize(
    ("target", "patch", "merged"),
    [
        ({"a": "b", "b": "c"}, {"a": None}, {"b": "c"}),
        ({"a": [{"b": "c"}]}, {"a": [1]}, {"a": [1]}),
        ({"a": {"b": "c"}}, {"a": {"b": "d", "c": None}}, {"a": {"b": "d"}}),
        ({"e": None}, {"a": 1}, {"e": None, "a": 1}),
        ([1, 2], {"a": "b", "c": None}, {"a": "b"}),
        ({}, {"a": {"bb": {"ccc": None}}}, {"a": {"bb": {}}}),
    ],
)
def test_merge_patch(target, patch, merged):
    assert merge_patch(target, patch) == merged
