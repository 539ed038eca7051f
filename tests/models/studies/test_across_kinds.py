"""What every kind of study does alike."""

import pytest

from clupea_models.core.errors import ModelError
from clupea_models.core.result import drawable_plots
from support.multispecies_runs import AVERAGE, MODEL, of, patched

COD_F = {"name": "cod_f", "paths": ["species.cod.f"]}
RANGE = {"low": 0.4, "high": 0.8}
SEARCH = {"starts": 1, "max_evaluations": 4}
ON_CURVE = {"table": "curve", "column": "size"}


@pytest.fixture(scope="module")
def baltic():
    return MODEL, lambda f: patched(AVERAGE, {"years": 2}, of("cod", f=f))


@pytest.fixture(scope="module")
def line(formula):
    return formula(lambda p, age: p.x * age, once=lambda p: p.x, twice=lambda p: 2 * p.x)


@pytest.mark.parametrize(
    ("kind", "varied", "fields"),
    [
        ("sweep", {"values": [0.5]}, {}),
        ("monte-carlo", RANGE, {"samples": 2}),
        ("sensitivity", RANGE, {"method": "sobol", "samples": 2, "outputs": "cod_catch_t"}),
        ("calibration", RANGE, {**SEARCH, "targets": [{"output": "cod_catch_t", "value": 2e5}]}),
        ("optimisation", RANGE, {**SEARCH, "maximise": "cod_catch_t"}),
    ],
)
def test_a_series_is_not_flattened_in_silence(study, codes, baltic, kind, varied, fields):
    model, with_f = baltic
    for f, warns in (([0.5, 0.9], True), ([0.5, 0.5], False)):
        result = study(kind, model, COD_F | varied, scenario=with_f(f), **fields)
        assert ("list_replaced" in codes(result)) == warns


def test_a_scaled_series_needs_no_warning(study, codes, baltic):
    model, with_f = baltic
    assert "list_replaced" not in codes(study("sensitivity", model, COD_F, scenario=with_f([0.5, 0.9])))


def test_one_year_of_a_constant_needs_a_list(refused, baltic):
    model, with_f = baltic
    _, message = refused("sweep", model, {"paths": "species.cod.f.1", "values": [1]}, scenario=with_f(0.5))
    assert "give it there as a list" in message


@pytest.mark.parametrize(
    ("kind", "goal"),
    [
        ("optimisation", {"maximise": "once"}),
        ("calibration", {"targets": [{"output": "once", "value": 0.8}]}),
    ],
)
def test_a_search_reports_the_outputs_asked_for(study, refused, line, kind, goal):
    varied = {"paths": "x", **RANGE}
    table = study(kind, line, varied, outputs=["twice"], **goal).tables["outputs"]
    assert table["output"].tolist() == ["twice"]
    assert table["value"] == pytest.approx([1.6])
    assert refused(kind, line, varied, outputs=["thrice"], **goal)[0] == "outputs.0"


def test_a_where_that_matches_nothing_lists_what_would(study, line):
    target = {**ON_CURVE, "where": {"sex": "F"}, "values": [1] * 6}
    with pytest.raises(ModelError, match="Its sex is one of: male, female"):
        study("calibration", line, {"paths": "x", **RANGE}, targets=[target])


def test_plots_put_numbers_across_and_keep_summary_values_apart(study, line):
    varied, keyed = {"paths": "x", **RANGE}, {**ON_CURVE, "by": ["sex", "age"]}
    band = drawable_plots(study("monte-carlo", line, varied, samples=3, bands=[keyed]))[0]
    assert (band.layers[0].x, band.panels) == ("age", "sex")
    observed = keyed | {"observations": [{"key_1": "male", "key_2": 2, "value": 1}]}
    result = study("calibration", line, varied, targets=[observed, {"output": "once", "value": 0.5}])
    plots = {plot.name: plot for plot in drawable_plots(result)}
    assert (plots["fit_0"].layers[0].x, plots["fit_0"].panels) == ("key_2", "key_1")
    assert result.tables["residuals"]["table"].tolist() == ["curve", "summary"]
    assert all(layer.where == {"table": "summary"} for layer in plots["fit"].layers)


def test_a_factor_multiplies_a_number_a_list_and_a_map(study, formula, codes):
    model = formula(total=lambda p: p.x + 10 * p.by_age[1] + 100 * p.stocks["cod"])
    factor = {"name": "all", "paths": ["x", "by_age", "stocks"], "acts_as": "factor", "values": [0.5, 2]}
    result = study("sweep", model, factor)
    assert result.tables["members"]["total"].tolist() == [260.5, 1042]
    assert (result.tables["members"].units["all"], codes(result)) == ("1", [])


@pytest.mark.parametrize(
    ("path", "values", "hint"),
    [
        ("cap", [2], "no value"),
        ("ages", [2], "whole numbers"),
        ("x", [2], "is 0"),
        ("y", ["a"], "only numbers"),
    ],
)
def test_what_no_factor_can_multiply(refused, line, path, values, hint):
    factor = {"paths": path, "acts_as": "factor", "values": values}
    assert hint in refused("sweep", line, factor, scenario={"x": 0})[1]
