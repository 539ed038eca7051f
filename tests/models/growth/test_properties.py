"""Properties of the growth models over the whole of their bounds."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from clupea_models.core.errors import ModelError, ScenarioError
from clupea_models.growth.food_growth_fit import MODEL as FIT
from clupea_models.growth.food_growth_projection import MODEL as PROJECTION
from clupea_models.samples.growth_curve import MODEL as CURVE


def between(low, high):
    """Mostly ordinary numbers, with the bounds and everything up to them."""
    return st.floats(max(low, 0.1), min(high, 10)) | st.floats(low, high) | st.sampled_from([low, high])


def objects(required, **optional):
    return st.fixed_dictionaries(required, optional=optional)


def check_answers_or_explains(model, document):
    try:
        result = model.run(model.validate(document))
        tables = [table.rows() for table in result.tables.values()]
    except (ScenarioError, ModelError) as error:
        assert str(error)
        return
    json.dumps([result.summary, tables], allow_nan=False)
    assert result.warnings or None not in result.summary.values()


@st.composite
def curve_scenarios(draw):
    columns = {"age": st.integers(0, 6) | between(0, 500), "size": between(1e-9, 1e12)}
    columns |= draw(
        st.sampled_from([{}, {"count": st.integers(0, 10**12)}, {"sample_size": between(0, 1e12)}])
    )
    columns |= draw(st.sampled_from([{}, {"group": st.sampled_from("ab")}]))
    rows = draw(st.lists(objects(columns), min_size=1, max_size=12))
    if draw(st.booleans()):
        rows = [row | {"size": row["size"] ** 0.01 * (row["age"] + 0.1) ** 0.3} for row in rows]
    options = objects(
        {"seed": st.just(1), "bootstrap_samples": st.integers(0, 5)},
        measure=st.just("weight"),
        errors=st.just("lognormal"),
        method=st.just("chapman"),
        confidence_level=st.floats(0.5, 0.9999),
        fixed=objects({}, asymptote=between(1e-9, 1e15), k=between(1e-6, 1000), t0=between(-500, 500)),
    )
    return {"observations": rows, **draw(options)}


@given(curve_scenarios())
def test_any_curve_scenario_answers_or_explains(scenario):
    check_answers_or_explains(CURVE, scenario)


@given(
    st.floats(-6, 9),
    st.floats(0.02, 2),
    st.floats(-3, 0.5),
    st.sampled_from([1, 3]),
    st.booleans(),
    st.randoms(),
)
def test_an_exact_curve_comes_back_in_any_unit_and_order(magnitude, k, t0, power, lognormal, random):
    asymptote = 10**magnitude
    rows = [{"age": age, "size": asymptote * (1 - np.exp(-k * (age - t0))) ** power} for age in range(1, 9)]
    random.shuffle(rows)
    rows = [row for row in rows if row["size"] >= 1e-9]
    options = {
        "measure": "weight" if power == 3 else "length",
        "errors": ["additive", "lognormal"][lognormal],
    }
    if len(rows) > 4:
        summary = CURVE.run(CURVE.validate({"observations": rows, **options})).summary
        assert [summary["asymptote"], summary["k"]] == pytest.approx([asymptote, k], rel=1e-5)
        assert summary["t0"] == pytest.approx(t0, abs=1e-4)


@st.composite
def fit_scenarios(draw):
    years, ages = range(2000, 2000 + draw(st.integers(3, 7))), range(draw(st.integers(1, 4)))
    cells = [{"year": year, "age": age} for year in years for age in ages]
    weights = [cell | {"weight_g": draw(between(1e-9, 1e8)) * (cell["age"] + 1)} for cell in cells]
    food = objects({"food": between(1e-30, 1e30) | st.none()})
    scenario = {
        "weights": weights[draw(st.integers(0, 2)) :],
        "conditions": [{"year": year, **draw(food)} for year in years],
        "foods": {
            name: [{"year": year, **draw(food)} for year in years] for name in draw(st.sets(st.just("x")))
        },
    }
    if draw(st.booleans()):
        scenario["numbers"] = [cell | {"numbers": draw(between(0, 1e30))} for cell in cells]
    else:
        scenario["conditions"] = [row | {"demand": draw(between(0, 1e40))} for row in scenario["conditions"]]
    options = objects(
        {"k": between(1e-6, 20) | st.none()},
        k_first_age=st.integers(0, 4),
        increment_first_age=st.sampled_from([0, 1, 500]),
        exclude_years=st.lists(st.sampled_from(years), max_size=1),
        missing_food=st.just("mean"),
    )
    return scenario | draw(options)


@given(fit_scenarios())
def test_any_fit_scenario_answers_or_explains(scenario):
    check_answers_or_explains(FIT, scenario)


@given(
    objects(
        {"k": between(1e-6, 20), "a": between(1e-6, 1e6), "feeding_level": between(1e-6, 1)},
        density_change=between(-1, 1000),
        food_change=between(-1 + 1e-16, 1000),
        years=st.integers(1, 1000),
        feedback=st.booleans(),
    ),
    st.lists(objects({"numbers": between(0, 1e30), "weight_g": between(1e-9, 1e9)}), min_size=2, max_size=5),
)
def test_any_projection_answers_or_explains(scenario, stock):
    check_answers_or_explains(
        PROJECTION, scenario | {"stock": [row | {"age": a} for a, row in enumerate(stock)]}
    )
